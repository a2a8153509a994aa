"""One solver in a race: its run, in a thread that posts each event."""

import contextlib
import queue
import re
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from ...errors import QUIET
from ..events import Event, Run
from ..reports.messages import blames_the_input
from .answers import Reader
from .leash import Leash
from .shares import Claim

#: Each runner's last event is "end".
Inbox = queue.SimpleQueue[tuple["Runner", Event]]

_OF_ONE_SOLVER = re.compile(
    "cannot hold the number|invalid integer literal|unsupported model|not supported", re.IGNORECASE
)


@dataclass(eq=False)
class Runner:
    name: str
    reader: Reader
    claim: Claim
    leash: Leash
    run: Run | None = None
    #: What has ended its thread, other than MiniZinc's own exit.
    error: Exception | None = None
    #: When it was first seen to be past compiling, by `time.monotonic`.
    solving_since: float | None = None
    has_ended: bool = False
    #: Its solutions as another solver from pip can take them, by their objective.
    shared: dict[float, bytes] = field(default_factory=dict)
    #: What it has said on standard error, and has not yet been passed on.
    said: list[bytes] = field(default_factory=list)
    _thread: threading.Thread | None = None
    _is_dropped: bool = False

    def start(self, make: Callable[[], Run], inbox: Inbox) -> None:
        def pump() -> None:
            QUIET.set(True)
            try:
                self.run = make()
                self.run.hold = self.leash.holding
                with contextlib.closing(self.run.events()) as events:
                    for event in () if self._is_dropped else events:
                        inbox.put((self, event))
            except Exception as error:
                self.error = error
            inbox.put((self, Event("end")))

        self._thread = threading.Thread(target=pump, daemon=True)
        self._thread.start()

    @property
    def has_started(self) -> bool:
        return self._thread is not None

    def note_solving(self) -> None:
        self.solving_since = self.solving_since or time.monotonic()

    @property
    def has_failed(self) -> bool:
        return bool(self.error or not self.run or self.run.code or self.reader.status == "ERROR")

    @property
    def blames_the_model(self) -> bool:
        """Whether its error is one that every solver would have."""
        errors = (line for line in self.reader.rest if line.startswith(b'{"type": "error"'))
        text = b"".join([*errors, self.run.stderr if self.run else b""]).decode(errors="replace")
        return not self.error and blames_the_input(text) and not _OF_ONE_SOLVER.search(text)

    def drop(self) -> None:
        if not self.has_ended:
            self.has_ended = self._is_dropped = True
            self.leash.cut()
            if self.run:
                self.run.stop()

    def join(self) -> None:
        """One that has no run yet may be fetching MiniZinc, and will start nothing."""
        if self._thread and self.run:
            self._thread.join()
