"""The operator distance is enclosed, however little is known of the matrices."""

import approximation_reference as brute
import numpy as np
import pytest
from flint import acb, acb_mat, arb

from syllabary.flint_precision import precision
from syllabary.rings.matrices import distances


@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("bits", [24, 32, 40])
def test_a_low_precision_still_encloses_the_distance(size, bits):
    generator = np.random.default_rng(size)
    for _ in range(5):
        pair = [brute.uniform(generator, size) for _ in range(2)]
        with precision(bits):
            ball = distances.operator_distance(*(acb_mat(matrix.tolist()) for matrix in pair))
        assert ball.is_finite() and ball.contains(brute.distance(*pair))


@pytest.mark.parametrize("size", [2, 3, 5])
def test_wide_entries_enclose_the_distance_of_a_matrix_off_their_centres(size):
    generator, radius = np.random.default_rng(size), 1e-9
    blur = acb(arb(0, radius), arb(0, radius))
    for _ in range(5):
        first, centre = (brute.uniform(generator, size) for _ in range(2))
        inside = centre * np.exp(1j * radius * generator.uniform(-0.9, 0.9, size))
        with precision(200):
            wide = acb_mat([[blur + entry for entry in row] for row in centre.tolist()])
            ball = distances.operator_distance(acb_mat(first.tolist()), wide)
        assert ball.rad() < 0.01 and ball.contains(brute.distance(first, inside))


def test_the_quick_distance_of_a_qubit_is_the_general_one():
    generator = np.random.default_rng(1)
    for _ in range(20):
        # Only nearly unitary, and with a determinant on the branch cut.
        pair = [brute.uniform(generator) + 1e-3 * generator.normal(size=(2, 2)), 3 * brute.H + 0j]
        with precision(200):
            first, second = (acb_mat(matrix.tolist()) for matrix in pair)
            difference = distances.operator_distance(first, second)
            difference -= distances.operator_distance_by_eigenvalues(first, second)
            assert difference.contains(0) and difference.rad() < 1e-45
