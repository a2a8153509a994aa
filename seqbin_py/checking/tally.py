"""What a run of `seqbin check` covered and found, in a space that does not grow with it."""

import textwrap
from collections import Counter
from collections.abc import Iterable

import numpy as np

from .library.cases import CONTEXTS
from .library.selection import SOLVER_KINDS
from .models.calls import ENCODINGS
from .report import Report

_WRONG = "with the library wrong"
_AMID = "amid other constraints"


class Tally:
    """`disagreement` and `raised` are the smallest report of each sort, if there was one."""

    def __init__(self) -> None:
        #: Of the cross-check's instances, and of the library check's calls.
        self.instances: Counter[str] = Counter()
        self.calls: Counter[str] = Counter()
        self.disagreement: Report | None = None
        self.raised: Report | None = None
        self._solver = ""
        self._kinds: dict[str, None] = {}
        self._variants: Counter[object] = Counter()  # by encoding, context and forms
        self._lengths: set[int] = set()
        self._widest = self._largest = self._solutions = 0

    @staticmethod
    def rank(report: Report) -> tuple[str, int]:
        """A wrong library, a lost solution, a needless value; and then the smaller instance."""
        return report.status, len(report.constraint.x.values)

    @property
    def checked(self) -> int:
        return self.instances.total() - self.instances["skipped"]

    @property
    def is_inconclusive(self) -> bool:
        return bool(self.instances["inconclusive"] or self.calls["inconclusive"])

    def add(self, report: Report) -> None:
        variant, x = report._variant, report.constraint.x
        statuses = self.calls if variant else self.instances
        statuses[_WRONG if report.blames == "library" else report.status] += 1
        self._solver = report.solver
        if report._traceback:
            self.raised = self._smaller(self.raised, report)
        if report._is_disagreement:
            self.disagreement = self._smaller(self.disagreement, report)
        if report.status in ("skipped", "inconclusive"):
            return
        if variant:
            self._variants.update([*variant[:3], *[_AMID] * variant.is_amid_others])
            return
        self._kinds[report.constraint.kind] = None
        if "idle" in report.constraint.parameters:
            self._kinds["idle"] = None
        self._lengths.add(len(x))
        self._widest = max(self._widest, x.widest)
        self._largest = max(self._largest, int(np.abs(x.values).max(initial=0)))
        self._solutions += report.solutions

    def _smaller(self, known: Report | None, report: Report) -> Report:
        return report if known is None else min(known, report, key=self.rank)

    def __str__(self) -> str:
        rows = {}
        if self._lengths:
            shortest, longest = min(self._lengths), max(self._lengths)
            lengths = f"{shortest} to {longest}" if shortest < longest else longest
            rows["constraints"] = ", ".join(self._kinds)
            rows["sizes"] = (
                f"{lengths} variables of up to {self._widest} values, as large as "
                f"{self._largest:,}; {self._solutions:,} solutions"
            )
        if self.calls:
            rows["library"] = _verdicts(self.calls, "calls agree with the definition")
            rows["encodings"] = self._numbers(ENCODINGS)
            rows["auto's forms"] = self._numbers(SOLVER_KINDS)
            rows["contexts"] = self._numbers([*CONTEXTS, _AMID])
        lines = [f"{self._solver}: {_verdicts(self.instances, 'match')}"]
        for name, text in rows.items():
            indents = {"initial_indent": f"  {name + ':':14}", "subsequent_indent": " " * 16}
            lines += textwrap.wrap(text, 100, **indents)  # type: ignore[arg-type]
        return "\n".join(lines)

    def _numbers(self, words: Iterable[str]) -> str:
        return ", ".join(
            f"{word} {self._variants[word]:,}" for word in words if self._variants[word]
        )


def _verdicts(statuses: Counter[str], good: str) -> str:
    others = (f", {n} {status}" for status, n in sorted(statuses.items()) if status != "match")
    return f"{statuses['match']} of {statuses.total()} {good}{''.join(others)}"
