"""Whatever is in a dict or a JSON file reaches the model intact, or is refused with its key."""

import enum
import json
import math

import numpy as np
import pytest
from cases import FAULTS, MODELS
from harness import BOTH_VERSIONS, on
from hypothesis import HealthCheck, Phase, example, given, settings
from hypothesis import strategies as st

import seqbin_py as sb
from seqbin_py.cli import main

INTS = st.integers(-(2**63), 2**63 - 1) | st.integers(-9, 9)
FLOATS = st.floats(allow_nan=False, allow_infinity=False)
TEXT = st.text(st.characters(codec="utf-8", min_codepoint=1) | st.sampled_from('\\"(%\r\n\x01u'))
NAMES = st.sampled_from(["A", "Hörsaal", "Room 1"])


def many(items):
    return st.lists(items, min_size=6, max_size=6)


# The model hands each value back as that of a variable, or in its output.
ECHO = """
enum Room; array[0..5] of int: i; array[1..2, Room] of opt int: grid; int: whole;
array[int] of float: f; array[int] of string: t; array[int] of set of int: s;
array[2..7] of set of Room: free; array[int] of Room: r; set of float: fs;
array[int] of int: i_ :: add_to_output = array1d(i);
array[int] of opt int: grid_ :: add_to_output = array1d(grid);
array[int] of string: t_ :: add_to_output = t;
array[int] of set of int: s_ :: add_to_output = s;
array[int] of set of Room: free_ :: add_to_output = array1d(free);
array[int] of Room: r_ :: add_to_output = r;
array[int] of bool: checks :: add_to_output =
  [whole = WHOLE, 1.0 in fs, not (1.5 in fs)] ++ [f[k] = FLOATS[k] | k in 1..6];
"""


@on(*BOTH_VERSIONS)
@settings(
    max_examples=4,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    i=many(INTS),
    grid=many(INTS | st.none()),
    whole=st.integers(-(2**53) + 1, 2**53 - 1),
    f=many(FLOATS.filter(lambda v: v == 0 or abs(v) > 1e-300)),
    t=many(TEXT),
    s=many(st.sets(st.integers(-(2**62), 2**62) | st.integers(0, 3), max_size=3)),
    free=many(st.sets(NAMES)),
    r=many(NAMES),
    from_a_file=st.booleans(),
)
@example(
    i=[2**31 - 1, 2**31, -(2**31), -(2**31) - 1, 2**63 - 1, -(2**63)],
    grid=[None, 5_000_000_000, 0, None, None, 1],
    whole=3,
    f=[1e-05, 1e22, 3.0, -2.5e-10, 0.1, 1.7976931348623157e308],
    t=["Hörsaal", "a\r\x01b", '"; constraint false; % \\(1)', "\\u00f6", "\U0001f600\t\n", ""],
    s=[set(), {1, 2}, {5_000_000_000}, {1, 2**40}, {0}, {-(2**33), 7}],
    free=[set(), {"A"}, {"Room 1", "Hörsaal"}, {"A"}, set(), set()],
    r=["Hörsaal"] * 6,
    from_a_file=True,
)
def test_a_round_trip(solver, tmp_path, i, grid, whole, f, t, s, free, r, from_a_file):
    data = {"Room": ["A", "Hörsaal", "Room 1"], "i": i, "grid": [grid[:3], grid[3:]], "t": t}
    data |= {"whole": float(whole), "f": f, "s": s, "free": free, "r": r, "fs": {1.0, 2.0}}
    if from_a_file:  # where sets are lists
        (tmp_path / "data.json").write_text(json.dumps(data | {"notes": {"by": 1}}, default=list))
        data = tmp_path / "data.json"
    floats = f"[{', '.join(f'{v:.17e}' for v in f)}]"
    got = sb.solve(ECHO.replace("WHOLE", str(whole)).replace("FLOATS", floats), data, solver)
    names = ["i_", "grid_", "t_", "s_", "free_", "r_", "checks"]
    assert [got[name] for name in names] == [i, grid, t, s, free, r, [True] * 9]


def nested(depth):
    value = 1
    for _ in range(depth):
        value = [value]
    return value


@on(*BOTH_VERSIONS)
def test_refusals_name_the_key(solver):
    model = """enum Room = {A}; opt int: count; opt string: title; opt float: eps; opt Room: room;
    array[int, int] of int: grid; var 1..1: v;"""
    base = sb.instance(model, solver=solver)
    with base.warm():
        for key, value in [
            ("count", 2**63),
            ("count", 3.5),
            ("count", 2.0**60),
            ("count", "7"),
            ("count", {"value": 1}),
            ("eps", math.nan),
            ("title", "a\0b"),
            ("title", "\ud800"),
            ("room", "B"),
            ("grid", [[1, 2], [3], [4, 5, 6]]),
            ("grid", [[1, None]]),
            ("grid", nested(7)),
            ("grid", nested(200)),
            ("grid", nested(100_000)),
        ]:
            with base.branch() as branch:
                for name, each in {"grid": [[1]], key: value}.items():
                    branch[name] = each
                with pytest.raises(sb.SeqBinError, match=rf"\b{key}\b"):
                    branch.solve()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"k": 1e999}', "k: inf is not a finite number"),
        ('{"k": 1, "k": 2}', "k is given two values"),
        ('{"k": 5000000000,}', "data.json:1: this is not JSON"),
        ('{"k": ' + "[" * 100_000, "k is too deep"),
        ('{"k": ' + "9" * 5000 + "}", "k is too deep or too long"),
        ("[1]", "one JSON object"),
    ],
    ids=range(6),
)
def test_bad_files(text, message, tmp_path):
    (tmp_path / "data.json").write_text(text)
    with pytest.raises(sb.SeqBinError, match=message):
        sb.solve("int: k;", tmp_path / "data.json")


def test_what_only_minizinc_takes_for_json_is_still_read(tmp_path):
    (tmp_path / "data.json").write_text('{"a": [1, 2,]}')
    assert (
        str(sb.solve("array[int] of int: a; output [show(a)];", tmp_path / "data.json")) == "[1, 2]"
    )


@on("chuffed")
def test_records_and_tuples(solver):
    model = """array[int] of record(int: size, string: name): r; tuple(int, float): t;
    output ["\\(r[1].size) \\(t)" ++ r[1].name];"""
    data = {"r": [{"size": 2**40, "name": "\r"}], "t": (2**35, 1e-05)}
    assert str(sb.solve(model, data, solver)) == f"{2**40} ({2**35}, 1e-05)\r"


@on(*BOTH_VERSIONS)
@pytest.mark.full
def test_the_command_line_reads_the_same(solver, capfd):
    words = ["solve", str(FAULTS / "title.mzn"), "--solver", solver]
    assert main([*words, "-d", str(FAULTS / "title.json")]) == 0
    assert main([*words, "--cmdline-json-data", r'{"t": "\u00e9"}']) == 0
    assert capfd.readouterr().out == "Hörsaal\n----------\né\n----------\n"


@on(*BOTH_VERSIONS)
def test_the_roster_takes_a_dict(solver):
    shift = enum.Enum("Shift", ["Early", "Late", "Night", "Off"])
    willing = [[{"Early"}, {shift.Early, shift.Off}], [frozenset({"Off"}), ["Early", "Off"]]]
    data = {
        "nurses": 2,
        "days": np.float64(2),
        "needed": np.array([1, 0, 0, 0]),
        "willing": willing,
    }
    assert sb.solve(MODELS / "roster.mzn", data, solver)["roster"] == [
        ["Early", "Early"],
        ["Off", "Off"],
    ]


@on(*BOTH_VERSIONS)
def test_a_solution_checker(solver, tmp_path):
    checker = tmp_path / "model.mzc.mzn"
    checker.write_text(
        'int: big; int: x; output [if x = big mod 7 then "right" else "wrong" endif];'
    )
    model = "int: big; var 0..9: x; constraint x = big mod 7;"
    assert sb.solve(model, [{"big": 2**40}, checker], solver).solution.check().strip() == "right"
    found = sb.solve(model.replace("7", "8"), {"big": 7}, solver, checker=checker)
    assert found.solution.check().strip() == "wrong"
