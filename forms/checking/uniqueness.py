"""Whether a gate set's canonical words are unique, which every verdict on its forms builds on."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import count, product
from operator import mul
from typing import Literal, NamedTuple

from ...errors import InputError, SyllabaryWarning
from ...rings.matrices.finite_groups import Key, has_finite_order, is_scalar, split_scalar
from ..canonical.reduction import canonical_power
from ..canonical.stack import all_symbols, spell_symbols
from ..gates import GateSet
from ..gates.listed import ListedAmalgam
from ..gates.trace_test import trace_test
from ..words import Word

_WORDS_SEARCHED = 60_000
# Where the growth is 1 the words get as long as they are many.
_LONG_WORDS_SEARCHED = 1_000


class Foundation(NamedTuple):
    """`relation` holds two canonical words with exactly one matrix, where those were found."""

    status: Literal["proved", "assumed", "refuted"]
    reason: str
    relation: tuple[Word, ...] = ()


@lru_cache(maxsize=64)
def foundation_of(gate_set: GateSet) -> Foundation:
    group = gate_set.amalgam
    if not isinstance(group, ListedAmalgam):
        return Foundation("proved", "canonical words are unique for every prime, by the theorem")
    passed, ideal = trace_test(gate_set)
    if passed and ideal:
        reason = f"canonical words are unique by the trace test at {ideal.prime}"
        return Foundation("proved", reason)
    multiplies = len(all_symbols(gate_set, first=False)) > 1
    most = _WORDS_SEARCHED if multiplies else _LONG_WORDS_SEARCHED
    for pair in _equal_modulo_a_prime(gate_set, group, most):
        if relation := _with_exact_phase(gate_set, *pair):
            reason = "canonical words are not unique: {} = {}".format(*relation)
            return Foundation("refuted", reason, relation)
    return Foundation(
        "assumed",
        "canonical words are assumed to be unique: the trace test does not show it, and the "
        f"first {most:,} all differ",
    )


def vouch_for_counts(gate_set: GateSet) -> None:
    """Distinct operators are counted as canonical words. Refuse or warn if those may coincide."""
    status, reason, _ = foundation_of(gate_set)
    if status == "refuted":
        raise InputError(
            f"distinct operators cannot be counted, since {reason}. Count words instead."
        )
    if status == "assumed":
        warnings.warn(
            f"this may count an operator more than once, since {reason}.",
            SyllabaryWarning,
            stacklevel=4,
        )


def warn_unless_proved(gate_set: GateSet) -> None:
    """Only unique canonical words are sure to have the fewest costly gates."""
    status, reason, _ = foundation_of(gate_set)
    if status != "proved":
        message = f"words may not have the fewest costly gates, since {reason}"
        warnings.warn(message, SyllabaryWarning, stacklevel=3)


def _equal_modulo_a_prime(
    gate_set: GateSet, group: ListedAmalgam, most: int
) -> Iterator[tuple[bytes, bytes]]:
    """Pairs of canonical words that seem equal up to phase: short ones, and then powers."""
    steps = {}
    for symbol in all_symbols(gate_set, first=True):
        names = (gate_set.alphabet.names[code] for code in spell_symbols(gate_set, [symbol]))
        steps[symbol] = reduce(mul, map(group.letter, names))
    free = {index: group.matrix(index) for index in range(0, group.order, group.phases)}
    seen: dict[Key, bytes] = {}
    stems = [(b"", free[0])]
    for stem, matrix in stems:
        for index, last in free.items():
            word = stem + gate_set.spell(index)
            if (earlier := seen.setdefault(split_scalar(matrix * last)[0], word)) != word:
                yield word, earlier
        if len(seen) >= most:
            break
        if len(stems) * len(free) <= most:
            following = all_symbols(gate_set, first=not stem)
            stems += [(stem + spell_symbols(gate_set, [s]), matrix * steps[s]) for s in following]
    outside = [index for index in free if index >= group.subgroup_order]
    for turn, index in product(range(1, group.turns), outside):
        if has_finite_order(matrix := steps[turn] * free[index], gate_set.matrices.root_order):
            order = next(n for n in count(1) if is_scalar(matrix**n))
            word = spell_symbols(gate_set, [turn]) + gate_set.spell(index)
            yield canonical_power(gate_set, word, order), b""


def _with_exact_phase(gate_set: GateSet, first: bytes, second: bytes) -> tuple[Word, ...]:
    """The two words with their phases made equal, if exact matrices confirm them."""
    a, b = map(gate_set.matrices.operator, (first, second))
    ratio = a.first_entry() / b.first_entry()
    if a != b * ratio:
        return ()
    if (phase := gate_set.spell_scalar(ratio)) is not None:
        return Word(gate_set, first), Word(gate_set, second + phase)
    # The ratio is a root of unity that the free group lacks, so a power of the quotient is 1.
    order = next(n for n in range(2, 2 * gate_set.matrices.root_order + 1) if ratio**n == 1)
    quotient = first + gate_set.alphabet.invert(second)
    return Word(gate_set, canonical_power(gate_set, quotient, order)), Word(gate_set, b"")
