"""The cheapest and the dearest paths through layers, each way."""

from dataclasses import dataclass

import numpy as np

from ...instances.integers import Ints
from ..kernels import inlined, kernel, unsigned
from .layers import Layers, arc, enter

_FAR = 2**63 - 1


@dataclass(frozen=True)
class Paths:
    """Each array has rows of (least, greatest) total: `before` and `after` each node, and of the
    whole paths `through` each value of x.
    """

    layers: Layers
    before: Ints
    after: Ints
    through: Ints

    @classmethod
    def of(cls, layers: Layers) -> "Paths":
        sizes = len(layers.state), len(layers.state), len(layers.symbol)
        before, after, through = (np.tile([_FAR, -_FAR], (size, 1)) for size in sizes)
        before[0] = after[layers.last] = 0
        _sweep(layers, layers.new_slots(), before, after, through)
        return cls(layers, before, after, through)

    @property
    def least(self) -> int:
        return int(self.after[0, 0])

    @property
    def greatest(self) -> int:
        return int(self.after[0, 1])


@inlined
def _widen(rows: Ints, row: int, least: int, greatest: int) -> None:
    rows[row, 0], rows[row, 1] = min(rows[row, 0], least), max(rows[row, 1], greatest)


@kernel
def _sweep(layers: Layers, slots: Ints, before: Ints, after: Ints, through: Ints) -> None:
    offsets, starts = layers.offsets, layers.starts
    for i in range(len(offsets) - 1):
        enter(layers, i, slots)
        for j in range(starts[i], starts[i + 1]):
            least, greatest = before[j, 0], before[j, 1]
            for k in range(offsets[i], offsets[i + 1]):
                to, cost = arc(layers, slots, j, k)
                _widen(before, unsigned(to), least + cost, greatest + cost)
    for i in range(len(offsets) - 2, -1, -1):
        enter(layers, i, slots)
        for j in range(starts[i], starts[i + 1]):
            least, greatest = _FAR, -_FAR
            for k in range(offsets[i], offsets[i + 1]):
                to, cost = arc(layers, slots, j, k)
                low, high = cost + after[unsigned(to), 0], cost + after[unsigned(to), 1]
                least, greatest = min(least, low), max(greatest, high)
                _widen(through, unsigned(k), before[j, 0] + low, before[j, 1] + high)
            after[j, 0], after[j, 1] = least, greatest
