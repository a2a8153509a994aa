"""What a model declares of its parameters, which MiniZinc's description of it leaves out.

The text gives the expressions of an array's index sets, and a short run evaluates them. MiniZinc
could be asked for the array's own index sets, but only once the array has data that fit.
"""

import itertools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...instances.names import Names, Spellings
from ...instances.text_files import read_bytes
from ..reports.messages import decoded
from ..text import scanner
from ..text.includes import SearchPath
from ..text.scanner import Token, split

_OTHER_ITEMS = ("constraint", "function", "output", "solve")
MARK = "seq_bin_index_sets"


@dataclass(frozen=True)
class IndexSet:
    """`members` are there only if they were asked for."""

    size: int
    members: Names
    is_enum: bool


IndexSets = list[IndexSet | None]  # of an array; None takes any size


class Declarations:
    """Those at the top level of some models, and of the files beside them that they include."""

    def __init__(self, files: Iterable[Path], search: SearchPath) -> None:
        #: With the members that the text lists.
        self.enums: dict[str, list[str]] = {}
        self.has_objective = self.maximises = self.has_search = self.has_output_item = False
        #: Each with the words of its type. Under `any`, it may be a parameter after all.
        self.variables: dict[str, set[str]] = {}
        #: Those whose declaration gives them a value.
        self.defined: set[str] = set()
        #: Of the identifiers in the text, and in any .dzn file.
        self.spellings = Spellings()
        self._search = search
        self._not_compiled: set[str] = set()  # names that a constraint cannot use
        self._types: dict[str, str] = {}  # the last word of a parameter's type
        self._indices: dict[str, list[str]] = {}
        self._aliases: dict[str, set[str]] = {}  # the words of each named type
        self._read: set[Path] = set()
        self._used: set[str] = set()  # by a declaration or a definition
        self._dzn = ""
        for file in files:
            if file.suffix in (".mzn", ".dzn") and not is_checker(file):
                self._add(file)

    def __contains__(self, name: str) -> bool:
        return name in self._types or name in self.enums

    def names(self, but: str) -> set[str]:
        """All that are declared, apart from the members of one enum."""
        members = (name for key, own in self.enums.items() if key != but for name in own)
        return {*self._types, *self.enums, *members}

    def may_shape(self, name: str) -> bool:
        """Whether an index set can depend on the value of this parameter."""
        return name in self._used or name in self._dzn or name not in self._types

    def enum_of(self, name: str) -> str | None:
        return kind if (kind := self._last_word(name)) in self.enums else None

    def is_boolean(self, name: str) -> bool:
        return self._last_word(name) == "bool"

    def has_members(self, name: str) -> bool | None:
        """Whether its values are of an enum; None if the text does not tell."""
        if (kind := self._last_word(name)) in self.enums:
            return True
        return False if kind in ("int", "float", "bool", "string") or kind.isdecimal() else None

    def _last_word(self, name: str) -> str:
        """Of its type, once the names of sets and of types have been followed."""
        for _ in self._types:
            if (name := self._types.get(name, "")) not in self._types:
                return name
        return ""

    def index_sets_of_output(self, name: str, dimensions: int) -> list[str]:
        """Expressions for them that a constraint may use, or none."""
        if name not in self._not_compiled:
            return _own_index_sets(name, dimensions) if name in self else []
        declared = self._indices.get(name, [])
        words = {word.name for text in declared for word in scanner.tokens(text)}
        return [] if words & {"int", "_", "in", ":", *self._not_compiled} else declared

    def probe(self, wanted: Mapping[str, list[bool]]) -> str:
        """A model that ends with the index sets of these arrays; with members where it is True."""
        lines = []
        for name, listed in wanted.items():
            for index, lists in zip(self._index_sets(name, len(listed)), listed, strict=True):
                members = f'concat(i in {index})("\\t" ++ show(i))' if lists else '""'
                first = f"sum(i in 1..min(1, card({index})))(min({index}))"
                lines.append(f'"\\(card({index})) \\({first})" ++ {members}' if index else '""')
        return f'bool: {MARK} = abort(join("\\n", ["{MARK}", {", ".join(lines)}, ""]));\n'

    def _index_sets(self, name: str, dimensions: int) -> list[str]:
        """An empty text for one that takes any size. An enum is its own."""
        if name in self.enums:
            return [f"'{name}'"]
        own = _own_index_sets(name, dimensions)
        if len(declared := self._indices.get(name, [])) != dimensions:
            return own
        free = own if name in self.defined else [""] * dimensions
        pairs = zip(declared, free, strict=True)
        return [other if text in ("int", "_") else f"({text})" for text, other in pairs]

    def axes_of(self, name: str) -> list[str]:
        """The index sets of an array, as they are written."""
        return self._indices.get(name, [])

    def _add(self, file: Path) -> None:
        self._read.add(file)
        text = read_bytes(file).decode(errors="replace")
        self.spellings.add(each.name for each in scanner.accented(text))
        if file.suffix == ".dzn":
            self._dzn += text
            return
        for item in scanner.items(text):
            self._declare(item)
        for _, name in scanner.includes(text):
            if (included := self._search.file(name, file)) and included not in self._read:
                self._add(included)

    def _declare(self, item: list[Token]) -> None:
        words = [token.text for token in item]
        if words[0] == "enum" and item[1:]:
            self.enums[item[1].name] = _members(item[words.index("{") :] if "{" in words else [])
        elif words[0] == "type":
            self._not_compiled.update(token.name for token in item[1:2])
            self._aliases |= {token.name: self._spelt_out(item[2:]) for token in item[1:2]}
        self.has_output_item |= words[0] == "output"
        self.has_objective |= "minimize" in words or "maximize" in words
        self.maximises |= "maximize" in words
        self.has_search |= words[:2] == ["solve", ":"]
        kind, *rest = split(item, ":")
        if words[0] not in ("constraint", "output", "solve"):
            own = rest[0][:1] if rest else []
            self._used.update(token.name for token in item if token not in own)
        if not (kind and rest and rest[0]) or words[0] in _OTHER_ITEMS:
            return
        name = rest[0][0].name
        if "output_only" in words:
            self._not_compiled.add(name)
        self._types[name] = kind[-1].name
        if {"var", "any"} & (own_words := self._spelt_out(kind)) and "output_only" not in words:
            self.variables[name] = own_words
            self.defined.update([name] * (len([*split(item, "=")]) > 1))
        if words[:2] == ["array", "["]:
            parts = split(next(split(kind[2:], "]")), ",")
            self._indices[name] = [scanner.joined(part) for part in parts if part]

    def _spelt_out(self, kind: list[Token]) -> set[str]:
        return {word for each in kind for word in self._aliases.get(each.name, [each.text])}


def _members(item: list[Token]) -> list[str]:
    pairs = itertools.pairwise(item)
    return [word.name for before, word in pairs if before.text in ("{", ",") and word.text != "}"]


def _own_index_sets(name: str, dimensions: int) -> list[str]:
    which = [f"_{k + 1}of{dimensions}" * (dimensions > 1) for k in range(dimensions)]
    return [f"index_set{each}('{name}')" for each in which]


def is_checker(file: Path) -> bool:
    return file.name.endswith((".mzc", ".mzc.mzn"))


def index_sets(
    output: bytes, wanted: Mapping[str, list[bool]], label: Callable[[str], Any]
) -> dict[str, IndexSets] | None:
    """From the JSON stream of a run on the probe; None if that failed on something else.

    `label` gives the label for a member of an enum, as MiniZinc shows it.
    """
    for line in output.splitlines():
        if line.replace(b" ", b"").startswith(b'{"type":"error"'):
            message = decoded(line).get("message", "")
            if rows := message.partition(f"{MARK}\n")[2]:
                found = (_index_set(row, label) for row in rows.split("\n"))
                return {name: [next(found) for _ in axes] for name, axes in wanted.items()}
    return None


def _index_set(row: str, label: Callable[[str], Any]) -> IndexSet | None:
    if not row:
        return None
    head, *members = row.split("\t")
    size, first = map(int, head.split())
    is_enum = any(member != str(k) for k, member in enumerate(members, first))
    names = (label(each) if is_enum else int(each) for each in members)
    return IndexSet(size, Names(names), is_enum)
