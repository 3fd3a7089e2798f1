"""Choosing a method of approximation for a gate set. No word leaves here unconfirmed."""

from __future__ import annotations

import math
import numbers
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from ...errors import InputError, LimitError, NotCliffordTError, NotInFormError, quoted
from . import any_gate_set, qubit
from .problem import Found, Problem
from .subgroup import standard_subgroup

LEAST_EPSILON = Decimal("1e-200")
MOST_EFFORT = 10**9


def solve(problem: Problem, form_name: str) -> Found:
    """A word that is among `problem.confirmed`."""
    require_precise_target(problem)
    if (found := _search(problem)) is None:
        raise lacks_words(form_name)
    return found


def require_precise_target(problem: Problem) -> None:
    if problem.epsilon < (uncertainty := problem.target.uncertainty):
        raise InputError(
            f"ε = {float(problem.epsilon):.2g} is below the precision of the target, which is "
            f"known only to {uncertainty:.2g}. Use a larger ε, or give the target as text, such as "
            "rz(0.1) or a matrix with more decimals."
        )


def lacks_words(form_name: str) -> NotInFormError:
    return NotInFormError(
        f"{quoted(form_name)} has no T-optimal word for any of the operators that were found "
        "within ε. Use a complete, T-optimal form."
    )


def _search(problem: Problem) -> Found | None:
    if qubit.applies(problem.gate_set):
        return qubit.approximate(problem)
    try:
        return any_gate_set.approximate(problem)
    except (LimitError, InputError):
        # ε is out of reach, or the set has no normal form to search.
        found: list[Found] = []
        for search in (_the_target_itself, _search_subgroup):
            with suppress(InputError, LimitError, NotCliffordTError):
                found += filter(None, [search(problem)])
        if not found:
            raise
        return min(found, key=lambda each: problem.confirmed[each.codes][0].t_count)


def _the_target_itself(problem: Problem) -> Found | None:
    if problem.gate_set.forms.exist or (codes := problem.exact_word()) is None:
        return None
    return Found(codes, False, False) if problem.confirm(codes) else None


def _search_subgroup(problem: Problem) -> Found | None:
    """A word that uses only the Clifford+T operators of the set, and so may not be its best."""
    if (subgroup := standard_subgroup(problem.gate_set)) is None:
        return None
    if (found := _search(problem.within(subgroup))) is None:
        return None
    codes = subgroup.translate(found.codes)
    return Found(codes, False, False) if problem.confirm(codes) else None


def as_epsilon(given: Any) -> Fraction:
    """Exactly the number given, or 2 for more than that, since no distance is so large."""
    try:
        number: Any = Decimal(given) if isinstance(given, str) else given
        if isinstance(number, numbers.Real) and not isinstance(number, numbers.Rational):
            number = Decimal(float(number))
        positive = not isinstance(number, bool) and 0 < number < math.inf
    except (InvalidOperation, TypeError, ValueError):
        positive = False
    if not positive:
        raise InputError(f"ε must be a number above 0, such as 1e-10, not {quoted(given)}.")
    # The float 1e-200 is a little less than the decimal.
    if number < float(LEAST_EPSILON):
        raise LimitError(f"this passes the limit of {LEAST_EPSILON:e} for ε. Use a larger one.")
    return Fraction(min(number, 2))


def as_effort(given: Any) -> float:
    if not isinstance(given, numbers.Real) or not 1 / MOST_EFFORT <= float(given) <= MOST_EFFORT:
        raise InputError(f"the effort must be a number from 1e-9 to 1e9, not {quoted(given)}.")
    return float(given)
