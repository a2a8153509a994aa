"""Instance files: one constraint with its domains, in JSON. docs/command-line.md has the format."""

import difflib
import json
import math
import os
import re
import reprlib
import sys
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from . import limits
from .constraints import Constraint, build
from .domain import ANY, Domain
from .errors import InputError, LimitError, SeqBinError
from .integers import int64
from .kinds import KINDS, PARAMETERS
from .memories import LengthsLike
from .names import Names
from .pair_costs import Cost, CostLike, ListedCost, MatrixCost
from .relations import Listed, Relation, RelationLike, Zoned
from .text_files import decode, read_bytes

_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]{1,4})?")


class _Decimal(str):
    """A JSON number that is not written as an integer, with every digit."""


def load(path: str | os.PathLike[str]) -> Constraint:
    """Read an instance file; "-" is standard input. An error names the file, place and cause."""
    most = limits.FILE_BYTES + 1
    name = "<stdin>" if path == "-" else os.fspath(path)
    data = sys.stdin.buffer.read(most) if path == "-" else read_bytes(Path(path), most)
    try:
        limits.require(len(data), limits.FILE_BYTES, "the file has {} bytes or more")
        return _constraint(_document(data))
    except SeqBinError as error:
        raise type(error)(f"{name}: {error}") from None


def save(constraint: Constraint, path: str | os.PathLike[str]) -> None:
    """Write an instance file. A callable is written out for the pairs that x allows."""
    text = to_json(constraint)
    try:
        Path(path).write_text(text + "\n", "utf-8")
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: {error.strerror}") from error


def to_json(constraint: Constraint) -> str:
    document: dict[str, Any] = {"constraint": constraint.kind}
    if (names := constraint.x.names) is not None:
        document["names"] = [_written_name(name) for name in names.columns]
        if rows := constraint.x.rows:
            document["rows"] = [row if type(row) in (str, int) else str(row) for row in rows]
    constraint = constraint._numbered
    given = constraint.parameters
    document |= {name: _written_parameter(value, constraint) for name, value in given.items()}
    n = None if constraint.n == ANY else _written(constraint.n)
    x = [_written(domain) for domain in constraint.x]
    return json.dumps(document | {KINDS[constraint.kind].count: n, "x": x})


def _written_name(name: Any) -> Any:
    if isinstance(name, tuple):
        return [_written_name(part) for part in name]
    if (
        name is None
        or type(name) in (str, int, bool)
        or (type(name) is float and math.isfinite(name))
    ):
        return name
    raise InputError(
        f"a file cannot hold the name {name!r}; name the columns by strings or numbers"
    )


def _written(domain: Domain) -> str | list[int]:
    if domain.size > 3 and domain.is_interval:
        return f"{domain[0]}..{domain[-1]}"
    values: list[int] = np.asarray(domain).tolist()
    return values


def _written_parameter(value: Any, constraint: Constraint) -> Any:
    if isinstance(value, Zoned):
        return value.name
    if isinstance(value, Listed):
        return sorted(value.pairs)
    if isinstance(value, MatrixCost):
        return value.matrix.tolist()
    if not isinstance(value, Relation | Cost):
        return value
    pairs = constraint.x.neighbours(constraint._rule.idle, constraint._rule.ring)
    if isinstance(value, Relation):
        return [(v, w) for v, w in pairs if value(v, w)]
    pairs += value.costs if isinstance(value, ListedCost) else []
    return {f"{int(v)},{int(w)}": value(v, w) for v, w in sorted(set(pairs))}


def _document(data: bytes) -> Any:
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
            raise InputError(f"the key {_shown(key)} occurs twice")
        result[name] = value
    return result


def _constraint(document: Any) -> Constraint:
    if not isinstance(document, dict):
        raise InputError('the file must hold one object, with the keys "constraint", "n" and "x"')
    if "constraint" not in document:
        _check_keys(document, ["constraint"], ["n", "total", "x", "names", "rows", *PARAMETERS])
    name = str(document["constraint"]).strip().lower()
    if name not in KINDS:
        given = _shown(document["constraint"])
        raise InputError(f"constraint: {given} is unknown; {_suggestion(name, list(KINDS))}")
    kind = KINDS[name]
    count = "n" if "n" in document and kind.count not in document else kind.count
    optional = ["names", *["rows"] * ("names" in document), *["idle"] * kind.takes_idle]
    _check_keys(document, ["constraint", count, "x", *kind.parameters], optional)
    if not isinstance(document["x"], list):
        raise InputError(f"x: {_shown(document['x'])} is not a list of domains")
    constraint = build(
        name,
        None if document[count] is None else _domain(document[count], count),
        (_domain(domain, f"x[{i}]") for i, domain in enumerate(document["x"])),
        **{key: read(document[key], key) for key, read in _READERS.items() if key in document},
    )
    return constraint._named(_names(document, constraint) if "names" in document else None)


def _names(document: dict[str, Any], constraint: Constraint) -> Names:
    """Everything else in the file refers to them by their numbers."""
    for key in ("names", "rows"):
        if not isinstance(document.get(key, []), list):
            raise InputError(f"{key}: {_shown(document[key])} is not a list")
    names = Names(map(_name, document["names"]), document.get("rows"))
    if names.rows is not None and len(names.rows) != len(constraint.x):
        raise InputError(f"rows: {len(names.rows)} labels for {len(constraint.x)} domains")
    for value in [*np.unique(constraint.x.values).tolist(), constraint.parameters.get("idle")]:
        if value is not None and not 0 <= value < len(names):
            raise InputError(f"names: the value {value} has no name; they are numbered from 0")
    return names


def _name(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_name, value))
    return float(value) if isinstance(value, _Decimal) else value


def _check_keys(document: dict[str, Any], needed: list[str], optional: list[str]) -> None:
    for key in document:
        if key not in needed + optional:
            raise InputError(
                f"the key {_shown(key)} is unknown; {_suggestion(key, needed + optional)}"
            )
    for key in needed:
        if key not in document:
            raise InputError(f'the key "{key}" is missing')


def _suggestion(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(word, known, 1)
    return f'did you mean "{close[0]}"?' if close else f"expected one of {', '.join(known)}"


def _shown(value: Any) -> str:
    text = reprlib.repr(value) if isinstance(value, list | dict) else json.dumps(value)
    return text if len(text) < 60 else text[:56] + " ..."


def _number(value: Any, place: str) -> int:
    if type(value) is int:
        return int64(value, place)
    text = value.strip().replace("\N{MINUS SIGN}", "-") if isinstance(value, str) else ""
    if not _NUMBER.fullmatch(text):
        raise InputError(f"{place}: {_shown(value)} is not an integer")
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}\.000", text):
        raise InputError(
            f"{place}: {text} could be {text[:-4]} or {text[:-4]}000; write one of those"
        )
    number = Decimal(text)
    if number != number.to_integral_value():
        raise InputError(f"{place}: {text[:60]} is not an integer")
    return int64(int(number), place)


def _domain(value: Any, place: str) -> Any:
    if isinstance(value, str) and ".." in value:
        lo, hi = (_number(end, f"{place}, in {_shown(value)}") for end in value.split("..", 1))
        if lo > hi:
            raise InputError(f"{place}: the range {lo}..{hi} is reversed; write [] for no values")
        return range(lo, hi + 1)
    if not isinstance(value, list):
        return _number(value, place)
    numbers, ranges = [], []
    for k, item in enumerate(value):
        if isinstance(item, str) and ".." in item:
            ranges.append(Domain.of(_domain(item, f"{place}[{k}]")))
        else:
            numbers.append(_number(item, f"{place}[{k}]"))
    if not ranges:
        return numbers
    if len(value) == 1:
        return ranges[0]
    limits.require(sum(each.size for each in ranges), limits.VALUES, f"{place} has {{}} values")
    return np.concatenate([np.array(numbers, np.int64), *map(np.asarray, ranges)])


def _relation(value: Any, place: str) -> RelationLike:
    if value is True or isinstance(value, str):
        return str(value)
    if not isinstance(value, list):
        raise InputError(f"{place}: {_shown(value)} is neither a name nor a list of pairs")
    for k, pair in enumerate(value):
        if not (isinstance(pair, list) and len(pair) == 2):
            raise InputError(f"{place}[{k}]: {_shown(pair)} is not a pair [v, w]")
    return [[_number(v, f"{place}[{k}]") for v in pair] for k, pair in enumerate(value)]


def _cost(value: Any, place: str) -> CostLike:
    if isinstance(value, list) and all(isinstance(row, list) for row in value):
        return [
            [_number(cost, f"{place}[{v}][{w}]") for w, cost in enumerate(row)]
            for v, row in enumerate(value)
        ]
    if not isinstance(value, dict):
        raise InputError(
            f'{place}: {_shown(value)} is neither a matrix nor an object of "v,w" keys'
        )
    costs = {}
    for key, cost in value.items():
        at = f"{place}[{_shown(key)}]"
        if key.count(",") != 1:
            raise InputError(f'{at}: the key is not a pair "v,w"')
        v, w = (_number(part, at) for part in key.split(","))
        if (v, w) in costs:
            raise InputError(f"{at}: the pair occurs twice")
        costs[v, w] = _number(cost, at)
    return costs


def _lengths(value: Any, place: str) -> LengthsLike:
    if isinstance(value, list):
        return [_number(length, f"{place}[{v}]") for v, length in enumerate(value)]
    if not isinstance(value, dict):
        return _number(value, place)
    lengths = {}
    for key, length in value.items():
        at = f"{place}[{_shown(key)}]"
        if (v := _number(key, at)) in lengths:
            raise InputError(f"{at}: the value occurs twice")
        lengths[v] = _number(length, at)
    return lengths


_READERS: dict[str, Callable[[Any, str], Any]] = {
    "relation": _relation,
    "c": _relation,
    "b": _relation,
    "tolerance": _number,
    "cost": _cost,
    "shortest": _lengths,
    "longest": _lengths,
    "idle": lambda value, place: None if value is None else _number(value, place),
}
