"""The site in real Chromium, against `xref serve`."""

import pytest
from helpers import ROOT, records, tool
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
