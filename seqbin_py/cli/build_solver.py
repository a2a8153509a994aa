"""`seqbin build-solver`."""

import argparse

from ..solving.install.native_solver import build
from .status import SUCCESS


def run(_: argparse.Namespace) -> int:
    print(f"Built the solver and registered it in {build()}")
    print("Use it with `minizinc --solver seqbin` or `seqbin solve MODEL --solver seqbin`.")
    return SUCCESS
