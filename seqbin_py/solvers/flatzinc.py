"""A compiled model, read from MiniZinc's FlatZinc in JSON."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

#: A variable's name, or a constant.
Term = str | int | float
#: A number for each variable's name. A Boolean is 0 or 1.
Values = Mapping[Any, Any]
#: The constraint that marks the margin of strict inequalities; see highs.mzn.
MARGIN = "seq_bin_is_margin"

_VARIABLE = re.compile(r"^var (.*?): (\w+)\b.*?(?: = ([^;]*))?;$", re.MULTILINE)
_ARRAY = re.compile(r"^array [^:]*: (\w+)\b.*= (\[.*\]);$", re.MULTILINE)
_CALL = re.compile(r"^constraint (\w+)\((.*?)\) *(?:::.*)?;$", re.MULTILINE)
_GOAL = re.compile(r"^solve .*(minimize|maximize) +([A-Za-z_]\w*);$", re.MULTILINE)
_PART = re.compile(r"\[[^]]*\]|\{[^}]*\}|[^,]+")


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

    @classmethod
    def read_text(cls, text: bytes) -> "FlatZinc":
        """Enough of the textual form to reason on integers. A domain keeps only its two ends."""
        source = text.decode(errors="replace").replace("\r\n", "\n")
        variables: dict[str, dict[str, Any]] = {}
        arrays = dict(_ARRAY.findall(source))

        def read(word: str) -> Any:
            word = arrays.get(word := word.strip(), word)
            if word.startswith("["):
                return [*map(read, _PART.findall(word[1:-1]))]
            if re.fullmatch(r"-?\d+|true|false", word):
                return json.loads(word)
            return word if word in variables else {"set": word}

        constraints = []
        for kind, name, value in _VARIABLE.findall(source):
            variables[name] = {"type": kind if kind in ("int", "bool") else "other"}
            if re.fullmatch(r"-?\d+\.\.-?\d+|\{[-\d,]+\}", kind):
                ends = [*map(int, re.findall(r"-?\d+", kind))]
                variables[name] = {"type": "int", "domain": [[min(ends), max(ends)]]}
            constraints += [("int_eq", f"{name},{value}")] * (kind == "int" and bool(value))
        calls = [*constraints, *_CALL.findall(source)]
        method, objective = [("", None), *_GOAL.findall(source)][-1]
        parsed = [(name, [*map(read, _PART.findall(words))]) for name, words in calls]
        return cls(variables, parsed, {}, objective, method == "maximize", [])

    def shared(self, values: Values) -> dict[str, Any]:
        """A solution in the model's own names, which mean the same in every compilation."""

        def value(term: Term) -> Any:
            return values[term] if isinstance(term, str) else term

        return {
            name: [*map(value, each)] if isinstance(each, list) else value(each)
            for name, each in self.output.items()
            if not name.startswith("X_INTRODUCED_")
        }

    def assignment(self, shared: Mapping[str, Any]) -> dict[str, int | float]:
        """The values of those of its variables that such a solution has."""
        found = {}
        for name in shared.keys() & self.output.keys():
            terms, values = (
                x if type(x) is list else [x] for x in (self.output[name], shared[name])
            )
            for term, value in zip(terms, values, strict=True) if len(terms) == len(values) else ():
                if isinstance(term, str) and isinstance(value, int | float):
                    found[term] = value
        return found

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
