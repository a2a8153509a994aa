"""The names of a table's columns, which stand for the values 0, 1, 2 and so on."""

import datetime
import numbers
import re
import reprlib
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from enum import Enum
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError, warn

#: The remedy for a label such as "1.10", which a reader of sheets takes for the number 1.1.
READ_AS_TEXT = "read the sheet with dtype=str for these labels, which keeps a name such as 1.10"


class Names:
    """`rows` labels the positions, if the table did. It is for show, and makes no names unequal."""

    def __init__(self, columns: Iterable[Hashable], rows: Iterable[Hashable] | None = None) -> None:
        self.columns: list[Any] = [plain(name) for name in columns]
        self.rows: list[Any] | None = None if rows is None else [plain(row) for row in rows]
        self._numbers: dict[Any, int] = {}
        self._twins: dict[Any, int] = {}  # names that are an earlier one in another normal form
        for number, name in enumerate(self.columns):
            try:
                first = self._numbers.setdefault(identity(name), number)
            except TypeError:
                raise InputTypeError(f"{reprlib.repr(name)} cannot name a column") from None
            if first == number:
                continue
            is_twin = isinstance(name, str | tuple) and name != self.columns[first]
            if not is_twin or self._twins.setdefault(name, number) != number:
                raise InputError(f"two columns are named {quoted(name)}")
            warn(
                f"{quoted(name)} is given twice, as {self.columns[first]!a} and as {name!a}, and "
                "counts as two names; drop one of the two, or rename it"
            )
        self.has_numbers = any(isinstance(name, numbers.Number) for name in self.columns)

    def find(self, name: Any) -> int | None:
        try:
            return self._twins[name] if name in self._twins else self._numbers.get(identity(name))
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


class Spellings:
    """Some names, for when another spelling of one has to become the very same."""

    def __init__(self, names: Iterable[Any] = ()) -> None:
        self._exact: set[Any] = set()
        self._first: dict[Any, Any] = {}
        self.add(names)

    def add(self, names: Iterable[Any]) -> None:
        for name in list(names):
            self._exact.add(name)
            self._first.setdefault(normal(name), name)

    def of(self, name: Any) -> Any:
        """As it is spelt here. One that is not here stays as it is."""
        is_known = not isinstance(name, str | tuple) or name in self._exact
        return name if is_known else self._first.get(normal(name), name)


def normal(name: Any) -> Any:
    """An accented letter may be one character, or a letter and then its accent. Here it is one."""
    if isinstance(name, str):
        return name if name.isascii() else unicodedata.normalize("NFC", name)
    return tuple(map(normal, name)) if isinstance(name, tuple) else name


def plain(name: Any) -> Any:
    """In Python's own types, where it has one of NumPy's."""
    if isinstance(name, np.datetime64 | np.timedelta64):
        return name.astype(f"{type(name).__name__}[us]").item()
    return name.item() if isinstance(name, np.number | np.bool_ | np.str_) else name


def identity(name: Any) -> Any:
    """What == may compare. It fails on times with a zone, in an hour that repeats."""
    has_zone = isinstance(name, datetime.datetime) and name.tzinfo is not None
    return (datetime.UTC, name.timestamp()) if has_zone else normal(name)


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
    return str(normal(written(int(label) if is_whole else label).strip()))
