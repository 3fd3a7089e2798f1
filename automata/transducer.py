"""A nondeterministic transducer, run in linear time.

The forward pass follows the set of possible states, and builds each set the first time that it
is met. The backward pass then walks one run from its last state. Where there are several runs,
the order in which `step` lists its moves fixes which one is taken.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import getitem
from typing import Any, Generic, TypeVar

from .. import limits
from .explore import State

Output = TypeVar("Output")

_MOST_CACHED = 100_000
_STRIDE = 12


class _Layer(dict[Any, "_Layer"]):
    """The states after one more symbol, and for each the state before and the output between."""

    __slots__ = ("grow", "only_output", "outputs", "sources", "states")

    def __init__(
        self, grow: Callable[[_Layer, Any], _Layer], moves: dict[Any, tuple[int, Any]]
    ) -> None:
        self.grow = grow
        self.states = tuple(moves)
        self.sources = [source for source, _ in moves.values()]
        self.outputs = [output for _, output in moves.values()]
        self.only_output: Any = self.outputs[0] if moves else None

    def __missing__(self, key: Any) -> _Layer:
        layer = self[key] = self.grow(self, key)
        return layer


class Transducer(Generic[State, Output]):
    """`step(state, symbol)` lists the next states, each with an output."""

    def __init__(
        self, start: State, step: Callable[[State, int], Iterable[tuple[State, Output]]]
    ) -> None:
        self._step = step
        self._start = _Layer(self._grow, {start: (0, None)})
        self._layers: dict[tuple[tuple[State, ...], int], _Layer] = {}
        self._cached = 0
        self._forked = False

    def states_after(self, symbols: bytes) -> tuple[State, ...]:
        """The last states alone, read a stride of symbols at a time."""
        whole = len(symbols) - len(symbols) % _STRIDE
        layer = reduce(getitem, struct.iter_unpack(f"{_STRIDE}s", symbols[:whole]), self._start)
        return reduce(getitem, symbols[whole:], layer).states

    def run(
        self, symbols: Sequence[int]
    ) -> tuple[tuple[State, ...], Callable[[State], list[Output]]]:
        """The states in which the input can end, and for any of them the outputs along a run."""
        if not self._forked:
            layer = self._start
            outputs = [(layer := layer[symbol]).only_output for symbol in symbols]
            if not self._forked:
                return layer.states, lambda _: outputs
        layer = self._start
        layers = [layer := layer[symbol] for symbol in symbols]
        return layer.states, lambda state: _walk_back(layers, layer.states.index(state))

    def last_alive(self, symbols: Sequence[int]) -> tuple[int, tuple[State, ...]]:
        """How many symbols can be read, and the states after them."""
        layer = self._start
        for position, symbol in enumerate(symbols):
            if not (following := layer[symbol]).states:
                return position, layer.states
            layer = following
        return len(symbols), layer.states

    def _grow(self, before: _Layer, key: int | tuple[bytes]) -> _Layer:
        self._cached += 1
        if self._cached > _MOST_CACHED:
            self._forget()
        if isinstance(key, tuple):
            return reduce(getitem, key[0], before)
        if (layer := self._layers.get((before.states, key))) is None:
            moves: dict[State, tuple[int, Output]] = {}
            for source, state in enumerate(before.states):
                for target, output in self._step(state, key):
                    moves.setdefault(target, (source, output))
            limits.MACHINE_STATES.check(len(moves))
            self._forked |= len(moves) > 1
            self._cached += len(moves) // 4
            layer = self._layers[before.states, key] = _Layer(self._grow, moves)
        return layer

    def _forget(self) -> None:
        forgotten, self._layers, self._cached = self._layers, {}, 0
        for layer in (self._start, *forgotten.values()):
            layer.clear()


def _walk_back(layers: list[_Layer], index: int) -> list[Any]:
    outputs = []
    for layer in reversed(layers):
        outputs.append(layer.outputs[index])
        index = layer.sources[index]
    return outputs[::-1]
