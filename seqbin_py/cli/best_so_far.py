"""Follows what MiniZinc prints for `seqbin solve`, so as to know the best solution so far.

A solver that is stopped, at a time limit or by Ctrl-C, would take along a solution that it has not
printed. So it is asked for every improvement, and all but the last are dropped here. So is
whatever else MiniZinc prints only because this module has asked for it.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import InputError
from ..solving.data.declarations import Declarations
from ..solving.flags import (
    ALL_SOLUTIONS,
    LIST_SOLUTIONS,
    REPORT_BOUNDS,
    SEPARATORS,
    SHOW_IMPROVEMENTS,
    SOLVE_NOTHING,
    Argument,
    expanded,
    setting,
)
from ..solving.install.installations import Backend
from ..solving.progress import Progress
from ..solving.race import entry
from ..solving.race.answers import IS_STATUS, MARK, OBJECTIVE

_STATISTICS = {"-s", "--statistics"}
_TO_A_FILE = ("-o", "--output-to-file")
# With these, the last solution cannot be told from the others in what MiniZinc prints.
_RESHAPES_OUTPUT = re.compile(
    r"--output-(raw|non-canonical)|--(soln|solution)-comma|.*-msg$|--canonicalize|--ignore-"
)
# The model's own output may have a line of dashes.
_SEPARATOR = "---------- seq_bin"
# What --output-objective adds to a line of the JSON stream.
_IN_JSON = re.compile(rb'(?:, *)?"_objective" *: *(?:{[^}]*}|[^,}]*)|_objective = [^;]*;\\n')
_STATISTIC = re.compile(rb'(?:^%%%mzn-stat: |")(flatTime|objectiveBound)(?:=|": )([^,}\s]+)')
_IS_STATISTIC = (b"%%%mzn-stat", b"% Generated FlatZinc", b'{"type": "statistics"')


class Watch:
    """`flags` and `model` are what MiniZinc is to get in place of the user's flags.

    Give `take` each line that MiniZinc prints, and show what it yields. `held` has the rest, which
    belongs in `file` if there is one.
    """

    def __init__(
        self,
        backend: Backend,
        solver: str | None,
        flags: Sequence[Argument],
        model: Declarations,
        progress: Progress,
        has_stages: bool = False,
    ) -> None:
        self.flags, self.model = list(flags), ""
        self.file: Path | None = None
        self._progress, self._is_compiling = progress, True
        self._best: list[bytes] = []
        self._rest: list[bytes] = []
        self._objective: str | None = None
        self._added: set[str] = set()
        self._separator, self._is_cut, self._unended = b"----------", False, b""
        try:
            given = list(expanded(flags, backend.configuration.get("extraFlags", [])))
        except InputError:  # MiniZinc will say what is wrong with the parameter file
            given = [Argument("--help")]
        names = {each.flag for each in given}
        files = [each for each in given if each.flag in _TO_A_FILE]
        is_readable = not (
            names & SOLVE_NOTHING or any(map(_RESHAPES_OUTPUT.match, names)) or {*files} - {*flags}
        )
        is_listing = names & {*ALL_SOLUTIONS, *LIST_SOLUTIONS, *SHOW_IMPROVEMENTS}
        self._is_held = bool(
            is_readable
            and model.has_objective
            and {"-a", "-i"} & set(backend.configuration.get("stdFlags", []))
            and not is_listing
        )
        others = [each for each in flags if is_listing or each.flag not in _TO_A_FILE]
        self.is_raced = is_readable and entry.is_raced(solver, others, model)
        if self._is_held:
            # MiniZinc would drop a better solution whose output is that of an earlier one.
            self.flags += [Argument("--intermediate-solutions"), Argument("--non-unique")]
        self._is_held |= (self.is_raced or has_stages) and bool(files)
        if has_stages and not is_readable:
            raise InputError("--start needs a solve whose solutions are printed in the usual way")
        if self._is_held or self.is_raced or has_stages:
            self._cut(given, files)
        if self._is_cut or (is_readable and progress.is_shown and not files):
            self._follow(names, backend, model)

    def _cut(self, given: list[Argument], files: list[Argument]) -> None:
        """Makes sure that we can tell where each solution ends."""
        for each in given:
            if each.flag in SEPARATORS:
                self._separator = (each.value or "").encode()
        self.file, self._is_cut = Path(files[-1].value or "") if files else None, True
        self.flags = [each for each in self.flags if each not in files]
        self.flags.append(Argument(SEPARATORS[0], _SEPARATOR))

    def _follow(self, names: set[str], backend: Backend, model: Declarations) -> None:
        wanted = ["--compiler-statistics", *["--solver-statistics"] * self._progress.is_shown]
        self._added = set() if names & _STATISTICS else {*wanted} - names
        if "--solver-statistics" in self._added and backend.bridge:
            self._added.add(REPORT_BOUNDS)
        has_item = "--json-stream" in names or setting(self.flags, "--output-mode") in (
            None,
            "item",
        )
        if model.has_objective and model.has_output_item and has_item:
            self.model = f'output [trace_stdout("{MARK} \\(_objective)\\n", "")];\n'
        elif model.has_objective:
            self._added |= {"--output-objective"} - names
        self.flags += map(Argument, sorted(self._added))

    def take(self, line: bytes) -> Iterator[bytes]:
        was_compiling = self._is_compiling and not line.startswith(IS_STATUS)
        line = self._without_ours(line)
        is_last = line.rstrip(b"\r\n") == _SEPARATOR.encode() and self._is_cut
        if is_last:
            line = line.replace(_SEPARATOR.encode(), self._separator) * bool(self._separator)
        is_last |= line.startswith(b'{"type": "solution"') and line.endswith(b"\n")
        if is_last or (line.rstrip() == self._separator and not self._is_cut):
            self._progress.note_solution(self._objective)
        if "--output-objective" in self._added and line.endswith(b",\n"):
            line, self._unended = self._unended, line  # its comma goes if the objective is next
        elif line:
            line, self._unended = self._unended + line, b""
        if was_compiling or not self._is_held:
            yield line
        elif is_last:
            self._best, self._rest = [*self._rest, line], []
        else:
            self._rest.append(line)

    def _without_ours(self, line: bytes) -> bytes:
        """Notes what the line says, and returns the part of it that the user has asked for."""
        if found := OBJECTIVE.search(line):
            self._objective = found[1].decode(errors="replace")
            is_json = line.startswith(b'{"type": "')
            if found[0].startswith(MARK.encode()):
                return b"" if is_json else line[: found.start()]
            if "--output-objective" not in self._added:
                return line
            if is_json:
                return _IN_JSON.sub(b"", line)
            if not line.endswith(b",\n"):
                self._unended = self._unended.replace(b",\n", b"\n")
            return b""
        # A trace of the model's own may have left its line open.
        start = max(0, line.find(_IS_STATISTIC[1])) if self._is_compiling else 0
        if not line.startswith(_IS_STATISTIC, start):
            return line
        self._progress.note_statistics({k.decode(): v for k, v in _STATISTIC.findall(line)})
        flag = "--compiler-statistics" if self._is_compiling else "--solver-statistics"
        if line.startswith((b"%%%mzn-stat-end", _IS_STATISTIC[2])):
            self._is_compiling = False
        return line[:start] if flag in self._added else line

    def held(self) -> Iterator[bytes]:
        yield from self._best
        # A run that was stopped may end within a solution.
        is_whole = any(line.startswith(IS_STATUS) for line in self._rest)
        for line in self._rest:
            if is_whole or line.startswith((*_IS_STATISTIC, b'{"type": "')):
                yield re.sub(rb'(nSolutions(=|": ))[1-9]\d*', rb"\g<1>1", line)
