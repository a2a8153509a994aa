"""What a plot draws on its grid: marks or an image for the values, and a path for a solution."""

import itertools
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ..checking.definition.meanings import meaning
from ..checking.definition.runs import Runs
from ..constraints import Constraint
from ..instances.integers import Ints, Mask

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's palette. Shapes, line styles and lightness say all that the colours do.
_KEPT, _REMOVED, _PALE, _PATH = "#0072B2", "#D55E00", "#F6D5B8", "#000000"
_CELLS = 400, 200  # of an image, across and up: each then has two pixels or more


@dataclass(frozen=True)
class Grid:
    ax: "Axes"
    positions: int
    rows: int
    is_image: bool

    @property
    def _marker(self) -> float:
        return float(np.clip(min(500 / max(1, self.positions), 400 / max(1, self.rows)), 1.5, 7))

    def draw_values(self, position: Ints, row: Ints, kept: Mask) -> None:
        if self.is_image:
            self._draw_image(position, row, kept)
            return
        ax, size = self.ax, self._marker
        ax.plot(position[kept], row[kept], "o", color=_KEPT, ms=size, label="kept")
        ax.plot(
            position[~kept], row[~kept], "x", color=_REMOVED, ms=size, mew=size / 4, label="removed"
        )

    def _draw_image(self, position: Ints, row: Ints, kept: Mask) -> None:
        """Where a cell stands for several values, it shows the share of them that is kept."""
        from matplotlib.colors import to_rgb

        sides = max(1, self.positions), max(1, self.rows)
        wide, high = (math.ceil(side / most) for side, most in zip(sides, _CELLS, strict=True))
        shape = math.ceil(sides[1] / high), math.ceil(sides[0] / wide)
        cell = np.ravel_multi_index((row // high, position // wide), shape)
        given, left = (np.bincount(each, minlength=math.prod(shape)) for each in (cell, cell[kept]))
        # One kept value among many must not fade from sight.
        share = np.where(left > 0, 0.5 + 0.5 * left / np.maximum(given, 1), 0)[:, None]
        colours = share * to_rgb(_KEPT) + (1 - share) * to_rgb(_PALE)
        colours[given == 0] = 1
        self.ax.imshow(
            colours.reshape(*shape, 3),
            aspect="auto",
            interpolation="nearest",
            origin="lower",
            extent=(-0.5, shape[1] * wide - 0.5, -0.5, shape[0] * high - 0.5),
        )
        self.ax.plot([], [], "s", color=_KEPT, label="kept")
        if wide * high > 1:
            middle = np.mean([to_rgb(_KEPT), to_rgb(_PALE)], axis=0)
            self.ax.plot([], [], "s", color=middle, label="partly kept")
        self.ax.plot([], [], "s", color=_PALE, label="removed")

    def draw_path(self, constraint: Constraint, path: list[int], rows: list[int]) -> None:
        pairs, has_costs = meaning(constraint).pairs(path), constraint.kind == "change_cost"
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
            width = 0.4 if self.is_image and counts else 1.5
            self.ax.plot(xs, ys, style, color=_PATH, label=label, zorder=1.5, linewidth=width)
        if self.is_image:
            return
        counted = [(i, j, amount) for i, j, amount in pairs if amount and i < j]
        edges = [0, *(j for _, j, _ in counted), len(rows)]
        for start, end in list(itertools.pairwise(edges))[::2]:
            self.ax.axvspan(start - 0.5, end - 0.5, color="0.92", zorder=0)
        if has_costs and len(rows) <= 60:
            box = {"boxstyle": "round,pad=0.15", "color": "white"}
            for i, j, amount in counted:
                middle = (i + j) / 2, (rows[i] + rows[j]) / 2
                self.ax.text(*middle, f"{amount:,}", ha="center", va="center", size=8, bbox=box)
        if constraint.kind == "run_cost" and len(rows) <= 60:
            self._write_run_costs(Runs(constraint.parameters), path, rows, edges)
        if idle := [i for i, v in enumerate(path) if v == constraint.parameters.get("idle")]:
            hollow: dict[str, Any] = {"color": _PATH, "mfc": "none", "ms": 1.6 * self._marker}
            self.ax.plot(idle, [rows[i] for i in idle], "s", label="idle", **hollow)

    def _write_run_costs(
        self, rule: Runs, path: list[int], rows: list[int], edges: list[int]
    ) -> None:
        """A run that goes round a ring has its cost at the end."""
        runs = rule.runs(path)
        for run, (start, end) in zip(
            runs[::-1], list(itertools.pairwise(edges))[::-1], strict=False
        ):
            if cost := rule.cost(*run):
                middle = (start + end - 1) / 2, rows[start]
                shift: dict[str, Any] = {"xytext": (0, 6), "textcoords": "offset points"}
                self.ax.annotate(f"{cost:,}", middle, ha="center", size=8, **shift)
