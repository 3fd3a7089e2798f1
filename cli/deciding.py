"""The commands `check` and `certify`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from ..forms.form import Form
from ..forms.words import Order
from . import options
from .app import NO, app
from .output import answer, note_order, note_syllables
from .progress import progress

if TYPE_CHECKING:
    from ..forms.checking.certificate import Certificate


@app.command()
@options.form_argument
@click.option(
    "--certify",
    "with_certificate",
    is_flag=True,
    help="For a prime from 5, rely on the machine check of `certify`, not on the theorem.",
)
@options.order_option
@options.json_option
def check(form: Form, with_certificate: bool, order: Order, as_json: bool) -> None:
    """Decide whether a form is complete, unique and T-optimal, for all T-counts at once.

    Exits with 0 if it is all three. Each "no" comes with a witness, which has the least T-count
    unless it says otherwise.

    \b
    Example:
      syllabary check '(T|)(ET|SHT)*C'
    """
    from ..forms.checking.check import has_certificate

    if with_certificate and has_certificate(form.gate_set):
        _certificate(form.dimension)
    with progress("checking") as report:
        verdicts = form.check(certify=with_certificate, progress=report)
    note_syllables(form.gate_set)
    if verdicts.witnesses:
        note_order(order)
    answer(as_json, verdicts.format(order=order), verdicts.to_json(order=order))
    if not verdicts:
        sys.exit(NO)


@app.command()
@click.argument("prime", metavar="P", type=options.WholeNumber())
@options.json_option
def certify(prime: int, as_json: bool) -> None:
    """Check by machine that the qudit normal form is unique for the prime P, from 5.

    A theorem says so for every prime, and this check is independent of it. Prints the cones that
    it found, and the rate at which each syllable lowers the valuation.

    \b
    Example:
      syllabary certify 11
    """
    certificate = _certificate(prime)
    answer(as_json, certificate, certificate.to_json())
    if not certificate:
        sys.exit(NO)


def _certificate(prime: int) -> Certificate:
    from ..forms.checking.certificate import certify

    with progress("checking syllables") as report:
        return certify(prime, progress=report)
