"""The one matcher of labels to names, for a constraint's arguments and for a model's data."""

from collections.abc import Collection, Sequence
from typing import Any

from ...errors import InputError, warn
from ..names import READ_AS_TEXT, Names, listing, quoted, written
from .labels import Labelled, is_labelled, is_misread


def places(
    table: Labelled,
    k: int,
    names: Names,
    what: str,
    *,
    optional: Collection[int] = (),
    skip_numbering: bool = False,
    only_if_exact: bool = False,
    required: bool = False,
    refuse_others: bool = False,
    warn_of_case: bool = False,
) -> list[int] | None:
    """For each name, its place on axis k; None if the axis goes by position.

    It does so if its labels name nothing, or are 0, 1, 2 and so on where the names are not.
    Otherwise each name needs exactly one label, and further labels are passed over.

    Args:
        optional: The numbers of the names that may have no label. Their place is then -1.
        skip_numbering: The labels 0, 1, 2 go by position, whatever the names.
        only_if_exact: So do any labels that are not all of the names, and nothing else.
        required: An axis that would go by position for naming nothing is an error.
        refuse_others: So is a label that names nothing, beside some that do.
        warn_of_case: Warn of an axis that names nothing only because of its letter case.
    """
    axis = table.axes[k]
    is_numbering = not is_labelled(axis)
    if is_numbering and skip_numbering:
        return None
    is_mute = is_numbering and any(names.find(v) is None for v in range(len(names)))
    named = [] if is_mute else [names.labelled(label) for label in axis]
    if only_if_exact and (None in named or len(axis) != len(names)):
        _warn_of_some(axis, named, names, what)
        return None
    found = [-1] * len(names)
    for place, number in enumerate(named):
        if number is not None:
            if found[number] >= 0:
                is_lost = any(is_misread(axis[place], name) for name in names.columns)
                raise InputError(
                    f"{what} has the {table.axis(k)} {quoted(axis[place])} twice; "
                    + (READ_AS_TEXT if is_lost else "drop one of the two, or rename it")
                )
            found[number] = place
    if max(found, default=-1) < 0 and not (required and names):
        _warn_of_numbers(table, k, names, what)
        if warn_of_case:
            _warn_of_case(table, k, names, what)
        return None
    for number, place in enumerate(found):
        if place < 0 and number not in optional:
            raise table.lacks(k, names.columns[number], what)
    if refuse_others and None in named:
        other = named.index(None)
        is_column = k and len(table.axes) == 2 and table.cells.size
        remedy = table.remedy_for_text((0, other)) if is_column else ""
        raise InputError(
            f"{what} has the {table.axis(k)} {quoted(axis[other])}, which is not one of "
            f"{listing(names.columns)}; {remedy if remedy.startswith('if') else 'leave it out'}"
        )
    return found


def _warn_of_some(axis: Sequence[Any], named: list[int | None], names: Names, what: str) -> None:
    is_shuffled = {*axis} == {*range(len(axis))}
    if len(axis) == len(names) and {*named} != {None} and not is_shuffled:
        warn(
            f"{what} is read by position, as only some of its labels ({listing(axis)}) are in "
            f"the index set ({listing(names.columns)}); if that is meant, pass its to_numpy()"
        )


def _warn_of_numbers(table: Labelled, k: int, names: Names, what: str) -> None:
    first = next(iter(table.axes[k]), None)
    if is_labelled(table.axes[k]) and any(is_misread(first, name) for name in names.columns):
        _warn_of_no_match(table, k, names, what, first, READ_AS_TEXT)


def _warn_of_case(table: Labelled, k: int, names: Names, what: str) -> None:
    spelt = {written(name).casefold() for name in names.columns}
    for label in [each for each in table.axes[k] if written(each).strip().casefold() in spelt][:1]:
        _warn_of_no_match(table, k, names, what, label, "to match them, use the same letter case")


def _warn_of_no_match(
    table: Labelled, k: int, names: Names, what: str, label: Any, remedy: str
) -> None:
    warn(
        f"{what} is read by position, as the {table.axis(k)} {quoted(label)} and the others "
        f"name none of {listing(names.columns)}; {remedy}"
    )
