"""What each kind of work counts for against a limit.

A step is about the time of one product in a listed group. The weights make a limit stand for a few
seconds, whichever loop spends it.
"""

from __future__ import annotations

from typing import Any

from ..groups.amalgam import Amalgam

MERGE_TEST = 10
"""A syllable tested for a merge: a product, a split, and a place to look up."""

MOVE = 20
"""A syllable read from one pair: a product, a split, a passage through the turn, and a phase."""

NEW_VALUE = 2
"""The products behind one that has to be numbered."""


def product(group: Amalgam[Any]) -> int:
    """A product with its phase dropped. Where the group is not listed, that takes a sift."""
    return 2 if group.is_listed else 16
