"""Count, draw and compare normal forms of quantum gate sets, from one regex engine.

Words are in matrix order: the leftmost gate acts last. Results are exact, global phase included.

>>> import syllabary as sy
>>> ma = sy.form("ma")
>>> ma.count(10), ma.formula()
(589440, 192·(3·2ⁿ − 2))
>>> print(ma.normalize("XT"))
TXSWWWWWWW
"""

import lazy_loader

from . import pickles

__version__ = "0.4.0"

# Each name loads on first use, so that nothing waits for numpy, Graphviz or matplotlib.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in __all__ if name not in ("automata", "errors", "rings")]

pickles.watch_imports()
