"""A compiled model, read from MiniZinc's FlatZinc in JSON."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

#: A variable's name, or a constant.
Term = str | int | float
#: A number for each variable's name. A Boolean is 0 or 1.
Values = Mapping[Any, Any]
#: The constraint that marks the margin of strict inequalities; see highs.mzn.
MARGIN = "seq_bin_is_margin"


@dataclass(frozen=True)
class FlatZinc:
    """An argument is a term, a list of terms, or {"set": ranges}. A range is [least, greatest]."""

    #: Each has a "type", and a "domain" of ranges unless it is a Boolean or has no bounds.
    variables: dict[str, dict[str, Any]]
    constraints: list[tuple[str, list[Any]]]
    #: What MiniZinc's output step needs, by name.
    output: dict[str, Term | list[Term]]
    objective: str | None
    maximises: bool
    #: Those of the solve item, in order, with sequences of them opened.
    annotations: list[tuple[str, list[Any]]]

    @classmethod
    def read(cls, text: bytes) -> "FlatZinc":
        model = json.loads(text.decode(errors="replace"), strict=False)
        variables, solve = model["variables"], model["solve"]
        arrays = {name: array["a"] for name, array in model["arrays"].items()}

        def opened(arguments: list[Any]) -> list[Any]:
            return [arrays.get(each, each) if type(each) is str else each for each in arguments]

        def calls(annotations: list[Any]) -> Iterator[tuple[str, list[Any]]]:
            for each in annotations:
                if isinstance(each, dict) and each.get("id") in ("seq_search", "warm_start_array"):
                    yield from calls(opened(each["args"])[0])
                elif isinstance(each, dict) and "id" in each:
                    yield each["id"], opened(each["args"])

        constraints = [(each["id"], opened(each["args"])) for each in model["constraints"]]
        for name, variable in variables.items():
            if "rhs" in variable:
                constraints.append((f"{variable['type']}_eq", [name, variable["rhs"]]))
        objective = solve.get("objective")
        if not isinstance(objective, str | None):
            kind = "float" if isinstance(objective, float) else "int"
            variables["_objective"] = {"type": kind, "domain": [[objective, objective]]}
            objective = "_objective"
        return cls(
            variables,
            constraints,
            {name: arrays.get(name, name) for name in model["output"]},
            objective,
            solve["method"] == "maximize",
            list(calls(solve.get("ann", []))),
        )

    def warm_start(self) -> dict[str, int | float]:
        pairs = (
            pair
            for name, arguments in self.annotations
            if name == "warm_start"
            for pair in zip(*arguments[:2], strict=False)
        )
        return {
            term: value
            for term, value in pairs
            if isinstance(term, str) and isinstance(value, int | float)
        }

    def shown(self, values: Values) -> str:
        """A solution, as a FlatZinc solver prints it."""

        def text(term: Term) -> str:
            if not isinstance(term, str):
                return json.dumps(term)
            is_bool = self.variables[term]["type"] == "bool"
            return ("true" if values[term] else "false") if is_bool else repr(values[term])

        lines = (
            f"{name} = [{', '.join(map(text, each))}];\n"
            if isinstance(each, list)
            else f"{name} = {text(each)};\n"
            for name, each in self.output.items()
        )
        return "".join(lines) + "----------\n"
