"""Optional toolkits, and the one line that says how to get a missing one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from .errors import MissingExtraError


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Wrap the imports of a toolkit."""
    try:
        yield
    except ImportError as error:
        package = (error.name or extra).partition(".")[0]
        raise MissingExtraError(
            f"this needs {package}, from the extra syllabary[{extra}]. "
            f'In the clone of syllabary, run: pip install ".[{extra}]"'
        ) from None
