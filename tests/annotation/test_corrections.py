"""A corrections file takes the place of the search, in `annotate` and on the sheet."""

import json
from pathlib import Path

import ezdxf
import pytest
from helpers import command, write
from pdf_files import text, write_pdf
from pypdf import PdfReader

import xref
from xref.annotation.corrections import fingerprint

pytestmark = pytest.mark.usefixtures("folder")


def corrections(source, *marks):
    fields = {"fitxref_corrections": 1, "sha256": fingerprint(Path(source)), "marks": marks}
    return write("corrections.json", json.dumps(fields))


@pytest.fixture
def pdf(folder):
    source = write_pdf(folder / "in.pdf", text(100, 500, "Ø30 Х") + text(100, 300, "Ø50 А4"))
    chosen = {"text": "Ø30 Х", "read_as": "Ø30 Х shaft", "page": 1, "box": [100, 90, 130, 102]}
    return source, corrections(source, chosen, {"text": "Ø40 А3", "page": 1, "box": [200, 200, 240, 212]})


def test_a_pdf_gets_the_marks_as_corrected(pdf):
    found = xref.annotate_file(pdf[0], corrections=pdf[1])
    notes = [each.get_object().get("/Contents", "") for each in PdfReader(found.output).pages[0]["/Annots"]]
    assert [hit.iso for hit in found.hits] == ["30 f7", "40 H9"] and "ISO 40 H9" in "".join(notes)


def test_the_sheet_shows_the_drawing_and_its_balloons(pdf):
    assert command("read", pdf[0], "--corrections", pdf[1], "--report", "sheet.html").returncode == 0
    sheet = Path("sheet.html").read_text(encoding="utf-8")
    assert "Ø30 f7" in sheet and "H11" not in sheet and sheet.count("<circle") == 2 and "data:image/jpeg" in sheet


def test_a_dxf_gets_its_note_and_a_mark_on_no_text_is_named():
    document = ezdxf.new()
    document.modelspace().add_text("%%c30 Х")
    document.saveas("in.dxf")
    marks = {"text": "Ø30 Х", "read_as": "Ø30 Х hole", "span": [0, 5]}, {"text": "Ø40 А3"}
    found = xref.annotate_file("in.dxf", corrections=corrections("in.dxf", *marks))
    assert "ISO 30 F8" in found.output.read_text(encoding="utf-8") and "Ø40 А3" in found.not_read[0]


def test_corrections_for_another_file_are_refused(pdf, folder):
    with pytest.raises(xref.XrefError, match="another file"):
        xref.annotate_file(write_pdf(folder / "other.pdf", text(9, 9, "Ø9 А")), corrections=pdf[1])


@pytest.mark.parametrize("content", ["", "[]", '{"fitxref_corrections": 1, "marks": [{"text": 5}]}'])
def test_a_spoiled_file_is_refused(pdf, content):
    with pytest.raises(xref.XrefError, match="not a corrections file"):
        xref.annotate_file(pdf[0], corrections=write("bad.json", content))


def test_the_sheet_takes_its_title_from_the_corrections(pdf):
    saved = Path(pdf[1])
    saved.write_text(json.dumps(json.loads(saved.read_bytes()) | {"title": "1К62-02-104"}), encoding="utf-8")
    command("read", pdf[0], "--corrections", pdf[1], "--report", "sheet.html")
    assert "1К62-02-104" in Path("sheet.html").read_text(encoding="utf-8")
