"""A free group that is too large to list. Its factors are the transversals of a stabiliser chain.

Each factor has a matrix B that the later factors commute with. So in g = t₁t₂…, the first choice is
the one with t₁·B·t₁⁻¹ = g·B·g⁻¹. Divide by it and go on, until a scalar is left.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, reduce
from typing import Any, NamedTuple, SupportsInt

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...rings.matrices.matrix import ComplexArray
from ...rings.matrices.orbits import Multiply, Orbit, Seed, are_scalars, side_by_side
from ...rings.matrices.stabilisers import Action
from ...rings.matrices.stacks import Integers, SmallField
from ...rings.matrices.transversals import Word, short_transversals
from .alphabet import Alphabet
from .free_group import MatrixGroup
from .matrices import GateMatrices

# Two choices are told apart by this many random numbers.
_TESTS = 3
_CACHED_ENTRIES = 1 << 22


class Factor(NamedTuple):
    """Its B is path · seed · path⁻¹."""

    seed: Seed
    path: list[int]
    words: list[Word]


def chain_factors(action: Action) -> list[Factor]:
    def located(orbits: list[Orbit], point: int) -> tuple[Seed, list[int]]:
        first, *others = orbits
        size = len(first.points)
        return (first.seed, first.path(point)) if point < size else located(others, point - size)

    transversals = short_transversals(side_by_side(action.orbits), action.order)
    return [Factor(*located(action.orbits, point), words) for point, words in transversals]


class ChainGroup(MatrixGroup):
    """Letter n of the factors' words is the n-th of the `generators`, and ~n is its inverse."""

    is_listed = False

    def __init__(
        self,
        alphabet: Alphabet,
        generators: Sequence[str],
        chain: Sequence[Factor],
        phases: int,
        field: SmallField,
        matrices: GateMatrices,
    ) -> None:
        self.prime, self.generators = field.prime, generators
        self._names = dict(enumerate(generators))
        self._names |= {~n: alphabet.inverse_names[name] for n, name in enumerate(generators)}
        spelled = [[tuple(map(self._names.__getitem__, w)) for w in each.words] for each in chain]
        super().__init__(alphabet, [*spelled, [(alphabet.phase_name,) * n for n in range(phases)]])
        self._chain, self._field, self._matrices = chain, field, matrices
        root = int(field(matrices.product(alphabet.phase))[0, 0])
        self._scalars = [pow(root, phase, self.prime) for phase in range(phases)]
        self._size = matrices.named(generators[0]).shape[0]
        self._matrix = lru_cache(_CACHED_ENTRIES // self._size**2)(self._build_matrix)
        self._times = lru_cache(1 << 18)(lambda left, right: self.product([left, right]))
        self._inverse = lru_cache(1 << 16)(lambda x: self._member(field.invert(self._matrix(x))))

    def find(self, entries: Iterable[SupportsInt]) -> int | None:
        return self.find_all(np.fromiter(entries, np.int64).reshape(1, self._size, -1))[0]

    def find_all(self, matrices: Integers) -> list[int | None]:
        numbers, rests = self._modular.sift(matrices)
        phases = {scalar: phase for phase, scalar in enumerate(self._scalars)}
        found = zip(numbers, rests[:, 0, 0].tolist(), are_scalars(rests).tolist(), strict=True)
        return [
            number * self.phases + phases.get(scalar, 0) if is_scalar else None
            for number, scalar, is_scalar in found
        ]

    def multiply(self, left: int, right: int) -> int:
        return self._times(left, right) if left and right else left or right

    def product(self, elements: Iterable[int]) -> int:
        one = self._matrix(self.identity)
        return self._member(reduce(self._field.multiply, map(self._matrix, elements), one))

    def inverse(self, element: int) -> int:
        return self._inverse(element)

    def resemble(self, unitary: ComplexArray) -> int:
        return self._floats.sift(unitary[None])[0][0] * self.phases

    def entry_sizes(self) -> list[float]:
        raise InputError("the free group is too large to search in floats. Give an exact matrix.")

    def _letter(self, code: int) -> int:
        return self._member(self._field(self._matrices.letter(code)))

    def _member(self, matrix: Integers) -> int:
        (element,) = self.find_all(matrix[None])
        assert element is not None, "the matrix lies in the group"
        return element

    def _build_matrix(self, element: int) -> Integers:
        *digits, phase = self.digits(element)
        chosen = (level.forward[n] for level, n in zip(self._modular.levels, digits, strict=True))
        return self._field.reduce(reduce(self._field.multiply, chosen) * self._scalars[phase])

    @cached_property
    def _modular(self) -> _Sieve:
        field = self._field
        gates = {n: field(self._matrices.named(name)) for n, name in self._names.items()}
        inverses = {n: field.invert(gate) for n, gate in gates.items()}
        vectors = np.random.default_rng(0).integers(self.prime, size=(1 + _TESTS, self._size))
        return _Sieve(self._chain, gates, inverses, field.multiply, vectors)

    @cached_property
    def _floats(self) -> _Sieve:
        unitary, encode = self._matrices.unitary, self.alphabet.encode
        gates = {n: unitary(encode([name])) for n, name in self._names.items()}
        inverses = {n: gate.conj().T for n, gate in gates.items()}
        vectors = np.random.default_rng(0).normal(size=(1 + _TESTS, self._size))
        return _Sieve(self._chain, gates, inverses, np.matmul, vectors)


class _Level(NamedTuple):
    """For each choice t: its matrix, its inverse, and the row a·t·B·t⁻¹. Last, the columns B·b."""

    forward: NDArray[Any]
    backward: NDArray[Any]
    rows: NDArray[Any]
    columns: NDArray[Any]


class _Sieve:
    """The chain in floats or modulo a prime. Of the `vectors`, a is the first and b the rest."""

    def __init__(
        self,
        chain: Sequence[Factor],
        gates: Mapping[int, NDArray[Any]],
        inverses: Mapping[int, NDArray[Any]],
        multiply: Multiply,
        vectors: NDArray[Any],
    ) -> None:
        self._multiply, self._row, self._columns = multiply, vectors[:1], vectors[1:].T
        one = np.eye(vectors.shape[1], dtype=gates[0].dtype)
        known: dict[Word, tuple[NDArray[Any], NDArray[Any]]] = {(): (one, one)}

        def with_inverse(word: Word) -> tuple[NDArray[Any], NDArray[Any]]:
            """Many words end alike."""
            start = next(n for n in range(len(word) + 1) if word[n:] in known)
            there, back = known[word[start:]]
            for letter in reversed(word[:start]):
                there, back = multiply(gates[letter], there), multiply(back, inverses[letter])
            return known.setdefault(word, (there, back))

        self.levels = []
        for seed, path, words in chain:
            there, back = with_inverse(tuple(path))
            seeded = seed.matrix(np.array([gates[n] for n in range(len(gates) // 2)]), multiply)
            fixed = multiply(multiply(there, seeded), back)
            forward, backward = map(np.array, zip(*map(with_inverse, words), strict=True))
            rows = multiply(multiply(multiply(self._row, forward), fixed), backward)[:, 0]
            self.levels.append(_Level(forward, backward, rows, multiply(fixed, self._columns)))

    def sift(self, matrices: NDArray[Any]) -> tuple[list[int], NDArray[Any]]:
        """For each g, the number of its choices, and the rest, which for a member is scalar."""
        multiply, numbers = self._multiply, np.zeros(len(matrices), object)
        for _, backward, rows, columns in self.levels:
            # The right choice has a·t·B·t⁻¹·g·b = a·g·B·b, which needs no inverse of g.
            offered = multiply(rows, multiply(matrices, self._columns))
            wanted = multiply(multiply(self._row, matrices), columns)
            choices = abs(offered - wanted).sum(axis=2).argmin(axis=1)
            matrices = multiply(backward[choices], matrices)
            numbers = numbers * len(rows) + choices.astype(object)
        return numbers.tolist(), matrices
