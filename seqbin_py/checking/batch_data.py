"""Questions as the data of constraint.mzn. Nothing here comes from the filter."""

import itertools
from collections.abc import Sequence
from typing import Any, NamedTuple

from .questions import Question
from .resting import resting_assignment


class _Variables(NamedTuple):
    """Those of one question, as the solver sees them. `reported` are places among them."""

    domains: list[Sequence[int]]
    rest: list[int]
    reported: list[int]
    rooted: bool


def batch_data(batch: Sequence[Question]) -> dict[str, Any]:
    parts = [_of_trials(q) if q.trials else _of_values(q, alone=len(batch) == 1) for q in batch]
    first = list(itertools.accumulate((len(part.domains) for part in parts), initial=1))
    width = max(len(part.reported) for part in parts)
    arrays = [cells for each in batch for cells in (*each.data.cells, _rows(each))]
    own = [each.data.parameters for each in batch]
    return {name: [each[name] for each in own] for name in own[0]} | {
        "encoding": [each.encoding for each in batch],
        "context": [each.context for each in batch],
        "gaps": [each.gaps for each in batch],
        "is_hard": [each.is_hard for each in batch],
        "names": [name for each in batch for name in each.data.names],
        "cells": list(itertools.chain(*arrays)),
        "cells_before": [0, *itertools.accumulate(map(len, arrays))],
        "rooted": [part.rooted for part in parts],
        "first": first,
        "domains": [_as_set(domain) for part in parts for domain in part.domains],
        "rest": [value for part in parts for value in part.rest],
        "reported": [
            start + k
            for part, start in zip(parts, first, strict=False)
            for k in part.reported + part.reported[:1] * (width - len(part.reported))
        ],
    }


def _of_values(question: Question, *, alone: bool) -> _Variables:
    data, n = question.data, question.data.domains[0]
    domains = [n, *_coded_x(question)]
    high = bool(n) and n[0] + n[-1] > sum(data.reach)
    if not alone and (rest := resting_assignment(data.constraint, high)):
        return _Variables(
            domains, list(map(data.coded, itertools.count(), rest)), data.reported, True
        )
    rest = [d[0] if d else data.parameters["least"] if k else 0 for k, d in enumerate(domains)]
    return _Variables(domains, rest, data.reported, alone)


def _of_trials(question: Question) -> _Variables:
    """After n and x come the call's Boolean and the trial's number. It rests on the first trial."""
    trials, x = question.trials, _coded_x(question)
    counts = [trial.n for trial in trials]
    domains = [range(min(counts), max(counts) + 1), *x, range(2), range(1, len(trials) + 1)]
    rest = [trials[0].n, *(question.data.code[value] for value in trials[0].x), 0, 1]
    return _Variables(domains, rest, [len(x) + 1, len(x) + 2], True)


def _coded_x(question: Question) -> list[Sequence[int]]:
    return [[question.data.code[value] for value in domain] for domain in question.data.domains[1:]]


def _rows(question: Question) -> list[int]:
    code = question.data.code
    return [cell for n, x, _ in question.trials for cell in (n, *(code[value] for value in x))]


def _as_set(values: Sequence[int]) -> dict[str, list[list[int]]]:
    if isinstance(values, range):
        return {"set": [[values[0], values[-1]]]}
    runs: list[list[int]] = []
    for value in values:
        if runs and runs[-1][1] == value - 1:
            runs[-1][1] = value
        else:
            runs.append([value, value])
    return {"set": runs}
