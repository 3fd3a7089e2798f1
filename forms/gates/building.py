"""From a declaration to its gates, phases and letters: the steps that every engine takes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from operator import mul

from flint import nmod_mat

from ...errors import InputError
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.finite_groups import Listing, Reduction
from .alphabet import Alphabet, Definition, Family
from .declaration import GateSetDeclaration
from .free_group import Factors, spell_all
from .matrices import GateMatrices, phase_matrix

INFINITE_PHASES = (
    "the gates give infinitely many global phases. "
    "Scale each to a finite order, or set up_to_phase = true."
)


class Builder:
    """An engine lists the free group, sets the phases, defines the derived gates, and then says
    which letters each gate has.
    """

    def __init__(self, declaration: GateSetDeclaration, least_prime: int) -> None:
        declaration.check_names()
        self.declaration = declaration
        self.free, self.costly = declaration.matrices("free"), declaration.matrices("costly")
        given = self.free | self.costly
        self.root_order = math.lcm(*(matrix.order for matrix in given.values()))
        self.given = {name: matrix.lift(self.root_order) for name, matrix in given.items()}
        self.reduction = Reduction(self.root_order, list(self.given.values()), least_prime)
        self._one = self.reduction(ExactMatrix.identity(declaration.dimension))
        self.set_phases(1)

    @property
    def names(self) -> list[str]:
        """W stands after the gates that have matrices, and before the derived ones."""
        return list(self._modular)

    def modular(self, word: Definition) -> nmod_mat:
        steps = ((self._modular[base], exponent) for base, exponent in word)
        powers = ((m if exponent > 0 else m.inv()) ** abs(exponent) for m, exponent in steps)
        return reduce(mul, powers, self._one)

    def define(self, name: str, word: Definition) -> None:
        self.definitions[name], self._modular[name] = word, self.modular(word)

    def list_free(self, most: int) -> Listing[str]:
        return Listing({name: self._modular[name] for name in self.free}, self._one, most)

    def count_phases(self, scalars: set[int]) -> int:
        """The order of the group that some scalars modulo the prime generate."""
        if self.declaration.up_to_phase:
            return 1
        prime = self.reduction.prime
        order = root_order_with(
            self.root_order, lambda n: {pow(x, n, prime) for x in scalars} <= {1}
        )
        if order is None:
            raise InputError(INFINITE_PHASES)
        return order

    def set_phases(self, phases: int) -> None:
        """Make W a root of unity of this order. Definitions may hold W, so they start again."""
        self.phases, self._primitive = phases, dict(self.given)
        # A phase with a name of its own is used in definitions before its order is known.
        if phases > 1 or "phase" in self.declaration.table:
            phase = phase_matrix(self.declaration.dimension, phases, self.root_order)
            self._primitive[self.declaration.phase_name] = phase
        self.definitions: dict[str, Definition] = {}
        self._modular = {name: self.reduction(matrix) for name, matrix in self._primitive.items()}

    def derived(self) -> Iterator[tuple[str, Definition]]:
        """The definitions that the declaration has."""
        phase = self.declaration.phase_name
        for name, word in self.declaration.definitions().items():
            if phase not in self._primitive and any(base == phase for base, _ in word):
                raise InputError(
                    f"the definition of {name} has W, and this gate set has no phases."
                )
            yield name, word

    def letters(
        self, families: Iterable[Family], macros: Mapping[str, Definition] | None = None
    ) -> tuple[Alphabet, GateMatrices]:
        declaration = self.declaration
        alphabet = Alphabet(
            sorted(families, key=lambda family: family.is_costly),
            self.definitions,
            macros,
            declaration.phase_name,
            prints_powers=bool(declaration.table.get("powers")),
        )
        return alphabet, GateMatrices(
            alphabet,
            self._primitive.__getitem__,
            declaration.dimension,
            self.root_order,
            declaration.up_to_phase,
        )

    def with_phases(self, factors: Factors) -> Factors:
        return [*factors, [(self.declaration.phase_name,) * n for n in range(self.phases)]]


def order_of(number: Cyclotomic, root_order: int) -> int | None:
    """None unless it is a root of unity. It lies in the field of that root."""
    if number.denominator != 1:
        return None
    return root_order_with(root_order, lambda n: number**n == 1)


def root_order_with(root_order: int, holds: Callable[[int], bool]) -> int | None:
    """The least order of a root of unity in the field of this one, for which something holds."""
    most = math.lcm(2, root_order)
    return next((n for n in range(1, most + 1) if most % n == 0 and holds(n)), None)


def spells_each_once(factors: Factors, free: Listing[str]) -> bool:
    if math.prod(map(len, factors)) != len(free):
        return False
    return len({free.follow(word)[0] for word in spell_all(factors)}) == len(free)


def wrong_spelling(free: Listing[str], more: str = "") -> InputError:
    return InputError(
        f"the spelling must give each of the {len(free)} free elements once, up to phase{more}. "
        "Mend it, or leave it out."
    )
