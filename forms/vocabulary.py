"""`Vocabulary`: what a form and an open set share, which is words for a gate set's operators.

The upper floors are imported where they are used, so that a count starts quickly.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypedDict, Unpack, overload

from .. import limits
from ..automata import Cost, Formula
from ..errors import InputError, NotInFormError, quoted
from ..progress import Progress
from .gates import GateSet
from .gates.alphabet import Mark
from .gates.seam import Listing, Peel
from .language.compiled import BY_T, OWN_COUNT, Language, counted_by
from .language.counting import Asked
from .language.prices import Weights, costs_of
from .words import Word, WordLike, word
from .words.results import Approximation, Mixture, Nearest, Synthesis
from .words.seeds import Seed, draws
from .words.word import unpack

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .language.native import NativeLike


class _How(TypedDict, total=False):
    """The options of `approximate` that do not change the type of its result."""

    native: NativeLike | None
    weights: Weights | None
    shortest: bool
    effort: float
    executor: Executor | None
    progress: Progress | None


_Epsilon: TypeAlias = "float | str | Decimal"


class Vocabulary(ABC):
    """Words go in and come out in matrix order: the leftmost gate acts last."""

    name: str
    gate_set: GateSet
    by: str = BY_T

    # Counting

    def count(
        self,
        n: int,
        *,
        exactly: bool = False,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = OWN_COUNT,
        weights: Weights | None = None,
    ) -> int:
        """The words of T-count at most n, or with `distinct` the operators that they denote.

        A gate set that is given as a form counts its operators, each at its least T-count or price.

        Args:
            n: The T-count.
            exactly: Count only T-count n itself. With `distinct`, that is the operators that have
                some word of T-count n, whether or not they have a cheaper one too.
            up_to_phase: Count once the words that differ only in their letters W and in the phases
                of their Clifford letters.
            distinct: Count operators.
            by: "T", "H" for the H-count, "level", or "cost" for the total price. By default the
                T-count, unless the form declares another.
            weights: The prices for "cost", as for `cost`.

        Returns:
            The exact number.

        Raises:
            InputError: The options do not fit the form or its gate set.
            LimitError: The count takes too much work.

        >>> Form("(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}W{0,7}").count(3, up_to_phase=True)
        528
        >>> Form("(H? T)*").count(4, by="cost", weights={"H": 2})
        8
        """
        n = limits.natural(n, f"the {self._unit(by := self._own(by))}", limits.COUNT_T_COUNT)
        return self._count(n, Asked(exactly, up_to_phase, distinct, by, weights))

    def counts(
        self,
        t_counts: Iterable[int],
        *,
        exactly: bool = False,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = OWN_COUNT,
        weights: Weights | None = None,
    ) -> list[int]:
        """`count` at each of several T-counts, with the same options.

        Args:
            t_counts: Such as `range(11)`.

        Returns:
            The counts, in that order. `count_table` lays them out.

        Raises:
            InputError: There is no T-count, or one is no whole number from 0.
            LimitError: They are too many or too great.

        >>> Form("(T|ε)(HT|SHT)*C").counts(range(4))
        [192, 768, 1920, 4224]
        """
        asked = Asked(exactly, up_to_phase, distinct, self._own(by), weights)
        rows = limits.naturals(t_counts, f"the {self._unit(asked.by)}", limits.COUNT_T_COUNT)
        return [self._count(n, asked) for n in rows]

    def formula(
        self,
        *,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = OWN_COUNT,
        weights: Weights | None = None,
        unproved: bool = False,
    ) -> Formula:
        """The closed form, recurrence, generating function and growth rate of `count`.

        Args:
            up_to_phase: As for `count`, and so are `distinct`, `by` and `weights`.
            unproved: Where the operators have no proved formula, take a bound above them.

        Returns:
            A formula, which can be called with n.

        Raises:
            InputError: The operators have no proved formula, or a price is no whole number.

        >>> form("qutrit").formula(up_to_phase=True)
        216·(8·6ⁿ − 3)/5
        """
        return self._formula(Asked(False, up_to_phase, distinct, self._own(by), weights), unproved)

    def cost(self, n: int, weights: Weights | None = None) -> Cost | None:
        """What the words of one T-count cost.

        Args:
            n: The T-count.
            weights: Prices by gate. Any other costs 1, or the price of `*`, and W nothing.

        Returns:
            The least, mean and greatest cost, or None if there is no such word.

        Raises:
            InputError: A weight is no number, or names no gate.

        >>> form("ma").cost(10, {"*": 0, "H": 1}).greatest
        11
        """
        language = self._language_to(n := self._t_count(n)).counted(BY_T)
        return costs_of(language, [n], weights or {})[n]

    # Generating

    def words(
        self, n: int, *, exactly: bool = False, up_to_phase: bool = False, by: str = OWN_COUNT
    ) -> Iterator[Word]:
        """The words of T-count at most n.

        Args:
            n: The T-count.
            exactly: Leave out the words of lower T-count.
            up_to_phase: Leave out those with a phase W, so that `count` with it is their number.
            by: What n is, as for `count`, but not a cost.

        Returns:
            The words, in rank order unless `by` is given, each made when it is asked for.

        >>> next(form("ma").words(3, exactly=True))
        word('HTHTHT')
        """
        listing = self._listing(n := self._t_count(n, by), self._own(by))
        found, phase = listing.words(n if exactly else 0, n), self.gate_set.alphabet.phase
        if up_to_phase and phase:
            self._require_plain_phases()
            found = (parsed for parsed in found if phase not in parsed.codes)
        return (self._word(*parsed) for parsed in found)

    def sample(self, n: int, *, seed: Seed = None, by: str = OWN_COUNT) -> Word:
        """A word of one T-count, chosen uniformly.

        Args:
            n: The T-count.
            seed: A whole number, or a generator such as numpy's.
            by: What n is, as for `words`.

        Returns:
            The word, which is the same for the same seed in every release.

        Raises:
            InputError: The form has no word of that T-count.

        >>> form("ma").sample(5, seed=1)
        word('HTSHTHTSHTSHTHSSSW')
        """
        return next(self.samples(n, seed=seed, by=by))

    def samples(
        self, n: int, number: int | None = None, *, seed: Seed = None, by: str = OWN_COUNT
    ) -> Iterator[Word]:
        """Independent samples, each as `sample` gives it.

        Args:
            n: The T-count.
            number: How many; without end by default.
            seed: A whole number, or a generator such as numpy's.
            by: What n is, as for `words`.

        Returns:
            The words, each made when it is asked for.

        Raises:
            InputError: The form has no word of that T-count.

        >>> [each.t_count for each in form("ma").samples(4, 3)]
        [4, 4, 4]
        """
        listing = self._listing(n := self._t_count(n, by), by := self._own(by))
        if not (size := listing.size(n)):
            name, unit = quoted(self.name), self._unit(by)
            raise InputError(f"{name} has no word of {unit} {n}. Choose another {unit}.")
        return (self._word(*listing.select(n, index)) for index in draws(size, number, seed))

    def rank(self, word_like: WordLike, /) -> int:
        """The place of a word among all the form's words.

        Args:
            word_like: Text, a list of gate names, or a word.

        Returns:
            The rank, from 0, with lower T-counts first.

        Raises:
            NotInFormError: The form does not have this word.

        >>> form("ma").rank("HT")
        192
        """
        given = self._read(word_like)
        place = self._listing(self._t_count(given.t_count), self.by).rank(unpack(given))
        if isinstance(place, str):
            raise self._lacks(given, place)
        return place

    def unrank(self, rank: int) -> Word:
        """The inverse of `rank`.

        Args:
            rank: A whole number from 0, of any length.

        Returns:
            The word in that place.

        Raises:
            InputError: The form has fewer words.

        >>> form("ma").unrank(192)
        word('HT')
        """
        found = self._word(*self._listing(0, self.by).unrank(limits.natural(rank, "the rank")))
        self._listing(found.t_count, self.by)  # refuses a word past what is confirmed
        return found

    # Normalising

    def normalize(
        self, word_like: WordLike, /, *, t_optimal: bool = False, up_to_phase: bool = False
    ) -> Word:
        """The form's word for the same operator, phase included, in linear time.

        Args:
            word_like: Any word in the form's gates.
            t_optimal: Take no word that has more T gates than the operator needs.
            up_to_phase: Take a word in any global phase, and the same for all of them.

        Returns:
            A T-optimal word if the form has one, and else another. Of several, one fixed choice.
            Its `optimal` says whether it is proved to have the fewest costly gates.

        Raises:
            NotInFormError: The form has no such word.
            InputError: None was found, but canonical words are not known to be unique.

        >>> print(Form("(T|ε)(HTTT|SHT)*C").normalize("HT"))
        HTTTSSS
        """
        codes = unpack(self._read(word_like)).codes
        if up_to_phase:
            codes = self.gate_set.phaseless(codes)
        return self._require(codes, t_optimal, up_to_phase)

    normalise = normalize

    # Matrices

    def synthesize(
        self, matrix: Any, *, up_to_phase: bool = False, tolerance: float | None = None
    ) -> Word:
        """The form's word for a matrix.

        Args:
            matrix: A unitary or an adjoint matrix: exact, numpy, sympy or nested lists.
            up_to_phase: Allow any global phase.
            tolerance: For floats, how far off they may be; by default what their digits allow.

        Returns:
            The word, which has been confirmed against the matrix.

        Raises:
            NotCliffordTError: No word has this matrix. Its `reason` says why.
            NotInFormError: The form has no word for this operator.

        >>> form("ma").synthesize([[1, 0], [0, "exp(i*pi/4)"]])
        word('T')
        """
        return self.synthesis(matrix, up_to_phase=up_to_phase, tolerance=tolerance).word

    synthesise = synthesize

    def synthesis(
        self, matrix: Any, *, up_to_phase: bool = False, tolerance: float | None = None
    ) -> Synthesis:
        """`synthesize`, with the same errors, and with how well the word fits.

        Args:
            matrix: As for `synthesize`, and so are `up_to_phase` and `tolerance`.

        Returns:
            The word, its distance from a float matrix, and the tolerance that it met.

        >>> form("ma").synthesis([[0, 1], [1, 0]]).distance
        0.0
        """
        from .synthesis.find import find_word

        found = find_word(self.gate_set, matrix, up_to_phase, tolerance, self._peel())
        return Synthesis(self._require(found.codes, False, found.up_to_phase), *found[1:])

    def nearest(
        self,
        matrix: Any,
        n: int,
        *,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Nearest:
        """The operator of T-count at most n that is closest to a unitary, up to phase.

        Args:
            matrix: The unitary: anything that `approximate` takes.
            n: The T-count.
            executor: Where to run a long search. It does not change the result.
            progress: Called with the operators searched and in all, first with 0.

        Returns:
            The form's word for it, its distance, and how many operators it was chosen from.

        Raises:
            InputError: The matrix is no unitary.
            NotInFormError: The form has no word for the closest operator.

        >>> form("ma").nearest([[0.6, -0.8], [0.8, 0.6]], 10).word.t_count
        10
        """
        from .approximation.nearest import find_nearest

        codes, distance, searched = find_nearest(
            self.gate_set, matrix, self._t_count(n), executor, progress
        )
        return Nearest(self._require(codes, False, True), distance, searched)

    @overload
    def approximate(
        self, target: Any, epsilon: _Epsilon, *, mixed: Literal[False] = ..., **how: Unpack[_How]
    ) -> Approximation: ...

    @overload
    def approximate(
        self, target: Any, epsilon: _Epsilon, *, mixed: Literal[True], **how: Unpack[_How]
    ) -> Mixture: ...

    @overload
    def approximate(
        self, target: Any, epsilon: _Epsilon, *, mixed: bool, **how: Unpack[_How]
    ) -> Approximation | Mixture: ...

    def approximate(
        self,
        target: Any,
        epsilon: float | str | Decimal,
        *,
        mixed: bool = False,
        native: NativeLike | None = None,
        weights: Weights | None = None,
        shortest: bool = False,
        effort: float = 1,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> Approximation | Mixture:
        """The form's word of least T-count within ε of a unitary, and of those the closest.

        The distance is the operator norm up to phase, and is confirmed in rigorous arithmetic.

        Args:
            target: Text such as `rz(0.1)` or `u3(1, 2, 3)`, which is read exactly; a matrix of any
                kind, or its text; a word; or a gate of Qiskit's or Cirq's.
            epsilon: The greatest distance allowed.
            mixed: For a qubit, give a few words to choose among at random, with about half the
                T gates. ε then bounds half the diamond distance of that channel.
            native: Spell the operator as cheaply as these gates allow, as `cheapest` does, and not
                as the form does. The word has no W. If it takes more T gates than the operator
                needs, as S = TT does, it is not marked optimal.
            weights: Prices of native gates. Any other costs 1.
            shortest: Spell it at the least total price, whatever the T-count.
            effort: A factor on the budgets, past which the word may not be optimal.
            executor: Where to run a long search. It does not change the result.
            progress: Called with the work done and an estimate of all of it, which may grow.

        Returns:
            The word, its T-count and distance, and whether it is proved to be the best. With
            `mixed`, the words, their probabilities, the mean T-count and the distance.

        Raises:
            InputError: The target is no unitary, or is not known as precisely as ε asks. Or the
                native gates miss an operator.
            LimitError: ε is out of reach for this gate set. The message gives one that is in reach.
            NotInFormError: The form has no T-optimal word for the operators within ε.

        >>> found = Form("(T|ε)(HT|SHT)*C").approximate("u3(1, 2, 3)", 1e-6)
        >>> found.t_count, found.distance < 1e-6, found.optimal
        (57, True, True)
        >>> Form("(T|ε)(HT|SHT)*C").approximate("rz(-0.8)", 0.01, native="h,s,t,tdg").word
        word('T^-1')
        """
        from .approximation.approximate import as_effort, as_epsilon
        from .approximation.in_words import approximation, mixture, speller
        from .approximation.problem import Problem
        from .inputs.targets import as_target
        from .language.native import phaseless_speller

        gates = self.gate_set
        wanted = as_target(gates, target), as_epsilon(epsilon)
        respell = phaseless_speller(gates, native, weights, shortest)
        spell = speller(gates, respell, lambda codes: self._find(codes, True, True))
        problem = Problem(gates, *wanted, spell, as_effort(effort), executor, progress)
        return (mixture if mixed else approximation)(problem, self.name, respell)

    def distance(self, word: WordLike, target: Any) -> float:
        """The distance from any word to a unitary, in the operator norm and up to phase.

        Args:
            word: A word in the form's gates. It need not be one of the form's.
            target: Anything that `approximate` takes.

        Returns:
            The nearest float to the true distance.

        Raises:
            InputError: The word cannot be read, or the target is no unitary.

        >>> round(Form("(T|ε)(HT|SHT)*C").distance("T", "rz(pi/4 + 2e-30)") / 1e-30, 12)
        1.0
        """
        from .inputs.targets import as_target

        operator = self._read(word).matrix()
        return as_target(self.gate_set, target).measure(operator).distance

    def __str__(self) -> str:
        return self.name

    @abstractmethod
    def _count(self, n: int, asked: Asked) -> int: ...

    @abstractmethod
    def _formula(self, asked: Asked, unproved: bool) -> Formula: ...

    @abstractmethod
    def _language_to(self, n: int) -> Language:
        """Its words, for a question that goes no further than T-count n."""

    @abstractmethod
    def _find(self, codes: bytes, t_optimal: bool, up_to_phase: bool) -> Word | None:
        """Its word for an operator, if it has one."""

    def _listing(self, n: int, by: str) -> Listing:
        return self._language_to(n).counted(by)

    def _peel(self) -> Peel | None:
        """Its own way to take a matrix apart, if it has one."""
        return None

    def _unit(self, by: str) -> str:
        return counted_by(by, self.gate_set)

    def _t_count(self, n: int, by: str = BY_T) -> int:
        return limits.natural(n, f"the {self._unit(by)}", limits.WORD_T_COUNT)

    def _require_plain_phases(self) -> None:  # noqa: B027 - canonical words have them
        """Raises unless just one word has no W, of those that are equal up to phase."""

    def _own(self, by: str) -> str:
        return self.by if by is OWN_COUNT else by

    def _read(self, given: WordLike) -> Word:
        return word(given, gate_set=self.gate_set)

    def _word(self, codes: bytes, marks: tuple[Mark, ...] = ()) -> Word:
        return Word(self.gate_set, codes, marks)

    def _require(self, codes: bytes, t_optimal: bool, up_to_phase: bool) -> Word:
        if (found := self._find(codes, t_optimal, up_to_phase)) is not None:
            return found
        name, operator = quoted(self.name), quoted(self._word(codes))
        kind = "T-optimal " * t_optimal
        if not self.gate_set.forms.is_proved:
            raise InputError(
                f"cannot tell whether {name} has a word for {operator}. No {kind}word reduces to "
                f"its canonical word, but {self.gate_set.forms.uniqueness.reason}. "
                "Use a complete form."
            )
        raise NotInFormError(
            f"{name} has no {kind}word for the operator {operator}. "
            f"Use a complete{', T-optimal' * t_optimal} form."
        )

    def _lacks(self, given: Word, reason: object) -> NotInFormError:
        return NotInFormError(
            f"{quoted(given)} is not a word of {quoted(self.name)}: {reason} Normalise it first."
        )


def language_to(words: Vocabulary, n: int) -> Language:
    return words._language_to(n)
