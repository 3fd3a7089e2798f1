"""The qutrit gates of Glaudell, Ross and Taylor (arXiv:1803.05047 §2), with ζ = e^{2πi/9}."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property

from ...rings import Cyclotomic, ExactMatrix
from .cliffords import CliffordGroup, coset_spellings, powers
from .gate_set import GateSet
from .tabulated import TabulatedCliffords


class QutritGates(GateSet):
    dimension = 3
    order = t_order = 9
    leading_weights = (Fraction(3, 2), Fraction(1))
    # Definition 3.9: the T gates about Z, X, XZ and XZ².
    axes = {"T": "", "Tz": "", "Tx": "HHH", "Txz": "SHHH", "Txzz": "SSHHH"}
    views = ("adjoint", "leading")
    adjoint_block = slice(4)  # the ++ quadrant of Definition 4.13
    adjoint_exponent_per_t = 2
    uniqueness_theorem = "Glaudell, Ross and Taylor, arXiv:1803.05047, Proposition 4.21"

    def _generator(self, name: str) -> ExactMatrix:
        if name == "H":
            return self._fourier() * (1 / Cyclotomic.sqrt(-3))
        return ExactMatrix.diagonal(self.order, {"S": [8, 8, 8 + 3], "T": [0, 1, 8]}[name])

    def _cliffords(self) -> CliffordGroup:
        factors = [coset_spellings(3), powers("HH", 2), *(powers(name, 3) for name in "SXZW")]
        return TabulatedCliffords(factors, self.generators())

    @cached_property
    def hermitian_basis(self) -> list[ExactMatrix]:
        """P₊ and then P₋ for P = Z, X, XZ, XZ² (§4.2), each times √6."""
        paulis = [self._plain_product(self.encode(name)) for name in ("Z", "X", "XZ", "XZZ")]
        i = Cyclotomic.root_of_unity(4)
        return [p + p @ p for p in paulis] + [(p - p @ p) * i for p in paulis]

    @property
    def adjoint_base(self) -> Cyclotomic:
        """α = sin(2π/9)."""
        zeta = Cyclotomic.root_of_unity(self.order)
        return (zeta - zeta.conjugate()) / (2 * Cyclotomic.root_of_unity(4))
