"""A gate set: its alphabet, its two finite groups and its matrices, and the link between them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from ...rings import Cyclotomic
from .alphabet import Alphabet
from .amalgam import Action, Amalgam, Element
from .matrices import GateMatrices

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
    amalgam: Amalgam[Any]
    matrices: GateMatrices


class GateSet:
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
        *,
        title: str,
        source: str,
        notation: Notation,
        up_to_phase: bool = False,
        papers: Callable[[], PaperResidues] | None = None,
        declaration: Mapping[str, Any] | None = None,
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
        self.action = cache(lambda code: self.amalgam.action(self.alphabet.gates[code]))
        self._build = cache(build)
        self._papers = papers

    # Nothing is derived before it is needed, so that listing the catalogue stays quick.

    @cached_property
    def alphabet(self) -> Alphabet:
        return self._build().alphabet

    @cached_property
    def amalgam(self) -> Amalgam[Element]:
        return self._build().amalgam

    @cached_property
    def matrices(self) -> GateMatrices:
        return self._build().matrices

    @cached_property
    def papers(self) -> PaperResidues:
        """Only where `is_clifford_t`."""
        if self._papers is None:
            raise AttributeError(f"{self.name} is not Clifford+T")
        return self._papers()

    @cached_property
    def factor_codes(self) -> list[list[bytes]]:
        return [list(map(self.alphabet.encode, choices)) for choices in self.amalgam.factors]

    def spell(self, index: int) -> bytes:
        """The one spelling that we print for the element of C with this index."""
        chosen = zip(self.factor_codes, self.amalgam.digits(index), strict=True)
        return b"".join([choices[digit] for choices, digit in chosen])

    def spell_resembling(self, unitary: NDArray[np.complex128]) -> bytes:
        """The element that a float matrix is up to phase. For any other matrix, some element."""
        group = self.amalgam
        return self.spell(group.index(group.without_phase(group.resemble(unitary))))

    def spell_scalar(self, scalar: Cyclotomic) -> bytes | None:
        """The power of W that a scalar is, or None if it is none."""
        phases = self.amalgam.phases
        powers = (n for n in range(phases) if scalar == Cyclotomic.root_of_unity(phases, n))
        return next((self.alphabet.phase * power for power in powers), None)

    def fold(self, piece: bytes) -> Action:
        """The action of a word with no costly letter, but perhaps its last."""
        group = self.amalgam
        if not piece:
            return Action(group.identity, 0, group.identity)
        last = self.action(piece[-1])
        left = group.product([self.action(code).left for code in piece])
        return Action(left, last.turn, last.right)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<GateSet {self.name!r}, dimension {self.dimension}>"
