"""The gates that OpenQASM's two standard libraries declare, and what each means.

OpenQASM 3 fixes every phase. OpenQASM 2 has no global phase, so there each gate stands for its
textbook matrix, as in Qiskit.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ....forms.gates.standard import ANGLE_COUNTS, OPENQASM_SYNONYMS
from .source import words

_Angle = TypeVar("_Angle", int, float)

FILES = {2: "qelib1.inc", 3: "stdgates.inc"}
BUILT_IN = {2: ("U", "CX", "gphase"), 3: ("U", "gphase")}

_SHARED = words("u1 u2 u3 id x y z h s sdg t tdg rx ry rz cx cy cz ch crz ccx")
# What every reader finds in the library.
DECLARED = {
    2: _SHARED | words("cu1 cu3"),
    3: _SHARED | words("p phase sx CX cp cphase crx cry cu swap cswap"),
}
# What Qiskit and Cirq write as if it were there. We read these, and never write them undefined.
ASSUMED = {
    2: words("u0 u p sx sxdg swap cswap crx cry cp csx cu rxx rzz rccx rc3x c3x c3sqrtx c4x"),
    3: words("sxdg"),
}
READ = {version: DECLARED[version] | ASSUMED[version] for version in FILES}

# Amazon Braket's dialect has these built in, beside gates that it shares with stdgates.inc.
BRAKET = words(
    "i cnot ccnot si ti v vi cv phaseshift cphaseshift cphaseshift00 cphaseshift01 cphaseshift10 "
    "pswap xx yy zz xy gpi gpi2 ms prx"
)

SYNONYMS = {**OPENQASM_SYNONYMS, "CX": "cx", "cphase": "cp"}
CLIFFORDS = frozenset(["cx", "CX", "cy", "cz", "swap", "u0"])
# Ends the name of a program's own gate, when a translation finds that name taken.
OWN = "_own"


class Definition(NamedTuple):
    parameters: tuple[str, ...]
    qubits: tuple[str, ...]
    body: str

    def text(self, name: str) -> str:
        parameters = f"({', '.join(self.parameters)})" if self.parameters else ""
        return f"gate {name}{parameters} {', '.join(self.qubits)} {{ {self.body} }}"


def _define(parameters: str, qubits: str, body: str) -> Definition:
    return Definition(tuple(parameters.split()), tuple(qubits), body)


# Exact in OpenQASM 3, each in terms of those before it. The ones that qelib1.inc lacks and
# stdgates.inc has use no modifier, so that they can be written into OpenQASM 2 as well.
# Those written into OpenQASM 3 have their parameters in alphabetical order; see `renaming`.
DEFINITIONS = {
    "u0": _define("length", "a", "id a;"),
    "u": _define("p0 p1 p2", "a", "u1(p2) a; ry(p0) a; u1(p1) a;"),
    "sx": _define("", "a", "h a; s a; h a;"),
    "sxdg": _define("", "a", "h a; sdg a; h a;"),
    "cx": _define("", "ab", "ctrl @ x a, b;"),
    "cy": _define("", "ab", "ctrl @ y a, b;"),
    "cz": _define("", "ab", "ctrl @ z a, b;"),
    "ch": _define("", "ab", "ctrl @ h a, b;"),
    "cp": _define("lam", "ab", "ctrl @ p(lam) a, b;"),
    "crz": _define("lam", "ab", "ctrl @ rz(lam) a, b;"),
    "ccx": _define("", "abc", "ctrl(2) @ x a, b, c;"),
    "crx": _define("theta", "ab", "h b; crz(theta) a, b; h b;"),
    "cry": _define("theta", "ab", "sdg b; h b; crz(theta) a, b; h b; s b;"),
    "swap": _define("", "ab", "cx a, b; cx b, a; cx a, b;"),
    "cswap": _define("", "abc", "cx c, b; ccx a, b, c; cx c, b;"),
    "cu": _define(
        "theta phi lam gamma",
        "ab",
        "u1(gamma + (phi + lam)/2) a; crz(lam) a, b; "
        "sdg b; h b; crz(theta) a, b; h b; s b; crz(phi) a, b;",
    ),
    "cu1": _define("lam", "ab", "cp(lam) a, b;"),
    "cu3": _define("p0 p1 p2", "ab", "cu(p0, p1, p2, 0) a, b;"),
    "csx": _define("", "ab", "h b; cp(pi/2) a, b; h b;"),
    "rzz": _define("theta", "ab", "cx a, b; rz(theta) b; cx a, b;"),
    "rxx": _define("theta", "ab", "cx a, b; rx(theta) a; cx a, b;"),
    "rccx": _define("", "abc", "cz a, c; ccx a, b, c; cp(pi/2) a, b;"),
    "rc3x": _define("", "abcd", "ctrl(2) @ rz(-pi) a, b, d; ctrl(3) @ rx(-pi) a, b, c, d;"),
    "c3x": _define("", "abcd", "ctrl(3) @ x a, b, c, d;"),
    "c3sqrtx": _define("", "abcd", "ctrl(3) @ sx a, b, c, d;"),
    "c4x": _define("", "abcde", "ctrl(4) @ x a, b, c, d, e;"),
}


def signature(name: str) -> tuple[int, int]:
    """How many angles and qubits a standard gate takes."""
    name = SYNONYMS.get(name, name)
    if name in DEFINITIONS:
        return len(DEFINITIONS[name].parameters), len(DEFINITIONS[name].qubits)
    return (1, 0) if name == "gphase" else (ANGLE_COUNTS[name], 1)


def declaration(name: str, is_quantum: bool, size: str, version: int) -> str:
    if version == 2:
        return f"{'q' if is_quantum else 'c'}reg {name}{size};"
    return f"{'qu' * is_quantum}bit{size} {name};"


def twice_the_phase(name: str, angles: Sequence[_Angle], version: int) -> _Angle | int:
    """Twice the phase by which a standard gate differs from its textbook matrix."""
    if version == 3 and name == "U":
        return angles[0]
    if version == 3 and name in ("u2", "u3"):
        return -(angles[-2] + angles[-1])
    return 0
