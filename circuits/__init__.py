"""Whole circuits: rewriting their runs, compiling them, and OpenQASM."""
