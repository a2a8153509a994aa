"""How large a FlatZinc each encoding writes, and what "auto" chooses."""

import re
import subprocess
from collections import Counter
from pathlib import Path

import pytest
from cases import FAULTS, ROOT
from harness import BOTH_VERSIONS, on

import seqbin_py as sb
from seqbin_py.solving.install.installations import select


def flat(model, solver="gecode", data=None):
    with sb.instance('include "seq_bin_globals.mzn";' + model, data, solver).flat() as (fzn, _, _):
        return Path(fzn.name).read_text()


def constraints(model, solver="gecode", data=None):
    return Counter(re.findall(r"^constraint (\w+)", flat(model, solver, data), re.MULTILINE))


def rooms(length, values, call):
    """Each position lacks a third of the values, so windows are everywhere."""
    return f"""int: d = {values}; array[1..{length}] of var 1..d: x; var int: n;
    constraint forall(i in index_set(x))(x[i] in {{v | v in 1..d where (v + i) mod 3 > 0}});
    constraint {call};"""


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
@pytest.mark.full
def test_auto_is_the_sum_on_huge_domains(solver):
    model = 'array[1..5000] of var 1..1000000: x; var 0..9: n; constraint change(n, x, "!=", "%s");'
    assert flat(model % "auto", solver).count("\nconstraint") == flat(model % "sum", solver).count(
        "\nconstraint"
    )


@on("native gecode")
@pytest.mark.parametrize("call", ['change(n, x, "!=")', 'change(n, x, "<")', "smooth(n, 1, x)"])
def test_cuts_add_a_few_constraints_a_position_and_flow_a_few_a_value(solver, call):
    def size(encoding, length, values):
        data = {"seq_bin_encoding": encoding}
        return constraints(rooms(length, values, call), data=data).total()

    assert size("cuts", 200, 6) < size("sum", 200, 6) + 3 * 200
    assert size("flow", 10, 120) < 4.3 * size("flow", 10, 30)


@on(*BOTH_VERSIONS)
def test_with_no_window_cuts_are_the_sum(solver):
    model = 'array[1..40] of var 1..50: x; var int: n; constraint change(n, x, "%s", "%s");'
    for relation in ("!=", "<"):
        assert constraints(model % (relation, "cuts"), solver) == constraints(
            model % (relation, "sum"), solver
        )


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("name", ["short_rings", "easy_roster"])
def test_auto_spends_little_on_loose_models(solver, name):
    model = (ROOT / "tests" / "data" / "loose" / f"{name}.mzn").read_text()
    auto, plain = (constraints(model, solver, {"seq_bin_encoding": e}) for e in ("auto", "sum"))
    assert auto.total() < 1.2 * plain.total()
    assert not any("regular" in name or "element" in name for name in auto)


@pytest.mark.parametrize(
    ("solver", "encoding"),
    [
        ("native gecode", "regular"),
        ("embedded gecode", "regular"),
        ("chuffed", "cuts"),
        ("highs", "flow"),
    ],
    indirect=["solver"],
)
def test_auto_chooses_by_the_kind_of_solver(solver, encoding):
    model = rooms(20, 6, 'change(n, x, "!=")')
    chosen = constraints(model, solver)
    assert chosen == constraints(model, solver, {"seq_bin_encoding": encoding})
    assert chosen != constraints(model, solver, {"seq_bin_encoding": "sum"})


@on("highs")
def test_plain_minizinc_detects_a_mip_solver(solver, tmp_path):
    (tmp_path / "m.mzn").write_text('include "change.mzn"; output [seq_bin_solver];')
    for name, kind in [("highs", "mip"), ("chuffed", "unknown")]:
        command = [select(name).installation.executable, "--solver", name, "-I", sb.lib_path()]
        assert subprocess.check_output([*command, tmp_path / "m.mzn"], text=True).split()[0] == kind


@on("native gecode", "seqbin")
def test_a_named_encoding_stands_against_the_models_setting(solver):
    named = rooms(20, 6, 'change(n, x, "!=", "dp")')
    assert constraints(named + 'seq_bin_encoding = "sum";', solver) == constraints(named, solver)
    unnamed = rooms(20, 6, 'n = change(x, "!=")') + 'seq_bin_encoding = "dp";'
    assert constraints(unnamed, solver)["array_var_int_element"] > 50


@on("native gecode", "embedded gecode")
def test_encodings_see_domains_that_are_set_after_the_call(solver):
    model = """array[1..30] of var 1..1000000: x; var 0..29: n; constraint change(n, x, "!=");
    array[1..30] of var int: y; constraint change(n, y, "!=", "regular");
    constraint forall(i in 1..30, z in [x[i], y[i]])(z in {i mod 3 + 1, i mod 2 + 4});"""
    assert flat(model, solver).count("_regular(X") == 2


#: Each has an expert's formulation as its mode 0. Its solver, other modes, and optimum.
BESIDE_AN_EXPERTS = {
    "min_run_mip": ("highs", [1, 2], 860),
    "max_run_and_ban_mip": ("highs", [1, 2, 3], 22),
    "peak_mip": ("highs", [1], 970),
    "wide_min_run": ("gecode", [1], 1320),
    "short_bool_change_gecode": ("gecode", [1], 10),
    "tour_cost_gecode": ("gecode", [1, 2], None),
}


@pytest.mark.full
@pytest.mark.parametrize("name", BESIDE_AN_EXPERTS)
def test_auto_is_about_as_small_as_an_experts_formulation(name):
    (solver, modes, optimum), model = BESIDE_AN_EXPERTS[name], FAULTS / f"{name}.mzn"

    def variables(mode):
        return flat(model.read_text(), solver, {"mode": mode}).count("\nvar ")

    most = 1.5 * variables(0) + 10
    assert [mode for mode in modes if variables(mode) > most] == []
    for mode in modes if optimum else []:
        assert sb.solve(model, {"mode": mode}, solver).objective == optimum
