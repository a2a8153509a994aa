"""Turns and run lengths, where the table of constraints does not reach."""

import json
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
    """A state for each length would pass the limit on memory."""
    constraint = sb.stretches(2, np.tile([0, 1], (200_000, 1)), 3, 10**30)
    assert constraint.filter().x[0] == [0, 1]
    with pytest.raises(sb.SeqBinError, match=r"runs of up to .* bytes"):
        sb.stretches(2, constraint.x, 3, 150_000).filter()


def test_lengths_that_contradict_each_other():
    x = [[0, 1]] * 4
    assert not sb.stretches(None, x, 3, 2).filter().feasible
    assert not sb.stretches(None, x, 5, 9).filter().feasible
    assert sb.stretches(None, x, {0: 3, 1: 1}, {0: 2, 1: 4}).filter().x == [[1]] * 4


@pytest.mark.parametrize(
    ("longest", "message"),
    [
        ({0: 3}, "longest has no length for the value 1"),
        ([3], "longest has no length for the value 1"),
        ({0: 3, 1: 2.5}, r"longest\[1\].*2.5"),
        ({3, 4}, "an int or a mapping from values"),
    ],
)
def test_bad_lengths(longest, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.stretches(None, [[0, 1]] * 4, 1, longest)


@pytest.mark.parametrize("longest", [[2, 3], {"0": 2, "1": "3"}])
def test_lengths_in_a_file(tmp_path, longest):
    saved = {"constraint": "stretches", "n": 2, "x": ["0..1"] * 5, "shortest": 2}
    (tmp_path / "runs.json").write_text(json.dumps(saved | {"longest": longest}))
    assert sb.load(tmp_path / "runs.json") == sb.stretches(2, [[0, 1]] * 5, 2, {0: 2, 1: 3})
