"""What every plot's axes have: names for values, labels for positions, and a legend."""

import datetime
import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence, Set
from numbers import Real
from typing import TYPE_CHECKING, Any

from ..errors import InputError, InputTypeError, SeqBinError
from ..instances.names import Names, quoted, written
from ..instances.tables import labels as labelled
from . import lettering

if TYPE_CHECKING:
    from matplotlib.axes import Axes

NAMED_ROWS = 60  # past this, only some rows keep their names

# Dates that give the same answer lie in one period. From the shortest period to the longest.
_PERIODS: list[Callable[[Any], Any]] = [
    *(
        lambda t, hours=hours: (t.toordinal(), getattr(t, "hour", 0) // hours)
        for hours in (1, 3, 6, 12, 24)
    ),
    lambda t: t.isocalendar()[:2],
    *(lambda t, months=months: (t.year, (t.month - 1) // months) for months in (1, 3, 12)),
]


def require_axes(ax: Any) -> None:
    try:
        from matplotlib import axes
    except ImportError as error:
        raise SeqBinError("plots need matplotlib: install the extra 'notebook'") from error
    if not (ax is None or isinstance(ax, axes.Axes)):
        raise InputTypeError(f"ax must be matplotlib's Axes, not {type(ax).__name__}")


def new_axes(width: float, height: float) -> "Axes":
    from matplotlib import pyplot

    return pyplot.subplots(figsize=(width, height), layout="constrained")[1]


def room(names: Iterable[Any]) -> float:
    """The inches that the longest of these names takes, beyond what short ones do."""
    longest = max((lettering.letters(written(name)) for name in names), default=0)
    return max(0, lettering.width("x" * min(longest, lettering.LONGEST), 9) / 72 - 0.7)


def points(ax: "Axes") -> tuple[float, float]:
    """The width and the height."""
    box, scale = ax.get_position(), 72 / ax.figure.dpi
    return box.width * ax.figure.bbox.width * scale, box.height * ax.figure.bbox.height * scale


def is_ordered(given: Any) -> bool:
    unordered = isinstance(given, str | bytes | Set | Mapping)
    return isinstance(given, Collection) and not unordered and getattr(given, "ndim", 1) == 1


def value_names(values: Sequence[Any], numbers: Sequence[Any], labels: Any) -> list[str]:
    """What to call each of the `values`. A list of `labels` is indexed by their `numbers`."""
    if labels is None:
        return [written(value) for value in values]
    table = labelled.of_mapping(labels) if isinstance(labels, Mapping) else labelled.read(labels)
    if isinstance(labels, Mapping) or (table and labelled.is_labelled(table.axes[0])):
        assert table is not None
        keys = Names(table.axes[0])
        places = [keys.labelled(value) for value in values]
        if keys and {*places} <= {None} and not any(isinstance(k, Real) for k in keys.columns):
            first = quoted(keys.columns[0])
            raise InputError(f"labels must map values to labels, but {first} is no value")
        return [
            written(v if k is None else table.cells[k]) for v, k in zip(values, places, strict=True)
        ]
    if not is_ordered(labels):
        raise InputTypeError(f"labels must be a mapping or a list, not {labels!r:.60}")
    texts = [written(label) for label in labels]
    if all(isinstance(number, int) and 0 <= number < len(texts) for number in numbers):
        return [texts[number] for number in numbers]
    if len(texts) != len(numbers):
        raise InputError(
            f"labels has {len(texts)} entries, for {len(numbers)} values from {quoted(values[0])} "
            f"to {quoted(values[-1])}; give one for each, or a mapping from values"
        )
    return texts


def label_rows(ax: "Axes", names: list[str]) -> None:
    step = 1 if len(names) <= NAMED_ROWS else math.ceil(len(names) / 30)
    size = min(10, 0.95 * points(ax)[1] * step / max(1, len(names)))
    ax.set_yticks(
        range(0, len(names), step), lettering.fitted(names[::step]), parse_math=False, size=size
    )


def label_positions(ax: "Axes", length: int, labels: Sequence[Any] | None) -> None:
    """Position i is at i, so that other lines can be drawn on the same axis."""
    from matplotlib import ticker

    if labels:
        width = 0.85 * points(ax)[0]
        ticks = _ticks(labels, max(2, min(31, int(width / 14))))
        texts = lettering.fitted(written(labels[i]) for i in ticks)
        is_crowded = max(lettering.width(text, 9) for text in texts) * len(texts) > width
        slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"}
        ax.set_xticks(ticks, texts, parse_math=False, size=9, **(slant if is_crowded else {}))
    else:
        ax.xaxis.set_major_locator(ticker.MaxNLocator(integer=True))
        ax.set_xlabel("position")
    ax.set_xlim(-0.5, max(1, length) - 0.5)


def _ticks(labels: Sequence[Any], most: int) -> Sequence[int]:
    """Many dates are marked where a day, a week or a month begins."""
    if len(labels) > most and all(isinstance(t, datetime.date) and t == t for t in labels):
        for period in _PERIODS:
            keys = list(map(period, labels))
            starts = [i for i in range(1, len(keys)) if keys[i] != keys[i - 1]]
            if 2 <= len(starts) < most:
                return [0] * (starts[0] >= len(labels) / most) + starts
    return range(0, len(labels), math.ceil(len(labels) / most))


def add_legend(ax: "Axes", handles: Sequence[Any], names: Sequence[str]) -> None:
    rows = max(4, int(points(ax)[1] / 14))
    legend = ax.legend(
        handles,
        ["?"] * len(names),  # matplotlib would drop a name that starts with an underscore
        loc="upper left",
        bbox_to_anchor=(1, 1),
        frameon=False,
        ncols=max(1, math.ceil(len(names) / rows)),
        fontsize=9,
    )
    for text, name in zip(legend.get_texts(), lettering.fitted(names), strict=True):
        text.set(text=name, parse_math=False)
