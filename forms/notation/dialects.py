"""How other tools print a qubit's word: one record for each."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..gates.standard import GATES, LETTERS


class Meaning(NamedTuple):
    """Our gates, times e^{iπ·phase/8}. For a rotation, that is its value at the angle π/4."""

    gates: str
    phase: float = 0


@dataclass(frozen=True)
class Dialect:
    title: str
    first_acts_first: bool
    gates: Mapping[str, Meaning]
    signature: str
    """A pattern that is found in this tool's text, and hardly in ours."""
    marks: str = "'\""
    """Text of this tool's that is also a word of ours holds one of these characters."""
    misreading: str = ""
    """How the tool's reading of such text differs from ours, unless it is in the gates' order."""
    further_gate: str = ""
    """A gate beyond Clifford+T. Its words may also be over a built-in set that has it."""
    rotations: Mapping[str, Meaning] = field(default_factory=dict)
    """Gates that take an angle."""
    inverse_suffix: str = ""
    ignores_case: bool = False
    names_may_touch: bool = False
    phase_is_convention: bool = False
    """Whether the phases only scale each gate to determinant 1, and are no part of the circuit."""


def _same(*names: str) -> dict[str, Meaning]:
    return {name: Meaning(name) for name in names}


def _rotation(name: str) -> Meaning:
    """A standard gate of one angle. At π/4, a rotation is e^{−iπ/8} times the T about its axis."""
    ((axis, _),) = GATES[name].rotations
    return Meaning(("Tx", "Ty", "T")[axis], GATES[name].twice_the_phase([1], 1) - 1)


DIALECTS = {
    # The names of a circuit's instructions, or the instructions as they print.
    "qiskit": Dialect(
        "Qiskit",
        first_acts_first=True,
        gates={
            **{name: Meaning(LETTERS[name]) for name in "hstxyz"},
            **dict.fromkeys(["i", "id", "barrier"], Meaning("I")),
            **{name: Meaning(letter) for name, letter in LETTERS.items() if len(name) > 1},
        },
        rotations={
            **{name: _rotation(name) for name in ("rx", "ry", "rz", "p", "u1")},
            "global_phase": Meaning("I", 2),
        },
        signature=r"""['"](?:[hstxyz]|[st]dg|id)['"]|Instruction\(|\bsx(?:dg)?\b""",
        ignores_case=True,
    ),
    # A list of operations, as `rs_decomposition` returns and a tape holds, or their names.
    "pennylane": Dialect(
        "PennyLane",
        first_acts_first=True,
        gates={
            **_same(*"HSTXYZI"),
            **{f"Pauli{name}": Meaning(name) for name in "XYZ"},
            **dict.fromkeys(["Identity", "Barrier"], Meaning("I")),
            "Hadamard": Meaning("H"),
            "SX": Meaning(LETTERS["sx"]),
        },
        rotations={
            **{name.upper(): _rotation(name) for name in ("rx", "ry", "rz")},
            **dict.fromkeys(["PhaseShift", "U1"], _rotation("p")),
            "GlobalPhase": Meaning("I", -2),
        },
        signature=r"""[HSTXYZI]\([0-9'"]|wires=|Adjoint\(|Hadamard|Pauli[XYZ]|GlobalPhase""",
    ),
    # What `to_sequence` in qualtran.rotation_synthesis returns.
    "qualtran": Dialect(
        "Qualtran",
        first_acts_first=True,
        gates={
            **{name: Meaning(name, 4) for name in "HXZ"},
            **{name: Meaning(name, -1) for name in ("Tx", "Ty", "Tz")},
            "Y": Meaning("Y", -4),
            "S": Meaning("S", -2),
            "I": Meaning("I"),
        },
        signature=r"""T[xyz][*'"]|S\*['"]|\A\s*+\(\s*+['"][HSXYZ]['"]""",
        inverse_suffix="*",
        names_may_touch=True,
        phase_is_convention=True,
    ),
    # What `staq_grid_synth` prints.
    "staq": Dialect(
        "staq",
        first_acts_first=False,
        gates={**_same(*"HSTWI"), "w": Meaning("I", -1)},
        signature=r"\A(?=[^HST]*+[HST])[\sHSTWI]*+w[\sHSTWIw]*+\Z",
        marks="w",
        misreading="where w is exp(-iπ/8)",
        names_may_touch=True,
    ),
    # The `gates` of a result. Q is the square root of T.
    "cyclosynth": Dialect(
        "cyclosynth",
        first_acts_first=False,
        gates={**_same(*"HSTQXYZI"), **{name: Meaning(f"{name.upper()}^-1") for name in "stq"}},
        signature=r"""\A(?=[^stq]*+[stq])(?=[^A-Z]*+[A-Z])[\s'"HSTQXYZIstq]*+\Z""",
        marks="stq",
        misreading="where a small letter is an inverse",
        further_gate="Q",
        names_may_touch=True,
    ),
}
