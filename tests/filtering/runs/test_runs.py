"""Turns and run lengths, where the table of constraints does not reach."""

import json
import math
import random

import numpy as np
import oracles
import pytest
from cases import STATE_ROWS, build, domains, random_instance

import seqbin_py as sb


def test_the_catalogs_examples():
    assert sb.peak(None, [1, 1, 4, 8, 6, 2, 7, 1]).filter().n == [2]
    assert sb.valley(None, [1, 1, 4, 8, 8, 2, 7, 1]).filter().n == [1]
    assert sb.inflexion(None, [1, 1, 4, 8, 8, 2, 7, 1]).filter().n == [3]
    assert sb.stretches(None, [1, 1, 2, 2, 2, 1, 1], 2, 3).filter().n == [3]


def test_lengths_and_the_count_prune_together():
    """Either alone keeps every value."""
    x = [0, *[[0, 1]] * 4, 1]
    assert (
        sb.stretches(None, x, 1, 3).filter().x
        == sb.change(1, x, "!=").filter().x
        == [[0], *[[0, 1]] * 4, [1]]
    )
    assert sb.stretches(2, x, 1, 3).filter().x == [[0]] * 3 + [[1]] * 3


@pytest.mark.parametrize("row", STATE_ROWS)
def test_counts_past_one_word(row):
    for seed in range(3):
        instance = random_instance(random.Random(seed), row, 300, range(3), 2)
        assert domains(build(instance).filter()) == oracles.projections_by_count_sets(instance)


def test_a_longest_past_the_end_costs_nothing():
    """An arc for each length would pass the limit on steps."""
    constraint = sb.stretches(2, np.tile([0, 1], (200_000, 1)), 3, 10**30)
    assert constraint.filter().x[0] == [0, 1]
    with pytest.raises(sb.SeqBinError, match=r"these lengths leave .* runs .* the limit is"):
        sb.stretches(2, constraint.x, 3, 150_000).filter()


def test_a_year_of_hours_needs_no_count_sets():
    assert sb.stretches(None, [range(3)] * 8760, 2, 168).solution()[0] == 53


def test_a_plan_under_all_its_rules_is_the_cheapest():
    rng = random.Random(0)
    for _ in range(20):
        instance = random_instance(rng, "run_cost with all rules", 24, range(3))
        instance["n"] = range(-999, 999)
        totals = oracles.projections_by_count_sets(instance)[0]
        total, plan = build(instance).with_domains(instance["n"]).solution() or (None, None)
        assert total == min(totals, default=None)
        assert plan is None or oracles.count_of(instance, plan) == total


@pytest.mark.parametrize(
    ("ends", "total"),
    [("closed", 11), ("open", 7), ("open start", 7), ("open end", 11), ("ring", 11)],
)
def test_the_ends(ends, total):
    cost = {1: [9, 4, 0], 2: [1, 2, 7]}
    assert sb.run_cost(None, [1, 1, 2, 2, 2, 2], cost, ends).solution()[0] == total
    assert sb.run_lengths([1, 2, 2, 2, 1], 3, 4, ends).count() == (ends == "open")
    assert sb.run_lengths([1, 2, 2, 2, 1], 2, 4, ends).count() == (ends in ("open", "ring"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"ends": "cyclic"}, "'cyclic' is unknown; use one of 'closed'"),
        ({"ends": None}, "ends: None is unknown"),
        ({"shortest": 1.5}, "shortest: 1.5 is not"),
        ({"cost": {0: []}}, "no cost for any length"),
        ({"cost": {0: [1, -math.inf]}}, "-inf is not a finite amount"),
        ({"cost": [1, 2]}, "must map each value to a list"),
        ({"prices": [[1, 2]] * 2}, "prices has 2 rows, and x 3 positions"),
        ({"prices": [[1]] * 3}, "no column for the value 1"),
        ({"prices": [[1, 2**62]] * 3}, "the total could reach"),
        ({"changes": {(0, 1): 4}}, r"no entry for the pair \(1, 0\)"),
    ],
)
def test_bad_plans(arguments, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.run_cost(None, [[0, 1]] * 3, **{"cost": None, "ends": "open"} | arguments).solution()


def test_lengths_that_contradict_each_other():
    x = [[0, 1]] * 4
    assert not sb.stretches(None, x, 3, 2).filter().feasible
    assert not sb.stretches(None, x, 5, 9).filter().feasible
    assert sb.stretches(None, x, {0: 3, 1: 1}, {0: 2, 1: 4}).filter().x == [[1]] * 4


@pytest.mark.parametrize(
    ("longest", "message"),
    [
        (-math.inf, "longest: -inf is not an exact integer"),
        ([3], "longest has no length for the value 1"),
        ({0: 3, 1: 2.5}, r"longest\[1\].*2.5"),
        ({3, 4}, "an int or a mapping from values"),
    ],
)
def test_bad_lengths(longest, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.stretches(None, [[0, 1]] * 4, 1, longest)


@pytest.mark.parametrize("longest", [99, None, math.inf, {1: 99}, {0: None}, [np.inf, None]])
def test_no_upper_limit(longest, tmp_path):
    constraint = sb.stretches(None, [{0, 1}] * 9, 2, longest)
    sb.save(constraint, tmp_path / "runs.json")
    assert constraint.count() == sb.load(tmp_path / "runs.json").count() == 42


def test_a_value_that_a_mapping_omits_has_no_limit():
    instance = {"constraint": "stretches", "n": range(9), "x": [[0, 1, 2]] * 5}
    whole = instance | {"shortest": {0: 2, 1: 1, 2: 1}, "longest": {0: 5, 1: 1, 2: 5}}
    constraint = sb.stretches(None, [[0, 1]] * 5, {0: 2}, {1: 1}).with_domains(x=instance["x"])
    assert constraint.count() == len(oracles.solutions(whole))
    assert sb.cross_check(constraint)
    with pytest.raises(sb.SeqBinError, match="shortest: None is not an integer"):
        sb.stretches(None, [0], None, None)


@pytest.mark.parametrize("longest", [[2, 3], {"0": 2, "1": "3"}])
def test_lengths_in_a_file(tmp_path, longest):
    saved = {"constraint": "stretches", "n": 2, "x": ["0..1"] * 5, "shortest": 2}
    (tmp_path / "runs.json").write_text(json.dumps(saved | {"longest": longest}))
    assert sb.load(tmp_path / "runs.json") == sb.stretches(2, [[0, 1]] * 5, 2, {0: 2, 1: 3})


@pytest.mark.parametrize("longest", [None, [None, None], {"1": None}])
def test_no_limit_in_a_file(tmp_path, longest):
    saved = {"constraint": "stretches", "n": None, "x": ["0..1"] * 9, "shortest": 2}
    (tmp_path / "runs.json").write_text(json.dumps(saved | {"longest": longest}))
    assert sb.load(tmp_path / "runs.json").count() == 42
