"""From a declaration to its two groups, and to an alphabet with a word for each turn."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import count
from operator import matmul, mul
from string import ascii_uppercase

from flint import nmod_mat

from ..... import limits
from .....errors import InputError
from .....rings import ExactMatrix
from .....rings.matrices.finite_groups import Reduction, is_scalar
from .....rings.matrices.scaled_unitaries import bad_primes
from .....rings.matrices.towers import tower_of
from ....gates.alphabet import PHASE, Alphabet, Definition, Family, Gate
from ....gates.declaration import GateSetDeclaration
from ....gates.free_group import Factors
from ....gates.gate_set import Parts
from ....gates.matrices import GateMatrices, phase_matrix
from .discovery import Groups
from .listed import ListedAmalgam


def build_parts(declaration: GateSetDeclaration, confirm: bool) -> Parts:
    """With `confirm`, the groups that were found modulo a prime are multiplied out exactly."""
    builder = _Builder(declaration)
    parts = builder.parts()
    if confirm:
        builder.confirm(parts)
    return parts


class _Builder:
    def __init__(self, declaration: GateSetDeclaration) -> None:
        declaration.check_names()
        self._declaration = declaration
        self._free, costly = declaration.matrices("free"), declaration.matrices("costly")
        given = self._free | costly
        self._root_order = order = math.lcm(*(matrix.order for matrix in given.values()))
        self._exact = {name: matrix.lift(order) for name, matrix in given.items()}
        self._reduction = Reduction(order, [bad_primes(matrix) for matrix in given.values()])
        self._modular = {name: self._reduction(matrix) for name, matrix in given.items()}
        self._groups = Groups(
            {name: self._modular[name] for name in self._free},
            {name: self._modular[name] for name in costly},
            order,
        )
        self._phases = 1 if declaration.up_to_phase else self._count_phases()
        if self._phases > 1:
            self._exact[PHASE] = phase_matrix(declaration.dimension, self._phases, order)
            self._modular[PHASE] = self._reduction(self._exact[PHASE])
        self._definitions: dict[str, Definition] = {}
        for name, definition in declaration.definitions().items():
            self._define(name, definition)

    def parts(self) -> Parts:
        families = list(map(self._family, self._modular))
        turn_words = self._spell_turns(families)
        # W stands after the free gates that have matrices, and before the derived ones.
        alphabet = Alphabet(sorted(families, key=lambda f: f.is_costly), self._definitions)
        declaration = self._declaration
        matrices = GateMatrices(
            alphabet,
            self._exact.__getitem__,
            declaration.dimension,
            self._root_order,
            declaration.up_to_phase,
        )
        amalgam = ListedAmalgam(
            alphabet,
            self._groups,
            self._factors(),
            turn_words,
            cache(lambda name: self._value([alphabet.gates[alphabet.codes[name]]])),
            matrices.unitary,
        )
        return Parts(alphabet, amalgam, matrices)

    def confirm(self, parts: Parts) -> None:
        def exact(word: Definition) -> ExactMatrix:
            letters = map(parts.matrices.letter, parts.alphabet.expand(word))
            return reduce(matmul, letters, one)

        one = ExactMatrix.identity(self._declaration.dimension, self._root_order)
        free = [exact((Gate(name),)) for name in self._free]
        costly = list(map(exact, self._groups.costly_generators))
        free_tower = tower_of(self._groups.free.generators, len(self._groups.free))
        for tower, generators in ((free_tower, free), (self._groups.costly, costly)):
            if not (tower and tower.closes(generators, one)):
                raise InputError("the gates generate an infinite group. Check their entries.")

    def _count_phases(self) -> int:
        """The scalars that C or B holds. Those of B join the free group."""
        free, costly, prime = self._groups.free, self._groups.costly, self._reduction.prime
        shared = filter(None, (costly.find(free.matrices[place]) for place in self._groups.shared))
        scalars = free.scalars | costly.scalars | {scalar for _, scalar in shared}
        most = math.lcm(2, self._root_order)
        for phases in (n for n in range(1, most + 1) if most % n == 0):
            if all(pow(scalar, phases, prime) == 1 for scalar in scalars):
                return phases
        raise InputError(
            "the gates give infinitely many global phases. "
            "Scale each to a finite order, or set up_to_phase = true."
        )

    def _define(self, name: str, definition: Definition) -> None:
        if PHASE not in self._modular and any(gate.base == PHASE for gate in definition):
            raise InputError(f"the definition of {name} has W, and this gate set has no phases.")
        self._definitions[name] = definition
        self._modular[name] = self._value(definition)

    def _family(self, name: str) -> Family:
        matrix, groups = self._modular[name], self._groups
        is_involution = self._is_identity(matrix * matrix)
        if matrix in groups.free:
            return Family(name, False, is_involution)
        if (sides := groups.locate(matrix)) is None:
            raise InputError(
                f"{name} takes more than one costly syllable, so it cannot be one gate. Remove it."
            )
        left, right = sides
        if right * left not in groups.costly or matrix * matrix in groups.free:
            return Family(name, True, is_involution)
        free_every = next(n for n in count(1) if matrix**n in groups.free)
        period = next(n for n in count(free_every, free_every) if self._is_identity(matrix**n))
        return Family(name, True, period=period, free_every=free_every)

    def _spell_turns(self, families: list[Family]) -> list[tuple[str, ...]]:
        """A word with one costly letter for each turn. Adds a gate wherever no letter gives one."""
        groups = self._groups
        words: list[tuple[str, ...]] = [()]
        covered, turns = {0}, len(groups.costly) // len(groups.shared)

        def take(candidates: Iterable[tuple[tuple[str, ...], nmod_mat]]) -> None:
            for word, matrix in candidates:
                if len(covered) == turns:
                    return
                if (coset := groups.costly_coset(matrix)) and coset not in covered:
                    words.append(word)
                    covered.add(coset)

        letters = [Gate(f.base, e) for f in families for e in f.exponents if not f.is_free(e)]
        take(((gate.name,), self._value([gate])) for gate in letters)
        if len(covered) < turns:
            take(self._between_free_words(letters))
        for definition, matrix in groups.costly_elements():
            if len(covered) == turns:
                break
            if groups.costly_coset(matrix) not in covered:
                name = self._unused_name()
                self._define(name, definition)
                limits.NAMED_GATES.check(len(self._modular))
                is_involution = self._is_identity(self._modular[name] ** 2)
                families.append(Family(name, True, is_involution))
                take(self._between_free_words([Gate(name)]))
        return words

    def _between_free_words(self, gates: list[Gate]) -> Iterator[tuple[tuple[str, ...], nmod_mat]]:
        """Each letter after each free word and before the one that lets it lie in B, by length."""
        groups, free, endings = self._groups, self._groups.free, []
        for gate in gates:
            sides = groups.locate(matrix := self._value([gate]))
            found = sides and free.find(sides[1].inv())
            after = found[0] if found else 0
            endings.append(((gate.name, *groups.free_word(after)), matrix * free.matrices[after]))
        by_length = defaultdict(list)
        for place, word in enumerate(free.words):
            by_length[len(word)].append(place)
        for length in range(1, 2 * max(by_length) + 2):
            for ending, matrix in endings:
                for place in by_length.get(length - len(ending), ()):
                    yield (*groups.free_word(place), *ending), free.matrices[place] * matrix

    def _unused_name(self) -> str:
        declared = [*self._exact, *self._declaration.definitions(), *self._declaration.aliases]
        used = "".join(declared).upper()
        head = next((c for c in "B" + ascii_uppercase if c not in used + "CIW"), "B")
        return next(name for n in count(1) if (name := f"{head}{n}") not in self._modular)

    def _factors(self) -> Factors:
        groups = self._groups
        shortest = [list(map(groups.free_word, x)) for x in (groups.coset_places, groups.shared)]
        phases = [(PHASE,) * power for power in range(self._phases)]
        return [*(self._declaration.spelling() or shortest), phases]

    def _value(self, word: Sequence[Gate]) -> nmod_mat:
        powers = (
            (self._modular[base] if exponent >= 0 else self._modular[base].inv()) ** abs(exponent)
            for base, exponent in word
        )
        return reduce(mul, powers, self._groups.free.matrices[0])

    def _is_identity(self, matrix: nmod_mat) -> bool:
        return is_scalar(matrix) and (self._declaration.up_to_phase or int(matrix[0, 0]) == 1)
