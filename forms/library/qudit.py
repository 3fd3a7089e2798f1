"""The qudit gates of Jain, Kalra and Prakash (arXiv:2011.07970 §3), with ζ = ω = e^{2πi/p}.

Their Clifford group is too large to list, so these sets are built here and not from a file.
"""

from __future__ import annotations

from fractions import Fraction
from functools import partial

from ...rings import Cyclotomic, ExactMatrix
from ..engines.trees.groups.symplectic import SymplecticAmalgam
from ..gates.alphabet import Alphabet, Family
from ..gates.fixed_gates import fixed_matrix
from ..gates.gate_set import About, GateSet, PaperResidues, Parts
from ..gates.matrices import GateMatrices, phase_matrix
from .assembling import standard_notation, tree_engine

FAMILY = "qudit-t"


def qudit_gates(prime: int) -> GateSet:
    source = "Jain, Kalra and Prakash, arXiv:2011.07970, §3"
    return GateSet(
        About(f"{FAMILY}-{prime}", "Clifford+T", source, prime),
        standard_notation({"p": "S", "ω": "W", "omega": "W"}),
        partial(_parts, prime),
        tree_engine,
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
    return phase_matrix(p, p, p) if name == "W" else fixed_matrix(name, p).lift(p)
