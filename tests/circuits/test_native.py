"""Native gates in `optimize` and in the Qiskit pass. Operators are compared with their phase."""

import json
import math
import random
import re
import warnings

import numpy as np
import pytest
from qasm_programs import HEAD_2, HEAD_3, random_program
from qasm_reference import evaluate, same
from qiskit import QuantumCircuit
from qiskit.circuit.library import RZGate, SXGate
from qiskit.quantum_info import Operator
from qiskit.transpiler import Target

import syllabary as sy
from syllabary.interop.qasm import optimize
from syllabary.interop.qiskit import CompilePass, NormalFormPass

NAMES = ["h", "s", "sdg", "t", "tdg", "x", "y", "z", "sx", "sxdg"]
ONE = HEAD_3 + "qubit q;\n"


def program_of(names):
    return ONE + "".join(f"{name} q;\n" for name in names)


def circuit_of(names):
    circuit = QuantumCircuit(1)
    for name in names:
        getattr(circuit, name)(0)
    return circuit


def names_in(result):
    if isinstance(result, QuantumCircuit):
        return [instruction.name for instruction in result.data]
    return re.findall(r"^(\w+) q(?:\[0\])?;", result.replace("qubit q;", ""), re.MULTILINE)


@pytest.mark.parametrize(("name", "gates"), [("grows", ["sx"]), ("four_t", ["z"])])
def test_the_command(run, root, name, gates):
    path = root / f"tests/data/qasm/{name}.qasm"
    status, out, _ = run("optimize", path, "--native", ",".join(NAMES), "--json")
    assert status == 0 and names_in(json.loads(out)["qasm"]) == gates


def test_the_command_leads_to_native_gates_and_takes_weights(run):
    assert "--native" in run("optimize", "-", stdin=program_of(["tdg"]))[2]
    options = ["optimize", "-", "--native", "h,s,t,z"]
    assert names_in(run(*options, "--weight", "z=3", stdin=program_of("tttt"))[1]) == ["s", "s"]
    for wrong, message in [
        ([*options, "--form", "bs"], "Give one of them"),
        (["optimize", "-", "--weight", "h=2"], "--native"),
        (["optimize", "-", "--native", "h,s"], "cannot spell"),
        (["optimize", "-", "--native", "h,s,Tx"], "no gate 'Tx'"),
    ]:
        status, out, err = run(*wrong, stdin=ONE)
        assert (status, out) == (2, "") and message in err


@pytest.mark.filterwarnings("ignore::syllabary.SyllabaryWarning")
@pytest.mark.parametrize("seed", range(8))
def test_no_native_run_gets_dearer_and_one_pass_is_enough(seed):
    generator = random.Random(seed)
    native = sorted({"h", "s", "t", *generator.sample(NAMES[:-1], 3)})
    prices = {name: generator.choice([0, 1, 2, 7]) for name in native}
    options = {"native": native, "weights": prices}
    for _ in range(12):
        given = generator.choices(native, k=generator.randrange(1, 14))
        text = optimize(program_of(given), **options).qasm
        circuit = NormalFormPass(**options)(circuit_of(given))
        written = names_in(text)
        assert written == names_in(circuit)
        assert sum(map(prices.get, written)) <= sum(map(prices.get, given))
        assert np.allclose(Operator(circuit).data, Operator(circuit_of(given)).data)
        assert same(evaluate(text), evaluate(program_of(given)))
        assert optimize(text, **options).qasm == text


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_random_programs_keep_their_meaning(seed, version):
    program = random_program(seed, version, 21)
    result = optimize(program, native=NAMES)
    assert same(evaluate(program), evaluate(result.qasm), version == 2)
    assert optimize(result.qasm, native=NAMES).qasm == result.qasm != program


def test_a_run_that_is_already_cheapest_keeps_its_bytes():
    for body in ("t  q ; /* a */ s q;", "s q;\tt q;"):
        assert optimize(ONE + body, native="h,s,t").qasm == ONE + body


def test_wasted_t_gates_stay_where_they_are_cheaper():
    options = {"native": "h,s,t", "weights": {"s": 5}}
    result = optimize(program_of("tt"), **options)
    assert result.qasm == program_of("tt") and "would cost more" in result.notes[0]
    with pytest.warns(sy.SyllabaryWarning, match="would cost more"):
        assert names_in(NormalFormPass(**options)(circuit_of("tt"))) == ["t", "t"]
    assert optimize(program_of("tt"), native="h,s,t", weights={"s": 2}).qasm == program_of("s")


def test_a_gate_that_the_program_lacks_is_never_written():
    head = HEAD_2 + "qreg q[1];\n"
    result = optimize(program := head + "h q[0]; s q[0]; h q[0];", native=NAMES)
    assert result.qasm == program and "never written: sx, sxdg" in result.notes[0]
    assert optimize(head + "sx q[0];", native="h,s,sx,t").qasm == head + "sx q[0];"
    assert optimize(head + "t q[0]; t q[0];", native="s,sx,t").qasm == head + "s q[0];"
    assert "not rewritten: 1 run" in optimize(head + "h q[0];", native="s,sx,t").notes[-1]
    own = "OPENQASM 3; include 'stdgates.inc'; gate z a { h a; } qubit q; s q; s q;"
    assert optimize(own, native="h,s,t,z").qasm == own


@pytest.mark.parametrize(
    "basis", [["rz", "sx", "x"], ["p", "h"], ["rx", "rz"], ["u"], ["r", "rz"], ["h", "s", "tdg"]]
)
def test_a_target_gets_its_own_gates(basis):
    rewrite = NormalFormPass(target=Target.from_configuration(basis, num_qubits=1))
    for seed in range(6):
        circuit = circuit_of(["y", *random.Random(seed).choices(NAMES, k=25)])
        with warnings.catch_warnings(action="error", category=sy.SyllabaryWarning):
            result = rewrite(circuit)
            assert rewrite(result) == result
        assert set(names_in(result)) <= set(basis)
        assert np.allclose(Operator(result).data, Operator(circuit).data)


def test_a_target_that_cannot_express_everything():
    cliffords = NormalFormPass(target=Target.from_configuration(["h", "s"], num_qubits=1))
    assert names_in(cliffords(circuit_of("tt"))) == ["s"]
    assert names_in(cliffords(circuit_of("ttt"))) == ["t"] * 3
    fixed = Target(num_qubits=1)
    fixed.add_instruction(RZGate(math.pi / 2))
    fixed.add_instruction(SXGate())
    result = NormalFormPass(target=fixed)(circuit_of("z"))
    assert [step.params for step in result.data] == [[math.pi / 2]] * 2


@pytest.mark.parametrize("native", ["h,t", "h,t,tdg"])
def test_gates_that_spell_a_clifford_with_t_gates(native, run):
    for command in ("optimize", "compile"):
        found = run(command, "-", "--native", native, "--json", stdin=program_of(["sx"])).json
        assert names_in(found["qasm"]) == ["h", "t", "t", "h"]
        assert found.get("after", found)["t_count"] == 2
    circuit = circuit_of(["sx"])
    for done in NormalFormPass(native=native)(circuit), CompilePass(native=native)(circuit):
        assert names_in(done) == ["h", "t", "t", "h"]
        assert Operator(done) == Operator(circuit)


def test_a_gate_that_the_program_lacks_is_not_made_of_t_gates():
    program = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; x q[0];'
    assert optimize(program, native="h,sx,t").qasm == program


def test_shortest_runs(run):
    program, asked = (
        'include "stdgates.inc"; qubit q; s q;',
        ("--native", "h,s,t", "--weight", "s=3"),
    )
    for command in ("optimize", "compile"):
        assert run(command, "-", *asked, stdin=program).out.count("t q") == 1
        assert run(command, "-", *asked, "--shortest", stdin=program).out.count("t q") == 3
    passed = NormalFormPass(native="h,s,t", weights={"s": 3}, shortest=True)(circuit_of(["s"]))
    assert passed.count_ops() == {"t": 2}
