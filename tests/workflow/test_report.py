"""report.html in a browser."""

import re
import shutil
from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest
from playwright.sync_api import sync_playwright

from bci_classics.evaluation.results import where
from bci_classics.papers.catalogue import PAPERS, about
from tests.workflow.studies import FORMULA, SCRIPT

pytestmark = pytest.mark.xdist_group("study")

QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"]
UNFOLD = "document.querySelectorAll('details').forEach(fold => fold.open = true)"


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium on the PATH (Debian: chromium)")
    flags = [*(f"--disable-{name}" for name in QUIET), "--host-resolver-rules=MAP * ~NOTFOUND"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture(scope="module")
def page(browser, study):
    page, _ = open_report(browser, study.results)
    page.evaluate(UNFOLD)
    return page


def open_report(browser, folder, **options):
    page, events = browser.new_page(viewport={"width": 1280, "height": 800}, **options), []
    page.on("request", lambda request: events.append(request.url))
    for name in ("requestfailed", "console", "pageerror", "dialog"):
        page.on(name, lambda event: events.append(event))
    page.goto((folder / "report.html").as_uri())
    return page, events


@pytest.mark.parametrize("broken", [False, True])
def test_the_page_needs_nothing_else_and_has_no_dead_link(browser, history, broken):
    folder = history.broken if broken else history.study.results
    page, events = open_report(browser, folder)
    assert events == [(folder / "report.html").as_uri()]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
    assert len(ids) == len(set(ids))
    links = [urlparse(link) for link in page.evaluate("[...document.links].map(link => link.href)")]
    assert {link.fragment for link in links} <= {"", *ids}
    linked = {Path(unquote(link.path)) for link in links}
    files = {folder / "report.html", *folder.rglob("*.csv"), *folder.rglob("*.pdf")}
    assert linked <= files
    assert len(files - linked) == broken  # A subject that failed to load has no figure to show.


@pytest.mark.parametrize(("media", "width"), [("screen", 1280), ("screen", 400), ("print", 718)])
def test_nothing_overflows_sideways(browser, study, media, width):
    page, _ = open_report(browser, study.results)
    page.evaluate(UNFOLD)
    page.emulate_media(media=media)
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_no_sentence_runs_into_the_next(page):
    assert not re.findall(r".{0,20}[a-z)%]\.[A-Z][a-z]+ .{0,20}", page.locator("main").inner_text())


def test_users_text_stays_text(page):
    assert page.locator("script").count() == 1
    assert {SCRIPT, FORMULA} <= set(page.locator("#subject-007 td").all_inner_texts())


def test_the_first_screen_has_each_papers_finding_and_the_forest_plot(browser, study):
    page, _ = open_report(browser, study.results)
    assert page.locator("header img").bounding_box()["y"] < 800
    assert "simulated" in page.locator(".notice").first.inner_text()
    main = where(study.table("claims"), dataset="pooled", main=True)
    assert page.locator(".findings .verdict").all_inner_texts() == list(main["verdict"])
    for line, statement in zip(
        page.locator(".findings li").all_inner_texts(), main["statement"], strict=True
    ):
        assert statement in line


@pytest.mark.parametrize("scripts", [True, False])
def test_tables_are_folded_and_open_with_or_without_scripts(browser, study, scripts):
    page, _ = open_report(browser, study.results, java_script_enabled=scripts)
    assert page.locator("table:visible").count() == 0
    page.get_by_text("Mean accuracy by data set").click()
    assert page.locator("table:visible tbody tr").count() > 6
    assert page.locator("input:visible").count() == scripts


def test_a_link_unfolds_what_it_leads_to(browser, study):
    page, _ = open_report(browser, study.results)
    page.locator("header").get_by_role("link", name="007").click()
    page.locator("#subject-007 img").wait_for(state="visible", timeout=5000)
    assert page.locator("details.subject[open]").count() == 1


def test_a_table_sorts_by_number_both_ways_and_filters(browser, study):
    page, _ = open_report(browser, study.results)
    fold = page.locator("details", has_text="Mean accuracy by data set")
    fold.locator("summary").click()

    def column(number):
        return fold.locator(f"tbody tr:visible td:nth-child({number})").all_inner_texts()

    optimism = sorted(float(text.replace("−", "-")) for text in column(7) if text)
    for expected in (optimism, optimism[::-1]):
        fold.get_by_role("button", name="optimism").click()
        assert [float(text.replace("−", "-")) for text in column(7)[: len(optimism)]] == expected
    fold.get_by_role("searchbox").fill("own LUGGER")
    assert (column(1), column(2)) == (["own"], ["lugger1998"])
    assert fold.locator("output").inner_text().strip().startswith("1 of ")


def test_a_subjects_page_says_what_was_found_where(page):
    text = page.locator("#subject-sim01").inner_text()
    assert all(words in text for words in ("Simulated.", "differ most clearly at C", "Best bands", "Tuning"))


def test_every_table_and_figure_is_shown(page):
    titles = set(page.locator("h4").all_inner_texts())
    exhibits = [
        each for paper in PAPERS for each in (*about(paper).tables.values(), *about(paper).figures.values())
    ]
    assert {exhibit.title for exhibit in exhibits} <= titles


def test_the_numbers_are_the_tables(page, study):
    row = where(study.table("methods"), subject="007", paper="ramoser2000", measure="leak_free").iloc[0]
    shown = page.locator("#subject-007 tr", has_text="Ramoser 2000").first.inner_text()
    assert f"{row['accuracy']:.1f}" in shown.split("\t")


def test_no_missing_value_shows(page):
    assert not {"nan", "None", "NaN"} & set(page.locator("td").all_inner_texts())
