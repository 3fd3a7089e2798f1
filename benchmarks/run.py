"""Run syllabary beside its peers, and print ratios and peak memory as a Markdown table.

    pip install ".[benchmark]"
    python benchmarks/run.py [CASE...]

Exits with 1 if the answers differ or a row has fallen past its bound.
"""

from __future__ import annotations

import argparse
import os
import platform
import sys

from cases import CASES
from gate_sets import gate_sets
from more_wires import more_wires
from openqasm import openqasm
from report import report
from two_qubits import two_qubits

CASES["openqasm"] = openqasm
CASES["gate-sets"] = gate_sets
CASES["more-wires"] = more_wires
CASES["two-qubits"] = two_qubits
CASES["report"] = report


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    chosen = parser.parse_args().cases or list(CASES)
    if unknown := set(chosen) - CASES.keys():
        parser.error(f"unknown case {min(unknown)}. Use {', '.join(CASES)}.")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores\n")
    print("| work | ours | against | ratio |\n" + "| --- " * 4 + "|")
    missed = []
    for row in (row for name in chosen for row in CASES[name]()):
        print(row, flush=True)
        missed += [f"past its bound: {row.work}"] * (not row.holds)
    sys.exit("\n".join(missed) or None)


if __name__ == "__main__":
    main()
