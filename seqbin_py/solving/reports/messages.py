"""MiniZinc's errors and warnings, as messages that quote the user's own line."""

import itertools
import json
import re
from pathlib import Path
from typing import Any

from ...errors import FalseAssertion, ModelError, SeqBinError, SolverError
from ...library import lib_path
from .advice import on_our_predicates
from .signatures import nearest_only

Place = dict[str, Any]  # a location in a message

_WIDEST, _CONTEXT = 100, 30  # characters of a quoted line: in all, and before the expression
# Where the embedded MiniZinc sees its library. On the host, that may be another version's.
_EMBEDDED = "/usr/share/minizinc"

_MODEL_FAULT = re.compile(
    r"(syntax|type|evaluation|include|flattening|parsing) error|assertion failed|cyclic include"
    r"|result of evaluation is undefined|unrecognized option|cannot open (data )?file"
    r"|cannot hold the number|invalid integer literal|unsupported model",
    re.IGNORECASE,
)


def decoded(line: bytes) -> dict[str, Any]:
    """A line of MiniZinc's JSON stream, or the empty one that marks the start of solving."""
    return dict(json.loads(line.decode(errors="replace") or "{}", strict=False))


def blames_the_input(message: str) -> bool:
    return bool(_MODEL_FAULT.search(message))


def error_from(report: dict[str, Any]) -> SeqBinError:
    """From a message of type "error" in MiniZinc's JSON stream."""
    what = report.get("what", "error")
    text = report.get("message") or " includes ".join(report.get("cycle", []))
    places = _places(report)
    kind: type[SeqBinError] = ModelError if places or blames_the_input(what) else SolverError
    if "assertion failed" in what.lower() and _own(places[-1:]):
        kind = FalseAssertion
    text = nearest_only(f"{what}: {text}".strip())
    for place in (_own(places) or places)[-1:]:
        text = _quoting(place, f"{_where(place)}: {text}")
    return kind(f"{text}\n{on_our_predicates(text)}".strip())


def warning_from(report: dict[str, Any]) -> str:
    """It starts as MiniZinc's own does, which is what a filter of warnings matches."""
    text: str = report["message"]
    for place in _own(_places(report))[-1:]:
        first, *rest = text.split("\n")
        text = _quoting(place, "\n".join([f"{first} ({_where(place)})", *rest]))
    return text


def _places(report: dict[str, Any]) -> list[Place]:
    """The outermost is first."""
    frames = [*report.get("stack", []), report]
    return [frame["location"] for frame in frames if frame.get("location", {}).get("filename")]


def _own(places: list[Place]) -> list[Place]:
    return [place for place in places if not _is_library(Path(place["filename"]))]


def _where(place: Place) -> str:
    return f"{place['filename']}:{place['firstLine']}"


def _quoting(place: Place, text: str) -> str:
    first, _, rest = text.partition("\n")
    return "\n".join(filter(None, [first, _quotation(place), rest]))


def _quotation(place: Place) -> str:
    """The line, with marks under the expression. A long line is cut round that."""
    file, start = Path(place["filename"]), max(0, place.get("firstColumn", 1) - 1)
    if file.suffix == ".json" or place["firstLine"] < 1:  # the user never saw that text
        return ""
    if file.is_relative_to(_EMBEDDED):
        return ""
    try:
        with file.open(encoding="utf-8", errors="replace") as stream:
            line = next(itertools.islice(stream, place["firstLine"] - 1, None), "").rstrip()
    except OSError:
        return ""
    end = place.get("lastColumn", 0) if place.get("lastLine") == place["firstLine"] else len(line)
    left = max(len(line) - len(line.lstrip()), start - _CONTEXT if len(line) > _WIDEST else 0)
    shown = line[left : left + _WIDEST].replace("\t", " ")
    marks = (" " * (start - left) + "^" * max(1, end - start))[: len(shown) + 1]
    return f"    {shown}\n    {marks}" if shown else ""


def error_from_text(stderr: bytes | bytearray, code: int) -> SeqBinError:
    text = stderr.decode(errors="replace").strip()
    if blames_the_input(text):
        return ModelError(text)
    return SolverError(f"MiniZinc failed: {text[-1000:] or f'exit status {code}'}")


def _is_library(file: Path) -> bool:
    """MiniZinc's, a solver's or ours."""
    standard = "/share/minizinc/" in file.as_posix() or any(
        (folder / "std" / "stdlib.mzn").is_file() or (folder / "redefinitions.mzn").is_file()
        for folder in file.parents[:3]
    )
    ours = any(
        (lib_path() / file.relative_to(folder)).is_file()
        and (folder / "seq_bin_globals.mzn").is_file()
        for folder in file.parents[:3]
    )
    return standard or ours or file.name.startswith(("fzn_", "seq_bin_"))
