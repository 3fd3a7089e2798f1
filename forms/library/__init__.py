"""The built-in gate sets and users' own. Here each is given its structure."""

from .finding import DIMENSIONS, GateSetLike, choose, choose_or_qubit, gates_for

__all__ = ["DIMENSIONS", "GateSetLike", "choose", "choose_or_qubit", "gates_for"]
