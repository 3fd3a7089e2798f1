"""Exact cyclotomic numbers and matrices, with their valuations and residues."""

from .cyclotomic import Cyclotomic
from .matrix import ExactMatrix
from .residues import denominator_exponent, parity, residue, valuation

__all__ = ["Cyclotomic", "ExactMatrix", "denominator_exponent", "parity", "residue", "valuation"]
