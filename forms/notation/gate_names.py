"""Reading one gate's name, in any of the ways that it is written, for words and regexes."""

from __future__ import annotations

import re
from functools import cached_property, lru_cache

from ...errors import ParseError, quoted
from ..gates import GateSet
from ..gates.alphabet import AXIS
from .typesetting import gate_latex, gate_symbol

_ELLIPSIS = re.compile(r"\{[^{}]*+\}|\^\s*+\([^()]*+\)|(\.\.)")
_SUBSCRIPT = re.compile(r"([A-Za-z])_(?:\{([^{}]{1,20})\}|([XYZ]{1,4}|[xyz]{1,4}|[0-9]))")
_SUBSCRIPTED = re.compile(r"[A-Z](?:[xyz]+|[0-9]+)")
_LETTERS = re.compile(r"(?<![\w<\\])[A-Za-z]{2,}+(?![\w']*+\s*=)")
_LATEX_COMMAND = re.compile(r"\\[A-Za-z]+")
_ANY_CASE = re.IGNORECASE | re.ASCII


@lru_cache(maxsize=32)
def gate_names(gate_set: GateSet) -> GateNames:
    return GateNames(gate_set)


class GateNames:
    """A name is read in either case, unless case alone tells it from a product, as Tx from T·X."""

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set
        self._names = names = list(gate_set.alphabet.families)
        self._subscripted = [name for name in names if _SUBSCRIPTED.fullmatch(name)]
        self._axes = [name for name in names if AXIS.fullmatch(name)]
        self.meanings = {name.lower(): name for name in names} | dict(gate_set.notation.aliases)
        """The gate that each name or alias means, by its lower case."""
        exact = {axis.lower(): axis for axis in self._axes}
        for name in (name for name in names if name not in self._subscripted):
            # As figures and LaTeX show it, such as θ1 and \theta_{1}.
            stem, _, subscript = gate_symbol(name)
            for shown in {stem + subscript, gate_latex(name)}:
                if shown.lower() not in self.meanings:
                    self.meanings[shown.lower()], exact[shown.lower()] = name, re.escape(shown)
        longest_first = sorted(self.meanings, key=len, reverse=True)
        options = (exact.get(name) or f"(?i:{re.escape(name)})" for name in longest_first)
        self._gate = re.compile("|".join(options), re.ASCII)
        # Next to a gate whose name starts with D, "dg" and "id" could be gates as well.
        self._has_d = any(name.startswith("d") for name in self.meanings)
        self._adjoint = re.compile("†" if self._has_d else "†|_?(?:dagger|dag|dg)", _ANY_CASE)
        self._empty = re.compile("ε|i" if self._has_d else "ε|epsilon|id(?!g|ag)|i", _ANY_CASE)
        self.variables = dict.fromkeys("pd", gate_set.dimension)
        """The names that an exponent may use."""

    def read_adjoint(self, text: str, position: int) -> int | None:
        """Where the † or dg at `position` ends."""
        match = self._adjoint.match(text, position)
        return match and match.end()

    def begins_name(self, text: str, position: int) -> bool:
        return bool(self._gate.match(text, position))

    def read_gate(self, text: str, position: int) -> tuple[bytes, int]:
        """The gate at `position`, or no gate for I and ε, and where it ends."""
        empty, gate = self._empty.match(text, position), self._gate.match(text, position)
        if empty and not (gate and gate.end() >= empty.end()):
            return b"", empty.end()
        subscript = _SUBSCRIPT.match(text, position)
        if subscript and any(name[0] == subscript[1].upper() for name in self._subscripted):
            return self._read_subscript(subscript)
        if gate:
            return self._gate_set.alphabet.encode([self.meanings[gate[0].lower()]]), gate.end()
        if command := _LATEX_COMMAND.match(text, position):
            reason = f"unknown LaTeX command {quoted(command[0])}. Remove it."
            raise ParseError(reason, text, position)
        character = text[position]
        hint = " A power needs a '^', as in T^2." if character.isdigit() else ""
        reason = f"unknown gate {quoted(character)}. {self._place} the gates are "
        raise ParseError(f"{reason}{', '.join(self._names)}.{hint}", text, position)

    @cached_property
    def plain_run(self) -> re.Pattern[str]:
        """One-letter gates in a row, none of which begins anything longer where it stands."""
        longer = [name for name in [*self.meanings, "epsilon"] if name[1:]]
        options = []
        for letter in (name.lower() for name in self._names if len(name) == 1):
            for case in (letter, letter.upper()):
                seconds = "_"
                for name in (name for name in longer if name[0] == letter):
                    is_axis = self.meanings.get(name) in self._axes
                    seconds += name[1] * case.isupper() if is_axis else name[1] + name[1].upper()
                options.append(f"{case}(?![{re.escape(seconds)}])")
        return re.compile(f"(?:[ ,]*+(?:{'|'.join(options) or '(?!)'}))++")

    @cached_property
    def plain_codes(self) -> bytes:
        """The table that translates such a run."""
        table = bytearray(256)
        for name in (name for name in self._names if len(name) == 1):
            table[ord(name.lower())] = table[ord(name.upper())] = self._gate_set.alphabet.codes[
                name
            ]
        return bytes(table)

    def refuse_ambiguity(self, text: str, listed: bool = False) -> None:
        """Raise for text with two readings. Capitals spell a product, unless `listed` as a name."""
        if ".." in text and (dots := next((m for m in _ELLIPSIS.finditer(text) if m[1]), None)):
            reason = "an ellipsis is not filled in. Write the gates out, or use a power or a range."
            raise ParseError(reason, text, dots.start())
        for match in _LETTERS.finditer(text):
            name = match[0]
            is_product = name.isupper() and not listed and "DG" not in name
            if not is_product and (found := self._two_readings(name)):
                start, stop, advice = found
                reason = f"{quoted(name[start:stop])} has two readings. {advice}"
                raise ParseError(reason, text, match.start() + start)

    def _two_readings(self, name: str) -> tuple[int, int, str] | None:
        """The stretch of some letters that could be misread, and how to write each reading."""
        if name[0] == "i" and name[1:].isupper() and name not in self._names:
            advice = f"Write {name[1:]} if i is the identity, or powers of W for a phase."
            return 0, len(name), advice
        for pattern, other in self._gate_set.notation.ambiguous_names.items():
            if re.fullmatch(pattern, name, re.IGNORECASE):
                product = "·".join(name.upper()).replace("·D·G", "†")
                return 0, len(name), f"Write {product} for that product of gates. {other}"
        letters = re.sub("dagger|sqrt", "", name)
        for head in dict.fromkeys(axis[0] for axis in self._axes):
            subscripts = (axis[1:] for axis in self._axes if axis[0] == head)
            axes, lower = "|".join(sorted(subscripts, key=len, reverse=True)), head.lower()
            all_lower = re.fullmatch(f"(?:{lower}(?:{axes})(?:dg)?)++[^{lower}{head}]*", letters)
            mixed = re.search(f"[hs{lower}]", letters) and re.search(f"{head}(?:{axes})", letters)
            if (all_lower or mixed) and (found := re.search(f"[{lower}{head}]({axes})", name)):
                advice = (
                    f"Write {found[0].upper()} for the product of those gates, "
                    f"or {head}_{{{found[1]}}} for the {head} gate about that axis."
                )
                return found.start(), found.end(), advice
        return None

    def _read_subscript(self, match: re.Match[str]) -> tuple[bytes, int]:
        text, start, end = match.string, match.start(), match.end()
        head, braced, bare = match[1].upper(), match[2], match[3]
        subscript = re.sub(r"z(\^?2|²)", "zz", (braced or bare).replace(" ", "").lower())
        if bare and len(subscript) > 1:
            if head + subscript[:2] in self._subscripted:
                reason = (
                    f"{quoted(match[0])} has two readings. "
                    f"Write {head}_{{{bare}}} or {head}_{bare[0]} {bare[1:]}."
                )
                raise ParseError(reason, text, start)
            subscript, end = subscript[0], start + len("T_x")
        if head + subscript not in self._subscripted:
            known = ", ".join(name for name in self._names if name[0] == head)
            reason = f"unknown axis {quoted(subscript)}. {self._place} use {known}."
            raise ParseError(reason, text, start)
        return self._gate_set.alphabet.encode([head + subscript]), end

    @property
    def _place(self) -> str:
        found = self._gate_set
        return f"In dimension {found.dimension}" if found.is_clifford_t else f"In {found.name}"
