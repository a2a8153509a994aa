"""Wakes the workers that a race has paused if the pool's process dies, so that they can leave."""

import contextlib
import json

import psutil

from . import Server


def main(_: str) -> None:
    paused: list[psutil.Process] = []

    def take(pids: bytes) -> None:
        paused.clear()
        for pid in json.loads(pids):
            with contextlib.suppress(psutil.Error):
                paused.append(psutil.Process(pid))

    def leave() -> None:
        for process in paused:
            with contextlib.suppress(psutil.Error):
                process.resume()

    Server().serve(lambda _: None, {"input": take}, leave)
