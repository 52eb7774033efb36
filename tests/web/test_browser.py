"""The site in real Chromium, against `xref serve`."""

import ezdxf
import pytest
from helpers import ROOT, records, tool
from pdf_files import text, write_pdf
from playwright.sync_api import expect, sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    program = tool("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def visit(browser, site):
    """Open a page. The test fails on a script error, a blocked resource, or a request to another host."""
    problems, contexts = [], []

    def open_page(path="", **settings):
        contexts.append(browser.new_context(**{"locale": "en-GB", **settings}))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on(
            "request", lambda request: request.url.startswith((site, "blob:", "data:")) or problems.append(request.url)
        )
        page.goto(site + path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


@pytest.mark.parametrize("scripts", [True, False])
def test_search(visit, scripts):
    page = visit(java_script_enabled=scripts)
    page.fill("#q", "Ø40 А/Н")
    page.press("#q", "Enter")
    expect(page.locator("h1")).to_have_text("ISO 40 H7/k6")
    expect(page.locator(".sizes")).to_contain_text("40.000 … 40.027")
    expect(page.locator("svg.zones")).to_be_visible()
    assert "?q=" in page.url


def test_on_screen_keys_and_copy(visit):
    page = visit(permissions=["clipboard-read", "clipboard-write"])
    expect(page.locator("#q")).to_be_focused()
    for key in ("Ø", "40", "А", "/", "Н"):
        page.keyboard.type(key) if key.isdigit() else page.get_by_role("button", name=key, exact=True).click()
    expect(page.locator("#q")).to_have_value("Ø40А/Н")
    page.get_by_role("button", name="Search").click()
    page.locator(".headline button").click()
    assert page.evaluate("navigator.clipboard.readText()") == "Ø40 H7/k6"


def test_suggestions_and_keys_by_keyboard_alone(visit):
    page = visit()
    expect(page.locator("#q")).to_be_focused()  # autofocus waits for the first frame, which may follow the load
    page.keyboard.type("shrnk")
    expect(page.get_by_role("option").first).to_contain_text("Гр")
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("h1")).to_contain_text("Гр at every size")
    page = visit()
    expect(page.locator("#q")).to_be_focused()
    page.keyboard.type("40")
    for key in ("Tab", "Tab", "ArrowRight", "Enter", "Shift+Tab", "Shift+Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("h1")).to_have_text("ISO 40 H7")


def test_a_late_answer_does_not_take_away_the_chosen_suggestion(visit):
    page = visit()
    page.fill("#q", "shrnk")
    expect(page.get_by_role("option").first).to_contain_text("Гр")
    page.evaluate("""() => {
        box.dispatchEvent(new Event("input"));
        box.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowDown" }));
    }""")
    page.wait_for_timeout(500)
    expect(page.get_by_role("option").first).to_have_attribute("aria-selected", "true")


def test_picking_a_reading_and_a_suggestion(visit):
    page = visit("?q=φ40 d6")
    expect(page.locator(".reading")).to_have_count(2)
    page.get_by_role("link", name="GB 159-59:").click()
    expect(page.locator("h1")).to_have_text("ISO 40 h11")
    page = visit("?q=Ø4O АЗ")
    page.get_by_role("link", name="Ø40 А3").click()
    expect(page.locator(".asked")).to_contain_text("Ø40 А3")


def test_changing_language(visit):
    page = visit("?q=Ø100 А3/Х3", locale="ru-RU")
    expect(page.locator(".warning")).to_contain_text("Наименьший зазор")
    page.get_by_role("link", name="中文").click()
    expect(page.locator(".warning")).to_contain_text("最小间隙")
    page.fill("#q", "Tr40×7")
    page.press("#q", "Enter")
    expect(page.locator("main")).to_contain_text("螺纹")


@pytest.mark.parametrize("scripts", [True, False])
def test_upload_and_download(visit, scripts):
    page = visit("batch", java_script_enabled=scripts)
    page.set_input_files("[name=file]", ROOT / "examples/parts.csv")
    page.get_by_role("button", name="Convert").click()
    expect(page.locator(".outcome tbody tr")).to_have_count(2)
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename == "parts_xref.csv"
    assert records(download.value.path(), ";")[0]["xref_iso"] == "40 H7/k6"


def test_annotating_and_the_bench_forms(visit):
    for path, fields, shown in (
        ("annotate", {"text": "Вал Ø25 В4"}, "ISO 25 h11"),
        ("identify", {"q": "25 -0.025 -0.085"}, "Ø25 Х3"),
        ("check", {"q": "40 А/Х", "hole": "40,06"}, "39.983 … 40.035"),
        ("design", {"size": "40", "min": "24", "max": "92"}, "ISO 40 H8/f7"),
    ):
        page = visit(path)
        for name, value in fields.items():
            page.fill(f"[name={name}]", value)
        page.click("form .primary")
        expect(page.locator("main")).to_contain_text(shown)
        expect(page.locator("svg.zones")).to_be_visible()


@pytest.mark.parametrize("lang", ["en", "ru", "zh"])
def test_no_page_is_wider_than_a_phone(visit, site, lang):
    page = visit(viewport={"width": 360, "height": 700})
    queries = ("", "9000 А4/Ш4", "30 Х", "А/Пр", "40 H7/js6&explain=1")
    pages = ("chart", "classes/iso", "guide", "sources", "batch", "check", "design")
    for path in (*(f"?q={query}&" for query in queries), *(f"{name}?" for name in pages)):
        page.goto(f"{site}{path}lang={lang}")
        assert page.evaluate("document.documentElement.scrollWidth") == 360, path


PHONE, DESK = {"width": 390, "height": 760}, {"width": 1280, "height": 800}


def new_callouts(page):
    return page.locator("#rows .new").all_inner_texts()


@pytest.mark.parametrize("viewport", [PHONE, DESK])
def test_a_drawing_is_corrected_and_the_work_survives_a_reload(visit, folder, viewport):
    write_pdf(folder / "in.pdf", text(100, 500, "Ø30 Х") + text(100, 400, "Ø32 Х3") + text(100, 300, "Ø52 С3"))
    page = visit("drawing", viewport=viewport)
    page.set_input_files("#file", "in.pdf")
    page.click("#row-0 .choices button:has-text('hole')")
    page.click("[data-rest=shaft]")
    expect(page.locator("#state")).to_have_text("Every mark found has an answer.")
    page.click("#viewer")
    page.fill("#q", "Ø40 А")
    page.click("#editor [data-key='/']")
    page.click("#editor [data-key='Н']")
    page.keyboard.press("Enter")
    expect(page.locator("#rows li")).to_have_count(4)
    page.reload()
    expect(page.locator("#rows .new")).to_have_text(["→ Ø30 F8", "→ Ø32 f9", "→ Ø52 h9", "→ Ø40 H7/k6"])
    page.click("[data-mark='1'] circle")
    expect(page.locator("#row-1")).to_have_class("size selected")
    assert page.evaluate("document.documentElement.scrollWidth") <= viewport["width"]
    for kind, wanted in ("sheet", "Ø40 H7/k6"), ("table.csv", "40 H7/k6"), ("annotated", "%PDF"):
        with page.expect_download() as saved:
            page.click(f"[data-save='{kind}']")
        assert wanted.encode() in saved.value.path().read_bytes()
    with page.expect_download() as saved:
        page.click("#keep")
    saved.value.save_as("work.json")
    elsewhere = visit("drawing")
    elsewhere.set_input_files("#file", ["work.json", "in.pdf"])
    expect(elsewhere.locator("#rows .new")).to_have_text(new_callouts(page))


def test_typed_marks_are_settled_by_keyboard(visit):
    page = visit("drawing")
    page.fill("#typed", "Ø30 Х\n<b>Ø50</b> Я9")
    page.locator("#start .actions > button").press("Enter")
    page.locator("#row-0 .choices button").first.press("Enter")
    expect(page.locator("#row-0 .new")).to_have_text("→ Ø30 f7")
    assert page.locator("#row-1.open").count() == 1 and page.locator("#row-1 .drawn b").count() == 0


def test_a_dxf_is_pictured(visit, folder):
    document = ezdxf.new()
    document.modelspace().add_circle((0, 0), 25)
    document.modelspace().add_text("%%c50 А3 <i>", height=4, dxfattribs={"insert": (30, 0)})
    document.saveas("in.dxf")
    page = visit("drawing")
    page.set_input_files("#file", "in.dxf")
    expect(page.locator("#viewer .mark")).to_have_count(1)
    assert new_callouts(page) == ["→ Ø50 H9"]


def test_both_readings_fit_on_a_phone_s_first_screen(visit):
    boxes = [each.bounding_box() for each in visit("?q=Ø32Х3&lang=ru", viewport=PHONE).locator(".picks a").all()]
    assert len(boxes) == 2 and all(box["y"] + box["height"] < 640 for box in boxes)


def test_two_tabs_keep_their_own_work(visit):
    def read(page, callout, new):
        page.fill("#typed", callout)
        page.locator("#start .actions > button").click()
        expect(page.locator("#rows .new")).to_have_text([new])

    first = visit("drawing")
    second = first.context.new_page()
    second.goto(first.url)
    read(first, "Ø30 А", "→ Ø30 H7")
    read(second, "Ø50 А3", "→ Ø50 H9")
    for page, new in (first, "→ Ø30 H7"), (second, "→ Ø50 H9"):
        page.reload()
        expect(page.locator("#rows .new")).to_have_text([new])
