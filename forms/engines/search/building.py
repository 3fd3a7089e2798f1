"""From a declaration to an alphabet in which each costly gate or inverse is one letter."""

from __future__ import annotations

import math
from functools import reduce
from itertools import product
from operator import matmul, mul

import numpy as np

from .... import limits
from ....errors import InputError
from ....rings import Cyclotomic, ExactMatrix
from ....rings.matrices.finite_groups import Reduction, has_finite_order
from ....rings.matrices.scaled_unitaries import bad_primes, determinant
from ....rings.matrices.stacks import SmallField
from ....rings.numbers.field import degree, substitute
from ...gates.alphabet import Alphabet, Definition, Family, Gate
from ...gates.declaration import GateSetDeclaration
from ...gates.gate_set import Parts
from ...gates.matrices import GateMatrices, phase_matrix
from .cayley import ABSENT, CayleyGroup, Elements, is_finite

_WORDS_TESTED_FOR_ORDER = 300
_INFINITE_PHASES = (
    "the gates give infinitely many global phases. "
    "Scale each to a finite order, or set up_to_phase = true."
)


def build_parts(declaration: GateSetDeclaration, confirm: bool) -> Parts:
    """With `confirm`, the free group is shown exactly to be finite, and more phases are sought."""
    builder = _Builder(declaration)
    if not confirm:
        return builder.parts(builder.free_phases())
    builder.confirm_finite()
    phases = builder.free_phases()
    while (stray := _stray_scalar(parts := builder.parts(phases))) is not None:
        if (order := _order_of(stray, parts.matrices.root_order)) is None:
            raise InputError(_INFINITE_PHASES)
        phases = math.lcm(phases, order)
    return parts


def has_every_phase(parts: Parts) -> bool:
    """Whether the field and the determinants leave no room for a scalar that is no power of W."""
    matrices, names = parts.matrices, parts.alphabet.primitive_names
    if matrices.up_to_phase:
        return True
    size = matrices.named(names[0]).shape[0]
    orders = [_order_of(determinant(matrices.named(n)), matrices.root_order) or 0 for n in names]
    most = math.gcd(_roots_in_field(parts), size * math.lcm(*orders))
    return all(orders) and parts.free.phases == most


def _roots_in_field(parts: Parts) -> int:
    """The roots of unity that every automorphism fixes which fixes the entries of the gates."""
    order = math.lcm(2, parts.matrices.root_order)
    gates = (parts.matrices.named(name).lift(order) for name in parts.alphabet.primitive_names)
    entries = [entry for gate in gates for row in gate.numerators for entry in row]
    units = (a for a in range(1, order) if math.gcd(a, order) == 1)
    fixing = (a for a in units if all(substitute(x, a, order) == x for x in entries))
    return math.gcd(order, *(a - 1 for a in fixing))


def _stray_scalar(parts: Parts) -> Cyclotomic | None:
    """A scalar that costly gates make, as (HT²)³ does, and that is no power of W."""
    from .ball import Ball
    from .orders import finite_orders
    from .syllables import Syllables

    if has_every_phase(parts):
        return None
    assert isinstance(parts.free, CayleyGroup)
    syllables = Syllables(parts.free, parts.matrices)
    ball, most = Ball(syllables), limits.SEARCHED_FOR_A_FORM.most
    # As far as any later search for a form goes, so that none of those meets a new scalar.
    while not (syllables.stray_scalars or ball.is_closed) and ball.fits(ball.radius + 1, most):
        pass
    for word, order in () if syllables.stray_scalars else finite_orders(ball):
        scalar = parts.matrices.product(word * order)[0, 0]
        if scalar**parts.free.phases != 1:
            return scalar
    return next(iter(syllables.stray_scalars), None)


def _order_of(number: Cyclotomic, root_order: int) -> int | None:
    most = math.lcm(2, root_order)
    return next((n for n in range(1, most + 1) if most % n == 0 and number**n == 1), None)


class _Builder:
    def __init__(self, declaration: GateSetDeclaration) -> None:
        declaration.check_names()
        self._declaration = declaration
        self._free, self._costly = declaration.matrices("free"), declaration.matrices("costly")
        given = self._free | self._costly
        self._order = order = math.lcm(*(matrix.order for matrix in given.values()))
        limits.ROW_COEFFICIENTS.check(declaration.dimension * degree(order))
        self._exact = {name: matrix.lift(order) for name, matrix in given.items()}
        field = SmallField(order, given.values())
        generators = {name: field(matrix) for name, matrix in self._free.items()}
        self._elements = Elements(field, generators, declaration.dimension, limits.FREE_GROUP.most)
        if not self._elements.is_whole:
            self._refuse_infinite_order()
            limits.FREE_GROUP.check(len(self._elements.words))
        places, _ = self._elements.find(np.array(list(map(field, self._costly.values()))))
        for name, place in zip(self._costly, places, strict=True):
            if place != ABSENT:
                raise InputError(
                    f"the costly gate {name} is a product of the free gates, up to phase. "
                    "Move it to [free], or remove it."
                )
        self._take_spelling()

    def confirm_finite(self) -> None:
        rounds = max(map(len, self._elements.words)) + 1
        up_to_phase = self._declaration.up_to_phase
        if not is_finite(list(self._free.values()), self._order, up_to_phase, rounds):
            raise InputError("the free gates generate an infinite group. Check their entries.")

    def free_phases(self) -> int:
        if self._declaration.up_to_phase:
            return 1
        most, prime = math.lcm(2, self._order), self._elements.field.prime
        for phases in (n for n in range(1, most + 1) if most % n == 0):
            if all(pow(scalar, phases, prime) == 1 for scalar in self._elements.scalars):
                return phases
        raise InputError(_INFINITE_PHASES)

    def parts(self, phases: int) -> Parts:
        size, up_to_phase = self._declaration.dimension, self._declaration.up_to_phase
        exact = dict(self._exact)
        # A phase with a name of its own is used in definitions before its order is known.
        if phases > 1 or "phase" in self._declaration.table:
            exact[self._declaration.phase_name] = phase_matrix(size, phases, self._order)
        one = ExactMatrix.identity(size, self._order)
        costs = {name: int(name in self._costly) for name in exact}
        definitions: dict[str, Definition] = {}
        macros: dict[str, Definition] = {}
        for name, word in self._declaration.definitions().items():
            word = tuple(gate for factor in word for gate in _expanded(factor, macros))
            if any(base not in costs for base, _ in word):
                raise InputError(
                    f"the definition of {name} has W, and this gate set has no phases."
                )
            if (cost := sum(costs[base] * abs(exponent) for base, exponent in word)) > 1:
                macros[name] = word
                continue
            costs[name], definitions[name] = cost, word
            steps = ([exact[b] if e > 0 else exact[b].dagger()] * abs(e) for b, e in word)
            exact[name] = reduce(matmul, (matrix for step in steps for matrix in step), one)

        def is_involution(matrix: ExactMatrix) -> bool:
            square = matrix @ matrix
            return square == (one * square.first_entry() if up_to_phase else one)

        families = [Family(name, bool(costs[name]), is_involution(m)) for name, m in exact.items()]
        families.sort(key=lambda family: family.is_costly)
        notation = self._declaration.phase_name, bool(self._declaration.table.get("powers"))
        alphabet = Alphabet(families, definitions, macros, *notation)
        matrices = GateMatrices(alphabet, exact.__getitem__, size, self._order, up_to_phase)
        return Parts(alphabet, CayleyGroup(alphabet, self._elements, matrices, phases), matrices)

    def _take_spelling(self) -> None:
        if (factors := self._declaration.spelling()) is None:
            return
        count = len(self._elements.words)
        words = (sum(choices, ()) for choices in product(*factors))
        if math.prod(map(len, factors)) != count or not self._elements.respell(list(words)):
            raise InputError(
                f"the spelling must give each of the {count} free elements once, up to phase. "
                "Mend it, or leave it out."
            )

    def _refuse_infinite_order(self) -> None:
        reduction = Reduction(self._order, map(bad_primes, self._free.values()))
        modular = {name: reduction(matrix) for name, matrix in self._free.items()}
        for word in self._elements.words[1:_WORDS_TESTED_FOR_ORDER]:
            if not has_finite_order(reduce(mul, map(modular.__getitem__, word)), self._order):
                raise InputError(
                    f"the free gates generate an infinite group: no power of {' '.join(word)} is "
                    "a scalar. Move a gate to [costly]."
                )


def _expanded(gate: Gate, macros: dict[str, Definition]) -> Definition:
    if (word := macros.get(gate.base)) is None:
        return (gate,)
    limits.REGEX_SIZE.check(len(word) * abs(gate.exponent))
    undone = tuple(Gate(base, -exponent) for base, exponent in reversed(word))
    return (word if gate.exponent > 0 else undone) * abs(gate.exponent)
