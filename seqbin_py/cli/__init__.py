"""The command `seqbin`. A command's module is imported only when it runs, for a quick start."""

import contextlib
import io
import os
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Sequence
from importlib import import_module

from ..errors import InputError, InputTypeError, SeqBinError
from ..library import bundle, lib_path
from .arguments import parse
from .status import BAD_INPUT, INTERRUPTED, NO_VERDICT, SUCCESS

_MODULES = {"build-solver": "build_solver", "explain": "rules", "audit": "rules"}


def main(argv: Sequence[str] | None = None) -> int:
    args = parse(sys.argv[1:] if argv is None else list(argv))
    in_main_thread = threading.current_thread() is threading.main_thread()
    if argv is None and in_main_thread:
        _take_over_the_process()
    try:
        status = SUCCESS
        if args.command == "path":
            print(lib_path())
        elif args.command == "bundle":
            print(bundle(whole=args.all), end="")
        else:
            status = import_module(f".{_MODULES.get(args.command, args.command)}", __name__).run(
                args
            )
        sys.stdout.flush()
        return status
    except SeqBinError as error:
        _say(str(error))
        return BAD_INPUT if isinstance(error, InputError | InputTypeError) else NO_VERDICT
    except MemoryError:
        _say("out of memory")
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _drop_unwritten_output()
        return 128 + 13
    except OSError as error:
        _say(f"{error.filename or 'cannot write the output'}: {error.strerror or error}")
        _drop_unwritten_output()
    except UnicodeError as error:
        _say(f"{error}; set LC_ALL to a UTF-8 locale")
    except Exception:  # Python's own status for it would be 1, which means a disagreement
        _say(f"this is a bug\n{traceback.format_exc()}")
    return NO_VERDICT


def _take_over_the_process() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
        signal.signal(signal.SIGHUP, signal.default_int_handler)
    warnings.formatwarning = lambda message, *_, **__: f"seqbin: {message}\n"
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors == "strict":
        sys.stdout.reconfigure(errors="backslashreplace")


def _say(message: str) -> None:
    with contextlib.suppress(OSError):
        print(f"seqbin: {message}", file=sys.stderr)


def _drop_unwritten_output() -> None:
    """Python flushes once more as it ends, and would fail again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
