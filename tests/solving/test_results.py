"""A result's tables, its display, and what it says when it has no value."""

import datetime
import enum
import io
import pickle
from concurrent.futures import ProcessPoolExecutor

import pandas as pd
import pytest
from harness import BOTH_VERSIONS, on
from IPython.lib.pretty import pretty

import seqbin_py as sb
from seqbin_py.solving.bindings import minizinc
from seqbin_py.solving.results import Result

pytestmark = pytest.mark.filterwarnings("error")

Shift = enum.Enum("Shift", ["Day", "Night"])
DAYS = [datetime.date(2027, 3, 1), datetime.date(2027, 3, 2)]
MODEL = """enum Nurse; enum Date; enum Room; enum Shift; enum Wing = {East, 'West wing'};
array[Nurse, Date] of var Room: room;
array[2..3] of var opt 1..1: maybe;
array[Wing, 0..1, Date] of var Shift: cube;
array[1..0] of var bool: none;
var 1..2: k;
constraint forall(d in Date)(room[Ann, d] = min(Room) /\\ room[Bo, d] = max(Room));
constraint absent(maybe[2]) /\\ maybe[3] = 1;
constraint forall(w in Wing, d in Date)(cube[w, 0, d] = Day /\\ cube[w, 1, d] = Night);
solve maximize k;"""
DATA = {"Nurse": ["Ann", "Bo"], "Date": DAYS, "Room": [101, 102], "Shift": Shift}


@on(*BOTH_VERSIONS, "highs", "cp-sat")
def test_tables_have_the_labels_that_were_given(solver):
    result = sb.solve(MODEL, DATA, solver)
    assert isinstance(result, minizinc.Result)
    assert sb.last_result() is result
    room = result.table("room")
    pd.testing.assert_frame_equal(room, pd.DataFrame([[101] * 2, [102] * 2], ["Ann", "Bo"], DAYS))
    assert result["room"] == [["101"] * 2, ["102"] * 2]  # as it was released
    assert result.table("maybe").to_dict() == {2: None, 3: 1}
    assert result.table("cube").loc[("West wing", 1), DAYS[1]] is Shift.Night
    assert result.table("none").empty

    room.to_excel(workbook := io.BytesIO())
    assert pd.read_excel(workbook, index_col=0).loc["Bo"].tolist() == [102, 102]
    copy = pickle.loads(pickle.dumps(result))
    assert copy == result
    pd.testing.assert_frame_equal(copy.table("room"), room)
    assert "Ann  101         101" in pretty(result)
    assert result._repr_html_().count("<table") == 5

    with pytest.raises(sb.SeqBinError, match=r"k is not an array; its value is result\['k'\]"):
        result.table("k")
    with pytest.raises(KeyError, match=r"^the solution has no value for 'rom'; it has .*'room'"):
        result["rom"]


@on("chuffed")
def test_arrays_that_exist_only_in_the_output_and_arrays_of_records(solver):
    model = """enum N = {Ann, Bo}; type Index = 1..2;
    array[N] of var 1..1: x :: add_to_output;
    array[N] of int: twice :: output_only :: add_to_output = [2 * fix(x[n]) | n in N];
    array[int] of int: bare :: output_only :: add_to_output = [fix(x[n]) | n in N];
    array[Index] of int: aliased :: output_only :: add_to_output = [fix(x[n]) | n in N];
    array[N] of record(var 3..3: hours, var bool: on): jobs :: add_to_output;
    constraint forall(n in N)(jobs[n].on = (n = Bo));"""
    result = sb.solve(model, solver=solver)
    assert result.table("twice").to_dict() == {"Ann": 2, "Bo": 2}
    assert result.table("bare").tolist() == result.table("aliased").tolist() == [1, 1]
    assert result.table("jobs").loc["Bo"].to_dict() == {"hours": 3, "on": True}


@on("embedded gecode")
def test_of_intermediate_solutions_the_best_is_shown(solver):
    model = """array[1..1] of var 1..20: x; output ["$5 to $9 <b>\\(x[1])"];
    solve :: int_search(x, input_order, indomain_min) maximize x[1];"""
    result = sb.solve(model, solver=solver, intermediate_solutions=True)
    assert (len(result), result[0, "x"], result["x"], result.table("x")[1]) == (20, [1], [20], 20)
    assert pretty(result).startswith("Optimal solution, objective 20\n\n$5 to $9 <b>20\n")
    assert 'mathjax_ignore" style="margin:1em 0">$5 to $9 &lt;b&gt;20<' in result._repr_html_()
    assert str(pickle.loads(pickle.dumps(result))[0]) == "$5 to $9 <b>1"


@on("embedded gecode")
def test_large_results_are_cut_and_say_so(solver):
    many = sb.solve("var 1..20: x;", solver=solver, all_solutions=True)
    assert pretty(many).startswith("All solutions: 20 found, of which these are the first 8\n")
    with pytest.raises(KeyError, match=r"use result\[0, 'x'\]"):
        many["x"]
    wide = sb.solve("array[1..50, 1..70] of var 7..7: x;", solver=solver)
    assert "the start of its 50 by 70 entries" in pretty(wide)
    assert wide.table("x").shape == (50, 70)


@on("embedded gecode")
@pytest.mark.parametrize("is_listed", [False, True])
def test_a_result_with_no_solution_says_why(solver, is_listed):
    model = "array[1..2] of var 1..2: x; constraint x[1] < x[2] /\\ x[2] < x[1];"
    result = sb.solve(model, solver=solver, all_solutions=is_listed)
    assert result.objective is None
    assert "the model is unsatisfiable" in result._repr_html_()
    for ask in result.__getitem__, result.table:
        with pytest.raises(KeyError, match=r"^'x' has no value, as the model is unsatisfiable"):
            ask("x")
    with pytest.raises(sb.SeqBinError):
        sb.solve("nonsense;", solver=solver)
    assert sb.last_result() is None


def solved(k):
    return sb.solve("int: k; var k..k: y;", {"k": k})


@pytest.mark.full
@pytest.mark.filterwarnings("ignore:.*fork")
def test_results_leave_a_process_pool(solvers_running):
    with ProcessPoolExecutor(1) as pool:
        assert [result["y"] for result in pool.map(solved, [1, 2])] == [1, 2]


@pytest.mark.parametrize("status", ["UNKNOWN", "UNBOUNDED", "UNSATISFIABLE"])
def test_only_a_proof_is_worded_as_no_solution(status):
    shown = Result(minizinc.Status[status], None, {})._repr_html_()
    assert ("There is no solution" in shown) == (status == "UNSATISFIABLE")
