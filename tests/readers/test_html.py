import base64
import io
import shutil

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
WEBGL = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    assert chromium, "chromium is not on the PATH"
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET + WEBGL)


@pytest.fixture
def show(run, browser, tmp_path):
    """Runs a command, and opens its page. The page may raise no error, and fetch nothing."""
    faults, pages = [], []

    def show(*arguments, command=("check",), before="", **options):
        run(*command, *arguments, "-o", "report.html")
        pages.append(page := browser.new_page(viewport={"width": 1200, "height": 700}, **options))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
        page.add_init_script(before or ";")
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield show
    for page in pages:
        page.close()
    assert faults == []


def drawn(page):
    """A picture of the building, once it has been drawn."""
    expect(page.get_by_label("Cut at a storey")).to_be_visible()
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.locator("canvas").screenshot(style=".tools { display: none !important }")


def test_the_page_reads_without_scripts_and_in_print(show, school, red_pixels):
    printed = show(school)
    printed.locator(".view article").first.wait_for()
    printed.emulate_media(media="print")
    for page in (show(school, java_script_enabled=False), printed):
        text = page.inner_text("body")
        for wanted in ("1 passed, 6 failed", "must have a clear height", "Add a staircase", "1.03 Staircase"):
            assert wanted in text
        pictures = [one.get_attribute("src").split(",")[1] for one in page.locator(".plain img:visible").all()]
        assert [len(red_pixels(base64.b64decode(picture))) > 0 for picture in pictures] == [True] * 6 + [False]


@pytest.mark.parametrize(("scheme", "paper"), [("light", "rgb(255, 255, 255)"), ("dark", "rgb(23, 25, 28)")])
def test_a_failing_door_is_red_and_a_click_on_it_opens_its_card(show, school, markup, red_pixels, scheme, paper):
    page = show(school, color_scheme=scheme)
    expect(page.locator(".view")).to_have_css("background-color", paper)
    page.get_by_role("button", name="Doors on escape routes").click()
    red, size = red_pixels(drawn(page)), page.locator("canvas").bounding_box()
    x, y = np.median(red, axis=0)
    assert len(red) > 300 and abs(x - size["width"] / 2) < 30 and abs(y - size["height"] / 2) < 30
    page.locator("canvas").click(position={"x": x, "y": y})
    for wanted in (f"Door 1.03 {markup}", f"Upper floor {markup}", "1.03 Staircase", "Length is 0.8 m"):
        expect(page.locator(".card")).to_contain_text(wanted)
    page.get_by_text("Pset_DoorCommon", exact=True).click()
    expect(page.locator(".card").get_by_text("FireExit")).to_be_visible()
    expect(page.locator(".row[aria-current=true]")).to_contain_text("Door 1.03")
    assert (page.title(), page.locator("img[src=x]").count()) == ("Sizes and distances for a school", 0)


def test_all_can_be_done_by_keyboard(show, school, red_pixels):
    page = show(school)
    page.get_by_role("searchbox").press_sequentially("stair wide narrowest")
    expect(page.locator(".view article")).to_have_count(1)
    for key in ["Tab"] * 4 + ["Enter", "Tab", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator(".card h2")).to_have_text("Stair 0.03")
    page.keyboard.press("Escape")
    expect(page.locator(".card")).to_be_hidden()
    expect(page.locator(".row")).to_be_focused()
    before = len(red_pixels(drawn(page)))
    page.locator("canvas").press("+")
    assert len(red_pixels(drawn(page))) > 1.3 * before


def test_filters_by_grade_storey_and_class_and_several_models(show, school, root):
    page = show(school, "school.ifc", root / "examples/house.ifc")
    names = page.locator(".view article .name")
    page.get_by_label("Storey", exact=True).select_option("Ground floor")
    page.get_by_label("Class", exact=True).select_option("IfcStair")
    expect(names).to_have_text(["Stairs: at least 1.2 m wide"])
    page.get_by_label("Class", exact=True).select_option("")
    page.get_by_label("Storey", exact=True).select_option("")
    page.locator(".totals").get_by_role("button", name="passed").click()
    expect(names).to_have_text(["Each room has a number of its own"])
    page.locator(".totals").get_by_role("button", name="passed").click()
    page.get_by_role("button", name="house.ifc").first.click()
    expect(page.get_by_role("status")).to_contain_text("no shapes")


def test_without_webgl_a_picture_stands_in(show, school, red_pixels):
    page = show(school, before="HTMLCanvasElement.prototype.getContext = () => null")
    page.get_by_role("button", name="Stairs").click()
    page.locator(".row").click()
    expect(page.get_by_role("status")).to_contain_text("needs WebGL 2")
    expect(page.locator(".card")).to_contain_text("Ground floor")
    assert len(red_pixels(page.locator(".building img").screenshot())) > 300


def test_a_hundred_thousand_failures_can_be_searched_and_paged(show, house, tmp_path):
    walls = "".join(f"#{100 + n}=IFCWALL('{n:022}',$,'Wall {n}.',$,$,$,$,$,$);\n" for n in range(100_000))
    model = tmp_path / "house.ifc"
    model.write_text(model.read_text().replace("#30=", walls + "#30="))
    page = show(house, "--no-shapes")
    page.locator(".view .head").first.click()
    page.get_by_text("Show more (99951 left)").click()
    expect(page.locator(".row")).to_have_count(250)
    page.get_by_role("searchbox").fill("wall 98765. firerating")
    expect(page.locator(".row")).to_contain_text(["Wall 98765."])
    expect(page.locator(".row")).to_have_count(1)


def colours(page):
    """Which of the colours of the legend the building has."""
    red, green, blue = np.asarray(Image.open(io.BytesIO(drawn(page))).convert("RGB"), int).transpose()
    found = {
        "added": (red < 50) & (green > 110) & (blue < 80),
        "removed": (red > 150) & (green < 70) & (blue < 70),
        "changed": (red > 170) & (green > 110) & (blue < 40),
        "chosen": (red < 30) & (green < 115) & (blue > 170),
    }
    return {name for name, pixels in found.items() if pixels.sum() > 30}


def test_a_diff_shows_its_changes_in_the_building(show, school, markup, tmp_path):
    model = (tmp_path / "school.ifc").read_text()
    # Each version lacks a wall that the other has, so the removed one has a shape only in the old.
    for name, wall in [("old.ifc", "Wall 1.02 west"), ("new.ifc", "Wall 0.03 west")]:
        (tmp_path / name).write_text("".join(line for line in model.splitlines(True) if f"'{wall}'" not in line))
    new = (tmp_path / "new.ifc").read_text().replace("2.1,0.8,.DOOR.", "2.1,0.9,.DOOR.")
    (tmp_path / "new.ifc").write_text(new)
    page = show("old.ifc", "new.ifc", command=("model", "diff"))
    assert colours(page) == {"added", "removed", "changed"}
    expect(page.locator(".group > summary")).to_have_text([f"Upper floor {markup} (2)", "Ground floor (1)"])

    page.get_by_role("button", name="1 removed").click()
    expect(page.locator(".row")).to_contain_text(["Wall 0.03 west"])
    assert colours(page) == {"removed"}
    page.get_by_role("button", name="1 changed").click()
    page.get_by_role("button", name=f"Door 1.03 {markup}").click()
    expect(page.locator(".changes")).to_contain_text("OverallWidth: 0.8 → 0.9")
    assert colours(page) == {"chosen"}
    assert page.title() == "Changes from old.ifc to new.ifc"

    plain = show("old.ifc", "new.ifc", command=("model", "diff"), java_script_enabled=False)
    expect(plain.get_by_role("row").filter(has_text=f"Door 1.03 {markup}")).to_contain_text("0.8 → 0.9")
