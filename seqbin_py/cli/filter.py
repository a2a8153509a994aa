"""`seqbin filter`."""

import argparse
import json
import sys

from ..errors import SeqBinError
from ..instance_files import load
from ..instances.domains.domain import ANY, Domain
from ..instances.kinds import KINDS
from .status import SUCCESS

_NOT_EXACT = {
    "exact": "x is exact, but the totals are too many to list, so these are their bounds",
    "paper": "this method is not exact here; it may keep too much",
}


def run(args: argparse.Namespace) -> int:
    constraint = load(args.file)
    try:
        result = constraint.filter(args.method)
    except SeqBinError as error:
        raise type(error)(f"{args.file}: {error}") from None
    if args.json:
        # Only bounds on a total can be this long.
        n = list(result.n) if result.gac or result.n.size <= 10**6 else _whole(result.n)[1:-1]
        x = [list(domain) for domain in result.x]
        print(
            json.dumps({"feasible": result.feasible, "n": None if result.n == ANY else n, "x": x})
        )
    elif result.feasible:
        print(f"{KINDS[constraint.kind].count}: {_whole(result.n)}")
        for i, domain in enumerate(result.x):
            print(f"x[{i}]: {_whole(domain)}")
        if not result.gac and result.n != ANY:  # as it is where the costs have decimals
            print(f"seqbin: {_NOT_EXACT[args.method]}", file=sys.stderr)
    else:
        print("infeasible")
    return SUCCESS


def _whole(domain: Domain) -> str:
    return domain.text(most_runs=domain.size)
