import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from helpers import command

import xref

CALLOUTS = ["Ø50 А3/Х3", "Ø40 А", "Ø20 А/Г", "Ø60 А3/С3", "Ø25 В4", "Ø70 А4", "Ø80 А5", "Ø90 В3"]


@pytest.fixture
def sheet(folder):
    """A process sheet with callouts in each place that Word can hide one."""
    document = docx.Document()
    split = document.add_paragraph("Точить Ø5")
    split.add_run("0 А").bold = True
    split.add_run("3").font.subscript = True
    split.add_run("/Х₃ и затем ")
    split.runs[-1]._r.append(parse_xml(f'<w:sym {nsdecls("w")} w:font="Symbol" w:char="F0C6"/>'))
    split.add_run("40 А начисто.").italic = True
    symbol = document.add_paragraph()
    symbol.add_run("Æ").font.name = "Symbol"
    symbol.add_run("20 А/Г")
    document.comments.add_comment("Keep me", author="Archive")

    def run(text):
        return f"<m:r><m:t>{text}</m:t></m:r>"

    def graded(letter):
        return f"<m:sSub><m:e>{run(letter)}</m:e><m:sub>{run(3)}</m:sub></m:sSub>"

    fraction = f"<m:f><m:num>{graded('А')}</m:num><m:den>{graded('С')}</m:den></m:f>"
    document.add_paragraph()._p.append(parse_xml(f"<m:oMath {nsdecls('m')}>{run('∅60')}{fraction}</m:oMath>"))
    table = document.add_table(2, 2)
    for cell, text in zip(table._cells, ["Размер", "Сталь", "25 В4", "40Х"], strict=True):
        cell.text = text
    document.add_paragraph("От Ø70 А4 до Ø80 А5 мм")
    document.sections[0].header.paragraphs[0].text = "Эскиз Ø90 В3"
    document.save("sheet.docx")
    return "sheet.docx"


def characters(path):
    runs = (run for paragraph in docx.Document(path).paragraphs for run in paragraph.runs)
    return [(char, run.bold, run.italic, run.font.subscript, run.font.name) for run in runs for char in run.text]


def test_docx_gets_comments_and_keeps_its_formatting(sheet):
    xref.annotate_file(sheet, "once.docx")
    assert [hit.result.callout for hit in xref.annotate_file("once.docx", "twice.docx").hits] == CALLOUTS
    document = docx.Document("twice.docx")
    assert [comment.author for comment in document.comments] == ["Archive", *["fitxref"] * 8]
    assert characters("twice.docx") == characters(sheet)
    anchored = document.element.xpath("//w:commentRangeStart/following-sibling::*[1]/w:t/text()")
    assert anchored[-2:] == ["Ø70 А4", "Ø80 А5"]
    assert xref.annotate_file("twice.docx", "back.docx", strip=True).removed == 8
    assert [comment.text for comment in docx.Document("back.docx").comments] == ["Keep me"]


def test_docx_opens_in_libreoffice_with_its_comments(sheet, folder, office):
    xref.annotate_file(sheet, "out.docx")
    content = zipfile.ZipFile(office(folder / "out.docx", "odt")).read("content.xml").decode()
    assert content.count("<dc:creator>fitxref</dc:creator>") == 8 and "ISO 25 h11" in content


@pytest.mark.parametrize("name", ["bad.docx", "bad.dxf"])
def test_a_damaged_document(folder, name):
    (folder / name).write_bytes(
        b"PK\x03\x04 cut short" if name.endswith("docx") else b"  0\nSECTION\n  2\nENTITIES\n  0\nTE"
    )
    assert command("annotate", name).returncode == 2 and len(list(folder.iterdir())) == 1
