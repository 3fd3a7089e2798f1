"""The letters of a gate set. Inside the library a word is bytes, one code for each letter."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ... import limits

PHASE = "W"
"""The gate that generates the scalars of the free group."""

AXIS = re.compile(r"[A-Z][xyz]+")
"""Names such as Tx. Case alone tells them from a product, so they are read only as written."""

_JOINED_AT_ONCE = 4096


class Gate(NamedTuple):
    """One letter: a named gate to a power."""

    base: str
    exponent: int = 1

    @property
    def name(self) -> str:
        return self.base if self.exponent == 1 else f"{self.base}^{self.exponent}"


Definition = tuple[Gate, ...]


class Mark(NamedTuple):
    """A stretch that is one value of a class: `C` in square brackets, or `<P>` in double ones."""

    start: int
    stop: int
    letter: str


class Parsed(NamedTuple):
    codes: bytes
    marks: tuple[Mark, ...] = ()


class Family(NamedTuple):
    """The letters of one named gate.

    It has a `period` if all its powers lie in one finite group and its square is costly too. Each
    power is then one letter, and those by multiples of `free_every` are free.
    """

    base: str
    is_costly: bool
    is_involution: bool = False
    period: int = 0
    free_every: int = 0

    @property
    def exponents(self) -> Sequence[int]:
        return range(1, self.period) if self.period else (1,) if self.is_involution else (1, -1)

    def is_free(self, exponent: int) -> bool:
        return not self.is_costly or bool(self.period and exponent % self.free_every == 0)


class Alphabet:
    """The free letters come first. Pickles hold codes, so the order is fixed.

    A macro is a name for a word in the letters and the macros before it. It is read as that word,
    and never printed. `phase_name` is the least phase. If that is not W, then W is a power of it.
    """

    def __init__(
        self,
        families: Sequence[Family],
        definitions: Mapping[str, Definition],
        macros: Mapping[str, Definition] | None = None,
        phase_name: str = PHASE,
        prints_powers: bool = False,
    ) -> None:
        self.prints_powers = prints_powers
        """Whether a run of one costly gate prints as a power, as that of a free gate may."""
        self.phase_name = phase_name
        self.families = {family.base: family for family in families}
        letters = [(f, exponent) for f in families for exponent in f.exponents]
        limits.ALPHABET.check(len(letters))
        letters.sort(key=lambda letter: _place(*letter))
        self.gates = tuple(Gate(family.base, exponent) for family, exponent in letters)
        self.names = [gate.name for gate in self.gates]
        self.codes = {name: code for code, name in enumerate(self.names)}
        free = sum(family.is_free(exponent) for family, exponent in letters)
        self.free_codes = bytes(range(free))
        self.costly_codes = bytes(range(free, len(letters)))
        self.phase = self.encode([phase_name] if phase_name in self.codes else [])
        """The word W, or the empty word if there are no scalars."""
        scalars = (gate.name for gate in self.gates if gate.base in (PHASE, phase_name))
        self.scalar_codes = self.encode(scalars)
        self.macros: dict[str, bytes] = {}
        for name, word in (macros or {}).items():
            self.macros[name] = self.expand(word)
        self.definitions = dict(definitions)
        """The letters that are words in others."""
        has_powers = prints_powers or any(family.period for family in families)
        self.is_spaced = has_powers or need_spaces([*self.families, *self.macros])
        """Whether words print with spaces and powers."""

    @cached_property
    def pieces(self) -> re.Pattern[bytes]:
        """Cuts a word after each costly letter."""
        costly = re.escape(self.costly_codes)
        return re.compile(b"[^%b]*+[%b]|[^%b]+" % (costly, costly, costly))

    @property
    def primitive_names(self) -> list[str]:
        """The gates that are given by a matrix."""
        return [base for base in self.families if base not in (self.phase_name, *self.definitions)]

    def encode(self, names: Iterable[str]) -> bytes:
        return bytes(map(self.codes.__getitem__, names))

    def expand(self, gates: Iterable[Gate]) -> bytes:
        """The word for gates and macros to any powers."""
        codes = b""
        for base, exponent in gates:
            codes += self.power(self.named(base), exponent)
            limits.WORD_LENGTH.check(len(codes))
        return codes

    def named(self, name: str) -> bytes:
        """The word that a letter or a macro stands for."""
        return self.macros[name] if name in self.macros else self.encode([name])

    def t_count(self, codes: bytes) -> int:
        return len(codes) - len(codes.translate(None, self.costly_codes))

    def gate_count(self, codes: bytes) -> int:
        return len(codes.translate(None, self.scalar_codes))

    def invert(self, codes: bytes) -> bytes:
        return codes[::-1].translate(self._inverse_codes)

    def power(self, codes: bytes, exponent: int) -> bytes:
        """The word repeated or inverted. Where a gate's powers are letters, that one letter."""
        if len(codes) == 1 and (period := self.period(codes[0])):
            base, earlier = self.gates[codes[0]]
            reduced = earlier * exponent % period
            return self.encode([Gate(base, reduced).name] if reduced else [])
        limits.WORD_LENGTH.check(len(codes) * abs(exponent))
        return codes and (codes if exponent > 0 else self.invert(codes)) * abs(exponent)

    def period(self, code: int) -> int:
        return self.families[self.gates[code].base].period

    @cached_property
    def inverse_names(self) -> dict[str, str]:
        return {name: self.names[self._inverse_codes[code]] for name, code in self.codes.items()}

    @cached_property
    def _inverse_codes(self) -> bytes:
        def inverse(gate: Gate) -> Gate:
            family = self.families[gate.base]
            if family.period:
                return Gate(gate.base, family.period - gate.exponent)
            return gate if family.is_involution else Gate(gate.base, -gate.exponent)

        return self.encode(inverse(gate).name for gate in self.gates).ljust(256, b"\0")


def need_spaces(names: Sequence[str]) -> bool:
    """Whether some name is longer than a letter, unless it stands out as Tx does among capitals."""
    long_names = [name for name in names if name[1:]]
    has_small = any(map(str.islower, names))
    return any(has_small or not AXIS.fullmatch(name) for name in long_names)


def concatenate(pieces: Iterable[bytes]) -> bytes:
    """For millions of short pieces, where `bytes.join` alone sets aside 80 bytes for each."""
    remaining = iter(pieces)
    blocks = iter(lambda: list(islice(remaining, _JOINED_AT_ONCE)), [])
    return b"".join([b"".join(block) for block in blocks])


def _place(family: Family, exponent: int) -> int:
    """Free gates, their inverses, the free powers of costly gates, and the costly letters."""
    if not family.is_costly:
        return 0 if exponent == 1 else 1
    return 2 if family.is_free(exponent) else 3
