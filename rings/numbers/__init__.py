"""Cyclotomic numbers, Z[√2], and numbers that were given as decimals."""
