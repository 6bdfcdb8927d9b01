"""The report as its reader gets it: one file, away from its run, in Chromium."""

import hashlib
import os
import shutil
from contextlib import chdir
from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from fracdengue.pipeline.gathering import gather
from fracdengue.pipeline.publishing import write_report
from fracdengue.report.pages.rendering import report_html

# One worker, so that one browser serves them all.
pytestmark = pytest.mark.xdist_group("browser")


@pytest.fixture(scope="module")
def run_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("run")


@pytest.fixture(scope="module")
def contents(toy, run_folder):
    with chdir(run_folder):
        Path("series.csv").write_text("series,r0\n<b>town</b>,1.25\n")
        return gather(*toy.run(run_folder, quick=True, draw=True), series=["series.csv"])


@pytest.fixture(scope="module")
def report(contents, run_folder, tmp_path_factory):
    path = tmp_path_factory.mktemp("inbox") / "report.html"
    with chdir(run_folder):
        write_report(contents, path)
    return path


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No chromium is on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


@pytest.fixture(scope="module")
def visit(browser, report):
    """With the page's own policy switched off, so that escaping alone must keep it harmless."""
    page = browser.new_page(offline=True, bypass_csp=True)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report.as_uri())
    return page, requests


def test_it_is_whole_offline(visit, report):
    page, requests = visit
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [800, 800]
    assert page.locator(".system mfrac").first.bounding_box()["height"] > 25
    targets = "[...document.links].map(a => document.getElementById(a.hash.slice(1)) !== null)"
    assert set(page.evaluate(targets)) == {True}


def test_it_opens_with_caveats_counts_and_headlines(visit):
    page, _ = visit
    assert "Do not cite" in page.locator("header .notice").first.inner_text()
    assert "fell short" in page.locator("header .warnings").inner_text()
    assert page.locator(".tally tfoot .number").all_inner_texts() == ["1", "2", "1", "1"]
    (card,) = page.locator(".card").all_inner_texts()
    assert "Differs" in card and "1.349" in card and "2.121" in card


def test_each_item_names_its_command(visit):
    page, _ = visit
    assert page.locator("figure .command").all_inner_texts() == [
        f"fracdengue reproduce {file} --quick"
        for file in (
            *("results/toy/figures/fig02.png", "results/toy/figures/fig10.png"),
            *("results/toy/tables/table4.csv", "series.csv"),
        )
    ]
    assert page.locator(".claim .command").count() == 5


def test_users_text_stays_text(visit, toy):
    page, _ = visit
    assert page.title().startswith("Quick run: Fractional")
    assert page.locator("script, img[src=x], #series b").count() == 0
    assert page.locator("#toy-paper h2").inner_text() == toy.markup
    assert page.locator("[id='claim-toy.markup'] .statement").inner_text() == toy.markup


@pytest.mark.parametrize("width", [1280, 320])
def test_claims_filter_and_nothing_overflows(visit, width):
    page, _ = visit
    page.set_viewport_size({"width": width, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(one => one.open = true)")
    for choice, verdicts in {"Differs": ["Differs"] * 2, "Not run": ["Not run"]}.items():
        page.get_by_label(choice).check()
        assert page.locator(".claim:visible .badge").all_inner_texts() == verdicts
    page.get_by_label("All").check()
    assert page.locator(".claim:visible").count() == 5
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_it_ends_with_provenance_and_names_no_folder(report, run_folder):
    text = report.read_text()
    ending = text[text.index('id="provenance"') :]
    assert all(fact in ending for fact in ("numpy", "20240", "ab" * 32, "…/town.csv"))
    assert hashlib.sha256(b"abc").hexdigest() in ending
    assert run_folder.parent.name not in text and "private files" not in text


def test_a_stand_in_is_announced_and_a_full_run_is_not_marked(toy, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = report_html(gather(*toy.run(tmp_path, stand_in=True, draw=True)))
    assert text.index("Stand-in data") < text.index('class="tally"')
    assert "Quick run" not in text and "--quick" not in text


def test_a_paper_with_nothing_to_show_yet_still_gets_its_section(contents):
    nothing = {part: [] for part in ("assumptions", "figures", "tables", "claims", "warnings")}
    text = report_html(replace(contents, chapters=[replace(contents.chapters[0], **nothing)]))
    assert 'id="toy-model"' in text
    assert "Warnings" not in text and "Main findings" not in text
