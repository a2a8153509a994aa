"""Writes a model's data again, so that MiniZinc reads every value intact and in its place."""

import contextlib
import itertools
import json
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...errors import SeqBinError
from .declarations import MARK, Declarations, IndexSets, index_sets, is_checker
from .documents import Document
from .entries import Entry
from .members import Members
from .values import Declared, Writer, is_names

#: MiniZinc's JSON stream, errors included, for a flag and these files. An answer that has the
#: last text is remembered, for the same model and the same facts about the data.
Describe = Callable[[str, list[Path], object, str], bytes]

# How a value of a type looks in JSON.
_LOOKS = {"string": r'"(?!set")', "float": r"\d[.e]", "bool": "true|false", "opt": "null"}


class Data:
    """`files` are all that MiniZinc is to read: `others`, which are not JSON, and then the data."""

    def __init__(
        self,
        model: Declarations,
        others: list[Path],
        documents: Sequence[Document],
        folder: Path,
        describe: Describe,
    ) -> None:
        self._model, self._others, self._folder, self._describe = model, others, folder, describe
        self._origins: dict[Path, str] = {}
        given = [
            (k, name, model.spellings.of(key), value)
            for k, (name, own) in enumerate(documents)
            for key, value in own.items()
        ]
        self.members = Members({key: each for *_, key, each in given if key in model.enums}, model)
        self._entries = [Entry(*each, model, self.members) for each in given]
        self._types: dict[str, Declared] = {}
        if self.members.need_types or any(entry.needs_its_type() for entry in self._entries):
            self._types = self._declared()
        wanted: dict[str, list[bool]] = {}
        for entry in self._entries:
            with _in(entry.origin):
                wanted |= entry.read_as(self._types.get(entry.key, {}))
        sets = self.index_sets(wanted, self.members.matched_by) if wanted else {}
        for entry in self._entries:
            if sets and entry.key in sets:
                with _in(entry.origin):
                    entry.fit(sets[entry.key])
        if sets is None and any(map(any, wanted.values())):
            # The run will usually fail before this, on whatever made the probe fail.
            why = "labels cannot be matched, as the model's index sets could not be found"
            (guard := folder / "unmatched.mzn").write_text(f'constraint abort("{why}");\n')
            others = [*others, guard]
        self.files, self.keys = self._written(others), [entry.key for entry in self._entries]

    def explain(self, message: str) -> str:
        """An error with the user's names for the files, and the keys that it may be about."""
        for file, origin in self._origins.items():
            either = f"(?:{re.escape(str(file))}|{re.escape(file.as_posix())})"
            message = origin.join(re.split(either + r"(?::[\d.-]+)?", message))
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

    def types(self) -> dict[str, Declared] | None:
        """Of all that the model declares; None if it has an error."""
        return self._asked("--model-types-only", "vars", self.files, self.keys)

    def index_sets(
        self, wanted: dict[str, list[bool]], label: Callable[[str], Any]
    ) -> dict[str, IndexSets] | None:
        """The probe comes first, so that MiniZinc evaluates nothing but what it needs."""
        (probe := self._folder / "probe.mzn").write_text(text := self._model.probe(wanted), "utf-8")
        files = [probe, *self._written([file for file in self._others if not is_checker(file)])]
        shaping = (
            each
            for each in self._entries
            if self._model.may_shape(each.key) or f"'{each.key}'" in text
        )
        facts = text, [(each.key, each.json) for each in shaping]
        answer = self._describe("--compile", files, facts, f"{MARK}\\n")
        return index_sets(answer, wanted, label)

    def _written(self, others: list[Path]) -> list[Path]:
        writer, files = Writer(), []
        for (k, name), own in itertools.groupby(self._entries, lambda e: (e.document, e.origin)):
            values = {entry.key: entry.json for entry in own}
            files.append(self._write(self._folder / f"data_{k}.json", writer, name, values))
        if writer.declarations:
            others = _with_numbers(others, writer.declarations, self._folder)
        return [*others, *files]

    def _write(self, file: Path, writer: Writer, name: str, values: Mapping[str, Any]) -> Path:
        lines, declared = [], self._types
        for key, value in values.items():
            # MiniZinc ignores keys that the model lacks, but 2.6 stumbles over objects under them.
            is_note = declared and key not in declared and _has_notes(value)
            if not (key.startswith("_") or is_note):
                with _in(name):
                    lines.append(f"{Writer().text(key, key, None)}: ")
                    lines[-1] += writer.text(key, value, declared.get(key))
        file.write_bytes(("{" + ",\n".join(lines or ['"_": 0']) + "}\n").encode())
        self._origins[file] = name
        return file

    def _declared(self) -> dict[str, Declared]:
        """The parameters that the model leaves open, given only the data that may be enums."""
        names = {
            each.key: each.json
            for each in self._entries
            if is_names(each.json)
            and (each.key in self._model.enums or each.key not in self._model)
        }
        file = self._write(self._folder / "names.json", Writer(), "the data", names)

        def asked(flag: str, key: str) -> dict[str, Declared] | None:
            return self._asked(flag, key, [*self._others, file], [*names])

        if (declared := asked("--model-interface-only", "input")) is None:
            # Data that only the types make readable would hide the model's own error.
            if self.members.need_types or any(_has_notes(each.json) for each in self._entries):
                self._entries = [each for each in self._entries if each.key in names]
            return {}
        is_compound = any(each["type"] in ("record", "tuple") for each in declared.values())
        types = (
            asked("--model-types-only", "vars") if is_compound or self.members.need_types else {}
        )
        return {key: {**(types or {}).get(key, {}), **each} for key, each in declared.items()}

    def _asked(
        self, flag: str, key: str, files: list[Path], facts: object
    ) -> dict[str, Declared] | None:
        """The object under that key in MiniZinc's answer, or None on an error."""
        text = self._describe(flag, files, facts, f'"{key}"').decode(errors="replace")
        found = re.search(rf'"{key}" *: *(?={{)', text)
        return json.JSONDecoder(strict=False).raw_decode(text, found.end())[0] if found else None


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
