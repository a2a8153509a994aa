"""The checks' own table of parameters. They share no code with the filter, so it is apart."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..instances.kinds import KINDS
from .generate.parameters import Draws
from .models.spelling import Coding, Spelt


class Checked(NamedTuple):
    """How a parameter is drawn for a random instance, and how it is written in a model."""

    draw: Callable[[Draws], Any]
    spell: Callable[[Coding, Any], Spelt]


_BY_ROLE = {
    "relation": Checked(Draws.relation, Coding.relation),
    "c": Checked(Draws.c, Coding.relation),
    "b": Checked(Draws.b, Coding.relation),
    "tolerance": Checked(Draws.tolerance, Coding.tolerance),
    "cost": Checked(Draws.cost, Coding.cost),
    "idle": Checked(Draws.idle, Coding.idle),
    "shortest": Checked(Draws.shortest, Coding.lengths),
    "longest": Checked(Draws.longest, Coding.lengths),
    "ends": Checked(Draws.ends, Coding.name),
    "cost by length": Checked(Draws.costs_by_length, Coding.costs_by_length),
    "changes": Checked(Draws.changes, Coding.changes),
    "prices": Checked(Draws.prices, Coding.prices),
    "per": Checked(Draws.per, Coding.in_sums),
    "counts": Checked(Draws.counts, Coding.in_sums),
    "starts": Checked(Draws.starts, Coding.in_sums),
    "before": Checked(Draws.before, Coding.before),
}


def checked(kind: str, name: str) -> Checked:
    return _BY_ROLE[KINDS[kind].role(name)]
