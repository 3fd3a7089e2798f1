"""One pass that cuts a text into statements, keeps the span of each, and checks its syntax.

A plain gate call is matched whole by one regex, and its parts are read once for each distinct
text. Measurements, resets and barriers are remembered likewise. Any other statement is read token
by token.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from .... import limits
from ....errors import InputError, quoted
from ...stages import STRIDE, report
from . import syntax as phrases
from .expressions import Expression
from .reference_parser import find_fault
from .source import COMMENT, GAP, KEYWORDS, NAME, TOKEN, Cursor, MismatchError, Source
from .syntax import Call, Declaration, Header, Operand

_Part = TypeVar("_Part")

_PLAIN_CALL = re.compile(
    rf"""\s*+ (?P<call> (?P<name>{NAME.pattern})
    (?P<arguments> \s*+ \( (?: [-+*^\w\s.,()] | /(?![/*]) )* \) )?+
    (?P<operands> [\w\s,$\[\]]++ ; ) )""",
    re.VERBOSE,
)
_DIRECTIVE = re.compile(r"[-=>\w\s,$\[\]]++;")
_NEXT_TOKEN = re.compile(rf"{GAP.pattern}({TOKEN.pattern})", re.VERBOSE | re.DOTALL)
_WHOLE_LINE = re.compile(r"(?:#?pragma\b|@[^\W\d])[^\r\n]*+")
_BRACE = re.compile("[{}]")
_VERSION = re.compile(r"([0-9]{1,9})(?:\.[0-9]+)?")
_INCLUDES_QELIB = re.compile(r"""include\s*["'][^"'\r\n]*qelib1\.inc""")
_QC_FORMAT = re.compile(r"(?:[\s\ufeff]++|#[^\r\n]*+)*+\.[vio]\s")

_DIRECTIVES = ("measure", "reset", "barrier")
_REGISTERS = {2: ("qreg", "creg"), 3: ("qreg", "creg", "qubit", "bit")}
_BRACED = {2: ("gate",), 3: ("gate", "def", "box", "switch", "case", "default", "cal", "defcal")}
_CONTROLS = {2: ("if",), 3: ("if", "while", "for")}
_PARTNERS = {"(": ")", "[": "]", "{": "}"}


@dataclass(slots=True, eq=False)
class Statement:
    """`text[start:end]`, which includes its `body`. `tokens` are those before the body.

    `kind` is "call" for a gate, "register", "block", "annotation", "other", or else the keyword
    that it starts with. The body of an `if` is its one or two branches.
    """

    kind: str
    start: int
    end: int
    phrase: Call | Declaration | Header | None = None
    tokens: tuple[str, ...] = ()
    body: tuple[Statement, ...] = ()


def version_of(source: Source) -> int:
    """The declared version. Without one, 2 if the program uses OpenQASM 2's library."""
    first = _NEXT_TOKEN.match(source.text)
    if first is None:
        raise InputError("the program is empty. Give an OpenQASM 2 or 3 file.")
    if _QC_FORMAT.match(source.text):
        raise InputError(
            "this is a circuit in the .qc format, and not OpenQASM. Convert it first, as PyZX does "
            "with pyzx.Circuit.load('in.qc').to_basic_gates().to_qasm()."
        )
    if first[1] != "OPENQASM":
        return 2 if _INCLUDES_QELIB.search(COMMENT.sub(" ", source.text)) else 3
    number = _VERSION.match(source.text, position := source.skip_gap(first.end()))
    if number is None:
        raise source.error(position, "expected a version, such as 3.0.")
    if int(number[1]) not in KEYWORDS:
        raise source.error(position, f"there is no OpenQASM {number[1]}. Use 2 or 3.")
    return int(number[1])


def read_statements(source: Source, version: int) -> tuple[Statement, ...]:
    return _Reader(source, version).sequence(())


class _Reader:
    """`enclosing` is always the kinds of the statements around the present one."""

    def __init__(self, source: Source, version: int) -> None:
        self.source, self.text, self.version = source, source.text, version
        self.position = 0
        self.calls: dict[str, Call] = {}
        self.arguments: dict[str, tuple[Expression, ...] | None] = {}
        self.operands: dict[str, tuple[Operand, ...] | None] = {}
        self.phrases: dict[tuple[object, ...], Statement] = {}
        self.directives: dict[tuple[str, tuple[str, ...]], Statement] = {}

    def sequence(self, enclosing: tuple[str, ...]) -> tuple[Statement, ...]:
        """Statements up to a closing brace, or at the top level up to the end."""
        opened, found = self.position - 1, list[Statement]()
        while True:
            if len(found) % STRIDE == STRIDE - 1:
                report("reading", self.position, len(self.text))
            if plain := self.plain_call(enclosing):
                found.append(plain)
                continue
            self.position = self.source.skip_gap(self.position)
            closed = bool(enclosing) and self.text.startswith("}", self.position)
            if closed or self.position == len(self.text):
                break
            found.append(self.statement(enclosing))
        if enclosing and not closed:
            raise self.source.error(opened, "this '{' is never closed.")
        if found and found[-1].kind == "annotation":
            raise self.source.error(found[-1].start, "a statement must follow an annotation.")
        self.position += closed
        return tuple(found)

    def plain_call(self, enclosing: tuple[str, ...]) -> Statement | None:
        match = _PLAIN_CALL.match(self.text, self.position)
        if match is None or enclosing[-1:] == ("switch",):
            return None
        call = self.calls.get(match["call"])
        if call is None:
            if match["name"] in KEYWORDS[self.version] or match["name"] == "gphase":
                return None
            arguments = self.part(self.arguments, match["arguments"] or "", phrases.read_arguments)
            operands = self.part(self.operands, match["operands"], _operands_and_end)
            if arguments is None or operands is None:
                return None
            if not (call := Call(match["name"], arguments, operands)).is_plain:
                return None
            self.calls[match["call"]] = call
        start, self.position = match.span("call")
        return Statement("call", start, self.position, call)

    def part(
        self, known: dict[str, _Part | None], text: str, read: Callable[[Cursor], _Part]
    ) -> _Part | None:
        if text not in known:
            cursor = Cursor(TOKEN.findall(text), self.version)
            try:
                found = read(cursor)
                known[text] = None if cursor.peek() else found
            except MismatchError:
                known[text] = None
        return known[text]

    def statement(self, enclosing: tuple[str, ...]) -> Statement:
        limits.NESTING.check(len(enclosing))
        start = self.position = self.source.skip_gap(self.position)
        if self.version == 3 and enclosing[-1:] != ("switch",):
            if line := _WHOLE_LINE.match(self.text, start):
                self.position = line.end()
                return Statement("annotation" if line[0][0] == "@" else "pragma", start, line.end())
            if self.text.startswith("{", start):
                self.position += 1
                body = self.sequence((*enclosing, "block"))
                return Statement("block", start, self.position, body=body)
        simple = _DIRECTIVE.match(self.text, start)
        if simple and (known := self.directives.get((simple[0], enclosing))):
            self.position = simple.end()
            return Statement(known.kind, start, self.position, known.phrase, known.tokens)
        tokens, starts = self.head()
        key = (tokens, enclosing)
        if key not in self.phrases or tokens[0] == "OPENQASM":
            self.phrases[key] = self.understand(tokens, starts, enclosing)
        like = self.phrases[key]
        if simple and like.kind in _DIRECTIVES:
            self.directives[simple[0], enclosing] = like
        body = self.body(like.kind, (*enclosing, like.kind))
        if isinstance(like.phrase, Declaration) and like.phrase.measurement:
            body = (Statement("measure", start, self.position, like.phrase.measurement),)
        return Statement(like.kind, start, self.position, like.phrase, like.tokens, body)

    def body(self, kind: str, enclosing: tuple[str, ...]) -> tuple[Statement, ...]:
        if kind in _CONTROLS[self.version]:
            branches = self.branch(enclosing)
            following = _NEXT_TOKEN.match(self.text, self.position)
            if kind == "if" and self.version == 3 and following and following[1] == "else":
                self.position = following.end()
                return branches, self.branch(enclosing)
            return (branches,)
        if kind not in _BRACED[self.version]:
            return ()
        if kind not in ("cal", "defcal"):
            return self.sequence(enclosing)
        # A calibration is in another language, of which only the braces are known.
        depth = 1
        for brace in _BRACE.finditer(self.text, self.position):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                self.position = brace.end()
                return ()
        raise self.source.error(self.position - 1, "this '{' is never closed.")

    def branch(self, enclosing: tuple[str, ...]) -> Statement:
        """One statement. With annotations before it, a block of them all."""
        found = [self.plain_call(enclosing) or self.statement(enclosing)]
        while found[-1].kind == "annotation":
            found.append(self.statement(enclosing))
        if len(found) == 1:
            return found[0]
        return Statement("block", found[0].start, self.position, body=tuple(found))

    def head(self) -> tuple[tuple[str, ...], list[int]]:
        """The tokens up to a statement's semicolon or its body, and where each starts."""
        tokens: list[str] = []
        starts: list[int] = []
        awaited: list[str] = []
        while match := _NEXT_TOKEN.match(self.text, self.position):
            token, start = match[1], match.start(1)
            if not awaited and tokens[:1] == ["for"] and _ends_loop_head(tokens, token):
                return tuple(tokens), starts
            tokens.append(token)
            starts.append(start)
            self.position = match.end()
            if token == "/*":
                raise self.source.error(start, "this comment is never closed.")
            if token == "{" and not awaited and tokens[0] in _BRACED[self.version]:
                return tuple(tokens), starts
            if token in _PARTNERS:
                awaited.append(_PARTNERS[token])
                limits.NESTING.check(len(awaited))
            elif awaited and token == awaited[-1]:
                awaited.pop()
                if not awaited and tokens[0] != "for" and tokens[0] in _CONTROLS[self.version]:
                    return tuple(tokens), starts
            elif token in (")", "]", "}") or (token == ";" and "}" not in awaited):
                # Any token but a semicolon is a fault here, and reading the tokens will say so.
                return tuple(tokens), starts
        if not tokens:
            raise self.source.error(self.position, "the program ends in the middle of a statement.")
        return tuple(tokens), starts

    def understand(
        self, tokens: tuple[str, ...], starts: list[int], enclosing: tuple[str, ...]
    ) -> Statement:
        """The kind and the phrase of a head whose syntax is right."""
        if tokens[0] == "OPENQASM" and (enclosing or starts[0] != self.source.skip_gap(0)):
            raise self.source.error(starts[0], "the version must be the first statement.")
        cursor = Cursor(tokens, self.version)
        try:
            kind, phrase = _read_phrase(cursor)
            checked = self.version == 2 or _is_checked(kind, phrase, enclosing)
        except MismatchError as mismatch:
            if self.version == 2 or tokens[0] in ("OPENQASM", "include"):
                raise self.fault(tokens, starts, mismatch.index, mismatch.reason(tokens)) from None
            kind, phrase, checked = tokens[0] if tokens[0] in KEYWORDS[3] else "other", None, False
        if self.version == 2 and enclosing and not _fits_inside(kind, enclosing[-1]):
            reason = f"{quoted(tokens[0])} cannot stand inside '{enclosing[-1]}' in OpenQASM 2."
            raise self.source.error(starts[0], reason)
        if not checked:
            closing = ("{", "}") if kind in _CONTROLS[3] else ("}",) if kind in _BRACED[3] else ()
            if fault := find_fault(tokens + closing, enclosing):
                raise self.fault(tokens, starts, *fault)
            if not closing and tokens[-1] != ";":
                raise self.fault(tokens, starts, len(tokens) - 1, "expected ';'.")
        return Statement(kind, 0, 0, phrase, tokens)

    def fault(self, tokens: tuple[str, ...], starts: list[int], at: int, reason: str) -> InputError:
        """A fault at the start of a line is most often a semicolon missing on the line before."""
        if at >= len(tokens):
            return self.source.error(starts[-1] + len(tokens[-1]), reason)
        end = starts[at - 1] + len(tokens[at - 1]) if at else starts[0]
        if {"\n", "\r"} & set(self.text[end : starts[at]]):
            reason += f" A ';' may be missing at {self.source.place(end)}."
        return self.source.error(starts[at], reason)


def _read_phrase(cursor: Cursor) -> tuple[str, Call | Declaration | Header | None]:
    first, version = cursor.peek(), cursor.version
    phrase: Call | Declaration | Header | None = None
    kind, last = first, ";"
    if first in ("OPENQASM", "include"):
        cursor.take()
        value = cursor.take()
        if first == "OPENQASM" and not _VERSION.fullmatch(value):
            raise MismatchError(1, "a version")
        if first == "include" and (len(value) < 3 or value[0] not in "\"'"):
            raise MismatchError(1, "a file's name in quotes")
    elif first in _REGISTERS[version]:
        kind, phrase = "register", phrases.read_declaration(cursor)
    elif first == "gate" or (first == "opaque" and version == 2):
        phrase, last = phrases.read_header(cursor), "{" if first == "gate" else ";"
    elif first == "if":
        phrases.read_condition(cursor)
        return kind, None
    elif first in _DIRECTIVES or (
        version == 3 and not {"measure", "delay"}.isdisjoint(cursor.tokens)
    ):
        phrase = phrases.read_directive(cursor)
        kind = phrase.name
    elif first != ";" or version == 3:
        kind, phrase = "call", phrases.read_call(cursor)
    cursor.expect(last)
    return kind, phrase


def _is_checked(kind: str, phrase: object, enclosing: tuple[str, ...]) -> bool:
    """Whether our own reading of an OpenQASM 3 statement leaves the reference nothing to find."""
    if isinstance(phrase, Call):
        if enclosing[-1:] == ("switch",) or (kind != "call" and "gate" in enclosing):
            return False
        return phrase.is_plain and (phrase.name != "gphase" or len(phrase.arguments) == 1)
    if isinstance(phrase, Declaration) and phrase.measurement:
        return False
    if isinstance(phrase, Declaration) and phrase.size is not None:
        size = phrase.size.tokens
        return not enclosing and phrases.is_whole_number(size) and size != ("0",)
    return not enclosing or (kind == "if" and enclosing[-1] != "switch")


def _fits_inside(kind: str, outer: str) -> bool:
    return kind in (("call", "barrier", ";") if outer == "gate" else ("call", *_DIRECTIVES))


def _ends_loop_head(tokens: list[str], following: str) -> bool:
    """A range or a set ends at its bracket, and an expression where a second would start."""
    if "in" not in tokens[:-1]:
        return False
    if tokens[tokens.index("in") + 1] in ("[", "{"):
        return True
    last = tokens[-1]
    complete = last[-1].isalnum() or last[-1] in '_)]".'
    return complete and (following in ("{", "@") or following.isidentifier())


def _operands_and_end(cursor: Cursor) -> tuple[Operand, ...]:
    operands = phrases.read_operands(cursor)
    cursor.expect(";")
    return operands
