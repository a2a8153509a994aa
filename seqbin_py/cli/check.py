"""`seqbin check`."""

import argparse
import contextlib
import itertools
import os
import sys
import threading
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from ..checking.batching import check_on
from ..checking.campaign import campaign, checked_settings
from ..checking.generate.instances import EVERY_KIND, Family
from ..checking.library.cases import Case
from ..checking.library.selection import Share, can_check_any_forms, cases_of_files, random_cases
from ..checking.library.verdicts import check_library
from ..checking.models.calls import ENCODINGS
from ..checking.models.session import Abilities, Session
from ..checking.planning import Planner
from ..checking.progress import with_progress
from ..checking.report import Report, Settings
from ..checking.shrinking import shrink
from ..checking.tally import Tally
from ..constraints import Constraint
from ..errors import InputError
from ..instance_files import load, save, to_json
from ..solving.install.installations import select
from ..solving.pool import stop_all
from .own_filters import filter_named
from .status import DISAGREEMENT, NO_VERDICT, SUCCESS

Reports = Generator[Report, None, None]

_DEFAULT_RANDOM = 128
# A solver that cannot list solutions takes a run for each value of the widest domain.
_PROBED_LENGTH, _PROBED_VALUES = 24, 8
# The calls of the library check: for each random instance, at least, and on the files together.
_CALLS_PER_INSTANCE, _FEWEST_CALLS, _FILE_CALLS = 1.25, 48, 126


def run(args: argparse.Namespace) -> int:
    if args.save is not None:
        _require_a_new_file(Path(args.save))
    planned = campaigns(args)
    if args.filter == "exact" and not (args.files or args.random or args.jobs > 1):
        # A first run compiles the kernels for as long as two solvers take.
        planned[1:2] = [(solver, _begun(reports)) for solver, reports in planned[1:2]]
    try:
        tallies = [_tally(*each, args) for each in planned]
    except KeyboardInterrupt:
        stop_all()
        raise
    if raised := _least(tally.raised for tally in tallies):
        print(f"\nThe filter raised on this instance file:\n{to_json(raised[0].constraint)}")
        print(raised[0]._traceback, end="", file=sys.stderr)
    if disagreement := _least(tally.disagreement for tally in tallies):
        smallest = shrink(disagreement[0])
        print(f"\nShrunk to this instance file:\n{to_json(smallest.constraint)}\n{smallest}")
        if args.save:
            save(smallest.constraint, args.save)
        return DISAGREEMENT
    if not all(tally.checked for tally in tallies):
        print("seqbin: nothing was checked, as the filter skipped every instance", file=sys.stderr)
        return NO_VERDICT
    return NO_VERDICT if any(tally.is_inconclusive for tally in tallies) else SUCCESS


def campaigns(args: argparse.Namespace) -> list[tuple[str, Reports]]:
    """Each solver, with its reports. Bad arguments are refused before any of them runs."""
    count = _random_count(args)
    if not count and (args.constraint, args.max_length, args.max_values) != (None, None, None):
        raise InputError(
            "--constraint, --max-length and --max-values shape random instances; "
            "with files, ask for some with --random K"
        )
    filter_ = filter_named(args.filter)
    kinds = args.constraint or (EVERY_KIND if filter_ == "exact" else None)
    family = Family.of(args.seed, kinds, args.max_length, args.max_values, filter_ == "paper")
    encodings = args.encoding or (["auto"] if callable(filter_) else ENCODINGS)
    settings = checked_settings("", filter_, args.mode, encodings, args.time_limit)
    given = [load(file) for file in args.files]
    total = len(given) + count

    names = args.solver or ["gecode", "chuffed"]
    solvers = [Abilities.of(select(name)) for name in names]
    alike = list(filter(can_check_any_forms, solvers))

    def on(name: str, solver: Abilities) -> Reports:
        own = replace(settings, solver=name, survives=True, is_varied=not callable(filter_))
        modest = family.within(_PROBED_LENGTH, _PROBED_VALUES)
        drawn = filter(Planner(own, solver).suits, family if solver.lists_quickly else modest)
        constraints = itertools.chain(given, itertools.islice(drawn, count))
        cases: Iterable[Case] = []
        if given and not callable(filter_):
            cases = cases_of_files(given, _FILE_CALLS + total, own.encodings, solver)
        if count and not callable(filter_):
            share = Share(alike.index(solver), len(alike)) if solver in alike else Share()
            calls = max(_FEWEST_CALLS, round(_CALLS_PER_INSTANCE * count))
            cases = itertools.chain(
                cases, random_cases(family, calls, own.encodings, solver, share)
            )
        return _both_checks(constraints, total, cases, own, args.jobs)

    return list(zip(names, map(on, names, solvers), strict=True))


def _random_count(args: argparse.Namespace) -> int:
    return args.random or (0 if args.files else _DEFAULT_RANDOM)


def _require_a_new_file(file: Path) -> None:
    if os.path.lexists(file):
        raise InputError(f"{file} exists already; --save does not overwrite a file")
    try:
        file.touch(exist_ok=False)
        file.unlink()
    except OSError as error:
        raise InputError(f"--save cannot write {file}: {error.strerror}") from error


def _both_checks(
    constraints: Iterable[Constraint],
    total: int,
    cases: Iterable[Case],
    settings: Settings,
    jobs: int,
) -> Reports:
    """The cross-check's reports, and then those of the library check."""
    # Threads are enough: the work is in the solvers' processes.
    pool = ThreadPoolExecutor(jobs)
    try:
        session = Session(settings.solver)
        if jobs > 1:
            yield from campaign(constraints, total, settings, pool, jobs)
        else:
            yield from check_on(session, constraints, settings)
        yield from check_library(session, cases, settings)
    finally:
        pool.shutdown(wait=False)


def _begun(reports: Reports) -> Reports:
    """The same reports, on which work starts now. It does not hold up the program's end."""
    outcome: Future[list[Report]] = Future()

    def work() -> None:
        try:
            outcome.set_result(list(reports))
        except BaseException as error:
            outcome.set_exception(error)

    def results() -> Reports:
        yield from outcome.result()

    threading.Thread(target=work, daemon=True).start()
    return results()


def _tally(solver: str, reports: Reports, args: argparse.Namespace) -> Tally:
    total = len(args.files) + _random_count(args)
    tally, instances = Tally(), (report for report in itertools.islice(reports, total))
    shown = with_progress(instances, solver, total) if total > 1 else instances
    with contextlib.closing(reports), contextlib.closing(shown):
        for k, report in enumerate(shown, -len(args.files)):
            tally.add(report)
            if k < 0:
                tqdm.write(f"{args.files[k]}: {report}")
            elif report.status not in ("match", "skipped"):
                tqdm.write(f"random instance {k} of seed {args.seed}: {report}")
        for report in reports:
            tally.add(report)
            if not report:
                tqdm.write(f"a call of {report.constraint.kind}: {report}")
    print(tally, flush=True)
    return tally


def _least(reports: Iterable[Report | None]) -> list[Report]:
    """The smallest, in a list: a report that is no match is false."""
    return sorted((report for report in reports if report is not None), key=Tally.rank)[:1]
