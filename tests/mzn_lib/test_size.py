"""How large a FlatZinc each encoding writes, and what "auto" chooses."""

from pathlib import Path

import pytest
from harness import BOTH_VERSIONS, on

import seqbin_py as sb


def flat(model, solver="gecode"):
    with sb.instance('include "seq_bin_globals.mzn";' + model, solver=solver).flat() as (fzn, _, _):
        return Path(fzn.name).read_text()


@on("native gecode")
@pytest.mark.parametrize(
    "call",
    [
        'change(n, x, "!=", "dp")',
        'change(n, x, "<", "dp")',
        'smooth(n, d div 4, x, "dp")',
        'increasing_nvalue(n, x, "dp")',
    ],
)
def test_dp_is_linear_in_the_number_of_values(solver, call):
    def size(length, d):
        return len(
            flat(f"int: d = {d}; array[1..{length}] of var 1..d: x; var int: n; constraint {call};")
        )

    base = size(6, 40)
    assert size(6, 160) < 4.5 * base
    assert size(24, 40) < 5 * base
    assert size(6, 32) < 1.5 * base  # the element form, at its widest


@on("native gecode")
def test_regular_builds_only_the_counts_that_n_allows(solver):
    def size(n):
        return len(
            flat(
                f"array[1..40] of var 1..20: x; var {n}: n;"
                'constraint change(n, x, "!=", "regular");'
            )
        )

    rising = """array[1..%d] of var 1..9: x; var int: n;
    constraint increasing_nvalue(n, x, "regular");"""
    states = [
        flat(rising % length).partition("gecode_regular(X")[2].split(",")[1] for length in (9, 90)
    ]
    assert states[0] == states[1]
    assert max(size("0..3"), size("36..39")) < size("0..39") / 4


@on(*BOTH_VERSIONS)
def test_auto_is_the_sum_on_huge_domains(solver):
    model = 'array[1..5000] of var 1..1000000: x; var 0..9: n; constraint change(n, x, "!=", "%s");'
    assert flat(model % "auto", solver).count("\nconstraint") == flat(model % "sum", solver).count(
        "\nconstraint"
    )


@on("native gecode")
def test_auto_spends_one_budget_on_the_whole_model(solver):
    model = """array[1..200, 1..50] of var 1..30: x; array[1..200] of var 0..49: n;
    constraint forall(g in 1..200)(change(n[g], x[g, ..], "<"));"""
    elements = flat(model).count("constraint array_var_int_element")
    assert 10_000 < elements < 2 * 30_000 * 1.1  # two per value; all 200 would take 600,000


@on(*BOTH_VERSIONS)
def test_encodings_see_domains_that_are_set_after_the_call(solver):
    model = """array[1..30] of var 1..1000000: x; var 0..29: n; constraint change(n, x, "!=");
    array[1..30] of var int: y; constraint change(n, y, "!=", "regular");
    constraint forall(i in 1..30, z in [x[i], y[i]])(z in {i mod 3 + 1, i mod 2 + 4});"""
    assert flat(model, solver).count("_regular(X") == 2
