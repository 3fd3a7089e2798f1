"""Count, draw and compare normal forms of quantum gate sets, from one regex engine.

Words are in matrix order: the leftmost gate acts last. Results are exact, global phase included.

>>> import syllabary as sy
>>> ma = sy.form("ma")
>>> ma.count(10), ma.formula()
(589440, 192·(3·2ⁿ − 2))
>>> print(ma.normalize("XT"))
TXSWWWWWWW
"""

import os
import re
from importlib import import_module
from typing import Any

from . import moved as moved

__version__ = "0.3.0"

# Each name loads on first use, so that nothing waits for numpy, Graphviz or matplotlib.
with open(os.path.join(os.path.dirname(__file__), "__init__.pyi"), encoding="utf-8") as _stub:
    _HOMES = {
        name: home for home, name in re.findall(r"from (\S+) import \(?\s*(\w+)", _stub.read())
    }

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name in ("automata", "errors", "rings"):
        return import_module(f".{name}", __name__)
    if name not in _HOMES:
        raise AttributeError(f"module 'syllabary' has no attribute {name!r}")
    return globals().setdefault(name, getattr(import_module(_HOMES[name], __name__), name))


def __dir__() -> list[str]:
    return list(__all__)
