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

FOLD = "open => document.querySelectorAll('details').forEach(one => one.open = open)"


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
def visit(browser):
    """With the page's own policy switched off, so that escaping alone must keep it harmless."""
    page = browser.new_page(offline=True, bypass_csp=True)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    return page, requests


@pytest.fixture
def closed(visit, report):
    page, _ = visit
    page.goto(report.as_uri())
    return page


@pytest.fixture
def page(closed):
    closed.evaluate(FOLD, True)
    return closed


def test_it_is_whole_offline(visit, page, report):
    _, requests = visit
    assert {url for url in requests if not url.startswith("data:")} == {report.as_uri()}
    assert page.evaluate("[...document.images].map(image => image.naturalWidth)") == [800, 800]
    assert page.locator(".system mfrac").first.bounding_box()["height"] > 25
    targets = "[...document.links].map(a => document.getElementById(a.hash.slice(1)) !== null)"
    assert set(page.evaluate(targets)) == {True}


def test_it_opens_with_caveats_and_the_gravest_finding(closed):
    assert "Do not cite" in closed.locator("header .notice").first.inner_text()
    assert "fell short" in closed.locator("header .warnings").inner_text()
    assert closed.locator(".tally tfoot .number").all_inner_texts() == ["1", "4", "2", "1", "1"]
    first, *rest = closed.locator(".finding").all_inner_texts()
    facts = ("omits a factor", "R0 is 1.349.", "2.121", "toy.formula", "toy/findings.csv --quick")
    assert all(fact in first for fact in facts)
    assert len(rest) == 2 and "too low" in rest[0] and "never passes" not in rest[0]
    assert "It stays positive." in closed.locator("#confirmed .reproduced").inner_text()
    assert "start: 46" in closed.locator("#inferred").inner_text()
    assert closed.locator(".claim:visible, img:visible").count() == 0


def test_a_counter_example_names_its_deciding_assumption(page):
    facts = page.locator("[id='finding-toy.bound']").inner_text()
    assert "Deciding assumption\nhorizon is 99" in facts


def test_every_link_arrives_though_its_target_is_folded_or_filtered_away(page):
    page.get_by_label("Not run").check()
    for target in set(page.evaluate("[...document.links].map(a => a.hash)")):
        page.evaluate(FOLD, False)
        page.evaluate("target => { location.hash = target }", target)
        page.wait_for_function(
            """() => {
                const target = document.querySelector(':target');
                const top = target.getBoundingClientRect().top;
                return target.checkVisibility() && top >= 0 && top < innerHeight;
            }""",
            timeout=10_000,
        )


def test_each_item_names_its_command(page):
    assert page.locator("figure .command").all_inner_texts() == [
        f"fracdengue reproduce {file} --quick"
        for file in (
            *("results/toy/figures/fig02.png", "results/toy/figures/fig10.png"),
            *("results/toy/tables/table4.csv", "series.csv"),
        )
    ]
    assert page.locator(".claim .command").count() == 9


def test_users_text_stays_text(page, toy):
    assert page.title().startswith("Quick run: Fractional")
    assert page.locator("script, img[src=x], #series b").count() == 0
    assert page.locator(".chapter .title").inner_text() == toy.markup
    assert page.locator("[id='claim-toy.markup'] .statement").inner_text() == toy.markup


@pytest.mark.parametrize("width", [1280, 320])
def test_claims_filter_and_nothing_overflows(page, width):
    page.set_viewport_size({"width": width, "height": 700})
    for choice, verdicts in {"Differs": ["Differs"] * 4, "Not run": ["Not run"]}.items():
        page.get_by_label(choice).check()
        assert page.locator(".claim:visible .badge").all_inner_texts() == verdicts
    page.get_by_label("All").check()
    assert page.locator(".claim:visible").count() == 9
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
    nothing = {
        part: [] for part in ("assumptions", "figures", "tables", "claims", "findings", "warnings")
    }
    text = report_html(replace(contents, chapters=[replace(contents.chapters[0], **nothing)]))
    assert 'id="toy-model"' in text
    assert "Warnings" not in text and "Findings" not in text
