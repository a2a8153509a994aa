"""Prints each requirement of the package at the lowest version that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
plotting = [r for r in project["optional-dependencies"]["notebook"] if r.startswith("matplotlib")]
for requirement in project["dependencies"] + plotting:
    print(re.sub(r">=([\d.]+).*", r"==\1", requirement))
