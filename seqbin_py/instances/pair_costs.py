"""What a consecutive pair costs in `change_cost`: a callable, a mapping or a matrix."""

import copy
import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..errors import InputError, InputTypeError
from . import tables
from .integers import Ints, int64, int64_array
from .names import Names
from .relations import check_arity, pair_of

CostLike = Callable[[int, int], int] | Mapping[tuple[int, int], int] | ArrayLike


class Cost:
    """The cost of going from a value to the next one."""

    def __call__(self, v: int, w: int) -> int:
        raise NotImplementedError

    def on(self, v: Ints, w: Ints) -> Ints:
        """The cost of each pair (v[k], w[k])."""
        return np.fromiter(map(self, v.tolist(), w.tolist()), np.int64, len(v))


@dataclass(frozen=True, repr=False)
class ComputedCost(Cost):
    function: Callable[[int, int], Any]

    def __call__(self, v: int, w: int) -> int:
        return int64(self.function(v, w), f"cost({v}, {w})")

    def __repr__(self) -> str:
        return str(getattr(self.function, "__name__", "<callable>"))


@dataclass(frozen=True, repr=False)
class ListedCost(Cost):
    costs: dict[tuple[int, int], int]
    names: Names | None = field(default=None, compare=False)  # for its errors

    def __call__(self, v: int, w: int) -> int:
        try:
            return int64(self.costs[v, w], f"cost[{v}, {w}]")
        except KeyError:
            pair = tuple(self.names.of((v, w))) if self.names else (v, w)
            raise InputError(f"cost has no entry for the pair {pair}, which x allows") from None

    def __repr__(self) -> str:
        return reprlib.repr(dict(self.costs))


@dataclass(frozen=True, repr=False, eq=False)
class MatrixCost(Cost):
    matrix: Ints

    def __call__(self, v: int, w: int) -> int:
        self._require(min(v, w), max(v, w))
        return int(self.matrix[v, w])

    def on(self, v: Ints, w: Ints) -> Ints:
        if len(v):
            self._require(int(min(v.min(), w.min())), int(max(v.max(), w.max())))
        return self.matrix[v, w]

    def _require(self, least: int, greatest: int) -> None:
        if least < 0 or greatest >= len(self.matrix):
            raise InputError(
                f"cost is indexed by the values 0..{len(self.matrix) - 1}, "
                f"but x has the value {least if least < 0 else greatest}"
            )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MatrixCost) and np.array_equal(self.matrix, other.matrix)

    def __repr__(self) -> str:
        side = len(self.matrix)
        return str(self.matrix.tolist()) if side <= 4 else f"<{side} x {side} matrix>"


def cost_of(given: CostLike, place: str) -> Cost:
    if isinstance(given, Cost):
        return given
    if isinstance(given, Mapping):
        limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} pairs")
        costs = {
            pair_of(pair, f"a key of {place}"): int64(amount, f"{place}[{reprlib.repr(pair)}]")
            for pair, amount in given.items()
        }
        # A defaultdict or a Counter has a cost for the pairs that it does not list.
        has_default = isinstance(given, dict) and hasattr(given, "__missing__")
        return ListedCost(copy.copy(given) if isinstance(given, dict) and has_default else costs)
    if callable(given):
        check_arity(given, place)
        return ComputedCost(given)
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputTypeError(
            f"{place} must be a callable, a mapping from pairs or a 2-D array, "
            f"not {type(given).__name__}"
        )
    given = tables.by_position(given, place)
    # Left to itself, NumPy would round a list that mixes large integers with floats.
    matrix = np.asarray(given, None if hasattr(given, "__array__") else object)
    if matrix.size and (matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]):
        raise InputError(
            f"{place} must be square, with a row and a column for each value from 0, "
            f"but its shape is {matrix.shape}"
        )
    limits.require(matrix.size, limits.TABLE_ENTRIES, f"{place} has {{}} entries")
    return MatrixCost(int64_array(matrix, place) if matrix.size else np.zeros((0, 0), np.int64))
