"""Uniqueness inside a tree: write a form in the gates of a proved set that holds its own.

That *host* decides whether two of those words are one operator. It remains to see that no two
words of the form are spelled alike there.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import NamedTuple

from .... import limits
from ....automata import DFA, END
from ....automata.explore import Watch, explore
from ....automata.on_demand import determinize
from ....automata.transducer import Transducer
from ....errors import InputError, LimitError
from ....rings import ExactMatrix
from ...gates import Element, GateSet
from ...language.compiled import language_for
from ...language.pieces import Piece, Pieces
from .proof import Proof

# The host could not follow the cancellations between longer words, within its limits.
_LONGEST_IMAGE = 40


class _Place(NamedTuple):
    """On the way to a state or to `END`, with these letters of the host still to read."""

    target: int
    rest: bytes = b""


_Ways = frozenset[tuple[_Place, int]]


class Embedding:
    """The host's word for each letter of a gate set, up to phase."""

    def __init__(self, gate_set: GateSet, host: GateSet) -> None:
        self.host = host
        self.gate_set = gate_set
        self._letter = cache(lambda code: self.word(gate_set.matrices.letter(code)))

    @property
    def exists(self) -> bool:
        alphabet = self.gate_set.alphabet
        words = map(self._letter, alphabet.encode(alphabet.primitive_names))
        return all(w is not None and self.host.alphabet.t_count(w) <= _LONGEST_IMAGE for w in words)

    def word(self, matrix: ExactMatrix) -> bytes | None:
        own = self.host.over_own_root(matrix * matrix.first_entry().inverse())
        found = own and self.host.decompose(own)
        return found.codes if found else None

    def spell(self, stretch: Element, codes: bytes = b"") -> bytes:
        word = self.gate_set.word_of(stretch) + codes
        return self.host.phaseless(b"".join(self._letter(code) or b"" for code in word))


class HostedForm(Proof):
    """A proof only if `two_stems` finds none."""

    def __init__(self, pieces: Pieces, embedding: Embedding) -> None:
        self._embedding, self._host = embedding, embedding.host
        self.method = f"the tree of {self._host.name}"
        self.prime = None
        self._starts: defaultdict[int, list[tuple[bytes, int, Piece | None]]] = defaultdict(list)
        spell = cache(embedding.spell)
        for state in range(len(pieces.automaton.rows)):
            for piece in pieces.leaving(state):
                self._starts[state].append(
                    (spell(piece.stretch, bytes([piece.code])), piece.target, piece)
                )
            limits.SYLLABLES.check(pieces.automaton.tails[state] // pieces.group.phases)
            tails = (each for shape in pieces.tails(state) for each in pieces.instances(shape))
            ends = {pieces.group.without_phase(pieces.value(tail)) for tail in tails}
            self._starts[state] += [(spell(end), END, None) for end in sorted(ends)]
        names = self._host.alphabet.names
        machine = determinize(
            [_Place(0)],
            lambda place: [(names[code], to) for code, to, _ in self._moves(place)],
            self._can_end,
        )
        self._meaning = language_for(self._host, DFA.from_machine(machine)).meaning
        self._reader = Transducer(
            _Place(0),
            lambda place, code: [(to, p) for read, to, p in self._moves(place) if read == code],
        )

    @cached_property
    def is_optimal(self) -> bool:
        """Where the host counts each costly gate once, and no free gate, its T-count is least."""
        gate_set, t_count = self._embedding.gate_set, self._host.alphabet.t_count
        costly, identity = gate_set.alphabet.costly_codes, gate_set.free.identity
        codes = gate_set.alphabet.codes.values()
        words = ((code, self._embedding.spell(identity, bytes([code]))) for code in codes)
        counts_alike = all(t_count(word) == (code in costly) for code, word in words)
        return counts_alike and self._meaning.is_reduced

    def two_stems(self, watch: Watch | None) -> list[list[Piece]]:
        """Those of two words for one operator, or none. Raises `LimitError` if undecided."""
        if self._is_ambiguous():
            raise LimitError("two words of the form are spelled alike in the host.")
        try:
            return [self._read(word.codes) for word in self._meaning.two_words(True, watch)]
        except InputError as error:  # a loop of the form has only gates that are free in the host
            raise LimitError(str(error)) from None

    def stem(self, matrix: ExactMatrix) -> list[Piece] | None:
        image = self._embedding.word(matrix)
        word = None if image is None else self._meaning.any_word(image, up_to_phase=True)
        return None if word is None else self._read(word)

    def _read(self, codes: bytes) -> list[Piece]:
        places, outputs = self._reader.run(codes)
        return list(filter(None, outputs(next(filter(self._can_end, places)))))

    def _moves(self, place: _Place) -> Iterable[tuple[int, _Place, Piece | None]]:
        """Each letter with the next place, and the syllable if it begins one."""
        if place.rest:
            return [(place.rest[0], place._replace(rest=place.rest[1:]), None)]
        starts = self._starts[place.target]
        return [(word[0], _Place(to, word[1:]), piece) for word, to, piece in starts if word]

    def _can_end(self, place: _Place) -> bool:
        is_last = place.target == END or any(not word for word, *_ in self._starts[place.target])
        return is_last and not place.rest

    def _is_ambiguous(self) -> bool:
        """By the subset construction, with the ways to each place counted up to 2."""

        def step(ways: _Ways) -> Iterator[tuple[int, _Ways]]:
            following: defaultdict[int, Counter[_Place]] = defaultdict(Counter)
            for place, times in ways:
                for code, to, _ in self._moves(place):
                    following[code][to] = min(2, following[code][to] + times)
            return ((code, frozenset(found.items())) for code, found in following.items())

        subsets = explore(frozenset([(_Place(0), 1)]), step, limits.DFA_STATES).states
        return any(sum(n for place, n in ways if self._can_end(place)) > 1 for ways in subsets)
