import itertools
import re
from pathlib import Path

import ezdxf
import pytest
from ezdxf import recover
from ezdxf.math import UCS, Vec3
from helpers import shared

import xref


def drawing(version):
    document = ezdxf.new(version)
    space = document.modelspace()
    space.add_text("%%c40 А/Н")
    space.add_text("Сталь 40Х")
    document.blocks.new("MARK").add_attdef("FIT")
    space.add_blockref("MARK", (0, 9)).add_attrib("FIT", "\\U+220520 А/Г")
    for text, length, style in (
        ("%%c<>А3", 49.9999999, {}),
        ("<> В4", 12.5, {"dimlfac": 2}),
        ("", 30, {"dimpost": "%%c<>А4"}),
        ("<>", 9, {}),
    ):
        space.add_linear_dim(
            (0, -9), (0, 0), (length, 0), text=text or "<>", dimstyle="Standard", override={"dimlfac": 1} | style
        ).render()
    if version != "R12":
        space.add_mtext(r"{\fArial|b0;%%c}60{\H0.7x;\SА3/Х3;}\Pотв. %%c8 С{\S^ 3;}")
    return document


@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_dxf_gets_notes_on_a_new_layer(folder, version):
    drawing(version).saveas("in.dxf")
    xref.annotate_file("in.dxf", "once.dxf")
    hits = xref.annotate_file("once.dxf", "twice.dxf").hits
    expected = ["Ø40 А/Н", "Ø20 А/Г", "Ø50 А3", "Ø25 В4", "Ø30 А4", "Ø60 А3/Х3", "Ø8 С3 hole"]
    assert [hit.result.callout for hit in hits] == expected[: 5 if version == "R12" else 7]
    before, once, twice = map(ezdxf.readfile, ("in.dxf", "once.dxf", "twice.dxf"))
    audit = twice.audit()
    assert not audit.has_errors and not audit.has_fixes
    kept = twice.modelspace().query('*[layer!="XREF_NOTES"]')
    assert [entity.dxfattribs(drop={"owner"}) for entity in kept] == [
        entity.dxfattribs(drop={"owner"}) for entity in before.modelspace()
    ]
    assert len(twice.modelspace()) == len(once.modelspace()) > len(kept)


def test_dxf_in_a_code_page_that_its_header_does_not_name(folder):
    document = ezdxf.new("R2000")
    document.modelspace().add_text("Втулка %%c40 А/Ш")
    document.saveas("in.dxf", encoding="cp1251")
    assert xref.annotate_file("in.dxf", "out.dxf").hits[0].result.callout == "Ø40 А/Ш"
    assert "Втулка".encode("cp1251") in (folder / "out.dxf").read_bytes()


def test_text_that_only_starts_like_a_dxf(folder):
    (folder / "nines.txt").write_bytes(b"999\n\n\n\n" * 500 + "Вал Ø25 С3".encode())
    assert [hit.text for hit in xref.annotate_file("nines.txt").hits] == ["Ø25 С3"]


def test_a_dxf_with_comments_is_known_without_its_suffix(folder):
    drawing("R2010").saveas("in.dxf")
    (folder / "drawing").write_bytes(b"999\r\nfirst\r\n999\r\n\r\n" + (folder / "in.dxf").read_bytes())
    xref.annotate_file("drawing", "out.dxf")
    assert not ezdxf.readfile("out.dxf").audit().has_errors


def hits_of(document):
    document.saveas("in.dxf")
    return xref.annotate_file("in.dxf", "out.dxf").hits


def callouts(document):
    return [hit.text for hit in hits_of(document)]


def round_trip(data):
    """Annotate twice and strip. The annotated copy stays in once.dxf."""
    Path("in.dxf").write_bytes(data)
    hits = xref.annotate_file("in.dxf", "once.dxf", lang="ru").hits
    xref.annotate_file("once.dxf", "twice.dxf", lang="ru")
    assert Path("twice.dxf").read_bytes() == Path("once.dxf").read_bytes()
    assert bool(xref.annotate_file("twice.dxf", "back.dxf", strip=True).removed) == bool(hits)
    assert Path("back.dxf").read_bytes() == data
    return [hit.result.callout for hit in hits]


def findings(name):
    audit = ezdxf.readfile(name).audit()
    return sorted(finding.code for finding in audit.errors + audit.fixes)


def notes_in(layout):
    return layout.query('*[layer=="XREF_NOTES"]')


def tags(*items):
    return "".join(f"{code}\n{value}\n" for code, value in zip(items[::2], items[1::2], strict=True)).encode()


@pytest.mark.parametrize("form", ["\n", "\r\n", "\r", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2018"])
def test_notes_go_into_the_files_own_bytes(folder, version, form):
    document = ezdxf.new(version)
    document.encoding = "cp1251"
    for layout in (document.modelspace(), document.layout(), document.blocks.new("PART")):
        layout.add_text("Вал %%c25 С3")
    document.saveas("made.dxf", fmt="bin" if form == "bin" else "asc")
    data = Path("made.dxf").read_bytes()
    assert len(round_trip(data if form == "bin" else re.sub(b"\r?\n", form.encode(), data))) == 3
    assert not findings("once.dxf")
    annotated = ezdxf.readfile("once.dxf")
    for layout in (annotated.modelspace(), annotated.layout(), annotated.blocks["PART"]):
        assert "Ø25 С3: ISO 25 h9" in ezdxf.decode_dxf_unicode(notes_in(layout)[0].dxf.text)
        assert all(int(note.dxf.handle, 16) < int(annotated.header["$HANDSEED"], 16) for note in notes_in(layout))


@pytest.mark.parametrize("version", [None, "AC1006", "AC1009", "AC1015"])
def test_a_drawing_with_no_tables(folder, version):
    header = tags(0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, version, 0, "ENDSEC") if version else b""
    text = tags(0, "TEXT", 8, 0, 10, 0, 20, 0, 40, 3.5, 1, "%%c40 D/gc")
    assert round_trip(header + tags(0, "SECTION", 2, "ENTITIES") + text + tags(0, "ENDSEC", 0, "EOF")) == ["Ø40 D/gc"]
    assert "XREF_NOTES" in ezdxf.readfile("once.dxf").layers and findings("once.dxf") == findings("in.dxf")


@pytest.mark.parametrize(
    ("page", "encoding", "words"),
    [
        ("DOS866", "cp866", "Вал ведущий %%c50 С3"),
        ("GB2312", "gbk", "传动轴 φ40 gc"),
        ("BIG5", "cp950", "傳動軸 φ40 gc"),
        ("ANSI_1251", "utf-16", "Вал ведущий %%c50 С3"),
    ],
)
def test_code_pages(folder, page, encoding, words):
    header = tags(0, "SECTION", 2, "HEADER", 9, "$DWGCODEPAGE", 3, page, 0, "ENDSEC")
    body = tags(0, "SECTION", 2, "ENTITIES", 0, "TEXT", 10, 0, 20, 0, 40, 3, 1, words, 0, "ENDSEC", 0, "EOF")
    assert len(round_trip((header + body).decode().encode(encoding))) == 1


def test_a_few_odd_bytes(folder):
    document = ezdxf.new("R2018")
    document.modelspace().add_text("Втулка Ø25 А3")
    document.modelspace().add_text("Втулка Ø50 Аodd")
    document.saveas("made.dxf")
    assert round_trip(Path("made.dxf").read_bytes().replace(b"odd", b"\xff\x98") + b"\x1a") == ["Ø25 А3"]


def test_a_character_split_between_two_chunks(folder):
    text = "Втулка Ø50 А3".encode()
    start = tags(0, "SECTION", 2, "ENTITIES", 0, "MTEXT", 100, "AcDbEntity", 100, "AcDbMText", 10, 0, 20, 0, 40, 3)
    chunks = b"3\n" + text[:-2] + b"\n1\n" + text[-2:] + b"\n"
    header = tags(0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1024", 0, "ENDSEC")
    assert round_trip(header + start + chunks + tags(0, "ENDSEC", 0, "EOF")) == ["Ø50 А3"]


def test_a_drawing_cut_short_is_refused(folder):
    drawing("R2000").saveas("in.dxf")
    data = Path("in.dxf").read_bytes()
    Path("in.dxf").write_bytes(data[: data.index(b"AcDbDimension")])
    with pytest.raises(xref.errors.FileError, match="damaged"):
        xref.annotate_file("in.dxf")


@pytest.mark.parametrize("version", ["R12", "R2010"])
def test_after_another_program_saves_it_only_edited_notes_stay(folder, version):
    count = len(hits_of(drawing(version)))
    saved = ezdxf.readfile("out.dxf")
    notes = notes_in(saved.modelspace())
    for note in notes:
        note.discard_xdata("FITXREF")
    saved.saveas("saved.dxf")
    xref.annotate_file("saved.dxf", "back.dxf", strip=True)
    assert b"XREF_NOTES" not in Path("back.dxf").read_bytes() and not findings("back.dxf")
    notes[0].dxf.text = "Checked: " + notes[0].dxf.text
    saved.saveas("edited.dxf")
    assert len(xref.annotate_file("edited.dxf", "again.dxf").hits) == count
    xref.annotate_file("again.dxf", "back.dxf", strip=True)
    kept = "".join(note.dxf.text for note in notes_in(ezdxf.readfile("back.dxf").modelspace()))
    assert kept.startswith("Checked: ") and len(re.findall("#[0-9a-f]{6}", kept)) == 1 and not findings("back.dxf")


def test_notes_of_the_first_release_strip(folder):
    document = ezdxf.new("R2000")
    document.layers.add("XREF_NOTES")
    document.appids.add("FITXREF")
    document.modelspace().add_mtext("Ø25 С3: ISO 25 h9", {"layer": "XREF_NOTES"}).set_xdata("FITXREF", [(1000, "note")])
    document.saveas("old.dxf")
    assert xref.annotate_file("old.dxf", "back.dxf", strip=True).removed == 1
    assert not ezdxf.readfile("back.dxf").modelspace().query("*") and not findings("back.dxf")


def test_notes_cover_no_callout_and_no_other_note(folder):
    document = ezdxf.new()
    places = [Vec3(25 * column, 6 * row) for column in range(3) for row in range(6)]
    for place in places:
        document.modelspace().add_text("%%c40 А/Н", height=2.5).set_placement(place)
    hits_of(document)
    boxes = [(place, place + Vec3(18, 2.5)) for place in places]
    for note in notes_in(ezdxf.readfile("out.dxf").modelspace()):
        lines, height = note.plain_text(split=True), note.dxf.char_height
        depth, width = height * (1.67 * len(lines) - 0.67), 0.7 * height * max(map(len, lines))
        boxes.append((note.dxf.insert - (0, depth), note.dxf.insert + Vec3(width, 0)))
    assert len(boxes) == 36
    for (low, high), (other_low, other_high) in itertools.combinations(boxes, 2):
        assert high.x <= other_low.x or other_high.x <= low.x or high.y <= other_low.y or other_high.y <= low.y


def linear(layout, text, length=50, **style):
    """A dimension with no picture, so that its definition is what is read."""
    style = {"dimlfac": 1, "dimdec": 2} | style
    made = layout.add_linear_dim((0, 9), (0, 0), (length, 0), text=text, dimstyle="Standard", override=style)
    made.commit()
    return made


@pytest.mark.parametrize(
    ("text", "length", "style", "shown"),
    [
        ("<>А3", 25, {"dimlfac": -2}, "25А3"),
        ("<>А3", 49.8, {"dimrnd": 0.5}, "50А3"),
        ("<>А3", 49.6, {"dimdec": 0}, "50А3"),
        ("<>", 50, {"dimpost": "А3"}, "50А3"),
        (r"{\Fgdt|c0;n}<>Х", 50, {}, "Ø50Х"),
        ("%%c<>А3", 50, {"dimtol": 1, "dimtp": 0.1, "dimtm": 0}, "Ø50(+0.1/0)А3"),
        ("%%c<>Х3", 50, {"dimlim": 1, "dimtp": -0.032, "dimtm": 0.1, "dimtdec": 3}, "Ø50(-0.032/-0.1)Х3"),
        (r"%%c<>А3(\S+0,1^0;)", 50, {}, "Ø50А3(+0,1/0)"),
        (r"%%c<>А3({\H0.7x;\S+0,1^;})", 50, {}, "Ø50А3(+0,1)"),
        (r"%%c<>А\S^3;", 50, {}, "Ø50А3"),
        (r"%%c<>\SА3^Х3;", 50, {}, "Ø50 А3/Х3"),
        (r"%%c<>\KА3\kА4", 50, {}, "Ø50 А4"),
    ],
)
def test_a_dimension_is_read_as_it_is_shown(folder, text, length, style, shown):
    document = ezdxf.new()
    linear(document.modelspace(), text, length, **style)
    assert [hit.text for hit in hits_of(document)] == [shown]


def test_kinds_of_dimension(folder):
    document = ezdxf.new(setup=["dimstyles"])
    space, style = document.modelspace(), {"override": {"dimlfac": 1}}
    space.add_diameter_dim((0, 0), radius=20, angle=45, text="<>Х", **style).render()
    space.add_diameter_dim((0, 0), radius=21, angle=45, text="%%c<>Х", **style).render()
    space.add_radius_dim((0, 0), radius=22, angle=45, text="<>А3", **style).render()
    space.add_angular_dim_cra((0, 0), 9, 0, 45, 2, text="<>А3").render()
    linear(space, "<>А4").dimension.dxf.update({"dimtype": 33, "defpoint3": (30, 40)})  # aligned
    upright = UCS(origin=(5, 6, 7), ux=(0, 1, 0), uy=(0, 0, 1))
    linear(space, "<>А5", 60).dimension.transform(upright.matrix)
    linear(space, "<>В4", 70).dimension.dxf.dimstyle = "missing"
    linear(document.layout(), "<>В3", 40, dimlfac=-2)
    assert callouts(document) == ["Ø40Х", "Ø42Х", "R22А3", "50А4", "60А5", "70В4", "80В3"]


def test_r12_rounds_as_its_picture_or_its_units_do(folder):
    document = ezdxf.new("R12")
    document.header["$LUPREC"] = 1
    linear(document.modelspace(), "<>А3", 50.04)
    linear(document.modelspace(), "<>А4", 30.3, dimdec=0).render()
    assert callouts(document) == ["50А3", "30А4"]


def test_a_picture_that_disagrees_with_its_dimension_is_pointed_out(folder):
    document = ezdxf.new()
    for _ in range(2):
        (made := linear(document.modelspace(), "%%c<>А3")).render()
    made.dimension.dxf.defpoint3 = (80, 0)
    sound, stale = hits_of(document)
    assert sound.text == stale.text == "Ø50А3" and "Check" not in sound.place
    assert "drawn as “Ø50А3” but defined as “Ø80А3”" in stale.place
    assert "Ø80А3" in notes_in(ezdxf.readfile("out.dxf").modelspace())[1].text


def test_blocks_attributes_leaders_and_symbol_fonts(folder):
    document = ezdxf.new()
    inner = document.blocks.new("INNER")
    inner.add_attdef("FIXED", text="%%c20 А3", dxfattribs={"flags": 2})
    inner.add_attdef("ASKED", (0, 9), text="%%c21 А3")
    document.blocks.new("OUTER").add_blockref("INNER", (0, 0))
    space = document.modelspace()
    space.add_blockref("OUTER", (0, 0))
    document.styles.add("SIGNS", font="gdt.shx")
    space.add_text("n", height=2.5, dxfattribs={"style": "SIGNS"}).set_placement((0, 50))
    space.add_text("22Х", height=2.5).set_placement((2.4, 50))
    leader = space.add_multileader_mtext()
    leader.set_content("%%c23 А4")
    leader.build(Vec3(50, 50).vec2)
    assert callouts(document) == ["Ø22Х", "Ø23 А4", "Ø20 А3"]


@pytest.mark.parametrize("angle", [0, 90, 215])
@pytest.mark.parametrize(
    ("pieces", "shown"),
    [
        ([("А3", 2.6, 0, 1)], ["Ø50А3"]),
        ([("А", 2.6, 0, 1), ("3", 3.5, -0.3, 0.7)], ["Ø50А3"]),
        ([("А3", 2.7, 0.7, 0.7), ("Х3", 2.7, -0.5, 0.7)], ["Ø50 А3/Х3"]),
        ([("А", 2.7, 0.8, 0.8), ("3", 3.4, 0.6, 0.5), ("Х", 2.7, -0.5, 0.8), ("3", 3.4, -0.7, 0.5)], ["Ø50 А3/Х3"]),
        ([("А3", 2.6, 0, 1), ("+0,1", 4.4, 0.6, 0.6), ("0", 4.6, -0.2, 0.6)], ["Ø50А3(+0,1/0)"]),
        ([("А3", 7, 0, 1)], []),
        ([("А3", 0, -1.6, 1)], []),
        ([("А3", 2.6, 1.5, 1)], []),
        ([("А", 2.6, 0, 2)], []),  # the letter of a view
        ([("А3", 2.6, 0, 1, 90)], []),
    ],
)
def test_exploded_dimensions(folder, angle, pieces, shown):
    document = ezdxf.new("R12")
    for text, x, y, height, *turn in [*pieces, ("%%c50", 0, 0, 1)]:
        added = document.modelspace().add_text(text, height=3.5 * height, rotation=angle + sum(turn))
        added.set_placement(Vec3(x, y).rotate_deg(angle) * 3.5)
    assert [hit.text for hit in hits_of(document)] == shown


@pytest.mark.parametrize(
    "name",
    [
        "ezdxf__AC1003_LINE_Example",
        "ezdxf__dimension_in_nested_blocks",
        "ezdxf__mtext_complex_inline_codes",
        "ezdxf__r12_blocks_with_no_names",
        "netDxf__sample",
        "netDxf__sample_binary",
        "zcad__3d_mount",
    ],
)
def test_drawings_from_other_programs(folder, name):
    data = shared(f"reference/drawings/{name}.dxf").read_bytes()
    assert round_trip(data) == [] and Path("once.dxf").read_bytes() == data
    if name.endswith("binary"):
        text = b"\0\0TEXT\0\x08\0" + b"0\0" + b"\x0a\0" + bytes(8) + b"\x14\0" + bytes(8) + b"\x01\0%%c40 D/gc\0"
    else:
        text = tags(0, "TEXT", 8, 0, 10, 0, 20, 0, 40, 3.5, 1, "%%c40 D/gc")
    start = re.search(rb"ENTITIES(\0|\r?\n)", data).end()
    assert round_trip(data[:start] + text + data[start:]) == ["Ø40 D/gc"]
    if "AC1003" in name:  # ezdxf opens this one only by repairing it
        (_, before), (annotated, after) = recover.readfile("in.dxf"), recover.readfile("once.dxf")
        assert (len(after.errors), len(after.fixes)) == (len(before.errors), len(before.fixes))
    else:
        annotated = ezdxf.readfile("once.dxf")
        assert findings("once.dxf") == findings("in.dxf")
    assert notes_in(annotated.modelspace())


def test_a_class_under_the_end_of_an_exploded_callout_is_a_second_reading(folder):
    drawing = ezdxf.new()
    for text, place in (("%%c33А3", (0, 0)), ("Х3", (9.5, -4.5))):
        drawing.modelspace().add_text(text, height=3.5).set_placement(place)
    drawing.saveas("in.dxf")
    (hit,) = xref.annotate_file("in.dxf", "out.dxf").hits
    assert [reading.classes for reading in hit.result.readings] == ["А3", "А3/Х3"]
