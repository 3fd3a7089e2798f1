"""How a command writes a form's words: the options --order and --cliffords."""

from __future__ import annotations

from typing import Any, NamedTuple

import click

from ..forms.form import Form
from ..forms.notation.letters import SPELLINGS
from ..forms.words import Order, Word
from .options import bundled, order_option


class Style(NamedTuple):
    order: Order
    cliffords: str

    def respelled(self, form: Form, word: Word) -> Word:
        return word if self.cliffords == SPELLINGS[0] else form.respell(word, self.cliffords)

    def spelled(self, form: Form, word: Word) -> str:
        return self.respelled(form, word).format(order=self.order)

    def described(self, form: Form, word: Word) -> str:
        """For a line of text, where a word that may not be least says so."""
        return self.respelled(form, word).describe(order=self.order)

    def to_json(self, form: Form, word: Word) -> dict[str, Any]:
        text = self.spelled(form, word)
        return {"form": form.name, "word": text, "order": self.order, "t_count": word.t_count}


cliffords_option = click.option(
    "--cliffords",
    type=click.Choice(SPELLINGS),
    default=SPELLINGS[0],
    help="Spell Cliffords as gridsynth does (standard), or shortest over H and S.",
)
style_options = bundled("style", Style, order_option, cliffords_option)
