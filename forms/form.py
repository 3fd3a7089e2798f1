"""`Form`: a regex over gates, and all that the library does with one.

The upper floors are imported where they are used, so that a count starts quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import repeat
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from .. import limits
from ..automata import DFA, Cost, Formula, Series
from ..automata.syllables import Letter
from ..errors import InputError, NotInFormError, quoted
from ..progress import GAUGE, Progress
from ..text.table import Table
from .checking.caveats import vouch_for_counts, warn_of_words, warn_unless_proved
from .declarations import write_declaration
from .gates import GateSet
from .gates.alphabet import Mark
from .gates.gate_set import describe
from .gates.structure import Meaning
from .language.compiled import BY_COST, Language, canonical_language, compiled, counted_by
from .language.prices import Weights, cost_of, series_by_cost
from .language.recognition import Rejection
from .library import GateSetLike, choose_or_qubit
from .words import Word, WordLike, word
from .words.seeds import Seed, random_generator
from .words.word import unpack

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .checking.verdicts import Verdicts
    from .graphs.explain import Explanation
    from .graphs.graph import Graph
    from .language.bound import Bound
    from .language.native import NativeLike
    from .sweeps.batches import Batch
    from .words.results import Approximation, Contrast, Mixture, Nearest, Rule, Synthesis

Result = TypeVar("Result")


@dataclass(frozen=True, init=False, repr=False)
class Form:
    """A normal form, or a candidate for one. `form` is the usual way to get one.

    Words go in and come out in matrix order: the leftmost gate acts last. Any method raises
    `LimitError` for a job past a limit, and `InfiniteLanguageError` where it has to count a regex
    that has a loop with no T.

    Args:
        regex: The words, as docs/own-forms.md describes. It is compiled on first use.
        dimension: The prime whose Clifford+T gates it is over.
        name: What messages and tables call it; the regex by default.
        sets: The regexes that it uses as `<name>`.
        title: A line for listings and the report.
        source: Where it is published.
        gate_set: Any other gate set, in place of the dimension.
        caveat: A sentence on why two words may be one operator. Counts and diagrams repeat it.

    >>> ma = Form("(T|ε)(<step>)*C", sets={"step": "HT|SHT"})
    >>> ma.count(10), ma.formula()
    (589440, 192·(3·2ⁿ − 2))
    >>> normal = ma.normalize("HTHTTHT")
    >>> normal.syllables, ma.synthesize(normal.matrix()) == normal
    (('HT', 'SHT', 'X'), True)
    """

    regex: str
    dimension: int
    name: str
    sets: tuple[tuple[str, str], ...]
    title: str
    source: str
    gate_set: GateSet
    caveat: str = ""

    def __init__(
        self,
        regex: str,
        dimension: int = 2,
        *,
        name: str | None = None,
        sets: Mapping[str, str] | None = None,
        title: str = "",
        source: str = "",
        gate_set: GateSetLike | None = None,
        caveat: str = "",
    ) -> None:
        if not isinstance(regex, str):
            raise InputError(f"a regex is text, not {quoted(regex)}.")
        chosen = choose_or_qubit(dimension, gate_set)
        # The class is frozen, so its fields go straight into the instance's dictionary.
        vars(self).update(
            regex=regex,
            dimension=chosen.dimension,
            name=name or regex,
            sets=tuple(dict(sets or {}).items()),
            title=title,
            source=source,
            gate_set=chosen,
            caveat=caveat,
        )

    # Counting

    def count(
        self,
        n: int,
        *,
        exactly: bool = False,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = "T",
        weights: Weights | None = None,
    ) -> int:
        """The words of T-count at most n, or with `distinct` the operators that they denote.

        Args:
            n: The T-count.
            exactly: Count only T-count n itself. With `distinct`, that is the operators that have
                some word of T-count n, whether or not they have a cheaper one too.
            up_to_phase: Count once the words that differ only in their letters W and in the phases
                of their Clifford letters.
            distinct: Count operators. Warns if canonical words are only assumed to be unique.
            by: "T", "H" to count by H-count, or "cost" to count by total price.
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
        n = limits.natural(n, f"the {counted_by(by)}", limits.COUNT_T_COUNT)
        if distinct:
            return self._operators(by, weights).count_operators(n, exactly, up_to_phase)
        series, scale = self._series(by, weights, up_to_phase)
        return series.term(n * scale) if exactly else series.total(n * scale)

    def counts(
        self,
        t_counts: Iterable[int],
        *,
        exactly: bool = False,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = "T",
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
        return [
            self.count(
                n,
                exactly=exactly,
                up_to_phase=up_to_phase,
                distinct=distinct,
                by=by,
                weights=weights,
            )
            for n in limits.naturals(t_counts, f"the {counted_by(by)}", limits.COUNT_T_COUNT)
        ]

    def formula(
        self,
        *,
        up_to_phase: bool = False,
        distinct: bool = False,
        by: str = "T",
        weights: Weights | None = None,
    ) -> Formula:
        """The closed form, recurrence, generating function and growth rate of `count`.

        Args:
            up_to_phase: As for `count`, and so are `distinct`, `by` and `weights`.

        Returns:
            A formula, which can be called with n.

        Raises:
            InputError: `distinct` is asked of a form that is not T-optimal, or a price is no
                whole number.

        >>> form("qutrit").formula(up_to_phase=True)
        216·(8·6ⁿ − 3)/5
        """
        if distinct:
            return Formula.from_series(self._operators(by, weights).operator_series(up_to_phase))
        series, scale = self._series(by, weights, up_to_phase)
        if scale > 1:
            raise InputError(f"a formula needs whole prices. Multiply each by {scale}.")
        return Formula.from_series(series)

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
        return cost_of(self._language, _t_count(n), weights or {})

    def bound(self, epsilon: float | str | Decimal) -> Bound:
        """A lower bound on the T-count that this form needs to come within ε of every unitary.

        Args:
            epsilon: A distance between 0 and 1. Text can be smaller than any float.

        Returns:
            The bound, and how it grows as ε shrinks.

        Raises:
            InputError: ε is out of range, or the form's count does not grow.

        >>> int(form("ma").bound("1e-10"))
        95
        """
        from .language.bound import covering_bound

        meaning = self._language.meaning
        if meaning.is_reduced:
            return covering_bound(meaning.operator_series(True), self.dimension, epsilon)
        # Its operators have no formula, but are no more than its words, nor than all there are.
        languages = self._language, canonical_language(self.gate_set)
        bounds = (
            covering_bound(each.series("T", True), self.dimension, epsilon) for each in languages
        )
        return max(bounds, key=int)

    # Generating

    def words(self, n: int, *, exactly: bool = False) -> Iterator[Word]:
        """The words of T-count at most n.

        Args:
            n: The T-count.
            exactly: Leave out the words of lower T-count.

        Returns:
            The words in rank order, each made when it is asked for.

        >>> next(form("ma").words(3, exactly=True))
        word('HTHTHT')
        """
        n = _t_count(n)
        return (self._word(*parsed) for parsed in self._language.words(n if exactly else 0, n))

    def sample(self, n: int, *, seed: Seed = None) -> Word:
        """A word of one T-count, chosen uniformly.

        Args:
            n: The T-count.
            seed: A whole number, or a generator such as numpy's.

        Returns:
            The word, which is the same for the same seed in every release.

        Raises:
            InputError: The form has no word of that T-count.

        >>> form("ma").sample(5, seed=1)
        word('HTSHTHTSHTSHTHSSSW')
        """
        return next(self.samples(n, seed=seed))

    def samples(self, n: int, number: int | None = None, *, seed: Seed = None) -> Iterator[Word]:
        """Independent samples, each as `sample` gives it.

        Args:
            n: The T-count.
            number: How many; without end by default.
            seed: A whole number, or a generator such as numpy's.

        Returns:
            The words, each made when it is asked for.

        Raises:
            InputError: The form has no word of that T-count.

        >>> [each.t_count for each in form("ma").samples(4, 3)]
        [4, 4, 4]
        """
        ranking, generator, n = self._language.ranking, random_generator(seed), _t_count(n)
        if not (size := ranking.series.term(n)):
            raise InputError(
                f"{quoted(self.name)} has no word of T-count {n}. Choose another T-count."
            )
        turns = (
            repeat(None)
            if number is None
            else range(limits.natural(number, "the number of samples"))
        )
        return (
            self._word(*self._language.write_moves(ranking.select(n, generator.randrange(size))))
            for _ in turns
        )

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
        _t_count(given.t_count)
        return self._language.ranking.rank(self._language.automaton.moves(self._letters(given)))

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
        return self._word(*self._language.unrank(limits.natural(rank, "the rank")))

    # Recognising

    def accepts(self, word_like: WordLike, /, *, strict: bool = False) -> bool:
        """Whether the form has a word. `word in form` asks the same.

        Args:
            word_like: Text, a list of gate names, or a word.
            strict: A letter `C` must have the spelling that we print, and not just any.

        Returns:
            The answer. `rejection` gives the reason for a no.

        Raises:
            ParseError: The text is no word.

        >>> form("ma").accepts("HTHH"), form("ma").accepts("HTHH", strict=True)
        (True, False)
        """
        parsed = unpack(self._read(word_like))
        return self._language.reader(strict, bool(parsed.marks)).accepts(parsed)

    def __contains__(self, word_like: WordLike) -> bool:
        return self.accepts(word_like)

    def rejection(self, word_like: WordLike, /, *, strict: bool = False) -> Rejection | None:
        """Why the form does not have a word.

        Args:
            word_like: Text, a list of gate names, or a word.
            strict: As for `accepts`.

        Returns:
            Where the word fails and what could stand there, or None if it is accepted.

        Raises:
            ParseError: The text is no word.

        >>> form("ma").rejection("HTT").position
        2
        """
        letters = self._language.read(unpack(self._read(word_like)), strict)
        return letters if isinstance(letters, Rejection) else None

    def difference(self, other: Form) -> Contrast | None:
        """Tell two forms apart as languages.

        Args:
            other: A form over the same gate set.

        Returns:
            A shortest word that only one of them prints, or None if they are one language.

        Raises:
            InputError: The gate sets differ.

        >>> form("ma").difference(form("bs")).word
        word('SHT')
        """
        return self._contrast(other, one_way=False)

    def excess(self, other: Form) -> Contrast | None:
        """Find a word of this form that another lacks.

        Args:
            other: A form over the same gate set.

        Returns:
            A shortest such word, or None if `other` includes this form.

        Raises:
            InputError: The gate sets differ.

        >>> form("(HT)*C").excess(form("ma")) is None
        True
        """
        return self._contrast(other, one_way=True)

    # Normalising and deciding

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
            It comes with a warning unless the gate set's canonical words are proved unique.

        Raises:
            NotInFormError: The form has no such word.
            InputError: None was found, but canonical words are not known to be unique.

        >>> print(Form("(T|ε)(HTTT|SHT)*C").normalize("HT"))
        HTTTSSS
        """
        given = self._read(word_like)
        find = self._language.meaning.normalize if t_optimal else self._language.meaning.any_word
        operator, gates = unpack(given).codes, self.gate_set
        if up_to_phase:
            operator = gates.structure.reduce(operator).translate(None, gates.alphabet.phase)
        if (codes := find(operator, up_to_phase)) is None:
            raise self._no_word(given, "T-optimal " * t_optimal)
        warn_unless_proved(self.gate_set)
        return self._word(codes)

    normalise = normalize

    def respell(self, word_like: WordLike, /, cliffords: str = "standard") -> Word:
        """The same word with its letters `C` and `<P>` spelled anew.

        Args:
            word_like: One of the form's words.
            cliffords: "standard", or "shortest" over the fewest free gates, which are H and S.

        Returns:
            A word for the same operator, with the same rank.

        Raises:
            NotInFormError: The form does not have this word.

        >>> form("ma").respell("HTX", "shortest")
        word('HTHSSH')
        """
        return self._word(*self._language.write(self._letters(word_like), cliffords))

    def rules(self, cliffords: str = "standard") -> list[Rule]:
        """The rewriting rules of Matsumoto and Amano's appendix, for this form.

        Args:
            cliffords: The spelling, as for `respell`.

        Returns:
            For each costly gate T and each free element c, the form's word for c·T.

        Raises:
            InputError: The free group is too large to list.
            NotInFormError: The form has no word for one of them.

        >>> print(form("ma").rules()[8])
        ST = TS
        """
        from .language.rules import rule_heads
        from .words.results import Rule

        lefts = map(self._word, GAUGE.watch(rule_heads(self.gate_set, cliffords), "rules"))
        return [Rule(left, self.respell(self.normalize(left), cliffords)) for left in lefts]

    def check(self, *, certify: bool = False, progress: Progress | None = None) -> Verdicts:
        """Decide whether the form is complete, unique and T-optimal, for all T-counts at once.

        Args:
            certify: For a prime from 5, trust the machine check of `certify` and not the theorem.
            progress: Called with the work done and an estimate of all of it, which may grow.

        Returns:
            The verdicts, with a witness for each "no". One that passes a limit is undecided.

        Raises:
            InfiniteLanguageError: The form has infinitely many words of one T-count.
            LimitError: It has too many syllables to list.

        >>> Form("(T|HT|SHT)*C").check()["unique"].describe_witness()
        'I = TTSSS'
        """
        from .checking.check import check

        return check(self._language, self.name, certify, progress)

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
        from .words.results import Synthesis

        peel = self._language.meaning.peel if self.regex else None
        codes, up_to_phase, distance, met = find_word(
            self.gate_set, matrix, up_to_phase, tolerance, peel
        )
        found = self._any_phase(codes) if up_to_phase else self.normalize(self._word(codes))
        return Synthesis(found, up_to_phase, distance, met)

    def batches(self, start: int, stop: int, *, batch_size: int | None = None) -> Iterator[Batch]:
        """The float matrices of a range of ranks, in bounded memory.

        Args:
            start: The first rank.
            stop: The rank after the last.
            batch_size: The matrices in one batch; by default about 4 MB of them.

        Returns:
            The batches in rank order, each made when it is asked for.

        Raises:
            InputError: The form has fewer words.

        >>> next(form("ma").batches(0, 192)).matrices.shape
        (192, 2, 2)
        """
        return self.sweep(lambda batch: batch, start, stop, batch_size=batch_size)

    def sweep(
        self,
        function: Callable[[Batch], Result],
        start: int,
        stop: int,
        *,
        batch_size: int | None = None,
        executor: Executor | None = None,
    ) -> Iterator[Result]:
        """Map a function over `batches`.

        Args:
            function: Called with each batch.
            start: The first rank.
            stop: The rank after the last.
            batch_size: As for `batches`.
            executor: Where to run. Only the ranges are sent, and each worker makes its own batches.

        Returns:
            The results in rank order.

        Raises:
            InputError: The form has fewer words.

        >>> list(form("ma").sweep(lambda batch: batch.start, 0, 300, batch_size=200))
        [0, 200]
        """
        from .sweeps.sweep import sweep

        return sweep(
            self.gate_set, (self.regex, self.sets), function, start, stop, batch_size, executor
        )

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
        from .words.results import Nearest

        codes, distance, searched = find_nearest(
            self.gate_set, matrix, _t_count(n), executor, progress
        )
        return Nearest(self._any_phase(codes), distance, searched)

    @overload
    def approximate(
        self,
        target: Any,
        epsilon: float | str | Decimal,
        *,
        mixed: Literal[False] = ...,
        native: NativeLike | None = ...,
        weights: Weights | None = ...,
        shortest: bool = ...,
        effort: float = ...,
        executor: Executor | None = ...,
        progress: Progress | None = ...,
    ) -> Approximation: ...

    @overload
    def approximate(
        self,
        target: Any,
        epsilon: float | str | Decimal,
        *,
        mixed: Literal[True],
        native: NativeLike | None = ...,
        weights: Weights | None = ...,
        shortest: bool = ...,
        effort: float = ...,
        executor: Executor | None = ...,
        progress: Progress | None = ...,
    ) -> Mixture: ...

    @overload
    def approximate(
        self,
        target: Any,
        epsilon: float | str | Decimal,
        *,
        mixed: bool,
        native: NativeLike | None = ...,
        weights: Weights | None = ...,
        shortest: bool = ...,
        effort: float = ...,
        executor: Executor | None = ...,
        progress: Progress | None = ...,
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
        from .approximation.approximate import as_effort, as_epsilon, solve
        from .approximation.mixtures import mix
        from .approximation.problem import Problem
        from .inputs.targets import as_target
        from .language.native import phaseless_speller
        from .words.results import Approximation, Mixture

        wanted = as_target(self.gate_set, target), as_epsilon(epsilon)
        respell = phaseless_speller(self.gate_set, native, weights, shortest)
        spell = self._canonical_word if respell else self._in_some_phase
        problem = Problem(self.gate_set, *wanted, spell, as_effort(effort), executor, progress)
        if mixed:
            words, probabilities, distance = mix(problem, self.name)
            if respell:
                words = [Word(self.gate_set, respell(unpack(each).codes)) for each in words]
            return Mixture(tuple(words), tuple(probabilities), distance)
        codes, optimal, closest = solve(problem, self.name)
        found, distance = problem.confirmed[codes]
        if respell:
            least, found = found.t_count, Word(self.gate_set, respell(codes))
            if found.t_count > least:
                optimal = closest = False
        return Approximation(found, found.t_count, distance, optimal, closest)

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

    # Graphs

    @property
    def dfa(self) -> DFA:
        """The minimal DFA over single gates and Clifford letters."""
        return self._language.dfa

    def automaton(self, residues: str | None = None, *, gates: bool = False) -> Graph:
        """The minimal DFA as a graph.

        Args:
            residues: A view, whose classes each state then carries.
            gates: Read one gate at a time, and not one syllable.

        Returns:
            The graph, with all the syllables between two states on one edge.

        Raises:
            InputError: The view is unknown, or both options are given.

        >>> [edge.label for edge in form("ma").automaton().edges][:2]
        ['T|HT|SHT', 'C']
        """
        from .graphs.states import gate_graph, syllable_graph
        from .graphs.walk import walk_of
        from .residues.views import view_for

        if gates:
            if residues:
                raise InputError(
                    "residue classes annotate the DFA over syllables, not over gates. "
                    "Ask for one of the two."
                )
            return self._with_caveats(gate_graph(self._language, self.name))
        if not residues:
            return self._with_caveats(syllable_graph(self._language, self.name, {}, None))
        walk = walk_of(self._language, view_for(self.gate_set, residues))
        graph = syllable_graph(self._language, self.name, walk.classes, residues)
        return self._with_caveats(replace(graph, caveat=walk.caveat))

    def residue_graph(self, view: str | None = None) -> Graph:
        """The moves between residue classes that the form's words make.

        Args:
            view: One of `views`; the first by default.

        Returns:
            The graph, whose node 0 is the class of the identity.

        Raises:
            InputError: The gate set has no such view.

        >>> len(form("ma").residue_graph("bloch").nodes)
        4
        """
        from .graphs.walk import walk_of
        from .residues.views import view_for

        walk = walk_of(self._language, view_for(self.gate_set, view))
        return self._with_caveats(walk.graph(self.name))

    def explain(self, word_like: WordLike, /, view: str | None = None) -> Explanation:
        """Follow a word through the residue graph, from the gate that acts first.

        Args:
            word_like: One of the form's words.
            view: One of `views`; the first by default.

        Returns:
            The class and the counts after each step.

        Raises:
            NotInFormError: The form does not have this word.

        >>> [visit.k for visit in form("ma").explain("THT", "bloch").visits]
        [0, 1, 1, 2]
        """
        from .graphs.explain import Explanation, visits
        from .residues.views import view_for

        chosen, given = view_for(self.gate_set, view), self._read(word_like)
        limits.EXPLAINED_GATES.check(len(given))
        path = tuple(visits(self.gate_set, chosen, self._letters(given)))
        return Explanation(given, chosen.name, path, self.residue_graph, self)

    @property
    def views(self) -> tuple[str, ...]:
        """The residue views of its gate set, the default first."""
        from .residues.views import views_of

        return views_of(self.gate_set)

    @property
    def declaration(self) -> str:
        """The regex with its named sets in front, as one line that `form` reads."""
        return "".join(f"{name} = {regex}; " for name, regex in self.sets) + self.regex

    def to_toml(self) -> str:
        """The text of a form file for this form. A user's gate set is written into it.

        >>> print(Form("(HT)*C", name="short").to_toml())
        version = 1
        name = "short"
        dimension = 2
        regex = "(HT)*C"
        <BLANKLINE>
        """
        about = {key: getattr(self, key) for key in ("name", "title", "source", "caveat")}
        return write_declaration(self.gate_set, self.regex, dict(self.sets), about)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<Form {self.name!r}, {describe(self.gate_set).removeprefix('the ')}>"

    def _repr_html_(self) -> str:
        rows = [
            ("regex", self.declaration),
            ("dimension", str(self.dimension)),
            ("gate set", self.gate_set.name),
            ("title", self.title),
            ("source", self.source),
        ]
        return Table(("form", self.name), tuple(row for row in rows if row[1])).to_html()

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of release 0.1.0 has only a dimension.
        vars(self).update(
            state, gate_set=choose_or_qubit(state["dimension"], state.get("gate_set"))
        )

    @property
    def _language(self) -> Language:
        return language_of(self)

    def _word(self, codes: bytes, marks: tuple[Mark, ...] = ()) -> Word:
        return Word(self.gate_set, codes, marks, self)

    def _with_caveats(self, graph: Graph) -> Graph:
        return replace(graph, caveat=f"{self.caveat} {graph.caveat}".strip())

    def _letters(self, word_like: WordLike) -> list[Letter]:
        given = self._read(word_like)
        letters = self._language.read(unpack(given))
        if isinstance(letters, Rejection):
            raise NotInFormError(
                f"{quoted(given)} is not a word of {quoted(self.name)}: "
                f"{letters} Normalise it first."
            )
        return letters

    def _series(self, by: str, weights: Weights | None, up_to_phase: bool) -> tuple[Series, int]:
        """The counts of words, and how many of their terms make one unit of n."""
        warn_of_words(self.name, self.caveat)
        if by == BY_COST:
            return series_by_cost(self._language, weights or {}, up_to_phase)
        if weights:
            raise InputError('weights are for a count by price. Add `by="cost"`.')
        return self._language.series(by, up_to_phase), 1

    def _operators(self, by: str, weights: Weights | None) -> Meaning:
        if by != "T" or weights:
            raise InputError(
                "distinct operators are counted by T-count only. Drop one of the two options."
            )
        vouch_for_counts(self.gate_set)
        return self._language.meaning

    def _no_word(self, operator: Word, kind: str = "") -> InputError | NotInFormError:
        if not self.gate_set.structure.is_proved:
            reason = self.gate_set.structure.uniqueness.reason
            return InputError(
                f"cannot tell whether {quoted(self.name)} has a word for {quoted(operator)}. "
                f"No {kind}word reduces to its canonical word, but {reason}. Use a complete form."
            )
        return NotInFormError(
            f"{quoted(self.name)} has no {kind}word for the operator {quoted(operator)}. "
            f"Use a complete{', T-optimal' * bool(kind)} form."
        )

    def _read(self, given: WordLike) -> Word:
        return word(given, gate_set=self.gate_set)

    def _any_phase(self, codes: bytes) -> Word:
        if (found := self._language.meaning.any_word(codes, up_to_phase=True)) is None:
            raise self._no_word(self._word(codes))
        return self._word(found)

    def _in_some_phase(self, codes: bytes) -> Word | None:
        found = self._language.meaning.normalize(codes, up_to_phase=True)
        return None if found is None else self._word(found)

    def _canonical_word(self, codes: bytes) -> Word:
        return Word(self.gate_set, self.gate_set.structure.reduce(codes))

    def _contrast(self, other: Form, one_way: bool) -> Contrast | None:
        from .words.results import Contrast

        if other.gate_set is not self.gate_set:
            raise InputError(
                f"forms of {describe(self.gate_set)} and {describe(other.gate_set)} have no words "
                "in common. Set them side by side with `compare()`."
            )
        found = self._language.contrast(other._language, one_way)
        if found is None:
            return None
        holder = self if found.side == "left" else other
        return Contrast(
            holder._word(self.gate_set.alphabet.encode(found.word)), found.side, holder.name
        )


def language_of(form: Form) -> Language:
    if not (form.regex or form.gate_set.structure.has_form):
        return canonical_language(form.gate_set)  # which says that there is none
    return compiled(form.gate_set, form.regex, form.sets)


def _t_count(n: int) -> int:
    return limits.natural(n, "the T-count", limits.WORD_T_COUNT)
