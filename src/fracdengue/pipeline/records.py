"""Whether an output is current, by content alone: not by file times, and not from .snakemake/.

Each job leaves a record beside the results, with a fingerprint of its params (which carry its
config, seed and code) and the checksum of each file that it read and wrote.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from fracdengue.storage import checksum, fingerprint, write_text

#: By path. None for a file that is missing.
Checksums = dict[str, str | None]


@dataclass(frozen=True)
class Record:
    params: str
    inputs: Checksums
    outputs: Checksums

    @classmethod
    def read(cls, path: Path) -> "Record | None":
        try:
            record = cls(**json.loads(path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return None
        return (
            record if isinstance(record.inputs, dict) and isinstance(record.outputs, dict) else None
        )

    def write(self, path: Path) -> None:
        write_text(path, json.dumps(asdict(self), indent=1))


def record_path(job: Any) -> Path:
    """`job` is Snakemake's, in the workflow or in a script. Each has a log of its own name."""
    parts = Path(job.output[0]).parts
    results = Path(*parts[: parts.index("results") + 1 if "results" in parts else -1])
    return results / ".records" / f"{Path(job.log[0]).stem}.json"


def params_of(job: Any) -> str:
    return fingerprint(*map(str, job.params))


def checksums(paths: Iterable[str | Path]) -> Checksums:
    """A folder stands for the files in it."""
    return {file.as_posix(): checksum(file) if file.is_file() else None for file in _files(paths)}


def altered(recorded: Checksums) -> list[str]:
    """The files that are no longer as recorded."""
    found = checksums(recorded)
    return [path for path, expected in recorded.items() if found.get(path) != expected]


def inspect(job: Any) -> tuple[bool, list[str]]:
    """Whether a job's outputs are current, and those that exist but are not as it wrote them."""
    record = Record.read(record_path(job))
    if not record:
        return False, []
    changed = altered(record.outputs)
    is_current = (
        not changed
        and record.params == params_of(job)
        and record.inputs == checksums(job.input)
        and {file.as_posix() for file in _files(job.output)} <= record.outputs.keys()
    )
    return is_current, [path for path in changed if Path(path).exists()]


def _files(paths: Iterable[str | Path]) -> Iterator[Path]:
    for path in map(Path, paths):
        if path.is_dir():
            yield from sorted(x for x in path.iterdir() if x.is_file() and x.name[0] != ".")
        else:
            yield path
