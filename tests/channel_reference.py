"""A simulator for circuits that measure, reset and branch. It shares no code with the package.

A circuit is a list of steps. It comes to one Kraus operator for each history of outcomes. Stacked,
those are an isometry, and two channels are within twice their isometries' distance in diamond norm.
"""

import re
from typing import NamedTuple

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 50
WIDTH = 3


class Op(NamedTuple):
    name: str
    qubits: tuple = ()
    angles: tuple = ()
    bit: int | None = None


class If(NamedTuple):
    """Whether these bits, of which the first is the lowest, make this number."""

    bits: tuple
    value: int
    then: list
    otherwise: list


def u(theta, phi, lam):
    cos, sin, turn = mp.cos(theta / 2), mp.sin(theta / 2), mp.expj
    return np.array([[cos, -turn(lam) * sin], [turn(phi) * sin, turn(phi + lam) * cos]])


MATRICES = {
    "x": lambda: u(mp.pi, 0, mp.pi),
    "y": lambda: u(mp.pi, mp.pi / 2, mp.pi / 2),
    "z": lambda: u(0, 0, mp.pi),
    "h": lambda: u(mp.pi / 2, 0, mp.pi),
    "s": lambda: u(0, 0, mp.pi / 2),
    "sdg": lambda: u(0, 0, -mp.pi / 2),
    "t": lambda: u(0, 0, mp.pi / 4),
    "tdg": lambda: u(0, 0, -mp.pi / 4),
    "sx": lambda: np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2,
    "sxdg": lambda: np.array([[1 - 1j, 1 + 1j], [1 + 1j, 1 - 1j]]) / 2,
    "rx": lambda angle: u(angle, -mp.pi / 2, mp.pi / 2),
    "ry": lambda angle: u(angle, 0, 0),
    "rz": lambda angle: u(0, 0, angle) * mp.expj(-angle / 2),
    "unitary": lambda *entries: np.array(entries, dtype=object).reshape(2, 2),
}
KEEP = np.array([[1, 0], [0, 0]]), np.array([[0, 0], [0, 1]])
LOWER = np.array([[1, 0], [0, 0]]), np.array([[0, 1], [0, 0]])


def applied(matrix, qubits, operator):
    """The matrix acts on the last qubit where the others are 1. Qubit 0 is a row's lowest bit."""
    *controls, target = qubits
    rows = [r for r in range(len(operator)) if all(r >> c & 1 for c in controls)]
    zero, one = ([r for r in rows if r >> target & 1 == value] for value in (0, 1))
    result = operator.copy()
    result[zero] = operator[zero] * matrix[0, 0] + operator[one] * matrix[0, 1]
    result[one] = operator[zero] * matrix[1, 0] + operator[one] * matrix[1, 1]
    return result


def run(steps, histories):
    """`histories` maps the outcomes so far, and the bits that are set, to a Kraus operator."""
    for step in steps:
        before, histories = histories, {}
        if isinstance(step, If):
            for (outcomes, ones), operator in before.items():
                value = sum(2**place for place, bit in enumerate(step.bits) if bit in ones)
                body = step.then if value == step.value else step.otherwise
                histories |= run(body, {(outcomes, ones): operator})
        elif step.name in ("measure", "reset"):
            for (outcomes, ones), operator in before.items():
                for outcome, kraus in enumerate(KEEP if step.name == "measure" else LOWER):
                    bits = ones if step.bit is None else ones - {step.bit}
                    bits |= {step.bit} if outcome and step.bit is not None else set()
                    histories[(*outcomes, outcome), bits] = applied(kraus, step.qubits, operator)
        else:
            kind = next(iter(before.values())).dtype
            if step.name == "gphase":
                phase = kind.type(mp.expj(step.angles[0]))
                histories = {key: operator * phase for key, operator in before.items()}
            else:
                matrix = MATRICES[step.name.lstrip("c")](*step.angles).astype(kind)
                histories = {key: applied(matrix, step.qubits, one) for key, one in before.items()}
    return histories


def distance(first, second, width=WIDTH, kind=complex, up_to_phases=False):
    """Between the isometries, in the operator norm. With `kind=object` it works to 50 digits.

    With `up_to_phases` each history has its best phase, and the norm is the root mean square of the
    singular values. That is at most the operator norm, with any phases.
    """
    start = {((), frozenset()): np.eye(2**width).astype(kind)}
    ours, theirs = run(first, start), run(second, start)
    assert ours.keys() == theirs.keys()
    if up_to_phases:
        theirs = {k: v * np.exp(1j * np.angle(np.vdot(v, ours[k]))) for k, v in theirs.items()}
    gap = np.vstack([ours[key] - theirs[key] for key in ours]).astype(complex)
    return np.linalg.norm(gap) / 2 ** (width / 2) if up_to_phases else np.linalg.norm(gap, 2)


def read_text(text):
    """A compiled program, which has one statement a line, on the registers q and c[2]."""
    bodies = [[]]
    for line in filter(None, map(str.strip, re.sub("//.*", "", text).splitlines())):
        if test := re.match(r"if \(c(?:\[(\d)\])? == (\d)\) ", line):
            branch = If((int(test[1]),) if test[1] else (0, 1), int(test[2]), [], [])
            bodies[-1].append(branch)
            if line.endswith("{"):
                bodies.append(branch.then)
            else:
                branch.then.append(read_statement(line[test.end() :]))
        elif line == "} else {":
            bodies[-1] = bodies[-2][-1].otherwise
        elif line == "}":
            bodies.pop()
        elif not re.match("OPENQASM|include|[qc]reg|(qu)?bit", line):
            bodies[-1].append(read_statement(line))
    (steps,) = bodies
    return steps


def read_statement(line):
    if phase := re.fullmatch(r"gphase\((.*)\);", line):
        return Op("gphase", angles=(mp.mpf(eval(phase[1], {"pi": +mp.pi})),))
    qubits, bits = (tuple(map(int, re.findall(rf"\b{name}\[(\d)\]", line))) for name in "qc")
    return Op("measure", qubits, bit=bits[0]) if bits else Op(line.split()[0], qubits)


def read_qiskit(circuit, qubits=range(WIDTH), bits=(0, 1)):
    qubit = dict(zip(circuit.qubits, qubits, strict=False))
    bit = dict(zip(circuit.clbits, bits, strict=False))
    steps = [Op("gphase", angles=(circuit.global_phase,))]
    for step in circuit.data:
        on, into = tuple(map(qubit.get, step.qubits)), tuple(map(bit.get, step.clbits))
        if step.name == "if_else":
            tested, value = step.operation.condition
            tested = (bit[tested],) if tested in bit else tuple(map(bit.get, tested))
            then, *rest = (read_qiskit(block, on, into) for block in step.operation.blocks)
            steps.append(If(tested, int(value), then, rest[0] if rest else []))
        else:
            steps.append(Op(step.name, on, tuple(step.params), *into))
    return steps
