"""What a reader of a figure cannot know: the built-in sets, the derived gates, a view's prime."""

from __future__ import annotations

import re
from collections.abc import Iterator, Set
from itertools import groupby

from ..forms.form import Form, language_of
from ..forms.gates import SUBGROUP, WHOLE_GROUP, GateSet
from ..forms.graphs.graph import Graph
from ..forms.residues.views import residue_ideal
from ..rings.primes.ideals import PrimeIdeal
from ..text.notation import INLINE_LATEX, UNICODE
from .labels import EMPTY, Regex, Token, reading_order

# As the papers on Clifford+T write them.
_OF_THE_PAPERS = {
    "bloch": "The prime is √2, and its residue field has 2 elements.",
    "stabilizer": "The prime is √2, and its residue field has 2 elements.",
    "unitary": "Residues lie in Z[ω]/(2), and k counts √2.",
    "adjoint": "The prime is 2 sin(2π/9), and its residue field has 3 elements.",
    "leading": "The prime is 1 − exp(2πi/{order}), and its residue field has {size} elements.",
}
_BUILT_IN_SETS = {
    "<H>": "a word for any coset of <P> in C",
    "<H'>": "a word for any coset of <P> in C but <P> itself",
    "<T>": "the costly part of any syllable, or nothing",
    "<T'>": "the costly part of any syllable, such as a power of a costly gate",
}


def free_sets(gate_set: GateSet | None) -> dict[str, str]:
    """What the two Clifford letters stand for, as the end of a sentence that names one."""
    if gate_set is None or gate_set.notation.free_noun == "Clifford":
        return {WHOLE_GROUP: "any Clifford", SUBGROUP: "any monomial Clifford"}
    alphabet = gate_set.alphabet
    if set(alphabet.free_codes) <= set(alphabet.scalar_codes):
        only = "any global phase of the gate set" if gate_set.free.order > 1 else "the identity"
        return dict.fromkeys([WHOLE_GROUP, SUBGROUP], only)
    product = "any product of free gates"
    return {
        WHOLE_GROUP: product,
        SUBGROUP: f"{product} that lies in the finite group of the costly ones",
    }


def built_in_names(form: Form) -> Iterator[str]:
    """A sentence for each name in a form's regex that the form itself does not define."""
    used = set(re.findall(r"<[HT]'?>", form.declaration)) - {f"<{name}>" for name, _ in form.sets}
    letters = {WHOLE_GROUP, SUBGROUP} if used & {"<H>", "<H'>"} else language_of(form).dfa.symbols
    meanings = free_sets(form.gate_set)
    yield from (f"{name} is {meanings[name]}." for name in meanings if name in letters)
    for name, meaning in _BUILT_IN_SETS.items():
        if name in used:
            yield f"{name} is {meaning}."


def derived_gates(gate_set: GateSet | None, names: Set[str]) -> list[tuple[Token, Regex]]:
    """The words for those of these gates that have one, and for the gates in those words."""
    if gate_set is None:
        return []
    found: dict[Token, Regex] = {}
    waiting = sorted(names)
    for name in waiting:
        word = gate_set.alphabet.definitions.get(name)
        if word is not None and Token(name) not in found:
            runs = groupby(word, lambda gate: gate.base)
            powers = (Token(base, str(sum(gate.exponent for gate in run))) for base, run in runs)
            found[Token(name)] = tuple(powers) or (EMPTY,)
            waiting += [gate.base for gate in word]
    return sorted(found.items(), key=lambda pair: reading_order(pair[:1]))


def prime_and_field(graph: Graph) -> Iterator[str]:
    gate_set = graph.gate_set
    if gate_set is None or graph.view is None:
        return
    if graph.view in _OF_THE_PAPERS:
        order, size = gate_set.matrices.root_order, gate_set.dimension
        # The roots of unity whose order is prime to the dimension are units at this prime.
        while order % 2 == 0 and size > 2:
            order //= 2
        yield _unbroken(_OF_THE_PAPERS[graph.view].format(order=order, size=size))
        return
    ideal = gate_set.forms.syllables.prime
    assert ideal, "these views are offered only where there is a prime"
    digits = (digit for node in graph.nodes for row in node.residue or () for digit in row)
    has_polynomials = any(int(digit) >= ideal.prime for digit in digits)
    if has_polynomials:
        ideal = residue_ideal(gate_set)
    prime = f"({ideal.prime},\u00a0{_generator(ideal)}), where ζ = exp(2πi/{ideal.order})"
    yield _unbroken(
        f"The prime is {prime if ideal.order > 2 else ideal.prime}, "
        f"and its residue field has {ideal.prime ** ideal.factor.degree()} elements."
    )
    if has_polynomials:
        yield _unbroken(f"An entry is a polynomial in ζ, written as its value at {ideal.prime}.")
    elif ideal.factor.degree() > 1:
        yield f"The entries are integers modulo {ideal.prime}."


def _generator(ideal: PrimeIdeal) -> str:
    digits = enumerate(map(int, ideal.factor.coeffs()))
    return INLINE_LATEX.sum([(digit, UNICODE.power("ζ", n)) for n, digit in digits][::-1])


def _unbroken(sentence: str) -> str:
    for sign in "+−=":
        sentence = sentence.replace(f" {sign} ", f"\u00a0{sign}\u00a0")
    return sentence
