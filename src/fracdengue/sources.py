"""Fingerprint a module with all that it imports. Snakemake watches one file only."""

import re
from functools import cache
from pathlib import Path

from fracdengue.storage import fingerprint

PACKAGE = Path(__file__).parent

# Imports inside functions count too. The package writes every import of itself in this form.
_IMPORT = re.compile(r"^\s*from (fracdengue[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
# So does each printed table that is read by a call in this form.
_TABLE = re.compile(r'printed_table\("(\w+)", "(\w+)"\)')
_LIBRARY = re.compile(r"^ *(?:import|from(?= [\w.]+ import )) (\w+)", re.MULTILINE)
# A table of case counts is also a case file that users open, so it goes by its place's name.
_CASE_TABLES = {("akter", "table1"): "bangladesh.csv"}


def workflow_root() -> Path:
    """The folder of the Snakefile: inside a wheel's package, or above a checkout's."""
    bundled = PACKAGE / "bundled"
    return bundled if (bundled / "Snakefile").exists() else PACKAGE.parents[1]


@cache
def code_fingerprint(*roots: str | Path) -> str:
    """Changes with any of these modules or files, and with all that they import."""
    return fingerprint(*sorted(map(_digest, source_files(*roots))))


@cache
def libraries_imported() -> frozenset[str]:
    """The top-level names that the package imports anywhere, even within a function."""
    texts = (path.read_text("utf-8", errors="replace") for path in PACKAGE.rglob("*.py"))
    return frozenset(name for text in texts for name in _LIBRARY.findall(text))


def table_file(paper: str, name: str) -> Path:
    return workflow_root() / "resources" / _CASE_TABLES.get((paper, name), f"{paper}/{name}.csv")


def source_files(*roots: str | Path) -> set[Path]:
    pending = [root if isinstance(root, Path) else _file_of(root) for root in roots]
    found: set[Path] = set()
    while pending:
        path = pending.pop()
        if path and path not in found:
            found.add(path)
            pending.extend(_imports(path))
    return found


@cache
def _imports(path: Path) -> list[Path | None]:
    if path.suffix != ".py":
        return []
    modules, text = [], path.read_text("utf-8", errors="replace")
    for module, names in _IMPORT.findall(text):
        modules += [module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))]
    tables = [table_file(paper, name) for paper, name in _TABLE.findall(text)]
    return [*map(_file_of, modules), *filter(Path.is_file, tables)]


@cache
def _file_of(module: str) -> Path | None:
    path = PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return path if path.is_file() else None


@cache
def _digest(path: Path) -> str:
    return fingerprint(path.read_bytes())
