"""Print each dependency pinned to its lower bound, for `make test-lowest`."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for wanted in map(Requirement, project["dependencies"]):
    (lowest,) = (one.version for one in wanted.specifier if one.operator == ">=")
    print(f"{wanted.name}=={lowest}")
