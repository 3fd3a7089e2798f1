"""Two-qubit Clifford+T at depth: descent, and the chain form."""

from __future__ import annotations

import json
import random
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from statistics import mean

from gate_sets import command
from measure import Measurement
from rows import Row, agree

import syllabary as sy

SHORT, CHAIN = "two-qubit-t", "two-qubit-chain"
_PAULIS = [pair for pair in product("IXYZ", repeat=2) if pair != ("I", "I")]
_FROM_Z = {"X": "H{0}", "Y": "S{0} H{0}"}


def random_word(t_count: int, seed: int) -> sy.Word:
    """Rotations by π/4 about Pauli operators, of which no two meet across commuting ones."""
    generator, chosen = random.Random(seed), list[tuple[str, ...]]()
    while len(chosen) < t_count:
        pauli = generator.choice(_PAULIS)
        stops = (x for x in reversed(chosen) if x == pauli or not _commute(x, pauli))
        if next(stops, None) != pauli:
            chosen.append(pauli)
    rotations = {pauli: str(_rotation(pauli)) for pauli in _PAULIS}
    return sy.word(" ".join(rotations[pauli] for pauli in chosen), gate_set=SHORT)


def _commute(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    return sum("I" != a != b != "I" for a, b in zip(first, second, strict=True)) % 2 == 0


def _rotation(pauli: tuple[str, ...]) -> sy.Word:
    turns = [_FROM_Z.get(axis, "").format(wire) for wire, axis in enumerate(pauli, 1)]
    parity = "H2 CZ H2" * ("I" not in pauli)
    frame = sy.word(" ".join([*turns, parity]).strip() or "I", gate_set=SHORT)
    return frame * sy.word("T1" if pauli[1] == "I" else "T2", gate_set=SHORT) * frame.inverse()


def synthesis(name: str, t_count: int) -> tuple[Measurement, int]:
    """A whole process, and the T-count of its word."""
    matrix = random_word(t_count, 0).matrix()
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "matrix.json")).write_text(json.dumps(matrix.to_json()), "utf-8")
        found = command("synthesize", name, str(path), times=1)
    word = sy.word(found.results[0], gate_set=SHORT)
    agree(word.matrix() == matrix, f"{name} at T-count {t_count}")
    return found, word.t_count


def two_qubits() -> Iterator[Row]:
    start, against = command("count", "ma", "10", times=5), "`count ma 10`"
    yield Row(f"`count {CHAIN} 10`", command("count", CHAIN, "10"), against, start, False, 5)
    for name in (SHORT, CHAIN):
        (short, gates), (long, more) = synthesis(name, 1_000), synthesis(name, 10_000)
        work = f"`synthesize {name}` for 1,000 T gates: {gates:,}"
        yield Row(work, short, against, start, False, 50, most_megabytes=500)
        work = f"the same for 10,000: {more:,}"
        yield Row(work, long, "1,000", short, False, 15, most_megabytes=500)
    words = [random_word(100, seed) for seed in range(20)]
    ours, chains = (
        mean(sy.form(name).normalize(word).t_count for word in words) for name in (SHORT, CHAIN)
    )
    agree(ours <= 95 and chains <= 2 * ours, f"the mean T-counts {ours} and {chains}")
    checked = command("check", CHAIN, times=1)
    work = f"`check {CHAIN}`; for 100 T gates its mean is {chains:.1f}, and descent's {ours:.1f}"
    yield Row(work, checked, against, start, False, None)
