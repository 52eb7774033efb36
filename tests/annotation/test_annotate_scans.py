"""Scans, with a substitute for recognition."""

import subprocess
from io import BytesIO

import pypdfium2
import pytest
from helpers import tool
from pdf_files import SCAN, text, write_pdf
from PIL import Image, ImageOps
from pypdf import PdfReader
from xref_web import create_app

import xref
from xref.annotation.run import run
from xref.annotation.task import Task
from xref.formats.pages.document import PageLimits
from xref.formats.pages.passage import Doubt, Passage, Quad
from xref.ocr import page as ocr
from xref.options import make_options


def dark_box(image):
    return image.convert("L").point(lambda value: 255 * (value < 100)).getbbox()


@pytest.fixture
def reads(monkeypatch):
    """Make OCR read a text wherever the page is dark."""

    def set_reading(words, *doubts):
        def read_page(image, threads=1):
            x0, y0, x1, y1 = dark_box(image) or (0, 0, 90, 30)
            return [Passage(words, (Quad((x0, y0), (x1, y0), (x1, y1), (x0, y1)),) * len(words), True, doubts)]

        monkeypatch.setattr(ocr, "read_page", read_page)

    monkeypatch.setattr(ocr, "is_available", lambda: True)
    set_reading("Ø25 С3")
    return set_reading


def sheet(mode="L", paper=255, ink=0):
    image = Image.new(mode, (400, 240), paper)
    image.paste(Image.new(mode, (120, 32), ink), (40, 80))
    return image


def assert_placed(found, box, size):
    """The hit, the ink in the PDF and the highlight are all in one place."""
    assert found.hits[-1].box == pytest.approx(box, abs=1.5)
    page = pypdfium2.PdfDocument(found.output)[found.hits[-1].page - 1]
    scale = size[0] / page.get_width()
    assert dark_box(page.render(scale).to_pil()) == pytest.approx(box, abs=2)
    last = PdfReader(found.output).pages[-1]
    left, bottom, right, top = last["/Annots"][0].get_object()["/Rect"]
    shown = pypdfium2.PdfPosConv(page, (0, 0, *size, 0))
    xs, ys = zip(shown.to_bitmap(left, top), shown.to_bitmap(right, bottom), strict=True)
    assert (min(xs), min(ys), max(xs), max(ys)) == pytest.approx(box, abs=2)


@pytest.mark.parametrize(
    ("name", "image"),
    [
        ("bilevel.tif", sheet("1")),
        ("deep.tif", sheet("I;16", 60000, 9000)),
        ("deep.png", sheet("I;16", 60000, 9000)),
        ("clear.png", sheet("RGBA", (0, 0, 0, 0), "black")),
        ("palette.png", sheet().convert("P")),
        ("print.jpg", sheet().convert("CMYK")),
    ],
)
def test_a_picture_comes_out_as_a_pdf(folder, reads, name, image):
    image.save(name)
    assert_placed(xref.annotate_file(name), (40, 80, 160, 112), image.size)


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("name", ["photo.jpg", "scan.tif"])
def test_a_picture_is_turned_upright_and_a_jpeg_keeps_its_bytes(folder, reads, name, orientation):
    image = sheet()
    image.getexif()[0x0112] = orientation
    image.save(name, exif=image.getexif())
    found, upright = xref.annotate_file(name), ImageOps.exif_transpose(image)
    assert_placed(found, dark_box(upright), upright.size)
    assert ((folder / name).read_bytes() in found.output.read_bytes()) == (name == "photo.jpg")


def test_every_page_of_a_tiff_is_read(folder, reads):
    sheet().resize((200, 100)).save("in.tif", save_all=True, append_images=[sheet("1")] * 6)
    steps = []
    found = xref.annotate_file("in.tif", report="report.html", progress=lambda *step: steps.append(step))
    assert [hit.page for hit in found.hits] == [1, 2, 3, 4, 5, 6, 7] and steps[-1] == (7, 7)
    assert_placed(found, (40, 80, 160, 112), (400, 240))
    assert (folder / "report.html").read_text("utf-8").count("data:image/png") == 7
    assert all("OCR" in hit.note() and hit.result.size_mm == 25 for hit in found.hits)


@pytest.mark.parametrize(
    ("words", "doubt", "candidates"),
    [
        ("вал Ø25 С3 и", Doubt(9, 10, ("3", "5")), ["Ø25 С3", "Ø25 С5"]),
        ("длина 925 С3", Doubt(6, 7, ("9", "Ø")), ["925 С3", "Ø25 С3"]),
        ("Ø25 С", Doubt(5, 5, ("", "3")), ["Ø25 С", "Ø25 С3"]),
    ],
)
def test_a_doubt_gives_candidates_and_no_answer(folder, reads, words, doubt, candidates):
    reads(words, doubt)
    sheet().save("in.png")
    found = xref.annotate_file("in.png", index="hits.csv", report="report.html")
    (hit,) = found.to_dict()["hits"]
    assert (hit["status"], hit["iso"], hit["result"], hit["candidates"]) == ("check", None, None, candidates)
    assert "h9" not in (folder / "hits.csv").read_text("utf-8") + hit["note"]


def test_a_doubt_elsewhere_is_nothing(folder, reads):
    reads("Точить Ø25 А3", Doubt(0, 6, ("Точить", "Тачать")))
    sheet().save("in.png")
    assert [hit.status for hit in xref.annotate_file("in.png").hits] == ["ok"]


@pytest.fixture
def book(folder):
    typed = text(100, 500, "Ø40 А3")
    return write_pdf(folder / "book.pdf", typed, SCAN + "3 Tr " + typed, SCAN, SCAN, "")


@pytest.mark.parametrize(
    ("mode", "sizes"), [("auto", [40, 25, 25, 25]), ("always", [25, 25, 25, 25, 25]), ("never", [40, 40])]
)
def test_which_pages_are_recognised(book, reads, mode, sizes):
    assert [hit.result.size_mm for hit in xref.annotate_file(book, ocr=mode).hits] == sizes


def test_without_ocr_a_scans_own_text_is_used_and_the_rest_is_named(book, monkeypatch):
    monkeypatch.setattr(ocr, "is_available", lambda: False)
    found = xref.annotate_file(book)
    assert ["OCR" in hit.note() for hit in found.hits] == [False, True]
    assert found.skipped_pages == [3, 4] and "3-4" in found.text()
    with pytest.raises(xref.UsageError, match=r'pip install "\.\[ocr\]"'):
        xref.annotate_file(book, "out.pdf", pages="3-5")
    assert not list(book.parent.glob("*out.pdf*"))


@pytest.mark.parametrize("limits", [PageLimits(pages=4), PageLimits(ocr_pages=2), PageLimits(pixels=1_000_000)])
def test_limits_are_checked_before_any_recognition(book, reads, monkeypatch, limits):
    monkeypatch.setattr(ocr, "read_page", None)
    with pytest.raises(xref.FileError, match="limit of"):
        run(book, None, Task(make_options(None, None, "selected", None), page_limits=limits))


@pytest.mark.parametrize("rotation", range(4))
def test_djvu_comes_out_as_a_pdf(folder, reads, rotation):
    sheet("1").save("page.pbm")
    subprocess.run([tool("cjb2"), "-dpi", "72", "page.pbm", "in.djvu"], check=True)
    words = '(word 40 128 90 160 "Ø40") (word 110 128 140 160 "А") (word 143 120 160 140 "4")'
    script = f"select 1\nset-txt\n(page 0 0 400 240 (line 40 120 160 160 {words}))\n.\nset-rotation {rotation}\n"
    subprocess.run([tool("djvused"), "-s", "in.djvu"], input=script.encode(), check=True)
    shown = sheet().rotate(90 * rotation, expand=True)
    assert_placed(xref.annotate_file("in.djvu"), dark_box(shown), shown.size)
    (hit,) = xref.annotate_file("in.djvu", ocr="never").hits
    assert hit.text == "Ø40 А4" and hit.box == pytest.approx(dark_box(shown), abs=12)


def test_the_site_takes_a_photo(reads):
    sheet().save(photo := BytesIO(), "JPEG")
    response = create_app().test_client().post("/annotate", data={"file": (BytesIO(photo.getvalue()), "photo.jpg")})
    assert "photo_annotated.pdf" in response.text and "data:image/png" in response.text
