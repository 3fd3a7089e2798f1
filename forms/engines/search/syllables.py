"""The syllables of a gate set: the conjugates of its costly gates, one for each coset xC.

C permutes them, so every operator is some syllables and then one free element. A *symbol* is the
number of a syllable. An array of words has a row of symbols for each, padded with −1, in which
`len(syllables) + s` stands for the inverse of syllable s.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from .... import limits
from ....errors import InputError
from ....rings import Cyclotomic, ExactMatrix
from ....rings.matrices.scaled_unitaries import inverse
from ....rings.matrices.stacks import NO_FACTOR, ExactProducts, Integers
from ....rings.numbers.field import degree
from ...gates.matrices import GateMatrices
from .cayley import ABSENT, CayleyGroup
from .fingerprints import FalseMatchError, Fingerprints, Prints


class Syllable(NamedTuple):
    """frame · letter · frame⁻¹, for a free element and a costly letter."""

    frame: int
    code: int


class Syllables:
    """A costly letter is its own syllable, the derived ones first. Other cosets get a conjugate."""

    def __init__(self, group: CayleyGroup, matrices: GateMatrices) -> None:
        self.group = group
        self.matrices = matrices
        self.field = group.elements.field
        self.fingerprints = Fingerprints(group)
        self.stray_scalars: list[Cyclotomic] = []
        """Scalars that words were found to be, and that are no powers of W."""
        while True:
            try:
                self._take(self._discover())
                _ = self._passages
                return
            except FalseMatchError:
                self.fingerprints.sharpen()

    def __len__(self) -> int:
        return len(self.listed)

    def reordered(self, order: Sequence[int]) -> Syllables:
        other = copy(self)
        other._take([self.listed[symbol] for symbol in order])
        return other

    def spell(self, symbol: int) -> bytes:
        """Exactly the syllable, with no care for length."""
        frame, code = self.listed[symbol % len(self)]
        alphabet, before = self.group.alphabet, self._spell_free(frame)
        word = before + bytes([code]) + alphabet.invert(before)
        return word if symbol < len(self) else alphabet.invert(word)

    def spell_word(self, word: Sequence[int]) -> bytes:
        return b"".join(self.spell(symbol) for symbol in word if symbol != NO_FACTOR)

    def invert(self, words: Integers) -> Integers:
        flipped = (words[:, ::-1] + len(self)) % (2 * len(self))
        return np.where(words[:, ::-1] == NO_FACTOR, NO_FACTOR, flipped)

    def probes(self, words: Integers) -> Integers:
        probes = np.tile(self.fingerprints.start, (len(words), 1, 1))
        for column in words.T:
            probes = self.fingerprints.probes_of(probes, self.steps[column])
        return probes

    def relate(self, first: Integers, second: Integers) -> Integers:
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
        place, passed = divmod(element, group.phases)
        for name in reversed(group.elements.words[place]):
            symbol, spilled = passages[name][symbol]
            passed = group.multiply(spilled, passed)
        return symbol, passed

    def _discover(self) -> list[Syllable]:
        alphabet = self.group.alphabet

        def preference(code: int) -> tuple[bool, bool]:
            base, exponent = alphabet.gates[code]
            return exponent < 0, base not in alphabet.definitions

        found: dict[int, Syllable] = {}
        fresh = [Syllable(0, code) for code in sorted(alphabet.costly_codes, key=preference)]
        generators = [self.group.spelled([name]) for name in self.group.elements.generators]
        while fresh:
            known = len(found)
            for number, syllable in zip(self._prints(self._steps_of(fresh)), fresh, strict=True):
                found.setdefault(int(number), syllable)
            limits.COSTLY_SYLLABLES.check(len(found))
            fresh = [
                Syllable(self.group.without_phase(self.group.multiply(generator, frame)), code)
                for frame, code in list(found.values())[known:]
                for generator in generators
            ]
        return list(found.values())

    def _take(self, listed: list[Syllable]) -> None:
        self.listed = listed
        self.through = lru_cache(maxsize=1 << 18)(self._through)
        forward = self._steps_of(listed)
        still = np.broadcast_to(self.group.elements.matrices[0], forward[:1].shape)
        self.steps = np.concatenate([forward, forward[:, ::-1].swapaxes(2, 3), still])
        """For each symbol, inverse and padding: the matrix, and its inverse transposed."""
        vars(self).pop("_passages", None)
        vars(self).pop("_exact", None)

    def _steps_of(self, syllables: Sequence[Syllable]) -> Integers:
        field, group = self.field, self.group
        frames, codes = np.array(syllables).T
        places = frames // group.phases
        before = group.elements.matrices[places]
        after = group.elements.matrices[np.array(group.inverses)[places] // group.phases]
        scalars = field.invert(field.multiply(before[:, :1], after[:, :, :1]).ravel())
        after = field.reduce(after * scalars[:, None, None])
        letters = {code: self.step_of(self.matrices.letter(code)) for code in set(codes.tolist())}
        steps = np.array([letters[code] for code in codes.tolist()])
        matrix = field.multiply(field.multiply(before, steps[:, 0]), after)
        undone = field.multiply(field.multiply(before, steps[:, 1].swapaxes(1, 2)), after)
        return np.stack([matrix, undone.swapaxes(1, 2)], axis=1)

    def step_of(self, matrix: ExactMatrix) -> Integers:
        return np.array([self.field(matrix), self.field(inverse(matrix)).T])

    def _prints(self, steps: Integers) -> Prints:
        return self.fingerprints.of(self.fingerprints.probes_of(self.fingerprints.start, steps))

    @cached_property
    def _passages(self) -> tuple[dict[str, list[tuple[int, int]]], dict[int, tuple[int, int]]]:
        """`through` for each generator, and `split` for each costly letter."""
        size, alphabet = len(self), self.group.alphabet
        *prints, identity = self._prints(self.steps[[*range(size), NO_FACTOR]]).tolist()
        symbols = {number: symbol for symbol, number in enumerate(prints)}
        if identity in symbols:
            raise FalseMatchError

        def passages(code: int, following: Integers) -> list[tuple[int, int]]:
            step = self.step_of(self.matrices.letter(code))
            moved = self._prints(self.field.multiply(step, self.steps[following]))
            targets = np.array([symbols[number] for number in moved.tolist()])
            letter = np.full(len(following), 2 * size + code)
            rest = self._confirm(np.column_stack([targets + size, letter, following]))
            return list(zip(targets.tolist(), rest.tolist(), strict=True))

        names = self.group.elements.generators
        return (
            {name: passages(alphabet.codes[name], np.arange(size)) for name in names},
            {code: passages(code, np.array([NO_FACTOR]))[0] for code in alphabet.costly_codes},
        )

    def _confirm(self, words: Integers) -> Integers:
        """The free elements that words are. Past the inverses, they may number letters."""
        group, size, codes = self.group, len(self), self.group.alphabet.codes
        if not len(words):
            return np.zeros(0, np.int64)
        factors = np.concatenate([self.steps[:-1, 0], self._modular_letters])
        elements = group.find(self.field.product(factors, words))
        if (elements == ABSENT).any():
            raise FalseMatchError
        places, phases = np.divmod([group.inverse(e) for e in elements.tolist()], group.phases)
        letters = [2 * size + codes[name] for name in group.elements.generators]
        undone = np.array([*letters, NO_FACTOR])[group.word_table[places]]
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
        return elements

    @cached_property
    def _modular_letters(self) -> Integers:
        codes = self.group.alphabet.codes.values()
        return np.array([self.field(self.matrices.letter(code)) for code in codes])

    @cached_property
    def _exact(self) -> ExactProducts:
        """Its factors are the symbols, their inverses, the letters, and W, W², W⁴ and so on."""
        alphabet, product = self.group.alphabet, self.matrices.product
        width = self.steps.shape[-1] * degree(self.matrices.root_order)
        limits.EXACT_STEPS.check(len(self.steps) * width**2)
        forward = [product(self.spell(symbol)) for symbol in range(len(self))]
        letters = map(self.matrices.letter, alphabet.codes.values())
        bits = range((self.group.phases - 1).bit_length())
        phases = (product(alphabet.phase * 2**bit) for bit in bits)
        factors = [*forward, *(matrix.dagger() for matrix in forward), *letters, *phases]
        return ExactProducts(factors, self.matrices.root_order)

    def _spell_free(self, element: int) -> bytes:
        return self.group.alphabet.encode(self.group.elements.words[element // self.group.phases])
