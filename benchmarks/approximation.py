"""Approximate seeded targets beside pygridsynth, Qiskit and Qualtran, and print a Markdown table.

    pip install ".[benchmark]"
    python benchmarks/approximation.py [--targets N] [--mixtures]

The tools mean different things by ε. So a peer goes first, its distance is measured, and we must
come at least as close. Exits with 1 if a row has fallen past its bound.
"""

from __future__ import annotations

import argparse
import random
import sys
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from statistics import mean, median
from typing import Any, NamedTuple

import mpmath
from measure import measure
from pygridsynth import gridsynth_gates
from pygridsynth.mixed_synthesis import mixed_synthesis_sequential
from pygridsynth.unitary_approximation import approximate_one_qubit_unitary
from qiskit.synthesis import gridsynth_rz
from qualtran import rotation_synthesis
from scipy.stats import unitary_group

import syllabary as sy
from syllabary.forms.approximation import tail_tables
from syllabary.forms.approximation.channels import half_diamond_distance
from syllabary.forms.approximation.meet_in_the_middle import plain_plan, search
from syllabary.forms.approximation.metrics import OPERATOR_NORM
from syllabary.forms.approximation.nearest import search_size
from syllabary.forms.inputs.targets import as_target

MA = sy.form("ma")
MOST_MEGABYTES = 500

Peer = Callable[[tuple[float, ...], float], Any]


class Trial(NamedTuple):
    """One target, for a peer and for us at the peer's distance."""

    peer_t_count: int
    peer_seconds: float
    found: Any
    seconds: float


def text_of(angles: tuple[float, ...]) -> str:
    """With every digit of the floats, so that all tools have one target."""
    return f"{'rz' if len(angles) == 1 else 'u3'}({', '.join(f'{x:.60f}' for x in angles)})"


def matrix_of(angles: tuple[float, ...]) -> Any:
    theta, phi, lam = map(mpmath.mpf, angles)
    cos, sin, turn = mpmath.cos(theta / 2), mpmath.sin(theta / 2), mpmath.expj
    return mpmath.matrix([[cos, -turn(lam) * sin], [turn(phi) * sin, turn(phi + lam) * cos]])


def pygridsynth_unitary(angles: tuple[float, ...], epsilon: float) -> Any:
    return approximate_one_qubit_unitary(matrix_of(angles), mpmath.mpf(epsilon))[0].to_simple_str()


def pygridsynth_rz(angles: tuple[float, ...], epsilon: float) -> Any:
    return gridsynth_gates(mpmath.mpf(angles[0]), mpmath.mpf(epsilon))


def qiskit_rz(angles: tuple[float, ...], epsilon: float) -> Any:
    return gridsynth_rz(angles[0], epsilon)


def word_of(answer: Any) -> sy.Word:
    if isinstance(answer, str):
        return sy.word(answer)
    return sy.word([step.operation.name for step in answer.data], order="circuit")


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start = time.process_time()
    return work(*arguments), time.process_time() - start


def trials(peer: Peer, targets: list[tuple[float, ...]], epsilon: float) -> list[Trial]:
    """The first target only warms up."""
    results = []
    for angles in targets:
        # A peer's ε is about twice its distance.
        answer, peer_seconds = timed(peer, angles, 2 * epsilon)
        word, text = word_of(answer), text_of(angles)
        distance = MA.distance(word, text) * (1 + 1e-12)
        if distance > 4 * epsilon:
            raise SystemExit(f"{peer.__name__} is {distance:.2g} from {text}")
        results.append(Trial(word.t_count, peer_seconds, *timed(MA.approximate, text, distance)))
    return results[1:]


def row(work: str, ours: str, other: str, result: str, must: str, holds: bool) -> bool:
    print(f"| {work} | {ours} | {other} | {result} | {must}{'' if holds else ', missed'} |")
    return holds


def t_counts(work: str, name: str, results: list[Trial], most: float) -> bool:
    ours, other = mean(r.found.t_count for r in results), mean(r.peer_t_count for r in results)
    optimal = sum(r.found.optimal for r in results)
    return row(
        f"{work}: mean T-count",
        f"{ours:.1f}, {optimal} of {len(results)} proved optimal",
        f"{name}: {other:.1f}",
        f"{ours / other:.3f}×",
        "never above" if most == 1 else f"{most}×",
        ours <= most * other and all(r.found.t_count <= r.peer_t_count for r in results),
    )


def in_units(seconds: float) -> str:
    return f"{seconds * 1e3:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"


def times(work: str, name: str, results: list[Trial], most: float | None) -> bool:
    ours, other = median(r.seconds for r in results), median(r.peer_seconds for r in results)
    return row(
        f"{work}: median time",
        in_units(ours),
        f"{name}: {in_units(other)}",
        f"{ours / other:.2f}×",
        f"{most}×" if most else "",
        most is None or ours <= most * other,
    )


def pygridsynth_mixture(angles: tuple[float, ...], epsilon: float) -> tuple[float, float, float]:
    """The mean T-count, half the diamond distance, and the seconds. Its ε is that of one word."""
    answer, seconds = timed(mixed_synthesis_sequential, matrix_of(angles), 1, epsilon**0.5, 16)
    words = [sy.word(circuit.to_simple_str()) for circuit in answer[0]]
    weights = [Fraction(max(0.0, float(weight))) for weight in answer[2]]
    shares = [weight / sum(weights) for weight in weights]
    target = as_target(MA.gate_set, text_of(angles))
    distance = float(half_diamond_distance(target, [word.matrix() for word in words], shares))
    return sy.Mixture(tuple(words), tuple(shares), distance).mean_t_count, distance, seconds


def qualtran_mixture(angles: tuple[float, ...], epsilon: float) -> tuple[float, float, float]:
    """The same. It takes exp(iθZ), and its distances are whole diamond norms."""
    theta, digits = -angles[0] / 2, rotation_synthesis.with_dps(100)
    protocol = rotation_synthesis.mixed_diagonal_protocol
    channel, seconds = timed(protocol, theta, 2 * epsilon, 400, digits)
    distance = channel.diamond_norm_distance_to_rz(digits.number(theta), digits) / 2
    return float(channel.expected_num_ts(digits)), float(distance), seconds


def mixtures(
    work: str, name: str, peer: Peer, targets: list[tuple[float, ...]], epsilon: float, most: float
) -> list[bool]:
    """We must come as close as the peer did. The first target only warms up."""
    results = []
    for angles in targets:
        t_count, distance, peer_seconds = peer(angles, epsilon)
        found, seconds = timed(partial(MA.approximate, mixed=True), text_of(angles), distance)
        results.append((found.mean_t_count, t_count, seconds, peer_seconds, distance))
    ours, other, seconds, peer_seconds, distances = zip(*results[1:], strict=True)
    work, ratio = f"a mixture for {work} at {median(distances):.0e}", mean(ours) / mean(other)
    figures = f"{mean(ours):.1f}", f"{name}: {mean(other):.1f}", f"{ratio:.3f}×"
    trials = [Trial(0, a, None, b) for a, b in zip(peer_seconds, seconds, strict=True)]
    return [
        row(f"{work}: mean T-count", *figures, f"{most}×", ratio <= most),
        times(work, name, trials, 1),
    ]


def qutrit_speed(number: int) -> bool:
    """Against trying every operator up to the T-count found, at the rate of a shorter search."""
    qutrit, work = sy.form("qutrit"), "a qutrit unitary at 0.05"
    first, *targets = unitary_group.rvs(3, size=number, random_state=0)
    qutrit.approximate(first, 0.1)
    level = plain_plan(qutrit.gate_set, OPERATOR_NORM, 0.05, 8)
    rate = level.operators / timed(search, level, first)[1]
    ours, plain = [], []
    for target in targets:
        tail_tables._small_table.cache_clear()
        tail_tables._large_table.cache_clear()
        found, seconds = timed(qutrit.approximate, target, 0.05)
        ours.append(seconds)
        plain.append(search_size(qutrit.gate_set, found.t_count) / rate)
    gain = median(other / own for own, other in zip(ours, plain, strict=True))
    return row(
        f"{work}: median time",
        f"{median(ours):.3g} s",
        f"every operator, extrapolated: {median(plain):.0f} s",
        f"{gain:.0f}× quicker",
        "100× quicker",
        gain >= 100,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--targets", type=int, default=24, metavar="N")
    parser.add_argument("--mixtures", action="store_true", help="only the rows for mixtures")
    asked = parser.parse_args()
    number, uniform = asked.targets + 1, random.Random(0).uniform
    mpmath.mp.dps = 60
    # This θ makes the unitaries uniform.
    unitaries = [
        (float(mpmath.acos(uniform(-1, 1))), uniform(-3.14, 3.14), uniform(-3.14, 3.14))
        for _ in range(number)
    ]
    # Qiskit reads a float as its shortest decimal, and for these that is the float itself.
    rotations = [(round(uniform(-3.14, 3.14) * 2**14) / 2**14,) for _ in range(number)]
    print("| work | ours | against | ratio | must |\n" + "| --- " * 5 + "|")
    held, few = [], 1 + max(1, asked.targets // 3)
    for epsilon in (1e-6, 1e-10):
        held += mixtures(
            "any unitary", "pygridsynth", pygridsynth_mixture, unitaries[:few], epsilon, 0.4
        )
        held += mixtures("Rz", "Qualtran", qualtran_mixture, rotations[:few], epsilon, 1)
    if asked.mixtures:
        sys.exit(not all(held))
    for epsilon, most in [(1e-6, 3), (1e-10, 15)]:
        work, results = f"any unitary at {epsilon}", trials(pygridsynth_unitary, unitaries, epsilon)
        held += [t_counts(work, "pygridsynth", results, 0.4)]
        held += [times(work, "pygridsynth", results, most)]
    peak = measure(lambda angles: MA.approximate(text_of(angles), 1e-10), unitaries).megabytes or 0
    holds = peak < MOST_MEGABYTES
    held += [row(f"{work}: memory", f"{peak:.0f} MB", "", "", f"{MOST_MEGABYTES} MB", holds)]
    for epsilon in (1e-10, 1e-30):
        for name, peer, most in [("pygridsynth", pygridsynth_rz, 0.5), ("Qiskit", qiskit_rz, None)]:
            work, results = f"Rz at {epsilon}", trials(peer, rotations, epsilon)
            held += [t_counts(work, name, results, 1), times(work, name, results, most)]
    held += [qutrit_speed(number)]
    sys.exit(not all(held))


if __name__ == "__main__":
    main()
