"""What `help()` shows of the public names: every argument, and examples that run."""

import doctest
import inspect
import re

import matplotlib
import pytest
from matplotlib import pyplot

import seqbin_py as sb

NAMES = sorted(sb.__all__)


def callables(public):
    """A function; or a class with its own constructor and its public methods."""
    if not inspect.isclass(public):
        return [public]
    own = [name for name in vars(public) if not name.startswith("_")]
    methods = filter(inspect.isroutine, (getattr(public, name) for name in own))
    return [*[public] * ("__init__" in vars(public)), *methods]


def unexplained(function):
    """The arguments that have no entry of their own, and are not named in backticks."""
    text = function.__doc__ or ""
    if inspect.isclass(function):
        text += function.__init__.__doc__ or ""
    return [
        name
        for name in inspect.signature(function).parameters
        if name != "self" and not name.startswith("_")
        if not re.search(rf"^ +\**{name}: |`\**{name}`", text, re.MULTILINE)
    ]


@pytest.mark.parametrize("name", NAMES)
def test_every_argument_is_explained(name):
    for each in callables(getattr(sb, name)):
        assert each.__doc__, each
        assert not unexplained(each), each


@pytest.mark.parametrize("name", NAMES)
def test_there_is_an_example_and_it_runs(name, tmp_path, monkeypatch):
    matplotlib.use("Agg")
    monkeypatch.chdir(tmp_path)
    public, runner = getattr(sb, name), doctest.DocTestRunner(verbose=False)
    assert ">>> " in public.__doc__
    for test in doctest.DocTestFinder().find(public, globs={"sb": sb}):
        assert not runner.run(test).failed, test.name
    pyplot.close("all")
    assert runner.tries


def test_an_argument_that_only_the_example_names_is_not_explained():
    def function(first, second, third):
        """Of `first`.

        Args:
            second: Another.

        >>> function(1, 2, third=3)
        """

    assert unexplained(function) == ["third"]
