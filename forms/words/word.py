"""Words: strings of gates that also act as operators."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Iterator, Set
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Protocol, TypeAlias

from ...errors import InputError, NotInFormError, quoted
from ...rings import ExactMatrix
from ...rings.matrices.matrix import ComplexArray
from ...text.escaping import to_latex
from ..gates import GateSet
from ..gates.adjoint import adjoint_of
from ..gates.alphabet import Mark, Parsed
from ..gates.free_group import Symplectic
from ..gates.gate_set import describe
from ..gates.seam import Canonical
from ..library import GateSetLike, choose, choose_or_qubit
from ..library.declaring import differ_only_in_notation, translate
from ..library.migration import word_fields, word_state
from ..notation.gate_names import gate_names
from ..notation.grammar import parse_word
from ..notation.misreadings import naming_dialect, refuse_misreading
from ..notation.printing import print_gates, print_word, runs
from ..notation.typesetting import gate_latex

Order: TypeAlias = Literal["matrix", "circuit"]
ORDERS = ("matrix", "circuit")

_SHOWN_GATES = 400
_DEFAULT = ("dimension", 2)
_DOUBT = "may not be least"


class _OwnNames(tuple[str, ...]):
    """Known to be in matrix order, though Qualtran's tuples look the same."""

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (list(self),)


class _Normalizer(Protocol):
    def normalize(self, word: Word, /, *, t_optimal: bool) -> Word: ...


@dataclass(frozen=True, init=False, repr=False)
class Word:
    """A string of gates in matrix order: the leftmost gate acts last. Make one with `word`.

    `==` compares the strings and `equals` the operators. Products, inverses and powers are
    normalised without a matrix, into the form that the left word came from if there is one.

    >>> t, x = word("T"), word("X")
    >>> print(x * t, t.inverse(), t**4)
    TXSWWWWWWW TSSS SS
    >>> word("XTX").equals("T†"), word("XTX").equals("T†", up_to_phase=True)
    (False, True)
    """

    _gate_set: GateSet
    _codes: bytes
    _marks: tuple[Mark, ...] = ()
    _form: _Normalizer | None = field(default=None, compare=False)
    _is_least: bool | None = field(default=None, compare=False)
    """Whether a word that was sought as a least one is proved so. None for any other word."""

    def __init__(
        self,
        gate_set: GateSet,
        codes: bytes,
        marks: tuple[Mark, ...] = (),
        *stored: _Normalizer | None,
        form: _Normalizer | None = None,
        is_least: bool | None = None,
    ) -> None:
        if stored:  # Only an earlier release's pickle gives the form by its place.
            (gate_set, codes, marks), (form,) = word_fields(gate_set, codes, marks), stored
        vars(self).update(
            _gate_set=gate_set, _codes=codes, _marks=marks, _form=form, _is_least=is_least
        )

    @property
    def optimal(self) -> bool:
        """Whether it is proved least: in costly gates or, from `cheapest`, in what that minimises.

        >>> word("TT").optimal, word("TT").normalized().optimal
        (False, True)
        """
        if self._is_least is not None:
            return self._is_least
        return self._gate_set.finder.shortest(self._codes).least == self.t_count

    @property
    def dimension(self) -> int:
        """The side of the word's matrix."""
        return self._gate_set.dimension

    @property
    def gate_set(self) -> GateSet:
        """The gate set that the word is over."""
        return self._gate_set

    @property
    def gates(self) -> tuple[str, ...]:
        """The name of each gate, in matrix order."""
        return _OwnNames(self)

    @property
    def syllables(self) -> tuple[str, ...]:
        """The word cut after each T. What follows the last T comes last."""
        pieces = self._gate_set.alphabet.pieces.findall(self._codes)
        printed = {piece: print_gates(self._gate_set, piece) for piece in set(pieces)}
        return _OwnNames(map(printed.__getitem__, pieces))

    @property
    def t_count(self) -> int:
        """The T gates in this string. `normalized().t_count` is the operator's."""
        return self._gate_set.alphabet.t_count(self._codes)

    @property
    def h_count(self) -> int:
        """The H gates in this string."""
        gates = enumerate(self._gate_set.alphabet.gates)
        return sum(self._codes.count(code) for code, gate in gates if gate.base == "H")

    @property
    def gate_count(self) -> int:
        """The gates in this string, but for the phase W."""
        return self._gate_set.alphabet.gate_count(self._codes)

    @property
    def h_prime_count(self) -> int:
        """The cosets SᵃH in the operator's canonical word: h in Giles and Selinger, the H′-count in
        Jain et al.
        """
        return self._gate_set.rewriter.count_cosets(self._canonical)

    def matrix(self) -> ExactMatrix:
        """The exact unitary, phase included.

        If the gate set is up to phase, this is the multiple of it whose first entry other than 0
        is 1.
        """
        return self._gate_set.matrices.operator(self._codes)

    def to_numpy(self) -> ComplexArray:
        """The unitary in floats, rounded once from the exact matrix."""
        return self._gate_set.matrices.unitary(self._codes)

    def adjoint_matrix(self) -> ExactMatrix:
        """A qubit's 3×3 Bloch matrix, or a qutrit's 8×8 adjoint matrix."""
        return adjoint_of(self._gate_set, self._gate_set.matrices.product(self._codes))

    def symplectic(self) -> Symplectic:
        """A qudit Clifford as a phase, a displacement and a matrix of SL(2, Zₚ)."""
        symbols, carry = self._canonical
        if symbols:
            raise InputError(f"{quoted(self)} is not a Clifford. Give a word whose T gates cancel.")
        return self._gate_set.free.symplectic(carry)

    def normalized(self) -> Word:
        """The same operator with the fewest T gates: in this word's form, or else canonical.

        Where the gate set has no proved form, `optimal` says whether the result is the least.
        """
        if self._form is not None:
            with suppress(NotInFormError, InputError):
                return self._form.normalize(self, t_optimal=True)
        return shortest_word(self._gate_set, self._codes)

    normalised = normalized

    def equals(self, other: WordLike, *, up_to_phase: bool = False) -> bool:
        """Whether two words are one operator.

        Args:
            other: A word over the same gate set, or its text.
            up_to_phase: Let the global phases differ.

        Returns:
            The exact answer.

        Raises:
            InputError: The gate sets differ.

        >>> word("TT").equals("S"), word("TT") == word("S")
        (True, False)
        """
        second, group = word(other, gate_set=self._gate_set), self._gate_set.free
        if not self._gate_set.forms.is_proved:
            # Two canonical words may then be one operator, and only matrices can tell.
            a, b = self.matrix(), second.matrix()
            return a * b.first_entry() == b * a.first_entry() if up_to_phase else a == b
        ours, theirs = self._canonical, second._canonical
        strip = group.without_phase if up_to_phase else lambda carry: carry
        return ours.symbols == theirs.symbols and strip(ours.carry) == strip(theirs.carry)

    def inverse(self) -> Word:
        """The inverse operator, normalised as a product is.

        >>> word("T").inverse()
        word('TSSS')
        """
        return self._with(self._gate_set.alphabet.invert(self._codes))

    def __mul__(self, other: WordLike) -> Word:
        return self._with(self._codes + word(other, gate_set=self._gate_set)._codes)

    def __rmul__(self, other: WordLike) -> Word:
        return self._with(word(other, gate_set=self._gate_set)._codes + self._codes)

    __matmul__, __rmatmul__ = __mul__, __rmul__

    def __pow__(self, exponent: int) -> Word:
        return self._with(self._gate_set.rewriter.power(self._codes, operator.index(exponent)))

    def format(self, *, order: Order = "matrix") -> str:
        """The text of the word.

        Args:
            order: In "matrix" order the leftmost gate acts last; in "circuit" order it acts first.

        Returns:
            ASCII that `word` reads back in the same order.

        Raises:
            InputError: The order is unknown.

        >>> word("HT").format(order="circuit")
        'TH'
        """
        oriented = _orient(self, order)
        return print_word(self._gate_set, oriented._codes, oriented._marks)

    def describe(self, *, order: Order = "matrix") -> str:
        """`format`, and a comment if the word was sought as a least one and is not proved so.

        Args:
            order: "matrix" or "circuit".

        Returns:
            A line that `word` reads back.

        >>> word("TT").normalized().describe()
        'S'
        """
        return self.format(order=order) + f"  # {_DOUBT}" * (self._is_least is False)

    def __str__(self) -> str:
        return self.format()

    def __repr__(self) -> str:
        keyword, value = argument = self._gate_set.argument
        chosen = "" if argument == _DEFAULT else f", {keyword}={value!r}"
        return f"word({self.describe()!r}{chosen})"

    def __reduce__(self) -> tuple[Any, ...]:
        marks = tuple(map(tuple, self._marks))
        state = {"_form": self._form, "_is_least": self._is_least}
        return Word, (self._gate_set, self._codes, marks), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(word_state(state))

    def __len__(self) -> int:
        return len(self._codes)

    def __getitem__(self, place: int | slice) -> Any:
        """One gate's name, or for a slice the word of those gates."""
        if isinstance(place, slice):
            return Word(self._gate_set, self._codes[place])
        return self._gate_set.alphabet.names[self._codes[place]]

    def __iter__(self) -> Iterator[str]:
        return map(self._gate_set.alphabet.names.__getitem__, self._codes)

    def _repr_latex_(self) -> str:
        pieces = self._gate_set.alphabet.pieces.findall(self._codes[:_SHOWN_GATES])
        shown = r"\;".join(
            " ".join(gate_latex(*gate) for gate in runs(self._gate_set, piece)) for piece in pieces
        )
        count = f"{to_latex(self._gate_set.notation.count_noun)} {self.t_count}"
        rest = rf"\;\cdots\quad\text{{({count})}}" if len(self) > _SHOWN_GATES else ""
        doubt = rf"\quad\text{{({_DOUBT})}}" * (self._is_least is False)
        return f"${shown or 'I'}{rest}{doubt}$"

    @cached_property
    def _canonical(self) -> Canonical:
        return self._gate_set.rewriter.canonicalize(self._codes)

    def _with(self, codes: bytes) -> Word:
        return Word(self._gate_set, codes, form=self._form).normalized()


WordLike: TypeAlias = Word | str | Iterable[str]


def word(
    word_like: WordLike,
    /,
    dimension: int | None = None,
    *,
    order: Order = "matrix",
    gate_set: GateSetLike | None = None,
) -> Word:
    """Read a word.

    Args:
        word_like: Text, in which `#` starts a comment, a list of gate names, or a word.
        dimension: The prime whose Clifford+T gates are meant; 2 by default.
        order: In "matrix" order the leftmost gate acts last; in "circuit" order it acts first.
        gate_set: Any other gate set.

    Returns:
        The word, with its gates as they were given.

    Raises:
        ParseError: The text has an unknown gate, or two readings.
        InputError: A given word is over another gate set.

    >>> word("(h t)^2 s†"), word(["H", "T"], order="circuit"), word("S² H T^-1", 5)
    (word('HTHTS^-1'), word('TH'), word('S^2 H T^4', dimension=5))
    """
    if isinstance(word_like, Word):
        own, wanted = word_like.gate_set, choose(dimension, gate_set)
        if wanted in (None, own):
            return word_like
        if wanted and differ_only_in_notation(own, wanted):
            return Word(wanted, translate(word_like._codes, own, wanted))
        raise InputError(f"this word has {describe(own)}, and {describe(wanted or own)} is needed.")
    chosen = choose_or_qubit(dimension, gate_set)
    given = word_like if isinstance(word_like, str | tuple) else _names(word_like)
    if isinstance(given, str) and "#" in given:
        given = re.sub("#.*", "", given)
    printed = "" if isinstance(given, _OwnNames) else str(given)
    with naming_dialect(chosen, printed):
        text = given if isinstance(given, str) else _join_names(chosen, _names(given))
        found = _orient(Word(chosen, *parse_word(chosen, text)), order)
    refuse_misreading(chosen, printed, order == "matrix", lambda: found.format(order=order))
    return found


def _names(given: Iterable[str]) -> list[str]:
    ordered = isinstance(given, Iterable) and not isinstance(given, Set)
    names = list(given) if ordered else []
    if not ordered or not all(isinstance(name, str) for name in names):
        raise InputError(f"a word is text or a list of gate names, not {quoted(given)}.")
    return names


def _join_names(gate_set: GateSet, names: list[str]) -> str:
    for name in dict.fromkeys(names):
        gate_names(gate_set).refuse_ambiguity(name, listed=True)
    return " ".join(names)


def shortest_word(gate_set: GateSet, codes: bytes, up_to_phase: bool = False) -> Word:
    """The shortest word that is found for the same operator, which says whether it is the least."""
    found, least = gate_set.finder.shortest(codes)
    if up_to_phase:
        found = found.translate(None, gate_set.alphabet.phase)
    return Word(gate_set, found, is_least=gate_set.alphabet.t_count(found) == least)


def respelled(original: Word, gates: Parsed, form: _Normalizer) -> Word:
    """Other gates for the same letters, so that what is known of the word stays."""
    return Word(original._gate_set, *gates, form=form, is_least=original._is_least)


def doubt_of(original: Word) -> str:
    """What must be said beside a word that was sought as a least one, and is not proved so."""
    return _DOUBT * (original._is_least is False)


def unpack(original: Word) -> Parsed:
    """The codes and marks, for the rest of the library."""
    return Parsed(original._codes, original._marks)


def _orient(original: Word, order: Order) -> Word:
    if order not in ORDERS:
        raise InputError(f"unknown order {quoted(order)}. Use matrix or circuit.")
    if order == "matrix":
        return original
    size = len(original)
    marks = tuple(
        Mark(size - stop, size - start, letter) for start, stop, letter in reversed(original._marks)
    )
    return Word(original._gate_set, original._codes[::-1], marks)
