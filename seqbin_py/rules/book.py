"""A model's rules, and the copies of the model in which only some of them hold."""

import contextlib
import copy
import itertools
import json
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self

from ..solving.data.values import literal
from ..solving.job import Job
from ..solving.plans import goals, pins
from ..solving.plans.cells import Cell, shown
from ..solving.plans.reading import Plan
from ..solving.text import scanner
from .rule import Rule
from .splitting import Generator, Loop, Site, Splitter, calls_in

#: The number of a rule's site, and then those of its labels.
Key = tuple[int, ...]
Keys = frozenset[Key]
SECTION = "seq_bin_rule"

_Edit = tuple[int, int, str]
_LIBRARY = Path(__file__).with_suffix(".mzn").with_stem("rules")


def text_of(key: Key) -> str:
    return " ".join(map(str, key))


class Book:
    """`rules` has the cells of `pinned`, under that name, and the others after `note`.

    `decisions` is an array of integers in every copy, whose values settle a solution.
    """

    def __init__(self, job: Job, pinned: Plan | None = None, name: str = "fixed") -> None:
        self.job, self._texts = job, job.sources.models
        self._parts = [p for f, text in self._texts.items() for p in Splitter(f).add(text).parts]
        self.sites = {k: part for k, part in enumerate(self._parts) if isinstance(part, Site)}
        self.rules: dict[Key, Rule] = {}
        #: What each loop variable of each site runs over: an enum, or else its own name.
        self.axes: dict[int, list[str]] = {}
        self.cells: dict[Key, Cell] = {}
        self._terms = pins.Terms()
        self.decisions = self._terms.decisions(job.model, job.data.types() or {})
        enums = job.model.enums | job.data.members.identifiers
        self._enums = {member: enum for enum, members in enums.items() for member in members}
        for cell in pinned.cells + pinned.unfit if pinned else ():
            assert pinned is not None
            site, axes = -1 - [*pinned.axes].index(cell.variable), pinned.axes[cell.variable]
            self.cells[key := (site, *cell.indices)] = cell
            where, text = (
                dict(zip(axes, cell.labels, strict=True)),
                f"{cell.name} = {shown(cell.value)}",
            )
            self.rules[key] = Rule(name, "", 0, text, where, _key=key)
            self.axes[site] = [each.split()[0] for each in axes]

    def on(self, job: Job) -> Self:
        """For a job with the same texts."""
        other = copy.copy(self)
        other.job = job
        return other

    def definitions(self) -> dict[str, set[str]]:
        """The model's own predicates and functions, each with the names that it calls."""
        found = defaultdict[str, set[str]](set)
        for item in (each for text in self._texts.values() for each in scanner.items(text)):
            if item[0].text in ("predicate", "function"):
                head = next(scanner.split(item, "="))
                name = next((a.name for a, b in itertools.pairwise(head) if b.text == "("), "")
                found[name] |= calls_in(item[len(head) :])
        return found

    def listing(self, guarded: Collection[int]) -> Job:
        """A copy that traces each rule, and leaves out all but those of the guarded sites."""

        def condition(site: int, key: str, labels: str) -> str:
            return f'trace_to_section("{SECTION}", {key} ++ {labels}, {_word(site in guarded)})'

        cells = [key for key in self.cells if key[0] in guarded]
        return self._copy(condition, guarded, cells, is_listing=True)

    def note(self, traces: Iterable[str]) -> bool:
        """Takes those of a `listing`. Returns whether to compile it again, for better keys."""
        found, is_vague = {}, False
        for numbers, *labels in (each.split("\t") for each in traces):
            number, *codes = numbers.split()
            site = self.sites[int(number)]
            variables = site.loop.variables if site.loop else []
            for code, (_, generator) in zip(codes, variables, strict=True):
                generator.is_by_place |= code == "?"
            if not (is_vague := is_vague or "?" in codes):
                found[tuple(map(int, numbers.split()))] = labels
        described = {number: self._described(site) for number, site in self.sites.items()}
        for key, labels in {} if is_vague else found.items():
            *place, names = described[key[0]]
            where = dict(zip(names, map(self._label, labels, key[1:]), strict=False))
            self.rules[key] = Rule(*place, where, _key=key)  # type: ignore[call-arg, arg-type, misc]
            pairs = zip(labels, names, strict=False)
            self.axes.setdefault(key[0], [self._enums.get(x.strip("'"), name) for x, name in pairs])
        return is_vague

    def copy(
        self,
        rules: Collection[Key],
        guarded: Collection[int] = (),
        more: str = "",
        instead: Callable[[Site, str], str] | None = None,
    ) -> Job:
        """With only those rules. `instead` gives another text for a site, from that of its key."""
        kept, left = defaultdict[int, list[Key]](list), defaultdict[int, list[Key]](list)
        for key in self.rules:
            (kept if key in rules else left)[key[0]].append(key)
        fewer = {site: min(kept[site], left[site], key=len) for site in self.sites}
        listed = sorted(text_of(key) for keys in fewer.values() for key in keys)
        more += f"array[int] of string: seq_bin_keys = {json.dumps(listed)};\n"

        def condition(site: int, key: str, _: str) -> str:
            if not fewer[site]:
                return _word(bool(kept[site]))
            test = f"seq_bin_is_among({key}, seq_bin_keys, 1, {len(listed)})"
            return test if fewer[site] is kept[site] else f"not {test}"

        cells = [key for key in self.cells if key in rules]
        return self._copy(condition, guarded, cells, more=more, instead=instead)

    def settled(self, decisions: Iterable[int]) -> str:
        """Constraints that give them those values."""
        pairs = enumerate(decisions, 1)
        return pins.all_of(f"{self.decisions}[{k}] = {literal(value)}" for k, value in pairs)

    def without_objective(self, job: Job) -> Job:
        return goals.redirected(job, goal="satisfy") if job.model.has_objective else job

    def _copy(
        self,
        condition: Callable[[int, str, str], str],
        guarded: Collection[int],
        cells: Iterable[Key],
        *,
        is_listing: bool = False,
        more: str = "",
        instead: Callable[[Site, str], str] | None = None,
    ) -> Job:
        edits: Mapping[Path, list[_Edit]] = defaultdict(list)
        closings: Mapping[Path, list[_Edit]] = defaultdict(list)
        for number, part in enumerate(self._parts):
            if isinstance(part, Loop):
                words, opening, closing = part.body, _opening(part, is_listing), ")"
                for each in part.generators:
                    edits[part.file].extend(_by_place(each) if each.is_by_place else ())
            else:
                key, labels = _so_far(part.loop)
                words, key = part.words, f'"{number}" ++ {key}'
                opening = f"if {condition(number, key, labels)} then "
                opening += f"{instead(part, key)} elseif false then " if instead else ""
                opening += f"seq_bin_guard({key}) = 1 -> (" if number in guarded else "("
                closing = ") else true endif"
            edits[part.file].append((words[0].start, words[0].start, f" {opening}"))
            closings[part.file].insert(0, (words[-1].end, words[-1].end, f"{closing} "))
        texts = {f: scanner.edited(t, closings[f] + edits[f]) for f, t in self._texts.items()}
        tests = pins.all_of(self._pin(key, key[0] in guarded) for key in cells)
        first = _LIBRARY.read_text("utf-8") + self._terms.declarations + tests + more
        return self.job.edited(texts, first)

    def _pin(self, key: Key, is_guarded: bool) -> str:
        cell, is_exact = self.cells[key], self.rules[key].name == "fixed"
        test = "false" if cell.fault else self._terms.test(cell, is_exact=is_exact)
        return f'seq_bin_guard("{text_of(key)}") = 1 -> ' * is_guarded + test

    def _described(self, site: Site) -> tuple[str | None, str, int, str, list[str]]:
        names: list[str] = []
        for word, _ in reversed(site.loop.variables if site.loop else []):
            names.insert(0, f"outer {word.name}" if word.name in names else word.name)
        line = self._texts[site.file].count("\n", 0, site.words[0].start) + 1
        return (
            site.name,
            self.job.sources.name_of(site.file),
            line,
            scanner.joined(site.words),
            names,
        )

    def _label(self, shown: str, number: int) -> Any:
        members = self.job.data.members
        if shown == str(number) or shown not in members.labels:
            with contextlib.suppress(ValueError):
                return json.loads(shown, strict=False)
        return members.label(shown)


def _word(truth: bool) -> str:
    return "true" if truth else "false"


def _so_far(loop: Loop | None) -> tuple[str, str]:
    """Expressions for the numbers and the labels of the loop variables."""
    at = loop and loop.body[0].start
    return (f"seq_bin_key_{at}", f"seq_bin_labels_{at}") if loop else ('""', '""')


def _opening(loop: Loop, is_listing: bool) -> str:
    """They are named as the loop is entered, since an inner name may hide a loop variable."""
    keys, labels = ([each] for each in _so_far(loop.outer))
    for word, generator in loop.variables[len(loop.outer.variables) if loop.outer else 0 :]:
        place = [_place(word)] * generator.is_by_place
        keys.append(f"seq_bin_code({[word.text, *place][-1]})")
        labels.append(f"seq_bin_label({', '.join([word.text, *place])})")
    named = zip(_so_far(loop), [keys, labels][: 1 + is_listing], strict=False)
    items = (f"string: {name} = {' ++ '.join(parts)}; " for name, parts in named)
    return f"let {{ {''.join(items)}}} in ("


def _place(word: scanner.Token) -> str:
    return f"seq_bin_place_{word.start}"


def _by_place(generator: Generator) -> Iterator[_Edit]:
    array, source = f"seq_bin_array_{generator.names[0].start}", generator.source
    yield generator.words[0].start, source[0].start, f"{array} = seq_bin_list("
    parts = (
        f", {_place(word)} in index_set({array})"
        + f", {word.text} = {array}[{_place(word)}]" * (word.text != "_")
        for word in generator.names
    )
    yield source[-1].end, source[-1].end, ")" + "".join(parts)
