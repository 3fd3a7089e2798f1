"""Matrices as text: our JSON, CSV, nested brackets, LaTeX, and what other programs print.

Wrappers are rewritten in place, so that an error can name the line and column of the original.
"""

from __future__ import annotations

import decimal
import json
import re
from collections.abc import Callable, Mapping
from typing import Any

from flint import fmpz

from ... import limits
from ...errors import InputError, ParseError, quoted
from ...text.escaping import rewrite
from ..matrices.float_matrix import FloatMatrix, rounding_of_floats
from ..matrices.matrix import ExactMatrix
from ..numbers.cyclotomic import Cyclotomic
from .matrix_cells import refuse_many_cells
from .matrix_comments import applied, blank, postfix_functions, refuse_primes, without_comments
from .matrix_expressions import read_expression

NOT_CYCLOTOMIC = (
    "is not cyclotomic as it is written, which is a limit of syllabary: each entry must be a sum "
    "of roots of unity times fractions. Where a nested root is one, write it so, as 2*cos(pi/8) "
    "for sqrt(2 + sqrt(2)). Others, such as sqrt(phi), are none in any spelling."
)

_LONG_TEXT, _TELLING_START = 200_000, 3_000_000
_JULIA_HEADING = r"\A\s*+[0-9]++×[0-9]++ [A-Za-z].*:"
_SAGE_DIVIDER = r"(?m)^\[-++(?:\+-++)*+\]$"
_PROMPTS = r"\A(?:\s*+(?:gap>|sage:|julia>|In\[[0-9]++\]:=).*+\n(?=\s*+\S))++"
_BLANKED = [
    r"\A\s*+(?:sep=.|(?:\w++|Out\[[0-9]++\](?://\w++)?) *+:?=)",
    _JULIA_HEADING,
    r"\A\s*+(?:Complex|Rational|(?:Big)?(?:Float|Int)|Bool|Real|Number|Any)[\w{}]*+(?=\[)",
    _SAGE_DIVIDER,
    r"(?m)^ *+\[ ++\]$",  # between Maple's rows
    r"\b(?:mpf|Decimal|HFloat|Float16)(?=\()",
    r"(?<=\\\\)\[[0-9.]++[a-z]{2}\]",
    r"(?<!\\)\\[,;! \[\]]|\\(?:left|right|q?quad|mathrm)(?![a-z])|\\phantom\{[^{}]*+\}",
    r"\\(?:begin|end)\{equation\*?\}",
    r"(?:np|numpy)\.(?:complex|float|int)[0-9]++",
    r"[$\"'\u200b]",
]
_PLACE = r"([0-9]{1,9}+),\s*+([0-9]{1,9}+)"
_MAPLE_OPTION = r"(?:datatype|storage|order)\s*+=\s*+\w++(?:\[[0-9]\])?|shape\s*+=\s*+\[\]"


def _marked(number: re.Match[str]) -> str:
    """Mathematica prints more digits than its mark of precision vouches for."""
    digits, is_accuracy, good, exponent = number.groups()
    if good and good.isdigit() and not is_accuracy and 0 < float(good) < len(digits):
        digits = f"{decimal.Context(int(good)).create_decimal(digits):f}"
    return f"{digits}e{exponent}" if exponent else digits


def _joined(cut: re.Match[str]) -> str:
    """Set to the right, so that E stays beside its bracket."""
    return re.sub(r"[\\\s]", "", cut[0]).rjust(len(cut[0]))


def _filled_in(matrix: re.Match[str]) -> str:
    """Maple lists the entries that are not 0, each after its place."""
    height, width = int(matrix[1]), int(matrix[2])
    limits.MATRIX_SIDE.check(max(height, width))
    first, *parts = re.split(rf"\({_PLACE}\)\s*+=", matrix[3])
    places = list(zip(map(int, parts[::3]), map(int, parts[1::3]), strict=True))
    given = dict(zip(places, (part.rstrip(", \n") for part in parts[2::3]), strict=True))
    rows = [[given.pop((i + 1, j + 1), "0") for j in range(width)] for i in range(height)]
    if first.strip() or given or len(set(places)) < len(places):
        reason = f"each entry needs a place of its own in the {height}×{width} matrix."
        raise ParseError(reason, matrix.string, matrix.start(3))
    return "[" + ",".join(f"[{','.join(row)}]" for row in rows) + "]"


_REWRITES: list[tuple[str, Callable[[re.Match[str]], str]]] = [
    (r"\\\[(?:(Pi)|Imaginary(I)|Exponential(E))\]", lambda match: match[match.lastindex or 0]),
    # Mathematica's mark of precision and its exponent, then Sage's last digit and Julia's singles.
    (
        r"(?<![0-9])([0-9]++\.?[0-9]*+)(?=`|\*\^)(?:`(`?)(-?[0-9]*+)[0-9.]*+)?(?:\*\^(-?[0-9]++))?",
        _marked,
    ),
    (r"(?<=[0-9.])\?(e-?[0-9]++)?", lambda match: match[1] or ""),
    (r"(?<=[0-9])f(?=-?[0-9])", lambda _: "e"),
    (r"\bDiagonal\([\w{}]*+\[([^\[\]]*+)\]\)", lambda match: f"diag({match[1]})"),
    # Julia's fraction binds more tightly than a division before it.
    (r"(?<![/0-9.])(?<!/ )([0-9]++)//(?=[0-9])", lambda match: f"{match[1]}/"),
    (rf"\bMatrix\( *+{_PLACE},\s*+\{{([^{{}}]*+)\}}(?:,\s*+(?:{_MAPLE_OPTION}))*+\)", _filled_in),
    (r"\bmpc\(real=('[^']*+'), imag=('[^']*+')\)", lambda match: f"({match[1]}+{match[2]}i)"),
    # The brackets of a root are no row.
    (r"(?<=\\sqrt)\[( *+[0-9]++ *+)\]", lambda match: f"⟦{match[1]}⟧"),
    (r"(?<=[0-9])\{,\}([0-9]++)", lambda match: f".{match[1]}"),
    *((pattern, lambda _: "") for pattern in _BLANKED),
    (r"[−–]", lambda _: "-"),
    (r"[！-～]", lambda match: chr(ord(match[0]) - ord("！") + ord("!"))),
]
_MATHEMATICA = str.maketrans("{}[]", "[]()")
_QUOTED_NUMBER = re.compile(r'(?<![^,;\t\n])"[-+ (]*+[0-9]++[-+0-9,eEij() ]*+"(?![^,;\t\n])')
_OTHER_COMMA = re.compile(
    r"(?<![0-9]),|,(?![0-9])|,[0-9]++[,.]|\.[0-9]*+,|[\[&]|\B\(-?[0-9]++,[0-9]++\)"
)
_REAL = r" *+([-+]?[0-9.]++(?:[eE][-+]?[0-9]++)?) *+"
_PAIR = rf"\({_REAL},{_REAL}\)"
# Two pairs may also be two rows.
_ONLY_PAIRS = re.compile(rf"[\s\[]*+(?:{_PAIR}(?:[\s,;\[\]]++|\Z)){{4,}}+")
_NARROW_FLOATS = {
    16: r"\b(?:[fF]loat|ComplexF)16\b",
    32: r"\b(?:complex64|(?:[fF]loat|ComplexF)32)\b|[0-9]f-?[0-9]",
}
_TITLE = re.compile(r"\W{0,3}[A-Za-z]{4,}+[ ,;:\t].*+\n\s*+\S")
_IS_MATHEMATICA = re.compile(r"\A\s*+\{\s*+\{|\A(?!.*?(?:\\[A-Za-z]|\[\s*+\[)).*?\{\{", re.DOTALL)
# Mathematica and GAP cut a long number with a backslash at the end of the line.
_CUTS_LINES = re.compile(r"\A(?!.*\\[a-z]{3})(?=.*(?:\{\s*+\{|\[ \[))", re.DOTALL)
_CUT_TOKEN = r"(?<![\w.`*^])[\w.`*^]*+(?:\\\r?\n[ \t]*+[\w.`*^]*+)++"
# In Mathematica's 1/2 (1 + I), the space multiplies the fraction.
_AFTER_A_FRACTION = re.compile(r"(/[0-9]++) (?=[(A-Z])")


def parse_text(
    text: str, constants: Mapping[str, Cyclotomic], source: str
) -> ExactMatrix | FloatMatrix:
    """`constants` gives omega and zeta, unless the text defines them."""
    try:
        if len(text) > _LONG_TEXT:
            refuse_many_cells(without_comments(text[:_TELLING_START]).replace("'", '"'))
        content = without_comments(text)
        if re.match(r"""\s*+\{\s*+(?:["'}A-Za-z]|\Z)""", content):
            return _from_json(content)
        content = _tidy(content)
        functions = postfix_functions(content)
        stop = functions[0].start() if functions else None
        matrix = read_expression(content[:stop], constants, _stated_rounding(text))
        for function in functions:
            matrix = applied(function, matrix)
        return matrix
    except ParseError as error:
        line = text.count("\n", 0, error.position) + 1
        is_title = _TITLE.match(text, text.rfind("\n", 0, error.position) + 1)
        reason = error.reason + " If this line is a title, put # before it." * bool(is_title)
        raise ParseError(reason, text, error.position, f"{source}, line {line}") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _from_json(text: str) -> ExactMatrix:
    try:
        # What Python prints for the dictionary differs from JSON only in its quotes.
        data = json.loads(
            text.replace("'", '"'),
            parse_int=lambda digits: int(fmpz(digits)),
            object_pairs_hook=_no_repeats,
        )
    except json.JSONDecodeError as error:
        raise ParseError(f"this is not valid JSON: {error.msg.lower()}.", text, error.pos) from None
    except RecursionError:
        raise InputError("this is nested too deeply to be a matrix.") from None
    return ExactMatrix.from_json(data)


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} appears twice. Keep one.")
        found[key] = value
    return found


def _stated_rounding(text: str) -> float:
    """A narrow type, named in the text, has fewer good digits than it prints."""
    named = (bits for bits, name in _NARROW_FLOATS.items() if re.search(name, text))
    return max(map(rounding_of_floats, named), default=0.0)


def _tidy(text: str) -> str:
    text = re.sub(_PROMPTS, blank, text)
    refuse_primes(text)
    if "\\" in text and _CUTS_LINES.match(text):
        text = rewrite(text, [(_CUT_TOKEN, _joined)])
    if re.match(_JULIA_HEADING, text):
        text = re.sub(r"(?<!\S)⋅(?!\S)", "0", text)
    if re.search(_SAGE_DIVIDER, text):
        text = text.replace("|", " ")
    # A spreadsheet quotes a number that has a decimal comma. Whole rows in quotes are no numbers.
    if re.search(r'" *+[,;\t]|[,;\t] *+"', text):
        text = _QUOTED_NUMBER.sub(lambda match: match[0].replace(",", "."), text)
    text = rewrite(text, _REWRITES)
    if _IS_MATHEMATICA.match(text):
        text = _AFTER_A_FRACTION.sub(r"\1*", text).translate(_MATHEMATICA)
    if _ONLY_PAIRS.fullmatch(text):
        return rewrite(text, [(_PAIR, lambda match: f"{match[1]}+{match[2]}i")])
    return text.replace(",", ".") if _has_decimal_commas(text) else text


def _has_decimal_commas(text: str) -> bool:
    """Whether rows are lines, something else parts their cells, and commas are inside numbers."""
    lines = [line for line in text.split("\n") if line.strip(" \t;")]
    if len(lines) < 2 or _OTHER_COMMA.search(text):
        return False
    parted = all(re.search(r"[^\s;] *+[;\t]\s*+[^\s;]", line) for line in lines)
    return parted or bool(re.search(r"[0-9ij] ++[0-9]", text))
