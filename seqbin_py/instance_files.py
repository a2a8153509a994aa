"""Instance files: one constraint with its domains, in JSON. docs/command-line.md has the format."""

import difflib
import json
import math
import os
import sys
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from . import limits
from .constraints import Constraint, build
from .errors import InputError, SeqBinError, public
from .instances.domains.domain import ANY, Domain
from .instances.file_fields import (
    document_in,
    read_domain,
    read_name,
    shown,
    written_domain,
    written_label,
)
from .instances.kinds import KINDS, PARAMETERS
from .instances.names import Names
from .instances.parameters.quotas import counted_values, require_known
from .instances.text_files import read_bytes


@public
def load(path: str | os.PathLike[str]) -> Constraint:
    """Read an instance file. An error names the file, the place and the cause.

    Args:
        path: The file, or "-" for standard input.

    Returns:
        Its `Constraint`.

    >>> sb.save(sb.peak(1, [0, range(3), 0]), "peak.json")
    >>> sb.load("peak.json")
    peak(n={1}, x=[{0}, {0..2}, {0}])
    """
    most = limits.FILE_BYTES + 1
    name = "<stdin>" if path == "-" else os.fspath(path)
    data = sys.stdin.buffer.read(most) if path == "-" else read_bytes(Path(path), most)
    try:
        limits.require(len(data), limits.FILE_BYTES, "the file has {} bytes or more")
        return _constraint(document_in(data))
    except SeqBinError as error:
        raise type(error)(f"{name}: {error}") from None


@public
def save(constraint: Constraint, path: str | os.PathLike[str]) -> None:
    """Write an instance file, which `load` and the command line read.

    Args:
        constraint: What to write. A callable is written out for the pairs that x allows.
        path: The file, which is replaced if it exists.

    >>> sb.save(sb.change(1, [0, [0, 1]], lambda v, w: v < w), "rise.json")
    >>> sb.load("rise.json").parameters
    {'relation': [(0, 1)]}
    """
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
            document["rows"] = list(map(written_label, rows))
    constraint = constraint._unnamed
    kind, given = KINDS[constraint.kind], constraint.parameters
    is_ring = kind.is_ring or given.get("ends") == "ring"
    neighbours = partial(
        constraint.x.after(given.get("before")).neighbours, given.get("idle"), is_ring
    )
    document |= constraint._each(lambda parameter, value: parameter.to_json(value, neighbours))
    if names is None and (unused := np.setdiff1d(counted_values(given), constraint.x.values)).size:
        document["unused"] = list(map(int, unused))  # or reading it would take them for slips
    n = None if constraint.n == ANY else written_domain(constraint.n)
    x = [written_domain(domain) for domain in constraint.x]
    return json.dumps(document | {kind.count: n, "x": x})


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


def _constraint(document: Any) -> Constraint:
    if not isinstance(document, dict):
        raise InputError('the file must hold one object, with the keys "constraint", "n" and "x"')
    if "constraint" not in document:
        _check_keys(document, ["constraint"], ["n", "total", "x", "names", "rows", *PARAMETERS])
    name = str(document["constraint"]).strip().lower()
    if name not in KINDS:
        given = shown(document["constraint"])
        raise InputError(f"constraint: {given} is unknown; {_suggestion(name, list(KINDS))}")
    kind = KINDS[name]
    count = "n" if "n" in document and kind.count not in document else kind.count
    optional = ["names", *["rows"] * ("names" in document), *kind.options]
    optional += ["unused"] * ("counts" in kind.options)
    if name == "run_lengths":  # whose function takes no n
        document = {"n": None} | document
    _check_keys(document, ["constraint", count, "x", *kind.parameters], optional)
    if not isinstance(document["x"], list):
        raise InputError(f"x: {shown(document['x'])} is not a list of domains")
    constraint = build(
        name,
        None if document[count] is None else read_domain(document[count], count),
        (read_domain(domain, f"x[{i}]") for i, domain in enumerate(document["x"])),
        **{
            key: kind.parameter(key).from_json(document[key])
            for key in [*kind.parameters, *kind.options]
            if key in document
        },
    )
    if "names" in document:
        return constraint._named(_names(document, constraint))
    unused = Domain.of(read_domain(document.get("unused", []), "unused"))
    for key in {"counts", "starts"} & constraint.parameters.keys():
        counted = counted_values({key: constraint.parameters[key]})
        require_known(key, (v for v in counted if v not in unused), constraint.x)
    return constraint


def _names(document: dict[str, Any], constraint: Constraint) -> Names:
    """Everything else in the file refers to them by their numbers."""
    for key in ("names", "rows"):
        if not isinstance(document.get(key, []), list):
            raise InputError(f"{key}: {shown(document[key])} is not a list")
    names = Names(map(read_name, document["names"]), document.get("rows"))
    if names.rows is not None and len(names.rows) != len(constraint.x):
        raise InputError(f"rows: {len(names.rows)} labels for {len(constraint.x)} domains")
    given = constraint.parameters
    others = [given.get("idle"), *counted_values(given), *given.get("before", ())]
    for value in [*np.unique(constraint.x.values).tolist(), *others]:
        if value is not None and not 0 <= value < len(names):
            raise InputError(f"names: the value {value} has no name; they are numbered from 0")
    return names


def _check_keys(document: dict[str, Any], needed: list[str], optional: list[str]) -> None:
    for key in document:
        if key not in needed + optional:
            raise InputError(
                f"the key {shown(key)} is unknown; {_suggestion(key, needed + optional)}"
            )
    for key in needed:
        if key not in document:
            raise InputError(f'the key "{key}" is missing')


def _suggestion(word: str, known: list[str]) -> str:
    close = difflib.get_close_matches(word, known, 1)
    return f'did you mean "{close[0]}"?' if close else f"expected one of {', '.join(known)}"
