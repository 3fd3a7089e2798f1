"""A compiled form: its DFA, and everything that is built from it on first use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache

from ...automata import DFA, END, Difference, Ranking, Series, SyllableAutomaton
from ...automata.on_demand import difference, excess
from ...automata.syllables import Letter, Move
from ...errors import InputError, LimitError, quoted
from ..gates import CLASSES, PHASE, GateSet
from ..gates.alphabet import Parsed, concatenate
from ..gates.structure import Meaning, Written
from ..notation.gate_names import gate_names
from ..notation.letters import spell
from ..notation.lexicon import compile_form
from .phases import append_phases, erase_phases, restore_phases
from .pieces import Pieces
from .recognition import Reader, Rejection
from .tails import Coverage

WEIGHTS = ("T", "H")
BY_COST = "cost"


def counted_by(by: str) -> str:
    """What n is, in a count by this."""
    return by if by == BY_COST else f"{by}-count"


class Language:
    def __init__(self, gate_set: GateSet, dfa: DFA) -> None:
        self.gate_set = gate_set
        self.dfa = dfa
        self.series = cache(self._series)
        self.reader = cache(lambda strict, marked: Reader(gate_set, dfa, strict, marked))
        self._letters = lru_cache(maxsize=1 << 14)(lambda move: self.automaton.spell(*move))
        self._codes = lru_cache(maxsize=1 << 14)(
            lambda move: spell(gate_set, self._letters(move)).codes
        )

    @cached_property
    def automaton(self) -> SyllableAutomaton:
        return self.cut(self.dfa)

    @cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.automaton)

    @cached_property
    def meaning(self) -> Meaning:
        return self.gate_set.structure.meaning(self.dfa)

    @cached_property
    def ends_in_each_phase(self) -> bool:
        """Whether the words are some with no phase in them, each followed by each power of W."""
        if self.dfa.symbols & {PHASE, *CLASSES} != {PHASE}:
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
        marked = spell(self.gate_set, letters, spelling)
        plain = Parsed(marked.codes)
        return plain if self._reads_one_way or self.read(plain) == list(letters) else marked

    def write_moves(self, moves: Sequence[Move]) -> Parsed:
        if self._reads_one_way:
            return Parsed(concatenate(map(self._codes, moves)))
        return self.write([letter for move in moves for letter in self._letters(move)])

    def unrank(self, rank: int) -> Parsed:
        return self.write_moves(self.ranking.unrank(rank))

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
        if self.dfa == other.dfa or (one_way and self.dfa.excess(other.dfa) is None):
            return None
        ours, theirs = (language.reader(True, False).machine() for language in (self, other))
        return (excess if one_way else difference)(ours, theirs)

    @cached_property
    def phaseless(self) -> DFA:
        return erase_phases(self.gate_set, self.dfa)

    def _series(self, by: str, up_to_phase: bool) -> Series:
        automaton = (
            self.automaton
            if (by, up_to_phase) == ("T", False)
            else self.cut(self.phaseless if up_to_phase else self.dfa, by, up_to_phase)
        )
        return Series(automaton.rows, automaton.tails)

    def cut(self, dfa: DFA, by: str = "T", up_to_phase: bool = False) -> SyllableAutomaton:
        gate_set = self.gate_set
        if by not in WEIGHTS:
            raise InputError(f"cannot count by {quoted(by)}. Use T, H or cost.")
        weighted = {gate_set.alphabet.names[code] for code in gate_set.alphabet.costly_codes}
        if by == "H":
            if not (base := gate_names(gate_set).meanings.get(by.lower())):
                raise InputError(f"{gate_set.name} has no gate H to count by. Count by T.")
            weighted = {gate.name for gate in gate_set.alphabet.gates if gate.base == base}
            for name in sorted(dfa.symbols.intersection(CLASSES)):
                if any(
                    base in choice
                    for choices in gate_set.free.class_factors(name)
                    for choice in choices
                ):
                    elements, hint = (
                        ("Cliffords", "for a qubit, C is (ε|H|SH)<P>")
                        if gate_set.is_clifford_t
                        else ("elements", "C is <H><P>")
                    )
                    raise InputError(
                        f"{name} holds {elements} with and without H, so its H-count is "
                        f"not one number. Spell the choices out; {hint}."
                    )
        phases = gate_set.free.phases if up_to_phase else 1
        sizes = {name: size // phases for name, size in gate_set.free.class_sizes.items()}
        return SyllableAutomaton(dfa, weighted, sizes, f"{by}-count")

    @cached_property
    def _reads_one_way(self) -> bool:
        """A quick sufficient test: Clifford letters stand in tails only, and tails all differ."""
        if self.dfa.symbols.isdisjoint(CLASSES):
            return True
        if has_early_class(self.automaton):
            return False
        pieces, identity = Pieces(self.gate_set, self.automaton), self.gate_set.free.identity
        try:
            coverages = (
                Coverage(pieces, [((state, identity), 1)])
                for state in range(len(self.automaton.rows))
            )
            return all(next(coverage.repeated(), None) is None for coverage in coverages)
        except LimitError:
            return False


@lru_cache(maxsize=64)
def language_for(gate_set: GateSet, dfa: DFA) -> Language:
    return Language(gate_set, dfa)


@lru_cache(maxsize=64)
def compiled(gate_set: GateSet, regex: str, sets: tuple[tuple[str, str], ...]) -> Language:
    return language_for(gate_set, compile_form(gate_set, regex, sets).dfa)


def language_written(gate_set: GateSet, written: Written) -> Language:
    return compiled(gate_set, written.regex, tuple(written.sets.items()))


def stem_language(gate_set: GateSet) -> Language:
    """Canonical words without their last free element."""
    return language_written(gate_set, gate_set.structure.stems)


def canonical_language(gate_set: GateSet) -> Language:
    """One word for every operator: a stem and a free element."""
    return language_written(gate_set, gate_set.structure.canonical_words)


def has_early_class(automaton: SyllableAutomaton) -> bool:
    edges = automaton.fold(False, lambda symbol, later: later or symbol in CLASSES, any)
    return any(found for row in edges for target, found in row.items() if target != END)
