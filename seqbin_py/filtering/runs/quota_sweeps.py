"""The best paths through the states of an automaton, in memory for twice the root of its length.

The forward sweep keeps one layer of states in each block of positions. The way back makes the
block's other layers again. A layer has a row for each stage, and a column for each tally. One more
column says whether the row has any state in use, as most have none.
"""

import math
from collections.abc import Iterator

import numpy as np

from ... import limits
from ...instances.integers import Ints
from ...instances.parameters.amounts import BANNED
from ..kernels import kernel, unsigned
from .best_paths import FAR, Arc, Paths
from .quota_automaton import Automaton, Ending

_NO_ARCS = np.empty((0, 5), np.int64)


class Sweep(Paths):
    """A node is a state before some position, and a slot the place of a value in x."""

    def __init__(self, automaton: Automaton, ending: Ending, sign: int) -> None:
        self._automaton, self._ending, self.sign = automaton, ending, sign
        self._length = len(automaton.offsets) - 1
        self._block = math.isqrt(self._length) + 1
        self._shape = automaton.stages.shape[1], automaton.tallies.shape[1] + 1
        self.nodes = (self._length + 1) * math.prod(self._shape) + 2
        layers = np.full((2, *self._shape), FAR)
        layers[0, ending.first, [0, -1]] = 0
        self._kept = []
        for start in range(0, self._length, self._block):
            self._kept.append(layers[0].copy())
            size = min(self._block, self._length - start)
            _forward(automaton, sign, start, start + size, layers)
            layers[0] = layers[size % 2]
        reached = layers[0, ending.stages, 0]
        self._totals = np.where(reached == FAR, FAR, reached + sign * ending.costs)
        is_met = self._length or automaton.passes[automaton.checks[0], 0]
        self.best = int(self._totals.min(initial=FAR)) if is_met else FAR

    def cover_within(self, most: int, cover: Ints) -> None:
        self._cover(most, cover, is_one=False)

    def cover_one(self, cover: Ints) -> None:
        self._cover(0, cover, is_one=True)

    def arcs_within(self, most: int, steps: int) -> Iterator[Arc]:
        found, taken = [], 0
        for arcs in self.arcs_back(most):
            found.append(arcs.copy())
            limits.require(taken := taken + len(arcs), steps, "the paths have {} arcs or more")
        for arcs in reversed(found):
            yield from map(tuple, arcs.tolist())

    def arcs_back(self, most: int) -> Iterator[Ints]:
        """Those of the paths with an excess of at most `most`, by position from the end."""
        (stages, width), ending = self._shape, self._ending
        spare, cover = self._spare(most), np.zeros(len(self._automaton.symbols) + 1, np.int64)
        last = np.flatnonzero(spare[self._length % 2, ending.stages, 0] >= 0)
        nodes = (self._length * stages + ending.stages[last]) * width
        excess = self._totals[last] - self.best
        yield np.column_stack(np.broadcast_arrays(nodes, self.nodes - 1, excess, 0, 0))
        size = int(np.diff(self._automaton.offsets).max()) * stages * width
        limits.require(size, limits.TABLE_ENTRIES, "one position has {} steps to list")
        room = np.empty((size, 5), np.int64)
        for start, end, layers in self._blocks_back():
            for i in range(end - 1, start - 1, -1):
                own = layers[i - start :]
                size = _backward(
                    self._automaton, self.sign, i, i + 1, own, spare, False, cover, room
                )
                yield room[:size]
        yield np.array([[self.nodes - 2, ending.first * width, 0, 0, 0]])

    def _cover(self, most: int, cover: Ints, is_one: bool) -> None:
        spare = self._spare(most)
        for start, end, layers in self._blocks_back():
            _backward(
                self._automaton, self.sign, start, end, layers, spare, is_one, cover, _NO_ARCS
            )

    def _spare(self, most: int) -> Ints:
        """Two layers, by the parity of the position: the excess that a path may have, or -1."""
        spare, stages = np.full((2, *self._shape), -1), self._ending.stages
        left = np.where(self._totals == FAR, -1, most - (self._totals - self.best))
        spare[self._length % 2, stages, 0] = spare[self._length % 2, stages, -1] = left
        return spare

    def _blocks_back(self) -> Iterator[tuple[int, int, Ints]]:
        layers = np.empty((self._block + 1, *self._shape), np.int64)
        for k in reversed(range(len(self._kept))):
            start, layers[0] = k * self._block, self._kept[k]
            end = min(start + self._block, self._length)
            _forward(self._automaton, self.sign, start, end, layers)
            yield start, end, layers


@kernel
def _forward(automaton: Automaton, sign: int, start: int, end: int, layers: Ints) -> None:
    """From `layers[0]`, which is before position `start`. It goes round them if they are few."""
    offsets, symbols, prices, stages, costs, moves, tallies, checks, passes = automaton
    width = tallies.shape[1]
    for i in range(start, end):
        old, new = layers[(i - start) % len(layers)], layers[(i + 1 - start) % len(layers)]
        passing, goes_on = passes[checks[i]], checks[i] == 0
        for stage in range(len(new)):
            for tally in range(width + 1):
                new[stage, tally] = FAR
        for j in range(offsets[i], offsets[i + 1]):
            symbol = symbols[j]
            for stage in range(len(old)):
                if old[stage, width] == FAR or costs[symbol, stage] == BANNED:
                    continue
                cost = sign * (costs[symbol, stage] + prices[j])
                source, to = old[stage], new[stages[symbol, stage]]
                following, used = tallies[moves[symbol, stage]], to[width]
                for tally in range(width):
                    after = following[tally]
                    if source[tally] != FAR and after >= 0 and passing[unsigned(after)]:
                        at, used = unsigned(after * goes_on), 0
                        to[at] = min(to[at], source[tally] + cost)
                to[width] = used


@kernel
def _backward(
    automaton: Automaton,
    sign: int,
    start: int,
    end: int,
    layers: Ints,
    spare: Ints,
    is_one: bool,
    cover: Ints,
    arcs: Ints,
) -> int:
    """Covers the values on paths that `spare` allows, or on one. Lists their `arcs`, given room."""
    offsets, symbols, prices, stages, costs, moves, tallies, checks, passes = automaton
    height, width, size = stages.shape[1], tallies.shape[1], 0
    for i in range(end - 1, start - 1, -1):
        old, new = layers[i - start], layers[i + 1 - start]
        now, later, passing, is_done = spare[i % 2], spare[(i + 1) % 2], passes[checks[i]], False
        for stage in range(height):
            for tally in range(width + 1):
                now[stage, tally] = -1
        for j in range(offsets[i], offsets[i + 1]):
            symbol, is_used = symbols[j], False
            for stage in range(height):
                to = stages[symbol, stage]
                if is_done or costs[symbol, stage] == BANNED or later[to, width] < 0:
                    continue
                cost = sign * (costs[symbol, stage] + prices[j])
                following = tallies[moves[symbol, stage]]
                for tally in range(width * (old[stage, width] != FAR)):
                    after = following[tally]
                    if old[stage, tally] == FAR or after < 0 or not passing[after]:
                        continue
                    after *= checks[i] == 0
                    excess = old[stage, tally] + cost - new[to, after]
                    if later[to, after] >= excess:
                        now[stage, tally] = max(now[stage, tally], later[to, after] - excess)
                        now[stage, width], is_used, is_done = 0, True, is_one
                        if len(arcs):
                            arcs[size, 0] = (i * height + stage) * (width + 1) + tally
                            arcs[size, 1] = ((i + 1) * height + to) * (width + 1) + after
                            arcs[size, 2], arcs[size, 3], arcs[size, 4] = excess, j, j + 1
                            size += 1
                        if is_done:
                            break
            cover[j] += is_used
            cover[j + 1] -= is_used
    return size
