"""What release 0.2.0 added. `released.Release` says what each list is for."""

MODULES = []
OTHER_NAMES = {"syllabary.interop.qiskit_plugin": ["CliffordTSynthesis"]}
DROPPED = {"syllabary.errors", "syllabary.limits"}

# Each set has a word in its gates.
BUILT_IN = {
    "sqrt-t": "H Q X Q^2 H T S H Q^3",
    "cyclotomic-6": "H U S H U^2 X U",
    "cyclotomic-12": "U^5 H U S H U^2",
    "v-basis": "V1 H V2 S V3 V3 X",
    "icosahedral": "tau rho tau sigma rho tau",
    "qutrit-r": "R H R X S H R",
}
PROVED = {
    "lab": "H twelfth S Kx K^2 X",
    "hurwitz": "G X E E E G X G G",
    "qutrit-h-r": "G H G H H G",
    "qutrit-d": "D H R S H D X",
}
# The release refutes these, or for `reflection` assumes uniqueness. Their counts of operators,
# their verdicts, their normal forms and what `derive` gives them are free to be corrected. What
# stays is the meaning of the files and the pickles that it wrote.
UNPROVED = {
    "h-t": "H T^3 H T",
    "t-v": "T H V S H T",
    "cnot-dihedral": "T1 K21 X1 T1 S2",
    "reflection": "G H G S G",
}
NATIVE = "--native h,s,sdg,t,tdg"
FILES = {
    **{f"{s}-form.toml": f"derive -g {s}.toml -o {s}-form.toml" for s in PROVED | UNPROVED},
    "native-form.toml": f"derive {NATIVE} -o native-form.toml",
    "priced-form.toml": "derive --native h,s,sdg,sx,t,tdg,x,y,z --weight h=2 -o priced-form.toml",
    "v-matrix.json": "matrix v-basis 'V1 H V2 V3' --json",
    "hurwitz-matrix.json": "matrix hurwitz.toml 'G X G E G' --json",
}
SOUND_FILES = {
    **{f"{name}-form.toml": word for name, word in PROVED.items()},
    "native-form.toml": "SSSTHSHTHT",
    "priced-form.toml": "SSSTHSHTHT",
}
UNPROVED_FILES = {f"{name}-form.toml": word for name, word in UNPROVED.items()}
# A gate-set file stands for the form of its canonical words.
SOUND_FORMS = BUILT_IN | SOUND_FILES | {f"{name}.toml": PROVED[name] for name in ("lab", "hurwitz")}
FOR_EACH_FORM = [
    "count {form} 7",
    "count {form} 0..3 --exactly --format csv",
    "unrank {form} 0",
    "unrank {form} 1000",
    "unrank {form} 123456789012345678901234567890 --json",
    "sample {form} 6 -k 3 --seed 11",
    "matrix {form} '{word}' --json",
]
FOR_EACH_SOUND_FORM = [
    "formula {form} --json",
    "normalize {form} '{word}'",
    "normalize {form} '{word}' --order circuit --json",
]
COMPILED = {"t_count", "error_bound", "approximated", "lost_phase", "notes", "qasm"}
SPELLING = {"regex", "sets", "toml"}
LOOSE = {
    "compile toffoli.qasm --json": {"t_count", "notes", "qasm"},
    "compile angles.qasm --epsilon 1e-3 --json": COMPILED,
    "compile angles.qasm --epsilon-each 1e-2 --native h,s,t,cz --weight h=2 --json": COMPILED,
    "optimize runs.qasm --json": {"notes"},
    f"optimize runs.qasm {NATIVE} --qasm 2 --json": {"notes", "qasm"},
    "optimize runs.qasm --native h,s,sx,t,tdg --weight h=5 --json": {"notes"},
    f"derive {NATIVE} --json": SPELLING,
    "derive -g sqrt-t --json": {"toml"},
    "derive -d 3 --json": {"toml"},
    **{f"derive -g {name}.toml --json": {"toml"} for name in PROVED},
    "derive -g h-t.toml --json": {"form", "dfa_states", "gate_dfa_states", *SPELLING},
}
LIFTED = {"cheapest SSSTHSHT --native H,T"}
UPGRADES = {"normalize ma 'S T W w' --from staq": "--up-to-phase"}
GROWING = {"forms --json": "forms", "gate-sets --json": "gate_sets"}
COMMANDS = [
    *(
        command.format(form=form, word=word)
        for form, word in (SOUND_FORMS | UNPROVED_FILES).items()
        for command in FOR_EACH_FORM
    ),
    *(
        command.format(form=form, word=word)
        for form, word in SOUND_FORMS.items()
        for command in FOR_EACH_SOUND_FORM
    ),
    *(f"check {form} --json" for form in (*BUILT_IN, "lab-form.toml", "hurwitz-form.toml")),
    *(f"gate-sets {name} --json" for name in (*BUILT_IN, "clifford-t", "qutrit-t", "qudit-t-5")),
    *(f"gate-sets {name}.toml --json" for name in PROVED),
    *(f"matrix C '{word}' -g {name}.toml" for name, word in UNPROVED.items()),
    *LOOSE,
    *GROWING,
    "gate-sets no-such-set",
    "list hurwitz-form.toml 1",
    "list h-t-form.toml 1",
    "list icosahedral 0",
    "list v-basis 0 --cliffords shortest",
    "count '(V1|V2|V3)* C' 4 --gate-set v-basis",
    "count '(G|ε) (X G)* C' 4 -g hurwitz.toml --json",
    "count sqrt-t 4 --distinct --up-to-phase",
    "rank hurwitz-form.toml GXGX --json",
    "rank h-t-form.toml 'T^2 H T^5'",
    "rank sqrt-t 'Q H Q^2 S'",
    "accepts sqrt-t 'Q Q' --json",
    "rules hurwitz.toml --json",
    "bound v-basis 1e-10 --json",
    *(f"count ma 0..2 --format {kind}" for kind in ("latex", "markdown", "csv")),
    "count ma 0..2",
    "count ma 0..2 --json",
    "formula ma --latex",
    "formula qutrit --latex",
    "formula sqrt-t --format latex",
    "matrix sqrt-t 'H Q' --latex",
    "cost ma 10 --weight T=10 --json",
    "cost txyz 1..3 --weight H=2 --json",
    "cost ma 1..3 --format csv",
    "cost ma 1..3 --format latex",
    "compare ma bs txyz qutrit -n 1..3",
    "compare ma sqrt-t -n 1..3 --format latex",
    "compare ma sqrt-t -n 2 -n 3 --format csv",
    "compare ma v-basis -n 2 -n 4 --weight T=10,V=30 --word HTH --json",
    "check bs-original --json",
    "check '(HT|SHT)*C' --json",
    "certify 5 --json",
    "normalize ma 'h sx tdg' --from qiskit",
    "normalize ma '[T(0), H(0), Adjoint(S(0))]' --from pennylane",
    """normalize ma "('Tz', 'Tx*')" --from qualtran""",
    "normalize ma 'S T W w' --from staq",
    "normalise ma HTHTTHT",
    f"cheapest SSSTHSHT {NATIVE}",
    "cheapest SSSTHSHT --native h,s,sdg,sx,t,tdg --weight h=5 --json",
    "cheapest 'Q H Q^3 S' --native H,S,Q,T -g sqrt-t --json",
    "cheapest SSSTHSHT --native H,T",
    "synthesize v-basis v-matrix.json --json",
    "synthesize hurwitz-form.toml hurwitz-matrix.json",
    "synthesize sqrt-t v-matrix.json",
    "t-count v-basis v-matrix.json --json",
    "approximate ma 'rz(0.1)' --epsilon 1e-3",
    "approximate ma 'u3(1, 2, 3)' -e 1e-6 --json",
    "approximate bs 'HT rz(pi/128) TH' -e 1e-8 --order circuit --json",
    f"approximate ma 'rx(-0.8)' -e 0.01 {NATIVE} --json",
    "approximate sqrt-t 'u3(1, 2, 3)' -e 0.05 --json",
    "approximate hurwitz.toml 'u3(1, 2, 3)' -e 0.05 --effort 2 --json",
    "distance ma HTH 'rx(0.8)' --json",
    "distance v-basis 'V1 V2' '[[0.6, -0.8], [0.8, 0.6]]' --json",
    "nearest ma '[[1, 0], [0, exp(0.3i)]]' 6 --json",
    "nearest v-basis v-matrix.json 3 --json",
    f"optimize runs.qasm {NATIVE}",
    f"optimize runs.qasm {NATIVE} --only-if-cheaper --angle-tolerance 1e-5",
    "compile angles.qasm",
    "draw sqrt-t --json",
    "draw hurwitz-form.toml --residues leading-adjoint --json",
    "draw ma --end-state --no-caption --direction down --json",
    "explain v-basis 'V1 V2' --json",
]

PREAMBLE = """
import dataclasses
from pathlib import Path
import numpy as np
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.converters import circuit_to_dag
from qiskit.quantum_info import Operator
import syllabary as sy
from syllabary.interop import cirq, qasm
from syllabary.interop.qiskit import CompilePass, NormalFormPass, compile_circuit, to_circuit
ma = sy.form("ma")
turn = [[0.6, -0.8], [0.8, 0.6]]
angles = QuantumCircuit(2)
angles.ry(1, 0), angles.cx(0, 1), angles.rz(0.3, 1)
def text(name):
    return Path(name).read_text(encoding="utf-8")
def used_form(form):
    form.count(3), form.formula(), form.rank(form.sample(2, seed=1)), form.dfa
    return form
def used_word(word):
    word.matrix(), word.syllables, word.t_count, str(word), hash(word)
    return word
def used_set(gates):
    sy.derive(gates).sample(2, seed=1).matrix()
    return gates
def used_pass(step):
    step.run(circuit_to_dag(to_circuit("HTTHT")))
    return step
def ranks(form):
    words = [form.sample(n, seed=n) for n in (0, 1, 2, 9)]
    return [(str(word), form.rank(str(word))) for word in words]
def gates(circuit):
    return [step.name for step in circuit.data]
def within(circuit, other, bound, phase=0):
    gap = np.exp(1j * phase) * Operator(circuit).data - Operator(other).data
    return bool(np.linalg.norm(gap, 2) <= bound + 1e-12)
def through_plugin(matrix, epsilon):
    circuit = QuantumCircuit(1)
    circuit.unitary(matrix, [0])
    basis = ["h", "s", "sdg", "t", "tdg", "cx"]
    result = transpile(
        circuit,
        basis_gates=basis,
        optimization_level=0,
        unitary_synthesis_method="syllabary",
        unitary_synthesis_plugin_config={"epsilon": epsilon},
    )
    return set(gates(result)) <= set(basis), within(result, circuit, epsilon)
"""
ANSWERS = [
    *(f"ranks(sy.form('{form}'))" for form in SOUND_FORMS | UNPROVED_FILES),
    "ranks(sy.derive(native='h,s,sdg,t,tdg'))",
    "round(ma.distance('HTH', 'rx(0.8)'), 12)",
    "round(ma.distance('HTSHTW', turn), 12)",
    "round(sy.form('qutrit').distance('H T', np.eye(3)), 12)",
    "round(sy.form('hurwitz.toml').distance('G X', 'u3(1, 2, 3)'), 12)",
    "round(ma.nearest(turn, 10).distance, 10)",
    "round(sy.form('qutrit').nearest(np.diag([1, 1, np.exp(0.3j)]), 1).distance, 10)",
    "ma.approximate('HT rz(pi/128) TH', '1e-30').t_count",
    "sy.read_word('h sx tdg', source='qiskit')",
    "ma.counts(range(4), exactly=True)",
    "ma.formula().to_latex(), ma.formula().at_most.to_latex(), ma.formula().to_sympy()",
    "sy.word('HT').to_numpy().round(9).real.tolist()",
    "through_plugin(turn, 1e-3)",
    # A compiled T-count may fall, or rise by 1%.
    "qasm.compile(text('toffoli.qasm')).t_count <= 7",
    "qasm.compile('include \"stdgates.inc\"; qubit q; u3(1, 2, 3) q;', epsilon=1e-6).t_count <= 58",
    "(x := compile_circuit(angles, epsilon=1e-3)).error_bound <= 1e-3, x.t_count <= 63, "
    "within(x.circuit, angles, x.error_bound)",
    "(x := qasm.compile(text('angles.qasm'), epsilon=1e-3)).error_bound <= 1e-3, x.t_count <= 63, "
    "within(qasm2.loads(x.qasm), angles, x.error_bound, x.lost_phase)",
    "CompilePass(epsilon=1e-2)(angles, x := {}).num_qubits, x['t_count'] > 0, "
    "x['error_bound'] <= 1e-2",
]

UNPROVED_WORDS = {s: f"sy.word('{word}', gate_set='{s}.toml')" for s, word in UNPROVED.items()}
# A new word over these prints as in any set that counts gates. An old one prints as it did.
RESPELLED = ("h-t", "t-v")
GATE_SET = "x.name, x.title, x.source, x.dimension, x.up_to_phase"
FORM = "x.name, x.declaration, x.gate_set.name, x.count(3), x.unrank(777), ranks(x)"
WORD = "str(x), x.gate_set.name, x.matrix().to_json()"
SOUND_WORD = f"{WORD}, x.t_count, x.syllables, x.normalized(), x * x"
APPROXIMATION = "x.word, x.t_count, round(x.distance, 12), x.optimal, x.closest"
SUMMARY = "x.name, x.free_order, x.costly_order, x.shared_order, x.growth, x.uniqueness, x.relation"
VALUES = {
    **{
        f"used_set(sy.gate_set('{name}'))": f"{GATE_SET}, x == sy.gate_set('{name}')"
        for name in (*BUILT_IN, "clifford-t", "qutrit-t", "qudit-t-5")
    },
    "sy.gate_set('hurwitz.toml')": f"{GATE_SET}, sy.word('G X G', gate_set=x).normalized()",
    "used_set(sy.gate_set('lab.toml'))": f"{GATE_SET}, sy.word('twelfth Kx', gate_set=x)",
    "sy.gate_set({'free': {'H': '[[1, 1], [1, -1]] / sqrt(2)', 'S': 'diag(1, i)'}, "
    "'costly': {'T': 'diag(1, exp(i*pi/4))'}})": f"{GATE_SET}, sy.derive(x).count(3)",
    "sy.gate_set('h-t.toml')": f"{GATE_SET}, sy.word('H T^3', gate_set=x).matrix().to_json()",
    "ma": "x == ma, x.gate_set.name",
    "sy.Form('<v>*C', name='n', sets={'v': 'V1|V2'}, gate_set='v-basis')": FORM,
    **{f"used_form(sy.form('{form}'))": FORM for form in BUILT_IN | SOUND_FILES | UNPROVED_FILES},
    **{
        f"used_word(sy.form('{form}').normalize('{word}'))": SOUND_WORD
        for form, word in (BUILT_IN | SOUND_FILES).items()
    },
    **{f"used_word(sy.form('{form}').sample(3, seed=4))": WORD for form in UNPROVED_FILES},
    **{text: WORD for name, text in UNPROVED_WORDS.items() if name not in RESPELLED},
    "used_word(ma.normalize('HTSHTX'))": SOUND_WORD,
    "sy.word('T^6 H S† T^2', 7)": "x, x.normalized()",
    "sy.word('√T H Q^3 W', gate_set='sqrt-t')": SOUND_WORD,
    "sy.cheapest('SSSTHSHT', ['h', 's', 'sx', 't', 'tdg'], {'h': 5})": SOUND_WORD,
    "cirq.WordGate(sy.word('Q H', gate_set='sqrt-t'))": "x.word",
    "ma.approximate('u3(1, 2, 3)', 1e-4)": APPROXIMATION,
    "sy.form('hurwitz.toml').approximate('u3(1, 2, 3)', 0.05)": APPROXIMATION,
    "sy.form('v-basis').nearest(turn, 2)": "x.word.t_count, round(x.distance, 10), x.searched",
    "sy.form('sqrt-t').synthesis([[0, 1], [1, 0]])": "x.word, x.distance, x.up_to_phase",
    "sy.gate_set_summary('v-basis')": f"{SUMMARY}, x.definitions, bool(x.table().rows)",
    "sy.gate_set_summary('hurwitz.toml')": f"{SUMMARY}, x.to_json()['first_count']",
    "sy.form('sqrt-t').formula()": "x(4), x.recurrence, x.to_latex()",
    "sy.form('v-basis').cost(3, {'V': 30})": "x.least, x.mean, x.greatest",
    "sy.form('v-basis').bound(1e-3)": "int(x), x.exponent",
    "sy.form('(HT|SHT)*C').check()": "x.complete, x.complete_up_to_phase, x.relation, x.witnesses",
    "sy.form('hurwitz.toml').check()['unique']": "x.answer, x.assumed",
    "sy.count_table(ma, 'sqrt-t', t_count=range(3))": "x.header, x.rows, x.to_latex()",
    "sy.compare(ma, 'sqrt-t', t_count=[2, 3], weights={'T': 10, 'Q': 25})": (
        "len(x.by_t_count), [round(p.per_digit('weighted'), 6) for p in x.profiles], "
        "bool(x.to_json()), bool(x.to_latex())"
    ),
    "sy.compare('v-basis', t_count=2).profiles[0]": "x.count, x.operator_growth",
    "sy.form('hurwitz.toml').residue_graph('leading-adjoint')": (
        "x.gate_set.name, len(x.nodes), x.edges[0].label"
    ),
    "sy.form('v-basis').explain('V1 V2')": "x.word, [v.k for v in x.visits], len(x.graph.nodes)",
    "sy.draw(sy.form('sqrt-t'), caption=False, direction='down', end_state=True)": (
        "x.caption, x.direction, x.end_state, bool(x.to_dot())"
    ),
    "sy.parse_matrix('[[0.6, -0.8], [0.8, 0.6]]')": "x.shape, x.digits, x.to_numpy().tolist()",
    "sy.certify(5)": "x.prime, x.unique, x.moves[0]",
    "qasm.optimize(text('runs.qasm'), native='h,s,sx,t,tdg')": (
        "x.qasm, x.before, x.after, x.lost_phase, len(x.notes) > 0"
    ),
    "used_pass(NormalFormPass('bs', only_if_cheaper=True))": "gates(x(to_circuit('HTTHT')))",
    "sy.SyllabaryWarning('careful')": "type(x).__name__, x.args",
}
PICKLES = {
    **{UNPROVED_WORDS[name]: WORD for name in RESPELLED},
    "used_form(sy.derive(native='h,s,sdg,t,tdg'))": FORM,
    "used_form(sy.form('h-t.toml'))": FORM,
    "used_word(sy.form('h-t.toml').normalize('T H T^4 H T'))": WORD,
    "used_word(sy.form('t-v.toml').normalize('T H V S H T'))": WORD,
    "sy.gate_set_summary('h-t.toml')": "x.name, x.uniqueness, list(map(str, x.relation))",
    "sy.form('h-t.toml').check()": "x.unique, list(map(str, x.relation)), bool(str(x))",
    "qasm.compile(text('angles.qasm'), epsilon=1e-2)": (
        "x.qasm, x.version, x.t_count, x.error_bound, x.approximated, x.lost_phase, x.notes"
    ),
    # Qiskit's own pickles of circuits last for one of its versions.
    "dataclasses.replace(compile_circuit(angles, epsilon=1e-2), circuit=None)": (
        "x.t_count, x.error_bound, x.approximated"
    ),
    # These name internal classes, which must therefore still be found where they were.
    "used_pass(NormalFormPass(native='h,s,sx,t', weights={'h': 3}))": (
        "gates(x(to_circuit('HTTHT')))"
    ),
    "CompilePass(epsilon_each=1e-2)": "within(x(angles), angles, 2e-2)",
    "used_pass(CompilePass(epsilon=1e-2, native='h,s,t,cz'))": (
        "set(gates(y := x(angles))) <= {'h', 's', 't', 'cz'}, within(y, angles, 1e-2)"
    ),
}

# Stored forms over these sets count and rank their syllables as before, which is now by level.
MIXED = [f"{name}-form.toml" for name in ("h-t", "t-v", "cnot-dihedral")]
REDECLARED = {f"used_form(sy.form('{form}'))" for form in (*MIXED, "h-t.toml")}
FAR_WORD = "unrank {}-form.toml 123456789012345678901234567890 --json"
AS_GATES = {"B1": "T H S^-2 H V"}
COUNTS = {
    "sqrt-t": "Q-count",
    "cyclotomic-6": "U-count",
    "cyclotomic-12": "U-count",
    "v-basis": "V-count",
    "icosahedral": "tau-count",
    "qutrit-r": "R-count",
    "lab-form.toml": "K-count",
    "hurwitz-form.toml": "G-count",
    "qutrit-h-r-form.toml": "G-count",
    "qutrit-d-form.toml": "costly-gate count",
    "lab.toml": "K-count",
    "hurwitz.toml": "G-count",
    "reflection-form.toml": "G-count",
}
CORRECTED = {
    **{f"count {x} 0..3 --exactly --format csv": {"T-count": name} for x, name in COUNTS.items()},
    **{f"count {form} 0..3 --exactly --format csv": {"T-count": "level"} for form in MIXED},
    FAR_WORD.format("h-t"): {'"t_count": 34': '"t_count": 162'},
    FAR_WORD.format("t-v"): {'"t_count": 23': '"t_count": 31', **AS_GATES},
    "sample t-v-form.toml 6 -k 3 --seed 11": AS_GATES,
    "ranks(sy.form('t-v-form.toml'))": AS_GATES,
    "used_form(sy.form('t-v-form.toml'))": AS_GATES,
    "matrix C 'G H G S G' -g reflection.toml": {"/40)\n": "/40)\n# a multiple of the unitary\n"},
    "formula v-basis --json": {"5ⁿ/5": "5ⁿ⁻¹"},
    "formula icosahedral --json": {"59ⁿ/59 ": "59ⁿ⁻¹ "},
    "formula hurwitz-form.toml --json": {"11ⁿ/11": "11ⁿ⁻¹"},
    "formula hurwitz.toml --json": {"11ⁿ/11": "11ⁿ⁻¹"},
    "count '(G|ε) (X G)* C' 4 -g hurwitz.toml --json": {'_phase": false': '_phase": true'},
}
