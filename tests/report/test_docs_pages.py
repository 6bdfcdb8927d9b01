from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from fracdengue.errors import InputError
from fracdengue.pipeline.publishing import with_block, write_docs

README = """# Mine
<!-- written by the target docs: stages -->
<!-- end of stages -->
Between
<!-- written by the target docs: findings -->
Stale
<!-- end of findings -->
After
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def make_docs(toy, folder, **flags):
    config, studies, *verdicts, _ = toy.run(folder, **flags)
    write_docs(config, studies, verdicts, "flowchart LR\n")


def test_pages_lead_with_findings_and_keep_text_as_text(toy, tmp_path):
    make_docs(toy, tmp_path)
    index, page = (Path("docs/papers", name).read_text() for name in ("README.md", "toy.md"))
    assert "| [First and Second](toy.md) | 1 | 4 | 2 | 0 | 1 | 1 |" in index
    assert "omits a factor" in index and "No claim differs for this" not in index + page
    assert "Published 1.349; computed 2.121; ours by the paper's method 1.349;" in page
    order = [
        "omits a factor",
        "too low",
        "Misprints",
        "stays positive",
        "| `start` | 46 |",
        "Model",
    ]
    assert sorted(order, key=page.index) == order
    assert not Path("README.md").exists()
    assert str(tmp_path) not in page
    html = MarkdownIt("commonmark").enable("table").render(page)
    assert "{{ 7*7 }}</td>" in html
    assert "<td>26 to 104</td>" in html
    assert "&lt;script&gt;" in html and "<script" not in html and "<img" not in html


@pytest.mark.parametrize(("flag", "cause"), [("quick", "quick run"), ("stand_in", "stand-in")])
def test_results_that_cannot_be_cited_change_nothing(toy, tmp_path, flag, cause):
    Path("README.md").write_text(README)
    with pytest.raises(InputError, match=cause):
        make_docs(toy, tmp_path, **{flag: True})
    assert Path("README.md").read_text() == README and not Path("docs").exists()


def test_only_the_readmes_marked_blocks_are_rewritten(toy, tmp_path):
    Path("README.md").write_text(README)
    make_docs(toy, tmp_path)
    text = Path("README.md").read_text()
    assert "-->\n```mermaid\nflowchart LR\n```\n<!--" in text
    assert "**9 claims**: reproduced 1, differs 4, depends on assumptions 2," in text
    assert "**3 findings**: changes a conclusion 1, changes a number 1, misprint 1." in text
    assert "(docs/papers/toy.md)** (changes a conclusion). R<sub>0</sub> omits a factor." in text
    assert with_block(with_block(text, "stages", ""), "findings", "Stale\n") == README


def test_a_readme_without_markers_is_left_alone(toy, tmp_path):
    Path("README.md").write_bytes(b"Caf\xe9\r\n")
    make_docs(toy, tmp_path)
    assert Path("README.md").read_bytes() == b"Caf\xe9\r\n"


@pytest.mark.parametrize("text", [README.replace("end of findings", "end"), README * 2])
def test_markers_that_do_not_pair_are_refused_before_anything_is_written(toy, tmp_path, text):
    Path("README.md").write_text(text)
    with pytest.raises(InputError, match="Mend the markers"):
        make_docs(toy, tmp_path)
    assert Path("README.md").read_text() == text and not Path("docs").exists()
