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


STRUCK, RAISED = "<w:strike/>", '<w:vertAlign w:val="superscript"/>'
STYLES = (
    '<w:style {} w:type="character" w:styleId="Gone"><w:rPr><w:strike/></w:rPr></w:style>',
    '<w:style {} w:type="character" w:styleId="Heir"><w:basedOn w:val="Gone"/></w:style>',
    '<w:style {} w:type="paragraph" w:styleId="Void"><w:rPr><w:strike/></w:rPr></w:style>',
)
VOID = '<w:pPr><w:pStyle w:val="Void"/></w:pPr>'


def run(text, look="", tag="t"):
    return f'<w:r><w:rPr>{look}</w:rPr><w:{tag} xml:space="preserve">{text}</w:{tag}></w:r>'


def field(*code, result="", look=""):
    begin, separate, end = (f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end"))
    runs = "".join(part if part.startswith("<") else run(part, look, "instrText") for part in code)
    return begin + runs + (separate + run(result) if result else "") + end


def word_file(*paragraphs):
    document = docx.Document()
    for style in STYLES:
        document.styles.element.append(parse_xml(style.format(nsdecls("w"))))
    for number, content in enumerate(paragraphs):
        document.element.body.insert(number, parse_xml(f"<w:p {nsdecls('w', 'm')}>{content}</w:p>"))
    document.save("in.docx")
    return "in.docx"


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, content):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in content.items():
            archive.writestr(name, data)


def readings(path):
    """Each callout, with ! where its note says that text was left out."""
    return [hit.result.callout + "!" * ("left out" in hit.note()) for hit in xref.annotate_file(path).hits]


def comment_texts(path):
    return [comment.text for comment in docx.Document(path).comments]


@pytest.mark.parametrize(
    "gone",
    [
        *(run("4", look) for look in (STRUCK, "<w:dstrike/>", "<w:vanish/>", '<w:rStyle w:val="Heir"/>')),
        f"<w:del>{run('4', tag='delText')}</w:del>",
        f"<w:moveFrom>{run('4')}</w:moveFrom>",
        "<m:oMath><m:r><w:del><m:t>4</m:t></w:del></m:r></m:oMath>",
        f"<m:oMath><m:r><w:rPr>{STRUCK}</w:rPr><m:t>4</m:t></m:r></m:oMath>",
        field("SYMBOL 52", look=STRUCK),
    ],
)
def test_word_text_that_does_not_stand_is_left_out(folder, gone):
    assert readings(word_file(run("Ø") + gone + run("50 А3"))) == ["Ø50 А3!"]
    assert "left out (4)" in comment_texts("in_annotated.docx")[0]


def test_striking_by_a_style_can_be_undone(folder):
    undone = run("Ø20 А3", '<w:strike w:val="0"/>'), run("Ø30 А3", '<w:rStyle w:val="Gone"/>')
    assert readings(word_file(*(VOID + text for text in (run("Ø10 А3"), *undone)))) == ["Ø20 А3", "Ø30 А3"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ø50 А|3|", ["Ø50 А!"]),
        ("Ø50 А|3|4", ["Ø50 А4!"]),
        ("Ø50 А3|/Х3|", ["Ø50 А3!"]),
        ("Ø50 |А3| А4", ["Ø50 А4!"]),
        ("Ø50 |А3 и Ø60| В4", []),
        ("Ø50 |А3, 60 |В4", []),
        ("|Ø50 А3| Ø60 А4 |начисто|", ["Ø60 А4"]),
        ("Ø50 А|3| и Ø50 А", ["Ø50 А!", "Ø50 А"]),
    ],
)
def test_a_gap_changes_no_callout_unnoticed(folder, text, expected):
    pieces = list(enumerate(text.split("|")))
    assert readings(word_file("".join(run(piece, STRUCK * (number % 2)) for number, piece in pieces))) == expected
    for tag in ("s", "DEL", "strike"):
        page = "".join(f"<{tag}><b>{piece}</b></{tag}>" if number % 2 else piece for number, piece in pieces)
        (folder / f"{tag}.html").write_text(f"<meta charset=utf-8><p>{page}</p>", encoding="utf-8")
        assert readings(f"{tag}.html") == expected
        assert (folder / f"{tag}_annotated.html").read_text("utf-8").count("left out") == "".join(expected).count("!")


def test_struck_html_ends_where_a_browser_ends_it(folder):
    page = "<table><td><s>Ø10 А3<td>Ø20 А3</table><p><del>Ø30 А3</p><p>Ø40 А3 <s><s>а</s> Ø50 А3</s> Ø60 А3<s>"
    (folder / "in.html").write_text(page, encoding="utf-8")
    assert readings("in.html") == ["Ø20 А3", "Ø40 А3", "Ø60 А3"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (run("Ø50") + field(" E", "Q \\f(А", "3;Х", "3) "), "Ø50 А3/Х3"),
        (run("Ø50") + field("eq \\f(D4,dc4)"), "Ø50 D4/dc4"),
        (run("Ø50") + field("EQ \\f(А\\s\\do4(3);Х\\s\\do4(3))"), "Ø50 А3/Х3"),
        (run("Ø50") + field("EQ \\a\\ac\\vs2(А3;Х3)"), "Ø50 А3/Х3"),
        (run("Ø50") + field("EQ \\f(А3;", run("С3", STRUCK, "instrText"), "Х3)"), "Ø50 А3/Х3!"),
        (run("Ø50") + '<w:fldSimple w:instr="EQ \\f(А;Г)"/>', "Ø50 А/Г"),
        (field("SYMBOL 1", '98 \\f "Symbol" \\s 12', result="Æ") + run("50 А3"), "Ø50 А3"),
        ('<w:fldSimple w:instr="SYMBOL 0xC6 \\f Symbol"/>' + run("50 А3"), "Ø50 А3"),
        (field("EQ ", field("SYMBOL 198 \\f Symbol"), "50\\f(А;Г)"), "Ø50 А/Г"),
        (field('HYPERLINK "Ø10 А4"', result="Ø50 А3"), "Ø50 А3"),
    ],
)
def test_word_fields(folder, content, expected):
    assert readings(word_file(content)) == [expected]
    assert readings("in_annotated.docx") == [expected]


@pytest.mark.parametrize(
    "limits", [run("+0,0", RAISED) + run("7", RAISED), field("EQ \\a(+0,07;0)"), field("EQ \\s\\up6(+0,07)")]
)
def test_raised_deviations_are_read_whole(folder, limits):
    (hit,) = xref.annotate_file(word_file(run("Ø50 А3") + limits)).hits
    assert (hit.result.hole.upper_um, hit.result.hole.lower_um) == (70, 0)


@pytest.mark.parametrize(
    ("suffix", "content_type"),
    [
        ("docm", b"ms-word.document.macroEnabled"),
        ("dotm", b"ms-word.template.macroEnabledTemplate"),
        ("dotx", b"openxmlformats-officedocument.wordprocessingml.template"),
    ],
)
def test_templates_and_macros_stay_what_they_are(folder, suffix, content_type):
    before = parts(word_file(run("Ø50 А3"))) | {"word/vbaProject.bin": b"\xd0\xcf macros"}
    before["[Content_Types].xml"] = before["[Content_Types].xml"].replace(
        b"openxmlformats-officedocument.wordprocessingml.document.main", content_type + b".main"
    )
    write_parts(f"in.{suffix}", before)
    assert readings(f"in.{suffix}") == ["Ø50 А3"]
    after = parts(f"in_annotated.{suffix}")
    assert content_type + b".main" in after["[Content_Types].xml"]
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {"[Content_Types].xml", "word/_rels/document.xml.rels", "word/document.xml"}


@pytest.mark.parametrize("strip", [False, True])
def test_a_word_file_with_no_hit_is_copied(folder, strip):
    xref.annotate_file(word_file(run("Сталь 40Х")), "out.docx", strip=strip)
    assert (folder / "out.docx").read_bytes() == (folder / "in.docx").read_bytes()


@pytest.mark.parametrize("signed", [True, False])
def test_edited_and_answered_comments_stay(folder, signed):
    xref.annotate_file(word_file(*(run(f"Ø{size} А3") for size in (10, 20, 30, 40, 50))), "notes.docx")
    document = docx.Document("notes.docx")
    for comment in () if signed else document.comments:  # as the first release wrote them
        comment.initials, comment.paragraphs[0].runs[0].text = "xref", comment.text[:-8]
    extended, retyped, answered, resaved, _untouched = document.comments
    extended.add_paragraph("Checked")
    retyped.paragraphs[0].runs[0].text += " no, use H8"
    resaved.paragraphs[0].runs[0].font.size = 120000
    answered.paragraphs[0]._p.set("{http://schemas.microsoft.com/office/word/2010/wordml}paraId", "0000000A")
    document.save("notes.docx")
    content = parts("notes.docx")
    content["word/replies.xml"] = (
        '<commentsEx xmlns:x="http://schemas.microsoft.com/office/word/2012/wordml">'
        '<x:commentEx x:paraId="0000000B" x:paraIdParent="0000000A"/></commentsEx>'
    )
    content["word/_rels/document.xml.rels"] = content["word/_rels/document.xml.rels"].replace(
        b"</Relationships>",
        b'<Relationship Id="replies" Target="replies.xml" '
        b'Type="http://schemas.microsoft.com/office/2011/relationships/commentsExtended"/></Relationships>',
    )
    write_parts("notes.docx", content)
    kept = comment_texts("notes.docx")[:3]
    assert xref.annotate_file("notes.docx", "back.docx", strip=True).removed == 2
    assert comment_texts("back.docx") == kept
    xref.annotate_file("notes.docx", "again.docx")
    assert comment_texts("again.docx")[:3] == kept and len(comment_texts("again.docx")) == 8
