"""A model's arrays: labelled data in the order of the index sets, and any data in their shape."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...instances.domains.domains import Domains
from ...instances.names import READ_AS_TEXT, plain
from ...instances.tables import labels, matching
from ...instances.tables.labels import Labelled
from .declarations import IndexSet, IndexSets
from .values import Declared, is_notation, not_boolean

Shape = Sequence[int]

_RELABEL = "relabel it to match them, or if its order is right, pass its to_numpy()"


def has_labels(value: Any) -> bool:
    if isinstance(value, Domains):
        return bool(value.rows)
    table = labels.read(value)
    return table is not None and labels.is_labelled(table.axes[0])


def table_of(
    key: str, value: Any, declared: Declared, has_members: bool | None, member: str | None
) -> Labelled | None:
    """The value of an array, with its cells checked; None if it has no labels of any kind.

    `member` is one of the enum that the cells are of, if that is known.
    """
    has_text = has_members is not False or declared["type"] == "string"
    dimensions, table = declared["dim"], labels.read(value, lambda cell: has_text)
    if isinstance(value, Domains) and value.rows:
        table = Labelled(labels.objects(value), (value.rows,))
    elif isinstance(value, Mapping) and _has_keys(value):
        table = labels.of_mapping(value)
    elif (
        isinstance(value, list | tuple) and dimensions > 1 and value and all(map(_has_keys, value))
    ):
        table = labels.of_array(labels.objects(value))
    if table is None:
        return None
    table = labels.deepened(table, key, dimensions)
    if dimensions == 1 and table.cells.ndim == 2 and 1 in table.cells.shape:
        table = Labelled(table.cells.ravel(), (table.axes[table.cells.shape[1] != 1],))
    if declared["type"] not in ("int", "float", "bool") or declared.get("set"):
        return table
    return checked(key, table, declared, has_text, member)


def arranged(key: str, table: Labelled, sets: IndexSets, by_key: bool) -> Labelled:
    """Each axis whose labels name the members of its index set is put in their order.

    Any other keeps its own, unless the data are `by_key`, and so have none.
    """
    if len(table.axes) != len(sets):
        return table
    if len(sets) == 2 and fit(table.axes[::-1], sets) > fit(table.axes, sets) == 0:
        table = Labelled(table.cells.T, table.axes[::-1])
    places = [_places(key, table, k, each, by_key) if each else None for k, each in enumerate(sets)]
    if len(sets) == 2 and (both := sets[0]) and both == sets[1] and both.is_enum:
        # An axis with no names may follow the order of the enum, or that of the other axis.
        for k, other in enumerate(places[::-1]):
            if places[k] is None and other and other != sorted(other):
                raise table.lacks(k, both.members.columns[0], key)
    return table.take(*places)


def shape_of(value: Any, declared: Declared) -> Shape:
    """Of nested lists. Sets and tuples may be lists too."""
    is_simple = not (declared.get("set") or declared["type"] in ("tuple", "record"))
    shape: list[int] = []
    while isinstance(value, list) and (is_simple or len(shape) < declared["dim"]):
        shape.append(len(value))
        value = value[0] if value else None
    return shape


def require_shape(key: str, shape: Shape, sets: IndexSets) -> None:
    """One long row may stand for all the rows."""
    sizes = [each.size if each else None for each in sets]
    if len(shape) == len(sizes):
        fits = all(size in (None, own) for own, size in zip(shape, sizes, strict=True))
    else:
        whole = math.prod(each.size for each in sets if each)
        fits = len(shape) == 1 and (None in sizes or shape[0] == whole)
    if not (fits or (0 in shape and 0 in sizes)):
        given, wanted = (" by ".join(map(_size, each)) for each in (shape, sizes))
        is_transposed = len(shape) == 2 and list(shape[::-1]) == sizes
        hint = "; if its rows are the model's columns, transpose it" * is_transposed
        raise InputError(f"{key} has the shape {given}, but the model declares {wanted}{hint}")


def _size(size: int | None) -> str:
    return "any length" if size is None else str(size)


def _has_keys(value: Any) -> bool:
    """Other than those with which JSON writes a set or a member."""
    return hasattr(value, "keys") and not is_notation(value)


def checked(
    key: str, table: Labelled, declared: Declared, has_text: bool, member: str | None = None
) -> Labelled:
    kind = table.cells.dtype.kind
    if kind in "biu" or (kind == "f" and declared["type"] == "float"):
        return table
    cells = table.cells.astype(object)
    for at, cell in np.ndenumerate(cells):
        if labels.is_blank(cell) and declared.get("optional"):
            cells[at] = None
        elif declared["type"] == "string" and isinstance(cell, str):
            continue
        elif declared["type"] == "bool" and (labels.is_blank(cell) or isinstance(cell, str)):
            blank = "the cell is blank; fill it in, or use fillna(False) if blanks mean that"
            fault = blank if labels.is_blank(cell) else f"{cell!r} {not_boolean(cell)}"
            raise InputError(f"{table.place(key, at)}: {fault}")
        elif has_text and labels.is_blank(cell) and (member or "enum_type" in declared):
            example = f", as with fillna({member!r})" * bool(member)
            raise InputError(f"{table.place(key, at)}: the cell is blank; name a member{example}")
        elif member and _is_fraction(plain(cell)):
            raise InputError(f"{table.place(key, at)}: {cell} is no member; {READ_AS_TEXT}")
        elif (
            labels.is_blank(cell)
            or (isinstance(cell, str) and not has_text)
            or (declared["type"] == "int" and _is_fraction(plain(cell)))
        ):
            raise InputError(f"{table.place(key, at)}: {table.fault(at)}")
    return Labelled(cells, table.axes)


def _is_fraction(cell: Any) -> bool:
    return isinstance(cell, float) and not cell.is_integer()


def fit(axes: Sequence[Sequence[Any]], sets: IndexSets) -> int:
    """How many of the axes name a member of their enum."""
    return sum(
        any(each.members.labelled(label) is not None for label in axis)
        for axis, each in zip(axes, sets, strict=True)
        if each and each.is_enum and labels.is_labelled(axis)
    )


def _places(key: str, table: Labelled, k: int, own: IndexSet, by_key: bool) -> list[int] | None:
    has_keys = by_key and not isinstance(table.axes[k], range)
    # Names and dates cannot be meant to match an index set that only counts the places.
    only_counts = not own.is_enum and own.members.columns[:1] in ([0], [1])
    is_meant = only_counts and not any(str(label).strip().isdecimal() for label in table.axes[k])
    return matching.places(
        table,
        k,
        own.members,
        key,
        skip_numbering=not has_keys,
        # Numbers are often what is left of a frame's own row numbers, once it is sorted or cut.
        only_if_exact=not (own.is_enum or has_keys),
        required=has_keys,
        refuse_others=True,
        remedy="" if is_meant else _RELABEL,
    )
