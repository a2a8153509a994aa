"""The names of a table's columns, which stand for the values 0, 1, 2 and so on."""

import datetime
import numbers
import re
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError

#: The remedy for a label such as "1.10", which a reader of sheets takes for the number 1.1.
READ_AS_TEXT = "read the sheet with dtype=str for these labels, which keeps a name such as 1.10"


class Names:
    """`rows` labels the positions, if the table did. It is for show, and makes no names unequal."""

    def __init__(self, columns: Iterable[Hashable], rows: Iterable[Hashable] | None = None) -> None:
        self.columns: list[Any] = [plain(name) for name in columns]
        self.rows: list[Any] | None = None if rows is None else [plain(row) for row in rows]
        self._numbers: dict[Any, int] = {}
        for number, name in enumerate(self.columns):
            try:
                first = self._numbers.setdefault(identity(name), number)
            except TypeError:
                raise InputTypeError(f"{reprlib.repr(name)} cannot name a column") from None
            if first != number:
                raise InputError(f"two columns are named {quoted(name)}")
        self.has_numbers = any(isinstance(name, numbers.Number) for name in self.columns)

    def find(self, name: Any) -> int | None:
        try:
            return self._numbers.get(identity(name))
        except TypeError:
            return None

    def labelled(self, label: Any) -> int | None:
        """As `find`, where spaces round a label do not matter, and "101" is 101.

        Where both sides know their zones, times are the same only if their instants are.
        """
        if (number := self.find(label)) is not None:
            return number
        if (instant := _instant(label)) is not None and self._by_instant:
            return self._by_instant.get(instant)
        return self._by_text.get(_key(label))

    @cached_property
    def _by_instant(self) -> dict[float, int]:
        instants = enumerate(map(_instant, self.columns))
        return {instant: number for number, instant in instants if instant is not None}

    @cached_property
    def _by_text(self) -> dict[str, int]:
        texts = list(map(_key, self.columns))
        times = Counter(texts)
        return {text: number for number, text in enumerate(texts) if times[text] == 1}

    def number(self, name: Any, place: str) -> int:
        """A column's number stands for it too, unless that could be mistaken for a name."""
        if (number := self.find(name)) is not None:
            return number
        if not self.has_numbers and isinstance(name, int | np.integer) and 0 <= name < len(self):
            return int(name)
        if (number := self.labelled(name)) is not None:
            return number
        raise InputError(
            f"{place}: {quoted(name):.60} is not one of the names [{listing(self.columns)}]"
        )

    def of(self, values: Iterable[int]) -> list[Any]:
        return [self.columns[value] for value in values]

    def __len__(self) -> int:
        return len(self.columns)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Names) and self.columns == other.columns)


def plain(name: Any) -> Any:
    """In Python's own types, where it has one of NumPy's."""
    if isinstance(name, np.datetime64 | np.timedelta64):
        return name.astype(f"{type(name).__name__}[us]").item()
    return name.item() if isinstance(name, np.number | np.bool_ | np.str_) else name


def identity(name: Any) -> Any:
    """Itself, but for a time with a zone: == fails on those in an hour that repeats."""
    has_zone = isinstance(name, datetime.datetime) and name.tzinfo is not None
    return (datetime.UTC, name.timestamp()) if has_zone else name


def _instant(label: Any) -> float | None:
    """Of a time with a zone, or of its text in the form of ISO 8601."""
    if isinstance(label, str) and re.match(r"\s*\d{4}-\d\d-\d\d.", label):
        try:
            label = datetime.datetime.fromisoformat(label.strip())
        except ValueError:
            return None
    has_zone = isinstance(label, datetime.datetime) and label.tzinfo is not None
    return label.timestamp() if has_zone else None


def written(name: Any) -> str:
    """As people write it: a date has no time of 00:00:00, and a time no seconds of 0."""
    name = plain(name)
    if isinstance(name, datetime.timedelta) and name >= datetime.timedelta():
        minutes, seconds = divmod(name.total_seconds(), 60)  # as spreadsheets keep a time of day
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}" + f":{seconds:02g}" * bool(seconds)
    if isinstance(name, datetime.datetime) and name == name:  # pandas' NaT is one too
        day, time = name.date().isoformat(), name.time()
        if name.fold and name.tzinfo:  # the second time that the clocks show this
            return name.isoformat(" ", "minutes" if not time.second else "auto")
        return day if time == datetime.time() else f"{day} {written(time)}"
    if isinstance(name, datetime.time):
        return name.isoformat("auto" if name.second or name.microsecond else "minutes")
    if isinstance(name, tuple):
        return " ".join(map(written, name))
    return name.name if isinstance(name, Enum) else str(name)


def quoted(name: Any) -> str:
    """For a message: a text in quotes, and anything else as people write it."""
    name = plain(name)
    if isinstance(name, tuple):
        return f"({', '.join(map(quoted, name))}{',' * (len(name) == 1)})"
    return repr(name) if isinstance(name, str) and not isinstance(name, Enum) else written(name)


def listing(names: Sequence[Any], most: int = 8) -> str:
    """For a message: the first few."""
    return ", ".join([*map(quoted, names[:most]), *["..."] * (len(names) > most)])


def _key(label: Any) -> str:
    is_whole = isinstance(label, float) and label.is_integer()
    return written(int(label) if is_whole else label).strip()
