"""Audits, pins, starts and the fewest changes."""

import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import rule_models
from harness import OLDER, on

import seqbin_py as sb
from seqbin_py.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:model inconsistency", "ignore:undefined result")

ROSTER = """include "run_lengths.mzn"; include "change.mzn";
enum Nurse; enum Day; enum Shift = {Early, Night, Off};
array[Nurse, Day] of var Shift: x;
constraint :: "cover" forall(d in Day)(count(x[.., d], Night) >= 1);
constraint :: "spells" forall(n in Nurse)(run_lengths(x[n, ..], {Early, Night}, 2, 3, "open"));
constraint :: "rest" forall(n in Nurse)(change(0, [s = Night | s in x[n, ..]], "<"));
array[Nurse] of var 0..3: nights = [n: count(x[n, ..], Night) | n in Nurse];
solve minimize count(s in x)(s != Off);
"""
DAYS = pd.date_range("2027-03-01", periods=3)
DATA = {"Nurse": ["Ann", "Bo"], "Day": DAYS}
PLAN = pd.DataFrame([["Night"] * 3, ["Off"] * 3], DATA["Nurse"], DAYS)
# The start is optimal, and no solver finds it first by itself.
CREW = """array[1..12, 1..4] of var 0..3: x;
constraint forall(d in 1..4, s in 1..3)(count(x[.., d], s) >= 3);
solve {} minimize sum(p in 1..12, d in 1..4)(p * (x[p, d] > 0));"""
BEST = [[(p % 3 + 1) * (p < 9)] * 4 for p in range(12)]


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.full) for k in range(1, 5))]
)
def test_generated_models(seed):
    assert rule_models.check_plans(seed) in ("solved", "unsatisfiable")


def test_an_audit_says_where_in_the_sequence():
    edited = PLAN.copy()
    edited.iloc[:, 1] = ["Off", "Night"]
    report = sb.audit(ROSTER, DATA, {"x": edited.iloc[::-1, ::-1]})
    assert (report.ok, report.total) == (False, 3)
    assert [(v.name, v.where, v.rows) for v in report.violations] == [
        ("spells", {"n": "Bo"}, [DAYS[1]]),
        ("rest", {"n": "Ann"}, [*DAYS[1:]]),
        ("rest", {"n": "Bo"}, [*DAYS[:2]]),
    ]
    assert "At 2027-03-02: a run of Early or Night is 1 long, but must be at least 2." in str(
        report
    )


@pytest.mark.full
@pytest.mark.parametrize(
    ("call", "rows"),
    [
        ('run_lengths(x, 1, [3, 1, 3], "open")', [2, 3]),
        ("stretches(3, x, 1, 1)", [2, 3]),
        ('seq_bin(3, x, "=", "<=")', [3, 4]),
        ("increasing_nvalue(3, x)", [3, 4]),
        ("smooth(0, 0, [v | v in x where v > 0])", [1, 2, 3, 4]),
        ("change(0, x, array2d(1..3, 1..3, [v > w | v, w in 1..3]))", [3, 4]),
        ('run_cost(9, x, [| 1, 0 | 1, 0 | 1, 0 |], "closed")', [1, 2, 3, 4]),
    ],
)
def test_each_form_of_a_call_has_its_rows(call, rows):
    model = (
        f'include "{call.partition("(")[0]}.mzn"; array[1..4] of var 1..3: x; constraint {call};'
    )
    (violation,) = sb.audit(model, plan={"x": [1, 2, 2, 1]}).violations
    assert violation.rows == rows


@pytest.mark.full
def test_values_outside_their_domains():
    edited = PLAN.replace({"Off": "Sick"}).iloc[:, :1]
    report = sb.audit(ROSTER, DATA, {"x": edited})
    assert ([v.name for v in report.violations], report.total) == (["domain"], None)
    assert "x[Bo, 2027-03-01] = Sick. 'Sick' is not one of" in str(report)
    report = sb.audit(ROSTER.replace("0..3", "0..2"), DATA, {"x": PLAN})
    assert [(v.name, v.line, *v.where.values()) for v in report.violations] == [
        ("domain", 7, "Ann")
    ]
    assert not sb.audit("var 1..2: y;", plan={"y": 3}).ok
    model = "array[1..2] of var 0..3: x; constraint x[2] < 1;"
    assert [v.text for v in sb.audit(model, plan={"x": [7, 2]}).violations] == [
        "x[1] = 7",
        "x[2] < 1",
    ]


KINDS = """enum E = {a, 'b c'}; array[E, 0..1, 1..2] of var 1..9: cube;
array[1..3] of var opt E: maybe;
array[E] of var bool: flag; array[1..2] of var set of E: sets;
var 0.0..2.0: level; var -5..5: lambda;
constraint forall(e in E, i in 0..1, j in 1..2)(cube[e, i, j] = 4 * (e = a) + 2 * i + j);
constraint absent(maybe[2]) /\\ maybe[1] = 'b c' /\\ maybe[3] = a /\\ flag[a] /\\ not flag['b c'];
constraint sets[1] = {} /\\ sets[2] = E /\\ 3 * level = 1 /\\ lambda = -2;"""


@pytest.mark.full
@pytest.mark.filterwarnings("ignore:MiniZinc field")
@pytest.mark.parametrize("route", ["result", "workbook", "csv", "dzn", "json"])
def test_a_plan_comes_back_whole(route, tmp_path, capfd):
    (model := tmp_path / "m.mzn").write_text(KINDS)
    plan = result = sb.solve(model, solver="highs")
    if route in ("dzn", "json"):
        assert main(["solve", str(model), "--solver", "highs", "--output-mode", route]) == 0
        (plan := tmp_path / f"plan.{route}").write_text(capfd.readouterr().out)
    elif route != "result":
        plan = {"level": result["level"], "lambda": -2}
        for name in ("cube", "maybe", "flag", "sets"):
            table, file = result.table(name).iloc[::-1], io.BytesIO()
            table = table.iloc[:, ::-1] if table.ndim == 2 else table
            table.to_csv(file) if route == "csv" else table.to_excel(file)
            read = pd.read_csv if route == "csv" else pd.read_excel
            plan[name] = read(io.BytesIO(file.getvalue()), index_col=[*range(table.index.nlevels)])
    again = sb.solve(model, solver="highs", start=plan)
    assert (len(again._start), again.changes) == (17, [])
    assert route != "result" or sb.audit(model, plan=plan).ok


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            {"fixed": {"x": PLAN.rename(index={"Bo": "Cy"})}},
            "fixed: x has the label 'Cy', which is",
        ),
        ({"start": {"x": PLAN.replace("Off", "Of")}}, r"x\[Bo, 2027-03-01\]: 'Of' is not one of"),
        ({"start": {"x": pd.concat([PLAN, PLAN])}}, "has the cell 'Ann', 2027-03-01 twice"),
        ({"start": {"x": [["Off"], ["Off"]]}}, "has 1 entries where the model has 3"),
        ({"start": {"y": 1}}, "'y' is not in the model"),
        ({"start": {"Day": 1}}, "'Day' is a parameter"),
        ({"start": PLAN}, "start must be a dict from names of variables"),
        ({"fewest_changes": True}, "fewest_changes needs a start"),
    ],
)
def test_a_plan_that_does_not_fit(options, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.solve(ROSTER, DATA, **options)


@on("native gecode", "gecode 2.7.6", "gecode 2.8.7")
def test_plans_of_enums_on_older_minizincs(solver):
    start = {"x": PLAN.replace("Night", "Early")}
    result = sb.solve(ROSTER, DATA, solver, start=start, fewest_changes=True, fixed={"x": PLAN[1:]})
    assert [(each.old, each.new) for each in result.changes] == [("Early", "Night")] * 3


@on("embedded gecode", "highs")
@pytest.mark.full
@pytest.mark.filterwarnings("ignore:Gecode .* rounds floats")
def test_the_fewest_changes_of_floats(solver):
    model = "array[1..3] of var 0.0..5.0: f; constraint sum(f) >= 4.5;"
    model += "solve minimize sum(f) - f[1] / 2;"
    result = sb.solve(model, solver=solver, start={"f": [1, 1, 1]}, fewest_changes=True)
    assert [(each.labels, each.new) for each in result.changes] == [((1,), pytest.approx(2.5))]


def test_blank_cells_in_the_data_for_a_variable():
    model = "array[1..4] of var 0..1: on; array[1..2] of var opt 1..1: o; constraint sum(on) = 3;"
    for blank in [1, 0, None, None], np.array([1, 0, np.nan, np.nan]), pd.Series({2: 0}):
        result = sb.solve(model, {"on": blank, "o": [None, 1]})
        assert (result["on"], result["o"]) == ([1, 0, 1, 1], [None, 1])


@on("embedded gecode", "chuffed", "highs", "cp-sat", "native gecode", "or-tools")
def test_a_start_is_the_first_solution(solver):
    options = {"start": {"x": BEST}, "intermediate_solutions": True, "solver-time-limit": 500}
    result = sb.solve(CREW.format(""), solver=solver, **options)
    assert [(each.objective, each.x) for each in result.solution] == [(180, BEST)]
    assert pickle.loads(pickle.dumps(result)).changes == []


@on("cp-sat", "embedded gecode")
def test_the_annotation_is_used_or_warned_of(solver, recwarn):
    start = f":: warm_start(array1d(x), {np.ravel(BEST).tolist()})"
    options = {"intermediate_solutions": True, "solver-time-limit": 1500}
    first = sb.solve(CREW.format(start), solver=solver, **options).solution[:1]
    is_warned = any("Gecode ignores warm_start" in str(each.message) for each in recwarn)
    assert is_warned if solver == "gecode" else first[0].objective == 180


@on("native gecode", *OLDER)
@pytest.mark.parametrize(
    ("kind", "old", "new", "text"),
    [
        ("bool", True, False, "false"),
        ("opt bool", True, False, "false"),
        ("1..3", 1, 2, "2"),
        ("opt 1..3", 1, 2, "2"),
        ("E", "A", "B", "B"),
        ("opt E", "A", "B", "B"),
        ("set of 1..2", {1}, {2}, "{2}"),
        ("0.0..3.0", 1.0, 2.0, "2.0"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*rounds floats")
def test_each_type_on_older_minizincs(solver, kind, old, new, text):
    model = f"""enum E = {{A, B}}; array[1..2] of var {kind}: x; var {kind}: y; var 1..2: k;
    constraint x[1] = {text}; solve maximize k;"""
    plan = {"x": [old, old], "y": old}
    assert sb.solve(model, solver=solver, start=plan).objective == 2
    assert sb.solve(model, solver=solver, fixed=plan).status.name == "UNSATISFIABLE"
    result = sb.solve(model, solver=solver, start=plan, fewest_changes=True)
    assert [(each.labels, each.old, each.new) for each in result.changes] == [((1,), old, new)]


@on("embedded gecode", "native gecode")
def test_the_commands(solver, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.mzn").write_text(
        'array[1..3] of var 0..3: x;\nconstraint :: "rise" x[1] < x[2];\n'
        "solve :: int_search(x, input_order, indomain_min) maximize sum(x);\n"
        'output ["\\(x) \\(_objective)"];'
    )
    (tmp_path / "plan.json").write_text(json.dumps({"x": [1, 1, 0]}))
    assert main(["solve", "m.mzn", "--start", "plan.json", "--fewest-changes"]) == 0
    assert capfd.readouterr() == ("[1, 3, 0] 4\n----------\n==========\n", "")
    monkeypatch.delenv("SEQBIN_MINIZINC")
    assert main(["audit", "m.mzn", "--plan", "plan.json"]) == 1
    assert capfd.readouterr().out == "The plan has 1 violation. Its total is 2.\n- rise (m.mzn:2)\n"
    (tmp_path / "plan.json").write_text('{\n"x": [1, 2,]}')
    assert main(["audit", "m.mzn", "--plan", "plan.json"]) == 2
    assert "plan.json:2: this is not JSON" in capfd.readouterr().err
