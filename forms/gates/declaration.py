"""A gate set as its file declares it, checked for all that needs no group theory."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ... import limits
from ...errors import InputError, quoted
from ...rings import ExactMatrix
from ...rings.matrices.scaled_unitaries import squared_norm
from ...rings.reading.matrix_text import NOT_CYCLOTOMIC, parse_text
from ...text.toml import unknown_key, wrong_version
from .alphabet import PHASE, Definition, Gate
from .names import NAME, check_names

FORMAT_VERSION = 1
BY_SYLLABLES, BY_GATES = COUNTS = "syllables", "gates"

_KINDS: dict[str, tuple[type, str]] = {
    **dict.fromkeys(["name", "title", "source", "count", "phase"], (str, "text in quotes")),
    **dict.fromkeys(["up_to_phase", "powers"], (bool, "true or false")),
    **dict.fromkeys(["free", "costly", "derived", "aliases"], (Mapping, "a table")),
    "spelling": (list, "a list of lists of words"),
}
# A gate may well be called phase.
_OUTSIDE_TABLES = {*_KINDS, "version"} - {"phase", "powers"}
_FACTOR = re.compile(rf"({NAME.pattern})(?:\^(-?[0-9]{{1,3}})|(†))?")


@dataclass(frozen=True)
class GateSetDeclaration:
    """`table` is what the file holds, with a name. Its keys are described in docs/gate-sets.md."""

    table: Mapping[str, Any]

    def __post_init__(self) -> None:
        if problem := wrong_version(self.table.get("version", FORMAT_VERSION), FORMAT_VERSION):
            raise InputError(problem)
        for key, value in self.table.items():
            if key not in (*_KINDS, "version"):
                raise InputError(unknown_key(key, [*_KINDS, "version"], "a gate set"))
            if key in _KINDS and not isinstance(value, _KINDS[key][0]):
                raise InputError(f"{key} must be {_KINDS[key][1]}.")
        if not self.table.get("costly"):
            raise InputError(
                "there is no costly gate. Add a table [costly] with a line such as "
                'NAME = "[[a, b], [c, d]]".'
            )
        if self.table.get("count", BY_GATES) not in COUNTS:
            raise InputError(f'count must be "{BY_SYLLABLES}" or "{BY_GATES}".')
        for key in self.table.keys() & {"phase", "powers"}:
            if not self.counts_gates:
                raise InputError(f'{key} needs count = "{BY_GATES}". Add that, or leave it out.')

    @property
    def counts_gates(self) -> bool:
        """Whether it asks that each costly gate count 1, or has no free gate to make syllables."""
        return self.table.get("count") == BY_GATES or not self.table.get("free")

    @property
    def up_to_phase(self) -> bool:
        return bool(self.table.get("up_to_phase", False))

    @property
    def phase_name(self) -> str:
        return str(self.table.get("phase", PHASE))

    @property
    def aliases(self) -> dict[str, str]:
        return dict(self.table.get("aliases", {}))

    @cached_property
    def dimension(self) -> int:
        name, entry = next(iter((self.table.get("free") or self.table["costly"]).items()))
        return _read_matrix(name, entry).shape[0]

    @property
    def order_up_to_phase(self) -> int:
        """That of the least root of unity whose field holds a multiple of each gate."""
        gates = (self.matrices("free") | self.matrices("costly")).values()
        return math.lcm(*((g * g.first_entry().inverse()).in_smallest_field().order for g in gates))

    def check_names(self) -> None:
        names = [
            name for kind in ("free", "costly", "derived") for name in self.table.get(kind, {})
        ]
        for key in (name for name in names if name in _OUTSIDE_TABLES):
            raise InputError(f"{key} stands among the gates. Move it above the first [table].")
        limits.NAMED_GATES.check(len(names) + len(self.aliases))
        if self.phase_name != PHASE:
            # W is then free to be defined as a power of that phase.
            names = [name for name in (*names, self.phase_name) if name != PHASE]
        check_names(names, self.aliases)
        for alias, name in self.aliases.items():
            if name not in (*names, PHASE):
                raise InputError(
                    f"the alias {quoted(alias)} must be one of the gates {', '.join(names)}."
                )

    def matrices(self, kind: str) -> dict[str, ExactMatrix]:
        """The `free` or the `costly` gates."""
        entries = self.table.get(kind, {}).items()
        found = {name: _read_matrix(name, entry) for name, entry in entries}
        for name, matrix in found.items():
            self._check_unitary(name, matrix)
        return found

    def definitions(self) -> dict[str, Definition]:
        known, found = [*self._free_names, *self.table["costly"], self.phase_name], {}
        for name, text in self.table.get("derived", {}).items():
            found[name] = _read_word(text, known, f"the definition of {name}")
            known.append(name)
        return found

    def spelling(self) -> list[list[tuple[str, ...]]] | None:
        """The factors of the free group, the phase aside."""
        factors = self.table.get("spelling")
        if factors is None:
            return None
        if not all(isinstance(choices, list) and choices[:1] == [""] for choices in factors):
            raise InputError('each factor of the spelling must be a list that starts with "".')
        words = [
            [_read_word(text, self._free_names, "the spelling") for text in choices]
            for choices in factors
        ]
        if any(gate.exponent < 1 for choices in words for word in choices for gate in word):
            raise InputError("the spelling can have only positive powers. Write the inverses out.")
        return [
            [tuple(base for base, times in word for _ in range(times)) for word in choices]
            for choices in words
        ]

    @property
    def _free_names(self) -> list[str]:
        return list(self.table.get("free", {}))

    def _check_unitary(self, name: str, matrix: ExactMatrix) -> None:
        size = self.dimension
        limits.GATE_SIDE.check(size)
        if matrix.shape != (size, size) or size < 2:
            raise InputError(
                f"the matrix of {name} is {matrix.shape[0]}×{matrix.shape[1]}. "
                "Give square matrices of one size, from 2×2."
            )
        norm = squared_norm(matrix)
        if norm is None or (norm != 1 and not self.up_to_phase):
            way_out = "Divide it by its norm, or set up_to_phase = true."
            raise InputError(
                f"the matrix of {name} is not unitary"
                + (f", but a multiple of a unitary. {way_out}" if norm else ". Check its entries.")
            )


def _read_matrix(name: str, entry: object) -> ExactMatrix:
    if not isinstance(entry, str | list):
        raise InputError(f'{name} must be a matrix in quotes, such as "[[1, 0], [0, i]]".')
    matrix = parse_text(str(entry), {}, f"the matrix of {name}")
    if not isinstance(matrix, ExactMatrix) and matrix.is_closed_form:
        raise InputError(f"the matrix of {name} {NOT_CYCLOTOMIC}")
    if not isinstance(matrix, ExactMatrix):
        raise InputError(
            f"the matrix of {name} is not exact. Write its entries with fractions, square roots of "
            "fractions and roots of unity such as exp(i*pi/8), and with no decimals."
        )
    return matrix.in_smallest_field()


def _read_word(text: object, known: list[str], meaning: str) -> Definition:
    factors = (
        [_FACTOR.fullmatch(part) for part in text.split()] if isinstance(text, str) else [None]
    )
    if not all(factor and factor[1] in known for factor in factors):
        raise InputError(
            f"cannot read {quoted(text)} in {meaning}. Write the gates {', '.join(known)} with "
            "spaces between, and powers as in S^-1."
        )
    return tuple(Gate(f[1], -1 if f[3] else int(f[2] or 1)) for f in factors if f)
