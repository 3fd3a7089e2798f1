"""Forms side by side: their verdicts, counts, sizes and costs."""

from ...moved import moved_names

__getattr__ = moved_names(__name__)
