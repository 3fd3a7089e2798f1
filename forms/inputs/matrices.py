"""The matrices that callers pass: ours, numpy's, sympy's, mpmath's, and nested lists."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ...errors import InputError, ParseError, quoted
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.distances import unitarity_defect
from ...rings.matrices.float_matrix import FloatMatrix, from_entries, rounding_of_floats
from ...rings.numbers.inexact import MOST_DIGITS, Inexact, from_decimal
from ...rings.reading.expressions import evaluate
from ..gates import GateSet

LOOSEST_TOLERANCE = 1e-2
"""The furthest that rounding is taken to have moved a matrix."""

# Entries such as 1/2 and 5/16 are short at any precision.
_DIGITS_OF_EXACT_ENTRIES = 3


def constants(gate_set: GateSet) -> dict[str, Cyclotomic]:
    """What ω and ζ mean in an entry: the scalar W and the root of unity of Clifford+T.

    Another gate set's W and root are seldom those that its paper calls so. There the text must say.
    """
    if not gate_set.notation.is_standard:
        return {}
    return {
        "omega": Cyclotomic.root_of_unity(gate_set.free.phases),
        "zeta": Cyclotomic.root_of_unity(gate_set.matrices.root_order),
    }


def as_matrix(gate_set: GateSet, source: Any) -> ExactMatrix | FloatMatrix:
    if isinstance(source, ExactMatrix | FloatMatrix):
        return source
    if isinstance(source, Mapping):
        return ExactMatrix.from_json(source)
    if hasattr(source, "__array__") and not hasattr(source, "tolist"):
        source = np.asarray(source)
    rows = source.tolist() if hasattr(source, "tolist") else source
    if not _is_list(rows) or not all(map(_is_list, rows)):
        raise InputError(
            f"a matrix is an array or a list of rows, not {quoted(source)}. "
            "For a file or text, use read_matrix or parse_matrix."
        )
    known = constants(gate_set)
    entries = [
        [_entry(entry, known, f"row {i}, entry {j}") for j, entry in enumerate(row, 1)]
        for i, row in enumerate(rows, 1)
    ]
    flat = [entry for row in rows for entry in row]
    roundings = [*map(_rounding, [source, *rows, *flat]), _rounding_in_mpmath(flat)]
    return from_entries(entries, max(roundings))


def check_nearly_unitary(gate_set: GateSet, matrix: ExactMatrix | FloatMatrix) -> None:
    """Raises unless it has the right shape, and is unitary up to rounding."""
    size = gate_set.dimension
    if matrix.shape != (size, size):
        raise InputError(
            f"wrong shape: the matrix is {matrix.shape[0]}×{matrix.shape[1]}, and dimension "
            f"{size} needs {size}×{size}."
        )
    try:
        defect = unitarity_defect(matrix.to_numpy())
    except OverflowError:
        defect = math.inf
    if defect > LOOSEST_TOLERANCE:
        raise InputError(
            f"not unitary: U†U is {defect:.2g} from the identity. "
            "Check the entries, and give three decimals or more."
        )


def _rounding_in_mpmath(entries: list[Any]) -> float:
    """mpmath can also be set to fewer digits than a float has. The longest entry shows it."""
    own = (entry for entry in entries if hasattr(entry, "_mpc_") or hasattr(entry, "_mpf_"))
    digits = max((long.digits for long in map(_long_float, own) if long), default=0)
    return 10.0 ** (1 - digits) if digits > _DIGITS_OF_EXACT_ENTRIES else 0.0


def _rounding(holder: object) -> float:
    """What the type of an array, a row or an entry says of its digits."""
    dtype = getattr(holder, "dtype", None)
    floating = isinstance(dtype, np.dtype) and dtype.kind in "fc"
    return rounding_of_floats(np.finfo(dtype).bits) if floating else 0.0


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
    try:
        if (long := _long_float(entry)) is not None:
            return long
    except (OverflowError, ValueError):
        raise InputError(
            f"{place} is NaN, infinite or too large for a float. A unitary's are at most 1."
        ) from None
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


def _long_float(entry: Any) -> Inexact | None:
    """A number of a type that can hold more digits than a float."""
    if isinstance(entry, Decimal):
        return from_decimal(entry)
    if isinstance(entry, np.longdouble | np.clongdouble):
        real, imag = (Fraction(*part.as_integer_ratio()) for part in (entry.real, entry.imag))
    elif isinstance(entry, numbers.Complex) and hasattr(entry, "_mpc_"):
        real, imag = _from_mpmath(entry.real), _from_mpmath(entry.imag)
    elif isinstance(entry, numbers.Real) and hasattr(entry, "_mpf_"):
        real, imag = _from_mpmath(entry), Fraction()
    else:
        return None
    bits = max(part.numerator.bit_length() for part in (real, imag))
    return Inexact(real, imag, min(MOST_DIGITS, int(bits * math.log10(2))))


def _from_mpmath(number: Any) -> Fraction:
    """Every stored bit, whatever mpmath's precision is by now."""
    if not math.isfinite(number):
        raise OverflowError
    negative, mantissa, exponent, bits = number._mpf_
    negligible = exponent + bits < -4 * MOST_DIGITS
    return Fraction() if negligible else (-1) ** negative * int(mantissa) * Fraction(2) ** exponent
