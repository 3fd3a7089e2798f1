"""Whether a gate set's canonical words are unique, which every verdict on its forms builds on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import count, product
from operator import mul

from ....rings.matrices.finite_groups import Key, has_finite_order, is_scalar, split_scalar
from ...gates import GateSet
from ...gates.structure import Uniqueness
from ...notation.printing import print_word
from ..canonical.stack import all_symbols, spell_symbols
from ..groups.amalgam import amalgam_of
from ..groups.listed import ListedAmalgam
from ..groups.trace_test import trace_test

_WORDS_SEARCHED = 60_000
# Where the growth is 1 the words get as long as they are many.
_LONG_WORDS_SEARCHED = 1_000


def uniqueness_of(gate_set: GateSet) -> Uniqueness:
    group = gate_set.free
    if not isinstance(group, ListedAmalgam):
        return Uniqueness("proved", "canonical words are unique for every prime, by the theorem")
    passed, ideal = trace_test(gate_set)
    if passed and ideal:
        reason = f"canonical words are unique by the trace test at {ideal.prime}"
        return Uniqueness("proved", reason)
    multiplies = len(all_symbols(amalgam_of(gate_set), first=False)) > 1
    most = _WORDS_SEARCHED if multiplies else _LONG_WORDS_SEARCHED
    for pair in _equal_modulo_a_prime(gate_set, group, most):
        if relation := _with_exact_phase(gate_set, *pair):
            reason = "canonical words are not unique: {} = {}".format(
                *(print_word(gate_set, side) for side in relation)
            )
            return Uniqueness("refuted", reason, relation)
    return Uniqueness(
        "assumed",
        "canonical words are assumed to be unique: the trace test does not show it, and the "
        f"first {most:,} all differ",
    )


def _equal_modulo_a_prime(
    gate_set: GateSet, group: ListedAmalgam, most: int
) -> Iterator[tuple[bytes, bytes]]:
    """Pairs of canonical words that seem equal up to phase: short ones, and then powers."""
    turned, steps = amalgam_of(gate_set), {}
    for symbol in all_symbols(turned, first=True):
        names = (gate_set.alphabet.names[code] for code in spell_symbols(turned, [symbol]))
        steps[symbol] = reduce(mul, map(group.modular, names))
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
            following = all_symbols(turned, first=not stem)
            stems += [(stem + spell_symbols(turned, [s]), matrix * steps[s]) for s in following]
    outside = [index for index in free if index >= group.subgroup_order]
    for turn, index in product(range(1, group.turns), outside):
        if has_finite_order(matrix := steps[turn] * free[index], gate_set.matrices.root_order):
            order = next(n for n in count(1) if is_scalar(matrix**n))
            word = spell_symbols(turned, [turn]) + gate_set.spell(index)
            yield gate_set.structure.power(word, order), b""


def _with_exact_phase(gate_set: GateSet, first: bytes, second: bytes) -> tuple[bytes, ...]:
    """The two words with their phases made equal, if exact matrices confirm them."""
    a, b = map(gate_set.matrices.operator, (first, second))
    ratio = a.first_entry() / b.first_entry()
    if a != b * ratio:
        return ()
    if (phase := gate_set.spell_scalar(ratio)) is not None:
        return first, second + phase
    # The ratio is a root of unity that the free group lacks, so a power of the quotient is 1.
    order = next(n for n in range(2, 2 * gate_set.matrices.root_order + 1) if ratio**n == 1)
    quotient = first + gate_set.alphabet.invert(second)
    return gate_set.structure.power(quotient, order), b""
