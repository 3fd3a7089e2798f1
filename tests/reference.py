"""Matrices built straight from the papers' definitions. Nothing here uses the library.

Exact comparisons are made in a finite field that has the root of unity.
"""

import math
import re
from functools import cache, reduce
from itertools import count

import numpy as np
import sympy

TOKEN = re.compile(r"(T[xyz]*|[A-Z])(?:\^(-?\d+))?")
UNIQUE_QUBIT_FORMS = ["ma", "ma-h", "ma-r", "et", "txyz", "bs"]


def root_order(d):
    return {2: 8, 3: 9}.get(d, d)


def scalars(d):
    return 8 if d == 2 else d


class Floats:
    def __init__(self, d):
        self.d = d

    def root(self, k):
        return np.exp(2j * np.pi * k / root_order(self.d))

    def array(self, rows):
        return np.array(rows, dtype=complex)

    def divide(self, matrix, number):
        return matrix / number

    def multiply(self, a, b):
        return a @ b


class Field:
    """Integers modulo a prime near 2^28, small enough that int64 holds a row times a column."""

    def __init__(self, d):
        order = root_order(d)
        self.d = d
        self.q = next(q for q in count(2**28 // order * order + 1, order) if sympy.isprime(q))
        self.zeta = pow(sympy.primitive_root(self.q), (self.q - 1) // order, self.q)

    def root(self, k):
        return pow(self.zeta, k, self.q)

    def array(self, rows):
        return (np.array(rows, dtype=object) % self.q).astype(np.int64)

    def divide(self, matrix, number):
        return matrix * pow(number, -1, self.q) % self.q

    def multiply(self, a, b):
        return a @ b % self.q


def define_gates(ring):
    d, z = ring.d, ring.root
    step = root_order(d) // d

    def diagonal(powers):
        return ring.array([[z(powers[i]) * (i == j) for j in range(d)] for i in range(d)])

    def product(*factors):
        return reduce(ring.multiply, factors)

    fourier = ring.array([[z(step * j * k) for k in range(d)] for j in range(d)])
    g = {
        "I": diagonal([0] * d),
        "X": ring.array([[int(i == (j + 1) % d) for j in range(d)] for i in range(d)]),
        "Z": diagonal([step * k for k in range(d)]),
        "W": diagonal([root_order(d) // scalars(d)] * d),
    }
    if d == 2:
        root_two = z(1) + z(-1)
        g |= {"H": ring.divide(fourier, root_two), "S": diagonal([0, 2]), "T": diagonal([0, 1])}
        g["Y"] = ring.array([[0, -z(2)], [z(2), 0]])
        g["R"] = ring.divide(ring.array([[1, 1], [-1, 1]]), root_two)
        g["V"] = ring.divide(ring.array([[1 + z(2), 1 - z(2)], [1 - z(2), 1 + z(2)]]), 2)
        e = g["E"] = ring.divide(ring.array([[z(2) - 1, 1 + z(2)], [z(2) - 1, -1 - z(2)]]), 2)
        g |= {"Tx": product(e, g["T"], e, e), "Ty": product(e, e, g["T"], e), "Tz": g["T"]}
    elif d == 3:
        g["H"] = ring.divide(fourier, z(3) - z(6))
        g |= {"S": diagonal([8, 8, 11]), "T": diagonal([0, 1, 8])}
        weights = [1 + z(k) + z(9 - k) for k in (1, 2, 4)]
        for axis in ("z", "x", "xz", "xzz"):
            p = product(*(g[name] for name in axis.upper()))
            terms = zip(weights, (g["I"], p, product(p, p)), strict=True)
            g["T" + axis] = ring.divide(ring.array(sum(w * m for w, m in terms)), 3)
    else:
        gauss = ring.array(np.eye(d, dtype=object) * sum(z(2 * m * m) for m in range(d)))
        g["H"] = ring.divide(product(gauss, fourier), d)
        g["S"] = diagonal([j * (j + 1) * pow(2, -1, d) % d for j in range(d)])
        g["T"] = diagonal([k**3 * pow(6, -1, d) % d for k in range(d)])
    return g


@cache
def gates(kind, d):
    ring = kind(d)
    return ring, define_gates(ring)


@cache
def power(kind, d, name, exponent):
    ring, defined = gates(kind, d)
    # Every gate's order divides this.
    times = exponent % math.lcm(4, 3, root_order(d))
    return reduce(ring.multiply, [defined[name]] * times, defined["I"])


def evaluate(kind, word, d):
    ring, defined = gates(kind, d)
    text = re.sub(r"[\[\] ]", "", str(word))
    assert not TOKEN.sub("", text), text
    factors = (power(kind, d, name, int(exponent or 1)) for name, exponent in TOKEN.findall(text))
    return reduce(ring.multiply, factors, defined["I"])


def floats(word, d=2):
    return evaluate(Floats, word, d)


def key(word, d=2):
    """Equal exactly when the operators are."""
    return evaluate(Field, word, d).tobytes()


def key_up_to_phase(word, d=2):
    ring, matrix = gates(Field, d)[0], evaluate(Field, word, d)
    return ring.divide(matrix, int(matrix[matrix != 0][0])).tobytes()


def key_of_matrix(exact, d):
    """The same key, for one of the library's exact matrices."""
    ring, data = gates(Field, d)[0], exact.to_json()
    assert data["root_of_unity"] == root_order(d)
    rows = [
        [sum(c * ring.root(k) for k, c in enumerate(e)) for e in row] for row in data["entries"]
    ]
    return ring.divide(ring.array(rows), data["denominator"]).tobytes()


@cache
def operators_by_t_count(d, most):
    """Breadth-first search over the gates: the keys of the operators of each least T-count."""
    ring, g = gates(Field, d)
    seen, levels, frontier = set(), [], [g["I"]]
    for _ in range(most + 1):
        level = []
        while frontier:
            matrix = frontier.pop()
            if (found := matrix.tobytes()) not in seen:
                seen.add(found)
                level.append(matrix)
                frontier += [ring.multiply(matrix, g[name]) for name in "HSXW"]
        levels.append({matrix.tobytes() for matrix in level})
        frontier = [ring.multiply(m, power(Field, d, "T", k)) for m in level for k in range(1, d)]
    return levels


def random_word(generator, d, length):
    if d == 2:
        return "".join(generator.choices("HHHSTTTXW", k=length))
    names = generator.choices("HHHSSTTTXZW", k=length)
    return " ".join(f"{name}^{generator.randrange(1, root_order(d))}" for name in names)


def standard_form(d):
    return {2: "ma", 3: "qutrit"}.get(d, f"qudit-{d}")


def same_up_to_phase(a, b):
    return np.isclose(abs(np.vdot(a, b)), len(a))
