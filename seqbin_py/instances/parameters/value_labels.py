"""The axes of a parameter's table whose labels are values of x."""

import numbers
import reprlib
from typing import Any

import numpy as np

from ...errors import InputError, warn
from ..domains.domains import Domains
from ..names import Names
from ..tables import matching
from ..tables.labels import Labelled, is_labelled


def names(x: Domains) -> Names:
    """Plain integers are their own names."""
    return Names(np.unique(x.values).tolist()) if x.names is None else x.names


def places(table: Labelled, k: int, what: str, x: Domains, *optional: int) -> list[int] | None:
    """Over plain integers, the labels 0, 1, 2 are places as well, however many there are."""
    is_plain = x.names is None
    return matching.places(table, k, names(x), what, optional=optional, skip_numbering=is_plain)


def has_any(table: Labelled, k: int, what: str, x: Domains) -> bool:
    return places(table, k, what, x, *range(len(names(x)))) is not None


def by_position(table: Labelled, k: int, what: str, x: Domains) -> None:
    """Axis k names none of the values."""
    if not is_labelled(table.axes[k]) or not len(x.values):
        return
    if x.names:
        raise table.lacks(k, x.names.columns[0], what)
    warn(
        f"{what} is indexed by the values from 0, and its labels, which name none of them, are "
        "ignored; to use them, pass a mapping, or make x with Domains.from_table"
    )


def of_rows(table: Labelled, what: str, x: Domains, is_mapping: bool) -> list[Any] | None:
    """The value of each row, where some values may have none. None if they go by position."""
    axis = table.axes[0]
    if not has_any(table, 0, what, x) and not is_mapping:
        by_position(table, 0, what, x)
        return None
    if x.names:
        return x.names.of(x.names.number(label, what) for label in axis)
    for label in axis:
        if not (isinstance(label, numbers.Real) or str(label).strip().lstrip("-").isdecimal()):
            raise InputError(f"{what}: the label {reprlib.repr(label)} is not a value of x")
    return [int(label) if isinstance(label, str) else label for label in axis]


def square(table: Labelled, what: str, x: Domains, idle: Any) -> tuple[Labelled, list[int]] | None:
    """Its part for the values but `idle`, in their order, and their places among the names."""
    own = names(x)
    skipped = None if idle is None else own.number(idle, "idle") if x.names else own.find(idle)
    optional = [] if skipped is None else [skipped]
    found = [places(table, k, what, x, *optional) for k in (0, 1)]
    if found == [None, None]:
        return None
    for k in (0, 1):
        if found[k] is None and not x.names and not is_labelled(table.axes[k]):
            found[k] = matching.places(table, k, own, what, optional=optional)
        if found[k] is None:
            found[k] = _as_the_other(table, k, found[1 - k] or [], what, own)
    rows, columns = found[0] or [], found[1] or []
    kept = [v for v in range(len(own)) if v != skipped]
    return table.take([rows[v] for v in kept], [columns[v] for v in kept]), kept


def _as_the_other(table: Labelled, k: int, other: list[int], what: str, own: Names) -> list[int]:
    """An axis with no labels has one meaning only if the other is in the order of the names."""
    listed = [each for each in other if each >= 0]
    if is_labelled(table.axes[k]) or listed != list(range(len(table.axes[k]))):
        if not k and any(isinstance(cell, str) for cell in table.cells[:1, 0]):
            raise InputError(f"{table.place(what, (0, 0))}: {table.fault((0, 0))}")
        raise table.lacks(k, own.columns[0], what)
    return other
