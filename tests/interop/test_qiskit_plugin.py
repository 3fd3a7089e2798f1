"""The recipes for Qiskit as the manual prints them, and the plugins behind them."""

import random
import re

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Gate
from qiskit.circuit.library import SXGate, get_standard_gate_name_mapping
from qiskit.converters import dag_to_circuit
from qiskit.quantum_info import Operator, random_unitary

import syllabary as sy
from syllabary.interop.qiskit import CompilePass
from syllabary.interop.qiskit_plugin import CliffordTSynthesis

BASIS = ["h", "s", "sdg", "t", "tdg", "cx"]
# What `Operator` loses on a few hundred gates.
NOISE = 1e-13

pytestmark = pytest.mark.usefixtures("qiskit_stage")


@pytest.fixture(params=["CompilePass", "transpile"])
def recipe(request, root):
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/qiskit.md").read_text("utf-8"), re.S)
    (code,) = (block for block in blocks if "transpile(" in block)
    if request.param == "CompilePass":
        code = "compiled = CompilePass(epsilon=epsilon, native=basis)(circuit)"

    def run(circuit, epsilon, basis=BASIS):
        names = {"circuit": circuit, "basis": basis, "epsilon": epsilon, "CompilePass": CompilePass}
        exec(code, names)
        assert set(names["compiled"].count_ops()) <= set(basis)
        assert gap(circuit, names["compiled"]) <= epsilon + NOISE
        return sum(step.name in ("t", "tdg") for step in names["compiled"].data)

    return run


def gap(meant, circuit):
    return np.linalg.norm(Operator(meant).data - Operator.from_circuit(circuit).data, 2)


def holding(gate):
    circuit = QuantumCircuit(gate.num_qubits)
    circuit.append(gate, circuit.qubits)
    return circuit


def test_the_recipe_obeys_the_basis_and_epsilon_on_every_standard_gate(recipe):
    generator = random.Random(0)
    for gate in get_standard_gate_name_mapping().values():
        if isinstance(gate, Gate):
            circuit = holding(gate.base_class(*(generator.uniform(-7, 7) for _ in gate.params)))
            # Qiskit's own synthesis of one rotation takes over a hundred.
            assert recipe(circuit, 1e-2) <= 30 * (len(gate.params) + gate.num_qubits**2)


def test_the_recipe_spends_t_gates_by_epsilon(recipe):
    # The bound includes the phase of `p`, whose float uses a twentieth of the finer ε.
    for name, counts in [("rz", [28, 140]), ("p", [28, 141])]:
        circuit = holding(get_standard_gate_name_mapping()[name].base_class(0.2))
        assert [recipe(circuit, epsilon) for epsilon in (1e-3, 1e-14)] == counts
    assert recipe(holding(SXGate()), 1e-3, ["h", "t", "tdg", "cx"]) == 2


@pytest.mark.parametrize("level", range(4))
def test_the_stage_leaves_routing_to_qiskit(level):
    circuit = QuantumCircuit(3)
    circuit.ry(1, 0), circuit.ccx(0, 1, 2), circuit.cp(0.3, 2, 0)
    options = {"init_method": "syllabary", "unitary_synthesis_plugin_config": {"epsilon": 1e-4}}
    line = {"coupling_map": [[0, 1], [1, 2]], "optimization_level": level, "seed_transpiler": 0}
    result = transpile(circuit, basis_gates=BASIS, **line, **options)
    assert set(result.count_ops()) <= set(BASIS) and gap(circuit, result) <= 1e-4
    with pytest.raises(sy.InputError, match=r"Clifford\+T basis"):
        transpile(circuit, basis_gates=["rz", "sx", "cx"], **options)


def test_the_unitary_plugin(entry_points):
    unitary, run = random_unitary(2, seed=2).data, entry_points["qiskit.unitary_synthesis"]().run
    result = dag_to_circuit(run(unitary, config={"epsilon": 1e-4}, basis_gates={"h", "s", "t"}))
    assert gap(unitary, result) <= 1e-4 and set(result.count_ops()) == {"h", "s", "t"}
    assert gap(unitary, dag_to_circuit(run(unitary, config=None, basis_gates=set()))) <= 1e-10
    root_of_x = dag_to_circuit(run(SXGate().to_matrix(), basis_gates={"h", "t", "tdg", "cx"}))
    assert [step.name for step in root_of_x.data] == ["h", "t", "t", "h"]
    with pytest.raises(sy.InputError, match="no option 'eps'"):
        run(unitary, config={"eps": 1})


def test_the_unitary_plugin_declines_what_it_cannot_do():
    run, pair = CliffordTSynthesis().run, random_unitary(4, seed=1)
    assert run(pair.data, basis_gates={"rz", "sx", "cx"}) is None
    assert run(pair.data, basis_gates={"h", "s", "t", "ecr"}) is None
    assert run(np.eye(2**9), basis_gates=set(BASIS)) is None and CliffordTSynthesis.max_qubits == 8
    circuit = holding(pair.to_instruction())
    result = transpile(
        circuit, basis_gates=["rz", "sx", "cx"], unitary_synthesis_method="syllabary"
    )
    assert set(result.count_ops()) == {"rz", "sx", "cx"} and gap(circuit, result) < NOISE


def test_a_basis_without_h_keeps_its_t_count_at_level_0(recipe):
    circuit, basis = QuantumCircuit(1), ["sx", "t", "cx"]
    circuit.u(1, 2, 3, 0)
    assert recipe(circuit, 1e-6, basis) < 62


@pytest.mark.parametrize("level", [0, 1, None])
def test_the_stage_refuses_a_basis_in_which_qiskit_would_add_t_gates(level):
    circuit = QuantumCircuit(2)
    circuit.h(0), circuit.crz(0.3, 0, 1), circuit.ry(1.1, 1)
    options = {"init_method": "syllabary", "unitary_synthesis_plugin_config": {"epsilon": 1e-3}}

    def t_count(compiled):
        return sum(step.name in ("t", "tdg") for step in compiled.data)

    def transpiled(basis):
        return transpile(circuit, basis_gates=basis.split(), optimization_level=level, **options)

    harmed = ["sx t cz", "h t tdg cx", "h s tdg cx", "h sdg t cz"]
    for basis in ["h s t cz", "sx s t cx", "h s sdg tdg cx", *harmed * (level == 0)]:
        assert t_count(transpiled(basis)) <= t_count(
            CompilePass(epsilon=1e-3, native=basis)(circuit)
        )
    for basis in ["sxdg s tdg cz", "h s t cx ccx", *harmed * (level != 0)]:
        with pytest.raises(sy.InputError, match="T gates"):
            transpiled(basis)


def test_an_older_qiskit_is_refused_on_import(shell, root):
    script = """
import importlib, qiskit
qiskit.__version__ = "2.4.2"
for name in "qiskit", "qiskit_plugin":
    try:
        importlib.import_module(f"syllabary.interop.{name}")
    except ImportError as error:
        print(error)
"""
    assert shell(f"python -P -c '{script}'").out.count("Qiskit 2.5 or later, not 2.4.2") == 2
    assert '"qiskit>=2.5"' in (root / "pyproject.toml").read_text("utf-8")
