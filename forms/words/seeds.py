"""What may stand for a seed."""

from __future__ import annotations

import operator
import random
from typing import TYPE_CHECKING, Any, TypeAlias

from ...errors import InputError, quoted

if TYPE_CHECKING:
    import numpy as np

Seed: TypeAlias = "int | random.Random | np.random.Generator | np.random.RandomState | None"


def random_generator(seed: Any) -> random.Random:
    if isinstance(seed, random.Random):
        return seed
    if callable(getattr(seed, "bytes", None)):
        # numpy's generators have no integers as long as a rank, so one of them seeds Python's.
        return random.Random(seed.bytes(32))
    try:
        return random.Random(operator.index(seed) if hasattr(seed, "__index__") else seed)
    except TypeError:
        raise InputError(
            f"the seed must be a whole number or a random generator, not {quoted(seed)}."
        ) from None
