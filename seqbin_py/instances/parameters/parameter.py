"""What every kind of parameter can do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from ..domains.domains import Domains
from ..names import Names

Arguments = Mapping[str, Any]
Neighbours = Callable[[], list[tuple[int, int]]]  # lists the pairs of values that x allows


@dataclass(frozen=True)
class Parameter:
    """An argument other than n and x. The defaults suit a constant, or a mapping from values.

    What a caller gives goes through `unlabelled`, `numbered`, `checked`, `named` and `fitted`.
    The second and the fourth are skipped where x has no names.
    """

    name: str

    #: For explanations: the value under which it forbids nothing, if it is a rule to suspect.
    lifted: ClassVar[Any] = ...
    #: For explanations: it forbids nothing, and None leaves it out.
    only_costs: ClassVar[bool] = False

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Any:
        """A table, as it might have been given without labels; anything else, as it is."""
        return given

    def numbered(self, given: Any, names: Names) -> Any:
        """What the caller gave in names, as they would have given it in numbers."""
        if isinstance(given, Mapping):
            return {names.number(v, self.name): each for v, each in given.items()}
        return given

    def checked(self, given: Any) -> Any:
        """The value, in the one type that the algorithms see."""
        raise NotImplementedError

    def named(self, value: Any, names: Names) -> Any:
        """The value, as `Constraint.parameters` shows it."""
        if not isinstance(value, dict):
            return value
        return type(value)({names.columns[v]: k for v, k in value.items() if 0 <= v < len(names)})

    def fitted(self, value: Any, x: Domains) -> Any:
        """The value for these domains, or an error if it does not cover them."""
        return value

    def places(self, value: Any) -> int:
        """The decimal places of its amounts, as far as they show without a call."""
        return 0

    def in_units(self, value: Any, places: int) -> Any:
        """A value in numbers, with its amounts as integers in units of the last of these places."""
        return value

    def from_json(self, field: Any) -> Any:
        """A file's field, as a caller would have given it."""
        raise NotImplementedError

    def to_json(self, value: Any, neighbours: Neighbours) -> Any:
        """The field for a value in numbers."""
        return value
