"""The `syllabary` command: arguments in, text out. Each module adds its commands as it loads."""

from . import (  # noqa: F401
    approximating,
    circuits,
    comparing,
    counting,
    deciding,
    deriving,
    matrices,
    pictures,
    words,
)
from .app import app, run

__all__ = ["app", "run"]
