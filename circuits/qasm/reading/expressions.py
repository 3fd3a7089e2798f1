"""Arithmetic on numbers and names, read by precedence climbing and kept in postfix order.

Whatever else OpenQASM 3 allows in an expression is kept as tokens, and has no value here.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeAlias

from .... import limits
from .source import NUMBER, Cursor, MismatchError, is_name, words

Number: TypeAlias = int | float
Values: TypeAlias = Mapping[str, Number | None]

CONSTANTS: dict[int, dict[str, float]] = {
    2: {"pi": math.pi},
    3: {"pi": math.pi, "π": math.pi, "tau": math.tau, "τ": math.tau, "euler": math.e, "ℇ": math.e},
}
_SHARED = {"sin": math.sin, "cos": math.cos, "tan": math.tan, "exp": math.exp, "sqrt": math.sqrt}
FUNCTIONS: dict[int, dict[str, Callable[[float], float]]] = {
    2: {**_SHARED, "ln": math.log, "asin": math.asin, "acos": math.acos, "atan": math.atan},
    3: {**_SHARED, "log": math.log, "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan},
}
# OpenQASM 3 has these too, and we do not work them out.
OTHER_FUNCTIONS = words("ceiling floor mod popcount rotl rotr real imag sizeof")
POWER = {2: "^", 3: "**"}

OTHER_BASE = re.compile(r"0[bB][01](_?[01])*|0o[0-7](_?[0-7])*|0[xX][0-9a-fA-F](_?[0-9a-fA-F])*")

_LARGEST_WHOLE = 2**53


class TypedInt(int):
    """An integer that knows the values which its declared type holds."""

    holds: range


def typed(value: int, holds: range) -> TypedInt | None:
    """None if the value would overflow, since readers differ on what happens then."""
    # For a subclass of int, `in` would go through the whole range.
    if not holds.start <= value < holds.stop:
        return None
    result = TypedInt(value)
    result.holds = holds
    return result


def _divide(left: Number, right: Number) -> Number:
    if isinstance(left, float) or isinstance(right, float):
        return left / right
    if left % right and min(left, right) < 0:
        raise ArithmeticError("readers differ on which way this rounds")
    return left // right


def _power(base: Number, exponent: Number) -> Number:
    value = math.pow(base, exponent)
    if isinstance(base, float) or isinstance(exponent, float):
        return value
    if exponent < 0:
        raise ArithmeticError("readers differ on whether this is an integer")
    return round(value)


class _Operator(NamedTuple):
    function: Callable[..., Number]
    arity: int
    precedence: int = 0

    def apply(self, operands: list[Number]) -> Number | None:
        """A literal widens what it meets. Typed integers alone stay within their widest type."""
        value = self.function(*operands)
        types = [operand.holds for operand in operands if isinstance(operand, TypedInt)]
        if isinstance(value, int) and len(types) == self.arity:
            return typed(value, max(types, key=lambda holds: holds.stop))
        return value


_NEGATE = _Operator(operator.neg, 1, 3)
_POWER = _Operator(_power, 2, 4)
_BINARY = {
    "+": _Operator(operator.add, 2, 1),
    "-": _Operator(operator.sub, 2, 1),
    "*": _Operator(operator.mul, 2, 2),
    "/": _Operator(_divide, 2, 2),
}

_Step: TypeAlias = Number | str | _Operator


class Expression(NamedTuple):
    """`postfix` is empty unless the tokens are plain arithmetic."""

    tokens: tuple[str, ...]
    postfix: tuple[_Step, ...]

    @property
    def names(self) -> list[str]:
        return [step for step in self.postfix if isinstance(step, str)]

    def in_reals(self, values: Values) -> Number | None:
        """The value if every integer were a real."""
        found = (values.get(step) if isinstance(step, str) else step for step in self.postfix)
        steps = [float(step) if isinstance(step, int) else step for step in found]
        known = tuple([step for step in steps if step is not None])
        return Expression(self.tokens, known).value({}) if len(known) == len(steps) else None

    def certain_value(self, values: Values) -> Number | None:
        """None also if integers divide with a remainder, since `1/2*pi` is seldom meant as 0."""
        value = self.value(values)
        return value if "/" not in self.tokens or value == self.in_reals(values) else None

    def value(self, values: Values) -> Number | None:
        """As the specification has it. None unless it is known and finite."""
        stack: list[Number] = []
        try:
            for step in self.postfix:
                if isinstance(step, _Operator):
                    found = step.apply(stack[-step.arity :])
                    del stack[-step.arity :]
                else:
                    found = values.get(step) if isinstance(step, str) else step
                if found is None or (isinstance(found, int) and abs(found) >= _LARGEST_WHOLE):
                    return None
                stack.append(found)
        except (ArithmeticError, ValueError):
            return None
        return stack[0] if stack and math.isfinite(stack[0]) else None


def read_expression(cursor: Cursor) -> Expression:
    """The longest arithmetic at the cursor."""
    start = cursor.index
    postfix: list[_Step] = []
    _climb(cursor, postfix, 1, 0)
    return Expression(tuple(cursor.tokens[start : cursor.index]), tuple(postfix))


def expression_of(tokens: tuple[str, ...], version: int) -> Expression:
    """Any tokens as an expression."""
    cursor = Cursor(tokens, version)
    try:
        expression = read_expression(cursor)
    except MismatchError:
        return Expression(tokens, ())
    return Expression(tokens, ()) if cursor.peek() else expression


def times_pi(top: int, bottom: int) -> str:
    """A fraction of π, with no integer divided by another."""
    common = math.gcd(top, bottom)
    factor = {1: "", -1: "-"}.get(top // common, f"{top // common}*")
    return f"{factor}pi" + (f"/{bottom // common}" if bottom > common else "")


def _climb(cursor: Cursor, postfix: list[_Step], lowest: int, depth: int) -> None:
    """Read an operand, and then every operator that binds at least as tightly as `lowest`."""
    limits.NESTING.check(depth)
    version, token = cursor.version, cursor.take()
    if token == "-" or (token == "+" and version == 2):
        _climb(cursor, postfix, _NEGATE.precedence, depth + 1)
        postfix += [_NEGATE] * (token == "-")
    elif token == "(" or (token in FUNCTIONS[version] and cursor.accept("(")):
        _climb(cursor, postfix, 1, depth + 1)
        cursor.expect(")")
        if token != "(":
            postfix.append(_Operator(FUNCTIONS[version][token], 1))
    elif is_name(token, version):
        postfix.append(token)
    elif NUMBER.fullmatch(token):
        # OpenQASM 2 has only real arithmetic.
        whole = version == 3 and token.replace("_", "").isdigit()
        postfix.append(int(min(float(token), _LARGEST_WHOLE)) if whole else float(token))
    elif version == 3 and OTHER_BASE.fullmatch(token):
        postfix.append(min(int(token, 0), _LARGEST_WHOLE))
    else:
        raise MismatchError(cursor.index - 1, "a number, a name or '('")
    while True:
        binary = _POWER if cursor.peek() == POWER[version] else _BINARY.get(cursor.peek())
        if binary is None or binary.precedence < lowest:
            return
        cursor.take()
        _climb(cursor, postfix, binary.precedence + (binary is not _POWER), depth + 1)
        postfix.append(binary)
