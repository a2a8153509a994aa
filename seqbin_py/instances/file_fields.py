"""The JSON of an instance file, and its numbers and domains, as people write them."""

import json
import re
import reprlib
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from .. import limits
from ..errors import InputError, LimitError
from .domains.domain import Domain
from .integers import int64
from .names import written
from .text_files import decode

_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]{1,4})?")


class _Decimal(str):
    """A JSON number that is not written as an integer, with every digit."""


def document_in(data: bytes) -> Any:
    try:
        text = decode(data)
        if not text.strip():
            raise InputError("the file is empty")
        return json.loads(text, parse_float=_Decimal, parse_constant=str, object_pairs_hook=_object)
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start}: this is not text in UTF-8 or UTF-16") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not JSON ({error.msg})") from None
    except RecursionError:
        raise InputError("the lists are nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise LimitError("a number does not fit in 64 bits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if (name := key.strip().lower()) in result:
            raise InputError(f"the key {shown(key)} occurs twice")
        result[name] = value
    return result


def read_name(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(read_name, value))
    return float(value) if isinstance(value, _Decimal) else value


def shown(value: Any) -> str:
    text = reprlib.repr(value) if isinstance(value, list | dict) else json.dumps(value)
    return text if len(text) < 60 else text[:56] + " ..."


def read_number(value: Any, place: str) -> int:
    if type(value) is int:
        return int64(value, place)
    text = value.strip().replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else ""
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{place}: {shown(value)} is not an integer")
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}\.000", text):
        raise InputError(
            f"{place}: {text} could be {text[:-4]} or {text[:-4]}000; write one of those"
        )
    number = Decimal(text)
    if number != number.to_integral_value():
        raise InputError(f"{place}: {text[:60]} is not an integer")
    return int64(int(number), place)


def read_amount(value: Any, place: str) -> float:
    """A number of JSON's may have decimals. In a text, the point could stand for thousands."""
    has_decimals = isinstance(value, _Decimal) and abs(float(value)) < 2**53 and float(value) % 1
    return float(value) if has_decimals else read_number(value, place)


def spells_infinity(value: Any) -> bool:
    return str(value).strip().lower() in ("inf", "infinity")


def written_label(label: Any) -> Any:
    return label if type(label) in (str, int) else written(label)


def written_domain(domain: Domain) -> str | list[int]:
    if domain.size > 3 and domain.is_interval:
        return f"{domain[0]}..{domain[-1]}"
    values: list[int] = np.asarray(domain).tolist()
    return values


def read_domain(value: Any, place: str) -> Any:
    if isinstance(value, str) and ".." in value:
        lo, hi = (read_number(end, f"{place}, in {shown(value)}") for end in value.split("..", 1))
        if lo > hi:
            raise InputError(f"{place}: the range {lo}..{hi} is reversed; write [] for no values")
        return range(lo, hi + 1)
    if not isinstance(value, list):
        return read_number(value, place)
    numbers, ranges = [], []
    for k, item in enumerate(value):
        if isinstance(item, str) and ".." in item:
            ranges.append(Domain.of(read_domain(item, f"{place}[{k}]")))
        else:
            numbers.append(read_number(item, f"{place}[{k}]"))
    if not ranges:
        return numbers
    if len(value) == 1:
        return ranges[0]
    limits.require(sum(each.size for each in ranges), limits.VALUES, f"{place} has {{}} values")
    return np.concatenate([np.array(numbers, np.int64), *map(np.asarray, ranges)])


def read_by_value(value: Any, place: str, read: Callable[[Any, str], Any]) -> Any:
    """A list that is indexed by the values from 0, or an object with values for keys."""
    if isinstance(value, list):
        return [read(each, f"{place}[{v}]") for v, each in enumerate(value)]
    entries = {}
    for key, each in value.items():
        at = f"{place}[{shown(key)}]"
        if (v := read_number(key, at)) in entries:
            raise InputError(f"{at}: the value occurs twice")
        entries[v] = read(each, at)
    return entries
