"""Where the rules stand in a model's text.

Whatever this does not recognise is one rule, so an unknown construct costs only detail.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..solving.text import scanner
from ..solving.text.scanner import Token, split

Words = list[Token]

_AND = ("/\\", "\N{LOGICAL AND}")
# These bind less tightly than a conjunction.
_LOOSER = ("\\/", "->", "<-", "xor", *"\N{LOGICAL OR}\N{XOR}\u2190\u2192\u2194")


@dataclass(eq=False)
class Generator:
    """`names in source`, where `words` run from the first name to the end of the source."""

    names: Words
    words: Words
    #: Whether the source is an array of something other than integers, as compiling shows.
    is_by_place: bool = False

    @property
    def source(self) -> Words:
        return self.words[2 * len(self.names) :]


@dataclass(eq=False)
class Loop:
    """One `forall`, within the `outer` one."""

    file: Path
    generators: list[Generator]
    body: Words
    outer: "Loop | None"

    @property
    def variables(self) -> list[tuple[Token, Generator]]:
        """With those of the outer loops, first."""
        own = [(name, each) for each in self.generators for name in each.names if name.text != "_"]
        return (self.outer.variables if self.outer else []) + own


@dataclass(eq=False)
class Site:
    """The text of a rule, which stands for one rule in each pass through its loops."""

    file: Path
    words: Words
    name: str | None
    loop: Loop | None


@dataclass
class Splitter:
    """`parts` are the loops and the sites, each before those within it."""

    file: Path
    parts: list[Loop | Site] = field(default_factory=list)

    def add(self, text: str) -> "Splitter":
        for item in scanner.items(text):
            self._item(item, None, None)
        return self

    def _item(self, item: Words, name: str | None, loop: Loop | None) -> None:
        if not item[1:] or item[0].text != "constraint":
            return
        body = item[1:]
        if body[3:] and body[0].text == body[1].text == ":":
            end = _end_of(body, 2)
            name, body = scanner.spelt(scanner.joined(body[2:end])), body[end:]
        self._walk(body, name, loop)

    def _walk(self, words: Words, name: str | None, loop: Loop | None) -> None:
        if not words:
            return
        if len(conjuncts := _conjuncts(words)) > 1:
            for each in conjuncts:
                self._walk(each, name, loop)
            return
        if [each.text for each in words[:2]] == ["let", "{"]:
            end = _end_of(words, 1)
            for item in (
                each for part in split(words[2 : end - 1], ";") for each in split(part, ",")
            ):
                self._item(item, name, loop)
            self._walk(words[end + 1 :], name, loop)
            return
        bare = words
        while (at := _last_annotation(bare)) is not None:
            if bare[at + 2].text[0] == '"':
                name = name or scanner.spelt(scanner.joined(bare[at + 2 :]))
            bare = bare[:at]
        if not self._opens(bare, name, loop):
            self.parts.append(Site(self.file, words, name, loop))

    def _opens(self, words: Words, name: str | None, loop: Loop | None) -> bool:
        """Walks into it, if it is in parentheses, an `if` or a `forall`."""
        first, count = words[0].text, len(words)
        if first == "(" and _end_of(words, 0) == count:
            self._walk(words[1:-1], name, loop)
        elif first == "if" and _end_of(words, 0) == count:
            marks = [k for k, word in _level(words, 1) if word in ("then", "elseif", "else")]
            for start, end in zip(marks, [*marks[1:], count - 1], strict=True):
                self._walk(words[start + 1 : end] * (words[start].text != "elseif"), name, loop)
        elif first != "forall" or count < 4 or words[1].text != "(":
            return False
        elif (end := _end_of(words, 1)) == count:
            return self._opens_array(words[2:-1], name, loop)
        elif words[end].text == "(" and _end_of(words, end) == count:
            self._loop(words[2 : end - 1], words[end + 1 : -1], name, loop)
        else:
            return False
        return True

    def _opens_array(self, words: Words, name: str | None, loop: Loop | None) -> bool:
        if words[0].text != "[" or _end_of(words, 0) != len(words):
            return False
        body, *generators = split(words[1:-1], "|")
        if not body or generators[1:] or len([*filter(None, split(body, ":"))]) > 1:
            return False
        if generators:
            self._loop(generators[0], body, name, loop)
        for each in () if generators else split(body, ","):
            self._walk(each, name, loop)
        return True

    def _loop(self, words: Words, body: Words, name: str | None, outer: Loop | None) -> None:
        generators, names = [], []
        for part in filter(None, split(words, ",")):
            names.append(part[0])
            if part[1:] and part[1].text == "in":
                end = words.index(next(split(part, "where"))[-1]) + 1
                generators.append(Generator(names, words[words.index(names[0]) : end]))
            names = [] if part[1:] else names
        if body:
            self.parts.append(loop := Loop(self.file, generators, body, outer))
            self._walk(body, name, loop)


def calls_in(words: Words) -> set[str]:
    return {name.name for name, after in itertools.pairwise(words) if after.text == "("}


def arguments_of(words: Words) -> list[Words]:
    """Nothing, unless it is one call."""
    while (at := _last_annotation(words)) is not None:
        words = words[:at]
    is_call = words[3:] and words[1].text == "(" and _end_of(words, 1) == len(words)
    return [*filter(None, split(words[2:-1], ","))] if is_call else []


def _step(word: str) -> int:
    """By how much it changes the depth. A piece of a string may close one bracket and open one."""
    return (word[-1] in "([{" or word == "if") - (word[0] in ")]}" or word == "endif")


def _end_of(words: Words, start: int) -> int:
    """Past the bracket that closes the one at `start`."""
    depth = 0
    for k in range(start, len(words)):
        if (depth := depth + _step(words[k].text)) <= 0:
            return k + 1
    return len(words) + 1


def _level(words: Words, start: int = 0) -> Iterator[tuple[int, str]]:
    """The words outside any brackets. An operator of two marks is at the place of its first."""
    k = start
    while k < len(words):
        word, *after = words[k : k + 2]
        pair = word.text + "".join(each.text for each in after if each.start == word.end)
        is_pair = pair != word.text and pair in (*_AND, *_LOOSER, "::")
        yield k, pair if is_pair else word.text
        k = k + 2 if is_pair else _end_of(words, k)


def _conjuncts(words: Words) -> list[Words]:
    """A `let` reaches to the end."""
    found, start = [], 0
    for k, word in _level(words):
        if word in _LOOSER:
            return [words]
        if word == "let":
            break
        if word in _AND:
            found.append(words[start:k])
            start = k + len(word)
    return [*found, words[start:]]


def _last_annotation(words: Words) -> int | None:
    """Where it starts, if the expression ends with one."""
    level = [*_level(words)][-3:]
    if level[2:] and level[0][1] == "::" and level[2][1] == "(":
        return level[0][0] or None
    return level[-2][0] or None if level[1:] and level[-2][1] == "::" else None
