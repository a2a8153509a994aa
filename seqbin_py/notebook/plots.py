"""The position-by-value grid of a constraint, with what a filter keeps and a solution's path."""

import itertools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import limits
from ..checking.definition import pairs_of
from ..constraints import Constraint
from ..errors import InputError, SeqBinError
from ..integers import int64
from ..kinds import KINDS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..filtering.result import FilterResult

# From Okabe and Ito's palette. Shapes and line styles say everything that the colours do.
_KEPT, _REMOVED, _PATH = "#0072B2", "#D55E00", "#000000"


def plot(
    constraint: Constraint,
    result: "FilterResult | None" = None,
    solution: tuple[int, Sequence[int]] | Sequence[int] | None = None,
    *,
    labels: Mapping[int, str] | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw the values that `result` (by default the exact filter's) keeps and removes.

    `solution`, as (n, x) or x alone, is drawn as a path with its stretches shaded in turn.
    `labels` names the values.
    """
    try:
        from matplotlib import pyplot, ticker
    except ImportError as error:
        raise SeqBinError("plots need matplotlib: install the extra 'notebook'") from error
    x = constraint.x
    limits.require(len(x.values), limits.PLOT_VALUES, "a plot of {} values would be unreadable")
    result = constraint.filter() if result is None else result
    if len(result.x) != len(x):
        raise InputError(f"the result has {len(result.x)} variables, and the constraint {len(x)}")
    path = None if solution is None else _path(solution, constraint)

    # Rows are the distinct values, evenly spaced, so that {-10^12, 0, 1} can be read.
    distinct = np.unique(x.values)
    position = np.repeat(np.arange(len(x)), np.diff(x.offsets))
    row = np.searchsorted(distinct, x.values)
    kept = np.concatenate([np.zeros(0, bool), *map(np.isin, x, result.x)])
    if ax is None:
        size = np.clip(2.5 + 0.3 * len(x), 6, 12), np.clip(1.6 + 0.3 * len(distinct), 2.4, 7)
        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    marker = float(np.clip(min(500 / max(1, len(x)), 250 / max(1, len(distinct))), 1.5, 7))
    ax.plot(position[kept], row[kept], "o", color=_KEPT, ms=marker, label="kept")
    ax.plot(
        position[~kept], row[~kept], "x", color=_REMOVED, ms=marker, mew=marker / 4, label="removed"
    )
    if path:
        rows, pairs = np.searchsorted(distinct, path).tolist(), pairs_of(constraint, path)
        _draw_path(ax, rows, pairs, has_costs="cost" in constraint.parameters)
        if idle := [i for i, v in enumerate(path) if v == constraint.parameters.get("idle")]:
            style: dict[str, Any] = {
                "color": _PATH,
                "mfc": "none",
                "ms": 1.6 * marker,
                "label": "idle",
            }
            ax.plot(idle, [rows[i] for i in idle], "s", **style)

    ticks = np.arange(0, len(distinct), max(1, len(distinct) // 15))
    names = [(labels or {}).get(v, str(v)) for v in distinct[ticks].tolist()]
    ax.set_yticks(ticks, names, parse_math=False)
    ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
    ax.set(xlabel="position", ylabel="value")
    ax.set(xlim=(-0.5, max(1, len(x)) - 0.5), ylim=(-0.5, max(1, len(distinct)) - 0.5))
    outcome = (
        f"{KINDS[constraint.kind].count} in {result.n.text(4)}" if result.feasible else "infeasible"
    )
    ax.set_title(f"{constraint.kind}: {outcome}", loc="left")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax


def _path(solution: Any, constraint: Constraint) -> list[int]:
    if len(solution) == 2 and np.ndim(solution[1]) == 1:
        solution = solution[1]
    path = [int64(value, f"solution[{i}]") for i, value in enumerate(solution)]
    if len(path) != len(constraint.x):
        raise InputError(f"the solution has {len(path)} values for {len(constraint.x)} variables")
    for i, value in enumerate(path):
        if value not in constraint.x[i]:
            raise InputError(f"solution[{i}]: {value} is not in the domain {constraint.x[i]!r}")
    return path


def _draw_path(
    ax: "Axes", rows: list[int], pairs: list[tuple[int, int, int]], *, has_costs: bool
) -> None:
    labels = (
        ["free pair", "pair with a cost"] if has_costs else ["within a stretch", "counted pair"]
    )
    # The pair that closes a ring leaves on the right, and comes back on the left.
    lines = [(i, j + len(rows) * (j <= i), amount) for i, j, amount in pairs]
    lines += [(i - len(rows), j, amount) for i, j, amount in pairs if j <= i]
    for counts, (style, label) in enumerate(zip(["-", ":"], labels, strict=True)):
        ends = [(i, j) for i, j, amount in lines if bool(amount) == counts]
        xs = [v for i, j in ends for v in (i, j, np.nan)]
        ys = [v for i, j in ends for v in (rows[i % len(rows)], rows[j % len(rows)], np.nan)]
        ax.plot(xs, ys, style, color=_PATH, label=label, zorder=1.5)
    counted = [(i, j, amount) for i, j, amount in pairs if amount and i < j]
    if has_costs and len(rows) <= 60:
        for i, j, amount in counted:
            box = {"boxstyle": "round,pad=0.15", "color": "white"}
            ax.text(
                (i + j) / 2,
                (rows[i] + rows[j]) / 2,
                f"{amount:,}",
                ha="center",
                va="center",
                size=8,
                bbox=box,
            )
    edges = [0, *(j for _, j, _ in counted), len(rows)]
    for start, end in list(itertools.pairwise(edges))[::2]:
        ax.axvspan(start - 0.5, end - 0.5, color="0.92", zorder=0)
