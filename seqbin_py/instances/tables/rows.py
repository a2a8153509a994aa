"""Data with a row for each position of x, put in the order of x's own rows."""

import datetime
import itertools
import reprlib
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ... import limits
from ...errors import InputTypeError, warn
from ..names import Names, identity, listing, quoted
from . import frames, labels, matching
from .labels import Labelled

_HOUR = 3600
#: The share of uneven steps up to which they look like slips. Nights and weekends make more.
_FEW = 0.02


def aligned(table: Labelled, rows: list[Any] | None, what: str) -> Labelled:
    """`rows` are the labels of x, if it has any."""
    own = table.axes[0]
    if not rows or (len(own) == len(rows) and all(map(_is_same, own, rows))):
        return table
    is_distinct = len({*map(identity, rows)}) == len(rows)
    places = matching.places(table, 0, Names(rows), what) if is_distinct else None
    if places is None and labels.is_labelled(own):
        cause = "match none of those of x" if is_distinct else "differ from x's, which repeat"
        warn(
            f"{what} is read by position, as its labels ({listing(own, 2)}) {cause} "
            f"({listing(rows, 2)}). To match them, give both the same labels, as times with a zone "
            "from pd.to_datetime; if the order is right, use reset_index(drop=True)"
        )
    return table.take(places)


def entries(given: Any, rows: list[Any] | None, what: str) -> list[Any]:
    """Of a list, an array or a Series."""
    is_flat = isinstance(given, Iterable) and getattr(given, "ndim", 1) == 1
    if not is_flat or isinstance(given, str | bytes | Set | Mapping) or frames.is_frame(given):
        raise InputTypeError(f"{what} must be a list or a Series, not {reprlib.repr(given)}")
    if frames.is_series(given) and (table := labels.read(given)) is not None:
        return list(aligned(Labelled(labels.objects(given), table.axes), rows, what).cells)
    return limits.taken(given, f"{what} has {{}} entries or more")


def warn_of_disorder(rows: Sequence[Any], what: str) -> None:
    """Of times that go back, or of a few that break an even pace, unless the clocks changed."""
    kinds = {(type(row), getattr(row, "tzinfo", None) is None) for row in rows}
    if len(rows) < 2 or len(kinds) > 1 or not isinstance(rows[0], datetime.date):
        return
    if has_zone := not kinds.pop()[1]:
        steps = np.diff([row.timestamp() for row in rows])
    else:
        steps = np.array([(new - old).total_seconds() for old, new in itertools.pairwise(rows)])
    usual = np.sort(steps)[len(steps) // 2]
    is_clock_change = (abs(steps - usual) == _HOUR) & (not has_zone or usual >= 24 * _HOUR)
    back = np.flatnonzero((steps < 0) & ~is_clock_change)
    odd = np.flatnonzero((steps != usual) & ~is_clock_change)
    if len(back) or 0 < len(odd) <= len(steps) * _FEW:
        i = int([*back, *odd][0])
        remedy = "to put them in order of time, use sort_index()"
        warn(
            f"the rows of {what} are taken as they stand, but {quoted(rows[i + 1])} follows "
            f"{quoted(rows[i])}; {remedy if len(back) else 'is a row missing, or there twice?'}"
        )


def _is_same(label: Any, other: Any) -> bool:
    return label is other or bool(identity(label) == identity(other))
