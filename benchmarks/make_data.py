"""Data for the benchmark's models, from a seed. As a script, it writes the examples' files.

The examples' rooms_GxSxR files were drawn in the way of `rooms`, but not by it.
"""

import itertools
import random
from pathlib import Path

DATA = Path(__file__).resolve().parent.parent / "notebooks" / "models" / "data"
SHIFTS = ["Early", "Late", "Night", "Off"]


def as_set(values):
    return "{" + ",".join(map(str, values)) + "}"


def as_list(items):
    return "[" + ", ".join(map(str, items)) + "]"


def as_grid(rows):
    return "[|\n" + "|\n".join(",".join(map(str, row)) for row in rows) + "\n|]"


def dzn(**parameters):
    return "".join(f"{key} = {value};\n" for key, value in parameters.items())


def rooms(seed, groups, slots, count, density=0.55):
    """A hidden timetable is open, so there is a solution."""
    rng = random.Random(seed)
    every = range(1, count + 1)
    hidden = [rng.sample(every, groups) for _ in range(slots)]
    grid = [
        [as_set(r for r in every if r == slot[g] or rng.random() < density) for slot in hidden]
        for g in range(groups)
    ]
    return dzn(groups=groups, slots=slots, rooms=count, open=as_grid(grid))


def walks(seed, groups, slots, count, percent=55):
    """Rooms are points on a site of 10 by 10, and `percent` of them are open in a slot."""
    rng = random.Random(seed)
    points = rng.sample(list(itertools.product(range(10), repeat=2)), count)
    distance = [[abs(a - c) + abs(b - d) for c, d in points] for a, b in points]
    return rooms(seed, groups, slots, count, percent / 100) + dzn(distance=as_grid(distance))


def production(seed, machines, periods, products, percent=50):
    """A hidden plan is possible and meets the orders, so there is a solution."""
    rng = random.Random(seed)
    every = range(1, products + 1)
    hidden = [[rng.randint(0, products) for _ in range(periods)] for _ in range(machines)]
    possible = [
        [
            as_set(p for p in [0, *every] if p == made or 100 * rng.random() < percent)
            for made in row
        ]
        for row in hidden
    ]
    return dzn(
        machines=machines,
        periods=periods,
        products=products,
        setup=as_grid([rng.randint(1, 9) * (p != q) for q in every] for p in every),
        ordered=as_list(sum(row.count(p) for row in hidden) // 2 for p in every),
        possible=as_grid(possible),
    )


def blocks(seed, nurses, days, needed=(1, 1, 1, 0), refusals=0.35):
    """Each nurse is willing to work a hidden roster, so there is a solution."""
    rng = random.Random(seed)
    today = [s for s, k in enumerate(needed) for _ in range(k)]
    today += [3] * (nurses - len(today))
    columns = []
    for _ in range(days):
        for _ in range(100):
            tomorrow = rng.sample(today, nurses)
            if all(a == 3 or a <= b for a, b in zip(today, tomorrow, strict=True)):
                today = tomorrow
                break
        columns.append(today)
    willing = [
        [
            as_set(
                label for s, label in enumerate(SHIFTS) if s == day[n] or rng.random() >= refusals
            )
            for day in columns
        ]
        for n in range(nurses)
    ]
    return dzn(nurses=nurses, days=days, needed=as_list(needed), willing=as_grid(willing))


def roster(seed, nurses, days, percent=30, spare=0):
    """In a hidden roster, pairs of nurses take turns on one shift. Each nurse refuses `percent` of
    the other shifts, and `spare` nurses are not needed. `days` is a multiple of 14."""
    rng = random.Random(seed)
    hidden, needed = [], [0] * 4
    while len(hidden) < nurses:
        shift = [0, 1, 2, 0][len(hidden) // 2 % 4]
        spells = [4, 3] * (days // 14) if shift == 2 or days % 28 else [5, 5, 4] * (days // 28)
        in_turn = zip(*(rng.sample(spells, len(spells)) for _ in range(2)), strict=True)
        first = [s for on, off in in_turn for s in [shift] * on + [3] * off]
        hidden += [first, [shift + 3 - s for s in first]]
        needed[shift] += len(hidden) <= nurses - spare
    willing = [
        [
            as_set(
                label
                for s, label in enumerate(SHIFTS)
                if s in (shift, 3) or 100 * rng.random() >= percent
            )
            for shift in row
        ]
        for row in hidden[:nurses]
    ]
    return dzn(nurses=nurses, days=days, needed=as_list(needed), willing=as_grid(willing))


def peaks(seed, plants, hours, levels, percent=30):
    """A hidden plan is accepted, like `percent` of the other levels, and meets the demand."""
    rng = random.Random(seed)
    every = range(1, levels + 1)
    hidden = [rng.choices(every, k=hours) for _ in range(plants)]
    accepted = [
        [as_set(v for v in every if v == level or 100 * rng.random() < percent) for level in row]
        for row in hidden
    ]
    return dzn(
        plants=plants,
        hours=hours,
        levels=levels,
        accepted=as_grid(accepted),
        demand=as_list(sum(column) * 2 // 3 for column in zip(*hidden, strict=True)),
    )


def servers(seed, services, jobs, count):
    rng = random.Random(seed)
    size = [rng.randint(2, 4) for _ in range(services)]
    mean = 1.4 * jobs * sum(size) / count
    return dzn(
        services=services,
        jobs=jobs,
        servers=count,
        capacity=as_list(round(mean * rng.uniform(0.7, 1.3)) for _ in range(count)),
        size=as_list(size),
        suited=as_list(
            as_set(sorted(rng.sample(range(1, count + 1), count * 2 // 3))) for _ in size
        ),
    )


def profile(seed, hours):
    rng = random.Random(seed)
    demand, accepted = 20, []
    for _ in range(hours):
        demand = min(40, max(0, demand + rng.randint(-5, 5)))
        accepted.append(as_set(sorted(rng.sample(range(demand, demand + 16), 6))))
    return dzn(hours=hours, ramp=2, accepted=as_list(accepted))


def recolouring(seed, nodes, steps, colours=5, most=5):
    """The last colouring is where a random walk from the first ends."""
    rng = random.Random(seed)
    first = [rng.randint(1, colours) for _ in range(nodes)]
    pairs = itertools.combinations(range(nodes), 2)
    edges = [(a, b) for a, b in pairs if first[a] != first[b] and rng.random() < 0.4]
    last = list(first)
    for _ in range(steps * most):
        node = rng.randrange(nodes)
        taken = {last[a + b - node] for a, b in edges if node in (a, b)} | {last[node]}
        last[node] = rng.choice(sorted(set(range(1, colours + 1)) - taken) or [last[node]])
    return dzn(
        nodes=nodes,
        colours=colours,
        steps=steps,
        most=most,
        edge=as_grid((a + 1, b + 1) for a, b in edges),
        first=as_list(first),
        last=as_list(last),
    )


def on_call(seed, people, days, absences=0.15):
    rng = random.Random(seed)
    every = range(1, people + 1)
    available = [[p for p in every if rng.random() >= absences] or every for _ in range(days)]
    return dzn(
        people=people,
        days=days,
        available=as_list(map(as_set, available)),
        reluctant=as_list(rng.choice(every) for _ in range(days)),
    )


def tools(seed, jobs, count, capacity):
    rng = random.Random(seed)
    used = [rng.sample(range(count), rng.randint(2, capacity)) for _ in range(jobs)]
    needs = [[int(tool in job) for job in used] for tool in range(count)]
    return dzn(jobs=jobs, tools=count, capacity=capacity, needs=as_grid(needs))


def lot_sizing(seed, periods, items):
    """Each unit of a hidden plan is due a little later."""
    rng = random.Random(seed)
    due = [[0] * periods for _ in range(items)]
    for t in rng.sample(range(periods), periods * 3 // 4):
        due[rng.randrange(items)][min(periods - 1, t + rng.randint(0, 4))] += 1
    setup = [[rng.randint(20, 60) * (p != q) for q in range(items)] for p in range(items)]
    return dzn(periods=periods, items=items, due=as_grid(due), stocking=4, setup=as_grid(setup))


def work_tasks(seed, workers, slots):
    """Shifts start in turn and have a break in the middle. A hidden plan sets the needs."""
    rng, length = random.Random(seed), slots - workers + 1
    work = ["Till", "Shelves", "Stock"]
    fixed, hidden = [], []
    for w in range(workers):
        shift = ["<>"] * length
        shift[length // 2] = "A(Break)"
        fixed.append(["None"] * w + shift + ["None"] * (workers - 1 - w))
        tasks = [task for _ in range(slots) for task in [rng.choice(work)] * rng.randint(1, 4)]
        pinned = zip(tasks, fixed[-1], strict=False)
        hidden.append([f"A({task})" if pin == "<>" else pin for task, pin in pinned])
    names, every = [*work, "Break"], range(slots + 1)
    best = {"Till": 3, "Shelves": 4, "Stock": 2}

    def table(cost):
        grid = as_grid([cost(a, k) for k in every] for a in names)
        return f"array2d(Activities, SlotsAndZero, {grid})"

    return dzn(
        Resources=as_set(f"W{w + 1}" for w in range(workers)),
        Activities=as_set(names),
        slots=slots,
        fixed=as_grid(fixed),
        requirements=as_grid(
            [column.count(f"A({a})") for column in zip(*hidden, strict=True)] for a in names
        ),
        activity_run_cost=table(lambda a, k: 2 * abs(k - best[a]) if k and a in best else 0),
        activity_frequency_cost=table(lambda a, k: 5 * abs(k - 2) * (a == "Till")),
    )


if __name__ == "__main__":
    everywhere = as_grid([["1..20"] * 60] * 10)
    for name, text in {
        "roster_5x28": roster(1, 5, 28),
        "roster_8x28": roster(1, 8, 28, 50),
        "servers_4x8x10": servers(1, 4, 8, 10),
        "servers_5x16x16": servers(1, 5, 16, 16),
        "production_2x24x6": production(1, 2, 24, 6),
        "lot_sizing_12x3": lot_sizing(1, 12, 3),
        "work_tasks_4x16": work_tasks(1, 4, 16),
        "profile_96": profile(1, 96),
        "profile_672": profile(1, 672),
        "rooms_loose_10x60x20": dzn(groups=10, slots=60, rooms=20, open=everywhere),
    }.items():
        (DATA / f"{name}.dzn").write_text(text)
