"""The conversion sheet. At 50 mm, А3 is +50/0 and Х3 -32/-100 µm; at 30 mm, Х is a hole or a shaft."""

import sqlite3
from contextlib import closing

import docx
import pypdf
import pytest
from helpers import ROOT, command, tool, write
from lxml import html
from playwright.sync_api import sync_playwright
from xref_web import create_app

import xref
from xref.sheet.files import write_sheet


def rows_of(page):
    return [[cell.text_content() for cell in row] for row in html.fromstring(page).xpath("//section//tbody/tr")]


def test_a_whole_drawing_from_a_file(folder):
    write(
        "in.txt",
        (ROOT / "examples/drawing.txt").read_text(encoding="utf-8").replace("Ø", "ф").replace("∇6", ""),
        "cp1251",
    )
    assert command("read", "in.txt", "--report", "sheet.html", "--title", "1К62 <b>").returncode == 0
    page = (folder / "sheet.html").read_text(encoding="utf-8")
    fit, seat, thread, general = rows_of(page)
    assert "50.000 … 50.050" in fit[1] and "49.900 … 49.968" in fit[1] and "recalled" in fit[4]
    assert [row[2] for row in (fit, seat, thread, general)] == ["Ø50 H9/f9", "Ø35 k6", "M10-6g", "H14, h14, ±IT14/2"]
    assert "1К62 &lt;b&gt;" in page


def test_arguments_repeats_readings_and_what_was_not_read(folder):
    assert command("read", "вал Ø25 С3", "Ø30 Х", "Ø30 Х", "Ø40 А <фаска>", "--report", "s.html").returncode == 1
    page = (folder / "s.html").read_text(encoding="utf-8")
    _, shaft, hole, _ = rows_of(page)
    assert "2 places" in shaft[0] and (shaft[2], hole[1]) == ("☐ Ø30 f7", "☐ Ø30 F8")
    assert "Not read: &lt;фаска&gt;" in page


def test_a_document_gives_its_marks(folder):
    document = docx.Document()
    document.add_paragraph("Точить вал Ø25 С3.")
    document.save("in.docx")
    command("read", "in.docx", "--report", "s.html")
    assert [row[2] for row in rows_of((folder / "s.html").read_text(encoding="utf-8"))] == ["Ø25 h9"]


def test_a_sheet_never_replaces_its_source_and_a_missing_file_is_no_text(folder):
    write("in.html", "<p>Ø40 А</p>")
    assert command("read", "in.html", "--report", "in.html").returncode == 2
    assert (folder / "in.html").read_bytes() == "<p>Ø40 А</p>".encode()
    assert "no file" in command("read", "absent.txt").err


@pytest.mark.parametrize("method", ["get", "post"])
def test_the_page(method):
    fields = {"q": "Ø50 А3/Х3\n∇6", "title": "<i>"}
    page = getattr(create_app().test_client(), method)(
        "/sheet", **{"query_string" if method == "get" else "data": fields}
    )
    assert rows_of(page.text)[0][2] == "Ø50 H9/f9" and "<i>" not in page.text


def test_it_prints_on_one_a4_page(folder):
    command("read", ROOT / "examples/drawing.txt", "--report", "s.html", "--lang", "ru")
    browser = tool("chromium", "chromium-browser")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
        page.goto((folder / "s.html").as_uri())
        page.pdf(path="s.pdf", prefer_css_page_size=True)
    (printed,) = pypdf.PdfReader("s.pdf").pages
    assert [float(side) for side in printed.mediabox[2:]] == pytest.approx([595, 842], abs=1)


def test_the_export_and_the_sources_page_have_the_other_tables(folder):
    xref.export_tables("all.db")
    with closing(sqlite3.connect("all.db")) as database:
        query = "SELECT pitch_mm, evidence FROM thread_coarse_pitches WHERE diameter_mm = 10"
        assert database.execute(query).fetchall() == [(1.5, "secondary")]
        assert database.execute("SELECT count(*) FROM gauge_gb1957").fetchone() == (143,)
    assert "ГОСТ 520-2011" in create_app().test_client().get("/sources").text


def test_twenty_rows_fit_on_one_page_in_a_wide_font(folder):
    marks = [
        f"Ø{size} {fit}" for size, fit in zip(range(20, 95, 5), ["А3/Х3", "А/Н", "А4", "А/Пр", "В3"] * 3, strict=True)
    ]
    marks += ["вал Ø35 Нп", "болт М10 кл.2", "∇6", "∇∇4", "свободные размеры по 7 классу"]
    write_sheet(xref.read("\n".join(marks)), "s.html", lang="ru")
    browser = tool("chromium", "chromium-browser")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser).new_page()
        page.goto((folder / "s.html").as_uri())
        page.add_style_tag(content='.sheet { font-family: "DejaVu Sans" !important; }')
        page.pdf(path="s.pdf", prefer_css_page_size=True)
        assert page.locator("tbody").count() == 20
    assert len(pypdf.PdfReader("s.pdf").pages) == 1


def test_bare_limits_ask_nothing_and_a_contradiction_stands_out(folder):
    write_sheet(xref.read("Ø28 -0,14\nØ40 А(+0,05)"), "s.html")
    sheet = (folder / "s.html").read_text(encoding="utf-8")
    assert "☐" not in sheet and "27.860 … 28.000" in sheet and sheet.count("<tr class=contradiction>") == 1
