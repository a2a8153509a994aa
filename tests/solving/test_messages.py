"""Errors and warnings point at the user's own code, and at the model's own line."""

import traceback

import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.bindings import minizinc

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
