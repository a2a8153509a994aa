"""Where in its sequence a call of the library is broken.

One more copy of the model marks the arguments of those calls. With their values, each becomes a
`Constraint`, which is audited as any other.
"""

import contextlib
import operator
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..constraints import build
from ..errors import SeqBinError, quietly
from ..filtering.explanation.audit import Auditor, Violation
from ..instances.domains.domain import ANY, Domain
from ..instances.kinds import KINDS
from ..instances.names import written
from ..solvers.flatzinc import FlatZinc, Term
from ..solvers.questions import MARK, Question
from ..solving.job import Job
from ..solving.plans import pins
from ..solving.plans.reading import Plan
from ..solving.text import scanner
from .book import Book, Key, text_of
from .oracles import DECISIONS, Finding, Guarded, Plain, Unfit
from .splitting import Site, arguments_of

_LIBRARY = Path(__file__).with_suffix(".mzn")
_INFINITY = 10**9  # see library_calls.mzn
_CELLS = "seq_bin_cells"
_MOST_SHOWN = 3  # faults of one call


def details(job: Job, oracle: Plain, plan: Plan, found: Finding) -> dict[Key, dict[str, Any]]:
    """The `rows` and the `message` of each such rule that was dropped. `job` has no pins."""
    own = {*oracle.book.definitions()}
    sites = {k: s for k, s in oracle.book.sites.items() if _name(s) in KINDS.keys() - own}
    keys = sorted(key for key in found.dropped if key[0] in sites)
    if keys and isinstance(oracle, Guarded):
        with contextlib.suppress(SeqBinError, Unfit):  # the violations stand without them
            return _Calls(oracle.book.on(job), oracle, plan, keys, found.decisions).details()
    return {}


def _name(site: Site) -> str:
    return site.words[0].name if arguments_of(site.words) else ""


def _noting(site: Site, key: str) -> str:
    if _name(site) not in KINDS:
        return "true"
    at = 0 if _name(site) == "run_lengths" else KINDS[_name(site)].arguments.index("x")
    return " /\\ ".join(
        f'seq_bin_note{"_x" * (k == at)}({key} ++ "|{k}|", {scanner.joined(words)})'
        for k, words in enumerate(arguments_of(site.words))
    )


class _Calls:
    def __init__(
        self, book: Book, oracle: Guarded, plan: Plan, keys: list[Key], decisions: list[int]
    ) -> None:
        self._book, self._keys, terms = book, keys, pins.Terms()
        cells = [each for each in plan.cells if pins.is_countable(each.kind)]
        listed = ", ".join(f"{terms.numbers(c.variable, c.kind)}[{c.place}]" for c in cells)
        more = f'constraint seq_bin_mark("{_CELLS}", [{listed}]);\n{terms.declarations}'
        copy = book.copy(keys, more=more + _LIBRARY.read_text("utf-8"), instead=_noting)
        compiled = oracle.compiled(copy)
        self._marks, self._traces = compiled.marks, compiled.traces
        given = zip(self._marks[DECISIONS], decisions, strict=True)
        fixed = {term: value for term, value in given if isinstance(term, str)}
        wanted = [*{x for own in self._marks.values() for x in own if isinstance(x, str)}]
        values = oracle.answer(compiled, Question(fixed, [*wanted])).get("values")
        if values is None:
            raise Unfit
        self._values: dict[Term, int] = dict(zip(wanted, values, strict=True))
        pairs = zip(self._marks[_CELLS], cells, strict=True)
        self._labels = _spread(
            {x: c.labels for x, c in pairs if isinstance(x, str)}, compiled.flatzinc
        )

    def details(self) -> dict[Key, dict[str, Any]]:
        found = {}
        for key in self._keys:
            try:
                with quietly():
                    faults = self._faults(key)
            except (SeqBinError, LookupError):  # a value for which an array has no entry
                continue
            more = [f"It has {len(faults) - _MOST_SHOWN:,} more faults."] * (
                len(faults) > _MOST_SHOWN
            )
            message = " ".join([*map(str, faults[:_MOST_SHOWN]), *more])
            rows = [*{written(row): row for each in faults for row in each.rows}.values()]
            found[key] = {"rows": rows, "message": message}
        return found

    def _faults(self, key: Key) -> list[Violation]:
        site, parts = self._book.sites[key[0]], defaultdict[int, dict[str, Any]](dict)
        for name in [*self._marks, *self._traces]:
            if name.startswith(f"{text_of(key)}|"):
                _, number, text = name.split("|", 2)
                kind, *words = text.split("\t")
                numbers = [self._values.get(x, x) for x in self._marks.get(name, [])]
                parts[int(number)][kind] = words or numbers
                parts[int(number)] |= {"terms": self._marks[name]} if kind == "x" else {}
        at, x = next((k, each) for k, each in parts.items() if "x" in each)
        given = [_argument(each) for k, each in sorted(parts.items()) if k != at]
        places = [k for k, occurs in enumerate(x["occur"]) if occurs]
        plan = [x["x"][k] for k in places]
        label = self._book.job.data.members.label
        names = {
            int(v): written(label(n))
            for v, n in zip(x["names"][::2], x["names"][1::2], strict=False)
        }
        rows = self._rows(x, scanner.joined(arguments_of(site.words)[at]))
        kind = _name(site)
        if kind == "run_lengths" and isinstance(group := given[0], set):
            plan = [int(v in group) for v in plan]
            names = {1: " or ".join(names.get(v, str(v)) for v in sorted(group))}
            given = [{0: 1, 1: given[1]}, {0: None, 1: given[2]}, given[3]]
        return _audited(
            kind, [None] * (kind == "run_lengths") + given, plan, [rows[k] for k in places], names
        )

    def _rows(self, x: Mapping[str, Any], text: str) -> list[Any]:
        """An entry that follows from one cell has those of its labels that vary along x."""
        own = [self._labels.get(term) for term in x["terms"]]
        columns = enumerate(zip(*filter(None, own), strict=False))
        varying = [k for k, labels in columns if len({*map(written, labels)}) > 1]
        rows = []
        for labels, shown in zip(own, x["rows"], strict=False):
            if labels and varying:
                rows.append(operator.itemgetter(*varying)(labels))
            elif shown.lstrip("-").isdecimal():
                rows.append(f"{text}[{shown}]" if varying else int(shown))
            else:
                rows.append(self._book.job.data.members.label(shown))
        return rows


def _spread(labels: dict[str, tuple[Any, ...]], flatzinc: bytes) -> dict[str, tuple[Any, ...]]:
    """To each variable that a constraint ties to one of these alone, as `b <-> x != 0` does."""
    model, pairs = FlatZinc.read(flatzinc), []
    for name, arguments in model.constraints:
        terms = (x for each in arguments for x in (each if isinstance(each, list) else [each]))
        if len(own := {x for x in terms if isinstance(x, str)}) == 2 and name != MARK:
            pairs.append(own)
    for _ in range(3):
        known = ((own - labels.keys(), own & labels.keys()) for own in pairs)
        labels = {new.pop(): labels[old.pop()] for new, old in known if new and old} | labels
    return labels


def _argument(marked: Mapping[str, list[Any]]) -> Any:
    ((kind, items),) = marked.items()
    if kind == "table":
        return {(v, w): cell for v, w, cell in zip(*[iter(items)] * 3, strict=True)}
    numbers = [None if each == _INFINITY else each for each in items]
    if kind == "list":
        return dict(zip(numbers[::2], numbers[1::2], strict=True))
    return {*numbers} if kind == "set" else numbers[0]


def _audited(
    name: str, given: list[Any], plan: list[int], rows: Sequence[Any], names: Mapping[int, str]
) -> list[Violation]:
    n, kind, parameters = given[0], KINDS[name], {}
    for key, value in zip(kind.parameters, given[1:], strict=False):
        if kind.role(key) == "cost by length":
            value = {
                v: [cell for (u, k), cell in value.items() if u == v and k > 0] for v in {*plan}
            }
        elif key in ("shortest", "longest"):
            value = {v: value[v] for v in {*plan}} if isinstance(value, dict) else value
        elif isinstance(value, dict):
            value = lambda v, w, own=value: own[v, w]  # noqa: E731
        parameters[key] = value
    call = build(name, n, [[v] for v in plan], **parameters)
    auditor = _Auditor(call.x, call._in_units(0), 0, plan)
    auditor.rows, auditor.names = rows, names
    return auditor.audit(kind, ANY if n is None else Domain.of(n)).violations


class _Auditor(Auditor):
    """In the model's labels. A count of 0 is broken at each pair that is counted."""

    rows: Sequence[Any]
    names: Mapping[int, str]

    def _name(self, v: int) -> str:
        return self.names.get(v, str(v))

    def _note(self, rule: str, positions: Sequence[int], what: str) -> None:
        given, plan = self._given, self._plan
        if rule == "n" and what.endswith("{0}") and given.keys() & {"relation", "tolerance"}:
            counts = given.get("relation") or (lambda v, w: abs(v - w) > given["tolerance"])
            pairs = [i for i in range(1, len(plan)) if counts(plan[i - 1], plan[i])]
            for i in pairs:
                self._note("pair", [i - 1, i], self._may_not_follow(plan[i - 1], plan[i]))
            if pairs:
                return
        rows = [self.rows[i] for i in positions]
        ends = [f"entry {e}" if type(e) is int else written(e) for e in rows[:1] + rows[1:][-1:]]
        where = "From {} to {}" if ends[1:] else "At {}" if ends else "With no entries"
        self._found.append(
            (min(positions, default=-1), Violation(rule, rows, f"{where.format(*ends)}: {what}."))
        )
