"""Runs a solver from pip, and tells what it finds as a FlatZinc solver would.

"text" is for MiniZinc. "spare" is what MiniZinc is to get instead of the rest if this worker dies.
In a race, it also sends each solution as "share", and "bound" and "objection", and takes "offer".
It also answers the questions of solvers/questions.py.
"""

import contextlib
import json
import math
import os
import queue
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from types import ModuleType
from typing import Any, cast

from ...errors import SeqBinError, SolverError
from ...solvers.flatzinc import FlatZinc, Values
from ...solvers.questions import Question, Subject
from ...solvers.search import Search, Settings, Solver, Statistics, Verdict, kind_of
from . import Server

_BOUND_SECONDS, _RACING_BOUND_SECONDS = 0.5, 0.1


class _Solve:
    def __init__(self, server: Server, request: dict[str, Any], flatzinc: bytes) -> None:
        self._server, self._started = server, time.monotonic()
        self._settings = settings = Settings(**request["settings"])
        self._model = FlatZinc.read(flatzinc)
        self.search = Search(
            self._model,
            settings,
            self._started + request["seconds"],
            self._accept,
            warn=lambda message: self._send("warning", message),
            log=lambda text: self._send("err", text),
        )
        self._is_held = self._model.objective and not settings.is_intermediate
        self._held, self._statistics = "", cast(Statistics, {})

    def run(self, solver: Solver) -> None:
        """This thread reports the bound. HiGHS fixes its number of threads once for each caller."""
        search, bound, is_racing = self.search, math.inf, self._settings.is_racing
        with ThreadPoolExecutor(1) as thread:
            outcome, ended = thread.submit(solver.solve, search), threading.Event()
            outcome.add_done_callback(lambda _: ended.set())
            while not ended.wait(_RACING_BOUND_SECONDS if is_racing else _BOUND_SECONDS):
                if search.bound != bound and is_racing:
                    self._share_the_bound(bound := search.bound)
                elif search.bound != bound:
                    self._send("text", self._reported({"objectiveBound": (bound := search.bound)}))
        verdict, statistics = outcome.result()
        if is_racing:
            self._send("objection", search.objection)
        if is_racing and not verdict.is_proof:
            self._share_the_bound(statistics.get("objectiveBound", math.inf))
        text = self._held * (verdict in (Verdict.COMPLETE, Verdict.NO_PROOF))
        text += f"{verdict.value}\n" * (verdict.is_proof or search.best is None)
        self._send("text", text + self._reported(statistics or self._statistics, search.best))

    def _share_the_bound(self, bound: float) -> None:
        if self.search.is_bound_safe and self._model.objective and math.isfinite(bound):
            self._send("bound", json.dumps(bound))

    def _accept(self, values: Values, statistics: Statistics) -> None:
        if self._settings.is_racing and (objective := self._model.objective):
            shared = {"objective": values[objective], "values": self._model.shared(values)}
            self._send("share", json.dumps(shared))
        text = self._reported(statistics, values) + self._model.shown(values)
        self._held, self._statistics = text if self._is_held else "", statistics
        if not self._is_held:
            self._send("text", text)
        self._send("spare", self._held)

    def _reported(self, statistics: Statistics, values: Values | None = None) -> str:
        objective = self._model.objective
        numbers = {"objective": values[objective]} if values and objective else {}
        numbers |= {**statistics, "solveTime": round(time.monotonic() - self._started, 4)}
        if not objective:
            numbers.pop("objectiveBound", None)
        # JSON has no infinity.
        lines = (f"%%%mzn-stat: {k}={v!r}\n" for k, v in numbers.items() if math.isfinite(v))
        return ("".join(lines) + "%%%mzn-stat-end\n") * self._settings.has_statistics

    def _send(self, kind: str, text: str) -> None:
        self._server.send(kind, text.encode())


class _Blank(ModuleType):
    def __getattr__(self, name: str) -> type:
        return type(name, (), {})


def _load(name: str) -> ModuleType:
    """OR-Tools imports pandas, which takes longer than the rest, for calls that we never make."""
    with contextlib.suppress(Exception):
        sys.modules["pandas"] = _Blank("pandas")
        return import_module(f"...solvers.{name}", __package__)
    del sys.modules["pandas"]
    return import_module(f"...solvers.{name}", __package__)


def main(name: str) -> None:
    """That is the solver's module, which loads while MiniZinc compiles."""
    server, models, home = Server(), queue.SimpleQueue[bytes](), os.getcwd()
    loading = ThreadPoolExecutor(1).submit(_load, name)
    current: list[Search] = []
    subject: list[Subject] = []  # of the questions that are being asked
    offers: list[Any] = []  # the last of this run, which may come before its search begins

    def offer(body: bytes) -> None:
        offers[:] = [json.loads(body)]
        for search in current:
            search.rival = offers[0]

    def take(flatzinc: bytes) -> None:
        offers.clear()
        models.put(flatzinc)

    def run(request: dict[str, Any]) -> object:
        """Its answer to a question about flags or a model, or else its error if it has one."""
        try:
            if error := loading.exception():
                raise SolverError(f"{name.replace('_', '-')} does not load: {error}")
            solver = cast(Solver, loading.result())
            if "flags" in request:
                return {"stand-in": solver.stand_in(request["flags"])}
            if "question" in request:
                if request["is_new"]:
                    subject[:] = [Subject(FlatZinc.read(models.get()))]
                return subject[0].answer(solver, Question(**request["question"]))
            os.chdir(request["folder"])  # for the files that its flags name
            solve = _Solve(server, request, models.get())
            current.append(solve.search)
            solve.search.rival = next(iter(offers), None)
            solve.run(solver)
        except SeqBinError as error:
            return {"what": kind_of(error), "message": str(error)}
        finally:
            current.clear()
            os.chdir(home)
        return {}

    server.serve(run, {"input": take, "offer": offer})
