"""The position-by-value grid of a constraint, with what a filter keeps and a solution's path."""

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import limits
from ..constraints import Constraint
from ..errors import InputError, InputTypeError, public
from ..filtering.result import FilterResult
from ..instances.domains.domain import ANY
from ..instances.domains.domains import Domains
from ..instances.integers import Mask, int64
from ..instances.kinds import KINDS
from . import axes, lettering, marks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKED_POSITIONS = 150  # past this, or past the rows that keep their names, the grid is an image


@public
def plot(
    constraint: Constraint | FilterResult,
    result: FilterResult | Sequence[Any] | None = None,
    solution: Sequence[Any] | None = None,
    *,
    labels: Mapping[Any, str] | Collection[str] | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the grid of positions and values, with those that a filter keeps and removes.

    Args:
        constraint: A `Constraint`, or the result of its `filter()`.
        result: The `FilterResult` to show; by default the exact filter's. A solution may stand in
            its place.
        solution: (n, x) or x alone, to draw as a path with its stretches shaded in turn.
        labels: What to call the values: a mapping from them, or a list that is indexed by them or
            has one label for each.
        ax: The matplotlib axes to draw on. By default it makes a new figure.

    Returns:
        The axes, on which position i is at i.

    >>> c = sb.change(1, [1, [1, 2, 3], 2], "!=")
    >>> sb.plot(c, c.solution()).get_title("left")
    'change: n in {1}'
    """
    axes.require_axes(ax)
    if not (result is None or isinstance(result, FilterResult)):
        if solution is not None:
            raise InputTypeError(f"result must be a FilterResult, not {type(result).__name__}")
        result, solution = None, result
    if isinstance(constraint, FilterResult) and result is None and constraint._constraint:
        constraint, result = constraint._constraint, constraint
    if not isinstance(constraint, Constraint):
        raise InputTypeError(
            f"plot takes a constraint or its filter()'s result first, not {constraint!r:.60}"
        )
    x = constraint.x
    limits.require(len(x.values), limits.PLOT_VALUES, "a plot of {} values would be unreadable")
    result = constraint.filter() if result is None else result
    kept = _kept(x, result.x)
    path = None if solution is None else _path(solution, x)

    # Rows are the distinct values, evenly spaced, so that {-10^12, 0, 1} can be read.
    distinct = np.unique(x.values) if x.names is None else np.arange(len(x.names))
    numbers: list[int] = distinct.tolist()
    names = axes.value_names(x.names.of(numbers) if x.names else numbers, numbers, labels)
    if ax is None:
        lines = len(distinct) if len(distinct) <= axes.NAMED_ROWS else 30
        height = max(min(1.6 + 0.3 * lines, 7), 1.2 + 0.18 * lines)
        height = max(height, 2.4) + 0.5 * bool(x.rows) + 0.7 * axes.room((x.rows or [])[:100])
        ax = axes.new_axes(float(np.clip(3 + 0.3 * len(x), 6, 12)) + axes.room(names[:100]), height)
    grid = marks.Grid(
        ax, len(x), len(distinct), len(x) > _MARKED_POSITIONS or len(distinct) > axes.NAMED_ROWS
    )
    grid.draw_values(x.positions(), np.searchsorted(distinct, x.values), kept)
    if path:
        grid.draw_path(constraint._numbered, path, np.searchsorted(distinct, path).tolist())
    axes.label_rows(ax, names)
    axes.label_positions(ax, len(x), x.rows)
    ax.set_ylim(-0.5, max(1, len(names)) - 0.5)
    if x.names is None:
        ax.set_ylabel("value")
    count = KINDS[constraint.kind].count
    outcome = f"{count} in {result.n.text(4)}" if result.feasible else "infeasible"
    outcome = f"any {count}" if result.n == ANY else outcome
    ax.set_title(f"{constraint.kind}: {outcome}", loc="left")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    lettering.choose_fonts(ax)
    return ax


def _kept(x: Domains, left: Domains) -> Mask:
    if len(left) != len(x):
        raise InputError(f"the result has {len(left)} variables, and the constraint {len(x)}")
    kept = np.concatenate([np.zeros(0, bool), *map(np.isin, x.under(None), left.under(None))])
    if left.names != x.names or kept.sum() != len(left.values):
        raise InputError("the result has values that the constraint lacks, so it is another's")
    return kept


def _path(solution: Any, x: Domains) -> list[int]:
    if not axes.is_ordered(solution):
        raise InputTypeError(f"a solution is (n, x) or a list of values, not {solution!r:.60}")
    values, names = list(solution), x.names
    if (
        len(values) == 2
        and axes.is_ordered(values[1])
        and not (names and names.find(values[1]) is not None)
    ):
        values = list(values[1])
    if len(values) != len(x):
        raise InputError(f"the solution has {len(values)} values for {len(x)} variables")
    number = int64 if names is None else names.number
    path = [number(value, f"solution[{i}]") for i, value in enumerate(values)]
    for i, domain in enumerate(x.under(None)):
        if path[i] not in domain:
            raise InputError(f"solution[{i}]: {values[i]} is not in the domain {x[i]!r}")
    return path
