"""Warnings for a constraint that is valid, but probably means something else."""

import datetime
import itertools
import numbers
from collections.abc import Sequence
from typing import Any

from ..errors import warn
from .names import Names, quoted
from .parameters.relations import Compared
from .tables import frames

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


def warn_of_limits(shortest: Any, longest: Any) -> None:
    """One pair, with no other limit, looks like both limits at once."""
    for name, own, other in ("shortest", shortest, longest), ("longest", longest, shortest):
        is_alone = other is None or (name == "longest" and type(other) is int and other <= 1)
        is_pair = type(own) is tuple and [isinstance(k, numbers.Integral) for k in own] == [1, 1]
        if is_alone and is_pair and own[0] < own[1]:
            low, high = own
            warn(
                f"{name}: ({low}, {high}) is a length for each of two values. For runs of {low} to "
                f"{high}, give shortest={low} and longest={high}; otherwise write [{low}, {high}]"
            )


def warn_of_the_past(before: Any, rows: Sequence[Any]) -> None:
    """Only times tell. Other labels, such as weekdays, may come round again."""
    if not (frames.is_series(before) and len(before) and rows):
        return
    labels = list(before.index)
    times = [time for time in map(_time, [*labels, *rows]) if time]
    if len(times) < len(labels) + len(rows):
        return
    has_zones = all(time.tzinfo for time in times)
    seconds = [(t if has_zones else t.replace(tzinfo=datetime.UTC)).timestamp() for t in times]
    steps = [new - old for old, new in itertools.pairwise(seconds)]
    gap = steps.pop(len(labels) - 1)
    ends = f"it ends at {quoted(labels[-1])}, and x begins at {quoted(rows[0])}"
    if gap <= 0:
        warn(
            f"all of before is taken for the past, but {ends}; keep only its earlier entries, as "
            "with before[before.index < start]"
        )
    # Nights and weekends may make some steps longer, and a change of the clocks a little.
    elif steps and gap > 1.5 * max(steps):
        warn(
            f"before is taken to lead straight into x, but {ends}; add the entries between, or if "
            "there are none, pass list(before)"
        )


def _time(label: Any) -> datetime.datetime | None:
    """Of a date, a time, one of pandas' periods, or a text in the form of ISO 8601."""
    text = str(getattr(label, "start_time", label)).strip()
    try:
        return datetime.datetime.fromisoformat(text) if "-" in text else None
    except ValueError:
        return None


def _orders(parameter: Any) -> bool:
    return isinstance(parameter, Compared) and parameter.holds[0] != parameter.holds[2]


def _amounts(names: Names) -> list[Any] | None:
    """The names as numbers, as which a file's header gives them in text."""
    try:
        return [v if isinstance(v, numbers.Real) else float(v) for v in names.columns]
    except (TypeError, ValueError):
        return None
