import importlib
import itertools
import re

import oracles
import pytest
from cases import MODELS, ROOT
from harness import on

import seqbin_py as sb

ROOMS = {"1x60x10": 13, "1x200x20": 42, "3x40x12": 28, "5x30x14": 34}


def solve(data, solver, **options):
    model = MODELS / f"{data.rpartition('_')[0]}.mzn"
    return sb.solve(model, MODELS / "data" / f"{data}.dzn", solver, time_limit=200, **options)


def assert_rooms(result, optimum):
    assert (result.status.name, result.objective) == ("OPTIMAL_SOLUTION", optimum)
    assert sum(a != b for row in result["room"] for a, b in itertools.pairwise(row)) == optimum


@on("native gecode", "chuffed")
@pytest.mark.parametrize("size", ROOMS)
def test_rooms_are_proved_optimal(solver, size):
    assert_rooms(solve(f"rooms_{size}", solver), ROOMS[size])


@on("native gecode")
@pytest.mark.parametrize(("size", "optimum"), [*ROOMS.items(), ("10x100x40", 172)])
def test_the_sum_needs_a_hundred_times_the_failures(solver, size, optimum):
    strong = solve(f"rooms_{size}", solver)
    assert_rooms(strong, optimum)
    model = (MODELS / "rooms.mzn").read_text().replace('"!="', '"!=", "sum"')
    cutoff = 100 * strong.statistics["failures"]
    weak = sb.solve(
        model, MODELS / "data" / f"rooms_{size}.dzn", solver, **{"fzn-flags": f"-fail {cutoff}"}
    )
    assert weak.status.name != "OPTIMAL_SOLUTION"
    assert weak.statistics["failures"] >= cutoff > 0


@on("seqbin", "native gecode", "chuffed")
@pytest.mark.parametrize(("size", "optimum"), [("10x100x40", 172), ("1x2000x50", 327)])
@pytest.mark.full
def test_the_largest_are_proved_too(solver, size, optimum):
    assert_rooms(solve(f"rooms_{size}", solver), optimum)


@pytest.mark.parametrize(
    ("solver", "options"), [("chuffed", {"free_search": True}), ("highs", {})], indirect=["solver"]
)
@pytest.mark.full
def test_the_most_crowded_needs_learning_or_a_relaxation(solver, options):
    assert_rooms(solve("rooms_8x40x12", solver, **options), 75)


@pytest.mark.filterwarnings("error::minizinc.error.MiniZincWarning")
@pytest.mark.parametrize(
    "data", ["roster_8x28", "servers_4x8x10", "profile_96", "production_2x24x6"]
)
@pytest.mark.full
def test_both_solvers_prove_the_same_optimum(data):
    gecode, chuffed = solve(data, "gecode"), solve(data, "chuffed")
    assert gecode.status.name == chuffed.status.name == "OPTIMAL_SOLUTION"
    assert gecode.objective == chuffed.objective == recount(data, gecode)


@on("highs")
def test_the_published_problems_on_our_own_data(solver, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    rules = importlib.import_module("published_rules")
    text = (MODELS / "data" / "lot_sizing_12x3.dzn").read_text()
    numbers = list(map(int, re.findall(r"\d+", text)))[2:]
    due, setup = rules.in_rows(numbers[:36], 12), rules.in_rows(numbers[37:], 3)
    found = solve("lot_sizing_12x3", solver)
    assert found.status.name == "OPTIMAL_SOLUTION"
    assert rules.lot_sizing(due, numbers[36], setup, found["make"]) == found.objective == 166

    found = solve("work_tasks_4x16", solver)
    names = ["Till", "Shelves", "Stock", "Break", "."]
    plan = [
        names.index(word) + 1 for word in re.findall("|".join(map(re.escape, names)), str(found))
    ]
    text = (MODELS / "data" / "work_tasks_4x16.dzn").read_text()
    assert found.status.name == "OPTIMAL_SOLUTION"
    assert rules.work_tasks(text, plan) == found.objective == 55


def recount(data, result):
    if data.startswith("servers"):
        return sum(len(set(row)) for row in result["host"])
    if data.startswith("production"):
        text = (MODELS / "data" / f"{data}.dzn").read_text().partition("setup")[2]
        setup = list(map(int, re.findall(r"\d+", text)))
        pairs = (pair for row in result["make"] for pair in itertools.pairwise(filter(None, row)))
        return sum(setup[6 * (p - 1) + q - 1] for p, q in pairs)
    if data.startswith("profile"):
        return oracles.count_of({"constraint": "smooth", "tolerance": 2}, result["level"])
    return runs_in_a_ward(result["roster"])


def runs_in_a_ward(roster):
    rows = ["".join(shift[0] for shift in row) for row in roster]
    runs = [len(list(run)) for row in rows for _, run in itertools.groupby(row)]
    totals = [row.count("O") for row in rows]
    assert all(set(day) >= set("ELN") for day in zip(*rows, strict=True))
    assert set(runs) <= {2, 3, 4, 5}
    assert not re.search("N{5}|[ELN]{7}|N[EL]|LE", " ".join(rows))
    assert max(totals) - min(totals) <= 2
    return len(runs)
