"""Costs, relations, lengths and prices are matched by their labels, or refused."""

import io
import math

import pandas as pd
import polars as pl
import pytest

import seqbin_py as sb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def sheet(text):
    return pd.read_csv(io.StringIO(text), index_col=0)


A_THEN_B = sb.Domains.from_table({"A": [1, 0], "B": [0, 1]})
WITH_A_GAP = sb.Domains.from_table({"A": [1, 0, 0], "B": [0, 0, 1], "idle": [0, 1, 0]})
SETUP = sheet("from,B,A\nB,0,90\nA,10,0")


@pytest.mark.parametrize(
    "cost",
    [
        SETUP,
        SETUP.loc[["A", "B"]],
        SETUP.stack(),
        SETUP.to_dict("index"),
        sheet("from, B , A\n B,0,90.0\nA ,10,0"),
        pl.DataFrame({"from": ["B", "A"], "B": [0, 10], "A": [90, 0]}),
        pl.DataFrame({"A": [0, 90], "B": [10, 0]}),
    ],
)
def test_costs_in_any_order_and_with_no_row_for_idle(cost):
    assert sb.change_cost(None, A_THEN_B, cost).solution()[0] == 10
    assert sb.change_cost(None, WITH_A_GAP, cost, idle="idle").solution()[0] == 10
    assert sb.run_cost(None, A_THEN_B, None, "open", changes=cost).solution()[0] == 10


def test_a_label_in_text_is_the_column_of_that_number():
    x = sb.Domains.from_table(sheet("slot,101,102\na,1,0\nb,0,1"))
    assert sb.change_cost(None, x, sheet("from,102,101\n102,0,9\n101,1,0")).solution()[0] == 1


@pytest.mark.parametrize("head", ["from,B,A", "from, B, A"])
def test_a_frame_of_0_and_1_is_a_relation(head):
    relation = sheet(f"{head}\nB,0,0\nA,1,0")
    assert sb.change(None, A_THEN_B, relation).solution()[0] == 1
    assert sb.change(None, WITH_A_GAP, relation > 0, idle="idle").solution()[0] == 1


def test_lengths_costs_by_length_and_prices():
    x = sb.Domains.from_table(sheet("hour,A,B\n8h,1,1\n9h,1,1\n10h,1,1"))
    plan = sb.run_cost(
        None,
        x,
        sheet("value,2,1\nB,1,50\nA,2,3"),
        "closed",
        longest=pd.Series({"B": None, "A": 1}),
        prices=sheet("hour,B,A\n10h,400,0\n9h,10,0\n8h,20,0"),
        changes={("B", "B"): math.inf},
    )
    assert plan.solution() == (34, ["B", "B", "A"])


@pytest.mark.parametrize(
    ("cost", "message"),
    [
        (sheet("f,A,B\nA,,10\nB,90,"), "row 'A', column 'A': the cell is blank; fill it in"),
        (sheet("f,A,B\nA,0,inf\nB,90,0"), "row 'A', column 'B': inf is not a finite amount"),
        (SETUP.reset_index(), r"'B' is not a number.*set_index\('from'\)"),
        (SETUP.drop(columns="B"), "no column named 'B'"),
        (SETUP.loc[["A", "B", "A"]], "the row 'A' twice"),
        (pl.DataFrame({"B": [0, 10], "A": [90, 0]}), "no row named 'A'"),
    ],
)
def test_a_refusal_names_the_place_and_the_remedy(cost, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.change_cost(None, A_THEN_B, cost)


def test_a_length_twice():
    with pytest.raises(sb.SeqBinError, match="longest has the entry 'A' twice"):
        sb.stretches(None, A_THEN_B, 1, pd.Series([2, 1, 1], ["A", "B", "A"]))


OUT_OF_ORDER = sb.Domains.from_table({100: [0, 1, 0], 10: [1, 0, 1]})


@pytest.mark.parametrize(
    ("call", "released", "remedy"),
    [
        (lambda: sb.change_cost(None, A_THEN_B, [[0, 10], [90, 0]], idle=0), 0, "idle='A'"),
        (lambda: sb.peak(None, OUT_OF_ORDER), 0, "sort the columns"),
        (lambda: sb.change(None, OUT_OF_ORDER, "<"), 1, "sort the columns"),
        (lambda: sb.change(None, A_THEN_B, [[True, False], [False, True]]), 1, "not as a matrix"),
    ],
)
def test_doubtful_names_keep_their_meaning_and_get_a_warning(call, released, remedy):
    with pytest.warns(UserWarning, match=remedy):
        assert call().solution()[0] == released


MARKS = "slot,A,B\nMon, X ,\nTue,x,x\nWed,,x"


@pytest.mark.parametrize("read", [sheet, lambda text: pl.read_csv(text.encode())])
def test_marks(read):
    assert sb.Domains.from_table(read(MARKS), free="x") == [{"A"}, {"A", "B"}, {"B"}]
    assert sb.Domains.from_table(read(MARKS), free="") == [{"B"}, set(), {"A"}]
    assert sb.Domains.from_table(read(MARKS), free="x").rows == ["Mon", "Tue", "Wed"]
    other = read(MARKS.replace("Wed,,", "Wed,yes,"))
    assert sb.Domains.from_table(other, free=["x", "Yes"])[2] == {"A", "B"}
    with pytest.warns(UserWarning, match=r"count as not free.*'yes'.*row 'Wed', column 'A'"):
        assert sb.Domains.from_table(other, free="x")[2] == {"B"}
    with pytest.raises(sb.SeqBinError, match='free="x"'):
        sb.Domains.from_table(read(MARKS))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("day;A;B\nMon;x;\n", "no columns.*sep="),
        ("day,A,B\nMon,x,\n,,\n", "row 2 of the table has no label"),
        ("day,A,B,\nMon,x,,\n", "column 3 of the table has no label"),
    ],
)
def test_what_a_spreadsheet_adds_gets_a_warning(text, cause):
    with pytest.warns(UserWarning, match=cause):
        sb.Domains.from_table(sheet(text), free="")


@pytest.mark.parametrize("text", ["from,A,B", "from,A,B\nC,1,2"])
def test_costs_with_too_few_rows_name_one_that_is_missing(text):
    with pytest.raises(sb.SeqBinError, match="no row named 'A'"):
        sb.change_cost(None, A_THEN_B, sheet(text))
