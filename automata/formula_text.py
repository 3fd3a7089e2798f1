"""The parts of a `Formula` as a person would write them, in either notation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction

from ..text.notation import LATEX, Notation
from ..text.numbers import digits

# The characters of LaTeX after which a displayed line is broken, to fit a page.
_LINE = 56


def write_terms(write: Notation, terms: Sequence[tuple[Fraction, int, int]], start: int = 0) -> str:
    """The sum of coefficient · n^degree · rootⁿ, with the coefficients' common factor outside.

    A denominator goes into the exponent where it can, if that stays from 0 for n from `start`.

    >>> print(write_terms(LATEX, [(Fraction(576), 0, 2), (Fraction(-384), 0, 1)]))
    192(3 \\cdot 2^{n} - 2)
    >>> print(write_terms(LATEX, [(Fraction(576, 23), 0, 23)], start=1))
    576 \\cdot 23^{n-1}
    """
    summands = [_lowered(write, *term, start) for term in terms]
    top = math.gcd(*(c.numerator for c, _ in summands)) if len(terms) > 1 else 1
    bottom = math.lcm(*(c.denominator for c, _ in summands))
    body = write.sum((int(c * bottom / top), growth) for c, growth in summands)
    if top > 1:
        body = write.product(digits(top), f"({body})")
    if bottom == 1:
        return body
    return write.fraction(body, digits(bottom), sums=(len(terms) > 1 and top == 1, False))


def write_recurrence(write: Notation, denominator: Sequence[int], initial: Sequence[int]) -> str:
    """The recurrence whose generating function has this denominator, without its first values."""
    earlier = " ".join(_earlier_terms(write, denominator))
    return write.holding_from(f"a(n) = {earlier}", "n", len(initial))


def write_initial(initial: Sequence[int]) -> list[str]:
    """An equation for each first value. They are the same in both notations."""
    return [f"a({n}) = {digits(count)}" for n, count in enumerate(initial)]


def write_quotient(write: Notation, numerator: Sequence[int], denominator: Sequence[int]) -> str:
    """A quotient of polynomials in x, whose coefficients are listed from the constant up."""
    top, bottom = (_polynomial(write, each) for each in (numerator, denominator))
    if len(denominator) == 1:
        return " ".join(top)
    return write.fraction(" ".join(top), " ".join(bottom), sums=(len(top) > 1, True))


def display(
    at_most: str | None,
    exactly: str | None,
    numerator: Sequence[int],
    denominator: Sequence[int],
    initial: Sequence[int],
    is_bound: bool,
) -> str:
    """An `align*` of the closed forms, which come as LaTeX, and of all the other results."""
    closed = [(r"\sum_{k=0}^{n} a(k)", at_most), ("a(n)", exactly)]
    lines = [r"\text{count up to } n &\leq \sum_{k=0}^{n} a(k)"] * is_bound
    lines += [f"{left} &= {right}" for left, right in closed if right]
    recurrence = _equation("a(n)", _earlier_terms(LATEX, denominator))
    # For a finite language the recurrence is the closed form.
    lines = [*dict.fromkeys([*lines, LATEX.holding_from(recurrence, "n", len(initial))])]
    values = _in_lines(write_initial(initial), r", \quad ")
    lines += [line.replace("=", "&=", 1) for line in values]
    series = r"\sum_{n \geq 0} a(n)\,x^{n}"
    top, bottom = (_polynomial(LATEX, each) for each in (numerator, denominator))
    if len(denominator) == 1:
        lines.append(_equation(series, top))
    elif len(_in_lines(top)) == len(_in_lines(bottom)) == 1:
        lines.append(f"{series} &= {write_quotient(LATEX, numerator, denominator)}")
    else:
        quotient = f"{series} &= {LATEX.fraction('P(x)', 'Q(x)')}"
        lines += [quotient, _equation("P(x)", top), _equation("Q(x)", bottom)]
    return "\\begin{align*}\n  " + ", \\\\\n  ".join(lines) + ".\n\\end{align*}"


def _lowered(
    write: Notation, coefficient: Fraction, degree: int, root: int, most: int
) -> tuple[Fraction, str]:
    """A coefficient and the text of the rest, with the exponent lowered by up to `most`."""
    lag = 0
    while lag < most and math.gcd(coefficient.denominator, root) > 1:
        coefficient, lag = coefficient * root, lag + 1
    base = digits(root) if root > 0 else f"({write.minus}{digits(-root)})"
    power = "" if root == 1 else write.power(base, f"n-{lag}" if lag else "n")
    return coefficient, write.product(write.power("n", degree), power)


def _earlier_terms(write: Notation, denominator: Sequence[int]) -> Sequence[str]:
    lags = list(enumerate(denominator))[1:]
    return write.summands((-c, f"a(n{write.minus}{lag})") for lag, c in lags)


def _polynomial(write: Notation, coefficients: Sequence[int]) -> Sequence[str]:
    return write.summands((c, write.power("x", degree)) for degree, c in enumerate(coefficients))


def _equation(left: str, summands: Sequence[str]) -> str:
    return f"{left} &= " + " \\\\\n  &\\qquad {} ".join(_in_lines(summands))


def _in_lines(pieces: Sequence[str], joint: str = " ") -> list[str]:
    lines = [pieces[0]]
    for piece in pieces[1:]:
        if len(lines[-1]) + len(piece) < _LINE:
            lines[-1] += joint + piece
        else:
            lines.append(piece)
    return lines
