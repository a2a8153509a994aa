"""A DataFrame as an array of records or of tuples, with a column for each field."""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from ...instances.names import Names, listing, plain
from ...instances.tables import labels
from ...instances.tables.labels import Labelled
from . import tables
from .values import Declared


def rows_of(key: str, frame: Any, fields: Mapping[str, Declared] | list[Declared]) -> Labelled:
    """A record's fields are found by name, and a tuple's by position."""
    table = labels.read(frame, marks=lambda cell: True)
    assert table is not None
    rows, columns = table.axes
    if isinstance(fields, Mapping):
        places = [Names(columns).labelled(name) for name in fields]
        if None in places:
            raise InputError(
                f"{key} has no column for the field {list(fields)[places.index(None)]!r}; it has "
                f"{listing(columns)}. If its index is that field, use reset_index()"
            )
        table = table.take(None, [place for place in places if place is not None])
    elif len(columns) != len(fields):
        raise InputError(f"{key} has {len(columns)} columns, for tuples of {len(fields)} fields")
    types = fields.values() if isinstance(fields, Mapping) else fields
    by_field = [_field(key, table.take(None, [k]), each) for k, each in enumerate(types)]
    cells: list[Any] = list(zip(*by_field, strict=True))
    if isinstance(fields, Mapping):
        cells = [dict(zip(fields, row, strict=True)) for row in cells]
    return Labelled(labels.objects(cells), (rows,))


def _field(key: str, column: Labelled, declared: Declared) -> list[Any]:
    has_text = "enum_type" in declared or declared["type"] == "string"
    if not (declared.get("set") or declared.get("dim") or "field_types" in declared):
        column = tables.checked(key, column, declared, has_text)
    return [plain(cell) for cell in column.cells[:, 0]]
