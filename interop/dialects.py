"""Words as Qiskit, PennyLane, Qualtran and staq print them."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Mapping, Set
from fractions import Fraction

from .. import limits
from ..errors import InputError, SyllabaryWarning, quoted
from ..forms.gates.alphabet import concatenate
from ..forms.library import gates_for
from ..forms.notation.dialects import DIALECTS, Dialect
from ..forms.notation.translation import plain_names, translate_in_full
from ..forms.words import Word, word
from ..forms.words.word import unpack

# Phases are counted in steps of π/8, and W is two of them.
_STEPS_PER_TURN, _STEPS_PER_W = 16, 2
_PHASE_TOLERANCE = 1e-11


def read_word(printed: str | Iterable[object], /, source: str) -> Word:
    """Read a qubit's word in another tool's names, inverses and gate order.

    A global phase becomes gates `W`. One that is no power of `W` is left out with a
    `SyllabaryWarning`, and so are the phases by which Qualtran gives each gate determinant 1.

    Args:
        printed: The tool's text, or its list of names or operations.
        source: "qiskit", "pennylane", "qualtran" or "staq".

    Returns:
        The word, in matrix order like every other.

    Raises:
        ParseError: A gate is unknown or not Clifford+T, or there is more than one qubit.
        InputError: The source is unknown.

    >>> read_word("['h', 'sx', 't']", source="qiskit")
    word('TVH')
    >>> read_word("[H(0), Adjoint(T(0))]", source="pennylane")
    word('T^-1H')
    """
    dialect = DIALECTS.get(str(source).lower())
    if dialect is None:
        raise InputError(f"unknown source {quoted(source)}. Use {', '.join(DIALECTS)}.")
    if isinstance(printed, Set | Mapping | bytes) or not isinstance(printed, Iterable):
        raise InputError(f"a word is text or a list of gates, not {quoted(printed)}.")
    text = printed if isinstance(printed, str) else f"[{', '.join(map(str, printed))}]"
    qubit = gates_for(2)
    codes, phase = _read(dialect, text)
    phase = math.remainder(phase, _STEPS_PER_TURN)
    turns = 0 if dialect.phase_is_convention else round(phase / _STEPS_PER_W)
    if abs(phase - turns * _STEPS_PER_W) <= _PHASE_TOLERANCE:
        codes += qubit.alphabet.phase * (turns % qubit.free.phases)
        return Word(qubit, codes)
    reason = "gives each gate determinant 1" if dialect.phase_is_convention else "is no power of W"
    warnings.warn(
        f"the global phase {_exponential(phase)}, which {reason}, is left out: "
        f"{dialect.title}'s operator is that times the word that was read.",
        SyllabaryWarning,
        stacklevel=2,
    )
    return Word(qubit, codes)


def _read(dialect: Dialect, text: str) -> tuple[bytes, float]:
    if (places := plain_names(dialect, text)) is None:
        gates, phase = translate_in_full(dialect, text)
        return unpack(word(gates)).codes, phase
    limits.WORD_LENGTH.check(len(places))
    used = {n: meaning for n, meaning in enumerate(dialect.gates.values()) if n in places}
    codes = {n: unpack(word(meaning.gates)).codes for n, meaning in used.items()}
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
