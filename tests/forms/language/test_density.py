"""Whether gates are dense, against the dimension of what commutes with two copies of them."""

import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.forms.form import language_of
from syllabary.forms.language.density import spans_every_direction

H, T = "[[1, 1], [1, -1]] / sqrt(2)", "diag(1, exp(i*pi/4))"
TURN = "[[3, 4], [-4, 3]] / 5"
SHIFT = "[[0, 0, 1], [1, 0, 0], [0, 1, 0]]"
TURN_3 = "[[3, 4, 0], [-4, 3, 0], [0, 0, 5]] / 5"
ON_ONE = {"A": f"kron({H}, diag(1, 1))", "B": f"kron({T}, diag(1, 1))"}
ON_EACH = ON_ONE | {"D": f"kron(diag(1, 1), {H})", "E": f"kron(diag(1, 1), {T})"}
SWAP = "[[1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]]"


def commuting_dimension(gates):
    """Of the matrices that commute with each g ⊗ ḡ. For the whole unitary group it is 2."""
    doubled = [np.kron(gate, gate.conj()) for gate in gates]
    one = np.eye(len(doubled[0]))
    conditions = np.vstack([np.kron(g, one) - np.kron(one, g.T) for g in doubled])
    return len(one) ** 2 - np.linalg.matrix_rank(conditions, 1e-8)


@pytest.mark.parametrize(
    ("gates", "is_dense"),
    [
        ({"A": H, "B": T}, True),
        ({"A": TURN, "B": "diag(1, i)"}, True),
        ({"A": TURN, "B": "diag(1, -1)"}, False),
        ({"A": "diag(1, (3 + 4*i)/5)", "B": "[[0, 1], [1, 0]]"}, False),
        ({"A": TURN_3, "B": SHIFT}, False),
        ({"A": TURN_3, "B": SHIFT, "D": "diag(1, 1, i)"}, True),
        ({"A": "diag(1, 1, (3 + 4*i)/5)", "B": SHIFT}, False),
        (ON_ONE, False),
        (ON_EACH, False),
        (ON_EACH | {"F": SWAP}, False),
        (ON_EACH | {"F": "diag(1, 1, 1, -1)"}, True),
    ],
)
def test_infinite_groups(gates, is_dense):
    floats = [sy.parse_matrix(text).to_numpy() for text in gates.values()]
    assert (commuting_dimension(floats) == 2) == is_dense
    form = sy.Form(f"({'|'.join(gates)})*", gate_set={"costly": gates, "up_to_phase": True})
    assert spans_every_direction(language_of(form)) is is_dense


def test_a_form_is_judged_by_the_gates_that_it_uses():
    for regex, is_dense in ("(V2|X V2)*", False), ("(V1|V2)*", True), ("V3* C", False):
        assert spans_every_direction(language_of(sy.Form(regex, gate_set="pauli-v"))) is is_dense
    with pytest.raises(sy.InputError, match="not dense"):
        sy.form(path_of("pythagorean")).bound(1e-3)
