"""Words as Qiskit, PennyLane, Qualtran, staq and cyclosynth print them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

from .. import limits
from ..errors import InputError, ParseError, quoted
from ..forms.gates import GateSet
from ..forms.gates.alphabet import concatenate
from ..forms.library import GateSetLike, choose_or_qubit
from ..forms.library.finding import gate_sets
from ..forms.notation.dialects import DIALECTS, Dialect
from ..forms.notation.misreadings import dialects_for
from ..forms.notation.translation import plain_names, translate_in_full
from ..forms.words import Word, word
from ..forms.words.word import unpack

# Phases are counted in steps of π/8, and W is two of them.
_STEPS_PER_TURN, _STEPS_PER_W = 16, 2
_PHASE_TOLERANCE = 1e-11


def read_word(
    printed: str | Iterable[object],
    /,
    source: str,
    *,
    gate_set: GateSetLike | None = None,
    up_to_phase: bool = False,
) -> Word:
    """Read a qubit's word in another tool's names, inverses and gate order.

    A global phase that is a power of `W` becomes gates `W`.

    Args:
        printed: The tool's text, or its list of names or operations.
        source: "qiskit", "pennylane", "qualtran", "staq" or "cyclosynth".
        gate_set: Clifford+T by default. cyclosynth's words with Q need "sqrt-t".
        up_to_phase: Drop any other phase, and those by which Qualtran gives each gate
            determinant 1.

    Returns:
        The word, in matrix order like every other.

    Raises:
        ParseError: A gate is unknown or not Clifford+T, or there is more than one qubit.
        InputError: The source is unknown or has no words over the gate set, or a phase would be
            lost.

    >>> read_word("['h', 'sx', 't']", source="qiskit")
    word('TVH')
    >>> read_word("[H(0), Adjoint(T(0))]", source="pennylane")
    word('T^-1H')
    >>> read_word("HTsq", source="cyclosynth", gate_set="sqrt-t")
    word('H T S^-1 Q^-1', gate_set='sqrt-t')
    """
    dialect = DIALECTS.get(str(source).lower())
    if dialect is None:
        raise InputError(f"unknown source {quoted(source)}. Use {', '.join(DIALECTS)}.")
    if isinstance(printed, Set | Mapping | bytes) or not isinstance(printed, Iterable):
        raise InputError(f"a word is text or a list of gates, not {quoted(printed)}.")
    text = printed if isinstance(printed, str) else f"[{', '.join(map(str, printed))}]"
    qubit = gate_set_for(source, gate_set)
    try:
        codes, phase = _read(dialect, text, qubit)
    except ParseError as error:
        if error.text == text or error.text[error.position :][:1] != (gate := dialect.further_gate):
            raise
        wider = (x for x in gate_sets() if dialects_for(x) and gate in x.alphabet.families)
        raise InputError(
            f"{qubit.title} has no gate {gate}. Use the gate set {next(wider).name}."
        ) from None
    phase = math.remainder(phase, _STEPS_PER_TURN)
    turns = 0 if dialect.phase_is_convention else round(phase / _STEPS_PER_W)
    if abs(phase - turns * _STEPS_PER_W) <= _PHASE_TOLERANCE:
        codes += qubit.alphabet.phase * (turns % qubit.free.phases)
        return Word(qubit, codes)
    if not up_to_phase:
        reason = (
            "gives each gate determinant 1" if dialect.phase_is_convention else "is no power of W"
        )
        raise InputError(
            f"{dialect.title}'s word has the global phase {_exponential(phase)}, which {reason}. "
            "Pass `up_to_phase=True` to drop it."
        )
    return Word(qubit, codes)


def gate_set_for(source: str, gate_set: GateSetLike | None) -> GateSet:
    """The gate set, if the tool's words can be over it."""
    found, dialect = choose_or_qubit(2, gate_set), DIALECTS[str(source).lower()]
    if dialect not in dialects_for(found).values():
        more = dialect.further_gate and f", and those with {dialect.further_gate}"
        raise InputError(
            f"`source=` reads a qubit's Clifford+T words{more}. For other gates, leave it out."
        )
    return found


def _read(dialect: Dialect, text: str, qubit: GateSet) -> tuple[bytes, float]:
    if (places := plain_names(dialect, text)) is None:
        gates, phase = translate_in_full(dialect, text)
        return unpack(word(gates, gate_set=qubit)).codes, phase
    limits.WORD_LENGTH.check(len(places))
    used = {n: meaning for n, meaning in enumerate(dialect.gates.values()) if n in places}
    codes = {n: unpack(word(each.gates, gate_set=qubit)).codes for n, each in used.items()}
    phase = math.fsum(
        places.count(n) * meaning.phase for n, meaning in used.items() if meaning.phase
    )
    if all(len(each) == 1 for each in codes.values()):
        return places.translate(bytes.maketrans(bytes(codes), b"".join(codes.values()))), phase
    return concatenate(map(codes.__getitem__, places)), phase


def _exponential(steps: float) -> str:
    if not steps.is_integer():
        return f"exp({steps * math.tau / _STEPS_PER_TURN:.9g}i)"
    top, bottom = Fraction(2 * int(steps), _STEPS_PER_TURN).as_integer_ratio()
    factor = {1: "", -1: "-"}.get(top, str(top))
    return f"exp({factor}iπ{f'/{bottom}' * (bottom > 1)})"
