"""`sb.explain` on models that have no solution for one reason or another."""

import json
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
import rule_models
from cases import ROOT
from harness import PIGEONS

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.rules.oracles import REIFIED
from seqbin_py.rules.splitting import Site, Splitter
from seqbin_py.solving.text import scanner

pytestmark = pytest.mark.filterwarnings("ignore:model inconsistency", "ignore:undefined result")
WARD = ROOT / "benchmarks" / "models" / "ward.mzn"
BOTH = [("a",), ("b",)]


def named(rules):
    return [(rule.name, *rule.where.values()) for rule in rules]


@pytest.mark.parametrize(
    ("constraint", "rules"),
    [
        (r"a /\ (b /\ c) ∧ d", ["a", "b", "c", "d"]),
        (r"a /\ b \/ c", [r"a /\ b \/ c"]),
        (r"a -> b /\ c", [r"a -> b /\ c"]),
        (r"a /\ let { int: k = 1, constraint b } in c \/ d", ["a", "b", r"c \/ d"]),
        (r"not let { int: k = 1 } in a /\ b", [r"not let { int: k = 1 } in a /\ b"]),
        (r"if p /\ q then a /\ b elseif r then c else d endif", ["a", "b", "c", "d"]),
        (r"if p then a \/ b endif /\ c", [r"a \/ b", "c"]),
        (r"if p then 1 else 2 endif = y", ["if p then 1 else 2 endif = y"]),
        (r'forall(i in S)(a /\ f("/\\ \(b /\ c)")) :: domain', ["a", r'f("/\\ \(b /\ c)")']),
        (r"forall([a, forall([b | i in S])]) /\ forall(c)", ["a", "b", "forall(c)"]),
        ("forall(i in S)(a) = b", ["forall(i in S)(a) = b"]),
        ("forall([| a | b |])", ["forall([| a | b |])"]),
    ],
)  # fmt: skip
def test_where_a_rule_ends(constraint, rules):
    parts = Splitter(WARD).add(f"int: n; constraint {constraint}; % a /\\ b").parts
    assert [scanner.joined(each.words) for each in parts if isinstance(each, Site)] == rules


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.full) for k in range(1, 6))]
)
def test_generated_models(seed):
    assert rule_models.check_explanation(seed) in ("satisfiable", "explained")


def test_names_files_lines_and_labels(tmp_path):
    (tmp_path / "leave.mzn").write_text(
        '% away\nconstraint :: "<i>leave</i>" forall(n in Nurse, d in Day where away[n, d])(\n'
        "  not on[n, d]);"
    )
    (model := tmp_path / "ward.mzn").write_text(
        'include "leave.mzn"; enum Nurse; enum Day; array[Nurse, Day] of bool: away;\n'
        "array[Nurse, Day] of var bool: on;\n"
        "constraint forall(d in Day)(sum(on[.., d]) >= 2);\n"
        "solve minimize sum(on);"
    )
    nurses, days = ["<b>A", "12", "true", "D", "E"], pd.date_range("2027-03-01", periods=4)
    away = pd.DataFrame(False, nurses, days)
    away.iloc[:4, 2] = away.iloc[0, 0] = True
    why = sb.explain(model, {"Nurse": nurses, "Day": days, "away": away})
    assert (why.satisfiable, why.minimal, len(why.repair)) == (False, True, 1)
    cover, first, *_ = why.conflict
    assert (cover.name, cover.file, cover.line) == (None, str(model), 3)
    assert (first.file, first.line, first.text) == (str(tmp_path / "leave.mzn"), 3, "not on[n, d]")
    assert first.where == {"n": "<b>A", "d": days[2]}
    assert [rule.where["n"] for rule in why.conflict[1:]] == nurses[:4]
    assert str(why).splitlines()[:3] == [
        "These 5 rules cannot hold together:",
        "- sum(on[.., d]) >= 2 (ward.mzn:3): d = 2027-03-03",
        "- <i>leave</i> (leave.mzn:3): d = 2027-03-03; n = <b>A to D",
    ]
    assert "&lt;b&gt;A" in (html := why._repr_html_())
    assert "<b>" not in html
    assert "<i>" not in html
    assert why.result.table("on").shape == (5, 4)


@pytest.mark.full
@pytest.mark.parametrize(
    ("model", "conflict", "text"),
    [
        ("var 1..3: x; A x > 5; B x > 1;", [("a",)], "This rule"),
        ('int: n = 1; A assert(n > 1, "too few");', [("a",)], "too few"),
        (
            'predicate p(int: i) = assert(i < 2, "big"); A forall(i in 1..2)(p(i));',
            [("a", 2)],
            "big",
        ),
        ("int: n = 0;\nvar 1..n: x; A x > 0;", [], "<model>:2"),
        ('int: n = assert(false, "no data", 1); var 1..n: x;', [], "no data"),
        ("var 0.0..1.0: x; A x >= 0.6; B 2 * x <= 1.1; A x >= 0.1;", BOTH, "2 rules"),
        ("var float: x; var float: y; A x >= y + 1; B y >= x; B x <= 5;", BOTH, "2 rules"),
        ("var 1.0..4.0: x; A sqrt(x) >= 1.9; B x <= 2;", BOTH, "2 rules"),
        ("var int: x; var int: y; A x < y; B y < x;", BOTH, "2 rules"),
        (
            "var opt 1..2: x; var set of 1..2: s; A occurs(x) /\\ s = {}; B absent(x) \\/ 1 in s;",
            [("a",), *BOTH],
            "a, s = {}",
        ),
        (
            'var 1..3: x; A forall(t in [(1, "p"), (3, "q")], s in ["u"])(x = t.1);',
            [("a", '(1, "p")', "u"), ("a", '(3, "q")', "u")],
            "s = u",
        ),
        (
            "var 1..3: x; A forall(i in 1..1)(forall(i in 2..3)(x = i));",
            [("a", 1, 2), ("a", 1, 3)],
            "outer i = 1; i = 2, 3",
        ),
    ],
)
def test_kinds_of_conflicts(model, conflict, text):
    model = model.replace("A", 'constraint :: "a"').replace("B", 'constraint :: "b"')
    why = sb.explain(model, time_limit=60)
    assert (why.satisfiable, why.minimal, named(why.conflict)) == (False, True, conflict)
    assert text in str(why)
    assert (why.result is None) == (not conflict)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("var 1..3: x;\nconstraint x > y;", "<model>:2: type error: undefined identifier `y'"),
        ('include "change.mzn"; var 1..2: x;\nconstraint change(1, [x, 1], "?");', "<model>:2"),
        ("int: n; var 1..n: x;", "n' must be defined"),
    ],
)  # fmt: skip
@pytest.mark.full
def test_an_error_is_no_conflict(model, message):
    with pytest.raises(sb.SeqBinError, match=message) as caught:
        sb.explain(model)
    assert "seq_bin_" not in str(caught.value)


CALLS = """all_different(x); alldifferent(x); all_different_except_0(x); alldifferent_except_0(x);
all_equal(x); among(x[1], x, {1, 2}); at_least(2, x, 1); at_most(1, x, 1); count(x, 1, x[2]);
count_eq(x, 1, 2); count_geq(x, 1, 1); count_leq(x, x[1], 2);
cumulative(x, [1, 2, 1], [1, 1, 2], 2);
decreasing(x); disjunctive(x, [1, 2, 1]); element(x[1], x, x[2]); exactly(2, x, 3);
global_cardinality(x, [0, 2], [1, x[1]]); increasing(x); inverse(x, x); lex_less(x, reverse(x));
lex_lesseq(x, [1, 2, 0]); member([x[1], x[2]], x[3]);
nvalue(x[1], x); sliding_sum(1, 3, 2, x);
table(x, [| 0, 1, 2 | 3, 3, 1 |])""".replace("\n", " ").split("; ")


@pytest.mark.full
@pytest.mark.filterwarnings("ignore:The function/predicate")
def test_a_guard_changes_no_global_that_may_have_one(monkeypatch):
    """With the guard false, x is free; with it true, the call holds as it does with none."""
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    names, wrong = [call.partition("(")[0] for call in CALLS], []
    for name, call in zip(names, CALLS, strict=True):
        head = f'include "{name}.mzn"; array[1..3] of var 0..3: x;'
        found = sb.solve(f"{head} var bool: g; constraint g -> {call};", None, "cp-sat", True)
        alone = sb.solve(f"{head} constraint {call};", None, "gecode", True)
        guarded = sorted(each.x for each in found.solution if each.g)
        if guarded != sorted(e.x for e in alone.solution) or len(found) != 4**3 + len(guarded):
            wrong.append(name)
    assert (wrong, {*names}) == ([], REIFIED)


@pytest.mark.full
def test_a_day_with_too_much_leave():
    data = json.loads(WARD.with_suffix(".json").read_text())
    nurses, days = (range(len(data[key])) for key in ("Nurse", "Day"))
    data["leave"] = [[d == 9 and n > 1 for d in days] for n in nurses]
    why = sb.explain(WARD, data)
    assert why.minimal
    assert {rule.where["d"] for rule in why.conflict} == {data["Day"][9]}


SLOW = PIGEONS.replace("16", "60").replace("15", "59") + "var 0..1: y; constraint y > 0 /\\ y < 1;"


@pytest.mark.full
def test_a_time_limit_or_ctrl_c_keeps_the_conflict_so_far(tmp_path):
    why = sb.explain(SLOW.partition("var 0..1")[0], time_limit=8)
    assert (why.satisfiable, why.minimal) in [(False, False), (None, False)]
    assert ("cut short" if why.conflict else "Time ran out") in str(why)

    (model := tmp_path / "m.mzn").write_text(
        "array[1..3000] of var 0..1: x; constraint forall(i in 1..3000)(x[i] = 1); "
        "constraint sum(x) < 3000;"
    )
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "seqbin_py", "explain", model]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, text=True) as process:
        shown, deadline = b"", time.monotonic() + 60
        while b"a conflict of 3,001 rules" not in shown and time.monotonic() < deadline:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert "3,001 rules cannot hold together. The set may not be" in process.stdout.read()
    assert process.returncode == 130
    os.close(ours)
    os.close(theirs)


def test_the_command_and_the_hint(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "m.mzn").write_text(
        'int: k; array[1..2] of var 0..3: x;\nconstraint :: "sum" sum(x) >= k;'
    )
    (tmp_path / "pins.json").write_text('{"x": [0, null]}')
    assert main(["solve", "m.mzn", "-D", "k=4", "--fixed", "pins.json"]) == 0
    out, err = capfd.readouterr()
    assert (out, "seqbin explain" in err) == ("=====UNSATISFIABLE=====\n", True)
    assert main(["explain", "m.mzn", "-D", "k=4", "--fixed", "pins.json"]) == 0
    assert capfd.readouterr().out.splitlines()[:3] == [
        "These 2 rules cannot hold together:",
        "- fixed: x[1] = 0",
        "- sum (m.mzn:2)",
    ]
    assert main(["explain", "m.mzn", "-a"]) == 2
    assert "explain does not take -a" in capfd.readouterr().err
