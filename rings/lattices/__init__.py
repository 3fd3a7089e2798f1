"""Lattices over Z[√2] and norm equations, for approximation."""
