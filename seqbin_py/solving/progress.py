"""One line that says how a solve is getting on."""

import contextlib
import contextvars
import threading
import time
from collections.abc import Iterator, Mapping
from typing import Any, Self

from ..errors import InputTypeError
from ..notices import StatusLine, is_notebook, is_terminal
from .events import Stream

_QUIET_SECONDS = 2  # a solve that ends sooner shows nothing, unless it was asked to
_PAUSE = 0.5
_NO_BOUND = 1e20  # what MIP solvers give for infinity


class Progress:
    """Within its context, a thread shows what has been noted.

    `limit` is in seconds. With `is_shown` None, the line appears on a terminal or in a notebook.
    """

    def __init__(self, limit: float | None = None, is_shown: bool | None = False) -> None:
        if not (is_shown is None or isinstance(is_shown, bool)):
            raise InputTypeError(f"progress must be True, False or None, not {is_shown!r}")
        self.objective: object = None
        self.solutions = 0
        #: Replaces "solving" in the last line.
        self.outcome = "failed"
        self.is_solving = False
        #: May have the bound, the leading solver and a note.
        self.stream: Stream | None = None
        #: In place of the stage and the solutions.
        self.task = self.note = ""
        self._bound: float | None = None
        self._limit, self._is_asked = limit, bool(is_shown)
        self.is_shown = is_notebook() or is_terminal() if is_shown is None else is_shown
        self._started, self._has_appeared = time.monotonic(), False
        self._line, self._lock, self._ended = StatusLine(), threading.Lock(), threading.Event()

    def note_statistics(self, statistics: Mapping[str, Any]) -> None:
        self.is_solving |= "flatTime" in statistics
        with contextlib.suppress(KeyError, TypeError, ValueError):
            if abs(bound := float(statistics["objectiveBound"])) < _NO_BOUND:
                self._bound = bound

    def note_solution(self, objective: object) -> None:
        self.is_solving, self.objective = True, objective
        self.solutions += 1

    def on_interrupt(self, place: str) -> str:
        """What Ctrl-C says, if the solutions are at that place."""
        if self.objective is not None:
            return f"the best solution so far has the objective {number(self.objective)}; {place}"
        return f"{self._found()} so far" + f"; {place}" * bool(self.solutions)

    @contextlib.contextmanager
    def hidden(self) -> Iterator[None]:
        """For other output to the terminal."""
        with self._lock:
            self._line.erase()
            yield

    def __enter__(self) -> Self:
        if self._is_asked:
            self._show()
        if self.is_shown:
            # The context tells a notebook which cell the line belongs to.
            context = contextvars.copy_context()
            threading.Thread(target=context.run, args=[self._tick], daemon=True).start()
        return self

    def end(self) -> None:
        with self.hidden():
            self._ended.set()

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self.end()
        if self._has_appeared and (self._is_asked or not is_terminal()):
            outcome = "interrupted" if kind is KeyboardInterrupt else self.outcome
            self._line.show(self._text(outcome), is_last=True)

    def _tick(self) -> None:
        self._ended.wait(0 if self._is_asked else _QUIET_SECONDS - _PAUSE)
        while not self._ended.wait(_PAUSE):
            self._show()

    def _show(self) -> None:
        with self._lock:
            if not self._ended.is_set():
                self._has_appeared = True
                stage = self.task or ("solving" if self.is_solving else "compiling")
                self._line.show(self._text(stage))

    def _text(self, stage: str) -> str:
        clock, stream = f"{time.monotonic() - self._started:,.0f} s", self.stream or Stream([])
        parts = [clock + (f" of {number(self._limit)} s" if self._limit else "")]
        parts += filter(None, [self.note, stream.note])
        if self.objective is not None:
            leader = f" from {stream.leader}" if stream.leader else ""
            parts.append(f"best objective {number(self.objective)}{leader}")
        elif self.solutions or (stage == "solving" and not stream.note):
            parts.append(self._found())
        if (bound := self._bound if stream.bound is None else stream.bound) is not None:
            parts.append(f"bound {number(bound)}")
        return f"{stage}: {', '.join(parts)}"

    def _found(self) -> str:
        return f"{self.solutions or 'no'} solution" + "s" * (self.solutions > 1)


def number(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:.0f}" if abs(value) >= 10**5 else f"{value + 0.0:.6g}"
