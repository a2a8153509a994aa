"""Models that the library was not designed around: expressions, odd domains, every context."""

import itertools

import model_runs
import pytest
from cases import FAULTS
from harness import BOTH_VERSIONS, ENCODINGS, OLDER, on

import seqbin_py as sb


@pytest.mark.parametrize(
    ("solver", "seeds"),
    [
        ("native gecode", range(144)),
        ("native gecode", [393]),  # at -O0, absent entries with no bounds
        ("seqbin", range(240, 312)),
        ("native gecode as mip", range(1200, 1272)),
        *(
            (solver, range(360 + 96 * k, 408 + 96 * k))
            for k, solver in enumerate(["embedded gecode", "chuffed", *OLDER, "cp-sat", "highs"])
        ),
    ],
    indirect=["solver"],
)
@pytest.mark.full
def test_random_models_have_the_solutions_of_brute_force(solver, seeds):
    assert list(model_runs.faults(solver, seeds)) == []


@pytest.mark.parametrize(
    ("solver", "named"),
    [*zip([*OLDER, "embedded gecode"], ["coin-bc", "org.minizinc.mip.highs"] * 2, strict=True)],
    indirect=["solver"],
)
@pytest.mark.full
def test_random_models_have_its_optima_on_each_versions_mip_solvers(solver, named):
    assert list(model_runs.faults(named, range(2400, 2436))) == []


@pytest.mark.parametrize(
    ("solver", "seeds"),
    [
        ("embedded gecode", [42055]),  # a large literal in the library, at -O2
        ("embedded gecode", [40290, 41176]),  # n is an expression of a variable with no bounds
        ("native gecode", [14363]),
        ("gecode 2.7.6", [20573, 21606]),  # an indicator of an optional value that is fixed later
    ],
    indirect=["solver"],
)
@pytest.mark.full
def test_models_that_once_failed(solver, seeds):
    assert list(model_runs.faults(solver, seeds, is_alone=True)) == []


@on("native gecode")
def test_a_wrong_library_fails_them(solver, monkeypatch):
    text = model_runs.text_of
    monkeypatch.setattr(model_runs, "text_of", lambda m: text(m).replace('"!="', '"<"'))
    assert "but expected" in "".join(itertools.islice(model_runs.faults(solver, range(96)), 1))


@on(*BOTH_VERSIONS)
def test_a_reified_call_that_the_optimiser_settles(solver):
    model = """include "seq_bin.mzn"; var 0..1: v;
    array[int, int] of bool: c = [|true|];
    constraint if v = 0 then seq_bin(2, [1, 1], c, c, "dp") else not seq_bin(2, [1, 1], c, c, "dp")
    endif;"""
    assert [s.v for s in sb.solve(model, solver=solver, all_solutions=True).solution] == [1]


@on(*BOTH_VERSIONS)
def test_sets_with_holes_and_a_count_without_bounds(solver):
    assert sb.solve(FAULTS / "never_compiles.mzn", solver=solver, time_limit=60).objective == 0
    assert sb.solve(FAULTS / "unbounded_count.mzn", solver=solver).objective == 2


@on(*BOTH_VERSIONS)
def test_idle_slots_and_a_variable_tolerance(solver):
    assert str(sb.solve(FAULTS / "skip_idle.mzn", solver=solver).solution) == "1"
    assert sb.solve(FAULTS / "variable_tolerance.mzn", solver=solver).objective == 2


@on(*BOTH_VERSIONS)
def test_a_second_pass_keeps_both_sides_of_an_equivalence(solver):
    model = """include "smooth.mzn"; array[int] of string: e; array[index_set(e)] of var 1..3: a;
    var 1..2: v; var int: w; var {0, 1, 5}: n;
    constraint forall(k in index_set(e))(a[k] <= 2 <-> smooth(3 - n, 9 + k, [v, w], e[k]));
    constraint w in 2..3;"""
    found = sb.solve(model, {"e": ENCODINGS}, solver, all_solutions=True, optimisation_level=2)
    assert {value for solution in found.solution for value in solution.a} == {3}


@on("native gecode", "embedded gecode")
@pytest.mark.parametrize("encoding", ["flow", "dp", "regular"])
def test_optional_values_far_apart(solver, encoding):
    model = f"""include "change.mzn"; array[1..2] of var {{-3000000, 5, 3000000}}: x;
    constraint change(1, [y | y in x where y != 5], "<", "{encoding}");"""
    found = sb.solve(model, solver=solver, all_solutions=True)
    assert [solution.x for solution in found.solution] == [[-3000000, 3000000]]


@on("native gecode")
def test_tables_of_values_near_the_end_of_32_bits(solver):
    model = """include "change_cost.mzn"; set of int: V = 499999990..499999999;
    array[1..2] of var V: x; solve maximize change_cost(x, array2d(V, V, [v - w | v, w in V]));"""
    assert sb.solve(model, solver=solver).objective == 9


@on("native gecode", "embedded gecode")
def test_every_encoding_takes_any_expressions(solver):
    model = """include "seq_bin_globals.mzn";
    array[int] of string: e; array[index_set(e), 1..2] of var int: n;
    var int: u; var int: w; var 1..2: v;
    constraint abs(u) = 1 /\\ w + 1 in 2..3;
    constraint forall(k in index_set(e))(
      change(n[k, 1] + 1, [u, v, w + 1, 2], "<", e[k]) /\\
      smooth(2 - n[k, 2], 9223372036854775807, [v, w + 1], e[k]));"""
    found = sb.solve(model, {"e": ENCODINGS}, solver, all_solutions=True)
    assert sorted((s.u, s.v, s.w, s.n) for s in found.solution) == [
        (u, v, w, [[(u < v) + (v < w + 1) - 1, 2]] * len(ENCODINGS))
        for u in (-1, 1)
        for v in (1, 2)
        for w in (1, 2)
    ]


@on(*BOTH_VERSIONS)
def test_a_small_array_is_refused_before_a_name_is_spelt_out_over_a_million_values(solver):
    model = """include "seq_bin.mzn"; array[1..2] of var 1..1000000: x;
    constraint seq_bin(1, x, "=", [|true|]);"""
    with pytest.raises(sb.SeqBinError, match=r"array b .* does not cover"):
        sb.solve(model, solver=solver, time_limit=60)


@on("native gecode", "embedded gecode", *OLDER)
def test_a_second_pass_over_a_smaller_table(solver):
    """An index into a table that is cut to x's values must not keep the first pass's bounds."""
    model = """include "stretches.mzn"; include "change_cost.mzn"; include "seq_bin.mzn";
    array[1..3] of var -5..7: v; array[1..3] of var 0..1: b; set of int: V = -9..9;
    array[int] of var int: x = [-w | w in v];
    constraint forall(w in v)(w in {0, 6});
    constraint b[1] = 0 \\/ stretches(1, [x[1]], array1d(V, [1 + bool2int(k = 0) | k in V]), 2);
    constraint b[2] = 0 \\/ change_cost(-6, [x[2], 0], array2d(V, V, [k | k, l in V]), "sum");
    constraint b[3] = 0 \\/ seq_bin(1, [x[3], 0], array2d(V, V, [k < l | k, l in V]), "true");"""
    found = sb.solve(model, solver=solver, all_solutions=True, optimisation_level=2)
    rows = sorted(list(zip(s.v, s.b, strict=True)) for s in found.solution)
    assert rows == list(map(list, itertools.product([(0, 0), (6, 0), (6, 1)], repeat=3)))


@on("highs")
def test_the_remedy_for_highs_on_large_values(solver):
    assert sb.solve(FAULTS / "highs_presolve.mzn", solver=solver, intTol=1e-6).objective == 0


@on("native gecode", "chuffed")
def test_runs_that_the_horizon_cuts_off_or_a_ring_joins(solver):
    late = """include "run_lengths.mzn"; array[1..6] of var 0..1: on; constraint sum(on[1..4]) = 0;
    constraint run_lengths(on, 3, infinity, "open end"); solve maximize sum(on);"""
    assert sb.solve(late, solver=solver).objective == 2
    rota = """include "run_lengths.mzn"; array[1..9] of var 1..3: x;
    constraint run_lengths(x, 2, 3, "ring");"""
    assert len(sb.solve(rota, solver=solver, all_solutions=True)) == 180
