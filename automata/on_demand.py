"""Deterministic machines whose states are made on demand: subsets, products and searches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Literal, NamedTuple

from .. import limits
from .explore import Budget, Exploration, State, closure


class Machine(NamedTuple):
    """`step(state)` maps each symbol that can be read to the next state."""

    start: Hashable
    step: Callable[[Any], Mapping[str, Hashable]]
    accepts: Callable[[Any], bool]


class Difference(NamedTuple):
    """A shortest word that one of two languages holds, and which of them holds it.

    Attributes:
        word: Its symbols.
        side: "left" or "right".

    >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
    >>> (dfa - dfa).difference(dfa)
    Difference(word=('a',), side='right')
    """

    word: tuple[str, ...]
    side: Literal["left", "right"]


def determinize(
    starts: Iterable[State],
    moves: Callable[[State], Iterable[tuple[str, State]]],
    accepts: Callable[[State], bool],
    skips: Callable[[State], Iterable[State]] = lambda _: (),
) -> Machine:
    """The subset construction. `skips` gives the moves that read nothing."""
    budget = Budget(limits.DFA_WORK)

    def close(states: Iterable[State]) -> frozenset[State]:
        closed = frozenset(closure(states, skips))
        budget.spend(len(closed) + 4)
        return closed

    def step(subset: frozenset[State]) -> dict[str, frozenset[State]]:
        targets = defaultdict(list)
        for state in subset:
            for symbol, target in moves(state):
                targets[symbol].append(target)
        return {symbol: close(states) for symbol, states in targets.items()}

    return Machine(close(starts), step, lambda subset: any(map(accepts, subset)))


def combine(left: Machine, right: Machine, keep: Callable[[bool, bool], bool]) -> Machine:
    """Both machines side by side. A machine that has died is in the state None."""

    def step(pair: tuple[Any, Any]) -> dict[str, Hashable]:
        ours = {} if pair[0] is None else left.step(pair[0])
        theirs = {} if pair[1] is None else right.step(pair[1])
        return {
            symbol: (ours.get(symbol), theirs.get(symbol)) for symbol in sorted({*ours, *theirs})
        }

    def accepts(pair: tuple[Any, Any]) -> bool:
        return keep(_accepts(left, pair[0]), _accepts(right, pair[1]))

    return Machine((left.start, right.start), step, accepts)


def difference(left: Machine, right: Machine) -> Difference | None:
    """A shortest word that exactly one of the machines accepts, if there is one."""
    return _search(left, combine(left, right, lambda ours, theirs: ours != theirs))


def excess(left: Machine, right: Machine) -> Difference | None:
    """A shortest word that only the left machine accepts, if there is one."""
    return _search(left, combine(left, right, lambda ours, theirs: ours and not theirs))


def _search(left: Machine, both: Machine) -> Difference | None:
    pairs: Exploration[Any, str] = Exploration(
        both.start, lambda pair: both.step(pair).items(), limits.DFA_STATES
    )
    for number in pairs:
        if both.accepts(pair := pairs.states[number]):
            return Difference(
                tuple(pairs.labels_to(number)), "left" if _accepts(left, pair[0]) else "right"
            )
    return None


def _accepts(machine: Machine, state: Hashable) -> bool:
    return state is not None and machine.accepts(state)
