"""The names of a table's columns, which stand for the values 0, 1, 2 and so on."""

import numbers
import reprlib
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError


class Names:
    """`rows` labels the positions, if the table did. It is for show, and makes no names unequal."""

    def __init__(self, columns: Iterable[Hashable], rows: Iterable[Hashable] | None = None) -> None:
        self.columns: list[Any] = [_plain(name) for name in columns]
        self.rows: list[Any] | None = None if rows is None else [_plain(row) for row in rows]
        self._numbers: dict[Any, int] = {}
        for number, name in enumerate(self.columns):
            try:
                first = self._numbers.setdefault(name, number)
            except TypeError:
                raise InputTypeError(f"{reprlib.repr(name)} cannot name a column") from None
            if first != number:
                raise InputError(f"two columns are named {name!r}")
        self.has_numbers = any(isinstance(name, numbers.Number) for name in self.columns)

    def find(self, name: Any) -> int | None:
        try:
            return self._numbers.get(name)
        except TypeError:
            return None

    def number(self, name: Any, place: str) -> int:
        """A column's number stands for it too, unless that could be mistaken for a name."""
        if (number := self.find(name)) is not None:
            return number
        if not self.has_numbers and isinstance(name, int | np.integer) and 0 <= name < len(self):
            return int(name)
        raise InputError(
            f"{place}: {reprlib.repr(name)} is not one of the names {reprlib.repr(self.columns)}"
        )

    def of(self, values: Iterable[int]) -> list[Any]:
        return [self.columns[value] for value in values]

    def __len__(self) -> int:
        return len(self.columns)

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Names) and self.columns == other.columns)


def _plain(name: Any) -> Any:
    return name.item() if isinstance(name, np.number | np.bool_ | np.str_) else name
