"""From a plan in any form that data may take to its cells, matched by their labels."""

import itertools
import keyword
import math
import os
import re
import reprlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError, InputTypeError
from ...instances.names import Names, listing, plain, quoted
from ...instances.tables import labels
from ...instances.tables.labels import Labelled, is_blank
from ..data.declarations import Declarations, IndexSet, IndexSets
from ..data.documents import Document
from ..data.files import Data
from ..data.tables import fit, has_labels
from ..data.values import Declared, is_member, is_notation, is_set
from . import files
from .cells import Cell

_MOST_MEMBERS = 10**6  # of a set in one cell
_COMPOUND = {"record", "tuple"}
#: The place on each axis, and what stands there.
_Entries = Iterator[tuple[tuple[int, ...], Any]]


class Unreadable(Exception):
    """The model or its data have an error."""


@dataclass(frozen=True)
class Plan:
    """`unfit` has the cells with a fault, and `axes` names the dimensions of each variable."""

    cells: list[Cell]
    unfit: list[Cell]
    axes: dict[str, list[str]]

    def whole(self, role: str) -> "Plan":
        if self.unfit:
            raise InputError(f"{role}: {self.unfit[0].name}: {self.unfit[0].fault}")
        return self


def apart(documents: list[Document], model: Declarations) -> tuple[list[Document], list[Document]]:
    """The data that MiniZinc can take, and those for variables that have blanks or labels."""

    def is_a_plan(key: Any, value: Any) -> bool:
        words = model.variables.get(model.spellings.of(key), set())
        if "var" not in words or words & _COMPOUND:
            return False
        has_keys = isinstance(value, Mapping) and not is_notation(value)
        return has_keys or has_labels(value) or ("opt" not in words and _has_blanks(value))

    plans = [(name, {k: v for k, v in own.items() if is_a_plan(k, v)}) for name, own in documents]
    rest: list[Document] = [
        (name, {key: value for key, value in own.items() if key not in plan})
        for (name, own), (_, plan) in zip(documents, plans, strict=True)
    ]
    return rest, [each for each in plans if each[1]]


def _has_blanks(value: Any) -> bool:
    level = [table.cells if (table := labels.read(value)) else value]
    while level and not any(map(is_blank, level)):
        level = [each for item in level if _is_list(item) for each in item]
    return bool(level)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


class Reader:
    """With `is_data`, an axis whose labels name nothing goes by position, as in any data."""

    def __init__(self, model: Declarations, data: Data, role: str, is_data: bool) -> None:
        self._model, self._data, self._role, self._is_data = model, data, role, is_data

    def read(self, given: Any) -> Plan:
        if (types := self._data.types()) is None:
            raise Unreadable
        values = self._values(given, types)
        wanted = {name: [True] * types[name].get("dim", 0) for name in values}
        wanted |= {
            types[name]["enum_type"]: [True] for name in values if "enum_type" in types[name]
        }
        sets: Mapping[str, IndexSets] | None = {name: [] for name in wanted}
        if any(wanted.values()):
            sets = self._data.index_sets(wanted, self._data.members.label)
        if sets is None or any(None in each for each in sets.values()):
            raise Unreadable
        known = {name: [each for each in own if each] for name, own in sets.items()}
        cells: list[Cell] = []
        for name, value in values.items():
            members = known[enum][0].members if (enum := types[name].get("enum_type")) else None
            what = f"{self._role}: {name}"
            cells += _Array(name, types[name], known[name], members, what, self._is_data).read(
                value
            )
        axes = {name: self._axes(name, types[name]) for name in values}
        plan = Plan([c for c in cells if not c.fault], [c for c in cells if c.fault], axes)
        return plan.whole(self._role) if self._is_data else plan

    def _values(self, given: Any, types: Mapping[str, Declared]) -> dict[str, Any]:
        """A result or a file may also have what the model prints beside its variables."""
        model, role = self._model, self._role
        takes = {
            name for name in model.variables if types.get(name, {}).get("type") not in _COMPOUND
        }
        if hasattr(given, "_as_plan"):
            found = {_unrenamed(key): value for key, value in given._as_plan().items()}
            given = {key: value for key, value in found.items() if key in takes} or found
        elif isinstance(given, str | os.PathLike):
            given = {k: v for k, v in files.read(given).items() if not k.startswith("_")}
        if not isinstance(given, Mapping):
            raise InputTypeError(
                f"{role} must be a dict from names of variables to their values, as in "
                f'{{"x": table}}, or a result, not {type(given).__name__}'
            )
        values = {model.spellings.of(key): value for key, value in given.items()}
        for name in (each for each in values if each not in takes or each not in types):
            if name in model.variables:
                raise InputError(f"{role}: {name} has records or tuples, which a plan cannot give")
            why = "is a parameter, and not a variable" if name in model else "is not in the model"
            raise InputError(f"{role}: {quoted(name)} {why}; it has {listing([*model.variables])}")
        return values

    def _axes(self, name: str, kind: Declared) -> list[str]:
        count, texts = kind.get("dim", 0), self._model.axes_of(name)
        own = texts if len(texts) == count else ["index"] * count
        own = [
            each if each.isidentifier() and each not in ("int", "_") else "index" for each in own
        ]
        return [f"{each} {k}" if own.count(each) > 1 else each for k, each in enumerate(own, 1)]


def _unrenamed(name: str) -> str:
    """The bindings put a prefix before Python's keywords."""
    return name[4:] if name.startswith("mzn_") and keyword.iskeyword(name[4:]) else name


@dataclass
class _Array:
    """One variable, which need not have a dimension. `members` are those of its enum."""

    name: str
    kind: Declared
    sets: list[IndexSet]
    members: Names | None
    what: str
    is_data: bool

    def read(self, value: Any) -> list[Cell]:
        found: dict[tuple[int, ...], Any] = {}
        for places, cell in self._entries(value, self.sets):
            if places in found:
                twice = ", ".join(map(quoted, self._labels(places)))
                raise InputError(f"{self.what} has the cell {twice} twice")
            found[places] = cell
        is_optional = self.kind.get("optional")
        return [
            self._cell(places, found[places])
            for places in sorted(found)
            if found[places] is not files.FREE and (is_optional or not is_blank(found[places]))
        ]

    def _entries(self, value: Any, sets: list[IndexSet]) -> _Entries:
        if not sets:
            yield (), value
        elif (table := self._table(value, sets)) is not None:
            axes, left = [], sets
            for k, axis in enumerate(table.axes):
                room = len(left) - (len(table.axes) - k - 1)
                width = len(axis[0]) if len(axis) and type(axis[0]) is tuple else 1
                if not 0 < width <= room:
                    raise InputError(f"{self.what} has more dimensions than its {len(self.sets)}")
                axes.append(self._places(axis, left[:width], isinstance(value, Mapping)))
                left = left[width:]
            for at, cell in zip(itertools.product(*axes), table.cells.flat, strict=True):
                for inner, each in self._entries(cell, left):
                    yield (*itertools.chain(*at), *inner), each
        elif _is_list(value):
            yield from self._listed(value, sets)
        elif not is_blank(value):
            raise InputError(f"{self.what} is an array, and {reprlib.repr(value)} is not")

    def _table(self, value: Any, sets: list[IndexSet]) -> Labelled | None:
        if isinstance(value, Mapping) and not is_notation(value):
            return labels.of_mapping(value)
        members = self.members or Names([])
        table = value if isinstance(value, Labelled) else None
        table = table or labels.read(value, lambda cell: members.labelled(cell) is not None)
        if table and len(sets) == 1 and table.cells.shape[1:] == (1,):  # a Series, saved and read
            return Labelled(table.cells[:, 0], table.axes[:1])
        is_grid = table and len(sets) == len(table.axes) == 2
        if table and is_grid and fit(table.axes[::-1], [*sets]) > fit(table.axes, [*sets]):
            return Labelled(table.cells.T, table.axes[::-1])
        return table

    def _listed(self, value: Any, sets: list[IndexSet]) -> _Entries:
        """One long row may stand for all the rows."""
        sizes = [each.size for each in sets]
        is_flat = not any(_is_list(each) or hasattr(each, "keys") for each in value)
        if len(value) == math.prod(sizes) and (is_flat or len(value) != sizes[0]):
            yield from zip(itertools.product(*map(range, sizes)), value, strict=True)
        elif len(value) == sizes[0]:
            for k, row in enumerate(value):
                yield from (((k, *at), cell) for at, cell in self._entries(row, sets[1:]))
        else:
            raise self._of_another_length(len(value), sets[0])

    def _places(
        self, axis: Sequence[Any], sets: list[IndexSet], by_key: bool
    ) -> list[tuple[int, ...]]:
        if len(sets) > 1:
            if any(type(each) is not tuple or len(each) != len(sets) for each in axis):
                raise InputError(f"{self.what} has keys of different lengths")
            return [tuple(map(self._place, each, sets)) for each in axis]
        own = sets[0]
        if not by_key and self._goes_by_position(axis, own):
            if len(axis) > own.size:
                raise self._of_another_length(len(axis), own)
            return [(k,) for k in range(len(axis))]
        return [(self._place(each, own),) for each in axis]

    def _goes_by_position(self, axis: Sequence[Any], own: IndexSet) -> bool:
        if not labels.is_labelled(axis):
            return isinstance(axis, range) or own.members.labelled(0) is None
        is_strange = [own.members.labelled(each) is None for each in axis]
        is_mute = all(is_strange) if own.is_enum else any(is_strange)
        return self.is_data and is_mute and len(axis) == own.size

    def _place(self, label: Any, own: IndexSet) -> int:
        if (place := own.members.labelled(label)) is None:
            raise InputError(
                f"{self.what} has the label {quoted(label)}, which is not one of "
                f"{listing(own.members.columns)}"
            )
        return place

    def _of_another_length(self, length: int, own: IndexSet) -> InputError:
        return InputError(
            f"{self.what} has {length:,} entries where the model has {own.size:,}; "
            "give them labels, or put None for those that are free"
        )

    def _labels(self, places: Sequence[int]) -> tuple[Any, ...]:
        return tuple(each.members.columns[k] for each, k in zip(self.sets, places, strict=True))

    def _cell(self, places: tuple[int, ...], given: Any) -> Cell:
        place = 0
        for each, k in zip(self.sets, places, strict=True):
            place = place * each.size + k
        own = self._labels(places)
        pairs = zip(self.sets, places, own, strict=True)
        indices = tuple(k + 1 if each.is_enum else label for each, k, label in pairs)
        try:
            (value, number), fault = self._value(plain(given)), ""
        except ValueError as error:
            value, number, fault = plain(given), None, str(error)
        return Cell(self.name, self.kind, place + 1, own, indices, value, number, fault)

    def _value(self, given: Any) -> tuple[Any, Any]:
        """As the data label it, and as MiniZinc has it."""
        if is_blank(given):
            return None, None
        if not self.kind.get("set"):
            return self._scalar(given)
        items = given
        if is_set(given):
            ends = [each if isinstance(each, list) else [each] for each in given["set"]]
            ranges = [range(self._scalar(e[0])[1], self._scalar(e[-1])[1] + 1) for e in ends if e]
            if sum(each.stop - each.start for each in ranges) > _MOST_MEMBERS:
                raise ValueError(f"a set has at most {_MOST_MEMBERS:,} members")
            names = self.members
            items = [names.columns[k - 1] if names else k for each in ranges for k in each]
        elif isinstance(given, str) and re.fullmatch(r"\{.*\}|set\(\)", given.strip()):
            texts = given.strip().removeprefix("set")[1:-1].split(",")  # as a sheet has it
            items = [each.strip().strip("'\"") for each in texts if each.strip()]
        elif not (isinstance(given, set | frozenset | range) or _is_list(given)):
            raise ValueError(f"{reprlib.repr(given)} is not a set")
        pairs = [self._scalar(plain(each)) for each in items]
        return {value for value, _ in pairs}, sorted({number for _, number in pairs})

    def _scalar(self, given: Any) -> tuple[Any, Any]:
        kind, shown = self.kind["type"], f"{quoted(given):.60}"
        if self.members is not None:
            if (place := self.members.labelled(_member(given))) is None:
                raise ValueError(f"{shown} is not one of {listing(self.members.columns)}")
            return self.members.columns[place], place + 1
        if isinstance(given, str):
            text = given.strip().lower()
            is_number = re.fullmatch(r"[-+]?\d{1,19}(\.\d*)?(e[-+]?\d+)?", text)
            given = {"true": 1, "false": 0}.get(text, float(text) if is_number else None)
            given = int(text) if is_number and not any(is_number.groups()) else given
        if not (isinstance(given, int | float) and abs(given) < (1e308, 2**63)[kind == "int"]):
            raise ValueError(f"{shown} is not a {'Boolean' if kind == 'bool' else 'number'}")
        if kind == "float":
            return float(given), float(given)
        if given != (whole := math.floor(given)) or (kind == "bool" and whole not in (0, 1)):
            raise ValueError(f"{shown} is not {'a Boolean' if kind == 'bool' else 'an integer'}")
        return bool(whole) if kind == "bool" else whole, whole


def _member(given: Any) -> Any:
    """As MiniZinc shows one that JSON has in its own notation."""
    if not is_member(given):
        return given
    if "i" in given:
        return f"to_enum({given['e']},{given['i']})"
    return f"{given['c']}({_member(given['e'])})" if "c" in given else given["e"]
