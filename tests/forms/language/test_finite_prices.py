"""Least prices in finite groups, against Dijkstra's search on permutations and on floats."""

import heapq
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.forms.language import respelling
from syllabary.forms.language.geodesics import Geodesics
from syllabary.forms.language.native import native_gates
from syllabary.forms.words.word import unpack

H, S, ONE = np.array([[1, 1], [1, -1]]) / 2**0.5, np.diag([1, 1j]), np.eye(2)
TWO_QUBITS = {
    "H1": np.kron(H, ONE),
    "H2": np.kron(ONE, H),
    "S1": np.kron(S, ONE),
    "S2": np.kron(ONE, S),
    "CX": np.eye(4)[[0, 1, 3, 2]],
}
TWO_QUBITS |= {f"{name}^-1": TWO_QUBITS[name].conj() for name in ("S1", "S2")}
BITS = {"1": 4, "2": 2, "3": 1}


def dijkstra(start, act, bills):
    """The least bill, a pair, of each state, and a word that pays it."""
    found, queue = {}, [((0, 0), (), start)]
    while queue:
        (first, second), word, state = heapq.heappop(queue)
        if state not in found:
            found[state] = (first, second), word
            for gate, (more, further) in bills.items():
                if (following := act(gate, state)) not in found:
                    entry = (first + more, second + further), (gate, *word), following
                    heapq.heappush(queue, entry)
    return found


def on_bits(gate, images):
    control, target = map(BITS.get, gate[2:])
    return tuple(x ^ target if x & control else x for x in images)


def frozen(matrix):
    flat = matrix.ravel()
    first = flat[(abs(flat) > 0.1).argmax()]
    return ((flat / first).round(6) + 0).tobytes()


@cache
def on_two_qubits(gate, state):
    return frozen(TWO_QUBITS[gate] @ np.frombuffer(state, complex).reshape(4, 4))


def on_planes(gate, planes):
    """A coset of the local Cliffords is where it takes the Paulis of each qubit, signs aside."""
    bits = [BITS[wire] for wire in gate.lstrip("HSCZ")]

    def image(x, z):
        if gate[0] == "H":
            return x ^ (x ^ z) & bits[0], z ^ (x ^ z) & bits[0]
        return x, z ^ bits[0] * bool(x & bits[-1]) ^ bits[-1] * bool(x & bits[0] and bits[1:])

    return tuple(tuple(sorted(image(*pauli) for pauli in plane)) for plane in planes)


GROUPS = {
    "cnot3": (tuple(range(8)), on_bits),
    "clifford2-cx": (frozen(np.eye(4, dtype=complex)), on_two_qubits),
    "clifford3-cz": (tuple(((0, b), (b, 0), (b, b)) for b in BITS.values()), on_planes),
}
CNOTS = [f"CX{a}{b}" for a in BITS for b in BITS if a != b]
LOCAL = {f"{gate}{wire}": 0 for gate in "HS" for wire in BITS}
UNEVEN = {"H1": 3, "H2": 0, "S1": 1, "S2": 7, "S1^-1": 2, "S2^-1": 1, "CX": 2}
PRICES = [
    ("cnot3", dict(zip(CNOTS, [0, 3, 1, 7, 2, 30], strict=True))),
    ("cnot3", dict(zip(CNOTS, [1, 10**20, 1, 10**20 + 1, 2, 10**20], strict=True))),
    ("cnot3", {gate: Fraction(100 + n * n, 101) for n, gate in enumerate(CNOTS)}),
    ("clifford2-cx", UNEVEN),
    ("clifford3-cz", LOCAL | {"CZ12": 2, "CZ23": 3, "CZ13": 8}),
]


def bills_of(prices, shortest):
    return {g: (price, 0) if shortest else (int(g[0] == "C"), price) for g, price in prices.items()}


@cache
def least_bills(name, prices, shortest):
    return list(dijkstra(*GROUPS[name], bills_of(dict(prices), shortest)).values())


@pytest.mark.parametrize(("name", "prices"), PRICES)
def test_counts_at_any_prices(name, prices):
    least = Counter(bill[0] for bill, _ in least_bills(name, tuple(prices.items()), True))
    found, size = sy.OpenSet(sy.gate_set(path_of(name)), name), 24**3 if "H3" in prices else 1
    for n in range(int(min(max(least), 60)) + 2):
        count = found.count(n, by="cost", weights=prices, up_to_phase=True)
        assert count == size * sum(number for price, number in least.items() if price <= n)


@pytest.mark.parametrize("shortest", [False, True])
@pytest.mark.parametrize(("name", "prices"), [*PRICES, ("cnot3", {"CX12": 1, "CX21": 5})])
def test_cheapest_words_at_any_prices(name, prices, shortest, monkeypatch):
    monkeypatch.setattr(respelling.Respelling, "_budgets", lambda _: [20])
    least, bills = least_bills(name, tuple(prices.items()), shortest), bills_of(prices, shortest)
    for bill, gates in least[-2:] + random.Random(1).choices(least, k=10):
        given = sy.word(list(gates), gate_set=path_of(name)).normalized()
        found = sy.cheapest(given, list(prices), prices, shortest=shortest)
        paid = tuple(sum(bills[gate][k] for gate in found if gate != "W") for k in (0, 1))
        assert found.optimal and paid == bill and found.matrix() == given.matrix()


@pytest.mark.parametrize("prices", [UNEVEN, {"H1": 1, "S2": 1, "H2": 4, "CX": 0}])
def test_the_cheapest_of_the_shortest_words(prices):
    """Without S1, some operators take more CX gates than they need, and have no such word."""
    native = native_gates(sy.gate_set(path_of("clifford2-cx")), list(prices), prices)
    words = Geodesics(native.gate_set, native.costs)
    least = least_bills("clifford2-cx", tuple(prices.items()), False)
    for (count, price), gates in least[-2:] + random.Random(2).choices(least, k=30):
        given = sy.word(list(gates), gate_set=native.gate_set)
        found = words.cheapest(unpack(given).codes)
        assert (found is None) == (count > given.normalized().t_count)
        if found is not None:
            word = sy.Word(native.gate_set, found)
            assert (word.t_count, native.cost(found)) == (count, price)
            assert set((word * given**-1).normalized()) <= {"W"}


def test_a_word_outside_the_native_group_is_refused():
    with pytest.raises(sy.InputError, match="CX12, CX21 cannot spell CX13, even"):
        sy.cheapest("CX13", "CX12,CX21", gate_set=path_of("cnot3"))


def test_native_gates_that_join_no_wires_are_refused_for_certain():
    with pytest.raises(sy.InputError, match="cannot spell CZ, even"):
        sy.cheapest("T1 H1 CZ T2", "H,S,T", gate_set="two-qubit-t")


def test_free_elements_are_spelled_in_costly_gates():
    """CZ is CS twice, and hundreds of other free words hold that."""
    given = sy.word("G10 G13 H1 G5 CZ G12", gate_set="clifford-cs")
    found = sy.cheapest(given, "H1,H2,S1,S2,CS")
    assert found.matrix() == given.matrix() and not found.optimal
    assert set(found) == {"H1", "H2", "S1", "S2", "CS", "W"} and found.t_count <= 12
    assert sy.cheapest(given, "H1,H2,S1,S2,CS,CZ").optimal


def test_an_infinite_group_is_not_searched_for_its_end():
    census = sy.gate_set(path_of("near-identity")).census
    assert census.all_cosets(at_length=True) is None and not census._seems_finite
