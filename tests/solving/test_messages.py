"""Errors and warnings point at the user's own code, and at the model's own line."""

import re
import traceback

import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.bindings import minizinc
from seqbin_py.solving.reports.messages import error_from, warning_from

MISTAKES = {
    "a constraint": lambda: sb.smooth(1, -2, [0, 1]),
    "a method": lambda: sb.peak(0, [0, 1]).explain(7, 0),
    "a table": lambda: sb.Domains.from_table({"A": [1], "B": [1, 0]}),
    "a file": lambda: sb.load("absent.json"),
    "a plot": lambda: sb.plot_plan(None),
    "a check": lambda: sb.cross_check(sb.peak(0, [0, 1]), mode="all"),
    "data": lambda: sb.solve("enum E;", {"E": ["a", "a"]}),
    "a model": lambda: sb.solve('var 1..2: x; constraint assert(false, "no");'),
    "an instance": lambda: sb.instance("var 1..2 x;").solve(),
    "a result": lambda: sb.solve("var 1..2: x;")["y"],
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_shows_no_frame_of_the_library(name):
    with pytest.raises(sb.SeqBinError) as caught:
        MISTAKES[name]()
    shown = "".join(traceback.format_exception(caught.value))
    assert shown.count('File "') == shown.count(f'File "{__file__}"') == 2


@on(*BOTH_VERSIONS, "highs")
def test_errors_and_warnings_quote_the_line(solver):
    with pytest.raises(sb.SeqBinError) as error:
        sb.solve("var 1..3: x;\n  constraint x > yy;", solver=solver)
    assert str(error.value).splitlines()[1:3] == ["    constraint x > yy;", " " * 19 + "^^"]
    model = "array[1..2] of int: a = [1, 2]; var 1..3: x;\nconstraint x = 1 \\/ a[3] = x;"
    with pytest.warns(minizinc.error.MiniZincWarning) as caught:
        sb.solve(model, solver=solver)
    first, line, marks, *_ = str(caught[0].message).splitlines()
    assert first == "undefined result becomes false in Boolean context (<model>:2)"
    assert line[marks.index("^") : len(marks)] == "a[3]"
    assert caught[0].filename == __file__


CALLS = {
    "change(2, x)": "predicate change(var int: n, array[$$I] of var $$E: x, string: relation)",
    "run_lengths(x, 2, 5)": "x, int: shortest, int: longest, string: ends)",
}
INCLUDES = 'include "change.mzn"; include "run_lengths.mzn"; array[1..3] of var 1..3: x;'


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("call", CALLS)
def test_a_wrong_call_gets_the_few_signatures_that_fit(solver, call, tmp_path, capfd):
    (model := tmp_path / "m.mzn").write_text(f"{INCLUDES}\nconstraint {call};")
    with pytest.raises(sb.SeqBinError) as caught:
        sb.solve(model, solver=solver)
    assert main(["solve", str(model), "--solver", solver]) == 2
    for text in str(caught.value), capfd.readouterr().err:
        assert CALLS[call] in text
        assert len(text) < 1100


OPTIONS = [
    ({"warm_start": {"k": 5}}, TypeError, "warm_start must be True, False, a number or a text"),
    ({"relGap": None}, TypeError, "relGap must be"),
    ({"processes": [2]}, TypeError, "processes must be a whole number"),
    ({"timeout": "1"}, TypeError, "timeout must be seconds"),
    ({"nr_solutions": 0}, ValueError, "nr_solutions must be a whole number from 1 up"),
    ({"nr_solutions": "all"}, ValueError, "nr_solutions must be"),
    ({"random_seed": 0.5}, ValueError, "random_seed must be a whole number"),
    ({"optimisation_level": 9}, ValueError, "optimisation_level must be .* 0 to 5"),
    ({"nr_solutions": 2, "all_solutions": True}, ValueError, "give only one"),
]


@pytest.mark.parametrize(("options", "kind", "message"), OPTIONS)
def test_a_bad_option_is_named(options, kind, message):
    with pytest.raises(kind, match=message) as caught:
        sb.instance("var 1..3: k;").solve(**options)
    assert isinstance(caught.value, sb.SeqBinError)


HINTS = {
    'constraint run_lengths(x, 1, 3, "open");': 'include "run_lengths.mzn";',
    "constraint run_count(x, 1) = 1;": 'include "run_cost.mzn";',
    'include "run_lengths.mzn"; constraint run_lengths(x, [1, 2], 3, "open");': "array1d(0..1, ",
    'include "change_cost.mzn"; constraint change_cost(1, x, [|0, 1|1, 0|]);': "2d(0..1, 0..1, ",
}


@pytest.mark.parametrize("call", HINTS)
def test_a_call_of_the_library_gets_its_remedy(call, tmp_path):
    (model := tmp_path / "m.mzn").write_text(f"array[1..4] of var bool: x;\n{call}")
    with pytest.raises(sb.SeqBinError) as caught:
        sb.solve(model)
    assert HINTS[call] in str(caught.value).splitlines()[-1]
    with pytest.warns(UserWarning, match=re.escape(HINTS[call])):
        assert main(["solve", str(model)]) == 2


@pytest.mark.parametrize("name", ["linear/redefinitions.mzn", "std/stdlib/stdlib_math.mzn"])
def test_no_line_of_minizincs_library_is_quoted(name):
    own = {"location": {"filename": "m.mzn", "firstLine": 7}}
    inner = {"location": {"filename": f"/usr/share/minizinc/{name}", "firstLine": 1}}
    assert warning_from({"message": "odd", "stack": [own, inner]}) == "odd (m.mzn:7)"
    assert warning_from({"message": "odd", **inner}) == "odd"
    assert "\n" not in str(error_from({"message": "odd", **inner}))
