"""The index sets of a solution's arrays, which MiniZinc's JSON leaves out.

One more file joins the model. It has no constraint on any variable, and only prints the index sets
while the model is compiled.
"""

import json
from collections.abc import Mapping
from typing import Any

from ..bindings import minizinc
from .declarations import Declarations

SECTION = "seq_bin_axes"

#: For each array, the labels of each of its dimensions.
Axes = dict[str, list[list[Any]]]


def reporter(model: Declarations, dimensions: Mapping[str, int]) -> str:
    """The text of that file, for arrays that have so many dimensions."""
    lines = []
    for name, count in dimensions.items():
        if sets := model.index_sets_of_output(name, count):
            lists = (f'join(", ", [showJSON({SECTION}) | {SECTION} in {each}])' for each in sets)
            text = ' ++ "], [" ++ '.join(lists)
            message = f'{json.dumps(f"{name} [[", ensure_ascii=False)} ++ {text} ++ "]]"'
            lines.append(f'constraint trace_to_section("{SECTION}", {message}, true);\n')
    return "".join(lines)


def read(message: str, labels: Mapping[str, Any]) -> Axes:
    """`labels` are those of the members of enums, by their identifiers."""
    name, _, lists = message.partition(" [[")
    decoder = minizinc.json.MZNJSONDecoder(labels, strict=False)
    try:
        return {name: decoder.decode(f"[[{lists}")}
    except json.JSONDecodeError:  # MiniZinc does not escape every name
        return {}
