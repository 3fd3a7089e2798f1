"""The gate-set files in tests/data/sets."""

from pathlib import Path


def path_of(name):
    """A built-in set has no file there, and is given by its name."""
    path = Path(__file__).parent / "data" / "sets" / f"{name}.toml"
    return str(path) if path.exists() else name
