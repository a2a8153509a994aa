"""The one matcher of labels to names, for a constraint's arguments and for a model's data."""

from collections.abc import Collection, Sequence
from typing import Any

from ...errors import InputError, warn
from ..names import READ_AS_TEXT, Names, listing, normal, quoted, written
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
    remedy: str = "",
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
        remedy: For the warning that labels name nothing. Without it, the caller has to say so.
    """
    axis = table.axes[k]
    is_numbering = not is_labelled(axis)
    if is_numbering and skip_numbering:
        return None
    is_mute = is_numbering and any(names.find(v) is None for v in range(len(names)))
    named = [] if is_mute else [names.labelled(label) for label in axis]
    has_any = any(number is not None for number in named)
    if only_if_exact and has_any and (None in named or len(axis) != len(names)):
        _warn_of_some(axis, names, what)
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
    if not has_any and not (required and names):
        _warn_of_no_match(table, k, names, what, remedy)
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


def _is_numbering(axis: Sequence[Any]) -> bool:
    """In any order, as sorting a frame leaves it."""
    return {*axis} == {*range(len(axis))}


def _warn_of_some(axis: Sequence[Any], names: Names, what: str) -> None:
    if len(axis) == len(names) and not _is_numbering(axis):
        warn(
            f"{what} is read by position, as only some of its labels ({listing(axis)}) are in "
            f"the index set ({listing(names.columns)}); if that is meant, pass its to_numpy()"
        )


def _warn_of_no_match(table: Labelled, k: int, names: Names, what: str, remedy: str) -> None:
    if not names or _is_numbering(axis := table.axes[k]):
        return
    label = axis[0]
    if any(is_misread(label, name) for name in names.columns):
        remedy = READ_AS_TEXT
    elif remedy:
        spelt = set(map(_in_any_case, names.columns))
        for each in [each for each in axis if _in_any_case(each) in spelt][:1]:
            label, remedy = each, "to match them, use the same letter case"
    if remedy:
        warn(
            f"{what} is read by position, as the {table.axis(k)} {quoted(label)} and the others "
            f"name none of {listing(names.columns)}; {remedy}"
        )


def _in_any_case(label: Any) -> Any:
    return normal(written(label).strip().casefold())
