"""A word's path through a residue graph, computed from its exact matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...automata.syllables import Letter
from ...text.table import Table, Tabular
from ..gates import GateSet
from ..residues.views import Residue, View
from ..words import Order, Word
from .graph import Graph
from .lattices import ChainStep
from .steps import Step, apply, cut_word


class Visit(NamedTuple):
    """The class after multiplying by `gates` on the left, and that operator's k, T-count and
    H′-count.

    >>> form("ma").explain("T", "bloch").visits[-1]
    Visit(gates=word('T'), residue=((1, 1, 0), (1, 1, 0), (0, 0, 0)), k=1, t=1, h=0)
    """

    gates: Word
    residue: Residue
    k: int
    t: int
    h: int


@dataclass(frozen=True, repr=False)
class Explanation(Tabular):
    """The visits start at the identity, and then follow the word from its right end.

    A chain form has no visits unless a view is asked for. It has the word's `chain` of lattices.

    >>> [str(visit.gates) for visit in form("ma").explain("HT").visits]
    ['I', 'T', 'H']
    """

    word: Word
    view: str
    visits: tuple[Visit, ...]
    _graph: Callable[[str | None], Graph] = field(compare=False)
    _form: Any = field(default=None, compare=False)
    chain: tuple[ChainStep, ...] = ()

    @property
    def graph(self) -> Graph:
        """The residue graph that the path runs through, or the DFA that a chain does."""
        return self._graph(None if self.chain else self.view)

    def to_json(self, *, order: Order = "matrix") -> dict[str, Any]:
        """The word, the view and the steps, as `explain --json` prints them.

        Args:
            order: The order in which words are written.
        """
        steps = [
            v._asdict()
            | {"gates": v.gates.format(order=order), "residue": list(map(list, v.residue))}
            for v in self.chain or self.visits
        ]
        about = {"word": self.word.format(order=order), "order": order, "view": self.view}
        return {**about, "steps": steps, "t_is_bound": self._t_is_bound}

    def table(self, *, order: Order = "matrix") -> Table:
        """One row for each visit, or for each step of a chain.

        Args:
            order: The order in which words are written.
        """
        if self.chain:
            return self._chain_table(order)
        rows = (
            (number, v.gates.format(order=order), _flatten(v.residue), v.k, v.t, v.h)
            for number, v in enumerate(self.visits)
        )
        t = "t at most" if self._t_is_bound else "t"
        return _as_text(("step", "apply", "class", "k", t, "h"), rows)

    def _chain_table(self, order: Order) -> Table:
        noun = self.word.gate_set.notation.count_noun
        rows = (
            (x.level, x.t, x.state, x.lattice, _flatten(x.residue), x.gates.format(order=order))
            for x in self.chain
        )
        headings = "level", f"word's {noun}", "state", "lattice", "residue class", "syllable"
        return _as_text(headings, rows)

    @property
    def _t_is_bound(self) -> bool:
        """A chain counts the gates of the word, which may not be least."""
        return bool(self.chain) or not self.word.gate_set.forms.is_proved


def visits(gate_set: GateSet, view: View, letters: Sequence[Letter]) -> Iterator[Visit]:
    operator = view.seed(gate_set)
    # Both counts are the same for the inverse, which grows on the right as the word grows on the
    # left.
    rewriter = gate_set.rewriter
    inverse = rewriter.canonicalize(b"")
    steps = (step for step in cut_word(gate_set, view, letters) if step.codes)
    for step in [Step((), b""), *steps]:
        operator = apply(gate_set, step, operator)
        inverse = rewriter.extend(inverse, gate_set.alphabet.invert(step.codes))
        k, residue = view.classify(gate_set, operator)
        t, h = len(inverse.symbols), rewriter.count_cosets(inverse)
        yield Visit(Word(gate_set, step.codes), residue, k, t, h)


def _as_text(headings: tuple[str, ...], rows: Iterable[Iterable[object]]) -> Table:
    return Table(headings, tuple(tuple(map(str, row)) for row in rows))


def _flatten(residue: Residue) -> str:
    joint = "" if all(len(str(entry)) == 1 for row in residue for entry in row) else " "
    return f"[{'; '.join(joint.join(map(str, row)) for row in residue)}]" if residue else ""
