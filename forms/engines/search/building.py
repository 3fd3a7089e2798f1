"""From a declaration to an alphabet in which each costly gate or inverse is one letter."""

from __future__ import annotations

import math
from functools import reduce
from operator import mul

import numpy as np

from .... import limits
from ....errors import InputError, LimitError
from ....rings import Cyclotomic, ExactMatrix
from ....rings.matrices.finite_groups import Listing, Reduction, are_integral, has_finite_order
from ....rings.matrices.scaled_unitaries import determinant, squared_norm
from ....rings.matrices.stabilisers import Action, faithful_action
from ....rings.matrices.stacks import SMALL_PRIME, ExactProducts, SmallField, keep_a_lattice, pad
from ....rings.numbers.field import degree, substitute
from ...gates.alphabet import Definition, Family, Gate
from ...gates.building import (
    INFINITE_PHASES,
    Builder,
    order_of,
    spells_each_once,
    wrong_spelling,
)
from ...gates.chain_group import ChainGroup, chain_factors
from ...gates.declaration import GateSetDeclaration
from ...gates.free_group import MatrixGroup, spell_all
from ...gates.gate_set import Parts
from ...gates.listed_group import ListedGroup
from ...gates.matrices import GateMatrices
from .ball import Ball
from .orders import finite_orders
from .syllables import Syllables

_WORDS_TESTED_FOR_ORDER = 300
# To list so many matrix entries is quicker than to find the order first.
_QUICKLY_LISTED = 200_000


def build_parts(declaration: GateSetDeclaration, confirm: bool) -> Parts:
    """With `confirm`, the free group is shown exactly to be finite, and more phases are sought."""
    builder = _Builder(declaration, confirm)
    parts = builder.parts(builder.count_phases(builder.group.scalars))
    while confirm and (stray := _stray_scalar(parts)) is not None:
        if (order := order_of(stray, parts.matrices.root_order)) is None:
            raise InputError(INFINITE_PHASES)
        parts = builder.parts(math.lcm(parts.free.phases, order))
    return parts


def has_every_phase(parts: Parts) -> bool:
    """Whether the field and the determinants leave no room for a scalar that is no power of W."""
    matrices = parts.matrices
    if matrices.up_to_phase:
        return True
    # Products of permutations have no negative entry, so their one scalar is 1.
    entries = (x for gate in matrices.gates for row in gate.numerators for x in row)
    if all(x.is_one() for x in entries if x):
        return True
    if parts.free.phases == (roots := _roots_in_field(parts)):
        return True
    size = matrices.gates[0].shape[0]
    orders = [order_of(determinant(gate), matrices.root_order) or 0 for gate in matrices.gates]
    most = math.gcd(roots, size * math.lcm(*orders))
    return all(orders) and parts.free.phases == most


def _roots_in_field(parts: Parts) -> int:
    """The roots of unity that every automorphism fixes which fixes the entries of the gates."""
    order = math.lcm(2, parts.matrices.root_order)
    entries = [
        x for gate in parts.matrices.gates for row in gate.lift(order).numerators for x in row
    ]
    units = (a for a in range(1, order) if math.gcd(a, order) == 1)
    fixing = (a for a in units if all(substitute(x, a, order) == x for x in entries))
    return math.gcd(order, *(a - 1 for a in fixing))


def _stray_scalar(parts: Parts) -> Cyclotomic | None:
    """A scalar that costly gates make, as (HT²)³ does, and that is no power of W."""
    if has_every_phase(parts):
        return None
    try:
        syllables = Syllables(parts.free, parts.matrices)
    except LimitError:
        # No search can start then, and a large free group is of use by itself.
        if parts.free.is_listed:
            raise
        return None
    ball, most = Ball(syllables), limits.SEARCHED_FOR_A_FORM.most
    if ball.walk.cosets:
        return None
    # As far as any later search for a form goes, so that none of those meets a new scalar.
    while not (syllables.stray_scalars or ball.is_closed) and ball.fits(ball.radius + 1, most):
        pass
    for word, order in () if syllables.stray_scalars else finite_orders(ball):
        scalar = parts.matrices.product(word * order)[0, 0]
        if scalar**parts.free.phases != 1:
            return scalar
    return next(iter(syllables.stray_scalars), None)


class _Builder(Builder):
    """A listed free element is one word and a phase, so P is the scalars."""

    def __init__(self, declaration: GateSetDeclaration, confirm: bool) -> None:
        super().__init__(declaration, SMALL_PRIME)
        limits.ROW_COEFFICIENTS.check(declaration.dimension * degree(self.root_order))
        if confirm:
            self._refuse_infinite_order()
        self._field = SmallField(self.root_order, self.given.values())
        self.group = group = self._listing_or_action()
        spelling = declaration.spelling()
        if isinstance(group, Action):
            if spelling is not None:
                raise InputError(
                    f"the {group.order:,} free elements are too many to check a spelling. "
                    "Leave it out."
                )
            self._chain = chain_factors(group)
        elif spelling is None or spells_each_once(spelling, group):
            self._words = spell_all(spelling) if spelling else group.words
        else:
            raise wrong_spelling(group)
        if confirm and not self._is_finite():
            raise InputError("the free gates generate an infinite group. Check their entries.")

    def parts(self, phases: int) -> Parts:
        """A derived gate with more than one costly gate is a macro."""
        self.set_phases(phases)
        costs = {name: int(name in self.costly) for name in self.names}
        macros: dict[str, Definition] = {}
        for name, word in self.derived():
            word = tuple(gate for factor in word for gate in _expanded(factor, macros))
            if (cost := sum(costs[base] * abs(exponent) for base, exponent in word)) > 1:
                macros[name] = word
            else:
                costs[name] = cost
                self.define(name, word)
        _, exact = self.letters(Family(name, bool(cost)) for name, cost in costs.items())
        families = [Family(n, bool(cost), _is_involution(exact, n)) for n, cost in costs.items()]
        alphabet, matrices = self.letters(families, macros)
        group: MatrixGroup
        if isinstance(self.group, Action):
            group = ChainGroup(alphabet, [*self.free], self._chain, phases, self._field, matrices)
        else:
            factors = self.with_phases([self._words])
            group = ListedGroup(alphabet, factors, self.group, self.modular, matrices.unitary)
        for name, matrix in self.costly.items():
            if group.find(self._field(matrix).flat) is not None:
                raise InputError(
                    f"the costly gate {name} is a product of the free gates, up to phase. "
                    "Move it to [free], or remove it."
                )
        return Parts(alphabet, group, matrices)

    def _listing_or_action(self) -> Listing[str] | Action:
        """The order alone decides, since the words of the free elements depend on it."""
        most = limits.FREE_GROUP.most
        start = self.list_free(min(most, _QUICKLY_LISTED // self.declaration.dimension**2))
        if start.is_whole:
            return start
        action = faithful_action(self._field, np.array(list(map(self._field, self.free.values()))))
        if action and action.order > most:
            return action
        listing = self.list_free(most)
        limits.FREE_GROUP.check(len(listing))
        return listing

    def _is_finite(self) -> bool:
        """The scalars are finitely many if the determinants are roots of unity."""
        gates, order = list(self.free.values()), self.root_order
        if are_integral(gates):
            return True
        if isinstance(self.group, Action):
            return self._keeps_a_lattice()
        orders = (order_of(determinant(gate), order) for gate in gates)
        if not (self.declaration.up_to_phase or all(orders)):
            return False
        numbers = {name: number for number, name in enumerate(self.free)}
        loops = [
            [*map(numbers.__getitem__, left), *(len(gates) + numbers[x] for x in reversed(right))]
            for left, right in self.group.relations()
        ]
        products = ExactProducts([*gates, *(gate.dagger() for gate in gates)], order)
        return bool(products.classify(pad(loops))[0].all())

    def _keeps_a_lattice(self) -> bool:
        """A gate that is defined up to phase is first divided by its norm, if that is at hand."""
        gates = []
        for gate in self.free.values():
            square = (norm := squared_norm(gate)) and norm.as_fraction()
            gates.append(gate * Cyclotomic.sqrt(square).inverse() if square else gate)
        is_kept = all(squared_norm(gate) == 1 for gate in gates) and keep_a_lattice(gates)
        if self.declaration.up_to_phase and not is_kept:
            raise LimitError(
                "the free group is too large to list, and cannot be shown finite up to phase. "
                "Scale each free gate to a unitary of finite order."
            )
        return is_kept

    def _refuse_infinite_order(self) -> None:
        """Modulo a large prime, since the small one gives every matrix a small order."""
        if (start := self.list_free(_WORDS_TESTED_FOR_ORDER)).is_whole:
            return
        reduction = Reduction(self.root_order, list(self.free.values()))
        modular = {name: reduction(matrix) for name, matrix in self.free.items()}
        for word in start.words[1:_WORDS_TESTED_FOR_ORDER]:
            if not has_finite_order(reduce(mul, map(modular.__getitem__, word)), self.root_order):
                raise InputError(
                    f"the free gates generate an infinite group: no power of {' '.join(word)} is "
                    "a scalar. Move a gate to [costly]."
                )


def _is_involution(matrices: GateMatrices, name: str) -> bool:
    square = matrices.named(name) @ matrices.named(name)
    scalar = square.first_entry() if matrices.up_to_phase else 1
    return square == ExactMatrix.identity(square.shape[0]) * scalar


def _expanded(gate: Gate, macros: dict[str, Definition]) -> Definition:
    if (word := macros.get(gate.base)) is None:
        return (gate,)
    limits.REGEX_SIZE.check(len(word) * abs(gate.exponent))
    undone = tuple(Gate(base, -exponent) for base, exponent in reversed(word))
    return (word if gate.exponent > 0 else undone) * abs(gate.exponent)
