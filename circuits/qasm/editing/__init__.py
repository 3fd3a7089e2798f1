"""Replacing the single-qubit runs of a program in its text."""
