"""A quick run writes over a full run's files, so each full study keeps a copy to come back to."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from fracdengue.storage import checksum, replacing


@dataclass(frozen=True)
class FullResults:
    results: Path
    rule: str

    @property
    def is_on_show(self) -> bool:
        """Whether the study's last run was a full one."""
        return self._folder("shown").exists()

    def keep(self, identity: str, files: Sequence[Path]) -> None:
        shutil.rmtree(self._folder(""), ignore_errors=True)
        for file in files:
            _copy(file, self._folder("shown") / identity / checksum(file) / file.name)

    def set_aside(self) -> None:
        with suppress(FileNotFoundError):
            self._folder("shown").rename(self._folder("aside"))

    def restore(self, identity: str, files: Sequence[Path]) -> bool:
        """Only the very same job, and only after a quick run: a forced rerun does recompute."""
        kept = (self._folder("aside") / identity).glob("*/*")
        whole = {copy.name: copy for copy in kept if checksum(copy) == copy.parent.name}
        if not all(file.name in whole for file in files):
            return False
        for file in files:
            _copy(whole[file.name], file)
        self._folder("aside").rename(self._folder("shown"))
        return True

    def _folder(self, name: str) -> Path:
        return self.results / ".full" / self.rule / name


def _copy(source: Path, target: Path) -> None:
    with replacing(target) as scratch:
        shutil.copyfile(source, scratch)
