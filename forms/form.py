"""`Form`: a regex over gates, and all that the library does with one.

The upper floors are imported where they are used, so that a count starts quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar

from .. import limits
from ..automata import DFA, Formula
from ..automata.syllables import Letter
from ..errors import InputError, quoted
from ..progress import GAUGE, Progress
from ..text.table import Table
from .declarations import write_declaration
from .gates import GateSet
from .gates.alphabet import Mark
from .gates.gate_set import describe
from .gates.seam import Declared, Peel, Written
from .language import counting
from .language.compiled import BY_COST, BY_LEVEL, BY_T, Language, compiled
from .language.recognition import Rejection
from .library import GateSetLike, choose_or_qubit
from .library.migration import form_fields
from .notation.letters import rule_heads
from .notation.syllables import SyllablesLike, as_declared
from .vocabulary import Vocabulary
from .words import Word, WordLike
from .words.results import Contrast, Rule
from .words.word import respelled, unpack

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from .checking.verdicts import Verdicts
    from .graphs.explain import Explanation
    from .graphs.graph import Graph
    from .language.bound import Bound
    from .sweeps.batches import Batch

Result = TypeVar("Result")


@dataclass(frozen=True, init=False, repr=False)
class Form(Vocabulary):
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
        caveat: A sentence on why two words may be one operator. Counts and diagrams repeat it,
            and its formula is a bound.
        syllables: Whole words that it uses as `<name>`, each alone or with a weight for its level.
        by: What it counts, lists and ranks by, unless it is told otherwise: "T" or "level".
        is_gate_set: Whether it stands for its gate set, so that it counts operators.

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
    syllables: Declared = ()
    by: str = BY_T
    is_gate_set: bool = False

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
        syllables: SyllablesLike | Declared | None = None,
        by: str = BY_T,
        is_gate_set: bool = False,
    ) -> None:
        if not isinstance(regex, str):
            raise InputError(f"a regex is text, not {quoted(regex)}.")
        if by not in (BY_T, BY_LEVEL):
            raise InputError(f"a form is ranked by T or by level, not by {quoted(by)}.")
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
            syllables=as_declared(syllables),
            by=by,
            is_gate_set=is_gate_set,
        )

    def bound(self, epsilon: float | str | Decimal) -> Bound:
        """A lower bound on the T-count that this form needs to come within ε of every unitary.

        Args:
            epsilon: A distance between 0 and 1. Text can be smaller than any float.

        Returns:
            The bound, and how it grows as ε shrinks.

        Raises:
            InputError: ε is out of range, the form's count does not grow, or its gates are not
                dense.

        >>> int(form("ma").bound("1e-10"))
        95
        """
        from .language.bound import bound_for

        return bound_for(self._language, epsilon)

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

    # Spelling and deciding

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
        given = self._read(word_like)
        letters = self._letters(given, self._language)
        return respelled(given, self._language.write(letters, cliffords), self)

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

        return sweep(self.gate_set, self._source, function, start, stop, batch_size, executor)

    # Graphs

    @property
    def dfa(self) -> DFA:
        """The minimal DFA over single gates, Clifford letters and declared syllables."""
        return self._language.dfa

    def automaton(self, residues: str | None = None, *, gates: bool = False) -> Graph:
        """The minimal DFA as a graph.

        Args:
            residues: A view, whose classes each state then carries.
            gates: Read one gate at a time, and not one syllable.

        Returns:
            The graph, with all the syllables between two states on one edge. Each state of a chain
            form has the facts "lattice" and "dimension".

        Raises:
            InputError: The view is unknown, or both options are given.

        >>> [edge.label for edge in form("ma").automaton().edges][:2]
        ['T|HT|SHT', 'C']
        """
        from .graphs.of_forms import dfa_graph

        return dfa_graph(self._language, self.name, self.caveat, residues, gates)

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
        from .graphs.of_forms import residue_graph

        return residue_graph(self._language, self.name, self.caveat, view)

    def explain(self, word_like: WordLike, /, view: str | None = None) -> Explanation:
        """Follow a word through the residue graph, from the gate that acts first.

        A chain form's word is followed through its lattices, from the left, unless a view is given.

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
        from .graphs.lattices import chain_steps, lattices_of
        from .graphs.states import in_gates
        from .residues.views import view_for

        language, given = self._language, self._read(word_like)
        limits.EXPLAINED_GATES.check(len(given))
        if view is None and lattices_of(language):
            chain = tuple(chain_steps(language, self._letters(given, language)))
            return Explanation(given, "lattices", (), self.automaton, self, chain)
        chosen = view_for(self.gate_set, view)
        path = tuple(visits(self.gate_set, chosen, self._letters(given, in_gates(language))))
        return Explanation(given, chosen.name, path, self.residue_graph, self)

    @property
    def views(self) -> tuple[str, ...]:
        """The residue views of its gate set, the default first."""
        from .residues.views import views_of

        return views_of(self.gate_set)

    @property
    def declaration(self) -> str:
        """The regex with its named sets in front, as one line that `form` reads."""
        named = [*((name, text or "ε") for name, (text, _) in self.syllables), *self.sets]
        return "".join(f"{name} = {regex}; " for name, regex in named) + self.regex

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
        return write_declaration(self.gate_set, about, self._source)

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
        vars(self).update(form_fields(state))

    @property
    def _source(self) -> Written:
        return Written(self.regex, self.sets, self.syllables, self.by)

    @property
    def _language(self) -> Language:
        return compiled(self.gate_set, self._source)

    def _language_to(self, n: int) -> Language:
        return self._language

    def _count(self, n: int, asked: counting.Asked) -> int:
        if self.is_gate_set and asked.by == BY_COST:
            return counting.count_operators(self.gate_set, n, asked)
        return counting.count_words(self._language, n, asked)

    def _formula(self, asked: counting.Asked, unproved: bool) -> Formula:
        if self.is_gate_set and asked.by == BY_COST:
            return counting.formula_of_operators(self.gate_set, asked, unproved)
        return counting.formula_of_words(
            self._language, asked, unproved, is_bound=bool(self.caveat)
        )

    def _find(self, codes: bytes, t_optimal: bool, up_to_phase: bool) -> Word | None:
        meaning = self._language.meaning
        found = (meaning.normalize if t_optimal else meaning.any_word)(codes, up_to_phase)
        if found is None:
            return None
        return Word(self.gate_set, found, form=self, is_least=meaning.is_least(found))

    def _require_plain_phases(self) -> None:
        language, alphabet = self._language, self.gate_set.alphabet
        is_spelled = alphabet.phase_name in language.dfa.symbols or any(
            alphabet.phase in syllable.codes for syllable in language.syllables.values()
        )
        if is_spelled and not language.ends_in_each_phase:
            raise InputError(
                f"{quoted(self.name)} spells phases inside its words, so it cannot be listed up "
                "to phase. List all its words."
            )

    def _peel(self) -> Peel | None:
        return self._language.meaning.peel

    def _word(self, codes: bytes, marks: tuple[Mark, ...] = ()) -> Word:
        return Word(self.gate_set, codes, marks, form=self)

    def _letters(self, word_like: WordLike, language: Language) -> list[Letter]:
        letters = language.read(unpack(given := self._read(word_like)))
        if isinstance(letters, Rejection):
            raise self._lacks(given, letters)
        return letters

    def _contrast(self, other: Form, one_way: bool) -> Contrast | None:
        if other.gate_set is not self.gate_set:
            raise InputError(
                f"forms of {describe(self.gate_set)} and {describe(other.gate_set)} have no words "
                "in common. Set them side by side with `compare()`."
            )
        if (found := self._language.contrast(other._language, one_way)) is None:
            return None
        holder = self if found.side == "left" else other
        codes = self.gate_set.alphabet.encode(found.word)
        return Contrast(holder._word(codes), found.side, holder.name)


def language_of(form: Form) -> Language:
    return form._language


def form_of(gate_set: GateSet, written: Written, **about: Any) -> Form:
    return Form(gate_set=gate_set, **written._asdict(), **about)


def chain_form(gate_set: GateSet) -> Form:
    return form_of(gate_set, gate_set.levels.form(), name="chain", title="Chains of lattices")
