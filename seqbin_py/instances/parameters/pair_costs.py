"""What a consecutive pair costs: a callable, a mapping or a matrix.

`place` is the parameter's name. In "changes", infinity forbids the pair, and ties are never paid.
"""

import copy
import math
import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ... import limits
from ...errors import InputError, InputTypeError
from ..integers import Ints, int64
from ..names import Names
from ..tables.labels import Labelled, is_blank
from .relations import check_arity, pair_of

CostLike = Callable[[int, int], int] | Mapping[tuple[int, int], int] | ArrayLike

#: What infinity is in an array.
BANNED = 2**63 - 1


def amount(given: Any, place: str) -> int:
    is_ban = isinstance(given, numbers.Real) and given == math.inf and place.startswith("changes")
    return BANNED if is_ban else int64(given, place)


class Cost:
    """The cost of going from a value to the next one."""

    place: str

    def __call__(self, v: int, w: int) -> int:
        raise NotImplementedError

    def on(self, v: Ints, w: Ints) -> Ints:
        """The cost of each pair (v[k], w[k])."""
        return np.fromiter(map(self, v.tolist(), w.tolist()), np.int64, len(v))


@dataclass(frozen=True, repr=False)
class ComputedCost(Cost):
    function: Callable[[int, int], Any]
    place: str = "cost"

    def __call__(self, v: int, w: int) -> int:
        return amount(self.function(v, w), f"{self.place}({v}, {w})")

    def __repr__(self) -> str:
        return str(getattr(self.function, "__name__", "<callable>"))


@dataclass(frozen=True, repr=False)
class ListedCost(Cost):
    costs: dict[tuple[int, int], int]
    names: Names | None = field(default=None, compare=False)  # for its errors
    place: str = "cost"

    def __call__(self, v: int, w: int) -> int:
        try:
            return amount(self.costs[v, w], f"{self.place}[{v}, {w}]")
        except KeyError:
            if self.only_bans:
                return 0
            pair = tuple(self.names.of((v, w))) if self.names else (v, w)
            raise InputError(
                f"{self.place} has no entry for the pair {pair}, which x allows; in a "
                "collections.defaultdict(int), the pairs that are left out cost 0"
            ) from None

    @cached_property
    def only_bans(self) -> bool:
        """A list of bans leaves the other changes free."""
        return self.place == "changes" and {*self.costs.values()} <= {BANNED}

    def __repr__(self) -> str:
        return reprlib.repr(dict(self.costs))


@dataclass(frozen=True, repr=False, eq=False)
class MatrixCost(Cost):
    matrix: Ints
    place: str = "cost"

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
                f"{self.place} is indexed by the values 0..{len(self.matrix) - 1}, "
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
            pair_of(pair, f"a key of {place}"): amount(each, f"{place}[{reprlib.repr(pair)}]")
            for pair, each in given.items()
        }
        # A defaultdict or a Counter has a cost for the pairs that it does not list.
        has_default = isinstance(given, dict) and hasattr(given, "__missing__")
        own = copy.copy(given) if isinstance(given, dict) and has_default else costs
        return ListedCost(own, place=place)
    if callable(given):
        check_arity(given, place)
        return ComputedCost(given, place)
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputTypeError(
            f"{place} must be a callable, a mapping from pairs or a 2-D array, "
            f"not {type(given).__name__}"
        )
    # Left to itself, NumPy would round a list that mixes large integers with floats.
    matrix = np.asarray(given, None if hasattr(given, "__array__") else object)
    if matrix.size and (matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]):
        raise InputError(
            f"{place} must be square, with a row and a column for each value from 0, "
            f"but its shape is {matrix.shape}"
        )
    limits.require(matrix.size, limits.TABLE_ENTRIES, f"{place} has {{}} entries")
    side = len(matrix) if matrix.size else 0
    return MatrixCost(
        amounts(Labelled(matrix.reshape(side, side), (range(side),) * 2), place), place
    )


def amounts(square: Labelled, place: str) -> Ints:
    """Its rows and its columns are in one order."""
    if place == "changes" and any(map(is_blank, square.cells.diagonal())):
        square = Labelled(square.cells.copy(), square.axes)
        np.fill_diagonal(square.cells, 0)
    return square.integers(place, amount)
