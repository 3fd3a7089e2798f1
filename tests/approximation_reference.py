"""Qubit approximation by brute force, in floats. It shares no code with the library."""

from functools import cache

import numpy as np
from scipy.spatial import KDTree

from syllabary.forms.language.compiled import stem_language
from syllabary.forms.sweeps.batches import matrices_of

H = np.array([[1, 1], [1, -1]]) / np.sqrt(2)
S = np.diag([1, 1j])
T = np.diag([1, np.exp(1j * np.pi / 4)])


def u3(theta, phi, lam):
    cos, sin = np.cos(theta / 2), np.sin(theta / 2)
    left, right = np.exp(1j * phi), np.exp(1j * lam)
    return np.array([[cos, -right * sin], [left * sin, left * right * cos]])


def rz(angle):
    return np.diag([np.exp(-0.5j * angle), np.exp(0.5j * angle)])


def turn(axis, distance):
    """The rotation about an axis that is about this far from the identity."""
    x, y, z = np.array(axis) / np.linalg.norm(axis) * np.sin(distance)
    w = np.cos(distance)
    return np.array([[w - 1j * z, -y - 1j * x], [y - 1j * x, w + 1j * z]])


def uniform(generator, d=2):
    q, r = np.linalg.qr(generator.normal(size=(d, d)) + 1j * generator.normal(size=(d, d)))
    return q * (np.diag(r) / abs(np.diag(r)))


def short_word(generator, t_count):
    return stems(t_count)[generator.integers(len(stems(t_count)))] @ generator.choice(cliffords())


def distance(first, second):
    """From the arc that holds the eigenvalues, in any dimension."""
    angles = np.sort(np.angle(np.linalg.eigvals(first.conj().T @ second)))
    gap = np.diff(angles, append=angles[0] + 2 * np.pi).max()
    return 2 * np.sin((2 * np.pi - gap) / 4)


def points(matrices):
    """Unit vectors whose distance, up to sign, is that of the matrices."""
    rows = (matrices / np.sqrt(np.linalg.det(matrices) + 0j)[..., None, None])[..., 0, :]
    return np.concatenate([rows.real, rows.imag], axis=-1)


@cache
def cliffords():
    found = [np.eye(2, dtype=complex)]
    for known in found:
        for new in (known @ H, known @ S):
            if all(distance(new, old) > 0.1 for old in found):
                found.append(new)
    return np.array(found)


@cache
def stems(t_count):
    """Matsumoto and Amano's (T|ε)(HT|SHT)* with this many T gates."""
    if t_count < 2:
        return np.array([T, H @ T, S @ H @ T] if t_count else [np.eye(2, dtype=complex)])
    return np.concatenate([stems(t_count - 1) @ H @ T, stems(t_count - 1) @ S @ H @ T])


@cache
def tree(t_count):
    found = points((stems(t_count)[:, None] @ cliffords()).reshape(-1, 2, 2))
    return KDTree(np.concatenate([found, -found]))


def best(target, epsilon):
    """The least T-count within ε, and the least distance at that T-count.

    An operator is a stem times an operator of the remaining T-count. Products that cancel have a
    lower T-count, at which nothing was found.
    """
    for t_count in range(31):
        tail = min(t_count, 4 + t_count // 3)
        rests = stems(t_count - tail).conj().transpose(0, 2, 1) @ target
        least = tree(tail).query(points(rests), distance_upper_bound=epsilon)[0].min()
        if least <= epsilon:
            return t_count, least
    raise AssertionError("out of reach")


def first_closest(form, target, t_count):
    """The canonical word of least rank among those with the greatest |tr U†V|, by trying all."""
    order, stems = form.count(0), stem_language(form.gate_set)
    phases = order // form.count(0, up_to_phase=True)
    cliffords = np.concatenate([batch.matrices for batch in form.batches(0, order)])[::phases]
    rests = target.conj().T @ matrices_of(stems, 0, form.count(t_count) // order)
    columns = cliffords.swapaxes(1, 2).reshape(len(cliffords), -1).T
    overlaps = abs(rests.reshape(len(rests), -1) @ columns)
    return form.unrank(phases * int(np.argmax(overlaps >= overlaps.max() - 1e-13)))
