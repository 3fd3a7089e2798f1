"""Numbers as people write them: `1/sqrt(2)`, `(1+i)/2`, `exp(i*pi/4)`, `ω^3`, `E(8)`, or LaTeX.

The text is parsed by recursive descent and never executed. A value stays exact while it is a
cyclotomic number times a power of π. A decimal, or a root outside those fields, makes it inexact.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from flint import acb, fmpz

from ... import limits
from ...errors import ParseError, quoted
from ...text.superscripts import RAISED_INTEGER, lowered
from ..numbers import inexact, powers
from ..numbers.cyclotomic import Cyclotomic
from ..numbers.inexact import Inexact

Function: TypeAlias = Callable[[Cyclotomic | Inexact], Inexact | None]
"""A real function that a caller adds. It gives None where it has no value."""

_SYNONYMS = {
    "√": "sqrt",
    "π": "pi",
    "ω": "omega",
    "w": "omega",
    "ζ": "zeta",
    **dict.fromkeys(["φ", "ϕ", "varphi", "goldenratio"], "phi"),
    "j": "i",
    "im": "i",
    "ⅈ": "i",
    **dict.fromkeys(["ℯ", "ⅇ"], "e"),
    "**": "^",
    "−": "-",
    "dfrac": "frac",
    "tfrac": "frac",
    "{": "(",
    "}": ")",
    **dict.fromkeys(["·", "⋅", "×", "cdot", "times"], "*"),
}
_I = Cyclotomic.root_of_unity(4)


class _Exact(NamedTuple):
    number: Cyclotomic
    pi_power: int = 0


_Value: TypeAlias = _Exact | Inexact


class _Token(NamedTuple):
    kind: str
    text: str
    position: int


def evaluate(
    text: str,
    constants: Mapping[str, Cyclotomic],
    start: int = 0,
    stop: int | None = None,
    functions: Mapping[str, Function] | None = None,
) -> Cyclotomic | Inexact:
    """The value of `text[start:stop]`, in which `constants` gives omega and zeta.

    >>> evaluate("exp(i*pi/4)", {}) == evaluate("(1 + i)/√2", {}), evaluate("0.5i", {})
    (True, 0.5j)
    """
    parser = _Parser(text, constants, functions or {}, start, len(text) if stop is None else stop)
    try:
        value = parser.sum()
        if parser.peek() != "end":
            raise parser.error(f"unexpected {quoted(parser.tokens[parser.index].text)}.")
        return _number(value)
    except ZeroDivisionError:
        raise ParseError("this entry divides by zero.", text, start) from None
    except (OverflowError, ValueError) as error:
        if isinstance(error, ParseError):
            raise
    raise ParseError("this entry is too large for a float. Give it exactly.", text, start)


def constant_named(name: str) -> str | None:
    """The constant that a name means, if a text may define it. Capitals are left for matrices."""
    kind = _SYNONYMS.get(name, name)
    return kind if kind in ("omega", "zeta", "phi") else None


class _Parser:
    def __init__(
        self,
        text: str,
        constants: Mapping[str, Cyclotomic],
        functions: Mapping[str, Function],
        start: int,
        stop: int,
    ) -> None:
        self.text, self.functions = text, functions
        self.constants = {"i": _Exact(_I), "pi": _Exact(Cyclotomic.of(1), 1)} | {
            n: _Exact(c) for n, c in constants.items()
        }
        matches = _token_pattern(*functions).finditer(text, start, stop)
        self.tokens = [_token(match) for match in matches if not match[0].isspace()]
        self.tokens.append(_Token("end", "", stop))
        self.index = self.depth = 0

    def sum(self) -> _Value:
        value = self.product()
        while self.peek() in ("+", "-"):
            value = _add(value, self.product())
        return value

    def product(self) -> _Value:
        value, divided = self.signed(), False
        while (kind := self.peek()) not in ("+", "-", ")", "end"):
            if divided and kind not in ("*", "/"):
                raise self.error(
                    "this could multiply the fraction or its denominator. Add brackets or a '*'."
                )
            if kind in ("integer", "decimal"):
                raise self.error("a number follows with no operator. Separate entries with commas.")
            self.index += kind in ("*", "/")
            divided, factor = kind == "/", self.signed()
            value = _multiply(value, _power(factor, _whole(-1)) if divided else factor)
        return value

    def signed(self) -> _Value:
        self.depth += 1
        limits.NESTING.check(self.depth)
        if (sign := self.peek()) in ("+", "-"):
            self.index += 1
            value = _multiply(_whole(int(sign + "1")), self.signed())
        elif self.take("e"):
            if self.peek() == "(":
                raise self.error("this has two readings. Write E(8) for exp(2*pi*i/8), or e*(8).")
            value = _exp(self.signed() if self.take("^") else _whole(1))
        else:
            value = self.atom()
            if self.take("^"):
                value = _power(value, self.signed())
            elif self.peek() == "raised":
                value = _power(value, _whole(int(fmpz(lowered(self.next().text)))))
        self.depth -= 1
        return value

    def atom(self) -> _Value:
        kind, text, position = self.next()
        if kind == "integer":
            return _whole(int(fmpz(text)))
        if kind == "degree":
            return _whole(int(fmpz(text[1:-1].strip())))
        if kind == "unity":
            order = int(fmpz(re.sub("[^0-9]", "", unicodedata.normalize("NFKC", text))))
            return _turn(Fraction(2, order))
        if kind == "decimal":
            return inexact.from_decimal(text)
        if kind in self.constants:
            return self.constants[kind]
        if kind == "(":
            value = self.sum()
            if not self.take(")"):
                raise ParseError("this bracket is never closed.", self.text, position)
            return value
        if kind == "frac":
            self.split_digits()
            return _multiply(self.argument(), _power(self.argument(), _whole(-1)))
        if kind == "sqrt":
            return self.root()
        if kind in ("exp", "cos", "sin"):
            if self.peek() != "(":
                raise self.error(f"{kind} needs its argument in brackets.")
            return _exp(self.argument()) if kind == "exp" else _circular(self.argument(), kind)
        if kind in self.functions:
            if (result := self.functions[kind](_number(self.atom()))) is None:
                raise ParseError(f"{kind} has no real value here.", self.text, position)
            return result
        if kind in ("omega", "zeta"):
            reason = f"{text} has no one value here. End with 'where {text} = exp(2*pi*i/N)'."
            raise ParseError(reason, self.text, position)
        if kind == ",":
            reason = (
                "this comma has several readings. Write a+b*i for a complex number, a.b for a "
                "decimal, or [a, b] for a row."
            )
            raise ParseError(reason, self.text, position)
        names = ", ".join([*self.constants, "sqrt", "exp", "cos", "sin"])
        found = f"expected a number, not {quoted(text)}" if text else "expected a number"
        found = f"unknown symbol {quoted(text)}" if text.isalpha() else found
        raise ParseError(
            f"{found}. An entry is made of numbers, + - * / ^ and {names}.", self.text, position
        )

    def root(self) -> _Value:
        """A square root, or LaTeX's `\\sqrt[n]{x}`."""
        degree = self.argument() if self.peek() == "degree" else _whole(2)
        return _power(self.argument(), _power(degree, _whole(-1)))

    def split_digits(self) -> None:
        """LaTeX reads `\\frac12` as one half."""
        kind, text, position = self.tokens[self.index]
        if kind == "integer" and len(text) == 2:
            self.tokens[self.index : self.index + 1] = [_Token(kind, d, position) for d in text]

    def argument(self) -> _Value:
        self.depth += 1
        limits.NESTING.check(self.depth)
        value = self.atom()
        self.depth -= 1
        return value

    def peek(self) -> str:
        return self.tokens[self.index].kind

    def next(self) -> _Token:
        self.index += 1
        return self.tokens[self.index - 1]

    def take(self, kind: str) -> bool:
        found = self.peek() == kind
        self.index += found
        return found

    def error(self, reason: str) -> ParseError:
        return ParseError(reason, self.text, self.tokens[self.index].position)


@lru_cache(maxsize=4)
def _token_pattern(*functions: str) -> re.Pattern[str]:
    calls = "".join(rf"{name}(?= *+\()|" for name in functions)
    return re.compile(
        r"(?P<decimal>(?:[0-9]++\.[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?|[0-9]++e[-+]?[0-9]++)"
        f"|(?P<integer>[0-9]++)|(?P<raised>{RAISED_INTEGER})"
        r"|(?P<degree>(?<=\\sqrt)[\[⟦] *+[0-9]++ *+[\]⟧])"
        r"|(?P<unity>(?:(?-i:E)|zeta)\( *+[0-9]++ *+\)|(?<!\\)zeta[0-9]++"
        r"|(?:\\?zeta|ζ)(?:_[0-9]++|_\{[0-9]++\}|[₀-₉]++))"
        r"|(?:\\|(?:np|numpy|c?math|sp|sympy)\.)?"
        f"(?P<name>{calls}sqrt|exp|cos|sin|[dt]?frac|pi|(?:var)?phi|goldenratio|omega|zeta|cdot|times|(?-i:im)(?!\\()|i)"
        r"|\*\*|\S",
        re.IGNORECASE | re.ASCII,
    )


def _token(match: re.Match[str]) -> _Token:
    name = (match["name"] or match[0]).lower()
    kind = _SYNONYMS.get(name, name) if match.lastgroup in (None, "name") else match.lastgroup
    return _Token(kind or name, match[0], match.start())


def _whole(number: int) -> _Exact:
    return _Exact(Cyclotomic.of(number))


def _number(value: _Value) -> Cyclotomic | Inexact:
    return value.number if isinstance(value, _Exact) and not value.pi_power else _inexact(value)[0]


def _inexact(*values: _Value) -> list[Inexact]:
    """All as inexact numbers, the exact ones to more digits than the others have."""
    digits = max(value.digits if isinstance(value, Inexact) else 0 for value in values)

    def rounded(value: _Exact) -> Inexact:
        if not value.pi_power:
            return inexact.as_inexact(value.number, digits)
        return inexact.computed(
            lambda: inexact.to_ball(value.number) * acb.pi() ** value.pi_power, digits
        )

    return [value if isinstance(value, Inexact) else rounded(value) for value in values]


def _rational(value: _Value, pi_power: int = 0) -> Fraction | None:
    exact = isinstance(value, _Exact) and (value.pi_power == pi_power or not value.number)
    return value.number.as_fraction() if exact and isinstance(value, _Exact) else None


def _add(a: _Value, b: _Value) -> _Value:
    if isinstance(a, _Exact) and isinstance(b, _Exact) and a.pi_power == b.pi_power:
        return _Exact(_checked(a.number + b.number), a.pi_power)
    return inexact.add(*_inexact(a, b))


def _multiply(a: _Value, b: _Value) -> _Value:
    if isinstance(a, _Exact) and isinstance(b, _Exact):
        return _Exact(_checked(a.number * b.number), a.pi_power + b.pi_power)
    return inexact.multiply(*_inexact(a, b))


def _power(base: _Value, exponent: _Value) -> _Value:
    if isinstance(base, _Exact) and (ratio := _rational(exponent)) is not None:
        radicand = _rational(base)
        if ratio.denominator == 1:
            limits.ENTRY_SIZE.check(abs(ratio.numerator))
            number = base.number
            if ratio < 0:
                # An inverse is about as many times longer as the field has dimensions.
                limits.ENTRY_SIZE.check(_bits(number) * (number.numerator.degree() + 1))
                number = number.inverse()
            one = Cyclotomic.of(1)
            result = powers.power(number, abs(ratio.numerator), one, lambda a, b: _checked(a * b))
            return _Exact(result, base.pi_power * ratio.numerator)
        if radicand == -1:
            return _turn(ratio)
        if radicand is not None and ratio.denominator == 2:
            return _power(_Exact(Cyclotomic.sqrt(radicand)), _whole(ratio.numerator))
    return inexact.power(*_inexact(base, exponent))


def _exp(argument: _Value) -> _Value:
    half_turns = _rational(_multiply(argument, _Exact(-_I)), pi_power=1)
    return inexact.exp(*_inexact(argument)) if half_turns is None else _turn(half_turns)


def _circular(angle: _Value, kind: str) -> _Value:
    rising, falling = (_exp(_multiply(angle, _Exact(sign))) for sign in (_I, -_I))
    if kind == "sin":
        rising, falling = _multiply(rising, _Exact(-_I)), _multiply(falling, _Exact(_I))
    return _multiply(_add(rising, falling), _Exact(Cyclotomic.of(Fraction(1, 2))))


def _turn(half_turns: Fraction) -> _Exact:
    turns = half_turns / 2
    return _Exact(Cyclotomic.root_of_unity(turns.denominator, turns.numerator))


def _bits(number: Cyclotomic) -> int:
    numerator = number.numerator
    return int(numerator.height_bits()) * len(numerator) + number.denominator.bit_length()


def _checked(number: Cyclotomic) -> Cyclotomic:
    limits.ENTRY_SIZE.check(_bits(number))
    return number
