import random

import oracles
import pytest
from harness import on
from wrong_filters import WRONG, is_wrong_on

import seqbin_py as sb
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
