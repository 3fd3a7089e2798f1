"""The qudit gates of Jain, Kalra and Prakash (arXiv:2011.07970 §3), with ζ = ω = e^{2πi/p}.

Their Clifford group is too large to list, so these sets are built here and not from a file.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial

from ...rings import Cyclotomic, ExactMatrix
from ..engines.trees.engine import engine
from ..engines.trees.groups.symplectic import SymplecticAmalgam
from ..gates.alphabet import Alphabet, Family
from ..gates.gate_set import About, GateSet, PaperResidues, Parts
from ..gates.matrices import GateMatrices, clock_matrix, phase_matrix, shift_matrix
from .assembling import standard_notation

FAMILY = "qudit-t"


def qudit_gates(prime: int) -> GateSet:
    source = "Jain, Kalra and Prakash, arXiv:2011.07970, §3"
    return GateSet(
        About(f"{FAMILY}-{prime}", "Clifford+T", source, prime),
        standard_notation({"p": "S", "ω": "W", "omega": "W"}),
        partial(_parts, prime),
        engine,
        partial(_residues, prime),
    )


def _parts(prime: int) -> Parts:
    free = [Family(name, is_costly=False) for name in "HSXZW"]
    alphabet = Alphabet([*free, Family("T", is_costly=True, period=prime, free_every=prime)], {})
    matrices = GateMatrices(alphabet, partial(_matrix, prime), prime, root_order=prime)
    return Parts(alphabet, SymplecticAmalgam(alphabet, prime), matrices)


def _residues(prime: int) -> PaperResidues:
    chi = 1 - Cyclotomic.root_of_unity(prime)
    # S is quadratic in the basis label and T cubic.
    return PaperResidues(
        ("leading",), (Fraction(1, 2), Fraction(1, 3)), chi, chi, has_certificate=True
    )


def _matrix(p: int, name: str) -> ExactMatrix:
    if name == "H":  # (3.10)
        exponents = [2 * m * m % p for m in range(p)]
        fourier = ExactMatrix.from_powers(p, [[j * k for k in range(p)] for j in range(p)])
        return fourier * Cyclotomic(p, map(exponents.count, range(p)), p)
    if name == "S":  # (3.4)
        return ExactMatrix.diagonal(p, [j * (j + 1) // 2 for j in range(p)])
    if name == "T":  # (3.18)
        return ExactMatrix.diagonal(p, [k**3 * pow(6, -1, p) for k in range(p)])
    if name == "W":
        return phase_matrix(p, p, p)
    return shift_matrix(p) if name == "X" else clock_matrix(p)
