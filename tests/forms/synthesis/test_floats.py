"""Words from floats: the digits decide the reach, and a refusal's advice works."""

import io
import random
import re
from decimal import Decimal

import mpmath
import numpy as np
import pytest
import reference
from reference import floats, standard_form

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.forms.synthesis.candidates import reach

MA = sy.form("ma")


@pytest.mark.parametrize("t_count", [0, 1, 2, 5, 17, 30, 32])
def test_floats_are_recovered(t_count):
    generator = random.Random(t_count)
    for word in MA.samples(t_count, 8, seed=1):
        found = MA.synthesis(floats(word))
        assert found.word == word and found.distance < 1e-13
        turned = floats(word) * np.exp(1j * generator.uniform(0.1, 0.6))
        assert MA.synthesize(turned, up_to_phase=True).equals(word, up_to_phase=True)
        with pytest.raises(sy.NotCliffordTError, match="only up to a global phase"):
            MA.synthesize(turned)
    assert MA.synthesize(word.adjoint_matrix().to_numpy().real).equals(word, up_to_phase=True)


def saved_text(matrix, **options):
    np.savetxt(stream := io.StringIO(), matrix, **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    "printer",
    [
        str,
        repr,
        lambda m: str(m.tolist()),
        saved_text,
        lambda m: saved_text(m, delimiter=",", fmt="%.9f"),
    ],
)
def test_printed_floats(printer):
    for word in (w for n in (0, 1, 2, 3, 15) for w in MA.samples(n, 12, seed=n)):
        assert MA.synthesize(sy.parse_matrix(printer(floats(word)))) == word


def test_floats_are_never_guessed_at():
    long = floats(MA.sample(60, seed=1))
    with pytest.raises(sy.NotCliffordTError, match="T-count at most 32 lies within 1e-11"):
        MA.synthesize(long)
    for digits in range(1, 12):
        with pytest.raises(
            sy.NotCliffordTError, match="too few digits" if digits < 3 else "lies within"
        ):
            MA.synthesize(sy.parse_matrix(saved_text(long, fmt=f"%.{digits}f")), up_to_phase=True)


def test_the_tolerance_can_be_set():
    word = MA.sample(8, seed=1)
    noisy = floats(word) + 1e-6
    with pytest.raises(sy.NotCliffordTError, match="tolerance="):
        MA.synthesize(noisy)
    found = MA.synthesis(noisy, tolerance=1e-5)
    assert (found.word, found.distance, found.tolerance) == (word, pytest.approx(2e-6), 1e-5)
    assert MA.synthesize(floats(word).astype(np.complex64)) == word
    deep = MA.sample(40, seed=1)
    assert MA.synthesize(deep.matrix().to_numpy(), tolerance=1e-14) == deep
    for tolerance in (0, 0.5, float("nan")):
        with pytest.raises(sy.InputError, match="tolerance must lie"):
            MA.synthesize(noisy, tolerance=tolerance)


@pytest.mark.parametrize(("d", "most"), [(3, 6), (5, 3), (7, 3), (13, 2), (29, 1)])
def test_floats_in_higher_dimensions(d, most):
    form = sy.form(standard_form(d))
    assert reach(gates_for(d)) == most
    for word in (form.sample(n, seed=n) for n in {0, 1, most}):
        assert form.synthesize(floats(word, d)) == word
        assert reference.same_up_to_phase(
            floats(form.synthesize(1j * floats(word, d), up_to_phase=True), d), floats(word, d)
        )
    with pytest.raises(sy.NotCliffordTError, match=f"at most {most} .* exact input"):
        form.synthesize(floats(form.sample(60, seed=1), d))


@pytest.mark.parametrize("decimals", [4, 6, 8, 10, 11])
def test_rounded_arrays_are_read_like_printed_ones(decimals):
    for word in MA.samples(7, 40, seed=decimals):
        assert MA.synthesize(floats(word).round(decimals)) == word


def to_mpmath(exact):
    """At mpmath's present precision."""
    with mpmath.extraprec(2 * exact.denominator.bit_length() + 30):
        roots = [mpmath.expjpi(mpmath.mpf(2 * k) / exact.order) for k in range(exact.order)]
        rows = [[mpmath.fdot(x.coefficients, roots) / x.denominator for x in row] for row in exact]
    return mpmath.matrix([[+entry for entry in row] for row in rows])


@pytest.mark.parametrize(
    ("d", "digits", "t_count"),
    [
        *[(2, 8, 21), (2, 16, 45), (2, 50, 155), (2, 200, 650), (2, 1000, 3300)],
        *[(3, 16, 20), (3, 50, 90), (3, 200, 400), (5, 16, 20), (5, 50, 75), (5, 200, 300)],
        *[(7, 16, 10), (7, 50, 45), (7, 200, 200), (13, 50, 10)],
    ],
)
def test_more_digits_recover_more(d, digits, t_count):
    form = sy.form(standard_form(d))
    word = form.sample(t_count, seed=digits)
    with mpmath.workdps(digits):
        matrix = to_mpmath(word.matrix())
        text, turned = str(matrix), matrix * mpmath.expj(1)
    found = form.synthesis(sy.parse_matrix(text, d))
    assert found.word == word and 0 < found.distance <= max(10.0 ** (2 - digits), 1e-300)
    assert found.distance <= found.tolerance <= max(10.0 ** (7 - digits), 1e-295)
    assert form.synthesize(turned, up_to_phase=True).equals(word, up_to_phase=True)


@pytest.mark.parametrize("d", [2, 3])
def test_long_adjoint_matrices_in_mpmath_and_decimal(d):
    form = sy.form(standard_form(d))
    word = form.sample(80, seed=1)
    with mpmath.workdps(50):
        matrix = to_mpmath(word.adjoint_matrix())
        decimals = [[Decimal(str(entry.real)) for entry in row] for row in matrix.tolist()]
        texts = [repr(matrix), str(matrix.tolist()), str(decimals)]
    for given in (matrix, decimals, *(sy.parse_matrix(text, d) for text in texts)):
        assert form.synthesize(given).equals(word, up_to_phase=True)


@pytest.mark.parametrize(
    "show",
    [
        str,
        repr,
        saved_text,
        lambda m: str(m.tolist()),
        lambda m: m.astype(complex),
        lambda m: [list(row) for row in m],
    ],
)
def test_single_precision_has_fewer_good_digits_than_it_shows(show):
    for word in (w for n in (0, 1, 4, 12) for w in MA.samples(n, 6, seed=n)):
        product = np.eye(2, dtype=np.complex64)
        for gate in word:
            product = product @ floats(gate).astype(np.complex64)
        shown = show(product)
        assert MA.synthesize(sy.parse_matrix(shown) if isinstance(shown, str) else shown) == word


def test_a_stated_type_counts_where_the_digits_show_nothing():
    matrix = np.diag(np.exp(np.array([0, 0.5j * np.pi], dtype=np.complex64)))
    assert [str(MA.synthesize(m)) for m in (matrix, sy.parse_matrix(repr(matrix)))] == ["S", "S"]


ROOT_HALF = "0.7071067811865475244008443621048490392848"


def corner(entry):
    return sy.parse_matrix(f"[[1, 0], [0, {entry}]]")


def test_doubles_are_doubles_however_many_digits_are_printed():
    assert str(MA.synthesize(sy.parse_matrix(saved_text(floats("HT"), fmt="%.50f")))) == "HT"


@pytest.mark.parametrize(
    ("entry", "word"),
    [
        (f"{ROOT_HALF} + {ROOT_HALF}j", "T"),
        ("exp(0.25*pi*i)", "T"),
        ("exp(0.7853981633974483i)", "T"),
        ("i * sqrt(sqrt(2) - 1) * sqrt(sqrt(2) + 1)", "S"),
        ("0.7070 + 0.7070j", "T"),
        ("0.000 + 1.000j", "S"),
    ],
)
def test_digits_that_a_word_matches(entry, word):
    assert str(MA.synthesize(corner(entry))) == word


@pytest.mark.parametrize(
    ("entry", "reason"),
    [
        *((f"exp(i/10^{n})", "distance") for n in (12, 17, 40, 250)),
        ("exp(1e-12i)", "distance"),
        ("1 + pi/10^13", "unitary"),
        (f"({ROOT_HALF} + {ROOT_HALF}j) * exp(i/10^13)", "distance"),
        (f"{ROOT_HALF} + {ROOT_HALF}j + 1e-13", "unitary"),
        ("0.70700000 + 0.70700000j", "unitary"),
        ("1.000+0.001j", "distance"),
        ("1+0.001j", "distance"),
        ("0.0002+1.0000j", "distance"),
        ("1.001", "unitary"),
        ("0.710+0.710j", "unitary"),
    ],
)
def test_the_tolerance_is_that_of_the_digits_given(entry, reason):
    with pytest.raises(sy.NotCliffordTError, match="If that is noise") as refusal:
        MA.synthesize(corner(entry))
    assert refusal.value.reason == reason and "too few digits" not in str(refusal.value)
    advised = float(re.search(r"tolerance=([^`]+)`", str(refusal.value))[1])
    assert MA.synthesize(corner(entry), tolerance=advised).t_count <= 1


def test_a_double_inside_long_digits_is_no_excuse():
    with mpmath.workdps(50):
        nearly_t = mpmath.diag([1, mpmath.expj(np.pi / 4)])
    with pytest.raises(sy.NotCliffordTError, match=r"3\.1e-17 away"):
        MA.synthesize(nearly_t)


def awkward_matrices(d):
    """Noisy, turned, cut short, too long or no Clifford+T at all, as unitary and as adjoint."""
    form, generator = sy.form(standard_form(d)), np.random.default_rng(d)
    for t_count in (0, 2, 70):
        word = form.sample(t_count, seed=t_count)
        unitary = floats(word, d)
        for matrix in [unitary, unitary * np.exp(0.1j), word.adjoint_matrix().to_numpy().real]:
            for noise in (1e-9, 1e-5, 1e-3, 0.1)[: 4 if d == 2 else 2]:
                yield matrix + noise * generator.normal(size=matrix.shape)
            yield from (matrix.round(2), matrix * 1.0001)
        yield unitary @ np.diag([1] * (d - 1) + [np.exp(1e-6j)])


@pytest.mark.parametrize("d", [2, 3])
def test_all_advice_works_when_followed(run, tmp_path, d):
    form, followed = standard_form(d), set()
    for matrix in list(awkward_matrices(d))[:: 1 if d == 2 else 3]:
        np.save(tmp_path / "u.npy", matrix)
        for given in ([], ["--tolerance", "1e-20"]):
            status, _, err = run("synthesize", form, "u.npy", *given)
            flags = " ".join(re.findall(r"--tolerance [-.e0-9]*[0-9]|--up-to-phase", err)).split()
            assert err.count("--") == sum(flag.startswith("--") for flag in flags)
            if status and flags:
                assert run("synthesize", form, "u.npy", *given, *flags).status == 0, err
                followed.add(tuple(flag for flag in flags if flag.startswith("--")))
            if "approximate" in err:
                assert run("approximate", form, "u.npy", "--epsilon", 0.9).status == 0, err
                followed.add("approximate")
    assert {("--tolerance",), ("--tolerance", "--up-to-phase"), "approximate"} <= followed


@pytest.mark.parametrize("d", [2, 11])
def test_the_decimals_that_are_asked_for_are_enough(d):
    form = sy.form(standard_form(d))
    word = form.sample(1, seed=1)
    with pytest.raises(sy.NotCliffordTError, match="too few digits") as refusal:
        form.synthesize(floats(word, d).round(2))
    places = int(re.search(r"at least (\d+)", str(refusal.value))[1])
    assert form.synthesize(floats(word, d).round(places)) == word


def test_approximating_is_advised_only_for_what_it_takes(run):
    for command in ("synthesize", "t-count"):
        status, _, err = run(command, "ma", "-", stdin="3/5 -4/5 0; 4/5 3/5 0; 0 0 1")
        assert status == 1 and "outside the ring" in err and "approximate" not in err


@pytest.mark.parametrize(("name", "t_count"), [("sqrt-t", 20), ("qutrit-r", 30), ("v-basis", 6)])
def test_digits_recover_words_of_other_gate_sets(name, t_count):
    form = sy.form(name)
    word = form.sample(t_count, seed=1)
    with mpmath.workdps(100):
        assert form.synthesize(to_mpmath(word.matrix())) == word


def test_no_digits_are_asked_of_a_reflection():
    with pytest.raises(sy.NotCliffordTError, match="reflection"):
        MA.synthesize(np.diag([1.0, 1, -1]))
