"""One key of a model's data, from the value that was given to the JSON that the model means."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from ...errors import InputError
from ...instances.domains.domain import NamedDomain
from ...instances.domains.domains import Domains
from ...instances.tables import labels
from ...instances.tables.labels import Labelled
from . import tables as data_tables
from .declarations import Declarations, IndexSets
from .documents import Document, as_json
from .values import Declared, needs_its_type


@dataclass
class Entry:
    """`document` and `origin` are its document's number and name.

    `has_members` is as in `Declarations`, and `numbers` are those that name members of enums.
    """

    document: int
    origin: str
    key: str
    value: Any
    has_members: bool | None
    numbers: Container[int]
    json: Any = None
    _declared: Declared = field(default_factory=dict)
    _table: Labelled | None = None

    @classmethod
    def all_of(cls, documents: Sequence[Document], model: Declarations) -> list["Entry"]:
        numbers: set[int] = set()
        entries = [
            cls(k, name, key, value, model.has_members(key), numbers)
            for k, (name, values) in enumerate(documents)
            for key, value in values.items()
        ]
        for entry in sorted(entries, key=lambda each: each.key not in model.enums):
            entry._put(entry.value)
            if entry.key in model.enums and isinstance(entry.json, list):
                if "" in entry.json:
                    place = f"{entry.key}[{entry.json.index('')}]"
                    raise InputError(f"{place}: a member of an enum needs a name")
                numbers.update(name for name in entry.json if type(name) is int)
                entry.json = [str(name) if type(name) is int else name for name in entry.json]
        return entries

    def needs_its_type(self) -> bool:
        return needs_its_type(self.json) or data_tables.has_labels(self.value)

    def read_as(self, declared: Declared) -> dict[str, list[bool]]:
        """Returns what `Declarations.probe` is to find, if its index sets matter."""
        self._declared = declared
        if not declared.get("dim"):
            return {}
        table = self._table = data_tables.table_of(self.key, self.value, declared, self.has_members)
        if table is not None:
            self._put(table.cells.tolist())
        if len(shape := data_tables.shape_of(self.json, declared)) > declared["dim"]:
            data_tables.require_shape(self.key, shape, [None] * declared["dim"])
        if table and (isinstance(self.value, Mapping) or any(map(labels.is_labelled, table.axes))):
            return {self.key: [True] * declared["dim"]}
        return {self.key: [False] * declared["dim"]} if len(shape) > 1 else {}

    def fit(self, sets: IndexSets) -> None:
        if self._table is not None:
            by_key = isinstance(self.value, Mapping)
            self._put(data_tables.arranged(self.key, self._table, sets, by_key).cells.tolist())
        data_tables.require_shape(self.key, data_tables.shape_of(self.json, self._declared), sets)

    def _put(self, value: Any) -> None:
        self.json = as_json(self.key, value)  # first, as it refuses what is nested too deeply
        if self.has_members:
            self.json = as_json(self.key, self._named(value))

    def _named(self, value: Any) -> Any:
        """With names for the members that JSON would write as numbers."""
        if isinstance(value, int | np.integer) and not isinstance(value, bool):
            if isinstance(value, Enum):
                return value.name
            return str(value) if value in self.numbers else value
        if isinstance(value, set | frozenset | NamedDomain):
            return set(map(self._named, value))
        if isinstance(value, np.ndarray):
            return self._named(value.tolist())
        if isinstance(value, list | tuple | Domains):
            return list(map(self._named, value))
        return value
