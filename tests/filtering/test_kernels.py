import importlib
import os
import pkgutil
import runpy
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import seqbin_py as sb
from seqbin_py import filtering


def python(code, **environment):
    done = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=os.environ | environment
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip(), done.stderr


def test_kernels_release_the_gil():
    found = pkgutil.walk_packages(filtering.__path__, "seqbin_py.filtering.")
    modules = [importlib.import_module(each.name) for each in found]
    kernels = [f for module in modules for f in vars(module).values() if hasattr(f, "py_func")]
    assert kernels
    assert all(kernel.targetoptions["nogil"] for kernel in kernels)


FILTER = "import seqbin_py as sb; assert sb.change(1, [[0, 1], 0], '!=').filter().x == [[1], [0]]\n"
KERNEL = "from seqbin_py.filtering.pairs.comparison_steps import short_steps as k\n"


@pytest.mark.full
def test_each_family_says_that_it_compiles_and_a_second_process_does_not(tmp_path):
    program = FILTER * 2 + "sb.change_cost(None, [0, 1], [[0, 1], [1, 0]]).filter()\n"
    program += KERNEL + "print(len(k.stats.cache_misses))"
    misses, said = python(program, NUMBA_CACHE_DIR=str(tmp_path))
    assert misses == "1"
    assert said.splitlines() == [
        "seqbin: compiling the filter for pairs of neighbours; later runs load it from a cache",
        "seqbin: compiling the filter for costs",
    ]
    assert python(program, NUMBA_CACHE_DIR=str(tmp_path)) == ("0", "")


def test_a_cache_that_names_a_type_which_has_moved_is_replaced(tmp_path, monkeypatch):
    """An upgrade leaves the cache of the release before it."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    for home in ("old_home", "new_home"):
        (tmp_path / f"{home}.py").write_text(
            "import collections\nPair = collections.namedtuple('Pair', 'a b')"
        )
        (tmp_path / "sums.py").write_text(
            f"from {home} import Pair\nfrom seqbin_py.filtering.kernels import kernel\n"
            "total = kernel(lambda pair: pair.a + pair.b)"
        )
        importlib.invalidate_caches()
        sums = runpy.run_module("sums")
        assert sums["total"](sums["Pair"](1, 2)) == 3
        assert sums["total"].stats.cache_path
        (tmp_path / f"{home}.py").unlink()
        del sys.modules[home]


def test_kernels_work_where_nothing_can_be_written():
    # Permissions do not stop root, so this leaves Numba only a place that cannot exist.
    setting = {"NUMBA_CACHE_LOCATOR_CLASSES": "UserWideCacheLocator", "XDG_CACHE_HOME": os.devnull}
    path, said = python(FILTER + KERNEL + "print(k.stats.cache_path)", **setting)
    assert (path, "no cache is writable" in said) == ("None", True)


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("shape", [(200_000, 2), (2, 200_000), (1000, 400)])
def test_allocations_stay_linear(method, shape):
    """A count of bytes, which no load on the machine changes. It would see per-value objects."""
    sb.smooth(0, 1, [[0, 1], [3]]).filter(method)
    tracemalloc.start()
    mask = np.ones(shape, bool)
    mask[0, 1:] = False
    x = sb.Domains.from_mask(mask)
    assert tracemalloc.get_traced_memory()[1] < 32 * len(x.values)
    tracemalloc.stop()
    for constraint in (sb.change(0, x, "!="), sb.smooth(0, 50, x), sb.increasing_nvalue(1, x)):
        tracemalloc.start()
        constraint.filter(method)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak <= 64 * len(x.values)
