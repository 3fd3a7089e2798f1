"""The built-in gate sets and users' own. Here each is given its engine."""

from .built_in import DIMENSIONS
from .finding import GateSetLike, choose, choose_or_qubit, gates_for

__all__ = ["DIMENSIONS", "GateSetLike", "choose", "choose_or_qubit", "gates_for"]
