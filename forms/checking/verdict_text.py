"""Verdicts as text, tables and JSON."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...text.table import Table
from ..words import Order, Word

ANSWERS = {True: "yes", False: "no", None: "undecided"}
TITLES = {
    "complete": "complete",
    "unique": "unique",
    "t_optimal": "T-optimal",
    "unique_up_to_phase": "unique up to phase",
    "complete_up_to_phase": "complete up to phase",
}
HEADER = ("question", "answer", "witness", "basis")


def answer_text(answer: bool | None, assumed: bool | None) -> str:
    return ANSWERS[answer] if assumed is None else f"assumed {ANSWERS[assumed]}"


def witness_text(question: str, witness: Sequence[Word], order: Order) -> str:
    if not witness:
        return ""
    words = [word.format(order=order) for word in witness]
    if question == "t_optimal":
        longer, shorter = (word.t_count for word in witness)
        return f"{words[0]} = {words[1]}, which lowers the T-count from {longer} to {shorter}"
    if question.startswith("complete"):
        return f"no word for {words[0]}" + (" in any phase" if question != "complete" else "")
    return f"{words[0]} = {words[1]}" + (" up to phase" if question != "unique" else "")


def witness_data(question: str, witness: Sequence[Word], order: Order) -> dict[str, Any]:
    words = [word.format(order=order) for word in witness]
    if not words:
        return {}
    if question == "t_optimal":
        return {"word": words[0], "cheaper": words[1]}
    return {"missing": words[0]} if question.startswith("complete") else {"words": words}


def relation_row(relation: Sequence[Word], order: Order) -> tuple[str, ...]:
    equation = witness_text("unique", relation, order)
    return "canonical words unique", "no", equation, "decision: exact matrices confirm the relation"


def as_lines(table: Table) -> str:
    lines = []
    for question, answer, witness, basis in table.rows:
        lines += [f"{question}: {answer}" + (f" ({witness})" if witness else ""), f"  {basis}"]
    return "\n".join(lines)
