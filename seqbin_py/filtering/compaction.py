"""From a mark on each value to the domains that stay."""

import numpy as np
from numpy.typing import NDArray

from ..instances.domains.domains import Domains
from ..instances.integers import Ints, Mask
from .kernels import kernel, unsigned


def kept(x: Domains, keep: Mask) -> Domains:
    size = int(np.count_nonzero(keep))
    if size == len(keep):
        return x
    values, offsets = np.empty(size + 1, np.int64), np.empty_like(x.offsets)
    _compact(x.values, x.offsets, keep, np.empty(len(keep) + 1, np.int32), values, offsets)
    return Domains(values[:size], offsets)


@kernel
def _compact(
    values: Ints, offsets: Ints, keep: Mask, moved: NDArray[np.int32], left: Ints, starts: Ints
) -> None:
    """Two flat loops: a loop per position would mispredict its end on short domains."""
    size = 0
    for j in range(len(values)):
        moved[j] = size
        left[unsigned(size)] = values[j]  # overwritten unless kept
        size += keep[j]
    moved[len(values)] = size
    for i in range(len(offsets)):
        starts[i] = moved[unsigned(offsets[i])]
