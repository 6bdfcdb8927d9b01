"""The lists of dependencies agree, and the package works once installed. Nothing is downloaded."""

import ensurepip
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from importlib.metadata import requires, version
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.pipeline.checkout import FOLDERS, ROOT, Checkout

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_lists_the_same_dependencies():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    assert listed == ["python=3.11", "pip", {"pip": PROJECT["dependencies"]}]


def test_the_lock_pins_every_dependency_with_hashes():
    lock = (ROOT / "requirements.lock").read_text()
    pinned = dict(re.findall(r"^([\w.-]+)==(\S+).* \\\n +--hash=sha256:", lock, re.MULTILINE))
    assert len(pinned.keys() ^ set(re.findall(r"^\w[\w.-]*", lock, re.MULTILINE))) == 0
    assert "://" not in lock
    wanted = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dev"]]
    for requirement in map(Requirement, wanted):
        assert pinned[canonicalize_name(requirement.name)] in requirement.specifier
        if version(requirement.name) != pinned[canonicalize_name(requirement.name)]:
            continue  # as under `make test-lowest`: another version has other needs
        for needed in map(Requirement, requires(requirement.name) or []):
            if not needed.marker or needed.marker.evaluate({"extra": ""}):
                assert canonicalize_name(needed.name) in pinned


def test_the_citation_has_this_version_and_the_five_papers():
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    assert citation["version"] == PROJECT["version"]
    titles = {paper["title"].lower() for paper in citation["references"]}
    for paper in ("sk", "akter", "hanif", "tang", "ahman"):
        config = yaml.safe_load((ROOT / f"config/papers/{paper}.yaml").read_text())
        assert config["title"].lower() in titles


def run(*line, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(line, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def installed(source, prefix):
    """In a new environment that borrows this one's libraries, but not its fracdengue."""
    venv.create(prefix, symlinks=True)
    (site,) = prefix.glob("lib/python*/site-packages")
    pip = Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")
    (site / "borrowed.pth").write_text("\n".join([sysconfig.get_path("purelib"), *map(str, pip)]))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(prefix / "bin/python", "-m", "pip", "--isolated", "install", *options, source, cwd=prefix)
    return site / "fracdengue"


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in files if "__pycache__" not in path.parts}


def from_wheel(checkout):
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=checkout.folder)
    return next(checkout.folder.glob("dist/*.whl"))


def from_git(checkout):
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for words in ("init -q", "add .", "commit -q --no-gpg-sign -m test"):
        run("git", *author, *words.split(), cwd=checkout.folder)
    return f"git+{checkout.folder.as_uri()}"


@pytest.mark.parametrize(
    ("build", "target"),
    [(from_wheel, "results/akter/figures/indices.png"), (from_git, "results/data/bangladesh.csv")],
)
def test_an_installed_package_runs_in_an_empty_folder(build, target, tmp_path):
    prefix, folder = tmp_path / "an environment", tmp_path / "my results"
    package = installed(build(Checkout.copied_to(tmp_path / "source")), prefix)
    assert files_in(ROOT / "src/fracdengue") <= files_in(package)
    for name in set(FOLDERS) - {"src"}:
        assert files_in(package / "bundled" / name) == files_in(ROOT / name)

    before = {path: path.lstat().st_mtime_ns for path in prefix.rglob("*")}
    folder.mkdir()
    run(prefix / "bin/fracdengue", "reproduce", target, "--quick", "--offline", cwd=folder)
    run(prefix / "bin/fracdengue", "reproduce", "--copy-config", cwd=folder)
    assert (folder / target).stat().st_size > 0
    assert str(package) in next(folder.glob(".snakemake/log/*.log")).read_text()
    assert files_in(folder / "config") == files_in(ROOT / "config")
    assert {path: path.lstat().st_mtime_ns for path in prefix.rglob("*")} == before

    importing = (
        f"module m:\n snakefile: '{package}/bundled/Snakefile'\n config: {{'quick': True}}\n"
    )
    (folder / "Snakefile").write_text(f"{importing}\nuse rule * from m\n")
    said = run(prefix / "bin/python", "-m", "snakemake", "tang", "-n", cwd=folder)
    assert "tang_sweeps" in said


def test_a_copied_checkout_makes_an_environment_of_its_own(tmp_path):
    def planned(folder):
        return run("make", "--dry-run", "--no-print-directory", "VENV=.venv", "lint", cwd=folder)

    first, copy = tmp_path / "first", tmp_path / "copy"
    (first / ".venv/bin").mkdir(parents=True)
    for name in ("Makefile", "requirements.lock", "pyproject.toml"):
        shutil.copy2(ROOT / name, first)
    (first / ".venv/bin/pip").write_text(f"#!{first}/.venv/bin/python\n")
    (first / re.search(r"^touch (.*)", planned(first), re.MULTILINE)[1]).touch()
    shutil.copytree(first, copy)
    assert "-m venv" not in planned(first)
    assert "-m venv --clear" in planned(copy)
