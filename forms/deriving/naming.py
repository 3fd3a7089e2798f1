"""A gate set with a name for each conjugate of its costly gates, so that a syllable is a letter."""

from __future__ import annotations

from itertools import count

from ... import limits
from ...errors import InputError, quoted
from ..gates import GateSet
from ..gates.declaration import BY_GATES
from ..library.declaring import declare
from ..notation.printing import runs


def with_named_syllables(gate_set: GateSet) -> GateSet:
    if (words := gate_set.forms.syllables.unnamed) is None:
        raise InputError(
            f"the syllables of {quoted(gate_set.name)} are cosets of two finite groups, and take "
            'no names. Derive without them, or put count = "gates" in a gate-set file.'
        )
    if not words:
        return gate_set
    table = gate_set.declaration
    assert table, "the built-in sets name their syllables"
    taken = {*gate_set.alphabet.families, *table.get("derived", {}), *table.get("aliases", {})}
    if len(taken) + len(words) > limits.NAMED_GATES.most:
        raise InputError(
            f"{len(words):,} syllables lack a name, and a gate set has at most "
            f"{limits.NAMED_GATES.most} names. Derive without them."
        )
    letters = ("G" * n for n in count(1))
    letter = next(x for x in letters if not any(name.upper().startswith(x) for name in taken))
    names = {
        f"{letter}{number}": " ".join(gate.name for gate in runs(gate_set, word))
        for number, word in enumerate(words, 1)
    }
    return declare(
        {**table, "count": BY_GATES, "derived": {**table.get("derived", {}), **names}},
        gate_set.name,
    )
