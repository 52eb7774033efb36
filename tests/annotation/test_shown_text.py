"""A document is read as it is shown, and what could not be read is named."""

import docx
import ezdxf
import pytest
from pdf_files import resaved, text, write_pdf
from pypdf.generic import NameObject, TextStringObject

import xref
from xref.formats.pages.words import Frame, Glyph, words_of
from xref.formats.pdf.characters import are_legible, mended
from xref.formats.pdf.writer import pdf_object

MARK = text(100, 500, "Ø40 А3")
WHITE_BOX = "q 1 g 90 490 80 25 re f Q "


def found_in(path):
    found = xref.annotate_file(path, ocr="never").to_dict()
    return [(hit["text"], hit["status"]) for hit in found["hits"]], " ".join(map(str, found["not_read"]))


def glyphs(characters, width=6):
    return [Glyph(char, (6 * at, 0), 0, width, 10) for at, char in enumerate(characters)]


@pytest.mark.parametrize(
    ("font", "named", "shown"),
    [
        ("ABCDEF+Symbol_A", "Ç40", "Ø40"),
        ("SolidEdgeANSI1Symbols", "O", "Ø"),
        ("Arial", "O Ç", "O Ç"),
        ("GOST_A", "\ud092\ud0b0\ud0bb", "Вал"),
        ("Times", "Расточить отверстие".encode("cp1251").decode("latin-1"), "Расточить отверстие"),
    ],
)
def test_characters_that_a_font_names_wrongly_are_mended(font, named, shown):
    assert "".join(each.text for each in mended(glyphs(named), [font] * len(named))) == shown


def test_a_layer_of_unnamed_characters_is_not_text():
    assert not are_legible(glyphs("\ue001\ue002\ue0034")) and are_legible(glyphs("вал Ø40"))


def test_spaces_part_words_whose_boxes_overlap():
    assert [word.text for word in words_of(enumerate(glyphs("вал 25 С3", 13)), Frame(0))] == ["вал", "25", "С3"]


def test_a_mask_behind_a_label_hides_nothing(folder):
    assert found_in(write_pdf(folder / "in.pdf", WHITE_BOX + MARK)) == ([("Ø40 А3", "ok")], "")


def test_covered_text_is_left_out_and_named(folder):
    hits, not_read = found_in(write_pdf(folder / "in.pdf", MARK + WHITE_BOX + text(100, 300, "Ø50 А4")))
    assert hits == [("Ø50 А4", "ok")] and "covered" in not_read


@pytest.mark.parametrize(
    "entries",
    [
        {"/Subtype": "/Widget", "/FT": "/Tx", "/V": "Ø30 А4"},
        {"/Subtype": "/FreeText", "/Contents": "Ø30 А4"},
        {"/Subtype": "/Square", "/T": "AutoCAD SHX Text", "/Contents": "Ø30 А4"},
    ],
)
@pytest.mark.parametrize(("flags", "more"), [(4, [("Ø30 А4", "ok")]), (2, [])])
def test_fields_and_typed_comments_are_read_unless_hidden(folder, entries, flags, more):
    def add(writer):
        note = {key: value if value[0] == "/" else TextStringObject(value) for key, value in entries.items()}
        note |= {"/Rect": [100, 200, 200, 220], "/F": flags}
        writer.pages[0][NameObject("/Annots")] = pdf_object([note])

    source = resaved(write_pdf(folder / "plain.pdf", MARK), folder / "in.pdf", add)
    assert sorted(found_in(source)[0]) == [*more, ("Ø40 А3", "ok")]


def test_a_box_is_in_points_on_a_page_with_larger_units(folder):
    plain, large = (xref.annotate_file(write_pdf(folder / f"{n}.pdf", MARK, UserUnit=n)).hits[0].box for n in (1, 2))
    assert large == pytest.approx([2 * edge for edge in plain], abs=0.2)


@pytest.mark.parametrize("hide", ["off", "freeze"])
def test_a_drawing_s_hidden_layer_is_left_out_and_named(folder, hide):
    document = ezdxf.new()
    getattr(document.layers.add("old"), hide)()
    document.modelspace().add_text("%%c40 А3", dxfattribs={"layer": "old"})
    document.modelspace().add_text("%%c50 А4", dxfattribs={"insert": (0, 50)})
    document.saveas("in.dxf")
    hits, not_read = found_in("in.dxf")
    assert hits == [("Ø50 А4", "ok")] and "frozen" in not_read


ROWS = [["Деталь", "Диаметр, мм", "Посадка"], ["Втулка", "25", "А3"], ["Корпус", "40", "А4"], ["Крышка", "60", "H7"]]


def word_table():
    document = docx.Document()
    for row, values in zip(document.add_table(len(ROWS), 3).rows, ROWS, strict=True):
        for cell, value in zip(row.cells, values, strict=True):
            cell.text = value
    document.save("in.docx")
    return "in.docx"


def html_table():
    rows = "".join("<tr>" + "".join(f"<td>{value}</td>" for value in row) + "</tr>" for row in ROWS)
    with open("in.html", "w", encoding="utf-8") as file:
        file.write(f"<html><meta charset=utf-8><table>{rows}</table></html>")
    return "in.html"


@pytest.mark.parametrize("write", [word_table, html_table])
def test_a_table_s_size_and_class_are_read_together(folder, write):
    holes = [hit.result.to_dict()["hole"] for hit in xref.annotate_file(write()).hits]
    assert [(hole["upper_um"], hole["lower_um"]) for hole in holes] == [(45, 0), (170, 0)]  # ОСТ 1013 and 1014


def test_an_alloy_under_the_word_for_a_shaft_is_no_fit():
    assert not xref.annotate("Вал Д16Т ГОСТ 4784-97").hits
