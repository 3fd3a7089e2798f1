"""Regexes, DFAs, weighted counting, ranking and transducers. Nothing here knows of gates.

>>> lexicon = Lexicon(["t1", "t12"])
>>> dfa = compile_regex(parse("(t1|t12)* - (t1|t12)* t1 t1 (t1|t12)*", lexicon))
>>> dfa.accepts(["t1", "t12", "t1"]), dfa.accepts(["t1", "t1"])
(True, False)
>>> ranking = Ranking(SyllableAutomaton(dfa, {"t1", "t12"}, {}))
>>> Formula.from_series(ranking.series).recurrence
'a(n) = a(n−1) + a(n−2) for n ≥ 2, with a(0) = 1, a(1) = 2'
"""

from .compile import compile_regex
from .cost import Cost
from .dfa import DFA
from .formula import ClosedForm, Formula, Term
from .on_demand import Difference
from .parse import Lexicon, parse
from .ranking import Ranking
from .regex import Concatenation, Image, Repeat, Restriction, Symbol, Union  # noqa: F401
from .series import Series
from .syllables import END, SyllableAutomaton

__all__ = [
    "DFA",
    "END",
    "ClosedForm",
    "Cost",
    "Difference",
    "Formula",
    "Lexicon",
    "Ranking",
    "Series",
    "SyllableAutomaton",
    "Term",
    "compile_regex",
    "parse",
]
