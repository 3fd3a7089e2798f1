"""Cosets by level, from a plain search over matrices. It shares no code with the product.

A matrix (A + B√2)/√2ᵏ is held as the integer arrays A and B. The free group C is the signed
permutations, so a coset gC is the set of its columns up to sign. The search keeps one matrix of
each double coset CgC, and counts the cosets in it. All of it is exact.
"""

from functools import cache
from itertools import combinations, permutations, product
from math import factorial, isqrt

import numpy as np


def cosets_by_level(size, most, detour=1):
    """For the group of the rotations by π/4 in coordinate planes. It may pass higher levels."""
    counts, seen = [0] * (most + detour + 1), set()
    pending = [(0, np.stack([np.eye(size, dtype=int), np.zeros((size, size), int)]))]
    for k, matrix in pending:
        key, cosets = _double_coset(k, matrix)
        if key not in seen:
            seen.add(key)
            counts[k] += cosets
            turned = (_turned(k, matrix, i, j) for i, j in combinations(range(size), 2))
            pending += [each for each in turned if each[0] < len(counts)]
    return counts[: most + 1]


def _turned(k, matrix, i, j):
    a, b = matrix
    result = np.stack([2 * b, a])
    result[:, i], result[:, j] = matrix[:, i] + matrix[:, j], matrix[:, i] - matrix[:, j]
    k += 1
    while k and not (result[0] % 2).any():
        k, result = k - 1, np.stack([result[1], result[0] // 2])
    return k, result


def _double_coset(k, matrix):
    """The least of the cosets cgC whose rows are in order of kind, and how many cgC there are."""
    # An entry has a² + 2b² ≤ 2ᵏ, so a column reads as one number with balanced digits.
    a_base, b_base = 2 * isqrt(2**k) + 1, 2 * isqrt(2**k // 2) + 1
    digits, size = matrix[0] + a_base * matrix[1], matrix.shape[1]
    kinds = np.sort(np.abs(digits)).tolist()
    ranks = tuple(map(sorted(kinds).index, kinds))
    columns = np.abs(digits.T @ _place_values(ranks, a_base * b_base))
    least = columns.min(axis=0)
    rivals = np.sort(columns[:, least == least.min()], axis=0)
    for place in range(1, size):
        rivals = rivals[:, rivals[place] == rivals[place].min()]
    # There is a rival left for each c, up to sign, that keeps the coset.
    return (k, *rivals[:, 0].tolist()), factorial(size) * 2 ** (size - 1) // rivals.shape[1]


@cache
def _place_values(ranks, base):
    """A column for each signed permutation, up to sign, that puts these ranks in order."""
    size = len(ranks)
    assert base**size < 2**53, "floats multiply faster, and must hold every column"
    places = np.array(list(permutations(range(size))))
    places = places[(np.sort(ranks)[places] == ranks).all(axis=1)]
    signs = np.array([(1, *rest) for rest in product((1, -1), repeat=size - 1)])
    return ((base**places)[:, None] * signs).reshape(-1, size).T.astype(float, order="C")
