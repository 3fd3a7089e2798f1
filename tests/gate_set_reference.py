"""Gate sets in floats, typed in from their papers, and plain searches over them.

Nothing here uses the library.
"""

import heapq
import re
from functools import reduce
from itertools import count

import numpy as np

PHI, OMEGA, ZETA = (1 + 5**0.5) / 2, np.exp(2j * np.pi / 3), np.exp(2j * np.pi / 9)
X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
CLIFFORDS = {"H": (X + Z) / 2**0.5, "S": np.diag([1, 1j]), "X": X, "Y": Y, "Z": Z}
QUTRIT_CLIFFORDS = {
    "H": OMEGA ** np.outer(range(3), range(3)) / (1j * 3**0.5),
    "S": np.diag([1, 1, OMEGA]),
    "X": np.roll(np.eye(3), 1, axis=0),
    "Z": np.diag(OMEGA ** np.arange(3)),
}


def phase_gate(n):
    return np.diag([1, np.exp(1j * np.pi / n)])


def unitary(rows):
    matrix = np.array(rows, dtype=complex)
    return matrix / np.linalg.norm(matrix[0])


def gates_of(name):
    """The free gates and the costly ones."""
    if name.startswith("cyclotomic-"):
        return CLIFFORDS, {"U": phase_gate(int(name.split("-")[1]))}
    if name == "qutrit-d":
        sign = np.diag([1, 1, -1])
        plain = {f"D_{k}": np.diag(ZETA ** np.eye(3)[k]) for k in range(3)}
        plain["T"] = np.diag([1, ZETA, ZETA**8])
        return QUTRIT_CLIFFORDS, {"R": sign} | plain | {"R" + g: sign @ m for g, m in plain.items()}
    return {
        "clifford-t": (
            CLIFFORDS | {"V": np.array([[1 + 1j, 1 - 1j], [1 - 1j, 1 + 1j]]) / 2},
            {"T": phase_gate(4), "Tx": CLIFFORDS["H"] @ phase_gate(4) @ CLIFFORDS["H"]},
        ),
        "sqrt-t": (CLIFFORDS, {"Q": phase_gate(8), "T": phase_gate(4)}),
        "v-basis": (
            CLIFFORDS,
            {f"V{n}": (np.eye(2) + 2j * p) / 5**0.5 for n, p in enumerate([X, Y, Z], 1)},
        ),
        "icosahedral": (
            {
                "rho": unitary([[1, 1], [1j, -1j]]),
                "sigma": unitary([[1, PHI - 1j / PHI], [PHI + 1j / PHI, -1]]),
            },
            {"tau": unitary([[2 + PHI, 1 - 1j], [1 + 1j, -2 - PHI]])},
        ),
        "qutrit-t": (
            QUTRIT_CLIFFORDS | {"S": ZETA**8 * QUTRIT_CLIFFORDS["S"]},
            {"T": np.diag([1, ZETA, ZETA**8])},
        ),
        "qutrit-r": (QUTRIT_CLIFFORDS, {"R": np.diag([1, 1, -1])}),
    }[name]


def evaluate(name, word, phases=1):
    """The float matrix of a printed word, where W has the order `phases`."""
    free, costly = gates_of(name)
    one = np.eye(len(next(iter(free.values()))))
    known = free | costly | {"W": one * np.exp(2j * np.pi / phases), "I": one}
    token = re.compile(rf"({'|'.join(sorted(known, key=len, reverse=True))})(?:\^(-?\d+))?")
    assert not token.sub("", str(word)).strip(), word
    powers = (np.linalg.matrix_power(known[g], int(n or 1)) for g, n in token.findall(str(word)))
    return reduce(np.dot, powers, one)


def keys(matrices):
    """For each matrix, bytes that are equal exactly when the operators are, up to phase."""
    flat = np.reshape(matrices, (len(matrices), -1))
    first = flat[np.arange(len(flat)), (abs(flat) > 1e-6).argmax(axis=1)]
    turned = np.ascontiguousarray(flat * (abs(first) / first)[:, None], dtype=complex).view(float)
    # The offset keeps round entries such as 1/2 away from the edges of the cells.
    return [row.tobytes() for row in np.floor(turned * 1e6 + 0.31831).astype(np.int64)]


def closure(seeds, gates, seen):
    """All that the gates reach from the seeds and that is not yet `seen`, which they then are."""
    found, frontier = [], np.array(seeds, dtype=complex)
    while len(frontier):
        fresh = {k: m for k, m in zip(keys(frontier), frontier, strict=True) if k not in seen}
        seen.update(fresh)
        found += fresh.values()
        frontier = np.array([m @ gate for m in fresh.values() for gate in gates])
    return found


def levels(free, syllables, most):
    """The operators of each least number of costly syllables, up to phase."""
    seen = set()
    found = [closure([np.eye(len(free[0]))], free, seen)]
    for _ in range(most):
        found.append(closure([m @ s for m in found[-1] for s in syllables], free, seen))
    return found


def shortest_paths(gates, most):
    """Dijkstra's search by T-count and then cost, over (matrix, T-count, price) for each gate.

    Gives the least T-count, the least cost at that, and a word, for every operator up to `most`.
    """
    tie, names = count(), list(gates)
    matrices = np.array([gates[name][0] for name in names])
    one = np.eye(matrices.shape[1])
    queue, best = [(0, 0, next(tie), keys([one])[0], one, "")], {}
    while queue:
        t_count, cost, _, key, matrix, word = heapq.heappop(queue)
        if key in best:
            continue
        best[key] = t_count, cost, word
        products = matrix @ matrices
        for name, product, found in zip(names, products, keys(products), strict=True):
            _, more, price = gates[name]
            if found not in best and t_count + more <= most:
                entry = t_count + more, cost + price, next(tie), found, product, f"{word} {name}"
                heapq.heappush(queue, entry)
    return list(best.values())
