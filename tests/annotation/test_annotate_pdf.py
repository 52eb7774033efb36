"""PDFs with a text layer."""

import json
from io import BytesIO

import docx
import pypdfium2
import pytest
from helpers import command, records
from pdf_files import resaved, rule, text, turned, write_pdf
from pypdf import PdfReader, PdfWriter
from pypdf.constants import UserAccessPermissions
from pypdf.generic import NameObject, TextStringObject
from xref_web import create_app

import xref
from xref.formats.pdf.writer import pdf_object

SUBSCRIPT = text(100, 500, "Ø40 А") + text(130, 498, "4", 7)
FIT = (
    text(100, 500, "Ø40") + text(122, 506, "А") + text(128, 504, "3", 7) + text(122, 494, "Х") + text(128, 492, "3", 7)
)
PROSE = "вал вал вал вал вал Ø40"
LAYOUTS = {
    "subscript": (SUBSCRIPT, ["Ø40 А4"]),
    "subscript drawn first": (text(130, 498, "4", 7) + text(100, 300, "вал") + text(100, 500, "Ø40 А"), ["Ø40 А4"]),
    "a line through it": (SUBSCRIPT + rule(130, 400, 130, 550), ["Ø40 А4"]),
    "stacked fit": (FIT, ["Ø40 А3/Х3"]),
    "with a bar": (FIT + rule(121, 503, 133, 503), ["Ø40 А3/Х3"]),
    "high stack": (text(100, 500, "Ø40") + text(122, 511, "А") + text(122, 497, "Х"), ["Ø40 А/Х"]),
    "low stack": (text(100, 500, "Ø40") + text(122, 503, "А") + text(122, 489, "Х"), ["Ø40 А/Х"]),
    "hanging from its bar": (text(100, 500, "Ø40 А") + rule(123, 498, 131, 498) + text(124, 489, "Х"), ["Ø40 А/Х"]),
    "full-size deviations": (text(100, 500, "Ø40 Х -0,050") + text(136, 513, "-0,025"), ["Ø40 Х(-0,025/-0,050)"]),
    "raised deviation": (SUBSCRIPT + text(135, 504, "+0,17", 7), ["Ø40 А4\u2009+0,17"]),
    "deviations": (
        text(100, 500, "Ø40 Х") + text(131, 505, "-0,025", 7) + text(131, 498, "-0,050", 7),
        ["Ø40 Х(-0,025/-0,050)"],
    ),
    "double printing": (SUBSCRIPT + text(100.3, 500.2, "Ø40 А") + text(130.3, 498.2, "4", 7), ["Ø40 А4"]),
    "Symbol font": (text(92, 500, "Æ", font="Symbol") + text(100, 500, "40 А3"), ["∅40 А3"]),
    "cells": (text(100, 500, "Ø40") + rule(121, 490, 121, 512) + text(124, 500, "А"), []),
    "rows": (
        text(100, 500, "Ø40")
        + text(100, 488, "А")
        + rule(97, 498, 121, 498)
        + rule(97, 480, 97, 512)
        + rule(121, 480, 121, 512),
        [],
    ),
    "columns": (text(100, 500, "Ø40") + text(140, 500, "А"), []),
    "labels": (text(100, 500, "Ø40") + text(100, 488, "А"), []),
    "wrapped": (text(100, 500, PROSE) + text(100, 488, "А3 вал"), ["Ø40\nА3"]),
    "close lines": (SUBSCRIPT + text(100, 490, "Ø50 С") + text(130, 488, "3", 7), ["Ø40 А4", "Ø50 С3"]),
}


def notes_in(path, page=0):
    listed = (item.get_object() for item in PdfReader(path).pages[page].get("/Annots", []))
    return [item for item in listed if item["/Subtype"] == "/Highlight"]


@pytest.mark.parametrize("degrees", [0, 37, 90, 180, 270])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_lines_are_rebuilt_in_any_direction(folder, layout, degrees):
    content, expected = LAYOUTS[layout]
    found = xref.annotate_file(write_pdf(folder / "in.pdf", turned(degrees, content)))
    assert [hit.text for hit in found.hits] == expected


@pytest.mark.parametrize(
    ("rotation", "box"),
    [
        (0, (50, 41.5, 84.2, 53.5)),
        (90, (426.5, 50, 438.5, 84.2)),
        (180, (415.8, 426.5, 450, 438.5)),
        (270, (41.5, 415.8, 53.5, 450)),
    ],
)
def test_a_box_is_as_shown_and_the_highlight_lies_on_the_text(folder, rotation, box):
    found = xref.annotate_file(write_pdf(folder / "in.pdf", SUBSCRIPT, Rotate=rotation, CropBox=[50, 70, 550, 550]))
    assert found.hits[0].box == pytest.approx(box, abs=0.6)
    corners = [100, 508.5, 134.2, 508.5, 100, 496.5, 134.2, 496.5]
    assert notes_in(found.output)[0]["/QuadPoints"] == pytest.approx(corners, abs=0.6)
    x0, y0, _, _ = box
    red, _, blue = pypdfium2.PdfDocument(found.output)[0].render().to_pil().getpixel((x0 + 1, y0 + 1))[:3]
    assert red > blue + 50


def test_a_pdf_of_a_word_file_has_its_callouts_at_every_rotation(folder, office):
    document = docx.Document()
    for start in range(8):
        paragraph = document.add_paragraph("Точить " + "и " * 5 * start)
        paragraph.alignment = 3 * (start % 2)  # left or justified
        for callout, grade in (("Ø40 А", "4"), ("Ø25 С", "3"), ("Ø60 А", "2а"), ("Ø80 Пр1", "3"), ("Ø30 А3/Х", "3")):
            paragraph.add_run(f"поверхность детали {callout}")
            paragraph.add_run(grade).font.subscript = True
            paragraph.add_run(", ∇6, затем ")
    paragraph = document.add_paragraph("Отверстие Ø50 А")
    paragraph.add_run("+0,027").font.superscript = True
    table = document.add_table(3, 3, "Table Grid")
    cells = ("Размер", "Вид", "Отверстие", "Ø40", "А", "20 А3", "Ø12 Х", "4", "Ø70 А3")
    for cell, words in zip((cell for row in table.rows for cell in row.cells), cells, strict=True):
        cell.text = words
    document.save("in.docx")

    def marks(path):
        return [("".join(hit.text.split()), hit.status, hit.iso) for hit in xref.annotate_file(path).hits]

    expected, pdf = marks("in.docx"), office(folder / "in.docx", "pdf")
    assert len(expected) == 8 * 10 + 4
    for degrees in (0, 90, 180, 270):
        writer = PdfWriter(clone_from=pdf)
        for page in writer.pages:
            page.rotate(degrees)
        writer.write("turned.pdf")
        assert marks("turned.pdf") == expected


@pytest.mark.parametrize("xref_stream", [False, True])
def test_notes_are_an_update_that_strips_to_the_same_bytes(folder, xref_stream):
    source = write_pdf(folder / "in.pdf", "", SUBSCRIPT, xref_stream=xref_stream)
    found = xref.annotate_file(source, index="hits.csv")
    written = found.output.read_bytes()
    assert written.startswith(source.read_bytes())
    assert [len(page["/Annots"]) for page in PdfReader(found.output, strict=True).pages] == [1, 2]
    assert notes_in(found.output, 1)[0]["/Contents"] == xref.annotate("Ø40 А4").hits[0].note()
    (row,) = records(folder / "hits.csv")
    assert (row["place"], row["page"], json.loads(row["box"])) == ("2", "2", list(found.hits[0].box))
    assert xref.annotate_file(found.output).output.read_bytes() == written
    stripped = xref.annotate_file(found.output, strip=True)
    assert (stripped.removed, stripped.output.read_bytes()) == (1, source.read_bytes())


def test_no_hit_changes_nothing(folder):
    source = write_pdf(folder / "in.pdf", text(100, 500, "вал"))
    assert xref.annotate_file(source).output.read_bytes() == source.read_bytes()


def test_a_wrong_cross_reference_offset_is_got_round(folder):
    source = write_pdf(folder / "in.pdf", SUBSCRIPT)
    source.write_bytes(source.read_bytes().rpartition(b"startxref")[0] + b"startxref\n3\n%%EOF")
    assert len(notes_in(xref.annotate_file(source).output)) == 1


def test_offsets_count_from_the_header(folder):
    source = write_pdf(folder / "in.pdf", SUBSCRIPT)
    plain = xref.annotate_file(source).output.read_bytes()
    source.write_bytes(b"Content-Type: pdf\n" + source.read_bytes())
    found = xref.annotate_file(source)
    assert found.output.read_bytes() == b"Content-Type: pdf\n" + plain
    assert xref.annotate_file(found.output, strip=True).output.read_bytes() == source.read_bytes()


def test_what_the_user_did_afterwards_stays(folder):
    annotated = xref.annotate_file(write_pdf(folder / "in.pdf", SUBSCRIPT + text(100, 300, "Ø50 С3"))).output
    writer = PdfWriter(annotated, incremental=True)
    writer.pages[0]["/Annots"][1].get_object()[NameObject("/Contents")] = TextStringObject("mine")
    writer.write("edited.pdf")
    assert len(notes_in(xref.annotate_file("edited.pdf").output)) == 2
    stripped = xref.annotate_file("edited.pdf", strip=True)
    assert (stripped.removed, [note["/Contents"] for note in notes_in(stripped.output)]) == (1, ["mine"])
    assert stripped.output.read_bytes().startswith((folder / "edited.pdf").read_bytes())


def test_pages_can_be_done_a_few_at_a_time(folder):
    source = write_pdf(folder / "in.pdf", *[SUBSCRIPT] * 4)
    first = xref.annotate_file(source, pages="1,3-")
    second = xref.annotate_file(first.output, pages="2-3")
    assert [hit.page for hit in first.hits] == [1, 3, 4]
    assert [len(notes_in(second.output, page)) for page in range(4)] == [1] * 4
    assert xref.annotate_file(second.output, strip=True).output.read_bytes() == source.read_bytes()
    for pages in ("0", "5", "3-2", "one", ""):
        with pytest.raises(xref.UsageError, match="from 1 to 4"):
            xref.annotate_file(source, pages=pages)


def encrypted(folder, password="", **settings):
    source = write_pdf(folder / "plain.pdf", SUBSCRIPT)
    return resaved(source, folder / "in.pdf", lambda writer: writer.encrypt(password, "owner", **settings))


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-128", "AES-256"])
def test_an_encrypted_file_that_allows_notes_gets_them(folder, algorithm):
    source = encrypted(folder, algorithm=algorithm)
    found = xref.annotate_file(source)
    assert notes_in(found.output)[0]["/Contents"] == found.hits[0].note()
    assert b"/Multiply" in found.output.read_bytes() and b"/Marker gs" not in found.output.read_bytes()
    assert xref.annotate_file(found.output, strip=True).output.read_bytes() == source.read_bytes()


def test_a_password_is_a_clear_error(folder):
    with pytest.raises(xref.FileError, match="password"):
        xref.annotate_file(encrypted(folder, "secret"))


def certified(folder, level):
    permissions = pdf_object({"/Perms": {"/DocMDP": {"/Reference": [{"/TransformParams": {"/P": level}}]}}})
    source = write_pdf(folder / "plain.pdf", SUBSCRIPT)
    return resaved(source, folder / "in.pdf", lambda writer: writer.root_object.update(permissions))


@pytest.mark.parametrize("by_signature", [False, True])
def test_a_file_that_forbids_notes_gets_only_the_index(folder, by_signature):
    source = certified(folder, 2) if by_signature else encrypted(folder, permissions_flag=UserAccessPermissions.PRINT)
    found = xref.annotate_file(source, "out.pdf", index="hits.csv")
    assert "forbids notes" in found.text() and not (folder / "out.pdf").exists()
    assert len(records(folder / "hits.csv")) == 1
    assert (
        "forbids notes"
        in create_app().test_client().post("/annotate", data={"file": (BytesIO(source.read_bytes()), "in.pdf")}).text
    )


def test_a_signature_may_allow_notes(folder):
    assert len(notes_in(xref.annotate_file(certified(folder, 3)).output)) == 1


def test_a_pdf_goes_through_a_pipe(folder):
    data = write_pdf(folder / "in.pdf", SUBSCRIPT).read_bytes()
    done = command("annotate", "-", "-o", "out.pdf", "--pages", "1", "--ocr", "never", "--json", stdin=data)
    assert json.loads(done.out)["hits"][0]["page"] == 1
