"""From a declaration to its two groups, and to an alphabet with a word for each turn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import chain, count
from operator import matmul
from string import ascii_uppercase

from flint import nmod_mat

from ..... import limits
from .....errors import InputError
from .....rings import ExactMatrix
from .....rings.matrices.finite_groups import LARGE_PRIME, Listing, Name, are_integral, is_scalar
from ....gates.alphabet import Definition, Family, Gate
from ....gates.building import Builder, spells_each_once, wrong_spelling
from ....gates.declaration import GateSetDeclaration
from ....gates.free_group import Factors, spell_all
from ....gates.gate_set import Parts
from .discovery import Groups
from .listed import ListedAmalgam


def build_parts(declaration: GateSetDeclaration, confirm: bool) -> Parts:
    """With `confirm`, the groups that were found modulo a prime are shown to be finite."""
    builder = _Builder(declaration)
    parts = builder.parts()
    if confirm:
        builder.confirm(parts)
    return parts


def _is_finite(listing: Listing[Name], exact: Mapping[Name, ExactMatrix], one: ExactMatrix) -> bool:
    """One product at a time, since the groups are small and numpy is slow to import."""
    if are_integral(exact.values()):
        return True
    values = {listing.words[0]: one}
    for word in listing.words[1:]:
        values[word] = values[word[:-1]] @ exact[word[-1]]
    sides = ((values[a[:-1]] @ exact[a[-1]], values[b]) for a, b in listing.relations())
    return all(left * right.first_entry() == right * left.first_entry() for left, right in sides)


class _Builder(Builder):
    def __init__(self, declaration: GateSetDeclaration) -> None:
        super().__init__(declaration, LARGE_PRIME)
        costly = {name: self.modular((Gate(name),)) for name in self.costly}
        self._groups = Groups(self.list_free(limits.FINITE_GROUP.most), costly, self.root_order)
        # The scalars of B join the free group.
        self.set_phases(self.count_phases(self._groups.scalars))
        for name, word in self.derived():
            self.define(name, word)

    def parts(self) -> Parts:
        families = list(map(self._family, self.names))
        turns = self._spell_turns(families)
        alphabet, matrices = self.letters(families)
        factors = self.with_phases(self._factors())
        group = ListedAmalgam(
            alphabet, factors, self._groups, self.modular, matrices.unitary, turns
        )
        return Parts(alphabet, group, matrices)

    def confirm(self, parts: Parts) -> None:
        def exact(word: Definition) -> ExactMatrix:
            return reduce(matmul, map(parts.matrices.letter, parts.alphabet.expand(word)), one)

        one = ExactMatrix.identity(self.declaration.dimension)
        costly = self._groups.list_by_every_gate()
        if not (
            _is_finite(self._groups.free, self.free, one)
            and _is_finite(costly, {word: exact(word) for word in costly.generators}, one)
        ):
            raise InputError("the gates generate an infinite group. Check their entries.")

    def _family(self, name: str) -> Family:
        matrix, groups = self.modular((Gate(name),)), self._groups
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

    def _spell_turns(self, families: list[Family]) -> list[Definition]:
        """A word with one costly letter for each turn. Adds a gate wherever no letter gives one."""
        groups = self._groups
        words: list[Definition] = [()]
        covered, turns = {0}, len(groups.costly) // len(groups.shared)

        def take(candidates: Iterable[tuple[Definition, nmod_mat]]) -> None:
            for word, matrix in candidates:
                if len(covered) == turns:
                    return
                if (coset := groups.costly_coset(matrix)) and coset not in covered:
                    words.append(word)
                    covered.add(coset)

        letters = [Gate(f.base, e) for f in families for e in f.exponents if not f.is_free(e)]
        take(((gate,), self.modular((gate,))) for gate in letters)
        if len(covered) < turns:
            take(self._between_free_words(letters))
        if len(covered) == turns:
            return words
        costly = groups.list_by_every_gate()
        for generators, matrix in zip(costly.words, costly, strict=True):
            if groups.costly_coset(matrix) not in covered:
                name = self._unused_name()
                self.define(name, tuple(chain(*generators)))
                limits.NAMED_GATES.check(len(self.names))
                families.append(Family(name, True, self._is_identity(matrix * matrix)))
                take(self._between_free_words([Gate(name)]))
        return words

    def _between_free_words(self, gates: list[Gate]) -> Iterator[tuple[Definition, nmod_mat]]:
        """Each letter after each free word and before the one that lets it lie in B, by length."""
        groups, endings = self._groups, []
        for gate in gates:
            sides = groups.locate(matrix := self.modular((gate,)))
            found = sides and groups.free.find(sides[1].inv().entries())
            after = found[0] if found else 0
            endings.append(((gate, *groups.definition(after)), matrix * groups.matrices[after]))
        by_length = defaultdict(list)
        for place, word in enumerate(groups.free.words):
            by_length[len(word)].append(place)
        for length in range(1, 2 * max(by_length) + 2):
            for ending, matrix in endings:
                for place in by_length.get(length - len(ending), ()):
                    yield (*groups.definition(place), *ending), groups.matrices[place] * matrix

    def _unused_name(self) -> str:
        declared = [*self.given, *self.declaration.definitions(), *self.declaration.aliases]
        used = "".join(declared).upper()
        head = next((c for c in "B" + ascii_uppercase if c not in used + "CIW"), "B")
        return next(name for n in count(1) if (name := f"{head}{n}") not in self.names)

    def _factors(self) -> Factors:
        free, cosets, shared = self._groups.free, self._groups.coset_places, self._groups.shared
        if not (spelling := self.declaration.spelling()):
            return [[free.words[place] for place in places] for places in (cosets, shared)]
        if not (
            spells_each_once(spelling, free)
            and {free.follow(word)[0] for word in spell_all(spelling[1:])} == set(shared)
        ):
            raise wrong_spelling(free, f", with the {len(cosets)} cosets of P as its first factor")
        return spelling

    def _is_identity(self, matrix: nmod_mat) -> bool:
        return is_scalar(matrix) and (self.declaration.up_to_phase or int(matrix[0, 0]) == 1)
