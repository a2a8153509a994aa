"""Each kind of constraint, once: its parameters, its rule, and its call in MiniZinc.

Instance files, cross-checks and random instances work from this table and the parameters' names.
Only checking/definition.py spells the kinds out again, as an oracle must.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .errors import InputError
from .integers import int64, integer
from .memories import Runs, Turns, lengths_of
from .pair_costs import Cost, cost_of
from .relations import NAMED, Relation, Zoned, relation_of


@dataclass(frozen=True)
class Rule:
    """How the algorithms see a constraint: `b` holds on every pair, and n sums the pairs.

    A pair adds its `cost` if there is one, and else 1 if `c` holds. With `stretches` it adds 1 if
    `c` fails, and a sequence starts at 1. A `ring` pairs the last entry with the first, and
    entries equal to `idle` are skipped. With a `memory`, that says what a pair adds.
    """

    c: Relation = NAMED["true"]
    b: Relation = NAMED["true"]
    stretches: bool = False
    cost: Cost | None = None
    ring: bool = False
    idle: int | None = None
    memory: Turns | Runs | None = None


@dataclass(frozen=True)
class Kind:
    """`arguments` are the predicate's, in order. `rule` takes the parameters among them."""

    name: str
    arguments: tuple[str, ...]
    rule: Callable[..., Rule]
    takes_idle: bool = False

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
        Kind("change", ("n", "x", "relation"), lambda relation: Rule(relation), takes_idle=True),
        Kind(
            "smooth",
            ("n", "tolerance", "x"),
            lambda tolerance: Rule(Zoned("jump", (True, False, True), tolerance)),
            takes_idle=True,
        ),
        Kind("increasing_nvalue", ("n", "x"), lambda: Rule(NAMED["="], NAMED["<="], True)),
        Kind("seq_bin", ("n", "x", "c", "b"), lambda c, b: Rule(c, b, stretches=True)),
        Kind("circular_change", ("n", "x", "relation"), lambda relation: Rule(relation, ring=True)),
        Kind("change_cost", ("total", "x", "cost"), lambda cost: Rule(cost=cost), takes_idle=True),
        Kind(
            "stretches",
            ("n", "x", "shortest", "longest"),
            lambda shortest, longest: Rule(stretches=True, memory=Runs(shortest, longest)),
        ),
        Kind("peak", ("n", "x"), lambda: Rule(memory=Turns(peaks=True, valleys=False))),
        Kind("valley", ("n", "x"), lambda: Rule(memory=Turns(peaks=False, valleys=True))),
        Kind("inflexion", ("n", "x"), lambda: Rule(memory=Turns(peaks=True, valleys=True))),
    ]
}
#: What a default means, where users' filters know no others and their models may reuse the names.
FIRST_FOUR = list(KINDS)[:4]
