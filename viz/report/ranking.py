"""Which forms are cheapest. Only forms of one gate set that do the same job are rivals."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ...forms.checking.verdicts import Verdict
from ...forms.comparison.profile import Profile
from ...forms.gates import GateSet
from ...forms.language.measures import MEASURES

Groups: TypeAlias = Mapping[GateSet, Sequence[Profile]]


class Winners(NamedTuple):
    """The names of the forms that share the least cost."""

    names: list[str]
    cost: float


def by_gate_set(profiles: Iterable[Profile]) -> Groups:
    groups: dict[GateSet, list[Profile]] = {}
    for profile in profiles:
        groups.setdefault(profile.form.gate_set, []).append(profile)
    return groups


def handicap(profile: Profile) -> str:
    """Why a form is not ranked, if it is not. To skip operators or waste T gates lowers a mean."""
    verdicts = profile.verdicts
    if not _holds(verdicts["complete"]) and not _holds(verdicts["complete_up_to_phase"]):
        return "not complete" if verdicts.complete is False else "not known to be complete"
    if not _holds(verdicts["t_optimal"]):
        return "not T-optimal" if verdicts.t_optimal is False else "not known to be T-optimal"
    if all(cost is None for _, cost in profile.syllable_costs):
        return "no long-run mean"
    return ""


def ranked(profiles: Iterable[Profile]) -> list[Profile]:
    return [profile for profile in profiles if not handicap(profile)]


def representative(profiles: Sequence[Profile]) -> Profile:
    """The form that stands for a gate set: the first that is ranked, or else the first."""
    return (ranked(profiles) or profiles)[0]


def gate_measure(profile: Profile) -> str:
    """The gate count that no form can lower by giving a product of gates a name."""
    counts = [name for name, _ in profile.syllable_costs if not MEASURES[name].counted_gate]
    return max(counts, key=lambda name: MEASURES[name].is_spelled_out)


def winners(costs: Iterable[tuple[str, Fraction | float | None]]) -> Winners | None:
    known = [(name, float(cost)) for name, cost in costs if cost is not None]
    if not known:
        return None
    least = min(cost for _, cost in known)
    return Winners([name for name, cost in known if math.isclose(cost, least)], least)


def cheapest_by(profiles: Iterable[Profile], measure: str) -> Winners | None:
    """The ranked forms with the least mean cost for each costly gate."""
    return winners((p.form.name, dict(p.syllable_costs).get(measure)) for p in ranked(profiles))


def _holds(verdict: Verdict) -> bool:
    return bool(verdict.answer or verdict.assumed)
