"""The lister of groups against plain products, and what a search may ask of a free group."""

import random

import numpy as np
import pytest

import syllabary as sy
from syllabary.automata.explore import closure
from syllabary.forms.engines.search import building as searched
from syllabary.forms.engines.search.ball import Ball
from syllabary.forms.engines.search.syllables import Syllables
from syllabary.forms.engines.trees.groups import building as trees
from syllabary.forms.gates.declaration import GateSetDeclaration
from syllabary.rings.matrices import fingerprints, finite_groups
from syllabary.rings.matrices.stacks import SMALL_PRIME, SmallField

H, S, T = "[[1, 1], [1, -1]] / sqrt(2)", "diag(1, i)", "diag(1, exp(i*pi/4))"


@pytest.mark.parametrize("side", ["free", "costly"])
@pytest.mark.parametrize("name", ["sqrt-t", "cyclotomic-14", "v-basis", "qutrit-r"])
def test_a_listing_has_the_order_and_the_scalars_of_a_plain_one(name, side):
    def split(matrix):
        first = next(entry for entry in matrix.entries() if entry != 0)
        return str(matrix * first**-1), first

    def powers(scalars):
        return closure([1], lambda x: [x * each % listing.prime for each in scalars])

    listing = getattr(sy.gate_set(name).free.groups, side)
    plain, firsts, scalars = [((), listing[0] ** 0)], dict([split(listing[0])]), set()
    for word, matrix in plain:
        for letter, generator in listing.generators.items():
            key, first = split(matrix * generator)
            if key not in firsts:
                plain.append(((*word, letter), matrix * generator))
            scalars.add(int(first / firsts.setdefault(key, first)))
    assert list(zip(listing.words, listing, strict=True)) == plain
    assert powers(listing.scalars) == powers(scalars)
    for place, (word, matrix) in enumerate(plain):
        assert listing.find((matrix * 3).entries()) == listing.follow(word, 0, 3) == (place, 3)


def test_the_relations_rewrite_any_word_to_a_listed_one():
    listing, generator = sy.gate_set("qutrit-t").free.groups.free, random.Random(0)
    rules = [("".join(left), "".join(right)) for left, right in listing.relations()]
    for _ in range(50):
        word = start = "".join(generator.choices(list(listing.generators), k=20))
        while rule := next((rule for rule in rules if rule[0] in word), None):
            word = word.replace(*rule)
        assert tuple(word) == listing.words[listing.follow(start)[0]]


@pytest.mark.parametrize(
    ("engine", "least", "kind"),
    [(searched, SMALL_PRIME, "free"), *((trees, 2**60, kind) for kind in ("free", "costly"))],
)
def test_a_group_that_is_finite_only_modulo_the_prime_is_caught(engine, least, kind, monkeypatch):
    monkeypatch.setattr(finite_groups, "_PRIME_RANGE", 1)
    p = finite_groups.Reduction(8, [], least).prime
    nearly_one = f"[[{1 - p * p}, {-2 * p}], [{2 * p}, {1 - p * p}]] / {1 + p * p}"
    nearly_t = f"[[{1 - p * p}, {-2 * p}*w], [{2 * p}, {1 - p * p}*w]] / {1 + p * p}"
    table = {"free": {"H": H, "S": S}, "costly": {"T": T}}
    table[kind]["N"] = nearly_one if kind == "free" else f"{nearly_t} where w = exp(i*pi/4)"
    assert engine.build_parts(GateSetDeclaration(table), False).free.order == 192
    with pytest.raises(sy.InputError, match="infinite group"):
        engine.build_parts(GateSetDeclaration(table), True)


def test_orbits_that_are_too_large_are_passed_over(monkeypatch):
    gate_set = sy.gate_set("two-qubit-t")
    monkeypatch.setattr(fingerprints, "_MOST_ORBIT_ENTRIES", 30 * 16)
    ball = Ball(Syllables(gate_set.free, gate_set.matrices))
    assert ball.fits(2, 1000) and list(map(len, ball.levels)) == [1, 15, 165]
    monkeypatch.setattr(fingerprints, "_MOST_ORBIT_ENTRIES", 29 * 16)
    with pytest.raises(sy.LimitError, match="told apart"):
        Syllables(gate_set.free, gate_set.matrices)


def test_long_sums_in_floats_stay_exact():
    field = SmallField(1, [])
    left, right = np.random.default_rng(0).integers(field.prime, size=(2, 5, 32 * 32))
    assert (field.dot(left, right.T.astype(float)) == left @ right.T % field.prime).all()
