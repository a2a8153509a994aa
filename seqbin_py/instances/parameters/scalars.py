"""The parameters that are one number, one value or one word."""

import reprlib
from typing import Any

from ...errors import InputError, InputTypeError
from ..file_fields import read_number
from ..integers import int64, integer
from ..names import Names
from .parameter import Parameter

ENDS = ("closed", "open", "open start", "open end", "ring")


class Tolerance(Parameter):
    def checked(self, given: Any) -> int:
        if (tolerance := integer(given, self.name)) < 0:
            raise InputError(f"{self.name}: {tolerance} is negative")
        return tolerance

    def from_json(self, field: Any) -> int:
        return read_number(field, self.name)


class Value(Parameter):
    """One that the entries of x may take."""

    def numbered(self, given: Any, names: Names) -> int:
        return names.number(given, self.name)

    def checked(self, given: Any) -> int:
        return int64(given, self.name)

    def named(self, value: int, names: Names) -> Any:
        return names.columns[value]

    def from_json(self, field: Any) -> int | None:
        return None if field is None else read_number(field, self.name)


class Ends(Parameter):
    def checked(self, given: Any) -> str:
        if not (isinstance(given, str) and (ends := " ".join(given.lower().split())) in ENDS):
            error = InputError if isinstance(given, str) else InputTypeError
            known = ", ".join(map(repr, ENDS))
            raise error(f"{self.name}: {reprlib.repr(given)} is unknown; use one of {known}")
        return ends

    def from_json(self, field: Any) -> str:
        return self.checked(field)
