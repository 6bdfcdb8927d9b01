"""A forked job behaves as it would in an interpreter of its own."""

import os
import shutil
import signal
import textwrap
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest

from fracdengue.pipeline.forking import CAN_FORK, ForkServer
from fracdengue.sources import PACKAGE

pytestmark = pytest.mark.skipif(not CAN_FORK, reason="jobs are forked only on Linux")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    server = cache(ForkServer)  # started within the test, whose output is captured

    def run(text, name="job.py", **variables):
        (tmp_path / name).write_text(textwrap.dedent(text))
        return server().run(name, variables)

    yield run
    server().close()


@pytest.mark.parametrize(
    ("text", "code", "said"),
    [
        ("print(__name__, end='')", 0, "__main__"),
        ("raise SystemExit", 0, ""),
        ("raise SystemExit(3)", 3, ""),
        ("raise SystemExit('gave way')", 1, "gave way"),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("from nowhere import nothing", 1, "No module named 'nowhere'"),
        ("def (", 1, "SyntaxError"),
        ("import os; os.kill(os.getpid(), 9)", -signal.SIGKILL, ""),
    ],
)
def test_a_jobs_end_is_reported_and_the_next_one_runs(capfd, run, text, code, said):
    assert run(text) == code
    assert said in "".join(capfd.readouterr())
    assert run("pass") == 0


def test_a_job_sees_its_own_variables_and_nothing_of_the_job_before(run, monkeypatch):
    assert run("from fracdengue.errors import InputError; InputError.mark = 1", FIRST="1") == 0
    monkeypatch.setenv("LATER", "2")
    second = """
        import os
        from fracdengue.errors import InputError
        assert not hasattr(InputError, "mark") and "FIRST" not in os.environ
        assert (os.environ["LATER"], os.environ["OWN"]) == ("2", "3")
    """
    assert run(second, OWN="3") == 0


def test_later_jobs_are_spared_the_imports_of_earlier_ones_but_not_a_users_own(run, tmp_path):
    (tmp_path / "theirs.py").write_text("")
    path = f"import sys; sys.path.append({str(tmp_path)!r})"
    assert run(f"{path}; import theirs, epiweeks") == 0
    held = "'epiweeks' in sys.modules and 'theirs' not in sys.modules"
    assert run(f"import sys; assert {held}") == 0


def test_jobs_run_side_by_side(run):
    meeting = """
        import os, time
        open("{}", "w").close()
        end = time.monotonic() + 60
        while not os.path.exists("{}"):
            assert time.monotonic() < end
            time.sleep(0.01)
    """
    assert run("pass") == 0
    with ThreadPoolExecutor(2) as pool:
        codes = pool.map(run, [meeting.format(*"ab"), meeting.format(*"ba")], ["a.py", "b.py"])
        assert list(codes) == [0, 0]


def test_a_job_outlives_a_killed_server_and_later_ones_are_handed_back(run):
    assert run("import os; os.kill(os.getppid(), 9)") == 0
    assert run("pass") is None


def test_jobs_are_handed_back_once_the_package_is_edited(run, tmp_path, monkeypatch):
    shutil.copytree(PACKAGE, copy := tmp_path / "src" / "fracdengue")
    monkeypatch.setenv("PYTHONPATH", str(copy.parent))
    assert run("pass") == 0
    os.utime(copy / "errors.py", (0, 0))
    assert run("pass") is None
