"""Reading the gates of a declaration: lists of names, placed gates, and matrices."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import permutations
from typing import Any, NamedTuple

from ... import limits
from ...errors import InputError, quoted
from ...rings import ExactMatrix
from ...rings.reading.matrix_text import NOT_CYCLOTOMIC, parse_text
from .fixed_gates import FIXED, fixed_matrix, fixed_names, on_levels, permutation_matrix
from .names import NAME
from .wires import Placed, Wires, spread

_CALL = re.compile(rf"\s*+({NAME.pattern})\s*+(?:\(([^()]*+)\)\s*+)?")
_NUMBER = re.compile(r"-?[0-9]{1,9}")
_TWO_LEVEL, _PERMUTATION = "two_level", "permutation"
_OTHER_NAMES = {"NOT": "X", "CNOT": "CX", "CCNOT": "CCX", "TOFFOLI": "CCX", "FREDKIN": "CSWAP"}


class _Kind(NamedTuple):
    """A gate before it is placed: a standard one, or else the user's own matrix."""

    label: str
    standard: str = ""
    own: ExactMatrix | None = None

    def on(self, shape: tuple[int, ...]) -> ExactMatrix | None:
        """Its matrix on wires of these dimensions, if it fits them."""
        if self.own is not None:
            return self.own if self.own.shape[0] == math.prod(shape) else None
        fits = shape == shape[:1] * FIXED[self.standard].width
        is_known = fits and self.standard in fixed_names(shape[0])
        return fixed_matrix(self.standard, shape[0]) if is_known else None

    @property
    def matrix(self) -> ExactMatrix:
        """On qubits, if it is standard."""
        return fixed_matrix(self.standard) if self.own is None else self.own

    @property
    def needs(self) -> str:
        if self.own is not None:
            return f"{self.label} has {self.own.shape[0]} rows"
        width = FIXED[self.standard].width
        wires = "one qubit" if width == 1 else f"{width} qubits"
        if self.standard in fixed_names(3):
            wires = "a wire of prime dimension" if width == 1 else "2 wires of one prime dimension"
        return f"{self.label} acts on {wires}"


class Placer:
    """A set with no `wires` has one wire, and a gate there has the size of its own matrix."""

    def __init__(self, wires: Wires | None, own: Mapping[str, Any]) -> None:
        self._wires = wires
        self._kinds = {name: _Kind(name, name) for name in FIXED}
        for name, entry in own.items():
            if not NAME.fullmatch(name) or name.lower() in (_TWO_LEVEL, _PERMUTATION):
                raise InputError(
                    f"{quoted(name)} cannot name a gate. Use a letter and then letters and digits."
                )
            if name.upper() in self._kinds.keys() - FIXED.keys():
                raise InputError(f"[gates] has {name} twice, since case is ignored. Rename one.")
            if (kind := self._kind(entry)) is None:
                kind = _Kind(name, own=self._whole(name, entry))
            if (shape := kind.matrix.shape)[0] != shape[1]:
                raise InputError(
                    f"the matrix of {name} is {shape[0]}×{shape[1]}. Give a square one."
                )
            self._kinds[name.upper()] = kind._replace(label=name)

    def from_list(self, entries: Sequence[Any], key: str) -> Iterator[tuple[list[str], Placed]]:
        """Each gate in each place, with its name and the other names of the same gate."""
        wires = self._wires or Wires((2,))
        for entry in entries:
            meaning = f"{quoted(entry)} in {key}"
            if kind := self._kind(entry):
                places = self._everywhere(kind, wires, meaning)
            elif placed := self._placed(entry, wires, meaning):
                places = [[placed]]
            elif (call := _call(entry)) and call[1] not in (_TWO_LEVEL, _PERMUTATION):
                raise self._unknown(call[1], key)
            else:
                raise InputError(
                    f"{meaning} is not the name of a gate. Name it in the table [gates], and "
                    "list that name."
                )
            for same in places:
                yield [_name(each, wires) for each in same], same[0]

    def from_table(self, name: str, entry: Any) -> Placed:
        wires, kind = self._wires, self._kind(entry)
        if wires is None:
            return Placed(name, (0,), kind.matrix if kind else self._whole(name, entry))
        if kind:
            if (matrix := kind.on(wires.dimensions)) is None:
                example = self._everywhere(kind, wires, f"the gate {name}")[0][0]
                numbers = ", ".join(str(wire + 1) for wire in example.wires)
                raise InputError(f'say where {name} stands, as in "{kind.label}({numbers})".')
            return Placed(kind.label, wires.every, matrix)
        placed = self._placed(entry, wires, f"{name} = {quoted(entry)}")
        return placed or Placed(name, wires.every, self._whole(name, entry))

    def _kind(self, entry: Any) -> _Kind | None:
        return self._kinds.get(entry.strip().upper()) if isinstance(entry, str) else None

    def _everywhere(self, kind: _Kind, wires: Wires, meaning: str) -> list[list[Placed]]:
        """The places, with those together where the gate is the same, as CZ12 and CZ21 are."""
        fitting = [(x, m) for x in wires.places() if (m := kind.on(wires.shape(x))) is not None]
        if not fitting:
            hint = f"the wires have dimensions {list(wires.dimensions)}. Change wires, or the gate."
            raise InputError(
                f"{meaning} fits nowhere: {kind.needs}, and "
                + (hint if self._wires else "there is one qubit. Add a line such as wires = 3.")
            )
        found: dict[tuple[int, ...], list[Placed]] = {}
        for place, matrix in fitting:
            shape = wires.shape(place)
            # A matrix does not say how it factors, so its first place does.
            if wires.allows(place) and (kind.own is None or shape == wires.shape(fitting[0][0])):
                first = min(tuple(place[n] for n in turn) for turn in _symmetries(matrix, shape))
                found.setdefault(first, []).append(Placed(kind.label, place, matrix))
        if not found:
            raise InputError(f"{meaning} fits on none of the edges. Add an edge, or remove it.")
        return list(found.values())

    def _placed(self, entry: Any, wires: Wires, meaning: str) -> Placed | None:
        """For CX(1, 3), or CX13."""
        if not (call := _call(entry)):
            return None
        label, numbers = call[1], _arguments(call)
        if call[2] is None:
            stem = label.rstrip("0123456789")
            label, numbers = stem.removesuffix("_"), list(map(int, label[len(stem) :]))
        if (kind := self._kind(label)) is None:
            return None
        if self._wires is None and numbers != [1]:
            raise InputError(f"{meaning} needs wires. Add a line such as wires = 3.")
        place = wires.numbered(numbers, meaning)
        if not place or (matrix := kind.on(wires.shape(place))) is None:
            raise InputError(
                f"{meaning} does not fit: {kind.needs}, and it is given wires of dimensions "
                f"{list(wires.shape(place))}."
            )
        if not wires.allows(place):
            raise InputError(f"{meaning} stands on no edge. Add {numbers} to edges, or move it.")
        return Placed(kind.label, place, matrix)

    def _whole(self, name: str, entry: Any) -> ExactMatrix:
        """A matrix, a permutation or a two-level matrix."""
        if not (call := _call(entry)):
            return _read_matrix(name, entry)
        meaning, arguments = f"{name} = {quoted(entry)}", _arguments(call)
        if call[1] == _PERMUTATION:
            limits.GATE_SIDE.check(len(arguments))
            return permutation_matrix(_states(arguments or [""], len(arguments), meaning))
        if call[1] == _TWO_LEVEL:
            return self._two_level(arguments, meaning)
        if self._kind(call[1]):
            way = "Place it in free or costly." if self._wires else "Add a line such as wires = 3."
            raise InputError(f"{meaning} has no wires to stand on. {way}")
        try:
            return _read_matrix(name, entry)
        except InputError:
            if call[1].lower() != "diag" and all(type(each) is int for each in arguments):
                raise self._unknown(call[1], f"the definition of {name}") from None
            raise

    def _two_level(self, arguments: list[Any], meaning: str) -> ExactMatrix:
        if len(arguments) != 3:
            raise InputError(f"{meaning} needs a gate and two basis states: two_level(H, 0, 1).")
        if (kind := self._kind(arguments[0])) is None:
            raise self._unknown(str(arguments[0]), meaning)
        if kind.matrix.shape != (2, 2):
            raise InputError(f"{meaning} needs a 2×2 gate, and {kind.label} is none.")
        if self._wires is None:
            raise InputError(f"{meaning} has no size. Add a line such as wires = 2 or wires = [5].")
        size = self._wires.size
        return on_levels(kind.matrix, _states(arguments[1:], size, meaning), size)

    def _unknown(self, name: str, meaning: str) -> InputError:
        labels = {key: kind.label for key, kind in self._kinds.items()}
        known = labels | _OTHER_NAMES | {x.upper(): x for x in (_TWO_LEVEL, _PERMUTATION)}
        close = difflib.get_close_matches(name.upper(), known, n=1, cutoff=0.75)
        hint = f"The gates are {', '.join(labels.values())}. Name others in the table [gates]."
        return InputError(
            f"unknown gate {quoted(name)} in {meaning}. "
            + (f"Did you mean {known[close[0]]}?" if close else hint)
        )


def is_placed(entry: Any) -> bool:
    """Whether a table's entry is anything but a matrix written out."""
    call = _call(entry)
    return bool(call and (call[1].upper() in FIXED or call[1] in (_TWO_LEVEL, _PERMUTATION)))


def _call(entry: Any) -> re.Match[str] | None:
    return _CALL.fullmatch(entry) if isinstance(entry, str) else None


def _arguments(call: re.Match[str]) -> list[Any]:
    parts = (call[2] or "").replace(",", " ").split()
    return [int(part) if _NUMBER.fullmatch(part) else part for part in parts]


def _states(numbers: list[Any], size: int, meaning: str) -> list[int]:
    for number in numbers:
        if type(number) is not int or not 0 <= number < size:
            known = f"The basis states are 0 to {max(size, 2) - 1}."
            raise InputError(f"{meaning} has the state {quoted(number)}. {known}")
        if numbers.count(number) > 1:
            raise InputError(f"{meaning} has the state {number} twice. Give each once.")
    return numbers


def _name(placed: Placed, wires: Wires) -> str:
    if len(wires.dimensions) == 1:
        return placed.label
    joint = "_" * placed.label[-1].isdigit()
    return placed.label + joint + "".join(str(wire + 1) for wire in placed.wires)


@lru_cache(maxsize=64)
def _symmetries(matrix: ExactMatrix, shape: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The orders of its wires in which a gate is the same."""
    same, *turns = permutations(range(len(shape)))
    alike = (turn for turn in turns if tuple(shape[n] for n in turn) == shape)
    return [same, *(turn for turn in alike if spread(matrix, turn, shape) == matrix)]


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
