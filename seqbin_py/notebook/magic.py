"""The cell magic `%%seqbin`, which solves the cell's model and returns the result."""

import argparse
import shlex
import unicodedata
from typing import Any, NoReturn

from ..errors import CALLER, Caller, InputError, SeqBinError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\n{self.format_usage().strip()}")


def _output_parser() -> _Parser:
    parser = _Parser(prog="%%seqbin", add_help=False)
    parser.add_argument("-o", "--output", metavar="NAME", help="store the result in this variable")
    return parser


def _parser() -> _Parser:
    parser = _output_parser()
    parser.add_argument("data", nargs="*", help=".dzn or .json files")
    parser.add_argument("--solver")
    parser.add_argument("-a", "--all-solutions", action="store_true")
    parser.add_argument("-t", "--time-limit", type=float, metavar="SECONDS")
    parser.add_argument("--start", metavar="PLAN")
    parser.add_argument("--fixed", metavar="PLAN")
    parser.add_argument("--fewest-changes", action="store_true")
    parser.add_argument("--explain", action="store_true")
    return parser


def register(shell: Any) -> None:
    from IPython.core.error import UsageError

    def seqbin(line: str, cell: str) -> Any:
        """%%seqbin [--solver S] [-a] [-t SECONDS] [-o NAME] [--explain] [DATA ...]

        Solve the cell's MiniZinc model, with the library on the include path. A parameter that
        the model leaves open takes the value of the Python variable of its name.
        With --explain, say which of its rules cannot hold together. --start PLAN, --fixed PLAN and
        --fewest-changes are as in `solve`, where PLAN is a Python variable or a file.
        """
        # Python's own name for the cell is a temporary file, whose one line holds the whole model.
        file = Caller.find().file
        name = " ".join(shell.compile.format_code_name(file) or [file])
        token = CALLER.set(Caller(name, 1, {"__name__": "__main__"}))
        try:
            return _run(line, cell, shell.user_ns)
        except SeqBinError as error:
            raise UsageError(str(error)) from None  # shown in a line, without a traceback
        finally:
            CALLER.reset(token)

    shell.register_magic_function(seqbin, "cell")


def _run(line: str, cell: str, variables: dict[str, Any]) -> Any:
    """However it ends, the variable that -o names no longer holds an earlier result."""
    from ..solving.results import last_result, remember

    remember(None)
    try:
        words = shlex.split(line)
    except ValueError as error:
        raise InputError(str(error)) from None
    args = _output_parser().parse_known_args(words)[0]
    outcome = None
    try:
        args = _parser().parse_intermixed_args(words)
        return (outcome := _solve(args, cell, variables))
    finally:
        if args.output:
            variables[args.output] = last_result() if outcome is None else outcome


def _solve(args: argparse.Namespace, cell: str, variables: dict[str, Any]) -> Any:
    from ..solving.api.models import assign, instance

    # The blank line stands for the magic's own, so that messages give the cell's line numbers.
    problem = instance("\n" + cell, args.data, args.solver)
    # Python keeps the names of its variables in this normal form.
    names = {
        name: name if name in variables else unicodedata.normalize("NFKC", name)
        for name in problem.input
    }
    if missing := [name for name in names.values() if name not in variables]:
        raise InputError(f"the model needs a Python variable for: {', '.join(missing)}")
    assign(problem, {name: variables[own] for name, own in names.items()})
    start, fixed = (variables.get(name, name) for name in (args.start, args.fixed))
    if args.explain:
        from ..rules.calls import explained

        return explained(problem, fixed, args.time_limit)
    plans = {"start": start, "fixed": fixed, "fewest_changes": args.fewest_changes}
    return problem.solve(args.time_limit, all_solutions=args.all_solutions, **plans)
