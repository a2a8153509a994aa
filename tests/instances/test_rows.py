"""Rows that are labelled by times are matched as instants, or else not in silence."""

import pandas as pd
import polars as pl
import pytest

import seqbin_py as sb

FIRST_HOUR = (-5, ["on", "off", "off", "off", "off"])


def hours(day, zone=None, prices=(-5, 1, 1, 1, 1)):
    times = pd.date_range(day, periods=5, freq="h", tz=zone)
    x = sb.Domains.from_table(pd.DataFrame(True, times, ["off", "on"]))
    return x, pd.DataFrame({"off": 0, "on": prices}, times)


def plan(x, prices):
    return sb.run_cost(None, x, None, "open", prices=prices).solution()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("day", ["2026-10-18", "2026-10-25", "2026-03-29"])
@pytest.mark.parametrize("cheap", [0, 2, 3])
def test_times_are_instants_in_any_zone_and_order(day, cheap):
    x, prices = hours(day, "Europe/Berlin", [-5 if k == cheap else 1 for k in range(5)])
    right = -5, ["on" if k == cheap else "off" for k in range(5)]
    for zone in ("Europe/Berlin", "UTC", "America/New_York"):
        moved = prices.tz_convert(zone)[::-1]
        stamps = [time.to_pydatetime() for time in moved.index]
        assert plan(x, moved) == right
        assert plan(x, moved.set_axis(list(map(str, moved.index)))) == right
        assert plan(x, pl.DataFrame({"t": stamps, "off": 0, "on": list(moved["on"])})) == right


def test_the_same_clock_in_another_zone_is_another_time():
    x, _ = hours("2026-06-01", "Europe/Berlin")
    with pytest.raises(ValueError, match="prices has no row named 2026-06-01"):
        plan(x, hours("2026-06-01", "UTC")[1])


def test_labels_that_match_nothing_get_a_warning():
    x, prices = hours("2026-06-01")
    for other in prices.set_axis(prices.index.strftime("%d.%m.%Y %H:%M")), prices.shift(1, "D"):
        with pytest.warns(
            UserWarning, match="prices is read by position.* match none.* reset_index"
        ):
            assert plan(x, other) == FIRST_HOUR


def test_so_do_other_labels_where_those_of_x_repeat():
    x = sb.Domains.from_table(pd.DataFrame(True, list("abbcd"), ["off", "on"]))
    with pytest.warns(UserWarning, match="differ from x's, which repeat"):
        assert plan(x, hours("2026-06-01")[1].set_axis(list("dcbba"))) == FIRST_HOUR


def test_times_out_of_order_get_a_warning_unless_the_clocks_went_back(recwarn):
    times = pd.date_range("2026-10-25", periods=20, freq="15min", tz="Europe/Berlin")
    prices = pd.DataFrame({"off": 0, "on": 1}, times.tz_localize(None))
    assert plan(None, prices)[0] == 0
    assert not recwarn
    with pytest.warns(UserWarning, match="sort_index"):
        plan(None, prices[::-1])


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_a_missing_row_gets_a_warning_and_the_nights_of_a_timetable_do_not(zone, recwarn):
    times = pd.date_range("2026-03-28", periods=400, freq="15min", tz="Europe/Berlin")
    prices = pd.DataFrame({"off": 0, "on": 1}, times if zone else times.tz_localize(None))
    assert plan(None, prices)[0] == plan(None, prices.between_time("08:00", "12:00"))[0] == 0
    assert not recwarn
    with pytest.warns(UserWarning, match="28 01:30 follows 2026-03-28 01:00; is a row missing"):
        plan(None, prices.drop(prices.index[5]))
