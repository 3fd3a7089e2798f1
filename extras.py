"""Optional toolkits, and the one line that says how to get a missing one."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .errors import MissingExtraError

# An older Qiskit passes over the plugins' ε, or approximates their output again.
_OLDEST_QISKIT = 2, 5


@contextmanager
def needs_extra(extra: str) -> Iterator[None]:
    """Wrap the imports of a toolkit."""
    advice = f'In the clone of syllabary, run: pip install ".[{extra}]"'
    try:
        yield
    except ImportError as error:
        package = (error.name or extra).partition(".")[0]
        raise MissingExtraError(
            f"this needs {package}, from the extra syllabary[{extra}]. {advice}"
        ) from None
    if extra == "qiskit":
        version = sys.modules[extra].__version__
        if tuple(map(int, re.findall(r"\d+", version))) < _OLDEST_QISKIT:
            oldest = ".".join(map(str, _OLDEST_QISKIT))
            raise MissingExtraError(f"this needs Qiskit {oldest} or later, not {version}. {advice}")
