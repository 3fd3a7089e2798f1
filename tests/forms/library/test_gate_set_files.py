"""Gate sets that appear nowhere in the source, and the files that are refused."""

import pickle
import random
from itertools import product

import gate_set_reference as reference
import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy

H, S, T = "[[1, 1], [1, -1]] / sqrt(2)", "[[1, 0], [0, i]]", "[[1, 0], [0, exp(i*pi/4)]]"
X, Z = "[[0, 1], [1, 0]]", "[[1, 0], [0, -1]]"
V = {
    "A": "[[1 + 2i, 0], [0, 1 - 2i]] / sqrt(5)",
    "B": "[[1, 2i], [2i, 1]] / sqrt(5)",
    "D": "[[1, 2], [-2, 1]] / sqrt(5)",
}
CLIFFORDS = {"H": H, "S": S}
# The tetrahedral group and a half turn: a super golden gate set of Parzanchevski and Sarnak.
TETRAHEDRAL = """
title = "Hurwitz"
up_to_phase = true

[free]
Flip = "[[0, 1], [1, 0]]"
Spin = "[[1, 1], [i, -i]]"

[costly]
Gold = "[[3, 1 - i], [1 + i, -3]]"
"""


def declared(free, costly, **more):
    return sy.gate_set({"free": free, "costly": costly, **more})


def test_a_set_works_from_its_file_alone(run, tmp_path):
    (tmp_path / "hurwitz.toml").write_text(TETRAHEDRAL)
    about = run("gate-sets", "hurwitz.toml", "--json").json
    assert (about["free_order"], about["growth"], about["uniqueness"]) == (12, 11, "proved")
    free = [reference.unitary(rows) for rows in ([[0, 1], [1, 0]], [[1, 1], [1j, -1j]])]
    levels = reference.levels(free, [reference.unitary([[3, 1 - 1j], [1 + 1j, -3]])], 2)
    assert run("count", "hurwitz.toml", 2).out == f"{sum(map(len, levels))}\n"
    assert run("derive", "--gate-set", "hurwitz.toml", "-o", "form.toml").status == 0
    (tmp_path / "hurwitz.toml").rename(tmp_path / "moved.toml")
    word = run("sample", "form.toml", 200, "--seed", 1).out
    matrix = run("matrix", "form.toml", "--json", stdin=word).out
    assert run("synthesize", "form.toml", "-", stdin=matrix).out == word
    assert run("unrank", "form.toml", run("rank", "form.toml", stdin=word).out).out == word
    assert run("normalize", "form.toml", "gold spin^3 gold flip").out == "Flip\n"
    assert run("check", "(Spin Gold)*C", "-g", "moved.toml", "--json").json["complete"] is False
    (tmp_path / "beside.toml").write_text('gate_set = "moved.toml"\nregex = "Gold? C"')
    assert run("count", "beside.toml", 5).out == "24\n"
    for command in [
        "check form.toml",
        "formula form.toml",
        "list form.toml 1",
        "rules form.toml",
        "bound form.toml 1e-9",
        "draw form.toml --residues leading-adjoint -o figure.svg",
        "compare form.toml ma",
        "report form.toml -o page.html",
        "cheapest Gold -g moved.toml --native flip,spin,gold",
    ]:
        assert run(*command.split()).status == 0, command


def test_a_users_set_travels_in_a_pickle(shell, tmp_path):
    word = sy.derive(declared(CLIFFORDS, V)).sample(4, seed=1)
    (tmp_path / "word").write_bytes(pickle.dumps(word))
    script = 'import pickle; print(pickle.load(open("word", "rb")).inverse())'
    assert shell(f"python -c '{script}'").out == f"{word.inverse()}\n"
    assert pickle.loads(pickle.dumps(word)) == word


@pytest.mark.parametrize(
    ("free", "costly", "orders", "letters"),
    [
        (CLIFFORDS, {"T": T, "Q": "[[1, 0], [0, exp(i*pi/8)]]"}, (24, 32, 8), ("T", "Q")),
        (CLIFFORDS, V, (24, 8, 4), ("A", "B", "D")),
        (
            CLIFFORDS,
            {"Tx": "[[1 + w, 1 - w], [1 - w, 1 + w]]/2 where w = exp(i*pi/4)"},
            (24, 16, 8),
            ("Tx",),
        ),
        # No power of either gate turns by π/12, so a gate is added for that syllable.
        (CLIFFORDS, {"T": T, "G": "[[1, 0], [0, exp(i*pi/3)]]"}, (24, 48, 8), ("T", "G", "B1")),
        ({"T": T, "X": X}, {"H": H}, (16, 24, 8), ("H",)),
        ({"X": X}, {"Big": "[[999999, 2000], [2000, -999999]] / 1000001"}, (2, 2, 1), ("Big",)),
    ],
)
def test_groups_are_found_from_any_generators(free, costly, orders, letters):
    gate_set = declared(free, costly)
    found, form = sy.gate_set_summary(gate_set), sy.derive(gate_set)
    assert (found.free_order, found.costly_order, found.shared_order) == orders
    assert found.costly_gates == letters and form.check()
    generator = random.Random(1)
    for length in (1, 3, 80):
        names = generator.choices(gate_set.alphabet.names, k=length)
        word, product = sy.word(names, gate_set=gate_set), np.eye(2)
        for name in names:
            product = product @ sy.word(name, gate_set=gate_set).to_numpy()
        assert np.allclose(word.to_numpy(), product)
        assert form.synthesize(word.matrix()) == form.normalize(word)


def test_another_basis_gives_the_same_residue_graph():
    turn = sy.parse_matrix("[[1 + i*sqrt(7), 2 + 2i], [-2 + 2i, 1 - i*sqrt(7)]] / 4")
    free, costly = (
        {name: str(turn @ sy.parse_matrix(text) @ turn.dagger()) for name, text in gates.items()}
        for gates in (CLIFFORDS, {"T": T})
    )
    turned, plain = (
        sy.derive(x).residue_graph("leading-adjoint") for x in (declared(free, costly), None)
    )
    # With √7 in the field, √2 is the square of the prime, so k counts twice as fast.
    assert [(e.source, e.target, e.label, e.dk / 2) for e in turned.edges] == [
        (e.source, e.target, e.label, e.dk) for e in plain.edges
    ]


def test_a_set_that_is_no_tree_is_described_by_its_gates():
    gate_set = declared({"H": H}, {"T": T})
    found = sy.gate_set_summary(gate_set)
    assert list(map(str, found.relation)) == ["TTHTTHTTH", "W"] and found.costly_order is None
    assert (found.uniqueness, found.growth) == ("proved", 2)
    form = sy.derive(gate_set)
    assert str(form.normalize(sy.word("T^7 H T^2", gate_set=gate_set))).count("T") == 3
    assert sy.Form("(H? T^{1..7})* C", gate_set=gate_set).synthesize(sy.parse_matrix(X)).t_count


def test_a_set_and_its_derived_form_have_one_w():
    gate_set = sy.gate_set(path_of("cnot-dihedral"))
    form, given = sy.derive(gate_set), sy.word("W T1", gate_set=gate_set)
    assert form.normalize(given).matrix() == form.normalize("W T1").matrix() == given.matrix()
    assert form.count(0) == 8 * form.count(0, up_to_phase=True)


@pytest.mark.parametrize(
    ("free", "costly", "more", "cause"),
    [
        ({"H": H, "T": T}, {"S": S}, {}, "infinite group: no power of H T"),
        ({"R": "[[1, 0], [0, exp(2*pi*i/1600)]]", "X": X}, {"H": H}, {}, "degree of its field"),
        (CLIFFORDS, {"T": S}, {}, "T is a product of the free gates"),
        (
            CLIFFORDS,
            {"T": "exp(i*pi/8) * [[1, 0], [0, 1]]"},
            {},
            "T is a product of the free gates",
        ),
        (CLIFFORDS, {"T": "[[1, 1], [0, 1]]"}, {}, "T is not unitary. Check"),
        ({"H": "[[1, 1], [1, -1]]"}, {"T": T}, {}, "H is not unitary.*up_to_phase = true"),
        (CLIFFORDS, {"T": "[[1, 0], [0, 0.7071 + 0.7071i]]"}, {}, "T is not exact"),
        (CLIFFORDS, {"T": "[[1, 0, 0], [0, 1, 0], [0, 0, i]]"}, {}, "T is 3×3"),
        (CLIFFORDS, {"T": "[[1, 0], [0, q]]"}, {}, "matrix of T, column 14: unknown symbol"),
        (CLIFFORDS, {"h": T}, {}, "'h' clashes with the gate H"),
        (CLIFFORDS, {"S": T}, {}, "'S' clashes with the gate S"),
        (CLIFFORDS, {"C": T}, {}, "clashes with the free group"),
        (CLIFFORDS, {"W": T}, {}, "clashes with the global phase"),
        (CLIFFORDS, {"T": "[[1, 0], [0, ω]]"}, {}, "End with 'where ω = "),
        (CLIFFORDS, {"T 2": T}, {}, "cannot name a gate"),
        ({"X": X}, {"G": "[[1, 0], [0, (3 + 4i)/5]]"}, {"count": "gates"}, "infinitely many"),
        (CLIFFORDS, {"T": T}, {"count": "letters"}, '"syllables" or "gates"'),
        (CLIFFORDS, {"T": T}, {"count": "gates", "spelling": [["", "H"]]}, "each of the 24"),
        (CLIFFORDS, {"G": "[[1, 0], [0, (3 + 4i)/5]]"}, {}, "infinitely many global phases"),
        (CLIFFORDS, {}, {}, "no costly gate"),
        (CLIFFORDS, {"T": T, "up_to_phase": True}, {}, "Move it above"),
        (CLIFFORDS, {"T": T}, {"derived": {"G": "T H T"}}, "more than one costly syllable"),
        (CLIFFORDS, {"T": T}, {"derived": {"G": "T Q"}}, "cannot read 'T Q'"),
        (CLIFFORDS, {"T": T}, {"spelling": [["", "H"], ["", "S"]]}, "each of the 24"),
        (CLIFFORDS, {"T": T}, {"papers": {}}, "unknown key 'papers'"),
        (CLIFFORDS, {"T": T}, {"version": 3}, "Upgrade"),
        (CLIFFORDS, {"T": T}, {"up_to_phase": "yes"}, "true or false"),
    ],
)
def test_faulty_sets_are_refused(free, costly, more, cause):
    with pytest.raises((sy.InputError, sy.LimitError), match=cause):
        declared(free, costly, **more)


def test_names_that_begin_like_the_notation():
    gate_set = declared({"D": H, "Inv": S, "Cat": X}, {"G": T})
    assert sy.word("DG inv† I cat", gate_set=gate_set).gates == ("D", "G", "Inv^-1", "Cat")
    assert sy.form("Cat G C", gate_set=gate_set).count(1) == 192


@pytest.mark.parametrize("names", ["h s X G Gx", "h S x g Gx", "a b e j k", "d p x g e"])
def test_what_is_printed_in_lower_case_names_reads_back(names):
    h, s, x, t, turned = names.split()
    gate_set = declared({h: H, s: S, x: X}, {t: T}, derived={turned: f"{h} {t} {h}"})
    letters = gate_set.alphabet.names
    for pair in product(letters, repeat=2):
        given = sy.word(list(pair), gate_set=gate_set)
        assert sy.word(str(given), gate_set=gate_set).gates == given.gates == pair
    assert sy.derive(gate_set, native=letters).count(2, up_to_phase=True) == 240


def test_h_is_counted_in_either_case():
    own = sy.form("(h t|s h t)* <P>", gate_set=declared({"h": H, "s": S, "x": X}, {"t": T}))
    assert own.count(3, by="H") == sy.form("(HT|SHT)* <P>").count(3, by="H")


def test_messages_speak_of_free_gates(run):
    assert "any free gate" in run("accepts", "icosahedral", "tau rho rho rho tau").out
    with pytest.raises(sy.InputError, match="C holds elements with and without H"):
        sy.form("qutrit-r").count(1, by="H")


def test_omega_in_a_matrix_is_not_guessed():
    """The W of Clifford+R is e^{iπ/3}, and its paper's ω is e^{2πi/3}."""
    form, text = sy.form("qutrit-r"), "1, 0, 0; 0, 1, 0; 0, 0, ω"
    with pytest.raises(sy.ParseError, match="ω has no one value here"):
        sy.parse_matrix(text, gate_set="qutrit-r")
    matrix = sy.parse_matrix(f"{text} where ω = exp(2πi/3)", gate_set="qutrit-r")
    assert str(form.synthesize(matrix)) == "S"


@pytest.mark.parametrize(
    ("entry", "expected"),
    [("10^400", [[0, 1], [1, 0]]), ("(sqrt(2) - 1)^60", [[1, 0], [0, -1]])],
)
def test_floats_survive_entries_that_are_huge_or_have_huge_conjugates(entry, expected):
    turn = f"[[1, {entry}], [{entry}, -1]]"
    costly = declared({"S": S}, {"G": turn}, up_to_phase=True)
    assert np.allclose(sy.word("G", gate_set=costly).to_numpy(), expected)
    form = sy.derive(declared({"G": turn}, {"Z": Z}, up_to_phase=True))
    assert str(form.synthesize(sy.parse_matrix(turn))) == "G"


def test_floats_are_recovered_whatever_a_gates_scale():
    tiny = "(sqrt(2) - 1)^200 * [[1, 1 - i], [1 + i, -1]]"
    form = sy.derive(declared({"X": X, "Z": Z}, {"G": tiny}, up_to_phase=True))
    word = form.sample(4, seed=1)
    assert form.synthesize(word.to_numpy()) == word
