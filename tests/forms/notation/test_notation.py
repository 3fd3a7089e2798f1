"""Words and regexes as people really write them."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.forms.notation import printing
from syllabary.forms.notation.grammar import parse_in_full, parse_word
from syllabary.forms.words import Word

SPELLINGS = {
    (2, "HTSHT"): [
        "htsht",
        "hTShT",
        "H T S H T",
        "H\u00a0T\u2009S\tH\u3000T\u200b",
        "H,T, S,H ,T",
        "HT.SHT",
        "H·T⋅S×H T",
        "HTPHT",
        "εHT I SHT id",
        "(HT)(S(HT))",
        "$HT\\cdot SHT$",
        "\\(\\mathrm{H}T\\,SHT\\)",
        "\\left(HT\\right)^{1}SHT",
        "𝐻𝑇𝑆𝐻𝑇",
        "ＨＴＳＨＴ",
        '["H", "T", "S", "H", "T"]',
        "['H', 'T', 'SHT']",
        "('H', 'T', 'S', 'H', 'T',)",
        "[H, T, S, H, T]",
        ["H", "T", "S", "H", "T"],
    ],
    (2, "I"): ["", "  ", "ε", "ϵ", "i", "\\varepsilon", "epsilon", "[]", "()", "H^0", "𝟙", []],
    (2, "WWW"): ["w^3", "ω³", "\\omega^{3}", "omega^3", "W ^ 3", "W^(3)", "W^{p+1}"],
    (2, "T^-1"): [
        "T†",
        "tdg",
        "Tdg",
        "TDG",
        "T^\\dagger",
        "T^{\\dagger}",
        "T^{-1}",
        "T⁻¹",
        "T^−1",
        "T_dag",
        "T^†",
    ],
    (2, "T^-1HT^-1H"): ["(HT)^-2", "((HT)†)²", "{HT}^{-2}"],
    (2, "HTTHTTS"): ["(H(T)^2)^2 S", "(HT²)²P"],
    (2, "TxTyTz"): ["T_xT_yT_z", "T_{x} T_{y} T_{z}", "t_X t_Y t_Z", "Tx Ty Tz", "TₓTyTz"],
    (2, "TXS"): ["t x s", "TXS", "T.X.S"],
    (2, "HTXSW"): ["htxsw"],
    (2, "V"): ["√X", "sqrtX", "sqrt(X)", "\\sqrt{X}"],
    (2, "SX"): ["s x", "S·X"],
    (3, "S^2 H^3 T^2"): ["SSHHHT^2", "s²h³t²", "S^{2}H^{3}T^{-7}", "S^2H^3T^11"],
    (3, "Txzz^2 Txz Tx"): ["T_{XZ^2}^2 T_{XZ} T_X", "T_{XZ²}²TxzTx"],
    (7, "T^6 S^-2"): ["T† S†S†", "T^{p-1} S^-2", "tdg sdg sdg"],
    (5, "S X T X"): ["sx tx"],
}

MA = [
    "(T|)(HT|SHT)*C",
    "T?(S?HT)*C",
    "(t|ε)(ht|sht)*c",
    "(T|I)(HT|PHT)*𝒞",
    "T{0,1} (H·T | S.H.T){0,} C",
    "T^{0..1}((S^{0..p-1}HT)+|ε)C",
    "$(T \\mid \\varepsilon)\\,(HT \\mid SHT)^* \\mathcal{C}.$",
    "\\left(T\\mid\\epsilon\\right)\\bigl(HT \\mid SHT\\bigr)^{*}\\mathcal C",
    "(T∣ε)(HT∣SHT)∗𝒞",
    "step = HT|SHT; T? <step>* C",
    "(T|HT|SHT)*C - (T|HT|SHT)+ T (T|HT|SHT)* C",
    "(T|HT|SHT)*C & T?((H|S)+T)*C",
    "𝒯(ℋ′𝒯′)*𝒞",
    "MA",
    " ma ",
]


@pytest.mark.parametrize(
    ("d", "clean", "spelling"),
    [(d, clean, s) for (d, clean), ways in SPELLINGS.items() for s in ways],
)
def test_spellings(d, clean, spelling):
    assert str(sy.word(spelling, d)) == clean


@pytest.mark.parametrize("regex", MA)
def test_spellings_of_a_regex(regex):
    assert sy.form(regex).dfa == sy.form("ma").dfa


def test_powers_and_inverses_in_a_regex():
    assert (
        sy.form("(T|ε)(ET|E²T)*C").dfa
        == sy.form("T?(E^{1..2}T)*C").dfa
        == sy.form("T?(ET|EET)*C").dfa
    )
    assert sy.form("(HT|SHT)†").dfa == sy.form("Tdg H|T^-1 H S†").dfa
    assert sy.form("T^{-1..1}", 5).dfa == sy.form("T^4|ε|T", 5).dfa


@pytest.mark.parametrize(
    ("d", "text", "spellings"),
    [
        (2, "sx", ["S·X", "√X"]),
        (2, "h sx t", ["S·X", "√X"]),
        (2, '["h", "sx"]', ["S·X", "√X"]),
        (2, "sxdg", ["S·X†", "√X†"]),
        (2, "tx", ["TX", "T_{x}"]),
        (2, "txtytz", ["TX", "T_{x}"]),
        (2, "hTxs", ["TX", "T_{x}"]),
        (2, "rz", ["R·Z", "optimize"]),
        (2, "eps", ["E·P·S", "ε"]),
        (3, "T_XZ", ["T_{XZ}", "T_X Z"]),
    ],
)
def test_two_readings_get_both_spellings(d, text, spellings):
    with pytest.raises(sy.ParseError, match="two readings") as raised:
        sy.word(text, d)
    assert all(spelling in raised.value.reason for spelling in spellings)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("HTQ", 3, "unknown gate 'Q'"),
        ("H T2", 4, "needs a '\\^'"),
        ("HTC", 3, "unknown gate 'C'"),
        ("H(T", 2, "never closed"),
        ("H(T]", 4, "closes nothing"),
        ("^2", 1, "no gate before"),
        ("T^0.5", 5, "unknown gate"),
        ("T^{1/2}", 2, "whole numbers"),
        ("T^{1..2}", 2, "range belongs in a regex"),
        ("(HT)*", 5, "belongs in a regex"),
        ("T'", 2, "unknown gate"),
        ("$\\hat{H}$", 2, "unknown LaTeX command"),
        ("T_q", 2, "unknown gate"),
        ("T_{q}", 1, "unknown axis"),
        ("H𝒮", 2, "unknown gate"),
    ],
)
def test_a_bad_word_is_pointed_at(text, column, cause):
    with pytest.raises(sy.ParseError, match=cause) as raised:
        sy.word(text)
    assert (raised.value.column, raised.value.text) == (column, text)


@pytest.mark.parametrize(
    ("regex", "d", "cause"),
    [
        ("T.*", 2, "only separates"),
        ("[HS]T", 2, "no character classes"),
        ("T𝒮", 3, "unknown gate"),
        ("ET C", 3, "unknown gate 'E'"),
    ],
)
def test_regex_habits_from_elsewhere_are_not_misread(regex, d, cause):
    with pytest.raises(sy.ParseError, match=cause):
        sy.form(regex, d)


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("e-t", "et"),
        ("txy", "txyz"),
        ("qutrt", "qutrit"),
        ("qudit", "qudit-5"),
        ("qudit-3", "qutrit"),
        ("nonesuch", "catalogue"),
    ],
)
def test_a_mistyped_name_is_not_read_as_a_regex(name, hint):
    with pytest.raises(sy.InputError, match=f"unknown form.*{hint}"):
        sy.form(name)


def test_circuit_order_reverses_gates_and_not_their_names():
    word = sy.word("H (Tx S†)^2", order="circuit")
    assert (str(word), word.format(order="circuit")) == ("S^-1TxS^-1TxH", "HTxS^-1TxS^-1")
    assert sy.word("H[SX]", order="circuit").format(order="circuit") == "H[SX]"


@given(
    st.sampled_from([2, 3, 5, 29]),
    st.lists(st.integers(0, 255), max_size=30),
    st.sampled_from(["matrix", "circuit"]),
)
@settings(max_examples=400)
def test_printing_then_parsing_is_the_identity(d, numbers, order):
    gates = gates_for(d)
    word = Word(gates, bytes(n % len(gates.alphabet.gates) for n in numbers))
    assert sy.word(word.format(order=order), d, order=order) == word == sy.word(word.gates, d)
    assert eval(repr(word), {"word": sy.word}) == word


@pytest.mark.parametrize("d", [2, 3, 7])
def test_the_shortcuts_for_long_words_equal_the_plain_way(d, monkeypatch):
    gates, generator = gates_for(d), random.Random(d)
    pools = [
        [*"HSTXWI "],
        ["H", "S", "Tx" if d < 5 else "T"],
        [" H", " S^2", "\nT†", " (HT)^2", " z"],
    ]
    texts = ["".join(generator.choices(pool, k=9000)) for pool in pools]
    for text in [*texts, "H ^2 S dg " * 50, "(H T) " * 50, "H[S] " * 50]:
        assert parse_word(gates, text) == parse_in_full(gates, text)
    codes = bytes(
        generator.choices(
            range(len(gates.alphabet.gates)),
            [9, 9] + [1] * (len(gates.alphabet.gates) - 2),
            k=30_000,
        )
    )
    quick = printing.print_gates(gates, codes)
    monkeypatch.setattr(printing, "_LONG", 10**9)
    assert quick == printing.print_gates(gates, codes)


FRAGMENTS = [
    *("HSTXCWεωp()[]{}|*+?&-^†²⁻_.,;=<>'\"\\$019/ \n"),
    "..",
    "\\mid",
    "dg",
    "sqrt",
    "<P>",
    "exp",
    "pi",
    "i",
    "e",
]
TEXTS = st.text(max_size=12) | st.lists(st.sampled_from(FRAGMENTS), max_size=14).map("".join)


@given(TEXTS, st.sampled_from([2, 3, 5]))
@settings(max_examples=1500)
def test_arbitrary_text_raises_only_our_own_errors(text, d):
    for read in (sy.word, sy.form, sy.parse_matrix):
        try:
            assert read(text, d) is not None
        except sy.SyllabaryError as error:
            assert str(error)


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (r"\mathrm{HT}^2", "HTHT"),
        (r"\mathbf{T}_x\texttt{H}", "TxH"),
        ("hs^2 t,x^2", "HSSTXX"),
        ("S^-1HT^-1Tx^-1H^-1", "S^-1HT^-1Tx^-1H"),
        ("S^-1H^-10", "S^-1" + "H" * 10),
    ],
)
def test_words_that_invite_a_wrong_reading(text, word):
    assert str(sy.word(text)) == word


@pytest.mark.parametrize(
    "text",
    ["HT...HT", "iX", "T^2^3", "T²^3", "H SXDG T", '["H", "SX"]', ["H", "RZ"], {"H", "T"}],
    ids=range(8),
)
def test_words_that_are_refused(text):
    with pytest.raises(sy.InputError):
        sy.word(text)


@pytest.mark.parametrize(
    "regex", ["(T|T^2|...|T^6)C", "(T+ε)(HT+SHT)*C", "(ε+T)C", "(T|e)(HT|SHT)*C"]
)
def test_regexes_that_are_refused(regex):
    with pytest.raises(sy.ParseError):
        sy.form(regex)
