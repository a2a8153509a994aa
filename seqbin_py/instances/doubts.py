"""Warnings for a constraint over names that is valid, but probably means something else."""

import itertools
import numbers
from typing import Any

from ..errors import warn
from .names import Names, quoted
from .parameters.relations import Compared

_ORDERED = ("peak", "valley", "inflexion", "increasing_nvalue")


def warn_of_names(kind: str, names: Names, idle: Any, parameters: dict[str, Any]) -> None:
    """`idle` is as the caller gave it, and the `parameters` are in numbers."""
    if idle is not None and names.labelled(idle) is None:
        name = quoted(names.columns[parameters["idle"]])
        warn(
            f"idle={idle!r} stands for the column {name}, whose entries are then skipped. If that "
            f"is meant, write idle={name}; if not, add a column for idle slots, and give its name"
        )
    if (amounts := _amounts(names)) is None:
        return
    if "tolerance" in parameters:
        if any(abs(w - v) != 1 for v, w in itertools.pairwise(amounts)):
            warn(
                "the tolerance counts columns, not the difference of their names; to measure that, "
                "use change(n, x, lambda v, w: abs(v - w) > tolerance)"
            )
    elif amounts != sorted(amounts) and (
        kind in _ORDERED or any(map(_orders, parameters.values()))
    ):
        warn(
            "values rise in the order of the columns, not of their names, and the names are out of "
            "order; sort the columns first, as with table[sorted(table.columns, key=float)]"
        )


def _orders(parameter: Any) -> bool:
    return isinstance(parameter, Compared) and parameter.holds[0] != parameter.holds[2]


def _amounts(names: Names) -> list[Any] | None:
    """The names as numbers, as which a file's header gives them in text."""
    try:
        return [v if isinstance(v, numbers.Real) else float(v) for v in names.columns]
    except (TypeError, ValueError):
        return None
