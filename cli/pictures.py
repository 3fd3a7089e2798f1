"""The commands `draw`, `explain` and `report`."""

from __future__ import annotations

from typing import Any

import click

from ..errors import InputError
from ..forms.form import Form
from ..forms.open_sets import settled
from ..forms.residues.views import VIEWS
from ..forms.words import Order, Word
from . import options
from .app import app
from .executors import helpers_for, jobs_option
from .output import deliver, note_order, show_json, show_table
from .progress import progress

_residues_option = click.option(
    "--residues", metavar="VIEW", help=f"The residue view: {', '.join(VIEWS)}."
)
_PICTURE_HELP = "Write FILE: svg, png, pdf, dot, tex (TikZ), json, or html to explore."


_layout_options = options.stacked(
    click.option(
        "--layout",
        type=click.Choice(["graph", "table"]),
        help="A table is a grid of states by syllables. By default a graph, unless that is "
        "too crowded or large for a page.",
    ),
    click.option("--no-caption", is_flag=True, help="Leave out the title and the legend."),
    click.option(
        "--direction",
        type=click.Choice(["right", "down"]),
        help="The way that arrows run. By default, whichever reads better on a page.",
    ),
    options.width_option,
)


@app.command()
@options.unsettled_form_argument
@click.option(
    "--word", "text", metavar="WORD", help="Draw this word as a circuit; tex is quantikz."
)
@options.order_option
@_residues_option
@click.option("--gates", is_flag=True, help="Draw the DFA over single gates, not syllables.")
@click.option("-o", "--output", metavar="FILE", help=_PICTURE_HELP)
@_layout_options
@click.option(
    "--end-state",
    is_flag=True,
    help="Draw the closing Clifford as edges to a last state, not as a mark on each state.",
)
@options.json_option
def draw(
    form: Form,
    text: str | None,
    order: Order,
    output: str | None,
    no_caption: bool,
    as_json: bool,
    **how: Any,
) -> None:
    """Draw the form's DFA, its graph of residue classes, or a word's circuit.

    \b
    Example:
      syllabary draw ma --residues unitary -o figure2.svg
      syllabary draw two-qubit-t --word 'T1 CZ H2' -o circuit.tex
    """
    from ..viz import diagram

    if output is None and not as_json:
        raise InputError(
            "there is nowhere to draw. Add -o FILE, such as -o diagram.svg, or --json."
        )
    if text is not None and not text.strip():
        raise InputError("the word is empty. For the identity give I.")
    file_format = output and diagram.Diagram.format_of(output)
    source: Any
    if text is None:
        with progress("building the form"):
            source = settled(form)
    else:
        source = options.one_word(text, form.gate_set, order)
    picture = diagram.draw(source, caption=not no_caption, **how)
    if file_format:
        deliver(picture.to_bytes(file_format), output)
    if as_json:
        show_json(picture.to_json())


@app.command()
@options.form_argument
@options.word_argument
@_residues_option
@click.option("-o", "--output", metavar="FILE", help=f"Also draw the path. {_PICTURE_HELP}")
@_layout_options
@options.json_option
def explain(
    form: Form,
    word: Word,
    order: Order,
    residues: str | None,
    output: str | None,
    no_caption: bool,
    as_json: bool,
    **shape: Any,
) -> None:
    """Follow one of the form's words through a residue graph, from the gate that acts first.

    Each step shows the class, its exponent k, the T-count t and the H'-count h: the
    number of cosets S^a H in the operator's canonical word. A chain form's word is followed
    from the left through its lattices, with a row for each syllable.

    \b
    Example:
      syllabary explain ma THTSHT -o path.svg
    """
    if output is None and (no_caption or any(shape.values())):
        raise InputError(
            "--layout, --no-caption, --direction and --width shape a picture. "
            "Add -o FILE to draw one."
        )
    explanation = form.explain(word, residues)
    if output is not None:
        from ..viz import diagram

        file_format = diagram.Diagram.format_of(output)
        picture = diagram.draw(explanation, caption=not no_caption, **shape)
        deliver(picture.to_bytes(file_format), output)
    note_order(order)
    if as_json:
        show_json({"form": form.name, **explanation.to_json(order=order)})
    else:
        show_table(explanation.table(order=order))


@app.command()
@click.argument("sources", metavar="[FORM]...", nargs=-1)
@options.gates_options
@click.option(
    "-n",
    "--t-count",
    type=options.WholeNumber(),
    default=10,
    metavar="N",
    help="Compare counts and costs at this T-count; 10 by default.",
)
@click.option("-o", "--output", metavar="FILE.html", required=True, help="The page to write.")
@jobs_option(help="Work on J processes: by default up to 3 for the catalogue, and else 1.")
def report(sources: tuple[str, ...], output: str, jobs: int | None, **how: Any) -> None:
    """Write one self-contained page of verdicts, counts, diagrams and plots.

    It opens with the first FORM. With none it covers the catalogue, or the forms of the gate set
    that --gate-set or --dimension gives.

    \b
    Example:
      syllabary report ma bs -o report.html
    """
    is_catalogue = not (sources or how["dimension"] or how["gate_set"])
    with (
        helpers_for(jobs if jobs or is_catalogue else 1, "syllabary.viz.report") as executor,
        progress("drawing") as advance,
    ):
        from ..viz import report as page

        page.check_extension(output)
        written = page.report(*sources, progress=advance, executor=executor, **how)
        deliver(written.html, output)
