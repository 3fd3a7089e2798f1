"""Exact cyclotomic numbers and matrices, with their valuations and residues."""

from .matrices.matrix import ExactMatrix
from .numbers.cyclotomic import Cyclotomic
from .primes.valuations import denominator_exponent, parity, residue, valuation

__all__ = ["Cyclotomic", "ExactMatrix", "denominator_exponent", "parity", "residue", "valuation"]
