"""What explanations and audits call a row, a value and a period."""

from collections.abc import Sequence

from ...instances.domains.domains import Domains
from ...instances.names import quoted
from ...instances.parameters.quotas import Periods


def row(x: Domains, i: int) -> str:
    if not (rows := x.rows):
        return f"x[{i}]"
    return f"x[{i}] (row {rows[i]})" if type(rows[i]) is int else quoted(rows[i])


def stretch(x: Domains, positions: Sequence[int]) -> str:
    if len(positions) < 2:
        return f"at {row(x, positions[0])}" if positions else "outside x"
    return f"from {row(x, positions[0])} to {row(x, positions[-1])}"


def value(x: Domains, v: int) -> str:
    return quoted(x.names.columns[v] if x.names else v)


def period(per: Periods | None, k: int) -> str:
    return f"the period {quoted(per.labels[k])}" if per else "x"
