"""The published problems' rules, apart from any model. Each asserts them, and returns the cost."""

import re
from itertools import groupby, pairwise


def runs(sequence):
    return [(value, len(list(run))) for value, run in groupby(sequence)]


def in_rows(values, width):
    return [values[k : k + width] for k in range(0, len(values), width)]


def _field(text, name):
    """The words of a value in a .dzn file, without the labels of its rows and columns."""
    value = re.search(rf"^{name} =(.*?);", text, re.MULTILINE | re.DOTALL)[1]
    return re.findall(r"<>|\w+", re.sub(r"array2d\(.*|\w+:|\bA\(", "", value))


def work_tasks(text, values):
    names, slots = [*_field(text, "Activities"), "None"], int(*_field(text, "slots"))
    tasks = [names[value - 1] for value in values]
    assert all(pin in ("<>", task) for pin, task in zip(_field(text, "fixed"), tasks, strict=True))
    need, by_length, by_number = (
        dict(zip(names, in_rows(list(map(int, _field(text, name))), width), strict=False))
        for name, width in [
            ("requirements", slots),
            ("activity_run_cost", slots + 1),
            ("activity_frequency_cost", slots + 1),
        ]
    )
    assert all(tasks[s::slots].count(a) == need[a][s] for a in need for s in range(slots))
    total = 0
    for own in map(runs, in_rows(tasks, slots)):
        total += sum(by_length[a][length] for a, length in own if a != "None")
        total += sum(by_number[a][[task for task, _ in own].count(a)] for a in by_number)
    return total


def lot_sizing(due, stocking, setup, make):
    total = sum(setup[p - 1][q - 1] for p, q in pairwise(filter(None, make)))
    for item, orders in enumerate(due, 1):
        made = [t for t, p in enumerate(make) if p == item]
        wanted = [t for t, units in enumerate(orders) for _ in range(units)]
        early = [b - a for a, b in zip(made, wanted, strict=True)]
        assert min(early, default=0) >= 0
        total += stocking * sum(early)
    return total


def nurses(parts, values):
    days, shifts = int(parts["HORIZON"][0][0]), {row[0]: row for row in parts["SHIFTS"]}
    worked = in_rows([[None, *shifts][value] for value in values], days)
    roster = dict(zip((row[0] for row in parts["STAFF"]), worked, strict=True))
    for name, limits, *numbers in parts["STAFF"]:
        row, (most, least, longest, shortest, rest, weekends) = roster[name], map(int, numbers)
        assert all(row.count(s) <= int(k) for s, k in re.findall(r"(\w+)=(\d+)", limits))
        assert least <= sum(int(shifts[s][1]) for s in row if s) <= most
        assert not any(s and t in shifts[s][2].split("|") for s, t in pairwise(row))
        assert sum(any(week[5:]) for week in in_rows(row, 7)) <= weekends
        spells = runs(map(bool, row))
        assert all(length <= longest for works, length in spells if works)
        assert all(length >= (shortest if works else rest) for works, length in spells[1:-1])
    assert not any(roster[name][int(day)] for name, *away in parts["DAYS_OFF"] for day in away)
    total = sum(int(w) for n, d, s, w in parts["SHIFT_ON_REQUESTS"] if roster[n][int(d)] != s)
    total += sum(int(w) for n, d, s, w in parts["SHIFT_OFF_REQUESTS"] if roster[n][int(d)] == s)
    for day, shift, need, under, over in parts["COVER"]:
        spare = [row[int(day)] for row in worked].count(shift) - int(need)
        total += spare * int(over) if spare > 0 else -spare * int(under)
    return total


def rotating_workforce(text, ring):
    def numbers(name):
        return list(map(int, _field(text, name)))

    (week,), (workers,) = numbers("week_length"), numbers("nb_workers")
    assert len(ring) == week * workers
    for shift, needs in enumerate(in_rows(numbers("temp_req"), week), 1):
        assert [ring[day::week].count(shift) for day in range(week)] == needs
    least = numbers("min_daysoff") + numbers("shift_block_min")
    most = numbers("max_daysoff") + numbers("shift_block_max")
    assert all(least[shift] <= length <= most[shift] for shift, length in runs(ring * 3)[1:-1])
    spells = [length for works, length in runs(map(bool, ring * 3))[1:-1] if works]
    assert numbers("min_work")[0] <= min(spells) <= max(spells) <= numbers("max_work")[0]
    bans = (
        numbers("forbidden_before"),
        _field(text, "forbidden_daysoff"),
        numbers("forbidden_after"),
    )
    for before, has_a_gap, after in zip(*bans, strict=True):
        assert f"{before}{'0' * (has_a_gap == 'true')}{after}" not in "".join(map(str, ring * 2))


def unit_commitment(units, demand, renewable, values):
    """With the cheapest power that the units which are on can give."""
    plan, total = in_rows(values, len(demand)), 0
    for unit, row in zip(units, plan, strict=True):
        for is_on, length in runs([unit["was_on"]] * unit["since"] + row)[:-1]:
            assert length >= unit["least_up" if is_on else "least_down"]
            total += 0 if is_on else unit["lags"][max(k for k in unit["lags"] if k <= length)]
    for hour, (wanted, free) in enumerate(zip(demand, renewable, strict=True)):
        running = [unit for unit, row in zip(units, plan, strict=True) if row[hour]]
        left = wanted - sum(unit["least"] for unit in running)
        assert left >= 0
        for unit in sorted(running, key=lambda each: each["marginal"]):
            extra = max(0, min(left - free, unit["most"] - unit["least"]))
            total, left = total + unit["running"] + unit["marginal"] * extra, left - extra
        assert left <= free
    return total
