"""The calls of the library that a cross-check can make, and the models that hold them.

The text comes from the table of kinds alone. A constraint picks its call by number.
"""

import itertools
import json
from collections.abc import Iterator
from pathlib import Path

from ..constraints import Constraint
from ..instances.kinds import KINDS, Kind
from ..instances.parameters.pair_costs import Cost
from ..instances.parameters.relations import Compared, Relation
from ..solving.install.cache import cached_files

Form = tuple[str, tuple[bool, ...], bool]  # a kind, which parameters are arrays, and idle slots


def is_array(parameter: object) -> bool:
    return isinstance(parameter, Relation | Cost | dict) and not isinstance(parameter, Compared)


def call_number(constraint: Constraint) -> int:
    given = constraint.parameters
    arrays = tuple(is_array(given[name]) for name in KINDS[constraint.kind].parameters)
    return list(_CALLS).index((constraint.kind, arrays, "idle" in given)) + 1


def model_file(mode: str) -> Path:
    files = {file.name: file.read_text("utf-8") for file in Path(__file__).parent.glob("*.mzn")}
    files["subject.mzn"] = "".join(
        [
            *(f'include "{name}.mzn";\n' for name in KINDS),
            f"array[int] of bool: skips = {json.dumps([idle for *_, idle in _CALLS])};\n",
            "predicate subject(int: k, var int: n, array[int] of var int: x) =\n  ",
            *(f"if call[k] = {k} then {call}\n  else" for k, call in enumerate(_CALLS.values(), 1)),
            ' abort("no such call") endif;\n',
        ]
    )
    return cached_files("checking", files) / f"{mode}.mzn"


def _spellings(name: str, place: int) -> dict[bool, str]:
    """For a parameter as an array and not, its text in terms of constraint.mzn."""
    if name == "tolerance":
        return {False: "tolerance[k]"}
    if name in ("shortest", "longest"):
        return {False: f"min(lengths(k, {place}))", True: f"lengths(k, {place})"}
    if name == "cost":
        return {True: f"numbers(k, {place})"}
    if name == "ends":
        return {False: f"name(k, {place})"}
    return {False: f"name(k, {place})", True: f"truths(k, {place})"}


def _calls(kind: Kind) -> Iterator[tuple[Form, str]]:
    spellings = [_spellings(name, place) for place, name in enumerate(kind.parameters)]
    for arrays, idle in itertools.product(itertools.product(*spellings), {False, kind.takes_idle}):
        texts = {kind.count: "n", "x": "entries(k, x)" if idle else "x"}
        texts |= zip(kind.parameters, map(dict.__getitem__, spellings, arrays), strict=True)
        arguments = [texts[name] for name in kind.arguments]
        call = f"{kind.name}({', '.join(arguments)}, encoding[k])"
        if kind.name == "run_lengths":  # the predicate has no n
            call = f"{call.replace('(n, ', '(', 1)} /\\ has_runs(k, n, x)"
        yield (kind.name, arrays, idle), "plan(k, n, x)" if kind.name == "run_cost" else call


_CALLS = dict(call for kind in KINDS.values() for call in _calls(kind))
