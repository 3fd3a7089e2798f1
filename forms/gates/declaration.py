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
from ...text.toml import unknown_key, wrong_version
from .alphabet import PHASE, Definition, Gate
from .names import NAME, check_names
from .placing import Placer, is_placed
from .wires import Placed, Wires, read_wires, spread

FORMAT_VERSION = 2
"""Version 1 has only tables of matrices, and none of `_NEWER_KEYS`."""

GATE_KEYS = ("wires", "edges", "gates", "free", "costly")
"""The keys that say what the gates are."""
BY_SYLLABLES, BY_GATES = COUNTS = "syllables", "gates"

_KINDS: dict[str, tuple[type | tuple[type, ...], str]] = {
    **dict.fromkeys(
        ["name", "title", "source", "count", "count_name", "phase"], (str, "text in quotes")
    ),
    **dict.fromkeys(["up_to_phase", "powers"], (bool, "true or false")),
    **dict.fromkeys(["free", "costly"], ((Mapping, list), 'a table, or a list such as ["H", "S"]')),
    **dict.fromkeys(["gates", "derived", "aliases"], (Mapping, "a table")),
    "spelling": (list, "a list of lists of words"),
    "wires": ((int, list), "a number of qubits, with no quotes, or dimensions such as [3, 3]"),
    "edges": (list, "a list of pairs of wires, such as [[1, 2], [2, 3]]"),
}
_NEWER_KEYS = {"wires", "edges", "gates", "count_name"}
# A gate may well be called phase.
_OUTSIDE_TABLES = {*_KINDS, "version"} - {"phase", "powers", "gates"}
_COUNT_NAME = re.compile(r"[^\x00-\x1f\x7f-\x9f\u2028\u2029]{1,40}")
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
        for key in ("gates", "free", "costly", "derived"):
            for name, entry in self._named(key).items():
                # In version 1 a matrix may have the name of a newer key.
                is_matrix = name in _NEWER_KEYS and isinstance(entry, str) and "," in entry
                if name in _OUTSIDE_TABLES and not is_matrix:
                    raise InputError(
                        f"{name} stands among the gates. Move it above the first [table]."
                    )
        if "edges" in self.table and "wires" not in self.table:
            raise InputError("edges needs wires. Add a line such as wires = 3.")
        if not _COUNT_NAME.fullmatch(self.table.get("count_name", "T").strip()):
            raise InputError('count_name must be one line of 1 to 40 characters, such as "CNOT".')
        if not self.table.get("costly"):
            raise InputError(
                "there is no costly gate. Add a table [costly] with a line such as "
                'NAME = "[[a, b], [c, d]]", or a list such as costly = ["T"].'
            )
        if self.table.get("count", BY_GATES) not in COUNTS:
            raise InputError(f'count must be "{BY_SYLLABLES}" or "{BY_GATES}".')
        for key in self.table.keys() & {"phase", "powers"}:
            if not self.counts_gates:
                raise InputError(f'{key} needs count = "{BY_GATES}". Add that, or leave it out.')

    @property
    def counts_gates(self) -> bool:
        """Whether it asks that each costly gate count 1, or has no free gate to make syllables."""
        count = self.table.get("count", BY_GATES if "wires" in self.table else BY_SYLLABLES)
        return count == BY_GATES or not self.table.get("free")

    @property
    def is_newer(self) -> bool:
        """Whether it needs version 2."""
        sides = [self.table.get(kind, {}) for kind in ("free", "costly")]
        return bool(self.table.keys() & _NEWER_KEYS) or any(
            isinstance(side, list) or any(map(is_placed, side.values())) for side in sides
        )

    @property
    def count_name(self) -> str:
        """The X of "X-count": the costly gates' one name, less its numbers, if they have one."""
        if "count_name" in self.table:
            return str(self.table["count_name"]).strip()
        if isinstance(self.table["costly"], list):
            choices = [{gate.label for gate in self.placed("costly").values()}]
        else:
            choices = [{name.rstrip("0123456789_") for name in self.table["costly"]}]
            if "wires" in self.table:
                choices.append({gate.label for gate in self.placed("costly").values()})
        mixed = "costly-gate" if self.table.get("free") else "gate"
        return next((min(names) for names in choices if len(names) == 1), mixed)

    @property
    def up_to_phase(self) -> bool:
        return bool(self.table.get("up_to_phase", False))

    @property
    def phase_name(self) -> str:
        return str(self.table.get("phase", PHASE))

    @property
    def aliases(self) -> dict[str, str]:
        """With CZ21 for CZ12, where a list has placed it."""
        own = dict(self.table.get("aliases", {}))
        if len(self.wires.dimensions) == 1:
            return own
        names = [*self.placed("free"), *self.placed("costly"), *self._named("derived"), *own]
        taken = {name.lower() for name in names}
        listed = (names for gates in self._listed.values() for names, _ in gates)
        return {x: name for name, *rest in listed for x in rest if x.lower() not in taken} | own

    @cached_property
    def wires(self) -> Wires:
        """Without that key there is one wire: a qubit for a list, or else as the first matrix."""
        if self._given_wires or self._listed:
            return self._given_wires or Wires((2,))
        name, entry = next(iter((self.table.get("free") or self.table["costly"]).items()))
        return Wires(self._placer.from_table(name, entry).matrix.shape[:1])

    @property
    def dimension(self) -> int:
        return self.wires.size

    def placed(self, kind: str) -> dict[str, Placed]:
        """The `free` or the `costly` gates, each on its wires."""
        if kind in self._listed:
            return {names[0]: gate for names, gate in self._listed[kind]}
        return self._tables[kind]

    @property
    def order_up_to_phase(self) -> int:
        """That of the least root of unity whose field holds a multiple of each gate."""
        gates = (self.matrices("free") | self.matrices("costly")).values()
        return math.lcm(*((g * g.first_entry().inverse()).in_smallest_field().order for g in gates))

    def check_names(self) -> None:
        written = ("gates", "free", "costly", "derived", "aliases")
        limits.NAMED_GATES.check(sum(len(self._named(key)) for key in written))
        names = [*self._names("free"), *self._names("costly"), *self._named("derived")]
        limits.ALPHABET.check(len(names))
        for name in (name for name in names if names.count(name) > 1):
            raise InputError(f"the name '{name}' clashes with the gate {name}. Give it once.")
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
        found = self.placed(kind)
        for name, gate in found.items():
            self._check_unitary(name, gate)
        return {n: spread(g.matrix, g.wires, self.wires.dimensions) for n, g in found.items()}

    def definitions(self) -> dict[str, Definition]:
        known, found = [*self._names("free"), *self._names("costly"), self.phase_name], {}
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
            [_read_word(text, self._names("free"), "the spelling") for text in choices]
            for choices in factors
        ]
        if any(gate.exponent < 1 for choices in words for word in choices for gate in word):
            raise InputError("the spelling can have only positive powers. Write the inverses out.")
        return [
            [tuple(base for base, times in word for _ in range(times)) for word in choices]
            for choices in words
        ]

    def _names(self, kind: str) -> list[str]:
        return [*self._named(kind), *(names[0] for names, _ in self._listed.get(kind, ()))]

    def _named(self, key: str) -> Mapping[str, Any]:
        """The entries of a table. A list has none."""
        value = self.table.get(key)
        return value if isinstance(value, Mapping) else {}

    @cached_property
    def _given_wires(self) -> Wires | None:
        table = self.table
        return read_wires(table["wires"], table.get("edges")) if "wires" in table else None

    @cached_property
    def _placer(self) -> Placer:
        limits.NAMED_GATES.check(len(self._named("gates")))
        return Placer(self._given_wires, self._named("gates"))

    @cached_property
    def _listed(self) -> dict[str, list[tuple[list[str], Placed]]]:
        found = {}
        for kind in ("free", "costly"):
            if isinstance(entries := self.table.get(kind), list) and entries:
                limits.NAMED_GATES.check(len(entries))
                found[kind] = list(self._placer.from_list(entries, kind))
        return found

    @cached_property
    def _tables(self) -> dict[str, dict[str, Placed]]:
        limits.NAMED_GATES.check(len(self._named("free")) + len(self._named("costly")))
        return {
            kind: {name: self._placer.from_table(name, x) for name, x in self._named(kind).items()}
            for kind in ("free", "costly")
        }

    def _check_unitary(self, name: str, gate: Placed) -> None:
        matrix, size = gate.matrix, math.prod(self.wires.shape(gate.wires))
        limits.GATE_SIDE.check(size)
        if matrix.shape != (size, size) or size < 2:
            advice = "Give square matrices of one size, from 2×2."
            if self._given_wires:
                advice = f"Its wires need {size}×{size}. Place a smaller gate from [gates]."
            elif self._listed:
                advice = "A list is of one qubit's gates, unless the key wires says otherwise."
            rows, columns = matrix.shape
            raise InputError(f"the matrix of {name} is {rows}×{columns}. {advice}")
        norm = squared_norm(matrix)
        if norm is None or (norm != 1 and not self.up_to_phase):
            way_out = "Divide it by its norm, or set up_to_phase = true."
            raise InputError(
                f"the matrix of {name} is not unitary"
                + (f", but a multiple of a unitary. {way_out}" if norm else ". Check its entries.")
            )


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
