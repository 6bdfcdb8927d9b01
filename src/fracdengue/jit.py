"""Compile the solvers with Numba, into a disk cache that cannot go stale.

Numba checks only the file that defines a function, so it would keep the old code of a helper
edited elsewhere. Here the cache folder is named after that file and all that it imports.
It also lies outside the installation, which may be read-only.
"""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from fracdengue.sources import code_fingerprint
from fracdengue.storage import cache_folder, checksum, write_text

# Everything in fastmath that lets loops vectorise, but not the assumption that values are finite.
OPTIONS: dict[str, Any] = {
    "nogil": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},
}

# These two are for functions that only compiled code calls: never call one from Python. Leaving
# out the wrappers that Python would need halves the time to compile.
_INTERNAL = {"no_cpython_wrapper": True, **OPTIONS}
allocating: Callable[[Callable[..., Any]], Any] = numba.njit(**_INTERNAL)
# A kernel must not allocate. Without reference counting, small arrays are cheap to pass around.
_UNCOUNTED: dict[str, Any] = {"_nrt": False, **_INTERNAL}
kernel: Callable[[Callable[..., Any]], Any] = numba.njit(**_UNCOUNTED)

_CHECKSUMS = "checksums.txt"
_compiling = threading.RLock()


def compile_cached(function: Callable[..., Any], signature: Any, folder: Path) -> Any:
    with _compiling, _alone(folder / f"{function.__module__}.lock"):
        # Numba reads the cache location when a function is wrapped, so the change can be brief.
        config: Any = numba.config
        usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            _discard_if_damaged(folder)
            compiled = numba.njit(signature, cache=True, **OPTIONS)(function)
        finally:
            config.CACHE_DIR = usual
        if compiled.stats.cache_misses:
            write_text(folder / _CHECKSUMS, _checksums(folder))
        return compiled


def _discard_if_damaged(folder: Path) -> None:
    """Numba would fail on such a file for ever, or even run it."""
    listed = folder / _CHECKSUMS
    if not listed.exists() or listed.read_text("utf-8", "replace") != _checksums(folder):
        for file in folder.rglob("*.nb[ic]"):
            file.unlink()


def _checksums(folder: Path) -> str:
    return "\n".join(sorted(map(checksum, folder.rglob("*.nb[ic]"))))


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """Jobs that start together then wait for one compilation, instead of each doing it."""
    lock.parent.mkdir(parents=True, exist_ok=True)
    with lock.open("a") as file:
        with suppress(ImportError, OSError):  # not every system or disk has locks
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def entry_point(signature: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Compile a function that Python calls, on its first call."""

    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        compiled: list[Any] = []

        def load() -> Any:
            folder = cache_folder("compiled") / code_fingerprint(function.__module__)
            return compile_cached(function, signature, folder)

        def call(*arguments: Any) -> Any:
            if not compiled:
                with _compiling:
                    compiled.append(_from_cache(load, function))
            return compiled[0](*arguments)

        vars(call).update(load=load, entry_name=function.__qualname__)
        return call

    return decorate


def _from_cache(load: Callable[[], Any], function: Callable[..., Any]) -> Any:
    """Code rounds differently in the process that compiled it, and chains amplify that. So another
    process compiles, and a first run gives the same numbers as every later one.
    """
    with suppress(_NotCached), event.install_listener("numba:compile", _RefuseToCompile()):
        return load()
    script = (
        f"from {function.__module__} import {function.__name__} as entry; "
        f"from {__name__} import compile_for_others; compile_for_others(entry)"
    )
    path = {"PYTHONPATH": os.pathsep.join(sys.path)}
    with suppress(OSError):  # if it fails, so will `load`, and say why
        subprocess.run([sys.executable, "-c", script], env=os.environ | path, capture_output=True)
    return load()


def compile_for_others(entry: Any) -> None:
    """Fill the cache, in a process that then ends without running any compiled code.

    Numba optimises each helper and makes machine code of it, and does so again in every caller.
    Doing that for the entry point alone saves a third of the time. This reaches into Numba; if
    that fails, the process that asked compiles in the usual way.
    """
    from numba.core import codegen, runtime
    from numba.core.registry import cpu_target

    gc.disable()
    runtime.rtsys.initialize(cpu_target.target_context)
    library: Any = codegen.JITCodeLibrary
    optimise, finish = library._optimize_final_module, library._finalize_final_module

    def optimise_entry(self: Any) -> None:
        if self.name == entry.entry_name:
            optimise(self)

    def finish_entry(self: Any) -> None:
        if self.name == entry.entry_name:
            finish(self)
        self._finalized = True

    library._optimize_final_module, library._finalize_final_module = optimise_entry, finish_entry
    codegen.JITCPUCodegen.set_env = lambda *_: None  # type: ignore[method-assign]
    entry.load()


class _NotCached(Exception):
    pass


class _RefuseToCompile(event.Listener):
    def __init__(self) -> None:
        self._thread = threading.current_thread()

    def on_start(self, _: Any) -> None:
        if threading.current_thread() is self._thread:
            raise _NotCached

    def on_end(self, _: Any) -> None:
        pass
