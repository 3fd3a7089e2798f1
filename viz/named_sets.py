"""A long label becomes a named set, which the caption defines once."""

from __future__ import annotations

from .labels import BAR, CLOSE, OPEN, Regex, Token, set_token
from .lettering import NORMAL, regex_line

# In points, at the size of a label.
_LONGEST_LABEL, _LONGEST_BRACKET = 215, 105


class NamedSets:
    """`definitions` has each set after those that it uses."""

    def __init__(self) -> None:
        self._names: dict[Regex, Token] = {}

    @property
    def definitions(self) -> tuple[tuple[Token, Regex], ...]:
        return tuple((name, body) for body, name in self._names.items())

    def shortened(self, regex: Regex) -> Regex:
        """First its long brackets are named, since labels often share those, and then the whole."""
        if _width(regex) <= _LONGEST_LABEL:
            return regex
        # Invariant: `open_brackets` holds what has been read of each, with the whole regex first.
        open_brackets: list[list[Token]] = [[]]
        for token in regex:
            if token == OPEN:
                open_brackets.append([])
            elif token == CLOSE:
                body = tuple(open_brackets.pop())
                is_long = _width(body) > _LONGEST_BRACKET and BAR in body
                open_brackets[-1] += [self._name(body)] if is_long else [OPEN, *body, CLOSE]
            else:
                open_brackets[-1].append(token)
        # A label that was cut short leaves brackets open.
        whole = tuple(token for part in open_brackets for token in (OPEN, *part))[1:]
        return whole if _width(whole) <= _LONGEST_LABEL else (self._name(whole),)

    def _name(self, body: Regex) -> Token:
        return self._names.setdefault(body, set_token(len(self._names)))


def _width(regex: Regex) -> float:
    return regex_line(regex, NORMAL).width
