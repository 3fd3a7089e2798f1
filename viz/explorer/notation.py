"""The table with which a page reads text as gates.

A page reads a word in any case just as `parse_word` does, and refuses the same texts for having two
readings. It has no other notation, such as LaTeX. A test holds the two readers equal.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ... import limits
from ...forms.gates import GateSet
from ...forms.gates.alphabet import AXIS, Alphabet
from ...forms.language.recognition import CLOSE, OPEN
from ...forms.notation.gate_names import gate_names
from ...forms.notation.misreadings import dialects_for
from ...forms.notation.printing import separator
from ...forms.notation.typesetting import gate_symbol

_Pattern = tuple[str, str]
"""The source and the flags of a regex in JavaScript."""


def notation_table(gate_set: GateSet) -> dict[str, Any]:
    alphabet, names = gate_set.alphabet, gate_names(gate_set)
    listed = [*alphabet.families, *alphabet.macros]
    return {
        "gates": [_gate(alphabet, code) for code in range(len(alphabet.gates))],
        "names": [
            (text, keeps_case, list(alphabet.named(name)))
            for text, keeps_case, name in names.spellings()
            if "\\" not in text
        ],
        "adjoint": names.adjoint.pattern,
        "empty": names.empty.pattern,
        "namesOverlap": names.names_overlap,
        "doubts": {
            "run": list(_doubts_of_letters(gate_set, listed)),
            "axes": list(_doubts_of_axes(listed)),
            "text": list(_doubts_of_text(gate_set, listed)),
        },
        "listed": listed,
        "separator": separator(gate_set),
        "free": gate_set.notation.free_noun,
        "open": OPEN,
        "close": CLOSE,
        "mostGates": limits.EXPLAINED_GATES.most,
    }


def _gate(alphabet: Alphabet, code: int) -> dict[str, Any]:
    gate, letter = alphabet.gates[code], bytes([code])
    return {
        "name": gate.name,
        "base": gate.base,
        "exponent": gate.exponent,
        "symbol": (gate.base, "") if len(gate.base) == 1 else gate_symbol(gate.base)[::2],
        "costly": code in alphabet.costly_codes,
        "inverse": alphabet.invert(letter)[0],
        "powers": [list(alphabet.power(letter, n)) for n in range(alphabet.period(code))],
    }


def _doubts_of_letters(gate_set: GateSet, names: list[str]) -> Iterator[_Pattern]:
    """A run of letters that may begin with a phase i, or be another tool's name."""
    yield f"^(?!(?:{'|'.join(names)})$)i[A-Z]+$", ""
    for pattern in gate_set.notation.ambiguous_names:
        yield f"^(?:{pattern})$", "i"


def _doubts_of_axes(names: list[str]) -> Iterator[_Pattern]:
    """A run of letters in which Tx may be one gate or two."""
    axes = [name for name in names if AXIS.fullmatch(name)]
    for head in dict.fromkeys(axis[0] for axis in axes):
        below, lower = "|".join(axis[1:] for axis in axes if axis[0] == head), head.lower()
        yield f"^(?:{lower}(?:{below})(?:dg)?)+[^{lower}{head}]*$", ""
        yield f"^(?=.*[hs{lower}]).*{head}(?:{below})", ""


def _doubts_of_text(gate_set: GateSet, names: list[str]) -> Iterator[_Pattern]:
    """An ellipsis, another tool's word, and a small letter that may be an inverse."""
    yield r"\.\.", ""
    for dialect in dialects_for(gate_set).values():
        if dialect.misreading:
            yield dialect.signature.replace("*+", "*").replace(r"\A", "^").replace(r"\Z", "$"), ""
    families = gate_set.alphabet.families
    letters = "".join(name for name in families if not name[1:])
    unless = "".join(f"(?!.*{name})" for name in names if name[1:])
    for name in (name for name in letters if not families[name].is_involution):
        both = f"(?=.*{name})(?=.*{name.swapcase()})"
        yield rf"^{both}{unless}[\s{letters}{letters.swapcase()}]*$", ""
