"""Repairs of MiniZinc's libraries, as changes to the texts of their files.

In a file of repairs, each line that starts with %%% heads a text:

    %%% FILE...              the text replaces those files; with no text, they are removed
    %%% FILE... + NAME...    the text is appended, and the file's own predicates of those names
                             are renamed seq_bin_old_NAME
"""

import re
from collections.abc import Mapping
from pathlib import Path

from .cache import write_files

_HERE = Path(__file__).parent
#: A model to add to any other, on any MiniZinc.
OPERATORS = _HERE / "seq_bin_operators.mzn"

# Chuffed gets its own copies of these standard files, with one text in place of another.
_FOR_CHUFFED = {
    "stdlib/stdlib_internal.mzn": {"int_div(x, y, z) :: defines_var(z)": "seq_bin_div(x, y, z)"},
    "stdlib/stdlib_ann.mzn": {
        f"annotation {choice};": f"ann: {choice} = indomain_min;"
        for choice in ("indomain_random", "indomain_middle")
    },
}


def files_of(folder: Path) -> dict[str, str]:
    files = sorted(folder.rglob("*.mzn"))
    return {file.relative_to(folder).as_posix(): file.read_text("utf-8") for file in files}


def repaired(files: Mapping[str, str], repairs: Path) -> dict[str, str]:
    files = dict(files)
    _, *parts = re.split(r"^%%% (.+)\n", repairs.read_text("utf-8"), flags=re.MULTILINE)
    for heading, text in zip(parts[::2], parts[1::2], strict=True):
        names, appends, renamed = heading.partition("+")
        for name in names.split():
            old = f"{files[name]}\n" if appends else ""
            for each in renamed.split():
                old = re.sub(rf"(?m)^predicate {each} *\(", f"predicate seq_bin_old_{each}(", old)
            files[name] = old + text
    return {name: text for name, text in files.items() if text.strip()}


def sections(repairs: Path) -> dict[str, str]:
    """Of a file of repairs that has only whole files."""
    return repaired({}, repairs)


def linear(folder: Path) -> dict[str, str]:
    """MiniZinc's library for MIP solvers."""
    return repaired(files_of(folder), _HERE / "linear_repairs.mzn")


def repair_embedded(share: Path) -> None:
    old = files_of(share)
    new = repaired(old, _HERE / "embedded_repairs.mzn")
    new |= {f"std/{name}": text for name, text in sections(_HERE / "every_solver.mzn").items()}
    new |= {f"linear/{name}": text for name, text in linear(share / "linear").items()}
    for name, changes in _FOR_CHUFFED.items():
        text = old[f"std/{name}"]
        for before, after in changes.items():
            text = text.replace(before, after, 1)
        new[f"chuffed_internal/{name}"] = text
    for name in old.keys() - new.keys():
        (share / name).unlink()
    write_files(share, dict(new.items() - old.items()))
