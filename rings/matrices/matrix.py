"""Exact matrices: polynomials in ζ = e^{2πi/N} over one integer denominator."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from flint import fmpz, fmpz_poly

from ...errors import InputError, quoted
from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic, ReadOnlyPolynomial, Scalar, is_exact
from . import printing
from .polynomial_products import Grid, multiply

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

IntegerArray: TypeAlias = "NDArray[np.int64]"
ComplexArray: TypeAlias = "NDArray[np.complex128]"
"""In quotes, so that naming them loads no numpy."""

_JSON_KEYS = ("root_of_unity", "denominator", "entries")


class ExactMatrix:
    """An immutable matrix in lowest terms. `matrix[i, j]` is a `Cyclotomic`.

    Arithmetic with exact numbers and matrices is exact. With floats or arrays it gives an array.

    >>> hadamard = ExactMatrix.from_rows([[1, 1], [1, -1]]) * (1 / Cyclotomic.sqrt(2))
    >>> hadamard.to_json()["entries"][1]
    [[0, 1, 0, -1], [0, -1, 0, 1]]
    >>> hadamard @ hadamard == ExactMatrix.identity(2)
    True
    """

    __slots__ = ("_denominator", "_numerators", "_order")

    def __init__(self, order: int, numerators: Grid, denominator: int | fmpz = 1) -> None:
        """Use `from_rows` or `from_json`. Here the polynomials are already reduced."""
        self._hold(order, [list(map(fmpz_poly, row)) for row in numerators], denominator)

    @classmethod
    def _of(cls, order: int, numerators: Grid, denominator: int | fmpz) -> ExactMatrix:
        """With no copy, for polynomials that no caller holds."""
        matrix = cls.__new__(cls)
        matrix._hold(order, numerators, denominator)
        return matrix

    def _hold(self, order: int, numerators: Grid, denominator: int | fmpz) -> None:
        common = fmpz(denominator)
        for row in numerators:
            for entry in row:
                if common != 1 and entry:
                    common = common.gcd(entry.content())
        if common != 1:
            numerators = [[entry // common for entry in row] for row in numerators]
        self._order = order
        self._numerators = tuple(map(tuple, numerators))
        self._denominator = denominator // common

    @classmethod
    def from_rows(cls, rows: Iterable[Iterable[Scalar]]) -> ExactMatrix:
        """A matrix from its entries.

        Args:
            rows: Rows of one length, of ints, Fractions or `Cyclotomic`s.

        Raises:
            InputError: The rows are ragged, or an entry is a float.
        """
        numbers = [[Cyclotomic.of(entry) for entry in row] for row in rows]
        if not numbers or not numbers[0] or any(len(row) != len(numbers[0]) for row in numbers):
            raise InputError("a matrix needs one or more rows, all of the same length.")
        order = math.lcm(*(entry.order for row in numbers for entry in row))
        common = math.lcm(*(entry.denominator for row in numbers for entry in row))
        grid = [
            [x.lift(order).numerator * (common // x.denominator) for x in row] for row in numbers
        ]
        return cls._of(order, grid, common)

    @classmethod
    def from_powers(cls, order: int, powers: Iterable[Iterable[int | None]]) -> ExactMatrix:
        """A matrix whose entries are 0 or powers of ζ.

        Args:
            order: The order of ζ.
            powers: The rows of exponents, with None for 0.
        """
        roots: dict[int | None, fmpz_poly] = {None: fmpz_poly()}
        roots |= {k: Cyclotomic.root_of_unity(order, k).numerator for k in range(order)}
        return cls._of(order, [[roots[k and k % order] for k in row] for row in powers], 1)

    @classmethod
    def diagonal(cls, order: int, powers: Sequence[int]) -> ExactMatrix:
        """A diagonal matrix of powers of ζ.

        Args:
            order: The order of ζ.
            powers: The exponents along the diagonal.
        """
        places = range(len(powers))
        return cls.from_powers(
            order, [[powers[i] if i == j else None for j in places] for i in places]
        )

    @classmethod
    def identity(cls, size: int, order: int = 1) -> ExactMatrix:
        """The identity matrix.

        Args:
            size: The number of rows.
            order: The order of the root of unity that it is held over.
        """
        return cls.diagonal(order, [0] * size)

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> ExactMatrix:
        """Read what `to_json` writes.

        Args:
            data: The keys root_of_unity, denominator and entries.

        Raises:
            InputError: A key is missing or unknown, or has the wrong kind of value.
        """
        expected = f"An exact matrix has the keys {', '.join(_JSON_KEYS)}."
        for key in (*data, *_JSON_KEYS):
            if key not in _JSON_KEYS or key not in data:
                fault = "unknown" if key in data else "missing"
                raise InputError(f"the key {quoted(key)} is {fault}. {expected}")
        order, denominator, entries = (data[key] for key in _JSON_KEYS)
        if type(order) is not int or order < 1:
            raise InputError("root_of_unity must be a whole number from 1, such as 8 for a qubit.")
        if type(denominator) is not int or not denominator:
            raise InputError("denominator must be a whole number other than 0.")
        if not isinstance(entries, list) or not all(isinstance(row, list) for row in entries):
            raise InputError("entries must be a list of rows, each a list of entries.")
        for i, row in enumerate(entries, 1):
            for j, entry in enumerate(row, 1):
                if not isinstance(entry, list) or any(type(c) is not int for c in entry):
                    raise InputError(
                        f"row {i}, column {j} must be a list of whole numbers: "
                        "the coefficients of 1, ζ, ζ², …"
                    )
        return cls.from_rows(
            [Cyclotomic(order, entry, denominator) for entry in row] for row in entries
        )

    @property
    def order(self) -> int:
        """N, the order of the root of unity ζ."""
        return self._order

    @property
    def numerators(self) -> Grid:
        """Each entry's polynomial in ζ, read-only."""
        return tuple([tuple(map(ReadOnlyPolynomial, row)) for row in self._numerators])

    @property
    def denominator(self) -> int:
        """The one denominator of all entries."""
        return int(self._denominator)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and of columns."""
        return len(self._numerators), len(self._numerators[0])

    def __getitem__(self, place: tuple[int, int]) -> Cyclotomic:
        return Cyclotomic(self._order, self._numerators[place[0]][place[1]], self._denominator)

    def __iter__(self) -> Iterator[list[Cyclotomic]]:
        """The rows."""
        for row in self._numerators:
            yield [Cyclotomic(self._order, entry, self._denominator) for entry in row]

    def block(self, rows: slice, columns: slice) -> ExactMatrix:
        """A part of the matrix.

        Args:
            rows: The rows to keep.
            columns: The columns to keep.
        """
        return ExactMatrix._of(
            self._order, [row[columns] for row in self._numerators[rows]], self._denominator
        )

    def flatten(self) -> list[Cyclotomic]:
        """The entries, row by row."""
        return [entry for row in self for entry in row]

    def first_entry(self) -> Cyclotomic:
        """The first entry that is not 0, or else 0."""
        entries = (entry for row in self._numerators for entry in row if entry)
        return Cyclotomic(self._order, next(entries, fmpz_poly()), self._denominator)

    def lift(self, order: int) -> ExactMatrix:
        """The same matrix over another root of unity.

        Args:
            order: A multiple of this matrix's order.
        """
        if order == self._order:
            return self
        field.modulus(order)
        return self._map(lambda entry: field.substitute(entry, order // self._order, order), order)

    def in_smallest_field(self) -> ExactMatrix:
        """The same matrix over the root of least order."""
        given = [entry for row in self._numerators for entry in row]
        entries, order = field.in_smallest_field(given, self._order)
        lower = iter(entries)
        grid = [[next(lower) for _ in row] for row in self._numerators]
        return self if order == self._order else ExactMatrix._of(order, grid, self._denominator)

    def conjugate(self) -> ExactMatrix:
        """The complex conjugate of each entry."""
        return self._map(lambda entry: field.substitute(entry, -1, self._order), self._order)

    def transpose(self) -> ExactMatrix:
        """Rows and columns exchanged, with no conjugation."""
        return ExactMatrix._of(
            self._order, list(zip(*self._numerators, strict=True)), self._denominator
        )

    def dagger(self) -> ExactMatrix:
        """The conjugate transpose."""
        return self.conjugate().transpose()

    def trace(self) -> Cyclotomic:
        """The sum of the diagonal."""
        diagonal = (row[i] for i, row in enumerate(self._numerators))
        return Cyclotomic(self._order, sum(diagonal, fmpz_poly()), self._denominator)

    def is_unitary(self) -> bool:
        """Whether U†U is exactly the identity."""
        rows, columns = self.shape
        return rows == columns and self.dagger() @ self == ExactMatrix.identity(rows, self._order)

    @overload
    def __matmul__(self, other: ExactMatrix) -> ExactMatrix: ...
    @overload
    def __matmul__(self, other: ArrayLike) -> ComplexArray: ...
    def __matmul__(self, other: Any) -> Any:
        if not isinstance(other, ExactMatrix):
            return self._in_floats(operator.matmul, other)
        if self.shape[1] != other.shape[0]:
            raise InputError(f"matrices of shapes {self.shape} and {other.shape} do not multiply.")
        a, b = self._align(other)
        grid = multiply(a._numerators, b._numerators, a._order)
        return ExactMatrix._of(a._order, grid, a._denominator * b._denominator)

    def __rmatmul__(self, other: Any) -> Any:
        return self._in_floats(lambda ours, theirs: theirs @ ours, other)

    def __add__(self, other: ExactMatrix) -> ExactMatrix:
        if not isinstance(other, ExactMatrix):
            return self._in_floats(operator.add, other)
        if self.shape != other.shape:
            raise InputError(f"matrices of shapes {self.shape} and {other.shape} do not add.")
        a, b = self._align(other)
        rows = zip(a._numerators, b._numerators, strict=True)
        sums = [
            [x * b._denominator + y * a._denominator for x, y in zip(*pair, strict=True)]
            for pair in rows
        ]
        return ExactMatrix._of(a._order, sums, a._denominator * b._denominator)

    def __sub__(self, other: ExactMatrix) -> ExactMatrix:
        if not isinstance(other, ExactMatrix):
            return self._in_floats(operator.sub, other)
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return (-self).__add__(other)

    def __neg__(self) -> ExactMatrix:
        return self * -1

    def __mul__(self, scalar: Scalar) -> ExactMatrix:
        if not is_exact(scalar):
            return self._in_floats(operator.mul, scalar)  # type: ignore[no-any-return]
        number = Cyclotomic.of(scalar)
        order = math.lcm(self._order, number.order)
        factor, modulus = number.lift(order).numerator, field.modulus(order)
        grid = [[entry * factor % modulus for entry in row] for row in self.lift(order)._numerators]
        return ExactMatrix._of(order, grid, self._denominator * number.denominator)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, scalar: Scalar) -> ExactMatrix:
        if not is_exact(scalar):
            return self._in_floats(operator.truediv, scalar)  # type: ignore[no-any-return]
        return self * Cyclotomic.of(scalar).inverse()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExactMatrix):
            return NotImplemented
        a, b = (x if self._order == other._order else x.in_smallest_field() for x in (self, other))
        is_alike = a._order == b._order and a._denominator == b._denominator
        return is_alike and a._numerators == b._numerators

    def __hash__(self) -> int:
        least = self.in_smallest_field()
        return hash(
            (least._denominator, *(tuple(p.coeffs()) for row in least._numerators for p in row))
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return ExactMatrix.from_json, (self.to_json(),)

    def to_json(self) -> dict[str, Any]:
        """Each entry as its integer coefficients of 1, ζ, ζ², …, over one denominator."""
        entries = [
            [field.coefficients(entry, self._order) for entry in row] for row in self._numerators
        ]
        return dict(zip(_JSON_KEYS, (self._order, self.denominator, entries), strict=True))

    def to_numpy(self) -> ComplexArray:
        """A new array of complex floats."""
        import numpy as np

        value = partial(field.to_complex, denominator=self.denominator, order=self._order)
        return np.array([list(map(value, row)) for row in self._numerators])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def to_latex(self) -> str:
        """LaTeX, which `parse_matrix` reads back."""
        return printing.to_latex(self._order, self._numerators, self._denominator)

    def __str__(self) -> str:
        return printing.to_text(self._order, self._numerators, self._denominator)

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"

    def _in_floats(self, operation: Callable[[Any, Any], Any], other: object) -> Any:
        """As numpy does it, if the other operand is a float, an array or a list of numbers."""
        import numpy as np

        if isinstance(other, ExactMatrix) or is_exact(other):
            return NotImplemented
        array = np.asarray(other)
        return operation(self.to_numpy(), array) if array.dtype.kind in "biufc" else NotImplemented

    def _align(self, other: ExactMatrix) -> tuple[ExactMatrix, ExactMatrix]:
        order = math.lcm(self._order, other._order)
        return self.lift(order), other.lift(order)

    def _map(self, change: Callable[[fmpz_poly], fmpz_poly], order: int) -> ExactMatrix:
        grid = [[entry and change(entry) for entry in row] for row in self._numerators]
        return ExactMatrix._of(order, grid, self._denominator)
