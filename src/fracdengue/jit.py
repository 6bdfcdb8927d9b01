"""Compile the solvers on first use, into a disk cache that cannot go stale.

A file in the cache is named after the function's module, all that this imports, the compiler and
the processor. The cache lies outside the installation, which may be read-only.
"""

import ctypes
import hashlib
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from fracdengue.compiler.machine import Library, machine_code, toolchain
from fracdengue.compiler.packing import packer
from fracdengue.compiler.types import Tuple, signature_of
from fracdengue.progress import notify
from fracdengue.sources import code_fingerprint
from fracdengue.storage import cache_folder, fingerprint, replacing

Function = TypeVar("Function", bound=Callable[..., Any])

# Of LLVM's language. So few compile in a moment, and only a machine's first gets a notice.
MOST_LINES_UNANNOUNCED = 6000

_RESULTS: dict[type, Any] = {bool: ctypes.c_bool, int: ctypes.c_int64, float: ctypes.c_double}
_loading = threading.Lock()


def kernel(function: Function) -> Function:
    """Let compiled code call a function. `compiler.translation` says what it may contain."""
    vars(function)["is_kernel"] = True
    return function


class entry_point:
    """Compile a function that Python calls. It runs without the interpreter's lock."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.__doc__ = function, function.__doc__
        self._pack = packer(Tuple(signature_of(function)[0].items))
        self._run: Any = None

    def __call__(self, *arguments: Any) -> Any:
        if self._run is None:
            self._load()
        alive: list[Any] = []
        return self._run(self._pack(arguments, alive))

    def _load(self) -> None:
        with _loading:
            if self._run is None:
                self._library = Library(_cached_code(self.function))
                result = _RESULTS.get(self.function.__annotations__["return"])
                prototype = ctypes.CFUNCTYPE(result, ctypes.c_char_p)
                self._run = prototype(self._library.address("entry"))


def _cached_code(function: Callable[..., Any]) -> bytes:
    key = fingerprint(code_fingerprint(Path(function.__code__.co_filename)), toolchain())
    file = cache_folder("compiled") / f"{function.__name__}-{key}.bin"
    if code := _read(file):
        return code
    with _alone(file.with_suffix(".lock")):
        if code := _read(file):
            return code
        from fracdengue.compiler.translation import translate

        source = translate(function)
        if source.count("\n") > MOST_LINES_UNANNOUNCED or not any(file.parent.glob("*.bin")):
            _announce()
        code = machine_code(source, effort=2, optimise=True)
        with suppress(OSError), replacing(file) as scratch:  # a full disk only costs time
            scratch.write_bytes(code + hashlib.sha256(code).digest())
        return code


def _read(file: Path) -> bytes:
    """The code in a file; nothing if that is missing or damaged."""
    try:
        content = file.read_bytes()
    except OSError:
        return b""
    code, checksum = content[:-32], content[-32:]
    return code if hashlib.sha256(code).digest() == checksum else b""


@cache
def _announce() -> None:
    notify("Compiling the solver for this machine. That takes a few seconds, once.")


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """Jobs that start together then wait for one compilation, instead of each doing it."""
    lock.parent.mkdir(parents=True, exist_ok=True)
    with lock.open("a") as file:
        with suppress(ImportError, OSError):  # not every system or disk has locks
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield
