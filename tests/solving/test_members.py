"""Ordinary labels define an enum, and come back as they were given."""

import enum
import io
import json

import pandas as pd
import polars as pl
import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.cli import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# Each class has a home, and a cost in each room. It takes the cheapest room that is not its home.
MODEL = """enum Class; enum Room;
array[Class, Room] of int: cost; array[Class] of Room: home; set of Room: open;
array[Class] of var open: room;
constraint forall(c in Class)(room[c] != home[c]);
solve minimize sum(c in Class)(cost[c, room[c]]);
output [show(c) ++ "=" ++ show(room[c]) ++ ";" | c in Class];"""
HOURS = list(pd.date_range("2026-10-25 01:00", periods=3, freq="h", tz="Europe/Berlin"))
OFFSETS = [pd.Timestamp(hour.isoformat()) for hour in HOURS]
LABELS = {
    "a name in two enums": (["A", "B"], ["A", "B", "C"]),
    "a number in two enums": ([1, 2], [2, 1, 3]),
    "the model's own names": (["room", "Room"], ["cost", "home", "open"]),
    "the clocks change": (["A", "B"], HOURS),
    "the same, read from text": (["A", "B"], OFFSETS),
    "breaks": (["Mon\n08:00", "Mon\t08:00"], ["a\r\nb", "$5 to $9", "\x01"]),
    "quotes": (["O'Brien", "'q'"], ['say "x"', "a\\b", " 夜勤 "]),
}


def data(classes, rooms):
    cost = pd.DataFrame([[1, 5, 9], [9, 5, 1]], classes, pd.Index(rooms, dtype=object))
    home = {classes[1]: rooms[0], classes[0]: rooms[0]}
    given = {"Class": classes, "Room": rooms, "home": home, "open": set(rooms)}
    return given | {"cost": cost.iloc[::-1, ::-1]}


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("name", LABELS)
def test_labels_come_back(solver, name):
    classes, rooms = LABELS[name]
    result = sb.solve(MODEL, data(classes, rooms), solver)
    assert result.objective == 6
    table = result.table("room")
    assert (list(table.index), list(map(str, table))) == (classes, list(map(str, rooms[1:])))
    assert [type(each) for each in table.tolist()] == [type(each) for each in rooms[1:]]
    if isinstance(rooms[0], str):
        assert result["room"] == rooms[1:]
        assert str(result).strip() == f"{classes[0]}={rooms[1]};{classes[1]}={rooms[2]};"


@on("chuffed")
@pytest.mark.full
def test_two_enum_classes_may_share_a_name(solver):
    classes, rooms = enum.Enum("Class", "A B"), enum.Enum("Room", "A B C")
    given = data(list(classes), list(rooms)) | {"Class": classes, "Room": rooms}
    assert sb.solve(MODEL, given, solver).table("room").to_dict() == {
        classes.A: rooms.B,
        classes.B: rooms.C,
    }


@on("chuffed")
@pytest.mark.full
def test_members_of_enum_classes_and_series_mean_what_they_did(solver):
    words, plain = enum.StrEnum("S", {"DAY": "Day", "NIGHT": "Night"}), enum.Enum("S", "Day Night")
    for members, given, right in [
        (["Day", "Night"], words.NIGHT, "Night"),
        (list(words), words.NIGHT, "Night"),
        (words, words.NIGHT, words.NIGHT),
        (list(plain), plain.Night, "Night"),
        (pl.Series([101, 102]), 102, "102"),
    ]:
        model = "enum S; S: s; var S: y; constraint y = s;"
        assert sb.solve(model, {"S": members, "s": given}, solver)["y"] == right


@on("chuffed")
@pytest.mark.full
def test_a_shared_name_on_the_command_line(solver, tmp_path, capfd):
    given = data(*LABELS["a name in two enums"])
    given |= {"cost": given["cost"].to_dict("index"), "open": given["Room"]}
    (tmp_path / "d.json").write_text(json.dumps(given))
    (tmp_path / "m.mzn").write_text(MODEL)
    assert main(["solve", *map(str, tmp_path.iterdir()), "--solver", solver]) == 0
    assert capfd.readouterr().out == "A=B;B=C;\n----------\n==========\n"


@on(*BOTH_VERSIONS)
def test_a_model_cannot_name_a_member_of_two_enums(solver):
    """MiniZinc would compare the room with the class's number."""
    with pytest.raises(sb.SeqBinError, match="'B' is a member of Class and of Room"):
        sb.solve(MODEL + "constraint room[min(Class)] = B;", data(["B", "A"], [*"ABC"]), solver)


WALK = pd.read_csv(io.StringIO("from,1.10,1.11\n1.10,0,1\n1.11,1,0"), index_col=0)
SQUARE = "enum R; array[R, R] of int: a;"
BEFORE = "enum S = {Early, Off}; array[1..1, 1..2] of S: a;"


@on("chuffed")
@pytest.mark.parametrize(
    ("model", "given", "message"),
    [
        ("enum R;", {"R": ["A", "B", "A"]}, "R has the label 'A' twice, at 0 and at 2; give"),
        ("enum R;", {"R": [1, "1"]}, "R has the label '1' twice"),
        ("enum R;", {"R": ["A", ""]}, r"R\[1\]: a member of an enum needs a name; fill in"),
        ("enum R;", {"R": pd.Series(["A", None])}, r"R\[1\]: a member of an enum needs a name"),
        ("enum R;", {"R": WALK.index}, r"R\[0\]: 1.1 cannot name .*dtype=str"),
        ("enum R;", {"R": ["domain"]}, "`domain' already defined; .* rename it in R"),
        (SQUARE, {"R": WALK.columns, "a": WALK}, "a has no row named '1.10'; .*dtype=str"),
        ("enum R; R: a;", {"R": ["1.1", "1.10"], "a": 1.1}, "a: 1.1 is no member.*dtype=str"),
        (BEFORE, {"a": pd.DataFrame([["Early", None]])}, r"a, row 0, column 1: .*fillna\('Off'\)"),
    ],
    ids=range(9),
)
def test_a_label_that_cannot_work_gets_its_key_and_a_remedy(solver, model, given, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.solve(model, given, solver)


def test_rows_that_were_all_read_as_numbers_get_a_warning():
    with pytest.warns(UserWarning, match="a is read by position.*dtype=str") as caught:
        sb.solve("enum R; array[R] of int: a;", {"R": ["1.10"], "a": WALK.iloc[:1, 0]})
    assert caught[0].filename == __file__


JOBS = [{"kind": "P", "hours": 3}, {"kind": "Q", "hours": 7}]
RECORDS = "array[int] of record(K: kind, int: hours): jobs; output [show(jobs[2])];"
TUPLES = "array[int] of tuple(K, int): jobs; output [show(jobs[2])];"
BY_NAME = "enum J = {First, Last};" + RECORDS.replace("[int]", "[J]").replace("[2]", "[Last]")


@on("chuffed")
@pytest.mark.full
def test_a_frame_is_an_array_of_records_or_of_tuples(solver):
    def second(model, jobs, **more):
        return str(sb.solve("enum K = {P, Q};" + model, {"jobs": jobs} | more, solver)).strip()

    frame, right = pd.DataFrame(JOBS), "(hours: 7, kind: Q)"
    assert second(RECORDS, JOBS) == second(RECORDS, pl.DataFrame(JOBS)) == right
    assert second(RECORDS, frame.astype({"hours": float}).assign(note="x")) == right
    assert second(BY_NAME, frame.set_axis(["First", "Last"])[::-1]) == right
    assert second(TUPLES, frame) == second(TUPLES, [("P", 3), ("Q", 7)]) == "(Q, 7)"
    shared = "enum L; enum M;" + RECORDS.replace("K:", "M:")
    assert second(shared, frame, L=["Q", "P"], M=["P", "Q"]) == right
    with pytest.raises(sb.SeqBinError, match=r"jobs has no column for the field 'kind'.*reset_"):
        second(RECORDS, frame.set_index("kind"))
    with pytest.raises(sb.SeqBinError, match="jobs, row 1, column 'hours': the cell is blank"):
        second(RECORDS, frame.assign(hours=[3, None]))
