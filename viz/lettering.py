"""Lines of type, each as measured runs of STIX and as LaTeX.

Sizes are LaTeX's, in points. STIX is set a tenth larger and its capitals are spaced, which makes it
about as wide as Computer Modern, so that one layout serves both.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from ..forms.gates import SUBGROUP, WHOLE_GROUP
from ..forms.notation.typesetting import gate_latex, gate_symbol
from ..text.escaping import to_latex
from . import labels
from .fonts import Face, text_width

NORMAL, SMALL, TINY = 10, 9, 7
LEADING = 1.2
"""The height of a line, over the size of its type."""
COLOURS = {"ink": "#000000", "note": "#1f5fa8", "path": "#d95f02", "visited": "#fde9d9"}
COLOURS |= {"frame": "#9aa3ad", "framed": "#f4f6f8", "white": "#ffffff"}
COLOURS |= {"shaded": "#cfe0f3", "stripe": "#eef1f5", "line": "#3c4650"}

_STIX_SCALE = 1.1
_SCRIPT_SCALE = 0.7
# In ems.
_SUPERSCRIPT_RISE, _SUBSCRIPT_RISE = 0.4, -0.18
_AFTER_CAPITAL, _AFTER_ITALIC, _THIN_SPACE, _AROUND_BAR, _AROUND_SIGN = 0.1, 0.04, 0.17, 0.3, 0.03
_AFTER_SUBSCRIPT, _BETWEEN_PARTS = 0.075, 0.45
_NARROWEST_WRAP = 140
_WRAPPED_ASPECT = 3
_SIGNS = {
    labels.OPEN.name: ("(", "("),
    labels.CLOSE.name: (")", ")"),
    labels.BAR.name: ("|", r"\mid"),
    labels.EMPTY.name: ("ε", r"\varepsilon"),
    labels.MORE.name: ("…", r"\ldots"),
    WHOLE_GROUP: ("𝒞", r"\mathcal{C}"),
    SUBGROUP: ("𝒫", r"\mathcal{P}"),
    labels.ALL_COSETS: ("ℋ", r"\mathcal{H}"),
    labels.OTHER_COSETS: ("ℋ′", r"\mathcal{H}'"),
    labels.EQUALS.name: ("=", "="),
    "?": ("?", "?"),
}
_REPEATS = {"*": "∗", "+": "+"}
_SET = re.compile(f"<([{labels.SET_LETTERS}])([0-9]*)>")
_SCRIPT_LETTERS = dict(zip(labels.SET_LETTERS, "𝒜ℬℱ𝒢𝒦ℒℳ𝒩", strict=True))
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
    """`above` is space over it, beyond the usual leading."""

    runs: tuple[Run, ...]
    width: float
    size: int
    latex: str
    above: float = 0

    def then(self, other: Line, ems: float = _BETWEEN_PARTS) -> Line:
        """The two on one baseline, this far apart."""
        start = self.width + ems * self.size
        moved = (run._replace(x=run.x + start) for run in other.runs)
        added = other.latex
        if other.size != self.size:
            added = rf"{{\fontsize{{{other.size}}}{{0}}\selectfont {added}}}"
        latex = rf"{self.latex}\kern{ems}em {added}"
        return Line((*self.runs, *moved), start + other.width, self.size, latex, self.above)


@dataclass(frozen=True)
class Block:
    """Lines, centred under one another."""

    lines: tuple[Line, ...]

    @cached_property
    def size(self) -> complex:
        width = max((line.width for line in self.lines), default=0)
        return complex(width, sum(LEADING * line.size + line.above for line in self.lines))

    def runs_around(self, centre: complex) -> Iterator[tuple[complex, Run]]:
        """Each run, with the point where its baseline starts."""
        top = centre.imag + self.size.imag / 2
        for line in self.lines:
            top -= LEADING * line.size + line.above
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


def regex_lines(regex: labels.Regex, size: int = NORMAL, room: float | None = None) -> list[Line]:
    """A regex, wrapped after its outer bars. Its runs read back as that regex, as does its LaTeX.

    With no `room` it takes a shape that suits an arrow. A choice is broken only if it alone
    is wider than the room that was given.
    """
    whole = regex_line(regex, size).width
    widest = room or max(_NARROWEST_WRAP, math.sqrt(whole * LEADING * size * _WRAPPED_ASPECT))
    even = whole / max(1, math.ceil(whole / widest))
    lines: list[labels.Regex] = [()]
    for choice in _choices(regex):
        is_too_wide = room and regex_line(choice, size).width > room
        for part in [(token,) for token in choice] if is_too_wide else [choice]:
            filled, more = (regex_line(each, size).width for each in (lines[-1], part))
            if lines[-1] and even < whole and (filled + more > widest or filled > 0.9 * even):
                lines.append(())
            lines[-1] += part
    return [regex_line(line, size) for line in lines]


def _choices(regex: labels.Regex) -> Iterator[labels.Regex]:
    """Cut after each bar that is in no bracket."""
    start = depth = 0
    for end, token in enumerate(regex, 1):
        depth += (token.name == labels.OPEN.name) - (token.name == labels.CLOSE.name)
        if end == len(regex) or (token == labels.BAR and not depth):
            yield regex[start:end]
            start = end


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


def phase_factor(turns: Fraction) -> Line:
    """e to the 2πi·turns."""
    top, bottom = (2 * turns).as_integer_ratio()
    times, over = str(top) * (top != 1), f"/{bottom}" * (bottom != 1)
    pen = _Pen(SMALL)
    pen.write("e", "italic")
    pen.hide("^(")
    pen.write(times, rise=_SUPERSCRIPT_RISE)
    pen.write("πi", "italic", _SUPERSCRIPT_RISE)
    pen.write(over, rise=_SUPERSCRIPT_RISE)
    pen.hide(")")
    pen.runs = [run for run in pen.runs if run.text]
    return pen.line(rf"$e^{{{times}\pi i{over}}}$")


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


@lru_cache(maxsize=4096)
def regex_line(tokens: labels.Regex, size: int) -> Line:
    pen, latex, previous = _Pen(size), [], ""
    for name, exponent in tokens:
        if name in _REPEATS:
            pen.write(_REPEATS[name], rise=_SUPERSCRIPT_RISE)
            latex.append(f"{{}}^{{{name}}}")
        elif named := _SET.fullmatch(name):
            pen.write(_SCRIPT_LETTERS[named[1]])
            _write_scripts(pen, named[2], exponent)
            latex.append(rf"\mathcal{{{named[1]}}}" + f"_{{{named[2]}}}" * bool(named[2]))
        elif name.startswith(labels.STATE):
            letter, subscript = name.removeprefix(labels.STATE).split()
            pen.write(letter)
            _write_scripts(pen, subscript, exponent)
            raised = rf"^\mathrm{{{exponent}}}" * (exponent != "1")
            latex.append(rf"\mathrm{{{letter}}}_{{{subscript}}}{raised}".replace("′", "'"))
        elif name in _SIGNS:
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
        previous = gate_symbol(name).stem if name[0].isalpha() and name not in _SIGNS else ""
        pen.hide(" ")
    return pen.line(f"${' '.join(latex)}$")


def _write_sign(pen: _Pen, name: str) -> None:
    margin = _AROUND_BAR if name in (labels.BAR.name, labels.EQUALS.name) else 0
    pen.skip(margin)
    pen.write(_SIGNS[name][0], "italic" if name == labels.EMPTY.name else "roman")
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
