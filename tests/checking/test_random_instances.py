import random

import oracles
import pytest
from harness import on
from wrong_filters import WRONG, is_wrong_on

import seqbin_py as sb
from seqbin_py.checking.definition.sweep import number_of_solutions
from seqbin_py.checking.generate.instances import EVERY_KIND
from seqbin_py.checking.models.data import ModelData
from seqbin_py.checking.models.session import Abilities

CHUFFED = Abilities("Chuffed", "learning", True, False, True, False)
KINDS = ["change", "smooth", "increasing_nvalue", "seq_bin"]
DEFAULT_RUN = sb.random_constraints(128)


def test_they_are_seeded_varied_and_tight_with_few_solutions():
    constraints = sb.random_constraints(400, seed=1)
    assert constraints[:50] == sb.random_constraints(50, 1) != sb.random_constraints(50, 2)
    assert max(c.count() for c in constraints) <= 8 * 72
    for kind in KINDS:
        results = [(c, c.filter()) for c in constraints if c.kind == kind]
        assert 5 <= sum(not result.feasible for _, result in results) <= 50
        assert sum(result.feasible and result.x != c.x for c, result in results) >= 25


@pytest.mark.parametrize("kind", KINDS)
def test_the_default_run_has_every_size_of_every_kind(kind):
    chosen = [c for c in DEFAULT_RUN if c.kind == kind]
    assert min(len(c.x) for c in chosen) <= 3 < 64 < max(len(c.x) for c in chosen)
    assert max(len(domain) for c in chosen for domain in c.x) > 32
    values = [v for c in chosen for v in c.x.values.tolist()]
    assert min(values) < -(2**16) < 2**16 < max(values)


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.full
def test_the_default_run_exposes(name):
    """Brute force finds the instance. The cross-check must then agree."""
    by_size = sorted(DEFAULT_RUN, key=lambda c: len(c.x.values))
    telling = next(c for c in by_size if is_wrong_on(WRONG[name], c))
    assert sb.cross_check(telling, filter=WRONG[name]).status in ("weak", "unsound")


@on("native gecode", "chuffed", "seqbin")
@pytest.mark.parametrize("mode", ["auto", "probe"])
@pytest.mark.full
def test_the_later_kinds_match(solver, mode):
    later = [kind for kind in EVERY_KIND if kind not in KINDS]
    sizes = (None, None) if mode == "auto" else (6, 4)
    reports = sb.cross_check_all(
        sb.random_constraints(8 * len(later), 5, later, *sizes), solver, mode=mode
    )
    assert [str(report) for report in reports if not report] == []


@pytest.mark.parametrize("kind", [kind for kind in EVERY_KIND if kind not in KINDS])
@pytest.mark.full
def test_a_filter_that_does_nothing_is_exposed_and_shrunk(kind):
    constraints = sb.random_constraints(8, 0, [kind], 8, 4)
    reports = sb.cross_check_all(constraints, filter=lambda c: (c.n, c.x))
    small = sb.shrink(
        next(report for report in reports if len(report.constraint.x) > 2 and not report)
    )
    assert (small.status, len(small.constraint.x) <= 2) == ("weak", True)


def with_quotas(count):
    drawn = sb.random_constraints(count, kinds=["run_cost"], max_length=12)
    return [c for c in drawn if c.parameters.keys() & {"counts", "starts", "before"}]


@pytest.mark.parametrize("solver", ["native gecode", "chuffed"], indirect=True)
def test_quotas_and_the_entries_before_x_match(solver):
    # Its total is below all of its costs, and x lacks the value of the second one's past.
    refunded = sb.run_cost(None, [[0, 1]] * 2, {1: [9, 2, 0]}, "open", before=[1])
    gone = sb.run_cost(
        None, [[0, 1]] * 2, None, "open", shortest=9, longest={0: 20}, before=[2] * 9
    )
    drawn = [*with_quotas(14), refunded, gone]
    assert {name for c in drawn for name in c.parameters} >= {"counts", "starts", "per", "before"}
    reports = list(sb.cross_check_all(drawn, solver=solver))
    assert [str(report) for report in reports if report.status != "match"] == []
    assert sum(bool(report.solutions) for report in reports) > len(drawn) / 2


@pytest.mark.full
def test_long_ones_with_quotas_are_within_the_filters_limits():
    for c in sb.random_constraints(70, seed=2, kinds=["run_cost"]):
        assert c.count() == number_of_solutions(c)


@pytest.mark.full
def test_a_filter_that_ignores_a_quota_is_shrunk_to_that_quota():
    def without_starts(c):
        given = {name: value for name, value in c.parameters.items() if name != "starts"}
        return type(c)(c.kind, c.n, c.x, given).filter()

    quotas = {"counts": {1: {"a": 2, "b": range(3)}}, "starts": {1: 0, 0: range(9)}}
    c = sb.run_cost(None, [[0, 1]] * 6, None, "open", per=list("aaabbb"), before=[1], **quotas)
    small = sb.shrink(sb.cross_check(c, filter=without_starts)).constraint
    assert (len(small.x), list(small.parameters["starts"])) == (1, [1])
    assert not small.parameters.keys() & {"counts", "before"}


def test_decimals_are_checked_in_units_of_their_last_place():
    prices, changes = {"off": [0] * 3, "on": [0.25, -0.1, 0.3]}, lambda v, w: 1
    plan = sb.run_cost(prices=prices, ends="open", changes=changes, counts={"on": range(1, 3)})
    pairs = sb.change_cost(None, [[0, 1]] * 3, [[0, 0.5], [1.5, 0]])
    reports = sb.cross_check_all([plan, pairs])
    assert [(each.status, each.solutions) for each in reports] == [("match", 6), ("match", 8)]
    assert reports[0].constraint.solution()[0] == 25 - 10 + 100
    with pytest.raises(sb.SeqBinError, match="multiply them all by 10 or 100"):
        sb.cross_check(sb.change_cost(None, [0, 0], lambda v, w: 0.5))


def test_the_oracle_of_that_test_passes_the_exact_filter():
    assert not any(is_wrong_on(sb.Constraint.filter, c) for c in DEFAULT_RUN)


@pytest.mark.parametrize(("length", "values"), [(0, 1), (1, 1), (7, 3), (70, 2), (300, 120)])
def test_bounds_hold_and_are_reached(length, values):
    constraints = sb.random_constraints(96, 0, ["smooth", "seq_bin"], length, values)
    assert [c.kind for c in constraints] == ["smooth", "seq_bin"] * 48
    assert 0.6 * length <= max(len(c.x) for c in constraints) <= length
    widest = max((len(domain) for c in constraints for domain in c.x), default=values)
    assert 0.6 * values <= widest <= values


def test_monotonic_ones_suit_the_paper():
    assert all(c.filter("paper").x is not None for c in sb.random_constraints(400, monotonic=True))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"kinds": ["chnage"]}, "unknown constraint 'chnage'"),
        ({"kinds": []}, "unknown constraint"),
        ({"kinds": 3}, "names of constraints"),
        ({"max_length": -1}, "less than 0"),
        ({"max_values": 0}, "less than 1"),
        ({"max_length": 10**6}, "the limit is 2,000"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.random_constraints(1, **arguments)


def test_moving_values_together_keeps_every_comparison():
    rng = random.Random(0)
    for _ in range(300):
        unit = rng.choice([1, 7, 500])
        values = [10**6 + unit * v + rng.choice([0, 0, 0, 1]) for v in rng.sample(range(30), 5)]
        tolerance = rng.randint(0, 12 * unit)
        data = ModelData(sb.smooth(0, tolerance, values), CHUFFED)
        rules = [{"constraint": "smooth", "tolerance": t} for t in (tolerance, data.coding.near)]
        assert max(data.value) < 10**6
        for v in values:
            for w in values:
                codes = [data.code[v], data.code[w]]
                assert (v < w) == (codes[0] < codes[1])
                assert oracles.count_of(rules[0], [v, w]) == oracles.count_of(rules[1], codes)
