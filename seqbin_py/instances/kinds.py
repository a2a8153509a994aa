"""Each kind of constraint, once: its parameters, and its call in MiniZinc.

Instance files, cross-checks and random instances work from this table and the parameters' names.
What a kind means is in filtering/families.py, and for the oracle in checking/definition.py.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .integers import int64, integer
from .parameters.lengths import ends_from, lengths_of
from .parameters.pair_costs import cost_of
from .parameters.relations import relation_of
from .parameters.run_costs import costs_by_length, prices_by_position


@dataclass(frozen=True)
class Kind:
    """`arguments` are the predicate's, in order, after its count. `options` may be left out."""

    name: str
    arguments: tuple[str, ...]
    options: tuple[str, ...] = ()
    is_ring: bool = False

    @property
    def takes_idle(self) -> bool:
        return "idle" in self.options

    def role(self, parameter: str) -> str:
        """Its key in `PARAMETERS`, and in the tables like it."""
        return "cost by length" if (self.name, parameter) == ("run_cost", "cost") else parameter

    @property
    def count(self) -> str:
        """What the first argument is called."""
        return self.arguments[0]

    @property
    def parameters(self) -> list[str]:
        return [name for name in self.arguments[1:] if name != "x"]


def _tolerance_of(given: Any, place: str) -> int:
    if (tolerance := integer(given, place)) < 0:
        raise InputError(f"{place}: {tolerance} is negative")
    return tolerance


#: For each parameter, what checks the caller's value and converts it.
PARAMETERS: dict[str, Callable[[Any, str], Any]] = {
    "relation": relation_of,
    "c": relation_of,
    "b": relation_of,
    "tolerance": _tolerance_of,
    "cost": cost_of,
    "idle": int64,
    "shortest": lengths_of,
    "longest": lengths_of,
    "ends": ends_from,
    "cost by length": costs_by_length,
    "changes": cost_of,
    "prices": prices_by_position,
}

KINDS = {
    kind.name: kind
    for kind in [
        Kind("change", ("n", "x", "relation"), ("idle",)),
        Kind("smooth", ("n", "tolerance", "x"), ("idle",)),
        Kind("increasing_nvalue", ("n", "x")),
        Kind("seq_bin", ("n", "x", "c", "b")),
        Kind("circular_change", ("n", "x", "relation"), is_ring=True),
        Kind("change_cost", ("total", "x", "cost"), ("idle",)),
        Kind("stretches", ("n", "x", "shortest", "longest")),
        Kind("peak", ("n", "x")),
        Kind("valley", ("n", "x")),
        Kind("inflexion", ("n", "x")),
        Kind("run_lengths", ("n", "x", "shortest", "longest", "ends")),
        Kind(
            "run_cost", ("total", "x", "cost", "ends"), ("shortest", "longest", "changes", "prices")
        ),
    ]
}
#: What a default means, where users' filters know no others and their models may reuse the names.
FIRST_FOUR = list(KINDS)[:4]
