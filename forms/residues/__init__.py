"""Residue views, and the graphs that they put on a form's automaton."""
