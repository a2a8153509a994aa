"""The one reader of MiniZinc's text, which knows its comments, strings and quoted identifiers."""

import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

# The rest of a string, up to its closing quote or to the \( that starts an expression within it.
_REST = r'(?:[^"\\\n]|\\[^(\n])*+(?:"|(?P<opens>\\\())?'
_TOKEN = re.compile(rf"""(?P<comment>%.*|/\*[\s\S]*?(?:\*/|\Z))|"{_REST}|'[^'\n]*'|\w+|\S""")
_RESUMED = re.compile(_REST)


class Token(NamedTuple):
    text: str
    start: int
    end: int

    @property
    def name(self) -> str:
        """An identifier without its quotes. Only `text` tells a keyword or a mark from one."""
        return self.text.strip("'")


def tokens(text: str) -> Iterator[Token]:
    """Without the comments. A string comes in pieces, between those of its expressions."""
    is_in_string: list[bool] = []  # for each parenthesis that is open
    at = 0
    while found := _TOKEN.search(text, at):
        start, word = found.start(), found[0]
        if word == "(":
            is_in_string.append(False)
        elif word == ")" and is_in_string and is_in_string.pop():
            found = _RESUMED.match(text, found.end()) or found
        if found.lastgroup == "opens":
            is_in_string.append(True)
        at = found.end()
        if found.lastgroup != "comment":
            yield Token(text[start:at], start, at)


def split(item: list[Token], mark: str) -> Iterator[list[Token]]:
    """At each `mark` that is outside any brackets and strings."""
    depth = start = 0
    for k, (word, _, _) in enumerate(item):
        if word == mark and not depth:
            yield item[start:k]
            start = k + 1
        else:
            depth += (word[-1] in "([{") - (word[0] in ")]}")
    yield item[start:]


def items(text: str) -> list[list[Token]]:
    """Those at the top level."""
    return [*filter(None, split(list(tokens(text)), ";"))]


def joined(item: list[Token]) -> str:
    """On one line."""
    gaps = (" " * (old.end < new.start) for old, new in itertools.pairwise(item))
    return item[0].text + "".join(gap + new.text for gap, new in zip(gaps, item[1:], strict=True))


def includes(text: str) -> Iterator[tuple[Token, str]]:
    """The string of each include item, and the name that it spells."""
    last = text.rfind("include")  # so that a long table further down costs nothing
    for word, string in itertools.pairwise(tokens(text)):
        if word.start > last:
            break
        if word.text == "include" and string.text[0] == string.text[-1] == '"':
            yield string, spelt(string.text)


def spelt(string: str) -> str:
    """What a string in quotes stands for."""
    return re.sub(r"\\([^(])", _unescaped, string[1:-1])


def accented(text: str) -> list[Token]:
    """The identifiers that go beyond ASCII, and so may have another normal form."""
    found = () if text.isascii() else tokens(text)
    return [each for each in found if not (each.text.isascii() or each.text[0] in '")')]


def rewritten(text: str, found: Iterable[Token], new: Callable[[Token], str]) -> str:
    parts: list[str] = []
    at = 0
    for token in found:
        parts += text[at : token.start], new(token)
        at = token.end
    return "".join([*parts, text[at:]])


def edited(text: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """Each edit has a start, an end and a new text. Those at one place keep their order, and every
    line keeps its number.
    """
    ordered = (Token(new, start, end) for start, end, new in sorted(edits, key=lambda e: e[0]))
    return rewritten(text, ordered, lambda e: e.text + "\n" * text.count("\n", e.start, e.end))


def _unescaped(found: re.Match[str]) -> str:
    return {"n": "\n", "t": "\t"}.get(found[1], found[1])
