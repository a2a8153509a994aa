"""The labels with which the data define enums, and the identifiers that MiniZinc gets for them.

MiniZinc has one namespace for all the members of all enums, and prints their names bare. So a label
that is taken, or that has a control character, travels under another identifier.
"""

import datetime
import json
import re
from collections import Counter
from collections.abc import Mapping
from enum import Enum, EnumMeta
from typing import Any

from ...errors import InputError
from ...instances.names import READ_AS_TEXT, Names, identity, plain, quoted, written
from ...instances.tables.labels import is_blank
from .declarations import Declarations
from .values import is_member

_LABELS = (str, int, Enum, datetime.date, datetime.time, datetime.timedelta)
_CONTROL = re.compile(r"[\x01-\x1f\x7f]")


class Members:
    """`enums` has the value of each key that defines an enum."""

    def __init__(self, enums: Mapping[str, Any], model: Declarations) -> None:
        labels = {key: each for key, value in enums.items() if (each := _labels(key, value))}
        texts = {key: _texts(key, each) for key, each in labels.items()}
        self._spelt = model.spellings.of
        uses = Counter(self._spelt(text) for each in texts.values() for text in each)
        #: By enum, in order.
        self.identifiers: dict[str, list[str]] = {}
        #: By identifier.
        self.labels: dict[str, Any] = {}
        self.texts: dict[str, str] = {}
        #: What a solution has for each identifier: its text, or the member of an Enum class.
        self.values: dict[str, Any] = {}
        self._enums = enums
        self._classes = {key for key, value in enums.items() if isinstance(value, EnumMeta)}
        self._names: dict[str, Names] = {}
        for key, own in labels.items():
            taken = model.names(but=key)
            self.identifiers[key] = [
                _disguised(text, key) if uses[name] > 1 or name in taken or _CONTROL.search(name)
                else name
                for text in texts[key] for name in [self._spelt(text)]
            ]  # fmt: skip
            self.labels.update(zip(self.identifiers[key], own, strict=True))
            self.texts.update(zip(self.identifiers[key], texts[key], strict=True))
            self.values.update(
                zip(self.identifiers[key], own if key in self._classes else texts[key], strict=True)
            )
            self._names[key] = Names(map(_comparable, own))
        self._renamed = {name for name, label in self.labels.items() if name != written(label)}
        self._disguises = {name for name, text in self.texts.items() if name != text}
        self._disguise = re.compile(rf"""(['"]?)({"|".join(map(re.escape, self._disguises))})\1""")

    @property
    def need_types(self) -> bool:
        """Whether the identifier for a value can be found only from the enum that it is of."""
        return bool(self._renamed)

    def definition(self, key: str, value: Any) -> Any:
        """The identifiers, if the value defines an enum. Any other stays as it is."""
        return self.identifiers.get(key, value) if self._enums.get(key) is value else value

    def identifier(self, value: Any, enum: str | None) -> Any:
        """For a value of that enum, if it names a member. Other values stay as they are."""
        if isinstance(value, Enum):  # JSON has the value of a StrEnum, unless its class is given
            is_text = _is_str_enum(value) and enum not in self._classes
            value = value.value if is_text else value.name
        value = plain(value)
        if isinstance(value, float) and not (value.is_integer() or is_blank(value)):
            raise InputError(f"{value} is no member of an enum; {READ_AS_TEXT}")
        if enum in self._names and (number := self._names[enum].labelled(value)) is not None:
            return self.identifiers[enum][number]
        if type(value) in (int, float) and value == value and str(int(value)) in self.labels:
            return str(int(value))
        return self._spelt(value) if isinstance(value, str) else value

    def not_text(self) -> dict[str, Any]:
        """The labels that are dates, times or numbers, by their text."""
        by_text = {self.texts[name]: label for name, label in self.labels.items()}
        texts = {label for label in self.labels.values() if isinstance(label, str)}
        return {text: label for text, label in by_text.items() if text not in texts}

    def matched_by(self, identifier: str) -> Any:
        """What the label of a row or a column is compared with."""
        if identifier not in self.labels:  # a name that the model defines is shown in quotes
            identifier = re.sub("^'(.*)'$", r"\1", identifier)
        label = self.labels.get(identifier, identifier)
        return _comparable(label) if self._renamed or hasattr(label, "tzinfo") else identifier

    def label(self, shown: str) -> Any:
        """As the data gave it, for a member as MiniZinc shows it."""
        return self.labels.get(
            shown, self.labels.get(name := re.sub("^'(.*)'$", r"\1", shown), name)
        )

    def restore(self, output: str) -> str:
        """What MiniZinc has printed, with the user's names."""

        def text(found: re.Match[str]) -> str:
            escaped = json.dumps(self.texts[found[2]], ensure_ascii=False)
            if found[1] == '"':
                return escaped
            return escaped[1:-1] if output.startswith('{"type"') else self.texts[found[2]]

        return self._disguise.sub(text, output) if self._disguises else output

    def advice(self, name: str) -> str:
        """For a name that MiniZinc finds twice or not at all; nothing if it is no label."""
        keys = [
            key for key, own in self.identifiers.items() if any(self.texts[k] == name for k in own)
        ]
        if len(keys) > 1:
            return (
                f"; {name!r} is a member of {' and of '.join(keys)}, so only a dict or a JSON file "
                "can name it: pass it as a parameter"
            )
        return "".join(f"; MiniZinc has that name already, so rename it in {key}" for key in keys)


def _labels(key: str, value: Any) -> list[Any]:
    """Nothing for what is not a plain list of labels, as JSON's constructors are not."""
    if isinstance(value, EnumMeta):
        named: Mapping[str, Enum] = value.__members__  # an alias stays a member of its own
        return [each if each.name == name else name for name, each in named.items()]
    if not (isinstance(value, list | tuple) or len(getattr(value, "shape", ())) == 1):
        return []
    value = [each["e"] if is_member(each) and len(each) == 1 else each for each in value]
    labels = [plain(label.value if _is_str_enum(label) else label) for label in value]
    for k, label in enumerate(labels):
        if label == "" if isinstance(label, str) else is_blank(label):
            raise InputError(
                f"{key}[{k}]: a member of an enum needs a name; fill in the blank label, "
                "or drop its row or column"
            )
        if isinstance(label, float):
            raise InputError(f"{key}[{k}]: {label} cannot name a member of an enum; {READ_AS_TEXT}")
    return labels if all(isinstance(label, _LABELS) for label in labels) else []


def _texts(key: str, labels: list[Any]) -> list[str]:
    places: dict[str, int] = {}
    for k, label in enumerate(labels):
        first = labels[places.get(text := written(label), k)]
        if getattr(label, "tzinfo", None) and identity(first) != identity(label):
            text = label.isoformat(" ", "auto" if label.second else "minutes")  # the hour repeats
        if places.setdefault(text, k) != k:
            raise InputError(
                f"{key} has the label {quoted(label)} twice, at {places[text]} and at {k}; "
                "give each member a name of its own, or drop the repeats with unique()"
            )
    return list(places)


def _disguised(text: str, enum: str) -> str:
    return _CONTROL.sub(lambda found: f"<{ord(found[0])}>", text) + f"\u27e8{enum}\u27e9"


def _is_str_enum(label: Any) -> bool:
    return isinstance(label, Enum) and isinstance(label, str)


def _comparable(label: Any) -> Any:
    return label.name if isinstance(label, Enum) else label
