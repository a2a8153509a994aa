"""What a consecutive pair costs: a callable, a mapping or a matrix.

`place` is the parameter's name. In "changes", infinity forbids the pair, and ties are never paid.
"""

import copy
import math
import reprlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ... import limits
from ...errors import InputError, InputTypeError
from ..domains.domains import Domains
from ..file_fields import read_amount, read_number, shown, spells_infinity
from ..integers import Ints
from ..names import Names
from ..tables import labels
from ..tables.labels import Labelled, is_blank
from . import amounts, value_labels
from .amounts import BANNED as BANNED
from .pairs import OnNames, OnNumbers, PairFunction, PairParameter, check_arity, pair_of
from .parameter import Arguments, Neighbours

CostLike = Callable[[Any, Any], Any] | Mapping[tuple[Any, Any], Any] | ArrayLike


def amount(given: Any, place: str) -> Any:
    if type(given) is int and -BANNED < given < BANNED:  # spares most calls the slower tests
        return given
    is_ban = amounts.is_infinite(given) and place.startswith("changes")
    return BANNED if is_ban else amounts.amount(given, place)


class Cost(PairFunction):
    """The cost of going from a value to the next one. It is a float if it has decimals."""

    place: str

    def on(self, v: Ints, w: Ints) -> Ints:
        """The cost of each pair (v[k], w[k]), where all are whole."""
        return np.fromiter(map(self, v.tolist(), w.tolist()), np.int64, len(v))

    @property
    def places(self) -> int:
        return 0


@dataclass(frozen=True, repr=False)
class CostInUnits(Cost):
    cost: Cost
    decimals: int
    place: str

    def __call__(self, v: int, w: int) -> int:
        cost = self.cost(v, w)
        is_as_it_is = type(cost) is int and not self.decimals
        return cost if is_as_it_is else amounts.in_units(cost, self.decimals, self.place)


@dataclass(frozen=True, repr=False)
class ComputedCost(Cost):
    function: Callable[[int, int], Any]
    place: str = "cost"

    def __call__(self, v: int, w: int) -> int:
        cost: int = amount(self.function(v, w), f"{self.place}({v}, {w})")
        return cost

    def __repr__(self) -> str:
        return str(getattr(self.function, "__name__", "<callable>"))


@dataclass(frozen=True, repr=False)
class ListedCost(Cost):
    costs: dict[tuple[int, int], int]
    names: Names | None = field(default=None, compare=False)  # for its errors
    place: str = "cost"

    def __call__(self, v: int, w: int) -> int:
        try:
            cost: int = amount(self.costs[v, w], f"{self.place}[{v}, {w}]")
        except KeyError:
            if self.only_bans:
                return 0
            pair = tuple(self.names.of((v, w))) if self.names else (v, w)
            raise InputError(
                f"{self.place} has no entry for the pair {pair}, which x allows; in a "
                "collections.defaultdict(int), the pairs that are left out cost 0"
            ) from None
        return cost

    @cached_property
    def places(self) -> int:
        return amounts.places_of(amount(each, self.place) for each in self.costs.values())

    @cached_property
    def only_bans(self) -> bool:
        """A list of bans leaves the other changes free."""
        return self.place == "changes" and {*self.costs.values()} <= {BANNED}

    def __repr__(self) -> str:
        return reprlib.repr(dict(self.costs))

    def summary(self) -> str:
        return f"<{len(self.costs):,} costs>"


@dataclass(frozen=True, repr=False, eq=False)
class MatrixCost(Cost):
    matrix: NDArray[Any]
    place: str = "cost"

    def __call__(self, v: int, w: int) -> int:
        self._require(min(v, w), max(v, w))
        cost: int = self.matrix.item(v, w)
        return cost

    @cached_property
    def places(self) -> int:
        return amounts.places_of(self.matrix.flat) if self.matrix.dtype == object else 0

    def on(self, v: Ints, w: Ints) -> Ints:
        if len(v):
            self._require(int(min(v.min(), w.min())), int(max(v.max(), w.max())))
        return self.matrix[v, w].astype(np.int64, copy=False)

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


class PairCosts(PairParameter):
    prices_ties = True

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        place, is_mapping = self.name, isinstance(given, Mapping)
        if is_mapping and not any(hasattr(row, "keys") for row in given.values()):
            return given
        table = labels.read_any(given, place, 2) if is_mapping else labels.read(given)
        if table is None:
            return given
        if len(table.axes) == 1:  # a series of pairs
            return table.entries(place) if all(type(k) is tuple for k in table.axes[0]) else given
        if (found := value_labels.square(table, place, x, arguments.get("idle"))) is None:
            value_labels.by_position(table, 0 if labels.is_labelled(table.axes[0]) else 1, place, x)
            return self._amounts(table) if len({*table.cells.shape}) == 1 else table.cells
        square, kept = found
        cells = self._amounts(square)
        if x.names:
            matrix = np.zeros((len(x.names),) * 2, cells.dtype)
            matrix[np.ix_(kept, kept)] = cells
            return OnNames(MatrixCost(matrix, place), x.names)
        values = value_labels.names(x).of(kept)
        pairs = ((v, w) for v in values for w in values)
        return ListedCost(dict(zip(pairs, cells.ravel().tolist(), strict=True)), place=place)

    def _numbered(self, given: Any, names: Names) -> Any:
        given, place = given.costs if isinstance(given, ListedCost) else given, self.name
        if isinstance(given, Mapping):
            costs = {pair_of(p, f"a key of {place}", names.number): k for p, k in given.items()}
            if len(costs) < len(given):
                raise InputError(f"{place} has a pair twice, in two spellings")
            if (listed := self._with_default(given)) is not None:
                # It is asked in the spelling of x, and would answer any other with its default.
                for (v, w), cost in costs.items():
                    listed.costs[names.columns[v], names.columns[w]] = cost
                return ComputedCost(OnNumbers(listed, names), place)
            entry = f"{place}[{{!r}}, {{!r}}]".format
            checked = {at: amount(cost, entry(*names.of(at))) for at, cost in costs.items()}
            return ListedCost(checked, names, place)
        if callable(given) and not isinstance(given, MatrixCost):
            check_arity(given, place)
            return OnNumbers(given.function if isinstance(given, ComputedCost) else given, names)
        return given

    def checked(self, given: CostLike) -> Cost:
        place = self.name
        if isinstance(given, Cost):
            return given
        if isinstance(given, Mapping):
            limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} pairs")
            costs = {
                pair_of(pair, f"a key of {place}"): amount(each, f"{place}[{reprlib.repr(pair)}]")
                for pair, each in given.items()
            }
            return self._with_default(given) or ListedCost(costs, place=place)
        if callable(given):
            check_arity(given, place)
            return ComputedCost(given, place)
        if isinstance(given, str | bytes) or not isinstance(given, Iterable):
            raise InputTypeError(
                f"{place} must be a callable, a mapping from pairs or a 2-D array, "
                f"not {type(given).__name__}"
            )
        matrix = labels.cells_of(given)
        if matrix.size and (matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]):
            raise InputError(
                f"{place} must be square, with a row and a column for each value from 0, "
                f"but its shape is {matrix.shape}"
            )
        limits.require(matrix.size, limits.TABLE_ENTRIES, f"{place} has {{}} entries")
        side = len(matrix) if matrix.size else 0
        return MatrixCost(self._amounts(labels.of_array(matrix.reshape(side, side))), place)

    def places(self, value: Any) -> int:
        cost: Any = value.numbered if isinstance(value, OnNames) else value
        return int(cost.places)

    def in_units(self, value: Cost, places: int) -> Cost:
        is_whole = isinstance(value, MatrixCost) and not places
        return value if is_whole else CostInUnits(value, places, self.name)

    def from_json(self, field: Any) -> CostLike | None:
        place = self.name
        if isinstance(field, list) and all(isinstance(row, list) for row in field):
            return [
                [self._read_amount(cost, f"{place}[{v}][{w}]") for w, cost in enumerate(row)]
                for v, row in enumerate(field)
            ]
        if not isinstance(field, dict):
            raise InputError(
                f'{place}: {shown(field)} is neither a matrix nor an object of "v,w" keys'
            )
        costs = {}
        for key, cost in field.items():
            at = f"{place}[{shown(key)}]"
            if key.count(",") != 1:
                raise InputError(f'{at}: the key is not a pair "v,w"')
            v, w = (read_number(part, at) for part in key.split(","))
            if (v, w) in costs:
                raise InputError(f"{at}: the pair occurs twice")
            costs[v, w] = self._read_amount(cost, at)
        return costs

    def to_json(self, value: Cost, neighbours: Neighbours) -> Any:
        def written(cost: int) -> int | str:
            return "inf" if cost == BANNED and value.place == "changes" else cost

        if isinstance(value, MatrixCost):
            return [list(map(written, row)) for row in value.matrix.tolist()]
        pairs, is_sparse = {(v, w) for v, w in neighbours() if v != w or self.prices_ties}, False
        if isinstance(value, ListedCost):
            pairs.update(value.costs)
            is_sparse = value.only_bans and not hasattr(value.costs, "__missing__")
        costs = {f"{int(v)},{int(w)}": value(v, w) for v, w in sorted(pairs)}
        return {pair: written(cost) for pair, cost in costs.items() if cost or not is_sparse}

    def _with_default(self, given: Mapping[Any, Any]) -> ListedCost | None:
        """A defaultdict or a Counter has a cost for the pairs that it does not list."""
        if isinstance(given, dict) and hasattr(given, "__missing__"):
            return ListedCost(copy.copy(given), place=self.name)
        return None

    def _amounts(self, square: Labelled) -> NDArray[Any]:
        """Its rows and its columns are in one order."""
        if not self.prices_ties and any(map(is_blank, square.cells.diagonal())):
            square = Labelled(square.cells.copy(), square.axes)
            np.fill_diagonal(square.cells, 0)
        return amounts.amounts_in(square, self.name, amount)

    def _read_amount(self, field: Any, place: str) -> Any:
        return read_amount(field, place)


class Changes(PairCosts):
    """The costs between one run and the next."""

    prices_ties = False
    lifted = None

    def from_json(self, field: Any) -> CostLike | None:
        return None if field is None else super().from_json(field)

    def _read_amount(self, field: Any, place: str) -> Any:
        return math.inf if field is None or spells_infinity(field) else read_amount(field, place)
