"""The canonical form of a gate set, and the cheapest words and form over native gates."""

from __future__ import annotations

from fractions import Fraction

from ... import limits
from ...errors import InputError, LimitError
from ..catalogue import catalogue
from ..form import Form, chain_form, form_of, language_of
from ..language.counting import unproved_error
from ..language.native import Native, NativeLike, native_gates, refuse_stray_weights
from ..language.prices import Weights, mean_cost_per_t
from ..library import GateSetLike, choose_or_qubit
from ..words import Order, Word, WordLike
from ..words import word as read_word
from ..words.word import unpack
from .naming import with_named_syllables


def derive(
    gate_set: GateSetLike | None = None,
    *,
    dimension: int | None = None,
    native: NativeLike | None = None,
    weights: Weights | None = None,
    shortest: bool = False,
    keep_order: bool = False,
    name_syllables: bool = False,
    unproved: bool = False,
    chain: bool = False,
) -> Form:
    """A normal form for a gate set: the canonical one, or the cheapest over native gates.

    Args:
        gate_set: A gate set; by default Clifford+T.
        dimension: The dimension of Clifford+T; 2 by default.
        native: The gates that words may use, in our names or Qiskit's, as a list or with commas.
        weights: Prices of native gates. Any other costs 1, and the phase W nothing.
        keep_order: Order the syllables as their gates stand in the set's file, and not so that
            the DFA is small.
        name_syllables: Add a gate G1, G2, … to the set for each conjugate of a costly gate, so
            that a syllable is one letter. That makes a much plainer diagram.
        shortest: Take the least total price, whatever the number of costly gates.
        unproved: Take words that are confirmed unique only as far as the form's `caveat` says.
        chain: Take the form from chains of lattices, which is counted by level. Its words are not
            shortest. This needs the extra `chain`, and takes no other option.

    Returns:
        An ordinary form. With `native` it is called `cheapest` or `shortest`, and has the words
        that `cheapest` gives. If that takes too many states it is called `fewest-costly`: its
        words have the fewest costly gates, but not always the least price.

    Raises:
        InputError: No form is proved, or the native gates miss an operator, which is named.
        LimitError: The form has too many states. `cheapest` still works.

    >>> derive("sqrt-t").regex
    '(ε|Q|Q^2|Q^3) ((H|S H) (Q|Q^2|Q^3))* C'
    >>> print(derive(native="h,s,sdg,t,tdg").normalize("SSST"))
    T^-1
    """
    chosen, caveat = choose_or_qubit(dimension, gate_set), ""
    if chain:
        if native or weights or shortest or keep_order or name_syllables:
            raise InputError("a chain form has its own syllables. Give `chain=True` alone.")
        return chain_form(chosen)
    _ = chosen.forms.stems  # refuses a set with no DFA
    if name_syllables:
        chosen = with_named_syllables(chosen)
    if not chosen.forms.is_proved:
        if not unproved:
            raise unproved_error(chosen, "form", "words that may repeat an operator")
        reason = chosen.forms.uniqueness.reason
        caveat = f"{reason[0].upper()}{reason[1:]}."
    if native is None:
        refuse_stray_weights(weights, shortest)
        name, title = "canonical", "Canonical words"
        written = chosen.forms.derive(keep_order)
    else:
        gates = native_gates(chosen, native, weights, shortest)
        name = "shortest" if shortest else "cheapest"
        title = f"{name.capitalize()} words over {_price_list(gates)}"
        written = gates.words.form()
        if not gates.words.form_is_least:
            name = "fewest-costly"
            title = f"Words with the fewest costly gates, at any price, over {_price_list(gates)}"
    derived = form_of(chosen, written, name=name, title=title, caveat=caveat)
    try:
        language_of(derived)
    except LimitError as error:
        cause = str(error).partition(". ")[0]
        raise LimitError(f"{cause}. {limits.DERIVED_STATES.advice}") from None
    return derived


def cheapest(
    word: WordLike,
    native: NativeLike,
    weights: Weights | None = None,
    *,
    dimension: int | None = None,
    gate_set: GateSetLike | None = None,
    order: Order = "matrix",
    shortest: bool = False,
) -> Word:
    """The native word with the fewest costly gates and then the least price.

    Args:
        word: Any word for the operator. It need not be in native gates.
        native: The gates that it may use, in our names or Qiskit's, as a list or with commas.
        weights: Prices of native gates. Any other costs 1.
        dimension: The dimension of Clifford+T; 2 by default.
        gate_set: Any other gate set whose groups are listed.
        order: The order in which text or a list gives the gates.
        shortest: Take the least total price, whatever the number of costly gates.

    Returns:
        A word for exactly the same operator. Its phase is free, and stands last as powers of W.
        Outside a tree it is searched for, and its `optimal` says whether it is proved least.

    Raises:
        InputError: The native gates miss an operator, which the message names.

    >>> cheapest("HSHTTTTTTT", "h,s,sx,t,tdg"), cheapest("X", "H,S,T")
    (word('VT^-1'), word('HSSH'))
    >>> cheapest("S", "h,t"), cheapest("S", "h,s,t", {"s": 3}, shortest=True)
    (word('TT'), word('TT'))
    """
    given = read_word(word, dimension, order=order, gate_set=gate_set)
    return cheapest_over(native_gates(given.gate_set, native, weights, shortest), given)


def cheapest_over(native: Native, word: Word) -> Word:
    codes, is_least = native.words.least(unpack(word).codes)
    return Word(native.gate_set, codes, is_least=is_least)


def mean_costs(native: Native) -> tuple[float, dict[str, float]]:
    """The limiting cost for each costly gate: of the cheapest words, and of each catalogue form.

    In a catalogue form, a gate that is not native costs what its cheapest native word does.
    """
    prices = native_prices(native)
    rivals = (form for form in catalogue() if form.gate_set is native.gate_set)
    means = {form.name: mean_cost_per_t(language_of(form), prices) for form in rivals}
    known = {name: float(mean) for name, mean in means.items() if mean is not None}
    return native.mean_cost(), known


def native_prices(native: Native) -> dict[str, Fraction]:
    """Each letter of the gate set, at the cost of its cheapest native word."""
    words, codes = native.words, native.gate_set.alphabet.codes
    return {name: native.cost(words.spell(bytes([code]))) for name, code in codes.items()}


def _price_list(native: Native) -> str:
    prices: list[Fraction] = [native.cost(bytes([code])) for code, _ in native.costs]
    named = zip(native.names, prices, strict=True)
    return ", ".join(name if price == 1 else f"{name} at {price}" for name, price in named)
