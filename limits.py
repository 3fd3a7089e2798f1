"""Sizes past which a job is refused, so that no input hangs or exhausts memory."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import SupportsIndex

from .errors import InputError, LimitError, quoted
from .progress import GAUGE


@dataclass(frozen=True)
class Limit:
    """The most of something that a job may need, and what to do when it needs more."""

    name: str
    most: int
    advice: str

    def check(self, amount: int) -> None:
        if amount > self.most:
            raise LimitError(f"this passes the limit of {self.most:,} {self.name}. {self.advice}")

    def track(self, amount: int) -> None:
        """`check` for a running total, which a display of progress can then show."""
        GAUGE.work = amount, self.most, self.name
        self.check(amount)


_FEWER = "Use fewer gates."
_AS_A_TABLE = "Use --layout table, or write it as .json or .dot."
_SIMPLIFY = "Use fewer or shorter syllables and smaller repeats."

WORD_LENGTH = Limit("gates in a word or a file, with powers expanded", 50_000_000, "Split it.")
NESTING = Limit("levels of nesting", 100, "Remove some brackets or stacked operators.")
REGEX_SIZE = Limit("symbols in a regex, with repeats expanded", 200_000, _SIMPLIFY)
DFA_STATES = Limit("DFA states", 20_000, _SIMPLIFY)
DFA_WORK = Limit("steps in building a DFA", 3_000_000, _SIMPLIFY)
SYLLABLES = Limit("syllables listed one by one", 100_000, _SIMPLIFY)
MACHINE_STATES = Limit("states of a transducer", 20_000, _SIMPLIFY)
MACHINE_WORK = Limit("steps in building a transducer", 3_000_000, _SIMPLIFY)
SATURATION_WORK = Limit("steps in following the cancellations of a form", 20_000_000, _SIMPLIFY)
RECURRENCE_ORDER = Limit("terms in a recurrence", 400, "Ask for single counts instead.")
PRICE_UNITS = Limit(
    "units of price, summed over a DFA's states, in a count by cost", 20_000, "Use rounder prices."
)
PERRON_STATES = Limit(
    "DFA states with different counts, in a limiting mean cost", 5_000, "Ask for one T-count."
)
COUNT_WORK = Limit("steps of arithmetic in a count", 300_000_000, "Ask for a lower T-count.")
COUNT_T_COUNT = Limit("for the T-count of a count", 10_000_000, "Use the formula instead.")
TABLE_ROWS = Limit("T-counts in one table", 10_000, "Ask for fewer.")
WORD_T_COUNT = Limit("for the T-count of a generated word", 1_000_000, "Ask for a lower one.")
DIMENSION = Limit("for the dimension", 97, "Use 2, 3 or a prime from 5 to 97.")
DERIVED_STATES = Limit(
    "states in deriving a cheapest form, times the growth rate",
    12_000,
    "Use `cheapest()` on each word.",
)
NATIVE_SEARCH = Limit(
    "steps in a search for native words",
    2_000_000,
    "List native gates for each free gate and each costly syllable, and leave out `shortest=True`.",
)
NATIVE_OPERATORS = Limit(
    "operators searched for a gate's native word, in a set that is no tree", 20_000, "Add the gate."
)
FINITE_GROUP = Limit("elements in each finite group of a tree, up to phase", 3_000, _FEWER)
FREE_GROUP = Limit("elements in a free group that has no small orbit, up to phase", 100_000, _FEWER)
COSTLY_SYLLABLES = Limit("conjugates of the costly gates", 250_000, "Use fewer costly gates.")
ROW_COEFFICIENTS = Limit(
    "for the side of a gate times the degree of its field, in a set that is no tree",
    128,
    "Use roots of unity of lower order.",
)
EXACT_STEPS = Limit("coefficients in the conjugates of the costly gates", 20_000_000, _FEWER)
SEARCH_RADIUS = Limit("for the T-count of a search", 200, "Ask for a lower one.")
SEARCHED_FOR_A_FORM = Limit("cosets in the search for a normal form", 400_000, _FEWER)
SEARCHED_FOR_A_WORD = Limit("cosets in the search for a word", 2_500_000, _FEWER)
SEARCHED_FOR_A_COUNT = Limit("cosets in a count by search", 25_000_000, "Ask for a lower T-count.")
SEARCHED_BY_PRICE = Limit(
    "words in a count of operators by cost, times the dimension", 20_000_000, "Use higher prices."
)
PRICED_GROUP = Limit(
    "operators or cosets times letters, to price a finite group whole", 4_000_000, _FEWER
)
PRICED_BETWEEN = Limit(
    "operators priced among a word's shortest spellings", 30_000_000, "Use a shorter word."
)
WORD_DIFFERENCES = Limit("word differences, summed over the DFAs that are tried", 2_000, _FEWER)
ACCEPTOR_STATES = Limit("states in finding a gate set's DFA", 12_000, _FEWER)
RESIDUE_CLASSES = Limit(
    "vectors or isotropic subspaces of a lattice modulo its prime", 5_000, "Use smaller gates."
)
LATTICE_CLASSES = Limit("classes of lattices in deriving a chain form", 40, "Use smaller gates.")
NAMED_GATES = Limit("names of gates in a gate set", 60, _FEWER)
ALPHABET = Limit(
    "letters in a gate set, with each power",
    250,
    "Use fewer gates or edges, or gates of lower order.",
)
GATE_SIDE = Limit(
    "rows in a matrix of a gate-set file", 32, "Use smaller matrices, or fewer wires."
)
WIRES = Limit("wires in a gate set", 5, "Use fewer wires.")
ROOT_OF_UNITY = Limit(
    "for the order of a root of unity", 2_400, "Use roots of lower order, or decimals in a target."
)
MATRIX_SIZE = Limit("bits in an exact matrix", 1_000_000_000, "Use a shorter word.")
ENTRY_SIZE = Limit(
    "bits in an entry written as an expression", 2_000_000, "Give the matrix as JSON."
)
GRAPH_WORK = Limit(
    "steps in deriving a residue graph", 3_000_000, "Use a lower dimension or a simpler form."
)
SPELLED_GATES = Limit(
    "gates in declared syllables, for a picture or a residue view that spells them out",
    5_000,
    "Leave out the option: whole syllables are drawn and explained without it.",
)
DRAWN_NODES = Limit("nodes in a drawn graph", 300, _AS_A_TABLE)
DRAWN_GATES = Limit("gates in a drawn circuit", 1_000, "Draw a part of the word, or write .json.")
DRAWN_EDGES = Limit("edges in a drawn graph", 400, _AS_A_TABLE)
TABLE_CELLS = Limit("cells in a drawn table", 200_000, "Write it as .json instead.")
EXPLORED_EDGES = Limit("edges in a page to explore", 50_000, "Write it as .json or .dot instead.")
TRACKED_OPERATORS = Limit(
    "operators tried for a page's table of classes", 12_000, "Use `explain` on each word."
)
EXPLAINED_GATES = Limit("gates in an explained word", 20_000, "Explain a part of it.")
BATCH_SIZE = Limit("matrix entries in a batch", 50_000_000, "Use a smaller batch size.")
SEARCH_SIZE = Limit("operators in a search", 10**14, "Ask for a lower T-count.")
MATRIX_SIDE = Limit("rows or columns in a matrix", 97, "Give a matrix on one qudit.")
CIRCUIT_WIDTH = Limit("qubits and bits in a program", 100_000, "Split the program.")
COMPARED_QUBITS = Limit(
    "qubits in a gate with modifiers, to change a program's version", 16, "Keep its version."
)
EXPANDED_GATES = Limit(
    "gates written out or compared, to change a program's version", 200_000, "Keep its version."
)
MODIFIED_GATES = Limit(
    "gates under one modifier, with definitions and powers written out",
    200_000,
    "Put the modifier on smaller gates.",
)
COMPILED_STEPS = Limit(
    "steps in a circuit to compile, with loops and definitions written out",
    3_000_000,
    "Split the circuit.",
)
MEASURED_QUBITS = Limit(
    "qubits in a gate that is compiled from its matrix", 8, "Write it in smaller gates."
)
TOML_SIZE = Limit("characters in a file of forms or gates", 4_000_000, "Split the file.")
FILE_SIZE = Limit("bytes in a file", 200_000_000, "Split the file.")


def natural(value: SupportsIndex, meaning: str, limit: Limit | None = None) -> int:
    """`value` as an integer from 0 up to the limit, or an error that calls it `meaning`."""
    try:
        number = operator.index(value)
    except TypeError:
        raise InputError(f"{meaning} must be a whole number, not {quoted(value)}.") from None
    if number < 0:
        raise InputError(f"{meaning} cannot be negative. Use 0 or more.")
    if limit:
        limit.check(number)
    return number


def naturals(values: SupportsIndex | Iterable[int], meaning: str, limit: Limit) -> list[int]:
    """One such integer or several, each of which will have a row in a table."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [natural(values, meaning, limit)]
    found = [natural(value, meaning, limit) for value in islice(values, TABLE_ROWS.most + 1)]
    if not found:
        raise InputError(f"{meaning} has no values. Give one or more.")
    TABLE_ROWS.check(len(found))
    # A count has about as many digits as its T-count.
    COUNT_WORK.check(sum(found))
    return found
