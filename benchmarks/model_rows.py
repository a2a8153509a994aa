"""A row of the model benchmark, and the rows that are our own: a ward, and data from a seed."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import make_data

OWN = Path(__file__).resolve().parent / "models"
EXAMPLES = make_data.DATA.parent

BOTH_HIGHS = ("highs", "embedded highs")
#: The solvers with a linear relaxation. They choose their own search, and get more time.
RELAXING = (*BOTH_HIGHS, "cp-sat")
LIBRARY = re.compile(r'include "(change\w*|smooth|seq_bin|stretches|peak|run_\w+).mzn";')
SEARCH = re.compile(r"solve ::(.*?)(?=minimize|satisfy)", re.DOTALL)
# The examples search on their counts first. Their other search is what is left without those.
COUNTS = re.compile(r"(?<=int_search\()\S+ \+\+ |int_search\((blocks|runs).*\n")
# In lot sizing, a specialist has 0 for an idle period.
NO_OPTIONALS = {
    "var opt 1..": "var 0..",
    " default 0": "",
    "change_cost(changeovers": "carried_cost(changeovers",
}


@dataclass(frozen=True)
class Row:
    """`pairs` says of each pair of neighbours that it stays, and `counts` are the calls' results.

    `rules` takes the values of `shown`, asserts that they are a solution, and returns its cost.
    `known` is the published optimum; with no objective, whether there is a solution.
    """

    name: str
    model: str
    data: str
    pairs: str = ""
    counts: str = ""
    solvers: tuple[str, ...] = ("gecode", "seqbin", "chuffed", *RELAXING)
    mip_seconds: int = 20
    cp_sat_seconds: int = 0  # on all cores; by default half as many, and at least 20
    shown: str = ""
    rules: Callable | None = None
    known: int | bool | None = None
    files: tuple[Path, ...] = ()  # of more data

    @property
    def source(self):
        example = EXAMPLES / f"{self.model}.mzn"
        return (example if example.is_file() else OWN / example.name).read_text()

    def forms(self, solver):
        """Those of models/expert.mzn that a specialist would try, the likeliest first."""
        if solver == "highs":  # look-ups are no match for arcs there
            return ["linear"] + ["sum"] * ("_cost(" not in self.source)
        if solver == "cp-sat":
            return ["linear", "spans" if "run_cost(" in self.source else "sum"]
        return ["automaton"] * bool(re.search(r"(stretches|run_lengths)\(", self.source)) + ["sum"]

    def searches(self, solver):
        if solver in RELAXING:
            return ["own"]
        others = ["counts"] * bool(self.counts) + ["stay"] * bool(self.pairs)
        return others + ["own"] * (solver != "chuffed" or len(others) < 2)

    def text(self, solver, form, search):
        """With no `form`, it calls the library."""
        text = self.source
        if found := SEARCH.search(text):
            first = {
                "counts": f"int_search({self.counts}, input_order, indomain_min),",
                "stay": f"int_search([1 * b | b in {self.pairs}], input_order, indomain_max),",
                "own": "",
            }[search]
            own = COUNTS.sub("", found[1])
            text = text.replace(found[0], f"solve :: seq_search([{first} {own}]) ")
        if form:
            for old, new in NO_OPTIONALS.items() if self.model == "lot_sizing" else ():
                text = text.replace(old, new)
            text = LIBRARY.sub("", text) + (OWN / "expert.mzn").read_text()
            text += f'form = "{form}"; solver = "{solver}";\n'
        return self.example(text)

    def example(self, text=None):
        """The model as it is written, with its data."""
        text = text or self.source
        if self.shown:
            text += f"array[int] of var int: shown :: add_to_output = [0 + v | v in {self.shown}];"
        return text + self.data


WARD = Row(
    "ward, 14 nurses", "ward", "", solvers=RELAXING, mip_seconds=40, known=23,
    files=(OWN / "ward.json",),
)  # fmt: skip


def stays(x, rows, positions):
    """For a 2-D array with a sequence in each row."""
    return f"[{x}[g, i - 1] = {x}[g, i] | g in {rows}, i in 2..{positions}]"


def drawn(seed):
    def row(model, size, *search):
        name = f"{model}_{'x'.join(map(str, size))}"
        return Row(name, model, getattr(make_data, model)(seed, *size), *search)

    rooms = stays("room", "1..groups", "slots")
    roster = stays("roster", "1..nurses", "days")
    for size in [(1, 200, 20), (3, 40, 12), (8, 40, 12), (10, 100, 40)]:
        yield row("rooms", size, rooms, "moves")
    yield row("walks", (3, 40, 12), rooms, "walk")
    colours = "[colour[t - 1, v] = colour[t, v] | v in 1..nodes, t in 1..steps]"
    yield row("recolouring", (15, 10), colours, "changes")
    yield row("on_call", (4, 100), "", "[repeats]")
    yield row("tools", (10, 12, 5), "", "loads")
    yield row(
        "profile", (96,), "[abs(level[h - 1] - level[h]) <= ramp | h in 2..hours]", "[restarts]"
    )
    yield row("blocks", (6, 28), roster, "blocks")
    yield row("roster", (6, 28, 50), roster, "runs")
    yield row("peaks", (3, 48, 10), "", "turns")
