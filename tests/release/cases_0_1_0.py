"""What release 0.1.0 offered. `released.Release` says what each list is for."""

MODULES = [
    "syllabary",
    "syllabary.automata",
    "syllabary.rings",
    "syllabary.interop.qiskit",
    "syllabary.interop.qasm",
    "syllabary.interop.cirq",
]
FILES = {"matrix.json": "matrix ma THTSHTHTX --json"}
FORMS = (
    "ma ma-h ma-r et txyz bs bs-original bs-two-sided qutrit qutrit-channel qudit-5 qudit-7 "
    "forms.toml:cheap forms.toml:small-3"
)
FOR_EACH_FORM = [
    "count {} 7",
    "count {} 3 --exactly --json",
    "count {} 4 --up-to-phase",
    "formula {} --json",
    "unrank {} 0",
    "unrank {} 123456789012345678901234567890 --json",
    "sample {} 6 -k 3 --seed 11",
    "normalize {} 'T H S T T X H T Z H H S T H T W'",
    "normalize {} 'H T S H T' --order circuit --json",
    "matrix {} 'T H S T X' --json",
    "draw {} --json",
    "check {} --json",
]
COMMANDS = [
    *(command.format(form) for form in FORMS.split() for command in FOR_EACH_FORM),
    "forms --json",
    "count qudit-97 3",
    "count ma-h 5 --by H",
    "count bs-original 10 --distinct",
    "count '(T|HT|SHT)*C' 4 --distinct",
    "count 'T? (H T)*' 9 -d 11",
    "formula qutrit",
    "bound ma 1e-10 --json",
    "bound qutrit 1e-3",
    "list ma 0",
    "list ma 0 --cliffords shortest",
    "list qutrit 0",
    "list bs-original 1 --exactly --json",
    "list 'T^{1..4} <H>' 1 -d 5",
    "sample qudit-29 3 --seed 5 --json",
    "sample ma 300 --seed 2",
    "rank ma HTSHT",
    "rank bs-original '[H]' --json",
    "rank qutrit 'T S H^3 T X'",
    "rank qudit-7 'T^3 S^2 H T^5 H Z'",
    "accepts ma HTSHT",
    "accepts ma HTHHT --json",
    "accepts ma HTHH --strict --json",
    "normalize ma 'Y E R V Tx Ty† Tz sqrtX S† (HT)^3 W^-1'",
    "normalize qutrit 'Tx Txz^2 Txzz^4 Tz^3 T^-1 H†'",
    "normalize '(HT|SHT)*C' T",
    "rules ma",
    "rules et --cliffords shortest --json",
    "check '(HT|SHT)*C' --json",
    "check '(T|HT|SHT)*C' --json",
    "compare ma bs bs-original -n 8 --weight H=2 --word HTHTTHT --json",
    "compare ma txyz qutrit --format csv",
    "certify 7 --json",
    "matrix ma HTSHT",
    "matrix ma HTSHT --bloch",
    "matrix ma HTSHT --latex",
    "matrix qutrit 'H T' --adjoint --json",
    "synthesize ma matrix.json",
    "synthesize txyz matrix.json --up-to-phase --json",
    "synthesize qutrit matrix.json",
    "t-count ma matrix.json --json",
    "nearest ma matrix.json 4 --json",
    *(
        f"draw ma --residues {view} --json"
        for view in ("unitary", "bloch", "stabilizer", "leading")
    ),
    "draw qutrit --residues adjoint --json",
    "draw qudit-5 --residues leading --json",
    "draw txyz --gates --json",
    "explain ma THTSHT --json",
    "count ma x",
]
PREAMBLE = """
import syllabary as sy
from syllabary import automata
from syllabary.interop import cirq, qasm
ma, qutrit = sy.form("ma"), sy.form("qutrit")
def used(word):
    word.h_prime_count
    return word
def error(call):
    try:
        call()
    except sy.SyllabaryError as raised:
        return raised
lexicon = automata.Lexicon(["a", "b"])
dfa = automata.compile_regex(automata.parse("(a? b)*", lexicon))
syllables = automata.SyllableAutomaton(dfa, {"b"}, {"a": 3})
"""
VALUES = {
    "ma": "x.name, x.regex, x.count(3), x == ma",
    "sy.Form('<a>*C', 5, name='n', sets={'a': 'HT'}, title='t')": "x.declaration, x.count(2)",
    "used(ma.normalize('HTSHTX'))": "x, x * 'T', x == sy.word('HTSHTX'), x.h_prime_count",
    "sy.word('Y E† R V† Tx Ty† Tz W† S† [H]')": "x, x.normalized()",
    "used(sy.word('Txzz^4 T^3 H† Tx^8 W X', 3))": "x, x.normalized()",
    "used(sy.word('T^6 H S† T^2', 7))": "x, x.normalized()",
    "sy.word('H S X', 5).symplectic()": "tuple(x)",
    "sy.word('HT', 3).matrix()": "x.to_json()",
    "sy.Cyclotomic.sqrt(2)": "x",
    "sy.parse_matrix('[[0.6, -0.8], [0.8, 0.6]]')": "x.shape, x.to_numpy().tolist()",
    "ma.formula()": "x.to_json()['closed_form'], x.recurrence",
    "ma.formula().at_most": "x(4), x.terms[0].root",
    "ma.cost(4, {'H': 2})": "x.least, x.mean, x.greatest",
    "ma.bound(1e-3)": "int(x), x.exponent",
    "ma.rejection('HTT')": "x.position, x.found",
    "ma.difference(sy.form('bs'))": "x.word, x.side, x.form",
    "ma.rules()[9]": "x.left, x.right",
    "sy.form('bs-original').check()": "x.complete, x.unique, x.witnesses, bool(str(x))",
    "ma.check()['unique']": "x.answer, x.basis",
    "ma.check().table()": "len(x.header), len(x.rows), bool(x.to_csv())",
    "ma.synthesis([[0, 1], [1, 0]])": "x.word, x.distance",
    "ma.nearest([[0.6, -0.8], [0.8, 0.6]], 3)": "x.word, x.searched",
    "next(ma.batches(5, 7))": "x.start, x.matrices.shape",
    "sy.least_counts(sy.word('THT').matrix())": "x.t_count, x.h_count, x.k",
    "sy.certify(5)": "x.to_json()",
    "ma.residue_graph('bloch')": "x.to_json()['nodes'], x.edges[0].label",
    "ma.explain('THT')": "x.to_json(), len(x.graph.nodes)",
    "sy.compare(ma, qutrit, t_count=3, word='HT')": "x.profiles[1].count, bool(x.to_json())",
    "sy.draw(ma.explain('HT'))": "x.to_json()['graph']['path'], bool(x.to_dot())",
    "sy.plot(sy.compare(ma, t_count=2))": "x.panels, bool(x.to_figure())",
    "sy.report(sy.form('T'), t_count=1)": "x.html[:9]",
    "dfa": "x.accepts('ab'), x.edges",
    "lexicon": "x.names",
    "syllables": "x.rows, x.spell(0, 0, 2)",
    "automata.Ranking(syllables)": "x.unrank(9)",
    "automata.Series([{0: 2}], [3])": "x.total(5)",
    "dfa.difference(dfa - dfa)": "tuple(x)",
    "cirq.WordGate(sy.word('HT', 3))": "x.word",
    "qasm.optimize('OPENQASM 2.0; include \"qelib1.inc\"; qreg q[1]; t q[0]; t q[0];', ma)": (
        "x.version, x.before.t_count, x.after.t_count, x.lost_phase"
    ),
    "error(lambda: sy.word('H?'))": "type(x).__name__, x.position",
    "error(lambda: sy.form('(H|T)*').count(1))": "type(x).__name__",
    "error(lambda: ma.count(10**9))": "type(x).__name__",
    "error(lambda: ma.rank('TT'))": "type(x).__name__",
    "error(lambda: ma.synthesize([[1, 1], [1, 1]]))": "type(x).__name__, x.reason",
}
CORRECTED = {"ma.explain('THT')": {"}]}, 26": "}], 't_is_bound': False}, 26"}}
