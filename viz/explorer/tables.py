"""All that the page's script is told, as plain values for JSON."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from ...errors import InfiniteLanguageError, LimitError
from ...forms.form import Form, language_of
from ...forms.graphs.explain import Explanation
from ...forms.graphs.graph import Graph, Node
from ...forms.graphs.states import syllable_states
from ...forms.language.compiled import Language
from ...forms.residues.views import VIEWS, Residue
from ...text.escaping import printable, shortened
from .free_letters import FreeLetters
from .notation import notation_table
from .reading import Route, declared_table, reader_tables, shortest_routes, syllables_of
from .tracking import Tracking, track

_LONGEST_LABEL = 200
_Json: TypeAlias = dict[str, Any]
_Number: TypeAlias = Callable[[Residue], int]


class Subject(NamedTuple):
    """The form that a diagram is of, whether its DFA reads single gates, and a word to start on."""

    form: Form
    gates: bool = False
    explanation: Explanation | None = None


def contents(drawn: Graph, subject: Subject | None) -> tuple[dict[str, Graph], _Json]:
    """The graphs, of which there may be a "dfa" and a "residues", and the tables."""
    graphs, notes = {"dfa" if drawn.nodes[0].residue is None else "residues": drawn}, []
    if subject and "dfa" not in graphs:
        is_spelled = subject.form.syllables and drawn.view
        graphs = {"dfa": subject.form.automaton(drawn.view if is_spelled else None), **graphs}
    elif subject and subject.form.syllables:
        pass  # A residue graph would spell them out, so it has to be asked for.
    elif subject and not subject.form.views:
        notes.append("This gate set has no residue view.")
    elif subject:
        try:
            graphs["residues"] = subject.form.residue_graph()
        except (InfiniteLanguageError, LimitError) as error:
            notes.append(f"There is no residue graph: {error}")
    # That of a residue graph includes that of its form's DFA.
    if caveat := graphs.get("residues", drawn).caveat:
        notes.append(printable(caveat))
    # The nodes of the residue graph come first, so that a class and its node have one number.
    numbers: dict[Residue | None, int] = {}

    def number(residue: Residue | None) -> int:
        return numbers.setdefault(residue, len(numbers))

    for node in graphs["residues"].nodes if "residues" in graphs else ():
        number(node.residue)
    tables: _Json = {name: _graph_table(graph, number) for name, graph in graphs.items()}
    if subject:
        _add_form(tables, subject, graphs.get("residues"), number, notes)
    return graphs, tables | {"classes": list(numbers), "notes": notes}


def _graph_table(graph: Graph, number: _Number) -> _Json:
    def row(node: Node) -> _Json:
        own = {"accepting": node.accepting, "facts": node.facts, "states": node.states}
        return {**own, "classes": list(map(number, node.classes))}

    edges = (
        (e.source, e.target, e.dk or 0, shortened(e.label, _LONGEST_LABEL)) for e in graph.edges
    )
    return {"nodes": list(map(row, graph.nodes)), "edges": list(edges)}


def _add_form(
    tables: _Json, subject: Subject, residues: Graph | None, number: _Number, notes: list[str]
) -> None:
    form, language = subject.form, language_of(subject.form)
    if subject.gates or residues:
        language = language.in_gates
    shortest = shortest_routes(language)
    tables |= {
        "notation": notation_table(form.gate_set),
        "readers": reader_tables(language),
        "syllables": syllables_of(language),
        "declared": declared_table(language),
    }
    _add_states(tables["dfa"], language, subject.gates, shortest)
    if subject.explanation and subject.explanation.chain:
        tables["explained"] = {"word": str(subject.explanation.word), "visits": []}
    if not (residues and residues.view):
        return
    view, is_listed = VIEWS[residues.view], False
    tables |= {"steps": view.steps, "tIsBound": not form.gate_set.forms.is_proved}
    if tables["tIsBound"]:
        notes.append("Canonical words are not proved unique here, so t is only an upper bound.")
    if not subject.gates:
        for node, own in zip(tables["dfa"]["nodes"], form.automaton(view.name).nodes, strict=True):
            node["classes"] = sorted(map(number, own.classes))
    else:
        for place, node in enumerate(tables["residues"]["nodes"]):
            node["states"] = [language.automaton.dfa_states[state] for state in node["states"]]
            for state in node["states"]:
                tables["dfa"]["nodes"][state]["classes"].append(place)
    try:
        letters = FreeLetters(language, view)
        tracking = track(language, view, letters)
    except LimitError as error:
        notes.append(f"The page has no table for the classes of a typed word: {error}")
    else:
        tables |= {"kinds": letters.table(), "tracking": _tracking_table(tracking, number)}
        tables["knowsH"], is_listed = tracking.knows_h, letters.is_listed
        for node, own in zip(tables["residues"]["nodes"], residues.nodes, strict=True):
            if own.residue in tracking.endings:
                state, ending = tracking.endings[own.residue]
                route = shortest[language.automaton.dfa_states[state], True]
                node["word"] = list(route.codes + ending)
        if not tracking.knows_h:
            notes.append("Here h depends on the whole word, and is shown only where it is known.")
    if subject.explanation:
        tables["explained"] = _explained(form, subject.explanation, is_listed, number)


def _add_states(
    table: _Json, language: Language, gates: bool, shortest: dict[tuple[int, bool], Route]
) -> None:
    """`targets` is the DFA over gates. `shown` gives the node of each of its states that has one,
    and `end` the node that tails lead to.
    """
    dfa = language.dfa
    table |= {"targets": [dict(row) for row in dfa.edges], "byGates": gates}
    states = range(len(dfa.edges)) if gates else language.by_syllable.dfa_states
    table["shown"] = shown = {state: node for node, state in enumerate(states)}
    table["end"] = end = None if gates else syllable_states(language.by_syllable)[1]
    # They come shortest first.
    for (state, at_cut), route in shortest.items():
        if gates or at_cut:
            table["nodes"][shown[state]].setdefault("letters", route.letters)
        elif state in dfa.accepting and end is not None:
            table["nodes"][end].setdefault("letters", route.letters)


def _tracking_table(tracking: Tracking, number: _Number) -> list[_Json]:
    """For each state its class, and by a step's gates the next state and the changes in k, t, h."""
    knows_h, places = tracking.knows_h, {tracking.start: 0}
    rows: list[_Json] = [{"class": number(tracking.start.residue), "moves": {}}]
    # A move is met only after one that leads to its source.
    for (state, codes), (move,) in tracking.moves.items():
        if move:
            if places.setdefault(move.target, len(places)) == len(rows):
                rows.append({"class": number(move.target.residue), "moves": {}})
            dh = min(tracking.changes_in_h[state, codes]) if knows_h else 0
            outcome = places[move.target], move.dk, move.dt, dh
            rows[places[state]]["moves"][",".join(map(str, codes))] = outcome
    return rows


def _explained(form: Form, explanation: Explanation, is_listed: bool, number: _Number) -> _Json:
    """The exact values for this one word, which the tables may not give."""
    # Without a list of the group, the page could not tell that a Clifford letter is no step.
    word = explanation.word if is_listed else form.respell(explanation.word)
    visits = [(number(visit.residue), visit.k, visit.t, visit.h) for visit in explanation.visits]
    return {"word": str(word), "visits": visits}
