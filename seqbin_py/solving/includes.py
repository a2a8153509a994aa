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

#: The words up to the name, and the name.
INCLUDE = re.compile(r'(\binclude(?:\s|%.*\n|/\*[\s\S]*?\*/)*+)"([^"\n]+)"')


@dataclass(frozen=True)
class SearchPath:
    """The folders of the solver's library, of ours, and of the user's -I flags."""

    solver: tuple[Path, ...] = ()
    library: tuple[Path, ...] = ()
    user: tuple[Path, ...] = ()

    def own_file(self, name: str, includer: Path) -> Path | None:
        """The user's file that MiniZinc would read if our library were not there."""
        if not os.path.isabs(name) and _first(self.solver, name):
            return None
        found = _first([*self.user, includer.parent], name)
        ours = None if os.path.isabs(name) else _first(self.library, name)
        return None if found and ours and found.samefile(ours) else found

    def captures(self, name: str) -> bool:
        return not os.path.isabs(name) and _first(self.library, name) is not None


def quoted(file: Path) -> str:
    return '"' + re.sub(r'["\\]', r"\\\g<0>", str(file)).replace("\n", "\\n") + '"'


def _first(folders: Iterable[Path], name: str) -> Path | None:
    files = (os.path.abspath(folder / name) for folder in folders)
    return next(map(Path, filter(os.path.isfile, files)), None)
