"""Searches on three to five qubits, against a count in Clifford+T."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from gate_sets import command
from rows import Row, agree

import syllabary as sy

CLIFFORDS = 92_897_280
CLIFFORDS_ON_FIVE = 25_410_822_678_459_187_200
CX_ON_FIVE = [1, 20, 260, 2570, 19680, 117860, 540470, 1769710, 3571175, 3225310, 736540, 15740, 24]
TOFFOLI = str([[int(j == (i ^ 1 if i > 5 else i)) for j in range(8)] for i in range(8)])


def more_wires() -> Iterator[Row]:
    start = command("count", "ma", "10", times=5)

    def row(work: str, arguments: list[str], expected: object, bound: int | None) -> Row:
        ours = command(*arguments, times=1 if bound != 10 else 3)
        agree(ours.results[0].strip() == str(expected), work)
        return Row(work, ours, "`count ma 10`", start, False, bound, most_megabytes=3_000)

    for name, n, cosets, bound in [
        ("three-qubit-t", 2, 2961, 10),
        ("three-qubit-t", 4, 5_473_629, 400),
        ("three-qubit-ccz", 3, 938_025, None),
    ]:
        arguments = ["count", name, str(n), "--exactly", "--up-to-phase"]
        yield row(f"`count {name} {n}`", arguments, CLIFFORDS * cosets, bound)
    yield row("the Toffoli gate needs 7", ["t-count", "three-qubit-t", TOFFOLI], "T-count: 7", 400)
    yield row("refuse `count three-qubit-t 5`", ["count", "three-qubit-t", "5"], "", None)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "own.toml")
        path.write_text('wires = 5\ncostly = ["CX"]\n', "utf-8")
        yield row("all of CX on five qubits", ["count", str(path), "12"], sum(CX_ON_FIVE), 400)
        counted = sy.gate_set(path).census.all_cosets(at_length=True)
        agree(counted == CX_ON_FIVE, "each level of CX on five qubits")
        path.write_text('wires = 5\nfree = ["H", "S", "CZ"]\ncostly = ["T"]\n', "utf-8")
        arguments = ["count", "C", "0", "--gate-set", str(path), "--up-to-phase"]
        yield row("the Cliffords on five qubits, from a file", arguments, CLIFFORDS_ON_FIVE, None)
