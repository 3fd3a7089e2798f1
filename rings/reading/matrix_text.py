"""Matrices as text: CSV, nested brackets, LaTeX, and what numpy, sympy, MATLAB and we print.

Wrappers are rewritten in place, so that an error can name the line and column of the original.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ...errors import InputError, ParseError
from ...text.escaping import rewrite
from ...text.pasted import plain_spaces, unfenced
from ..matrices.float_matrix import FloatMatrix, rounding_of_floats
from ..matrices.matrix import ExactMatrix
from ..numbers.cyclotomic import Cyclotomic
from .matrix_expressions import read_expression

NOT_CYCLOTOMIC = (
    "is not cyclotomic as it is written, which is a limit of syllabary: each entry must be a sum "
    "of roots of unity times fractions. Where a nested root is one, write it so, as 2*cos(pi/8) "
    "for sqrt(2 + sqrt(2)). Others, such as sqrt(phi), are none in any spelling."
)

_COMMENTS = [
    r"\ufeff",
    r"(?s:\A\s*+/\*.*?\*/|\A\s*+\(\*.*?\*\))",
    r"/\*[^*\n]*+\*/",
    r"#(?![A-Z][A-Z/0]+(?:[!?]|\b/A)|N/A).*",  # but no spreadsheet error, such as #REF!
    r"(?m:^[ \t]*+(?://|%|```).*)",
    # After a number, these could be operators, so words must follow.
    r"(?://|%)(?= *+(?!sqrt|exp|cos|sin|pi\b|\w++\.\w)[A-Za-z]{2}).*",
]
_BLANKED = [
    r"\A\s*+[0-9]++×[0-9]++ Matrix\{.*:",  # Julia's heading
    r"(?<=[0-9.])`[0-9.]*+",  # Mathematica's mark of precision
    r"\b(?:mpf|Decimal)(?=\()",
    r"\A\s*+(?:sep=.|\w++ *+=)",
    r"(?<=\\\\)\[[0-9.]++[a-z]{2}\]",
    r"(?<!\\)\\[,;! \[\]]|\\(?:left|right|q?quad|mathrm)(?![a-z])|\\phantom\{[^{}]*+\}",
    r"\\(?:begin|end)\{equation\*?\}",
    r"(?:np|numpy)\.(?:complex|float|int)[0-9]++",
    r"[$\"'\ufeff\u200b]",
]
_REWRITES: list[tuple[str, Callable[[re.Match[str]], str]]] = [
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
_OTHER_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])|,[0-9]++[,.]|\.[0-9]*+,|[\[&]")
_NARROW_FLOATS = {16: r"\bfloat16\b|\{Float16\}", 32: r"\b(?:complex64|float32)\b|\{\w+32\}"}
_TITLE = re.compile(r"\W{0,3}[A-Za-z]{4,}+[ ,;:\t].*+\n\s*+\S")
_TRANSPOSED = re.compile(r"\] *+\.?['’]")
_IS_MATHEMATICA = re.compile(r"\A\s*+\{\s*+\{|\A(?!.*?(?:\\[A-Za-z]|\[\s*+\[)).*?\{\{", re.DOTALL)
# Mathematica cuts a long number with a backslash at the end of the line.
_CUT_TOKEN = r"(?<![\w.])[\w.]*+(?:\\\r?\n[ \t]*+[\w.]*+)++"


def parse_text(
    text: str, constants: Mapping[str, Cyclotomic], source: str
) -> ExactMatrix | FloatMatrix:
    """`constants` gives omega and zeta, unless the text defines them."""
    try:
        return read_expression(_tidy(text), constants, _stated_rounding(text))
    except ParseError as error:
        line = text.count("\n", 0, error.position) + 1
        is_title = _TITLE.match(text, text.rfind("\n", 0, error.position) + 1)
        reason = error.reason + " If this line is a title, put # before it." * bool(is_title)
        raise ParseError(reason, text, error.position, f"{source}, line {line}") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def without_comments(text: str) -> str:
    """With spaces in their place, as around a Markdown fence, and every line end kept."""
    text = unfenced(plain_spaces(text))
    for pattern in _COMMENTS:
        text = re.sub(pattern, lambda match: re.sub(".", " ", match[0]), text)
    return text


def _stated_rounding(text: str) -> float:
    """A narrow type, named in the text, has fewer good digits than it prints."""
    named = (bits for bits, name in _NARROW_FLOATS.items() if re.search(name, text))
    return max(map(rounding_of_floats, named), default=0.0)


def _tidy(text: str) -> str:
    text = without_comments(text)
    if mark := _TRANSPOSED.search(text):
        raise ParseError("a transpose is not applied. Write the matrix out.", text, mark.end() - 1)
    # A spreadsheet quotes a number that has a decimal comma. Whole rows in quotes are no numbers.
    if re.search(r'" *+[,;\t]|[,;\t] *+"', text):
        text = _QUOTED_NUMBER.sub(lambda match: match[0].replace(",", "."), text)
    text = rewrite(text, _REWRITES)
    if _IS_MATHEMATICA.match(text):
        joined = rewrite(text, [(_CUT_TOKEN, lambda match: re.sub(r"[\\\s]", "", match[0]))])
        return joined.translate(_MATHEMATICA)
    return text.replace(",", ".") if _has_decimal_commas(text) else text


def _has_decimal_commas(text: str) -> bool:
    """Whether rows are lines, something else parts their cells, and commas are inside numbers."""
    lines = [line for line in text.split("\n") if line.strip(" \t;")]
    if len(lines) < 2 or _OTHER_COMMA.search(text):
        return False
    parted = all(re.search(r"[^\s;] *+[;\t]\s*+[^\s;]", line) for line in lines)
    return parted or bool(re.search(r"[0-9ij] ++[0-9]", text))
