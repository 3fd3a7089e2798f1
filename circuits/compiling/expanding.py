"""Qiskit's operations as steps. Each means what Qiskit's `Operator` makes of it.

That is its own matrix if it has one, and otherwise its definition. Where a definition stands in
for a matrix, the distance between the two is measured and charged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ... import limits
from ...errors import InputError, quoted
from ...extras import needs_extra
from ...forms.gates.standard import ANGLE_COUNTS, X, Z
from ..qiskit_gates import is_standard
from .building import Builder
from .circuit import Fence, Link
from .matrices import distance

with needs_extra("qiskit"):
    import qiskit.circuit as qc
    from qiskit.circuit import library
    from qiskit.quantum_info import Clifford, Operator
    from qiskit.synthesis import synth_permutation_basic

_LINKS = {"cx": X, "cz": Z}
_CONTROLLED_X = (library.MCXGate, library.C3XGate, library.C4XGate)
_JUMPS = (qc.BreakLoopOp, qc.ContinueLoopOp)
_KEPT = (qc.Measure, qc.Reset, qc.Barrier, qc.Delay, qc.Store, *_JUMPS)
# These have a matrix, and a definition that is the same by a formula. Older Qiskits lack the last.
_BY_FORMULA = [
    getattr(library, name, None)
    for name in ("PauliGate", "PermutationGate", "QFTGate", "PauliProductRotationGate")
]
# A definition this far from its gate's matrix is no rounding of it, but a Trotter formula, say.
_MISMATCH = 1e-8


class Place(NamedTuple):
    """The circuit or body around an operation, and whether its nearest loop is written out."""

    circuit: Any = None
    is_unrolled: bool = False
    depth: int = 0

    def deeper(self) -> Place:
        limits.NESTING.check(self.depth)
        return self._replace(depth=self.depth + 1)


def expand_circuit(builder: Builder, circuit: Any, qubits: Sequence[int], place: Place) -> None:
    """A fence's statement is its operation and its bits, which are those of `place.circuit`."""
    builder.circuit.phase += builder.angle(_number(circuit.global_phase, "the global phase"))
    numbers = dict(zip(circuit.qubits, qubits, strict=True))
    for step in circuit.data:
        expand(builder, step.operation, [numbers[one] for one in step.qubits], step.clbits, place)


def expand(
    builder: Builder,
    operation: Any,
    qubits: Sequence[int],
    bits: Sequence[Any] = (),
    place: Place = Place(),  # noqa: B008 - a tuple
) -> None:
    builder.size.spend(1)
    name, kind = operation.name, getattr(operation, "base_class", None)
    is_closed = name in ("mcx", "mcphase")  # with open controls they have other names
    if name in ANGLE_COUNTS and is_standard(operation, name):
        builder.named(name, _angles(builder, operation), qubits[0])
    elif name in _LINKS and is_standard(operation, name):
        builder.add(Link(qubits[0], qubits[1], _LINKS[name]))
    elif kind is library.GlobalPhaseGate:
        builder.circuit.phase += _angles(builder, operation)[0]
    elif is_closed and kind in _CONTROLLED_X:
        builder.controlled_x(qubits[:-1], qubits[-1])
    elif is_closed and kind is library.MCPhaseGate:
        builder.controlled_phase(qubits, _angles(builder, operation)[0])
    elif kind is library.UnitaryGate and len(qubits) in (1, 2):
        builder.unitary(operation.to_matrix(), qubits)
    elif isinstance(operation, _JUMPS) and place.is_unrolled:
        raise InputError(f"cannot write out a for loop that holds {quoted(name)}. Use a branch.")
    elif isinstance(operation, _KEPT):
        builder.add(Fence(tuple(qubits), (operation, bits)))
    elif isinstance(operation, qc.ForLoopOp):
        _unroll(builder, operation, qubits, bits, place)
    elif isinstance(operation, qc.ControlFlowOp):
        repeats, bodies = isinstance(operation, qc.WhileLoopOp), []
        for block in operation.blocks:
            inner = Builder(range(block.num_qubits), builder.size)
            inside = Place(block, place.is_unrolled and not repeats, place.depth).deeper()
            expand_circuit(inner, block, inner.qubits, inside)
            bodies.append(inner.circuit)
        builder.add(Fence(tuple(qubits), (operation, bits), tuple(bodies), repeats))
    else:
        definition = _definition(operation)
        builder.circuit.error += _mismatch(operation, definition)
        _inline(builder, definition, qubits, bits, place.deeper())


def _unroll(
    builder: Builder, loop: Any, qubits: Sequence[int], bits: Sequence[Any], place: Place
) -> None:
    indices, variable, body = loop.params
    is_plain = variable is None or isinstance(variable, qc.Parameter)
    if not is_plain or not isinstance(indices, range | tuple) or body.num_declared_vars:
        raise InputError(
            "cannot write out a for loop that has classical variables of its own, or a range that "
            "is not known. Give it a fixed range and a Parameter."
        )
    builder.size.spend(len(indices))
    for index in indices:
        bound = (
            body if variable is None else body.assign_parameters({variable: index}, strict=False)
        )
        _inline(builder, bound, qubits, bits, place._replace(is_unrolled=True).deeper())


def _inline(
    builder: Builder, body: Any, qubits: Sequence[int], bits: Sequence[Any], place: Place
) -> None:
    if bits:
        # Qiskit moves the conditions inside to the outer bits.
        outer = place.circuit.copy_empty_like()
        outer.global_phase = 0
        outer.compose(body, qubits, bits, inplace=True, inline_captures=True)
        body, qubits = outer, range(outer.num_qubits)
    expand_circuit(builder, body, qubits, place)


def _definition(operation: Any) -> Any:
    if isinstance(operation, Clifford):
        return operation.to_circuit()
    if isinstance(operation, library.PermutationGate):
        return synth_permutation_basic(operation.pattern)
    for parameter in getattr(operation, "params", ()):
        if isinstance(parameter, qc.ParameterExpression):
            _number(parameter, quoted(operation.name))
    if isinstance(operation, qc.AnnotatedOperation):
        gate = _modified(operation)
    elif (definition := getattr(operation, "definition", None)) is not None:
        return definition
    elif _has_matrix(operation):
        gate = library.UnitaryGate(operation.to_matrix())
    else:
        raise InputError(
            f"{quoted(operation.name)} has neither a definition nor a matrix. Give it one."
        )
    definition = qc.QuantumCircuit(operation.num_qubits)
    definition.append(gate, definition.qubits)
    return definition


def _modified(operation: Any) -> Any:
    gate = operation.base_op
    for modifier in operation.modifiers:
        if isinstance(modifier, qc.ControlModifier):
            count, state = modifier.num_ctrl_qubits, modifier.ctrl_state
            gate = gate.control(count, ctrl_state=state, annotated=False)
        elif isinstance(modifier, qc.PowerModifier):
            gate = gate.power(modifier.power)
        else:
            gate = gate.inverse()
    return gate


def _has_matrix(operation: Any) -> bool:
    own = getattr(type(operation), "to_matrix", qc.Gate.to_matrix) is not qc.Gate.to_matrix
    return own or hasattr(operation, "__array__")


def _mismatch(operation: Any, definition: Any) -> float:
    """How far the definition may be from the operation."""
    kind = getattr(operation, "base_class", type(operation))
    is_annotated = isinstance(operation, qc.AnnotatedOperation)
    by_formula = kind in (Clifford, *_BY_FORMULA) or is_standard(operation, operation.name)
    # Such as a standard gate with open controls.
    by_formula |= isinstance(operation, qc.ControlledGate) and kind.__module__.startswith("qiskit.")
    if by_formula or not (is_annotated or _has_matrix(operation)):
        return 0.0
    advice = "To compile the definition itself, call decompose() on the circuit first."
    if operation.num_qubits > limits.MEASURED_QUBITS.most:
        raise InputError(
            f"{quoted(operation.name)} acts on more than {limits.MEASURED_QUBITS.most} qubits, so "
            f"its definition cannot be compared with its matrix. {advice}"
        )
    gates = definition.decompose(reps=2).size()
    gap = distance(Operator(operation).data, Operator(definition).data, gates)
    if gap > _MISMATCH and kind is not library.UnitaryGate:
        raise InputError(
            f"the definition of {quoted(operation.name)} is {gap:.2g} from its matrix. {advice}"
        )
    return gap


def _angles(builder: Builder, gate: Any) -> list[int]:
    return [builder.angle(_number(parameter, quoted(gate.name))) for parameter in gate.params]


def _number(parameter: Any, owner: str) -> float:
    try:
        return float(parameter)
    except (TypeError, RuntimeError):
        raise InputError(
            f"{owner} has the unbound angle {quoted(parameter)}. Assign its parameters first."
        ) from None
