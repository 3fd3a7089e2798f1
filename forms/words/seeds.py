"""What may stand for a seed."""

from __future__ import annotations

import operator
import random
from collections.abc import Iterator
from itertools import repeat
from typing import TYPE_CHECKING, Any, TypeAlias

from ... import limits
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


def draws(size: int, number: int | None, seed: Seed) -> Iterator[int]:
    """So many uniform choices below `size`, or without end."""
    generator = random_generator(seed)
    count = None if number is None else limits.natural(number, "the number of samples")
    return (generator.randrange(size) for _ in (repeat(None) if count is None else range(count)))
