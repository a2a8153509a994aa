"""Data from dicts and JSON files, written again so that MiniZinc reads every value intact."""

import contextlib
import json
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError, LimitError, SeqBinError
from ..instances.domain import Domain
from ..instances.domains import Domains
from ..instances.tables import is_frame, is_series
from ..instances.text_files import decode, read_bytes
from .bindings import minizinc
from .data_values import Declared, Writer, is_names, needs_its_type
from .sources import Sources

#: MiniZinc's output on --model-interface-only, for these files.
Describe = Callable[[list[Path]], bytes]
#: Values by key, and the name under which the user knows them.
Document = tuple[str, Mapping[str, Any]]

_MISREAD = re.compile(r'\\[^nt"\\]|\d{10}|\d[eE][+-]?\d')
# How a value of a type looks in JSON.
_LOOKS = {"string": r'"(?!set")', "float": r"\d[.e]", "bool": "true|false", "opt": "null"}


class _Encoder(minizinc.json.MZNJSONEncoder):
    def default(self, value: Any) -> Any:
        if isinstance(value, Domains):
            return list(value)
        if isinstance(value, Domain):
            is_range = type(value) is Domain and value.is_interval
            return {"set": [[value[0], value[-1]]] if is_range else list(value)}
        if is_frame(value) or is_series(value):
            # As objects, so that a column of floats does not round one of large integers.
            return (value.astype(object) if hasattr(value, "astype") else value).to_numpy().tolist()
        if hasattr(value, "__array__") and not isinstance(value, np.ndarray | np.generic):
            return list(value)  # the labels of a table
        if type(value).__name__ == "NAType":  # pandas' missing value
            return None
        if isinstance(value, range) and value.step == 1 and value:
            return {"set": [[value[0], value[-1]]]}
        plain = set(value) if isinstance(value, frozenset) else value
        return super().default(plain)  # type: ignore[no-untyped-call]


def as_json(key: str, value: Any) -> Any:
    """A Python value as what `json.loads` would give for it."""
    try:
        return json.loads(json.dumps(value, cls=_Encoder, allow_nan=False))
    except RecursionError:
        raise LimitError(f"{key}: the value is nested too deeply") from None
    except (TypeError, ValueError) as error:
        raise InputTypeError(f"{key!r} cannot be passed to MiniZinc: {error}") from None


def parsed(text: str, name: str) -> dict[str, Any] | None:
    """None for a text that is not quite JSON, but holds nothing that MiniZinc would misread."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for key, value in pairs:
            if result.setdefault(key, value) is not value and result[key] != value:
                raise InputError(f"{name}: {key} is given two values")
        return result

    try:
        document = json.loads(text, strict=False, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        if not _MISREAD.search(text):
            return None
        raise InputError(f"{name}:{error.lineno}: this is not JSON ({error.msg})") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        found = re.search(r'"([^"]*)"\s*:[^:]*?([\[{]\s*){100}|"([^"]*)"\s*:[^:]*?\d{4000}', text)
        key = found and (found[1] or found[3])
        raise LimitError(f"{name}: {key or 'a value'} is too deep or too long") from None
    if not isinstance(document, dict):
        raise InputError(f"{name}: the data must be one JSON object")
    return document


def split(files: Iterable[Path], sources: Sources) -> tuple[list[Path], list[Document]]:
    """The files that MiniZinc can read as they are, and the data of the others."""
    others: list[Path] = []
    documents: list[Document] = []
    for file in files:
        name = sources.restore(str(file))
        values = parsed(decode(read_bytes(file)), name) if file.suffix == ".json" else None
        if values is None:
            others.append(file)
        else:
            documents.append((name, values))
    return others, documents


class Data:
    """Turns documents into files for one model."""

    def __init__(self, describe: Describe) -> None:
        self._describe = describe
        self._described: dict[tuple[Any, ...], dict[str, Declared]] = {}
        self._documents: Sequence[Document] = []
        self._origins: dict[str, str] = {}

    @contextlib.contextmanager
    def files(self, others: list[Path], documents: Sequence[Document]) -> Iterator[list[Path]]:
        """All that MiniZinc is to read: `others`, which are not JSON, and then the data."""
        self._documents = documents
        if not documents:
            yield others
            return
        with tempfile.TemporaryDirectory(prefix="seqbin-") as scratch:
            folder, writer = Path(scratch), Writer()
            declared: dict[str, Declared] = {}
            if any(needs_its_type(v) for _, values in documents for v in values.values()):
                declared = self._declared(others, folder)
            files = [
                self._write(folder / f"data_{k}.json", writer, name, values, declared)
                for k, (name, values) in enumerate(documents)
            ]
            if writer.declarations:
                others = _with_numbers(others, writer.declarations, folder)
            yield [*others, *files]

    def explain(self, message: str) -> str:
        """An error with the user's names for the files, and the keys that it may be about."""
        for file, origin in self._origins.items():
            message = origin.join(re.split(re.escape(file) + r"(?::[\d.-]+)?", message))
        if found := re.search(r"undefined identifier `(.*?)'(?=,|$)", message, re.MULTILINE):
            mark = re.escape(json.dumps(found[1]))
        elif found := re.search(r"coercion from type .*?(string|float|bool|opt).*", message):
            mark = _LOOKS[found[1]]
        else:
            return message
        items = (item for _, values in self._documents for item in values.items())
        keys = [key for key, value in items if re.search(mark, json.dumps(value))]
        return message.replace(
            found[0], f"{found[0]}, in the data for {' or '.join(keys)}" if keys else found[0]
        )

    def _write(
        self,
        file: Path,
        writer: Writer,
        name: str,
        values: Mapping[str, Any],
        declared: Mapping[str, Declared],
    ) -> Path:
        lines = []
        for key, value in values.items():
            # MiniZinc ignores keys that the model lacks, but 2.6 stumbles over objects under them.
            is_note = declared and key not in declared and _has_notes(value)
            if not (key.startswith("_") or is_note):
                try:
                    lines.append(f"{Writer().text(key, key, None)}: ")
                    lines[-1] += writer.text(key, value, declared.get(key))
                except SeqBinError as error:
                    raise type(error)(f"{name}: {error}") from None
        file.write_bytes(("{" + ",\n".join(lines or ['"_": 0']) + "}\n").encode())
        self._origins = {**dict(list(self._origins.items())[-64:]), str(file): name}
        return file

    def _declared(self, others: list[Path], folder: Path) -> dict[str, Declared]:
        """The parameters that the model leaves open, given only the data that may be enums."""
        names = {
            key: value
            for _, values in self._documents
            for key, value in values.items()
            if is_names(value)
        }
        known = (*others, *names)
        if known not in self._described:
            file = self._write(folder / "names.json", Writer(), "the data", names, {})
            self._described[known] = {}
            with contextlib.suppress(SeqBinError):  # the real run will report it
                for line in self._describe([*others, file]).splitlines():
                    if line.replace(b" ", b"").startswith(b'{"type":"interface"'):
                        self._described[known] = json.loads(line, strict=False)["input"]
        return self._described[known]


def _has_notes(value: Any) -> bool:
    """Whether it holds an object, other than a set or a member of an enum."""
    level = [value]
    while level:
        if any(isinstance(item, dict) and not item.keys() & {"set", "e"} for item in level):
            return True
        level = [each for item in level if isinstance(item, list) for each in item]
    return False


def _with_numbers(others: list[Path], declarations: list[str], folder: Path) -> list[Path]:
    """A solution checker is compiled apart from the model, with the same data."""
    text = "\n".join(declarations) + "\n"
    (folder / "numbers.mzn").write_text(text)
    files = [folder / "numbers.mzn"]
    for file in others:
        if file.name.endswith(".mzc.mzn"):
            checker, file = file.read_text("utf-8"), folder / file.name
            # On its first line, so that the others keep their numbers.
            file.write_text(" ".join([*declarations, checker]), "utf-8")
        files.append(file)
    return [*files[1:], files[0]]
