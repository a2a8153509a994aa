"""Model and data files, in a form that MiniZinc reads.

MiniZinc takes only plain UTF-8 files, with a suffix in lower case. If a file is anything else, or
the model is text, then the files and all that they include are copied to a temporary tree that
mirrors their paths.
"""

import os
import re
import shutil
import tempfile
import warnings
import weakref
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..instances.text_files import decode, read_bytes

_INCLUDE = re.compile(r'\binclude\s*"([^"\n]+)"')
_SAME_NAME = re.compile(r'([^"/]+?)\\?" included from library, but also exists')
_TEXT_NAME = "seqbin_model_text.mzn"


class Sources:
    """`paths` are what MiniZinc gets: the text's file if any, then one for each of `files`."""

    def __init__(self, files: Iterable[Path], text: str | None = None) -> None:
        self._texts: dict[Path, str] = {}
        self._clean = text is None
        self._root = ""
        self.paths = [Path(os.path.abspath(file)) for file in files]
        for file in self.paths:
            self._add(file)
            self._clean &= file.suffix.islower()
        if text is not None:
            self.paths.insert(0, Path.cwd() / _TEXT_NAME)
            self._add(self.paths[0], text.removeprefix("\ufeff"))
        if not self._clean:
            self._root = os.path.realpath(tempfile.mkdtemp(prefix="seqbin-"))
            weakref.finalize(self, shutil.rmtree, self._root, ignore_errors=True)
            for file, contents in self._texts.items():
                self._copy_of(file).parent.mkdir(parents=True, exist_ok=True)
                self._copy_of(file).write_text(contents, "utf-8")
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

    def _add(self, file: Path, text: str | None = None) -> None:
        if file in self._texts:
            return
        if text is None:
            data = read_bytes(file)
            text = _decoded(data, file)
            self._clean &= text.encode() == data
        self._texts[file] = text
        if file.suffix.lower() == ".mzn":
            for name in _INCLUDE.findall(text):
                included = os.path.abspath(file.parent / name)
                if os.path.isfile(included):
                    self._add(Path(included))


def _decoded(data: bytes, file: Path) -> str:
    try:
        return decode(data)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
    try:
        text = data.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"{file}:{line}: this is not text in UTF-8 or UTF-16") from None
    warnings.warn(f"{file}:{line} is not UTF-8, so the file was read as Windows-1252", stacklevel=1)
    return text
