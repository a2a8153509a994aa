"""The programs that the pool keeps running, and the frames in which they talk to it.

A frame is a line with its kind and the length of its body, and then that body. A worker gets "run",
and ends its answer with "exit". It leaves at "leave" and when its input ends, which is how it
learns that its parent has died. wasm/main.cjs does the same in JavaScript.
"""

import contextlib
import json
import os
import re
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, Any, NoReturn

_HEAD = re.compile(rb"([a-z]+) (\d+)\n")
_START = """import sys; name, argument, root, *path = sys.argv[1:]
sys.path = [root] * (root not in sys.path) + sys.path + path
__import__(name, fromlist=["main"]).main(argument)"""


def command(name: str, argument: str) -> tuple[str, ...]:
    """That which calls `main(argument)` in this module here. It finds packages where we do."""
    path = [str(Path(__file__).parents[3]), *filter(os.path.isabs, map(str, sys.path))]
    return sys.executable, "-P", "-c", _START, f"{__name__}.{name}", argument, *path


def write(stream: IO[bytes], kind: str, body: bytes = b"") -> None:
    """If the other side has died, the end of its own frames will say so."""
    with contextlib.suppress(OSError, ValueError):
        stream.write(b"%b %d\n%b" % (kind.encode(), len(body), body))
        stream.flush()


def read(stream: IO[bytes]) -> Iterator[tuple[str, bytes]]:
    for head in filter(None, map(_HEAD.fullmatch, stream)):
        if len(body := stream.read(int(head[2]))) == int(head[2]):
            yield head[1].decode(), body


class Server:
    """A worker's side. Each run has a thread, so that this one is free to see its input end."""

    def __init__(self) -> None:
        # A solver may print by itself. On Windows, loading a DLL waits for a read of file 0 to end.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        signal.signal(signal.SIGINT, lambda *_: None)  # with which MiniZinc stops its solver there
        self._lock = threading.Lock()

    def send(self, kind: str, body: bytes = b"") -> None:
        with self._lock:
            write(self._output, kind, body)

    def serve(
        self,
        run: Callable[[Any], object],
        takers: Mapping[str, Callable[[bytes], object]],
        leave: Callable[[], object] = lambda: None,
    ) -> NoReturn:
        """What `run` returns is its "exit". `takers` get the other frames, by their kind."""

        def answer(request: Any) -> None:
            try:
                self.send("exit", json.dumps(run(request)).encode())
            except BaseException:
                sys.excepthook(*sys.exc_info())
                os._exit(1)

        kind, request = "", {}
        for kind, body in read(self._input):
            if kind == "run":
                threading.Thread(target=answer, args=[request := json.loads(body)]).start()
            elif kind in takers:
                takers[kind](body)
            elif kind == "ping":
                self.send("exit", b"0")
            else:
                break
        leave()
        if kind != "leave" and request.get("scratch"):
            shutil.rmtree(request["scratch"], ignore_errors=True)
        os._exit(0)
