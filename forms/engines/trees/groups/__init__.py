"""The two finite groups: finding them, their arithmetic, and the trace test."""
