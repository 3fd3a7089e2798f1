"""Recurrence, generating function, growth rate and closed form of a counting series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib.util import find_spec
from itertools import accumulate, islice
from typing import Any, NamedTuple

from flint import fmpz_poly

from .. import limits
from ..errors import MissingExtraError
from ..text.notation import INLINE_LATEX, LATEX, UNICODE, Notation
from .closed_form import solve_recurrence, to_sympy
from .formula_text import display, write_initial, write_quotient, write_recurrence, write_terms
from .series import Series, coefficient

# Dividing a generating function by 1 − x sums its terms.
_SUMMING = fmpz_poly([1, -1])


class Term(NamedTuple):
    """One summand of a closed form: coefficient · n^degree · rootⁿ.

    Attributes:
        coefficient: Its rational factor.
        degree: The power of n.
        root: A root of the recurrence.

    >>> Formula.from_series(Series([{0: 2}], [3])).exactly.terms[0]
    Term(coefficient=Fraction(3, 1), degree=0, root=2)
    """

    coefficient: Fraction
    degree: int
    root: int


@dataclass(frozen=True)
class ClosedForm:
    """A sum of terms that gives a count. Calling it with n gives the sum, even before `start`.

    Attributes:
        terms: The summands, the fastest growing first.
        start: The least n from which the sum is the count.

    >>> exactly = Formula.from_series(Series([{1: 3}, {1: 2}], [1, 2])).exactly
    >>> print(exactly, exactly(3), sep="; ")
    3·2ⁿ for n ≥ 1; 24
    """

    terms: tuple[Term, ...]
    start: int

    def __call__(self, n: int) -> Fraction:
        return sum((c * n**degree * root**n for c, degree, root in self.terms), Fraction())

    @property
    def expression(self) -> str:
        """The sum as text, without the n from which it holds."""
        return write_terms(UNICODE, self.terms, self.start)

    def to_latex(self, *, inline: bool = False) -> str:
        r"""The sum as LaTeX.

        Args:
            inline: Write a fraction with a slash, for a line of text or a table.

        Returns:
            Text for maths mode, with the n from which it holds unless that is 0.

        >>> print(Formula.from_series(Series([{1: 3}, {1: 2}], [1, 2])).exactly.to_latex())
        3 \cdot 2^{n} \quad (n \geq 1)
        """
        return self._written(INLINE_LATEX if inline else LATEX)

    def __str__(self) -> str:
        return self._written(UNICODE)

    def _written(self, write: Notation) -> str:
        terms = write_terms(write, self.terms, self.start)
        return write.holding_from(terms, "n", self.start) if self.start else terms


@dataclass(frozen=True)
class Formula:
    """What a count obeys. It prints as the count up to n, and can be called with n.

    Throughout, a(n) is the count at exactly n.

    Attributes:
        numerator: That of the generating function, as coefficients from the constant up.
        denominator: Likewise. It starts with 1, and gives the recurrence.
        initial: The values of a(n) before the recurrence holds.
        growth_rate: The greatest modulus of a root of the recurrence.
        exactly: The closed form of a(n), or None if a root is irrational.
        at_most: The same for a(0) + … + a(n).
        is_bound: Whether it only bounds what was asked for from above. It then prints with ≤.

    >>> formula = sy.form("ma").formula()
    >>> formula, formula(10), formula.growth_rate
    (192·(3·2ⁿ − 2), 589440, 2.0)
    """

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]
    initial: tuple[int, ...]
    growth_rate: float
    exactly: ClosedForm | None
    at_most: ClosedForm | None
    is_bound: bool = False

    @classmethod
    def from_counts(cls, counts: Sequence[int]) -> Formula:
        """The formula of finitely many things.

        Args:
            counts: How many there are of weight 0, 1, and so on.

        Returns:
            Their formula, whose generating function is a polynomial.

        >>> Formula.from_counts([1, 3, 2])
        6 for n ≥ 2
        """
        last = len(counts) - 1
        return cls.from_series(Series([*({n + 1: 1} for n in range(last)), {}], counts))

    @classmethod
    def from_series(cls, series: Series) -> Formula:
        """Derive the formula of a series.

        Args:
            series: The counts.

        Returns:
            Their formula.

        Raises:
            LimitError: The recurrence would be too long.

        >>> Formula.from_series(Series([{0: 2}], [1]))
        2·2ⁿ − 1
        """
        numerator, denominator = series.generating_function
        start = max(numerator.degree() + 1, denominator.degree(), 1)
        terms = list(islice(series, start + 2))
        roots: Any = _characteristic(denominator).complex_roots()
        return cls(
            numerator=tuple(map(int, numerator.coeffs())),
            denominator=tuple(map(int, denominator.coeffs())),
            initial=tuple(terms[:start]),
            growth_rate=max((float(abs(root).mid()) for root, _ in roots), default=0.0),
            exactly=_closed_form(denominator, terms),
            at_most=_closed_form(denominator * _SUMMING, list(accumulate(terms))),
        )

    def __call__(self, n: int, *, exactly: bool = False) -> int:
        """The count, whether or not it has a closed form.

        Args:
            n: The greatest weight counted.
            exactly: Count weight n alone.

        Returns:
            The exact count.

        Raises:
            InputError: n is no whole number from 0.
            LimitError: n is too great.

        >>> fibonacci = Formula.from_series(Series([{0: 1, 1: 1}, {0: 1}], [1, 0]))
        >>> [fibonacci(n, exactly=True) for n in range(7)], fibonacci(6)
        ([1, 1, 2, 3, 5, 8, 13], 33)
        """
        n = limits.natural(n, "n", limits.COUNT_T_COUNT)
        limits.COUNT_WORK.check((len(self.denominator) - 1) * n)
        return coefficient(fmpz_poly(list(self.numerator)), self._denominator(exactly), n)

    @property
    def recurrence(self) -> str:
        """The recurrence of a(n) with its first values, as text."""
        first = ", ".join(write_initial(self.initial))
        return f"{write_recurrence(UNICODE, self.denominator, self.initial)}, with {first}"

    @property
    def generating_function(self) -> str:
        """The sum of a(n)·xⁿ, as text."""
        return write_quotient(UNICODE, self.numerator, self.denominator)

    def describe(self, weight: str) -> dict[str, str]:
        """Every result as text.

        Args:
            weight: What n measures, such as "T-count".

        Returns:
            Each result under its name.

        >>> sy.form("ma").formula().describe("T-count")["T-count exactly n"]
        '288·2ⁿ for n ≥ 1'
        """
        no_form = "no closed form: a root is irrational"
        results = {
            f"{weight} at most n": str(self.at_most or no_form),
            f"{weight} exactly n": str(self.exactly or no_form),
            "recurrence": self.recurrence,
            "generating function": self.generating_function,
            "growth rate": f"{self.growth_rate:.10g}",
        }
        if not self.is_bound:
            return results
        of_the_bound = ("recurrence", "generating function")
        return {
            name: f"of the bound: {text}" if name in of_the_bound else f"≤ {text}"
            for name, text in results.items()
        }

    def to_json(self) -> dict[str, Any]:
        """Every result as plain data.

        Returns:
            What the command `formula` prints as JSON.

        >>> sy.form("ma").formula().to_json()["denominator"]
        [1, -2]
        """
        at_most, exactly = (x and str(x) for x in (self.at_most, self.exactly))
        return {
            "closed_form": at_most and self._sign + at_most,
            "closed_form_exactly": exactly and self._sign + exactly,
            "is_bound": self.is_bound,
            "recurrence": self.recurrence,
            "generating_function": self.generating_function,
            "growth_rate": self.growth_rate,
            "numerator": list(self.numerator),
            "denominator": list(self.denominator),
            "initial": list(self.initial),
        }

    def to_latex(self, *, full: bool = False) -> str:
        r"""The formula as LaTeX.

        Args:
            full: Give the closed forms, the recurrence and the generating function.

        Returns:
            The count up to n, for maths mode; with no closed form, as a coefficient of its
            generating function. With `full`, an `align*`, which needs the package amsmath.

        >>> print(sy.form("qutrit").formula().to_latex())
        \frac{648(8 \cdot 6^{n} - 3)}{5}
        """
        at_most, exactly = (x.to_latex() if x else None for x in (self.at_most, self.exactly))
        if full:
            recurrence = self.numerator, self.denominator, self.initial
            return display(at_most, exactly, *recurrence, self.is_bound)
        summed = list(map(int, self._denominator(exactly=False).coeffs()))
        count = at_most or rf"[x^{{n}}]\,{write_quotient(LATEX, self.numerator, summed)}"
        return r"\leq " * self.is_bound + count

    def to_sympy(self, n: Any = None, *, exactly: bool = False) -> Any:
        """The count as a sympy expression, which is right for every n from 0.

        Args:
            n: The symbol to use; `sympy.Symbol("n")` by default.
            exactly: Count weight n alone.

        Returns:
            A sum of powers, in a `Piecewise` if the first counts differ from it. Irrational
            roots are square roots or, past degree 2, in a `RootSum`.

        Raises:
            MissingExtraError: sympy is not installed.

        >>> sy.form("ma").formula().to_sympy()
        576*2**n - 384
        >>> sy.form("ma").formula().to_sympy(exactly=True)
        Piecewise((192, Eq(n, 0)), (288*2**n, True))
        """
        if not find_spec("sympy"):
            raise MissingExtraError("this needs sympy. Run: pip install sympy")
        import sympy

        n = sympy.Symbol("n") if n is None else sympy.sympify(n)
        terms = [self(k, exactly=exactly) for k in range(len(self.initial) + 2)]
        parts, start = solve_recurrence(_characteristic(self._denominator(exactly)), terms)
        first = ((terms[k], sympy.Eq(n, k)) for k in range(start))
        return sympy.Piecewise(*first, (to_sympy(parts, n), True))

    def __str__(self) -> str:
        return f"{self._sign}{self.at_most or f'a(0) + … + a(n), where {self.recurrence}'}"

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"

    @property
    def _sign(self) -> str:
        return "≤ " * self.is_bound

    def _denominator(self, exactly: bool) -> fmpz_poly:
        return fmpz_poly(list(self.denominator)) * (1 if exactly else _SUMMING)


def _characteristic(denominator: fmpz_poly) -> fmpz_poly:
    return fmpz_poly(denominator.coeffs()[::-1])


def _closed_form(denominator: fmpz_poly, terms: Sequence[int]) -> ClosedForm | None:
    characteristic = _characteristic(denominator)
    if any(factor.degree() > 1 for factor, _ in characteristic.factor()[1]):
        return None
    parts, start = solve_recurrence(characteristic, terms)
    found = [Term(weight[0], degree, -polynomial[0]) for polynomial, degree, weight in parts]
    found.sort(key=lambda term: (abs(term.root), term.degree, term.root), reverse=True)
    return ClosedForm(tuple(found), start)
