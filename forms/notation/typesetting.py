"""The name of a gate as mathematics: `Txz` has a subscript, and `rho` is a Greek letter."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

_SMALL_GREEK = (
    "alpha beta gamma delta zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_CAPITAL_GREEK = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_GREEK = {
    name: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('mb', 'm')}")
    for case, names in (("SMALL", _SMALL_GREEK), ("CAPITAL", _CAPITAL_GREEK))
    for name in names.split()
}
_SCRIPTED = re.compile(rf"({'|'.join(_GREEK)}|[A-Za-z])([xyz]*[0-9]*)")
_PLACED = re.compile(r"([A-Z]{2,})([0-9]+)")
_PHASE = {"W": "omega"}


class GateSymbol(NamedTuple):
    """How a name is set. A `stem` of several letters is upright, unlike a product."""

    stem: str
    stem_latex: str
    subscript: str


def gate_symbol(name: str) -> GateSymbol:
    if "_" in name:
        head, *scripts = name.split("_")
        # W_1 is a gate of its own, and not the phase.
        plain = GateSymbol(head, head, "") if len(head) == 1 else gate_symbol(head)
        return plain._replace(subscript=",".join(filter(None, [plain.subscript, *scripts])))
    parts = _SCRIPTED.fullmatch(_PHASE.get(name, name))
    if placed := _PLACED.fullmatch(name):
        return gate_symbol(placed[1])._replace(subscript=placed[2])
    if not parts:
        return GateSymbol(name, rf"\mathrm{{{name}}}", "")
    stem, subscript = parts.groups()
    if stem in _GREEK:
        return GateSymbol(_GREEK[stem], "\\" + stem, subscript)
    return GateSymbol(stem, stem, subscript)


def gate_latex(name: str, exponent: int | str = 1) -> str:
    r"""A gate to a power, or to a range of powers, for LaTeX's maths mode.

    >>> print(gate_latex("Txz", 2), gate_latex("rho", "0..4"), gate_latex("V1"), gate_latex("Had"))
    T_{xz}^{2} \rho^{0..4} V_{1} \mathrm{Had}
    >>> print(gate_latex("V_1"), gate_latex("CX_1_2", -1))
    V_{1} \mathrm{CX}_{1,2}^{-1}
    """
    _, stem, subscript = gate_symbol(name)
    below = f"_{{{subscript}}}" if subscript else ""
    above = f"^{{{exponent}}}" if str(exponent) != "1" else ""
    return stem + below + above
