"""Text to gate codes.

Long words are nearly always printed by a program, so two shortcuts come first: one translation
for plain capitals, and one lookup a token for spaced gates. Any other text, and every error,
goes through the full grammar.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from ... import limits
from ...automata.explore import Budget
from ...automata.exponents import read_exponent
from ...errors import ParseError, quoted
from ..gates import SUBGROUP, WHOLE_GROUP, GateSet
from ..gates.alphabet import Mark, Parsed
from ..gates.standard import GATES
from .gate_names import GateNames, gate_names
from .pasted import carets_under, tidy

_SEPARATORS = re.compile(r"[\s,.]*")
QUOTED_LIST = re.compile(r"""\s*+[\[(]\s*+(?:(?:"[^"]*+"|'[^']*+')\s*+,?\s*+)*+[\])]\s*+""")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BLOCK = re.compile(r".{1,16000}\S*", re.DOTALL)
_BINDING = re.compile(r"""[\\\["'=]""")
_OTHER_EXPONENT = re.compile(rb"\^(?!-1(?![0-9^]))")
_MOST_TOKENS = 2_000
_UNKNOWN = 255
_LONG = 200
# In a list each item is one gate, so these cannot be the products that they are in a word.
_SYMBOLS = {name: gate.symbol for name, gate in GATES.items() if gate.symbol}


def parse_word(gate_set: GateSet, text: str) -> Parsed:
    codes = _plain_capitals(gate_set, text)
    if codes is None and len(text) > _LONG:
        codes = _spaced_tokens(gate_set, text, {})
    parsed = parse_in_full(gate_set, text) if codes is None else Parsed(codes)
    limits.WORD_LENGTH.check(len(parsed.codes))
    return parsed


def parse_words(gate_set: GateSet, texts: Iterable[str]) -> Iterator[bytes]:
    """Many short words, which share their tokens."""
    known: dict[str, bytes] = {}
    for text in texts:
        codes = _spaced_tokens(gate_set, text, known)
        yield parse_word(gate_set, text).codes if codes is None else codes


def parse_in_full(gate_set: GateSet, text: str) -> Parsed:
    plain = tidy(text)
    if listed := bool(QUOTED_LIST.fullmatch(plain)):
        plain = plain.replace('"', " ").replace("'", " ")
    with carets_under(text):
        gate_names(gate_set).refuse_ambiguity(plain, listed)
        parsed = _read_groups(gate_set, plain)
    return Parsed(parsed.codes) if listed or "," in plain else parsed


def find_letter(gate_set: GateSet, name: str) -> int | None:
    """The code of one letter in a list of gates, by our name or OpenQASM's. None if it is none."""
    alphabet, text = gate_set.alphabet, name.strip()
    if base := gate_names(gate_set).meanings.get(text.lower()):
        return alphabet.codes[base]
    try:
        codes = parse_word(gate_set, _SYMBOLS.get(text.lower(), text)).codes
    except ParseError:
        return None
    return codes[0] if len(codes) == 1 else None


def _read_groups(gate_set: GateSet, text: str) -> Parsed:
    codes = bytearray()
    marks: list[Mark] = []
    opened: list[tuple[int, int]] = []
    operand: int | None = None
    position, names = 0, gate_names(gate_set)
    while (position := _skip_separators(text, position)) < len(text):
        character = text[position]
        if character in _CLOSERS:
            opened.append((position, len(codes)))
            limits.NESTING.check(len(opened))
            operand, position = None, position + 1
        elif character in _CLOSERS.values():
            if not opened or _CLOSERS[text[opened[-1][0]]] != character:
                raise ParseError(
                    f"this {quoted(character)} closes nothing. Remove it.", text, position
                )
            (start, operand), position = opened.pop(), position + 1
            is_outermost = character == "]" and not opened
            if is_outermost and not gate_set.alphabet.t_count(bytes(codes[operand:])):
                doubled = text.startswith("[[", start) and text.endswith("]]", 0, position)
                marks.append(Mark(operand, len(codes), SUBGROUP if doubled else WHOLE_GROUP))
        elif power := _read_power(text, position, names):
            if operand is None:
                raise ParseError("this power has no gate before it.", text, position)
            if marks and marks[-1][:2] == (operand, len(codes)):
                marks.pop()
            codes[operand:] = gate_set.alphabet.power(bytes(codes[operand:]), power[0])
            limits.WORD_LENGTH.check(len(codes))
            position = power[1]
        elif character in "|*+?&":
            reason = (
                f"{quoted(character)} belongs in a regex. "
                "A word has only gates, brackets and powers."
            )
            raise ParseError(reason, text, position)
        elif run := names.plain_run.match(text, position):
            codes += run[0].encode().translate(names.plain_codes, b" ,")
            operand, position = len(codes) - 1, run.end()
        else:
            gate, position = names.read_gate(text, position)
            operand = len(codes)
            codes += gate
            limits.WORD_LENGTH.check(len(codes))
    if opened:
        opener = text[start := opened[-1][0]]
        reason = f"this {quoted(opener)} is never closed. Add a {quoted(_CLOSERS[opener])}."
        raise ParseError(reason, text, start)
    return Parsed(bytes(codes), tuple(marks))


def _skip_separators(text: str, position: int) -> int:
    match = _SEPARATORS.match(text, position)
    return match.end() if match else position


def _read_power(text: str, position: int, names: GateNames) -> tuple[int, int] | None:
    if end := names.read_adjoint(text, position):
        return -1, end
    exponent = read_exponent(text, position, names.variables)
    if exponent and exponent[0] != exponent[1]:
        raise ParseError("a range belongs in a regex. Give one exponent.", text, position)
    return exponent and exponent[1:]


def _plain_capitals(gate_set: GateSet, text: str) -> bytes | None:
    if not text.isascii() or gate_names(gate_set).names_overlap:
        return None
    data = text.encode()
    stand_ins, table = _translation(gate_set)
    codes = data.translate(table, b" I\n\t")
    if _UNKNOWN in codes and not _OTHER_EXPONENT.search(data):
        for name, stand_in in stand_ins.items():
            data = data.replace(name, stand_in)
        codes = data.translate(table, b" I\n\t")
    return None if _UNKNOWN in codes else codes


@lru_cache(maxsize=32)
def _translation(gate_set: GateSet) -> tuple[dict[bytes, bytes], bytes]:
    """One byte past ASCII for each name such as Tx or S^-1, and the table from bytes to codes."""
    named = (gate.name for gate in gate_set.alphabet.gates if abs(gate.exponent) == 1)
    long_names = sorted((name for name in named if len(name) > 1), key=len, reverse=True)
    stand_ins = {name.encode(): bytes([128 + number]) for number, name in enumerate(long_names)}
    table = bytearray([_UNKNOWN] * 256)
    for name, code in gate_set.alphabet.codes.items():
        if len(byte := stand_ins.get(name.encode(), name.encode())) == 1:
            table[byte[0]] = code
    return stand_ins, bytes(table)


def _spaced_tokens(gate_set: GateSet, text: str, known: dict[str, bytes]) -> bytes | None:
    blocks, length = [], Budget(limits.WORD_LENGTH)
    for block in _BLOCK.finditer(text):
        tokens = block[0].split()
        for token in set(tokens).difference(known):
            # Brackets, quotes and LaTeX can bind to the next token.
            if len(token) > _LONG or len(known) > _MOST_TOKENS or _BINDING.search(token):
                return None
            try:
                codes = parse_in_full(gate_set, token).codes
            except ParseError:
                return None
            if len(codes) > _LONG:
                return None
            known[token] = codes
        blocks.append(b"".join(map(known.__getitem__, tokens)))
        length.spend(len(blocks[-1]))
    return b"".join(blocks)
