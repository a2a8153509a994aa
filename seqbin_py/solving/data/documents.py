"""Data from dicts and JSON files, as what `json.loads` gives."""

import datetime
import json
import re
from collections.abc import Mapping
from enum import EnumMeta
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import InputError, InputTypeError, LimitError
from ...instances.domains.domain import Domain
from ...instances.domains.domains import Domains
from ...instances.names import written
from ...instances.tables.frames import is_frame, is_series
from ...instances.text_files import decode, read_bytes
from ..bindings import minizinc

#: Python's or JSON's values by key, and the name under which the user knows them.
Document = tuple[str, Mapping[str, Any]]

_MOMENTS = (datetime.date, datetime.time, datetime.timedelta, np.datetime64)
_MISREAD = re.compile(r'\\[^nt"\\]|\d{10}|\d[eE][+-]?\d')


class _Encoder(minizinc.json.MZNJSONEncoder):
    def default(self, value: Any) -> Any:
        if isinstance(value, EnumMeta):
            return list(value.__members__)
        if isinstance(value, Domains):
            return list(value)
        if isinstance(value, Domain):
            is_range = type(value) is Domain and value.is_interval
            return {"set": [[value[0], value[-1]]] if is_range else list(value)}
        if is_frame(value) or is_series(value):
            # As objects, so that a column of floats does not round one of large integers.
            return (value.astype(object) if hasattr(value, "astype") else value).to_numpy().tolist()
        if hasattr(value, "__array__") and not isinstance(value, np.ndarray | np.generic):
            return list(value)  # the labels of a table
        if type(value).__name__ == "NAType":  # pandas' missing value
            return None
        if isinstance(value, _MOMENTS):
            return written(value)
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, range) and value.step == 1 and value:
            return {"set": [[value[0], value[-1]]]}
        plain = set(value) if isinstance(value, frozenset) else value
        return super().default(plain)  # type: ignore[no-untyped-call]


def as_json(key: str, value: Any) -> Any:
    """A Python value as what `json.loads` would give for it, with no regard to labels."""
    try:
        return json.loads(json.dumps(value, cls=_Encoder, skipkeys=True))
    except RecursionError:
        raise LimitError(f"{key}: the value is nested too deeply") from None
    except (TypeError, ValueError) as error:
        raise InputTypeError(f"{key!r} cannot be passed to MiniZinc: {error}") from None


class _NotJSON(InputError):
    pass


def parsed(text: str, name: str) -> dict[str, Any]:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for key, value in pairs:
            if result.setdefault(key, value) is not value and result[key] != value:
                raise InputError(f"{name}: {key} is given two values")
        return result

    try:
        document = json.loads(text, strict=False, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise _NotJSON(f"{name}:{error.lineno}: this is not JSON ({error.msg})") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        found = re.search(r'"([^"]*)"\s*:[^:]*?([\[{]\s*){100}|"([^"]*)"\s*:[^:]*?\d{4000}', text)
        key = found and (found[1] or found[3])
        raise LimitError(f"{name}: {key or 'a value'} is too deep or too long") from None
    if not isinstance(document, dict):
        raise InputError(f"{name}: the data must be one JSON object")
    return document


def document_in(file: Path, name: str) -> Document | None:
    """None for a file that MiniZinc can read as it is, even if it is not quite JSON."""
    if file.suffix != ".json":
        return None
    try:
        return name, parsed(text := decode(read_bytes(file)), name)
    except _NotJSON as error:
        if _MISREAD.search(text):
            raise InputError(str(error)) from None
        return None
