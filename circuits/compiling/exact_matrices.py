"""A float matrix on a few qubits that is Clifford+T to within rounding, as an exact circuit."""

from __future__ import annotations

import cmath
from functools import cache, lru_cache, partial
from itertools import product

import numpy as np
from flint import acb

from ...flint_precision import precision
from ...forms.gates import GateSet
from ...forms.gates.standard import Z
from ...forms.library.finding import gate_set
from ...rings import ExactMatrix
from ...rings.numbers.rounding import Rounder
from .building import Builder
from .circuit import Circuit, Link
from .matrices import Matrix, fitted_as

MOST_QUBITS = 3

_ROOT_ORDER, _WORKING_BITS = 8, 128
# How many bits may be good. Supposing too many fails, and too few loses long words.
_GOOD_BITS = 40, 46, 49
# A matrix that is further off is no rounding of the word's, and its offset may be meant.
_NOISE = 1e-13
_rounder = cache(Rounder)


def exact_circuit(matrix: Matrix) -> Circuit | None:
    """On qubits 0, 1 and so on, the first as the lowest bit. None if no word is found."""
    exact = _rounded(matrix)
    if exact is None or (found := _circuit(exact)) is None:
        return None
    circuit, ours = found
    fit = fitted_as(ours, circuit.steps, matrix, 0)
    return Circuit(fit.steps, fit.phase + circuit.phase, fit.error) if fit.error < _NOISE else None


def _rounded(matrix: Matrix) -> ExactMatrix | None:
    """A unitary over Z[1/√2, i] that may be this one up to phase.

    A word on several qubits has a power of i as its determinant, so there are few phases to try.
    """
    size = len(matrix)
    turn = cmath.phase(np.linalg.det(matrix)) / size
    with precision(_WORKING_BITS):
        for bits, step in product(_GOOD_BITS, range(2)):
            rounder = _rounder(_ROOT_ORDER, 2, bits)
            turned = matrix * cmath.exp(1j * (step * cmath.pi / _ROOT_ORDER - turn))
            rows = ([rounder.round(acb(entry)) for entry in row] for row in turned.tolist())
            top = next(rows)
            is_unit = sum(entry * entry.conjugate() for entry in top) == 1
            if is_unit and (exact := ExactMatrix.from_rows([top, *rows])).is_unitary():
                return exact
    return None


@lru_cache(maxsize=1024)
def _circuit(exact: ExactMatrix) -> tuple[Circuit, Matrix] | None:
    """One for it up to phase, with its own matrix."""
    width = exact.shape[0].bit_length() - 1
    gates, builder = _output_gates(width), Builder(range(width))
    if (found := gates.decompose(exact, partial(gates.finder.peel, is_quick=True))) is None:
        return None
    codes = found.codes.translate(None, gates.alphabet.phase)
    for name, exponent in (gates.alphabet.gates[code] for code in reversed(codes)):
        label, wires, _ = gates.placed()[name]
        # Wire 1 is the left factor, and so the highest bit.
        first, *second = (width - 1 - wire for wire in wires)
        for _ in range(abs(exponent)):
            if second:
                builder.add(Link(first, second[0], Z))
            else:
                builder.named(label.lower() + "dg" * (exponent < 0), (), first)
    return builder.circuit, gates.matrices.product(codes).to_numpy()


@cache
def _output_gates(width: int) -> GateSet:
    return gate_set({"wires": width, "free": ["H", "S", "CZ"], "costly": ["T"]})
