"""A finite check which proves, for one prime p ≥ 5, that canonical words are unique.

It does not use the theorem's lemmas, so it checks the theorem. docs/qudit-proof.md gives the
argument; the numbers below are its steps. Matrices are written in the basis of binomials, and only
the valuations of their entries are used. The arithmetic is modulo p³ in integers below 2⁵³, which
floats hold exactly and multiply fast.
"""

from __future__ import annotations

import html
import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...progress import Progress, counted
from ...rings import ExactMatrix, valuation
from ...rings.matrices.stacks import Integers
from ...rings.primes.digits import chi_digits, root_powers
from ...text.table import Table, Tabular
from ..gates import GateSet
from ..library import gates_for

_HEADER = ("from cone", "to cone", "change of v(c_ℓ)", "valuation falls by", "syllables")


class ConeMove(NamedTuple):
    """What some syllables SᵃHTᵐ do to a cone of columns. A row of a `Certificate`.

    Attributes:
        source: The coordinate ℓ that decides the valuation in the cone that they start from.
        target: The same for the cone that they end in.
        change: The change in the valuation of that coordinate.
        fall: How far the column's weighted valuation falls. It must be positive.
        syllables: How many syllables do this.

    >>> certify(7).moves
    (ConeMove(source=0, target=0, change=-1, fall=Fraction(1, 1), syllables=42),)
    """

    source: int
    target: int
    change: int
    fall: Fraction
    syllables: int


@dataclass(frozen=True, repr=False)
class Certificate(Tabular):
    """The outcome of `certify`. True if every step held.

    Attributes:
        prime: The dimension.
        unique: Whether the check proved that canonical words are unique.
        moves: What the syllables do to each cone. Empty if a step failed.
        failure: The step that failed, or None.

    >>> certificate = certify(5)
    >>> bool(certificate), len(certificate.moves), certificate.failure
    (True, 2, None)
    """

    prime: int
    unique: bool
    moves: tuple[ConeMove, ...]
    failure: str | None = None

    def __bool__(self) -> bool:
        return self.unique

    def to_json(self) -> dict[str, Any]:
        """What `certify --json` prints."""
        moves = [{**move._asdict(), "fall": str(move.fall)} for move in self.moves]
        cones = sorted({move.source for move in self.moves})
        verdict = {"prime": self.prime, "unique": self.unique}
        return {**verdict, "cones": cones, "moves": moves, "failure": self.failure}

    def table(self) -> Table:
        """A row for each move."""
        return Table(_HEADER, tuple(tuple(map(str, move)) for move in self.moves))

    def __str__(self) -> str:
        return self._headline if self.failure else f"{self._headline}\n{self.table()}"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self._headline)}</p>{self.table().to_html()}"

    @property
    def _headline(self) -> str:
        outcome = "canonical words are unique." if self else f"not certified. {self.failure}"
        return f"p = {self.prime}: {outcome}"


class _StepError(Exception):
    pass


_certified: dict[int, Certificate] = {}


def certify(prime: int, *, progress: Progress | None = None) -> Certificate:
    """Check by machine that the qudit normal form is unique for one prime.

    A theorem says so for every prime. This check is independent of it, and takes about p⁶ steps.

    Args:
        prime: The dimension, from 5.
        progress: Called with the syllables done and in all.

    Returns:
        What the check found, or the step that failed.

    Raises:
        InputError: The number is not a prime from 5.
        LimitError: It is past the limit on the dimension.

    >>> [(move.source, move.target, move.change) for move in certify(5).moves]
    [(0, 1, 0), (1, 0, -1)]
    """
    gate_set = gates_for(prime)
    if not gate_set.papers.has_certificate:
        raise InputError(
            f"dimension {prime} needs no certificate: it passes the trace test. "
            "Give a prime from 5."
        )
    if (size := gate_set.dimension) not in _certified:
        _certified[size] = run_check(gate_set, named_matrices(gate_set), progress=progress)
    return _certified[size]


def named_matrices(gate_set: GateSet) -> dict[str, ExactMatrix]:
    return {name: gate_set.matrices.named(name) for name in gate_set.alphabet.families}


def run_check(
    gate_set: GateSet,
    generators: dict[str, ExactMatrix],
    cone: Callable[[Integers], Integers] | None = None,
    progress: Progress | None = None,
) -> Certificate:
    """The check itself, for any gates. `cone` bounds v(cⱼ) − v(c_ℓ) from below, given j − ℓ."""
    weight = gate_set.papers.leading_weights[1]
    cone = cone or (lambda offsets: offsets * weight.numerator // weight.denominator + 1)
    binomial = _BinomialBasis(gate_set)
    try:
        _check_generators(gate_set, binomial, generators)
        total = gate_set.dimension * (gate_set.dimension - 1)
        syllables = list(counted(binomial.syllables(generators), total, progress))
        moves = _follow_cones(syllables, cone, weight)
    except _StepError as failure:
        return Certificate(gate_set.dimension, False, (), str(failure))
    return Certificate(gate_set.dimension, True, moves)


class _Valuations(NamedTuple):
    """Lower bounds for the entries of a matrix, exact where they are below `cap`."""

    name: str
    bounds: np.ndarray[Any, np.dtype[np.int16]]
    cap: int


def _check_generators(
    gate_set: GateSet, binomial: _BinomialBasis, generators: dict[str, ExactMatrix]
) -> None:
    """Step 1."""
    places = np.arange(gate_set.dimension)
    for name, matrix in generators.items():
        weight = gate_set.papers.leading_weights[name == "T"]
        bounds = binomial.of_gate(name, matrix).bounds
        if (weight.denominator * bounds < weight.numerator * (places[:, None] - places)).any():
            raise _StepError(f"An entry of {name} has a valuation below (i − j)·{weight}.")


def _follow_cones(
    syllables: list[_Valuations], cone: Callable[[Integers], Integers], weight: Fraction
) -> tuple[ConeMove, ...]:
    """Steps 2 to 4, for every cone that is reached from cone 0."""
    places = np.arange(len(syllables[0].bounds))
    reached, found = [0], Counter[tuple[int, int, int]]()

    def floor_of(centre: int) -> Integers:
        return np.where(places == centre, 0, cone(places - centre))

    for source in reached:
        floor = floor_of(source)
        if (weight.denominator * floor <= weight.numerator * (places - source)).sum() > 1:
            raise _StepError(f"Cone {source} does not fix the valuation of its vectors.")
        for name, bounds, cap in syllables:
            terms = bounds + floor
            rows = terms.min(axis=1)
            target = int((weight.denominator * rows - weight.numerator * places).argmin())
            change = int(rows[target])
            if np.flatnonzero(terms[target] == change).tolist() != [source] or change >= cap:
                raise _StepError(
                    f"On cone {source}, no single term decides row {target} of {name}."
                )
            if (rows - change < floor_of(target)).any():
                raise _StepError(f"{name} does not send cone {source} into cone {target}.")
            if change - weight * (target - source) >= 0:
                raise _StepError(f"{name} does not lower the valuation on cone {source}.")
            found[source, target, change] += 1
            if target not in reached:
                reached.append(target)
    return tuple(
        ConeMove(a, b, change, weight * (b - a) - change, n)
        for (a, b, change), n in sorted(found.items())
    )


class _BinomialBasis:
    """A matrix is an array of rows, columns and coefficients of the powers of ζ."""

    def __init__(self, gate_set: GateSet) -> None:
        self._size = size = gate_set.dimension
        self._digits = digits = chi_digits(gate_set.matrices.root_order)
        self._differences = digits.differences(size).astype(float)
        self._binomials = digits.reduced(
            [[math.comb(x, j) for x in range(size)] for j in range(size)]
        ).astype(float)
        self._to_chi = digits.to_chi.astype(float)

    def of_gate(self, name: str, matrix: ExactMatrix) -> _Valuations:
        scalar, powers = root_powers(matrix)
        return self._finish(name, self._on_binomials(powers), valuation(scalar, self._size) or 0)

    def syllables(self, generators: dict[str, ExactMatrix]) -> Iterator[_Valuations]:
        size = self._size
        (h_scalar, h), (_, s), (_, t) = (root_powers(generators[name]) for name in "HST")
        is_diagonal = all(((x >= 0) == np.eye(size, dtype=bool)).all() for x in (s, t))
        if (h < 0).any() or not is_diagonal:
            raise _StepError("H must have no entry 0, and S and T must be diagonal.")
        shift = valuation(h_scalar, size) or 0
        for power in range(1, size):
            turned = self._on_binomials((h + power * np.diag(t)) % size)
            for shear in range(size):
                sheared = np.take_along_axis(
                    turned, self._digits.rotation(shear * np.diag(s))[:, None, :], axis=2
                )
                yield self._finish(f"S^{shear} H T^{power}", sheared, shift)

    def _on_binomials(self, powers: Integers) -> Any:
        entries = (powers[..., None] == np.arange(self._size)).astype(float)
        return self._reduce(self._binomials @ entries).astype(float)

    def _finish(self, name: str, entries: Any, shift: int) -> _Valuations:
        digits, size = self._digits, self._size
        rows = self._reduce(self._differences @ entries.reshape(size, -1)).astype(float)
        terms = self._reduce(rows.reshape(size * size, -1) @ self._to_chi)
        least = (digits.valuations.take(terms) + np.arange(digits.degree)).min(axis=1)
        return _Valuations(
            name, (least + shift).reshape(size, size).astype(np.int16), digits.cap + shift
        )

    def _reduce(self, values: Any) -> Integers:
        return np.asarray(values.astype(np.int64) % self._digits.modulus)
