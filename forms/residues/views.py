"""Residue views. Each maps an exact operator to a denominator exponent k and a residue class."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias, cast

from flint import nmod_poly

from ...errors import InputError, quoted
from ...rings import ExactMatrix, denominator_exponent, parity, residue
from ...rings.primes.ideals import PrimeIdeal
from ..gates import SUBGROUP, WHOLE_GROUP, GateSet
from ..gates.adjoint import adjoint_exponent, adjoint_of, hermitian_basis, rotation_of
from ..gates.gate_set import describe
from .integral import IntegralRotations, integral_rotations
from .lattices import Basis, column_span, image_of_span

Residue: TypeAlias = tuple[tuple[int, ...], ...] | tuple[tuple[str, ...], ...]

_NUMBERED_PARITIES = "010001 000101 010100 011010 100110 101001 011111 110111 111101"
GENERAL_VIEW = "leading-adjoint"
TWO_QUBIT_VIEW = "leading-so6"


class Classified(NamedTuple):
    k: int
    residue: Residue


@dataclass(frozen=True)
class View:
    """`classify` is given the operator times `seed`: the whole matrix, or just one column."""

    name: str
    title: str
    legend: str
    classify: Callable[[GateSet, ExactMatrix], Classified]
    steps: Literal["gate", "syllable", "coset and power"]
    ignores: str | None = None
    """The Clifford letter that cannot change the class from the right."""
    memory: int = 0
    """How many leftmost syllables the walk first tries, beside the class, to know the next one."""
    on_one_column: bool = False
    is_decisive: bool = True
    """Whether its paper proves that, with that memory, a class decides the next."""
    facts: Callable[[Residue, int, int, int], dict[str, int | str]] = lambda residue, k, t, h: {}

    def seed(self, gate_set: GateSet) -> ExactMatrix:
        if self.on_one_column:
            return ExactMatrix.from_powers(gate_set.matrices.root_order, [[0]] * gate_set.dimension)
        return ExactMatrix.identity(gate_set.dimension, gate_set.matrices.root_order)


def views_of(gate_set: GateSet) -> tuple[str, ...]:
    """A gate set's own views, the default first."""
    if gate_set.has_papers:
        return gate_set.papers.views
    if gate_set.dimension == 4 and gate_set.forms.syllables.prime:
        return (TWO_QUBIT_VIEW,)
    return (GENERAL_VIEW,) if _has_general_view(gate_set) else ()


def view_for(gate_set: GateSet, name: str | None) -> View:
    """The view of this name, or the gate set's default."""
    own = views_of(gate_set)
    name = name and str(name).replace("iser", "izer")  # the British spelling
    if name in own or (name == GENERAL_VIEW and _has_general_view(gate_set)):
        return VIEWS[name]
    if not own:
        raise InputError(
            f"{describe(gate_set)} has no residue view, which takes a prime and a dimension of "
            "2, 3 or 4." + " Leave the view out." * bool(name)
        )
    if name is None:
        return VIEWS[own[0]]
    if name in VIEWS:
        problem = f"the view {name} is not defined in {describe(gate_set)}"
    else:
        problem = f"unknown view {quoted(name)}"
    raise InputError(f"{problem}. Use {', '.join(own)}.")


def residue_ideal(gate_set: GateSet) -> PrimeIdeal:
    """The ideal over the gate set's prime in whose field a view that has no paper takes digits."""
    return _rotations(gate_set)[0].ideal


@lru_cache(maxsize=1 << 12)
def follow(gate_set: GateSet, view: str, codes: bytes, before: Residue) -> Classified | None:
    """The change in k and the next class, where the class alone decides them.

    It does where the product of the two leading residues is not 0: see `integral`.
    """
    if view not in (GENERAL_VIEW, TWO_QUBIT_VIEW):
        return None
    k, digits = _factor(gate_set, codes)
    after = image_of_span(residue_ideal(gate_set), digits, cast("Basis", before))
    return Classified(k, after) if after else None


@lru_cache(maxsize=1 << 10)
def _factor(gate_set: GateSet, codes: bytes) -> tuple[int, list[nmod_poly]]:
    return _rotation_factor(gate_set, gate_set.matrices.product(codes))


def _has_general_view(gate_set: GateSet) -> bool:
    has_adjoint = gate_set.free.is_listed and hermitian_basis(gate_set.dimension)
    return bool(has_adjoint and gate_set.forms.syllables.prime)


def _leading_rotation(gate_set: GateSet, operator: ExactMatrix) -> Classified:
    rotations, (k, digits) = _rotations(gate_set)[0], _rotation_factor(gate_set, operator)
    return Classified(k, column_span(rotations.ideal, digits, rotations.size))


def _rotation_factor(gate_set: GateSet, operator: ExactMatrix) -> tuple[int, list[nmod_poly]]:
    """k, in the least step that the gates take, and the leading residue."""
    rotations, unit, keeps_volume = _rotations(gate_set)
    matrix = rotations.matrix(operator)
    least, digits = rotations.leading(matrix)
    height = (0 if keeps_volume else rotations.volume(matrix)) - rotations.size * least
    return height // unit, digits


@lru_cache(maxsize=8)
def _rotations(gate_set: GateSet) -> tuple[IntegralRotations, int, bool]:
    """With the unit of k, and whether every word's determinant is prime to the ideal."""
    assert gate_set.forms.syllables.prime, "see `views_of`"
    rotations = integral_rotations(gate_set, gate_set.forms.syllables.prime)
    gates = gate_set.matrices.gates
    if hermitian_basis(gate_set.dimension):
        # k counts the prime of the least field that holds the entries.
        grids = (rotation_of(gate_set, g).lift(rotations.ideal.order).numerators for g in gates)
        unit = rotations.ideal.ramification_over([x for grid in grids for row in grid for x in row])
        return rotations, unit * rotations.size, True
    # Up to phase, a word's matrix is any multiple of the product of its gates.
    scales = gate_set.up_to_phase or any(rotations.volume(rotations.matrix(g)) for g in gates)
    return rotations, math.gcd(*map(rotations.height, gates)) or 1, not scales


def _bloch(gate_set: GateSet, unitary: ExactMatrix) -> Classified:
    bloch = adjoint_of(gate_set, unitary)
    k = adjoint_exponent(gate_set, bloch)
    columns = zip(*parity(bloch, gate_set.papers.adjoint_base, k), strict=True)
    return Classified(k, tuple(zip(*sorted(columns, reverse=True), strict=True)))


def _unitary(gate_set: GateSet, unitary: ExactMatrix) -> Classified:
    k = denominator_exponent(unitary, gate_set.papers.denominator_base)
    digits = residue(unitary, gate_set.papers.denominator_base, k)
    return Classified(k, min(_right_orbit(digits), key=lambda rows: ("1" not in rows[0][0], rows)))


def _right_orbit(rows: tuple[tuple[str, ...], ...]) -> Iterator[tuple[tuple[str, ...], ...]]:
    """Giles and Selinger, Definition 7.6: ω rotates every entry, S one column twice, and X swaps
    them.
    """
    for swapped in (rows, tuple(row[::-1] for row in rows)):
        for first in range(4):
            for second in (first, (first + 2) % 4):
                yield tuple((a[first:] + a[:first], b[second:] + b[:second]) for a, b in swapped)


def _stabilizer(gate_set: GateSet, unitary: ExactMatrix) -> Classified:
    bloch = adjoint_of(gate_set, unitary)
    k = adjoint_exponent(gate_set, bloch)
    vector = bloch.block(slice(None), slice(2, 3)) * gate_set.papers.adjoint_base**k
    # a + b√2 is a + bζ − bζ³.
    return Classified(
        k, tuple((c.coefficients[0] % 2, c.coefficients[1] % 2) for c in vector.flatten())
    )


def _stabilizer_name(parities: Residue, k: int, t: int, h: int) -> dict[str, int | str]:
    """The names that Matsumoto and Amano give, by the parities of xa, xb, ya, yb, za and zb."""
    numbered = _NUMBERED_PARITIES.split()
    digits = "".join(str(digit) for row in parities for digit in row)
    return {"name": f"T{numbered.index(digits) + 1}"} if digits in numbered else {}


def _adjoint(gate_set: GateSet, unitary: ExactMatrix) -> Classified:
    adjoint, plus = adjoint_of(gate_set, unitary), slice(gate_set.papers.adjoint_block)
    k = adjoint_exponent(gate_set, adjoint)
    upper = parity(adjoint.block(plus, plus), gate_set.papers.adjoint_base, k)
    lower = parity(adjoint.block(slice(plus.stop, None), plus), gate_set.papers.adjoint_base, k + 1)
    columns = sorted(
        zip(*upper, *lower, strict=True), key=lambda column: (not any(column), column), reverse=True
    )
    return Classified(k, tuple(zip(*columns, strict=True)))


def _leading(gate_set: GateSet, column: ExactMatrix) -> Classified:
    from .leading import leading_residues

    return Classified(*leading_residues(gate_set).classify(column))


VIEWS = {
    view.name: view
    for view in [
        View(
            "bloch",
            "Bloch parities (as in Giles and Selinger, Figure 1)",
            "the k-parity of the Bloch matrix, up to the order of its columns",
            _bloch,
            steps="gate",
            ignores=WHOLE_GROUP,
        ),
        View(
            "unitary",
            "residues of the unitary (as in Giles and Selinger, Figure 2)",
            "the k-residue, up to 𝒮 on the right; pqrs is pω³ + qω² + rω + s",
            _unitary,
            steps="gate",
            ignores=SUBGROUP,
            memory=3,
            facts=lambda _, k, t, h: {"2k-t": 2 * k - t, "2k-h": 2 * k - h},
        ),
        View(
            "stabilizer",
            "stabilizer parities (as in Matsumoto and Amano, Facts 4 to 6)",
            "the parities of a and b in √2ᵏ times the Bloch vector of U|0⟩, with rows a+b√2",
            _stabilizer,
            steps="syllable",
            facts=_stabilizer_name,
        ),
        View(
            "adjoint",
            "adjoint residues (as in Glaudell, Ross and Taylor, Proposition 4.20)",
            "the k-adjoint residue, ++ block over −+ block, up to the order of its columns",
            _adjoint,
            steps="syllable",
            ignores=WHOLE_GROUP,
        ),
        View(
            "leading",
            "leading residues",
            "the first leading residue of U·(1, …, 1), over the second where a T leads; 0 for a "
            "stabilizer state",
            _leading,
            steps="coset and power",
            on_one_column=True,
        ),
        View(
            GENERAL_VIEW,
            "leading residues of the adjoint matrix",
            "the span of the columns of the adjoint matrix's leading residue",
            _leading_rotation,
            steps="gate",
            is_decisive=False,
            ignores=WHOLE_GROUP,
        ),
        View(
            TWO_QUBIT_VIEW,
            "leading residues in SO(6)",
            "the span of the columns of the leading residue of the matrix in SO(6)",
            _leading_rotation,
            steps="syllable",
            is_decisive=False,
            ignores=WHOLE_GROUP,
        ),
    ]
}
