"""A gate set: its alphabet, its free group, its matrices, and the seam to its engine."""

from .alphabet import PHASE, Gate
from .free_group import CLASSES, SUBGROUP, WHOLE_GROUP, Element
from .gate_set import GateSet

__all__ = ["CLASSES", "PHASE", "SUBGROUP", "WHOLE_GROUP", "Element", "Gate", "GateSet"]
