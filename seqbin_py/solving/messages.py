"""MiniZinc's error messages, as exceptions that point at the user's own line."""

import re
from pathlib import Path
from typing import Any

from ..errors import ModelError, SeqBinError, SolverError
from ..library import lib_path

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
    frames = [*report.get("stack", []), report]  # outermost first
    places = [frame["location"] for frame in frames if frame.get("location", {}).get("filename")]
    own = [place for place in places if not _is_library(Path(place["filename"]))]
    where = "".join(f"{p['filename']}:{p['firstLine']}: " for p in (own or places)[-1:])
    kind = ModelError if places or blames_the_input(what) else SolverError
    return kind(f"{where}{what}: {text}".strip())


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
