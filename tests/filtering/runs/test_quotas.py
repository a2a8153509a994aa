"""Quotas, the entries before x, forbidden lengths and decimals, against brute force."""

import itertools
import json
import math
import random
from collections import defaultdict
from decimal import Decimal

import numpy as np
import oracles
import pandas as pd
import pytest
from cases import build, domains, instance_with_quotas
from hypothesis import given, settings
from hypothesis import strategies as st

import seqbin_py as sb
from seqbin_py.checking.definition import sweep
from seqbin_py.cli import main

PRICE = [9, 7, 3, 8, 2, 1, 6, 9, 4, 2, 3, 8]
SIGNED = [3, -4, 2, -5, 6, -1, -2, 7, -6, 1, -3, 4]
SEEDS = st.integers(0, 10**6)


def pump(prices, ends="closed", **rules):
    return sb.run_cost(prices={"off": [0] * len(prices), "on": prices}, ends=ends, **rules)


@settings(max_examples=250)
@given(SEEDS)
def test_every_answer_is_that_of_brute_force(seed):
    rng = random.Random(seed)
    instance = instance_with_quotas(rng, rng.choice([0, 1, 2, 3, 4, 5, 6, 6, 7]))
    every = oracles.solutions(instance)
    some = rng.choice(every or [(0,)])[0]
    for n in [instance["n"], range(-999, some + 1), range(some, 999), [some, some + 2]]:
        constraint, found = build(instance | {"n": n}), [s for s in every if s[0] in n]
        kept = [sorted({s[k] for s in found}) for k in range(len(instance["x"]) + 1)]
        assert domains(constraint.filter()) == kept
        assert constraint.count() == sweep.number_of_solutions(constraint) == len(found)
        total, plan = constraint.solution() or (None, [])
        assert total == min(kept[0], default=None)
        assert not found or (total, *plan) in found
    assert constraint.explain().startswith("There is a" if found else "There is no")


@settings(max_examples=60)
@given(SEEDS)
def test_decimals_give_what_a_smaller_unit_does(seed):
    rng = random.Random(seed)
    whole = instance_with_quotas(rng, rng.randint(1, 6)) | {"n": None}
    unit, scaled = rng.choice([0.01, 1e-9, Decimal("0.125")]), dict(whole)

    def times(amount):
        return amount if amount == math.inf else amount * unit

    for key in whole.keys() & {"cost", "prices"}:
        scaled[key] = {v: list(map(times, row)) for v, row in whole[key].items()}
    if "changes" in whole:
        table = {pair: times(cost) for pair, cost in whole["changes"].items()}
        scaled["changes"] = rng.choice([table, lambda v, w: table[v, w]])
    constraint, found = build(scaled), oracles.solutions(whole | {"n": range(-999, 999)})
    assert constraint.count() == len(found)
    assert constraint.filter().x == build(whole).filter().x
    if found:
        total, plan = constraint.solution()
        assert total == constraint.audit(plan).total == round(float(min(found)[0] * unit), 9)
        assert (min(found)[0], *plan) in found


@settings(max_examples=60)
@given(SEEDS)
def test_a_file_keeps_every_argument(tmp_path_factory, seed):
    rng, path = random.Random(seed), tmp_path_factory.getbasetemp() / "quotas.json"
    constraint = build(instance_with_quotas(rng, rng.randint(1, 6)))
    constraint = constraint.with_domains(x=[rng.choice([d, d[0]]) for d in constraint.x])
    sb.save(constraint, path)
    loaded = sb.load(path)
    assert (loaded.filter(), loaded.count()) == (constraint.filter(), constraint.count())


FILE = {
    "constraint": "run_cost",
    "total": None,
    "x": ["0..2"] * 3,
    "cost": {"1": [0.25, "inf"]},
    "ends": "closed",
    "per": ["a", "b", "b"],
    "counts": {"1,2": {"each": [1, "0..1"]}},
    "starts": {"2": 0},
    "before": [1],
}


def test_a_file_written_by_hand_on_the_command_line(tmp_path, capsys):
    (path := tmp_path / "quotas.json").write_text(json.dumps(FILE | {"before": [2]}))
    assert main(["filter", str(path), "--json"]) == 0
    left = {"feasible": True, "n": None, "x": [[1, 2], [0, 1, 2], [0, 1]]}
    assert json.loads(capsys.readouterr().out) == left


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"starts": {"3": 0}}, "starts: 3 is not one of the values of x"),
        ({"starts": {"3": 0}, "names": ["a", "b", "c"]}, "the value 3 has no name"),
        ({"counts": {"1": {"each": [1]}}}, "has 1 amounts for 2 periods"),
        ({"counts": {"1": {"a": 1}}}, 'write a domain, or {"each"'),
        ({"counts": [1]}, "is not an object with values for keys"),
        ({"per": [[1], [1], [2]]}, r"per\[0\]: \[1\] cannot label a period"),
        ({"before": 1}, "before: 1 is not a list"),
        ({"cost": {"1": ["1.250"]}}, "1.250 is not an integer"),
        ({"total": 1}, "total must be None"),
    ],
)
def test_bad_files(tmp_path, fields, message):
    (path := tmp_path / "quotas.json").write_text(json.dumps(FILE | fields))
    with pytest.raises(sb.SeqBinError, match=message):
        sb.load(path)


def test_what_people_ask_for():
    assert pump(PRICE, shortest={"on": 2}, counts={"on": 5}).solution()[0] == 12
    assert pump(SIGNED, starts={"on": range(3)}).solution()[0] == -15
    only = [0 if k in (3, 6) else math.inf for k in range(1, 8)]
    assert pump(SIGNED, cost={"on": only}).solution()[0] == -15


def test_the_run_before_x():
    rules = {"shortest": 3, "longest": 4, "ends": "open"}
    assert pump([1] * 3, before=["off", "on"], **rules).solution() == (2, ["on", "on", "off"])
    # It was too long, which cannot be changed. It ends, and the change is paid.
    stop = {("on", "off"): 5, ("off", "on"): 0}
    assert pump([-1] * 3, before=["on"] * 9, changes=stop, **rules).solution() == (5, ["off"] * 3)
    # It is no start and in no count, and costs what x adds.
    goes_on = {"counts": {"on": 1}, "starts": {"on": 0}, "cost": {"on": [10, 11, 15]}}
    assert pump([0, 0], before=["on", "on"], **goes_on).solution() == (4, ["on", "off"])


@pytest.mark.parametrize(("day", "length"), [("2026-03-29", 92), ("2026-10-25", 100)])
def test_the_days_when_the_clocks_change_are_ordinary(day, length, tmp_path):
    first = pd.Timestamp(day, tz="Europe/Berlin") - pd.Timedelta(hours=6)
    times = pd.date_range(first, periods=24 + length + 96, freq="15min")
    euros = np.random.default_rng(0).integers(1, 4000, len(times)) / 10_000
    prices, days = pd.DataFrame({"off": 0, "on": euros}, times), times.date
    hours = pd.Series([8, 32, 32], sorted({*days}))
    constraint = sb.run_cost(prices=prices, ends="open", counts={"on": hours[::-1]}, per=days)
    total, plan = constraint.solution()
    cheapest = [prices["on"][days == d].nsmallest(k).sum() for d, k in hours.items()]
    assert total == round(sum(cheapest), 9)
    assert constraint.count() == math.comb(24, 8) * math.comb(length, 32) * math.comb(96, 32)
    assert constraint.audit(pd.Series(plan, times).tz_convert("UTC")[::-1]).total == total
    sb.save(constraint, tmp_path / "days.json")
    loaded = sb.load(tmp_path / "days.json")
    assert loaded.solution() == (total, plan)
    assert len({*loaded.x.rows}) == len(times)


def test_the_period_that_cannot_be_met_is_named():
    days = ["Mon"] * 4 + ["Tue"] * 2 + ["Wed"] * 4
    assert pump([1] * 10, longest={"on": 1}, counts={"on": 2}, per=days).explain() == (
        "There is no solution: the quotas cannot be met in the period 'Tue', from x[4] to x[5]. "
        "`counts` asks for 2 entries of 'on', which clashes with `longest`. "
        "Beside that, x allows at most 1. Lifting `longest` or `counts` would get past that."
    )
    x = sb.Domains.from_table({"off": [1] * 6, "on": [0, 1, 1, 0, 0, 0]})
    wash = {"shortest": {"on": 3}, "counts": {"on": 3}, "starts": {"on": 1}}
    assert "`counts` asks for 3 entries of 'on', but x allows at most 2." in (
        sb.run_cost(None, x, None, "closed", **wash).explain()
    )
    assert "with `starts`, which asks for 2 starts of 'on'. Beside that, x needs at least 2" in (
        pump([1] * 5, counts={"on": 1}, starts={"on": 2}).explain()
    )
    assert "the rules cannot be met at x[0]" in pump([1], longest=0, counts={"on": 1}).explain()


def test_decimals_in_every_form_of_a_cost():
    table, x = [[0, 0.1], [0.2, Decimal("1.0000000004")]], [0, 1, 1, [0, 1]]
    pairs = {(v, w): table[v][w] for v, w in itertools.product((0, 1), repeat=2)}
    mostly = defaultdict(lambda: 0.1, {(1, 1): 1, (1, 0): 0.2})
    for cost in [
        table,
        np.array(table, float),
        pd.DataFrame(table),
        pairs,
        mostly,
        lambda *p: pairs[p],
    ]:
        constraint = sb.change_cost(None, x, cost)
        assert constraint.solution() == (1.3, [0, 1, 1, 0])
        assert constraint.explain().endswith("with total = 1.3.")
        assert (repr(constraint.filter().n), constraint.filter().gac) == ("any", False)
        with pytest.raises(ValueError, match="total must be None"):
            sb.change_cost(range(9), x, cost).solution()
    assert type(sb.change_cost(None, x, [[0.0, 1.0], [2.0, 3.0]]).solution()[0]) is int


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ({"counts": {"On": 1}}, r"counts: 'On' is not one of the names \['off', 'on'\]"),
        ({"starts": {("on", "low"): 1}}, "starts: 'low' is not one of the names"),
        (
            {"x": [[0, 1]] * 3, "prices": None, "counts": {2: 1}},
            "counts: 2 is not one of the values",
        ),
        ({"counts": 2}, "counts must map each value"),
        ({"counts": {"on": 1.5}}, r"counts\['on'\]: 1.5 is not an exact integer"),
        ({"counts": {"on": 1, ("on",): 2}}, "counts has a group twice"),
        ({"per": [1, 1]}, "per has 2 labels, and x 3 positions"),
        ({"per": "abc"}, "per must be a list"),
        ({"per": ["a", "b", "a"]}, r"per\[2\]: the label 'a' comes back after a gap"),
        ({"per": [1, None, 2]}, r"per\[1\]: None cannot label a period"),
        ({"per": [1, 1, 2], "counts": {"on": {1: 1}}}, "has no amount for the period 2"),
        ({"counts": {"on": {1: 1}}}, "there is no `per`"),
        ({"before": ["on"], "ends": "ring"}, "a ring has nothing before it"),
        ({"before": ["on", "low"]}, r"before\[1\]: 'low' is not one of the names"),
        (
            {"prices": {"off": [0, 0], "on": [0.5, math.nan]}},
            "row 1, column 'on': the cell is blank",
        ),
        ({"prices": {"off": [0], "on": [-math.inf]}}, "row 0, column 'on': -inf is not"),
        ({"prices": {"off": [0], "on": ["0,25"]}}, 'read the file with decimal=","'),
        (
            {"prices": {"off": [0] * 3, "on": ["0.1", "#N/A", "0.2"]}},
            "row 1, column 'on'.* write a",
        ),
        ({"prices": [1, 2, 3]}, "with no x, prices must have a row for each position"),
        ({"prices": None}, "x is missing"),
        ({"ends": ...}, "run_cost needs `ends`"),
        ({"total": 3, "cost": {"on": [0.5]}}, "total must be None"),
    ],
)
def test_bad_input_is_refused_with_its_place(rules, message):
    with pytest.raises(sb.SeqBinError, match=message):
        sb.run_cost(**{"prices": {"off": [0] * 3, "on": [1] * 3}, "ends": "open"} | rules)


def test_too_many_states_are_refused_with_the_argument_to_narrow():
    rules = {"counts": {"on": 11_680}, "starts": {"on": range(1461)}}
    with pytest.raises(sb.SeqBinError, match=r"states .* narrow `counts`.* limit is 1,000,000$"):
        pump([1] * 35_040, **rules).solution()
    with pytest.raises(sb.SeqBinError, match=r"steps .* narrow the lengths.* 10,000,000,000$"):
        pump([1] * 35_040, longest=30_000, starts={"on": range(5)}).solution()


def test_lengths_by_position_get_a_warning():
    with pytest.warns(
        UserWarning, match="shortest has 12 lengths for 2 values. It is read by value"
    ):
        constraint = pump(SIGNED, "open", shortest=[4, 4, 4, 4, 3, 2, 1, 1, 1, 1, 1, 1])
    assert constraint.solution()[0] == -8


@pytest.mark.full
def test_the_limits_on_runs_are_those_in_the_docs():
    with pytest.raises(sb.SeqBinError, match=f"the limit is {2**60:,}"):
        sb.run_cost(None, [range(2)] * 8, {0: [2**60]}, "open").solution()
    with pytest.raises(
        sb.SeqBinError, match=r"over 5,000,000 steps as lists, which is the limit. Leave n"
    ):
        sb.stretches(17520, sb.Domains.from_mask(np.ones((87600, 3), bool)), 3, 8).filter()
