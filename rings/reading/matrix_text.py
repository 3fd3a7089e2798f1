"""Matrices as text: CSV, nested brackets, LaTeX, and what numpy, sympy, MATLAB and we print.

Wrappers are rewritten in place, so that an error can name the line and column of the original.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from ...errors import InputError, ParseError
from ...text.escaping import rewrite
from ..matrices.float_matrix import FloatMatrix, from_entries, rounding_of_floats, to_inexact
from ..matrices.matrix import ExactMatrix
from ..numbers import inexact
from ..numbers.cyclotomic import Cyclotomic
from .expressions import evaluate
from .matrix_cells import Span, find_cells

_Number = Cyclotomic | inexact.Inexact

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
_OWN_ROOT = re.compile(r"(?:where|,) {0,20}\\?(ζ|zeta|ω|omega|w) {0,20}=(.*)")
_OPENING = re.compile(
    r"(?:(?:\b(?:np|numpy|sp|sympy|mp|mpmath|torch)\.)?"
    r"\b(?:[Aa]rray|[Mm]atrix|Operator|tensor) *+)?[(\[]\s*+\Z"
)
_CLOSING = re.compile(
    r"\s*+(?:,\s*+(?:(?:dtype|requires_grad)= *+[\w.]++|\w++=\([\d, ]*+\))\s*+)*+,?\s*+[)\]]"
)
_DIAGONAL = re.compile(r"\A[^\[\]]*?\b(diag *\()(?=[^\[\]]*\Z)")
_INNERMOST = re.compile(r"[({][^(){}]*+[)}]")
_LONGEST_OPENING = 40


def parse_text(
    text: str, constants: Mapping[str, Cyclotomic], source: str
) -> ExactMatrix | FloatMatrix:
    """`constants` gives omega and zeta, unless the text defines them."""
    try:
        return _parse(_tidy(text), dict(constants), _stated_rounding(text))
    except ParseError as error:
        line = text.count("\n", 0, error.position) + 1
        is_title = _TITLE.match(text, text.rfind("\n", 0, error.position) + 1)
        reason = error.reason + " If this line is a title, put # before it." * bool(is_title)
        raise ParseError(reason, text, error.position, f"{source}, line {line}") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def without_comments(text: str) -> str:
    """With spaces in their place, and every line end kept."""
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
    if text.lstrip().startswith("{{"):
        return text.translate(_MATHEMATICA)
    return text.replace(",", ".") if _has_decimal_commas(text) else text


def _has_decimal_commas(text: str) -> bool:
    """Whether rows are lines, something else parts their cells, and commas are inside numbers."""
    lines = [line for line in text.split("\n") if line.strip(" \t;")]
    if len(lines) < 2 or _OTHER_COMMA.search(text):
        return False
    parted = all(re.search(r"[^\s;] *+[;\t]\s*+[^\s;]", line) for line in lines)
    return parted or bool(re.search(r"[0-9ij] ++[0-9]", text))


def _as_row(text: str, diagonal: re.Match[str]) -> str:
    """`diag(a, b)` as `[a, b]`, with every position where it was."""
    depth = 1
    for bracket in re.compile("[()]").finditer(text, diagonal.end()):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            opening = text[: diagonal.start(1)] + "[".rjust(len(diagonal[1]))
            return f"{opening}{text[diagonal.end() : bracket.start()]}]{text[bracket.end() :]}"
    raise ParseError("this bracket is never closed.", text, diagonal.end() - 1)


def _parse(text: str, known: dict[str, Cyclotomic], rounding: float) -> ExactMatrix | FloatMatrix:
    if own := _OWN_ROOT.search(text):
        root = evaluate(text, known, own.start(2), own.start(2) + len(own[2].rstrip(" .")))
        if not isinstance(root, Cyclotomic):
            raise ParseError("a root of unity must be exact, as in exp(2πi/8).", text, own.start(2))
        known["zeta" if own[1] in ("ζ", "zeta") else "omega"] = root
        text = text[: own.start()].ljust(own.end()) + text[own.end() :]
    if diagonal := _DIAGONAL.search(text):
        text = _as_row(text, diagonal)
    (start, stop), cells = find_cells(text)
    opening = _OPENING.search(text, max(0, start - _LONGEST_OPENING), start)
    if opening and (closing := _CLOSING.match(text, stop)):
        start, stop = opening.start(), closing.end()
    entries = [[evaluate(text, known, *cell) for cell in row] for row in cells]
    if diagonal:
        row, zero = [entry for row in entries for entry in row], Cyclotomic.of(0)
        entries = [[x if i == j else zero for j in range(len(row))] for i, x in enumerate(row)]
    for factor in _common_factors(text, (start, stop), known):
        entries = [[_times(factor, entry) for entry in row] for row in entries]
    return from_entries(entries, rounding)


def _common_factors(text: str, body: Span, known: dict[str, Cyclotomic]) -> list[_Number]:
    """What multiplies the matrix from the left, and what multiplies or divides it from the
    right.
    """
    before = re.sub(r"(?:[*×·]|\\cdot|\\times)$", "", text[: body[0]].rstrip())
    after, factors = text[body[1] :].rstrip(" \t\n.,;"), []
    if after and (not re.match(r"\s*+(?:\*(?!\*)|[/×·])", after) or _is_a_sum(after)):
        reason = "only a factor or a divisor can stand after the matrix. Write the rest out."
        raise ParseError(reason, text, body[1] + len(after) - len(after.lstrip()))
    if _is_a_sum(before):
        raise ParseError(
            "a sum before the matrix needs brackets.", text, len(before) - len(before.lstrip())
        )
    if before.strip():
        factors.append(
            Cyclotomic.of(-1) if before.strip() == "-" else evaluate(text, known, 0, len(before))
        )
    if after:
        # A 1 in the matrix's last place makes the rest an expression of its own.
        one = body[1] - 1
        factors.append(evaluate(f"{text[:one]}1{after}", known, one))
    return factors


def _is_a_sum(expression: str) -> bool:
    for _ in range(min(expression.count("(") + expression.count("{"), 100)):
        expression = _INNERMOST.sub("1", expression)
    return bool(re.search(r"[^\s*/^e]\s*+[-+]", expression))


def _times(a: _Number, b: _Number) -> _Number:
    if isinstance(a, Cyclotomic) and isinstance(b, Cyclotomic):
        return a * b
    digits = max(number.digits for number in (a, b) if isinstance(number, inexact.Inexact))
    try:
        return inexact.multiply(to_inexact(a, digits), to_inexact(b, digits))
    except OverflowError:
        raise InputError("an entry is too large for a float. A unitary's are at most 1.") from None
