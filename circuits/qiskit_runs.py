"""Finding the runs of Clifford+T gates in a Qiskit DAG, and replacing them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from typing import Any

from ..forms.gates.standard import LETTERS
from ..forms.language.prices import Weights
from .named_gates import PI_OVER_8, Spelling, join
from .native import PriceList
from .qiskit_gates import STANDARD_GATES, QubitGates, read_operation
from .rewriting import Bill, Kept, Rewriter

_ALL_NAMES = frozenset(LETTERS)


def rewrite_runs(
    dag: Any, rewriter: Rewriter, weights: Weights, target: Any
) -> tuple[Any, Counter[Kept]]:
    """A new DAG, and how many runs stay as they were for each reason."""
    rebuilt, kept, style = dag.copy_empty_like(), Counter[Kept](), rewriter.style
    runs: defaultdict[Any, list[tuple[Any, Spelling]]] = defaultdict(list)

    @cache
    def gates_on(qubit: int) -> QubitGates | None:
        return QubitGates(style, weights, target, qubit) if isinstance(style, PriceList) else None

    def end_run(qubit: Any) -> None:
        if run := runs.pop(qubit, None):
            operations, spellings = zip(*run, strict=True)
            gates = gates_on(0 if target is None else dag.find_bit(qubit).index)
            if isinstance(result := _rewrite(rewriter, operations, join(spellings), gates), Kept):
                kept[result] += 1
                result = list(operations), 0
            rebuilt.global_phase += result[1] % 16 * PI_OVER_8
            for operation in result[0]:
                rebuilt.apply_operation_back(operation, (qubit,), check=False)

    for node in dag.topological_op_nodes():
        if (spelling := read_operation(node.op)) is not None:
            runs[node.qargs[0]].append((node.op, spelling))
            continue
        for qubit in node.qargs:
            end_run(qubit)
        rebuilt.apply_operation_back(node.op, node.qargs, node.cargs, check=False)
    for qubit in list(runs):
        end_run(qubit)
    return rebuilt, kept


def _rewrite(
    rewriter: Rewriter, operations: Sequence[Any], given: Spelling, gates: QubitGates | None
) -> tuple[list[Any], int] | Kept:
    """New operations for a run, and their phase in units of π/8."""
    if gates:
        rewriter = Rewriter(gates.price_list, rewriter.only_if_cheaper)
    if isinstance(result := rewriter.spell(given, _ALL_NAMES), Kept):
        return result
    if gates:
        written, sixteenths = gates.write(result)
    else:
        written, sixteenths = [STANDARD_GATES[name] for name in result.names], result.sixteenths
    before = Bill(given.t_count, len(operations), gates.cost(operations) if gates else None)
    after = Bill(result.t_count, len(written), gates.cost(written) if gates else None)
    return rewriter.objection(before, after) or (written, sixteenths)
