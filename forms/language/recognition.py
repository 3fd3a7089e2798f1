"""Recognising a string of gates as a word of a form.

The DFA reads a Clifford letter as one symbol, but a string spells it with any number of gates.
So the reader guesses where each such letter begins and ends, and the transducer follows all
guesses at once. Square brackets in a word leave nothing to guess. A declared syllable is guessed
too, by following all those of a state that begin with the gates so far.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ... import limits
from ...automata import DFA
from ...automata.explore import explore, first_ways
from ...automata.on_demand import Machine, determinize
from ...automata.syllables import Letter
from ...automata.transducer import Transducer
from ..gates import CLASSES, SUBGROUP, WHOLE_GROUP, GateSet
from ..gates.alphabet import Parsed
from ..gates.seam import Syllable
from ..notation.choices import describe_choices
from ..notation.printing import print_gates

OPEN, CLOSE = {WHOLE_GROUP: 253, SUBGROUP: 254}, 255
"""The symbols that stand for brackets among the codes of a word."""
_BRACKETS = {OPEN[WHOLE_GROUP]: "[", OPEN[SUBGROUP]: "[[", CLOSE: "]"}
_CONTEXT = 24


@dataclass(frozen=True)
class Rejection:
    """Where a word leaves a form.

    Attributes:
        position: How many gates could be read.
        read: The last of those, as text.
        found: The gate that cannot follow them, or None if the word ends too soon.
        expected: What could follow.

    >>> print(form("ma").rejection("HTT"))
    gate 3, T, cannot stand after HT. Expected any Clifford gate or the end of the word.
    """

    position: int
    read: str
    found: str | None
    expected: tuple[str, ...]

    def __str__(self) -> str:
        place = f"after {self.read}" if self.position else "at the start"
        gate = f"gate {self.position + 1}, {self.found}, cannot stand"
        found, choices = gate if self.found else "the word cannot end", " or ".join(self.expected)
        advice = f"Expected {choices}." if self.expected else "The form has no words."
        return f"{found} {place}. {advice}"


class _Place(NamedTuple):
    """A DFA state, or the inside of a Clifford letter that leads to it."""

    state: int
    inside: str | None = None
    progress: Hashable = None
    begun: bytes = b""
    """The gates so far of a declared syllable that leaves the state."""


class _Event(NamedTuple):
    """The symbols that begin before a gate, and those that are known once it is read."""

    opened: tuple[str, ...]
    ended: tuple[str, ...] | None
    """None for a gate that is a part of a Clifford letter."""


class Reader:
    """With `strict`, a Clifford letter must have our spelling.

    With `marked`, brackets show where it is.
    """

    def __init__(
        self,
        gate_set: GateSet,
        dfa: DFA,
        strict: bool,
        marked: bool,
        syllables: Mapping[str, Syllable] = {},
    ) -> None:
        self._gate_set, self._dfa, self._strict, self._marked = gate_set, dfa, strict, marked
        self._words = {name: bytes([code]) for name, code in gate_set.alphabet.codes.items()}
        self._words |= {symbol: syllable.codes for symbol, syllable in syllables.items()}
        self._following = cache(self._find_following)
        self._moves = lru_cache(maxsize=1 << 16)(lambda place: list(self._find_moves(place)))
        self._transducer = Transducer(_Place(0), self._step)

    def accepts(self, word: Parsed) -> bool:
        places = self._transducer.states_after(_symbols(word))
        return any(self._ending(place) is not None for place in places)

    def read(self, word: Parsed) -> list[Letter] | Rejection:
        symbols = _symbols(word)
        places, outputs = self._transducer.run(symbols)
        for place in places:
            if (ending := self._ending(place)) is not None:
                return self._letters([*symbols, CLOSE], [*outputs(place), _Event(ending, None)])
        stop, places = self._transducer.last_alive(symbols)
        read = symbols[:stop].translate(None, bytes(_BRACKETS))
        shown = "..." * (len(read) > _CONTEXT) + print_gates(self._gate_set, read[-_CONTEXT:])
        found = self._name(symbols[stop]) if stop < len(symbols) else None
        return Rejection(len(read), shown, found, self._expected(places))

    def machine(self) -> Machine:
        """The accepted strings of gates, for comparing languages."""
        return determinize(
            [_Place(0)],
            lambda place: [(self._name(code), to) for code, to, _ in self._moves(place)],
            lambda place: self._ending(place) is not None,
        )

    def table(self) -> list[dict[str, Any]]:
        """Every place, from the start, for a program that repeats `read` without us.

        `end` has the Clifford letters that are left empty if the word ends there, or is None.
        `moves` has, for each symbol in our order, the next place and the fields of an `_Event`.
        """
        places = explore(
            _Place(0),
            lambda place: [((code, event), to) for code, to, event in self._moves(place)],
            limits.MACHINE_STATES,
        )
        rows = []
        for place, edges in zip(places.states, places.edges, strict=True):
            moves: dict[int, list[tuple[Any, ...]]] = {}
            for (code, event), target in edges:
                moves.setdefault(code, []).append((target, *event))
            rows.append({"end": self._ending(place), "moves": moves})
        return rows

    def _step(self, place: _Place, code: int) -> list[tuple[_Place, _Event]]:
        return [(to, event) for read, to, event in self._moves(place) if read == code]

    def _find_moves(self, origin: _Place) -> Iterator[tuple[int, _Place, _Event]]:
        for place, opened in self._skips(origin).items():
            if place.inside:
                for code, progress in self._continuations(place):
                    yield code, place._replace(progress=progress), _Event(opened, None)
                if self._marked and self._can_close(place):
                    yield CLOSE, _Place(place.state), _Event((), None)
                continue
            for code, to, ended in self._following(place.state).get(place.begun, ()):
                yield code, to, _Event(opened, ended)
            for name, target in self._dfa.edges[place.state] if self._marked else ():
                if name in CLASSES and not place.begun:
                    yield OPEN[name], self._enter(name, target), _Event((*opened, name), None)
        # The first reading that succeeds gives the rank. It takes the shortest of each factor.
        for code, progress in self._lengthenings(origin):
            yield code, origin._replace(progress=progress), _Event((), None)

    def _find_following(self, state: int) -> dict[bytes, list[tuple[int, _Place, tuple[str, ...]]]]:
        """For each beginning of a state's symbols: the next gate, its place, and what it ends."""
        following: defaultdict[bytes, dict[Any, None]] = defaultdict(dict)
        for name, target in self._dfa.edges[state]:
            word = self._words.get(name, b"")
            for length, code in enumerate(word, 1):
                is_last = length == len(word)
                place = _Place(target) if is_last else _Place(state, begun=word[:length])
                following[word[: length - 1]][code, place, (name,) * is_last] = None
        return {begun: list(moves) for begun, moves in following.items()}

    def _skips(self, origin: _Place) -> dict[_Place, tuple[str, ...]]:
        """The places reached without reading a gate, and the symbols opened on the way."""
        return {origin: ()} if origin.begun else first_ways({origin: ()}, self._skip)

    def _skip(
        self, place: _Place, opened: tuple[str, ...]
    ) -> Iterator[tuple[_Place, tuple[str, ...]]]:
        if not place.inside:
            for name, to in self._dfa.edges[place.state]:
                if name in CLASSES and not self._marked:
                    yield self._enter(name, to), (*opened, name)
                elif name not in CLASSES and not self._words[name]:
                    yield _Place(to), (*opened, name)
        elif not self._marked and self._can_close(place):
            yield _Place(place.state), opened

    def _ending(self, origin: _Place) -> tuple[str, ...] | None:
        endings = (
            opened
            for place, opened in self._skips(origin).items()
            if not (place.inside or place.begun) and place.state in self._dfa.accepting
        )
        return next(endings, None)

    def _enter(self, name: str, target: int) -> _Place:
        """Progress is a factor and what has been read of it if strict, else a right coset of P."""
        return _Place(target, name, (int(name == SUBGROUP), b"") if self._strict else 0)

    def _can_close(self, place: _Place) -> bool:
        progress: Any = place.progress
        return _prefixes(self._gate_set)[progress].is_whole if self._strict else not progress

    def _continuations(self, place: _Place) -> Iterator[tuple[int, Hashable]]:
        """The ways to go on inside a Clifford letter: if strict, by beginning a factor."""
        gate_set, group = self._gate_set, self._gate_set.free
        progress: Any = place.progress
        if not self._strict:
            for code in gate_set.alphabet.free_codes:
                turned = group.multiply(group.inverse(group.letter(code)), group.cosets[progress])
                yield code, 0 if place.inside == WHOLE_GROUP else group.split(turned)[0]
            return
        prefixes, (factor, read) = _prefixes(gate_set), progress
        if prefixes[progress].is_whole:
            for later in range(factor + bool(read), len(group.factors)):
                yield from ((code, (later, bytes([code]))) for code in prefixes[later, b""].codes)

    def _lengthenings(self, place: _Place) -> Iterator[tuple[int, Hashable]]:
        """The ways to go on with a factor that has been begun."""
        progress: Any = place.progress
        if self._strict and place.inside and progress[1]:
            for code in _prefixes(self._gate_set)[progress].codes:
                yield code, (progress[0], progress[1] + bytes([code]))

    def _letters(self, symbols: Sequence[int], events: Sequence[_Event]) -> list[Letter]:
        gate_set = self._gate_set
        parts: list[tuple[str, bytearray | None]] = []
        for code, (opened, ended) in zip(symbols, events, strict=True):
            if opened:
                parts += [(name, bytearray()) for name in opened]
            if ended is not None:
                parts += [(name, None) for name in ended]
            elif code not in _BRACKETS and (stretch := parts[-1][1]) is not None:
                stretch.append(code)
        return [
            (name, gate_set.free.index(gate_set.free.evaluate(bytes(stretch))) if stretch else 0)
            for name, stretch in parts
        ]

    def _expected(self, places: Sequence[_Place]) -> tuple[str, ...]:
        codes = {code for place in places for code, _, _ in self._moves(place)}
        expected, free = [], set(self._gate_set.alphabet.free_codes)
        if codes >= free:
            codes -= free
            expected.append(f"any {self._gate_set.notation.free_noun} gate")
        expected[:0] = describe_choices(
            self._gate_set, [[name] for name in map(self._name, sorted(codes))]
        )
        if any(self._ending(place) is not None for place in places):
            expected.append("the end of the word")
        return tuple(expected)

    def _name(self, code: int) -> str:
        return _BRACKETS.get(code) or self._gate_set.alphabet.names[code]


@dataclass
class _Prefix:
    codes: list[int] = field(default_factory=list)
    """The letters that can follow it."""
    is_whole: bool = False


@lru_cache(maxsize=16)
def _prefixes(gate_set: GateSet) -> dict[tuple[int, bytes], _Prefix]:
    """For each factor of the free group, the beginnings of its choices."""
    prefixes: defaultdict[tuple[int, bytes], _Prefix] = defaultdict(_Prefix)
    for factor, choices in enumerate(gate_set.factor_codes):
        for choice in choices:
            prefixes[factor, choice].is_whole = True
            for length, code in enumerate(choice):
                if code not in (following := prefixes[factor, choice[:length]].codes):
                    following.append(code)
    return dict(prefixes)


def _symbols(word: Parsed) -> bytes:
    parts, done = [], 0
    for start, stop, letter in word.marks:
        marked = bytes([OPEN[letter], *word.codes[start:stop], CLOSE])
        parts += [word.codes[done:start], marked]
        done = stop
    return b"".join([*parts, word.codes[done:]])
