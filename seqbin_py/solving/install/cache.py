"""Folders in the user's cache, which appear whole or not at all."""

import hashlib
import shutil
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

import filelock
import platformdirs

from ...errors import SolverError


def cache_root() -> Path:
    return platformdirs.user_cache_path("seqbin")


def ensure(folder: Path, whole: Callable[[Path], bool], fill: Callable[[Path], None]) -> Path:
    """Unless `folder` is `whole`, have `fill` write a new one. Concurrent callers fill it once."""
    try:
        if whole(folder):
            return folder
        folder.parent.mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(f"{folder}.lock"):
            if not whole(folder):
                with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
                    draft = Path(scratch, "draft")
                    draft.mkdir()
                    fill(draft)
                    shutil.rmtree(folder, ignore_errors=True)
                    draft.rename(folder)
    except OSError as error:
        in_cache = folder.parent == cache_root()
        hint = ". Set XDG_CACHE_HOME to a folder that you can write to." if in_cache else ""
        cause = error.strerror or error
        raise SolverError(f"cannot write to {folder.parent}: {cause}{hint}") from error
    return folder


def fingerprint(files: Mapping[str, str]) -> str:
    return hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()[:16]


def cached_files(name: str, files: Mapping[str, str]) -> Path:
    """A folder with these texts. Its name depends on them, so installations can share a cache."""
    return ensure(
        cache_root() / f"{name}-{fingerprint(files)}",
        lambda folder: all((folder / file).is_file() for file in files),
        lambda folder: write_files(folder, files),
    )


def write_files(folder: Path, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        file = folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "utf-8")
        if text.startswith("#!"):
            file.chmod(0o755)
