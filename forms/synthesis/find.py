"""Finding some word for a matrix of any kind."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...rings import ExactMatrix
from ..gates import GateSet
from ..gates.seam import Peel
from ..inputs.matrices import as_matrix
from .exact import is_adjoint_shape, synthesize
from .floats import recover


class Found(NamedTuple):
    codes: bytes
    up_to_phase: bool
    distance: float = 0.0
    tolerance: float | None = None


def find_word(
    gate_set: GateSet,
    source: Any,
    up_to_phase: bool,
    tolerance: float | None,
    peel: Peel | None = None,
) -> Found:
    matrix = as_matrix(gate_set, source)
    up_to_phase = is_adjoint_shape(gate_set, matrix.shape) or up_to_phase or gate_set.up_to_phase
    if isinstance(matrix, ExactMatrix):
        return Found(synthesize(gate_set, matrix, up_to_phase, peel), up_to_phase)
    codes, distance, met = recover(gate_set, matrix, up_to_phase, tolerance)
    return Found(codes, up_to_phase, distance, met)
