"""Filters that are nearly right. `seqbin check --filter wrong_filters.py:NAME` must expose each."""

import itertools

import numpy as np
import oracles

import seqbin_py as sb

WRONG = {}


def wrong(function):
    WRONG[function.__name__] = function
    return function


def lists(result):
    return list(result.n), [list(domain) for domain in result.x]


def through(c, convert):
    """Filters as if each value were `convert` of it."""
    result = c.with_domains(x=[[convert(v) for v in domain] for domain in c.x]).filter()
    kept = zip(c.x, result.x, strict=True)
    return result.n, [[v for v in domain if convert(v) in left] for domain, left in kept]


def is_named(c):
    return all(isinstance(value, int) or "'" in repr(value) for value in c.parameters.values())


@wrong
def long_or_wide(c):
    if len(c.x) > 7 or any(len(domain) > 3 for domain in c.x):
        return [], [[] for _ in c.x]
    return c.filter()


@wrong
def fills_holes_of_n(c):
    counts = list(c.n)
    if not counts:
        return c.filter()
    result = c.with_domains(n=range(counts[0], counts[-1] + 1)).filter()
    return [k for k in result.n if k in counts], result.x


@wrong
def one_byte(c):
    return c.with_domains(x=[[v for v in domain if abs(v) < 256] for domain in c.x]).filter()


@wrong
def the_papers_method(c):
    try:
        return c.filter("paper")
    except sb.SeqBinError:  # b is not monotonic
        return c.filter()


@wrong
def the_papers_method_to_a_fixed_point(c):
    while (domains := lists(the_papers_method(c))) != lists(c):
        c = c.with_domains(*domains)
    return domains


@wrong
def trusts_each_parity_to_have_no_gap(c):
    n, x = lists(c.filter())
    reached = list(c.with_domains(range(len(c.x) + 1)).filter().n)
    between = [k for k in c.n if {-1, 1} <= {np.sign(r - k) for r in reached if r % 2 == k % 2}]
    return ({*n, *between}, x if n else c.x) if between else (n, x)


@wrong
def counts_in_one_word(c):
    return c.with_domains([k for k in c.n if k < 64]).filter()


@wrong
def prunes_the_first_64_variables(c):
    n, x = lists(c.filter())
    return n, x[:64] + c.x[64:]


@wrong
def forgets_the_pair_between_two_blocks(c):
    if len(c.x) <= 64:
        return c.filter()
    return c.with_domains({k + slack for k in c.n for slack in (0, 1)}).filter().n, c.filter().x


@wrong
def reads_32_values_of_a_domain(c):
    return c.with_domains(x=[domain[:32] for domain in c.x]).filter()


@wrong
def prunes_32_values_of_a_domain(c):
    n, x = lists(c.filter())
    return n, [left + domain[32:] for left, domain in zip(x, c.x, strict=True)]


@wrong
def gives_up_when_many_variables_are_open(c):
    return (c.n, c.x) if sum(len(domain) > 1 for domain in c.x) > 32 else c.filter()


@wrong
def stores_values_in_16_bits(c):
    return through(c, lambda v: (v + 2**15) % 2**16 - 2**15) if is_named(c) else c.filter()


@wrong
def stores_values_as_single_floats(c):
    return through(c, lambda v: int(np.float32(v))) if is_named(c) else c.filter()


@wrong
def stores_values_unsigned(c):
    return through(c, lambda v: v % 2**32) if is_named(c) else c.filter()


@wrong
def takes_minus_one_for_no_value(c):
    return c.with_domains(x=[[v for v in domain if v != -1] for domain in c.x]).filter()


@wrong
def measures_jumps_by_rank(c):
    rank = {v: k for k, v in enumerate(sorted(set(itertools.chain(*c.x))))}
    return through(c, rank.get) if c.kind == "smooth" else c.filter()


@wrong
def counts_a_jump_at_the_tolerance(c):
    if c.kind != "smooth" or not c.parameters["tolerance"]:
        return c.filter()
    return sb.smooth(c.n, c.parameters["tolerance"] - 1, c.x).filter()


@wrong
def prunes_bounds_only(c):
    n, x = lists(c.filter())
    hulls = [range(left[0], left[-1] + 1) if left else [] for left in x]
    return n, [[v for v in domain if v in hull] for domain, hull in zip(c.x, hulls, strict=True)]


@wrong
def prunes_the_bounds_of_n_only(c):
    n, x = lists(c.filter())
    return [k for k in c.n if n and n[0] <= k <= n[-1]], x


@wrong
def ignores_the_lower_bound_of_n(c):
    return c.filter().n, c.with_domains(range(max(c.n, default=-1) + 1)).filter().x


@wrong
def cannot_count_every_pair(c):
    most = len(c.x) - (c.kind in ("change", "smooth"))
    return c.with_domains([k for k in c.n if k != most or len(c.x) < 3]).filter()


@wrong
def cannot_count_no_pair(c):
    least = int(c.kind not in ("change", "smooth"))
    return c.with_domains([k for k in c.n if k != least or len(c.x) < 3]).filter()


@wrong
def reads_c_from_right_to_left(c):
    if c.kind != "seq_bin":
        return c.filter()
    return sb.seq_bin(c.n, c.x, lambda v, w: c.parameters["c"](w, v), c.parameters["b"]).filter()


@wrong
def never_prunes_the_last_variable(c):
    n, x = lists(c.filter())
    return n, x[:-1] + c.x[-1:]


def is_wrong_on(function, c):
    """By count sets, with no solver."""
    instance = {"constraint": c.kind, "n": list(c.n), "x": lists(c)[1], **c.parameters}
    result = function(c)
    n, x = (result.n, result.x) if isinstance(result, sb.FilterResult) else result
    kept = [sorted(domain) for domain in [n, *x]]
    right = (oracles.projections_by_count_sets if len(c.x) else oracles.projections)(instance)
    return kept != right if all(kept) else all(right)
