"""The commands `gate-sets`, `derive` and `cheapest`."""

from __future__ import annotations

import dataclasses
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ..errors import InputError, LimitError, SyllabaryError
from ..forms.form import language_of
from ..forms.library import choose_or_qubit
from ..forms.library.built_in import gate_set_families
from ..forms.library.finding import gate_sets
from ..forms.words import Order
from ..forms.words.word import unpack
from ..text.numbers import json_number
from ..text.table import Table
from . import options
from .app import app
from .formats import check_programs, family_cells, qasm_option, show_programs
from .output import deliver, note, note_order, note_syllables, show_json, show_table, stream

_ABOUT = ("name", "title", "source", "dimension", "up_to_phase")


@app.command("gate-sets")
@click.argument("source", metavar="[NAME|FILE]", required=False)
@options.json_option
def gate_sets_command(source: str | None, as_json: bool) -> None:
    """List the built-in gate sets, or give one set's groups, growth and proof of uniqueness.

    \b
    Example:
      syllabary gate-sets v-basis
    """
    from ..forms.checking.summary import gate_set_summary

    if source is not None:
        summary = gate_set_summary(source)
        note_syllables(choose_or_qubit(None, source))
        if as_json:
            show_json(summary.to_json())
        else:
            show_table(summary.table())
    elif as_json:
        show_json({"gate_sets": [{key: getattr(x, key) for key in _ABOUT} for x in gate_sets()]})
    else:
        rows = []
        for members in gate_set_families():
            first = members[0]
            title = first.title if first.title == members[-1].title else f"{first.title}, …"
            rows.append((*family_cells(members), title, first.source))
        show_table(Table(("name", "d", "gates", "source"), tuple(rows)))


@app.command()
@click.argument("source", metavar="[GATE_SET]", required=False)
@options.gates_options
@options.native_options()
@click.option(
    "--keep-order",
    is_flag=True,
    help="Order the syllables as their gates stand in the file, and not for a small DFA.",
)
@click.option(
    "--name-syllables",
    is_flag=True,
    help="Name the conjugates of the costly gates G1, G2 and so on, for a plainer diagram.",
)
@options.unproved_option
@click.option("--chain", is_flag=True, help="Find the form from chains of lattices, by level.")
@click.option("-o", "--output", metavar="FORM.toml", help="Write the form file here.")
@options.json_option
def derive(
    source: str | None,
    dimension: int | None,
    gate_set: str | None,
    output: str | None,
    as_json: bool,
    **how: Any,
) -> None:
    """Write a gate set's canonical form, or with --native the cheapest form, as a form file.

    \b
    Example:
      syllabary derive --native h,s,sdg,t,tdg -o cheap.toml
    """
    from ..forms.deriving import derive as deriving
    from ..forms.graphs.states import gate_states, syllable_states
    from ..forms.language.native import native_gates

    if source is not None and gate_set is not None:
        raise InputError("the gate set was given twice. Leave out --gate-set.")
    gate_set = gate_set or source
    native, prices = how["native"], (how["weights"], how["shortest"])
    try:
        form = deriving.derive(gate_set, dimension=dimension, **how)
    except LimitError:
        # The mean takes no DFA, so it is often in reach still.
        with suppress(SyllabaryError):
            gates = native_gates(choose_or_qubit(dimension, gate_set), native or "", *prices)
            mean, name = deriving.mean_costs(gates)[0], gates.gate_set.notation.count_name
            note(f"the cheapest words cost {mean:.7g} per {name} on average")
        raise
    note_syllables(form.gate_set)
    if to_file := output not in (None, "-"):
        form = dataclasses.replace(form, name=Path(str(output)).stem)
    language = language_of(form)
    states, by_gate = syllable_states(language.by_syllable)[0], gate_states(language)
    facts: dict[str, Any] = {"dfa_states": states, "gate_dfa_states": by_gate}
    size = f"{len(form.syllables):,} syllables" if how["chain"] else f"{by_gate} by gate"
    lines = [f"DFA: {states} states by syllable, {size}", *filter(None, [form.caveat])]
    if native is not None:
        gates = native_gates(form.gate_set, native, *prices)
        own, rivals = deriving.mean_costs(gates)
        facts["optimal"] = gates.words.form_is_least
        if not gates.words.form_is_least:
            lines.append("its words have the fewest costly gates, but not always the least price")
        facts |= {"mean_cost": own, "catalogue_mean_costs": rivals}
        rows = ((name, f"{mean:.7g}") for name, mean in [(form.name, own), *rivals.items()])
        heading = f"mean cost per {form.gate_set.notation.count_name}"
        lines += str(Table(("form", heading), tuple(rows))).split("\n")
    if to_file:
        deliver(form.to_toml(), output)
    if as_json:
        named = {"form": form.name, "gate_set": form.gate_set.name}
        declared = {"regex": form.regex, "sets": dict(form.sets), "syllables": dict(form.syllables)}
        facts |= {"title": form.title, "caveat": form.caveat or None}
        show_json({**named, **facts, **declared, "toml": form.to_toml()})
    elif to_file:
        deliver("".join(f"{line}\n" for line in lines), None)
    else:
        # As comments, so that the output is a form file still.
        deliver("".join(f"# {line}\n" for line in lines) + form.to_toml(), "-")


@app.command()
@click.argument("parts", metavar="[WORD]", nargs=-1)
@options.native_options(required=True)
@options.gates_options
@options.word_file_option
@options.dialect_option
@options.drop_phase_option
@options.order_option
@qasm_option
@options.json_option
def cheapest(
    parts: tuple[str, ...],
    native: str,
    weights: dict[str, str],
    shortest: bool,
    dimension: int | None,
    gate_set: str | None,
    file: str | None,
    dialect: str | None,
    up_to_phase: bool,
    order: Order,
    as_qasm: bool,
    as_json: bool,
) -> None:
    """Spell each word in native gates: the fewest costly ones, and then the least price.

    A word that is not proved least has a comment that says so. The phase W is exact and free.
    With no WORD and no --file, reads one word a line from standard input.

    \b
    Example:
      syllabary cheapest SHTSHTSSS --native h,s,sdg,t,tdg --weight h=2
    """
    from ..forms.deriving import derive as deriving
    from ..forms.language.native import native_gates

    chosen = choose_or_qubit(dimension, gate_set)
    gates = native_gates(chosen, native, weights, shortest)
    read = options.word_reader(chosen, order, dialect, up_to_phase)
    given = options.read_words(" ".join(parts) if parts else None, file, read)
    if not given:
        note("the input holds no words")
    if as_qasm:
        check_programs(chosen, len(given), as_json)
    words = [deriving.cheapest_over(gates, word) for _, word in given]
    texts = [word.format(order=order) for word in words]
    note_order(order)
    if not (as_json or as_qasm):
        stream(False, (word.describe(order=order) for word in words), {})
        return
    costs = [json_number(gates.cost(unpack(word).codes)) for word in words]
    t_counts = [word.t_count for word in words]
    asked = {"gate_set": chosen.name, "native": gates.names, "shortest": shortest, "order": order}
    optimal = [word.optimal for word in words]
    data = {**asked, "words": texts, "t_counts": t_counts, "costs": costs, "optimal": optimal}
    if as_qasm:
        show_programs(words, as_json, data)
    else:
        show_json(data)
