"""One rule of a model, and how several are put into few words."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..instances import display
from ..instances.names import written

_LONGEST_TEXT = 60
_LEAST_RANGE = 4  # labels in a row, from which only the first and the last are shown
_MOST_PARTS = 12  # labels and ranges that are shown of one loop variable
_MOST_LINES = 16  # unless there are more kinds of rules

#: For each loop variable, the numbers of some of its labels.
_Block = tuple[frozenset[int], ...]


@dataclass(frozen=True)
class Rule:
    """One pass through the outer `forall`s of a constraint, and one conjunct of its body.

    `where` has its loop variables. In an audit, a broken call of the library also has the `rows` of
    the sequence at which it is broken, and a `message` that says how.
    """

    name: str | None
    file: str
    line: int
    text: str
    where: dict[str, Any] = field(hash=False)
    rows: list[Any] = field(default_factory=list, hash=False)
    message: str = ""
    #: The number of its site, and then those of its labels.
    _key: tuple[int, ...] = field(default=(), repr=False)

    def __str__(self) -> str:
        return _sentence(next(_rows([self], True)))


def sentences(rules: Sequence[Rule], *, is_whole: bool = False) -> list[str]:
    """With `is_whole`, none is left out for the sake of brevity."""
    return [f"- {_sentence(row)}" for row in _rows(rules, is_whole)]


def table(rules: Sequence[Rule], *, is_whole: bool = False) -> str:
    header, rows = ["rule", "place", "where", "how"], [*_rows(rules, is_whole)]
    used = [k for k in range(len(header)) if any(row[k] for row in rows)]
    return display.table("", [header[k] for k in used], [[r[k] for k in used] for r in rows])


def _sentence(row: list[str]) -> str:
    title, place, where, message = row
    return (
        title
        + f" ({place})" * bool(place)
        + f": {where}" * bool(where)
        + f". {message}" * bool(message)
    )


def _rows(rules: Sequence[Rule], is_whole: bool) -> Iterator[list[str]]:
    """Rules of one kind are merged, unless they have messages."""
    ordered = sorted(rules, key=lambda rule: rule._key)
    kinds = [[*own] for _, own in itertools.groupby(ordered, lambda r: (r._key[:1], r.message))]
    blocks = [_merged([rule._key[1:] for rule in own]) for own in kinds]
    most = max(map(len, blocks), default=0)
    while not is_whole and most > 2 and sum(min(most, len(each)) for each in blocks) > _MOST_LINES:
        most -= 1
    for own, parts in zip(kinds, blocks, strict=True):
        first = own[0]
        text = (
            first.text if len(first.text) <= _LONGEST_TEXT else f"{first.text[:_LONGEST_TEXT]}..."
        )
        title = text if first.name is None else first.name
        is_shared = (
            len({r._key[:1] for r in rules if (r.name, r.line) == (first.name, first.line)}) > 1
        )
        if not first.line:  # cells of a plan
            title += f" {text.partition('[')[0]}" if own[1:] else ""
        title += f", {text}" * (is_shared and first.name is not None and bool(first.line))
        place = f"{Path(first.file).name}:{first.line}" * bool(first.line)
        shown = parts if len(parts) <= most else parts[: most - 1]
        for block in shown:
            where = _where(block, own, is_whole) if first.line or own[1:] else first.text
            yield [title, place, where, first.message]
        if shown is not parts:
            rest = sum(len([*itertools.product(*block)]) for block in parts[len(shown) :])
            yield [title, place, f"and {rest:,} more", ""]


def _merged(keys: Sequence[tuple[int, ...]]) -> list[_Block]:
    """Few blocks, each of which has every combination of its numbers."""
    width, tried = len(keys[0]), []
    for first in range(max(1, width)):
        blocks = [tuple(frozenset([each]) for each in key) for key in keys]
        for k in [*range(first, width), *range(first)]:
            rest: dict[_Block, frozenset[int]] = {}
            for block in blocks:
                others = block[:k] + block[k + 1 :]
                rest[others] = rest.get(others, frozenset()) | block[k]
            blocks = [(*others[:k], own, *others[k:]) for others, own in rest.items()]
        tried.append(blocks)
    return sorted(sorted(tried, key=len)[0], key=lambda block: [*map(min, block)])


def _where(block: _Block, rules: Sequence[Rule], is_whole: bool) -> str:
    """The variables that have one label come first."""
    parts = []
    for k, name in sorted(enumerate(rules[0].where), key=lambda each: len(block[each[0]]) > 1):
        own = (r for r in rules if all(map(frozenset.__contains__, block, r._key[1:])))
        labels = {rule._key[k + 1]: written(rule.where[name]) for rule in own}
        shown = [*_ranges(sorted(labels.items()))]
        if len(shown) > _MOST_PARTS and not is_whole:
            shown[_MOST_PARTS:] = ["..."]
        parts.append(f"{name} = {', '.join(shown)}")
    return "; ".join(parts)


def _ranges(labels: Iterable[tuple[int, str]]) -> Iterator[str]:
    for _, stretch in itertools.groupby(enumerate(labels), lambda each: each[1][0] - each[0]):
        own = [label for _, (_, label) in stretch]
        yield from own if len(own) < _LEAST_RANGE else [f"{own[0]} to {own[-1]}"]
