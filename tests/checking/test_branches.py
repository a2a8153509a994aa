"""Every branch of the library is reached: by `seqbin check`, or else by a model of this file."""

import re

import pytest
from traced_library import reached_in, traced_library

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.events import Run
from seqbin_py.solving.install import installations

#: What no run on a stock solver of the embedded MiniZinc can reach.
ELSEWHERE = [
    r'seq_bin_solver = "native"|^seq_bin_(native|gecode_reads)',  # tests/native
    r"> seq_bin_drops_definitions$",  # the whole models on MiniZinc 2.7 and 2.8
    r"seq_bin_never_reified",
    r"^seq_bin_modest_costs > length",  # 2.10 does not yet tell that the entries are absent
    # MiniZinc picks the form for constants by itself.
    r"^smooth > is_fixed\(tolerance\)|^seq_bin_closed > length\(x\) = 0$",
]

HEAD = "".join(f'include "{name}.mzn";' for name in ["seq_bin_globals", "change_cost", "peak"])
HEAD += """include "run_cost.mzn"; include "run_lengths.mzn"; include "stretches.mzn";
include "run_starts.mzn";
array[1..4] of var 1..2: x; array[1..4] of var int: u; var int: n; var int: m;
array[int, int] of int: c = [| 0, 1 | 2, 0 |]; int: M = pow(2, 62);
array[int, int] of int: big = [| 1, M | -M, 1 |];
predicate like_x() = forall(i in 1..4)(exists(w in 1..2)(u[i] = w /\\ x[i] = w));
"""
UNBOUNDED = "constraint like_x() /\\ x = [1, 2, 1, 1] /\\ m = 0;"
PLAIN = "constraint u = x /\\ m = 0;"

#: The check has bounded variables, modest sizes, and calls that have a solution. These have not.
#: Each has the least n, or None if there is no solution, or words of its error.
MODELS = [
    (
        """constraint change(n, u, "!=", "dp") /\\ change(n, [y | y in u where y > 0], "!=", "flow")
        /\\ peak(n - 1, u) /\\ peak(n - 1, u, "dp") /\\ stretches(n + 1, u, 1, 2)
        /\\ stretches(n + 1, u, 1, 2, "dp") /\\ change(n, u, "!=") /\\ n = sum(run_starts(u, 1))
        /\\ change_cost(n + 1, [y | y in u where y > 0], c);"""
        + UNBOUNDED,
        2,
    ),
    (
        """constraint change(n, u, "<", "dp") /\\ peak(n, u, "dp") /\\ stretches(3, u, 1, 2, "dp");
        constraint forall(y in u)(y in 1..400000);
        array[1..4] of var opt 1..400000: o; constraint change(n, o, "<", "dp");
        constraint forall(i in 1..4)(exists(w in 1..2)(o[i] = w /\\ x[i] = w));"""
        + UNBOUNDED.replace("x = [1, 2, 1, 1]", "sum(x) = 5 /\\ x[2] = 2"),
        1,
    ),
    (PLAIN + "constraint n = change_cost(x, [| 1, M | M, 1 |]) /\\ n in 0..9;", 3),
    (PLAIN + "constraint n = change_cost(x, [| 1, -M | -M, 1 |]) /\\ n in 0..9;", 3),
    (PLAIN + 'constraint n = run_cost([1, 1], big, "closed") - M + change_cost([x[1]], c);', 0),
    (PLAIN + 'constraint n = change(x, "<") + 1; seq_bin_encoding = "sum";', 1),
    (PLAIN + "constraint n = run_count([x[1]], 1);", 0),
    (UNBOUNDED + 'constraint n = 0 /\\ run_lengths(u, {1, 3}, 1, 2, "closed");', 0),
    (PLAIN + "constraint smooth(n, 2, x) /\\ smooth(n, m, [x[1], x[1]]);", 0),
    (PLAIN + "var 0..1: t; constraint t = 0; constraint smooth(n, t, x);", 0),
    (PLAIN + "var -1..0: t; constraint n = 0 /\\ t < 0; constraint smooth(n, t, x);", "negative"),
    (PLAIN + "var 0..1: t; constraint smooth(n, t, [y | y in x[1..0] where y > t]);", 0),
    (
        PLAIN
        + """array[1..2] of var opt 1..2: o; constraint change(n, o, "<");
        constraint absent(o[1]);""",
        0,
    ),
    (
        PLAIN
        + """array[1..12] of var 1..100: w; constraint forall(i in 2..12)(w[i - 1] = w[i]);
        constraint change_cost(n, w, array2d(1..100, 1..100, [(a + b) mod 3 | a, b in 1..100]));""",
        0,
    ),
    (PLAIN + 'constraint run_cost(n, [1, 2], [| 1, M div 8 | 1, -M div 8 |], "closed");', 2),
    (PLAIN + 'constraint change(4, x, "!=");', None),
    (PLAIN + "constraint n = 3 /\\ peak(n, x);", None),
    (PLAIN + 'constraint stretches(n, [x[1], x[2], 2], [1, 1], [2, 0], "dp");', None),
    (PLAIN + 'constraint n = 1 /\\ stretches(n, x, 5, 5, "dp");', None),
    (PLAIN + 'constraint n = 1 /\\ run_lengths(x, 3, 2, "closed");', None),
    (PLAIN + "constraint stretches(n, x, [5, 1], [5, 4]) /\\ x[4] = 1;", None),
    (PLAIN + 'constraint run_lengths(x, 1.5, 2.0, "closed");', "whole numbers"),
]


TOO_LARGE_A_FLOW = """include "peak.mzn"; array[1..60] of var 1..24: x;
constraint forall(i in 1..60)(x[i] in if i mod 2 = 1 then 1..12 else 13..24 endif);
solve minimize peak(x);"""

A_BAN_ON_MOST = """include "change.mzn"; var 1..2: y; var 1..3: z; solve minimize z;
constraint change(0, [y, z], [| true, true, false | true, true, false | false, false, false |]);"""


@pytest.fixture
def not_reached(tmp_path, monkeypatch):
    """The branches that no run has reached so far, by number."""
    left, lines = dict(enumerate(traced_library(tmp_path / "lib"))), Run.events

    def without_traces(run):
        for event in lines(run):
            reached.update(found := reached_in(event.line))
            if not found:
                yield event

    reached = set()
    monkeypatch.setenv("SEQBIN_MINIZINC", "embedded")
    monkeypatch.setattr(installations, "lib_path", lambda: tmp_path / "lib")
    monkeypatch.setattr(Run, "events", without_traces)
    return lambda: [name for k, name in left.items() if k not in reached]


@pytest.mark.full
@pytest.mark.filterwarnings("ignore:variable `traced`", "ignore:Further warnings")
def test_every_branch_is_reached(not_reached):
    assert main(["check"]) == 0
    for model, least in MODELS:
        if isinstance(least, str):
            with pytest.raises(sb.SeqBinError, match=least):
                sb.solve(f"{HEAD}{model} solve minimize n;")
        else:
            result = sb.solve(f"{HEAD}{model} solve minimize n;")
            status = "UNSATISFIABLE" if least is None else "OPTIMAL_SOLUTION"
            assert (result.status.name, result.objective) == (status, least), model
    assert sb.solve(TOO_LARGE_A_FLOW, solver="org.minizinc.mip.highs").objective == 29
    small = TOO_LARGE_A_FLOW.replace("60", "6").replace("1..12 else 13..24", "1..3 else 4..6")
    assert sb.solve(small, solver="org.minizinc.mip.highs").objective == 2
    assert sb.solve(A_BAN_ON_MOST, solver="chuffed").objective == 3
    assert [name for name in not_reached() if not re.search("|".join(ELSEWHERE), name)] == []
