"""Qiskit: words to and from circuits, and a transpiler pass. The global phase is kept.

>>> circuit = to_circuit("HTW")
>>> [instruction.name for instruction in circuit.data], round(circuit.global_phase, 4)
(['t', 'h'], 0.7854)
>>> from_circuit(circuit)
word('HTW')
"""

from __future__ import annotations

import math
from collections import defaultdict
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ..errors import InputError, NotCliffordTError, NotInFormError, quoted
from ..forms.catalogue import FormLike
from ..forms.catalogue import form as find_form
from ..forms.form import Form
from ..forms.words import Word, WordLike, word
from .extras import needs_extra
from .phases import recover_gate, with_phase
from .qiskit_gates import STANDARD_GATES, Spelling, read_operation, write_word

with needs_extra("qiskit"):
    from qiskit import QiskitError, QuantumCircuit
    from qiskit.quantum_info import Operator
    from qiskit.transpiler import TransformationPass

__all__ = ["NormalFormPass", "from_circuit", "to_circuit"]


def to_circuit(gates: WordLike, /) -> QuantumCircuit:
    """A one-qubit circuit for a word in matrix order. Its W gates become the global phase."""
    names, phase = write_word(word(gates))
    circuit = QuantumCircuit(1, global_phase=phase)
    for name in names:
        circuit.append(STANDARD_GATES[name], [0], copy=False)
    return circuit


def from_circuit(circuit: QuantumCircuit, *, up_to_phase: bool = False) -> Word:
    """The word, in matrix order, of a one-qubit circuit. Barriers are skipped."""
    if circuit.num_qubits != 1 or circuit.parameters:
        problem = (
            "unbound parameters" if circuit.num_qubits == 1 else f"{circuit.num_qubits} qubits"
        )
        raise InputError(
            f"a word is one fixed single-qubit operator, and this circuit has {problem}. "
            "Use NormalFormPass."
        )
    return with_phase(*_read_circuit(circuit), 2, up_to_phase)


class NormalFormPass(TransformationPass):  # type: ignore[misc]
    """Puts each run of single-qubit Clifford+T gates into a form, and moves its phase to the
    circuit's.

    All else stays as it is, the bodies of control flow included. With `only_if_cheaper` a run is
    replaced only if that lowers its T-count or, at equal T-count, its gate count.
    """

    def __init__(self, form: FormLike, *, only_if_cheaper: bool = False) -> None:
        super().__init__()
        self.form = find_form(form)
        self.only_if_cheaper = only_if_cheaper
        if self.form.dimension != 2:
            raise InputError(
                f"Qiskit has only qubits, and {quoted(self.form.name)} has dimension "
                f"{self.form.dimension}. Use a qubit form."
            )

    def __call__(self, circuit: QuantumCircuit, property_set: Any = None) -> QuantumCircuit:
        result = super().__call__(circuit, property_set)
        # No qubit moves, so a transpiled circuit's layout still holds. Qiskit would drop it.
        result._layout = circuit.layout
        return result

    def run(self, dag: Any) -> Any:
        rebuilt = dag.copy_empty_like()
        runs: defaultdict[Any, list[tuple[Any, Spelling]]] = defaultdict(list)
        for node in dag.topological_op_nodes():
            if (spelling := read_operation(node.op)) is not None:
                runs[node.qargs[0]].append((node.op, spelling))
                continue
            for qubit in node.qargs:
                self._write(rebuilt, qubit, runs.pop(qubit, []))
            rebuilt.apply_operation_back(node.op, node.qargs, node.cargs, check=False)
        for qubit, run in runs.items():
            self._write(rebuilt, qubit, run)
        return rebuilt

    def _write(self, dag: Any, qubit: Any, run: list[tuple[Any, Spelling]]) -> None:
        if not run:
            return
        operations = [operation for operation, _ in run]
        letters = tuple(name for _, spelling in run for name in spelling.names)
        try:
            t_before, t_after, (names, phase) = _normalize(self.form, letters)
        except NotInFormError:
            if not self.only_if_cheaper:
                raise
        else:
            if not self.only_if_cheaper or (t_after, len(names)) < (t_before, len(run)):
                operations = [STANDARD_GATES[name] for name in names]
                dag.global_phase += (phase + sum(spelling.phase for _, spelling in run)) % math.tau
        for operation in operations:
            dag.apply_operation_back(operation, (qubit,), check=False)


@lru_cache(maxsize=4096)
def _normalize(form: Form, letters: tuple[str, ...]) -> tuple[int, int, Spelling]:
    given = word(letters, order="circuit")
    normal = form.normalize(given)
    return given.t_count, normal.t_count, write_word(normal)


def _read_circuit(circuit: QuantumCircuit) -> Spelling:
    names, phase = [], float(circuit.global_phase)
    for operation in (instruction.operation for instruction in circuit.data):
        if operation.name == "global_phase":
            phase += float(operation.params[0])
        elif operation.name != "barrier":
            letters, angle = read_operation(operation) or _recover(operation)
            names += letters
            phase = (phase + angle) % math.tau
    return Spelling(names, phase)


def _recover(operation: Any) -> tuple[list[str], float]:
    """Through its definition, which may be long, or else through its matrix."""
    if operation.name not in STANDARD_GATES and getattr(operation, "definition", None) is not None:
        with suppress(NotCliffordTError):
            return _read_circuit(operation.definition)
    try:
        return recover_gate(Operator(operation).data, 2)
    except (NotCliffordTError, QiskitError) as error:
        reason = str(error) if isinstance(error, NotCliffordTError) else "it has no matrix."
    raise NotCliffordTError(f"{quoted(operation.name)} is not Clifford+T: {reason}", "group")
