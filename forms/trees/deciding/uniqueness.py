"""Whether a gate set's canonical words are unique, which every verdict on its forms builds on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import chain, count, product
from operator import mul

from ....rings.matrices.finite_groups import has_finite_order, is_scalar
from ...gates import GateSet
from ...gates.structure import Uniqueness
from ...notation.printing import print_word
from ..groups.listed import ListedAmalgam
from ..groups.trace_test import trace_test


def uniqueness_of(gate_set: GateSet) -> Uniqueness:
    group = gate_set.free
    if not isinstance(group, ListedAmalgam):
        return Uniqueness("proved", "canonical words are unique for every prime, by the theorem")
    passed, ideal = trace_test(gate_set)
    if passed and ideal:
        reason = f"canonical words are unique by the trace test at {ideal.prime}"
        return Uniqueness("proved", reason)
    for word in chain(_found_by_search(gate_set), _found_as_powers(gate_set, group)):
        if relation := _with_exact_phase(gate_set, word):
            is_exact = not relation[1].strip(gate_set.alphabet.phase)
            shown = (print_word(gate_set, side) for side in (relation if is_exact else (word, b"")))
            reason = "canonical words are not unique: {} = {}".format(*shown)
            return Uniqueness("refuted", reason + " up to phase" * (not is_exact), relation)
    return Uniqueness(
        "assumed",
        "canonical words are assumed to be unique: the trace test does not show it, and a search "
        'found no relation. With count = "gates" in the gate set, other proofs are tried',
    )


def _found_by_search(gate_set: GateSet) -> Iterator[bytes]:
    """Canonical words that have a costly gate and are scalars, with the fewest gates first."""
    twin, alphabet = gate_set.by_gates, gate_set.alphabet
    for left, right in twin.structure.relations():
        word = twin.translate(left + twin.alphabet.invert(right), gate_set, up_to_phase=True)
        # A scalar is the same from wherever it is read round.
        rounds = (w[n:] + w[:n] for w in (word, alphabet.invert(word)) for n in range(len(w)))
        reduced = map(gate_set.structure.reduce, rounds)
        word = min(
            reduced, key=lambda w: (alphabet.t_count(w), len(w), sorted(w), w[::-1]), default=b""
        )
        if alphabet.t_count(word):
            yield word.translate(None, alphabet.phase)


def _found_as_powers(gate_set: GateSet, group: ListedAmalgam) -> Iterator[bytes]:
    """In a tree, no turn times an element outside P has finite order. These seem to."""
    alphabet, outside = gate_set.alphabet, range(group.subgroup_order, group.order, group.phases)
    for turn, index in product(group.turn_words[1:], outside):
        matrix = reduce(mul, map(group.modular, turn)) * group.matrix(index)
        if has_finite_order(matrix, gate_set.matrices.root_order):
            order = next(n for n in count(1) if is_scalar(matrix**n))
            yield gate_set.structure.power(alphabet.encode(turn) + gate_set.spell(index), order)


def _with_exact_phase(gate_set: GateSet, word: bytes) -> tuple[bytes, ...]:
    """Two canonical words with exactly one matrix, if exact matrices show the word a scalar."""
    matrix = gate_set.matrices.operator(word)
    scalar = matrix.first_entry()
    if matrix != gate_set.matrices.product(b"") * scalar:
        return ()
    if (phase := gate_set.spell_scalar(scalar)) is not None:
        return word, phase
    # The free group lacks this scalar, but it is the same from wherever the word is read round.
    rounds = (gate_set.structure.reduce(word[cut:] + word[:cut]) for cut in range(1, len(word)))
    return next(((word, other) for other in rounds if other != word), ())
