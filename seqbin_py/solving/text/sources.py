"""Model and data files, in a form that MiniZinc reads.

MiniZinc takes only plain UTF-8 files, with a suffix in lower case. If a file is anything else, or
the model is text, or our library would capture one of its includes, or two files spell a name in
different normal forms, then the files and all that they include are copied to a temporary tree that
mirrors their paths.
"""

import copy
import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from ...errors import InputError, warn
from ...instances.names import Spellings
from ...instances.text_files import decode, read_bytes
from . import scanner
from .includes import SearchPath, is_ours, quoted

_SAME_NAME = re.compile(r'([^"/]+?)\\?" included from library, but also exists')
_TEXT_NAME, _TEXT_TITLE = "seqbin_model_text.mzn", "<model>"


@dataclass
class Text:
    """A model that is not in a file. Its includes are relative to the working folder."""

    text: str
    file: Path = field(default_factory=lambda: Path.cwd() / _TEXT_NAME)


class Sources:
    """`paths` are what MiniZinc gets for `files`. Any copies go into the folder `root`.

    `flags` name the copies of the user's -I folders, and must come before those.
    """

    def __init__(self, files: Iterable[Path | Text], search: SearchPath, root: Path) -> None:
        #: Of the files, and of all that they include but the libraries.
        self.texts: dict[Path, str] = {}
        self.paths: list[Path] = []
        self.flags: list[str] = []
        self._places: list[tuple[Path, str]] = []
        self._search, self._spellings, self._root, self._clean = search, Spellings(), root, True
        for each in files:
            if isinstance(each, Text):
                self._add(file := each.file, each.text.removeprefix("\ufeff"))
            else:
                file = Path(os.path.abspath(each))
                self._add(file, is_model=file.suffix.lower() in (".mzn", ".mzc"))
            self._clean &= file.suffix.islower() and isinstance(each, Path)
            self.paths.append(file)
        self._files = self.paths
        if not self._clean:
            self._copy()

    @property
    def models(self) -> dict[Path, str]:
        """The texts that may have constraints."""
        is_other = re.compile(r"\.(json|dzn|mzc|mzc\.mzn)$", re.IGNORECASE).search
        return {file: text for file, text in self.texts.items() if not is_other(file.name)}

    def name_of(self, file: Path) -> str:
        return _TEXT_TITLE if file.name == _TEXT_NAME else str(file)

    def edited(self, texts: Mapping[Path, str], root: Path) -> Self:
        """With other texts for some files, in a new tree of copies."""
        other = copy.copy(self)
        other.texts, other._root, other._clean = {**self.texts, **texts}, root, False
        other._copy()
        return other

    def _copy(self) -> None:
        self._places = [
            (self._copy_of(f), _TEXT_TITLE) for f in self._files if f.name == _TEXT_NAME
        ]
        self._places += {(self._copy_of(Path(f.anchor)), f.drive) for f in self.texts}
        for file, contents in self.texts.items():
            self._copy_of(file).parent.mkdir(parents=True, exist_ok=True)
            self._copy_of(file).write_text(self._pointed(file, contents), "utf-8")
        folders = filter(Path.is_dir, map(self._copy_of, self._search.user))
        self.flags = [word for folder in folders for word in ("-I", str(folder))]
        copies = [self._copy_of(file) for file in self._files]
        self.paths = [each.with_suffix(each.suffix.lower()) for each in copies]
        for each, path in zip(copies, self.paths, strict=True):
            if not path.exists():
                path.hardlink_to(each)

    def restore(self, message: str) -> str:
        """`message` with the user's paths in place of the copies'."""
        for place, own in self._places:
            message = message.replace(str(place), own).replace(place.as_posix(), own)
        return message

    def is_about_a_copy(self, line: bytes) -> bool:
        """Whether this is MiniZinc's warning that the working folder has a copy's original."""
        found = _SAME_NAME.search(line.decode(errors="replace"))
        return bool(not self._clean and found and found[1] in {file.name for file in self.texts})

    def _copy_of(self, file: Path) -> Path:
        return Path(self._root, re.sub(r"\W", "", file.drive), *file.parts[1:])

    def _add(self, file: Path, text: str | None = None, *, is_model: bool = True) -> None:
        if file in self.texts:
            return
        if text is None:
            data = read_bytes(file)
            text = _decoded(data, file)
            self._clean &= text.encode() == data
        names = [] if file.suffix.lower() == ".json" else scanner.accented(text)
        spelt = self._spellings.of
        self.texts[file] = scanner.rewritten(text, names, lambda name: spelt(name.text))
        self._clean &= self.texts[file] == text
        self._spellings.add(spelt(name.text) for name in names)
        for _, name in scanner.includes(text) if is_model else []:
            if (included := self._search.file(name, file)) and not is_ours(included):
                self._clean &= not self._search.captures(name)
                self._add(included)

    def _pointed(self, file: Path, text: str) -> str:
        """With a path for each include that would not lead from the copy to its file by name."""
        names = dict(scanner.includes(text))

        def point(string: scanner.Token) -> str:
            meant = self._search.file(name := names[string], file)
            if meant and is_ours(meant):
                return quoted(meant.resolve())
            is_astray = os.path.isabs(name) or self._search.captures(name) or file.is_symlink()
            if meant and is_astray and meant in self.texts:
                return quoted(self._copy_of(meant))
            return string.text

        return scanner.rewritten(text, names, point)


def _decoded(data: bytes, file: Path) -> str:
    try:
        return decode(data)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"{file}:{line}: this is not text in UTF-8 or UTF-16") from None
    warn(f"{file}:{line} is not UTF-8, so the file was read as Windows-1252")
    return text
