from zipfile import ZipFile

import docx
import pypdfium2
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from pdf_files import text, write_pdf

import xref
from xref.errors import UsageError
from xref.formats.dxf.text import single_line
from xref.formats.pages.layout import passages_of
from xref.formats.pages.words import Glyph, Stroke


def glyphs(chars, start=0, step=8):
    return [Glyph(char, (start + step * index, 100), 0, 8, 16) for index, char in enumerate(chars)]


def test_letter_spacing_is_no_space():
    assert [passage.text for passage in passages_of(glyphs("Ø40 А ∇12", step=11))] == ["Ø40 А ∇12"]


def test_wide_gaps_round_a_slash():
    row = glyphs("А3") + glyphs("/", 36) + glyphs("Ш3", 64)
    assert [passage.text for passage in passages_of(row)] == ["А3 / Ш3"]


@pytest.mark.parametrize(
    ("left", "right", "height", "struck"), [(8, 24, 95, ["23"]), (8, 24, 102, []), (-50, 150, 95, [])]
)
def test_a_strike_is_doubted_but_no_underline_or_centre_line(left, right, height, struck):
    (passage,) = passages_of(glyphs("Ø2324 А"), [Stroke((left, height), (right, height))])
    assert [passage.text[doubt.start : doubt.end] for doubt in passage.doubts] == struck


def test_struck_text_in_a_drawing():
    assert single_line("%%kØ23 А%%K Ø24 А").split() == ["Ø24", "А"]


def test_a_digit_raised_by_position_is_no_grade(folder):
    document = docx.Document()
    document.add_paragraph("Ø34 А").add_run("3").font.superscript = True
    lifted = document.add_paragraph("Ø34 А").add_run("3")
    lifted._r.get_or_add_rPr().append(parse_xml(f'<w:position {nsdecls("w")} w:val="8"/>'))
    document.save("in.docx")
    assert "Ø34 А3" not in [hit.result.callout for hit in xref.annotate_file("in.docx", "out.docx").hits]


def test_a_strict_word_file_is_named_with_the_way_out(folder):
    docx.Document().save("usual.docx")
    with ZipFile("usual.docx") as usual, ZipFile("strict.docx", "w") as strict:
        for name in usual.namelist():
            old, new = b"schemas.openxmlformats.org/wordprocessingml/2006", b"purl.oclc.org/ooxml/wordprocessingml"
            strict.writestr(name, usual.read(name).replace(old, new))
    with pytest.raises(UsageError, match="Strict Open XML"):
        xref.annotate_file("strict.docx", "out.docx")


def test_letter_spacing_in_part_of_a_line():
    row = glyphs("размер ") + glyphs("∇12", 56, step=11) + glyphs(" по чертежу", 89)
    assert [passage.text for passage in passages_of(row)] == ["размер ∇12 по чертежу"]


@pytest.mark.parametrize(
    ("end", "rest", "is_doubted"), [("D4/d", "e4", True), ("А-", "3", True), ("А3", "as drawn", False)]
)
def test_a_line_break_inside_a_callout(folder, end, rest, is_doubted):
    write_pdf(folder / "in.pdf", text(20, 100, f"Machine to the size shown as Ø74 {end}") + text(20, 88, rest))
    (hit,) = xref.annotate_file("in.pdf", "out.pdf", ocr="never").hits
    assert bool(hit.candidates) == is_doubted and "OCR" not in hit.note()


def test_a_rule_parts_tight_cells():
    row = glyphs("Ø62 А") + glyphs("4", 42.6)
    assert [passage.text for passage in passages_of(row, [Stroke((41, 80), (41, 110))])] == ["Ø62 А", "4"]


@pytest.mark.parametrize(("subtype", "status"), [("StrikeOut", "check"), ("Underline", "ok")])
def test_a_strike_out_annotation_is_doubted(folder, subtype, status):
    text = "BT /F 12 Tf 50 100 Td (\\33040 D4) Tj ET"  # Ø40 D4, 41 points wide
    (folder / "in.pdf").write_text(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n"
        "3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 200 200]/Contents 4 0 R/Resources<</Font<</F"
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding>>>>>>/Annots[<</Type/Annot"
        f"/Subtype/{subtype}/Rect[50 97 92 110]/QuadPoints[50 110 92 110 50 97 92 97]>>]>> endobj\n"
        f"4 0 obj <</Length {len(text)}>> stream\n{text}\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"
    )
    with pypdfium2.PdfDocument("in.pdf") as mended:  # gives it a cross-reference table
        mended.save("whole.pdf")
    assert [hit.status for hit in xref.annotate_file("whole.pdf", "out.pdf").hits] == [status]
