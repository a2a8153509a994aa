"""Input that probably means something else keeps its meaning, and gets a warning."""

import collections
import math
import unicodedata

import pandas as pd
import pytest

import seqbin_py as sb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HOURS = pd.date_range("2027-01-10 06:00", periods=6, freq="h")
PRICES = pd.DataFrame({"off": 0, "on": [1, 1, 1, 9, 9, 9]}, HOURS)
FEE = pd.Series([0, 0, 0, 50, 50, 50], HOURS)
ZOE, NOEL = (unicodedata.normalize("NFD", name) for name in ("Zoé", "Noël"))


def pump(prices=PRICES, **rules):
    return sb.run_cost(prices=prices, ends="open", **rules)


def past(hours):
    return pd.Series("on", HOURS - pd.Timedelta(hours=hours))


DOUBTS = [
    (lambda: pump(cost={"on": FEE}), "by the length of a run"),
    (lambda: pump(cost={"on": FEE[:3].to_dict()}), "by the length of a run"),
    (lambda: pump(cost=pd.DataFrame({"on": FEE}).T), "by the length of a run"),
    (lambda: pump(PRICES.to_numpy(), cost={1: pd.Series(FEE.to_numpy())}), "each row of x"),
    (lambda: pump(PRICES.set_axis(range(1, 7)), cost={"on": FEE.set_axis(range(1, 7))}), "each"),
    (lambda: pump(before=past(5)), "taken for the past, but it ends at 2027-01-10 06:00"),
    (lambda: pump(before=past(7)), "straight into x, but it ends at 2027-01-10 04:00"),
    (lambda: pump(PRICES.tz_localize("UTC"), before=past(6).tz_localize("CET")), "straight"),
    (lambda: pump(PRICES.rename(str), before=past(1).rename(str)), "for the past"),
    (lambda: pump(PRICES.to_period(), before=past(48).to_period()), "straight"),
    (lambda: pump(counts={"on": (2, 6)}), r"counts\['on'\]: \(2, 6\) means 2 or 6.*range\(2, 7\)"),
    (lambda: pump(starts={"on": {"a": (0, 2)}}, per=["a"] * 6), "means 0 or 2"),
    (lambda: pump(total=(0, 9)), "total: .* means 0 or 9"),
    (lambda: pump().with_domains(n=(0, 9)), "means 0 or 9"),
    (lambda: pump(shortest=(2, 6)), "shortest=2 and longest=6"),
    (lambda: sb.peak(None, [1, (0, 5), (0, 5)]), r"x\[1\]: .* means 0 or 5"),
    (lambda: sb.Domains.from_table({"Zoé": [1], ZOE: [0]}), "counts as two names"),
]


@pytest.mark.parametrize(("make", "message"), DOUBTS)
def test_a_doubt_gets_one_warning(make, message):
    with pytest.warns(UserWarning, match=message) as caught:
        make()
    assert [each.filename for each in caught] == [__file__]


def test_a_pair_keeps_its_meaning():
    with pytest.warns(UserWarning, match="means 2 or 6"):
        assert pump(counts={"on": (2, 6)}).parameters["counts"] == {"on": {2, 6}}


def test_plain_input_gets_no_warning():
    week = pd.Series("on", ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri"])
    for prices, before in (PRICES, past(6)), (PRICES.set_axis(week.index), week):
        assert pump(prices, before=before).parameters["before"] == ("on",) * 6
    own = pump(counts={"on": (2, 3)}, starts={"on": [0, 2]}, cost={"on": pd.Series([4, 2], [2, 1])})
    assert own.parameters["cost"] == {"on": (2, 4)}


@pytest.mark.parametrize("scale", [1, 0.5])
def test_an_infinite_price_bars_the_value(scale, tmp_path):
    holed = PRICES.assign(on=[math.nan, 1, 1, 9, 9, 9]) * scale
    with pytest.raises(sb.SeqBinError, match=r"06:00, column 'on': .* fillna\(math.inf\) to bar"):
        pump(holed)
    barred = pump(holed.fillna(math.inf), counts={"on": 3})
    sb.save(barred, tmp_path / "pump.json")
    for each in barred, sb.load(tmp_path / "pump.json").with_domains(x=[["off", "on"]] * 6):
        assert (each.solution()[0], each.count()) == (11 * scale, 10)
        assert not each.audit(["on"] * 3 + ["off"] * 3).ok
    assert sb.cross_check(barred).status == "match"


def test_a_row_of_infinite_prices_leaves_no_plan():
    assert pump([[0, 1], [math.inf, math.inf]]).solution() is None


def test_normal_forms_are_one_name():
    x = sb.Domains.from_table({ZOE: ["é", "é", ""], NOEL: ["", "é", "é"]}, free="e\u0301")
    costs = [
        collections.defaultdict(int, {("Zoé", "Noël"): 7}),
        {"Noël": {"Zoé": 0, NOEL: 0}, ZOE: {"Noël": 7, ZOE: 0}},
        pd.Series({(ZOE, NOEL): 7, ("Noël", ZOE): 0, ("Zoé", "Zoé"): 0, (NOEL, "Noël"): 0}),
    ]
    for cost in costs:
        assert sb.change_cost(None, x, cost).audit(["Zoé", "Zoé", "Noël"]).total == 7
    rules = {"shortest": {"Noël": 2}, "per": [ZOE, "Zoé", ZOE], "counts": {"Zoé": {"Zoé": 1}}}
    assert sb.run_cost(None, x, None, "closed", **rules).solution() == (0, [ZOE, NOEL, NOEL])
