"""Passes MiniZinc's FlatZinc to a solver's worker, and what that finds back to MiniZinc."""

import json
from dataclasses import dataclass, field

from ...solvers.search import Verdict
from ..pool import Worker
from .request import Request

UNKNOWN = f"{Verdict.NO_PROOF.value}\n".encode()


@dataclass
class Link:
    """MiniZinc takes it for a program that it has started."""

    solver: Worker
    request: Request
    #: Once the solver has ended: the "what" and the "message" of its error, if it had one.
    outcome: dict[str, str] | None = None
    #: Whether MiniZinc is waiting for the end of the solver's output.
    is_open: bool = False
    _texts: list[bytes] = field(default_factory=list)
    _spare: bytes = UNKNOWN
    _is_asked: bool = False

    def stand_in(self) -> str | None:
        """The solver of MiniZinc's own to run instead, if the wheel cannot serve these flags."""
        flags = self.request.settings.own
        answer = self.solver.ask("run", {"flags": flags}) if flags else None
        return answer.get("stand-in") if answer else None

    def start(self, flatzinc: bytes, **request: object) -> None:
        self.is_open = True
        self.solver.start(settings=vars(self.request.settings), **request)
        self.solver.send("input", flatzinc)

    def take(self, kind: str, body: bytes, *, has_overrun: bool) -> None:
        """A frame of the solver's, or MiniZinc's "more"."""
        self._is_asked |= kind == "more"
        if kind == "text":
            self._texts.append(body)
        elif kind == "spare":
            self._spare = body
        elif kind in ("exit", "dead") and self.outcome is None:
            death = {} if has_overrun else {"what": "solver error"}
            self.outcome = json.loads(body) if kind == "exit" else death
            is_needed = self._spare != UNKNOWN if self.outcome else kind == "dead"
            self._spare *= is_needed

    def answer(self, compiler: Worker) -> None:
        """MiniZinc gets text only as it asks, so that a quick solver is held up."""
        if not self._is_asked:
            return
        text = b"".join(self._texts)
        self.solver.taken(len(self._texts))
        self._texts.clear()
        if self.outcome is not None:
            text, self._spare = text + self._spare, b""
        if text or self.outcome is not None:
            compiler.send("input", text)  # an empty one is the end
            self._is_asked, self.is_open, self.solver.is_busy = False, bool(text), bool(text)
