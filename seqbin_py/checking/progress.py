"""How far a campaign has come: a bar on a terminal, and a line anywhere else."""

import time
from collections.abc import Generator, Iterable

from tqdm import tqdm

from ..notices import StatusLine, is_terminal
from .report import Report

_PAUSE = 0.5  # seconds; reports come in bursts


def with_progress(
    reports: Iterable[Report], label: str, total: int
) -> Generator[Report, None, None]:
    if is_terminal():
        # Reports come a batch at a time, so only the average rate means anything.
        with tqdm(reports, label, total, leave=False, unit="check", smoothing=0) as bar:
            yield from bar
        return
    line = StatusLine()
    line.show(f"{label}: 0/{total} checked")
    started = said = time.monotonic()
    for done, report in enumerate(reports, 1):
        if (now := time.monotonic()) - said >= _PAUSE or done == total:
            said = now
            line.show(f"{label}: {done}/{total} checked in {now - started:.0f} s")
        yield report
