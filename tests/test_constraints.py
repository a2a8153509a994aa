"""What Python callers may pass, and what they are told when they may not."""

import copy
import itertools
import json
import operator
import pickle
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from cases import domains

import seqbin_py as sb

PLAIN = [[0], [0, 1, 2], [0]]
SPELLINGS = {
    "ints": lambda: [0, [0, 1, 2], 0],
    "sets": lambda: ({0}, frozenset({2, 1, 0}), {0: 1}.keys()),
    "unsorted": lambda: [(0, 0), [2, 0, 1, 2], [0]],
    "generators": lambda: (iter(domain) for domain in PLAIN),
    "groups": lambda: (
        (v for _, v in group)
        for _, group in itertools.groupby(
            ((i, v) for i, d in enumerate(PLAIN) for v in d), lambda pair: pair[0]
        )
    ),
    "ranges": lambda: [range(1), range(2, -1, -1), range(0, 1, 10**30)],
    "numpy": lambda: [np.int8(0), np.array([2, 1, 0], np.uint64), np.array(0)],
    "rows": lambda: np.asfortranarray([[0, 0, 0], [2, 1, 0], [0, 0, 0]]),
    "floats": lambda: [0.0, np.array([0.0, 1.0, 2.0]), [False]],
    "mask": lambda: sb.Domains.from_mask(np.array([[1, 0, 0], [1, 1, 1], [1, 0, 0]], bool)),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_spellings_of_x(spelling):
    constraint = sb.change([1, 2], SPELLINGS[spelling](), "!=")
    assert constraint.x == PLAIN
    assert domains(constraint.filter()) == [[2], [0], [1, 2], [0]]


@pytest.mark.parametrize(
    "n",
    [
        2,
        np.int64(2),
        {2, 9},
        np.array([2, 1]),
        range(1, 10**12),
        range(10**30, 0, -2),
        iter([2, -5]),
    ],
)
def test_spellings_of_n(n):
    assert sb.change(n, PLAIN, "!=").filter().n == [2]


def test_results_are_plain_ints():
    constraint = sb.change(2, np.array([0, 1, 0]), "!=")
    assert json.dumps(
        [domains(constraint.filter()), constraint.solution(), constraint.count()]
    ) == ("[[[2], [0], [1], [0]], [2, [0, 1, 0]], 1]")


def test_arguments_are_neither_changed_nor_kept():
    n, x, rows = np.array([2, 1]), [[0], np.array([2, 0, 1]), [0]], np.array([[0, 1], [1, 2]])
    saved = copy.deepcopy((n, x, rows))
    first, second = sb.change(n, x, "!="), sb.change(0, rows, "!=")
    first.filter(), first.filter("paper"), second.filter()
    np.testing.assert_equal((n, x, rows), saved)
    n[:], x[1][:], rows[:] = 0, 0, 7
    assert (first.n, first.x, second.x) == ([1, 2], PLAIN, [[0, 1], [1, 2]])


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (operator.eq, "=="),
        (operator.ne, "!="),
        (operator.lt, "<"),
        (operator.le, "<="),
        (operator.gt, ">"),
        (np.greater_equal, ">="),
    ],
)
def test_operators_take_the_fast_path(function, name):
    x = [range(10**5)] * 3  # far too many values for a table
    assert sb.change(2, x, function).filter() == sb.change(2, x, name).filter()


@pytest.mark.parametrize(
    "constraint",
    [sb.change(0, [[1], []], "<"), sb.smooth([], 0, [1]), sb.seq_bin(1, [[]], [], [])],
    ids=repr,
)
def test_an_empty_domain_is_infeasible(constraint):
    result = constraint.filter()
    assert (result.feasible, constraint.count(), constraint.solution()) == (False, 0, None)
    assert not any(domains(result))


def test_constraints_can_be_sent_to_other_processes():
    constraint = sb.seq_bin(range(10**12), PLAIN, [(0, 1)], "<=")
    assert pickle.loads(pickle.dumps(constraint)).filter() == constraint.filter()


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: sb.change(1, [[0], [1.5]], "<"), ValueError, r"x\[1\]: 1.5 is not"),
        (lambda: sb.change(1, [np.array([0, 1.5, 2])], "<"), ValueError, "1.5 is not"),
        (lambda: sb.change(1, [np.array([np.nan])], "<"), ValueError, "nan is not"),
        (lambda: sb.change(1, [[None]], "<"), TypeError, "None is not"),
        (lambda: sb.change("1", [], "<"), TypeError, "n: '1' is not"),
        (lambda: sb.change(1, 5, "<"), TypeError, "sequence of domains"),
        (lambda: sb.change(1, {1, 2}, "<"), TypeError, "sequence of domains"),
        (lambda: sb.change(1, np.ones((2, 3), bool), "<"), TypeError, "from_mask"),
        (lambda: sb.change(1, [2**63], "<"), ValueError, "64 bits"),
        (lambda: sb.change(1, [np.array([2**63], np.uint64)], "<"), ValueError, "64 bits"),
        (lambda: sb.change(1, [range(2**63 - 1, 2**63 + 1)], "<"), ValueError, "64 bits"),
        (lambda: sb.change(1, [], "=>"), ValueError, "unknown relation '=>'"),
        (lambda: sb.change(1, [], None), TypeError, "a name, a callable or pairs"),
        (lambda: sb.change(1, [], lambda v: v), TypeError, "two arguments"),
        (lambda: sb.seq_bin(1, [], "=", [(1, 2, 3)]), ValueError, r"b\[0\].* not a pair"),
        (lambda: sb.seq_bin(1, [], np.eye(2, dtype=bool), "<"), TypeError, "argwhere"),
        (lambda: sb.smooth(1, -1, []), ValueError, "negative"),
        (lambda: sb.smooth(1, [[1]], 2), TypeError, "tolerance"),
        (lambda: sb.Domains.from_mask(np.ones(3, bool)), ValueError, "2 dimensions"),
        (lambda: sb.Domains.from_mask([[1, 0]]), TypeError, "Boolean"),
        (lambda: sb.change(0, [], "<").filter("fast"), ValueError, "unknown method"),
    ],
)
def test_bad_arguments(call, kind, message):
    with pytest.raises(kind, match=message) as caught:
        call()
    assert isinstance(caught.value, sb.SeqBinError)


@pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS")
@pytest.mark.full
def test_limits_under_a_memory_cap():
    """Each of these would need far more than the 500 MB that it is left."""
    program = """
    import itertools, resource, psutil, numpy as np, seqbin_py as sb
    from seqbin_py.errors import LimitError
    sb.change(0, [0, 0], "<").filter()
    cap = psutil.Process().memory_info().vms + 500 * 2**20
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    odd = lambda v, w: (v + w) % 3
    for call in [
        lambda: sb.change(0, [range(10**12)], "<"),
        lambda: sb.change(0, [range(10**30)], "<"),
        lambda: sb.change(0, range(10**12), "<"),
        lambda: sb.change(0, [range(10**6)] * 1000, "<"),
        lambda: sb.change(0, [itertools.count()], "<"),
        lambda: sb.change(0, itertools.count(), "<"),
        lambda: sb.change(0, itertools.repeat([0, 1]), "<"),
        lambda: sb.change(0, (range(k % 999) for k in itertools.count()), "<"),
        lambda: sb.change(0, np.broadcast_to(0, (10**6, 10**6)), "<"),
        lambda: sb.Domains.from_mask(np.broadcast_to(True, (10**6, 10**6))),
        lambda: sb.change(0, [range(10**4)] * 3, odd).filter(),
        lambda: sb.change(0, [range(10**4)] * 3, odd).filter("paper"),
        lambda: sb.change(0, [range(2000)] * 3000, odd).filter(),
        lambda: sb.seq_bin(10**5, [range(3)] * 10**5, "=", odd).filter(),
        lambda: sb.change(5000, [range(10)] * 10**4, "!=").count(),
    ]:
        try:
            call()
        except LimitError as error:
            print(error)
    assert sb.change(range(-10**30, 10**30), [[-10**12, 10**12]] * 3, "<").filter().n == [0, 1]
    """
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("the limit is") == program.count("lambda: ")


def test_an_array_with_no_dimensions_is_no_relation():
    with pytest.raises(sb.SeqBinError, match="relation must be a name, a callable or pairs"):
        sb.change(1, [0, 1], np.array(3))
