"""The one reader of labelled data: frames, series and mappings."""

import math
import numbers
import re
import reprlib
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...errors import InputError, SeqBinError
from ..integers import Ints, int64, int64_array
from ..names import READ_AS_TEXT, Spellings, listing, normal, plain, quoted


@dataclass(frozen=True)
class Labelled:
    """`axes` has the labels of each dimension. A range stands for labels that nobody chose."""

    cells: NDArray[Any]
    axes: tuple[Sequence[Any], ...]

    def axis(self, k: int) -> str:
        if len(self.axes) > 2:
            return f"index {k + 1}"
        return "entry" if len(self.axes) == 1 else ("row", "column")[k]

    def lacks(self, k: int, name: Any, what: str) -> InputError:
        has = listing(self.axes[k]) or "none"
        remedy = f"; {READ_AS_TEXT}" * any(is_misread(label, name) for label in self.axes[k])
        return InputError(
            f"{what} has no {self.axis(k)} named {quoted(name)}; it has {has}{remedy}"
        )

    def take(self, *places: Sequence[int] | None) -> "Labelled":
        """Only these places of each axis, in this order. None is all of them."""
        cells, axes = self.cells, list(self.axes)
        for k, chosen in enumerate(places):
            if chosen is not None:
                cells, axes[k] = cells.take(chosen, k), [axes[k][place] for place in chosen]
        return Labelled(cells, tuple(axes))

    def place(self, what: str, at: Iterable[int]) -> str:
        parts = (f"{self.axis(k)} {quoted(self.axes[k][place])}" for k, place in enumerate(at))
        return f"{what}, {', '.join(parts)}"

    def entries(self, what: str) -> dict[Any, Any]:
        """Of a table with one axis."""
        entries: dict[Any, Any] = {}
        for key, cell in zip(self.axes[0], self.cells.tolist(), strict=True):
            if key in entries:
                raise InputError(f"{what} has the entry {key} twice")
            entries[key] = cell
        return entries

    def integers(self, what: str, read: Callable[[Any, str], int] = int64) -> Ints:
        """The cells. `read` may take some that are no integers."""
        try:
            return int64_array(self.cells, what)
        except SeqBinError:
            cells = np.empty(self.cells.shape, np.int64)
        for at, cell in np.ndenumerate(self.cells):
            try:
                cells[at] = read(cell, what)
            except SeqBinError as error:
                raise type(error)(self.complaint(what, at)) from None
        return cells

    def complaint(self, what: str, at: tuple[int, ...]) -> str:
        """One bad cell makes a reader take its whole column for text, so that one is blamed."""
        if _spells_a_number(self.cells[at]):
            column = np.moveaxis(self.cells, 0, -1)[at[1:]]
            bad = (i for i, cell in enumerate(column) if not _spells_a_number(cell))
            at = next(bad, at[0]), *at[1:]
        return f"{self.place(what, at)}: {self.fault(at)}"

    def fault(self, at: tuple[int, ...]) -> str:
        """Why this cell is no integer, and what to do."""
        cell: Any = plain(self.cells[at])
        if is_blank(cell):
            return "the cell is blank; fill it in, or use fillna(0) if blanks mean 0"
        if isinstance(cell, numbers.Real) and -(2**53) < float(cell) < 2**53:
            return (
                f"{cell} is not an integer; round it, or multiply all the amounts "
                "by 10 or 100 to count in a smaller unit"
            )
        if isinstance(cell, numbers.Real) and abs(cell) == math.inf:
            return f"{cell} is not a finite amount; write one that is"
        if isinstance(cell, numbers.Real):
            return f"{cell} is not an exact integer of 64 bits; use a smaller amount"
        return f"{reprlib.repr(cell)} is not a number; {self.remedy_for_text(at)}"

    def remedy_for_text(self, at: tuple[int, ...]) -> str:
        if re.fullmatch(r"\s*[-+]?[\d.]*\d,\d+\s*", str(self.cells[at])):
            return 'if its comma is a decimal point, read the file with decimal=","'
        column = self.cells[:, at[1]] if len(at) == 2 else [None]
        if all(map(_is_label, column)) and sum(map(_spells_a_number, column)) <= len(column) / 2:
            name = self.axes[1][at[1]]
            return f"if this column labels the rows, use set_index({name!r}) or index_col=0"
        return "write a number there"


def read(given: Any, marks: Callable[[Any], bool] = lambda cell: False) -> Labelled | None:
    """A frame or a series of any library that Narwhals knows; None for anything else.

    Where frames have no index, a first column of distinct texts, or of dates, labels the rows,
    unless it has one of the `marks`.
    """
    if not hasattr(given, "__array__") or isinstance(given, np.ndarray | np.generic):
        return None
    import narwhals

    if narwhals.dependencies.is_pandas_like_dataframe(given):
        # Narwhals refuses two columns of one name, where we say which it is.
        columns = [_cells(column) for _, column in given.items()]
        return frame(columns, _labels(given.index), _labels(given.columns))
    if narwhals.dependencies.is_pandas_like_series(given):
        return Labelled(_cells(given), (_labels(given.index),))
    table = narwhals.from_native(given, eager_only=True, allow_series=True, pass_through=True)
    if isinstance(table, narwhals.Series):
        return Labelled(_cells(table), (range(len(table)),))
    if not isinstance(table, narwhals.DataFrame):
        return None
    columns = [_cells(column) for column in table.iter_columns()]
    first = columns[0].tolist() if len(columns) > 1 and columns[0].dtype == object else []
    are_times = all(hasattr(cell, "isoformat") for cell in first)  # which repeat when clocks change
    are_labels = all(_is_label(cell) and not marks(cell) for cell in first)
    if first and are_labels and (are_times or len({*first}) == len(first)):
        return frame(columns[1:], first, table.columns[1:])
    return frame(columns, range(len(table)), table.columns)


def read_any(given: Any, what: str, dimensions: int) -> Labelled | None:
    """As `read`, and mappings too. A table may have pairs for keys, or a mapping for each row."""
    table = of_mapping(given) if isinstance(given, Mapping) else read(given)
    if table is not None and dimensions == 1 and table.cells.shape[1:] == (1,):
        return Labelled(table.cells[:, 0], table.axes[:1])
    return table and deepened(table, what, dimensions)


def deepened(table: Labelled, what: str, dimensions: int) -> Labelled:
    """With up to that many dimensions, taken from keys that are tuples or cells that are rows."""
    while len(table.axes) < dimensions and table.cells.size:
        if (deeper := _by_tuples(table, what) or _by_rows(table, what)) is None:
            break
        table = deeper
    return table


def of_mapping(given: Mapping[Any, Any]) -> Labelled:
    limits.require(len(given), limits.GENERATED_VALUES, "a mapping has {} entries")
    return Labelled(objects(given.values()), (list(given),))


def of_array(cells: NDArray[Any]) -> Labelled:
    return Labelled(cells, tuple(map(range, cells.shape)))


def cells_of(rows: Any) -> NDArray[Any]:
    """Left to itself, NumPy would round a list that mixes large integers with floats."""
    return np.asarray(rows, None if hasattr(rows, "__array__") else object)


def objects(items: Collection[Any]) -> NDArray[Any]:
    return np.fromiter(items, object, len(items))


def is_labelled(labels: Collection[Any]) -> bool:
    """Whether they are other than 0, 1, 2 and so on."""
    return any(
        not isinstance(label, numbers.Integral) or label != k for k, label in enumerate(labels)
    )


def is_blank(cell: Any) -> bool:
    if isinstance(cell, str):
        return not cell.strip()
    if isinstance(cell, numbers.Number):
        return bool(cell != cell)
    return cell is None or repr(cell) in ("<NA>", "NaT")


def is_misread(label: Any, name: Any) -> bool:
    """Whether the label is what is left of a name such as "1.10" or "007", read as a number."""
    is_number = isinstance(label, numbers.Real) and str(label) != name
    return is_number and _spells_a_number(name) and float(name) == label


def _spells_a_number(cell: Any) -> bool:
    return isinstance(cell, str) and bool(re.fullmatch(r"[-+]?\d+(\.\d+)?", cell.strip()))


def _is_label(cell: Any) -> bool:
    is_date = hasattr(cell, "isoformat")
    return (isinstance(cell, str) or is_date) and not is_blank(cell)


def _labels(index: Any) -> Sequence[Any]:
    is_default = type(index).__name__ == "RangeIndex" and not is_labelled(index[:2])
    return range(len(index)) if is_default else [plain(label) for label in index]


def _cells(column: Any) -> NDArray[Any]:
    """Only numbers with none missing keep their own type."""
    cells: NDArray[Any] = column.to_numpy()
    is_whole = cells.dtype.kind in "biu" or (cells.dtype.kind == "f" and not np.isnan(cells).any())
    return cells if is_whole else objects(column.to_list())


def frame(columns: list[NDArray[Any]], rows: Sequence[Any], names: Sequence[Any]) -> Labelled:
    limits.require(len(rows) * len(columns), limits.CELLS, "the table has {} cells")
    # Mixed columns become objects, so that floats do not round large integers.
    kinds = {column.dtype for column in columns}
    cells = np.empty((len(rows), len(columns)), kinds.pop() if len(kinds) == 1 else object)
    for k, column in enumerate(columns):
        cells[:, k] = column
    return Labelled(cells, (rows, names))


def _by_tuples(table: Labelled, what: str) -> Labelled | None:
    """A cell for which there is no key is blank."""
    keys = table.axes[0]
    if len(table.axes) > 1 or not all(type(key) is tuple for key in keys):
        return None
    if len({len(key) for key in keys}) > 1 or len(keys[0]) < 2:
        return None
    parts = list(zip(*keys, strict=True))
    if len(alike := list(zip(*map(_spelt_alike, parts), strict=True))) == len({*alike}):
        keys = alike
    axes = [{label: k for k, label in enumerate(dict.fromkeys(a))} for a in zip(*keys, strict=True)]
    limits.require(math.prod(map(len, axes)), limits.TABLE_ENTRIES, f"{what} has {{}} cells")
    cells = np.empty(list(map(len, axes)), object)
    for key, cell in Labelled(objects(table.cells), (keys,)).entries(what).items():
        cells[tuple(map(dict.__getitem__, axes, key))] = cell
    return Labelled(cells, tuple(map(list, axes)))


def _spelt_alike(labels: Iterable[Any]) -> list[Any]:
    first: dict[Any, Any] = {}
    return [first.setdefault(normal(label), label) for label in labels]


def _by_rows(table: Labelled, what: str) -> Labelled | None:
    """Each cell is a mapping, or each a list: one more dimension."""
    rows = list(table.cells.flat)
    labels: Sequence[Any]
    if all(hasattr(row, "keys") for row in rows):
        known = Spellings()
        found: dict[Any, None] = {}
        for row in rows:
            found |= dict.fromkeys(own := list(map(known.of, row.keys())))
            known.add(own)
        labels, spellings = list(found), [Spellings(row.keys()) for row in rows]
        pairs = zip(rows, spellings, strict=True)
        cells = [row.get(own.of(label)) for row, own in pairs for label in labels]
    elif all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        if len(set(map(len, rows))) > 1:
            raise InputError(f"the rows of {what} differ in length")
        labels, cells = range(len(rows[0])), [cell for row in rows for cell in row]
    else:
        return None
    return Labelled(objects(cells).reshape(*table.cells.shape, -1), (*table.axes, labels))
