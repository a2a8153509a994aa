"""Runs a native MiniZinc, and ends it and its solver if the pool's process dies."""

import contextlib
import os
import queue
import subprocess
import threading
from typing import Any

from . import Server


class _Native:
    def __init__(self, executable: str) -> None:
        self._executable = executable
        self.server, self.answers = Server(), queue.SimpleQueue[bytes]()
        self._minizinc: subprocess.Popen[bytes] | None = None
        self._address, self._lock = "", threading.Lock()

    def run(self, request: dict[str, Any]) -> int:
        environment = request["environment"]
        if request["is_bridged"]:
            environment["SEQBIN_RELAY"] = self._address = self._address or self._listen()
        pipes: Any = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        try:
            with self._lock:
                self._minizinc = minizinc = subprocess.Popen(
                    [self._executable, *request["words"]],
                    cwd=request["folder"],
                    env=environment,
                    **pipes,
                )
        except OSError as error:
            self.server.send("err", f"cannot run {error.filename}: {error.strerror}\n".encode())
            return 1
        with minizinc:
            errors = threading.Thread(target=self._forward, args=["err", minizinc.stderr])
            errors.start()
            self._forward("out", minizinc.stdout)
            errors.join(1)
        return minizinc.returncode

    def _forward(self, kind: str, stream: Any) -> None:
        while part := os.read(stream.fileno(), 2**16):
            self.server.send(kind, part)

    def _listen(self) -> str:
        """For relay.py, which only a MiniZinc of ours can tell the key."""
        from multiprocessing import AuthenticationError
        from multiprocessing.connection import Listener

        key = os.urandom(16).hex()
        listener = Listener(("127.0.0.1", 0), authkey=key.encode())

        def meet() -> None:
            while True:
                errors = EOFError, OSError, AuthenticationError
                with contextlib.suppress(*errors), listener.accept() as relay:
                    self.server.send("flatzinc", relay.recv_bytes())
                    self.server.send("more")
                    while answer := self.answers.get():
                        relay.send_bytes(answer)
                        self.server.send("more")

        threading.Thread(target=meet).start()
        return f"{listener.address[1]} {key}"

    def leave(self) -> None:
        """MiniZinc passes SIGTERM on, and removes its files. Whatever survives that is killed."""
        self._lock.acquire()
        if self._minizinc and self._minizinc.poll() is None:
            import psutil

            family = psutil.Process().children(recursive=True)
            self._minizinc.terminate()
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._minizinc.wait(0.5)
            for member in family:
                with contextlib.suppress(psutil.Error):
                    member.kill()


def main(executable: str) -> None:
    native = _Native(executable)
    native.server.serve(native.run, {"input": native.answers.put}, native.leave)
