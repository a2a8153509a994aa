"""One key of a model's data, from the value that was given to the JSON that the model means."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import InputError
from ...instances.domains.domain import NamedDomain, is_a_pair, warn_of_a_pair
from ...instances.domains.domains import Domains
from ...instances.names import plain
from ...instances.tables import labels
from ...instances.tables.frames import is_frame
from ...instances.tables.labels import Labelled
from . import records
from . import tables as data_tables
from .declarations import Declarations, IndexSets
from .documents import as_json
from .members import Members
from .values import Declared, is_member, is_set, needs_its_type


@dataclass
class Entry:
    """`document` and `origin` are its document's number and name."""

    document: int
    origin: str
    key: str
    value: Any
    model: Declarations
    members: Members
    json: Any = None
    _declared: Declared = field(default_factory=dict)
    _table: Labelled | None = None

    def __post_init__(self) -> None:
        self._put(self.members.definition(self.key, self.value))

    def needs_its_type(self) -> bool:
        is_doubtful = is_a_pair(self.value) or (
            self.model.is_boolean(self.key)
            and not all(isinstance(cell, bool) for cell in np.array(self.json, object).flat)
        )
        return is_doubtful or needs_its_type(self.json) or data_tables.has_labels(self.value)

    def read_as(self, declared: Declared) -> dict[str, list[bool]]:
        """Returns what `Declarations.probe` is to find, if its index sets matter."""
        self._declared = declared
        if declared.get("dim") == 1 and "field_types" in declared and is_frame(self.value):
            self._table = records.rows_of(self.key, self.value, declared["field_types"])
        elif declared.get("dim"):
            has_members, example = self.model.has_members(self.key), self._a_member()
            self._table = data_tables.table_of(self.key, self.value, declared, has_members, example)
        if (table := self._table) is not None:
            self._put(table.cells.tolist())
        elif "enum_type" in declared or "field_types" in declared:
            self._put(self.value)
        if declared.get("set") and not self.model.enum_of(self.key):
            cells = [self.value] if table is None else table.cells.ravel().tolist()
            for _ in range(declared.get("dim", 0) * (table is None)):
                cells = [cell for row in cells if isinstance(row, list | tuple) for cell in row]
            warn_of_a_pair(next(filter(is_a_pair, cells), None), self.key)
        if not declared.get("dim"):
            return {}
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

    def _a_member(self) -> str | None:
        """To suggest for a blank."""
        enum = self.model.enum_of(self.key) or ""
        names = self.members.identifiers.get(enum) or self.model.enums.get(enum)
        return self.members.texts.get(names[-1], names[-1]) if names else None

    def _put(self, value: Any) -> None:
        self.json = as_json(self.key, value)  # first, as it refuses what is nested too deeply
        declared = self._declared
        if enum := self.model.enum_of(self.key):
            declared = {"enum_type": enum, **declared}
        if "enum_type" in declared or "field_types" in declared:
            try:
                named = self._named(value, declared, declared.get("dim", 0), is_field=False)
            except InputError as error:
                raise InputError(f"{self.key}: {error}") from None
            self.json = as_json(self.key, named)

    def _named(self, value: Any, declared: Declared, dimensions: int, is_field: bool) -> Any:
        """With identifiers for the members of enums. So many of its dimensions are an array's."""

        def inner(item: Any, own: Declared | None = None) -> Any:
            if own is None:
                return self._named(item, declared, dimensions - 1, is_field)
            return self._named(item, own, own.get("dim", 0), is_field=True)

        fields, enum = declared.get("field_types"), declared.get("enum_type")
        if isinstance(value, np.ndarray) or len(getattr(value, "shape", ())) == 1:
            value = list(value) if value.shape else value.item()
        if isinstance(fields, Mapping) and isinstance(value, Mapping):
            items = zip(map(self.model.spellings.of, value), value.values(), strict=True)
            return {key: inner(item, fields.get(key, {})) for key, item in items}
        is_tuple = isinstance(fields, list) and isinstance(value, list | tuple) and dimensions <= 0
        if is_tuple and len(value) == len(fields or ()):
            return list(map(inner, value, fields or ()))
        if isinstance(value, list | tuple | Domains):
            own = list(map(inner, value))
            is_a_set = is_field and declared.get("set") and dimensions <= 0
            return {"set": own} if is_a_set else own
        if not enum:
            is_whole = isinstance(value := plain(value), float) and value.is_integer()
            return int(value) if is_whole and declared.get("type") == "int" else value
        if isinstance(value, set | frozenset | NamedDomain) or is_set(value):
            return {"set": list(map(inner, value["set"] if is_set(value) else value))}
        if is_member(value) and len(value) == 1:
            value = value["e"]
        name = self.members.identifier(value, enum)
        return {"e": name} if is_field and isinstance(name, str) else name
