"""A qudit's Clifford group, by arithmetic (Jain, Kalra and Prakash, arXiv:2011.07970 §3.2).

The element (k, x, z, a, b, c, d) is ωᵏ · D(x, z) · V(F) for F = [[a, b], [c, d]] in SL(2, Zₚ).
P holds those with b = 0. `multiply` and `through_turn` have no branches, so they also run on
numpy arrays of elements, which the tables for long words use up to p = 7.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeAlias

from ....gates.alphabet import Alphabet, Gate
from ....gates.free_group import FreeGroup, Symplectic
from .amalgam import Action, Amalgam

Clifford: TypeAlias = tuple[Any, ...]
"""Seven numbers, or seven arrays of them."""


class SymplecticAmalgam(Amalgam[Clifford]):
    identity = (0, 0, 0, 1, 0, 0, 1)
    is_listed = False
    mixes_all_directions = True  # The Cliffords of a prime dimension are a 2-design.

    def __init__(self, alphabet: Alphabet, prime: int) -> None:
        # H Sᵃ H S^(1/a) H has the diagonal (a, 1/a).
        scalings = [f"H{'S' * a}H{'S' * pow(a, -1, prime)}H" for a in range(2, prime - 1)]
        translations = [[name * power for power in range(prime)] for name in "SXZW"]
        cosets = ["", *(shear + "H" for shear in translations[0])]
        turns = [[], *([Gate("T", power).name] for power in range(1, prime))]
        FreeGroup.__init__(self, alphabet, [cosets, ["", *scalings, "HH"], *translations])
        Amalgam.__init__(self, turns)
        self._prime = prime
        self._half = pow(2, -1, prime)
        self._twelfth = pow(12, -1, prime)
        self._reciprocals = [0, *(pow(n, -1, prime) for n in range(1, prime))]

    def _action(self, gate: Gate) -> Action:
        if gate.base == "T":
            return Action(self.identity, gate.exponent, self.identity)
        element = self._generator(gate.base)
        return Action(element if gate.exponent == 1 else self.inverse(element), 0, self.identity)

    def join_turns(self, first: int, second: int) -> tuple[int, Clifford]:
        return (first + second) % self._prime, self.identity

    def _generator(self, name: str) -> Clifford:
        return {
            "H": (0, 0, 0, 0, self._prime - 1, 1, 0),
            "S": (0, 0, self._half, 1, 0, 1, 1),
            "X": (0, 1, 0, 1, 0, 0, 1),
            "Z": (0, 0, 1, 1, 0, 0, 1),
            "W": (1, 0, 0, 1, 0, 0, 1),
        }[name]

    def multiply(self, left: Clifford, right: Clifford) -> Clifford:
        p = self._prime
        k, x, z, a, b, c, d = left
        k2, x2, z2, a2, b2, c2, d2 = right
        dx, dz = a * x2 + b * z2, c * x2 + d * z2
        return (
            (k + k2 + (z * dx - x * dz) * self._half) % p,
            (x + dx) % p,
            (z + dz) % p,
            (a * a2 + b * c2) % p,
            (a * b2 + b * d2) % p,
            (c * a2 + d * c2) % p,
            (c * b2 + d * d2) % p,
        )

    def inverse(self, element: Clifford) -> Clifford:
        k, x, z, a, b, c, d = element
        return tuple(n % self._prime for n in (-k, b * z - d * x, c * x - a * z, d, -b, -c, a))

    def split(self, element: Clifford) -> tuple[int, Clifford]:
        b, d = element[4], element[6]
        if not b:
            return 0, element
        coset = 1 + d * self._reciprocals[b] % self._prime
        return coset, self.multiply(self._inverse_choices[0][coset], element)

    def through_turn(self, element: Clifford, turn: int) -> tuple[int, Clifford]:
        # s sends |j⟩ to |aj + x⟩, so T's cubic j³/6 becomes (j/a)³/6 and a quadratic remainder.
        p = self._prime
        k, x, z, a, b, c, d = element
        moved = turn * d * d * d % p
        shear = moved * x
        phase = (k + shear * x * x * self._twelfth) % p
        return moved, (phase, x, (z - shear * x * self._half) % p, a, b, (c - shear * a) % p, d)

    def without_phase(self, element: Clifford) -> Clifford:
        phase = self.index(element) % self._prime
        return ((element[0] - phase) % self._prime, *element[1:])

    def index(self, element: Clifford) -> int:
        index, (k, x, z, *_) = self._sift(element)
        p = self._prime
        return int(((index * p + x) * p + z) * p + (k + x * z * self._half) % p)

    def symplectic(self, element: Clifford) -> Symplectic:
        k, x, z, a, b, c, d = element
        return Symplectic(k, x, z, ((a, b), (c, d)))

    def resemble(self, unitary: Any) -> Clifford:
        import numpy as np

        p = self._prime

        def displacement(image: Any) -> tuple[int, int, int]:
            """The u, x and z with image = ωᵘ · D(x, z)."""
            x = int(abs(image[:, 0]).argmax())
            first, second = (
                round(np.angle(image[(x + k) % p, k]) * p / (2 * np.pi)) for k in (0, 1)
            )
            z = (second - first) % p
            return first - x * z * self._half, x, z

        # Conjugation sends X and Z to the columns of F, with phases that give the displacement.
        u, a, c = displacement(np.roll(unitary, -1, axis=1) @ unitary.conj().T)
        v, b, d = displacement(unitary * np.exp(2j * np.pi * np.arange(p) / p) @ unitary.conj().T)
        element = 0, (b * u - a * v) % p, (d * u - c * v) % p, a, b, c, d
        return element if (a * d - b * c) % p == 1 else self.identity

    def entry_sizes(self) -> list[float]:
        return [0, self._prime**-0.5, 1]

    def permutation(self, left: Clifford, right: Clifford) -> Any:
        return self._indices(self.multiply(self.multiply(left, self._everything), right))

    def passage(self, turn: int) -> tuple[Any, Any]:
        moved, elements = self.through_turn(
            tuple(part[: self.subgroup_order] for part in self._everything), turn
        )
        return moved, self._indices(elements)

    def _sift(self, element: Clifford) -> tuple[int, Clifford]:
        """The digits of the first three factors as one number, and the Pauli that remains."""
        coset, rest = self.split(element)
        scaling = rest[3] - 1
        rest = self.multiply(self._inverse_choices[1][scaling], rest)
        shear = rest[5]
        rest = self.multiply(self._inverse_choices[2][shear], rest)
        return (coset * (self._prime - 1) + scaling) * self._prime + shear, rest

    def _indices(self, elements: Clifford) -> Any:
        return self._index_by_key[self._keys(elements)]

    def _keys(self, elements: Clifford) -> Any:
        return sum(part * self._prime**place for place, part in enumerate(elements))

    @cached_property
    def _inverse_choices(self) -> list[list[Clifford]]:
        return [list(map(self.inverse, choices)) for choices in self.choices]

    @cached_property
    def _everything(self) -> Any:
        import numpy as np

        elements: Any = np.array(self.identity, dtype=np.int32)[:, None]
        for choices in self.choices:
            grid = self.multiply(
                elements[:, :, None], tuple(np.array(choices, dtype=np.int32).T[:, None, :])
            )
            elements = np.reshape(grid, (len(self.identity), -1))
        return elements

    @cached_property
    def _index_by_key(self) -> Any:
        import numpy as np

        table = np.zeros(self._prime ** len(self.identity), dtype=np.int32)
        table[self._keys(self._everything)] = np.arange(self.order)
        return table
