"""Each kind of constraint, once: its parameters, and its call in MiniZinc.

Instance files, cross-checks and random instances work from this table and the parameters' names.
What a kind means is in filtering/families.py, and for the oracle in checking/definition.py.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .integers import int64, integer
from .lengths import lengths_of
from .pair_costs import cost_of
from .relations import relation_of


@dataclass(frozen=True)
class Kind:
    """`arguments` are the predicate's, in order."""

    name: str
    arguments: tuple[str, ...]
    takes_idle: bool = False
    is_ring: bool = False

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
}

KINDS = {
    kind.name: kind
    for kind in [
        Kind("change", ("n", "x", "relation"), takes_idle=True),
        Kind("smooth", ("n", "tolerance", "x"), takes_idle=True),
        Kind("increasing_nvalue", ("n", "x")),
        Kind("seq_bin", ("n", "x", "c", "b")),
        Kind("circular_change", ("n", "x", "relation"), is_ring=True),
        Kind("change_cost", ("total", "x", "cost"), takes_idle=True),
        Kind("stretches", ("n", "x", "shortest", "longest")),
        Kind("peak", ("n", "x")),
        Kind("valley", ("n", "x")),
        Kind("inflexion", ("n", "x")),
    ]
}
#: What a default means, where users' filters know no others and their models may reuse the names.
FIRST_FOUR = list(KINDS)[:4]
