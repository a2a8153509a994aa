"""Domains and results as compact HTML tables. The classes that display themselves call these."""

import math
import unicodedata
from html import escape

from .domains.domain import ANY, Domain
from .domains.domains import Domains
from .names import written

_HEAD, _TAIL = 8, 3  # the variables shown of a long sequence
_LONGEST_CELL = 300
_WIDEST_LABEL = 30  # em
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
    """Row labels stand in a margin, and the rest scrolls beside them.

    That takes only styles which Jupyter leaves in an untrusted output, as `sticky` is not, and no
    colour, which would have to suit the theme.
    """
    margin = max((_width(shortened(row[0])) for row in rows), default=0) * has_row_labels
    style = f"text-align:left;white-space:{'pre' if has_row_labels else 'pre-wrap'}"
    fixed = "text-align:left;white-space:nowrap;position:absolute;left:0;overflow:hidden;"
    fixed += f"text-overflow:ellipsis;max-width:{margin}em;box-sizing:border-box"

    def line(cells: list[str], labels: int) -> str:
        """The first few cells are labels."""
        parts = []
        for k, text in enumerate(cells + [""] * (len(header) - len(cells))):
            tag, own = "th" if k < labels else "td", fixed if margin and not k else style
            parts.append(f'<{tag} style="{own}">{escape(shortened(text))}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>"

    title = f'<caption style="{_CAPTION}">{escape(caption)}</caption>' * bool(caption)
    body = "".join(line(row, has_row_labels) for row in rows)
    whole = (
        f'<table {_NO_MATH} style="margin-left:0;table-layout:auto">{title}'
        f"<thead>{line(header, len(header))}</thead><tbody>{body}</tbody></table>"
    )
    if not margin:
        return whole
    scrolling = f'<div style="overflow-x:auto;margin-left:{margin}em">{whole}</div>'
    return f'<div style="position:relative">{scrolling}</div>'


def _width(label: str) -> int:
    """In em, with its padding, and with room for bold capitals."""
    letters = (1 if unicodedata.east_asian_width(each) in "WF" else 0.65 for each in label)
    return min(math.ceil(sum(letters) + 1), _WIDEST_LABEL) if label else 0


def paragraph(text: str) -> str:
    return f"<p {_NO_MATH}>{escape(text)}</p>"


def verbatim(text: str) -> str:
    return f'<pre {_NO_MATH} style="margin:1em 0">{escape(text)}</pre>'


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + " ..."
