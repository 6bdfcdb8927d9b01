"""The rules as they are written, and as another workflow imports them."""

import csv
import re
import subprocess
import sys

import pytest

from tests.configured import ROOT

RULES = {
    name: body
    for file in (ROOT / "workflow/rules").glob("*.smk")
    for name, body in re.findall(r"^rule (\w+):\n((?:    .*\n)+)", file.read_text(), re.MULTILINE)
}

IMPORTING = """
module dengue:
    snakefile: "{snakefile}"
    config: {config}
    {prefix}

use rule * from dengue {alias}
"""


def import_ours(folder, config, *targets, prefix="", alias="", snakefile=ROOT / "Snakefile"):
    text = IMPORTING.format(snakefile=snakefile, config=config, prefix=prefix, alias=alias)
    (folder / "Snakefile").write_text(text)
    line = [sys.executable, "-m", "snakemake", *targets, "--cores", "1"]
    return subprocess.run(line, cwd=folder, capture_output=True, text=True, check=False)


def test_each_study_is_a_rule_with_a_docstring_and_a_script_of_its_name(jobs):
    scripts = {
        name: found[1]
        for name, body in RULES.items()
        if (found := re.search(r"(\w+)\.py\"$", body))
    }
    assert all(body.startswith('    """') for body in RULES.values())
    assert all(name == script for name, script in scripts.items())
    assert {
        rule for rule, job in jobs.items() if job.study not in ("sweeps", "measures")
    } <= scripts.keys()


@pytest.mark.parametrize(("folder", "alias"), [("", ""), ("dengue/", "as dengue_*")])
def test_an_importing_workflows_config_is_applied(tmp_path, folder, alias):
    (tmp_path / "config").mkdir()
    (tmp_path / "config/config.yaml").write_text("samples: theirs.tsv")
    config = {"quick": True, "papers": {"hanif": {"parameters": {"beta_h": 0.4321}}}}
    table, prefix = f"{folder}results/hanif/tables/table1.csv", f'prefix: "{folder}"' * bool(folder)
    run = import_ours(tmp_path, config, table, prefix=prefix, alias=alias)
    assert run.returncode == 0, run.stderr
    with (tmp_path / table).open() as file:
        used = {row["name"]: row["used"] for row in csv.DictReader(file)}
    assert used["beta_h"] == "0.4321"
    assert import_ours(tmp_path, config, "-n", prefix=prefix, alias=alias).returncode == 0


def test_jobs_in_interpreters_of_their_own_write_what_forked_ones_do(tmp_path, quick_run):
    files = ["results/sk/studies/r0_sensitivity.json", "results/akter/figures/indices.png"]
    run = import_ours(tmp_path, {"quick": True}, *files)
    assert run.returncode == 0, run.stderr
    for file in files:
        assert (tmp_path / file).read_bytes() == (quick_run / file).read_bytes()


def test_an_importing_workflows_config_is_validated(tmp_path):
    run = import_ours(tmp_path, {"papers": {"tang": {"parameters": {"bb": 1}}}}, "-n")
    assert run.returncode == 2 and "papers.tang.parameters.bb" in run.stderr
