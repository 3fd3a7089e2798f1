import random

import mpmath
import pytest
import reference
from pygridsynth.domega_unitary import DOmegaUnitary
from pygridsynth.gridsynth import gridsynth_gates
from pygridsynth.synthesis_of_cliffordT import decompose_domega_unitary
from qiskit import QuantumCircuit
from qiskit.transpiler.passes import OptimizeCliffordT
from reference import key, random_word, standard_form

import syllabary as sy
from syllabary.automata import transducer
from syllabary.forms.engines.trees.canonical.stack import canonicalize_plainly
from syllabary.forms.engines.trees.canonical.tables import CarryTables, canonicalize
from syllabary.forms.form import language_of
from syllabary.forms.library import gates_for
from syllabary.forms.notation.letters import spell
from syllabary.forms.words.word import unpack

FORMS = [
    *(
        (form.name, form.dimension)
        for form in sy.catalogue()
        if form.dimension in (2, 3, 5, 7, 13, 29) and form.gate_set.notation.is_standard
    ),
    ("C(TH|THS)*(T|ε)", 2),
    ("(T|ε)(ET†|SHT)*C", 2),
    ("(ε|T|SHT)(HT|HSHT)*C", 2),
    ("C(<T'> H S^{0..2})* <T>", 3),
    ("C(<T'> H S^{0..p-1})* <T>", 29),
    ("<T>(S^{0..p-1} H^3 X <T'>)* C", 29),
    ("C (<T'> <H'>)* <T> C", 29),
    ("C <T> (<H'> <T'>)* C", 5),
]


def pygridsynth_word(text):
    return (
        decompose_domega_unitary(DOmegaUnitary.from_gates(text), wires=[0]).to_simple_str() or "I"
    )


@pytest.mark.parametrize(("name", "d"), FORMS)
def test_normalising_keeps_the_operator_and_is_idempotent(name, d):
    form, generator = sy.form(name, d), random.Random(name)
    for length in (0, 1, 2, 5, 5, 20, 20, 90):
        word = sy.word(random_word(generator, d, length), d)
        normal = form.normalize(word)
        assert key(normal, d) == key(word, d)
        assert form.accepts(str(normal), strict=True)
        assert form.normalize(str(normal)) == normal
        assert normal.t_count == sy.form(standard_form(d)).normalize(word).t_count <= word.t_count
        assert str(form.normalize(f"{word} ({word})†")) == str(normal * normal.inverse()) == "I"


@pytest.mark.parametrize(
    "regex", ["qudit-97", "C(<T'> H S^{0..p-1})* <T>", "<T>(S^{0..p-1} H Z <T'>)* C"]
)
def test_dimension_97(regex):
    form, word = sy.form(regex, 97), random_word(random.Random(1), 97, 25)
    normal = form.normalize(word)
    assert key(normal, 97) == key(word, 97) and form.accepts(normal)


def test_ma_equals_pygridsynth_letter_for_letter():
    generator = random.Random(1)
    words = [random_word(generator, 2, generator.randrange(1, 150)) for _ in range(200)]
    approximations = [
        gridsynth_gates(mpmath.mpf(angle), mpmath.mpf("1e-10")) for angle in ("0.3", "1.1", "2.9")
    ]
    for text in [*words, *approximations, *(text[::-1] for text in approximations)]:
        assert str(sy.form("ma").normalize(text)) == pygridsynth_word(text)


def test_t_counts_equal_qiskits():
    generator = random.Random(2)
    for _ in range(60):
        names = generator.choices(
            ["h", "h", "s", "t", "t", "tdg", "sdg", "x"], k=generator.randrange(200)
        )
        circuit = QuantumCircuit(1)
        for name in names:
            getattr(circuit, name)(0)
        counts = OptimizeCliffordT()(circuit).count_ops()
        assert sy.form("ma").normalize(sy.word(names, order="circuit")).t_count == counts.get(
            "t", 0
        ) + counts.get("tdg", 0)


@pytest.mark.parametrize(
    ("word", "normal"),
    [("XT", "TXSWWWWWWW"), ("HSSHT", "TXSWWWWWWW"), ("HSSH", "X"), ("(HT)^2100", "HT" * 2100)],
    ids=range(4),
)
def test_where_peers_go_wrong(word, normal):
    form = sy.form("ma")
    assert str(form.normalize(word)) == str(form.synthesize(sy.word(word).matrix())) == normal


def test_the_example_of_section_8_2():
    assert str(sy.form("txyz").normalize("TETETE^2TE")).startswith("TzTxTyTx")


@pytest.mark.parametrize("d", [2, 3, 5, 7])
def test_the_tables_equal_the_plain_pass(d):
    gates, generator = gates_for(d), random.Random(d)
    tables = CarryTables(gates.free)
    for length in (0, 1, 30, 4000):
        codes = bytes(
            generator.choices(
                [*range(len(gates.alphabet.gates)), *gates.alphabet.costly_codes], k=length
            )
        )
        assert tables.canonicalize(codes) == canonicalize_plainly(gates.free, codes)


@pytest.mark.parametrize("name", ["bs", "txyz", "bs-original", "bs-two-sided", "qutrit"])
def test_the_cached_transducer_equals_the_plain_search(name, monkeypatch):
    monkeypatch.setattr(transducer, "_MOST_CACHED", 20)
    form, generator = sy.form(name), random.Random(3)
    gates, speller = gates_for(form.dimension), language_of(form).meaning.spellers[0]
    for _ in range(10):
        codes = unpack(sy.word(random_word(generator, form.dimension, 80), form.dimension)).codes
        assert (
            speller.normalize(codes)
            == spell(gates, speller.words(canonicalize(gates.free, codes), most=1)[0]).codes
        )


def test_an_incomplete_form_says_when_it_has_no_word():
    form = sy.form("(HT|SHT)*C")
    assert str(form.normalize("HTTT")) == "HTS"
    with pytest.raises(sy.NotInFormError, match="no word for the operator 'T'"):
        form.normalize("T")
    assert form.normalize("HT").inverse().equals("T†H")


@pytest.mark.parametrize("d", [2, 3, 7])
def test_word_algebra_matches_matrices(d):
    generator = random.Random(d)
    for _ in range(10):
        a, b = (sy.word(random_word(generator, d, 12), d) for _ in range(2))
        assert key(a * b, d) == key(f"{a} {b}", d)
        assert key(a**3, d) == key(f"{a} {a} {a}", d)
        assert key(f"{a**-2} {a} {a}", d) == key(a**0, d) == key("I", d)
        assert a.equals(b) == (key(a, d) == key(b, d))
        assert a.equals(f"W {a}", up_to_phase=True) and not a.equals(f"W {a}")


def test_an_operator_of_finite_order_takes_any_exponent():
    assert str(sy.word("HTH") ** (10**30 + 1)) == "HTH"
    with pytest.raises(sy.LimitError):
        sy.word("HT") ** 10**30


def test_products_stay_in_their_form():
    word = sy.form("txyz").normalize("HT")
    assert sy.form("txyz").accepts(word * word) and sy.form("txyz").accepts(word.inverse())


def test_the_192_rules_of_matsumoto_and_amano(root):
    lines = (root / "tests/data/ma_rules.txt").read_text().splitlines()[1:]
    printed = [
        [side.replace("P", "S").replace("I", "") for side in line.split(" = ")] for line in lines
    ]
    derived = {key(rule.left): rule for rule in sy.form("ma").rules("shortest")}
    assert len(derived) == len({key(left) for left, _ in printed}) == 192
    for left, right in printed:
        rule = derived[key(left)]
        assert key(rule.right) == key(right)
        assert str(rule.right).partition("T")[0] == right.partition("T")[0]
        assert (len(rule.left), len(rule.right)) == (len(left), len(right))


@pytest.mark.parametrize("name", ["txyz", "bs-two-sided", "qutrit", "qutrit-channel"])
def test_rules_of_other_forms(name):
    form = sy.form(name)
    rules = form.rules()
    assert len(rules) == len(reference.operators_by_t_count(form.dimension, 0)[0])
    assert all(
        key(r.left, form.dimension) == key(r.right, form.dimension) and form.accepts(r.right)
        for r in rules
    )


def test_shortest_qutrit_cliffords_reach_the_whole_group():
    form = sy.form("qutrit")
    words = [form.respell(word, "shortest") for word in form.words(0)]
    assert {key(word, 3) for word in words} == reference.operators_by_t_count(3, 0)[0]
    assert {gate for word in words for gate in word} == {"H", "S"}
