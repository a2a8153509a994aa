"""Writes a model's data again, so that MiniZinc reads every value intact and in its place."""

import contextlib
import hashlib
import itertools
import json
import re
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...errors import SeqBinError
from ...instances.text_files import read_bytes
from .declarations import Declarations, IndexSets, index_sets, is_checker
from .documents import Document
from .entries import Entry
from .members import Members
from .values import Declared, Writer, is_names

#: MiniZinc's JSON stream, errors included, for a flag and these files.
Describe = Callable[[str, list[Path]], bytes]

# How a value of a type looks in JSON.
_LOOKS = {"string": r'"(?!set")', "float": r"\d[.e]", "bool": "true|false", "opt": "null"}


class Data:
    """Turns documents into files for one model."""

    def __init__(self, describe: Describe) -> None:
        self._describe = describe
        self._described: dict[tuple[Any, ...], dict[str, Declared]] = {}
        self._probed: tuple[list[bytes], bytes] = [], b""
        self._entries: list[Entry] = []
        self.members = Members({}, Declarations([]))
        self._origins: dict[str, str] = {}

    @contextlib.contextmanager
    def files(self, others: list[Path], documents: Sequence[Document]) -> Iterator[list[Path]]:
        """All that MiniZinc is to read: `others`, which are not JSON, and then the data."""
        if not documents:
            self._entries, self.members = [], Members({}, Declarations([]))
            yield others
            return
        model = Declarations(others)
        given = [
            (k, name, model.spellings.of(key), value)
            for k, (name, own) in enumerate(documents)
            for key, value in own.items()
        ]
        enums = {key: value for *_, key, value in given if key in model.enums}
        self.members = Members(enums, model)
        entries = self._entries = [Entry(*each, model, self.members) for each in given]
        with tempfile.TemporaryDirectory(prefix="seqbin-") as scratch:
            folder = Path(scratch)
            declared: dict[str, Declared] = {}
            if self.members.need_types or any(entry.needs_its_type() for entry in entries):
                declared = self._declared(model, others, folder)
                entries = self._entries
            wanted: dict[str, list[bool]] = {}
            for entry in entries:
                with _in(entry.origin):
                    wanted |= entry.read_as(declared.get(entry.key, {}))
            sets = self._index_sets(model, wanted, others, folder, declared) if wanted else {}
            for entry in entries:
                if sets and entry.key in sets:
                    with _in(entry.origin):
                        entry.fit(sets[entry.key])
            if sets is None and any(map(any, wanted.values())):
                # The run will usually fail before this, on whatever made the probe fail.
                why = "labels cannot be matched, as the model's index sets could not be found"
                (guard := folder / "unmatched.mzn").write_text(f'constraint abort("{why}");\n')
                others = [*others, guard]
            yield self._written(others, folder, declared)

    def explain(self, message: str) -> str:
        """An error with the user's names for the files, and the keys that it may be about."""
        for file, origin in self._origins.items():
            message = origin.join(re.split(re.escape(file) + r"(?::[\d.-]+)?", message))
        message = self.members.restore(message)
        found = re.search(r"identifier `(.*?)'(?: already defined|(?=,|$))", message, re.MULTILINE)
        if found and (advice := self.members.advice(found[1])):
            return message.replace(found[0], found[0] + advice)
        if found := re.search(r"undefined identifier `(.*?)'(?=,|$)", message, re.MULTILINE):
            mark = re.escape(json.dumps(found[1]))
        elif found := re.search(r"coercion from type .*?(string|float|bool|opt).*", message):
            mark = _LOOKS[found[1]]
        else:
            return message
        keys = [each.key for each in self._entries if re.search(mark, json.dumps(each.json))]
        return message.replace(
            found[0], f"{found[0]}, in the data for {' or '.join(keys)}" if keys else found[0]
        )

    def _index_sets(
        self,
        model: Declarations,
        wanted: dict[str, list[bool]],
        others: list[Path],
        folder: Path,
        declared: Mapping[str, Declared],
    ) -> dict[str, IndexSets] | None:
        """The probe comes first, so that MiniZinc evaluates nothing but what it needs."""
        (probe := folder / "probe.mzn").write_text(model.probe(wanted), "utf-8")
        models = [file for file in others if not is_checker(file)]
        files = [probe, *self._written(models, folder, declared)]
        known = [hashlib.sha256(read_bytes(file)).digest() for file in files]
        if known != self._probed[0]:
            self._probed = known, self._describe("--compile", files)
        return index_sets(self._probed[1], wanted, self.members.matched_by)

    def _written(
        self, others: list[Path], folder: Path, declared: Mapping[str, Declared]
    ) -> list[Path]:
        writer = Writer()
        files = []
        for (k, name), own in itertools.groupby(self._entries, lambda e: (e.document, e.origin)):
            values = {entry.key: entry.json for entry in own}
            files.append(self._write(folder / f"data_{k}.json", writer, name, values, declared))
        if writer.declarations:
            others = _with_numbers(others, writer.declarations, folder)
        return [*others, *files]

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
                with _in(name):
                    lines.append(f"{Writer().text(key, key, None)}: ")
                    lines[-1] += writer.text(key, value, declared.get(key))
        file.write_bytes(("{" + ",\n".join(lines or ['"_": 0']) + "}\n").encode())
        self._origins = {**dict(list(self._origins.items())[-64:]), str(file): name}
        return file

    def _declared(
        self, model: Declarations, others: list[Path], folder: Path
    ) -> dict[str, Declared]:
        """The parameters that the model leaves open, given only the data that may be enums."""
        names = {
            each.key: each.json
            for each in self._entries
            if is_names(each.json) and (each.key in model.enums or each.key not in model)
        }
        known = (*others, *names, self.members.need_types)
        if known not in self._described:
            files = [*others, self._write(folder / "names.json", Writer(), "the data", names, {})]
            if (declared := self._asked("--model-interface-only", files, "input")) is None:
                # Data that only the types make readable would hide the model's own error.
                if self.members.need_types or any(_has_notes(each.json) for each in self._entries):
                    self._entries = [each for each in self._entries if each.key in names]
                return {}
            is_compound = any(each["type"] in ("record", "tuple") for each in declared.values())
            if is_compound or self.members.need_types:
                types = self._asked("--model-types-only", files, "vars") or {}
                declared = {key: {**types.get(key, {}), **each} for key, each in declared.items()}
            self._described[known] = declared
        return self._described[known]

    def _asked(self, flag: str, files: list[Path], key: str) -> dict[str, Declared] | None:
        """The object under that key in MiniZinc's answer, or None on an error."""
        answer = self._describe(flag, files).decode(errors="replace")
        found = re.search(rf'"{key}" *: *(?={{)', answer)
        return json.JSONDecoder(strict=False).raw_decode(answer, found.end())[0] if found else None


@contextlib.contextmanager
def _in(document: str) -> Iterator[None]:
    try:
        yield
    except SeqBinError as error:
        raise type(error)(f"{document}: {error}") from None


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
