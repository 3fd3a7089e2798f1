"""The one-qubit gates that Qiskit and OpenQASM name: one record each, for its textbook matrix.

Angles may be floats, balls or whole numbers of any unit. So a caller says what π/4 is among them,
and a phase is given doubled, since half of a whole number may be none.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

X, Y, Z = AXES = range(3)

_Angle = TypeVar("_Angle", bound=Any)
Term: TypeAlias = int | str
"""An angle: a multiple of π/4, or the name of a parameter, which may follow a minus sign."""


class StandardGate(NamedTuple):
    """e^(i·sum(phase)/2) times the `rotations` exp(−i·angle·P/2), each an axis and an angle.

    They are in circuit order, and at most one is not about z. `letter` is the gate in Clifford+T.
    `symbol` is how a word writes it, where its name would be read as a product.
    """

    rotations: tuple[tuple[int, Term], ...]
    phase: tuple[Term, ...] = ()
    parameters: tuple[str, ...] = ()
    letter: str = ""
    symbol: str = ""

    @property
    def is_diagonal(self) -> bool:
        return all(axis == Z for axis, _ in self.rotations)

    def rotations_at(self, angles: Sequence[_Angle], pi_over_4: _Angle) -> list[tuple[int, _Angle]]:
        return [(axis, self._value(term, angles, pi_over_4)) for axis, term in self.rotations]

    def twice_the_phase(self, angles: Sequence[int], pi_over_4: int) -> int:
        return sum([self._value(term, angles, pi_over_4) for term in self.phase])

    def u_angles(self, angles: Sequence[_Angle], pi_over_4: _Angle) -> list[_Angle]:
        """The θ, φ and λ for which the rotations are Rz(φ)·Ry(θ)·Rz(λ), or U up to phase."""
        zero: Any = 0 * pi_over_4
        theta = phi = lam = zero
        is_tilted = False
        for axis, angle in self.rotations_at(angles, pi_over_4):
            if axis == Z:
                phi, lam = (phi + angle, lam) if is_tilted else (phi, lam + angle)
            else:
                theta, is_tilted = angle, True
            if axis == X:  # Rx(θ) = Rz(−π/2)·Ry(θ)·Rz(π/2)
                phi, lam = phi - 2 * pi_over_4, lam + 2 * pi_over_4
        return [theta, phi, lam]

    def _value(self, term: Term, angles: Sequence[_Angle], pi_over_4: _Angle) -> Any:
        if isinstance(term, int):
            return term * pi_over_4
        angle = angles[self.parameters.index(term.lstrip("-"))]
        return -angle if term[0] == "-" else angle


def _phase_gate(letter: str, axis: int, eighth_turns: int, symbol: str = "") -> StandardGate:
    return StandardGate(((axis, eighth_turns),), (eighth_turns,), (), letter, symbol)


_P = StandardGate(((Z, "λ"),), ("λ",), ("λ",))
_U = StandardGate(((Z, "λ"), (Y, "θ"), (Z, "φ")), ("φ", "λ"), ("θ", "φ", "λ"))

# By Qiskit's names. Where several gates would do, the first is taken.
GATES = {
    "h": StandardGate(((Z, 4), (Y, 2)), (4,), letter="H"),
    "s": _phase_gate("S", Z, 2),
    "t": _phase_gate("T", Z, 1),
    "x": _phase_gate("X", X, 4),
    "y": _phase_gate("Y", Y, 4),
    "z": _phase_gate("Z", Z, 4),
    "sx": _phase_gate("V", X, 2, "√X"),
    "sdg": _phase_gate("S^-1", Z, -2),
    "tdg": _phase_gate("T^-1", Z, -1),
    "sxdg": _phase_gate("V^-1", X, -2, "√X†"),
    "id": _phase_gate("", Z, 0),
    "p": _P,
    "u1": _P,
    "rx": StandardGate(((X, "θ"),), (), ("θ",)),
    "ry": StandardGate(((Y, "θ"),), (), ("θ",)),
    "rz": StandardGate(((Z, "λ"),), (), ("λ",)),
    "r": StandardGate(((Z, "-φ"), (X, "θ"), (Z, "φ")), (), ("θ", "φ")),
    "u2": StandardGate(((Z, "λ"), (Y, 2), (Z, "φ")), ("φ", "λ"), ("φ", "λ")),
    "u": _U,
    "u3": _U,
}
OPENQASM_SYNONYMS = {"U": "u", "phase": "p"}

LETTERS = {name: gate.letter for name, gate in GATES.items() if gate.letter}
ANGLE_COUNTS = {name: len(gate.parameters) for name, gate in GATES.items()}
PHASE_GATES = {
    name: gate.rotations_at((), 1)[0]
    for name, gate in GATES.items()
    if len(gate.rotations) == 1 and not gate.parameters
}
"""Those that are diag(1, e^(ikπ/4)) about an axis, each with its axis and k."""
