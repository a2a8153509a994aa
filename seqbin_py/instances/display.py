"""Domains and results as compact HTML tables. The classes that display themselves call these."""

from html import escape

from .domains.domain import ANY, Domain
from .domains.domains import Domains
from .names import written

_HEAD, _TAIL = 8, 3  # the variables shown of a long sequence
_LONGEST_CELL = 300
_CAPTION = "caption-side:top;text-align:left;white-space:nowrap;color:inherit"
# Each version of MathJax has its own class. It would take "$5 to $9" for a formula.
_NO_MATH = 'class="tex2jax_ignore mathjax_ignore"'


def constraint_html(caption: str, name: str, n: Domain, x: Domains) -> str:
    rows = [[name, repr(n)]]
    rows += [_gap(x) if i is None else [_variable(x, i), repr(x[i])] for i in _shown(x)]
    return table(caption, ["variable", "domain"], rows)


def result_html(given: tuple[Domain, Domains], kept: tuple[Domain, Domains], gac: bool) -> str:
    (n, x), (kept_n, kept_x) = given, kept
    removed = len(x.values) - len(kept_x.values)
    caption = f"{removed:,} of the {len(x.values):,} values of x removed"
    if not kept_n:
        caption = "infeasible: there is no solution"
    elif not gac and kept_n != ANY:
        caption += "; some of the rest may have no solution"
    rows = [["n", repr(kept_n), "the rest" * (kept_n != ANY) if n == ANY else _removed(n, kept_n)]]
    for i in _shown(x):
        rows.append(
            _gap(x) if i is None else [_variable(x, i), repr(kept_x[i]), _removed(x[i], kept_x[i])]
        )
    return table(caption, ["variable", "kept", "removed"], rows)


def _shown(x: Domains) -> list[int | None]:
    """Positions, with None for those left out."""
    if len(x) <= _HEAD + _TAIL + 1:
        return list(range(len(x)))
    return [*range(_HEAD), None, *range(len(x) - _TAIL, len(x))]


def _variable(x: Domains, i: int) -> str:
    return f"x[{i}]: {written(rows[i])}" if (rows := x.rows) else f"x[{i}]"


def _gap(x: Domains) -> list[str]:
    return ["...", f"{len(x) - _HEAD - _TAIL:,} more variables"]


def _removed(given: Domain, kept: Domain) -> str:
    if given.size == kept.size:
        return ""
    if given.size > 10**6:
        return f"{given.size - kept.size:,} values"
    return repr(given.without(kept))


def table(
    caption: str, header: list[str], rows: list[list[str]], *, has_row_labels: bool = False
) -> str:
    def line(cells: list[str], labels: int) -> str:
        """The first few cells are labels."""
        cells = cells + [""] * (len(header) - len(cells))
        tags = ["th"] * labels + ["td"] * len(cells)
        texts = (escape(shortened(text)) for text in cells)
        pairs = zip(tags, texts, strict=False)
        return f"<tr>{''.join(f'<{tag} {style}>{text}</{tag}>' for tag, text in pairs)}</tr>"

    style = f'style="text-align:left;white-space:{"pre" if has_row_labels else "pre-wrap"}"'
    title = f'<caption style="{_CAPTION}">{escape(caption)}</caption>' * bool(caption)
    body = "".join(line(row, has_row_labels) for row in rows)
    return (
        f'<table {_NO_MATH} style="margin-left:0;table-layout:auto">{title}'
        f"<thead>{line(header, len(header))}</thead><tbody>{body}</tbody></table>"
    )


def paragraph(text: str) -> str:
    return f"<p {_NO_MATH}>{escape(text)}</p>"


def verbatim(text: str) -> str:
    return f'<pre {_NO_MATH} style="margin:1em 0">{escape(text)}</pre>'


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + " ..."
