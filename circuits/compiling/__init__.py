"""Compiling a whole circuit to Clifford+T, with a bound on the error.

`expanding` and `building` make a `circuit` of Pauli rotations and two-qubit Cliffords. `preparing`
leaves as few inexact runs as it can, by `folding`, `gathering` and `resynthesis`. `budget` shares
ε among those runs, `approximating` finds their words, and `output` spells them. `compiler` chooses
among the preparations.

Every step keeps the global phase, and adds what it may have changed to the circuit's error.
"""
