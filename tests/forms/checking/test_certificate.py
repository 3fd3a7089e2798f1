import math
import random
from fractions import Fraction

import numpy as np
import pytest

import syllabary as sy
from syllabary import ExactMatrix
from syllabary.forms.checking import certificate as certifying
from syllabary.forms.checking.certificate import (
    _BinomialBasis,
    _follow_cones,
    _StepError,
    _Valuations,
    named_matrices,
    run_check,
)
from syllabary.forms.library import gates_for
from syllabary.rings import valuation

CHANGES = {
    5: [0, -1],
    7: [-1],
    11: [-1, -2],
    13: [-2],
    17: [-2, -3],
    19: [-3],
    23: [-3, -4],
    29: [-4, -5],
    31: [-5],
}


@pytest.mark.parametrize("p", CHANGES)
def test_cones_and_rates(p):
    certificate = sy.certify(p)
    assert certificate.unique
    assert [(move.source, move.target) for move in certificate.moves] == (
        [(0, 0)] if p % 3 == 1 else [(0, 1), (1, 0)]
    )
    assert [move.change for move in certificate.moves] == CHANGES[p]
    assert {move.syllables for move in certificate.moves} == {p * (p - 1)}


@pytest.mark.parametrize("p", [5, 7, 11])
def test_the_valuations_equal_those_of_exact_matrices(p):
    binomials = ExactMatrix.from_rows([[math.comb(x, j) for j in range(p)] for x in range(p)])
    differences = ExactMatrix.from_rows(
        [[(-1) ** (j + x) * math.comb(j, x) for x in range(p)] for j in range(p)]
    )
    syllables = list(_BinomialBasis(gates_for(p)).syllables(named_matrices(gates_for(p))))
    for name, bounds, cap in random.Random(p).sample(syllables, 6):
        exact = differences @ sy.word(name, p).matrix() @ binomials
        true = [
            [cap if not entry else min(cap, valuation(entry, p)) for entry in row] for row in exact
        ]
        assert np.minimum(bounds, cap).tolist() == true


@pytest.mark.parametrize("p", [5, 7])
@pytest.mark.parametrize("clifford", ["S", "Z", "I", "X", "H"])
def test_it_fails_when_t_is_a_clifford(p, clifford):
    gates = gates_for(p)
    certificate = run_check(gates, named_matrices(gates) | {"T": sy.word(clifford, p).matrix()})
    assert not certificate.unique and certificate.failure and "not certified" in str(certificate)


@pytest.mark.parametrize("p", [5, 7, 13])
@pytest.mark.parametrize(
    "cone",
    [lambda k: k // 3, lambda k: k // 3 + 2, lambda k: abs(k) + 1],
    ids=["wide", "narrow", "steep"],
)
def test_it_fails_when_a_cone_is_wrong(p, cone):
    assert not run_check(gates_for(p), named_matrices(gates_for(p)), cone).unique


def follow(bounds, cap=50, cone=lambda offsets: offsets // 3 + 1):
    return _follow_cones([_Valuations("A", np.array(bounds), cap)], cone, Fraction(1, 3))


def test_each_step_can_fail_alone():
    lowering = [[-1, 9], [9, -1]]
    assert [move.fall for move in follow(lowering)] == [1]
    for arguments, failure in [
        ({"bounds": [[0, 9], [9, 0]]}, "does not lower"),
        ({"bounds": lowering, "cone": lambda offsets: offsets // 3}, "does not fix the valuation"),
        ({"bounds": [[-1, -2], [9, -1]]}, "no single term"),
        ({"bounds": lowering, "cap": -1}, "no single term"),
        ({"bounds": [[-1, 9], [0, 9]], "cone": lambda offsets: offsets + 1}, "does not send"),
    ]:
        with pytest.raises(_StepError, match=failure):
            follow(**arguments)


def test_a_failed_certificate_shows_in_the_verdicts(run, monkeypatch):
    failed = sy.Certificate(7, False, (), "Cone 0 leaks.")
    monkeypatch.setitem(certifying._certified, 7, failed)
    verdicts = sy.form("qudit-7").check(certify=True)
    assert not verdicts and (verdicts.complete, verdicts.unique) == (True, None)
    for command in (["check", "qudit-7", "--certify"], ["certify", 7]):
        status, out, _ = run(*command)
        assert status == 1 and "Cone 0 leaks." in out
    assert run("check", "qudit-7").status == 0


def test_it_fails_when_t_is_quartic():
    gates = gates_for(7)
    certificate = run_check(
        gates, named_matrices(gates) | {"T": ExactMatrix.diagonal(7, [k**4 for k in range(7)])}
    )
    assert "entry of T" in certificate.failure


@pytest.mark.parametrize(
    ("p", "cause"),
    [(2, "needs no certificate"), (3, "needs no certificate"), (9, "not prime"), (101, "limit")],
)
def test_other_numbers_are_refused(p, cause):
    with pytest.raises(sy.SyllabaryError, match=cause):
        sy.certify(p)
