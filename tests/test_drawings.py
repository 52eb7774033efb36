import ezdxf
import pytest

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
