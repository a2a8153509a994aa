"""The quotas of `run_cost`, the periods in which they hold, and the entries before x."""

import itertools
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, InputTypeError
from ..domains.domain import ANY, Domain, warn_of_a_pair
from ..domains.domains import Domains
from ..file_fields import read_domain, read_number, shown, written_domain, written_label
from ..integers import int64
from ..names import Names, identity, listing, plain, quoted
from ..tables import frames, labels, rows
from .parameter import Arguments, Neighbours, Parameter
from .scalars import Ends


@dataclass(frozen=True, repr=False)
class Periods:
    """Each has a label, and `ends` before a position."""

    labels: tuple[Any, ...]
    ends: tuple[int, ...]

    @classmethod
    def of(cls, given: Sequence[Any]) -> "Periods":
        """From a label for each position."""
        firsts: dict[Any, int] = {}
        ends = [0]
        for key, stretch in itertools.groupby(given, identity):
            label = given[i := ends[-1]]
            if not isinstance(key, Hashable) or labels.is_blank(label):
                raise InputError(f"per[{i}]: {quoted(label):.60} cannot label a period")
            if firsts.setdefault(key, i) != i:
                raise InputError(
                    f"per[{i}]: the label {quoted(label)} comes back after a gap; it was first at "
                    f"per[{firsts[key]}]. Sort the rows, or give each period its own label"
                )
            ends.append(i + len(list(stretch)))
        return cls(tuple(plain(given[i]) for i in ends[:-1]), tuple(ends[1:]))

    def __repr__(self) -> str:
        return f"<periods {listing(self.labels, 3)}>"


def spans(per: Periods | None, length: int) -> list[range]:
    """The positions of each period. Without `per`, all of x is one."""
    return list(itertools.starmap(range, itertools.pairwise([0, *(per.ends if per else [length])])))


class ByPeriod(tuple[Domain, ...]):
    def __repr__(self) -> str:
        return f"[{', '.join([*map(repr, self[:4]), *['...'] * (len(self) > 4)])}]"


class Quotas(dict[Any, Domain | ByPeriod]):
    """From a value, or a tuple of them, to the numbers allowed."""

    def each(self, periods: int) -> Iterator[tuple[tuple[int, ...], Sequence[Domain]]]:
        """Where the keys are in numbers: each group, and what it is allowed in each period."""
        for key, allowed in self.items():
            yield members(key), allowed if isinstance(allowed, ByPeriod) else [allowed] * periods

    def only_first(self, kept: int, periods: int) -> "Quotas":
        """With any number allowed in the later periods."""
        rest = [ANY] * (periods - kept)
        return Quotas({key: ByPeriod([*own[:kept], *rest]) for key, own in self.each(periods)})


def members(key: Any) -> tuple[Any, ...]:
    return tuple(key) if isinstance(key, tuple | frozenset) else (key,)


def counted_values(parameters: Arguments) -> list[int]:
    """Those that the quotas name."""
    keys = [*parameters.get("counts", ()), *parameters.get("starts", ())]
    return sorted({v for key in keys for v in members(key)})


class Per(Parameter):
    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Periods:
        if not isinstance(given, Periods):
            given = rows.entries(given, x.rows, self.name)
            self._require_length(len(given), x)
        return self.checked(given)

    def checked(self, given: Any) -> Periods:
        return given if isinstance(given, Periods) else Periods.of(given)

    def fitted(self, value: Periods, x: Domains) -> Periods:
        self._require_length(max(value.ends, default=0), x)
        return value

    def from_json(self, field: Any) -> Any:
        if not isinstance(field, list | None):
            raise InputError(f"{self.name}: {shown(field)} is not a list of labels")
        return field

    def to_json(self, value: Periods, neighbours: Neighbours) -> Any:
        periods = zip(map(written_label, value.labels), spans(value, 0), strict=True)
        return [label for label, span in periods for _ in span]

    def _require_length(self, length: int, x: Domains) -> None:
        if length != len(x):
            raise InputError(f"{self.name} has {length:,} labels, and x {len(x):,} positions")


class Quota(Parameter):
    """`counts` or `starts`."""

    lifted = None

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> Quotas:
        if not (isinstance(given, Mapping) or frames.is_series(given)):
            raise InputTypeError(
                f"{self.name} must map each value to the numbers allowed, not {reprlib.repr(given)}"
            )
        # Quotas that were checked once may name a value that narrower domains have lost.
        if not x.names and not isinstance(given, Quotas):
            require_known(self.name, (v for key, _ in given.items() for v in members(key)), x)
        per = arguments.get("per")
        return Quotas(
            (key, _allowed(each, per, f"{self.name}[{quoted(key)}]")) for key, each in given.items()
        )

    def numbered(self, given: Quotas, names: Names) -> Quotas:
        def number(key: Any) -> Any:
            if names.find(key) is None and isinstance(key, tuple | frozenset):
                return tuple(names.number(name, self.name) for name in key)
            return names.number(key, self.name)

        if len(quotas := Quotas((number(key), each) for key, each in given.items())) < len(given):
            raise InputError(f"{self.name} has a value twice, in two spellings")
        return quotas

    def checked(self, given: Quotas) -> Quotas:
        quotas = Quotas()
        for key, allowed in given.items():
            group = tuple(sorted({int64(v, f"a key of {self.name}") for v in members(key)}))
            if not group or (own := group[0] if len(group) == 1 else group) in quotas:
                raise InputError(
                    f"{self.name} has {'a group twice' if group else 'an empty group'}"
                )
            quotas[own] = allowed
        return quotas

    def named(self, value: Quotas, names: Names) -> Quotas:
        return Quotas(
            (tuple(names.of(key)) if isinstance(key, tuple) else names.columns[key], allowed)
            for key, allowed in value.items()
        )

    def from_json(self, field: Any) -> Quotas | None:
        def allowed(given: Any, at: str) -> Any:
            if not isinstance(given, dict):
                return ANY if given is None else Domain.of(read_domain(given, at), at)
            if list(given) != ["each"] or not isinstance(given["each"], list):
                raise InputError(f'{at}: write a domain, or {{"each": [one for each period]}}')
            return ByPeriod(allowed(each, f"{at}[{k}]") for k, each in enumerate(given["each"]))

        if field is None:
            return None
        if not isinstance(field, dict):
            raise InputError(f"{self.name}: {shown(field)} is not an object with values for keys")
        quotas = Quotas()
        for key, each in field.items():
            at = f"{self.name}[{shown(key)}]"
            if (group := tuple(read_number(part, at) for part in key.split(","))) in quotas:
                raise InputError(f"{at}: the value occurs twice")
            quotas[group] = allowed(each, at)
        return quotas

    def to_json(self, value: Quotas, neighbours: Neighbours) -> Any:
        def allowed(own: Domain | ByPeriod) -> Any:
            if isinstance(own, ByPeriod):
                return {"each": list(map(allowed, own))}
            return None if own == ANY else written_domain(own)

        return {",".join(map(str, members(key))): allowed(own) for key, own in value.items()}


def require_known(place: str, values: Iterable[Any], x: Domains) -> None:
    known = x.omitted_by(())
    for value in values:
        if value not in known:
            raise InputError(
                f"{place}: {quoted(value):.60} is not one of the values of x [{listing(known)}]"
            )


def _allowed(given: Any, per: Periods | None, place: str) -> Domain | ByPeriod:
    periods = len(per.labels) if per else 1
    if isinstance(given, ByPeriod):
        if len(given) != periods:
            raise InputError(f"{place} has {len(given):,} amounts for {periods:,} periods")
        return ByPeriod(_domain(each, place) for each in given)
    if not (isinstance(given, Mapping) or frames.is_series(given)):
        return _domain(given, place)
    if per is None:
        raise InputError(f"{place} has an amount for each period, but there is no `per`")
    found: dict[int, Domain] = {}
    names = Names(per.labels)
    for label, each in given.items():
        if (k := names.labelled(label)) is not None:
            if k in found:
                raise InputError(f"{place} has the period {quoted(label)} twice")
            found[k] = _domain(each, f"{place}[{quoted(label)}]")
    for k, label in enumerate(per.labels):
        if k not in found:
            if not hasattr(given, "__missing__"):
                raise InputError(
                    f"{place} has no amount for the period {quoted(label)}; it has "
                    f"{listing([key for key, _ in given.items()]) or 'none'}. None allows any"
                )
            found[k] = _domain(given.copy()[label], place)
    return ByPeriod(found[k] for k in range(periods))


def _domain(given: Any, place: str) -> Domain:
    domain = ANY if given is None else Domain.of(given, place)
    warn_of_a_pair(given, place)
    return domain


class Before(Parameter):
    """Only the last run is kept."""

    lifted = None

    def unlabelled(self, given: Any, x: Domains, arguments: Arguments) -> list[Any]:
        entries = rows.entries(given, None, self.name)
        if entries and Ends("ends").checked(arguments["ends"]) == "ring":
            raise InputError(f"a ring has nothing {self.name} it; leave `{self.name}` out")
        if frames.is_series(given):
            rows.warn_of_disorder(list(given.index), self.name)
        return entries

    def numbered(self, given: Sequence[Any], names: Names) -> list[int]:
        return [names.number(each, f"{self.name}[{i}]") for i, each in enumerate(given)]

    def checked(self, given: Sequence[Any]) -> tuple[int, ...]:
        values = [int64(each, f"{self.name}[{i}]") for i, each in enumerate(given)]
        return tuple(itertools.takewhile(lambda v: v == values[-1], reversed(values)))

    def named(self, value: tuple[int, ...], names: Names) -> tuple[Any, ...]:
        return tuple(names.of(value))

    def from_json(self, field: Any) -> list[int] | None:
        if not isinstance(field, list | None):
            raise InputError(f"{self.name}: {shown(field)} is not a list of values")
        return field and [read_number(each, f"{self.name}[{i}]") for i, each in enumerate(field)]
