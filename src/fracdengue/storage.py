"""Where cached files live, and how any file is written: whole or not at all."""

import hashlib
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder(name: str) -> Path:
    """A folder that can be written to: under `FRACDENGUE_CACHE`, or else under the user's cache."""
    return (
        _writable(Path(os.environ.get("FRACDENGUE_CACHE") or user_cache_path("fracdengue"))) / name
    )


def redirect_library_caches() -> None:
    """Snakemake and Matplotlib cache under the home folder, which may be read-only."""
    if not _can_write(user_cache_path()):
        os.environ["XDG_CACHE_HOME"] = str(cache_folder("libraries"))
        os.environ.setdefault("MPLCONFIGDIR", str(cache_folder("libraries") / "matplotlib"))


@cache
def _writable(folder: Path) -> Path:
    """Or else a private copy of what it holds, to which more can be added."""
    if _can_write(folder):
        return folder
    copy = Path(tempfile.gettempdir(), f"fracdengue-{fingerprint(str(Path.home()), str(folder))}")
    copy.mkdir(mode=0o700, exist_ok=True)
    found = copy.lstat()
    # Code is loaded from it, so it must be ours alone.
    if hasattr(os, "getuid") and (found.st_uid != os.getuid() or found.st_mode & 0o077):
        copy = Path(tempfile.mkdtemp(prefix="fracdengue-"))
    for file in (*folder.glob("compiled/**/*.*"), *folder.glob("data/*")):
        if not (copy / file.relative_to(folder)).exists():
            with suppress(OSError), replacing(copy / file.relative_to(folder)) as scratch:
                shutil.copyfile(file, scratch)
    return copy


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` only if the block succeeds."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    # The suffix stays last because writers choose the format by it.
    scratch = target.with_name(f".{target.stem}.{uuid.uuid4().hex[:8]}.part{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8")


def checksum(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def fingerprint(*parts: str | bytes) -> str:
    """A short name for some content, which changes whenever the content does."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(part.encode() if isinstance(part, str) else part)
        digest.update(b"\0")
    return digest.hexdigest()[:16]
