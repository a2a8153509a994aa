"""Rows of values, as coloured runs."""

import contextlib
import itertools
import math
from collections.abc import Collection, Hashable, Mapping, Sequence
from enum import Enum
from numbers import Real
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .. import limits
from ..errors import InputError, InputTypeError, public
from ..instances.names import Names, plain, quoted
from ..instances.tables import labels as labelled
from ..instances.tables.labels import Labelled
from . import axes, lettering

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, and a grey. Further values repeat it, with hatching.
_COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#999999"]
_HATCHES = [None, "///", "...", "xxx", "\\\\\\", "---", "ooo", "|||"]
_LISTED = len(_COLOURS) * len(_HATCHES)  # values in the legend
_ALIKE = 0.25  # the distance in RGB below which two colours are easily confused
_FONT, _NAMED_RUNS = 8, 1500

Run = tuple[int, int, int]  # its row, its first position, and its length


class _Fill(NamedTuple):
    colour: Any
    hatch: str | None


@public
def plot_plan(
    plan: Any,
    labels: Mapping[Any, str] | Collection[str] | None = None,
    ax: "Axes | None" = None,
    *,
    colors: Mapping[Any, Any] | None = None,
) -> "Axes":
    """Draw rows of values as coloured runs, with a legend. Blank cells stay blank.

    Args:
        plan: A 2-D array, a DataFrame or a mapping of rows; or one row, as a list, a Series or a
            `solution()`.
        labels: What to call the values: a mapping from them, or a list that is indexed by them or
            has one label for each.
        ax: The matplotlib axes to draw on. By default it makes a new figure.
        colors: A mapping from values, or from their labels, to any of matplotlib's colours. It may
            have values that this plan lacks, so one mapping serves for several plans.

    Returns:
        The axes, on which position i is at i.

    >>> ax = sb.plot_plan({"Ann": [0, 0, 1], "Bo": [1, 1, 0]}, labels=["off", "on"])
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['off', 'on']
    """
    axes.require_axes(ax)
    table = _rows(plan)
    runs = _runs(table)
    values = _in_order(list(runs), labels if isinstance(labels, Mapping) else colors)
    numbers = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
    names = axes.value_names(numbers, numbers, labels)
    (height, length), (rows, positions) = table.cells.shape, table.axes
    fills = _fills(numbers, names, colors)
    has_labels = labelled.is_labelled(positions)
    beside = 0.0
    if ax is None:
        lines = max(0.32 * height, 0.2 * min(len(values), 16))
        beside = axes.room(rows[:100]) + axes.room(names[:_LISTED]) * min(1 + len(values) // 16, 3)
        below = 0.5 * has_labels + 0.7 * axes.room(positions[:100])
        size = float(np.clip(3 + 0.8 * length, 6, 12)), min(1.2 + lines, 11.5)
        ax = axes.new_axes(size[0] + beside, size[1] + below)
    axes.label_positions(ax, length, positions if has_labels else None)
    is_one = height == 1 and not labelled.is_labelled(rows)
    axes.label_rows(ax, [] if is_one else axes.value_names(rows, rows, None))
    ax.set_ylim(max(1, height) - 0.5, -0.5)
    ax.tick_params(axis="y", length=0)
    ax.spines[["left", "top", "right"]].set_visible(False)

    grid = np.subtract(axes.points(ax), (0.8 * 72 * beside, 0))
    wide, high = np.divide(grid, (max(1, length), max(1, height)))
    shapes = [_draw(ax, runs[v], fill, wide, high) for v, fill in zip(values, fills, strict=True)]
    if high >= 1.5 * _FONT and sum(map(len, runs.values())) <= _NAMED_RUNS:
        for value, fill, name in zip(values, fills, lettering.fitted(names), strict=True):
            _write(ax, runs[value], fill, name, wide)
    if shapes:
        axes.add_legend(ax, shapes[:_LISTED], names[:_LISTED])
    if len(values) > _LISTED:
        ax.set_title(f"the legend has {_LISTED} of the {len(values):,} values", loc="right", size=9)
    lettering.choose_fonts(ax)
    return ax


def _rows(plan: Any) -> Labelled:
    if plan is None:
        raise InputError("there is no plan to draw; the constraint's explain() says why")
    if (
        isinstance(plan, tuple)
        and len(plan) == 2
        and isinstance(plan[0], Real)
        and isinstance(plan[1], list)
    ):
        plan = plan[1]
    table = labelled.read_any(plan, "the plan", 2)
    if table is None:
        if not (axes.is_ordered(plan) or getattr(plan, "ndim", 0) == 2):
            hint = '; give one of its arrays, as in result.table("room")' * hasattr(
                plan, "solution"
            )
            raise InputTypeError(f"a plan is rows of values, not {plan!r:.60}{hint}")
        table = labelled.deepened(labelled.of_array(labelled.objects(plan)), "the plan", 2)
    if len(table.axes) == 1:
        name = getattr(plan, "name", None)
        table = Labelled(table.cells[None], ([name] if name else range(1), *table.axes))
    limits.require(table.cells.size, limits.PLOT_VALUES, "a plot of {} values would be unreadable")
    return table


def _runs(table: Labelled) -> dict[Any, list[Run]]:
    runs: dict[Any, list[Run]] = {}
    for row, cells in enumerate(table.cells):
        values = [None if labelled.is_blank(cell) else plain(cell) for cell in cells]
        for i, value in enumerate(values):
            if not isinstance(value, Hashable):
                raise InputTypeError(
                    f"{table.place('the plan', (row, i))}: {quoted(value):.60} is not one value; "
                    "a plan has rows of equal length, and at most 2 dimensions"
                )
        start = 0
        for value, run in itertools.groupby(values):
            length = len(list(run))
            if value is not None:
                runs.setdefault(value, []).append((row, start, length))
            start += length
    return runs


def _in_order(values: list[Any], labels: Any) -> list[Any]:
    """So that two plans over the same values have the same colours. A mapping sets the order."""
    if all(isinstance(v, Enum) for v in values):
        values.sort(key=lambda v: list(v.__class__.__members__).index(v.name))
    else:
        with contextlib.suppress(TypeError):
            values = sorted(values)
    if isinstance(labels, Mapping):
        rank = {value: k for k, value in enumerate(labels)}
        values.sort(key=lambda v: rank.get(v, len(rank)))
    return values


def _fills(values: list[Any], names: list[str], colors: Any) -> list[_Fill]:
    """A value with no colour of its own takes the next of the palette that is far from those."""
    from matplotlib.colors import is_color_like, to_rgb

    if not (colors is None or hasattr(colors, "items")):
        raise InputTypeError(f"colors must map values to colours, not {colors!r:.60}")
    given = dict(() if colors is None else colors.items())
    for key, colour in given.items():
        if not is_color_like(colour):
            raise InputError(
                f"colors[{quoted(key)}]: {colour!r:.60} is not a colour of matplotlib's"
            )
    keys, own = Names(given), list(given.values())
    places = [
        keys.labelled(name if keys.labelled(value) is None else value)
        for value, name in zip(values, names, strict=True)
    ]
    far = [c for c in _COLOURS if all(math.dist(to_rgb(c), to_rgb(o)) > _ALIKE for o in own)]
    fills = (_Fill(colour, hatch) for hatch in _HATCHES for colour in far or _COLOURS)
    others = itertools.islice(itertools.cycle(fills), 0 if far else len(_COLOURS), None)
    return [next(others) if k is None else _Fill(own[k], None) for k in places]


def _draw(ax: "Axes", runs: Sequence[Run], fill: _Fill, wide: float, high: float) -> Any:
    """The runs of one value. A cell is `wide` by `high` points."""
    from matplotlib.collections import PolyCollection

    row, start, length = np.array(runs).T
    half = 0.42 if high >= 6 else 0.5
    xs = (start - 0.5)[:, None] + length[:, None] * np.array([0, 1, 1, 0])
    ys = row[:, None] + half * np.array([-1, -1, 1, 1])
    shapes = PolyCollection(
        list(np.stack([xs, ys], axis=-1)),
        facecolor=fill.colour,
        hatch=fill.hatch,
        edgecolor="white",
        linewidth=1 if wide >= 6 and high >= 6 else 0,
        snap=wide >= 1,  # a run narrower than a pixel must tint it, not vanish
    )
    ax.add_collection(shapes, autolim=False)
    return shapes


def _write(ax: "Axes", runs: Sequence[Run], fill: _Fill, name: str, wide: float) -> None:
    """The name, in each run that has room for it."""
    from matplotlib.colors import to_rgb

    is_dark = np.dot(to_rgb(fill.colour), (0.3, 0.6, 0.1)) < 0.5
    style: dict[str, Any] = {"ha": "center", "va": "center", "size": _FONT, "parse_math": False}
    if fill.hatch:
        style["bbox"] = {"color": fill.colour, "pad": 1}
    for row, start, length in runs:
        if lettering.width(name, _FONT) <= 0.9 * length * wide:
            middle = start + (length - 1) / 2
            ax.text(middle, row, name, color="white" if is_dark else "black", **style)
