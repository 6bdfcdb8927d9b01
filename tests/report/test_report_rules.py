"""The rules of this stage, under Snakemake itself, on results that are already there."""

import json
import re
import subprocess
import sys
from pathlib import Path

from PIL import Image

from fracdengue.pipeline.jobs import drawings
from tests.configured import configured

ROOT = Path(__file__).parents[2]


def snakemake(folder, *arguments):
    line = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "-c1", *arguments]
    return subprocess.run(line, cwd=folder, capture_output=True, text=True, check=False)


def test_docs_refuses_a_quick_run_before_computing_or_deleting_anything(tmp_path):
    page = tmp_path / "docs" / "papers" / "sk.md"
    page.parent.mkdir(parents=True)
    page.write_text("committed")
    run = snakemake(tmp_path, "docs", "--config", "quick=true")
    assert run.returncode != 0 and "cannot come from a quick run" in run.stderr
    assert page.read_text() == "committed"
    assert not list(tmp_path.glob("results/*/studies"))


def test_the_readme_shows_the_stages_that_the_rules_give(tmp_path):
    (tmp_path / "chart.smk").write_text(
        f"include: {str(ROOT / 'Snakefile')!r}\n"
        "Path('chart.txt').write_text(stage_graph(workflow.rules))\n"
    )
    run = snakemake(tmp_path, "-s", "chart.smk", "--list-rules")
    assert run.returncode == 0, run.stderr
    chart = (tmp_path / "chart.txt").read_text()
    assert "mcmc" in chart
    assert f"stages -->\n```mermaid\n{chart}```\n" in (ROOT / "README.md").read_text("utf-8")


def test_snakemakes_own_report_lists_figures_under_their_paper(tmp_path):
    figures = drawings(configured().papers["tang"])["sweeps"].figures
    drawn = [f"results/tang/figures/{name}.{x}" for name in figures for x in ("png", "pdf", "csv")]
    for file in ("results/tang/studies/sweeps.json", *drawn):
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        Image.new("RGB", (4, 4)).save(tmp_path / file, "png")
    run = snakemake(tmp_path, "draw_tang_sweeps", "--report", "listing.html")
    assert run.returncode == 0, run.stderr
    page = (tmp_path / "listing.html").read_text()
    categories = json.loads(re.search(r"var categories = (.*);", page)[1])
    assert len(categories["Tang"]["Figures"]) == len(figures)
    assert "Figure 1" in page
