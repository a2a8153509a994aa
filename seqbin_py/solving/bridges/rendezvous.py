"""Where a bridge waits for the relay that MiniZinc starts, once it has compiled the model."""

import contextlib
import json
import os
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from multiprocessing.connection import Client, Listener
from pathlib import Path
from typing import Any

_LONGEST_FOLDER = 80  # bytes; the whole path of a socket must fit in about 100


class Rendezvous(contextlib.ExitStack):
    """`solver` is for MiniZinc's `--solver`. `answer` turns FlatZinc into the solver's output."""

    def __init__(
        self, configuration: dict[str, Any], answer: Callable[[bytes], Iterable[str]]
    ) -> None:
        super().__init__()
        is_short = len(os.fsencode(tempfile.gettempdir())) < _LONGEST_FOLDER
        parent = None if is_short or sys.platform == "win32" else "/tmp"
        scratch = tempfile.TemporaryDirectory("", "seqbin-", parent, ignore_cleanup_errors=True)
        folder = Path(self.enter_context(scratch))
        address = rf"\\.\pipe\{folder.name}" if sys.platform == "win32" else str(folder / "s")
        relay = [sys.executable, "-I", "-S", str(Path(__file__).with_name("relay.py")), address]
        self.solver = folder / "solver.msc"
        fields = {**configuration, "executable": relay, "inputType": "JSON"}
        self.solver.write_text(json.dumps(fields, ensure_ascii=False), "utf-8")
        self.has_met = False
        self.error: Exception | None = None
        self._listener = self.enter_context(Listener(address))
        self.callback(self._stop_waiting)
        threading.Thread(target=self._meet, args=[answer], daemon=True).start()

    def _meet(self, answer: Callable[[bytes], Iterable[str]]) -> None:
        # If the relay is gone, MiniZinc has ended, and says why.
        with contextlib.suppress(EOFError, OSError), self._listener.accept() as relay:
            self.has_met = True
            flatzinc = relay.recv_bytes()
            try:
                for text in answer(flatzinc):
                    relay.send_bytes(text.encode())
            except ConnectionError:
                raise
            except Exception as error:
                self.error = error

    def _stop_waiting(self) -> None:
        if not self.has_met:
            with contextlib.suppress(OSError):
                Client(self._listener.address).close()
