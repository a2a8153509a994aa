import numpy as np
import pandas as pd
import pytest

import seqbin_py as sb

TIGHT = sb.change([1, 2], [[0], [0, 1, 10**12], [0]], "!=")


def test_a_plot_tells_kept_from_removed_by_shape():
    ax = sb.plot(TIGHT, solution=TIGHT.solution(), labels={0: "$\\bad{$"})
    lines = {line.get_label(): line for line in ax.lines}
    assert lines["kept"].get_xydata().tolist() == [[0, 0], [1, 1], [1, 2], [2, 0]]
    assert lines["removed"].get_xydata().tolist() == [[1, 0]]
    assert lines["kept"].get_marker() != lines["removed"].get_marker()
    assert (len(lines["counted pair"].get_xdata()), len(lines["within a stretch"].get_xdata())) == (
        6,
        0,
    )
    ax.figure.canvas.draw()
    for odd in (sb.change(0, [], "<"), sb.change(0, [[]], "<")):
        sb.plot(odd).figure.canvas.draw()
    with pytest.raises(sb.SeqBinError, match="not in the domain"):
        sb.plot(TIGHT, solution=[0, 5, 0])


def drawn(ax):
    return {line.get_label(): np.nan_to_num(line.get_xydata()).tolist() for line in ax.lines}


def row_names(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


def test_a_result_may_come_alone_and_a_solution_second():
    with_path = drawn(sb.plot(TIGHT, solution=TIGHT.solution()))
    assert drawn(sb.plot(TIGHT, TIGHT.solution())) == drawn(sb.plot(TIGHT, [0, 1, 0])) == with_path
    assert drawn(sb.plot(TIGHT.filter(), solution=TIGHT.solution())) == with_path
    paper = TIGHT.filter("paper")
    assert sb.plot(paper).get_title("left") == "change: n in {1, 2}"


@pytest.mark.parametrize("spelling", [list, tuple, pd.Index, np.array, pd.Series])
def test_labels_by_value_or_one_for_each(spelling):
    for x, expected in [([0, 2], "ac"), ([1, 2], "bc"), ([10, 20, 30], "abc")]:
        ax = sb.plot(sb.change(None, x, "<"), labels=spelling(list("abc")))
        assert row_names(ax) == list(expected)


@pytest.mark.parametrize(
    ("arguments", "options"),
    [
        ([TIGHT.x], {}),
        ([TIGHT.solution()], {}),
        ([TIGHT, "exact"], {}),
        ([TIGHT, 3], {}),
        ([TIGHT, TIGHT], {}),
        ([TIGHT, sb.change(None, [7, 8, 9], "<").filter()], {}),
        ([TIGHT, TIGHT.solution(), TIGHT.filter()], {}),
        ([TIGHT], {"solution": iter([0, 1, 0])}),
        ([TIGHT], {"labels": "abc"}),
        ([TIGHT], {"labels": ["a", "b"]}),
        ([TIGHT], {"labels": {"a": 0}}),
        ([TIGHT], {"ax": 1}),
    ],
)
def test_anything_else_is_refused(arguments, options):
    with pytest.raises(sb.SeqBinError):
        sb.plot(*arguments, **options)


def test_sixty_rows_keep_their_names_and_do_not_overlap():
    names = [f"Room {k}" for k in range(60)]
    constraint = sb.change(None, sb.Domains.from_table(dict.fromkeys(names, (1, 1, 1))), "!=")
    ax = sb.plot(constraint, constraint.solution())
    ax.figure.canvas.draw()
    assert row_names(ax) == names
    lower, upper = (label.get_window_extent() for label in ax.get_yticklabels()[:2])
    assert lower.y1 <= upper.y0 + 1


def test_a_large_grid_is_an_image_in_which_one_kept_value_shows():
    ax = sb.plot(sb.change(0, [range(70)] * 999 + [5], "!="))
    (image,) = ax.images
    blue = image.get_array()[:, :-1, 2] > image.get_array()[:, :-1, 0]
    assert np.flatnonzero(blue.any(axis=1)).tolist() == [5]
    assert blue[5].all()


def test_a_plan_shows_what_each_run_costs():
    constraint = sb.run_cost(None, [1, 2, 2, 1], {1: [9, 4], 2: [1, 7]}, "ring")
    ax = sb.plot(constraint, constraint.solution())
    assert {text.xy: text.get_text() for text in ax.texts} == {(3, 0): "4", (1.5, 1): "7"}


def test_a_plan_with_decimals_quotas_and_a_past_is_drawn_with_its_runs_costs():
    rules = {"cost": {"on": [0.25], "off": [0.5]}, "counts": {"on": 2}, "before": ["off"]}
    c = sb.run_cost(prices={"off": [0] * 4, "on": [0.1, 0.2, 0.4, 0.5]}, ends="open", **rules)
    assert [(text.xy[0], text.get_text()) for text in sb.plot(c, c.solution()).texts] == [
        (2.5, "0.5"),
        (0.5, "0.25"),
    ]
    assert [text.get_text() for text in sb.plot_plan(c.solution()).texts] == ["off", "on"]
