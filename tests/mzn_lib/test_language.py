"""The predicates as models write them, on both versions of MiniZinc."""

import itertools
import re
import subprocess
from operator import lt, ne

import oracles
import pytest
from harness import BOTH_VERSIONS, ENCODINGS, on

import seqbin_py as sb
from seqbin_py.instances.kinds import KINDS, PAPER_KINDS
from seqbin_py.library import bundle
from seqbin_py.solving.install.installations import select

pytestmark = [
    pytest.mark.filterwarnings("error::minizinc.error.MiniZincWarning"),
]
ALL = 'include "seq_bin_globals.mzn";\n'
EVERY = "".join(f'include "{name}.mzn"; ' for name in KINDS) + "\n"

# Its top-level names are ones that the library uses for its own locals.
TYPED = """
enum Shift = {Day, Night, Off};
enum Week = {Mon, Tue, Wed};
string: encoding;
int: i = 0; int: k = 0; int: v = 0; int: rule = 0;
array[Week] of var Shift: x;
array[-1..1] of var bool: flag;
array[Shift, Shift] of bool: same = array2d(Shift, Shift, [u = w | u, w in Shift]);
array[0..1, 0..1] of bool: rises = array2d(0..1, 0..1, [false, true, false, false]);
var int: n;
var bool: sorted;
var int: total :: add_to_output = change(x, "==", encoding) + smooth(0, flag, encoding);
constraint seq_bin(n, x, same, "true", encoding);
constraint seq_bin(2, flag, rises, "true", encoding) \\/ change(0, flag, "!=", encoding);
constraint sorted <-> increasing_nvalue(2, x, encoding);
constraint change(0, [], "<", encoding) /\\ seq_bin(0, [], same, same, encoding);
constraint smooth(1, 2, [1, 3, 9], encoding) /\\ increasing_nvalue(1, [Off], encoding);
int: constant = change([1, 2, 2, 1], ">") + smooth(1, [Day, Off, Off]);
output ["\\(change(x, "==") + smooth(0, flag)) \\(constant) \\(n) \\(sorted) \\(x) \\(flag)"];
"""


def typed_lines():
    lines = []
    for x, flag in itertools.product(
        itertools.product(range(3), repeat=3), itertools.product([0, 1], repeat=3)
    ):
        ties = sum(a == b for a, b in itertools.pairwise(x))
        flips = sum(a != b for a, b in itertools.pairwise(flag))
        if flips == 0 or sum(a < b for a, b in itertools.pairwise(flag)) == 1:
            in_order = str(list(x) == sorted(x) and len(set(x)) == 2).lower()
            shifts = ", ".join(["Day", "Night", "Off"][v] for v in x)
            flags = ", ".join(["false", "true"][v] for v in flag)
            lines.append(f"{ties + flips} 2 {3 - ties} {in_order} [{shifts}] [{flags}]")
    return sorted(lines)


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_enums_booleans_index_sets_and_function_forms(solver, encoding):
    result = sb.solve(ALL + TYPED, {"encoding": encoding}, solver, all_solutions=True)
    assert sorted(map(str, result.solution)) == typed_lines()


FORMS = """
enum Shift = {Day, Night, Off};
enum Week = {Mon, Tue, Wed};
array[Week] of var Shift: x;
array[0..1] of var opt Shift: o;
var 0..1: gap;
array[Shift, Shift] of int: cost = array2d(Shift, Shift, [3 * u - w | u, w in 1..3]);
array[Shift, Shift] of bool: rises = array2d(Shift, Shift, [u < w | u, w in Shift]);
array[int] of var int: counts :: add_to_output = [
  change_cost(x, cost), circular_change(x, "!="), circular_change(x, rises), change(x, rises),
  change([s | s in x where s != Off], "!="), change_cost([s | s in x where s != Night], cost),
  smooth(gap, x), change(o, rises), smooth(gap, o), smooth(1, o)];
output ["\\(counts) \\([
  change_cost(x, cost), circular_change(x, "!="), circular_change(x, rises), change(x, rises),
  change([s | s in x where s != Off], "!="), change_cost([s | s in x where s != Night], cost),
  smooth(gap, x), change(o, rises), smooth(gap, o), smooth(1, o)])"];
"""


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("encoding", ["auto", "regular"])
def test_costs_rings_arrays_and_options_as_functions_and_in_output(solver, encoding):
    def total(adds, values, without=None):
        return sum(adds(*p) for p in itertools.pairwise(v for v in values if v != without))

    def cost(u, w):
        return 3 * u - w

    lines = []
    for *x, a, b, gap in itertools.product(*[[1, 2, 3]] * 3, *[[None, 1, 2, 3]] * 2, [0, 1]):
        ring, jumps = [*x, x[0]], [lambda u, w, t=t: abs(u - w) > t for t in (gap, 1)]
        counts = [total(cost, x), total(ne, ring), total(lt, ring), total(lt, x), total(ne, x, 3)]
        counts += [total(cost, x, 2), total(jumps[0], x), *(total(f, [a, b]) for f in [lt, *jumps])]
        lines.append(f"{counts} {counts}")
    data = {"seq_bin_encoding": encoding}
    result = sb.solve(EVERY + FORMS, data, solver, all_solutions=True, **{"non-unique": True})
    assert sorted(map(str, result.solution)) == sorted(lines)


REMEMBERING = """
enum Shift = {Day, Night, Off};
enum Week = {Mon, Tue, Wed, Thu, Fri};
array[Week] of var Shift: x;
array[-2..2] of var bool: works = array1d(-2..2, [s != Off | s in x]);
array[Shift] of int: least = [1, 2, 1];
array[Shift] of int: most = [2, 3, 1000000000000];
var int: n;
array[1..5] of var bool: holds :: add_to_output = [
  stretches(3, x, least, most), stretches(n, x, 2, most), stretches(2, x, least, 3),
  stretches(2, works, 2, 3), stretches(1, x, 3, 2)];
constraint stretches(n, x, 0, 5) /\\ stretches(0, [], least, most) /\\ peak(0, []);
array[int] of var int: turns :: add_to_output = [peak(x), valley(x), inflexion(x), peak(works)];
output ["\\(holds) \\(turns) \\([peak(x), valley(x), inflexion(x), peak(works)])"];
"""


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("encoding", ["auto", "regular"])
def test_lengths_and_turns_on_enums_booleans_and_in_output(solver, encoding):
    def fits(n, x, least, most):
        runs = [(v, len(list(run))) for v, run in itertools.groupby(x)]
        return n in (None, len(runs)) and all(least[v] <= k <= most[v] for v, k in runs)

    lines = []
    for x in itertools.product(range(3), repeat=5):
        works, least, most = [int(v != 2) for v in x], [1, 2, 1], [2, 3, 5]
        holds = [fits(3, x, least, most), fits(None, x, [2] * 3, most), fits(2, x, least, [3] * 3)]
        holds += [fits(2, works, [2, 2], [3, 3]), False]
        named = [("peak", x), ("valley", x), ("inflexion", x), ("peak", works)]
        turns = [oracles.count_of({"constraint": name}, values) for name, values in named]
        lines.append(f"{holds} {turns} {turns}".lower())
    data = {"seq_bin_encoding": encoding}
    result = sb.solve(EVERY + REMEMBERING, data, solver, all_solutions=True, **{"non-unique": True})
    assert sorted(map(str, result.solution)) == sorted(lines)


RUNS = """
enum Shift = {Day, Night, Off};
enum Week = {Mon, Tue, Wed, Thu};
array[Week] of var Shift: x;
array[-1..2] of var bool: works = array1d(-1..2, [s != Off | s in x]);
array[Shift] of int: most = [infinity, 1, 2];
array[Shift, 0..2] of int: cost = array2d(Shift, 0..2, [99, 5, 1, 99, -2, 3, 99, 0, 0]);
array[int] of var bool: holds :: add_to_output = [
  run_lengths(x, 2, most, "open start"), run_lengths(works, 2, infinity, "ring"),
  not run_cost(4, x, cost, "closed")];
constraint run_lengths([], 2, 1, "ring") /\\ run_cost(0, [], cost, "open");
array[int] of var int: sums :: add_to_output =
  [run_cost(x, cost, "ring"), run_cost(x, cost, "open"), run_count(x, Off), run_count(works, true)];
output ["\\(holds) \\(sums) \\([
  run_cost(x, cost, "ring"), run_cost(x, cost, "open"), run_count(x, Off),
  run_count(works, true)])"];
"""


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize("encoding", ["auto", "flow"])
def test_runs_on_enums_booleans_and_in_output(solver, encoding):
    def total(x, ends, **rule):
        return oracles.runs_total({"ends": ends} | rule, x)

    lines, cost = [], {0: [5, 1], 1: [-2, 3]}
    for x in itertools.product(range(3), repeat=4):
        works = [v != 2 for v in x]
        holds = [
            total(x, "open start", shortest=2, longest={0: 9, 1: 1, 2: 2}) is not None,
            total(works, "ring", shortest=2) is not None,
            total(x, "closed", cost=cost) != 4,
        ]
        sums = [total(x, "ring", cost=cost), total(x, "open", cost=cost)]
        sums += [total(x, "closed", cost={2: [1]}), total(works, "closed", cost={1: [1]})]
        lines.append(f"{holds} {sums} {sums}".lower())
    data = {"seq_bin_encoding": encoding}
    result = sb.solve(EVERY + RUNS, data, solver, all_solutions=True, **{"non-unique": True})
    assert sorted(map(str, result.solution)) == sorted(lines)


@on(*BOTH_VERSIONS)
def test_a_model_may_keep_its_own_predicates_of_the_later_names(solver):
    later = [name for name in KINDS if name not in PAPER_KINDS]
    own = "".join(
        f"predicate {name}(var int: n, array[int] of var int: x, string: s) = n = 7;"
        f"predicate {name}(var int: n, array[int] of var int: x) = n = 7;"
        f'constraint {name}(n, [1, 2], "!=") /\\ {name}(n, [1, 2]);'
        for name in later
    )
    for library in (ALL, bundle()):
        assert sb.solve(library + "var 0..9: n;" + own, solver=solver)["n"] == 7


@on(*BOTH_VERSIONS)
def test_the_bundle_needs_no_include_path(solver, tmp_path):
    (tmp_path / "model.mzn").write_text(bundle(whole=True) + TYPED + 'encoding = "auto";')
    executable = select(solver).installation.executable
    command = [executable, "--solver", solver, "-a", tmp_path / "model.mzn"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert sorted(line for line in output.splitlines() if "[" in line) == typed_lines()


@on(*BOTH_VERSIONS)
def test_a_plain_clone_needs_no_python_and_gives_no_warning(solver, tmp_path):
    for name in ["change", "smooth", "increasing_nvalue", "seq_bin"]:
        call = {"change": '1, x, "<"', "smooth": "1, 0, x", "seq_bin": '2, x, "=", "<="'}.get(
            name, "2, x"
        )
        model = tmp_path / "model.mzn"
        model.write_text(
            f'include "{name}.mzn"; array[1..2] of var 1..2: x; constraint {name}({call});'
        )
        command = [
            select(solver).installation.executable,
            "--solver",
            solver,
            "-I",
            sb.lib_path(),
            model,
        ]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "----------" in done.stdout
        # Debian's Gecode library draws this warning on any model.
        assert [x for x in done.stderr.splitlines() if x and "overrides a global" not in x] == []


@on("native gecode", "embedded gecode", "seqbin")
def test_unbounded_variables(solver):
    model = (
        ALL
        + """
    array[1..4] of var int: x; var int: n;
    constraint x[1] * x[1] = 49 /\\ x[4] - x[1] = 1000000;
    constraint increasing_nvalue(n, x) /\\ n <= 2 /\\ smooth(1, 999999, x) /\\ change(x, "=") = 2;
    solve :: int_search(x, input_order, indomain_split) satisfy;
    """
    )
    found = sb.solve(model, solver=solver, all_solutions=True, time_limit=60)
    assert sorted(s.x for s in found.solution) == sorted(
        [lo] * k + [lo + 10**6] * (4 - k) for lo in (-7, 7) for k in (1, 2, 3)
    )


@on(*BOTH_VERSIONS)
@pytest.mark.parametrize(
    ("call", "message"),
    [
        ('change(1, x, "=>")', 'unknown relation "=>"'),
        ('change(0, [], "=>")', 'unknown relation "=>"'),
        ('not seq_bin(1, x, "=", "lt")', 'unknown relation "lt"'),
        ("smooth(1, -1, x)", "tolerance must not be negative, but is -1"),
        ('seq_bin(1, x, "=", small)', "array b .* does not cover the values of x, 1..3"),
        ('seq_bin(1, free, small, "true")', "does not cover the values of x, which are unbounded"),
        ("change(1, x, small)", "change: the relation array .* does not cover the values of x"),
        ("circular_change(1, x, small)", "circular_change: the relation array .* does not cover"),
        ("change_cost(1, free, [|0|])", "change_cost: the cost array does not cover .* unbounded"),
        ("change_cost(1, [x[1], <>], [|0|])", "change_cost: the cost array .* does not cover"),
        ("stretches(1, x, [1, 1], 3)", "stretches: the array shortest .* does not cover .* 1..3"),
        ("stretches(1, x, 1, [3, 3])", "stretches: the array longest .* does not cover .* 1..3"),
        ('run_lengths(x, 1, 2, "cyclic")', 'run_lengths: unknown ends "cyclic": use one of'),
        ('run_lengths(x, 3 / 2, 2, "open")', "lengths must be whole numbers of type int"),
        ('run_lengths(x, 1, [2, 2], "open")', "run_lengths: the array longest .* does not cover"),
        ('run_cost(1, x, [|1|2|3|], "Open")', 'run_cost: unknown ends "Open"'),
        ('run_cost(1, x, [|1|2|], "open")', "run_cost: the first index .* does not cover .* 1..3"),
        ('run_cost(1, x, array2d(1..3, 2..2, [1, 2, 3]), "open")', "lengths from 0 or 1"),
        ('peak(1, wide, "dp")', '"dp" is too large here'),
        ('increasing_nvalue(1, x, "fast")', 'unknown encoding "fast"'),
        ('change(1, wide, "<", "flow")', '"flow" is too large here'),
        ('change(1, wide, "<", "dp")', '"dp" is too large here'),
        ('change(1, wide, "<", "regular")', '"regular" is too large here'),
    ],
)
def test_assertions_say_why_and_where(solver, call, message):
    model = f"""{EVERY} array[1..3] of var 1..3: x; array[1..2] of var int: free;
    array[1..9] of var 1..1000000: wide; array[int, int] of bool: small = [|true|];
    constraint {call};"""
    with pytest.raises(sb.SeqBinError, match=f"<model>:4: assertion failed: .*{message}"):
        sb.solve(model, solver=solver)


@on("highs")
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_highs_finds_the_optimum(solver, encoding):
    x = [[1, 3], [2, 3], [1, 4], [2, 4, 5]]
    shapes = [
        {"constraint": "change", "relation": "!="},
        {"constraint": "smooth", "tolerance": 1},
        {"constraint": "increasing_nvalue"},
        {
            "constraint": "seq_bin",
            "c": [[v, w] for v in range(6) for w in range(6) if (v + w) % 2],
            "b": "!=",
        },
    ]
    model = (
        ALL
        + """
    string: e; array[1..4] of set of int: d; array[1..4, 1..4] of var 1..5: x;
    array[1..4] of var 0..4: n;
    constraint forall(k, i in 1..4)(x[k, i] in d[i]);
    constraint change(n[1], x[1, ..], "!=", e) /\\ smooth(n[2], 1, x[2, ..], e);
    constraint increasing_nvalue(n[3], x[3, ..], e);
    array[int, int] of bool: odd = array2d(1..5, 1..5, [(v + w) mod 2 = 1 | v, w in 1..5]);
    constraint seq_bin(n[4], x[4, ..], odd, "!=", e);
    """
    )
    counts = [oracles.projections(shape | {"n": range(5), "x": x})[0] for shape in shapes]
    for goal, best in [("minimize", min), ("maximize", max)]:
        data = {"e": encoding, "d": [set(d) for d in x]}
        result = sb.solve(f"{model} solve {goal} sum(n);", data, solver)
        assert result["n"] == [best(each) for each in counts]


def test_the_library_includes_only_its_own_files_and_regular():
    outside = {
        name
        for file in sb.lib_path().rglob("*.mzn")
        for name in re.findall(r'include "(.*)"', file.read_text())
        if not (file.parent / name).is_file()
    }
    assert outside == {"regular.mzn"}


@on(*BOTH_VERSIONS)
def test_the_models_encoding_is_checked_too(solver):
    model = ALL + 'var 1..2: v; constraint change(1, [v, 1], "<");'
    with pytest.raises(sb.SeqBinError, match='unknown encoding "fast"'):
        sb.solve(model, {"seq_bin_encoding": "fast"}, solver)


def test_helpers_carry_the_prefix():
    names = re.findall(
        r"^(?:predicate|test|function[^(]*?:) (\w+)\(", bundle(whole=True), re.MULTILINE
    )
    public = {name for name in names if not name.startswith(("seq_bin_", "fzn_"))}
    assert public == {*KINDS, "run_count", "run_starts", "var_dom"}  # the last is MiniZinc's own


def test_the_small_bundle_leaves_the_later_names_free():
    assert not re.search(r"\b(peak|run_cost|run_starts)\(", bundle())
