"""Reads DataFrames, Series and mappings of columns, by their interface: pandas is not imported."""

import numbers
import reprlib
from collections.abc import Collection, Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..errors import InputError, InputTypeError, warn
from .integers import Mask
from .names import Names


def is_frame(given: Any) -> bool:
    return hasattr(given, "columns") and hasattr(given, "__array__")


def is_series(given: Any) -> bool:
    return not is_frame(given) and all(hasattr(given, name) for name in ("items", "__array__"))


def as_array(given: Any) -> Any:
    """A DataFrame or a Series as its NumPy array, and anything else as it is."""
    if isinstance(given, np.ma.MaskedArray) and np.ma.is_masked(given):
        warn("the mask of a masked array is ignored; its compressed() leaves those values out")
    if not (is_frame(given) or is_series(given)):
        return given
    array = np.asarray(given)
    # Nullable Booleans come as objects.
    if array.dtype == object and array.size and all(map(is_boolean, array.flat)):
        return array.astype(np.bool_)
    return array


def by_position(given: Any, place: str) -> Any:
    """The same, where the array is indexed by the values, which the labels may not be."""
    if (is_frame(given) or is_series(given)) and has_labels(given):
        warn(
            f"{place} is indexed by the values from 0, and its labels are ignored; to use "
            "them, pass a mapping, or make x with Domains.from_table"
        )
    return as_array(given)


def has_labels(given: Any) -> bool:
    """Whether a DataFrame's or a Series' labels are other than 0, 1, 2 and so on."""
    return any(is_labelled(getattr(given, axis, ())) for axis in ("index", "columns"))


def is_labelled(labels: Collection[Any]) -> bool:
    return any(
        not isinstance(label, numbers.Integral) or label != k for k, label in enumerate(labels)
    )


def read(table: Any) -> tuple[Mask, Names]:
    """Which cells are true, with a row per position; and the names of the columns and the rows."""
    if not (is_frame(table) or isinstance(table, Mapping)):
        raise InputTypeError(
            "a table is a DataFrame, or a mapping from each name to its column, "
            f"not {type(table).__name__}; Domains.from_mask takes an array"
        )
    items = (
        list(table.items()) if hasattr(table, "items") else [(k, table[k]) for k in table.columns]
    )
    for name, column in items:
        if isinstance(column, str | bytes | Set) or not isinstance(column, Collection):
            raise InputTypeError(
                f"the column {name!r} must be a list of cells, not {reprlib.repr(column)}"
            )
    length = len(table) if is_frame(table) else len(items[0][1]) if items else 0
    limits.require(length * len(items), limits.CELLS, "the table has {} cells")
    keyed = [table.index] if hasattr(table, "index") else [_keys(column) for _, column in items]
    rows = next((list(keys) for keys in keyed if keys is not None), None)
    if any(keys is not None and list(keys) != rows for keys in keyed[1:]):
        raise InputError("the columns of the table label their rows differently")
    mask = np.empty((length, len(items)), np.bool_)
    for k, (name, column) in enumerate(items):
        if len(column) != length:
            raise InputError(f"the column {name!r} has {len(column)} cells, and the first {length}")
        mask[:, k] = _cells(column, name, rows)
    return mask, Names((name for name, _ in items), rows if rows and is_labelled(rows) else None)


def written(mask: Mask, names: Names | None, rows: list[Any] | None) -> Any:
    columns = names.columns if names else range(mask.shape[1])
    try:
        import pandas
    except ImportError:
        return dict(zip(columns, mask.T.tolist(), strict=True))
    return pandas.DataFrame(mask, rows and pandas.Index(rows), pandas.Index(columns))


def _keys(column: Any) -> Collection[Any] | None:
    return column.keys() if hasattr(column, "keys") else None


def is_boolean(cell: Any) -> bool:
    return isinstance(cell, bool | np.bool_)


def _cells(column: Any, name: Any, rows: list[Any] | None) -> NDArray[Any]:
    if hasattr(column, "__array__") and not np.ma.is_masked(column):
        column = np.asarray(column)
        if column.ndim == 1 and column.dtype.kind in "biuf" and np.isin(column, (0, 1)).all():
            return np.asarray(column)
    cells = column.values() if isinstance(column, Mapping) else column
    cells = cells.tolist() if isinstance(cells, np.ndarray) else list(cells)
    for i, cell in enumerate(cells):
        is_number = isinstance(cell, numbers.Number | np.bool_)
        if not (is_number and cell in (0, 1)):
            missing = cell != cell if is_number else repr(cell) in ("None", "<NA>", "NaT", "''")
            fault = "is missing" if missing else f"is {reprlib.repr(cell)}"
            raise InputError(
                f"the cell in row {rows[i] if rows else i!r}, column {name!r} {fault}; "
                "each must be True, False, 0 or 1"
            )
    return np.array(cells, np.bool_)
