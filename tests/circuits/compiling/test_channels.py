"""Compiled circuits that measure, reset and branch, against our tests' own simulator."""

import random

import pytest
from channel_reference import WIDTH, If, Op, distance, mp, read_qiskit, read_text
from qasm_programs import HEAD_2, HEAD_3
from qiskit import QuantumCircuit

from syllabary.interop import qasm
from syllabary.interop.qiskit import compile_circuit

LANGUAGES = ["qiskit", 2, 3]
# Few angles, so that many rotations would merge or cancel if nothing stood between them.
EXACT, INEXACT = [mp.pi / 4, -mp.pi / 4, mp.pi / 2], [mp.mpf(0.75), mp.mpf(-0.75), mp.pi / 4]
NAMES = "h h s x y t tdg rx rx ry rz rz cx cx cz ch ccx crz measure measure reset if if".split()  # noqa: SIM905
MOST_OUTCOMES = 5


def random_steps(generator, angles, language, length, outcomes, depth=0):
    """`outcomes` has an item for each measurement or reset that may still be made."""
    steps = []
    for name in generator.choices(NAMES, k=length):
        qubits = tuple(generator.sample(range(WIDTH), 1 + len(name) - len(name.lstrip("c"))))
        if name == "if":
            # OpenQASM 2 tests a whole register, for one statement.
            if depth < (1 if language == 2 else 2):
                bits = (0, 1) if language == 2 else generator.choice([(0,), (1,), (0, 1)])
                sizes = (1, 0) if language == 2 else (4, generator.choice([0, 3]))
                bodies = (
                    random_steps(generator, angles, language, size, outcomes, depth + 1)
                    for size in sizes
                )
                steps.append(If(bits, generator.randrange(2 ** len(bits)), *bodies))
        elif name in ("measure", "reset"):
            if outcomes and outcomes.pop():
                bit = generator.randrange(2) if name == "measure" else None
                steps.append(Op(name, qubits, bit=bit))
        elif name == "crz":
            steps.append(Op(name, qubits, (2 * generator.choice(angles),)))
        else:
            steps.append(Op(name, qubits, (generator.choice(angles),) * (name[0] == "r")))
    return steps


def text_of(steps, version):
    text = ""
    for step in steps:
        if isinstance(step, If):
            test = f"if (c{'' if step.bits[1:] else list(step.bits)} == {step.value})"
            then, otherwise = text_of(step.then, version), text_of(step.otherwise, version)
            if version == 2:
                text += then and f"{test} {then}"
            else:
                text += f"{test} {{ {then} }}" + (otherwise and f" else {{ {otherwise} }}")
        else:
            angles = "".join(f"({float(angle)})" for angle in step.angles)
            text += f"{step.name}{angles} {', '.join(f'q[{qubit}]' for qubit in step.qubits)}"
            text += ";\n" if step.bit is None else f" -> c[{step.bit}];\n"
    return text


def append(circuit, steps):
    for step in steps:
        if isinstance(step, If):
            tested = circuit.cregs[0] if step.bits[1:] else circuit.clbits[step.bits[0]]
            with circuit.if_test((tested, step.value)) as otherwise:
                append(circuit, step.then)
            if step.otherwise:
                with otherwise:
                    append(circuit, step.otherwise)
        else:
            bits = [] if step.bit is None else [step.bit]
            getattr(circuit, step.name)(*map(float, step.angles), *step.qubits, *bits)
    return circuit


def gap_and_bound(steps, language, **options):
    if language == "qiskit":
        result = compile_circuit(append(QuantumCircuit(WIDTH, 2), steps), **options)
        compiled = read_qiskit(result.circuit)
    else:
        head = HEAD_2 if language == 2 else HEAD_3
        result = qasm.compile(f"{head}qreg q[3]; creg c[2]; {text_of(steps, language)}", **options)
        compiled = read_text(result.qasm)
    return distance(steps, compiled, up_to_phases=language == 2), result.error_bound


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("seed", range(10))
def test_an_exact_circuit_keeps_its_channel(seed, language):
    steps = random_steps(random.Random(seed), EXACT, language, 30, [True] * MOST_OUTCOMES)
    gap, bound = gap_and_bound(steps, language, native=[None, "h,s,t,cz"][seed % 2])
    assert bound == 0 and gap < 1e-13


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("seed", range(6))
def test_any_other_stays_within_its_bound(seed, language):
    steps = random_steps(random.Random(seed), INEXACT, language, 30, [True] * MOST_OUTCOMES)
    gap, bound = gap_and_bound(steps, language, epsilon=0.02)
    assert gap <= bound <= 0.02


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["rx", "ry", "rz"])
@pytest.mark.parametrize(
    "fence",
    [Op("measure", (0,), bit=0), Op("reset", (0,)), If((0, 1), 0, [Op("h", (0,))], [])],
    ids=["measure", "reset", "branch"],
)
def test_no_rotation_cancels_across_a_fence(fence, name, language):
    steps = [Op(name, (0,), (0.75,)), fence, Op(name, (0,), (-0.75,))]
    gap, bound = gap_and_bound(steps, language, epsilon=0.01)
    assert gap <= bound <= 0.01


# Its float is 6e-9 away, which is far more than the ε of these tests.
LARGE = "100000000.1"


@pytest.mark.parametrize(
    ("line", "meant"),
    [
        (f"rz({LARGE}) q[0];", Op("rz", (0,), (mp.mpf(LARGE),))),
        (f"gphase({LARGE});", Op("gphase", (), (mp.mpf(LARGE),))),
        (f"inv @ rz({LARGE}) q[0];", Op("rz", (0,), (-mp.mpf(LARGE),))),
        (f"ctrl @ rz({LARGE}) q[0], q[1];", Op("crz", (0, 1), (mp.mpf(LARGE),))),
        ("pow(80000001) @ t q[0];", Op("t", (0,))),
        ("rz(pi/4 + 3e-15) q[0];", Op("rz", (0,), (mp.pi / 4 + mp.mpf("3e-15"),))),
        ("rz(0.1) q[0]; rz(0.2) q[0]; rz(-0.300000000000003) q[0];", Op("rz", (0,), (-3e-15,))),
    ],
)
def test_rounding_in_a_program_is_charged(line, meant):
    result = qasm.compile(f"{HEAD_3}qubit[2] q; {line}", epsilon_each=1e-12)
    assert 0 < distance([meant], read_text(result.qasm), 2, object) <= result.error_bound


def test_rounding_in_a_matrix_is_charged():
    circuit, entries = QuantumCircuit(1), (1, -2e-15, 2e-15, 1)
    circuit.unitary([entries[:2], entries[2:]], 0)
    result = compile_circuit(circuit)
    gap = distance([Op("unitary", (0,), entries)], read_qiskit(result.circuit), 1, object)
    assert 0 < gap <= result.error_bound
