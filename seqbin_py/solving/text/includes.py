"""Which file an `include` means.

MiniZinc looks in the solver's library, in each -I folder, in its own library, and only then beside
the including file. Our library is the first -I folder, so that nothing captures its own includes.
It would in turn capture a model's file of the same name, which `Sources` then names by its path.
"""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ...library import lib_path


@dataclass(frozen=True)
class SearchPath:
    """The folders of the solver's library, of ours, and of the user's -I flags."""

    solver: tuple[Path, ...] = ()
    library: tuple[Path, ...] = ()
    user: tuple[Path, ...] = ()

    def file(self, name: str, includer: Path) -> Path | None:
        """The file that the user means, if it is not the solver's or found by our -I alone."""
        if not os.path.isabs(name) and _first(self.solver, name):
            return None
        beside = includer.resolve() if includer.is_symlink() else includer
        return _first([*self.user, beside.parent], name)

    def captures(self, name: str) -> bool:
        return not os.path.isabs(name) and _first(self.library, name) is not None


def is_ours(file: Path) -> bool:
    """A model may name a file of the library by its path. A copy would define it all twice."""
    return file.resolve().is_relative_to(lib_path())


def quoted(file: Path) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", file.as_posix()).replace("\n", "\\n") + '"'


def _first(folders: Iterable[Path], name: str) -> Path | None:
    files = (os.path.abspath(folder / name) for folder in folders)
    return next(map(Path, filter(os.path.isfile, files)), None)
