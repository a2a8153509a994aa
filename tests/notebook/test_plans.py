import numpy as np
import pandas as pd
import polars as pl
import pytest
from matplotlib.colors import to_hex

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


def legend_colours(ax):
    legend = ax.get_legend()
    pairs = zip(legend.texts, legend.legend_handles, strict=True)
    return {text.get_text(): to_hex(shape.get_facecolor()) for text, shape in pairs}


def test_a_value_keeps_the_colour_that_it_is_given():
    colors = {"Night": "navy", "Early": "#0072b2", "Late": "red"}
    for row in ["Early", "Night"], ["Early", "Leave", "Night"]:
        drawn = legend_colours(sb.plot_plan(row, colors=colors))
        assert (drawn["Night"], drawn["Early"]) == ("#000080", "#0072b2")
        assert len({*drawn.values()}) == len(row)
    assert (
        legend_colours(sb.plot_plan([0, 1], ["off", "on"], colors={"on": "r"}))["on"] == "#ff0000"
    )
    with pytest.raises(sb.SeqBinError, match=r"colors\['Night'\]: 'nvy' is not a colour"):
        sb.plot_plan(["Night"], colors={"Night": "nvy"})


@pytest.mark.filterwarnings("error")
def test_long_names_stay_inside_the_picture_and_leave_it_room():
    names = [f"{'Intensive care, ' * 3}team {k} of the east wing, second floor" for k in range(3)]
    ax = sb.plot_plan(pd.DataFrame([names] * 3, names, names))
    ax.figure.canvas.draw()
    assert ax.get_window_extent().width / ax.figure.dpi > 3.5
    texts = [*ax.get_yticklabels(), *ax.get_xticklabels(), *ax.get_legend().texts]
    corners = [corner for text in texts for corner in text.get_window_extent().corners()]
    assert all(ax.figure.bbox.padded(1).contains(*corner) for corner in corners)
    assert len({text.get_text() for text in ax.get_legend().texts}) == 3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    # matplotlib brings a font with the first, and .ci/run installs one with the second.
    "name",
    ["\N{CIRCLED LATIN CAPITAL LETTER N}", pytest.param("夜勤", marks=pytest.mark.full)],
)
def test_a_font_that_has_the_letters_is_used(name):
    ax = sb.plot_plan(pd.DataFrame([[name]], [name], [name]))
    ax.figure.canvas.draw()
    assert ax.get_legend().texts[0].get_text() == name


def test_letters_that_no_font_has_give_one_warning(recwarn):
    name = "\U0010fffd\U0010fffc"
    sb.plot_plan(pd.DataFrame([[name]], [name], [name])).figure.canvas.draw()
    assert ["no installed font" in str(each.message) for each in recwarn] == [True]
