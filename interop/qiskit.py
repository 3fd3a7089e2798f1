"""Qiskit: words to and from circuits, a compiler, and transpiler passes. All keep the phase.

>>> circuit = to_circuit("HTW")
>>> [instruction.name for instruction in circuit.data], round(circuit.global_phase, 4)
(['t', 'h'], 0.7854)
>>> from_circuit(circuit)
word('HTW')
"""

from __future__ import annotations

import math
import warnings
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

from ..circuits.compiling.compiler import Compiler
from ..circuits.compiling.qiskit_circuits import compile_qiskit
from ..circuits.compiling.searches import Searches
from ..circuits.named_gates import write_word
from ..circuits.native import PriceList, price_list
from ..circuits.phases import with_phase
from ..circuits.qiskit_gates import STANDARD_GATES, read_circuit, without_rotations
from ..circuits.qiskit_runs import rewrite_runs
from ..circuits.rewriting import Kept, Rewriter, choose_style, dearer_note
from ..circuits.stages import reporting_to
from ..circuits.word_circuits import check_qubits, circuit_of
from ..errors import InputError, SyllabaryWarning, quoted
from ..extras import needs_extra
from ..forms.catalogue import FormLike, catalogue, proper_form
from ..forms.language.native import NativeLike
from ..forms.language.prices import Weights
from ..forms.library.migration import normal_form_pass_fields
from ..forms.words import Word, WordLike, word
from ..progress import Progress, StageProgress

with needs_extra("qiskit"):
    from qiskit import QuantumCircuit
    from qiskit.converters import circuit_to_dag, dag_to_circuit
    from qiskit.transpiler import PropertySet, Target, TransformationPass

__all__ = [
    "CompilePass",
    "CompiledCircuit",
    "NormalFormPass",
    "compile_circuit",
    "from_circuit",
    "to_circuit",
]

_LAYOUT_KEYS = ("layout", "final_layout", "virtual_permutation_layout")


def to_circuit(gates: WordLike, /) -> QuantumCircuit:
    """A circuit for a word in matrix order. Wire 1 is qubit 0, and W gates are the global phase.

    Args:
        gates: A word on qubits, or the text or gate names of a Clifford+T word.

    Returns:
        The word's gates letter for letter, each Qiskit's own or else a `UnitaryGate`. Qiskit's
        qubit 0 is the right factor, so `Operator(circuit).reverse_qargs()` is the word's matrix.

    Raises:
        InputError: A wire is no qubit.

    >>> [instruction.name for instruction in to_circuit("HT").data]
    ['t', 'h']
    """
    given = word(gates)
    check_qubits(given.gate_set, "Qiskit")
    if given.gate_set.notation.is_standard:
        spelling = write_word(given)
        circuit = QuantumCircuit(1, global_phase=spelling.phase)
        for name in spelling.names:
            circuit.append(STANDARD_GATES[name], [0], copy=False)
        return circuit
    ours = circuit_of(given)
    circuit = QuantumCircuit(len(given.gate_set.wires), global_phase=math.tau * ours.turns)
    for step in ours.steps:
        if step.is_standard:
            gate = STANDARD_GATES[step.gate.base.lower()]
            circuit.append(gate if step.gate.exponent == 1 else gate.inverse(), step.wires)
        else:
            circuit.unitary(ours.unitary(step), step.wires[::-1], label=step.gate.name)
    return circuit


def from_circuit(circuit: QuantumCircuit, *, up_to_phase: bool = False) -> Word:
    """The word, in matrix order, of a one-qubit circuit. Barriers are skipped.

    Args:
        circuit: A gate that is not Qiskit's own is read by its definition, whatever its name.
        up_to_phase: Drop the global phase, which must otherwise be a power of W.

    Returns:
        A word for the circuit's operator, gate for gate and not normalised.

    Raises:
        InputError: The circuit has several qubits, or unbound parameters.
        NotCliffordTError: A gate is not Clifford+T, or the phase is no power of W.

    >>> from_circuit(to_circuit("HTW"), up_to_phase=True)
    word('HT')
    """
    if circuit.num_qubits != 1 or circuit.parameters:
        problem = (
            "unbound parameters" if circuit.num_qubits == 1 else f"{circuit.num_qubits} qubits"
        )
        raise InputError(
            f"a word is one fixed single-qubit operator, and this circuit has {problem}. "
            "Use NormalFormPass."
        )
    return with_phase(*read_circuit(circuit), 2, up_to_phase)


@dataclass(frozen=True)
class CompiledCircuit:
    """A Clifford+T circuit within `error_bound` of the input, global phase included.

    `approximated` is the number of runs that were not exact. A body counts once in `t_count` and
    in `two_qubit_count`.

    >>> compile_circuit(to_circuit("THHT"))
    CompiledCircuit(t_count=0, error_bound=0.0, approximated=0)
    """

    circuit: QuantumCircuit = field(repr=False)
    t_count: int
    error_bound: float
    approximated: int
    two_qubit_count: int | None = field(default=None, compare=False, repr=False)


def compile_circuit(
    circuit: QuantumCircuit,
    *,
    epsilon: float | str | None = None,
    epsilon_each: float | str | None = None,
    native: NativeLike | None = None,
    weights: Weights | None = None,
    shortest: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
    on_stage: StageProgress | None = None,
) -> CompiledCircuit:
    """The whole circuit in Clifford+T, on the same qubits and bits.

    Args:
        circuit: Each gate means what Qiskit's `Operator` makes of it.
        epsilon: The greatest error of the whole circuit, in the operator norm.
        epsilon_each: The greatest error of each run, in place of that.
        native: The gates that may be written, as a list or with commas. By default Qiskit's
            Clifford+T gates on one qubit, `cx` and `cz`.
        weights: Prices of native gates. Any other costs 1.
        shortest: Spell each run at the least total price, whatever its T-count.
        executor: Where to search for the words of the runs. It does not change the result.
        progress: Called with the number of distinct runs that are done, and of all of them.
        on_stage: Called with what is being done, the work done in that stage, and all of it.

    Returns:
        The new circuit, its T-count, and a bound on its error.

    Raises:
        InputError: The circuit needs an ε and has none, or holds something whose error cannot be
            bounded, such as an unbound angle.

    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.rz(0.04, 0), circuit.cx(0, 1), circuit.rz(0.06, 0)
    >>> result = compile_circuit(circuit, epsilon=1e-3)
    >>> result.t_count, result.approximated, result.error_bound <= 1e-3
    (22, 1, True)
    """
    if not isinstance(circuit, QuantumCircuit):
        raise InputError(
            f"this takes a QuantumCircuit, not {quoted(circuit)}. For text use qasm.compile."
        )
    compiler = Compiler(epsilon, epsilon_each, native, weights, shortest)
    with reporting_to(on_stage):
        compiled, result = compile_qiskit(compiler, circuit, Searches(executor, progress))
    return CompiledCircuit(
        compiled, result.t_count, result.error_bound, result.approximated, result.two_qubit_count
    )


class _LayoutKeepingPass(TransformationPass):  # type: ignore[misc]
    def __call__(self, circuit: QuantumCircuit, property_set: Any = None) -> QuantumCircuit:
        # Qiskit would keep the pass's own properties, and so hand one circuit's layout to the next.
        given = {} if property_set is None else property_set
        has_own = any(given.get(key) is not None for key in _LAYOUT_KEYS)
        properties = PropertySet(given)
        # No qubit moves, so a transpiled circuit's layout still holds. Qiskit would drop it.
        if circuit.layout is not None and not has_own:
            circuit.layout.write_into_property_set(properties)
        result = super().__call__(circuit, properties)
        hidden = () if has_own else (*_LAYOUT_KEYS, "original_qubit_indices", "num_input_qubits")
        given.update({key: value for key, value in properties.items() if key not in hidden})
        return result


class CompilePass(_LayoutKeepingPass):
    """`compile_circuit` as a pass. It sets `t_count`, `two_qubit_count` and `error_bound`.

    Args:
        epsilon: The greatest error of the whole circuit, in the operator norm.
        epsilon_each: The greatest error of each run, in place of that.
        native: The gates that may be written, as a list or with commas.
        weights: Prices of native gates. Any other costs 1.
        shortest: Spell each run at the least total price, whatever its T-count.

    Raises:
        InputError: Both bounds are given, or the native gates miss an operator.

    >>> circuit, properties = QuantumCircuit(1), {}
    >>> _ = circuit.rz(0.1, 0)
    >>> CompilePass(epsilon=1e-3, native="h,s,t")(circuit, properties).count_ops()["t"]
    22
    >>> properties["error_bound"] <= 1e-3
    True
    """

    def __init__(
        self,
        *,
        epsilon: float | str | None = None,
        epsilon_each: float | str | None = None,
        native: NativeLike | None = None,
        weights: Weights | None = None,
        shortest: bool = False,
    ) -> None:
        super().__init__()
        self._compiler = Compiler(epsilon, epsilon_each, native, weights, shortest)

    def run(self, dag: Any) -> Any:
        """What a pass manager calls.

        Args:
            dag: The circuit.

        Returns:
            A new DAG, with every gate compiled.
        """
        compiled, result = compile_qiskit(self._compiler, dag_to_circuit(dag), Searches())
        self.property_set["t_count"] = result.t_count
        self.property_set["two_qubit_count"] = result.two_qubit_count
        self.property_set["error_bound"] = result.error_bound
        return circuit_to_dag(compiled)


class NormalFormPass(_LayoutKeepingPass):
    """Rewrites each run of single-qubit Clifford+T gates, and moves its phase to the circuit's.
    All else stays as it is, the bodies of control flow included.

    With `native` or `target` a run becomes its cheapest word in place of the form's, and no run of
    native gates gets dearer. One that would cost more with fewer T gates stays, with a warning.

    Args:
        form: A qubit form, or its name or regex; the catalogue's first by default.
        native: The gates that may be written, as a list or with commas.
        weights: Prices of native gates, a Target's rotations among them. Any other costs 1.
        shortest: Spell each run at the least total price, whatever its T-count.
        target: Take each qubit's native gates from this Target. Its rotations stand in for the
            gates that it lacks, as `rz(π/4)` does for `t`. A run that it cannot express stays.
            The circuit's qubits are taken for the Target's, in order.
        only_if_cheaper: Replace a run only if that lowers its T-count or, at equal T-count, its
            gate count. A run of native gates is judged by its cost in any case.

    Raises:
        InputError: The form is not a qubit's over Clifford+T, or `native` misses an operator.

    >>> target = Target.from_configuration(["h", "s", "sx", "t"], num_qubits=1)
    >>> result = NormalFormPass(target=target)(to_circuit("HSSH"))
    >>> [instruction.name for instruction in result.data]
    ['sx', 'sx']
    """

    target: Target | None
    native: PriceList | None

    def __init__(
        self,
        form: FormLike | None = None,
        *,
        native: NativeLike | None = None,
        weights: Weights | None = None,
        shortest: bool = False,
        target: Target | None = None,
        only_if_cheaper: bool = False,
    ) -> None:
        super().__init__()
        self.form = catalogue()[0] if form is None else proper_form(form)
        self.only_if_cheaper, self.target, self.native = only_if_cheaper, target, None
        if target is not None:
            self.native = price_list(native, without_rotations(weights or {}), shortest)
        elif isinstance(style := choose_style(form, native, weights, shortest), PriceList):
            self.native = style
        self.weights = dict(weights or {})
        Rewriter(self.form)  # refuses a qudit's form now, and not in the middle of a transpilation

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(normal_form_pass_fields(state))

    def run(self, dag: Any) -> Any:
        """What a pass manager calls.

        Args:
            dag: The circuit.

        Returns:
            A new DAG, with its runs rewritten.
        """
        rewriter = Rewriter(self.native or self.form, self.only_if_cheaper)
        rebuilt, kept = rewrite_runs(dag, rewriter, self.weights, self.target)
        if kept[Kept.DEARER]:
            warnings.warn(dearer_note(kept[Kept.DEARER]), SyllabaryWarning, stacklevel=2)
        return rebuilt
