"""Reading scanned pages. The pages are drawn here, so the truth is what we drew."""

import subprocess
import sys

import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont, ImageOps

from xref.ocr.page import is_available, read_page
from xref.ocr.script import PageScript
from xref.reading.place import IN_PROSE, ON_DIMENSION_LINE

pytestmark = pytest.mark.skipif(not is_available(), reason="needs the extra ocr")


def font(size, name="DejaVuSans.ttf"):
    try:
        return ImageFont.truetype(name, size)
    except OSError:
        pytest.skip(f"needs the font {name}")


def page_of(*runs, size=(520, 200)):
    """Each run is (x, baseline, text, font size); an x of None goes on from the run before."""
    image = Image.new("L", size, 225)
    end = 0
    for x, baseline, text, height in runs:
        x = end if x is None else x
        ImageDraw.Draw(image).text((x, baseline), text, 30, font(height), anchor="ls")
        end = x + font(height).getlength(text)
    return image


def texts(image):
    return [passage.text for passage in read_page(image.filter(ImageFilter.GaussianBlur(0.6)))]


@pytest.mark.parametrize("degrees", [0, 90, 180, 270, 7, 140])
def test_a_subscript_is_read_at_any_turn(degrees):
    page = page_of((30, 100, "Расточить до Ø40А", 30), (None, 107, "4", 21))
    assert [text[1:] for text in texts(page.rotate(degrees, Image.BICUBIC, expand=True, fillcolor=225))] == [
        "асточить до Ø40А4"
    ]  # the label reader knows no case


def test_a_stack_is_one_fit():
    page = page_of((30, 100, "Втулка Ø50", 30), (212, 83, "А3", 27), (212, 115, "Х3", 27))
    ImageDraw.Draw(page).line((208, 89, 252, 89), 30, 2)
    assert texts(page) == ["Втулка Ø50А3/Х3"]


def test_stacked_deviations_are_read_whole():
    page = page_of((30, 100, "Вал Ø40Х", 30), (182, 86, "-0,025", 21), (182, 110, "-0,064", 21))
    assert texts(page) == ["Вал Ø40Х(-0,025/-0,064)"]


def test_a_blueprint_is_read():
    assert texts(ImageOps.invert(page_of((30, 100, "Шейка ∇7", 30)))) == ["Шейка ∇7"]


def test_chinese_words_stand_around_a_latin_class():
    page = page_of((160, 100, "φ40D4", 30))
    ImageDraw.Draw(page).text((30, 100), "将孔镗到", 30, font(30, "NotoSansCJK-Regular.ttc"), anchor="ls")
    assert texts(page) == ["将孔镗到Ø40D4"]


def test_a_paragraph_is_one_passage_with_a_place_for_each_character():
    page = page_of((20, 60, "Шлифовать шейку вала до", 30), (20, 105, "Ø25Ш и проверить", 30))
    (passage,) = read_page(page)
    assert passage.text == "Шлифовать шейку вала до\nØ25Ш и проверить"
    assert passage.by_ocr and len(passage.quads) == len(passage.text)
    quad = passage.quads[passage.text.index("Ø")]
    assert quad.top_left == pytest.approx((22, 81), abs=10)
    assert quad.bottom_right == pytest.approx((42, 110), abs=10)


@pytest.mark.parametrize(("arrows", "context"), [(True, ON_DIMENSION_LINE), (False, IN_PROSE)])
def test_a_dimension_line_makes_a_label_a_size(arrows, context):
    page = page_of((150, 100, "36Х4", 30))
    draw = ImageDraw.Draw(page)
    for tip, tail in [(90, 114), (290, 266)] * arrows:
        draw.line((90, 110, 290, 110), 30, 2)
        draw.line((tip, 60, tip, 160), 30, 2)
        draw.polygon([(tip, 110), (tail, 105), (tail, 116)], 30)
    assert [passage.context for passage in read_page(page)] == [context]


def test_a_smeared_callout_is_doubted():
    page = page_of((30, 100, "Расточить до Ø48А3 мм", 30))
    smear = (268, 70, 330, 110)
    page.paste(page.crop(smear).filter(ImageFilter.GaussianBlur(4.5)), smear)
    (passage,) = read_page(page)
    assert any(doubt.start <= passage.text.index("Ø") < doubt.end for doubt in passage.doubts)


@pytest.mark.parametrize("size", [(1, 1), (300, 2), (400, 400)])
@pytest.mark.parametrize("shade", [0, 255])
def test_an_empty_page_has_no_passages(size, shade):
    assert read_page(Image.new("L", size, shade)) == []


def test_twin_letters_follow_the_page_but_an_iso_class_stays_latin():
    russian, chinese = PageScript(["вaл", "Ø20Ш", "для", "ГOCT"]), PageScript(["Ø20D4", "Ø8gc"])
    assert russian.spell("Ø30H1") == "Ø30\N{CYRILLIC CAPITAL LETTER EN}1"
    assert russian.spell("Ø30H7") == "Ø30H7"
    assert chinese.spell("Ø30H1") == "Ø30H1"
    assert russian.is_stray("Ø30D") and not chinese.is_stray("Ø30D")


def test_asking_for_the_extra_loads_nothing_heavy():
    code = "import sys, xref.ocr.page as p; p.is_available(); print({'cv2', 'numpy', 'onnxruntime'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_onnxruntime_is_told_not_to_report_before_it_loads(tmp_path, monkeypatch):
    (tmp_path / "onnxruntime.py").write_text("import os, sys; print(os.getenv('ORT_DISABLE_TELEMETRY')); sys.exit()")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY", raising=False)
    code = "import xref.ocr.readers, xref.ocr.models as m; m.load_models(1)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "1"
