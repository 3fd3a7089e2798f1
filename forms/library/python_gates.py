"""Gates that come as Python objects, turned into what a gate-set file would hold."""

from __future__ import annotations

import cmath
import math
import numbers
import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ...errors import InputError, quoted
from ...rings import Cyclotomic, ExactMatrix
from ..gates.fixed_gates import FIXED, fixed_matrix

_ROUNDING = 1e-14
_FINEST_TURN = 256


def as_in_a_file(value: Any) -> Any:
    """For `json.dumps`, which calls this with each thing that it cannot write."""
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, ExactMatrix):
        return list(value)
    if isinstance(value, Cyclotomic):
        return _expression(value.in_smallest_field())
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Number) or getattr(value, "is_scalar", False):
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if (gate := _toolkit_gate(value)) and (found := _recognised(*gate)):
        return found
    raise InputError(
        f"{quoted(value)} is no exact gate. Give a name, text, an exact matrix, or one of Qiskit's "
        "or Cirq's standard gates that has no angle."
    )


def _expression(number: Cyclotomic) -> int | str:
    coefficients = [int(each) for each in number.numerator.coeffs()]
    if not coefficients[1:] and number.denominator == 1:
        return sum(coefficients)
    terms = (
        f"({c})*exp({2 * power}*pi*i/{number.order})" if power else f"({c})"
        for power, c in enumerate(coefficients)
        if c
    )
    return f"({'+'.join(terms)})/{number.denominator}"


def _toolkit_gate(value: Any) -> tuple[Any, tuple[int, ...]] | None:
    """Its matrix in floats, with its first wire as the left factor, and its wires' dimensions."""
    # Whoever holds such a gate has imported its toolkit.
    cirq, qiskit = sys.modules.get("cirq"), sys.modules.get("qiskit")
    if cirq and isinstance(value, cirq.Gate) and cirq.has_unitary(value):
        is_small = math.prod(shape := cirq.qid_shape(value)) <= 2**5
        return (cirq.unitary(value), shape) if shape and is_small else None
    if qiskit and isinstance(value, qiskit.circuit.Gate) and not value.params:
        from qiskit.quantum_info import Operator

        is_known = 0 < value.num_qubits <= 5 and (hasattr(value, "__array__") or value.definition)
        return (Operator(value).reverse_qargs().data, (2,) * value.num_qubits) if is_known else None
    return None


def _recognised(floats: Any, shape: tuple[int, ...]) -> str | ExactMatrix | None:
    """A standard name, or else a matrix whose entries are roots of unity over powers of √2."""
    rows = [list(map(_entry, row)) for row in floats.tolist()]
    exact = [[entry for entry in row if entry is not None] for row in rows]
    if any(len(row) != len(rows) for row in exact):
        return None
    matrix = ExactMatrix.from_rows(exact)
    names = FIXED if set(shape) == {2} else ()
    return next((name for name in names if fixed_matrix(name) == matrix), matrix)


def _entry(value: complex) -> Cyclotomic | None:
    if abs(value) < _ROUNDING:
        return Cyclotomic.of(0)
    turn = Fraction(cmath.phase(value) / math.tau).limit_denominator(_FINEST_TURN)
    halvings = min(round(-2 * math.log2(abs(value))), 10)
    if abs(cmath.rect(2 ** (-halvings / 2), math.tau * turn) - value) > _ROUNDING:
        return None
    root = Cyclotomic.root_of_unity(turn.denominator, turn.numerator % turn.denominator)
    return root / Cyclotomic.sqrt(2**halvings)
