"""report.html in a browser."""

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


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("needs Chromium on the PATH (Debian: chromium)")
    flags = [*(f"--disable-{name}" for name in QUIET), "--host-resolver-rules=MAP * ~NOTFOUND"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=flags)


@pytest.fixture(scope="module")
def page(browser, study):
    return open_report(browser, study.results)[0]


def open_report(browser, folder):
    page, events = browser.new_page(viewport={"width": 1280, "height": 800}), []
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
    page.emulate_media(media=media)
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_users_text_stays_text(page):
    assert page.locator("script").count() == 0
    assert {SCRIPT, FORMULA} <= set(page.locator("#subject-007 td").all_inner_texts())


def test_the_first_screen_says_what_is_simulated_and_what_held(page, study):
    box = page.locator("table.overview").bounding_box()
    assert box["y"] + box["height"] < 800
    assert "simulated" in page.locator(".notice").first.inner_text()
    for verdict, rows in study.table("claims").groupby("verdict"):
        shown = page.locator(f"table.overview a.{verdict.replace(' ', '-')}").all_inner_texts()
        assert sorted(shown) == sorted(rows["claim"])


def test_every_table_and_figure_is_shown(page):
    titles = set(page.locator("h4").all_inner_texts())
    exhibits = [
        each for paper in PAPERS for each in (*about(paper).tables.values(), *about(paper).figures.values())
    ]
    assert {exhibit.title for exhibit in exhibits} <= titles


def test_the_numbers_are_the_tables(page, study):
    row = where(study.table("methods"), subject="007", paper="ramoser2000", measure="leak_free").iloc[0]
    shown = page.locator("#subject-007 tr", has_text="ramoser2000").first.inner_text()
    assert f"{row['accuracy']:.1f}" in shown.split("\t")


def test_no_missing_value_shows(page):
    assert not {"nan", "None", "NaN"} & set(page.locator("td").all_inner_texts())
