"""A small model under construction, together with all its solutions."""

import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

Row = tuple[int, ...]  # a value for each variable, as the solver sees it


class Condition(NamedTuple):
    """A Boolean expression in the text of a `Part`, and what it means."""

    text: str
    holds: Callable[[Row], bool]


@dataclass
class Draft:
    """n and x come first. `rows` are the solutions, once the call stands between the others."""

    rng: random.Random
    domains: list[Sequence[int]]
    rows: list[Row]
    reported: list[int]
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    includes: list[str] = field(default_factory=list)

    def variable(self, domain: Sequence[int], values: Callable[[Row], Iterable[int]]) -> int:
        """The place of a new one, which has these values in the solutions that extend a row."""
        self.rows = [(*row, value) for row in self.rows for value in values(row)]
        self.reported.append(len(self.domains))
        self.domains.append(domain)
        return len(self.domains) - 1

    def post(self, text: str) -> None:
        """Before the call or after it. The rows must meet it already."""
        self.rng.choice([self.before, self.after]).append(text)

    def require(self, condition: Condition) -> None:
        self.rows = list(filter(condition.holds, self.rows))
        self.post(condition.text)
