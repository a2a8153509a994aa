"""Parameters that come as labelled data, matched to the values of x."""

import numbers
import reprlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..errors import InputError, warn
from .domains.domains import Domains
from .named_parameters import OnNames
from .names import Names, quoted
from .parameters.lengths import length_of
from .parameters.pair_costs import ListedCost, MatrixCost, amounts
from .parameters.relations import Listed
from .parameters.run_costs import ByValue, by_length, length_order
from .tables import frames, labels
from .tables.labels import Labelled


def by_labels(role: str, place: str, given: Any, x: Domains, idle: Any) -> Any:
    """A table, as it might have been given without labels; anything else, as it is."""
    if isinstance(given, ByValue):
        return given
    match role:
        case "relation" | "c" | "b":
            return _relation(given, place, x, idle)
        case "cost" | "changes":
            return _pair_costs(given, place, x, idle)
        case "shortest" | "longest":
            return _lengths(given, place, x)
        case "cost by length":
            return _costs_by_length(given, place, x)
        case "prices":
            return _prices(given, place, x)
    return given


def _names(x: Domains) -> Names:
    return Names(np.unique(x.values).tolist()) if x.names is None else x.names


def _by_position(table: Labelled, k: int, place: str, x: Domains) -> None:
    """Axis k names none of the values."""
    if not labels.is_labelled(table.axes[k]) or not len(x.values):
        return
    if x.names:
        raise table.lacks(k, x.names.columns[0], place)
    warn(
        f"{place} is indexed by the values from 0, and its labels, which name none of them, are "
        "ignored; to use them, pass a mapping, or make x with Domains.from_table"
    )


def _places(table: Labelled, k: int, place: str, x: Domains, *spared: int) -> list[int] | None:
    """Over plain integers, the labels 0, 1, 2 are places as well, however many there are."""
    if x.names is None and not labels.is_labelled(table.axes[k]):
        return None
    return table.places(k, _names(x), place, spared)


def _square(
    table: Labelled, place: str, x: Domains, idle: Any
) -> tuple[Labelled, list[int]] | None:
    """Its part for the values, in their order, and their places among the names."""
    names = _names(x)
    resting = (
        None if idle is None else x.names.number(idle, "idle") if x.names else names.find(idle)
    )
    spared = [] if resting is None else [resting]
    found = [_places(table, k, place, x, *spared) for k in (0, 1)]
    if found == [None, None]:
        return None
    for k in (0, 1):
        if found[k] is None and not x.names and not labels.is_labelled(table.axes[k]):
            found[k] = table.places(k, Names(names.columns), place, spared)
        if found[k] is None:
            found[k] = _as_the_other(table, k, found[1 - k] or [], place, names)
    rows, columns = found[0] or [], found[1] or []
    kept = [v for v in range(len(names)) if v != resting]
    return table.take([rows[v] for v in kept], [columns[v] for v in kept]), kept


def _as_the_other(table: Labelled, k: int, other: list[int], place: str, names: Names) -> list[int]:
    """An axis with no labels has one meaning only if the other is in the order of the names."""
    listed = [each for each in other if each >= 0]
    if labels.is_labelled(table.axes[k]) or listed != list(range(len(table.axes[k]))):
        if not k and any(isinstance(cell, str) for cell in table.cells[:1, 0]):
            raise InputError(f"{table.place(place, (0, 0))}: {table.fault((0, 0))}")
        raise table.lacks(k, names.columns[0], place)
    return other


def _relation(given: Any, place: str, x: Domains, idle: Any) -> Any:
    table = labels.read(given)
    if table is None or len(table.axes) != 2 or _places(table, 1, place, x, *_all(x)) is None:
        return given  # it may list pairs
    square, kept = _square(table, place, x, idle) or (table, [])
    values = kept if x.names else _names(x).of(kept)
    pairs = np.argwhere(frames.truths(square, place)).tolist()
    listed = Listed(frozenset((values[v], values[w]) for v, w in pairs))
    return OnNames(listed, x.names) if x.names else listed


def _pair_costs(given: Any, place: str, x: Domains, idle: Any) -> Any:
    if isinstance(given, Mapping) and not any(hasattr(row, "keys") for row in given.values()):
        return given
    table = labels.read_any(given, place, 2) if isinstance(given, Mapping) else labels.read(given)
    if table is None:
        return given
    if len(table.axes) == 1:  # a series of pairs
        return _unique(table, place) if all(type(k) is tuple for k in table.axes[0]) else given
    if (found := _square(table, place, x, idle)) is None:
        _by_position(table, 0 if labels.is_labelled(table.axes[0]) else 1, place, x)
        return amounts(table, place) if len({*table.cells.shape}) == 1 else table.cells
    square, kept = found
    cells = amounts(square, place)
    if x.names:
        matrix = np.zeros((len(x.names),) * 2, np.int64)
        matrix[np.ix_(kept, kept)] = cells
        return OnNames(MatrixCost(matrix, place), x.names)
    values = _names(x).of(kept)
    pairs = ((v, w) for v in values for w in values)
    return ListedCost(dict(zip(pairs, cells.ravel().tolist(), strict=True)), place=place)


def _lengths(given: Any, place: str, x: Domains) -> Any:
    table = labels.read_any(given, place, 1)
    if table is None or len(table.axes) != 1 or (isinstance(given, Mapping) and not x.names):
        return given
    if (values := _keys(table, place, x, isinstance(given, Mapping))) is None:
        return table.cells
    return {
        v: length_of(cell, place, f"[{quoted(v)}]")
        for v, cell in zip(values, table.cells.tolist(), strict=True)
    }


def _costs_by_length(given: Any, place: str, x: Domains) -> Any:
    is_mapping = isinstance(given, Mapping)
    table = labels.of_mapping(given) if is_mapping else labels.read(given)
    if table is None:
        if isinstance(given, list | tuple | np.ndarray) and np.ndim(given[:1]) == 2:
            _warn_of_free_values(len(given), place, x)
        return given
    if len(table.axes) == 2:
        table = table.take(None, length_order(table, 1, place))
        table = Labelled(table.integers(place), table.axes)
    values = list(given) if is_mapping and not x.names else _keys(table, place, x, is_mapping)
    if values is None:
        _warn_of_free_values(len(table.cells), place, x)
        return dict(enumerate(table.cells))
    rows = zip(values, table.cells, strict=True)
    return {v: by_length(row, f"{place}[{quoted(v)}]") for v, row in rows}


def _warn_of_free_values(rows: int, place: str, x: Domains) -> None:
    for value in x.under(None).omitted_by(range(rows))[:1]:
        warn(
            f"the rows of {place} are the values 0..{rows - 1}, so the value "
            f"{quoted(x.names.columns[value] if x.names else value)} is free; "
            "a mapping from the values says which row is which"
        )


def _prices(given: Any, place: str, x: Domains) -> Any:
    table = frames.of_columns(given) if isinstance(given, Mapping) else labels.read(given)
    if table is None or len(table.axes) != 2:
        return given
    if (rows := x.rows) and list(table.axes[0]) != rows and len({*rows}) == len(rows):
        table = table.take(table.places(0, Names(rows), place))
    if (columns := _places(table, 1, place, x)) is None:
        _by_position(table, 1, place, x)
        return table.integers(place)
    cells = table.take(None, columns).integers(place)
    return dict(zip(_names(x).columns, cells.T, strict=True))


def _all(x: Domains) -> range:
    return range(len(_names(x)))


def _keys(table: Labelled, place: str, x: Domains, is_mapping: bool) -> list[Any] | None:
    """The value of each row, where some values may have none. None if they go by position."""
    axis = table.axes[0]
    if _places(table, 0, place, x, *_all(x)) is None and not is_mapping:
        _by_position(table, 0, place, x)
        return None
    if x.names:
        return x.names.of(x.names.number(label, place) for label in axis)
    for label in axis:
        if not (isinstance(label, numbers.Real) or str(label).strip().lstrip("-").isdecimal()):
            raise InputError(f"{place}: the label {reprlib.repr(label)} is not a value of x")
    return [int(label) if isinstance(label, str) else label for label in axis]


def _unique(table: Labelled, place: str) -> dict[Any, Any]:
    entries: dict[Any, Any] = {}
    for key, cell in zip(table.axes[0], table.cells.tolist(), strict=True):
        if key in entries:
            raise InputError(f"{place} has the entry {key} twice")
        entries[key] = cell
    return entries
