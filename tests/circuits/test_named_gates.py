"""The toolkits' gate names, against the reference's matrices."""

import itertools

import numpy as np
import pytest
from reference import floats

from syllabary.circuits.named_gates import Spelling, restrict
from syllabary.forms.gates.standard import LETTERS


def matrix(spelling):
    letters = " ".join(LETTERS[name] for name in reversed(spelling.names))
    return np.exp(1j * spelling.phase) * floats(letters)


@pytest.mark.parametrize("name", LETTERS)
def test_every_substitute_is_the_same_operator_at_the_same_t_count(name):
    given = Spelling((name,), 3)
    subsets = itertools.chain(*(itertools.combinations(LETTERS, size) for size in (1, 2, 3)))
    found = {(restrict(given, set(names)), names) for names in subsets if name not in names}
    assert any(spelling for spelling, _ in found)
    for spelling, names in found:
        if spelling:
            assert set(spelling.names) <= set(names) and spelling.t_count == given.t_count
            assert np.allclose(matrix(spelling), matrix(given))
