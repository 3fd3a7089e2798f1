"""The matrices that callers pass: exact ones, numpy arrays, sympy matrices and nested lists."""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, ParseError, quoted
from ...rings import Cyclotomic, ExactMatrix
from ...rings.expressions import evaluate
from ..gates import GateSet

_MOST_DECIMALS = 13


@dataclass(frozen=True)
class FloatMatrix:
    """A matrix known only approximately.

    `rounding` is how far storing it can have moved each entry.
    """

    rows: tuple[tuple[complex, ...], ...]
    rounding: float = 0.0

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def to_numpy(self) -> NDArray[np.complex128]:
        return np.array(self.rows, dtype=np.complex128)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)


def constants(gates: GateSet) -> dict[str, Cyclotomic]:
    """What ω and ζ mean in an entry: the scalar W, and the gate set's root of unity."""
    return {
        "omega": Cyclotomic.root_of_unity(gates.scalars),
        "zeta": Cyclotomic.root_of_unity(gates.order),
    }


def as_matrix(gates: GateSet, source: Any) -> ExactMatrix | FloatMatrix:
    if isinstance(source, ExactMatrix | FloatMatrix):
        return source
    if isinstance(source, Mapping):
        return ExactMatrix.from_json(source)
    rounding = 0.0
    if hasattr(source, "__array__") and not hasattr(source, "tolist"):
        source = np.asarray(source)
    if isinstance(source, np.ndarray) and source.dtype.kind in "fc":
        # A product of low-precision matrices is off by a few units in the last place.
        rounding = 4 * float(np.finfo(source.dtype).eps)
    rows = source.tolist() if hasattr(source, "tolist") else source
    if not _is_list(rows) or not all(map(_is_list, rows)):
        raise InputError(
            f"a matrix is an array or a list of rows, not {quoted(source)}. "
            "For a file or text, use read_matrix or parse_matrix."
        )
    known = constants(gates)
    entries = [
        [_entry(entry, known, f"row {i}, entry {j}") for j, entry in enumerate(row, 1)]
        for i, row in enumerate(rows, 1)
    ]
    return from_entries(entries, rounding)


def from_entries(
    rows: Sequence[Sequence[Cyclotomic | complex]], rounding: float = 0.0
) -> ExactMatrix | FloatMatrix:
    """An exact matrix if every entry is exact."""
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
    floats = tuple(tuple(map(to_float, row)) for row in rows)
    inexact = np.array([entry for row in rows for entry in row if isinstance(entry, complex)])
    return FloatMatrix(floats, max(rounding, _last_decimal_place(inexact.view(float))))


def _last_decimal_place(values: NDArray[np.float64]) -> float:
    """One unit in the last place, if all values were rounded there.

    Small ones may have more places.
    """
    telling = values[(abs(values) >= 0.1) & (abs(values) <= 1)]
    for places in range(_MOST_DECIMALS):
        if len(telling) and (abs(telling - telling.round(places)) < 1e-15).all():
            return 10.0**-places
    return 0.0


def to_float(entry: Cyclotomic | complex) -> complex:
    with suppress(OverflowError):
        if cmath.isfinite(value := complex(entry)):
            return value
    raise InputError(
        "an entry is NaN, infinite or too large for a float. A unitary's are at most 1."
    )


def _is_list(value: object) -> bool:
    return (
        isinstance(value, Iterable)
        and hasattr(value, "__len__")
        and not isinstance(value, str | bytes | Mapping)
    )


def _entry(entry: Any, known: Mapping[str, Cyclotomic], place: str) -> Cyclotomic | complex:
    if isinstance(entry, Cyclotomic):
        return entry
    if isinstance(entry, numbers.Rational):
        return Cyclotomic.of(Fraction(int(entry.numerator), int(entry.denominator)))
    if isinstance(entry, numbers.Complex):
        return complex(entry)
    if not isinstance(entry, str) and not hasattr(entry, "free_symbols"):
        raise InputError(f"{place} must be a number or an expression, not {quoted(entry)}.")
    if symbols := getattr(entry, "free_symbols", None):
        raise InputError(
            f"{place} has the symbol {quoted(min(map(str, symbols)))}. Substitute a value for it."
        )
    try:
        return evaluate(str(entry), known)
    except ParseError as error:
        raise error.at(place) from None
