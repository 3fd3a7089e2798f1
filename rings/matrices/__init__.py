"""Exact and float matrices: their products, their finite groups, their distances and their text."""
