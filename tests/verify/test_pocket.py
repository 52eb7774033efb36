"""The pocket page, held against the library in a real browser."""

from decimal import Decimal

import pytest
from helpers import tool, write
from playwright.sync_api import sync_playwright
from xref_web import create_app

import xref
from xref.limits.legacy import built_in
from xref.marks.fit.answer import result_of
from xref.marks.fit.wording import limit_sizes
from xref.options import make_options
from xref.verify.pocket import readings_in

# Chooses and types as a person does, and gives what is then shown in large type.
SHOWN = """cases => cases.map(([system, name, sizes]) => {
  byId("system").value = system; byId("system").onchange();
  const option = [...byId("entry").options].find((each) => each.text === name);
  if (!option) return null;
  option.selected = true;
  return sizes.map((size) => {
    byId("size").value = size; byId("size").oninput();
    return [...document.querySelectorAll(".lead")].map((line) => line.textContent);
  });
})"""


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=tool("chromium", "chromium-browser"))
        yield browser.new_context(locale="en-GB", offline=True).new_page()


def expected(reading, size_mm, options):
    result = result_of("", reading, size_mm, options)
    if result.error or any(warning.code == "no_material" for warning in result.warnings):
        return []
    sizes = [" … ".join(reversed(limit_sizes(part, size_mm))) + " mm" for part in result.parts]
    return [f"ISO {result.iso}" if result.iso else "no class here; use the exact limits", *sizes]


def test_every_class_and_standard_fit_at_every_step(page, folder):
    xref.export_tables("pocket.html")
    assert (folder / "pocket.html").stat().st_size < 1_000_000
    page.goto((folder / "pocket.html").as_uri())
    options, steps = make_options(), built_in().subdivide(Decimal("0.1"), Decimal(10_000))
    sizes = [Decimal("0.1"), *(size for over, upto in steps for size in (over + Decimal("0.001"), upto))]
    readings = list(dict.fromkeys(readings_in(options)))
    cases = [[each.system, f"{each.classes} {each.feature or ''}".strip(), list(map(str, sizes))] for each in readings]
    assert {"А3/Х3", "А/Н", "Х/В", "D/gc", "D4/d4"} <= {name for _, name, _ in cases}
    for reading, shown in zip(readings, page.evaluate(SHOWN, cases), strict=True):
        assert (shown or [[]] * len(sizes)) == [expected(reading, size, options) for size in sizes], reading


def test_it_has_the_user_s_own_cells_and_three_languages(page, folder):
    write(
        "own.csv", "system,feature,class,over_mm,upto_mm,upper_um,lower_um,source\nost,hole,А3,30,50,55,0,</script>\n"
    )
    xref.export_tables("pocket.html", tables="own.csv")
    page.goto((folder / "pocket.html").as_uri())
    page.select_option("#entry", label="А3 hole")
    assert "50.000 … 50.055 mm" in page.inner_text("#answer") and page.locator("#diagram rect").count() == 2
    page.select_option("#language", "zh")
    assert "孔 А3" in page.inner_text("#answer") and page.locator("#finishes tr").count() == 15


def test_the_site_offers_it():
    assert "attachment" in create_app().test_client().get("/pocket.html").headers["Content-Disposition"]
