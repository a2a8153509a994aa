"""One parameter's value, as JSON that every MiniZinc reads as it was meant.

MiniZinc reads JSON integers into 32 bits. Version 2.6 also knows no exponents, few escapes, and no
enum names inside sets. Values here are what `json.loads` gives.
"""

import json
import math
import reprlib
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from ...errors import InputError, InputTypeError, LimitError

Declared = Mapping[str, Any]  # a parameter's entry in MiniZinc's description of a model

_DEEPEST = 32
_MOST_DIMENSIONS = 6  # MiniZinc has array1d to array6d
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})


def is_names(value: Any) -> bool:
    """Whether it could define an enum, which a model may need before it can be described."""
    items = value["set"] if is_set(value) else value
    return isinstance(items, list) and all(
        isinstance(item, str) or is_member(item) for item in items
    )


def needs_its_type(value: Any) -> bool:
    """Whether the declaration may change how it is to be written, or show it to be wrong."""

    def is_plain(item: Any) -> bool:
        if is_set(item):
            ends = (end for each in item["set"] for end in (each if type(each) is list else [each]))
            return all(type(end) in (int, str) for end in ends)
        if isinstance(item, float):
            return not item.is_integer()
        return is_member(item) or not (isinstance(item, list | dict) or _is_wide(item))

    return not all(map(is_plain, value if isinstance(value, list) else [value]))


class Writer:
    """`declarations` is a model that names the numbers which JSON cannot carry."""

    def __init__(self) -> None:
        self.declarations: list[str] = []

    def text(self, key: str, value: Any, declared: Declared | None) -> str:
        """Without `declared`, the value is written as it stands."""
        self._key, self._declared = key, declared or {}
        self._is_compound = self._declared.get("type") in ("record", "tuple")
        depth = self._declared.get("dim", 0)
        if declared and not self._is_compound:
            self._shape(value, depth)
            if _depth(value) > _MOST_DIMENSIONS + self._declared.get("set", False):
                raise LimitError(f"{key}: an array has at most {_MOST_DIMENSIONS} dimensions")
        return self._written(value, 0)

    def _shape(self, value: Any, dimensions: int) -> None:
        """MiniZinc 2.6 only counts the elements, and would shift them from one row to the next."""
        level = [value]
        for _ in range(dimensions):
            lengths = {len(item) if isinstance(item, list) else None for item in level}
            if len(lengths) > 1:
                raise InputError(f"{self._key}: the rows of this array differ in length")
            level = [] if None in lengths else [each for item in level for each in item]

    def _written(self, value: Any, depth: int) -> str:
        if depth > _DEEPEST:
            raise LimitError(f"{self._key}: the value is nested more than {_DEEPEST} deep")
        if isinstance(value, list):
            if self._declared.get("set") and depth == self._declared.get("dim", 0):
                if any(isinstance(item, list) for item in value):
                    raise self._wrong(value, "is not a set")
                return self._set(value, depth)
            return f"[{', '.join(self._written(item, depth + 1) for item in value)}]"
        if is_set(value):
            return self._set(value["set"], depth)
        if isinstance(value, dict):
            if self._declared and not (self._is_compound or is_member(value)):
                raise self._wrong(value, "is neither a set nor a member of an enum")
            fields = (f"{self._string(k)}: {self._written(v, depth + 1)}" for k, v in value.items())
            return f"{{{', '.join(fields)}}}"
        if self._declared.get("type") == "bool" and value is not None:
            if value not in (0, 1):
                raise self._wrong(value, not_boolean(value))
            value = bool(value)
        if isinstance(value, str):
            return self._string(value)
        if value is None or isinstance(value, bool):
            return json.dumps(value)
        number = self._number(value)
        return self._named("int", literal(number)) if _is_wide(number) else literal(number)

    def _set(self, items: list[Any], depth: int) -> str:
        """A list within it is a range."""
        ranges = [item if isinstance(item, list) else [item, item] for item in items]
        if not all(type(end) in (int, float) for ends in ranges for end in ends):
            if any(item is None or isinstance(item, list) for item in items):
                raise self._wrong(items, "is not a set")
            members = ({"e": item} if isinstance(item, str) else item for item in items)
            return f'{{"set": [{", ".join(self._written(item, depth + 1) for item in members)}]}}'
        if any(len(ends) != 2 for ends in ranges):
            raise self._wrong(items, "has a range that is not [least, greatest]")
        ranges = [[self._number(end) for end in ends] for ends in ranges]
        pairs = [(literal(least), literal(greatest)) for least, greatest in ranges]
        if any(_is_wide(end) for ends in ranges for end in ends):
            parts = ", ".join(f"{least}..{greatest}" for least, greatest in pairs)
            return self._named("set of int", f"array_union([{parts}])")
        return f'{{"set": [{", ".join(a if a == b else f"[{a}, {b}]" for a, b in pairs)}]}}'

    def _number(self, value: int | float) -> int | float:
        kind = self._declared.get("type")
        if isinstance(value, float) and not math.isfinite(value):
            raise self._wrong(value, "is not a finite number")
        if isinstance(value, float) and kind == "int":
            if not (value.is_integer() and abs(value) < 2**53):
                raise self._wrong(value, "is not an exact integer")
            return int(value)
        if isinstance(value, int) and kind == "float" and abs(value) < 2**1023:
            return float(value)
        if isinstance(value, int) and not -(2**63) <= value < 2**63:
            shown = value if value.bit_length() < 200 else "a value"
            raise LimitError(f"{self._key}: {shown} does not fit in 64 bits")
        return value

    def _named(self, kind: str, expression: str) -> str:
        """JSON can refer to any identifier, by the notation that is meant for enums."""
        name = f"seq_bin_data_{len(self.declarations)}"
        self.declarations.append(f"{kind}: {name} = {expression};")
        return f'{{"e": "{name}"}}'

    def _string(self, text: str) -> str:
        if any(char == "\0" or "\ud800" <= char <= "\udfff" for char in text):
            raise self._wrong(text, "has a NUL or half of a surrogate pair, which is no text")
        return f'"{text.translate(_ESCAPES)}"'

    def _wrong(self, value: Any, why: str) -> InputError | InputTypeError:
        kind = InputTypeError if isinstance(value, dict) else InputError
        return kind(f"{self._key}: {reprlib.repr(value)} {why}")


def not_boolean(value: Any) -> str:
    example = 'table == "yes"' if isinstance(value, str) else "table > 0"
    return f"is not a Boolean; give True or False, as a comparison such as {example} does"


def is_notation(value: Any) -> bool:
    return is_set(value) or (is_member(value) and isinstance(value["e"], str))


def is_set(value: Any) -> bool:
    return isinstance(value, dict) and len(value) == 1 and isinstance(value.get("set"), list)


def is_member(value: Any) -> bool:
    return isinstance(value, dict) and "e" in value and value.keys() <= {"e", "c", "i"}


def _depth(value: Any) -> int:
    depth = 0
    while isinstance(value, list) and value:
        depth, value = depth + 1, value[0]
    return depth


def _is_wide(number: Any) -> bool:
    return isinstance(number, int) and abs(number) >= 2**31


def literal(number: int | float) -> str:
    if isinstance(number, int):
        return str(number) if number > -(2**63) else f"({number + 1} - 1)"
    digits = format(Decimal(repr(number)), "f")
    return digits if "." in digits else f"{digits}.0"
