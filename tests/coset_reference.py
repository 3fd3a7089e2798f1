"""Gate sets that are no tree, and a plain search of their cosets in floats."""

import re
from functools import cache, reduce

import numpy as np
from gate_set_reference import closure

ONE, X, Z = np.eye(2), np.array([[0, 1], [1, 0]]), np.diag([1, -1])
Y, H, S = 1j * X @ Z, (X + Z) / 2**0.5, np.diag([1, 1j])
T, Q = (np.diag([1, np.exp(1j * np.pi / n)]) for n in (4, 8))
V1, V2, V3 = ((ONE + 2j * pauli) / 5**0.5 for pauli in (X, Y, Z))
CZ, CX = np.diag([1, 1, 1, -1]), np.eye(4)[[0, 1, 3, 2]]
PAULIS = {"I": ONE, "X": X, "Y": Y, "Z": Z}
PAIRS = "XI,IX YI,IY ZI,IZ YI,IZ ZI,IY ZI,IX XI,IZ XI,IY YI,IX XX,YY XX,ZY ZX,YY YX,XY ZX,XY YX,ZY"


def on_both(name, gate):
    return {f"{name}1": np.kron(gate, ONE), f"{name}2": np.kron(ONE, gate)}


def fourier(size):
    return np.exp(2j * np.pi * np.outer(range(size), range(size)) / size) / size**0.5


def generator(pair):
    """R(P, Q) of Glaudell, Ross and Taylor."""
    p, q = (np.eye(4) - np.kron(PAULIS[a], PAULIS[b]) for a, b in pair.split(","))
    return np.eye(4) + (1j - 1) * p @ q / 4


TWO_QUBIT_CLIFFORDS = on_both("H", H) | on_both("S", S) | {"CZ": CZ}
GENERATORS = {f"G{n}": generator(pair) for n, pair in enumerate(PAIRS.split(), 1)}
GATES = {
    "clifford-cs": (TWO_QUBIT_CLIFFORDS, {"CS": np.diag([1, 1, 1, 1j])}),
    "real-ch": (
        on_both("H", H) | on_both("Z", Z) | {"CZ": CZ},
        {"CH": np.kron(np.diag([1, 0]), ONE) + np.kron(np.diag([0, 1]), H)},
    ),
    "pauli-v": ({"X": X, "Y": Y, "Z": Z}, {"V1": V1, "V2": V2, "V3": V3}),
    "two-qubit-t": (TWO_QUBIT_CLIFFORDS, on_both("T", T)),
    "h-t": ({"H": H}, {"T": T}),
    "h-t-by-length": ({}, {"H": H, "T": T}),
    "sqrt-t-by-gates": ({"H": H, "S": S}, {"Q": Q}),
    "qutrit-h-r-by-gates": ({"H": fourier(3)}, {"G": np.diag([1, 1, -1])}),
    "cnot-dihedral": (
        on_both("X", X) | on_both("S", S) | {"K12": CX, "K21": np.eye(4)[[0, 3, 2, 1]]},
        {"T1": np.kron(T, ONE)},
    ),
    "ququart": (
        {
            "H": fourier(4),
            "S": np.diag(np.exp(1j * np.pi / 4 * np.array([0, 1, 4, 1]))),
            "X": np.roll(np.eye(4), 1, axis=0),
            "Z": np.diag(1j ** np.arange(4)),
        },
        {"T": np.diag(np.exp(1j * np.pi / 8 * np.arange(4)))},
    ),
    "t-v": ({"H": H, "S": S}, {"T": T, "V": V3}),
}


def evaluate(name, word, phases):
    free, costly = GATES[name]
    one = np.eye(len(next(iter(costly.values()))))
    known = free | costly | GENERATORS | {"W": one * np.exp(2j * np.pi / phases)}
    if name == "real-ch":  # its own G1 to G8, which no paper has
        for gate, factors in word.gate_set.alphabet.definitions.items():
            powers = (np.linalg.matrix_power(known[base], n) for base, n in factors)
            known[gate] = reduce(np.dot, powers)
    gates = (re.fullmatch(r"(\w+)(?:\^(-?\d+))?", gate).groups("1") for gate in word.gates)
    return reduce(np.dot, (np.linalg.matrix_power(known[g], int(n)) for g, n in gates), one)


def cosets(name, most):
    """The order of C up to phase, and the cosets gC of each least number of costly gates."""
    order, counts, _ = search(name, most)
    return order, counts


@cache
def search(name, most):
    """The same, and a function for a matrix's least number, which is None past `most`.

    A coset is known by the set of all g·M·g†, for M in an orbit that only C keeps.
    """
    free, costly = (list(gates.values()) for gates in GATES[name])
    size, random = len(costly[0]), np.random.default_rng(1)
    group = np.array(closure([np.eye(size)], free or [np.eye(size)], set()))
    seeds = random.normal(size=(3, size, size)) + 1j * random.normal(size=(3, size, size))
    if len(group) > 2000:  # the Cliffords, which are all that keep the Paulis
        orbit = np.array([np.kron(a, b) for a in PAULIS.values() for b in PAULIS.values()])[1:]
    else:
        orbit = group @ seeds[0] @ group.conj().swapaxes(1, 2)

    def keys(matrices):
        # tr(A·g·M·g†) is tr(g†·A·g·M).
        turned = matrices.conj().swapaxes(1, 2)[:, None] @ seeds[1:] @ matrices[:, None]
        traces = (
            turned.reshape(len(matrices), 2, -1) @ orbit.swapaxes(1, 2).reshape(len(orbit), -1).T
        )
        sums = np.hstack([np.cos(part).mean(axis=2) for part in (traces.real, traces.imag)])
        return map(tuple, np.floor(sums * 1e7 + 0.31831).tolist())

    def fresh(matrices, seen, mark):
        found = {k: m for k, m in zip(keys(matrices), matrices, strict=True) if k not in seen}
        seen.update(dict.fromkeys(found, mark))
        return np.array(list(found.values()))

    gates = np.array([*costly, *(gate.conj().T for gate in costly)])
    steps = fresh((group[:, None] @ gates).reshape(-1, size, size), {}, 1)
    seen, counts = {}, []
    level = fresh(np.eye(size)[None], seen, 0)
    while len(counts) < most and len(level):
        level = fresh((level[:, None] @ steps).reshape(-1, size, size), seen, len(counts) + 1)
        counts.append(len(level))
    return len(group), counts, lambda matrix: seen.get(next(keys(matrix[None])))
