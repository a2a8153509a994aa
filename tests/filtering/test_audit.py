"""An audit agrees with brute force on every constraint, and lists each fault with its rows."""

import math
import random

import oracles
import pandas as pd
import pytest
from cases import ROWS, build, instance_with_quotas, random_instance
from hypothesis import given, settings
from hypothesis import strategies as st

import seqbin_py as sb


def check(instance, rng):
    constraint = build(instance)
    for _ in range(6):
        plan = [rng.choice(domain) for domain in instance["x"]]
        report, total = constraint.audit(plan), oracles.count_of(instance, plan)
        broken = {each.rule for each in report.violations}
        assert report.ok == (total is not None and total in instance["n"])
        assert bool(broken - {"n", "total"}) == (total is None)
        assert total in (None, report.total)
        quotas = [(v.rule, v.rows) for v in report.violations if v.rule in ("counts", "starts")]
        assert sorted(quotas) == sorted(oracles.missed_quotas(instance, plan))


@pytest.mark.parametrize("row", ROWS)
def test_every_constraint(row):
    rng = random.Random(row)
    for length in range(8):
        check(random_instance(rng, row, length), rng)


@settings(max_examples=200)
@given(st.integers(0, 10**6))
def test_quotas(seed):
    rng = random.Random(seed)
    check(instance_with_quotas(rng, rng.randint(0, 7)), rng)


def test_every_broken_rule_is_listed_in_the_users_names():
    free = pd.DataFrame(True, list("abcdef"), ["off", "low", "<high>"])
    free.loc["f", "low"] = False
    constraint = sb.run_cost(
        x=sb.Domains.from_table(free),
        cost={"low": [0.25], "off": [math.inf, 0]},
        ends="closed",
        shortest={"low": 2},
        longest={"<high>": 2},
        changes={("<high>", "off"): math.inf},
        starts={("low", "<high>"): range(2)},
        per=["Mon"] * 4 + ["Tue"] * 2,
    )
    report = constraint.audit(["low", "<high>", "<high>", "<high>", "off", "low"])
    assert (report.ok, report.total) == (False, 0.5)
    assert [(each.rule, "".join(each.rows)) for each in report.violations] == [
        ("shortest", "a"),
        ("starts", "abcd"),
        ("longest", "bcd"),
        ("changes", "de"),
        ("cost", "e"),
        ("x", "f"),
        ("shortest", "f"),
    ]
    assert "- From 'b' to 'd': a run of '<high>' is 3 long, but may be at most 2." in str(report)
    assert "<high>" not in report._repr_html_()
    assert constraint.audit(constraint.solution()).ok


def test_a_value_outside_x_may_have_no_cost():
    report = sb.change_cost(None, [0, 1], [[0, 1], [1, 0]]).audit([0, 7])
    assert (report.total, [each.rows for each in report.violations]) == (None, [[1]])


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (None, "there is no plan"),
        (["a"], "the plan has 1 entries, and x 2 positions"),
        (["a", "c"], r"the plan, at x\[1\]: 'c' is not one of the names"),
        ("ab", "must be a list or a Series"),
    ],
)
def test_bad_plans(plan, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.peak(None, sb.Domains.from_table({"a": [1, 1], "b": [1, 1]})).audit(plan)
