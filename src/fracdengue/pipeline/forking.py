"""Run each local job as a fork of one process that has the libraries loaded.

Importing them takes longer than most jobs do. The server computes nothing itself, so a job
starts as it would in a new interpreter, and sees nothing of the jobs before it.
"""

import ast
import atexit
import gc
import json
import os
import runpy
import select
import signal
import socket
import subprocess
import sys
import tempfile
import traceback
import warnings
from collections.abc import Mapping
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

from fracdengue.sources import PACKAGE, libraries_imported
from fracdengue.startup import ONE_THREAD, collect_garbage_rarely

#: Elsewhere, system libraries start threads that a fork would lose.
CAN_FORK = sys.platform == "linux"
_LIKELY = ("fracdengue.pipeline.running", "fracdengue.solvers.accurate", "scipy.optimize", "sympy")
# Taken now, as the workflow goes on to quote it for the shell.
_PYTHON = sys.executable


class ForkServer:
    """Snakemake's end of the server. Any thread may run a job."""

    def __init__(self, preload: bool = False) -> None:
        """With `preload`, it imports what most jobs need for as long as there is no job."""
        self._control, theirs = socket.socketpair()
        program = f"from {__name__} import serve; serve({theirs.fileno()}, {preload})"
        with theirs:
            self._process = subprocess.Popen(
                [_PYTHON, "-P", "-c", program],
                env=os.environ | ONE_THREAD,
                pass_fds=[theirs.fileno()],
            )
        #: What jobs have imported as they ran. Later jobs are spared it.
        self._imported: list[str] = []
        self._is_used = False
        atexit.register(self.close)

    def run(self, script: str, variables: Mapping[str, str]) -> int | None:
        """Run a script with these variables added, and return its exit code.

        Returns None if the server has gone without starting it.
        """
        self._is_used = True
        environment = os.environ | ONE_THREAD | dict(variables)
        request = {"script": script, "environment": environment, "imported": self._imported[:]}
        ours, theirs = socket.socketpair()
        with ours, ours.makefile("rb") as replies:
            try:
                with theirs:
                    socket.send_fds(self._control, [b"j"], [theirs.fileno()])
                ours.sendall(f"{json.dumps(request)}\n".encode())
                has_started = replies.readline()
            except OSError:
                has_started = b""
            if not has_started:
                # A job that waited for the server when Ctrl-C came is interrupted too.
                return -signal.SIGINT if self._process.wait() == -signal.SIGINT else None
            reply = replies.readline()
        if not reply.endswith(b"\n"):
            return -signal.SIGKILL
        code, imported = json.loads(reply)
        self._imported += imported
        return code

    def close(self) -> None:
        self._control.close()
        if not self._is_used:
            self._process.kill()
        self._process.wait()


def serve(descriptor: int, preload: bool) -> None:
    """Fork a job for each socket that arrives, until Snakemake ends."""
    interrupt = signal.getsignal(signal.SIGINT)
    if interrupt != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    collect_garbage_rarely()
    control = socket.socket(fileno=descriptor)
    control.set_inheritable(False)
    modules = [*PACKAGE.rglob("*.py")]
    edited = _times_of(modules)
    for name in _LIKELY if preload else ():
        if not select.select([control], [], [], 0)[0]:
            _import(name)
    tried: set[str] = set()
    while channels := socket.recv_fds(control, 1, 1)[1]:
        os.set_inheritable(channels[0], False)
        with socket.socket(fileno=channels[0]) as channel, channel.makefile("rb") as requests:
            if not (line := requests.readline()).endswith(b"\n"):
                continue
            if _times_of(modules) != edited:
                return  # what is loaded is stale, so the remaining jobs start afresh
            request = json.loads(line)
            _load(request["script"], set(request["imported"]) - tried)
            tried.update(request["imported"])
            gc.freeze()  # or each job's collections would copy all the memory that it shares
            if not os.fork():
                control.close()
                signal.signal(signal.SIGINT, interrupt)
                _work(channel, request["script"], request["environment"])
        _reap(os.WNOHANG)
    _reap(0)


def _times_of(files: list[Path]) -> list[int] | None:
    with suppress(OSError):
        return [file.stat().st_mtime_ns for file in files]
    return None


def _load(script: str, imported: set[str]) -> None:
    """Import what the script begins with, and what other jobs came to need of our own libraries.

    No other library is taken on: one that a user's model imports may not bear a fork.
    """
    with suppress(OSError, SyntaxError, ValueError):  # the job will fail, and say why
        for statement in ast.parse(Path(script).read_bytes()).body:
            if isinstance(statement, ast.ImportFrom) and statement.module:
                _import(statement.module)
    ours = libraries_imported() | sys.stdlib_module_names
    # The job has shown their warnings, or chosen not to.
    show, warnings.showwarning = warnings.showwarning, lambda *_, **__: None
    for name in sorted(imported, key=lambda name: (name.partition(".")[0] not in ours, name)):
        if (library := name.partition(".")[0]) in ours or library in sys.modules:
            _import(name)
    warnings.showwarning = show


def _import(name: str) -> None:
    with suppress(Exception):  # a job that needs it will fail, and say why
        import_module(name)


def _reap(options: int) -> None:
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


def _work(channel: socket.socket, script: str, environment: dict[str, str]) -> NoReturn:
    """Be the job: say that it has started, run it, and send its exit code and its imports."""
    code: Any = 1
    try:
        channel.sendall(b"\n")
        os.environ.clear()
        os.environ.update(environment)
        tempfile.tempdir = None
        before = set(sys.modules)
        try:
            runpy.run_path(script, run_name="__main__")
            code = 0
        except SystemExit as stop:
            code = stop.code or 0
            if not isinstance(code, int):
                print(code, file=sys.stderr)
                code = 1
        except KeyboardInterrupt:
            code = 128 + signal.SIGINT
        except BaseException:
            traceback.print_exc()
        sys.stdout.flush()
        sys.stderr.flush()
        channel.sendall(f"{json.dumps([code, [*sys.modules.keys() - before]])}\n".encode())
    finally:
        os._exit(code)
