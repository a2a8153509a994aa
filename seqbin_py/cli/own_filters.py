"""Finds the filter that `--filter` names."""

import functools
import importlib.machinery
import importlib.util
import os
import pkgutil
import sys
from pathlib import Path
from types import ModuleType

from ..checking.report import Filter
from ..errors import InputError


def filter_named(name: str) -> Filter:
    place, colon, function = name.rpartition(":")
    if name.lower().endswith(".py"):
        raise InputError(f"name the filter's function too, as in --filter {name}:my_filter")
    if not colon:
        return name
    try:
        if place.lower().endswith(".py"):
            found = functools.reduce(getattr, function.split("."), _module_in(Path(place)))
        else:
            sys.path.append(os.getcwd())
            found = pkgutil.resolve_name(name)
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"cannot load the filter {name}: {cause}") from error
    if not callable(found):
        raise InputError(f"the filter {name} is not a function")
    return found


def _module_in(file: Path) -> ModuleType:
    """As for a script, it can import the files beside it."""
    file = file.expanduser().absolute()
    sys.path.append(str(file.parent))
    name = file.stem if file.stem not in sys.modules else f"{file.stem}_filter"
    loader = importlib.machinery.SourceFileLoader(name, str(file))
    spec = importlib.util.spec_from_file_location(name, file, loader=loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    loader.exec_module(module)
    return module
