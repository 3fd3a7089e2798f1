"""Free groups that are not listed: against Qiskit, formulas, and the same groups when listed."""

import hashlib
import math
import random
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Clifford, CNOTDihedral, Operator, random_clifford

import syllabary as sy
from syllabary import limits
from syllabary.forms.engines.search import building
from syllabary.forms.engines.search.ball import Ball
from syllabary.forms.engines.search.syllables import Syllables
from syllabary.forms.gates.declaration import GateSetDeclaration
from syllabary.rings.matrices import finite_groups
from syllabary.rings.matrices.stacks import SMALL_PRIME, keep_a_lattice

CLIFFORD = ["H", "S", "CZ"]
H, S, T = "[[1, 1], [1, -1]] / sqrt(2)", "diag(1, i)", "diag(1, exp(i*pi/4))"


def cliffords(n, p=2):
    """Up to phase: Nebe, Rains and Sloane, arXiv:math/0001038."""
    return p ** (n * n + 2 * n) * math.prod(p ** (2 * j) - 1 for j in range(1, n + 1))


@cache
def on_wires(wires, free, costly):
    return sy.gate_set({"wires": wires, "free": free.split(), "costly": [costly]})


def circuit(gate_set, codes):
    """Qiskit numbers its qubits from the right."""
    n, phases = gate_set.dimension.bit_length() - 1, gate_set.free.phases
    found = QuantumCircuit(n)
    for base, exponent in map(gate_set.alphabet.gates.__getitem__, codes):
        if base == "W":
            found.global_phase += exponent * 2 * math.pi / phases
        else:
            name = base.rstrip("12345").lower() + "dg" * (exponent < 0)
            getattr(found, name)(*(n - int(wire) for wire in base if wire.isdigit()))
    return found


def unlisted(table, monkeypatch, confirm=True):
    with monkeypatch.context() as patched:
        patched.setattr(limits, "FREE_GROUP", replace(limits.FREE_GROUP, most=10))
        parts = building.build_parts(GateSetDeclaration(table), confirm)
    assert not parts.free.is_listed
    return parts


@pytest.mark.parametrize(
    ("wires", "free", "costly", "order", "phases"),
    [
        (3, "H S CZ", "T", 92_897_280, 8),
        (4, "H S CZ", "T", 12_128_668_876_800, 8),
        ((3, 3), "H S CZ", "T", cliffords(2, 3), None),
        # Amy, Chen and Ross, arXiv:1701.00140: affine maps, and phase polynomials of degree 3.
        (3, "X CX T", "H", 8 * 168 * 8**3 * 4**3 * 2, 8),
        (4, "X CX CCX", "H", math.factorial(16) // 2, 1),
    ],
)
def test_a_large_group_has_its_order_and_spells_each_rank(wires, free, costly, order, phases):
    gate_set = on_wires(wires, free, costly)
    group, generator = gate_set.free, random.Random(0)
    assert group.order == order * (phases or group.phases) and not group.is_listed
    for index in (generator.randrange(group.order) for _ in range(3)):
        assert group.evaluate(gate_set.spell(index)) == index
    assert gate_set.free_element(gate_set.matrices.product(gate_set.spell(index))) == index
    assert gate_set.as_free(gate_set.matrices.named(f"{costly}1")) is None


@pytest.mark.parametrize(
    ("wires", "free", "costly", "peer"),
    [(3, "H S CZ", "T", Clifford), (4, "H S CZ", "T", Clifford), (3, "X CX T", "H", CNOTDihedral)],
)
def test_products_and_phases_are_those_of_qiskit(wires, free, costly, peer):
    gate_set = on_wires(wires, free, costly)
    group, generator = gate_set.free, random.Random(1)
    for _ in range(10):
        a, b = (generator.randrange(group.order) for _ in "ab")
        left, right, product, undone = (
            circuit(gate_set, gate_set.spell(x)[::-1])
            for x in (a, b, group.multiply(a, b), group.inverse(a))
        )
        assert peer(product) == peer(right.compose(left))
        assert Operator(product) == Operator(left).dot(Operator(right))
        assert Operator(undone) == Operator(left).adjoint()


def test_every_clifford_of_qiskit_is_found_and_short():
    gate_set = sy.gate_set("three-qubit-t")
    for seed in range(20):
        theirs = random_clifford(3, seed)
        codes = gate_set.spell_resembling(theirs.to_matrix() * np.exp(1j * seed))
        assert Clifford(circuit(gate_set, codes[::-1])) == theirs
    assert sum(max(map(len, choices)) for choices in gate_set.free.factors[:-1]) <= 40


def test_samples_are_uniform_on_the_images_of_a_pauli():
    form, size = sy.form("C", gate_set="three-qubit-t"), 126 * 10
    tableaus = (
        Clifford(circuit(form.gate_set, word._codes[::-1])).tableau
        for word in form.samples(0, size, seed=1)
    )
    counts = Counter(tableau[0].tobytes() for tableau in tableaus)
    # With 125 degrees of freedom, χ² passes 180 once in a thousand times.
    assert len(counts) == 126 and sum((n - 10) ** 2 / 10 for n in counts.values()) < 180


def test_stored_ranks_keep_their_words():
    factors = sy.gate_set("three-qubit-t").free.factors
    assert hashlib.sha256(repr(factors).encode()).hexdigest()[:16] == "5f4ad5966eb237e4"


@pytest.mark.parametrize(
    ("free", "phases"), [("X CX", 1), ("X Z CX", 2), ("X S CX", 4), ("H S CZ", 8)]
)
def test_the_chain_alone_finds_the_scalars(free, phases, monkeypatch):
    """(XZ)² = −1, (XS)² = i and (HS)³ = ω. With `confirm`, a later search would find them too."""
    table = {"wires": 2, "free": free.split(), "costly": ["T"]}
    assert unlisted(table, monkeypatch, confirm=False).free.phases == phases


@pytest.mark.parametrize(
    "table",
    [
        {"wires": 2, "free": CLIFFORD, "costly": ["T"]},
        {"wires": 2, "free": ["X", "CX", "T"], "costly": ["H"]},
        {"wires": [3], "free": ["H", "S"], "costly": ["T"]},
        {"free": {"H": "[[1, 1], [1, -1]]", "S": S}, "costly": {"T": T}, "up_to_phase": True},
    ],
)
def test_a_group_is_the_same_listed_or_not(table, monkeypatch):
    ours, listed = (
        unlisted(table, monkeypatch),
        building.build_parts(GateSetDeclaration(table), True),
    )
    group, other, generator = ours.free, listed.free, random.Random(2)
    assert (group.order, group.phases) == (other.order, other.phases) and other.is_listed

    def translated(element):
        return other.multiply(other.spelled(group.word(element)), element % group.phases)

    assert (
        len(set(map(translated, range(0, group.order, group.phases)))) * group.phases == group.order
    )
    for _ in range(50):
        codes = bytes(generator.choices(ours.alphabet.free_codes, k=30))
        assert translated(group.evaluate(codes)) == other.evaluate(codes)
    balls = [Ball(Syllables(parts.free, parts.matrices)) for parts in (ours, listed)]
    assert all(ball.fits(2, 10_000) for ball in balls)
    assert balls[0].all_words(2) == balls[1].all_words(2)


def test_an_unlisted_group_is_shown_exactly_to_be_finite(monkeypatch):
    monkeypatch.setattr(finite_groups, "_PRIME_RANGE", 1)
    p = finite_groups.Reduction(8, [], SMALL_PRIME).prime
    nearly_one = f"[[{1 - p * p}, {-2 * p}], [{2 * p}, {1 - p * p}]] / {1 + p * p}"
    table = {"free": {"H": H, "S": S, "N": nearly_one}, "costly": {"T": T}}
    assert unlisted(table, monkeypatch, confirm=False).free.order == 192
    with pytest.raises(sy.InputError, match="infinite group"):
        unlisted(table, monkeypatch)
    named = sy.gate_set("three-qubit-t").matrices.named
    free = list(map(named, sy.gate_set("three-qubit-t").free.generators))
    assert keep_a_lattice(free) and not keep_a_lattice([*free, named("T1")])


@pytest.mark.parametrize(
    ("more", "cause"),
    [({"costly": ["X"]}, "product of the free gates"), ({"spelling": [["", "H1"]]}, "too many")],
)
def test_a_faulty_set_with_a_large_group_is_refused(more, cause):
    with pytest.raises(sy.InputError, match=cause):
        sy.gate_set({"wires": 3, "free": CLIFFORD, "costly": ["T"], **more})
