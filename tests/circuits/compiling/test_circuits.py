"""Compiled Qiskit circuits are within their bound by Qiskit's `Operator`, global phase included."""

import math
import random
from concurrent.futures import ThreadPoolExecutor

import cirq
import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate, Parameter, PowerModifier
from qiskit.circuit import library as gates
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import (
    Clifford,
    Operator,
    SparseObservable,
    SparsePauliOp,
    random_clifford,
    random_unitary,
)
from qiskit.synthesis import synth_clifford_bm
from qiskit.transpiler import PassManager, generate_preset_clifford_t_pass_manager

import syllabary as sy
from syllabary.circuits.compiling import budget, folding, gathering
from syllabary.circuits.compiling.angles import EIGHTH_TURN
from syllabary.circuits.compiling.approximating import approximate
from syllabary.circuits.compiling.building import Builder
from syllabary.circuits.compiling.circuit import Circuit, Link, Rotation
from syllabary.circuits.compiling.matrices import matrix_of
from syllabary.interop.qiskit import CompilePass, compile_circuit, to_circuit

NATIVE = {"h", "s", "sdg", "t", "tdg", "x", "y", "z", "sx", "sxdg", "cx", "cz"}
# What `Operator` itself loses on each gate. test_channels.py checks rounding with no such slack.
NOISE = 2.0**-52


def gap(first, second):
    return np.linalg.norm(Operator(first).data - Operator(second).data, 2)


def checked(circuit, **options):
    result = compile_circuit(circuit, **options)
    counts = result.circuit.count_ops()
    assert set(counts) <= NATIVE | {"barrier"}
    assert result.t_count == counts.get("t", 0) + counts.get("tdg", 0)
    assert gap(circuit, result.circuit) <= result.error_bound + NOISE * (len(result.circuit) + 1)
    assert result.error_bound <= options.get("epsilon", math.inf)
    assert result.error_bound <= options.get("epsilon_each", math.inf) * (result.approximated + 0.1)
    return result


def holding(gate, spare=0):
    circuit = QuantumCircuit(gate.num_qubits + spare)
    circuit.append(gate, range(gate.num_qubits))
    return circuit


def built(width, text, *angles):
    """Calls such as 'rz 0' and 'cx 0 1', with semicolons. Rotations take the angles in turn."""
    circuit, left = QuantumCircuit(width), iter(angles)
    for name, *qubits in map(str.split, text.split(";")):
        given = [next(left)] if name in ("rx", "ry", "rz", "cp", "rxx", "ryy", "rzz") else []
        getattr(circuit, name)(*given, *map(int, qubits))
    return circuit


def test_every_standard_gate():
    generator = random.Random(0)
    for gate in gates.get_standard_gate_name_mapping().values():
        if isinstance(gate, Gate):
            angles = [generator.uniform(-7, 7) for _ in gate.params]
            checked(holding(gate.base_class(*angles)), epsilon_each=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_random_circuits(seed):
    circuit = random_circuit(3, 5, max_operands=3, seed=seed)
    circuit.global_phase = seed
    checked(circuit, epsilon=10.0 ** -(seed + 1))


@pytest.mark.parametrize("seed", range(30))
def test_rotations_among_many_cliffords(seed):
    """Few angles and few qubits, so that much merges, slides and cancels."""
    generator, circuit = random.Random(seed), QuantumCircuit(3)
    for name in generator.choices(
        ["h", "s", "sx", "x", "y", "t", "tdg", "cx", "cx", "cx", "cz", "cy", "rz", "rx", "ry"], k=24
    ):
        angles = generator.choices([0.3, -0.3, math.pi / 8], k=name[0] == "r")
        getattr(circuit, name)(*angles, *generator.sample(range(3), 1 + (name[0] == "c")))
    checked(circuit, epsilon_each=1e-4, native=["h,s,t,cz", "h,sdg,tdg,cx", None][seed % 3])


@pytest.mark.parametrize(
    "gate",
    [
        gates.UnitaryGate(random_unitary(2, seed=1)),
        gates.UnitaryGate(random_unitary(4, seed=1)),
        gates.UnitaryGate(random_unitary(8, seed=1)),
        gates.UGate(1, 2, 3).control(2, ctrl_state=1, annotated=False),
        gates.CXGate(ctrl_state=0),
        gates.C3XGate(ctrl_state=2),
        gates.MCXGate(4),
        gates.MCPhaseGate(0.4, 3),
        gates.QFTGate(3),
        gates.PermutationGate([2, 0, 1]),
        gates.DiagonalGate([1, 1j, np.exp(0.3j), -1]),
        gates.RVGate(0.1, 0.2, 0.3),
        gates.PauliEvolutionGate(SparsePauliOp(["XY", "ZZ"], [0.2, 0.5])),
        AnnotatedOperation(gates.HGate(), [PowerModifier(0.3), ControlModifier(1)]),
        random_clifford(3, seed=1),
    ],
    ids=lambda gate: gate.name,
)
def test_larger_gates(gate):
    checked(holding(gate), epsilon_each=1e-5)


@pytest.mark.parametrize(("controls", "spare"), [(2, 0), (3, 1), (4, 1), (4, 2), (5, 1)])
def test_a_toffoli_of_any_size_is_exact_if_a_qubit_can_be_borrowed(controls, spare):
    assert checked(holding(gates.MCXGate(controls), spare)).error_bound == 0


def test_exact_circuits_need_no_epsilon_and_stay_exact_with_one():
    circuit = built(3, "ccx 0 1 2; rz 0; cp 0 1; ch 1 2; swap 0 2", 3 * math.pi / 4, math.pi / 2)
    circuit.compose(to_circuit("HT" * 60), [0], inplace=True)
    for options in ({}, {"epsilon": 0.1}, {"epsilon_each": 0.1}):
        result = checked(circuit, **options)
        assert (result.error_bound, result.approximated) == (0, 0)
    assert checked(holding(gates.UnitaryGate(Operator(to_circuit("HT" * 9))))).t_count == 9


def test_snapping_is_charged():
    circuit = built(1, "rz 0", math.pi / 4 + 8e-13)
    result = compile_circuit(circuit, epsilon=1e-3)
    assert result.t_count == 1 and 4e-13 <= result.error_bound < 5e-13
    assert compile_circuit(circuit, epsilon=1e-13).t_count > 100


@pytest.mark.parametrize(
    ("text", "angles", "runs"),
    [
        ("rz 0; rx 0; ry 0", (1, 2, 3), 1),
        ("rz 0; cx 0 1; rx 0", (1, 2), 1),
        ("rz 1; cx 0 1; h 1; rz 1; h 1; cx 0 1; rx 1", (1, 2, 3), 1),
        ("rz 0; cx 0 1; cx 1 0; rx 0", (1, 2), 1),
        ("rzz 0 1; cx 1 2; h 2; rzz 1 0", (1, 2), 1),
        ("rz 0; cz 0 1; rz 0", (1, -1), 0),
        ("rz 0; barrier 0; rz 0", (1, -1), 2),
        ("rz 1; cx 0 1; rz 1", (1, 2), 2),
    ],
)
def test_how_many_runs_are_left(text, angles, runs):
    assert checked(built(3, text, *angles), epsilon_each=1e-5).approximated == runs


def test_a_long_block_on_two_qubits_is_written_anew():
    circuit = built(2, "; ".join(["ry 0; ry 1; cx 0 1"] * 8), *range(1, 17))
    assert checked(circuit, epsilon_each=1e-4).approximated <= 7


def test_one_rotation_gets_the_least_t_count():
    assert checked(built(1, "rz 0", 0.1), epsilon=1e-6).t_count == 60


def test_the_budget_beats_equal_shares():
    generator, circuit = random.Random(1), QuantumCircuit(1)
    for _ in range(12):
        circuit.rz(generator.uniform(0, 6), 0)
        circuit.barrier()
    shared, equal = checked(circuit, epsilon=12e-5), checked(circuit, epsilon_each=1e-5)
    assert shared.t_count < equal.t_count and shared.error_bound > 11e-5


def test_small_rotations_are_dropped_and_settled_runs_leave_their_share():
    result = checked(built(3, "rzz 0 1; rz 2", 1.2e-4, 1), epsilon=1e-4)
    assert result.approximated == 1 and "cx" not in result.circuit.count_ops()
    circuit = built(2, "rz 1", 1)
    alone = checked(circuit, epsilon=1e-6).t_count
    for _ in range(30):
        circuit.unitary(Operator(to_circuit("HT" * 6)), 0)
        circuit.barrier(0)
    assert checked(circuit, epsilon=1e-6).t_count == alone + 30 * 6


def apart(angles):
    circuit = QuantumCircuit(1)
    for angle in angles:
        circuit.rz(angle, 0)
        circuit.barrier()
    return circuit


@pytest.mark.parametrize(("settled", "repeats"), [(0, 0), (80, 0), (0, 20)])
def test_many_runs_share_the_budget_with_few_searches(settled, repeats, monkeypatch):
    generator, searched = random.Random(settled), []
    near_t = [math.pi / 4 + generator.uniform(2e-6, 4e-6) for _ in range(settled)]
    circuit = apart([generator.uniform(0, 6) for _ in range(30)] + [0.3] * repeats)
    for angle in near_t:
        circuit.compose(built(1, "rz 0; rx 0; barrier 0", angle, angle), inplace=True)
    runs = 30 + settled + repeats
    equal = checked(circuit, epsilon_each=1e-3)
    monkeypatch.setattr(budget, "_MANY", 0)
    monkeypatch.setattr(budget, "approximate", lambda *ask: searched.append(1) or approximate(*ask))
    shared = checked(circuit, epsilon=runs * 1e-3)
    assert shared.t_count < equal.t_count - 30 * (1 + 3 * bool(settled))
    assert len(searched) < 2 * (30 + settled) and shared.error_bound > 0.9 * runs * 1e-3


def test_an_executor_changes_nothing():
    circuit, reports = apart(range(1, 80)), []
    with ThreadPoolExecutor(1) as pool:
        options = {"executor": pool, "progress": lambda *told: reports.append(told)}
        result = compile_circuit(circuit, epsilon_each=0.02, **options)
    assert result == compile_circuit(circuit, epsilon_each=0.02)
    assert reports == [(done + 1, len(reports)) for done in range(len(reports))] and reports[63:]


def test_of_equal_t_counts_the_fewest_links_are_kept():
    # Three rotations between six links, or between three. Each run around them is inexact anyway.
    around = "rx 0; ry 0; rx 1; ry 1"
    text = f"{around}; rxx 0 1; ryy 0 1; rzz 0 1; {around}"
    result = checked(built(2, text, *range(1, 12)), epsilon_each=1e-6)
    assert result.two_qubit_count == result.circuit.num_nonlocal_gates() == 3
    # Here the runs around them would turn inexact.
    result = checked(built(2, "rxx 0 1; ryy 0 1; rzz 0 1", 1, 2, 3), epsilon_each=1e-6)
    assert result.approximated == 3


def test_links_around_a_rotation_that_needs_no_gate_cancel():
    result = checked(built(2, "rzz 0 1", 1e-3), epsilon_each=1e-3)
    assert (len(result.circuit), result.approximated) == (0, 1)


def random_steps(seed, kinds, length):
    generator, steps = random.Random(seed), []
    for kind in generator.choices(kinds, k=length):
        first, second = generator.sample(range(2), 2)
        angle = {"t": EIGHTH_TURN, "s": 2 * EIGHTH_TURN, "r": EIGHTH_TURN // 3}.get(kind)
        axis = generator.choice([0, 1, 2, 2, 2, 2, 2, 2] if angle else [0, 2, 2, 2])
        turns = generator.choice([1, -1, 2])
        steps.append(Rotation(first, axis, turns * angle) if angle else Link(first, second, axis))
    return Circuit(steps)


@pytest.mark.parametrize("seed", range(10))
def test_merging_is_right_however_soon_it_forgets(seed, monkeypatch):
    monkeypatch.setattr(folding, "_FURTHEST", 1 + seed % 4)
    circuit = random_steps(seed, "ttrsc", 200)
    folded = folding.fold(circuit, 0)
    assert np.allclose(matrix_of(folded.steps, [0, 1]), matrix_of(circuit.steps, [0, 1]))
    # Pairs that cancel are found after any number of rotations that cannot merge.
    turns = [Rotation(0, place % 2, EIGHTH_TURN) for place in range(20 + seed)]
    pair = [Rotation(0, 2, EIGHTH_TURN), Rotation(0, 2, -EIGHTH_TURN)]
    steps = [step for turn in turns for step in (turn, *pair)]
    assert folding.fold(Circuit(steps), 0).steps == turns


@pytest.mark.parametrize("seed", range(10))
def test_sliding_skips_only_the_runs_that_cannot_move(seed, monkeypatch):
    monkeypatch.setattr(gathering, "_FURTHEST", 1 + seed % 3)
    circuit = random_steps(seed, "ttttsccccccccr", 400)
    quick = gathering.gather(circuit)
    monkeypatch.setattr(gathering, "_near_inexact_runs", lambda wire: range(len(wire)))
    assert quick == gathering.gather(circuit)


def test_rotations_stay_apart_where_one_unitary_is_out_of_reach():
    result = compile_circuit(built(1, "rz 0; rx 0", 1, 2), epsilon_each=1e-20)
    assert result.t_count < 6.2 * math.log2(1e20) and result.error_bound < 1e-15


def test_control_flow():
    circuit, unrolled = QuantumCircuit(2, 2), QuantumCircuit(2)
    with circuit.for_loop(range(1, 4)) as index:
        circuit.rx(index / 5, 1)
        circuit.cx(1, 0)
    for index in range(1, 4):
        unrolled.compose(built(2, "rx 1; cx 1 0", index / 5), inplace=True)
    result = compile_circuit(circuit, epsilon=1e-3)
    assert gap(unrolled, result.circuit) <= result.error_bound <= 1e-3

    circuit = QuantumCircuit(2, 2)
    circuit.rz(0.3, 1)
    with circuit.for_loop(range(2)):
        circuit.measure(0, 1)
        with circuit.if_test((circuit.clbits[1], 1)):
            circuit.ry(0.4, 1)
    circuit.rz(-0.3, 1)
    with circuit.while_loop((circuit.clbits[0], 1)):
        circuit.rz(math.pi / 4, 1)
    result = compile_circuit(circuit, epsilon=1e-3)
    branches = [step.operation for step in result.circuit.data if step.name == "if_else"]
    assert [branch.condition for branch in branches] == [(circuit.clbits[1], 1)] * 2
    assert sum(gap(b.blocks[0], built(1, "ry 0", 0.4)) for b in branches) < result.error_bound
    assert result.approximated == 4 and result.circuit.data[-1].name == "while_loop"


def test_refusals():
    looping, breaking = QuantumCircuit(1, 1), QuantumCircuit(1, 1)
    with looping.while_loop((0, 1)):
        looping.rz(0.1, 0)
    with breaking.for_loop(range(2)), breaking.if_test((0, 1)):
        breaking.break_loop()
    rotation, fine = built(1, "rz 0", 0.1), {"epsilon": 1e-3}
    for circuit, options, message in [
        (rotation, {}, "1 run must be approximated"),
        (rotation, {"epsilon": 1e-20}, "rounding"),
        (rotation, {"epsilon": 0}, "above 0"),
        (rotation, {"epsilon": 1, "epsilon_each": 1}, "Give one"),
        (built(2, "cx 0 1"), {"native": "h,s,t,ecr"}, "cx or cz"),
        (built(1, "rz 0", Parameter("a")), fine, "unbound angle 'a'"),
        (built(1, "rz 0", math.nan), fine, "finite"),
        (holding(Gate("t", 1, [])), fine, "neither a definition nor a matrix"),
        (looping, fine, "while loop"),
        (breaking, fine, "break_loop"),
        ("rz(0.1)", fine, "QuantumCircuit"),
    ]:
        with pytest.raises(sy.InputError, match=message):
            compile_circuit(circuit, **options)


def test_a_definition_that_is_not_its_gates_matrix_is_refused():
    class Crooked(Gate):
        def __array__(self, dtype=None, copy=None):
            return np.eye(2, dtype=complex)

    gate = Crooked("crooked", 1, [])
    gate.definition = built(1, "rz 0", 0.01)
    with pytest.raises(sy.InputError, match=r"0\.005 from its matrix"):
        compile_circuit(holding(gate), epsilon=0.1)


def test_the_pass():
    circuit = built(2, "h 0; cp 0 1; ry 1", 0.3, 0.2)
    manager = PassManager([CompilePass(epsilon=1e-3, native="h,s,t,cz")])
    result = manager.run(circuit)
    assert set(result.count_ops()) == {"h", "s", "t", "cz"}
    assert gap(circuit, result) <= manager.property_set["error_bound"] <= 1e-3
    assert manager.property_set["t_count"] == result.count_ops()["t"]


@pytest.mark.parametrize(
    ("gate", "links"),
    [
        (gates.CXGate(), 1),
        (gates.CYGate(), 1),
        (gates.ECRGate(), 1),
        (gates.CHGate(), 1),
        (gates.iSwapGate(), 2),
        (gates.XXPlusYYGate(0.3), 2),
        (gates.CRYGate(0.3), 2),
        (gates.SwapGate(), 3),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_matrix_takes_as_many_links_as_its_gate_needs(gate, links):
    result = checked(holding(gates.UnitaryGate(gate.to_matrix())), epsilon=1e-4, native="h,s,t,cx")
    assert result.circuit.count_ops()["cx"] == links
    assert result.t_count == 0 or gate.params or gate.name == "ch"


@pytest.mark.parametrize("seed", range(8))
def test_cliffords_on_two_qubits_take_the_fewest_links(seed):
    generator = random.Random(seed)
    calls = generator.choices(["h 0", "s 1", "sx 1", "cx 0 1", "cx 1 0", "cz 0 1"], k=30)
    result = checked(circuit := built(2, ";".join(calls)))
    fewest = synth_clifford_bm(Clifford(circuit)).num_nonlocal_gates()
    assert (result.error_bound, result.circuit.num_nonlocal_gates()) == (0, fewest)


TOFFOLI_AND_H = built(3, "ccx 0 1 2; h 0").to_gate()


@pytest.mark.parametrize(
    ("gate", "spare"),
    [
        (gates.MultiplierGate(2, 2), 0),
        (gates.MultiplierGate(2, 3), 0),
        (gates.MultiplierGate(1), 1),
        (gates.ModularAdderGate(2), 0),
        (gates.HalfAdderGate(2), 1),
        (gates.FullAdderGate(2), 0),
        (gates.IntegerComparatorGate(3, 3), 1),
        (gates.MCMTGate(gates.ZGate(), 2, 2), 1),
        (gates.MCXGate(4), 1),
        (gates.MCXGate(5, ctrl_state=9), 1),
        (gates.ZGate().control(4, annotated=True), 1),
        (AnnotatedOperation(TOFFOLI_AND_H, [ControlModifier(2), PowerModifier(-1)]), 1),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_library_gate_is_exact_and_no_dearer_than_in_qiskit(gate, spare):
    circuit = holding(gate, spare)
    counts = generate_preset_clifford_t_pass_manager(qubits_initially_zero=False).run(circuit)
    result = checked(circuit)
    assert result.error_bound == 0
    assert result.t_count <= sum(step.name in ("t", "tdg") for step in counts.data)


def test_a_synthesis_that_needs_zeros_is_not_used():
    """Qiskit's multiplier drops carries if the result is long, and was not zero."""
    with pytest.raises(sy.InputError, match="must be approximated"):
        compile_circuit(holding(gates.MultiplierGate(2, 4)))
    with pytest.raises(sy.InputError, match="needs clean ancillas"):
        compile_circuit(holding(gates.WeightedSumGate(2, [1, 2]), 3))
    assert compile_circuit(holding(gates.WeightedSumGate(1))).circuit == built(2, "cx 0 1")


def test_a_gate_is_not_taken_for_the_one_whose_name_it_has():
    def controlled_x_named(name):
        gate = Gate(name, 1, [])
        gate.definition = built(1, "x 0")
        return holding(AnnotatedOperation(gate, ControlModifier(1)))

    checked(controlled_x_named("IntComp"))
    checked(controlled_x_named("h"))


@pytest.mark.parametrize(
    "operator",
    [
        SparsePauliOp(["XYZ", "YXZ", "III", "ZZI"], [0.2, 0.5, 0.7, -1]),
        [SparsePauliOp("IYY"), SparsePauliOp("XXX", 0.3)],
        SparseObservable.from_list([("+0Y", 0.3), ("-1I", 1), ("XIl", 0.2), ("IIr", 2)]),
    ],
)
def test_an_evolution_of_commuting_terms(operator):
    checked(holding(gates.PauliEvolutionGate(operator, 0.4)), epsilon=1e-3)


def test_an_evolution_is_exact_at_any_width():
    def evolved(*labels):
        return holding(gates.PauliEvolutionGate(SparsePauliOp(list(labels)), math.pi / 8))

    for labels in (["Z" * 9], ["X" * 40, "Y" * 40, "ZZ" + "I" * 38]):
        result = compile_circuit(evolved(*labels))
        assert (result.t_count, result.error_bound) == (len(labels), 0)
    with pytest.raises(sy.LimitError, match="decompose"):
        compile_circuit(evolved("X" * 9, "Z" * 9))
    with pytest.raises(sy.InputError, match="from its matrix"):
        compile_circuit(evolved("XI", "IZ", "YZ"))


def test_too_many_steps_are_refused_before_any_is_made(monkeypatch):
    monkeypatch.setattr(Builder, "named", lambda *_: pytest.fail("it was written out"))
    looping, doubled = QuantumCircuit(2), gates.CXGate()
    with looping.for_loop(range(10**5)), looping.for_loop(range(10**5)):
        looping.cx(0, 1)
    for _ in range(60):
        body = built(2, "cx 0 1")
        body.append(doubled, [0, 1]), body.append(doubled, [1, 0])
        doubled = Gate("twice", 2, [])
        doubled.definition = body
    for circuit in (looping, holding(doubled), holding(gates.MCPhaseGate(0.3, 5000))):
        with pytest.raises(sy.LimitError, match="written out"):
            compile_circuit(circuit, epsilon=0.1)


@pytest.mark.parametrize(
    "gate", [cirq.X**0.3, cirq.rx(0.2)(cirq.q(0)), cirq.PhasedXPowGate(phase_exponent=0.2) ** 0.7]
)
def test_cirqs_gates_are_targets(gate):
    found = sy.form("ma").approximate(gate, 1e-5).word.matrix().to_numpy()
    assert cirq.allclose_up_to_global_phase(found, cirq.unitary(gate), atol=3e-5)
