"""Hopcroft's partition refinement for partial DFAs, in O(m log n) for m edges and n states."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence, Set

from .. import limits
from .explore import closure, explore

Edges = Sequence[Sequence[tuple[str, int]]]


def minimize(edges: Edges, accepting: Set[int]) -> tuple[Edges, frozenset[int]]:
    """The minimal DFA of the same language, with state 0 the start and no dead state.

    States are numbered breadth first with symbols in order, so equal languages give equal results.
    """
    incoming: list[list[tuple[str, int]]] = [[] for _ in edges]
    for source, row in enumerate(edges):
        for symbol, target in row:
            incoming[target].append((symbol, source))
    live = closure(accepting, lambda state: (source for _, source in incoming[state]))
    if 0 not in live:
        return [[]], frozenset()
    block_of = _refine([set(accepting), live - accepting], incoming)
    member = {block: state for state, block in block_of.items()}

    def step(block: int) -> list[tuple[str, int]]:
        return sorted((symbol, block_of[to]) for symbol, to in edges[member[block]] if to in live)

    found = explore(block_of[0], step, limits.DFA_STATES)
    final = (number for number, block in enumerate(found.states) if member[block] in accepting)
    return found.edges, frozenset(final)


def _refine(blocks: list[set[int]], incoming: Edges) -> dict[int, int]:
    block_of = {state: number for number, block in enumerate(blocks) for state in block}
    pending = list(range(len(blocks)))
    while pending:
        sources = defaultdict(list)
        for state in blocks[pending.pop()]:
            for symbol, source in incoming[state]:
                sources[symbol].append(source)
        for states in sources.values():
            touched = defaultdict(set)
            for state in states:
                touched[block_of[state]].add(state)
            for number, inside in touched.items():
                block = blocks[number]
                if len(inside) == len(block):
                    continue
                smaller = inside if 2 * len(inside) <= len(block) else block - inside
                block -= smaller
                block_of.update(dict.fromkeys(smaller, len(blocks)))
                pending.append(len(blocks))
                blocks.append(smaller)
    return block_of
