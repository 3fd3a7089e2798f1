"""Arithmetic on numbers and names, read by precedence climbing and kept in postfix order.

Whatever else OpenQASM 3 allows in an expression is kept as tokens, and has no value here.
"""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

from .... import limits
from . import arithmetic
from .arithmetic import LARGEST_WHOLE
from .source import NUMBER, Cursor, MismatchError, is_name, words

Number: TypeAlias = arithmetic.Number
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
# OpenQASM 2 has nothing like these.
OTHER_FUNCTIONS = words("ceiling floor mod popcount rotl rotr real imag sizeof")
POWER = {2: "^", 3: "**"}

OTHER_BASE = re.compile(r"0[bB][01](_?[01])*|0o[0-7](_?[0-7])*|0[xX][0-9a-fA-F](_?[0-9a-fA-F])*")


class _Operator(NamedTuple):
    """With a `symbol`, its operands decide the result's type. `is_bitwise` ones take no floats."""

    function: Callable[..., Number]
    arity: int
    precedence: int = 0
    symbol: str = ""
    is_bitwise: bool = False

    def apply(self, operands: list[Number]) -> Number:
        if self.is_bitwise and any(isinstance(one, float) for one in operands):
            raise ArithmeticError("a float has no bits")
        value = self.function(*operands)
        return arithmetic.in_type(self.symbol, operands, value) if self.symbol else value

    def apply_in_reals(self, operands: list[Number]) -> Number:
        """Only a division or a power of integers comes out otherwise."""
        if self.symbol in ("/", "**") and all(isinstance(one, int) for one in operands):
            value = self.function(*map(float, operands))
            return int(value) if value == int(value) and abs(value) < LARGEST_WHOLE else value
        return self.apply(operands)


def _real(function: Callable[[float], float]) -> _Operator:
    """Of a `float[32]`, readers may work it out in either precision."""

    def evaluate(operand: Number) -> float:
        if isinstance(operand, arithmetic.Single):
            raise ArithmeticError("readers differ on the precision")
        return float(function(operand))

    return _Operator(evaluate, 1)


_NEGATE = _Operator(operator.neg, 1, 11, "-")
_POWER = _Operator(arithmetic.power, 2, 12, "**")
_SHARED_BINARY = {
    "+": _Operator(operator.add, 2, 9, "+"),
    "-": _Operator(operator.sub, 2, 9, "-"),
    "*": _Operator(operator.mul, 2, 10, "*"),
    "/": _Operator(arithmetic.divide, 2, 10, "/"),
}
_BINARY = {
    2: {**_SHARED_BINARY, "^": _POWER},
    3: {
        **_SHARED_BINARY,
        "**": _POWER,
        "%": _Operator(arithmetic.remainder, 2, 10, "%"),
        "<<": _Operator(arithmetic.shift_left, 2, 8, "<<", is_bitwise=True),
        ">>": _Operator(operator.rshift, 2, 8, ">>", is_bitwise=True),
        "&": _Operator(operator.and_, 2, 5, "&", is_bitwise=True),
        "^": _Operator(operator.xor, 2, 4, "^", is_bitwise=True),
        "|": _Operator(operator.or_, 2, 3, "|", is_bitwise=True),
    },
}
_UNARY = {
    2: {"-": _NEGATE},
    3: {"-": _NEGATE, "~": _Operator(arithmetic.complement, 1, 11, "~", is_bitwise=True)},
}
_CALLED = {
    version: {name: _real(function) for name, function in functions.items()}
    for version, functions in FUNCTIONS.items()
}
_CALLED[3] |= {
    "floor": _Operator(lambda operand: float(math.floor(operand)), 1),
    "ceiling": _Operator(lambda operand: float(math.ceil(operand)), 1),
    "mod": _BINARY[3]["%"],
    "pow": _POWER,
    "popcount": _Operator(arithmetic.popcount, 1, is_bitwise=True),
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
        return self._evaluate(values, _Operator.apply_in_reals)

    def certain_value(self, values: Values) -> Number | None:
        """None also if integers divide with a remainder, since `1/2*pi` is seldom meant as 0."""
        value = self.value(values)
        return value if "/" not in self.tokens or value == self.in_reals(values) else None

    def value(self, values: Values) -> Number | None:
        """As the specification has it. None unless it is known and finite."""
        return self._evaluate(values, _Operator.apply)

    def _evaluate(
        self, values: Values, apply: Callable[[_Operator, list[Number]], Number]
    ) -> Number | None:
        found: Number | None
        stack: list[Number] = []
        try:
            for step in self.postfix:
                if isinstance(step, _Operator):
                    found = apply(step, stack[-step.arity :])
                    del stack[-step.arity :]
                else:
                    found = values.get(step) if isinstance(step, str) else step
                if found is None or (isinstance(found, int) and abs(found) >= LARGEST_WHOLE):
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
    if token in _UNARY[version] or (token == "+" and version == 2):
        _climb(cursor, postfix, _NEGATE.precedence, depth + 1)
        postfix += [_UNARY[version][token]] if token != "+" else []
    elif token == "(":
        _climb(cursor, postfix, 1, depth + 1)
        cursor.expect(")")
    elif token in _CALLED[version] and cursor.peek() == "(":
        _read_arguments(cursor, postfix, _CALLED[version][token].arity, depth)
        postfix.append(_CALLED[version][token])
    elif version == 3 and token in arithmetic.TYPES:
        size: list[_Step] = []
        if token != "bool" and cursor.accept("["):
            _climb(cursor, size, 1, depth + 1)
            cursor.expect("]")
        _read_arguments(cursor, postfix, 1, depth)
        postfix += [*size, _Operator(partial(arithmetic.cast, token), 1 + bool(size))]
    elif is_name(token, version):
        postfix.append(token)
    elif NUMBER.fullmatch(token):
        # OpenQASM 2 has only real arithmetic.
        whole = version == 3 and token.replace("_", "").isdigit()
        postfix.append(int(min(float(token), LARGEST_WHOLE)) if whole else float(token))
    elif version == 3 and OTHER_BASE.fullmatch(token):
        postfix.append(min(int(token, 0), LARGEST_WHOLE))
    else:
        raise MismatchError(cursor.index - 1, "a number, a name or '('")
    while True:
        binary = _BINARY[version].get(cursor.peek())
        if binary is None or binary.precedence < lowest:
            return
        cursor.take()
        _climb(cursor, postfix, binary.precedence + (binary is not _POWER), depth + 1)
        postfix.append(binary)


def _read_arguments(cursor: Cursor, postfix: list[_Step], count: int, depth: int) -> None:
    for separator in "(" + "," * (count - 1):
        cursor.expect(separator)
        _climb(cursor, postfix, 1, depth + 1)
    cursor.expect(")")
