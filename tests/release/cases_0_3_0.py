"""What release 0.3.0 added. `released.Release` says what each list is for."""

MODULES = []
# The release proves `o3-sqrt2`, only assumes uniqueness for `clifford-pi32`, and counts the rest by
# gates as a FORM and by syllables under a typed regex, as in typed.toml.
DERIVED = ["o3-sqrt2", "clifford-pi32", "h-t", "h-t-minus"]
FILES = {f"{name}-form.toml": f"derive {name}.toml -o {name}-form.toml" for name in DERIVED}
TYPED = [f"typed.toml:{name}" for name in ("powers", "minus", "phases", "added")]
FORMS = [*FILES, *TYPED]
COMMANDS = [
    *(f"{command} {form} {n}" for form in FILES for command, n in [("count", 4), ("unrank", 999)]),
    *(f"count {form} 4" for form in TYPED),
    "list typed.toml:powers 2",
    "count two-qubit-t 2",
    "count clifford-cs 10",
    "formula real-ch",
    "unrank clifford-cs 123456789012345678901234567890",
    "sample pauli-v 6 -k 3 --seed 11",
    "sample o3-sqrt2.toml 6 -k 3 --seed 11",
    "sample h-t.toml 6 -k 3 --seed 11",
    "normalize h-t.toml TTTTTTHTHTTHTTH",
    "normalize two-qubit-t 'T1 H1 T1 T1 CZ T2'",
    "normalize clifford-cs 'CS H1 CS CS H2 CS'",
]
PREAMBLE = """
import syllabary as sy
ma = sy.form("ma")
def operator(word):
    return (word.to_numpy().ravel().view(float).round(9) + 0.0).tolist()
def ranks(form):
    return [(n, operator(w), form.rank(w)) for n in (0, 1, 7, 40, 4321) for w in [form.unrank(n)]]
"""
ANSWERS = [f"ranks(sy.form('{form}'))" for form in FORMS]
STORED_WORDS = dict.fromkeys(FORMS, (0, 1, 7, 40, 4321))
FORM = "x.name, x.gate_set.name, x.count(3), ranks(x)"
WORD = "x.gate_set.name, operator(x)"
VALUES = {
    **{f"sy.form('{form}')": FORM for form in (*FORMS, "o3-sqrt2.toml", "h-t.toml", "real-ch")},
    **{f"sy.form('{form}').unrank(4321)": WORD for form in FORMS},
    "sy.word('H T^3 M H T^7', gate_set='h-t-minus.toml')": WORD,
    "sy.word('T1 H2 CZ T2^-1', gate_set='two-qubit-t')": f"str(x), {WORD}",
    "sy.form('two-qubit-t')": "x.name, x.count(1), x.normalize('T1 T1')",
    "sy.gate_set('h-t-minus.toml')": "x.name, x.dimension",
    "sy.least_counts(sy.word('THT').matrix())": "x.t_count, x.h_count, x.k",
    "ma.approximate('rz(0.1)', 1e-3, mixed=True)": "x.words, x.probabilities",
}
PICKLES = {
    "sy.form('clifford-pi32.toml')": FORM,
    "sy.word('T W', gate_set='h-t-minus.toml')": WORD,
    "sy.form('typed.toml:powers').automaton()": "len(x.nodes), x.edges[0].label",
    "sy.compare('typed.toml:minus', 'clifford-pi32-form.toml', t_count=2)": (
        "[p.count for p in x.profiles], bool(x.to_json()), bool(str(x))"
    ),
}
# Their class had no name in the docs. A set with no proved form is now an `OpenSet`.
RECLASSED = {"sy.form('two-qubit-t')", "sy.form('clifford-pi32.toml')"}
CORRECTED = {
    "formula real-ch": {
        "T-count at most n: ": "CH-count at most n:",
        "T-count exactly n: ": "CH-count exactly n:",
    }
}
