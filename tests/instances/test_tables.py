"""DataFrames, Series and mappings of columns, and input that looks like them."""

import pickle
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb

pytestmark = [
    pytest.mark.filterwarnings("error::UserWarning"),
]
CELLS = {"Lab": [0, 1, 1], "Aula": [1, 1, 0], "Hall": [0, 0, 0]}
FREE = pd.DataFrame(CELLS, ["Mon", "Tue", "Wed"]).astype(bool)


def test_a_frame_or_a_series_is_read_as_its_array():
    rows = [[1, 2], [2, 3], [5, 6]]
    for frame in (pd.DataFrame(rows), pd.DataFrame(rows, [7, 8, 9], ["a", "b"], "Int64")):
        assert sb.change(None, frame, "!=").x == rows
        assert sb.seq_bin(None, [1], "=", frame) == sb.seq_bin(None, [1], "=", rows)
    series = pd.Series([4, 2], [7, 8])
    assert sb.change(series, series, "<") == sb.change([2, 4], [4, 2], "<")
    assert sb.change(None, pd.Series([{1, 2}, {3}]), "<").x == [[1, 2], [3]]


@pytest.mark.parametrize(
    "x",
    [FREE, FREE.astype("boolean"), [row for _, row in FREE.iterrows()], [["Lab"]], ["Lab"], CELLS],
)
def test_a_table_or_a_string_as_plain_domains_points_to_the_remedy(x):
    with pytest.raises(sb.SeqBinError, match="from_table"):
        sb.change(None, x, "!=")


COSTS = {(0, 1): 50, (1, 3): 0, (0, 2): 1, (2, 3): 1}


@pytest.mark.parametrize(
    ("call", "released", "remedy"),
    [
        (lambda: sb.change(None, [[True, False, False]] * 2, "!=").count(), 4, "from_table"),
        (lambda: sb.change(None, np.array([[1, 0], [0, 1]]), "!=").count(), 4, "from_mask"),
        (lambda: sb.change(None, FREE.astype(int), "!=").count(), 8, "from_table"),
        (
            lambda: sb.seq_bin(None, [range(2)] * 4, "=", [[True, True], [False, True]]).count(),
            2,
            "argwhere",
        ),
        (
            lambda: sb.change(None, [0, {1, 2}, 3], lambda *p: COSTS[p]).solution(),
            (1, [0, 1, 3]),
            "change_cost",
        ),
        (
            lambda: sb.change_cost(None, [0, 1], pd.DataFrame([[0, 5], [2, 0]], [7, 8])).solution(),
            (5, [0, 1]),
            "mapping",
        ),
        (
            lambda: sb.change(None, np.ma.array([4, 5], mask=[0, 1]), "<").x,
            [[4], [5]],
            "compressed",
        ),
        (
            lambda: sb.smooth(0, 1, sb.Domains.from_table({10: [1, 0], 50: [0, 1]})).count(),
            1,
            "counts columns",
        ),
    ],
)
def test_doubtful_input_keeps_its_meaning_and_gets_one_warning(call, released, remedy):
    with pytest.warns(UserWarning, match=remedy) as caught:
        assert call() == released
    assert [warning.filename for warning in caught] == [__file__]


def test_labels_that_name_plain_values_are_matched():
    cost = pd.DataFrame([[3, 0], [0, 5]], index=[1, 0])
    assert sb.change_cost(None, [0, 1], cost).solution()[0] == cost.loc[0, 1] == 5


def test_plain_input_gets_none():
    for x in (
        [[0, 1]] * 3,
        [[True, False]] * 3,
        [0, [0, 1], 1],
        [{0, 1}, {1}],
        np.array([0, 1, 1]),
    ):
        assert sb.seq_bin(None, x, lambda v, w: int(v == w), [[0, 1], [1, 1]]).filter().gac


@pytest.mark.parametrize(
    "table",
    [
        CELLS,
        FREE,
        FREE.to_dict(),
        dict(FREE.items()),
        *(FREE.astype(kind) for kind in [int, float, object, "boolean", "Int64", "category"]),
    ],
)
def test_spellings_of_a_table(table):
    x = sb.Domains.from_table(table)
    assert [list(domain) for domain in x] == [["Aula"], ["Lab", "Aula"], ["Lab"]]
    assert x == sb.Domains.from_table(CELLS) == [{"Aula"}, {"Aula", "Lab"}, {"Lab"}]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        *(
            (
                pd.DataFrame({"Lab": pd.Series([1, None], ["Mon", "Tue"], kind)}),
                "'Tue', column 'Lab' is missing",
            )
            for kind in [float, object, "boolean", "Int64"]
        ),
        ({"Lab": [1, 2]}, "row 1, column 'Lab' is 2"),
        ({"slot": ["Mon"], "Lab": [1]}, "row 0, column 'slot' is 'Mon'"),
        ({"Lab": ["False"]}, "is 'False'"),
        ({"Lab": [1], "Aula": [1, 0]}, "'Aula' has 2 cells, and the first 1"),
        ({"Lab": {0, 1}}, "must be a list of cells"),
        (
            {"Lab": {"Mon": 1, "Tue": 0}, "Aula": {"Tue": 1, "Mon": 0}},
            "label their rows differently",
        ),
        (pd.DataFrame([[1, 0]], columns=["Lab", "Lab"]), "two columns are named 'Lab'"),
        (np.ones((2, 2), bool), "from_mask"),
    ],
)
def test_bad_tables(table, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.Domains.from_table(table)


def test_a_result_converts_back():
    x = sb.Domains.from_table(FREE)
    pd.testing.assert_frame_equal(x.to_table(), FREE)
    kept = sb.change(2, x, "<=").with_domains(1).filter().x
    assert sb.Domains.from_table(kept.to_table()) == kept == pickle.loads(pickle.dumps(kept))
    mask = np.array([[1, 0, 1, 0], [1, 1, 0, 0]], bool)
    kept = sb.change(0, sb.Domains.from_mask(mask), "!=").filter().x
    assert kept.to_mask().tolist() == [[True, False, False, False]] * 2
    with pytest.raises(sb.SeqBinError, match="no column for the value -1"):
        sb.change(0, [-1], "<").x.to_mask()


def test_pandas_is_optional():
    program = f"""
import sys; sys.modules["pandas"] = None
import seqbin_py as sb
assert sb.change(None, sb.Domains.from_table({CELLS}), "!=").filter().x.to_table() == {CELLS}"""
    subprocess.run([sys.executable, "-c", program], check=True)


@on(*BOTH_VERSIONS)
def test_tables_and_domains_as_a_models_data(solver):
    model = """enum Room; array[1..3, Room] of bool: table; array[1..3] of set of Room: free;
    array[1..2, 1..2] of float: mixed; array[1..2] of opt int: gaps; set of int: counts;
    array[1..2] of set of int: plain;
    output ["\\(table[1, ..]) \\(free) \\(mixed[2, 1]) \\(gaps)",
      " \\(card(counts)) \\(sum(plain[2]))"];"""
    data = {
        "Room": FREE.columns,
        "table": FREE,
        "free": sb.Domains.from_table(FREE),
        "mixed": pd.DataFrame({"a": [1, 2], "b": [0.5, 1.5]}),
        "gaps": pd.Series([7, None], dtype="Int64"),
        "counts": sb.change(range(10**6), [], "<").n,
        "plain": sb.change(0, [[], [2, 9]], "<").x,
    }
    shown = "[false, true, false] [{Aula}, {Lab, Aula}, {Lab}] 2.0 [7, <>] 1000000 11"
    assert str(sb.solve(model, data, solver)).strip() == shown
    with pytest.raises(sb.SeqBinError, match="mixed"):
        sb.solve(model, data | {"mixed": pd.DataFrame([[1, np.nan]] * 2)}, solver)
    with pytest.raises(sb.SeqBinError, match="data must be a dict"):
        sb.solve(model, FREE, solver)
