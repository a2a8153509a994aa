"""Users' names in a picture: of a length that fits, and in a font that has their letters."""

import functools
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from ..errors import warn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LETTER = 0.62  # the width of a character, as a share of the font's size
LONGEST = 24  # letters of a name
_NO_GLYPH = "\N{WHITE SQUARE}"


def letters(text: str) -> int:
    """Its width. A character of Japanese, Chinese or Korean counts twice."""
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def width(text: str, size: float) -> float:
    """In points, with a letter to spare."""
    return (letters(text) + 1) * _LETTER * size


def fitted(names: Iterable[str]) -> list[str]:
    """On one line each. Long ones lose their middle, or another part if that makes two alike."""
    lines = [" ".join(name.split()) for name in names]
    for head in (LONGEST // 2, LONGEST - 1, 0, LONGEST // 4, 3 * LONGEST // 4):
        short = [_cut(line, head) for line in lines]
        if len({*short}) == len({*lines}):
            return short
    return [f"{_cut(line, LONGEST // 2)} ({k})" for k, line in enumerate(lines, 1)]


def _cut(name: str, head: int) -> str:
    if letters(name) <= LONGEST:
        return name
    start, end = name[:head], name[len(name) - (LONGEST - 1 - head) :]
    while letters(start) > head:
        start = start[:-1]
    while letters(end) > LONGEST - 1 - head:
        end = end[1:]
    return f"{start}\N{HORIZONTAL ELLIPSIS}{end}"


def choose_fonts(ax: "Axes") -> None:
    """For all its texts. Where no font has a character, matplotlib would warn at every drawing."""
    from matplotlib import font_manager, rcParams

    legend = ax.get_legend()
    rows, columns = ax.get_yticklabels(), ax.get_xticklabels()
    texts = [*ax.texts, *rows, *columns, *(legend.get_texts() if legend else [])]
    missing = {each for text in texts for each in text.get_text() if not each.isascii()}
    families = list(rcParams["font.family"])
    for family in families if missing else []:
        wanted = font_manager.FontProperties(family=[family])
        missing -= _has(font_manager.findfont(wanted), missing)
    if not missing:
        return
    for family, file in _installed():
        if missing and (found := _has(file, missing)):
            if family not in font_manager.get_font_names():  # it came after matplotlib's own list
                font_manager.fontManager.addfont(file)
            families.append(family)
            missing -= found
    blanks = dict.fromkeys(map(ord, missing), _NO_GLYPH)
    for text in texts:
        text.set(fontfamily=families, text=text.get_text().translate(blanks))
    for axis, labels in ((ax.yaxis, rows), (ax.xaxis, columns)) if missing else ():
        if any(_NO_GLYPH in label.get_text() for label in labels):  # a drawing sets them again
            axis.set_ticks(axis.get_ticklocs(), [label.get_text() for label in labels])
    if missing:
        warn(
            f"no installed font has {''.join(sorted(missing))[:12]}, so the picture shows boxes; "
            "install a font that does, such as Noto Sans CJK for Japanese, Chinese and Korean"
        )


def _has(file: str, characters: set[str]) -> set[str]:
    from matplotlib import ft2font

    font = ft2font.FT2Font(file)
    return {each for each in characters if font.get_char_index(ord(each))}


def _installed() -> Sequence[tuple[str, str]]:
    """Each family with a file of it, plain and sans-serif ones first."""
    from matplotlib import font_manager

    files = {*font_manager.findSystemFonts(), *(f.fname for f in font_manager.fontManager.ttflist)}
    ranked = sorted(filter(None, map(_described, files)))
    return [(family, file) for _, family, file in ranked]


@functools.cache
def _described(file: str) -> tuple[tuple[bool, ...], str, str] | None:
    from matplotlib import font_manager, ft2font

    try:
        font = font_manager.ttfFontProperty(ft2font.FT2Font(file))
    except (OSError, RuntimeError, NotImplementedError):  # as for a font of bitmaps
        return None
    if "Last Resort" in font.name:  # which has a box for every character
        return None
    is_sans = "Sans" in font.name or "Gothic" in font.name
    return (font.weight != 400, font.style != "normal", not is_sans), font.name, file
