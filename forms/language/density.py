"""Whether a form's gates come near every unitary.

The closure of an infinite group has a Lie algebra other than 0, which the group keeps under
conjugation. So it is dense just when it keeps no smaller space of traceless matrices. Such a space
would be spanned by eigenvectors of any self-adjoint sum of those conjugations.
"""

from __future__ import annotations

from functools import lru_cache

from ...automata.explore import closure
from ..gates import CLASSES
from .compiled import Language

_ROUNDING, _LEAST_LINK = 1e-9, 1e-6
_SUMMED_WORDS = 24


@lru_cache(maxsize=64)
def spans_every_direction(language: Language) -> bool:
    """If the words are infinitely many operators, this says that their gates are dense."""
    import numpy as np

    gate_set, symbols = language.gate_set, language.dfa.symbols
    if gate_set.free.mixes_all_directions:
        return True
    names = {name for symbol in symbols.difference(CLASSES) for name in language.names(symbol)}
    codes = gate_set.alphabet.encode(sorted(names))
    codes += gate_set.alphabet.free_codes * bool(symbols.intersection(CLASSES))
    gates = [gate_set.matrices.unitary(bytes([code])) for code in set(codes)]
    if not gates:
        return False
    random, word = np.random.default_rng(0), np.eye(gate_set.dimension)
    total = np.zeros((gate_set.dimension**2,) * 2, complex)
    for _ in range(_SUMMED_WORDS):
        for place in random.integers(len(gates), size=2 * len(gates) + 1):
            word = word @ gates[place]
        total += complex(*random.normal(size=2)) * np.kron(word, word.conj())
    values, vectors = np.linalg.eigh(total + total.conj().T)
    links = sum(abs(vectors.conj().T @ np.kron(gate, gate.conj()) @ vectors) for gate in gates)
    neighbours = [np.flatnonzero(row > _LEAST_LINK).tolist() for row in np.asarray(links)]
    # The scalars are always one such space, so one of the two ends lies among the traceless.
    reached = max(len(closure([end], neighbours.__getitem__)) for end in (0, len(values) - 1))
    return bool(np.diff(values).min() > _ROUNDING and reached == len(values) - 1)
