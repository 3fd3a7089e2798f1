"""Short names for sets of syllables, in the notation of regexes: `S^{0..28} H T^{1..28}`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from .gates import GateSet
from .words.printing import EMPTY, separator

_MOST_LISTED = 3


class _Power(NamedTuple):
    base: str
    least: int
    most: int


_Pattern = tuple[_Power, ...]


def describe_choices(gates: GateSet, syllables: Iterable[Sequence[str]]) -> list[str]:
    """Regexes whose union is these syllables. A few are listed, and more are merged into ranges."""
    patterns = list(dict.fromkeys(_to_powers(gates, syllable) for syllable in syllables))
    if len(patterns) > _MOST_LISTED:
        size = 0
        while size != (size := len(patterns)):
            for from_right in range(1, max(map(len, patterns)) + 1):
                patterns = _merge(patterns, from_right)
    patterns.sort(key=lambda pattern: (sum(abs(power.least) for power in pattern), pattern))
    return [
        separator(gates).join(_print(power) for power in pattern) or EMPTY for pattern in patterns
    ]


def _to_powers(gates: GateSet, syllable: Sequence[str]) -> _Pattern:
    powers = []
    for name, run in groupby(syllable):
        length = len(list(run))
        base, exponent = gates.alphabet[gates.codes[name]] if name in gates.codes else (name, 1)
        powers.append(_Power(base, exponent * length, exponent * length))
    return tuple(powers)


def _merge(patterns: list[_Pattern], from_right: int) -> list[_Pattern]:
    """Join the patterns that differ only in one exponent, which may be 0."""
    short = dict.fromkeys(pattern for pattern in patterns if len(pattern) < from_right)
    groups = defaultdict(list)
    for pattern in patterns:
        if (place := len(pattern) - from_right) >= 0:
            groups[pattern[:place], pattern[place].base, pattern[place + 1 :]].append(
                pattern[place]
            )
    merged = []
    for (before, _, after), powers in groups.items():
        for power in _join_ranges(powers):
            if power.least == 1 and not before and after and after in short:
                del short[after]
                power = power._replace(least=0)
            merged.append((*before, power, *after))
    return [*short, *merged]


def _join_ranges(powers: list[_Power]) -> Iterator[_Power]:
    current, *others = sorted(powers)
    for power in others:
        if power.least == current.most + 1:
            current = current._replace(most=power.most)
        else:
            yield current
            current = power
    yield current


def _print(power: _Power) -> str:
    base, least, most = power
    if least != most:
        return f"{base}^{{{least}..{most}}}"
    return base if least == 1 else f"{base}^{least}"
