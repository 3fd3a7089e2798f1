"""Cosets by level, from a plain search over matrices. It shares no code with the product.

A matrix (A + B√2)/√2ᵏ is held as the integer arrays A and B. The free group is the signed
permutations, so a coset is the set of its columns up to sign.
"""

from itertools import combinations

import numpy as np


def cosets_by_level(size, most, detour=1):
    """For the group of the rotations by π/4 in coordinate planes. It may pass higher levels."""
    level = [(0, np.stack([np.eye(size, dtype=int), np.zeros((size, size), int)]))]
    seen = {_key(*level[0])}
    while level:
        turned = (_turned(*each, i, j) for each in level for i, j in combinations(range(size), 2))
        level = []
        for k, matrix in turned:
            if k <= most + detour and (key := _key(k, matrix)) not in seen:
                seen.add(key)
                level.append((k, matrix))
    return [sum(k == n for k, _ in seen) for n in range(most + 1)]


def _turned(k, matrix, i, j):
    a, b = matrix
    result = np.stack([2 * b, a])
    result[:, i], result[:, j] = matrix[:, i] + matrix[:, j], matrix[:, i] - matrix[:, j]
    k += 1
    while k and not (result[0] % 2).any():
        k, result = k - 1, np.stack([result[1], result[0] // 2])
    return k, result


def _key(k, matrix):
    columns = matrix.reshape(-1, matrix.shape[2]).T.tolist()
    return k, frozenset(max(tuple(column), tuple(-x for x in column)) for column in columns)
