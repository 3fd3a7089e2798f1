"""Forms side by side: their verdicts, counts, sizes and costs."""

from typing import Any


def __getattr__(name: str) -> Any:
    """Pickles of release 0.1.0 look for these classes here."""
    if name not in ("Comparison", "Profile"):
        raise AttributeError(name)
    from . import compare

    return getattr(compare, name)
