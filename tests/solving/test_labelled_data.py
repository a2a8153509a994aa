"""A model's data are matched by their labels, or refused; never poured into another shape."""

import enum
import io
import json
import re
import unicodedata

import numpy as np
import pandas as pd
import polars as pl
import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.cli import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

Paint = enum.Enum("Paint", ["White", "Black"])
SQUARE = "enum P = {White, Black}; array[P, P] of int: a;"
SETUP = pd.DataFrame([[0, 90], [10, 0]], ["Black", "White"], ["Black", "White"])
RIGHT = "[0, 10, 90, 0]"
SHIFTS = "enum S = {Day, Night}; array[S] of int: a;"
GRID = "enum S = {Day, Night}; int: n = 3; array[S, 1..n] of int: a;"


def sheet(text):
    return pd.read_csv(io.StringIO(text), index_col=0)


def seen(model, a, solver="gecode", **more):
    return str(sb.solve(model + "output [show(array1d(a))];", {"a": a} | more, solver)).strip()


MATCHED = [
    (SQUARE, SETUP, RIGHT),
    (SQUARE, SETUP.loc[["White", "Black"]], RIGHT),
    (SQUARE, SETUP.stack(), RIGHT),
    (SQUARE, SETUP.stack().to_dict(), RIGHT),
    (SQUARE, SETUP.to_dict("index"), RIGHT),
    (SQUARE, SETUP.rename(index=Paint.__getitem__).to_dict("index"), RIGHT),
    (SQUARE, sheet("from, Black, White\nBlack ,0,90.0\n White,10,0"), RIGHT),
    (SQUARE, pl.DataFrame({"from": ["Black", "White"], "Black": [0, 10], "White": [90, 0]}), RIGHT),
    (SQUARE, pd.DataFrame([[0, 10], [90, 0]], columns=["White", "Black"]), RIGHT),
    (SHIFTS, pd.Series({"Night": 3, "Day": 5}), "[5, 3]"),
    (SHIFTS, {"Night": 3, "Day": 5}, "[5, 3]"),
    (SHIFTS, sheet("shift,most\nNight,3\nDay,5"), "[5, 3]"),
    (SHIFTS.replace("of int", "of opt int"), pd.Series({"Night": 3, "Day": None}), "[<>, 3]"),
    (SHIFTS.replace("of int", "of set of int"), {"Night": {3}, "Day": range(2)}, "[0..1, 3..3]"),
    (GRID, pd.DataFrame({"Night": [4, 5, 6], "Day": [1, 2, 3]}), "[1, 2, 3, 4, 5, 6]"),
    (GRID, sheet("s,3,1,2\nNight,6,4,5\nDay,3,1,2"), "[1, 2, 3, 4, 5, 6]"),
    (GRID, {"Night": [4, 5, 6], "Day": [1, 2, 3]}, "[1, 2, 3, 4, 5, 6]"),
    ("enum S = {A, B, C}; set of S: T = B..C; array[T] of int: a;", {"C": 2, "B": 1}, "[1, 2]"),
    ("enum R = {'Room 1', '101'}; array[R] of int: a;", pd.Series({101: 2, "Room 1": 1}), "[1, 2]"),
    (
        "test f(array[1..9] of int: a) = true;  % ; array[1..7] of int: a;"
        f'\nstring: s = "; array[1..8] of int: a;"; {SHIFTS}',
        pd.Series({"Night": 3, "Day": 5}),
        "[5, 3]",
    ),
]
BY_POSITION = [
    (SQUARE, pd.DataFrame([[0, 10], [90, 0]]), RIGHT),
    (SHIFTS, pd.Series([7, 8], [1, 0]), "[7, 8]"),
    (SQUARE, [0, 10, 90, 0], RIGHT),
    ("array[1..3] of int: a;", pd.Series([7, 8, 9], [2, 0, 1]), "[7, 8, 9]"),
    ("array[1..3] of int: a;", pd.DataFrame([[7], [8], [9]]), "[7, 8, 9]"),
    ("array[int, int] of int: a;", SETUP, "[0, 90, 10, 0]"),
]


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("is_sample", [True, pytest.param(False, marks=pytest.mark.full)])
def test_labels_are_matched_and_other_data_go_by_position(solver, is_sample):
    cases = [case for k, case in enumerate(MATCHED + BY_POSITION) if (k % 5 == 0) == is_sample]
    assert [seen(model, a, solver) for model, a, _ in cases] == [right for *_, right in cases]


REFUSED = [
    (SQUARE, SETUP.drop(index="Black"), "no row named 'Black'"),
    (SQUARE, SETUP.rename(columns={"White": "Wite"}), "no column named 'White'"),
    (SQUARE, SETUP.reset_index(drop=True), "no row named 'White'"),
    (SQUARE, SETUP.assign(Total=1), "the column 'Total', which is not one of 'White', 'Black'"),
    (SQUARE, SETUP.reset_index(), r"row 0, column 'index': 'Black' is not a number.*set_index"),
    (SQUARE, SETUP.replace(0, np.nan), "row 'Black', column 'Black': the cell is blank"),
    (SQUARE, SETUP.replace(10, 37.5), "row 'White', column 'Black': 37.5 is not an integer"),
    (SHIFTS, pd.Series([1, 2, 3], ["Day", "Night", "Day"]), "the entry 'Day' twice"),
    (SHIFTS, {"day": 1, "night": 2}, "no entry named 'Day'"),
    ("array[1..2] of bool: a;", pd.Series(["yes", "no"]), "'yes' is not a Boolean; .* == "),
    ("array[1..2] of bool: a;", ["yes", "no"], "'yes' is not a Boolean"),
    (GRID, pd.DataFrame([[1, 2]] * 3), "the shape 3 by 2, but the model declares 2 by 3"),
    (GRID, [[1, 2]] * 3, "the shape 3 by 2, but the model declares 2 by 3"),
    (GRID, np.ones((2, 2), int), "the shape 2 by 2, but the model declares 2 by 3"),
    ("array[1..4] of int: a;", SETUP, "the shape 2 by 2, but the model declares any length"),
    ("array[1..1, 1..2, 1..3] of int: a;", np.ones((1, 3, 2), int), "1 by 3 by 2, .* 1 by 2 by 3"),
]


@on(*BOTH_VERSIONS)
def test_refusals_say_where_and_why(solver):
    for model, a, message in REFUSED:
        with pytest.raises(sb.SeqBinError, match=rf"\ba\b.*{message}"):
            seen(model, a, solver)


UNMATCHED = {  # an index set, the labels, and what the warning says of them
    "S": (["night", "day"], "'night' .* none of 'Day', 'Night'; .* letter case"),
    "1..2": ([2, 5], r"only some of its labels \(2, 5\)"),
    "Room": (["Oak Hall", "Ash Hall"], "'Oak Hall' .* none of 'Ash', 'Oak'"),
    "Date": (pd.date_range("2027-02-01", periods=2), "2027-02-01 .* none of 2027-03-01"),
    "2026..2027": ([2025, 2024], "2025 .* none of 2026, 2027"),
}


def test_labels_that_match_nothing_get_one_warning_and_go_by_position():
    model = "enum S = {Day, Night}; enum Room; enum Date; array[S, Room] of int: grid;"
    data = {"Room": ["Ash", "Oak"], "Date": pd.date_range("2027-03-01", periods=2)}
    for k, (index, (labels, _)) in enumerate(UNMATCHED.items()):
        model += f"array[{index}] of int: a{k}; output [show(array1d(a{k}))];"
        data[f"a{k}"] = pd.Series([3, 5], labels)
    data["grid"] = pd.DataFrame([[1, 2], [3, 4]], ["Night", "Day"], ["b", "a"])
    with pytest.warns(UserWarning, match="read by position") as caught:
        result = sb.solve(model + "output [show(array1d(grid))];", data)
    assert str(result).strip() == "[3, 5]" * len(UNMATCHED) + "[3, 4, 1, 2]"
    said = [f"a{k} is read by position.*{why}" for k, (_, why) in enumerate(UNMATCHED.values())]
    for pattern, warning in zip([*said, "grid .* column 'b' .* 'Ash'"], caught, strict=True):
        assert re.match(pattern, str(warning.message))


def test_a_pair_for_a_set_gets_a_warning():
    model = "set of int: a; array[1..2] of set of int: b; output [show([card(a), card(b[2])])];"
    with pytest.warns(UserWarning, match="means 2 or 6") as caught:
        assert str(sb.solve(model, {"a": (2, 6), "b": [(1, 2), (2, 6)]})).strip() == "[2, 2]"
    assert [str(each.message)[:2] for each in caught] == ["a:", "b:"]


def spelt(form, text):
    return unicodedata.normalize(form, text)


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize(
    ("own", "other"), [("NFC", "NFD"), pytest.param("NFD", "NFC", marks=pytest.mark.full)]
)
def test_normal_forms_are_one_text(solver, own, other, tmp_path):
    model = """enum Nurse; enum Shift = {'Früh', 'Spät'}; enum Ward; Ward: ward; int: 'durée';
    array[Nurse, Shift] of int: cost; array[Nurse] of Shift: wish; set of Shift: open; Shift: last;
    var Nurse: pick; solve minimize cost[pick, wish[pick]];
    output [show([cost['Zoé', 'Spät'], 'durée', card(open), ward = max(Ward), last = 'Spät'])];"""
    noel, zoe, early, late = (spelt(other, each) for each in ("Noël", "Zoé", "Früh", "Spät"))
    (dzn := tmp_path / "d.dzn").write_text(
        spelt(own, "Ward = {'Süd', 'Île'};") + f"last = '{late}';", "utf-8"
    )
    data = {
        "Nurse": [noel, zoe],
        "cost": {spelt(own, zoe): {late: 1, early: 7}, noel: {spelt(own, late): 5, early: 6}},
        "wish": pd.Series([late, early], [spelt(own, zoe), spelt(own, noel)]),
        "open": {early, late},
        "ward": spelt(other, "Île"),
        spelt(other, "durée"): 9,
    }
    result = sb.solve(spelt(own, model), [data, dzn], solver)
    assert (result["pick"], str(result).strip()) == (zoe, "[1, 9, 2, 1, 1]")


@on("chuffed")
def test_normal_forms_in_records(solver):
    model = "enum S = {'Früh', 'Spät'}; array[1..1] of record(S: 'équipe'): a;"
    field, late = spelt("NFD", "équipe"), spelt("NFD", "Spät")
    data = {"a": [{field: late}], "b": pd.DataFrame({field: [late]})}
    model += "array[1..1] of record(S: 'équipe'): b;"
    model += "output [show([a[1].'équipe' = 'Spät', a = b])];"
    assert str(sb.solve(model, data, solver)).strip() == "[true, true]"


@on(*BOTH_VERSIONS)
def test_enums_from_the_data(solver):
    shift = enum.IntEnum("Shift", {"Off": 0, "Late": 1})
    model = """enum Shift; Shift: s; int: k; array[Shift] of set of Shift: next;
    enum Slot; enum Room; array[Slot] of set of Room: free;
    output ["\\(s) \\(k) \\([card(each) | each in next]) \\(free[Mon] = {min(Room)})"];"""
    free = sb.Domains.from_table(pd.DataFrame({101: [0, 1], 102: [1, 0]}, ["Tue", "Mon"]))
    data = {"Shift": shift, "s": shift.Late, "k": shift.Late, "free": free}
    data |= {"next": {shift.Late: {shift.Off}, shift.Off: set(shift)}}
    data |= {"Slot": ["Mon", "Tue"], "Room": [101, 102]}
    assert str(sb.solve(model, data, solver)).strip() == "Late 1 [2, 1] true"


@on("chuffed")
def test_a_declaration_that_the_text_does_not_show(solver):
    model = GRID.replace("array[S, 1..n] of int: a", "type G = array[S, 1..n] of int; G: a")
    assert seen(model, {"Night": [4, 5, 6], "Day": [1, 2, 3]}, solver) == "[1, 2, 3, 4, 5, 6]"


@pytest.mark.full
def test_json_files_on_the_command_line(tmp_path, capfd, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "grid.mzn").write_text(GRID)
    (tmp_path / "m.mzn").write_text('include "grid.mzn"; output [show(a[Day, ..])];')
    for a, status in [({"Night": [4, 5, 6], "Day": [1, 2, 3]}, 0), ([[1, 2]] * 3, 2)]:
        (tmp_path / "d.json").write_text(json.dumps({"a": a}))
        assert main(["solve", "m.mzn", "d.json"]) == status
    out, err = capfd.readouterr()
    assert out.startswith("[1, 2, 3]")
    assert "d.json: a has the shape 3 by 2" in err


def test_an_error_in_the_model_is_still_the_one_that_shows():
    with pytest.raises(sb.SeqBinError, match="no such n"):
        seen(GRID.replace("= 3", '= assert(false, "no such n", 3)'), SETUP)


@pytest.mark.parametrize(
    "moments",
    [
        pd.date_range("2027-03-01", periods=3, freq="12h"),
        pd.date_range("2027-03-01", periods=3).date,
        pd.date_range("2027-03-01 08:00", periods=3, freq="h").time,
        pd.to_timedelta([8, 9, 10], unit="h"),
    ],
)
def test_dates_and_times_define_an_enum(moments):
    backwards = pd.Series([1, 2, 3], moments).iloc[::-1]
    assert seen("enum Slot; array[Slot] of int: a;", backwards, Slot=moments) == "[1, 2, 3]"
