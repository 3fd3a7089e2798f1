"""Rewriting the single-qubit runs of an OpenQASM 2 or 3 program in place, and compiling one."""

from ...circuits.qasm.compiling import CompiledProgram, compile
from ...circuits.qasm.optimizing import Optimized, Tally, optimize

__all__ = ["CompiledProgram", "Optimized", "Tally", "compile", "optimize"]

optimise = optimize
