"""The qudit gates of Jain, Kalra and Prakash (arXiv:2011.07970 §3), with ζ = ω = e^{2πi/p}."""

from __future__ import annotations

from fractions import Fraction

from ...rings import Cyclotomic, ExactMatrix
from .cliffords import CliffordGroup
from .gate_set import GateSet
from .symplectic import SymplecticCliffords


class QuditGates(GateSet):
    # S is quadratic in the basis label and T cubic.
    leading_weights = (Fraction(1, 2), Fraction(1, 3))

    def __init__(self, prime: int) -> None:
        super().__init__()
        self.dimension = self.order = self.t_order = prime

    def _generator(self, name: str) -> ExactMatrix:
        p = self.dimension
        if name == "S":  # (3.4)
            return ExactMatrix.diagonal(p, [j * (j + 1) // 2 for j in range(p)])
        if name == "T":  # (3.18)
            return ExactMatrix.diagonal(p, [k**3 * pow(6, -1, p) for k in range(p)])
        exponents = [2 * m * m % p for m in range(p)]  # (3.10)
        return self._fourier() * Cyclotomic(p, map(exponents.count, range(p)), p)

    def _cliffords(self) -> CliffordGroup:
        return SymplecticCliffords(self.dimension)
