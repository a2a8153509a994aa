"""MiniZinc's errors and warnings, as messages that quote the user's own line."""

import itertools
import re
from pathlib import Path
from typing import Any

from ..errors import ModelError, SeqBinError, SolverError
from ..library import lib_path
from .signatures import nearest_only

_WIDEST, _CONTEXT = 100, 30  # characters of a quoted line: in all, and before the expression

_MODEL_FAULT = re.compile(
    r"(syntax|type|evaluation|include|flattening|parsing) error|assertion failed|cyclic include"
    r"|result of evaluation is undefined|unrecognized option|cannot open (data )?file"
    r"|cannot hold the number|invalid integer literal|unsupported model",
    re.IGNORECASE,
)


def blames_the_input(message: str) -> bool:
    return bool(_MODEL_FAULT.search(message))


def error_from(report: dict[str, Any]) -> SeqBinError:
    """From a message of type "error" in MiniZinc's JSON stream."""
    what = report.get("what", "error")
    text = report.get("message") or " includes ".join(report.get("cycle", []))
    kind = ModelError if _place(report) or blames_the_input(what) else SolverError
    return kind(located(report, f"{what}: {text}".strip()))


def located(report: dict[str, Any], text: str) -> str:
    """With the file and the line of an error or a warning, which it quotes."""
    text = nearest_only(text)
    if not (place := _place(report)):
        return text
    first, _, rest = text.partition("\n")
    lines = [f"{place['filename']}:{place['firstLine']}: {first}", _quotation(place), rest]
    return "\n".join(filter(None, lines))


def _place(report: dict[str, Any]) -> dict[str, Any] | None:
    """The innermost in the user's own files, if there is one."""
    frames = [*report.get("stack", []), report]  # outermost first
    places = [frame["location"] for frame in frames if frame.get("location", {}).get("filename")]
    own = [place for place in places if not _is_library(Path(place["filename"]))]
    return next(reversed(own or places), None)


def _quotation(place: dict[str, Any]) -> str:
    """The line, with marks under the expression. A long line is cut round that."""
    file, start = Path(place["filename"]), max(0, place.get("firstColumn", 1) - 1)
    if file.suffix == ".json" or place["firstLine"] < 1:  # the user never saw that text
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


def error_from_text(stderr: bytes, code: int) -> SeqBinError:
    text = stderr.decode(errors="replace").strip()
    if blames_the_input(text):
        return ModelError(text)
    return SolverError(f"MiniZinc failed: {text[-1000:] or f'exit status {code}'}")


def _is_library(file: Path) -> bool:
    standard = (file.parent.name == "std" or file.parent.parent.name == "std") and (
        "minizinc" in str(file).lower()
    )
    ours = any(
        (lib_path() / file.relative_to(folder)).is_file()
        and (folder / "seq_bin_globals.mzn").is_file()
        for folder in file.parents[:3]
    )
    return standard or ours or file.name.startswith("fzn_")
