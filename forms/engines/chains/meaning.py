"""What a chain form's words denote, from the lattices that its own words give.

Sound words are chains, and a coset has one chain. So the form is unique if all its syllables are
sound and no two of a state reach one neighbour. It is complete if its sound words reach as many
lattices of each level as there are.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from functools import cached_property

from ....automata import Series
from ....automata.explore import Watch
from ....automata.series import count_in, have_equal_terms
from ....errors import InputError, LimitError, MissingExtraError
from ....rings import ExactMatrix
from ....rings.lattices.self_dual import Lattice, Map
from ...gates import WHOLE_GROUP
from ...gates.alphabet import Parsed, concatenate
from ...gates.seam import BY_MATRICES, Answer, Decision, Meaning, Peel, Uniqueness
from ...language.compiled import BY_T
from .classes import classes_of
from .distances import Distances
from .orthogonal import UnfitError
from .recovering import Edge, Recovered

_TRIES = 40
# A longer word is hardly ever least, and a search for a shorter one would take seconds.
_LONGEST_LEAST = 8
_SHORT_STEMS = 500


class ChainMeaning(Meaning):
    is_reduced = False
    sees_syllables = True

    def __init__(self, form: Recovered) -> None:
        self._form, self._language = form, form.language
        self._gate_set, self._space = form.gates.gate_set, form.gates.space

    def normalize(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        word = self.any_word(codes, up_to_phase)
        return word if word is not None and self.is_least(word) else None

    def any_word(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        gate_set = self._gate_set
        if self._language.reader(True, False).accepts(Parsed(codes)) and self._unique.answer:
            return codes
        stem, rest = self._peel(gate_set.matrices.product(codes))
        last = gate_set.free_element(rest)
        return None if last is None else stem + gate_set.word_of(last)

    def is_least(self, word: bytes) -> bool:
        t_count = self._gate_set.alphabet.t_count(word)
        return t_count <= _LONGEST_LEAST and self._gate_set.finder.shortest(word).least == t_count

    @property
    def peel(self) -> Peel:
        return self._peel

    def count_operators(self, t_count: int, exactly: bool, up_to_phase: bool) -> int:
        return count_in(self.operator_series(up_to_phase), t_count, exactly)

    def operator_series(self, up_to_phase: bool) -> Series:
        if not self._unique.answer:
            raise InputError("a chain form's operators are counted only if it is unique. Check it.")
        return self._language.series(BY_T, up_to_phase)

    def two_words(self, up_to_phase: bool, watch: Watch | None) -> tuple[Parsed, ...]:
        if self._unique.answer is None:
            raise LimitError(self._unique.reason)
        return self._unique.witness

    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        unique, complete = self._unique, self._every_coset()
        exactly = complete
        if complete.answer and not self._gate_set.finder.knows_every_phase:
            exactly = Answer.undecided("words may make phases that are no powers of W")
        first = 0 if unique.answer else None
        return Decision(exactly, unique, self._t_optimal(), unique, complete, first)

    def _peel(self, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
        linear = self._form.gates.of(matrix)
        stem = self._codes((linear is not None and self._form.follow(self._end(linear))) or [])
        return stem, self._gate_set.matrices.product(stem).dagger() @ matrix

    # Verdicts

    @cached_property
    def _unique(self) -> Answer:
        form, generator = self._form, random.Random(0)
        suspects = [*self._doubled(), *form.unsound]
        if not suspects:
            reason = "each word spells a chain of lattices, and a coset has only one"
            return Answer(True, "decision", reason)
        for edge in suspects * _TRIES:
            path = self._through(edge, generator)
            other = form.follow(self._end(form.product(path)))
            if other is not None and other != path and (words := self._equal(other, path)):
                return Answer(False, "decision", BY_MATRICES, words, is_least=False)
        return Answer.undecided(f"words with the syllable {suspects[0].symbol} are no chains")

    def _every_coset(self) -> Answer:
        form = self._form
        try:
            form.gates.require_all_symmetries()
            classes = classes_of(form.gates)
        except UnfitError as error:
            return Answer.undecided(error.cause)
        except (LimitError, MissingExtraError) as error:
            return Answer(None, "bounded search", str(error))
        rows = [
            Counter(edges[place].target for place in form.chains.places(state).values())
            for state, edges in enumerate(form.sound)
        ]
        ours = Series(rows, [int(state in form.ends) for state in range(len(rows))])
        if have_equal_terms(ours, classes.series):
            reason = "its words reach as many lattices of each level as there are"
            return Answer(True, "decision", reason)
        if form.unsound:
            return Answer.undecided(
                f"words with the syllable {form.unsound[0].symbol} are no chains"
            )
        if doubled := next(self._doubled(), None):
            return Answer.undecided(f"the syllable {doubled.symbol} takes the same step as another")
        if (missing := next(self._missing(), None)) is None:
            return Answer.undecided("its words miss some lattice, for which no word was found")
        reason = "the form has no word for this operator"
        return Answer(False, "decision", reason, (Parsed(missing),), is_least=False)

    def _t_optimal(self) -> Answer:
        gate_set, generator = self._gate_set, random.Random(0)
        paths = (self._through(edge, generator, 0) for edge in self._form.edges[:_SHORT_STEMS])
        t_count = gate_set.alphabet.t_count
        for word in sorted(map(self._codes, paths), key=lambda word: (t_count(word), len(word))):
            if t_count(cheaper := gate_set.rewriter.reduce(word)) < t_count(word):
                witness = Parsed(word), Parsed(cheaper)
                return Answer(False, "decision", BY_MATRICES, witness, is_least=False)
        return Answer.undecided("none of its short words that were tried has a shorter")

    # Witnesses

    def _doubled(self) -> Iterator[Edge]:
        for state, edges in enumerate(self._form.sound):
            firsts = set(self._form.chains.places(state).values())
            yield from (edge for place, edge in enumerate(edges) if place not in firsts)

    def _through(self, edge: Edge, generator: random.Random, detour: int = 2) -> list[Edge]:
        """A short stem that takes this edge, and then up to `detour` more at random."""
        form = self._form
        path = [*form.way_to(edge.source, generator), edge]
        for _ in range(generator.randint(0, detour)):
            path += generator.sample(further := form.sound[path[-1].target], bool(further))
        return path + form.way_from(path[-1].target, generator)

    def _equal(self, first: list[Edge], second: list[Edge]) -> tuple[Parsed, ...]:
        """Words for one operator with these stems, as exact matrices confirm."""
        gate_set = self._gate_set
        ours, theirs = (gate_set.matrices.product(self._codes(x)) for x in (first, second))
        if (last := gate_set.free_element(ours.dagger() @ theirs)) is None:
            return ()
        return tuple(
            self._language.spell([*((edge.symbol, 0) for edge in path), (WHOLE_GROUP, index)])
            for path, index in ((first, gate_set.free.index(last)), (second, 0))
        )

    def _missing(self) -> Iterator[bytes]:
        """Operators that have no sound word, by walking the true chains beside the form's."""
        form = self._form
        classes, distances = classes_of(form.gates), Distances(form.gates)
        ends, theirs = classes.ends_of_chains(), classes.chains
        # Invariant: `product` takes a true state's lattice where `undo`'s inverse takes the form's.
        identity = self._space.identity
        pending, seen = [(0, identity, 0, identity)], {0}
        for true_state, product, state, undo in pending:
            lost = [product] * (state not in form.ends and not classes.states[true_state].model)
            for isometry, target in theirs.steps(true_state):
                further = product * isometry
                place = form.chains.places(state).get(theirs.lattices[target].moved(undo * further))
                if place is None:
                    lost.append(further * ends[target])
                elif (edge := form.sound[state][place]).target not in seen:
                    seen.add(edge.target)
                    undone = form.product([edge]).inv() * undo
                    pending.append((target, further, edge.target, undone))
            for operator in lost:
                codes = distances.spell(operator)
                if codes is not None and form.follow(self._end(operator)) is None:
                    yield self._gate_set.rewriter.reduce(codes)

    def _end(self, linear: Map) -> Lattice:
        return self._space.standard.moved(linear)

    def _codes(self, path: list[Edge]) -> bytes:
        return concatenate(self._language.syllables[edge.symbol].codes for edge in path)
