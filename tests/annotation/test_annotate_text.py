import json
import re

import pytest
from helpers import ROOT, command, records, shared, write
from hypothesis import given
from hypothesis import strategies as st

import xref


def found(text, **options):
    """Each hit as its one reading, its number of readings, or its finish class."""
    hits = xref.annotate(text, **options).hits
    return [f"∇{hit.finish.number}" if hit.finish else hit.result.callout or len(hit.result.readings) for hit in hits]


def marked(text):
    return re.sub("⟦.*?⟧", "⟦⟧", text)


def test_the_handbook_has_its_six_callouts_and_no_other_hit():
    text = shared("texts/handbook-1957.md").read_text(encoding="utf-8")
    assert found(text) == ["Ø50 А/Х", "Ø50 А3/Пр1_3", "Ø50 Х3/В3", "Ø50 Пр/В", "Ø30 Х hole", "Ø40 Н2а shaft"]
    assert xref.annotate(text).annotated.count("$⟦") == 6


def test_nothing_is_marked_in_a_modern_standard():
    assert found(shared("texts/gbt-1800.1-2020.md").read_text(encoding="utf-8")) == []


@pytest.mark.parametrize("line", (ROOT / "tests/files/look_alikes.txt").read_text(encoding="utf-8").splitlines())
def test_look_alikes_are_left_alone(line):
    assert found(line) == []


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Точить Ø50 А3/Х3, затем ⌀12,5А₃.", ["Ø50 А3/Х3", "Ø12.5 А3"]),
        ("Вал из стали 40Х шлифовать до Ø25 В4 в центрах", ["Ø25 В4"]),
        ("Вал Ø25 С3, отверстие Ø25 С3", ["Ø25 С3 shaft", "Ø25 С3 hole"]),
        ("Отверстие вала Ø10 С3", ["Ø10 С3 hole"]),
        ("Шлифовать Ø30 Х", [2]),
        ("Шлифовать Ø30 Х (вал)", ["Ø30 Х shaft"]),
        ("вал Ø25 А3", ["Ø25 А3"]),
        ("Расточить отверстие 40 А под втулку", ["Ø40 А"]),
        ("отверстия 20 А3, 25 А3 и 30 А4", ["Ø20 А3", "Ø25 А3", "Ø30 А4"]),
        ("Посадка шкива на шейке 40 А/Н.", ["Ø40 А/Н"]),
        ("диаметром 50 мм А3", ["Ø50 А3"]),
        ("4 отв. Ø12 А3, шаг 200 мм", ["Ø12 А3"]),
        ("Втулка арматуры Ø12 А3/Х3", ["Ø12 А3/Х3"]),
        ("Ø25 Х3(-0,025/-0,085) и Ø40 А +0,027", ["Ø25 Х3 shaft", "Ø40 А"]),
        ("Ø60 А3/Пр1 3; Ø60 А2а/Пр22а; Ø50 А3 Х3", ["Ø60 А3/Пр1_3", "Ø60 А2а/Пр2_2а", 2]),
        ("Ø50 А 3 по месту", [2]),
        ("Ø30 А 3/С 3 и Ø 50 А ₃ / Х ₃", ["Ø30 А3/С3", "Ø50 А3/Х3"]),
        ("Ø50 А3-2 отв.", ["Ø50 А3"]),
        ("Ø50 А 3 шт.", ["Ø50 А"]),
        ("Ø40 **А/Н**, %%c40А/Г", ["Ø40 А/Н", "Ø40 А/Г"]),
        ("Ø800 Пл", ["Ø800 Пл"]),
        ("主轴采用Ф４０Ｄ４／ｄｃ４配合，孔Φ30X轴Φ30X。", ["Ø40 D4/dc4", "Ø30 Х hole", "Ø30 Х shaft"]),
        ("配合为40D/gc，4-φ10D4", ["Ø40 D/gc", "Ø10 D4"]),
        ("轴径φ40d6", [2]),
        ("The shaft is 25 C3 and the fit 40 A/Sh.", ["Ø25 С3 shaft", "Ø40 А/Ш"]),
        (r"$\Phi 5 0 \frac { A _ { 3 } } { X _ { 3 } }$ и Ø20 $\Gamma_1$ вал", ["Ø50 А3/Х3", "Ø20 Г1 shaft"]),
        (r"∇6, ▽ 14, ∇∇∇7б, 光洁度▽₈, $\nabla 5$", ["∇6", "∇14", "∇7", "∇8", "∇5"]),
    ],
)
def test_callouts_in_prose(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("до Ø40 А/Н.\r\n", "до Ø40 А/Н⟦⟧.\r\n"),
        (r"a $x = \Phi 40 A + 1$ b", r"a $x = \Phi 40 A + 1$⟦⟧ b"),
        ("$$\n\\phi 40 A_{3}\n$$", "$$\n\\phi 40 A_{3}\n$$⟦⟧"),
        (r"\(\Phi 40 A\), Ø40 А_{3}.", r"\(\Phi 40 A\)⟦⟧, Ø40 А_{3}⟦⟧."),
        ("$5 for Ø40 А or $6", "$5 for Ø40 А⟦⟧ or $6"),
    ],
)
def test_where_a_note_goes(text, expected):
    assert marked(xref.annotate(text).annotated) == expected


def test_what_a_note_says():
    assert all(piece in xref.annotate("Ø40 А/Н").annotated for piece in ("H7/k6", "+27/0", "+20/+3", "recalled"))
    assert all(piece in xref.annotate("φ40 d6").annotated for piece in ("ambiguous", "0/-170", "-80/-96"))


@pytest.mark.parametrize(
    ("text", "finish", "note"),
    [
        ("Чистота ∇6", None, "Ra 2.5, Rz 10 µm at most (ГОСТ 2789-59"),
        ("光洁度▽6", None, "Ra 3.2 µm at most (usual Chinese"),
        ("∇6", "china-strict", "Ra 1.6 µm at most (strict Chinese"),
        ("∇14", "china-strict", "no value"),
    ],
)
def test_finish_notes_name_their_mapping(text, finish, note):
    assert note in xref.annotate(text, finish=finish).annotated


PIECES = [
    "Ø40 А/Н",
    "Ø30 Х",
    "∇6",
    "⟦",
    "⟧",
    "⟦x⟧",
    "⟦ISO 40 H7 #000000⟧",
    "$",
    "\r\n",
    "\r",
    " ",
    "вал",
    "\ufeff",
    "}",
]


@given(
    st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12).map("".join),
    st.sampled_from(["en", "ru", "zh"]),
)
def test_strip_restores_any_text_and_a_second_run_changes_nothing(text, lang):
    once = xref.annotate(text, lang=lang).annotated
    assert xref.strip_notes(once) == text
    assert xref.annotate(once, lang=lang).annotated == once


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866", "koi8-r", "gb18030"])
def test_files_in_each_encoding(folder, encoding):
    text = "Точить вал ф25 С3\r\nи отверстие ф40 А3\n"
    write("in.txt", text, encoding)
    assert len(xref.annotate_file("in.txt", "out.txt").hits) == 2
    assert xref.annotate_file("out.txt", "back.txt", strip=True).removed == 2
    assert (folder / "back.txt").read_bytes() == text.encode(
        "utf-8-sig" if encoding in ("utf-8-sig", "utf-16") else "utf-8"
    )


def test_index_and_report(folder):
    write("in.md", "<script>x</script>\nвал Ø25 С3, ∇6")
    assert (
        command("annotate", "in.md", "-o", "out.md", "--index", "hits.csv", "--report", "report.html").returncode == 0
    )
    assert [(row["place"], row["text"], row["evidence"]) for row in records("hits.csv")] == [
        ("2:5", "Ø25 С3", "secondary"),
        ("2:13", "∇6", "secondary"),
    ]
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert "<mark>Ø25 С3</mark>" in page and "<svg" in page and "<script" not in page and "src=" not in page
    xref.annotate_file("in.md", "out.md", index="hits.json")
    assert json.loads((folder / "hits.json").read_bytes())[0]["result"]["shaft"]["class"] == "С3"


@pytest.mark.parametrize(
    ("name", "start"), [("scan.pdf", b"%PDF-1.4"), ("scan.txt", b"\x89PNG\r\n"), ("scan.jpg", b"x")]
)
def test_a_pdf_or_an_image_that_is_cut_short_is_damaged(folder, name, start):
    (folder / name).write_bytes(start)
    done = command("annotate", name, "-o", "out.pdf")
    assert done.returncode == 2 and "damaged" in done.err


@pytest.mark.parametrize("more", [["-o", "in.txt"], ["--index", "absent/hits.csv"], ["--report", "in.txt"]])
def test_a_failed_run_writes_nothing(folder, more):
    write("in.txt", "Ø40 А")
    assert command("annotate", "in.txt", *more).returncode == 2
    assert [(path.name, path.read_bytes()) for path in folder.iterdir()] == [("in.txt", "Ø40 А".encode())]


def test_html_gets_notes_in_its_text_only(folder):
    page = (
        "<!DOCTYPE html><TITLE>Ø40 А</TITLE><script>if (a<b) s = 'Ø40 А'</script><!-- Ø40 А -->\r\n"
        "<p title='a>Ø40 А' class=x>&Oslash;40&nbsp;<b>А</b><sub>3</sub>{0} and Ø50 <i>А</i>/Х{0}<td>Ø20</td><td>А</td>"
    )
    write("in.html", page.format(""))
    xref.annotate_file("in.html", "once.html")
    assert [hit.result.callout for hit in xref.annotate_file("once.html", "twice.html").hits] == ["Ø40 А3", "Ø50 А/Х"]
    assert marked((folder / "twice.html").read_bytes().decode()) == page.format("⟦⟧")


def test_html_keeps_the_encoding_that_it_declares(folder):
    source = write("in.htm", '<meta charset="windows-1251"><p>Вал ф25 С3</p>', "cp1251")
    xref.annotate_file(source, "out.htm")
    assert "Вал ф25 С3&#10214;ISO 25 h" in (folder / "out.htm").read_text(encoding="cp1251")
    xref.annotate_file("out.htm", "back.htm", strip=True)
    assert (folder / "back.htm").read_bytes() == source.read_bytes()
