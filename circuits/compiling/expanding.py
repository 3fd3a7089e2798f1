"""Qiskit's operations as steps. Each means what Qiskit's `Operator` makes of it.

That is its own matrix if it has one, and otherwise its definition. Where a definition stands in
for a matrix, the distance between the two is measured and charged. Where Qiskit's `high_level`
synthesis is the same operator, the cheaper of the two is taken.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ... import limits
from ...errors import InputError, LimitError, quoted
from ...extras import needs_extra
from ...forms.gates.standard import ANGLE_COUNTS
from ..phases import SAMPLE_ANGLES
from ..qiskit_gates import STANDARD_GATES, is_standard
from . import evolutions, high_level
from .building import LINKS, Builder
from .circuit import Circuit, Fence, Link, count_costly, count_inexact, count_links
from .exact_matrices import MOST_QUBITS, exact_circuit
from .folding import fold
from .matrices import distance

with needs_extra("qiskit"):
    import qiskit.circuit as qc
    from qiskit.circuit import library
    from qiskit.quantum_info import Clifford, Operator
    from qiskit.synthesis import synth_permutation_basic

_JUMPS = (qc.BreakLoopOp, qc.ContinueLoopOp)
_KEPT = (qc.Measure, qc.Reset, qc.Barrier, qc.Delay, qc.Store, *_JUMPS)
# These have a matrix, and a definition that is the same by a formula.
_BY_FORMULA = (
    library.PauliGate,
    library.PermutationGate,
    library.QFTGate,
    library.PauliProductRotationGate,
)
# A definition this far from its gate's matrix is no rounding of it, but a Trotter formula, say.
_MISMATCH = 1e-8
_MOST_REPEATS = 16
_INVERTIBLE = (qc.Gate, qc.AnnotatedOperation, Clifford)
_DECOMPOSE = "To compile the definition itself, call decompose() on the circuit first."


class Place(NamedTuple):
    """The circuit or body around an operation, and whether its nearest loop is written out."""

    circuit: Any = None
    is_unrolled: bool = False
    depth: int = 0

    def deeper(self) -> Place:
        limits.NESTING.check(self.depth)
        return self._replace(depth=self.depth + 1)


def size_of(circuit: Any) -> int:
    """About how many steps a circuit becomes. Too many are refused before any is made."""
    known: dict[int, tuple[Any, int]] = {}

    def in_circuit(body: Any, depth: int) -> int:
        if id(body) not in known:
            limits.NESTING.check(depth)
            total = 0
            for step in body.data:
                is_plain = step.is_standard_gate() and step.name in STANDARD_GATES
                total += steps_in(step.name) if is_plain else inside(step.operation, depth + 1)
                limits.COMPILED_STEPS.check(total)
            known[id(body)] = body, total
        return known[id(body)][1]

    def inside(operation: Any, depth: int) -> int:
        if isinstance(operation, qc.ForLoopOp):
            indices, _, body = operation.params
            rounds = len(indices) if isinstance(indices, range | tuple) else 0
            return rounds and rounds * (1 + in_circuit(body, depth))
        if isinstance(operation, qc.ControlFlowOp):
            return sum(in_circuit(block, depth) for block in operation.blocks)
        if isinstance(operation, library.QFTGate):
            return math.comb(operation.num_qubits, 2) * steps_in("cp")
        is_own = type(operation) in (qc.Gate, qc.Instruction) and operation.definition is not None
        return 1 + (in_circuit(operation.definition, depth) if is_own else 0)

    return in_circuit(circuit, 0)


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
    name, kind = operation.name, getattr(operation, "base_class", None)
    is_closed = name in ("mcx", "mcphase")  # with open controls they have other names
    if name in ANGLE_COUNTS and is_standard(operation, name):
        builder.named(name, _angles(builder, operation), qubits[0])
    elif kind is library.GlobalPhaseGate:
        builder.circuit.phase += _angles(builder, operation)[0]
    elif isinstance(operation, qc.Gate) and is_standard(operation, name):
        expand_standard(builder, name, _numbers(operation), qubits)
    elif is_closed and kind in high_level.CONTROLLED_X:
        builder.controlled_x(qubits[:-1], qubits[-1])
    elif is_closed and kind is library.MCPhaseGate:
        builder.controlled_phase(qubits, _angles(builder, operation)[0])
    elif kind is library.UnitaryGate and 1 <= len(qubits) <= MOST_QUBITS:
        _expand_matrix(builder, operation, qubits, place)
    elif kind is library.PauliEvolutionGate and (terms := evolutions.commuting_terms(operation)):
        evolutions.evolve(builder, terms, _numbers(operation)[0], list(qubits))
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
    elif isinstance(operation, qc.AnnotatedOperation) and not operation.modifiers:
        expand(builder, operation.base_op, qubits, bits, place.deeper())
    elif high_level.is_offered(operation):
        _expand_cheaper(builder, operation, qubits, place)
    else:
        _expand_definition(builder, operation, qubits, bits, place)


def expand_standard(
    builder: Builder, name: str, angles: Sequence[float], qubits: Sequence[int]
) -> None:
    """A standard gate on several qubits."""
    if name in LINKS:
        builder.add(Link(qubits[0], qubits[1], LINKS[name]))
    else:
        builder.extend(_standard(name, *builder.meant(angles)).on(qubits))


@cache
def steps_in(name: str) -> int:
    """Those of a standard gate, at general angles."""
    gate = STANDARD_GATES[name]
    builder = Builder(range(gate.num_qubits))
    expand(builder, gate.base_class(*SAMPLE_ANGLES[: len(gate.params)]), builder.qubits)
    return len(builder.circuit.steps)


@lru_cache(maxsize=1024)
def _standard(name: str, *angles: float) -> Circuit:
    gate = STANDARD_GATES[name].base_class(*angles)
    builder = Builder(range(gate.num_qubits))
    expand_circuit(builder, gate.definition, builder.qubits, Place())
    return builder.circuit


def _expand_matrix(builder: Builder, gate: Any, qubits: Sequence[int], place: Place) -> None:
    """By an exact word if one is found, unless its decomposition is exact too, and cheaper."""
    matrix, plain = gate.to_matrix(), Builder(builder.qubits)
    if len(qubits) <= 2:
        plain.unitary(matrix, qubits)
    # A lone qubit's exact word is found later, with the rest of its run.
    is_settled = len(qubits) == 1 or (len(qubits) == 2 and count_costly(plain.circuit.steps) <= 1)
    if is_settled or (exact := exact_circuit(matrix)) is None:
        if len(qubits) > 2:
            return _expand_definition(builder, gate, qubits, (), place)
        return builder.extend(plain.circuit)
    options = [exact.on(qubits), *[plain.circuit] * (len(qubits) == 2)]
    return builder.extend(min(options, key=lambda each: (*_cost(each)[:2], _cost(each)[3])))


def _expand_definition(
    builder: Builder, operation: Any, qubits: Sequence[int], bits: Sequence[Any], place: Place
) -> None:
    builder.size.spend(1)
    if (plain := _without_last_modifier(operation)) is not None:
        return _inline(builder, plain, qubits, bits, place.deeper())
    is_measured = _needs_measuring(operation)
    if is_measured and operation.num_qubits > limits.MEASURED_QUBITS.most:
        raise LimitError(
            f"{quoted(operation.name)} passes the limit of {limits.MEASURED_QUBITS.most} "
            f"{limits.MEASURED_QUBITS.name}, so its definition cannot be checked. {_DECOMPOSE}"
        )
    definition = _definition(operation)
    builder.circuit.error += _mismatch(operation, definition) if is_measured else 0.0
    return _inline(builder, definition, qubits, bits, place.deeper())


def _without_last_modifier(operation: Any) -> Any:
    """A circuit that is an annotated operation by a formula, and so needs no measuring; or None."""
    if not isinstance(operation, qc.AnnotatedOperation) or not operation.modifiers:
        return None
    *others, last = operation.modifiers
    inner = qc.AnnotatedOperation(operation.base_op, others) if others else operation.base_op
    is_known = isinstance(inner, qc.Gate) and is_standard(inner, inner.name)
    plain = qc.QuantumCircuit(operation.num_qubits)
    if isinstance(last, qc.PowerModifier):
        # A standard gate, or any other power, is left to Qiskit and then measured.
        if is_known or last.power % 1 or abs(last.power) > _MOST_REPEATS:
            return None
        # Wrapped even with no modifier, since no circuit can hold a gate that is named `store`.
        once = qc.AnnotatedOperation(inner, []) if last.power > 0 else _inverse(inner)
        for _ in range(abs(int(last.power))):
            plain.append(once, plain.qubits)
    elif is_known:
        plain.append(_modified(qc.AnnotatedOperation(inner, last)), plain.qubits)
    elif isinstance(last, qc.InverseModifier):
        definition = (
            _without_last_modifier(inner) if _needs_measuring(inner) else _definition(inner)
        )
        if definition is None or not all(
            isinstance(step.operation, _INVERTIBLE) for step in definition.data
        ):
            return None
        plain = definition.copy_empty_like()
        plain.global_phase = -definition.global_phase
        for step in reversed(definition.data):
            plain.append(_inverse(step.operation), step.qubits)
    else:
        return None
    return plain


def _inverse(operation: Any) -> Any:
    return qc.AnnotatedOperation(operation, qc.InverseModifier())


def _expand_cheaper(builder: Builder, operation: Any, qubits: Sequence[int], place: Place) -> None:
    """By Qiskit's synthesis where that is exact, unless the definition is cheaper still."""
    spare = builder.spare(qubits, len(qubits))
    theirs, ours = Builder(builder.qubits), Builder(builder.qubits)
    if (synthesis := high_level.synthesize(operation, len(spare))) is not None:
        theirs.synthesized(synthesis, [*qubits, *spare])
    if synthesis is None or (cost := _cost(theirs.circuit))[0]:
        return _expand_definition(builder, operation, qubits, (), place)
    # A multiplier's definition is a long Fourier transform, and is never exact.
    if not isinstance(operation, library.MultiplierGate):
        with suppress(InputError):
            _expand_definition(ours, operation, qubits, (), place)
            theirs = ours if _cost(ours.circuit) <= cost else theirs
    return builder.extend(theirs.circuit)


def _cost(circuit: Circuit) -> tuple[int, int, float, int]:
    """Inexact rotations, T gates, error and links, once its rotations have merged."""
    steps = fold(circuit, 0).steps
    return count_inexact(steps), count_costly(steps), circuit.error, count_links(steps)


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
    elif isinstance(operation, library.WeightedSumGate):
        raise InputError(
            f"{quoted(operation.name)} needs clean ancillas, and no qubit is assumed to be zero. "
            "Add them, and run Qiskit's HighLevelSynthesis on the circuit first."
        )
    else:
        raise InputError(
            f"{quoted(operation.name)} has neither a definition nor a matrix. Give it one."
        )
    definition = qc.QuantumCircuit(operation.num_qubits)
    definition.append(gate, definition.qubits)
    return definition


def _modified(operation: Any) -> Any:
    gate = _as_gate(operation.base_op, Place())
    for modifier in operation.modifiers:
        if isinstance(modifier, qc.ControlModifier):
            count, state = modifier.num_ctrl_qubits, modifier.ctrl_state
            gate = gate.control(count, ctrl_state=state, annotated=False)
        elif isinstance(modifier, qc.PowerModifier):
            gate = _power(gate, modifier.power)
        else:
            gate = gate.inverse()
    return gate


def _as_gate(operation: Any, place: Place) -> Any:
    """One that Qiskit can modify. It goes by names, so only its standard gates keep theirs."""
    if isinstance(operation, qc.Gate) and is_standard(operation, operation.name):
        _numbers(operation)  # refuses an unbound angle
        return operation
    if isinstance(operation, (*high_level.CONTROLLED_X, library.MCPhaseGate, library.UnitaryGate)):
        return operation
    definition = _definition(operation)
    plain = qc.QuantumCircuit(definition.qubits, global_phase=definition.global_phase)
    for step in definition.data:
        if not isinstance(step.operation, qc.Barrier | qc.Delay):
            plain.append(_as_gate(step.operation, place.deeper()), step.qubits)
    return plain.to_gate()


def _power(gate: Any, exponent: float) -> Any:
    """Qiskit scales a rotation's angle. That is exact, but past π it is not the principal root."""
    scaled, meant = gate.power(exponent), Operator(gate).power(exponent).data
    is_principal = distance(Operator(scaled).data, meant, 0) < _MISMATCH
    return scaled if is_principal else library.UnitaryGate(meant)


def _has_matrix(operation: Any) -> bool:
    own = getattr(type(operation), "to_matrix", qc.Gate.to_matrix) is not qc.Gate.to_matrix
    return own or hasattr(operation, "__array__")


def _needs_measuring(operation: Any) -> bool:
    """Whether it has a matrix from which its definition may differ."""
    kind = getattr(operation, "base_class", type(operation))
    is_annotated = isinstance(operation, qc.AnnotatedOperation)
    by_formula = kind in (Clifford, *_BY_FORMULA) or is_standard(operation, operation.name)
    # Such as a standard gate with open controls.
    by_formula |= isinstance(operation, qc.ControlledGate) and kind.__module__.startswith("qiskit.")
    return not by_formula and (is_annotated or _has_matrix(operation))


def _mismatch(operation: Any, definition: Any) -> float:
    """How far the definition may be from the operation."""
    gates = definition.decompose(reps=2).size()
    gap = distance(Operator(operation).data, Operator(definition).data, gates)
    if gap > _MISMATCH and not isinstance(operation, library.UnitaryGate):
        raise InputError(
            f"the definition of {quoted(operation.name)} is {gap:.2g} from its matrix. {_DECOMPOSE}"
        )
    return gap


def _angles(builder: Builder, gate: Any) -> list[int]:
    return list(map(builder.angle, builder.meant(_numbers(gate))))


def _numbers(gate: Any) -> list[float]:
    return [_number(parameter, quoted(gate.name)) for parameter in gate.params]


def _number(parameter: Any, owner: str) -> float:
    try:
        return float(parameter)
    except (TypeError, RuntimeError):
        raise InputError(
            f"{owner} has the unbound angle {quoted(parameter)}. Assign its parameters first."
        ) from None
