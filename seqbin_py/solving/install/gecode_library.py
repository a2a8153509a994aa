"""A working library for a Gecode whose own is older than its MiniZinc, as on Debian 12.

That library replaces standard files where it should supply `fzn_` ones. `include "globals.mzn"`
is then a type error, and all_different, table and lex are silently decomposed.
"""

from pathlib import Path

from .repairs import files_of, sections

_KEPT = ["gecode.mzn", "redefinitions.mzn", "redefinitions-2.0.mzn"]


def is_outdated(library: Path) -> bool:
    return (library / "regular.mzn").is_file() and not (library / "fzn_regular.mzn").is_file()


def working_files(library: Path) -> dict[str, str]:
    """The library's texts by file name, with our declarations if it is outdated."""
    if not is_outdated(library):
        return files_of(library)
    kept = {
        name: (library / name).read_text("utf-8") for name in _KEPT if (library / name).exists()
    }
    return kept | our_declarations()


def our_declarations() -> dict[str, str]:
    """Of the globals that Gecode 6.2 has."""
    here = Path(__file__).parent
    return sections(here / "every_solver.mzn") | sections(here / "gecode_globals.mzn")
