"""The syntax tree of a regex. Symbols are names of any length."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..errors import ParseError

# Nodes compare by identity: named sets share subtrees, and a deep comparison would unfold them.


@dataclass(frozen=True, eq=False)
class Symbol:
    """One symbol."""

    name: str


@dataclass(frozen=True, eq=False)
class Concatenation:
    """A word of each part, one after another."""

    parts: tuple[Regex, ...]


@dataclass(frozen=True, eq=False)
class Union:
    """The words of any of the options."""

    options: tuple[Regex, ...]


@dataclass(frozen=True, eq=False)
class Repeat:
    """From `least` to `most` copies of `body`; no upper bound when `most` is None."""

    body: Regex
    least: int
    most: int | None


@dataclass(frozen=True, eq=False)
class Restriction:
    """The words of `left` that are in `right` (&), or that are not (-).

    `fault` makes an error at the operator. One that is written twice, to insist on it, has none.
    """

    left: Regex
    operator: Literal["&", "-"]
    right: Regex
    fault: Callable[[str], ParseError] | None = None


@dataclass(frozen=True, eq=False)
class Image:
    """The words of `body` read backwards, with each symbol renamed."""

    body: Regex
    renaming: dict[str, str]


@dataclass(eq=False)
class Reference:
    """A named set that is used before it is defined, or that uses such a one.

    The parser sets `body` when it meets the definition. `fault` makes an error at the first use.
    """

    name: str
    fault: Callable[[str], Exception]
    body: Regex | None = None


Regex: TypeAlias = Symbol | Concatenation | Union | Repeat | Restriction | Image | Reference

EMPTY_WORD = Concatenation(())


def subtrees(tree: Regex) -> tuple[Regex, ...]:
    """The trees directly under a node."""
    match tree:
        case Concatenation(parts) | Union(parts):
            return parts
        case Repeat(body) | Image(body):
            return (body,)
        case Restriction(left, _, right):
            return left, right
        case Reference(body=defined) if defined is not None:
            return (defined,)
    return ()
