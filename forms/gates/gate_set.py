"""A gate set: its alphabet, its free group, its matrices and its structure."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ...errors import quoted
from ...frozen import Frozen
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.scaled_unitaries import unitary_in_floats
from .alphabet import PHASE, Alphabet, concatenate
from .free_group import Element, FreeGroup
from .matrices import GateMatrices
from .structure import Peel, Structure

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@dataclass(frozen=True)
class Notation:
    """How users may write the gates, beyond their names."""

    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other names, in lower case, and the gate that each means."""
    ambiguous_names: Mapping[str, str] = field(default_factory=dict)
    """Patterns for names from other tools that also spell a product, and what else they mean."""
    subgroup_letters: str = "𝒫"


@dataclass(frozen=True)
class PaperResidues:
    """How the papers on Clifford+T take its residues. No other gate set has these."""

    views: tuple[str, ...]
    """The default comes first."""
    leading_weights: tuple[Fraction, Fraction]
    """The weights of the valuation that Cliffords keep, and of the one that T keeps."""
    denominator_base: Cyclotomic
    """The number whose powers make the denominators of a unitary."""
    adjoint_base: Cyclotomic
    """The same for the adjoint matrix."""
    adjoint_block: int = 0
    """The side of the block of the adjoint matrix that measures the T-count."""
    adjoint_exponent_per_t: int = 1


class Parts(NamedTuple):
    alphabet: Alphabet
    free: FreeGroup[Any]
    matrices: GateMatrices


class Multiple(NamedTuple):
    """A matrix as a scalar times a word."""

    scalar: Cyclotomic
    codes: bytes


class GateSet(Frozen):
    """Free gates that generate a finite group, and costly gates. `gate_set` gives one.

    Attributes:
        name: What `gate_set` finds it by, if it is built in.
        title: What its operators are called, such as "Clifford+T".
        source: Where it is defined.
        dimension: The side of its matrices.
        up_to_phase: Whether its operators are defined only up to a scalar.

    Any other attribute is internal.

    >>> found = gate_set("v-basis")
    >>> found.title, found.dimension, found.up_to_phase
    ('Clifford+V', 2, False)
    """

    def __init__(
        self,
        name: str,
        dimension: int,
        build: Callable[[], Parts],
        structure: Callable[[GateSet], Structure],
        *,
        title: str,
        source: str,
        notation: Notation,
        up_to_phase: bool = False,
        papers: Callable[[], PaperResidues] | None = None,
        declaration: Mapping[str, Any] | None = None,
        counts_gates: bool = False,
        hosts: Callable[[], Iterable[GateSet]] = tuple,
    ) -> None:
        self.name = name
        self.dimension = dimension
        self.title = title
        self.source = source
        self.up_to_phase = up_to_phase
        self.notation = notation
        self.declaration = declaration
        """What a user's file said. None for a built-in set."""
        self.is_clifford_t = papers is not None
        self._structure = structure
        self._build = cache(build)
        self._papers = papers
        self.counts_gates = counts_gates
        """Whether each costly gate counts 1, and not each syllable of a tree."""
        self.hosts = hosts
        """Gate sets with proved words, in which these gates may lie."""
        self._freeze()

    # Nothing is derived before it is needed, so that listing the catalogue stays quick.

    @cached_property
    def alphabet(self) -> Alphabet:
        return self._build().alphabet

    @cached_property
    def free(self) -> FreeGroup[Element]:
        return self._build().free

    @cached_property
    def matrices(self) -> GateMatrices:
        return self._build().matrices

    @cached_property
    def structure(self) -> Structure:
        return self._structure(self)

    @cached_property
    def papers(self) -> PaperResidues:
        """Only where `is_clifford_t`."""
        if self._papers is None:
            raise AttributeError(f"{self.name} is not Clifford+T")
        return self._papers()

    @cached_property
    def factor_codes(self) -> list[list[bytes]]:
        return [list(map(self.alphabet.encode, choices)) for choices in self.free.factors]

    @property
    def counted(self) -> str:
        """What counts 1: "gates", or "syllables" if one of those can hold several costly gates."""
        return "gates" if self.structure.compound_syllable is None else "syllables"

    def spell(self, index: int) -> bytes:
        """The one spelling that we print for the element of C with this index."""
        chosen = zip(self.factor_codes, self.free.digits(index), strict=True)
        return b"".join([choices[digit] for choices, digit in chosen])

    def spell_resembling(self, unitary: NDArray[np.complex128]) -> bytes:
        """The element that a float matrix is up to phase. For any other matrix, some element."""
        group = self.free
        return self.spell(group.index(group.without_phase(group.resemble(unitary))))

    def spell_scalar(self, scalar: Cyclotomic) -> bytes | None:
        """The power of W that a scalar is, or None if it is none."""
        phases = self.free.phases
        powers = (n for n in range(phases) if scalar == Cyclotomic.root_of_unity(phases, n))
        return next((self.alphabet.phase * power for power in powers), None)

    def decompose(self, matrix: ExactMatrix, peel: Peel | None = None) -> Multiple | None:
        """For a multiple of a unitary. An exact comparison confirms what the structure guessed."""
        codes, rest = (peel or self.structure.peel)(matrix)
        last = self._as_free(rest)
        return last and Multiple(last.scalar, codes + last.codes)

    def free_element(self, matrix: ExactMatrix) -> Element | None:
        """The element that a matrix is exactly, if any."""
        if (found := self._as_free(matrix)) is None:
            return None
        phase = b"" if self.up_to_phase else self.spell_scalar(found.scalar)
        return None if phase is None else self.free.evaluate(found.codes + phase)

    def has_gates_of(self, other: GateSet) -> bool:
        """Whether two users' sets count the same gates, so that they differ only in notation."""
        ours, theirs = self.declaration or {}, other.declaration or {}
        is_alike = all(ours.get(key) == theirs.get(key) for key in ("free", "costly"))
        return (
            bool(ours)
            and is_alike
            and self.counts_gates
            and other.counts_gates
            and (self.up_to_phase == other.up_to_phase)
        )

    def translate(self, codes: bytes, other: GateSet) -> bytes:
        """A word of a set that has the same gates, and no phase that this one lacks."""
        alphabet, theirs = self.alphabet, other.alphabet

        def letter(code: int) -> bytes:
            base, exponent = theirs.gates[code]
            if base == theirs.phase_name:
                word = alphabet.phase * (self.free.phases // other.free.phases)
                word = alphabet.named(base) if base in alphabet.definitions else word
            elif base in (*alphabet.families, *alphabet.macros) and base != PHASE:
                word = alphabet.named(base)
            else:
                word = self.translate(theirs.expand(theirs.definitions[base]), other)
            return alphabet.power(word, exponent)

        return concatenate(map(cache(letter), codes))

    def _as_free(self, matrix: ExactMatrix) -> Multiple | None:
        codes = self.spell_resembling(unitary_in_floats(matrix))
        free = self.matrices.product(codes)
        scalar = matrix.first_entry() / free.first_entry()
        return Multiple(scalar, codes) if free * scalar == matrix else None

    def over_own_root(self, matrix: ExactMatrix) -> ExactMatrix | None:
        """The matrix in the field of the gates, or None if it does not lie there."""
        order = self.matrices.root_order
        if order % matrix.order:
            matrix = matrix.in_smallest_field()
        return None if order % matrix.order else matrix.lift(order)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<GateSet {self.name!r}, dimension {self.dimension}>"


def describe(found: GateSet) -> str:
    """For a message: a dimension alone means Clifford+T."""
    if found.is_clifford_t:
        return f"dimension {found.dimension}"
    return f"the gate set {quoted(found.name)}"
