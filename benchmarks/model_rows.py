"""The rows of the model benchmark: a model, its data, its search, and its call written by hand."""

import re
from dataclasses import dataclass
from pathlib import Path

import make_data

OWN = Path(__file__).resolve().parent / "models"
EXAMPLES = make_data.DATA.parent

# For each model: the library's call, and the same written by hand.
BY_HAND = {
    "rooms": (
        'change(moves[g], room[g, ..], "!=")',
        "moves[g] = sum(s in 2..slots)(room[g, s - 1] != room[g, s])",
    ),
    "blocks": (
        "seq_bin(blocks[n], roster[n, ..], same_block, may_follow)",
        "forall(d in 2..days)(roster[n, d - 1] = Off \\/ roster[n, d - 1] <= roster[n, d]) /\\ "
        "blocks[n] = 1 + sum(d in 2..days)("
        "roster[n, d - 1] != roster[n, d] /\\ roster[n, d] != Off)",
    ),
    "servers": (
        "increasing_nvalue(licences[s], host[s, ..])",
        "forall(j in 2..jobs)(host[s, j - 1] <= host[s, j]) /\\ "
        "licences[s] = 1 + sum(j in 2..jobs)(host[s, j - 1] < host[s, j])",
    ),
    "profile": (
        "smooth(restarts, ramp, level)",
        "restarts = sum(h in 2..hours)(abs(level[h - 1] - level[h]) > ramp)",
    ),
    "recolouring": (
        'change(changes[v], colour[.., v], "!=")',
        "changes[v] = sum(t in 1..steps)(colour[t - 1, v] != colour[t, v])",
    ),
    "seats": (
        'change(changes[s], sitter[.., s], "!=")',
        "changes[s] = sum(t in 1..steps)(sitter[t - 1, s] != sitter[t, s])",
    ),
    "on_call": ('change(repeats, who, "=")', "repeats = sum(d in 2..days)(who[d - 1] = who[d])"),
    "rings": ('change(rises, ring, "<")', "rises = sum(k in 1..4)(ring[k] < ring[k + 1])"),
    "tools": (
        'change(loads[t], held[t, ..], "<")',
        "loads[t] = sum(k in 1..jobs)(held[t, k - 1] < held[t, k])",
    ),
    "walks": (
        "change_cost(walk[g], room[g, ..], distance)",
        "walk[g] = sum(s in 2..slots)(distance[room[g, s - 1], room[g, s]])",
    ),
    "buildings": (
        "change(moves[g], room[g, ..], apart)",
        "moves[g] = sum(s in 2..slots)(apart[room[g, s - 1], room[g, s]])",
    ),
    "weekly": (
        'circular_change(moves[g], room[g, ..], "!=")',
        "moves[g] = sum(s in 1..slots)(room[g, s] != room[g, s mod slots + 1])",
    ),
    "production": (
        "change_cost(cost[m], [p | p in make[m, ..] where p != idle], setup)",
        """let {
          array[1..periods] of var 0..products: last;
          array[int, int] of int: price = array2d(0..products, 0..products,
            [if p * q = 0 then 0 else setup[p, q] endif | p, q in 0..products]);
        } in
        last[1] = make[m, 1] /\\
        forall(t in 2..periods)(
          last[t] = if make[m, t] = idle then last[t - 1] else make[m, t] endif) /\\
        cost[m] = sum(t in 2..periods)(price[last[t - 1], make[m, t]])""",
    ),
    "short_rings": ('change(ring, "<")', "sum(k in 1..4)(ring[k] < ring[k + 1])"),
    "easy_roster": ('change(who, "=")', "sum(d in 2..100)(who[d - 1] = who[d])"),
}
TURNS = ("peaks", "valleys", "inflexions")
# The constraints that remember are too long for that, and have models/by_hand.mzn.
REMEMBERING = re.compile(r'(include "(stretches|peak|valley|inflexion).mzn";\n)+')
LIBRARY = re.compile(r'include "(\w*change\w*|smooth|seq_bin|increasing_nvalue).mzn";')
# The examples search on their counts first. For a sum, a modeller would leave that out.
COUNTS_FIRST = re.compile(r"(?<=int_search\()\S+ \+\+ |int_search\((blocks|runs).*\n")

# The models and sizes that are drawn from a seed.
DRAWN = [
    ("recolouring", 15, 10),
    ("seats", 10, 7, 8),
    ("on_call", 4, 100),
    ("on_call", 10, 100),
    ("rings", 6),
    ("tools", 10, 12, 5),
    ("rooms", 4, 60, 15),
    ("blocks", 6, 28),
    ("walks", 1, 60, 10),
    ("walks", 3, 40, 12),
    ("walks", 10, 60, 20, 100),
    ("buildings", 3, 40, 12),
    ("weekly", 3, 40, 12),
    ("production", 1, 60, 8),
    ("production", 3, 30, 6),
    ("production", 4, 20, 5, 100),
    ("roster", 6, 14),
    ("roster", 6, 28, 50),
    ("roster", 30, 28, 0, 10),
    ("peaks", 1, 200, 8),
    ("peaks", 3, 48, 10),
    ("peaks", 10, 48, 10, 100),
    ("valleys", 1, 100, 30, 10),
    ("inflexions", 1, 100, 6),
    ("inflexions", 3, 48, 10),
    ("inflexions", 10, 48, 10, 100),
]
BLOCKS = {
    "5x28": make_data.blocks(1, 5, 28),
    "8x28": make_data.blocks(1, 8, 28),
    "loose_30x28": make_data.blocks(1, 30, 28, [8, 6, 4, 0], refusals=0),
}


@dataclass(frozen=True)
class Row:
    name: str
    model: str
    data: str
    counts_first: bool = False
    free_search: bool = False

    def text(self, *, by_hand):
        example = EXAMPLES / f"{self.model}.mzn"
        text = (example if example.is_file() else OWN / example.name).read_text()
        if (example.is_file() or self.model == "blocks") and not self.counts_first:
            text, cut = COUNTS_FIRST.subn("", text)
            assert cut == 1
        if REMEMBERING.search(text):
            written = (OWN / "by_hand.mzn").read_text()
            return REMEMBERING.sub("", text) + written if by_hand else text
        call, written = BY_HAND[self.model]
        assert call in text
        return LIBRARY.sub("", text).replace(call, written) if by_hand else text


def rows(seed):
    for model, *size in DRAWN:
        name = f"{model}_{'x'.join(map(str, size))}"
        yield Row(
            name, "turns" if model in TURNS else model, getattr(make_data, model)(seed, *size)
        )
    for model in ["short_rings", "easy_roster"]:
        yield Row(model, model, "")
    files = sorted(make_data.DATA.iterdir(), key=lambda f: (f.name.split("_")[0], f.stat().st_size))
    for counts_first in (False, True):
        for file in files:
            name = file.stem + ", counts first" * counts_first
            yield Row(name, file.name.split("_")[0], file.read_text(), counts_first)
        for size, data in BLOCKS.items():
            yield Row(
                f"blocks_{size}" + ", counts first" * counts_first, "blocks", data, counts_first
            )
    hardest = make_data.DATA / "rooms_8x40x12.dzn"
    yield Row(f"{hardest.stem}, -f", "rooms", hardest.read_text(), True, free_search=True)
