"""Small faults for a copy of the library. Each changes the solutions of some call."""

import shutil

import seqbin_py as sb

#: For each fault: its file; then a text that occurs there once, and what takes its place, in pairs.
FAULTS = {
    "sum: a jump at the tolerance": ("sum", "x[i] + t < x[i + 1] \\/", "x[i] + t <= x[i + 1] \\/"),
    "sum: >= for >": ("sum", "elseif fall then [x[i] > x", "elseif fall then [x[i] >= x"),
    "sum: clauses lose a run's end": ("sum", "u /\\ u <= ends[2 * k]", "u /\\ u < ends[2 * k]"),
    "sum: a transposed table": ("sum", "[has[at[i], at[i + 1]]", "[has[at[i + 1], at[i]]"),
    "sum: transposed costs": ("sum", "[table[at[i], at[i + 1]]", "[table[at[i + 1], at[i]]"),
    "sum: b is not posted": ("sum", "else seq_bin_allowed(x, rule) /\\ n =", "else n ="),
    "cuts: a window needs two": ("cuts", "[min(w), max(w)]], -1)", "[min(w), max(w)]], -2)"),
    "cuts: a free window needs two": ("cuts", "card(w) - 2)", "card(w) - 3)"),
    "cuts: b is not posted": ("cuts", "  seq_bin_allowed(x, rule) /\\\n", ""),
    "cuts: windows ignore a value's reach": ("windows", "ends[2 * k] + t |", "ends[2 * k] |"),
    "cuts: costs bounded from the wrong side": ("cost_cuts", "seq_bin_mirror(rule))", "rule)"),
    "flow: off by one": ("flow", "n = base + sum(i in 2..", "n = base + sum(i in 3.."),
    "flow: forbidden arcs": ("flow", "0..bool2int(cost[j, k] != seq_bin_forbidden)", "0..1"),
    "flow: stays have the wrong sign": (
        "flow",
        "(seq_bin_near(rule) - seq_bin_rise(rule))",
        "(seq_bin_rise(rule) - seq_bin_near(rule))",
    ),
    "flow: a climb at the tolerance": ("flow", "min(low)..w - t - 1)", "min(low)..w - t)"),
    "dp: the suffixes are not mirrored": ("dp", "seq_bin_mirror(rule), top", "rule, top"),
    "dp: a counted pair is free": ("dp_steps", "in counted then more[k]", "in counted then old[k]"),
    "dp: a hole of n is too wide": ("dp", "+ k]] <= high", "+ k]] < high"),
    "dp: a sweep's band is narrow": ("dp_steps", "v[j] - t - 1) + 1", "v[j] - t) + 1"),
    "dp: transposed costs": ("dp_steps", "(rule, u[k], v[j])", "(rule, v[j], u[k])"),
    "regular: the free count is off": ("regular", "base + pairs - k |", "base + pairs - k - 1 |"),
    "regular: the last count is lost": ("regular", "to >= tail then", "to >= tail - d then"),
    "regular: costs are capped": ("regular", "min(cost, most + 1)", "min(cost, most)"),
    "auto: the slack runs out early": ("slack", "if to < 0 \\/", "if to < 1 \\/"),
    "auto: a one-way count is short": ("domains", "(domain)) - 1) else", "(domain)) - 2) else"),
    "auto: a ban lets a jump through": (
        "sparse",
        "x[i] <= x[i - 1] + seq",
        "x[i] <= x[i - 1] + 1 + seq",
    ),
    "auto: a ban is turned round": ("sparse", "where table[u, v] != 0}", "where table[v, u] != 0}"),
    "reified: inverted": ("pair_calls", "(n) = count,", "(n) != count,"),
    "reified: without b": ("pair_calls", "if seq_bin_forbids(rule) then", "if false then"),
    "reified: the count is short": ("pair_calls", "length(x) - 1: count", "length(x) - 2: count"),
    "reified: a bound for a total": ("costs", "(total) = paid]", "(total) >= paid]"),
    "reified: without lengths": ("run_calls", "seq_bin_lengths(seq_bin_copies(x), rule)", "true"),
    "reified: optional values": ("optional", "(total) = paid]", "(total) <= paid]"),
    "reified: smooth's tolerance": (
        "fzn_smooth_reif.mzn",
        "rule(tolerance)",
        "rule(tolerance + 1)",
    ),
    "ring: open": ("fzn_circular_change.mzn", "x ++ [x[1]]", "x"),
    "ring: open if reified": ("fzn_circular_change_reif.mzn", "x ++ [x[1]]", "x"),
    "ring: closed on its second": (
        "circular_change.mzn",
        "var int: x) =\n  if length(x) = 0 then x else x ++ [x[1]]",
        "var int: x) =\n  if length(x) <= 1 then x ++ x else x ++ [x[2]]",
    ),
    "runs: the last may be short": ("run_sums", "not seq_bin_open_end(rule)) then", "false) then"),
    "runs: one too long": ("run_sums", "run[i] <= seq_bin_by", "run[i] - 1 <= seq_bin_by"),
    "runs: the automaton ends anywhere": (
        "run_nodes",
        "if seq_bin_open_end(rule) then 1",
        "if true then 1",
    ),
    "runs: too few fit": (
        "run_rule",
        "(seq_bin_shortest(rule)) + open);",
        "(seq_bin_shortest(rule)) - 1);",
    ),
    "runs: the open ends are swapped": (
        "run_rule",
        '"open start", ends = "open" \\/ ends = "open end", ends',
        '"open end", ends = "open" \\/ ends = "open start", ends',
    ),
    "runs: a ring is not unrolled": (
        "run_rule",
        "if seq_bin_is_ring(rule) then\n    [i",
        "if false then\n    [i",
    ),
    "runs: an inequality is short": ("run_inequalities", "i - low + 1)..i)", "i - low + 2)..i)"),
    "run costs: an open run pays its own": (
        "run_rule",
        "min(cost[r, k..seq_bin_columns(rule)])",
        "cost[r, k]",
    ),
    "run costs: a ring is cut open": (
        "run_sums",
        "x[length(x)] = x[1] /\\ not forall(same)",
        "false",
    ),
    "run costs: long runs have no slope": ("run_flow", " + slope * sum(rest) -", " -"),
    "run costs: a bound if reified": ("run_calls", "(total) = paid,", "(total) >= paid,"),
    "run counts: the first is lost": (
        "run_calls",
        "n, 0, [0] ++ [bool2int",
        "n, 0, [1] ++ [bool2int",
    ),
    "turns: a tie forgets": ("turn_sums", "(went[i - 1] /\\ not back[i - 1])", "false"),
    "turns: nodes start in any state": (
        "turn_rule",
        "(i > 1 \\/ (k - 1) mod seq_bin_directions(turns) = 0)",
        "true",
    ),
    "turns: too few fit": ("turn_calls", "then 0..m - 2", "then 0..m - 3"),
    "turns: a reified valley is a peak": ("fzn_valley_reif.mzn", "false, true", "true, false"),
    "optional: the ties are left in": ("optional", "forall(cost in tie)(cost = 0)", "true"),
    "optional: a leading gap pairs": (
        "optional",
        "[present[i + 1] /\\ started[i] |",
        "[present[i + 1] |",
    ),
    "optional: absent is taken for present": (
        "optional",
        *("seq_bin_is_absent(entry[i]) \\/ i in gone", "false"),
        *("then fix(b[i]) = truth else", "then truth else"),
    ),
    "optional: a gap forgets": ("optional", "elseif last > d then", "elseif s > d then"),
    "optional: a flow runs backwards": ("optional", "j], value[k]) +", "k], value[j]) +"),
    "costs: two costs lose their shift": (
        "costs",
        "total - shift * pairs, dearest",
        "total, dearest",
    ),
    "costs: a big-M is allowed": ("arrays", "if max(banned) = 1", "if false"),
    "costs: a big-M is always banned": ("big_m", "each <= high]", "each < high]"),
    "big-M: the upper margin is short": ("big_m", "- 1) * least", "- 1) * least - 1"),
    "big-M: the lower margin is short": ("big_m", "- 1) * most", "- 1) * most + 1"),
    "big-M: a pair too few makes up": ("big_m", "(pairs - 1) * least", "(pairs - 2) * least"),
    "big-M: a pair too many makes up": ("big_m", "(pairs - 1) * most", "pairs * most"),
    "big-M: a run too few makes up": (
        "run_costs",
        "length(x), true)",
        "max(1, length(x) - 1), true)",
    ),
    "big-M: every entry is a run": ("run_costs", "length(x), true)", "length(x), false)"),
    "groups: the wrong side is marked": (
        "run_lengths.mzn",
        "else array_union(domain) diff values",
        "else values",
    ),
    "groups: a range loses its end": ("run_lengths.mzn", "y <= ends[2 * k]", "y < ends[2 * k]"),
    "mip: a ban allows one pair": ("sparse", "(z = v) <= 1", "(z = v) <= 2"),
    "mip: an exception is turned round": (
        "sparse",
        "(table[u, v] - usual)",
        "(table[v, u] - usual)",
    ),
    "mip: a multiple is a bound": ("costs", " /\\ total >= factor * count", ""),
    "mip: a flag turns on a tie": ("turn_sums", "forth * flag[i] - turn[i]", "forth * flag[i]"),
    "mip: a start need not start": ("run_inequalities", " /\\ start <= 1 - was", ""),
    "mip: a run is one too long": (
        "run_inequalities",
        "v)[1]) <= high[r]",
        "v)[1]) <= high[r] + 1",
    ),
    "constants: a ring is cut open": ("run_costs", "bool2int(x[1] = x[m])", "0"),
    "constants: the first is no start": ("run_starts.mzn", "(i = 1 \\/ y[", "(y["),
    "constants: a run starts at its end": (
        "run_starts.mzn",
        "(i = 1 \\/ y[max(1, i - 1)]",
        "(i = length(y) \\/ y[min(length(y), i + 1)]",
    ),
    "constants: an encoding makes a peak": (
        "valley.mzn",
        "in valley(x);",
        "in valley([-y | y in x]);",
    ),
    "constants: a start after a fixed entry": ("run_inequalities", "{v} then 0", "{v} then on[i]"),
    "constants: a valley is a peak": ("turn_calls", "valleys else peaks", "peaks else valleys"),
}
#: Late code works on the model's own variables. Only MiniZinc 2.8 and later go wrong on that.
WITHOUT_COPIES = ("copies", "if is_fixed(y) then fix(y)", "if true then y")


def library_with(fault, folder):
    """Fills `folder` with the library, and returns it."""
    name, *edits = FAULTS.get(fault, fault)
    shutil.copytree(sb.lib_path(), folder)
    file = next(folder.rglob(name if name.endswith(".mzn") else f"seq_bin_{name}.mzn"))
    for old, new in zip(edits[::2], edits[1::2], strict=True):
        assert file.read_text().count(old) == 1, fault
        file.write_text(file.read_text().replace(old, new))
    return folder
