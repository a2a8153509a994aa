import numpy as np
import pandas as pd
import polars as pl
import pytest

import seqbin_py as sb

PLAN = [["a", "a", "b"], ["b", None, "a"]]


def runs(ax):
    """For each name in the legend: the row, the first position and the length of each run."""
    ax.figure.canvas.draw()
    names = [text.get_text() for text in ax.get_legend().get_texts()]
    boxes = ([path.get_extents() for path in shapes.get_paths()] for shapes in ax.collections)
    return {
        name: [(round(box.intervaly.mean()), box.x0 + 0.5, box.width) for box in own]
        for name, own in zip(names, boxes, strict=True)
    }


def texts(labels):
    return [label.get_text() for label in labels]


@pytest.mark.parametrize(
    "spelling",
    [list, np.array, pd.DataFrame, lambda rows: dict(zip("xy", rows, strict=True))],
)
def test_each_run_is_one_box(spelling):
    ax = sb.plot_plan(spelling(PLAN))
    assert runs(ax) == {"a": [(0, 0, 2), (1, 2, 1)], "b": [(0, 2, 1), (1, 0, 1)]}
    assert len({tuple(shapes.get_facecolor()[0]) for shapes in ax.collections}) == 2


def test_one_row_and_labels_that_stay_text():
    solution = sb.change(None, [1, 1, 2], "!=").solution()
    for plan in (solution, solution[1], pd.Series(solution[1]), pl.Series(solution[1])):
        ax = sb.plot_plan(plan, {1: "$\\bad{$", 2: "_hidden"})
        assert runs(ax) == {"$\\bad{$": [(0, 0, 2)], "_hidden": [(0, 2, 1)]}


@pytest.mark.parametrize(("days", "second"), [(7, "2027-01-02"), (365, "2027-02-01")])
def test_dates_are_as_people_write_them(days, second):
    dates = pd.date_range("2027-01-01", periods=days)
    ax = sb.plot_plan(pd.DataFrame(1, ["Ward A"], dates))
    assert texts(ax.get_yticklabels()) == ["Ward A"]
    grid = sb.plot(sb.peak(None, sb.Domains.from_table(pd.DataFrame({"on": 1}, dates))))
    for each in (ax, grid):
        assert texts(each.get_xticklabels())[:2] == ["2027-01-01", second]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (None, "explain"),
        ([[1, 2], [1]], "differ in length"),
        (np.ones((2, 2, 2)), "rows of values"),
        ("abc", "rows of values"),
        (np.ones((1000, 1000)), "the limit is"),
    ],
)
def test_anything_else_is_refused(plan, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.plot_plan(plan)
