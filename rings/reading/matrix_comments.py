"""Telling a comment from an operation, which in some language has the same mark."""

from __future__ import annotations

import re
from collections.abc import Callable

from ...errors import ParseError, quoted
from ...text.pasted import plain_spaces, unfenced
from ..matrices.float_matrix import FloatMatrix
from ..matrices.matrix import ExactMatrix
from ..matrices.scaled_unitaries import inverse, squared_norm

_WORDS = r"(?= *+(?!sqrt|exp|cos|sin|pi\b|\w++\.\w)[A-Za-z]{2})"
_PROSE = r"(?= *+[A-Za-z][\w'-]*+[,:]? ++(?!where\b)\w)"
_PLAIN_WORD = rf"{_WORDS}(?! *+(?:[A-Z]|inv|transp|conj|dag|adj))"
_ENCLOSED = r"(?s:\A\s*+(?:/\*.*?\*/|\(\*.*?\*\)))|/\*[^*\n]*+\*/|#=[^=\n]++=#"
_COMMENTS = [
    r"#(?![A-Z][A-Z/0]+(?:[!?]|\b/A)|N/A|IN[FD]\b|.NAN).*",  # but no failed value, such as #REF!
    r"(?m:^[ \t]*+```.*)",
    # After a number % could be an operator, and before one the last result.
    rf"(?m:^[ \t]*+%(?! *+(?://|\^|\. *+[%{{])).*)|%{_WORDS}.*",
    r"//.*",
]
_SLASHES_AFTER_A_VALUE = r"[\w.)\]}](?:[ \t]*+//(?![ \t]*+\n)|\s*+//(?= *+[A-Za-z#(]))"
_STRING = re.compile(r"(?<![^\s,;=(\[{])'(?! *+[,;)\]*/⊗])[^'\n]*+'")
_PRIME = re.compile(r"[\w.)\]}] *+['’′]")
_POSTFIX = re.compile(r"//\s*+(\w*+)[\s;]*+")
_KEEPING_THE_VALUE = re.compile(
    r"N|(?:Full)?Simplify|(?:Complex)?Expand|ExpToTrig|TrigToExp|Together|Normal"
    r"|(?:Matrix|Table|Input|Output|Standard|Traditional|TeX)Form"
)


def _inverse(matrix: ExactMatrix) -> ExactMatrix | None:
    return inverse(matrix) if len(set(matrix.shape)) == 1 and squared_norm(matrix) else None


_OPERATIONS: dict[str, Callable[[ExactMatrix], ExactMatrix | None]] = {
    "Transpose": ExactMatrix.transpose,
    "Conjugate": ExactMatrix.conjugate,
    "ConjugateTranspose": ExactMatrix.dagger,
    "Inverse": _inverse,
}


def without_comments(text: str) -> str:
    """With spaces in their place, as around a Markdown fence, and every line end kept.

    After a value, `//` stays unless words follow that name no function. After Mathematica's braces
    any one word may.
    """
    text = re.sub(_ENCLOSED, blank, unfenced(plain_spaces(text)).replace("\ufeff", " "))
    words = _PROSE if re.search(r"\{\s*+\{", text) else f"{_PROSE}|{_PLAIN_WORD}"
    kept = rf"{_SLASHES_AFTER_A_VALUE}(?!{words})" if "//" in text else "(?!)"
    pattern = "|".join([f"(?P<kept>{kept})", *_COMMENTS])
    return re.sub(pattern, lambda match: match["kept"] or blank(match), text)


def blank(match: re.Match[str]) -> str:
    return re.sub(".", " ", match[0])


def refuse_primes(text: str) -> None:
    """Before quotes are dropped, since one that closes no string is an operation."""
    if mark := _PRIME.search(_STRING.sub(lambda match: '"' * len(match[0]), text)):
        reason = "a transpose or a conjugate is not applied. Write the matrix out."
        raise ParseError(reason, text, mark.end() - 1)


def postfix_functions(text: str) -> list[re.Match[str]]:
    """Mathematica's `// Name`, any number of times, which must end the text."""
    found: list[re.Match[str]] = []
    position = text.find("//")
    while 0 <= position < len(text):
        match = _POSTFIX.match(text, position)
        if not match or not (match[1] in _OPERATIONS or _KEEPING_THE_VALUE.fullmatch(match[1])):
            reason = (
                "this // may start a comment, or be an operation that is not applied. "
                "Start a comment with #, or write the result out."
            )
            raise ParseError(reason, text, text.rfind("//", 0, position + 2))
        found.append(match)
        position = match.end()
    return found


def applied(
    function: re.Match[str], matrix: ExactMatrix | FloatMatrix
) -> ExactMatrix | FloatMatrix:
    if function[1] not in _OPERATIONS:
        return matrix
    if not isinstance(matrix, ExactMatrix) or (result := _OPERATIONS[function[1]](matrix)) is None:
        reason = f"{quoted(function[1])} is applied only to an exact unitary. Write the result out."
        raise ParseError(reason, function.string, function.start(1))
    return result
