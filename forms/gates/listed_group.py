"""A free group that is small enough to list. Products are walks in its Cayley graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, cached_property, lru_cache
from typing import Any, SupportsInt

from flint import nmod_mat

from ...rings.matrices.finite_groups import Listing
from .alphabet import Alphabet, Definition, Gate
from .free_group import Factors, MatrixGroup, spell_all


class ListedGroup(MatrixGroup):
    """`modular` gives the matrix of a word modulo the listing's prime, and `unitary` its floats.

    An element without its phase has a *number*: its index over the count of phases. That is its
    place in the listing only if the factors are the listing's own words.
    """

    is_listed = True

    def __init__(
        self,
        alphabet: Alphabet,
        factors: Factors,
        listing: Listing[str],
        modular: Callable[[Definition], nmod_mat],
        unitary: Callable[[bytes], Any],
    ) -> None:
        MatrixGroup.__init__(self, alphabet, factors)
        self.prime, self.generators = listing.prime, list(listing.generators)
        self._listing, self._modular, self._unitary = listing, modular, unitary
        self._words = spell_all(factors[:-1])
        self._multiples = [(place, 1) for place in range(len(listing))]
        if self._words != listing.words:
            self._multiples = list(map(listing.follow, self._words))
        self._numbers = {place: number for number, (place, _) in enumerate(self._multiples)}
        root = int(modular((Gate(alphabet.phase_name),))[0, 0]) if self.phases > 1 else 1
        self._scalars = [pow(root, phase, self.prime) for phase in range(self.phases)]
        self._phases_over = cache(self._tabulate_phases)
        self._times = lru_cache(maxsize=1 << 18)(self._multiply_numbers)
        self._inverse = cache(lambda element: self.element_of(self.matrix(element).inv()))

    def matrix(self, element: int) -> nmod_mat:
        place, scalar = self._multiples[element // self.phases]
        return self._listing[place] * (scalar * self._scalars[element % self.phases])

    def find(self, entries: Iterable[SupportsInt]) -> int | None:
        found = self._listing.find(entries)
        return None if found is None else self._index_of(*found)

    def element_of(self, matrix: nmod_mat) -> int:
        element = self.find(matrix.entries())
        assert element is not None, "the matrix lies in the group"
        return element

    def multiply(self, left: int, right: int) -> int:
        phases = self.phases
        product = self._times(left // phases, right // phases)
        return product - product % phases + (product + left + right) % phases

    def inverse(self, element: int) -> int:
        return self._inverse(element)

    def resemble(self, unitary: Any) -> int:
        return int(abs(self._conjugates.dot(unitary.ravel())).argmax()) * self.phases

    def entry_sizes(self) -> list[float]:
        return sorted(set(abs(self._conjugates).round(14).ravel().tolist()))

    def _letter(self, code: int) -> int:
        return self.element_of(self._modular((self.alphabet.gates[code],)))

    def _multiply_numbers(self, left: int, right: int) -> int:
        return self._index_of(*self._listing.follow(self._words[right], *self._multiples[left]))

    def _index_of(self, place: int, scalar: int) -> int:
        number = self._numbers[place]
        return number * self.phases + self._phases_over(self._multiples[number][1]).get(scalar, 0)

    def _tabulate_phases(self, scalar: int) -> dict[int, int]:
        """For the scalar times each power of W, that power."""
        return {scalar * power % self.prime: phase for phase, power in enumerate(self._scalars)}

    @cached_property
    def _conjugates(self) -> Any:
        """The float matrix of each element up to phase, conjugated and flattened."""
        import numpy as np

        gates = {name: self._unitary(self.alphabet.encode([name])) for name in self.generators}
        products: dict[tuple[str, ...], Any] = {(): self._unitary(b"")}
        for word in self._listing.words[1:]:
            products[word] = products[word[:-1]].dot(gates[word[-1]])
        places = [place for place, _ in self._multiples]
        return np.conj(list(products.values())).reshape(len(places), -1)[places]
