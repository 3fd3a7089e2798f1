"""Reading one gate's name, in any of the ways that it is written, for words and regexes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache

from ...errors import ParseError, quoted
from ..gates import GateSet
from ..gates.alphabet import AXIS
from ..gates.names import overlap
from .cutting import first_name_end
from .typesetting import gate_latex, gate_symbol

_ELLIPSIS = re.compile(r"\{[^{}]*+\}|\^\s*+\([^()]*+\)|(\.\.)")
_SUBSCRIPT = re.compile(r"([A-Za-z])_(?:\{([^{}]{1,20})\}|([XYZ]{1,4}|[xyz]{1,4}|[0-9]++))")
_SUBSCRIPTED = re.compile(r"[A-Z](?:[xyz]+|[0-9]+)")
_LETTERS = re.compile(r"(?<![\w<\\])[A-Za-z]{2,}+(?![\w']*+\s*=)")
_ON_WIRES = re.compile(r"(?<![A-Za-z])[A-Za-z]++[0-9]*+")
_LATEX_COMMAND = re.compile(r"\\[A-Za-z]+")
_WHOLE_GROUP = re.compile("[Cc𝒞]")
_ANY_CASE = re.IGNORECASE | re.ASCII


class GateNames:
    """A name is read in either case, unless case alone tells it from a product, as Tx from T·X."""

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set
        self._names = names = [*gate_set.alphabet.families, *gate_set.alphabet.macros]
        self._subscripted = [name for name in names if _SUBSCRIPTED.fullmatch(name)]
        self._letters = [name for name in gate_set.alphabet.families if len(name) == 1]
        self._axes = [name for name in names if AXIS.fullmatch(name)]
        self._meanings = {name.lower(): name for name in names} | dict(gate_set.notation.aliases)
        self._exact = exact = {axis.lower(): axis for axis in self._axes}
        for name in (name for name in names if name not in self._subscripted):
            # As figures and LaTeX show it, such as θ1 and \theta_{1}.
            stem, _, subscript = gate_symbol(name)
            # Without its underscore, S_X would be a product.
            is_joined = "_" not in name or subscript[0].isdigit()
            below = f"{stem}_{{{subscript}}}" if "_" in name else name
            ways = {stem + subscript if is_joined else name, below, gate_latex(name)}
            if subscript.isdigit() and stem[1:]:
                ways |= {f"{stem}_{subscript}", f"{stem}_{{{subscript}}}"}
            for shown in ways:
                if shown.lower() not in self._meanings:
                    self._meanings[shown.lower()], exact[shown.lower()] = name, shown
        macros = gate_set.alphabet.macros
        self.meanings = {text: name for text, name in self._meanings.items() if name not in macros}
        """The letter that each name or alias means, by its lower case."""
        longest_first = sorted(self._meanings, key=len, reverse=True)
        options = (
            re.escape(exact[name]) if name in exact else f"(?i:{re.escape(name)})"
            for name in longest_first
        )
        self._gate = re.compile("|".join(options), re.ASCII)
        self.names_overlap = gate_set.alphabet.is_spaced and (
            "_" in "".join(names) or bool(overlap(names, gate_set.notation.aliases))
        )
        """Whether the longest name at some place may not be the one that is meant."""
        # Next to a gate whose name starts with D, "dg" and "id" could be gates as well.
        self._has_d = any(name.startswith("d") for name in self._meanings)
        self.adjoint = re.compile("†" if self._has_d else "†|_?(?:dagger|dag|dg)", _ANY_CASE)
        self.empty = re.compile("ε|i" if self._has_d else "ε|epsilon|id(?!g|ag)|i", _ANY_CASE)
        self.variables = dict.fromkeys("pd", gate_set.dimension)
        """The names that an exponent may use."""

    def spellings(self) -> Iterator[tuple[str, bool, str]]:
        """Each text for a name, whether its case counts (if not, it is lower), and that name."""
        for lower, name in self._meanings.items():
            yield self._exact.get(lower, lower), lower in self._exact, name
        for name in self._subscripted:
            head, below = name[0].lower(), name[1:]
            yield f"{head}_{{{below}}}", False, name
            if below.isdigit():
                yield f"{head}_{below}", False, name

    def read_adjoint(self, text: str, position: int) -> int | None:
        """Where the † or dg at `position` ends."""
        match = self.adjoint.match(text, position)
        return match and match.end()

    def read_in_regex(self, text: str, position: int) -> tuple[bytes | None, int]:
        """As `read_gate`, but C may stand there too, which gives None."""
        stop = self._name_stop(text, position, _WHOLE_GROUP)
        if _WHOLE_GROUP.match(text, position) and not self._gate.match(text, position, stop):
            return None, position + 1
        return self._read_gate(text, position, stop)

    def read_gate(self, text: str, position: int) -> tuple[bytes, int]:
        """The word of the name at `position`, which is empty for I and ε, and where it ends."""
        return self._read_gate(text, position, self._name_stop(text, position))

    def _name_stop(self, text: str, position: int, *others: re.Pattern[str]) -> int:
        """The name at `position` is the longest that ends by this place."""
        if not self.names_overlap:
            return len(text)

        def ends(text: str, start: int) -> set[int]:
            found = set()
            for pattern in (self._gate, self.empty, *others):
                stop = len(text)
                while match := pattern.match(text, start, stop):
                    found.add(match.end())
                    stop = match.end() - 1
            subscript = _SUBSCRIPT.match(text, start)
            if subscript and _joined(subscript) in self._subscripted:
                found.add(subscript.end())
            return found

        return first_name_end(text, position, ends, self.adjoint) or len(text)

    def _read_gate(self, text: str, position: int, stop: int) -> tuple[bytes, int]:
        empty, gate = (each.match(text, position, stop) for each in (self.empty, self._gate))
        if empty and not (gate and gate.end() >= empty.end()):
            return b"", empty.end()
        name = self._meanings[gate[0].lower()] if gate else ""
        subscript = "_" not in name and _SUBSCRIPT.match(text, position)
        if subscript and any(each[0] == subscript[1].upper() for each in self._subscripted):
            return self._read_subscript(subscript)
        if gate:
            return self._gate_set.alphabet.named(name), gate.end()
        if command := _LATEX_COMMAND.match(text, position):
            reason = f"unknown LaTeX command {quoted(command[0])}. Remove it."
            raise ParseError(reason, text, position)
        character = text[position]
        hint = " A power needs a '^', as in T^2." if character.isdigit() else ""
        if len(self._gate_set.wires) > 1:
            # The whole of CX14 is at fault, and not its C or its 4.
            named = (each for each in _ON_WIRES.finditer(text) if each.end() > position)
            if (whole := next(named, None)) and whole.start() <= position:
                character, position, hint = whole[0], whole.start(), ""
        reason = f"unknown gate {quoted(character)}. {self._place} the gates are "
        raise ParseError(f"{reason}{', '.join(self._names)}.{hint}", text, position)

    @cached_property
    def plain_run(self) -> re.Pattern[str]:
        """One-letter gates in a row, none of which begins anything longer where it stands."""
        longer = [name for name in [*self._meanings, "epsilon"] if name[1:]]
        options = []
        for letter in map(str.lower, self._letters):
            for case in (letter, letter.upper()):
                seconds = "_"
                for name in (name for name in longer if name[0] == letter):
                    is_axis = self._meanings.get(name) in self._axes
                    seconds += name[1] * case.isupper() if is_axis else name[1] + name[1].upper()
                options.append(f"{case}(?![{re.escape(seconds)}])")
        return re.compile(f"(?:[ ,]*+(?:{'|'.join(options) or '(?!)'}))++")

    @cached_property
    def plain_codes(self) -> bytes:
        """The table that translates such a run."""
        table = bytearray(256)
        for name in self._letters:
            code = self._gate_set.alphabet.codes[name]
            table[ord(name.lower())] = table[ord(name.upper())] = code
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
        head, bare = match[1].upper(), match[3]
        subscript = _joined(match)[1:]
        if bare and len(subscript) > 1 and not bare.isdigit():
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
        return self._gate_set.alphabet.named(head + subscript), end

    @property
    def _place(self) -> str:
        keyword, value = self._gate_set.argument
        return f"In {'dimension ' * (keyword == 'dimension')}{value}"


gate_names = lru_cache(maxsize=32)(GateNames)


def _joined(subscripted: re.Match[str]) -> str:
    """The name that a letter with a subscript means: Txzz for T_{XZ^2}."""
    head, braced, bare = subscripted.groups()
    return head.upper() + re.sub(r"z(\^?2|²)", "zz", (braced or bare).replace(" ", "").lower())
