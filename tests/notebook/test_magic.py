import signal
import threading

import pandas as pd
import pytest
from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell

import seqbin_py as sb


def test_the_cell_magic(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell()
    shell.run_line_magic("load_ext", "seqbin_py")
    cell = (
        'include "change.mzn";\nint: k; array[1..3] of var 1..2: x;\nconstraint change(k, x, "!=");'
    )
    with pytest.raises(UsageError, match="a Python variable for: k"):
        shell.run_cell_magic("seqbin", "", cell)
    shell.user_ns |= {"k": 2, "x": "not a parameter"}
    result = shell.run_cell_magic("seqbin", "-a --solver chuffed -o found", cell)
    assert sorted(solution.x for solution in result.solution) == [[1, 2, 1], [2, 1, 2]]
    assert shell.user_ns["found"] is result
    assert ">[2, 1, 2]</td>" in result._repr_html_()
    with pytest.raises(UsageError, match="<model>:4: assertion failed"):
        shell.run_cell_magic("seqbin", "", cell.replace("!=", "?"))
    shell.user_ns |= {"grid": pd.DataFrame([[1, 2], [3, 4]]), "x": sb.Domains.of([0])[:1]}
    cell = "array[1..2, 1..2] of int: grid; array[1..1] of set of int: x; var x[1]: v;"
    assert (
        shell.run_cell_magic("seqbin", "", cell + "var int: w :: add_to_output = grid[2, 1] + v;")[
            "w"
        ]
        == 3
    )
    with pytest.raises(UsageError, match="usage: %%seqbin"):
        shell.run_cell_magic("seqbin", "--bad", cell)


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    shell = InteractiveShell()
    shell.run_line_magic("load_ext", "seqbin_py")
    shell.user_ns["res"] = "an earlier result"
    return shell


@pytest.mark.parametrize("line", ["-o res", "-t soon -o res", "--solver absent -o res"])
def test_an_error_leaves_no_earlier_result(shell, line):
    with pytest.raises(UsageError):
        shell.run_cell_magic("seqbin", line, "var 1..2 x;")
    assert shell.user_ns["res"] is None


@pytest.mark.full
def test_interrupt_leaves_the_best_so_far(shell):
    pigeons = "array[1..20] of var 1..20: x; solve minimize max(x);"
    pigeons += "constraint forall(i, j in 1..20 where i < j)(x[i] != x[j]);"
    timer = threading.Timer(4, signal.pthread_kill, [threading.get_ident(), signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        shell.run_cell_magic("seqbin", "-o res -t 60 --solver gecode", pigeons)
    assert (shell.user_ns["res"].status.name, shell.user_ns["res"].objective) == ("SATISFIED", 20)


def test_a_warning_cites_the_cell(shell):
    with pytest.warns(Warning, match="undefined result") as caught:
        shell.run_cell("%%seqbin\nvar 1..2: x; constraint x = 1 \\/ [1][2] = 1;", True)
    assert [each.filename for each in caught] == ["Cell In[1]"]


def test_plans_and_explanations(shell):
    cell = 'array[1..2] of var 0..1: x;\nconstraint :: "one" sum(x) = 1;'
    shell.user_ns["old"] = {"x": [1, 1]}
    assert len(shell.run_cell_magic("seqbin", "--start old --fewest-changes", cell).changes) == 1
    why = shell.run_cell_magic("seqbin", "--explain --fixed old -o res", cell)
    assert shell.user_ns["res"] is why
    assert [(rule.name, rule.line) for rule in why.conflict] == [*[("fixed", 0)] * 2, ("one", 3)]
