"""One self-contained HTML page about some forms.

Every number on it is computed as it is written, and each section has a file here.
"""

from __future__ import annotations

import html
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from string import Template
from typing import Any

from ... import files
from ...errors import InputError
from ...forms.catalogue import FormLike, catalogue, catalogue_families, resolve
from ...forms.comparison.compare import compare
from ...forms.deriving.derive import derive
from ...forms.form import Form
from ...forms.gates import GateSet
from ...forms.library import GateSetLike, choose
from ...progress import Progress, counted
from ...text.escaping import to_html
from ..picture import Picture
from .ahead import Ahead
from .approximation import approximation_section, reach_of, reaches_wanted
from .cheapest import cheapest_section, derivations_for
from .comparison import comparison_section, plots_wanted
from .each_form import form_entry, forms_section
from .figures import Figures, diagram_svg, views_in_order
from .gate_sets import families_section, family_entry, gate_sets_section
from .markup import Section
from .opening import opening_section
from .ranking import by_gate_set

_MOST_UNFOLDED_FORMS = 3


@dataclass(frozen=True, repr=False)
class Report:
    """A web page that needs no network, as `report` gives it. A notebook shows it in a frame.

    Attributes:
        html: The whole page.

    >>> sy.report("HT").html[:15]
    '<!DOCTYPE html>'
    """

    html: str

    def save(self, path: files.PathLike) -> None:
        """Write the page whole or not at all.

        Args:
            path: A name that ends in .html.

        Raises:
            InputError: It ends otherwise, or cannot be written.

        >>> sy.report("HT").save("page.html")
        """
        check_extension(path)
        files.write_whole(path, self.html)

    def __repr__(self) -> str:
        return f"<Report of {len(self.html):,} characters>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" style="width: 100%; height: 40em; border: '
            '0"></iframe>'
        )


def check_extension(path: files.PathLike) -> None:
    if files.extension(path) not in ("html", "htm"):
        raise InputError(
            f"the report is a web page, and {path} does not end in .html. Choose another name."
        )


def report(
    *forms: FormLike | Iterable[FormLike],
    t_count: int = 10,
    dimension: int | None = None,
    progress: Progress | None = None,
    gate_set: GateSetLike | None = None,
    executor: Executor | None = None,
) -> Report:
    """One page of counts, figures, verdicts and costs. The same forms give the same page.

    Args:
        forms: Forms, names, regexes or files, one by one or in a list. The page opens with the
            first. With none it covers the catalogue, or the gate set if one is given.
        t_count: Where to compare counts and costs.
        dimension: The prime whose Clifford+T gates a typed regex is over.
        progress: Called with the number of sections and forms done, and of all.
        gate_set: Any other gate set for a typed regex.
        executor: A process pool that takes a share of the work. The page is the same.

    Returns:
        The page. A diagram that is too large, or lacks Graphviz, gives way to a note.

    Raises:
        InputError: A form or the gate set cannot be read.
        LimitError: The T-count is too great.

    >>> "192·(3·2ⁿ − 2)" in report("ma").html
    True
    """
    chosen: list[Form] = resolve(forms, dimension, gate_set)
    families: list[str] = []
    if not chosen and (wanted := choose(dimension, gate_set)):
        chosen = _forms_over(wanted)
    elif not chosen:
        members = catalogue_families()
        chosen = [family[0] for family in members.values()]
        families = [name for name, family in members.items() if family[1:]]
    with closing(Ahead(executor)) as ahead:
        return _written(chosen, families, t_count, ahead, progress)


def _written(
    forms: Sequence[Form],
    families: Sequence[str],
    t_count: int,
    ahead: Ahead,
    progress: Progress | None,
) -> Report:
    ahead.expect(family_entry, ((name,) for name in families))
    # A worker would have to build each gate set again, which pays only for one with many forms.
    rivals = [form for form in forms if sum(x.gate_set is form.gate_set for x in forms) > 1]
    diagrams = [(form, view) for form in rivals for view in (None, *views_in_order(form))]
    ahead.expect(diagram_svg, reversed(dict.fromkeys(diagrams)))
    comparison, figures = compare(*forms, t_count=t_count), Figures(ahead)
    groups = by_gate_set(comparison.profiles)
    reaches, plots = reaches_wanted(comparison.profiles), plots_wanted(comparison, groups)
    ahead.expect(Picture.to_svg, ((panel,) for _, panels in plots[:1] for panel in panels[::-1]))
    ahead.expect(reach_of, reversed(reaches))
    derivations = derivations_for(groups)
    # In the order of the page, since a diagram stands where it is first asked for.
    writers: list[Callable[[], Section | None]] = [
        partial(opening_section, groups, derivations, figures),
        partial(cheapest_section, groups, derivations),
        partial(gate_sets_section, groups, figures),
        partial(approximation_section, reaches, figures, ahead),
        partial(comparison_section, comparison, plots, figures),
    ]
    is_unfolded, numbered = len(forms) <= _MOST_UNFOLDED_FORMS, enumerate(comparison.profiles)
    of_forms = [
        partial(form_entry, number, each, figures, is_unfolded) for number, each in numbered
    ]
    steps: list[Callable[[], Any]] = [*writers, *of_forms]
    parts = [write() for write in counted(steps, len(steps), progress)]
    sections, entries = parts[: len(writers)], parts[len(writers) :]
    sections += [
        forms_section(entries),
        families_section([ahead.result(family_entry, name) for name in families]),
    ]
    return Report(_page(list(groups), [section for section in sections if section]))


def _forms_over(gate_set: GateSet) -> list[Form]:
    built_in = [form for form in catalogue() if form.gate_set is gate_set]
    return built_in or [replace(derive(gate_set), name=gate_set.name)]


def _page(gate_sets: Sequence[GateSet], sections: Sequence[Section]) -> str:
    template, style = (
        Path(__file__).with_name(name).read_text("utf-8") for name in ("page.html", "page.css")
    )
    first, *others = dict.fromkeys(gate_set.title or gate_set.name for gate_set in gate_sets)
    rest = " and other gate sets" if others[1:] else "".join(f" and {other}" for other in others)
    return Template(template).substitute(
        title=to_html(f"Normal forms: {first}{rest}"),
        style=style,
        navigation="".join(section.link() for section in sections),
        sections="\n".join(section.to_html() for section in sections),
    )
