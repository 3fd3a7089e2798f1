"""Trying a few layouts and keeping the one that reads best on a page."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...progress import GAUGE
from . import graphviz, ring, rows
from .geometry import (
    AROUND_DRAWING,
    PAGE,
    SPACING,
    Box,
    Direction,
    Link,
    Placement,
    Problem,
    bounds,
    overflow,
)
from .graphviz import Recipe
from .labelling import Labelling, place_labels
from .shortcuts import with_loops_clear, with_shortcuts
from .smoothing import smoothed, with_ends_apart

_CLEARANCE, _RING_CLEARANCE = 7.0, 10.0
_RING_ROOMS = tuple(1.15**step for step in range(14))
_SHUFFLES, _MOST_FINISHED, _MOST_WIDENINGS = 3, 2, 6
# A layout in ranks can take minutes on a large tangled graph, and springs take a second.
_MANY_LINKS, _MOST_RANKED_LINKS, _SPARSE = 80, 110, 1.3
# The faults of a layout, where 1 is that of a crossing.
_UNCLEAR_LABEL, _HALVED_TO_FIT, _DOUBLED_LENGTH, _DOWNWARD = 30, 25, 4, 3
_OFF_THE_PAGE = 4
_WORTH_FINISHING = 2
_SMALL = 0.75
# How many times too large a draft may be and still come to fit: before squeezing, and after.
_HOPELESS = 1.35, 1.1
_SHARED_LENGTH = 16
_TOGETHER = 4.0
_COARSE = 4


class Layout(NamedTuple):
    """`direction` says which of the problems it solves."""

    direction: Direction
    placement: Placement
    labels: Labelling

    @property
    def extent(self) -> Box:
        return self.placement.extent(self.labels.boxes)


class _Draft(NamedTuple):
    """A placement that has no labels yet."""

    recipe: Recipe
    placement: Placement
    faults: float


def lay_out(problems: Mapping[Direction, Problem], direction: Direction | None) -> Layout:
    """The shape of a frame depends on the direction, so each direction has its own problem."""
    return _lay_out(problems["right"], problems["down"], direction)


def cannot_fit(problems: Mapping[Direction, Problem]) -> bool:
    """Whether it is plain from the drafts that the layout will be larger than a page."""
    stages = zip((_begun, _best_drafts), _HOPELESS, strict=True)
    return any(
        not isinstance(drafts := stage(problems["right"], problems["down"], None), Layout)
        and all(overflow(draft.placement.extent().size) > most for draft in drafts)
        for stage, most in stages
    )


@lru_cache(maxsize=32)
def _begun(
    rightward: Problem, downward: Problem, direction: Direction | None
) -> Layout | list[_Draft]:
    """A regular layout, or else the first drafts."""
    if direction != "down" and (row := rows.place(rightward)):
        return Layout("right", row, place_labels(row, rightward, _CLEARANCE))
    if polygon := _polygon(downward, direction):
        return polygon
    problems: dict[Direction, Problem] = {"right": rightward, "down": downward}
    recipes, drafts = list(_recipes(downward, direction)), list[_Draft]()
    for way in problems:
        drafts = _drafts(problems, (r for r in recipes if r.direction == way), drafts)
        # Rightward is preferred, so a small draft with no crossing cannot be bettered.
        if way == "right" and drafts and _is_plain(drafts[0].placement, rightward.page):
            break
    return drafts


@lru_cache(maxsize=32)
def _best_drafts(
    rightward: Problem, downward: Problem, direction: Direction | None
) -> Layout | list[_Draft]:
    """A regular layout, or else the drafts that may be worth finishing."""
    begun = _begun(rightward, downward, direction)
    if isinstance(begun, Layout):
        return begun
    if not _is_large(downward):
        begun = _improved({"right": rightward, "down": downward}, begun)
    return begun[:_MOST_FINISHED]


@lru_cache(maxsize=32)
def _lay_out(rightward: Problem, downward: Problem, direction: Direction | None) -> Layout:
    begun = _best_drafts(rightward, downward, direction)
    if isinstance(begun, Layout):
        return begun
    # Labels and wider gaps only add faults, so a draft that is hardly better can be dropped.
    finished: list[tuple[float, Layout]] = []
    for draft in begun:
        if all(draft.faults + _WORTH_FINISHING < least for least, _ in finished):
            layout = _labelled(rightward if draft.recipe.direction == "right" else downward, draft)
            faults = _faults(layout.placement, layout.direction, downward.page, layout.labels.boxes)
            finished.append((faults + _UNCLEAR_LABEL * len(layout.labels.unclear), layout))
    return min(finished, key=lambda pair: pair[0])[1]


def _is_plain(placement: Placement, page: complex) -> bool:
    size = placement.extent().size
    return overflow(size) < _SMALL and overflow(size, page) <= 1 and not _crossings(placement)


def _is_large(problem: Problem) -> bool:
    """Then there is time for one layout only."""
    return len(problem.links) > _MANY_LINKS


def _recipes(problem: Problem, direction: Direction | None) -> Iterator[Recipe]:
    if _is_large(problem):
        is_sparse = len(problem.links) <= max(_MOST_RANKED_LINKS, _SPARSE * len(problem.boxes))
        yield Recipe("by distance" if is_sparse else "springs", direction or "down")
        return
    for method in ("by flow", "by distance"):
        if direction != "down":
            yield Recipe(method, "right")
        if direction != "right":
            yield Recipe(method, "down")


def _improved(problems: Mapping[Direction, Problem], drafts: list[_Draft]) -> list[_Draft]:
    """Also squeeze the drafts that are too wide, and shuffle the best if its arrows cross."""
    width = problems["down"].page.real
    wide = (draft.recipe for draft in drafts if draft.placement.extent().size.real > width)
    squeezed = (recipe._replace(squeezed=True) for recipe in wide if recipe.direction == "down")
    drafts = _drafts(problems, squeezed, drafts)
    if not _crossings(drafts[0].placement):
        return drafts
    shuffled = (drafts[0].recipe._replace(shuffle=n + 1) for n in range(_SHUFFLES))
    return _drafts(problems, shuffled, drafts)


def _drafts(
    problems: Mapping[Direction, Problem], recipes: Iterable[Recipe], earlier: Sequence[_Draft] = ()
) -> list[_Draft]:
    """The earlier ones and one for each recipe, with the best first."""
    drafts = [
        _Draft(recipe, placement, _faults(placement, recipe.direction, problems["down"].page))
        for recipe in GAUGE.watch(list(recipes), "layouts")
        if (placement := graphviz.place(problems[recipe.direction], recipe))
    ]
    return sorted([*earlier, *drafts], key=lambda draft: draft.faults)


def _polygon(problem: Problem, direction: Direction | None) -> Layout | None:
    """The smallest on which every label is clear, if the graph has that symmetry."""
    if order := ring.corners(problem):
        for room in _RING_ROOMS:
            placement = ring.place(problem, order, direction, room)
            if _hits_a_box(placement, problem.links):
                continue
            labels = place_labels(placement, problem, _RING_CLEARANCE)
            if not labels.unclear:
                return Layout("down", placement, labels)
    return None


def _labelled(problem: Problem, draft: _Draft) -> Layout:
    """Keep more space for the labels that have no clear spot, until all have one."""
    layouts: list[Layout] = []
    cramped: list[int] = []
    for widenings in range(0, _MOST_WIDENINGS + 1, 3 if _is_large(problem) else 1):
        placement = (
            graphviz.place(problem, draft.recipe, widenings, cramped)
            if widenings
            else draft.placement
        )
        if placement:
            placement, labels = _tidied(placement, problem)
            layouts.append(Layout(draft.recipe.direction, placement, labels))
            if not labels.unclear:
                break
            cramped += labels.unclear
    return min(layouts, key=lambda layout: len(layout.labels.unclear))


def _tidied(rough: Placement, problem: Problem) -> tuple[Placement, Labelling]:
    """Shortcuts leave the space that was kept for labels, so they stay only if those are clear."""
    links, smooth = problem.links, smoothed(rough)
    short = smooth if _is_large(problem) else with_shortcuts(smooth, links)
    tried = []
    for routed in dict.fromkeys([short, smooth]):
        placement = with_ends_apart(with_loops_clear(routed, links), links)
        tried.append((placement, place_labels(placement, problem, _CLEARANCE)))
        if not tried[-1][1].unclear:
            break
    return min(tried, key=lambda pair: len(pair[1].unclear))


def _faults(
    placement: Placement, direction: Direction, page: complex, labels: Sequence[Box] = ()
) -> float:
    size = placement.extent(labels).size
    length = SPACING * sum(len(route.samples) for route in placement.routes)
    return (
        _crossings(placement)
        + _shared_length(placement) / _SHARED_LENGTH
        + _HALVED_TO_FIT * math.log2(max(1, overflow(size, page)))
        + _OFF_THE_PAGE * (overflow(size, page + AROUND_DRAWING) > 1)
        + _DOUBLED_LENGTH * math.log2(PAGE.real + length)
        + _DOWNWARD * (direction == "down")
    )


def _shared_length(placement: Placement) -> float:
    """About how far routes run together, so that the eye cannot follow them."""
    cells = [np.unique(np.round(route.samples / _TOGETHER)) for route in placement.routes]
    visits = np.concatenate([[], *cells])
    return _TOGETHER * (len(visits) - len(np.unique(visits)))


def _hits_a_box(placement: Placement, links: Sequence[Link]) -> bool:
    return any(
        box.distances(route.samples).min() < _CLEARANCE
        for route, link in zip(placement.routes, links, strict=True)
        for number, box in enumerate(placement.boxes)
        if number not in (link.source, link.target)
    )


def _crossings(placement: Placement) -> int:
    """Of the routes with one another, each taken as a coarse polygon."""
    routes = (*placement.routes, placement.start)
    polygons = [np.append(route.samples[:-2:_COARSE], route.samples[-2]) for route in routes]
    starts = np.concatenate([polygon[:-1] for polygon in polygons])
    ends = np.concatenate([polygon[1:] for polygon in polygons])
    count = done = 0
    for polygon in polygons:
        done += len(polygon) - 1
        region = bounds(polygon)
        near = region.distances(starts[done:]) <= _COARSE * SPACING
        a, b, c, d = polygon[:-1, None], polygon[1:, None], starts[done:][near], ends[done:][near]
        splits_theirs = ((b - a).conj() * (c - a)).imag * ((b - a).conj() * (d - a)).imag < 0
        splits_ours = ((d - c).conj() * (a - c)).imag * ((d - c).conj() * (b - c)).imag < 0
        count += int(np.count_nonzero(splits_theirs & splits_ours))
    return count
