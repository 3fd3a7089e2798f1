"""Exact matrices as a person would write them: a common factor, then short entries."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from ...text.notation import INLINE_LATEX
from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic
from .polynomial_products import Grid


class _Style(NamedTuple):
    zeta: str
    power: str
    root: str


_TEXT = _Style("ζ", "ζ^{}", "√{}")
_LATEX = _Style(r"\zeta", r"\zeta^{{{}}}", r"\sqrt{{{}}}")


def to_text(order: int, numerators: Grid, denominator: fmpz) -> str:
    top, bottom, cells = _layout(order, numerators, denominator, _TEXT)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = ["[ " + ", ".join(map(str.rjust, row, widths)) + " ]" for row in cells]
    if bottom != "1":
        lines.insert(
            0, f"{top}/{bottom} ×" if bottom.lstrip("√").isdigit() else f"{top}/({bottom}) ×"
        )
    if any(_TEXT.zeta in line for line in lines):
        lines.append(f"where ζ = exp(2πi/{order})")
    return "\n".join(lines)


def to_latex(order: int, numerators: Grid, denominator: fmpz) -> str:
    top, bottom, cells = _layout(order, numerators, denominator, _LATEX)
    factor = rf"\frac{{{top}}}{{{bottom}}}" if bottom != "1" else ""
    body = r" \\ ".join(" & ".join(row) for row in cells)
    root = rf",\quad \zeta = e^{{2\pi i/{order}}}" if _LATEX.zeta in body else ""
    # `pmatrix` stops at ten columns.
    return (
        rf"{factor}\left(\begin{{array}}{{{'c' * len(cells[0])}}} {body} \end{{array}}\right){root}"
    )


def _layout(
    order: int, numerators: Grid, denominator: fmpz, style: _Style
) -> tuple[str, str, list[list[str]]]:
    """The top and bottom of the common factor, and the entries."""
    top, bottom = "1", str(denominator)
    for prime in field.prime_factors(order)[:1]:
        imaginary = prime % 4 == 3
        root = Cyclotomic.sqrt(-prime if imaginary else prime)
        if denominator % prime or order % root.order:
            continue
        factor, modulus = root.conjugate().lift(order).numerator, field.modulus(order)
        scaled = [[entry * factor % modulus for entry in row] for row in numerators]
        if all(entry.content() % prime == 0 for row in scaled for entry in row):
            numerators = [[entry // prime for entry in row] for row in scaled]
            whole = "" if denominator == prime else str(denominator // prime)
            top, bottom = "i" if imaginary else "1", whole + style.root.format(prime)
    real = all(_real(entry, order, style) for row in numerators for entry in row)
    write = _real if real else _sum
    return top, bottom, [[write(entry, order, style) for entry in row] for row in numerators]


def _real(entry: fmpz_poly, order: int, style: _Style) -> str:
    """The entry as a + b√q for a prime q of the order, or nothing if it has no such form."""
    number = Cyclotomic(order, entry)
    if (whole := number.as_fraction()) is not None:
        return str(fmpz(whole.numerator))
    for prime in field.prime_factors(order):
        root = Cyclotomic.sqrt(prime)
        if order % root.order == 0:
            top = (root := root.lift(order)).numerator.degree()
            b = Fraction(int(entry[top]), int(root.numerator[top]))
            a = (number - root * b).as_fraction()
            if a is not None and a.denominator == b.denominator == 1:
                return INLINE_LATEX.sum(
                    [(a.numerator, ""), (b.numerator, style.root.format(prime))]
                )
    return ""


def _sum(entry: fmpz_poly, order: int, style: _Style) -> str:
    listed = field.coefficients(entry, order)
    listed += [0] * (order - len(listed))
    for prime in field.prime_factors(order)[:1]:
        # Powers of ζ that are evenly spaced round the circle sum to 0, so any multiple can go.
        for start in range(order // prime):
            spaced = listed[start :: order // prime]
            times = Counter(spaced)
            common = max([0, *times], key=times.__getitem__)
            listed[start :: order // prime] = [c - common for c in spaced]
    names = ["", style.zeta, *(style.power.format(k) for k in range(2, order))]
    return INLINE_LATEX.sum(zip(listed, names, strict=False))
