"""The syllables of a gate set: the conjugates of its costly gates, one for each coset xC.

C permutes them, so every operator is some syllables and then one free element. A *symbol* is the
number of a syllable. An array of words has a row of symbols for each, padded with −1, in which
`len(syllables) + s` stands for the inverse of syllable s.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .... import limits
from ....errors import InputError
from ....progress import GAUGE
from ....rings import Cyclotomic
from ....rings.matrices.fingerprints import FalseMatchError, Fingerprints, Prints, conjugates
from ....rings.matrices.stacks import NO_FACTOR, ExactProducts, Integers, SmallField, as_bytes, pad
from ....rings.numbers.field import degree
from ...gates.free_group import FreeGroup, MatrixGroup
from ...gates.matrices import GateMatrices

_NUMBERS_AT_ONCE = 1 << 19

Elements: TypeAlias = NDArray[Any]
"""Free elements, as Python's integers."""


class Syllable(NamedTuple):
    """frame · letter · frame⁻¹, for a free element and a costly letter."""

    frame: int
    code: int


class Syllables:
    """A costly letter is its own syllable, the derived ones first. Other cosets get a conjugate."""

    def __init__(self, group: FreeGroup[Any], matrices: GateMatrices) -> None:
        assert isinstance(group, MatrixGroup)
        self.group = group
        self.matrices = matrices
        self.field = SmallField(matrices.root_order, matrices.gates)
        assert self.field.prime == group.prime
        self._still = self.field.step_of(matrices.product(b""))[None]
        self.generators = self._steps_of(group.alphabet.encode(group.generators))
        """Their steps."""
        self.fingerprints = Fingerprints(self.field, self.generators, group.order_up_to_phase)
        self.stray_scalars: list[Cyclotomic] = []
        """Scalars that words were found to be, and that are no powers of W."""
        while True:
            try:
                self._take(*self._discover())
                _ = self._passages
                return
            except FalseMatchError:
                self.fingerprints.sharpen()

    def __len__(self) -> int:
        return len(self.listed)

    def reordered(self, order: Sequence[int]) -> Syllables:
        other = copy(self)
        other._take([self.listed[symbol] for symbol in order], self.steps[list(order)])
        return other

    def spell(self, symbol: int) -> bytes:
        """Exactly the syllable, with no care for length."""
        frame, code = self.listed[symbol % len(self)]
        alphabet, before = self.group.alphabet, self.spell_free(frame)
        word = before + bytes([code]) + alphabet.invert(before)
        return word if symbol < len(self) else alphabet.invert(word)

    def spell_word(self, word: Sequence[int]) -> bytes:
        return b"".join(self.spell(symbol) for symbol in word if symbol != NO_FACTOR)

    def spell_free(self, element: int) -> bytes:
        """Its phase aside."""
        return self.group.alphabet.encode(self.group.word(element))

    def invert(self, words: Integers) -> Integers:
        flipped = (words[:, ::-1] + len(self)) % (2 * len(self))
        return np.where(words[:, ::-1] == NO_FACTOR, NO_FACTOR, flipped)

    def probes(self, words: Integers) -> Integers:
        probes = np.tile(self.fingerprints.start, (len(words), 1, 1))
        for column in words.T:
            probes = self.field.moved(probes, self.steps[column])
        return probes

    def relate(self, first: Integers, second: Integers) -> Elements:
        """The free elements c with first = second · c, confirmed exactly.

        Raises `FalseMatchError` if there is none for some row.
        """
        return self._confirm(np.hstack([self.invert(second), first]))

    def require_known_phases(self) -> None:
        """With a stray scalar, the free elements of `relate` are right only up to phase."""
        if self.stray_scalars:
            raise InputError(
                f"a long word in these gates is the scalar {complex(self.stray_scalars[0]):.6g}, "
                "which is no power of W. Add that multiple of the identity to [free], or set "
                "up_to_phase = true."
            )

    def split(self, code: int) -> tuple[int, int]:
        """The symbol and the free element whose product is a costly letter."""
        return self._passages[1][code]

    def _through(self, element: int, symbol: int) -> tuple[int, int]:
        """The symbol′ and the free element′ with element · symbol = symbol′ · element′."""
        group, passages = self.group, self._passages[0]
        spills = []
        for name in reversed(group.word(element)):
            symbol, spilled = passages[name][symbol]
            spills.append(spilled)
        return symbol, group.product([*reversed(spills), element % group.phases])

    def _discover(self) -> tuple[list[Syllable], Integers]:
        """The syllables breadth first, and their steps."""
        group, alphabet = self.group, self.group.alphabet

        def preference(code: int) -> tuple[bool, bool]:
            base, exponent = alphabet.gates[code]
            return exponent < 0, base not in alphabet.definitions

        codes = bytes(sorted(alphabet.costly_codes, key=preference))
        steps, generators = self._steps_of(codes), [group.spelled([x]) for x in group.generators]
        width = steps.shape[-1] * degree(self.matrices.root_order)
        found: dict[int, tuple[Syllable, Integers]] = {}
        fresh = [(group.identity, Syllable(group.identity, code)) for code in codes]
        waiting: list[tuple[Syllable, Integers]] = []
        # Invariant: `steps` are those of the `fresh` syllables, each conjugated by its generator.
        while fresh:
            for place, number in enumerate(self._prints(steps).tolist()):
                if number not in found:
                    generator, (frame, code) = fresh[place]
                    frame = group.without_phase(group.multiply(generator, frame))
                    found[number] = Syllable(frame, code), steps[place].copy()
                    waiting.append(found[number])
            limits.COSTLY_SYLLABLES.check(len(found))
            limits.EXACT_STEPS.check((2 * len(found) + 1) * width**2)
            batch = _NUMBERS_AT_ONCE // (self.generators.size + 1) + 1
            new, waiting = waiting[:batch], waiting[batch:]
            fresh = [(generator, syllable) for syllable, _ in new for generator in generators]
            steps = self._conjugated([step for _, step in new])
        listed, forward = zip(*found.values(), strict=True)
        return list(listed), np.array(forward)

    def _conjugated(self, steps: Sequence[Integers]) -> Integers:
        """Each step by each generator."""
        stack, undone = np.reshape(steps, (-1, *self._still.shape[1:])), self.generators[:, ::-1]
        forward = conjugates(self.field, self.generators, stack[:, 0])
        return np.stack([forward, conjugates(self.field, undone, stack[:, 1])], axis=1)

    def _take(self, listed: list[Syllable], forward: Integers) -> None:
        self.listed = listed
        self.through = lru_cache(maxsize=1 << 18)(self._through)
        self.steps = np.concatenate([forward, forward[:, ::-1].swapaxes(2, 3), self._still])
        """For each symbol, inverse and padding: the matrix, and its inverse transposed."""
        vars(self).pop("_passages", None)
        vars(self).pop("_exact", None)

    def _steps_of(self, codes: bytes) -> Integers:
        steps = [self.field.step_of(self.matrices.letter(code)) for code in codes]
        return np.array(steps, np.int64).reshape(-1, *self._still.shape[1:])

    def _prints(self, steps: Integers) -> Prints:
        return self.fingerprints.of(self.field.moved(self.fingerprints.start, steps))

    @cached_property
    def _passages(self) -> tuple[dict[str, list[tuple[int, int]]], dict[int, tuple[int, int]]]:
        """`through` for each generator, and `split` for each costly letter."""
        size, alphabet = len(self), self.group.alphabet
        *prints, identity = self._prints(self.steps[[*range(size), NO_FACTOR]]).tolist()
        symbols = {number: symbol for symbol, number in enumerate(prints)}
        if identity in symbols:
            raise FalseMatchError

        def passages(code: int, following: Integers) -> list[tuple[int, int]]:
            step = self.field.step_of(self.matrices.letter(code))
            moved = self._prints(self.field.multiply(step, self.steps[following]))
            targets = np.array([symbols[number] for number in moved.tolist()])
            letter = np.full(len(following), 2 * size + code)
            rest = self._confirm(np.column_stack([targets + size, letter, following]))
            return list(zip(targets.tolist(), rest.tolist(), strict=True))

        group, through = self.group, {}
        for name in group.generators:
            through[name] = forward = passages(alphabet.codes[name], np.arange(size))
            undone = alphabet.inverse_names[name]
            if undone != name and any(undone in word for each in group.factors for word in each):
                backward = sorted((to, symbol, c) for symbol, (to, c) in enumerate(forward))
                through[undone] = [(symbol, group.inverse(c)) for _, symbol, c in backward]
        codes = alphabet.costly_codes
        return through, {code: passages(code, np.array([NO_FACTOR]))[0] for code in codes}

    def _confirm(self, words: Integers) -> Elements:
        """The free elements that words are. Past the inverses, they may number letters."""
        step = _NUMBERS_AT_ONCE // self._still.size
        starts = GAUGE.watch(range(0, len(words), step), "batches of relations to confirm")
        batches = (words[start : start + step] for start in starts)
        return np.concatenate([np.zeros(0, object), *map(self._confirm_batch, batches)])

    def _confirm_batch(self, words: Integers) -> Elements:
        group, size, codes = self.group, len(self), self.group.alphabet.codes
        factors = np.concatenate([self.steps[:-1, 0], self.modular_letters])
        products = self.field.product(factors, words)
        _, firsts, kinds = np.unique(as_bytes(products), return_index=True, return_inverse=True)
        found = group.find_all(products[firsts])
        elements = [element for element in found if element is not None]
        if len(elements) < len(firsts):
            raise FalseMatchError
        inverses = (group.alphabet.invert(self.spell_free(element)) for element in elements)
        undone = pad([[2 * size + code for code in word] for word in inverses])[kinds]
        phases = np.array([-element % group.phases for element in elements])[kinds]
        bits = np.arange((group.phases - 1).bit_length())
        scalars = np.where(phases[:, None] >> bits & 1, 2 * size + len(codes) + bits, NO_FACTOR)
        is_scalar, is_one = self._exact.classify(np.column_stack([words, undone, scalars]))
        if not is_scalar.all():
            raise FalseMatchError
        if not (self.matrices.up_to_phase or is_one.all()):
            row = int(is_one.argmin())
            word = b"".join(
                self.spell(n) if n < 2 * size else bytes([n - 2 * size])
                for n in [*words[row].tolist(), *undone[row].tolist()]
                if n != NO_FACTOR
            )
            self.stray_scalars.append(self.matrices.product(word)[0, 0])
        return np.array(elements, object)[kinds]

    @cached_property
    def modular_letters(self) -> Integers:
        codes = self.group.alphabet.codes.values()
        return np.array([self.field(self.matrices.letter(code)) for code in codes])

    @cached_property
    def _exact(self) -> ExactProducts:
        """Its factors are the symbols, their inverses, the letters, and W, W², W⁴ and so on."""
        alphabet, product = self.group.alphabet, self.matrices.product
        forward = [product(self.spell(symbol)) for symbol in range(len(self))]
        letters = map(self.matrices.letter, alphabet.codes.values())
        bits = range((self.group.phases - 1).bit_length())
        phases = (product(alphabet.phase * 2**bit) for bit in bits)
        factors = [*forward, *(matrix.dagger() for matrix in forward), *letters, *phases]
        return ExactProducts(factors, self.matrices.root_order)
