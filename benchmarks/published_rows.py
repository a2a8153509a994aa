"""The rows of the model benchmark that are other people's problems, read from their own files."""

import json
import re
from functools import partial

import published_rules as rules
from make_data import as_grid, as_list, as_set, dzn
from model_rows import BOTH_HIGHS, RELAXING, Row, stays

# The instances of the MiniZinc Challenge 2025, with their optima and the seconds that HiGHS gets.
# The Challenge's fastest proofs took 49, 54, 89, 249 and 359 s, in this order. It used other
# machines and another model, so those times cannot be compared with ours.
WORK_TASKS = {
    "seed-8-length-12-open-10-workers-10-block-15": (217, 90),
    "seed-1-length-16-open-14-workers-12-block-15": (45, 90),
    "seed-4-length-14-open-12-workers-12-block-15": (113, 90),
    "seed-3-length-10-open-8-workers-12-block-15": (193, 90),
    "seed-10-length-12-open-10-workers-12-block-5": (181, 150),
}
ROTAS = {"103": True, "593": True, "789": True, "1174": False, "1780": False}
NURSES = {"Instance2": 828, "Instance4": 1716}
HOURS = 24


def rows(folder):
    for problem in (work_tasks, lot_sizing, nurses, rotating_workforce, unit_commitment):
        yield from problem(folder / problem.__name__)


def solvers(is_one_of_the_first):
    """Where only a relaxation comes near the optimum, the first instances stand for the rest."""
    return Row.solvers if is_one_of_the_first else RELAXING


def work_tasks(folder):
    for k, (name, (known, seconds)) in enumerate(WORK_TASKS.items()):
        text = (folder / f"generated-{name}.dzn").read_text()
        yield Row(
            f"work tasks, seed {name.split('-')[1]}",
            "work_tasks",
            re.sub(r"\bR\d+:", "", text),  # MiniZinc 2.6 cannot read <> in a labelled row
            stays("task", "Resources", "slots"),
            solvers=solvers(k < 2),
            mip_seconds=seconds,
            shown="task",
            rules=partial(rules.work_tasks, text),
            known=known,
        )


def lot_sizing(folder):
    for k, file in enumerate(sorted(folder.glob("*.psp"))):
        lines = [list(map(int, line.split())) for line in file.read_text().splitlines()]
        (periods,), (items,), *rest, (known,) = filter(None, lines)
        due, (stocking,), setup = rest[:items], rest[items], rest[items + 1 :]
        setup = [row[:items] for row in setup[:items]]
        yield Row(
            f"lot sizing, {file.stem}",
            "lot_sizing",
            dzn(periods=periods, items=items, due=as_grid(due), stocking=stocking)
            + dzn(setup=as_grid(setup)),
            counts="[changeovers]",
            solvers=solvers(k < 2),
            mip_seconds=60,
            shown="make",
            rules=partial(rules.lot_sizing, due, stocking, setup),
            known=known,
        )


def nurses(folder):
    for file in sorted(folder.glob("*.txt")):
        parts = {}
        for line in map(str.strip, file.read_text().splitlines()):
            if line.startswith("SECTION_"):
                section = parts[line.removeprefix("SECTION_")] = []
            elif line and not line.startswith("#"):
                section.append(line.split(","))
        yield Row(
            f"nurses, {file.stem}",
            "nurses",
            _nurse_data(parts),
            solvers=solvers(file.stem != "Instance8"),
            mip_seconds=120 if file.stem == "Instance8" else 30,
            cp_sat_seconds=120 if file.stem == "Instance8" else 30,
            shown="x",
            rules=partial(rules.nurses, parts),
            known=NURSES.get(file.stem),
        )


def _nurse_data(parts):
    shift = {row[0]: k for k, row in enumerate(parts["SHIFTS"], 1)}
    nurse = {row[0]: k for k, row in enumerate(parts["STAFF"], 1)}
    after = [[], *(row[2].split("|") for row in parts["SHIFTS"])]
    banned = [str(name in names).lower() for names in after for name in [None, *shift]]
    most = [dict(pair.split("=") for pair in row[1].split("|")) for row in parts["STAFF"]]
    away = {row[0]: [int(day) + 1 for day in row[1:]] for row in parts["DAYS_OFF"]}
    limits = ["most_minutes", "least_minutes", "longest_work", "shortest_work", "shortest_rest"]
    limits += ["weekends"]

    def requests(rows):
        return as_grid([nurse[n], int(d) + 1, shift[s], weight] for n, d, s, weight in rows)

    return dzn(
        days=parts["HORIZON"][0][0],
        nurses=len(nurse),
        shifts=len(shift),
        minutes=as_list(row[1] for row in parts["SHIFTS"]),
        banned=f"array2d(0..shifts, 0..shifts, {as_list(banned)})",
        most=as_grid([own[name] for name in shift] for own in most),
        **{key: as_list(row[k] for row in parts["STAFF"]) for k, key in enumerate(limits, 2)},
        away=as_list(as_set(away.get(name, [])) for name in nurse),
        wanted=requests(parts["SHIFT_ON_REQUESTS"]),
        unwanted=requests(parts["SHIFT_OFF_REQUESTS"]),
        cover=as_grid([int(d) + 1, shift[s], *rest] for d, s, *rest in parts["COVER"]),
    )


def rotating_workforce(folder):
    for number, known in ROTAS.items():
        text = (folder / f"Example{number}.dzn").read_text()
        yield Row(
            f"rotating workforce, {number}",
            "rotating_workforce",
            text,
            "[x[d - 1] = x[d] | d in 2..days]",
            shown="x",
            rules=partial(rules.rotating_workforce, text),
            known=known,
        )


def unit_commitment(folder):
    """Amounts are rounded to whole megawatts and dollars."""
    for file in sorted(folder.glob("*.json")):
        case = json.loads(file.read_text())
        units = list(map(_unit, case["thermal_generators"].values()))
        demand = [round(each) for each in case["demand"][:HOURS]]
        sources = (each["power_output_maximum"] for each in case["renewable_generators"].values())
        renewable = [round(sum(hour)) for hour in zip(*sources, strict=True)][:HOURS]
        width = max(lag for unit in units for lag in unit["lags"])
        by_time_down = [
            [_start_cost(unit["lags"], k) for k in range(1, width + 1)] for unit in units
        ]
        yield Row(
            f"unit commitment, {len(units)} units",
            "unit_commitment",
            dzn(units=len(units), hours=HOURS, demand=as_list(demand), renewable=as_list(renewable))
            + dzn(**{key: as_list(u[key] for u in units) for key in units[0] if key != "lags"})
            + dzn(start_cost=as_grid(by_time_down)),
            solvers=BOTH_HIGHS,  # CP-SAT has no floats
            mip_seconds=120,
            shown="on",
            rules=partial(rules.unit_commitment, units, demand, renewable),
        )


def _start_cost(lags, time_down):
    return lags[max((lag for lag in lags if lag <= time_down), default=min(lags))]


def _unit(given):
    low, *_, high = given["piecewise_production"] * 2
    up, down = given["time_up_minimum"], given["time_down_minimum"]
    lags = {kind["lag"]: round(kind["cost"]) for kind in given["startup"]}
    # No rule looks further back than this.
    since = min(given["time_up_t0"], up) if given["unit_on_t0"] else given["time_down_t0"]
    return {
        "least": round(low["mw"]),
        "most": round(high["mw"]),
        "running": round(low["cost"]),
        "marginal": round((high["cost"] - low["cost"]) / max(1, high["mw"] - low["mw"])),
        "least_up": up,
        "least_down": down,
        "was_on": given["unit_on_t0"],
        "since": min(since, max(up, down, *lags)),
        "lags": lags,
    }
