"""The seam between a gate set's mathematics and everything that uses it.

An `Engine` is six small parts, one for each thing that it can do. It is chosen once, when the gate
set is built, and no caller asks which it has: a part that cannot answer says so in its result. Only
plain values cross: codes, DFAs and regexes.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple, Protocol, TypeAlias

from ... import limits
from ...automata import DFA, Series
from ...automata.explore import Watch
from ...errors import InputError
from ...progress import Progress
from ...rings import ExactMatrix
from ...rings.matrices.matrix import IntegerArray
from ...rings.numbers.powers import power
from ...rings.primes.ideals import PrimeIdeal
from .alphabet import Alphabet, Parsed
from .free_group import Element

Basis: TypeAlias = Literal["decision", "certificate", "assumption", "bounded search"]

Costs: TypeAlias = tuple[tuple[int, int], ...]
"""The codes of some native letters, each with its cost as a whole number."""

Declared: TypeAlias = tuple[tuple[str, tuple[str, int]], ...]
"""The name of each declared syllable, with its word and its weight."""
Peel: TypeAlias = Callable[[ExactMatrix], tuple[bytes, ExactMatrix]]


class Canonical(NamedTuple):
    """Costly syllables and then a free element. Only its engine can read a symbol."""

    symbols: list[int]
    carry: Element


class Written(NamedTuple):
    """A language as a form file has it: all that its words come from, besides the gate set."""

    regex: str
    sets: tuple[tuple[str, str], ...] = ()
    syllables: Declared = ()
    by: str = "T"


class Syllable(NamedTuple):
    """One that a form declares."""

    codes: bytes
    weight: int
    """What it adds to the level of a word."""


Syllables: TypeAlias = tuple[tuple[str, Syllable], ...]


class Uniqueness(NamedTuple):
    """Whether two canonical words can be one operator, and on what that rests."""

    status: Literal["proved", "assumed", "open"]
    """It is "open" where no DFA of canonical words is known."""
    reason: str
    basis: Basis = "decision"
    reach: int = 0
    """The T-count up to which an assumed DFA is confirmed."""


class Shortest(NamedTuple):
    """A word, and a proved bound below the T-count of its operator."""

    codes: bytes
    least: int


class Listing(Protocol):
    """Words in an order, those of lower T-count first."""

    def size(self, t_count: int) -> int: ...

    def words(self, least: int, most: int) -> Iterator[Parsed]: ...

    def select(self, t_count: int, index: int) -> Parsed: ...

    def unrank(self, rank: int) -> Parsed: ...

    def rank(self, word: Parsed) -> int | str:
        """Or why it is none of the words."""


class Answer(NamedTuple):
    """A `Verdict` with codes for its words."""

    answer: bool | None
    basis: Basis
    reason: str
    witness: tuple[Parsed, ...] = ()
    bound: int | None = None
    is_least: bool = True
    assumed: bool | None = None

    @classmethod
    def undecided(cls, reason: str, bound: int | None = None) -> Answer:
        return cls(None, "bounded search", f"{reason}, and no proof applies", bound=bound)


BY_MATRICES = "the witness can be confirmed with matrices"


class Decision(NamedTuple):
    complete: Answer
    unique: Answer
    t_optimal: Answer
    unique_up_to_phase: Answer
    complete_up_to_phase: Answer
    unique_up_to_phase_from: int | None


class Meaning(ABC):
    """The operators that the words of one form denote."""

    sees_syllables = False
    """If not, it takes two words with the same gates for one."""

    @property
    @abstractmethod
    def is_reduced(self) -> bool:
        """Whether every word is known to have as few costly gates as its canonical word."""

    @abstractmethod
    def normalize(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        """A T-optimal word for the same operator, or None if the form has none."""

    @abstractmethod
    def any_word(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        """A word with the same canonical word, T-optimal if it can be, or None if there is none."""

    def is_least(self, word: bytes) -> bool | None:
        """Whether a word of the form is proved T-optimal. None where the gate set always knows."""
        return None

    @property
    def peel(self) -> Peel | None:
        """Like the finder's, if the form has its own that gives a stem of its word."""
        return None

    @abstractmethod
    def count_operators(self, t_count: int, exactly: bool, up_to_phase: bool) -> int:
        """The operators of the words of T-count at most, or exactly, `t_count`."""

    @abstractmethod
    def operator_series(self, up_to_phase: bool) -> Series:
        """The same for every T-count. Raises `InputError` where that is not known."""

    @abstractmethod
    def two_words(self, up_to_phase: bool, watch: Watch | None) -> tuple[Parsed, ...]:
        """Two with one canonical word, or none. Raises `LimitError` if that is not known."""

    @abstractmethod
    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        """An answer that needs canonical words to be unique is only as sure as that is."""


class Cheapest(ABC):
    """The cheapest words over some native gates."""

    keeps_t_count = False
    """Whether each of them is sure to have as few costly gates as its canonical word."""

    @abstractmethod
    def spell(self, codes: bytes) -> bytes:
        """A cheap word for the same operator, with the phase as Ws at its end."""

    def least(self, codes: bytes) -> tuple[bytes, bool]:
        """The cheapest such word that is found, and whether it is proved the cheapest."""
        return self.spell(codes), True

    @abstractmethod
    def form(self) -> Written:
        """The language of all those words."""

    @property
    def form_is_least(self) -> bool:
        """If not, the words of `form` have the fewest costly gates, but some are dearer."""
        return True

    @abstractmethod
    def mean_cost(self) -> float:
        """The limiting mean price of the form's words, for each syllable of a canonical word."""


class Rewriter(ABC):
    """Gives a word its canonical word, with no matrix."""

    is_local = False
    """Whether a factor changes only the syllables and the cosets that are nearest to it."""

    def __init__(self, alphabet: Alphabet) -> None:
        self._alphabet = alphabet

    @abstractmethod
    def canonicalize(self, codes: bytes) -> Canonical: ...

    @abstractmethod
    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        """Multiply on the right. The list of symbols may be used again."""

    @abstractmethod
    def spell(self, canonical: Canonical) -> bytes: ...

    @abstractmethod
    def count_cosets(self, canonical: Canonical) -> int:
        """The free stretches of a canonical word that lie outside P: its H′-count."""

    def reduce(self, codes: bytes) -> bytes:
        """The canonical word for the same operator."""
        return self.spell(self.canonicalize(codes))

    def power(self, codes: bytes, exponent: int) -> bytes:
        """By squaring, so that an operator of finite order takes any exponent."""
        base = codes if exponent >= 0 else self._alphabet.invert(codes)
        once, twice = (len(self.canonicalize(base * times).symbols) for times in (1, 2))
        # Each further factor adds what the second did, so a result past the limit is known at once.
        limits.WORD_LENGTH.check(2 * (twice - once) * abs(exponent))
        return power(base, abs(exponent), b"", lambda a, b: self.reduce(a + b))


class Finder(ABC):
    """Finds a short word for a matrix, or for another word."""

    has_cheapest_forms = False
    """Whether the words of `cheapest` are known to make a form."""

    @abstractmethod
    def peel(self, matrix: ExactMatrix, is_quick: bool = False) -> tuple[bytes, ExactMatrix]:
        """A word and a remainder whose product is `matrix`, a multiple of a unitary.

        If the unitary has a word, the remainder is a multiple of a free element, unless `doubt`.
        With `is_quick`, a search that would take long is left out.
        """

    @abstractmethod
    def shortest(self, codes: bytes) -> Shortest: ...

    @abstractmethod
    def cheapest(self, costs: Costs, shortest: bool = False) -> Cheapest:
        """Words with the fewest costly gates and then the least price, or with `shortest` the
        least price alone. Raises `InputError` if the native gates miss an operator.
        """

    @property
    def doubt(self) -> str:
        """Why `peel` may miss a word, if it may."""
        return ""

    @property
    def knows_every_phase(self) -> bool:
        """Whether the powers of W are known to be the only scalars among the operators."""
        return True


class Census:
    """Counts and lists the operators with no form. An engine that always has a form needs none."""

    def cosets(self, t_count: int, progress: Progress | None = None) -> list[int]:
        """The cosets gC of each least T-count up to this one. Zeros at the end may be left out."""
        raise _no_census()

    def quick_cosets(self, t_count: int) -> list[int] | None:
        """The same if that takes only a moment, and so is quicker than a proof."""
        return None

    def all_cosets(self, at_length: bool = False) -> list[int] | None:
        """The same to the last T-count, if the group is found to be finite.

        The search takes seconds, or `at_length` as long as that of a count may.
        """
        return None

    @property
    def index(self) -> int | None:
        """The number of all cosets, if that is known without listing them."""
        return None

    def moves(self, codes: bytes) -> IntegerArray:
        """Once `all_cosets` are found: for each letter x, the place of xgC by that of gC.

        C itself has the place 0.
        """
        raise _no_census()

    def listing(self) -> Listing:
        """One shortest word for each operator, as far as `cosets` goes."""
        raise _no_census()

    def require_known_phases(self) -> None:
        """Raises `InputError` if the search so far has met a scalar that is no power of W."""


class Forms(ABC):
    """The canonical words as a regular language. If none is known, asking raises `InputError`."""

    @property
    def exist(self) -> bool:
        return True

    @property
    @abstractmethod
    def uniqueness(self) -> Uniqueness: ...

    @property
    def is_proved(self) -> bool:
        """If so, each operator has one canonical word, which is T-optimal."""
        return self.uniqueness.status == "proved"

    @property
    @abstractmethod
    def stems(self) -> Written:
        """The canonical words without their last free element."""

    @property
    def continuations(self) -> Written:
        """Stems enough that a stem, one of these and a free element give every longer operator."""
        return self.stems

    @property
    def words(self) -> Written:
        return self.derive()

    @abstractmethod
    def derive(self, keep_order: bool = False) -> Written:
        """For a form file. With `keep_order` the syllables have the order of their gates."""

    @property
    @abstractmethod
    def syllables(self) -> SyllableFacts: ...

    @abstractmethod
    def shape(self) -> Shape: ...


class SyllableFacts(Protocol):
    """What a canonical syllable is."""

    @property
    def words(self) -> Sequence[Sequence[str]]:
        """What `<T'>` stands for in a regex: words with one costly letter each."""

    @property
    def unnamed(self) -> Sequence[bytes] | None:
        """Words for those that no letter stands for. None unless they are conjugates."""

    @property
    def compound(self) -> bytes | None:
        """One that counts 1 and takes several costly gates, if there is one."""

    @property
    def prime(self) -> PrimeIdeal | None:
        """The ideal whose residues tell most about them, if there is one."""


class Shape(NamedTuple):
    """What an engine can say of a gate set, as `GateSetSummary` describes it."""

    costly_order: int | None = None
    shared_order: int | None = None
    relation: tuple[bytes, ...] = ()
    syllables: int | None = None
    growth_rate: float | None = None
    states: int | None = None


class StateLattice(NamedTuple):
    """What a state of a chain form stands for."""

    name: str
    """That of its lattice's class. The standard lattice's is A."""
    entered: tuple[tuple[int, ...], ...]
    """A basis of the residue class by which it is entered."""


class Levels(ABC):
    """Operators by denominator exponent. Where the gates have none, asking raises `InputError`."""

    @abstractmethod
    def form(self) -> Written:
        """One word for every operator, with a syllable for each level."""

    @abstractmethod
    def weights(self, dfa: DFA) -> dict[str, int]:
        """The letters' levels, if they add up in each word of this DFA over gates."""

    @abstractmethod
    def lattices(self, dfa: DFA, syllables: Syllables) -> Sequence[StateLattice | None]:
        """By state, with None after the last free element. Empty unless it is a chain form."""


class Engine(NamedTuple):
    rewriter: Rewriter
    finder: Finder
    census: Census
    forms: Forms
    levels: Levels
    decide: Callable[[DFA, Syllables], Meaning]
    """What the words of any form denote."""


def _no_census() -> InputError:
    return InputError("this gate set's operators are not searched. Use its canonical form.")
