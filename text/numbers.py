"""Numbers as text."""

from __future__ import annotations

import math
from fractions import Fraction

from flint import fmpz


def digits(number: int) -> str:
    """`str(number)`, fast at any size and free of Python's cap on digits.

    >>> len(digits(10**5000))
    5001
    """
    return str(fmpz(number))


def ratio(number: Fraction | int) -> str:
    """`str(number)` for a fraction of any size.

    >>> ratio(Fraction(5, 2)), ratio(Fraction(4, 2))
    ('5/2', '2')
    """
    top = digits(number.numerator)
    return top if number.denominator == 1 else f"{top}/{digits(number.denominator)}"


def decimal(number: Fraction | float, places: int = 4) -> str:
    """`fixed`, without the zeros at its end.

    >>> decimal(Fraction(31, 3)), decimal(27.5), decimal(100)
    ('10.3333', '27.5', '100')
    """
    return fixed(number, places).rstrip("0").rstrip(".")


def fixed(number: Fraction | float, places: int) -> str:
    """A number to so many places, from 1. A small one gets more, to keep two of its digits.

    >>> fixed(27.5, 2), fixed(-0.000123, 2)
    ('27.50', '-0.00012')
    """
    needed = 1 - math.floor(math.log10(abs(float(number)))) if number else 0
    return f"{float(number):.{max(places, needed)}f}"


def json_number(number: Fraction | int) -> int | float:
    return int(number) if number.denominator == 1 else float(number)
