"""The command line's grammar."""

import argparse

_STATUS = (
    "exit status: 0 success, 1 filter and solver disagree or a plan breaks a rule, 2 bad input, "
    "3 no verdict"
)
_PLAN = "plan, a .json or .dzn file with values of the variables"


def _positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 10**6:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 to 1,000,000")
    return int(text)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version  # here, as it would slow every command's start

        print(f"seqbin {version('seqbin')}")
        parser.exit()


def parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="seqbin",
        description="Constraints that count along a sequence: filter, solve and cross-check.",
        epilog=_STATUS,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="print the version, and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)

    check = command("check", "check the filter against the solutions that solvers find")
    check.add_argument(
        "files", nargs="*", metavar="FILE", help="instance files; - is standard input"
    )
    check.add_argument(
        "--solver", action="append", help="may be repeated (default: gecode and chuffed)"
    )
    check.add_argument(
        "--random",
        type=_positive,
        metavar="K",
        help="add K random instances (default: 128 if no FILE)",
    )
    check.add_argument(
        "--constraint",
        action="append",
        metavar="NAME",
        help="make random instances of this constraint only; may be repeated",
    )
    check.add_argument(
        "--max-length", type=int, metavar="M", help="the most variables in a random instance"
    )
    check.add_argument(
        "--max-values", type=int, metavar="D", help="the most values in one of their domains"
    )
    check.add_argument(
        "--seed", type=int, default=0, metavar="S", help="of the random instances (default: 0)"
    )
    check.add_argument(
        "--filter",
        "--method",
        default="exact",
        help="exact (the default), paper, or your own as FILE.py:FUNCTION or MODULE:FUNCTION",
    )
    check.add_argument(
        "--encoding",
        action="append",
        metavar="NAME",
        help="of the library; may be repeated (default: all of them, or auto for your own filter)",
    )
    check.add_argument("--mode", choices=["auto", "enumerate", "probe"], default="auto")
    check.add_argument(
        "--time-limit",
        type=float,
        default=60,
        metavar="SECONDS",
        help="for each instance (default: 60)",
    )
    check.add_argument(
        "--jobs", type=_positive, default=1, metavar="J", help="solvers to run at once"
    )
    check.add_argument(
        "--save", metavar="FILE", help="write the smallest disagreement to this new file"
    )

    filter_ = command("filter", "print an instance's filtered domains")
    filter_.add_argument("file", metavar="FILE", help="an instance file; - is standard input")
    filter_.add_argument("--method", choices=["exact", "paper"], default="exact")
    filter_.add_argument("--json", action="store_true", help="print feasible, n and x as JSON")

    solve = command("solve", "run a MiniZinc model with the library on the include path")
    solve.usage = "seqbin solve MODEL [DATA ...] [--solver SOLVER] [MiniZinc flags]"
    solve.add_argument(
        "--solver",
        help="auto (the default), gecode, chuffed, highs, cp-sat, or another name, id or tags",
    )

    solve.add_argument("--start", metavar="FILE", help=f"begin the search from this {_PLAN}")
    solve.add_argument("--fixed", metavar="FILE", help=f"keep the cells of this {_PLAN}")
    solve.add_argument(
        "--fewest-changes", action="store_true", help="change as few cells of the start as possible"
    )

    explain = command("explain", "say which of a model's rules cannot hold together")
    explain.add_argument("--fixed", metavar="FILE", help=f"keep the cells of this {_PLAN}")
    audit = command("audit", "list the rules of a model that a plan breaks")
    audit.add_argument("--plan", metavar="FILE", required=True, help=f"the {_PLAN}")
    for each, more in (explain, "[--fixed FILE]"), (audit, "--plan FILE"):
        each.usage = f"{each.prog} MODEL [DATA ...] {more} [--time-limit SECONDS] [-D ...] [-I ...]"
        each.add_argument("--time-limit", type=float, metavar="SECONDS")

    command("path", "print the library's folder, for minizinc -I")
    bundle = command("bundle", "print the library as one file, for the MiniZinc IDE and Playground")
    bundle.add_argument(
        "--all", action="store_true", help="every constraint, not only seq_bin_globals.mzn's four"
    )
    command("doctor", "say which MiniZinc and solvers there are, and how to mend what is missing")
    command("build-solver", "build and register the solver seqbin: Gecode with a native propagator")

    if argv[:1] in (["solve"], ["explain"], ["audit"]):
        args, rest = parser.parse_known_args(argv)
        args.minizinc = rest
        return args
    if argv[:1] == ["check"]:
        return check.parse_intermixed_args(argv[1:], argparse.Namespace(command="check"))
    return parser.parse_args(argv)
