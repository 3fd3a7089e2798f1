"""Compile whole circuits beside Qiskit's Clifford+T pipeline, and print Markdown tables.

    pip install ".[benchmark]"
    python benchmarks/compiling.py [--seeds N] [--only small|large]

Qiskit goes first, and the distance of its circuit from the input is measured. Our ε is then moved
until our measured distance is just below that. Times are CPU seconds. Exits with 1
if a row has fallen past its bound.
"""

from __future__ import annotations

import argparse
import math
import random
import sys
import time
from collections.abc import Callable
from statistics import geometric_mean, mean
from typing import Any, NamedTuple

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit.library import efficient_su2, quantum_volume, real_amplitudes
from qiskit.quantum_info import Operator
from qiskit.synthesis import synth_qft_full
from qiskit.transpiler import generate_preset_clifford_t_pass_manager

from syllabary.interop.qiskit import compile_circuit

WORST, MUST, AIM = 1.02, 0.8, 0.65
# Qiskit's error for each rotation, in turn.
ERRORS = (1e-4, 1e-6, 1e-8)
MOST_TRIES = 12
SEEDS = 6
# Our mean T-counts in release 0.2.0, which may be passed by a hundredth.
RELEASED = {"QFT": 791, "Trotter": 1281, "variational": 930, "quantum volume": 2142}
TIE = 1.01
# The most that each ratio of times may be.
BESIDE_QISKIT, TENFOLD, WHOLE_TO_EACH = 3, 13, 2


class Trial(NamedTuple):
    peer_t_count: int
    peer_seconds: float
    t_count: int
    seconds: float
    peer_links: int
    links: int


def fourier(seed: int) -> QuantumCircuit:
    return synth_qft_full(4 + seed // 2 % 3, inverse=bool(seed % 2))


def trotter(seed: int) -> QuantumCircuit:
    """Three steps of an Ising or a Heisenberg chain, with random couplings and fields."""
    circuit, uniform = QuantumCircuit(4), np.random.default_rng(seed).uniform
    couplings, fields = uniform(0.1, 0.5, 3), uniform(0.1, 0.5, 4)
    for _ in range(3):
        for qubit in (0, 2, 1):
            for gate in (circuit.rzz, circuit.rxx, circuit.ryy)[: 3 if seed % 2 else 1]:
                gate(couplings[qubit], qubit, qubit + 1)
        for qubit, field in enumerate(fields):
            circuit.rx(field, qubit)
    return circuit


def variational(seed: int) -> QuantumCircuit:
    ansatz = (real_amplitudes if seed % 2 else efficient_su2)(4, reps=3)
    angles = np.random.default_rng(seed).uniform(-math.pi, math.pi, ansatz.num_parameters)
    return ansatz.assign_parameters(angles)


def volume(seed: int) -> QuantumCircuit:
    return quantum_volume(4, seed=seed)


FAMILIES: dict[str, Callable[[int], QuantumCircuit]] = {
    "QFT": fourier,
    "Trotter": trotter,
    "variational": variational,
    "quantum volume": volume,
}


def toffolis(count: int) -> QuantumCircuit:
    circuit, generator = QuantumCircuit(20), random.Random(0)
    for _ in range(count):
        circuit.ccx(*generator.sample(range(20), 3))
    return circuit


def distinct_runs(count: int) -> QuantumCircuit:
    """Rotations and general unitaries in turn, none of which can merge."""
    circuit, generator = QuantumCircuit(10), random.Random(0)
    for _ in range(count // 10):
        for qubit in range(10):
            for gate in (circuit.ry, circuit.rz)[: 1 + qubit % 2]:
                gate(generator.uniform(0, math.tau), qubit)
        circuit.cz(range(10), [*range(1, 10), 0])
    return circuit


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, float]:
    start = time.process_time()
    return function(*arguments, **options), time.process_time() - start


def with_qiskit(circuit: QuantumCircuit, error: float) -> QuantumCircuit:
    config = {"rz_synthesis_error": error, "rz_cache_error": 0.0}
    return generate_preset_clifford_t_pass_manager(
        rz_synthesis_config=config, qubits_initially_zero=False, seed_transpiler=0
    ).run(circuit)


def t_count_of(circuit: QuantumCircuit) -> int:
    return sum(circuit.count_ops().get(name, 0) for name in ("t", "tdg"))


def distance(meant: np.ndarray, circuit: QuantumCircuit) -> float:
    """In the operator norm, at the best phase: the middle of the arc of the eigenvalues."""
    values = np.linalg.eigvals(meant.conj().T @ Operator.from_circuit(circuit).data)
    return 2 * math.sin(np.ptp(np.angle(values / values[0])) / 4)


def trial(circuit: QuantumCircuit, error: float) -> Trial:
    meant, (peer, peer_seconds) = Operator(circuit).data, timed(with_qiskit, circuit, error)
    allowed = distance(meant, peer)
    epsilon, trials = 2 * allowed, []
    for _ in range(MOST_TRIES):
        ours, seconds = timed(compile_circuit, circuit, epsilon=epsilon)
        if (measured := distance(meant, ours.circuit)) > ours.error_bound:
            raise SystemExit(f"the distance {measured:.3g} passes the bound {ours.error_bound:.3g}")
        if measured <= allowed:
            links = peer.num_nonlocal_gates(), ours.two_qubit_count
            trials.append(Trial(t_count_of(peer), peer_seconds, ours.t_count, seconds, *links))
            if measured > 0.95 * allowed:
                break
        epsilon *= 0.97 * allowed / measured
    return min(trials, key=lambda one: one.t_count)


def header(*columns: str) -> None:
    print(f"| {' | '.join(columns)} |\n" + "| --- " * len(columns) + "|")


def small_circuits(seeds: int) -> bool:
    """Whether every row is within its bounds."""
    ratios, holds = [], True
    header(
        "circuits", "our mean T-count", "Qiskit's", "ratio", "worst",
        "our two-qubit gates", "Qiskit's", "our time", "Qiskit's",
    )  # fmt: skip
    for name, family in FAMILIES.items():
        trials = [trial(family(seed), ERRORS[seed % len(ERRORS)]) for seed in range(seeds)]
        ratios += (own := [one.t_count / one.peer_t_count for one in trials])
        means = Trial(*map(mean, zip(*trials, strict=True)))
        holds &= seeds != SEEDS or means.t_count <= TIE * RELEASED[name]
        print(
            f"| {name} | {means.t_count:,.0f} | {means.peer_t_count:,.0f} "
            f"| {geometric_mean(own):.2f}× | {max(own):.2f}× "
            f"| {means.links:.0f} | {means.peer_links:.0f} "
            f"| {means.seconds:.2g} s | {means.peer_seconds:.2g} s |",
            flush=True,
        )
    overall = geometric_mean(ratios)
    print(f"| all | | | {overall:.2f}× | {max(ratios):.2f}× | | | | |")
    print(f"\nmust: {MUST}×, {WORST}× at worst, and {TIE}× our release's; aim: {AIM}×\n")
    return holds and overall <= MUST and max(ratios) <= WORST


def large_circuits() -> bool:
    """Whether every ratio of times is within its bound."""
    compile_circuit(distinct_runs(10), epsilon=1e-3)  # loads what the first row would pay for
    header(
        "circuit", "our T-count", "Qiskit's",
        "our two-qubit gates", "Qiskit's", "our time", "Qiskit's",
    )  # fmt: skip
    times = []
    for name, circuit in [
        ("3,000 Toffolis", toffolis(3000)),
        ("30,000 Toffolis", toffolis(30000)),
        ("QFT on 63 qubits", synth_qft_full(63, do_swaps=False)),
    ]:
        peer, peer_seconds = timed(with_qiskit, circuit, 1e-6)
        ours, seconds = timed(compile_circuit, circuit, epsilon_each=1e-6)
        times.append((seconds, peer_seconds))
        print(
            f"| {name} | {ours.t_count:,} | {t_count_of(peer):,} | {ours.two_qubit_count:,} "
            f"| {peer.num_nonlocal_gates():,} | {seconds:.2g} s | {peer_seconds:.2g} s |",
            flush=True,
        )
    (tenth, _), (seconds, peer_seconds), _ = times
    _, each = timed(compile_circuit, distinct_runs(2000), epsilon_each=1e-3 / 2000)
    _, whole = timed(compile_circuit, distinct_runs(2000), epsilon=1e-3)
    rows = [
        ("30,000 Toffolis, to Qiskit", seconds / peer_seconds, BESIDE_QISKIT),
        ("30,000 Toffolis, to 3,000", seconds / tenth, TENFOLD),
        ("`--epsilon` to `--epsilon-each`, on 2,000 distinct runs", whole / each, WHOLE_TO_EACH),
    ]
    print()
    header("ratio of times", "measured", "at most")
    for name, ratio, most in rows:
        print(f"| {name} | {ratio:.1f}× | {most}× |")
    return all(ratio <= most for _, ratio, most in rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--seeds", type=int, default=SEEDS, metavar="N", help="circuits of a kind")
    parser.add_argument("--only", choices=["small", "large"], help="the circuits to run")
    options = parser.parse_args()
    small = options.only == "large" or small_circuits(options.seeds)
    large = options.only == "small" or large_circuits()
    sys.exit(not (small and large))


if __name__ == "__main__":
    main()
