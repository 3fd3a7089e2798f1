"""Another tool's word in our notation.

One grammar serves every dialect. A list runs in the dialect's order, and `@` is always a matrix
product:

    list    = product*                   in brackets or not; commas and quotes only separate
    product = power ("@" power)*
    power   = atom ("**" integer | inverse suffix)*
    atom    = "(" list ")" | "Adjoint(" list ")" | name ["(" angle, wires ")"]
"""

from __future__ import annotations

import math
import re

from ... import limits
from ...errors import ParseError, quoted
from ...rings.reading.expressions import evaluate
from ...text.escaping import rewrite
from .dialects import Dialect, Meaning
from .pasted import carets_under

_SEPARATORS = re.compile(r"""[\s,;'"‘’“”\ufeff]*+""")
_PLAIN_SEPARATORS = b" \t\n,'\""
_NAME = re.compile(r"\w++")
_ADJOINT = re.compile(r"[Aa]djoint\(")
_PRODUCT = re.compile(r"\s*+@\s*+")
_POWER = re.compile(r"\s*+\*\*\s*+(-?[0-9]{1,9})(?:\.0*+)?(?![0-9])")
_ARGUMENTS = re.compile(r"\(((?:[^()]|\([^()]*+\))*+)\)")
_WIRE = re.compile(r"""'[^']*+'|"[^"]*+"|[^\s,\[\]()]++""")
_CLOSERS = {"(": ")", "[": "]"}
_INSTRUCTION = r"Instruction\(name='(\w++)',[^\[]*+\[([^\[\]]*+)\]\)"
_QUBIT = r"""<Qubit (?:register=\([0-9]++, "(\w*+)"\), index|uid)=([0-9]++)>"""
_WRAPPERS = [
    (r"\b(?:qml|qp|np|numpy|math)\.|\bwires=", lambda match: ""),
    (r"\b(?:array|tensor|float64)\(([-+.0-9e]++)[^()]*+\)", lambda match: match[1]),
    (_QUBIT, lambda match: f"{match[1] or ''}_{match[2]}"),
    (
        rf"CircuitInstruction\(operation={_INSTRUCTION}, "
        r"qubits=\(([^()]*+)\), clbits=\([^()]*+\)\)",
        lambda match: f"{match[1]}({match[2]},{match[3]})",
    ),
    (_INSTRUCTION, lambda match: f"{match[1]}({match[2]})"),
]
_ANGLE_TOLERANCE = 1e-12
# numpy prints the angle in an array to eight places.
_PRINTED_ANGLE = re.compile(r"\.[0-9]{7,8}\s*+\Z")
_PRINTED_ANGLE_TOLERANCE = 1e-8


def translate(dialect: Dialect, text: str) -> Meaning:
    """Our notation for the text, in matrix order."""
    if (places := plain_names(dialect, text)) is not None:
        return _joined(list(map(list(dialect.gates.values()).__getitem__, places)))
    return translate_in_full(dialect, text)


def translate_in_full(dialect: Dialect, text: str) -> Meaning:
    with carets_under(text):
        return _Reader(dialect, rewrite(text, _WRAPPERS)).listed(None)


def plain_names(dialect: Dialect, text: str) -> bytes | None:
    """Each gate's place in the dialect's table, in matrix order, if the text only lists names.

    Long words are such lists, so this works on the whole text at once and never on one gate.
    """
    inside = text.strip()
    if inside[:1] in _CLOSERS and inside[-1] == _CLOSERS[inside[0]]:
        inside = inside[1:-1]
    if not inside.isascii():
        return None
    data = (inside.lower() if dialect.ignores_case else inside).encode()
    places, kinds = bytearray(256), bytearray(b"?" * 256)
    for place, name in sorted(enumerate(dialect.gates), key=lambda item: -len(item[1])):
        # A byte past ASCII stands in for a longer name.
        byte = 128 + place if name[1:] else ord(name)
        data = data.replace(name.encode(), bytes([byte])) if name[1:] else data
        places[byte], kinds[byte] = place, ord("g")
    for separator in _PLAIN_SEPARATORS:
        kinds[separator] = ord(" ")
    layout = data.translate(kinds)
    if b"?" in layout or (b"gg" in layout and not dialect.names_may_touch):
        return None
    found = data.translate(places, _PLAIN_SEPARATORS)
    return found[::-1] if dialect.first_acts_first else found


class _Reader:
    def __init__(self, dialect: Dialect, text: str) -> None:
        self.dialect, self.text = dialect, text
        self.position = self.depth = 0
        self.wires: set[str] = set()
        longest_first = sorted(dialect.gates, key=len, reverse=True)
        self.name = re.compile("|".join(longest_first)) if dialect.names_may_touch else _NAME

    def listed(self, opener: int | None) -> Meaning:
        """Up to the bracket that closes the one at `opener`, or else to the end."""
        self.depth += 1
        limits.NESTING.check(self.depth)
        items: list[Meaning] = []
        closer = "" if opener is None else _CLOSERS[self.text[opener]]
        while self.take(_SEPARATORS) and (ahead := self.peek()) != closer:
            if not ahead and opener is not None:
                raise ParseError("this bracket is never closed.", self.text, opener)
            if ahead == "[" and (items or opener is not None):
                raise self.error("this starts a second list. Give each word on a line of its own.")
            items.append(self.product())
        self.position, self.depth = self.position + 1, self.depth - 1
        return _joined(items[::-1] if self.dialect.first_acts_first else items)

    def product(self) -> Meaning:
        factors = [self.power()]
        while self.take(_PRODUCT):
            factors.append(self.power())
        return _joined(factors)

    def power(self) -> Meaning:
        meaning, suffix = self.atom(), self.dialect.inverse_suffix
        while suffix and self.text.startswith(suffix, self.position):
            meaning, self.position = _raised(meaning, -1), self.position + len(suffix)
        exponent = self.take(_POWER)
        return _raised(meaning, int(exponent[1])) if exponent else meaning

    def atom(self) -> Meaning:
        dialect, start = self.dialect, self.position
        if self.take(_ADJOINT):
            return _raised(self.listed(self.position - 1), -1)
        if self.text.startswith(tuple(_CLOSERS), start):
            self.position += 1
            return self.listed(start)
        found = self.take(self.name)
        name = found[0] if found else self.text[start : start + 1]
        name = name.lower() if dialect.ignores_case else name
        if name not in dialect.gates and name not in dialect.rotations:
            known = ", ".join([*dialect.gates, *dialect.rotations])
            reason = f"expected a gate, not {quoted(name)}. From {dialect.title} we read {known}."
            raise ParseError(reason, self.text, start)
        arguments = self.take(_ARGUMENTS)
        wires = arguments[1] if arguments else ""
        if name in dialect.gates:
            meaning = dialect.gates[name]
        else:
            angle, _, wires = wires.partition(",")
            meaning = self.rotation(dialect.rotations[name], angle, start)
        self.wires.update(_WIRE.findall(wires) if meaning.gates != "I" else ())
        if len(self.wires) > 1:
            reason = (
                "this acts on a second qubit, and a word has one. Give each qubit's gates alone."
            )
            raise ParseError(reason, self.text, start)
        return meaning

    def rotation(self, step: Meaning, written: str, start: int) -> Meaning:
        try:
            angle = complex(evaluate(written, {}))
        except (ParseError, OverflowError):
            angle = 1j
        if angle.imag:
            reason = "this gate needs a real angle, in brackets after its name."
            raise ParseError(reason, self.text, start)
        tolerance = _PRINTED_ANGLE_TOLERANCE if _PRINTED_ANGLE.search(written) else _ANGLE_TOLERANCE
        steps = angle.real / (math.pi / 4)
        # A phase may be half a step, which another gate's half step completes.
        if abs(math.remainder(angle.real, math.pi / 8)) + math.ulp(angle.real) <= tolerance:
            steps = round(2 * steps) / 2
        elif step.gates != "I":
            steps = math.nan
        if step.gates == "I":
            return Meaning("I", step.phase * steps)
        if not steps.is_integer():
            reason = (
                "this angle is no multiple of π/4. For a word close to it, use `approximate()`."
            )
            raise ParseError(reason, self.text, start)
        return Meaning(f"{step.gates}^{(int(steps) + 3) % 8 - 3}", step.phase * steps)

    def peek(self) -> str:
        return self.text[self.position : self.position + 1]

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position):
            self.position = match.end()
        return match

    def error(self, reason: str) -> ParseError:
        return ParseError(reason, self.text, self.position)


def _joined(factors: list[Meaning]) -> Meaning:
    gates = " ".join(factor.gates for factor in factors)
    return Meaning(gates, math.fsum(factor.phase for factor in factors))


def _raised(meaning: Meaning, exponent: int) -> Meaning:
    return Meaning(f"({meaning.gates})^{exponent}", meaning.phase * exponent)
