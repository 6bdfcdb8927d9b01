"""Caches that are damaged or cannot be written to."""

import os
import subprocess
import sys

from fracdengue import storage

SMALL = """
import sys
from fracdengue.jit import entry_point

@entry_point
def double(x: float) -> float:
    return 2 * x

sys.stderr = sys.stdout
print(double(21))
print(double(4))
"""
# Root may write anywhere, so the cache only claims to be read-only.
READ_ONLY = """
from fracdengue import storage
storage._can_write = lambda folder: False
import small
"""
LOADED = "42.0\n8.0"
COMPILED = f"Compiling the solver for this machine. That takes a few seconds, once.\n{LOADED}"


def python(folder, code, **variables):
    env = (
        os.environ | {"FRACDENGUE_CACHE": str(folder / "cache"), "TMPDIR": str(folder)} | variables
    )
    env.pop("XDG_CACHE_HOME", None)
    line = [sys.executable, "-c", code]
    run = subprocess.run(line, cwd=folder, env=env, capture_output=True, text=True, check=False)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout.strip()


def test_a_damaged_cache_mends_itself_and_a_read_only_one_is_used(tmp_path):
    (tmp_path / "small.py").write_text(SMALL)
    assert python(tmp_path, "import small") == COMPILED
    (code,) = tmp_path.rglob("*.bin")
    code.write_bytes(code.read_bytes()[:100])
    assert python(tmp_path, "import small").endswith(LOADED)
    whole = code.read_bytes()
    code.write_bytes(whole[:200] + bytes(50 * [255]) + whole[250:])
    assert python(tmp_path, "import small").endswith(LOADED)
    assert code.read_bytes() == whole
    before = {file: file.stat().st_mtime_ns for file in (tmp_path / "cache").rglob("*")}
    assert python(tmp_path, READ_ONLY) == LOADED
    assert {file: file.stat().st_mtime_ns for file in (tmp_path / "cache").rglob("*")} == before


def test_the_libraries_need_no_home_folder(tmp_path):
    (tmp_path / "home").write_text("Nothing can be made under a file, even by root.")
    code = "import fracdengue; fracdengue.reproduce(snakemake_args=['--list-target-rules'])"
    assert "sk_posterior" in python(tmp_path, code, HOME=str(tmp_path / "home"))


def test_a_writable_cache_is_used_where_it_is(tmp_path, monkeypatch):
    monkeypatch.setenv("FRACDENGUE_CACHE", str(tmp_path))
    assert storage.cache_folder("data") == tmp_path / "data"
