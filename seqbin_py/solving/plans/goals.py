"""Edits of a model's solve item."""

import copy
from collections.abc import Callable

from ..install.installations import Backend
from ..job import Job
from ..text import scanner

_METHODS = ("satisfy", "minimize", "maximize")
_OWN, SEARCH = "seq_bin_own_objective", "seq_bin_first_search"


def redirected(
    job: Job, first: str = "", goal: str = "", search: Callable[[Backend], str] | None = None
) -> Job:
    """With `goal` in place of its own, as in "minimize x". `first` is more of the model.

    `search` gives each solver the items that define `SEARCH`, which goes before its annotations.
    """
    texts, has_item = {}, False
    for file, text in job.sources.models.items():
        edits = []
        for item in scanner.items(text):
            if goal:
                edits += [
                    (word.start, word.end, _OWN) for word in item if word.text == "_objective"
                ]
            if item[0].text == "solve":
                edits += _edits(item, goal, bool(search))
                has_item = True
        texts[file] = scanner.edited(text, edits)
    added = "" if has_item else f"solve {f':: {SEARCH}' * bool(search)} {goal or 'satisfy'};\n"
    other = job.edited(texts, first, lambda solver: added + (search(solver) if search else ""))
    if goal:
        other.model = copy.copy(job.model)
        other.model.has_objective, other.model.maximises = goal != "satisfy", False
        other.model.has_search = False
    return other


def _edits(item: list[scanner.Token], goal: str, has_search: bool) -> list[tuple[int, int, str]]:
    at = next((k for k, word in enumerate(item) if word.text in _METHODS), None)
    if at is None:
        return []
    method, edits = item[at], []
    if has_search:  # one list, as annotations side by side have no order
        own = [each for each in scanner.split(item[1:at], ":") if each]
        listed = ", ".join([SEARCH, *map(scanner.joined, own)])
        edits.append((item[0].end, method.start, f" :: seq_search([{listed}]) "))
    if goal:  # the objective stays, as it may be undefined for some values
        edits.append((method.start, method.end, goal + f"; any: {_OWN} =" * (at + 1 < len(item))))
    return edits
