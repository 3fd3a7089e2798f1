"""Reducing a word to the one canonical word of its operator."""
