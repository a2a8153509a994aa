"""A plan in a file: JSON, or assignments as MiniZinc prints a solution."""

import contextlib
import json
import os
import re
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...instances.text_files import decode, read_bytes
from ..data.documents import parsed
from ..text import scanner
from ..text.scanner import Token, split

_END = re.compile(r"^(?:-{10}|={5}\w*={5})\s*$", re.MULTILINE)
_RANGE = re.compile(r"(-?\d+)\.\.(-?\d+)")
#: MiniZinc's `_`, which is free even where a blank would be absent.
FREE = object()


def read(file: str | os.PathLike[str]) -> dict[str, Any]:
    """Of several solutions, it takes the last."""
    try:
        whole = decode(read_bytes(Path(file).expanduser()))
    except UnicodeDecodeError:
        raise InputError(f"{file}: a plan must be text, in JSON or as a .dzn file") from None
    parts = (re.sub(r"^%.*", "", part, flags=re.MULTILINE) for part in _END.split(whole))
    text = ["", *filter(str.strip, parts)][-1]
    if text.lstrip().startswith("{"):
        values = parsed(text, str(file))
    else:
        values = dict(_assignment(item, file) for item in scanner.items(text))
    if not values:
        raise InputError(f"{file} has no plan")
    return values


def _assignment(item: list[Token], file: object) -> tuple[str, Any]:
    if len(item) < 3 or item[1].text != "=":
        shown = scanner.joined(item)[:40]
        raise InputError(f"{file}: a plan must be JSON, or assignments as in a .dzn file: {shown}")
    value = item[2:]
    if re.fullmatch(r"array\dd", value[0].text):
        value = [*split(value[2:-1], ",")][-1] or value
    if value[0].text != "[":
        return item[0].name, _cell(value)
    cells = (cell for row in split(value[1:-1], "|") for cell in split(row, ","))
    unlabelled = ([*split(cell, ":")][-1] for cell in cells)
    return item[0].name, [_cell(each) for each in unlabelled if each]


def _cell(words: list[Token]) -> Any:
    text = "".join(each.name for each in words)
    if words[0].text == "{":
        return {"set": [_cell(each) for each in split(words[1:-1], ",") if each]}
    if found := _RANGE.fullmatch(text):
        return {"set": [[int(found[1]), int(found[2])]]}
    with contextlib.suppress(ValueError, RecursionError):
        return {"e": text} if words[0].text[0] == "'" else json.loads(text)
    return {"_": FREE, "<>": None}.get(text, text)
