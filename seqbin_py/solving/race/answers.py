"""What MiniZinc prints, as text or as JSON, cut into solutions."""

import contextlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..flags import SEPARATORS, Argument

#: Starts a line that gives the objective of a model with an output item.
MARK = "seq_bin_objective"
#: It need not be a number: a model may minimise a Boolean, or a member of an enum.
OBJECTIVE = re.compile(
    rf'(?:{MARK}|(?:^|"|\\n)_objective =|"_objective" *:) ([^;,}}\r\n\\]*)'.encode()
)
OPTIMAL, UNSATISFIABLE, UNBOUNDED, UNKNOWN = (
    "OPTIMAL_SOLUTION",
    "UNSATISFIABLE",
    "UNBOUNDED",
    "UNKNOWN",
)
IS_STATUS = (b"=====", b'{"type": "status"')
_SOLUTION = b'{"type": "solution"'
_STATUS = re.compile(rb'(?:=====|\{"type": "status", "status": ")(\w*)')


@dataclass
class Answer:
    """A solution, after whatever was printed since the last."""

    lines: list[bytes]
    objective: float | None

    def values(self) -> dict[str, Any]:
        """Of its variables, if they were printed as JSON."""
        with contextlib.suppress(ValueError, KeyError):
            return dict(json.loads(self.lines[-1], strict=False)["output"]["json"])
        return {}


@dataclass
class Reader:
    """`rest` is what has come since the last solution, and `objective` is the last that came."""

    is_json: bool
    separator: bytes
    rest: list[bytes] = field(default_factory=list)
    objective: float | None = None

    @classmethod
    def under(cls, flags: Sequence[Argument]) -> "Reader":
        own = [each.value or "" for each in flags if each.flag in SEPARATORS]
        return cls(Argument("--json-stream") in flags, ["-" * 10, *own][-1].encode())

    def take(self, line: bytes) -> Answer | None:
        self.rest.append(line)
        for text in OBJECTIVE.findall(line)[-1:]:
            self.objective = _number(text.strip())
        is_whole = line.startswith(_SOLUTION) and line.endswith(b"\n")
        if not (is_whole if self.is_json else line.rstrip(b"\r\n") == self.separator):
            return None
        lines, self.rest = self.rest, []
        return Answer(lines, self.objective)

    @property
    def status(self) -> str:
        """As the JSON stream words it. It is empty if none was printed."""
        found = [each[1].decode() for each in map(_STATUS.match, self.rest) if each]
        return found[-1] or OPTIMAL if found else ""

    def status_line(self, status: str) -> bytes:
        if self.is_json:
            return json.dumps({"type": "status", "status": status}).encode() + b"\n"
        return f"====={status * (status != OPTIMAL)}=====\n".encode()

    def statistics_lines(self, figures: dict[str, Any]) -> list[bytes]:
        if self.is_json:
            return [json.dumps({"type": "statistics", "statistics": figures}).encode() + b"\n"]
        lines = [f"%%%mzn-stat: {name}={json.dumps(value)}\n" for name, value in figures.items()]
        return [*map(str.encode, lines), b"%%%mzn-stat-end\n"]


def _number(text: bytes) -> float | None:
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text) if text[-1:].isdigit() else {b"true": 1, b"false": 0}.get(text)
    return None
