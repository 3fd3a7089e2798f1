"""A word as an OpenQASM 3 program, with its global phase."""

from __future__ import annotations

from collections.abc import Iterator
from string import ascii_lowercase

from ...forms.library import GateSetLike
from ...forms.words import WordLike, word
from ...forms.words.word import doubt_of
from ..word_circuits import Step, WordCircuit, check_qubits, circuit_of
from .reading.expressions import times_pi
from .reading.unitaries import Factor
from .translating.decomposing import decompose, euler_angles
from .translating.renaming import write_number

# The standard gates that stdgates.inc lacks.
_BODIES = {
    "CS": ["cp(pi/2) a, b;"],
    "CCZ": ["h c;", "ccx a, b, c;", "h c;"],
    "ISWAP": ["s a;", "s b;", "h a;", "cx a, b;", "cx b, a;", "h b;"],
}


def to_qasm(gates: WordLike, /, *, gate_set: GateSetLike | None = None) -> str:
    """An OpenQASM 3 program for a word on qubits. Wire 1 is `q[0]`.

    Args:
        gates: The word, in matrix order.
        gate_set: The gate set that reads the text, if it is not Clifford+T.

    Returns:
        The word's gates and its exact global phase. The program defines each gate that is not
        standard, with angles that are right to rounding.

    Raises:
        InputError: A wire is no qubit.

    >>> print(to_qasm("CZ H2 W", gate_set="two-qubit-t"), end="")
    OPENQASM 3.0;
    include "stdgates.inc";
    qubit[2] q;
    h q[1];
    cz q[0], q[1];
    gphase(pi/4);
    """
    given = word(gates, gate_set=gate_set)
    check_qubits(given.gate_set, "OpenQASM")
    circuit = circuit_of(given)
    definitions: dict[str, list[str]] = {}
    # A letter's steps are made once, so they are known by identity, which spares hashing matrices.
    distinct = {id(step): step for step in circuit.steps}
    calls = {key: _call(circuit, step, definitions) for key, step in distinct.items()}
    remarks = [doubt_of(given), "defined only up to a global phase" * given.gate_set.up_to_phase]
    lines = [
        "OPENQASM 3.0;",
        'include "stdgates.inc";',
        *(line for definition in definitions.values() for line in definition),
        f"qubit[{len(given.gate_set.wires)}] q;",
        *(calls[id(step)] for step in circuit.steps),
    ]
    if turns := circuit.turns:
        lines.append(f"gphase({times_pi(2 * turns.numerator, turns.denominator)});")
    return "\n".join([*lines, *(f"// {remark}" for remark in remarks if remark), ""])


def _call(circuit: WordCircuit, step: Step, definitions: dict[str, list[str]]) -> str:
    """Adds the gate's definition, if it needs one."""
    base, exponent = step.gate
    qubits = ", ".join(f"q[{wire}]" for wire in step.wires)
    if step.is_standard:
        if base in _BODIES:
            definitions[base.lower()] = _definition(base.lower(), step, _BODIES[base])
        return f"{'inv @ ' * (exponent < 0)}{base.lower()} {qubits};"
    # No keyword or library gate starts so, and no name of a gate has two underscores in a row.
    name = f"g_{base}" + ("" if exponent == 1 else "__inv" if exponent < 0 else f"__{exponent}")
    body = list(_body(circuit, step))
    while definitions.setdefault(name, ours := _definition(name, step, body)) != ours:
        name += "_"
    return f"{name} {qubits};"


def _definition(name: str, step: Step, body: list[str]) -> list[str]:
    head = f"gate {name} {', '.join(ascii_lowercase[: len(step.wires)])} {{"
    return [head, *(f"  {line}" for line in body), "}"]


def _body(circuit: WordCircuit, step: Step) -> Iterator[str]:
    unitary = circuit.unitary(step)
    for name, qubits, angles in decompose(Factor(unitary, tuple(range(len(step.wires))))):
        operands = ", ".join(ascii_lowercase[qubit] for qubit in qubits)
        if not angles:
            yield f"{name} {operands};"
            continue
        # Readers disagree on the phases of U and u3, and on none of these.
        parts = [("cp" if name == "cu1" else "p", angles[-1])]
        parts += [("ry", angles[0]), ("p", angles[1])] if name == "u3" else []
        texts = ((gate, write_number(angle)) for gate, angle in parts)
        yield from (f"{gate}({angle}) {operands};" for gate, angle in texts if angle != "0")
    # On more qubits every factor is controlled, and so keeps its phase.
    if not step.wires[1:] and (phase := write_number(euler_angles(unitary)[0])) != "0":
        yield f"gphase({phase});"
