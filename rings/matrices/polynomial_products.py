"""Products of matrices of polynomials in ζ.

Small or sparse factors multiply entry by entry. Large dense ones go through Kronecker
substitution: each polynomial becomes one integer, and FLINT multiplies the integer matrices.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeAlias

from flint import fmpz, fmpz_mat, fmpz_poly

from ..numbers import field

Grid: TypeAlias = Sequence[Sequence[fmpz_poly]]

_ZERO = fmpz_poly()
_PRODUCTS_PER_PACKED_ENTRY = 12


def multiply(left: Grid, right: Grid, order: int) -> Grid:
    is_large = len(right) > _PRODUCTS_PER_PACKED_ENTRY and len(right[0]) > 1
    is_packed = is_large and _dense(left) and _dense(right)
    return (multiply_packed if is_packed else multiply_entrywise)(left, right, order)


def multiply_entrywise(left: Grid, right: Grid, order: int) -> Grid:
    modulus = field.modulus(order)
    occupied = [[(j, entry) for j, entry in enumerate(row) if entry] for row in right]
    product = []
    for row in left:
        sums = [_ZERO] * len(right[0])
        for factor, entries in zip(row, occupied, strict=True):
            if factor:
                for j, entry in entries:
                    sums[j] += factor * entry
        product.append([total % modulus for total in sums])
    return product


def multiply_packed(left: Grid, right: Grid, order: int) -> Grid:
    modulus, length = field.modulus(order), 2 * field.degree(order) - 1
    width = (height_bits(left) + height_bits(right) + (len(right) * length).bit_length()) // 8 + 1
    base, half = fmpz(1) << 8 * width, 1 << 8 * width - 1
    packed_left, packed_right = (
        fmpz_mat([[p(base) for p in row] for row in grid]) for grid in (left, right)
    )
    # Half the base is added to every digit, so that none is negative.
    offset = fmpz_poly([half] * length)
    packed_offset = offset(base)

    def unpack(packed: fmpz) -> fmpz_poly:
        raw = int(packed + packed_offset).to_bytes(width * length, "little")
        digits = [int.from_bytes(raw[i : i + width], "little") for i in range(0, len(raw), width)]
        return (fmpz_poly(digits) - offset) % modulus

    return [[unpack(entry) for entry in row] for row in (packed_left * packed_right).tolist()]


def height_bits(grid: Grid) -> int:
    """The bit length of the largest coefficient."""
    return max(int(entry.height_bits()) for row in grid for entry in row)


def _dense(grid: Grid) -> bool:
    return sum(map(bool, grid[0])) > _PRODUCTS_PER_PACKED_ENTRY
