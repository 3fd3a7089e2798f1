"""Matrices that are known only approximately."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ...errors import InputError
from ..numbers.cyclotomic import Cyclotomic
from ..numbers.inexact import Inexact, Parts, as_inexact
from .matrix import ComplexArray, ExactMatrix

_MOST_DECIMALS = 13
_FEWEST_DECIMALS = 3
_EPSILON_BY_BITS = {16: 2.0**-10, 32: 2.0**-23, 64: 2.0**-52}


@dataclass(frozen=True)
class FloatMatrix:
    """A matrix known only approximately. Make one with `parse_matrix` or `read_matrix`.

    `rows` holds the nearest floats, and `decimals` every digit that was given. `rounding` is how
    far a short decimal or a narrow float can have moved each entry. `digits` counts the
    significant digits of the longest entry, and is 0 if the entries came as floats.
    `is_closed_form` says that none was a float or a decimal, as with `exp(i/3)`.

    >>> from syllabary import parse_matrix
    >>> matrix = parse_matrix("[[0.6, 0.8i], [0.8i, 0.6]]")
    >>> matrix.rows[0], matrix.decimals[0][1]
    (((0.6+0j), 0.8j), (Fraction(0, 1), Fraction(4, 5)))
    """

    rows: tuple[tuple[complex, ...], ...]
    rounding: float = 0.0
    digits: int = 0
    _given: tuple[tuple[Parts, ...], ...] = field(default=(), repr=False)
    is_closed_form: bool = field(default=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "rows", tuple(tuple(map(complex, row)) for row in self.rows))

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows and of columns."""
        return len(self.rows), len(self.rows[0])

    @property
    def decimals(self) -> tuple[tuple[Parts, ...], ...]:
        """The real and imaginary part of each entry as fractions, exactly as they were given.

        An irrational entry, such as `exp(0.3i)`, is right to 300 places or more.
        """
        return self._given or tuple(
            tuple((Fraction(z.real), Fraction(z.imag)) for z in row) for row in self.rows
        )

    def to_numpy(self) -> ComplexArray:
        """A new array of `rows`."""
        import numpy as np

        return np.array(self.rows, dtype=np.complex128)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    def __matmul__(self, other: Any) -> Any:
        return self.to_numpy() @ other

    def __rmatmul__(self, other: Any) -> Any:
        return other @ self.to_numpy()


def rounding_of_floats(bits: int) -> float:
    """A product of matrices in floats of this width is off by a few units in the last place."""
    return 4 * _EPSILON_BY_BITS.get(bits, _EPSILON_BY_BITS[64])


def from_entries(
    rows: Sequence[Sequence[Cyclotomic | complex]], rounding: float = 0.0
) -> ExactMatrix | FloatMatrix:
    """An exact matrix if every entry is exact. `rounding` is that of their type, if known."""
    lengths = list(map(len, rows))
    if not any(lengths):
        raise InputError(
            "the matrix has no entries. Give one row a line, with commas between entries."
        )
    for number, length in enumerate(lengths, 1):
        if length != lengths[0]:
            raise InputError(
                f"row {number} has {length} entries and row 1 has {lengths[0]}. "
                "Put commas between entries."
            )
    exact = [[entry for entry in row if isinstance(entry, Cyclotomic)] for row in rows]
    if list(map(len, exact)) == lengths:
        return ExactMatrix.from_rows(exact)
    inexact = [entry for row in rows for entry in row if isinstance(entry, complex)]
    digits = max(entry.digits if isinstance(entry, Inexact) else 0 for entry in inexact)
    numbers = [[to_inexact(entry, digits) for entry in row] for row in rows]
    rounding = _rounding_shown(inexact, rounding, len(rows))
    given = tuple(tuple(number.parts for number in row) for row in numbers)
    is_closed_form = not digits and all(isinstance(entry, Inexact) for entry in inexact)
    return FloatMatrix(tuple(map(tuple, numbers)), rounding, digits, given, is_closed_form)


def _rounding_shown(entries: Sequence[complex], stated: float, side: int) -> float:
    """The unit of the place where the entries were cut, if that passes the `stated` rounding."""
    parts = [abs(part) for entry in entries for part in (entry.real, entry.imag)]
    # Small parts may have more places, where significant digits were counted.
    places = _decimal_places([part for part in parts if 0.1 <= part <= 1])
    if places is None:
        return stated
    written = max(map(_written_places, entries))
    if places >= _FEWEST_DECIMALS:
        # One zero at the end may be chance, but more are digits that were given.
        return max(stated, 10.0 ** -max(places, written - 1))
    # Entries such as 1 and 0.5 do not show that narrow floats were cut any shorter.
    finest = _decimal_places([part for part in parts if part <= 1])
    if finest is None or stated > rounding_of_floats(64) or not (finest := max(finest, written)):
        return stated
    # Nor were they cut at all if others go on. Then less than a unit may part them from a word.
    return max(stated, 10.0**-finest / (3 * side if finest >= _FEWEST_DECIMALS else 1))


def _written_places(entry: complex) -> int:
    """With zeros at the end. A double that is printed in full shows none."""
    size = max(abs(entry.real), abs(entry.imag))
    if isinstance(entry, Inexact) and 0 < entry.digits <= sys.float_info.dig and size >= 0.1:
        return entry.digits - (size >= 1)
    return 0


def _decimal_places(values: Sequence[float]) -> int | None:
    """The place at which all values were rounded, if there is one."""
    for places in range(_MOST_DECIMALS):
        if values and all(abs(value - round(value, places)) < 1e-15 for value in values):
            return places
    return None


def to_inexact(entry: Cyclotomic | complex, digits: int) -> Inexact:
    try:
        return as_inexact(entry, digits)
    except (OverflowError, ValueError):
        raise InputError(
            "an entry is NaN, infinite or too large for a float. A unitary's are at most 1."
        ) from None
