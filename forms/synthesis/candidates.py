"""Words that a float matrix may stand for. Each is only a guess until its distance is measured.

A qubit's Bloch matrix has entries (a + b√2)/√2ᵗ whose conjugates (a − b√2)/√2ᵗ also lie in
[−1, 1]. Those are spaced about 2⁻ᵗ apart, so each entry can be rounded to its exact value. In
larger fields the entries are rounded in a lattice. That takes many digits, so every canonical
stem up to a small T-count is tried too.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np
from flint import acb_mat, arb

from ...errors import NotCliffordTError
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.distances import to_floats
from ...rings.matrices.matrix import ComplexArray
from ...rings.numbers import field
from ...rings.numbers.inexact import midpoint
from ...rings.numbers.rounding import Rounder
from ..gates import GateSet
from ..inputs.matrices import LOOSEST_TOLERANCE
from ..language.compiled import stem_language
from ..sweeps.batches import batch_size_for, float_matrix, matrices_of
from .exact import synthesize
from .noisy_matrix import DEFAULT_TOLERANCE, NoisyMatrix

_MOST_STEMS = 100_000
# For a gate set whose words hardly multiply.
_LONGEST_STEM = 100
_MOST_PRODUCTS = 300_000_000
# Past this degree, reducing the lattice takes longer than a user would wait for a "no".
_MOST_ROUNDED_DEGREE = 22
_BLOCH_MARGIN_BITS = 4
_SHORTFALL_ROUNDING = 1e-10


def candidates(target: NoisyMatrix, accuracies: Iterable[float]) -> Iterator[bytes]:
    """Words up to phase, supposing in turn that the target is right to so many bits."""
    gate_set, unitary = target.gate_set, target.unitary()
    if _has_bloch_matrix(gate_set):
        bloch = target.adjoint_of(unitary)
        for bits in accuracies:
            yield from _round_bloch_matrix(gate_set, bloch, bits)
        return
    if gains_from_digits(gate_set):
        for bits in accuracies:
            yield from _round_unitary(gate_set, unitary, math.floor(bits))
    if gate_set.forms.exist:
        yield from _search_stems(gate_set, to_floats(unitary))


def reach(gate_set: GateSet, tolerance: float = DEFAULT_TOLERANCE) -> int:
    """The T-count up to which floats of this accuracy are sure to be recovered."""
    if _has_bloch_matrix(gate_set):
        return math.floor(-math.log2(tolerance)) - _BLOCH_MARGIN_BITS
    most = min(_MOST_STEMS, _MOST_PRODUCTS // gate_set.dimension**3)
    series = stem_language(gate_set).ranking.series
    return next((n for n in range(_LONGEST_STEM) if series.total(n + 1) > most), _LONGEST_STEM)


def gains_from_digits(gate_set: GateSet) -> bool:
    """Whether more digits recover a higher T-count."""
    matrices = gate_set.matrices
    has_lattice = not gate_set.up_to_phase and matrices.denominator > 1
    return has_lattice and 2 <= field.degree(matrices.root_order) <= _MOST_ROUNDED_DEGREE


def _has_bloch_matrix(gate_set: GateSet) -> bool:
    """Whether adjoint entries lie in Z[1/√2], where rounding needs no lattice reduction."""
    return gate_set.has_papers and gate_set.papers.adjoint_base == Cyclotomic.sqrt(2)


def _round_bloch_matrix(gate_set: GateSet, bloch: acb_mat, bits: float) -> Iterator[bytes]:
    t_count = math.floor(bits) - _BLOCH_MARGIN_BITS
    root, root_two = Cyclotomic.sqrt(2), arb(2).sqrt()
    # The unit 1 + √2 trades the narrow window of an entry against the wide one of its conjugate.
    stretch = round((bits - 1) / (2 * math.log2(1 + math.sqrt(2))))
    stretched = bloch.real * root_two**t_count * (1 + root_two) ** stretch
    rounded = ExactMatrix.from_rows(
        [midpoint(x / 2, 0) + root * midpoint(x / (2 * root_two), 0) for x in row]
        for row in stretched.tolist()
    )
    with suppress(NotCliffordTError):
        yield synthesize(gate_set, rounded * (root**-t_count * (root - 1) ** stretch), True)


def _round_unitary(gate_set: GateSet, unitary: acb_mat, bits: int) -> Iterator[bytes]:
    base = math.prod(field.prime_factors(gate_set.matrices.denominator))
    rounder = Rounder(gate_set.matrices.root_order, base, bits)
    # Times the conjugate of one entry, the matrix lies in the ring whatever its phase was.
    pivot = int(abs(to_floats(unitary)[0]).argmax())
    first, *others = (unitary * unitary[0, pivot].conjugate()).tolist()
    top = list(map(rounder.round, first))
    scale = top[pivot]
    if not scale or sum(entry * entry.conjugate() for entry in top) != scale:
        return
    matrix = ExactMatrix.from_rows([top, *(map(rounder.round, row) for row in others)])
    is_multiple = matrix.dagger() @ matrix == ExactMatrix.identity(len(top)) * scale
    if is_multiple and (found := gate_set.decompose(matrix)):
        yield found.codes


def _search_stems(gate_set: GateSet, unitary: ComplexArray) -> Iterator[bytes]:
    stems, size = stem_language(gate_set), gate_set.dimension
    stop, step = stems.ranking.first_rank(reach(gate_set) + 1), batch_size_for(size)
    most = size * 4 * LOOSEST_TOLERANCE
    for start in range(0, stop, step):
        rests = matrices_of(stems, start, min(stop, start + step)).conj().swapaxes(1, 2) @ unitary
        sizes, gaps = abs(rests), np.full(rests.shape, np.inf)
        for level in gate_set.free.entry_sizes():
            np.minimum(gaps, abs(sizes - level), out=gaps)
        for offset in np.flatnonzero(gaps.max(axis=(1, 2)) <= 2 * LOOSEST_TOLERANCE).tolist():
            last = gate_set.spell_resembling(rests[offset])
            shortfall = size - abs(np.vdot(float_matrix(gate_set, last), rests[offset]))
            if shortfall <= most:
                # A word that falls short by `size` times as much is further in the operator norm.
                most = min(most, size * abs(shortfall) + _SHORTFALL_ROUNDING)
                yield stems.unrank(start + offset).codes + last
