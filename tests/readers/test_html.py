import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


def test_the_page_reads_without_scripts(run, house, browser, tmp_path):
    run("check", house, "-o", "report.html")
    page = browser.new_page(java_script_enabled=False)
    page.goto((tmp_path / "report.html").as_uri())
    text = page.inner_text("body")
    for wanted in ("2 passed, 2 failed", "must have the attribute OverallWidth", "fire safety concept", "Bathroom"):
        assert wanted in text


def test_markup_stays_text_and_nothing_is_fetched(run, house, markup, browser, tmp_path):
    run("check", house, "-o", "report.html")
    page, requests = browser.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    page.fill("input", "ifcwall onerror")
    expect(page.locator("output")).to_have_text("1 matching failure")
    assert markup in page.inner_text("article tbody")
    assert (page.title(), page.locator("img").count(), len(requests)) == ("Handover of a small house", 0, 1)


def test_a_hundred_thousand_failures_can_be_searched_and_paged(run, house, browser, tmp_path):
    walls = "".join(f"#{100 + n}=IFCWALL('{n:022}',$,'Wall {n}.',$,$,$,$,$,$);\n" for n in range(100_000))
    model = tmp_path / "house.ifc"
    model.write_text(model.read_text().replace("#30=", walls + "#30="))
    run("check", house, "-o", "report.html")
    page = browser.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    assert page.locator("tr").count() < 100
    page.get_by_text("and 99990 more").first.click()
    expect(page.locator("article tbody").first.locator("tr")).to_have_count(510)
    page.fill("input", "wall 98765. firerating")
    expect(page.locator("output")).to_have_text("1 matching failure")
    expect(page.locator("tbody tr:visible")).to_contain_text(["Wall 98765."])
