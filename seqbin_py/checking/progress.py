"""How far a campaign has come: a bar on a terminal, and plain lines anywhere else."""

import sys
import time
from collections.abc import Generator, Iterable

from tqdm import tqdm

from .report import Report

_PAUSE = 10  # seconds between the lines of a log


def with_progress(
    reports: Iterable[Report], label: str, total: int
) -> Generator[Report, None, None]:
    if sys.stderr.isatty():
        # Reports come a batch at a time, so only the average rate means anything.
        with tqdm(reports, label, total, leave=False, unit="check", smoothing=0) as bar:
            yield from bar
        return
    print(f"{label}: 0/{total} checked", file=sys.stderr, flush=True)
    started = said = time.monotonic()
    for done, report in enumerate(reports, 1):
        if (now := time.monotonic()) - said >= _PAUSE:
            said = now
            print(
                f"{label}: {done}/{total} checked in {now - started:.0f} s",
                file=sys.stderr,
                flush=True,
            )
        yield report
