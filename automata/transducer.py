"""A nondeterministic transducer, run in linear time.

The forward pass follows the set of possible states, and builds each set the first time that it
is met. The backward pass then walks one run from its last state. Where there are several runs,
the order in which `step` lists its moves fixes which one is taken.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from operator import getitem
from typing import Any, Generic, TypeVar

from .. import limits
from .explore import State

Output = TypeVar("Output")

_MOST_CACHED = 100_000


class _Layer(dict[int, "_Layer"]):
    """The states after one more symbol, and for each the state before and the output between."""

    __slots__ = ("grow", "outputs", "sources", "states")

    def __init__(
        self, grow: Callable[[_Layer, int], _Layer], moves: dict[Any, tuple[int, Any]]
    ) -> None:
        self.grow = grow
        self.states = tuple(moves)
        self.sources = [source for source, _ in moves.values()]
        self.outputs = [output for _, output in moves.values()]

    def __missing__(self, symbol: int) -> _Layer:
        layer = self[symbol] = self.grow(self, symbol)
        return layer


class Run(Generic[State, Output]):
    """The forward pass over one input."""

    def __init__(self, layers: list[_Layer], forked: bool) -> None:
        self._layers = layers
        self._forked = forked

    @property
    def states(self) -> tuple[State, ...]:
        """The states in which the input can end."""
        return self._layers[-1].states

    def last_alive(self) -> tuple[int, tuple[State, ...]]:
        """How many symbols could be read, and the states after them."""
        position = len(self._layers) - 1
        while position and not self._layers[position].states:
            position -= 1
        return position, self._layers[position].states

    def outputs(self, state: State) -> list[Output]:
        """The outputs along a run that ends in `state`."""
        if not self._forked:
            return [layer.outputs[0] for layer in self._layers[1:]]
        index, outputs = self.states.index(state), []
        for layer in self._layers[:0:-1]:
            outputs.append(layer.outputs[index])
            index = layer.sources[index]
        return outputs[::-1]


class Transducer(Generic[State, Output]):
    """`step(state, symbol)` lists the next states, each with an output."""

    def __init__(
        self, start: State, step: Callable[[State, int], Iterable[tuple[State, Output]]]
    ) -> None:
        self._step = step
        self._start = _Layer(self._grow, {start: (0, None)})
        self._layers: dict[tuple[tuple[State, ...], int], _Layer] = {}
        self._forked = False

    def states_after(self, symbols: Iterable[int]) -> tuple[State, ...]:
        """The last states alone, in constant memory."""
        return reduce(getitem, symbols, self._start).states

    def run(self, symbols: Sequence[int]) -> Run[State, Output]:
        layer = self._start
        layers = [layer]
        layers += [layer := layer[symbol] for symbol in symbols]
        return Run(layers, self._forked)

    def _grow(self, before: _Layer, symbol: int) -> _Layer:
        key = before.states, symbol
        if (layer := self._layers.get(key)) is None:
            if len(self._layers) >= _MOST_CACHED:
                self._forget()
            moves: dict[State, tuple[int, Output]] = {}
            for source, state in enumerate(before.states):
                for target, output in self._step(state, symbol):
                    moves.setdefault(target, (source, output))
            limits.MACHINE_STATES.check(len(moves))
            self._forked |= len(moves) > 1
            layer = self._layers[key] = _Layer(self._grow, moves)
        return layer

    def _forget(self) -> None:
        forgotten, self._layers = self._layers, {}
        for layer in (self._start, *forgotten.values()):
            layer.clear()
