"""`seqbin explain` and `seqbin audit`."""

import argparse

from ..errors import InputError
from ..rules import calls
from ..rules.inquiry import deadline_after, first_backend
from ..solving.api.instance import Instance
from ..solving.job import Job
from ..solving.progress import Progress
from ..solving.race.entry import AUTO
from .solve import read_inputs
from .status import DISAGREEMENT, INTERRUPTED, NO_VERDICT, SUCCESS


def run(args: argparse.Namespace) -> int:
    backend, seconds = first_backend(), calls.seconds_in(args.time_limit)
    _, files, flags = read_inputs(args.command, backend.arguments(args.minizinc))
    deadline, line = deadline_after(seconds), Progress(seconds, None)
    with line, Job(backend, files, flags) as job:
        for flag in (each for each in flags if each not in job.shape):
            raise InputError(f"{args.command} does not take {' '.join(flag.words())}")
        if args.command == "audit":
            report = calls.audit_job(job, args.plan, deadline, line)
            text, status = str(report), SUCCESS if report.ok else DISAGREEMENT
        else:
            problem = Instance._on(backend, AUTO, [])
            why = calls.explain_job(
                job,
                args.fixed,
                deadline,
                line,
                lambda own, left: problem._result_of(own, AUTO, left),
            )
            text, status = str(why), NO_VERDICT if why.satisfiable is None else SUCCESS
    print(text)
    return INTERRUPTED if line.outcome == "interrupted" else status
