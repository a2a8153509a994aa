"""The amounts of `run_cost` that each value has a list of: by length, and by position."""

import reprlib
from collections.abc import Collection, Iterable, Mapping, Set
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..domains.domains import Domains
from ..integers import int64
from ..names import Names, quoted
from ..tables import labels
from ..tables.labels import Labelled


class ByValue(dict[Any, tuple[int, ...]]):
    def __repr__(self) -> str:
        return reprlib.repr({value: list(amounts[:7]) for value, amounts in self.items()})


def costs_by_length(given: Any, place: str) -> ByValue:
    """From a mapping of values, or an array with a row for each value from 0."""
    rows = {} if given is None else _by_value(given, place, "row")
    return ByValue({v: by_length(row, f"{place}[{v}]") for v, row in rows.items()})


def prices_by_position(given: Any, place: str) -> ByValue:
    """From a mapping of values, or an array with a column for each value from 0."""
    if not isinstance(given, Mapping):
        cells = np.asarray(given, None if hasattr(given, "__array__") else object)
        if cells.size and cells.ndim != 2:
            raise InputError(
                f"{place} must have a row for each position and a column for each value, "
                f"but its shape is {cells.shape}"
            )
        given = Labelled(cells, tuple(map(range, cells.shape))).integers(place).T
    return ByValue({v: _list(k, f"{place}[{v}]") for v, k in _by_value(given, place, "").items()})


def by_length(given: Any, place: str) -> tuple[int, ...]:
    """One value's costs, from length 1 on. One number is the cost of every length."""
    if (table := labels.read_any(given, place, 1)) is not None and len(table.axes) == 1:
        given = table.take(length_order(table, 0, place)).integers(place)
    costs = _list(given, place) if isinstance(given, Iterable) else (int64(given, place),)
    if not costs:
        raise InputError(f"{place} has no cost for any length; leave the value out if it is free")
    return costs


def length_order(table: Labelled, k: int, place: str) -> list[int] | None:
    """The places of the lengths 1, 2 and so on along axis k; None if they go by position."""
    axis = table.axes[k]
    if isinstance(axis, range):
        if k and len(axis) > 1 and not table.cells[:, 0].any():
            warn(
                f"the first column of {place} is the length 1, as the columns have no labels; "
                "if it is the length 0, label them, as with columns=[0, 1, 2]"
            )
        return None
    has_zero = any(Names([0]).labelled(label) is not None for label in axis)
    lengths = Names(range(1, len(axis) + 1 - has_zero))
    if (places := table.places(k, lengths, place)) is None and any(map(_is_length, axis)):
        raise table.lacks(k, 1, place)
    return places


def require_every_price(prices: ByValue, x: Domains) -> None:
    for column in prices.values():
        if len(column) != len(x):
            raise InputError(f"prices has {len(column):,} rows, and x {len(x):,} positions")
    for value in x.omitted_by(prices):
        raise InputError(f"prices has no column for the value {quoted(value)}, which x has")


def _is_length(label: Any) -> bool:
    return str(label).strip().isdecimal() and int(label) > 0


def _by_value(given: Any, place: str, part: str) -> dict[int, Any]:
    if isinstance(given, Mapping):
        return {int64(v, f"a key of {place}"): amounts for v, amounts in given.items()}
    if not (_is_list(given) and all(map(_is_list, given))):
        raise InputTypeError(
            f"{place} must map each value to a list, or be a table with a {part} for each value, "
            f"not {reprlib.repr(given)}"
        )
    return dict(enumerate(given))


def _is_list(given: Any) -> bool:
    is_scalar = isinstance(given, np.ndarray) and not given.ndim
    return isinstance(given, Collection) and not (is_scalar or isinstance(given, str | bytes | Set))


def _list(given: Any, place: str) -> tuple[int, ...]:
    if not _is_list(given):
        raise InputTypeError(f"{place} must be a list of integers, not {reprlib.repr(given)}")
    limits.require(len(given), limits.GENERATED_VALUES, f"{place} has {{}} entries")
    is_flat = isinstance(given, np.ndarray) and given.ndim == 1
    cells = given if is_flat else labels.objects(given)
    return tuple(Labelled(cells, (range(len(cells)),)).integers(place).tolist())
