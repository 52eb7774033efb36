import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

import xref
from xref.annotation.drawing_text import single_line
from xref.pages.layout import passages_of
from xref.pages.words import Glyph, Stroke


def glyphs(text, start=0, step=8):
    return [Glyph(char, (start + step * index, 100), 0, 8, 16) for index, char in enumerate(text)]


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
