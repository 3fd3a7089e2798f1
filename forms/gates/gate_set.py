"""A gate set: its alphabet, its free group, its matrices and its engine."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from ...errors import quoted
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.matrix import ComplexArray
from ...rings.matrices.scaled_unitaries import unitary_in_floats
from .alphabet import Alphabet
from .free_group import Element, FreeGroup
from .matrices import GateMatrices
from .seam import Census, Engine, Finder, Forms, Levels, Peel, Rewriter
from .wires import Placed


class About(NamedTuple):
    """What a gate set says of itself, before anything is derived."""

    name: str
    title: str
    source: str
    dimension: int
    up_to_phase: bool = False
    declaration: Mapping[str, Any] | None = None
    """What a user's file said. None for a built-in set."""
    wires: tuple[int, ...] = ()
    placed: Callable[[], Mapping[str, Placed]] = dict
    """Where the gates stand. Any other stands on every wire."""


@dataclass(frozen=True)
class Notation:
    """How users may write the gates, beyond their names."""

    aliases: Mapping[str, str] = field(default_factory=dict)
    """Other names, in lower case, and the gate that each means."""
    ambiguous_names: Mapping[str, str] = field(default_factory=dict)
    """Patterns for names from other tools that also spell a product, and what else they mean."""
    subgroup_letters: str = "𝒫"
    free_noun: str = "free"
    """What prose calls a free gate, as in "any free gate"."""
    costly_noun: str = "costly"
    is_standard: bool = False
    """Whether its names have the matrices of docs/conventions.md, as other tools know them too.

    A dimension alone then means this set.
    """
    count_name: str = "T"
    """What the count of costly gates is called, as in "T-count". It can be a user's text."""

    @property
    def count_noun(self) -> str:
        """Such as "T-count", "CNOT-count" or "gate count"."""
        return self.count_name + (" count" if self.count_name.endswith("gate") else "-count")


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
    has_certificate: bool = False
    """Whether a machine check of those residues can stand in for the theorem of uniqueness."""


class Parts(NamedTuple):
    alphabet: Alphabet
    free: FreeGroup[Any]
    matrices: GateMatrices


class Multiple(NamedTuple):
    """A matrix as a scalar times a word."""

    scalar: Cyclotomic
    codes: bytes


@dataclass(frozen=True, eq=False, init=False, repr=False)
class GateSet:
    """Free gates that generate a finite group, and costly gates. `gate_set` gives one.

    Attributes:
        name: What `gate_set` finds it by, if it is built in.
        title: What its operators are called, such as "Clifford+T".
        source: Where it is defined.
        dimension: The side of its matrices.
        wires: The dimension of each wire. The first is the left factor of the tensor product.
        up_to_phase: Whether its operators are defined only up to a scalar.

    Any other attribute is internal.

    >>> found = gate_set("v-basis")
    >>> found.title, found.dimension, found.up_to_phase
    ('Clifford+V', 2, False)
    """

    name: str
    title: str
    source: str
    dimension: int
    up_to_phase: bool
    declaration: Mapping[str, Any] | None
    wires: tuple[int, ...]
    placed: Callable[[], Mapping[str, Placed]]
    notation: Notation
    _build: Callable[[], Parts]
    _engine: Callable[[GateSet], Engine]
    _papers: Callable[[], PaperResidues] | None

    def __init__(
        self,
        about: About,
        notation: Notation,
        build: Callable[[], Parts],
        engine: Callable[[GateSet], Engine],
        papers: Callable[[], PaperResidues] | None = None,
    ) -> None:
        # The class is frozen, so its fields go straight into the instance's dictionary.
        vars(self).update(
            about._asdict(), notation=notation, wires=about.wires or (about.dimension,)
        )
        vars(self).update(_build=build, _engine=engine, _papers=papers)

    # Nothing is derived before it is needed, so that listing the catalogue stays quick.

    @cached_property
    def parts(self) -> Parts:
        return self._build()

    @cached_property
    def alphabet(self) -> Alphabet:
        return self.parts.alphabet

    @cached_property
    def free(self) -> FreeGroup[Element]:
        return self.parts.free

    @cached_property
    def matrices(self) -> GateMatrices:
        return self.parts.matrices

    @cached_property
    def engine(self) -> Engine:
        return self._engine(self)

    @cached_property
    def rewriter(self) -> Rewriter:
        return self.engine.rewriter

    @property
    def finder(self) -> Finder:
        return self.engine.finder

    @property
    def census(self) -> Census:
        return self.engine.census

    @property
    def forms(self) -> Forms:
        return self.engine.forms

    @property
    def levels(self) -> Levels:
        return self.engine.levels

    @property
    def has_papers(self) -> bool:
        """Whether a paper tabulates its residues."""
        return self._papers is not None

    @cached_property
    def papers(self) -> PaperResidues:
        if self._papers is None:
            raise AttributeError(f"no paper tabulates the residues of {self.name}")
        return self._papers()

    @property
    def argument(self) -> tuple[str, int | str]:
        """The keyword and the value that choose it."""
        return (
            ("dimension", self.dimension) if self.notation.is_standard else ("gate_set", self.name)
        )

    @cached_property
    def factor_codes(self) -> list[list[bytes]]:
        return [list(map(self.alphabet.encode, choices)) for choices in self.free.factors]

    @property
    def counted(self) -> str:
        """What counts 1: "gates", or "syllables" if one of those can hold several costly gates."""
        return "gates" if self.forms.syllables.compound is None else "syllables"

    def spell(self, index: int) -> bytes:
        """The one spelling that we print for the element of C with this index."""
        chosen = zip(self.factor_codes, self.free.digits(index), strict=True)
        return b"".join([choices[digit] for choices, digit in chosen])

    def word_of(self, element: Element) -> bytes:
        return self.spell(self.free.index(element))

    def phaseless(self, codes: bytes) -> bytes:
        """The canonical word without its phase."""
        return self.rewriter.reduce(codes).translate(None, self.alphabet.phase)

    def spell_resembling(self, unitary: ComplexArray) -> bytes:
        """The element that a float matrix is up to phase. For any other matrix, some element."""
        return self.word_of(self.free.without_phase(self.free.resemble(unitary)))

    def spell_scalar(self, scalar: Cyclotomic) -> bytes | None:
        """The power of W that a scalar is, or None if it is none."""
        phases = self.free.phases
        powers = (n for n in range(phases) if scalar == Cyclotomic.root_of_unity(phases, n))
        return next((self.alphabet.phase * power for power in powers), None)

    def decompose(self, matrix: ExactMatrix, peel: Peel | None = None) -> Multiple | None:
        """For a multiple of a unitary. An exact comparison confirms what the finder guessed."""
        codes, rest = (peel or self.finder.peel)(matrix)
        last = self.as_free(rest)
        return last and Multiple(last.scalar, codes + last.codes)

    def free_element(self, matrix: ExactMatrix) -> Element | None:
        """The element that a matrix is exactly, if any."""
        if (found := self.as_free(matrix)) is None:
            return None
        phase = b"" if self.up_to_phase else self.spell_scalar(found.scalar)
        return None if phase is None else self.free.evaluate(found.codes + phase)

    def as_free(self, matrix: ExactMatrix) -> Multiple | None:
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
    keyword, value = found.argument
    return f"dimension {value}" if keyword == "dimension" else f"the gate set {quoted(value)}"
