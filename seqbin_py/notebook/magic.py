"""The cell magic `%%seqbin`, which solves the cell's model and returns the result."""

import argparse
import shlex
from typing import Any, NoReturn

from ..errors import InputError, SeqBinError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}\n{self.format_usage().strip()}")


def _parser() -> _Parser:
    parser = _Parser(prog="%%seqbin", add_help=False)
    parser.add_argument("data", nargs="*", help=".dzn or .json files")
    parser.add_argument("--solver", default="gecode")
    parser.add_argument("-a", "--all-solutions", action="store_true")
    parser.add_argument("-t", "--time-limit", type=float, metavar="SECONDS")
    parser.add_argument("-o", "--output", metavar="NAME", help="store the result in this variable")
    return parser


def register(shell: Any) -> None:
    from IPython.core.error import UsageError

    def seqbin(line: str, cell: str) -> Any:
        """%%seqbin [--solver S] [-a] [-t SECONDS] [-o NAME] [DATA ...]

        Solve the cell's MiniZinc model, with the library on the include path. A parameter that
        the model leaves open takes the value of the Python variable of its name.
        """
        try:
            return _solve(line, cell, shell.user_ns)
        except SeqBinError as error:
            raise UsageError(str(error)) from None  # shown in a line, without a traceback

    shell.register_magic_function(seqbin, "cell")


def _solve(line: str, cell: str, variables: dict[str, Any]) -> Any:
    from ..solving.models import assign, instance
    from ..solving.results import remember

    remember(None)
    try:
        words = shlex.split(line)
    except ValueError as error:
        raise InputError(str(error)) from None
    args = _parser().parse_intermixed_args(words)
    # The blank line stands for the magic's own, so that messages give the cell's line numbers.
    problem = instance("\n" + cell, args.data, args.solver)
    with problem.warm():
        if missing := [name for name in problem.input if name not in variables]:
            raise InputError(f"the model needs a Python variable for: {', '.join(missing)}")
        assign(problem, {name: variables[name] for name in problem.input})
        result = problem.solve(args.time_limit, all_solutions=args.all_solutions)
    if args.output:
        variables[args.output] = result
    return result
