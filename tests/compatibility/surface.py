"""What fracdengue offers, as lists of names. README.md says how released.json was made from it."""

import csv
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import fracdengue

HERE = Path(__file__).parent
STORED = HERE / "stored"


def arguments():
    """Each public function's or class's parameters, with their defaults."""
    found = {}
    for name in fracdengue.__all__:
        public = getattr(fracdengue, name)
        if not (inspect.isclass(public) and issubclass(public, Exception)):
            found[name] = [_written(one) for one in inspect.signature(public).parameters.values()]
    return found


def _written(parameter):
    plain = parameter.replace(annotation=parameter.empty)
    return f"{plain} by keyword" if parameter.kind == parameter.KEYWORD_ONLY else str(plain)


def classes():
    """Each public class's fields, methods and public bases."""
    found = {}
    for name in filter(lambda name: inspect.isclass(getattr(fracdengue, name)), fracdengue.__all__):
        family = getattr(fracdengue, name).__mro__
        members = {
            *dir(family[0]),
            *(key for one in family for key in inspect.get_annotations(one)),
        }
        bases = [
            f"is a {one.__name__}"
            for one in family[1:-1]
            if one.__module__ == "builtins" or one.__name__ in fracdengue.__all__
        ]
        found[name] = sorted(key for key in members - set(dir(Exception)) if key[0] != "_") + bases
    return found


def returned():
    """The columns or keys that each function returns. Those of `fit` are in stored/fit/fit.json."""
    model = STORED / "model.py"
    extras = {"bifurcation": "beta", "vary": {"beta": (0.1, 0.2), "nu": (0.1, 0.2)}, "evidence": 20}
    return {
        "data": list(fracdengue.data(STORED / "cases.csv")),
        "simulate": list(fracdengue.simulate(model, 2)),
        "analyze": keys_of(fracdengue.analyze(model, **extras)),
        "control": keys_of(fracdengue.control(model, 5)),
    }


def keys_of(value, path=""):
    """The dotted path of every key, however deep."""
    if isinstance(value, dict):
        paths = {f"{path}.{key}".lstrip("."): one for key, one in value.items()}
        return sorted({*paths, *(key for at, one in paths.items() for key in keys_of(one, at))})
    if isinstance(value, list):
        return sorted({key for one in value for key in keys_of(one, f"{path}[]")})
    return []


def flags():
    commands = re.findall(r"^  (\w+)  ", _said("--help").split("Commands:")[1], re.MULTILINE)
    options = {name: _said(name, "--help").split("Options:")[1] for name in commands}
    return {
        name: re.findall(r"(?:^  |[,/] )(--?[a-z][\w-]*)", text, re.MULTILINE)
        for name, text in options.items()
    }


def rules(folder):
    """Rules without wildcards, which are targets."""
    said = _said("reproduce", "--", "--list-target-rules", cwd=folder)
    return {"targets": sorted(re.findall(r"^(\w+)(?: \(.*)?$", said, re.MULTILINE))}


def results(run):
    """The files of a quick run by folder, the columns of each CSV, and the claims' ids."""
    top, found = Path(run) / "results", {}
    for file in sorted(path for path in top.rglob("*") if path.is_file()):
        found.setdefault(f"{file.parent.relative_to(run)}/", []).append(file.name)
        if file.suffix == ".csv":
            found[str(file.relative_to(run))] = columns_of(file)
    with (top / "claims.csv").open(encoding="utf-8", newline="") as lines:
        for row in csv.DictReader(lines):
            found.setdefault(f"claims of {row['paper']}", []).append(row["id"])
    return found


def columns_of(file):
    with file.open(encoding="utf-8", newline="") as lines:
        return next(csv.reader(lines))


def _said(*words, cwd=None):
    line = [sys.executable, "-m", "fracdengue", *words]
    done = subprocess.run(line, capture_output=True, text=True, cwd=cwd, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


if __name__ == "__main__":
    run = Path(sys.argv[1])
    parts = {
        "arguments": arguments(),
        "classes": classes(),
        "returned": returned(),
        "flags": flags(),
        "rules": rules(run),
        "results": results(run),
    }
    blocks = (
        f'"{part}": {{\n'
        + ",\n".join(f" {json.dumps({key: one})[1:-1]}" for key, one in lists.items())
        + "\n}"
        for part, lists in parts.items()
    )
    print("{\n" + ",\n".join(blocks) + "\n}")
