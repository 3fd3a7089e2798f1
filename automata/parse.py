"""Text to syntax tree, by recursive descent. A `Lexicon` says what the symbols are.

program      (NAME "=" union ";")* union
union        restriction ("|" restriction)*
restriction  sequence (("&" | "-" | "&&" | "--") sequence)*
sequence     (atom suffix*)*
atom         symbol | "ε" | "<" NAME ">" | "(" union ")"
suffix       "*" | "+" | "?" | "{m}" | "{m,}" | "{m,n}" | exponent | "†"
"""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, MutableMapping
from functools import partial
from itertools import islice
from typing import cast

from .. import limits
from ..errors import ParseError, quoted
from . import regex
from .exponents import evaluate, read_exponent
from .regex import Regex

SET_NAME = re.compile(r"[^\W\d][\w']*")

_DEFINITION = re.compile(rf"<?({SET_NAME.pattern})>?\s*=")
_REFERENCE = re.compile(rf"<({SET_NAME.pattern})>")
_BOUNDS = re.compile(r"\{([^{},]*)(?:(,)([^{},]*))?\}")
_MOST_NAMES_SHOWN = 20
_SPACE = re.compile(r"\s*")
_QUANTIFIERS: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class Lexicon:
    """The symbols of a regex, matched longest first. Subclasses add spellings and inverses.

    Args:
        names: The symbols, each of any length.

    Attributes:
        names: The same, longest first.
        variables: The names that an exponent may use, with their values.
        inverses: The inverse of each symbol. While it is empty, no exponent may be negative.

    >>> Lexicon(["t1", "t12"]).names
    ['t12', 't1']
    """

    def __init__(self, names: Iterable[str]) -> None:
        self.names = sorted(names, key=lambda name: (-len(name), name))
        self.variables: Mapping[str, int] = {}
        self.inverses: dict[str, str] = {}

    def read(self, text: str, position: int) -> tuple[Regex, int]:
        """Read one symbol.

        Args:
            text: The regex.
            position: Where the symbol starts.

        Returns:
            Its tree, and where it ends.

        Raises:
            ParseError: No symbol starts there.

        >>> Lexicon(["t1", "t12"]).read("t12*", 0)
        (Symbol(name='t12'), 3)
        """
        for name in self.names:
            if text.startswith(name, position):
                return regex.Symbol(name), position + len(name)
        known = ", ".join(sorted(self.names))
        raise ParseError(f"unknown symbol {quoted(text[position])}. Use {known}.", text, position)

    def read_inverse(self, text: str, position: int) -> int | None:
        """Read the sign of an inverse.

        Args:
            text: The regex.
            position: Where the sign would start.

        Returns:
            Where it ends, or None if there is none.

        >>> Lexicon("a").read_inverse("a†", 1)
        2
        """
        return position + 1 if text.startswith("†", position) else None

    def power(self, body: Regex, least: int, most: int) -> Regex:
        """Give an exponent, or a range of them, its meaning.

        Args:
            body: The tree that is raised.
            least: The lowest exponent.
            most: The highest.

        Returns:
            The union of those powers.

        >>> Lexicon("a").power(parse("a", Lexicon("a")), 2, 3)
        Repeat(body=Symbol(name='a'), least=2, most=3)
        """
        if least >= 0:
            return regex.Repeat(body, least, most)
        inverses = regex.Repeat(regex.Image(body, self.inverses), max(-most, 1), -least)
        return inverses if most < 0 else regex.Union((inverses, regex.Repeat(body, 0, most)))


def parse(text: str, lexicon: Lexicon, sets: Mapping[str, Regex] | None = None) -> Regex:
    """Read a regex.

    Args:
        text: The regex, in the grammar at the top of this module.
        lexicon: Its symbols.
        sets: The tree that each `<name>` stands for.

    Returns:
        Its tree, for `compile_regex`.

    Raises:
        ParseError: The text is no regex over these symbols.
        LimitError: It is too long, or nested too deeply.

    >>> parse("a*", Lexicon("ab"))
    Repeat(body=Symbol(name='a'), least=0, most=None)
    """
    return NamedSets(lexicon, sets or {}).parse(text)


class NamedSets:
    """Sets that are defined one by one, and then the regex that uses them.

    A name means its latest definition, or else the next one. So sets can use one another in a
    circle, which stays regular as long as each such use comes last.
    """

    def __init__(self, lexicon: Lexicon, sets: Mapping[str, Regex]) -> None:
        self.lexicon = lexicon
        self._sets: MutableMapping[str, Regex] = ChainMap({}, cast("dict[str, Regex]", sets))
        self._awaited: dict[str, regex.Reference] = {}

    def define(self, name: str, text: str, place: str = "") -> None:
        """Read one definition. `place` is what an error says it came from."""
        parser = _Parser(text, self, place)
        self.add(name, parser.program(), parser)

    def parse(self, text: str) -> Regex:
        """Read the regex itself. Raises `ParseError` if a set that was used is still undefined."""
        tree = _Parser(text, self).program()
        for name, reference in self._awaited.items():
            known = ", ".join(f"<{name}>" for name in islice(self._sets, _MOST_NAMES_SHOWN))
            raise reference.fault(f"no set is named {quoted(name)}. Defined: {known or 'none'}.")
        return tree

    def add(self, name: str, tree: Regex, parser: _Parser) -> None:
        """Give a name to a tree that has been read, and close the uses that awaited it."""
        reference = self._awaited.pop(name, None)
        if reference is None and parser.has_references:
            reference = regex.Reference(name, parser.error)
        if reference is not None:
            reference.body = tree
        self._sets[name] = reference or tree

    def find(self, name: str, fault: Callable[[str], Exception]) -> Regex:
        """The set of this name, or a reference that its next definition will fill."""
        if name in self._sets:
            return self._sets[name]
        return self._awaited.setdefault(name, regex.Reference(name, fault))


class _Parser:
    def __init__(self, text: str, sets: NamedSets, place: str = "") -> None:
        self.text = text
        self.place = place
        self.has_references = False
        self.lexicon = sets.lexicon
        self.sets = sets
        self.position = 0
        self.depth = 0

    def program(self) -> Regex:
        limits.REGEX_SIZE.check(len(self.text))
        while self.peek() and (definition := _DEFINITION.match(self.text, self.position)):
            self.position = definition.end()
            self.sets.add(definition[1], self.union(), self)
            if not self.take(";"):
                raise self.error("a definition ends with ';', and the regex follows it.")
        if not self.peek():
            raise self.error("the regex is empty. Write ε or () for the empty word.")
        tree = self.union()
        if self.peek():
            raise self.error(f"this {quoted(self.peek())} closes nothing. Remove it.")
        return tree

    def union(self) -> Regex:
        options = [self.restriction()]
        while self.take("|"):
            options.append(self.restriction())
        return options[0] if len(options) == 1 else regex.Union(tuple(options))

    def restriction(self) -> Regex:
        tree = self.sequence(required=self.peek() in ("&", "-"))
        while operator := self.take("&-"):
            fault = self.fault_at(self.position - 1)
            is_doubled = self.text.startswith(operator, self.position)
            self.position += is_doubled
            right = self.sequence(required=True)
            tree = regex.Restriction(
                tree, "&" if operator == "&" else "-", right, None if is_doubled else fault
            )
        return tree

    def sequence(self, required: bool) -> Regex:
        parts = []
        while self.peek() not in ("", "|", "&", "-", ")", ";"):
            part = self.atom()
            while (suffixed := self.suffix(part)) is not None:
                part = suffixed
            parts.append(part)
        if required and not parts:
            raise self.error("'&' and '-' need a regex on each side. Write ε for the empty word.")
        return parts[0] if len(parts) == 1 else regex.Concatenation(tuple(parts))

    def atom(self) -> Regex:
        start = self.position
        if self.take("("):
            self.depth += 1
            limits.NESTING.check(self.depth)
            tree = self.union()
            if not self.take(")"):
                raise ParseError("this '(' is never closed. Add a ')'.", self.text, start)
            self.depth -= 1
            return tree
        if self.take("ε"):
            return regex.EMPTY_WORD
        if reference := _REFERENCE.match(self.text, start):
            self.position = reference.end()
            tree = self.sets.find(reference[1], self.fault_at(start))
            self.has_references |= isinstance(tree, regex.Reference)
            return tree
        if self.peek() in "*+?{^†":
            raise self.error(f"{quoted(self.peek())} has nothing before it to apply to.")
        tree, self.position = self.lexicon.read(self.text, start)
        return tree

    def suffix(self, body: Regex) -> Regex | None:
        if quantifier := self.take("*+?"):
            return regex.Repeat(body, *_QUANTIFIERS[quantifier])
        if self.peek() == "{":
            return regex.Repeat(body, *self.bounds())
        if end := self.lexicon.read_inverse(self.text, self.position):
            least = most = -1
        elif exponent := read_exponent(self.text, self.position, self.lexicon.variables):
            least, most, end = exponent
        else:
            return None
        if least < 0 and not self.lexicon.inverses:
            raise self.error("these symbols have no inverses. Use an exponent from 0.")
        self.position = end
        return self.lexicon.power(body, least, most)

    def bounds(self) -> tuple[int, int | None]:
        match = _BOUNDS.match(self.text, self.position)
        if not match or not (match[1].strip() or match[2]):
            raise self.error("a repeat is written {m}, {m,} or {m,n}.")
        least = self.number(match[1]) if match[1].strip() else 0
        most = least if not match[2] else self.number(match[3]) if match[3].strip() else None
        if least < 0 or (most is not None and most < least):
            raise self.error("a repeat {m,n} needs 0 <= m <= n.")
        self.position = match.end()
        return least, most

    def number(self, expression: str) -> int:
        return evaluate(expression, self.lexicon.variables, self.text, self.position)

    def peek(self) -> str:
        space = _SPACE.match(self.text, self.position)
        self.position = space.end() if space else self.position
        return self.text[self.position : self.position + 1]

    def take(self, characters: str) -> str:
        found = self.peek()
        if not found or found not in characters:
            return ""
        self.position += 1
        return found

    def fault_at(self, position: int) -> Callable[[str], ParseError]:
        return partial(ParseError, text=self.text, position=position, place=self.place)

    def error(self, reason: str) -> ParseError:
        return ParseError(reason, self.text, self.position, self.place)
