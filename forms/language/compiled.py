"""A compiled form: its DFA, and everything that is built from it on first use."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache

from ...automata import DFA, END, Difference, Ranking, Series, SyllableAutomaton
from ...automata.on_demand import difference, excess
from ...automata.syllables import Letter, Move
from ...errors import InputError, LimitError, quoted
from ..gates import CLASSES, GateSet
from ..gates.alphabet import Parsed, concatenate
from ..gates.seam import Meaning, Syllables, Written
from ..notation.gate_names import gate_names
from ..notation.letters import spell
from ..notation.lexicon import compile_form
from ..notation.syllables import read_syllables
from .phases import append_phases, erase_phases, restore_phases
from .pieces import Pieces
from .recognition import Reader, Rejection
from .tails import has_equal_tails

BY_T, BY_H, BY_LEVEL, BY_COST = "T", "H", "level", "cost"
WEIGHTS = (BY_T, BY_H, BY_LEVEL)


class _Own(str):
    """As a default: "T", unless the form declares another count."""


OWN_COUNT: str = _Own(BY_T)


def counted_by(by: str, *gate_sets: GateSet) -> str:
    """What n is, in a count by this over these gate sets."""
    if by != BY_T:
        return f"{by}-count" if by == BY_H else by
    first, *others = {each.notation.count_noun for each in gate_sets}
    return "costly-gate count" if others else first


class Language:
    """The DFA's symbols are letters, classes such as `C`, and the declared `syllables`.

    Words are counted and ranked `by` one of the `WEIGHTS`.
    """

    def __init__(self, gate_set: GateSet, dfa: DFA, syllables: Syllables, by: str) -> None:
        self.gate_set = gate_set
        self.dfa = dfa
        self.syllables = dict(syllables)
        self.by = by
        self.series = cache(self._series)
        self.reader = cache(
            lambda strict, marked: Reader(gate_set, dfa, strict, marked, self.syllables)
        )
        self._letters = lru_cache(maxsize=1 << 14)(lambda move: self.automaton.spell(*move))
        self._codes = lru_cache(maxsize=1 << 14)(lambda move: self.spell(self._letters(move)).codes)

    def counted(self, by: str) -> Language:
        """The same words, in the order of another weight."""
        syllables = tuple(self.syllables.items())
        return self if by == self.by else language_for(self.gate_set, self.dfa, syllables, by)

    @cached_property
    def in_gates(self) -> Language:
        """The same strings of gates, with no declared syllable."""
        if not self.syllables:
            return self
        names = {symbol: self.names(symbol) for symbol in self.syllables}
        return language_for(self.gate_set, self.dfa.substituted(names))

    @cached_property
    def automaton(self) -> SyllableAutomaton:
        return self.cut(self.dfa, self.by)

    @cached_property
    def by_syllable(self) -> SyllableAutomaton:
        """One move for each syllable, whatever its weight, as a diagram shows them."""
        if not self.syllables:
            return self.automaton
        ending = set(self._weights(self.dfa, BY_LEVEL))
        return SyllableAutomaton(self.dfa, ending, self.gate_set.free.class_sizes, BY_LEVEL)

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.automaton)

    @cached_property
    def meaning(self) -> Meaning:
        return self.gate_set.engine.decide(self.dfa, tuple(self.syllables.items()))

    def names(self, symbol: str) -> list[str]:
        """The letters of a declared syllable. Any other symbol is itself."""
        if symbol not in self.syllables:
            return [symbol]
        return [self.gate_set.alphabet.names[code] for code in self.syllables[symbol].codes]

    def spell(self, letters: Iterable[Letter], spelling: str = "standard") -> Parsed:
        return spell(self.gate_set, letters, spelling, self.syllables)

    @cached_property
    def ends_in_each_phase(self) -> bool:
        """Whether the words are some with no phase in them, each followed by each power of W."""
        phase = self.gate_set.alphabet.phase_name
        if self.dfa.symbols & {phase, *CLASSES} != {phase}:
            return False
        return self.dfa == append_phases(self.gate_set, self.phaseless)

    def restore_phases(self, letters: Sequence[Letter]) -> Sequence[Letter]:
        """A word of the form, from one that was found up to phase and so has lost its letters W."""
        return restore_phases(self.gate_set, self.dfa, letters)

    def read(self, word: Parsed, strict: bool = False) -> list[Letter] | Rejection:
        """The letters of a word.

        Our own spelling of a Clifford letter wins over any other reading.
        """
        letters = self.reader(True, bool(word.marks)).read(word)
        if isinstance(letters, Rejection) and not strict:
            return self.reader(False, bool(word.marks)).read(word)
        return letters

    def write(self, letters: Sequence[Letter], spelling: str = "standard") -> Parsed:
        """The gates of a word, with brackets only if it would otherwise read back as another."""
        marked = self.spell(letters, spelling)
        plain = Parsed(marked.codes)
        return plain if self._reads_one_way or self.read(plain) == list(letters) else marked

    def write_moves(self, moves: Sequence[Move]) -> Parsed:
        if self._reads_one_way:
            return Parsed(concatenate(map(self._codes, moves)))
        return self.write([letter for move in moves for letter in self._letters(move)])

    def size(self, n: int) -> int:
        return self.ranking.series.term(n)

    def select(self, n: int, index: int) -> Parsed:
        return self.write_moves(self.ranking.select(n, index))

    def unrank(self, rank: int) -> Parsed:
        return self.write_moves(self.ranking.unrank(rank))

    def rank(self, word: Parsed) -> int | str:
        if isinstance(letters := self.read(word), Rejection):
            return str(letters)
        return self.ranking.rank(self.automaton.moves(letters))

    def words(self, least: int, most: int) -> Iterator[Parsed]:
        """The words from one T-count to another, in rank order."""
        if self.ranking.heaviest is not None:
            most = min(most, self.ranking.heaviest)
        for t_count in range(least, most + 1):
            for stem in self.ranking.stems(t_count):
                state = stem[-1][1] if stem else 0
                tails = ((state, END, index) for index in range(self.automaton.tails[state]))
                if self._reads_one_way:
                    prefix = b"".join(map(self._codes, stem))
                    yield from (Parsed(prefix + self._codes(tail)) for tail in tails)
                else:
                    yield from (self.write_moves([*stem, tail]) for tail in tails)

    def contrast(self, other: Language, one_way: bool) -> Difference | None:
        """A shortest printed word of this language alone or, unless `one_way`, of either alone."""
        if self.syllables == other.syllables and (
            self.dfa == other.dfa or (one_way and self.dfa.excess(other.dfa) is None)
        ):
            return None
        ours, theirs = (language.reader(True, False).machine() for language in (self, other))
        return (excess if one_way else difference)(ours, theirs)

    @cached_property
    def phaseless(self) -> DFA:
        return erase_phases(self.gate_set, self.dfa, self.syllables)

    def in_syllables(self, up_to_phase: bool) -> SyllableAutomaton:
        """With no letter W if it is up to phase, but with every value of its classes."""
        dfa = self.phaseless if up_to_phase else self.dfa
        return self.automaton if dfa is self.dfa else self.cut(dfa)

    def _series(self, by: str, up_to_phase: bool) -> Series:
        automaton = (
            self.automaton
            if (by, up_to_phase) == (self.by, False)
            else self.cut(self.phaseless if up_to_phase else self.dfa, by, up_to_phase)
        )
        return Series(automaton.rows, automaton.tails)

    def cut(self, dfa: DFA, by: str = BY_T, up_to_phase: bool = False) -> SyllableAutomaton:
        group = self.gate_set.free
        phases = group.phases if up_to_phase else 1
        sizes = {name: size // phases for name, size in group.class_sizes.items()}
        return SyllableAutomaton(dfa, self._weights(dfa, by), sizes, counted_by(by, self.gate_set))

    def _weights(self, dfa: DFA, by: str) -> dict[str, int]:
        """Those of the symbols that have any."""
        if by not in WEIGHTS:
            raise InputError(f"cannot count by {quoted(by)}. Use {', '.join(WEIGHTS)} or cost.")
        if by == BY_LEVEL and self.dfa.symbols.isdisjoint(self.syllables):
            return self.gate_set.levels.weights(dfa)
        alphabet = self.gate_set.alphabet
        counted = _hadamards(self.gate_set, dfa) if by == BY_H else alphabet.costly_codes
        weights = {alphabet.names[code]: 1 for code in counted}
        for symbol, (codes, level) in self.syllables.items():
            gates = len(codes) - len(codes.translate(None, counted))
            weights[symbol] = level if by == BY_LEVEL else gates
        return {symbol: weight for symbol, weight in weights.items() if weight}

    @cached_property
    def _reads_one_way(self) -> bool:
        """A quick sufficient test: Clifford letters stand in tails only, and tails all differ."""
        if self.dfa.symbols.isdisjoint(CLASSES):
            return True
        if self.syllables or has_early_class(self.automaton):
            return False
        try:
            return not has_equal_tails(Pieces(self.gate_set, self.automaton))
        except LimitError:
            return False


def _hadamards(gate_set: GateSet, dfa: DFA) -> bytes:
    """The letters that are powers of H. Raises unless the DFA's classes are free of them."""
    if not (base := gate_names(gate_set).meanings.get(BY_H.lower())):
        raise InputError(f"{gate_set.name} has no gate H to count by. Count by T.")
    for name in sorted(dfa.symbols.intersection(CLASSES)):
        if any(base in word for factor in gate_set.free.class_factors(name) for word in factor):
            raise InputError(
                f"{name} holds elements with and without H, so its H-count is not one number. "
                "Spell the choices out: C is <H><P>, which for a qubit is (ε|H|SH)<P>."
            )
    return bytes(code for code, gate in enumerate(gate_set.alphabet.gates) if gate.base == base)


def language_for(
    gate_set: GateSet, dfa: DFA, syllables: Syllables = (), by: str = BY_T
) -> Language:
    return _language(gate_set, dfa, syllables, by)


_language = lru_cache(maxsize=64)(Language)


@lru_cache(maxsize=64)
def compiled(gate_set: GateSet, written: Written) -> Language:
    regex, sets, declared, by = written
    dfa = compile_form(gate_set, regex, sets, tuple(name for name, _ in declared))
    return language_for(gate_set, dfa, tuple(read_syllables(gate_set, declared).items()), by)


def stem_language(gate_set: GateSet) -> Language:
    """Canonical words without their last free element."""
    return compiled(gate_set, gate_set.forms.stems)


def canonical_language(gate_set: GateSet) -> Language:
    """One word for every operator: a stem and a free element."""
    return compiled(gate_set, gate_set.forms.words)


def has_early_class(automaton: SyllableAutomaton) -> bool:
    edges = automaton.fold(False, lambda symbol, later: later or symbol in CLASSES, any)
    return any(found for row in edges for target, found in row.items() if target != END)
