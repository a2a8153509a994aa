"""Tells the user what the package is busy with: in a notebook, on a terminal or in a log."""

import math
import shutil
import sys
import time
from typing import Any

_PAUSE = 10  # seconds between the lines of a log


def is_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return hasattr(ipython and ipython.get_ipython(), "kernel")


def is_terminal() -> bool:
    return bool(sys.stderr and sys.stderr.isatty())


def notice(text: str) -> None:
    """Not on standard error in a notebook, which would show it in red."""
    StatusLine().show(text, is_last=True)


class StatusLine:
    """One line that is written over. In a log, each text that is not too soon has its own line."""

    def __init__(self) -> None:
        self._display: Any = None
        self._width = 0
        self._logged = -math.inf

    def show(self, text: str, *, is_last: bool = False) -> None:
        """The last text stays."""
        if is_notebook():
            from IPython.display import Pretty, display

            if self._display:
                self._display.update(Pretty(text))
            else:
                self._display = display(Pretty(text), display_id=True)
        elif is_terminal() and not is_last:
            text = text[: shutil.get_terminal_size().columns - 1]
            print(f"\r{text:{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = max(self._width, len(text))
        elif is_last or time.monotonic() - self._logged >= _PAUSE:
            self.erase()
            self._logged = time.monotonic()
            print(text, file=sys.stderr, flush=True)

    def erase(self) -> None:
        """From a terminal, to make room for other output."""
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0
