"""What a campaign covered and found, in a space that does not grow with it."""

from collections import Counter

import numpy as np

from .questions import ENCODINGS
from .report import Report
from .trials import CONTEXTS

_WRONG = "with the library wrong"


class Tally:
    """`disagreement` and `raised` are the smallest report of each sort, if there was one."""

    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.disagreement: Report | None = None
        self.raised: Report | None = None
        self._solver = ""
        self._kinds: dict[str, None] = {}
        self._calls: Counter[str] = Counter()  # by encoding, and by context
        self._lengths: set[int] = set()
        self._widest = self._largest = self._solutions = 0

    @staticmethod
    def rank(report: Report) -> tuple[str, int]:
        """A wrong library, a lost solution, a needless value; and then the smaller instance."""
        return report.status, len(report.constraint.x.values)

    @property
    def checked(self) -> int:
        return self.statuses.total() - self.statuses["skipped"]

    def add(self, report: Report) -> None:
        self.statuses[_WRONG if report.blames == "library" else report.status] += 1
        self._solver = report.solver
        if report._traceback:
            self.raised = self._smaller(self.raised, report)
        if report._is_disagreement:
            self.disagreement = self._smaller(self.disagreement, report)
        if report.status in ("skipped", "inconclusive"):
            return
        x = report.constraint.x
        self._kinds[report.constraint.kind] = None
        if "idle" in report.constraint.parameters:
            self._kinds["idle"] = None
        self._calls.update(word for call in report._calls for word in call)
        self._lengths.add(len(x))
        self._widest = max(self._widest, x.widest)
        self._largest = max(self._largest, int(np.abs(x.values).max(initial=0)))
        self._solutions += report.solutions

    def _smaller(self, known: Report | None, report: Report) -> Report:
        return report if known is None else min(known, report, key=self.rank)

    def __str__(self) -> str:
        others = sorted(item for item in self.statuses.items() if item[0] != "match")
        line = f"{self._solver}: {self.statuses['match']} of {self.statuses.total()} match"
        line += "".join(f", {number} {status}" for status, number in others)
        if not self._lengths:
            return line
        shortest, longest = min(self._lengths), max(self._lengths)
        lengths = f"{shortest} to {longest}" if shortest < longest else longest
        return (
            f"{line} ({', '.join(self._kinds)}; {lengths} variables of up to {self._widest} "
            f"values, as large as {self._largest:,}; {self._solutions:,} solutions listed; "
            f"calls: {self._numbers(*ENCODINGS)}; {self._numbers(*CONTEXTS)})"
        )

    def _numbers(self, *words: str) -> str:
        return ", ".join(f"{word} {self._calls[word]:,}" for word in words if self._calls[word])
