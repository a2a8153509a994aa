"""Model and data files, in a form that MiniZinc reads.

MiniZinc takes only plain UTF-8 files, with a suffix in lower case. If a file is anything else, or
the model is text, or our library would capture one of its includes, or two files spell a name in
different normal forms, then the files and all that they include are copied to a temporary tree that
mirrors their paths.
"""

import contextlib
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from pathlib import Path

from ..errors import InputError, warn
from ..instances.names import Spellings
from ..instances.text_files import decode, read_bytes
from . import scanner
from .includes import SearchPath, is_ours, quoted

_SAME_NAME = re.compile(r'([^"/]+?)\\?" included from library, but also exists')
ADDED_NAME = "seq_bin_added.mzn"
_TEXT_NAME = "seqbin_model_text.mzn"


class Sources:
    """`paths` are what MiniZinc gets: the text's file if any, then one for each of `files`.

    `flags` name the copies of the user's -I folders, and must come before those.
    """

    def __init__(
        self, files: Iterable[Path], text: str | None = None, search: SearchPath | None = None
    ) -> None:
        self._search = search or SearchPath()
        self._texts: dict[Path, str] = {}
        self._spellings = Spellings()
        self.flags: list[str] = []
        self._clean = text is None
        self._root = ""
        self.paths = [Path(os.path.abspath(file)) for file in files]
        for file in self.paths:
            self._add(file, is_model=file.suffix.lower() in (".mzn", ".mzc"))
            self._clean &= file.suffix.islower()
        if text is not None:
            self.paths.insert(0, Path.cwd() / _TEXT_NAME)
            self._add(self.paths[0], text.removeprefix("\ufeff"))
        if not self._clean:
            self._root = os.path.realpath(tempfile.mkdtemp(prefix="seqbin-"))
            weakref.finalize(self, shutil.rmtree, self._root, ignore_errors=True)
            for file, contents in self._texts.items():
                self._copy_of(file).parent.mkdir(parents=True, exist_ok=True)
                self._copy_of(file).write_text(self._pointed(file, contents), "utf-8")
            folders = filter(Path.is_dir, map(self._copy_of, self._search.user))
            self.flags = [word for folder in folders for word in ("-I", str(folder))]
            copies = [self._copy_of(file) for file in self.paths]
            self.paths = [copy.with_suffix(copy.suffix.lower()) for copy in copies]
            for copy, path in zip(copies, self.paths, strict=True):
                if not path.exists():
                    path.hardlink_to(copy)

    def restore(self, message: str) -> str:
        """`message` with the user's paths in place of the copies'."""
        if not self._root:
            return message
        text_file = str(self.paths[0])
        if text_file.endswith(_TEXT_NAME):
            message = message.replace(text_file, "<model>")
        return message.replace(self._root, "")

    def is_about_a_copy(self, line: bytes) -> bool:
        """Whether this is MiniZinc's warning that the working folder has a copy's original."""
        found = _SAME_NAME.search(line.decode(errors="replace"))
        return bool(self._root and found and found[1] in {file.name for file in self._texts})

    def _copy_of(self, file: Path) -> Path:
        return Path(self._root, *file.parts[1:])

    def _add(self, file: Path, text: str | None = None, *, is_model: bool = True) -> None:
        if file in self._texts:
            return
        if text is None:
            data = read_bytes(file)
            text = _decoded(data, file)
            self._clean &= text.encode() == data
        names = [] if file.suffix.lower() == ".json" else scanner.accented(text)
        spelt = self._spellings.of
        self._texts[file] = scanner.rewritten(text, names, lambda name: spelt(name.text))
        self._clean &= self._texts[file] == text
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
            if meant and is_astray and meant in self._texts:
                return quoted(self._copy_of(meant))
            return string.text

        return scanner.rewritten(text, names, point)


@contextlib.contextmanager
def one_more_file(text: str) -> Iterator[list[Path]]:
    """For the end of the command line, where it changes nothing in the order of compilation."""
    if not text:
        yield []
        return
    with tempfile.TemporaryDirectory(prefix="seqbin-") as scratch:
        (file := Path(scratch, ADDED_NAME)).write_text(text, "utf-8")
        yield [file]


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
