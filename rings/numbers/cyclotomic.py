"""Exact numbers in the field of an N-th root of unity."""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NoReturn, TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ... import limits
from ...errors import InputError, quoted
from . import field, powers


class ReadOnlyPolynomial(fmpz_poly):
    """The copy that a number or a matrix hands out, since FLINT's polynomials can be changed."""

    __slots__ = ()

    def __setitem__(self, index: Any, value: Any) -> NoReturn:
        raise TypeError("exact numbers and matrices cannot be changed. Make a new one.")


class Cyclotomic:
    """A polynomial in ζ = e^{2πi/order} over an integer. Numbers of any orders mix.

    It cannot be changed. Arithmetic with a float gives a `complex`.

    >>> zeta = Cyclotomic.root_of_unity(8)
    >>> zeta + zeta**-1 == Cyclotomic.sqrt(2)
    True
    """

    __slots__ = ("_denominator", "_numerator", "_order")

    def __init__(
        self, order: int, coefficients: Iterable[int] | fmpz_poly, denominator: int | fmpz = 1
    ) -> None:
        if not denominator:
            raise ZeroDivisionError("division by zero")
        if not isinstance(coefficients, fmpz_poly):
            coefficients = fmpz_poly(list(coefficients))
        numerator = coefficients % field.modulus(order)
        common = numerator.content().gcd(fmpz(denominator)) * (1 if denominator > 0 else -1)
        self._order = order
        self._numerator = numerator // common
        self._denominator = int(denominator // common)

    @classmethod
    def of(cls, value: Scalar) -> Cyclotomic:
        """A whole or rational number as a `Cyclotomic`.

        Args:
            value: An int, a Fraction or a `Cyclotomic`.

        Raises:
            InputError: It is a float.
        """
        if isinstance(value, Cyclotomic):
            return value
        if not is_exact(value):
            raise InputError(
                f"{quoted(value)} is no exact number. Give an int, a Fraction or a Cyclotomic."
            )
        return cls(1, [int(value.numerator)], int(value.denominator))

    @classmethod
    def root_of_unity(cls, order: int, power: int = 1) -> Cyclotomic:
        """The number e^{2πi·power/order}.

        Args:
            order: A whole number from 1, up to the limit on roots of unity.
            power: Any whole number.
        """
        limits.ROOT_OF_UNITY.check(order)
        return cls(order, [0] * (power % order) + [1])

    @classmethod
    def sqrt(cls, value: int | Fraction) -> Cyclotomic:
        """The principal square root, as a product of Gauss sums.

        Args:
            value: A rational number.

        Raises:
            LimitError: The root needs a root of unity of too high an order.
        """
        rest = fmpz(int(abs(value.numerator) * value.denominator))
        root = cls.root_of_unity(4) if value < 0 else cls.of(1)
        is_square = rest.is_square()
        # Invariant: the answer is root · √rest / denominator, and no number passed divides `rest`.
        for prime in range(2, limits.ROOT_OF_UNITY.most + 1):
            if is_square:
                break
            if times := powers.multiplicity(rest, prime):
                rest //= fmpz(prime) ** times
                root *= prime ** (times // 2) * (_sqrt_of_prime(prime) if times % 2 else cls.of(1))
                is_square = rest.is_square()
        else:
            limits.ROOT_OF_UNITY.check(int(rest))
        return (root * Fraction(int(rest.isqrt()), value.denominator)).in_smallest_field()

    @property
    def order(self) -> int:
        """The order of the root of unity ζ."""
        return self._order

    @property
    def numerator(self) -> fmpz_poly:
        """The polynomial in ζ, read-only."""
        return ReadOnlyPolynomial(self._numerator)

    @property
    def denominator(self) -> int:
        """Positive, and in lowest terms."""
        return self._denominator

    @property
    def coefficients(self) -> tuple[int, ...]:
        """The numerator's coefficients of 1, ζ, ζ², …"""
        return tuple(field.coefficients(self._numerator, self._order))

    def lift(self, order: int) -> Cyclotomic:
        """The same number over another root of unity.

        Args:
            order: A multiple of this number's order.
        """
        if order == self._order:
            return self
        limits.ROOT_OF_UNITY.check(order)
        numerator = field.substitute(self._numerator, order // self._order, order)
        return Cyclotomic(order, numerator, self._denominator)

    def in_smallest_field(self) -> Cyclotomic:
        """The same number over the root of least order."""
        (numerator,), order = field.in_smallest_field([self._numerator], self._order)
        return Cyclotomic(order, numerator, self._denominator)

    def as_fraction(self) -> Fraction | None:
        """The number as a rational, or None if it is not one."""
        rational = self._numerator.degree() < 1
        return Fraction(int(self._numerator[0]), self._denominator) if rational else None

    def conjugate(self) -> Cyclotomic:
        """The complex conjugate."""
        return Cyclotomic(
            self._order, field.substitute(self._numerator, -1, self._order), self._denominator
        )

    def inverse(self) -> Cyclotomic:
        """The reciprocal. Raises ZeroDivisionError for 0."""
        if not self:
            raise ZeroDivisionError("division by zero")
        _, inverse, _ = fmpq_poly(self._numerator).xgcd(fmpq_poly(field.modulus(self._order)))
        return Cyclotomic(self._order, inverse.numer() * self._denominator, inverse.denom())

    def __add__(self, other: Scalar) -> Cyclotomic:
        if not is_exact(other):
            return self._in_floats(operator.add, other)  # type: ignore[no-any-return]
        a, b = self._align(other)
        total = a._numerator * b._denominator + b._numerator * a._denominator
        return Cyclotomic(a._order, total, a._denominator * b._denominator)

    def __mul__(self, other: Scalar) -> Cyclotomic:
        if not is_exact(other):
            return self._in_floats(operator.mul, other)  # type: ignore[no-any-return]
        a, b = self._align(other)
        return Cyclotomic(a._order, a._numerator * b._numerator, a._denominator * b._denominator)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Cyclotomic:
        return self * -1

    def __sub__(self, other: Scalar) -> Cyclotomic:
        return self + -other

    def __rsub__(self, other: Scalar) -> Cyclotomic:
        return -self + other

    def __truediv__(self, other: Scalar) -> Cyclotomic:
        if not is_exact(other):
            return self._in_floats(operator.truediv, other)  # type: ignore[no-any-return]
        return self * Cyclotomic.of(other).inverse()

    def __rtruediv__(self, other: Scalar) -> Cyclotomic:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Cyclotomic:
        base = self if exponent >= 0 else self.inverse()
        return powers.power(base, abs(exponent), Cyclotomic(self._order, [1]), operator.mul)

    def __bool__(self) -> bool:
        return bool(self._numerator)

    def __complex__(self) -> complex:
        return field.to_complex(self._numerator, self._denominator, self._order)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scalar):
            return NotImplemented
        same_field = isinstance(other, Cyclotomic) and other._order == self._order
        a, b = (x if same_field else x.in_smallest_field() for x in (self, Cyclotomic.of(other)))
        return (a._order, a._numerator, a._denominator) == (b._order, b._numerator, b._denominator)

    def __hash__(self) -> int:
        least = self.in_smallest_field()
        return hash(
            least.as_fraction() if least._order == 1 else (least.coefficients, least._denominator)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return Cyclotomic, (self._order, self.coefficients, self._denominator)

    def __repr__(self) -> str:
        coefficients = ", ".join(map(str, self._numerator.coeffs()))
        return f"Cyclotomic({self._order}, [{coefficients}], {fmpz(self._denominator)})"

    def __abs__(self) -> float:
        return abs(complex(self))

    def _in_floats(self, operation: Callable[[complex, Any], Any], other: object) -> Any:
        floating = isinstance(other, numbers.Complex) or hasattr(other, "__array_ufunc__")
        return operation(complex(self), other) if floating else NotImplemented

    def _align(self, other: Scalar) -> tuple[Cyclotomic, Cyclotomic]:
        number = Cyclotomic.of(other)
        order = math.lcm(self._order, number._order)
        return self.lift(order), number.lift(order)


Scalar: TypeAlias = Cyclotomic | Fraction | int


def is_exact(value: object) -> bool:
    return isinstance(value, (Cyclotomic, int, fmpz, fmpq, numbers.Rational))


def _sqrt_of_prime(prime: int) -> Cyclotomic:
    if prime == 2:
        return Cyclotomic(8, [0, 1, 0, -1])
    squares = [0] * prime
    for k in range(prime):
        squares[k * k % prime] += 1
    gauss_sum = Cyclotomic(prime, squares)
    return gauss_sum if prime % 4 == 1 else gauss_sum * Cyclotomic.root_of_unity(4, -1)
