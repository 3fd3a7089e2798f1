"""Short names for sets of syllables, in the notation of regexes: `S^{0..28} H T^{1..28}`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..gates import GateSet
from .printing import EMPTY, separator

_MOST_LISTED = 3


class Power(NamedTuple):
    base: str
    least: int
    most: int

    @classmethod
    def read(cls, base: str, exponent: str) -> Power:
        """From an exponent such as `2` or `1..4`."""
        least, _, most = exponent.partition("..")
        return cls(base, int(least), int(most or least))


Pattern = tuple[Power, ...]


def describe_choices(gate_set: GateSet, syllables: Iterable[Sequence[str]]) -> list[str]:
    """Regexes whose union is these syllables. A few are listed, and more are merged into ranges."""
    return describe_patterns(gate_set, (_to_powers(gate_set, syllable) for syllable in syllables))


def describe_patterns(gate_set: GateSet, given: Iterable[Pattern]) -> list[str]:
    """`describe_choices`, for syllables that may already hold ranges."""
    patterns = list(dict.fromkeys(given))
    if len(patterns) > _MOST_LISTED:
        patterns = _include_zeroth_powers(_merge_fully(patterns))
    patterns.sort(key=lambda pattern: (len(pattern), pattern))
    return [
        separator(gate_set).join(_print(power) for power in pattern) or EMPTY
        for pattern in patterns
    ]


def _to_powers(gate_set: GateSet, syllable: Sequence[str]) -> Pattern:
    powers, gates, codes = [], gate_set.alphabet.gates, gate_set.alphabet.codes
    for name, run in groupby(syllable):
        length = len(list(run))
        base, exponent = gates[codes[name]] if name in codes else (name, 1)
        powers.append(Power(base, exponent * length, exponent * length))
    return tuple(powers)


def _merge_fully(patterns: list[Pattern]) -> list[Pattern]:
    """A range in one place can allow one in another, so go on until a round merges nothing."""
    while True:
        before = len(patterns)
        for from_right in range(1, max(map(len, patterns)) + 1):
            patterns = _merge(patterns, from_right)
        if len(patterns) == before:
            return patterns


def _merge(patterns: list[Pattern], from_right: int) -> list[Pattern]:
    """Join the patterns that differ only in one exponent."""
    merged = [pattern for pattern in patterns if len(pattern) < from_right]
    groups = defaultdict(list)
    for pattern in patterns:
        if (place := len(pattern) - from_right) >= 0:
            power = pattern[place]
            groups[pattern[:place], power.base, pattern[place + 1 :]].append(power)
    for (before, _, after), powers in groups.items():
        merged += [(*before, power, *after) for power in _join_ranges(powers)]
    return merged


def _include_zeroth_powers(patterns: list[Pattern]) -> list[Pattern]:
    """`S^{1..4} H` and `H` make `S^{0..4} H`."""
    waiting, kept = dict.fromkeys(sorted(patterns, key=len)), []
    while waiting:
        pattern, _ = waiting.popitem()
        if pattern[1:] and pattern[0].least == 1 and pattern[1:] in waiting:
            del waiting[pattern[1:]]
            pattern = (pattern[0]._replace(least=0), *pattern[1:])
        kept.append(pattern)
    return kept


def _join_ranges(powers: list[Power]) -> Iterator[Power]:
    current, *others = sorted(powers)
    for power in others:
        if power.least == current.most + 1:
            current = current._replace(most=power.most)
        else:
            yield current
            current = power
    yield current


def _print(power: Power) -> str:
    base, least, most = power
    if least != most:
        return f"{base}^{{{least}..{most}}}"
    return base if least == 1 else f"{base}^{least}"
