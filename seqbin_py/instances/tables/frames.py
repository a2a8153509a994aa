"""Tables of the values that each position may take, and frames where an array is meant."""

import numbers
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Set
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputError, InputTypeError, warn
from ..integers import Mask
from ..names import Names, normal, quoted, written
from . import labels
from .labels import Labelled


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


def is_boolean(cell: Any) -> bool:
    return isinstance(cell, bool | np.bool_)


def read(given: Any, free: Any = None) -> tuple[Mask, Names]:
    """Which cells are free, with a row per position; and the names of the columns and the rows."""
    marks = set() if free is None else _marks(free)
    table = labels.read(given, lambda cell: _mark(cell) in marks)
    table = of_columns(given) if isinstance(given, Mapping) else table
    if table is None or len(table.axes) != 2:
        raise InputTypeError(
            "a table is a DataFrame, or a mapping from each name to its column, "
            f"not {type(given).__name__}; Domains.from_mask takes an array"
        )
    rows, columns = table.axes
    names = Names(columns, rows if labels.is_labelled(rows) else None)
    if len(rows) and not len(columns):
        warn('the table has no columns; if its file has semicolons, read it with sep=";"')
    if free is not None:
        return _marked(table, marks), names
    return truths(table, "the table", '; to read marks, name them, as in free="x"'), names


def truths(table: Labelled, what: str, otherwise: str = "") -> Mask:
    cells = table.cells
    if cells.dtype == object or not np.isin(cells, (0, 1)).all():
        for at, cell in np.ndenumerate(cells):
            if not (isinstance(cell, numbers.Number | np.bool_) and cell in (0, 1)):
                fault = "is missing" if labels.is_blank(cell) else f"is {quoted(cell):.60}"
                raise InputError(
                    f"{table.place(what, at)} {fault}; each cell must be True, False, 0 or 1"
                    f"{_if_labels(table, at) or otherwise}"
                )
    return cells.astype(np.bool_, copy=False)


def written_table(mask: Mask, names: Names | None, rows: list[Any] | None) -> Any:
    columns = names.columns if names else range(mask.shape[1])
    try:
        import pandas
    except ImportError:
        return dict(zip(columns, mask.T.tolist(), strict=True))
    return pandas.DataFrame(mask, rows and pandas.Index(rows), pandas.Index(columns))


def _mark(cell: Any) -> str:
    if labels.is_blank(cell):
        return ""
    is_whole = isinstance(cell, float | np.floating) and cell.is_integer()
    return " ".join(normal(written(int(cell) if is_whole else cell).casefold()).split())


def _marks(free: Any) -> set[str]:
    many = isinstance(free, Iterable) and not isinstance(free, str)
    if not (marks := set(map(_mark, free if many else [free]))):
        raise InputError('free has no mark; give one, such as "x", or "" for blank cells')
    return marks


def _marked(table: Labelled, marks: set[str]) -> Mask:
    """A cell with any other mark is not free. That gets a warning, unless blanks are free."""
    seen: Callable[[Any], Any] = np.frompyfunc(_mark, 1, 1)
    texts = seen(table.cells)
    mask: Mask = np.isin(texts, list(marks))
    blank = texts == ""
    _warn_of_padding(table, blank)
    others = np.argwhere(~mask & ~blank)
    if (
        len(others)
        and not others[:, 1].min()
        and _if_labels(table, (0, 0))
        and not mask[:, 0].any()
    ):
        warn(f"no cell of the column {quoted(table.axes[1][0])} is free{_if_labels(table, (0, 0))}")
    elif len(others) and "" not in marks:
        kinds = list(dict.fromkeys(texts[tuple(others.T)]))
        at = tuple(others[0])
        warn(
            f"cells that are neither the mark nor blank count as not free: {len(others):,} have "
            f"{reprlib.repr(kinds)}, the first in {table.place('the table', at)}. If some mean "
            "free, list them too, as in free=['x', 'yes']"
        )
    return mask


def _warn_of_padding(table: Labelled, blank: Mask) -> None:
    """A spreadsheet may save empty rows and columns. pandas calls such a column "Unnamed: 5"."""
    for k, axis in enumerate(table.axes):
        for place in np.flatnonzero(blank.all(axis=1 - k)).tolist():
            if labels.is_blank(axis[place]) or str(axis[place]).startswith("Unnamed: "):
                warn(
                    f"{table.axis(k)} {place + 1} of the table has no label and only blank cells, "
                    "and counts like any other; if it is padding, drop it"
                )
                break


def _if_labels(table: Labelled, at: tuple[int, ...]) -> str:
    """The remedy, if the cell's column could be the labels of the rows."""
    column = table.cells[:, at[1]]
    if at[1] or labels.is_labelled(table.axes[0]) or len({*map(_mark, column)}) < len(column):
        return ""
    remedy = table.remedy_for_text(at)
    return f"; {remedy}" * remedy.startswith("if")


def of_columns(given: Mapping[Any, Any]) -> Labelled:
    for name, column in given.items():
        if isinstance(column, str | bytes | Set) or not isinstance(column, Collection):
            raise InputTypeError(
                f"the column {name!r} must be a list of cells, not {reprlib.repr(column)}"
            )
    length = len(next(iter(given.values()), []))
    limits.require(length * len(given), limits.CELLS, "the table has {} cells")
    keyed = [list(column.keys()) for column in given.values() if hasattr(column, "keys")]
    if any(keys != keyed[0] and normal((*keys,)) != normal((*keyed[0],)) for keys in keyed):
        raise InputError("the columns of the table label their rows differently")
    for name, column in given.items():
        if len(column) != length:
            raise InputError(f"the column {name!r} has {len(column)} cells, and the first {length}")
    columns = [_column(column) for column in given.values()]
    return labels.frame(columns, keyed[0] if keyed else range(length), list(given))


def _column(column: Any) -> Any:
    if isinstance(column, np.ndarray) and column.ndim == 1 and column.dtype.kind in "biuf":
        return labels.objects(column.tolist()) if np.ma.is_masked(column) else np.asarray(column)
    table = labels.read(column)
    if table is not None and len(table.axes) == 1:
        return table.cells
    return labels.objects(column.values() if isinstance(column, Mapping) else column)
