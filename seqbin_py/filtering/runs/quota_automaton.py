"""Runs under quotas, as an automaton that reads x one position at a time.

Its state is a *stage*, which is the last value and how long it has lasted, and a *tally*, which has
a digit for each counter. The tally is judged at the end of a period, and then starts again from 0.

Stage 0 comes before any entry. If the first run is judged unlike the others, it has stages of its
own. A ring is read once from each stage, at which it must also end.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ... import limits
from ...instances.domains.domain import Domain
from ...instances.domains.domains import Domains
from ...instances.integers import Ints, Mask
from ...instances.parameters.amounts import BANNED
from ...instances.parameters.lengths import RunRule
from ...instances.parameters.pair_costs import Cost
from ...instances.parameters.run_costs import ByValue
from .building import change_table, require_small_totals


class Counter(NamedTuple):
    """Its digit goes up to `size` - 1. If it `saturates`, that stands for all greater numbers too.

    `allowed` has the numbers that can occur in each period, and are allowed there.
    """

    argument: str
    group: tuple[int, ...]
    allowed: list[Domain]
    size: int
    saturates: bool

    @classmethod
    def of(
        cls, argument: str, group: tuple[int, ...], amounts: Sequence[Domain], spans: list[range]
    ) -> "Counter":
        allowed = [own.within(0, len(span)) for own, span in zip(amounts, spans, strict=True)]
        greatest = max((own[-1] for own in allowed if own), default=0)
        settled = max(map(_settled, allowed, map(len, spans)), default=0)
        return cls(argument, group, allowed, min(greatest, settled) + 1, settled <= greatest)


def _settled(allowed: Domain, length: int) -> int:
    """The number from which all are allowed, or none."""
    if not allowed or allowed[-1] < length:
        return allowed[-1] + 1 if allowed else 0
    values = np.asarray(allowed)
    return int(values[(values - np.arange(len(values)) == length + 1 - len(values)).argmax()])


class Automaton(NamedTuple):
    """`symbols` and `prices` go with x's values, and the next three have a row for each symbol.

    By stage, `stages` has the next stage, `costs` what the step costs or BANNED, and `moves` its
    row of `tallies`. That row has the next tally, or -1. After position i, the tally must pass row
    `checks[i]` of `passes`. Row 0 passes all, and any other ends a period.
    """

    offsets: Ints
    symbols: Ints
    prices: Ints
    stages: Ints
    costs: Ints
    moves: Ints
    tallies: Ints
    checks: Ints
    passes: Mask


class Ending(NamedTuple):
    """The `first` stage, and what it costs to end at some of the stages."""

    first: int
    stages: Ints
    costs: Ints


class Assembled(NamedTuple):
    """`steps` are those of one sweep for each of the `endings`."""

    automaton: Automaton
    endings: list[Ending]
    steps: int


def assemble(
    x: Domains,
    rules: dict[int, RunRule],
    ends: str,
    changes: Cost | None,
    prices: ByValue | None,
    before: tuple[int, ...],
    counters: list[Counter],
    spans: list[range],
) -> Assembled:
    """No domain is empty. There are `rules` for the values of x and of `before`, in their order."""
    distinct, is_ring = np.array(list(rules), np.int64), ends == "ring"
    open_start = ends in ("open", "open start") and not before
    past, paid = rules[before[0]].resumed(len(before)) if before else (0, 0)
    room = [len(x) + past * (v in before[:1]) for v in rules]
    is_endless = [rule.greatest >= most for rule, most in zip(rules.values(), room, strict=True)]
    tops = [
        max(1, min(max(rule.shortest, len(rule.costs)), most) if endless else rule.greatest)
        for rule, most, endless in zip(rules.values(), room, is_endless, strict=True)
    ]
    own, has_heads = sum(tops), open_start or is_ring
    steps = _require_room(x, 1 + own * (1 + has_heads), own * is_ring + 1, len(tops), counters)

    # The stages of all runs but the first come first, by value and then by length.
    firsts = np.cumsum([1, *tops])
    symbol = np.repeat(np.arange(len(tops)), tops)
    listed = [rule.listed(top) for rule, top in zip(rules.values(), tops, strict=True)]
    closed, opened = np.concatenate([np.empty((2, 0), np.int64), *listed], axis=1)
    longer = np.arange(2, own + 2)
    longer[firsts[1:] - 2] = np.where(is_endless, firsts[1:] - 1, -1)
    leaving, ending = closed, opened if ends in ("open", "open end") else closed
    if has_heads:
        symbol, longer = np.tile(symbol, 2), np.r_[longer, np.where(longer < 0, -1, longer + own)]
        leaving = np.r_[leaving, opened if open_start else closed]
        ending = np.r_[ending, opened if open_start else ending]

    each, symbols = np.arange(len(tops))[:, None], distinct.searchsorted(x.values)
    table = np.zeros((len(tops),) * 2, np.int64)
    if changes is not None and len(x):
        joined = x.after(before)
        at = distinct.searchsorted(joined.values)
        table = change_table(joined, distinct, at, changes, is_ring)
    paying = np.zeros(len(symbols), np.int64)
    if prices is not None and len(x):
        free = (0,) * len(x)
        paying = np.array([prices.get(v, free) for v in rules])[symbols, x.positions()]
    by_length = np.r_[closed, opened, paid].astype(np.int64)
    require_small_totals(len(x) + 2 * bool(before), by_length, table, len(x), paying)

    stays, change = each == symbol, table[symbol].T
    is_banned = np.where(stays, longer < 0, (change == BANNED) | (leaving == BANNED))
    costs = np.where(is_banned, BANNED, np.where(stays, 0, change + leaving))
    stages = np.where(stays, longer, firsts[:-1, None])
    automaton = Automaton(
        x.offsets,
        symbols,
        paying,
        np.hstack([firsts[:-1, None] + own * has_heads, stages]),
        np.hstack([0 * each, costs]),
        # From stage 0, only a constant ring is read to its end, and that has no start.
        np.hstack([2 * each + (not is_ring), 2 * each + ~stays]),
        _tallies(distinct, counters),
        *_checks(len(x), counters, spans),
    )

    last = np.flatnonzero(ending != BANNED)
    last = last[last >= own] if is_ring else last
    first = 0
    if before:
        k = int(distinct.searchsorted(before[0]))
        first = int(firsts[k]) + min(past, tops[k]) - 1
    endings = [Ending(first, last + 1, ending[last] - paid)]
    nothing = np.zeros(1, np.int64)
    if not len(x) and not before:
        endings = [Ending(0, nothing, nothing)]
    elif is_ring:
        closing = np.flatnonzero(np.isin(symbol[:own], symbols[x.offsets[-2] :])) + 1
        endings += [Ending(stage + own, nothing + stage, nothing) for stage in closing.tolist()]
    return Assembled(automaton, endings, steps)


def _require_room(x: Domains, stages: int, sweeps: int, side: int, counters: list[Counter]) -> int:
    """The steps, if they and the states are within the limits."""
    sizes = {"the lengths in `shortest`, `longest` and `cost`": stages}
    for argument in dict.fromkeys(each.argument for each in counters):
        sizes[f"`{argument}`"] = math.prod(c.size for c in counters if c.argument == argument)
    widest, states = max(sizes, key=sizes.__getitem__), math.prod(sizes.values())
    factors = " times ".join(f"{size:,} for {name}" for name, size in sizes.items())
    advice = f"({factors}); narrow {widest}" + ", or use shorter periods in `per`" * bool(counters)
    limits.require(states, limits.QUOTA_STATES, f"these rules need {{}} states {advice}")
    what = "these lengths leave {} pairs of a state and a value; narrow `longest`"
    limits.require(stages * side, limits.TABLE_ENTRIES, what)
    steps = states * len(x.values) * sweeps
    limits.require(steps, limits.QUOTA_STEPS, f"these rules need {{}} steps {advice}")
    return steps


def _digits(counters: list[Counter]) -> list[tuple[Counter, Ints, int]]:
    """Each counter with its digit in each tally, and the weight of that digit."""
    every, found, weight = np.arange(math.prod(each.size for each in counters)), [], 1
    for counter in counters:
        found.append((counter, every // weight % counter.size, weight))
        weight *= counter.size
    return found


def _tallies(distinct: Ints, counters: list[Counter]) -> Ints:
    """Row 2s is for an entry of the symbol s that is no start, and row 2s + 1 for a start."""
    tallies = np.tile(np.arange(math.prod(each.size for each in counters)), (2 * len(distinct), 1))
    is_over = np.zeros(tallies.shape, np.bool_)
    for counter, digits, weight in _digits(counters):
        counted = np.outer(np.isin(distinct, counter.group), [counter.argument == "counts", True])
        is_full = digits == counter.size - 1
        tallies[counted.ravel()] += weight * ~is_full
        is_over[counted.ravel()] |= is_full & (not counter.saturates)
    return np.where(is_over, -1, tallies)


def _checks(length: int, counters: list[Counter], spans: list[range]) -> tuple[Ints, Mask]:
    """Periods that allow the same numbers share a row. An empty x has one check, of no entries."""
    digits, checks = _digits(counters), np.zeros(max(1, length), np.int64)
    passes = [np.ones(math.prod(each.size for each in counters), np.bool_)]
    known: dict[tuple[bytes, ...], int] = {}
    for k, span in enumerate(spans):
        masks = [each.allowed[k].has_each(np.arange(each.size)) for each in counters]
        checks[span.stop - 1] = known.setdefault(tuple(m.tobytes() for m in masks), len(passes))
        if checks[span.stop - 1] == len(passes):
            rows = [mask[own] for mask, (_, own, _) in zip(masks, digits, strict=True)]
            passes.append(np.logical_and.reduce([passes[0], *rows]))
    return checks, np.array(passes)
