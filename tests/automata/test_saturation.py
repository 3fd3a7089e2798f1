"""Saturation over SL(2, Z), which is Z₄ and Z₆ amalgamated over ±1, against integer matrices."""

import random
from functools import reduce

import pytest

from syllabary import limits
from syllabary.automata.explore import Budget, LeastFirst, closure
from syllabary.automata.saturation import Edge, cheapest_first, labels_of, saturate

ONE = (1, 0, 0, 1)


def times(m, n):
    (a, b, c, d), (e, f, g, h) = m, n
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


FOUR, SIX = (closure([ONE], lambda m, g=g: [times(m, g)]) for g in [(0, -1, 1, 0), (0, -1, 1, 1)])
MATRICES = [ONE, *sorted((FOUR | SIX) - {ONE})]


class Modular:
    def multiply(self, left, right):
        both = {MATRICES[left], MATRICES[right]}
        if both <= FOUR or both <= SIX:
            return MATRICES.index(times(MATRICES[left], MATRICES[right]))
        return None

    def is_shared(self, value):
        return MATRICES[value] in FOUR & SIX


def reached(edges, source, is_small):
    def onward(place):
        steps = ((e.target, times(place[1], MATRICES[e.value])) for e in edges[place[0]])
        return [(node, matrix) for node, matrix in steps if is_small(matrix)]

    return closure([(source, ONE)], onward)


@pytest.mark.parametrize("seed", range(60))
def test_shortcuts_give_exactly_the_paths_that_come_back(seed):
    generator, nodes = random.Random(seed), range(5)
    edges = [[] for _ in nodes]
    for _ in range(8):
        source, target = generator.choices(nodes, k=2)
        value = generator.randrange(len(MATRICES))
        edges[source].append(Edge(target, value, 1, ((source, target, value),)))
    moves = saturate(edges, Modular(), Budget(limits.SATURATION_WORK))
    for source in nodes:
        for edge in moves[source]:
            sources, targets, values = zip(*labels_of(edge.route), strict=True)
            assert (*sources, edge.target) == (source, *targets) and edge.cost == len(values)
            assert reduce(times, (MATRICES[value] for value in values)) == MATRICES[edge.value]
        wandering = reached(edges, source, lambda matrix: max(map(abs, matrix)) <= 8)
        straight = reached(moves, source, (FOUR & SIX).__contains__)
        assert {place for place in wandering if place[1] in FOUR & SIX} <= straight


def test_the_search_gives_each_place_once_by_its_cheapest_route():
    prices = {"a": {"b": 1, "c": 5}, "b": {"c": 1, "a": 0}, "c": {}}

    def moves(place):
        return [(to, price, (to,)) for to, price in prices[place].items()]

    found = cheapest_first([("a", 0, ())], moves, Budget(limits.SATURATION_WORK))
    assert [(place, cost, labels_of(route)) for place, cost, route in found] == [
        ("a", 0, []),
        ("b", 1, ["b"]),
        ("c", 2, ["b", "c"]),
    ]


def test_the_least_path_to_each_state_comes_once_and_ties_go_by_the_paths_own_order():
    edges = {"a": [(1, "c"), (1, "b"), (5, "e")], "b": [(1, "d")], "c": [(1, "d")], "d": [(2, "e")]}
    search, found = LeastFirst([(0, "a")], lambda path: path[1][-1]), []
    for state, (cost, walk) in search:
        found.append((cost, walk))
        for price, target in edges.get(state, []):
            search.offer((cost + price, walk + target))
    assert found == [(0, "a"), (1, "ab"), (1, "ac"), (2, "abd"), (4, "abde")]
