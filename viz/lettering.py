"""Lines of type, each as measured runs of STIX and as LaTeX.

Sizes are LaTeX's, in points. STIX is set a tenth larger and its capitals are spaced, which makes it
about as wide as Computer Modern, so that one layout serves both.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..forms.gates import SUBGROUP, WHOLE_GROUP
from ..forms.notation.typesetting import gate_latex, gate_symbol
from ..text.escaping import to_latex
from .fonts import Face, text_width
from .labels import ALL_COSETS, BAR, CLOSE, EMPTY, MORE, OPEN, OTHER_COSETS, Regex, Token

NORMAL, SMALL, TINY = 10, 9, 7
LEADING = 1.2
"""The height of a line, over the size of its type."""
COLOURS = {"ink": "#000000", "note": "#1f5fa8", "path": "#d95f02", "visited": "#fde9d9"}
COLOURS |= {"frame": "#9aa3ad", "framed": "#f4f6f8", "white": "#ffffff"}

_STIX_SCALE = 1.1
_SCRIPT_SCALE = 0.7
# In ems.
_SUPERSCRIPT_RISE, _SUBSCRIPT_RISE = 0.4, -0.18
_AFTER_CAPITAL, _AFTER_ITALIC, _THIN_SPACE, _AROUND_BAR, _AROUND_SIGN = 0.1, 0.04, 0.17, 0.3, 0.03
_AFTER_SUBSCRIPT, _BETWEEN_PARTS = 0.075, 0.45
_NARROWEST_WRAP = 140
_WRAPPED_ASPECT = 3
_SIGNS = {
    OPEN.name: ("(", "("),
    CLOSE.name: (")", ")"),
    BAR.name: ("|", r"\mid"),
    EMPTY.name: ("ε", r"\varepsilon"),
    MORE.name: ("…", r"\ldots"),
    WHOLE_GROUP: ("𝒞", r"\mathcal{C}"),
    SUBGROUP: ("𝒫", r"\mathcal{P}"),
    ALL_COSETS: ("ℋ", r"\mathcal{H}"),
    OTHER_COSETS: ("ℋ′", r"\mathcal{H}'"),
}
_VARIABLE = re.compile(r"(?<![A-Za-z'])([hkntTU])(?![A-Za-z'])")


class Run(NamedTuple):
    """Text in one font, from `x` along the line. At size 0 it is there only to be copied."""

    text: str
    face: Face
    size: float
    x: float = 0
    rise: float = 0
    colour: str = "ink"

    @property
    def width(self) -> float:
        return text_width(self.text, self.face, self.size)


@dataclass(frozen=True)
class Line:
    runs: tuple[Run, ...]
    width: float
    size: int
    latex: str

    def then(self, other: Line) -> Line:
        """The two on one baseline, well apart."""
        start = self.width + _BETWEEN_PARTS * self.size
        moved = (run._replace(x=run.x + start) for run in other.runs)
        latex = rf"{self.latex}\kern{_BETWEEN_PARTS}em {other.latex}"
        return Line((*self.runs, *moved), start + other.width, self.size, latex)


@dataclass(frozen=True)
class Block:
    """Lines, centred under one another."""

    lines: tuple[Line, ...]

    @cached_property
    def size(self) -> complex:
        width = max((line.width for line in self.lines), default=0)
        return complex(width, sum(LEADING * line.size for line in self.lines))

    def runs_around(self, centre: complex) -> Iterator[tuple[complex, Run]]:
        """Each run, with the point where its baseline starts."""
        top = centre.imag + self.size.imag / 2
        for line in self.lines:
            top -= LEADING * line.size
            start = complex(centre.real - line.width / 2, top + 0.28 * line.size)
            yield from ((start + complex(run.x, run.rise), run) for run in line.runs)


class _Pen:
    """Sets runs from left to right."""

    def __init__(self, size: int, colour: str = "ink") -> None:
        self.size, self.colour, self.x = size, colour, 0.0
        self.runs: list[Run] = []

    def write(self, text: str, face: Face = "roman", rise: float = 0) -> None:
        size = self.size * _STIX_SCALE * (_SCRIPT_SCALE if rise else 1)
        self.runs.append(Run(text, face, size, self.x, rise * self.size, self.colour))
        self.x += self.runs[-1].width

    def hide(self, text: str) -> None:
        self.runs.append(Run(text, "roman", 0, self.x))

    def skip(self, ems: float) -> None:
        self.x += ems * self.size

    def line(self, latex: str) -> Line:
        if self.colour != "ink":
            latex = rf"\textcolor{{{self.colour}}}{{{latex}}}"
        return Line(tuple(self.runs), self.x, self.size, latex)


def regex_lines(regex: Regex, size: int = NORMAL) -> list[Line]:
    """A regex, wrapped after its bars. Its runs read back as that regex, and so does its LaTeX."""
    widths = [_regex_line([token], size).width for token in regex]
    room = max(_NARROWEST_WRAP, math.sqrt(sum(widths) * LEADING * size * _WRAPPED_ASPECT))
    even = sum(widths) / math.ceil(sum(widths) / room)
    lines: list[list[Token]] = [[]]
    filled = 0.0
    for token, width in zip(regex, widths, strict=True):
        if filled > (0.75 * even if lines[-1][-1:] == [BAR] and even < sum(widths) else 1.5 * room):
            lines.append([])
            filled = 0
        lines[-1].append(token)
        filled += width
    return [_regex_line(line, size) for line in lines]


@lru_cache(maxsize=1024)
def formula(text: str, size: int = NORMAL, colour: str = "ink") -> Line:
    """Letters, digits and signs, such as `2k-t=0`, closely set. A space is a thin one."""
    pen, latex = _Pen(size, colour), ""
    for part in re.findall(r"[0-9.]+|.", text):
        if part == " ":
            pen.hide(part)
            pen.skip(_THIN_SPACE)
            latex += r"\,"
        elif part in "+-=×":
            # Computer Modern grows wider as it grows smaller.
            margin = _AROUND_SIGN * (2.5 if size == TINY else 1)
            pen.skip(margin)
            pen.write(part.replace("-", "−"))
            pen.skip(margin)
            latex += "{" + part.replace("×", r"\times") + "}"
        else:
            pen.write(part, "italic" if part.isalpha() else "roman")
            pen.skip(_AFTER_ITALIC * part.isalpha() + 2 * _THIN_SPACE * (part == ","))
            latex += to_latex(part).strip("$")
    return pen.line(f"${latex}$")


def title(text: str) -> Line:
    pen = _Pen(SMALL)
    pen.write(text, "bold")
    return pen.line(rf"\textbf{{{to_latex(text)}}}")


def plain(text: str, size: int) -> Line:
    pen = _Pen(size)
    pen.write(text)
    return pen.line(to_latex(text))


def prose(text: str, size: int) -> Line:
    """Our own sentences, in which a variable that stands alone is italic."""
    pen, latex = _Pen(size), ""
    for place, part in enumerate(_VARIABLE.split(text)):
        pen.write(part, "italic" if place % 2 else "roman")
        latex += rf"\({part}\)" if place % 2 else to_latex(part)
    return pen.line(latex)


def _regex_line(tokens: Iterable[Token], size: int) -> Line:
    pen, latex, previous = _Pen(size), [], ""
    for name, exponent in tokens:
        if name in _SIGNS:
            _write_sign(pen, name)
            _write_scripts(pen, "", exponent)
            latex.append(_SIGNS[name][1] + (f"^{{{exponent}}}" if exponent != "1" else ""))
        else:
            stem, _, subscript = gate_symbol(name)
            if previous and (previous[1:] or stem[1:]):
                pen.skip(_THIN_SPACE)
                latex.append(r"\,")
            pen.write(stem, "roman" if stem[1:] else "italic")
            slant = _AFTER_CAPITAL if stem.isupper() else _AFTER_ITALIC
            pen.skip(slant)
            _write_scripts(pen, subscript, exponent, tuck=slant)
            latex.append(gate_latex(name, exponent))
        previous = "" if name in _SIGNS else gate_symbol(name).stem
        pen.hide(" ")
    return pen.line(f"${' '.join(latex)}$")


def _write_sign(pen: _Pen, name: str) -> None:
    margin = _AROUND_BAR if name == BAR.name else 0
    pen.skip(margin)
    pen.write(_SIGNS[name][0], "italic" if name == EMPTY.name else "roman")
    pen.skip(margin)


def _write_scripts(pen: _Pen, subscript: str, exponent: str, tuck: float = 0) -> None:
    """One over the other. The subscript goes `tuck` ems back, under the slant of its letter."""
    start = end = pen.x
    if subscript:
        pen.skip(-tuck)
        pen.write(subscript, "italic" if subscript.isalpha() else "roman", _SUBSCRIPT_RISE)
        pen.skip(_AFTER_SUBSCRIPT * len(subscript))
        end = pen.x
    if exponent != "1":
        pen.x = start
        pen.hide("^{")
        pen.write(exponent.replace("-", "−"), rise=_SUPERSCRIPT_RISE)
        pen.hide("}")
        pen.skip(_AFTER_ITALIC * (1 + len(exponent) / 2))
    pen.x = max(pen.x, end)
