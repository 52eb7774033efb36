"""What a scanned sheet adds to its marks, and what it says was not read. A substitute stands for recognition."""

from dataclasses import replace

import pypdfium2
import pytest
from pdf_files import text, write_pdf
from PIL import Image, TiffImagePlugin

import xref
from xref.formats.pages.passage import Doubt, Passage, Quad
from xref.ocr import page as ocr
from xref.reading.place import IN_TITLE_BLOCK, ON_DIMENSION_LINE


def at(x, y, words, **more):
    corners = [(x + 10 * place, x + 10 * place + 10) for place in range(len(words))]
    quads = tuple(Quad((x0, y), (x1, y), (x1, y + 20), (x0, y + 20)) for x0, x1 in corners)
    return replace(Passage(words, quads, True, digit_pixels=14), **more)


@pytest.fixture
def sheet(folder, monkeypatch):
    """Annotates a picture on which OCR reads these passages."""
    monkeypatch.setattr(ocr, "is_available", lambda: True)

    def annotated(*passages, source="in.png"):
        monkeypatch.setattr(ocr, "read_page", lambda image, threads=1: list(passages))
        Image.new("L", (1600, 900), 255).save("in.png")
        return xref.annotate_file(source, "out.pdf")

    return annotated


def title(words, x=1200):
    return at(x, 800, words, context=IN_TITLE_BLOCK)


@pytest.mark.parametrize("name", ["Вал", "Вал ведущий", "Ось рычага"])
def test_on_the_sheet_of_a_shaft_a_diameter_is_a_shafts(sheet, name):
    (hit,) = sheet(at(100, 100, "Ø24Н", context=ON_DIMENSION_LINE), title(name)).hits
    assert (hit.status, hit.result.hole, hit.result.shaft.name) == ("ok", None, "Н")
    assert name in hit.note()


@pytest.mark.parametrize(
    "cells",
    [
        [title("Втулка")],
        [title("Вал в сборе")],
        [title("Крышка вала")],
        [title("Вал"), title("Втулка", 1300)],
        [title("Вал"), title("7204302", 100)],
        [at(1200, 800, "Вал")],
    ],
)
def test_any_other_sheet_leaves_hole_or_shaft_open(sheet, cells):
    assert [hit.status for hit in sheet(at(100, 100, "Ø24Н", context=ON_DIMENSION_LINE), *cells).hits] == ["ambiguous"]


def test_a_title_changes_no_hole_and_no_width(sheet):
    hole, width = sheet(
        at(100, 100, "Ø6А3", context=ON_DIMENSION_LINE), at(100, 200, "8Н", context=ON_DIMENSION_LINE), title("Вал")
    ).hits
    assert hole.result.hole.name == "А3" and width.status == "ambiguous"


@pytest.mark.parametrize("material", ["Д16Т", "40Х", "65Г", "Сталь 20Х"])
def test_a_material_in_a_title_block_is_no_mark(sheet, material):
    assert not sheet(title(material)).hits


def test_a_small_letter_on_a_dimension_line_is_a_class(sheet):
    (hit,) = sheet(at(100, 100, "Ø22х", context=ON_DIMENSION_LINE), title("Вал")).hits
    assert hit.result.shaft.name == "Х"


@pytest.mark.parametrize("find", [lambda line: xref.read(line).marks, lambda line: xref.annotate(line).hits])
def test_a_doubled_sign_opens_a_list(find):
    marks = find("Биение поверхностей ØØ20х, 22х и 24Н мм относительно оси детали не более 0,02 мм.")
    assert [mark.result.readings[0].size_mm for mark in marks if mark.kind == "callout"] == [20, 22, 24]


def test_a_reading_that_leaned_on_our_table_does_not_confirm_it(sheet):
    clear = at(100, 100, "Ø40Н(+0,02/+0,003)", context=ON_DIMENSION_LINE)
    found = sheet(clear)
    assert (found.hits[0].result.evidence, found.stated_cells) == ("stated", 1)
    found = sheet(replace(clear, leanings=(range(len(clear.text)),)))
    assert (found.hits[0].result.evidence, found.stated_cells) == ("recalled", 0)
    assert "does not confirm" in found.hits[0].note()
    learned = xref.learn_tables("in.png", "seen.xlsx")
    assert (learned.agree, learned.disagree, learned.new) == (0, 0, 0)


def test_every_other_label_with_a_digit_is_listed(sheet):
    unsure = at(100, 200, "R15", doubts=(Doubt(0, 3, ()),))
    found = sheet(at(100, 100, "Ø40А3 глуб. 20"), unsure, at(100, 300, "Разрез"))
    assert found.to_dict()["labels"] == [
        {"page": 1, "box": [160, 100, 240, 120], "text": "глуб. 20", "sure": True},
        {"page": 1, "box": [100, 200, 130, 220], "text": "R15", "sure": False},
    ]
    assert "2 (not read surely 1)" in found.text() and "may have missed" in found.text()


def test_candidates_are_only_readings_that_are_marks(sheet):
    (hit,) = sheet(at(100, 100, "Ø4?А3", doubts=(Doubt(0, 5, ("Ø4?Я3", "Ø40А3", "Ø48А3")),))).hits
    assert hit.candidates == ("Ø40А3", "Ø48А3")


def test_small_digits_and_an_empty_page_get_advice(sheet):
    assert "about 7 pixels high" in sheet(at(100, 100, "125", digit_pixels=7)).text()
    assert "pixels high" not in sheet(at(100, 100, "125")).text()
    assert "no lettering on pages: 1" in sheet().text()


def test_a_picture_beside_real_text_is_read_or_named(folder, sheet):
    mixed = write_pdf(folder / "in.pdf", text(100, 100, "Ø40 А3") + "q 200 0 0 100 0 500 cm /Scan Do Q ")
    found = sheet(at(100, 100, "Ø25А4"), source=mixed)
    assert [(hit.text, hit.by_ocr) for hit in found.hits] == [("Ø40 А3", False), ("Ø25А4", True)]
    assert "were not read on pages: 1" in xref.annotate_file(mixed, ocr="never").text()


@pytest.mark.parametrize("name", ["in.heic", "in.webp", "in.bmp"])
def test_a_phones_or_a_scanners_picture_is_read_as_it_is(sheet, name):
    pytest.importorskip("pillow_heif").register_heif_opener()
    Image.new("RGB", (400, 240), "white").save(name)
    assert [hit.text for hit in sheet(at(100, 100, "Ø25А4"), source=name).hits] == ["Ø25А4"]


def test_a_fax_is_read_in_square_pixels_and_placed_in_its_own(sheet, monkeypatch):
    Image.new("1", (400, 100), 1).save("fax.tif", dpi=(200, 100))
    (hit,) = sheet(at(100, 100, "Ø25А4"), source="fax.tif").hits
    assert hit.box == (100, 50, 150, 60)


def test_a_tiffs_preview_is_no_page(sheet):
    with TiffImagePlugin.AppendingTiffWriter("in.tif", True) as file:
        Image.new("L", (40, 40), 255).save(file, "TIFF", tiffinfo={254: 1})
        file.newFrame()
        Image.new("L", (400, 400), 255).save(file, "TIFF")
    assert [hit.page for hit in sheet(at(100, 100, "Ø25А4"), source="in.tif").hits] == [1]


def test_a_deep_tiff_in_which_zero_is_white_comes_out_on_white(folder, sheet):
    image = Image.new("I;16", (100, 100), 0)
    image.paste(Image.new("I;16", (100, 2), 65535), (0, 90))
    image.save("in.tif")
    black_is_zero = b"\x06\x01\x03\x00\x01\x00\x00\x00\x01"
    (folder / "in.tif").write_bytes((folder / "in.tif").read_bytes().replace(black_is_zero, black_is_zero[:-1] + b"\0"))
    assert pypdfium2.PdfDocument(sheet(source="in.tif").output)[0].render().to_pil().getpixel((5, 5)) == (255, 255, 255)
