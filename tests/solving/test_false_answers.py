"""Models on which MiniZinc or a solver gave a false answer. The files are in data/faults."""

import itertools
import math
import warnings

import number_models
import pytest
from cases import FAULTS
from harness import OLDER, on

import seqbin_py as sb
from seqbin_py.cli import main
from seqbin_py.solving.bindings import minizinc

pytestmark = pytest.mark.filterwarnings("error", "ignore:model inconsistency")

MiniZincWarning = minizinc.error.MiniZincWarning
EVERY = ["embedded gecode", "chuffed", "highs", "cp-sat"]
#: The solvers, and the status or some values of the solution.
RIGHT = {
    "big_m_false_solution": (["highs"], {"objective": 105.0}),
    "empty_set_order": (EVERY, {"b": True}),
    "empty_table": (EVERY, "UNSATISFIABLE"),
    "fixed_charge_false_optimum": (["highs"], {"objective": 131, "x": [10, 0, 0]}),
    "gecode_set_order": ([*EVERY, "native gecode"], {"t": {2, 7}}),
    "median_refused": (["cp-sat"], "SATISFIED"),
    "power_of_zero": (["highs", "cp-sat", "minizinc highs"], {"objective": 4}),
    "run_cost_false_optimum": (["highs"], {"objective": 5}),
    "run_starts_open_slice": (["embedded gecode", "highs"], "SATISFIED"),
    "small_coefficient": (["highs"], {"x": 0.0, "y": 5e9}),
    "subcircuit_out_of_range": (["highs", "cp-sat", "minizinc highs"], {"objective": 6}),
    "undefined_access_in_set": ([*EVERY, *OLDER], {"objective": 1, "i": 1}),
    "unsat_called_unbounded": (["highs"], "UNSATISFIABLE"),
    "wide_not_equal": (["highs"], "SATISFIED"),
    "wrong_constant_error": (["cp-sat"], {"objective": -33}),
}


@pytest.mark.parametrize(
    ("name", "solver"),
    [
        pytest.param(name, solver, marks=[pytest.mark.full] * bool(k))
        for name, (solvers, _) in RIGHT.items()
        for k, solver in enumerate(solvers)
    ],
    indirect=["solver"],
)
def test_the_right_value(name, solver):
    result, right = sb.solve(FAULTS / f"{name}.mzn", solver=solver, time_limit=100), RIGHT[name][1]
    if isinstance(right, str):
        assert result.status.name == right
    else:
        assert result.status.name == ("SATISFIED" if "t" in right else "OPTIMAL_SOLUTION")
        assert {key: result[key] for key in right} == right


@on("cp-sat")
@pytest.mark.full
@pytest.mark.parametrize("padding", [0, 40, 700, 3000])
def test_an_unused_parameter_changes_no_constant(solver, padding):
    model = (FAULTS / "wrong_constant.mzn").read_text()
    model += f"array[int] of string: unused = [show(i) | i in 1..{padding}];"
    assert len(sb.solve(model, solver=solver, all_solutions=True)) == 168


@on("embedded gecode")
@pytest.mark.parametrize("number", ["3000000001", "0.5"])
def test_a_number_survives_the_collection_of_garbage(solver, number):
    """Each step ends on a new number that nothing holds, and the next step asks for it again."""
    model = f"""predicate step(int: k) = let {{
      any: others = [{number} + 9999 + 7 * k + i | i in 1..7];
      any: again = [{number} + k - 1];
      int: garbage = length([show(i) | i in 1..400]);
      any: newest = [{number} + k];
    }} in assert(again[1] - k + 1 = {number}, "step \\(k) has \\(again)");"""
    model += "".join(f"constraint step({k});" for k in range(1, 401))
    assert sb.solve(model, solver=solver).status.name == "SATISFIED"


@on("highs", "cp-sat")
def test_the_number_of_solutions(solver, capfd):
    for flags in (["-n", "1", "-a"], ["-a", "-n", "2"]):
        assert (
            main(["solve", str(FAULTS / "number_of_solutions.mzn"), "--solver", solver, *flags])
            == 0
        )
    assert capfd.readouterr().out.count("-----\n") == {"highs": 2, "cp-sat": 3}[solver]
    if solver == "highs":
        with pytest.raises(sb.SeqBinError, match="cannot list solutions"):
            sb.solve("var 1..3: x;", solver=solver, nr_solutions=2)


@on("highs")
def test_a_start_gives_no_false_bound(solver, capfd):
    file = str(FAULTS / "warm_start_false_bound.mzn")
    assert main(["solve", file, "--solver", solver, "-i", "--solver-statistics"]) == 0
    lines = capfd.readouterr().out.splitlines()
    assert min(float(line.split("=")[1]) for line in lines if "objectiveBound" in line) == 36


@on("highs")
def test_a_proof_that_cannot_be_confirmed_is_withheld(solver):
    """The chain makes the model too large to judge exactly."""
    model = """array[1..11000] of var 0..9: chain; array[1..3] of var 0..3: x;
    constraint forall(i in 2..11000)(chain[i - 1] + chain[i] >= 1);
    constraint 1000000000001 * x[1] - 1000000000000 * x[2] + 7 * x[3] = 9;
    solve maximize sum(x);"""
    with warnings.catch_warnings(record=True, action="always") as said:
        result = sb.solve(model, solver=solver)
    assert "proves nothing: the compiled model has a coefficient of 1e+12" in str(said[0].message)
    assert result.status.name == "UNKNOWN" or result["x"] == [2, 2, 1]
    assert result.status.name in ("UNKNOWN", "SATISFIED")


@on("embedded gecode", "native gecode")
def test_gecodes_proofs_on_rounded_floats_come_with_a_warning(solver):
    model = "var 0..3: x; var 0..1: y; constraint -7.0 * x + {} * y <= {}; solve maximize y;"
    with pytest.warns(MiniZincWarning, match="rounds floats"):
        sb.solve(model.format(1.2, -19.8), solver=solver)
    exact = "var 0.0..1.5: f; var 0..3: x; constraint f = 0.5 * x; solve maximize x;"
    assert sb.solve(exact, solver=solver)["f"] == 1.5


@on("minizinc highs")
def test_minizincs_own_mip_solver_gets_a_warning_on_large_numbers(solver, capfd):
    with pytest.warns(MiniZincWarning, match=r"number \S+e\+\d+, so its answer may be false"):
        sb.solve(FAULTS / "fixed_charge_false_optimum.mzn", solver=solver)
    assert main(["solve", str(FAULTS / "big_m_false_solution.mzn"), "--solver", solver]) == 0
    assert "its answer may be false" in capfd.readouterr().err


def solutions(solver, model, rows):
    """Of those rows of values for x. HiGHS lists none, so it is asked about each in turn."""
    if solver != "highs":
        found = sb.solve(model, solver=solver, all_solutions=True).solution
        return [row for row in rows if any(each.x == row for each in found)], len(found)
    pinned = (sb.solve(f"{model} constraint x = {row};", solver=solver) for row in rows)
    found = [result["x"] for result in pinned if result.solution]
    return found, len(found)


@on("highs", "cp-sat")
@pytest.mark.full
def test_subcircuit_on_values_that_are_no_nodes(solver):
    model = 'include "subcircuit.mzn"; array[1..2] of var 0..3: x; constraint subcircuit(x);'
    rows = [[*x] for x in itertools.product(range(4), repeat=2)]
    assert solutions(solver, model, rows) == ([[1, 2], [2, 1]], 2)


@on("highs", "cp-sat", "minizinc highs")
@pytest.mark.full
def test_every_power(solver):
    """Each variable can take only its own value, which the compiler does not see."""
    pairs = [(a, b) for a in range(-2, 3) for b in range(-2, 3) if a or b >= 0]
    model = f"""int: n = {len(pairs)}; array[1..n] of var -2..2: x; array[1..n] of var -2..2: y;
    array[1..n] of var -9..9: z; array[1..n] of int: a; array[1..n] of int: b;
    constraint forall(i in 1..n)(z[i] = pow(x[i], y[i]));
    solve minimize sum(i in 1..n)(abs(x[i] - a[i]) + abs(y[i] - b[i]));"""
    result = sb.solve(model, dict(zip("ab", zip(*pairs, strict=True), strict=True)), solver)
    assert result["z"] == [math.trunc(a**b) for a, b in pairs]


@on("embedded gecode", "native gecode", "chuffed", "cp-sat")
@pytest.mark.full
def test_sets_are_ordered_as_their_sorted_lists(solver):
    model = """enum E = {A, B, C}; var set of E: s; var set of {A, C}: t;
    array[1..6] of var bool: b;
    constraint b = [s < t, s <= t, s > t, s >= t, {A, B} < s, t <= {B}];"""
    found = sb.solve(model, solver=solver, all_solutions=True).solution
    assert len(found) == 32
    for each in found:
        s, t = sorted(each.s), sorted(each.t)
        assert each.b == [s < t, s <= t, s > t, s >= t, s > ["A", "B"], t <= ["B"]]


@on("chuffed")
@pytest.mark.parametrize(
    "test", ["e[i] in E", "(2 div i) in -9..9", "s[i] subset E", "E superset s[i]"]
)
def test_an_undefined_value_is_in_no_set(solver, test):
    model = f"""enum E = {{A, B}}; array[1..2] of var E: e; array[1..2] of var set of E: s;
    var 0..2: i; var bool: b; constraint {test} \\/ b; solve minimize i + 5 * b;"""
    assert sb.solve(model, solver=solver).objective == 1


@on("highs", "cp-sat")
@pytest.mark.parametrize(
    "seeds", [range(1), pytest.param(range(1, 4), marks=pytest.mark.full)], ids=["few", "more"]
)
def test_whole_models_with_extreme_numbers(solver, seeds):
    found = [
        each for size in number_models.SIZES for each in number_models.outcomes(solver, size, seeds)
    ]
    assert [f"{why}\n{model}" for _, model, kind, why in found if kind == "wrong"] == []
    assert sum(kind == "proved" for *_, kind, _ in found) >= 0.8 * len(found)


@on("highs")
@pytest.mark.full
def test_strict_inequalities_among_extreme_numbers(solver):
    """The optima need a float of 10^-20 to be positive, and one of 10^10 to reach its bound."""
    found = number_models.outcomes(solver, "1e-9 to 1e12", [35, 63, 1033])
    assert [kind for *_, kind, _ in found] == ["proved"] * 3


def test_the_oracle_objects_to_false_answers():
    model = number_models.Model(0, "1 to 1e3", floats=False)
    model.few, model.wide, model.calls = {"b0": [0, 1]}, {"q0": (0, 1000)}, []
    rows = [({"q0": 1, "b0": -1000}, "<=", 0), ({"q0": 2}, ">=", 5)]
    model.rows, model.costs = [number_models.Row(*row) for row in rows], {"q0": 1, "b0": 100}
    assert model.optimum() == 103
    answers = [None, {"b0": 0, "q0": 3}, {"b0": 1, "q0": 4}, {"b0": 1, "q0": 3}]
    faults = [model.fault("OPTIMAL_SOLUTION" if x else "UNSATISFIABLE", x, 103) for x in answers]
    assert [*map(bool, faults)] == [True, True, True, False]
