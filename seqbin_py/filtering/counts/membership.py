"""Whether a set of counts has one, for kernels that serve both parity bounds and bitsets."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..kernels import inlined, signed


@inlined
def has(rows: NDArray[Any], j: int, count: int) -> bool:
    """The rows are of int32 for parity bounds. That is settled when the kernel is compiled."""
    if count < 0:
        return False
    if isinstance(rows.dtype.type(0), np.int32):
        return bool(rows[j, count & 1] <= count <= -signed(rows[j, 2 + (count & 1)]))
    return bool(signed(rows[j, count // 64]) >> count % 64 & 1)
