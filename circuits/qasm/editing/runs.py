"""Finding the runs at a program's top level, and replacing their statements in the text."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...named_gates import Spelling
from ...rewriting import Kept, Rewriter
from ...stages import tracked
from ..reading import library
from ..reading.expressions import times_pi
from ..reading.program import Effect, Program, Step, walk
from ..reading.registers import PHYSICAL, Member, Selection
from ..reading.source import COMMENT, LINE_END
from .spelling import Spellings

_SPACES = " \t"
_REST_OF_LINE = re.compile(r"[ \t]*+(?P<comment>//[^\r\n]*+)?(?P<end>\r\n|\r|\n|\Z)?")


@dataclass(slots=True)
class Run:
    """Gates on one qubit with nothing between them that might touch it."""

    available: frozenset[str]
    steps: list[Step] = field(default_factory=list)
    spellings: list[Spelling] = field(default_factory=list)


@dataclass
class Edited:
    """The new text, by how much its counts differ, and the phase that it could not hold."""

    text: str = ""
    t_change: int = 0
    gate_change: int = 0
    lost_sixteenths: int = 0
    kept: Counter[Kept] = field(default_factory=Counter)


class _Edit(NamedTuple):
    start: int
    end: int
    pieces: list[str]


def edit(program: Program, spellings: Spellings, rewriter: Rewriter) -> Edited:
    """Each run's new gates and its phase take the place of its first statement."""
    edited, edits, text = Edited(), [], program.source.text
    for run in find_runs(program, spellings):
        calls = [step.effect.call for step in run.steps if step.effect.call]
        names = [call.name.removesuffix(library.OWN) for call in calls]
        result = rewriter.rewrite(run.spellings, names, run.available)
        if isinstance(result, Kept):
            edited.kept[result] += 1
            continue
        if result.names == tuple([call.name for call in calls]):
            continue
        qubit = str(calls[0].operands[0])
        written = [f"{name} {qubit};" for name in result.names]
        if program.version == 2:
            edited.lost_sixteenths += result.sixteenths
        elif result.sixteenths:
            nearest_zero = result.sixteenths - 16 * (result.sixteenths > 8)
            written.append(f"gphase({times_pi(nearest_zero, 8)});")
        for step in run.steps:
            edits.append(_Edit(step.statement.start, step.statement.end, written))
            written = []
        edited.t_change += result.t_count - sum([one.t_count for one in run.spellings])
        edited.gate_change += len(result.names) - len(calls)
    edited.text = "".join(_apply(text, sorted(edits)))
    return edited


def lone_qubit(effect: Effect) -> Member | None:
    """The one qubit of a call that may join a run."""
    if effect.call is None or effect.call.modifiers or effect.is_fence:
        return None
    operand = effect.operands[0] if len(effect.operands) == 1 else None
    return operand.only if operand and operand.is_direct else None


def find_runs(program: Program, spellings: Spellings) -> Iterator[Run]:
    runs, available = _OpenRuns(bool(program.quantum)), frozenset[str]()
    members: dict[Effect, tuple[Member | None, Spelling | None]] = {}
    annotated = False
    for step in tracked("rewriting runs", program.steps):
        effect, kind = step.effect, step.statement.kind
        if effect not in members:
            members[effect] = lone_qubit(effect), spellings.of(effect)
        qubit, spelling = members[effect]
        if qubit and spelling and not annotated and not program.may_be_declared(qubit):
            run = runs.on(qubit, available)
            run.steps.append(step)
            run.spellings.append(spelling)
        elif step in program.writable:
            runs.end_all()
            available = program.writable[step]
        elif kind not in ("gate", "def"):
            for inner in walk([step]) if step.body else (step,):
                if inner.effect.is_fence:
                    runs.end_all()
                for operand in inner.effect.operands:
                    runs.touch(operand)
        annotated = kind == "annotation"
        if runs.ended:
            yield from runs.ended
            runs.ended.clear()
    runs.end_all()
    yield from runs.ended


class _OpenRuns:
    """A declared qubit may be any physical one. Where a program declares some, a physical qubit
    ends every run and is in none, or a run that vanished would let a second pass join two others.
    """

    def __init__(self, declares_qubits: bool) -> None:
        self.by_register: dict[str, dict[int, Run]] = {}
        self.ended: list[Run] = []
        self.declares_qubits = declares_qubits

    def on(self, qubit: Member, available: frozenset[str]) -> Run:
        register, index = qubit
        runs = self.by_register.setdefault(register, {})
        return runs.get(index) or runs.setdefault(index, Run(available))

    def touch(self, operand: Selection) -> None:
        if not operand.quantum:
            return
        only = operand.only
        if self.declares_qubits and PHYSICAL in operand.registers:
            self.end_all()
        if only is None:
            for register in operand.registers:
                self.ended += self.by_register.pop(register, {}).values()
        if only and (run := self.by_register.get(only[0], {}).pop(only[1], None)):
            self.ended.append(run)

    def end_all(self) -> None:
        for runs in self.by_register.values():
            self.ended += runs.values()
        self.by_register.clear()


def _apply(text: str, edits: list[_Edit]) -> Iterator[str]:
    """The pieces of the new text. A line goes if nothing is left on it, and comments stay."""
    usual = found[0] if (found := LINE_END.search(text)) else "\n"
    copied = 0
    for start, end, pieces in _merged(text, edits):
        left = start
        while left > copied and text[left - 1] in _SPACES:
            left -= 1
        rest = _REST_OF_LINE.match(text, end)
        assert rest
        starts_line = left == 0 or text[left - 1] in "\r\n"
        ends_line, line_end = rest["end"] is not None, rest["end"] or usual
        if text.find("/", start, end) >= 0:
            comments = COMMENT.findall(text, start, end)
            pieces = pieces + [c + line_end if c.startswith("//") else c for c in comments]
        if pieces:
            alone = starts_line and ends_line and text.count(";", start, end) == 1
            separator = line_end + text[left:start] if alone else " "
            yield text[copied:start]
            yield separator.join(pieces)
            copied = end
        elif ends_line and not rest["comment"]:
            yield text[copied:left]
            copied = rest.end() if starts_line else rest.start("end")
        else:
            yield text[copied:start]
            copied = rest.start("comment") if rest["comment"] else rest.end()
    yield text[copied:]


def _merged(text: str, edits: list[_Edit]) -> Iterator[_Edit]:
    """Edits with only spaces between them, as one."""
    last = None
    for this in tracked("writing", edits):
        if last and not text[last.end : this.start].strip(_SPACES):
            last.pieces.extend(this.pieces)
            last = _Edit(last.start, this.end, last.pieces)
            continue
        if last:
            yield last
        last = _Edit(this.start, this.end, this.pieces.copy())
    if last:
        yield last
