"""A nondeterministic transducer, run in linear time.

The forward pass follows the set of possible states, and builds each set the first time that it
is met. The backward pass then walks one run from its last state. Where there are several runs,
the order in which `step` lists its moves fixes which one is taken.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import reduce
from itertools import accumulate
from operator import getitem
from typing import Any, Generic, TypeAlias, TypeVar

from .. import limits
from ..progress import GAUGE, LONG_WORD
from .explore import State

Output = TypeVar("Output")
Grow: TypeAlias = Callable[["Layer", Any], "Layer"]

_MOST_CACHED = 100_000
"""Links between layers, past which all are forgotten. Four states of a layer weigh as one link."""

_STRIDE = 12
"""Symbols looked up at once. More would save lookups, but would meet fewer strides twice."""


class Layer(dict[Any, "Layer"]):
    """The states after one more symbol, and for each the state before and the output between.

    As a dict it maps a symbol, or a stride of them, to the next layer, and builds that if it is
    missing. So reading a symbol is one lookup, with no Python call unless the layer is new.
    """

    __slots__ = ("grow", "only_output", "outputs", "sources", "states")

    def __init__(
        self, grow: Grow, states: tuple[Any, ...], moves: Collection[tuple[int, Any]]
    ) -> None:
        self.grow = grow
        self.states = states
        self.sources = [source for source, _ in moves]
        self.outputs = [output for _, output in moves]
        self.only_output: Any = self.outputs[0] if moves else None

    def __missing__(self, key: Any) -> Layer:
        layer = self[key] = self.grow(self, key)
        return layer


class Transducer(Generic[State, Output]):
    """`step(state, symbol)` lists the next states, each with an output."""

    def __init__(
        self, start: State, step: Callable[[State, int], Iterable[tuple[State, Output]]]
    ) -> None:
        self._step = step
        self._start = Layer(self._grow, (start,), [(0, None)])
        self._layers: dict[tuple[tuple[State, ...], int], Layer] = {}
        self._cached = 0
        self._has_forked = False

    def states_after(self, symbols: bytes) -> tuple[State, ...]:
        """The last states alone, read a stride of symbols at a time."""
        in_strides = len(symbols) - len(symbols) % _STRIDE
        strides = struct.iter_unpack(f"{_STRIDE}s", symbols[:in_strides])
        return _follow(_follow(self._start, strides), symbols[in_strides:]).states

    def run(
        self, symbols: Sequence[int]
    ) -> tuple[tuple[State, ...], Callable[[State], list[Output]]]:
        """The states in which the input can end, and for any of them the outputs along a run."""
        # While no layer has held two states there is one run, and its outputs can be taken on the
        # way. This input may be the one that first forks, so that is asked again afterwards.
        if not self._has_forked:
            layer, outputs = self._start, []
            for symbol in GAUGE.watch(symbols, "syllables", LONG_WORD):
                layer = layer[symbol]
                outputs.append(layer.only_output)
            if not self._has_forked:
                return layer.states, lambda _: outputs
        watched = GAUGE.watch(symbols, "syllables", LONG_WORD)
        start, *layers = accumulate(watched, getitem, initial=self._start)
        last_states = (layers[-1] if layers else start).states
        return last_states, lambda state: walk_back(layers, last_states.index(state))

    def last_alive(self, symbols: Sequence[int]) -> tuple[int, tuple[State, ...]]:
        """How many symbols can be read, and the states after them."""
        layer = self._start
        for position, symbol in enumerate(symbols):
            if not (following := layer[symbol]).states:
                return position, layer.states
            layer = following
        return len(symbols), layer.states

    def _grow(self, before: Layer, key: int | tuple[bytes]) -> Layer:
        self._cached += 1
        if self._cached > _MOST_CACHED:
            self._forget()
        if isinstance(key, tuple):  # A stride, as `struct` gives it.
            return _follow(before, key[0])
        if (layer := self._layers.get((before.states, key))) is None:
            moves: dict[State, tuple[int, Output]] = {}
            for source, state in enumerate(before.states):
                for target, output in self._step(state, key):
                    moves.setdefault(target, (source, output))
            limits.MACHINE_STATES.check(len(moves))
            self._has_forked |= len(moves) > 1
            self._cached += len(moves) // 4
            layer = self._layers[before.states, key] = Layer(
                self._grow, tuple(moves), moves.values()
            )
        return layer

    def _forget(self) -> None:
        forgotten, self._layers, self._cached = self._layers, {}, 0
        for layer in (self._start, *forgotten.values()):
            layer.clear()


def _follow(layer: Layer, keys: Iterable[Any]) -> Layer:
    return reduce(getitem, keys, layer)


def walk_back(layers: list[Layer], index: int) -> list[Any]:
    """The outputs along the run that ends in the state at this index."""
    outputs = []
    # `index` is the run's state in this layer, and `outputs` holds what the run gives after it.
    for layer in reversed(layers):
        outputs.append(layer.outputs[index])
        index = layer.sources[index]
    return outputs[::-1]
