"""Theorem 5.1 of Giles and Selinger (arXiv:1312.6584), run on one Bloch vector.

The vector is (x, y, z)/√2ᵏ with each coordinate a + b√2. While k > 0 exactly one `a` is even, and
which one is the class in their Figure 1: z for a leading T, x for HT and y for SHT.
"""

from __future__ import annotations

from .....rings import ExactMatrix
from .....rings.numbers import field

_T, _HT, _SHT = 1, 3, 5
_ORDER = 8
_DIGITS_LOST_AT_START = 6


class BlochPeeler:
    precision = 1_100

    def peel(self, column: ExactMatrix) -> list[int]:
        xa, xb, ya, yb, za, zb = _bloch_vector(column)
        symbols = []
        for _ in range(self.precision - _DIGITS_LOST_AT_START):
            if not za & 1:
                if not xa & ya & 1:
                    break
                symbols.append(_T)
            elif ya & 1:
                symbols.append(_HT)
                xa, xb, ya, yb, za, zb = za, zb, -ya, -yb, xa, xb
            elif xa & 1:
                symbols.append(_SHT)
                xa, xb, ya, yb, za, zb = za, zb, xa, xb, ya, yb
            else:
                break
            # The coset is undone, and now the T: a turn about z, which clears one √2.
            xa, ya = (xa + ya) >> 1, (ya - xa) >> 1
            xb, yb = (xb + yb) >> 1, (yb - xb) >> 1
            za, zb = zb, za >> 1
        return symbols


def _bloch_vector(column: ExactMatrix) -> tuple[int, ...]:
    """For the state (u, t): x + iy = 2·ū·t and z = |u|² − |t|², less any common power of √2."""
    (u,), (t,) = column.numerators
    modulus, u_bar = field.modulus(_ORDER), field.substitute(u, -1, _ORDER)
    w = field.coefficients(u_bar * t % modulus, _ORDER)
    z = field.coefficients((u_bar * u - field.substitute(t, -1, _ORDER) * t) % modulus, _ORDER)
    pairs = [(2 * w[0], w[1] - w[3]), (2 * w[2], w[1] + w[3]), (z[0], z[1])]
    while not any(a & 1 for a, _ in pairs):
        pairs = [(b, a >> 1) for a, b in pairs]
    return tuple(part for pair in pairs for part in pair)
