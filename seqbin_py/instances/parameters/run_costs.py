"""The amounts of `run_cost` that each value has a list of: by length, and by position."""

import math
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..domains.domains import Domains
from ..domains.sequences import offsets_of
from ..file_fields import read_amount, read_by_value, shown, spells_infinity
from ..integers import int64
from ..names import Names, identity, quoted
from ..tables import frames, labels, matching, rows
from ..tables.labels import Labelled
from . import value_labels
from .amounts import amount, amounts_in, in_units, is_infinite, places_of
from .parameter import Arguments, Neighbours, Parameter

_BY_TIME = (
    "cost goes by the length of a run, so label it 1, 2 and so on, or pass a list. Amounts by time "
    "belong in prices, where a fee for starting needs a value of its own for a run's first entry"
)


class ByValue(dict[Any, tuple[Any, ...]]):
    """Ints; floats where they have decimals; and infinity for what is forbidden."""

    def __repr__(self) -> str:
        return reprlib.repr({value: list(amounts[:7]) for value, amounts in self.items()})


class _Amounts(Parameter):
    def numbered(self, given: Any, names: Names) -> Any:
        numbered = super().numbered(given, names)
        return ByValue(numbered) if isinstance(given, ByValue) else numbered

    def places(self, value: ByValue) -> int:
        return max(map(places_of, value.values()), default=0)

    def in_units(self, value: ByValue, places: int) -> ByValue:
        def units(row: tuple[Any, ...]) -> tuple[int, ...]:
            is_as_it_is = not places and math.inf not in row
            return row if is_as_it_is else tuple(in_units(k, places, self.name) for k in row)

        return ByValue({v: units(row) for v, row in value.items()})

    def to_json(self, value: ByValue, neighbours: Neighbours) -> Any:
        return {v: ["inf" if k == math.inf else k for k in row] for v, row in value.items()}

    def from_json(self, field: Any) -> Any:
        def amounts(given: Any, at: str) -> Any:
            if not isinstance(given, list):
                raise InputError(f"{at}: {shown(given)} is not a list of numbers")
            return read_by_value(given, at, _read_field)

        if not isinstance(field, list | dict | None):
            raise InputError(
                f"{self.name}: {shown(field)} is neither a matrix nor an object of lists"
            )
        return field and read_by_value(field, self.name, amounts)

    def _by_value(self, given: Any, read: Callable[[Any, str], tuple[Any, ...]]) -> ByValue:
        place = self.name
        if isinstance(given, ByValue):
            return ByValue(given)
        if isinstance(given, Mapping):
            rows = {int64(v, f"a key of {place}"): amounts for v, amounts in given.items()}
        elif _is_list(given) and all(map(_is_list, given)):
            rows = dict(enumerate(given))
        else:
            raise InputTypeError(
                f"{place} must map each value to a list, or be a table with a row for each value, "
                f"not {reprlib.repr(given)}"
            )
        return ByValue({v: read(row, f"{place}[{v}]") for v, row in rows.items()})


class CostsByLength(_Amounts):
    """A mapping from values, or an array with a row for each value from 0."""

    lifted = None

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        if isinstance(given, ByValue):
            return given
        place, is_mapping = self.name, isinstance(given, Mapping)
        if (table := labels.of_mapping(given) if is_mapping else labels.read(given)) is None:
            if isinstance(given, list | tuple | np.ndarray) and np.ndim(given[:1]) == 2:
                self._warn_of_free_values(len(given), x)
            return given
        if len(table.axes) == 2:
            table = table.take(None, _length_order(table, 1, place, x))
            table = Labelled(_costs(table, place), table.axes)
        is_plain = is_mapping and not x.names
        values = list(given) if is_plain else value_labels.of_rows(table, place, x, is_mapping)
        if values is None:
            self._warn_of_free_values(len(table.cells), x)
            return dict(enumerate(table.cells))
        pairs = zip(values, table.cells, strict=True)
        return {v: _by_length(row, f"{place}[{quoted(v)}]", x) for v, row in pairs}

    def checked(self, given: Any) -> ByValue:
        return self._by_value({} if given is None else given, _by_length)

    def _warn_of_free_values(self, rows: int, x: Domains) -> None:
        for value in x.under(None).omitted_by(range(rows))[:1]:
            warn(
                f"the rows of {self.name} are the values 0..{rows - 1}, so the value "
                f"{quoted(x.names.columns[value] if x.names else value)} is free; "
                "a mapping from the values says which row is which"
            )


class Prices(_Amounts):
    """A mapping from values, or an array with a column for each value from 0."""

    only_costs = True

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        if isinstance(given, ByValue):
            return given
        place = self.name
        if (table := _table(given)) is None or len(table.axes) != 2:
            return given
        table = rows.aligned(table, x.rows, place)
        if (columns := value_labels.places(table, 1, place, x)) is None:
            value_labels.by_position(table, 1, place, x)
            return _prices(table, place)
        cells = _prices(table.take(None, columns), place).T.tolist()
        return ByValue(zip(value_labels.names(x).columns, map(tuple, cells), strict=True))

    def checked(self, given: Any) -> ByValue:
        if not isinstance(given, Mapping):
            if (cells := labels.cells_of(given)).size and cells.ndim != 2:
                raise InputError(
                    f"{self.name} must have a row for each position and a column for each value, "
                    f"but its shape is {cells.shape}"
                )
            given = _prices(labels.of_array(cells), self.name).T
        return self._by_value(given, lambda row, place: _list(row, place, _prices))

    def fitted(self, value: ByValue, x: Domains) -> ByValue:
        for length in map(len, value.values()):
            if length != len(x):
                raise InputError(f"{self.name} has {length:,} rows, and x {len(x):,} positions")
        for v in x.omitted_by(value):
            raise InputError(f"{self.name} has no column for the value {quoted(v)}, which x has")
        return value


def priced(x: Domains, prices: Mapping[Any, tuple[Any, ...]]) -> Domains:
    """Without the values whose price is infinite."""
    barring = {v: row for v, row in prices.items() if math.inf in row}
    if not barring:
        return x
    is_kept, positions = np.ones(len(x.values), np.bool_), x.positions()
    for v, row in barring.items():
        is_own = x.values == (x.names.find(v) if x.names else v)
        is_kept &= ~(is_own & np.isinf(np.array(row, float))[positions])
    return Domains(x.values[is_kept], offsets_of(is_kept)[x.offsets]).like(x)


def without_bars(prices: ByValue) -> ByValue:
    """With 0 for each infinite price, which no value of x has."""
    return ByValue(
        (v, tuple(0 if k == math.inf else k for k in row) if math.inf in row else row)
        for v, row in prices.items()
    )


def rows_of(prices: Any) -> Sequence[Any]:
    return table.axes[0] if (table := _table(prices)) else []


def all_free(prices: Any) -> tuple[Domains, Any]:
    """The x in which each row may take each column, and the prices as they were read for it."""
    if prices is None:
        raise InputTypeError("x is missing; only `prices` can stand in for it")
    table = _table(prices)
    shape = (labels.cells_of(prices) if table is None else table.cells).shape
    if len(shape) != 2:
        raise InputError(
            "with no x, prices must have a row for each position and a column for each value, as "
            f'in pd.DataFrame({{"off": 0, "on": euros}}), but its shape is {shape}'
        )
    x = Domains.from_mask(np.ones(shape, np.bool_))
    if table is None:
        return x, prices
    if not shape[0]:
        warn("prices has no rows, so the plan is empty")
    elif shape[1] < 2:
        warn(
            'prices leaves no choice; add a column, as with assign(off=0), or read it with sep=";"'
        )
    rows.warn_of_disorder(own := table.axes[0], "prices")
    return x.under(Names(table.axes[1], own if labels.is_labelled(own) else None)), table


def _table(given: Any) -> Labelled | None:
    if isinstance(given, Labelled):
        return given
    return frames.of_columns(given) if isinstance(given, Mapping) else labels.read(given)


def _cost(given: Any, place: str) -> float:
    return math.inf if is_infinite(given) else amount(given, place)


def _costs(table: Labelled, place: str) -> NDArray[Any]:
    return amounts_in(table, place, _cost)


def _prices(table: Labelled, place: str) -> NDArray[Any]:
    remedy = "fill in the price, or use fillna(math.inf) to bar that value there"
    return amounts_in(table, place, _cost, remedy)


def _read_field(field: Any, place: str) -> float:
    return math.inf if spells_infinity(field) else read_amount(field, place)


def _by_length(given: Any, place: str, x: Domains | None = None) -> tuple[Any, ...]:
    """One value's costs, from length 1 on. One number is the cost of every length."""
    if (table := labels.read_any(given, place, 1)) is not None and len(table.axes) == 1:
        given = _costs(table.take(_length_order(table, 0, place, x)), place)
    costs = _list(given, place, _costs) if isinstance(given, Iterable) else (_cost(given, place),)
    if not costs:
        raise InputError(f"{place} has no cost for any length; leave the value out if it is free")
    return costs


def _length_order(table: Labelled, k: int, place: str, x: Domains | None) -> list[int] | None:
    """The places of the lengths 1, 2 and so on along axis k; None if they go by position."""
    axis = table.axes[k]
    is_by_time = x is not None and _is_along(axis, x, is_series=not k)
    if is_by_time:
        warn(f"{place} has an entry for each row of x, but {_BY_TIME}")
    if isinstance(axis, range):
        if k and len(axis) > 1 and not table.cells[:, 0].any():
            warn(
                f"the first column of {place} is the length 1, as the columns have no labels; "
                "if it is the length 0, label them, as with columns=[0, 1, 2]"
            )
        return None
    has_zero = any(Names([0]).labelled(label) is not None for label in axis)
    lengths = Names(range(1, len(axis) + 1 - has_zero))
    has_lengths = any(map(_is_length, axis))
    remedy = "" if has_lengths or is_by_time else _BY_TIME
    if (places := matching.places(table, k, lengths, place, remedy=remedy)) is None and has_lengths:
        raise table.lacks(k, 1, place)
    return places


def _is_along(axis: Sequence[Any], x: Domains, is_series: bool) -> bool:
    """Whether it is labelled as x is. Two or three entries may be as many as x has by chance."""
    if len(axis) != len(x):
        return False
    if isinstance(axis, range):
        return is_series and len(axis) > 3
    return list(map(identity, axis)) == list(map(identity, x.rows or []))


def _is_length(label: Any) -> bool:
    return str(label).strip().isdecimal() and int(label) > 0


def _is_list(given: Any) -> bool:
    is_scalar = isinstance(given, np.ndarray) and not given.ndim
    return isinstance(given, Collection) and not (is_scalar or isinstance(given, str | bytes | Set))


def _list(given: Any, place: str, read: Callable[[Labelled, str], NDArray[Any]]) -> tuple[Any, ...]:
    if not _is_list(given):
        raise InputTypeError(f"{place} must be a list of numbers, not {reprlib.repr(given)}")
    limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
    is_flat = isinstance(given, np.ndarray) and given.ndim == 1
    cells = given if is_flat else labels.objects(given)
    return tuple(read(labels.of_array(cells), place).tolist())
