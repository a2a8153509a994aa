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
    SHOW_IMPROVEMENTS,
    SOLVE_NOTHING,
    Argument,
    expanded,
)
from ..solving.install.installations import Backend
from ..solving.progress import Progress

_STATISTICS = {"-s", "--statistics"}
_TO_A_FILE = ("-o", "--output-to-file")
_SEPARATORS = ("--soln-sep", "--soln-separator", "--solution-separator")
# With these, the last solution cannot be told from the others in what MiniZinc prints.
_RESHAPES_OUTPUT = re.compile(
    r"--output-(raw|non-canonical)|--(soln|solution)-comma|.*-msg$|--canonicalize|--ignore-"
)
# The model's own output may have a line of dashes.
_SEPARATOR = "---------- seq_bin"
_MARK = "seq_bin_objective"
# It need not be a number: a model may minimise a Boolean, or a member of an enum.
_OBJECTIVE = re.compile(rf'(?:{_MARK}|^_objective =|"_objective" *:) ([^;,}}\r\n]*)'.encode())
_STATISTIC = re.compile(rb'(?:^%%%mzn-stat: |")(flatTime|objectiveBound)(?:=|": )([^,}\s]+)')
_IS_STATISTIC = (b"%%%mzn-stat", b"% Generated FlatZinc", b'{"type": "statistics"')
_IS_STATUS = (b"=====", b'{"type": "status"')


class Watch:
    """`flags` and `model` are what MiniZinc is to get in place of the user's flags.

    Give `take` each line that MiniZinc prints, and show what it yields. `held` has the rest, which
    belongs in `file` if there is one.
    """

    def __init__(
        self, backend: Backend, flags: Sequence[Argument], model: Declarations, progress: Progress
    ) -> None:
        self.flags, self.model = list(flags), ""
        self.file: Path | None = None
        self._progress, self._is_compiling = progress, True
        self._best: list[bytes] = []
        self._rest: list[bytes] = []
        self._objective: str | None = None
        self._added: set[str] = set()
        self._separator = b"----------"
        try:
            given = list(expanded(flags, backend.configuration.get("extraFlags", [])))
        except InputError:  # MiniZinc will say what is wrong with the parameter file
            given = [Argument("--help")]
        names = {each.flag for each in given}
        files = [each for each in given if each.flag in _TO_A_FILE]
        is_readable = not (
            names & SOLVE_NOTHING or any(map(_RESHAPES_OUTPUT.match, names)) or {*files} - {*flags}
        )
        self._is_held = bool(
            is_readable
            and model.has_objective
            and {"-a", "-i"} & set(backend.configuration.get("stdFlags", []))
            and not names & {*ALL_SOLUTIONS, *LIST_SOLUTIONS, *SHOW_IMPROVEMENTS}
        )
        if self._is_held:
            self._hold(given, files)
        if self._is_held or (is_readable and progress.is_shown and not files):
            self._follow(names, backend, model)

    def _hold(self, given: list[Argument], files: list[Argument]) -> None:
        for each in given:
            if each.flag in _SEPARATORS:
                self._separator = (each.value or "").encode()
        self.file = Path(files[-1].value or "") if files else None
        self.flags = [each for each in self.flags if each not in files]
        # MiniZinc would drop a better solution whose output is that of an earlier one.
        self.flags += [Argument("--intermediate-solutions"), Argument("--non-unique")]
        self.flags.append(Argument(_SEPARATORS[0], _SEPARATOR))

    def _follow(self, names: set[str], backend: Backend, model: Declarations) -> None:
        wanted = ["--compiler-statistics", *["--solver-statistics"] * self._progress.is_shown]
        self._added = set() if names & _STATISTICS else {*wanted} - names
        if "--solver-statistics" in self._added and backend.bridge:
            self._added.add(REPORT_BOUNDS)
        # The objective is asked for only where it can be taken out of the output again.
        is_text = model.has_objective and "--json-stream" not in names
        if is_text and model.has_output_item:
            self.model = f'output [trace_stdout("{_MARK} \\(_objective)\\n", "")];\n'
        elif is_text and "--output-mode" not in names:
            self._added |= {"--output-objective"} - names
        self.flags += map(Argument, sorted(self._added))

    def take(self, line: bytes) -> Iterator[bytes]:
        was_compiling = self._is_compiling and not line.startswith(_IS_STATUS)
        line = self._without_ours(line)
        is_last = line.rstrip(b"\r\n") == _SEPARATOR.encode() and self._is_held
        if is_last:
            line = line.replace(_SEPARATOR.encode(), self._separator) * bool(self._separator)
        is_last |= line.startswith(b'{"type": "solution"') and line.endswith(b"\n")
        if is_last or (line.rstrip() == self._separator and not self._is_held):
            self._progress.note_solution(self._objective)
        if was_compiling or not self._is_held:
            yield line
        elif is_last:
            self._best, self._rest = [*self._rest, line], []
        else:
            self._rest.append(line)

    def _without_ours(self, line: bytes) -> bytes:
        """Notes what the line says, and returns the part of it that the user has asked for."""
        if found := _OBJECTIVE.search(line):
            self._objective = found[1].decode(errors="replace")
            if found[0].startswith(_MARK.encode()):
                return line[: found.start()]
            return b"" if "--output-objective" in self._added else line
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
        is_whole = any(line.startswith(_IS_STATUS) for line in self._rest)
        for line in self._rest:
            if is_whole or line.startswith((*_IS_STATISTIC, b'{"type": "')):
                yield re.sub(rb'(nSolutions(=|": ))[1-9]\d*', rb"\g<1>1", line)
