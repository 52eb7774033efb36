import pytest

import xref
from xref.reading.markup import plain_text


@pytest.mark.parametrize(
    "sign",
    [
        "?", "<MOD-DIAM>", "&lt;MOD-DIAM&gt;", "<O>", "@2~", "%%216", r"\U+2205", r"\u+00d8", r"{\Fgdt;n}",
        r"{\Famgdt.shx|c0;n}", r"{\fAIGDT|b0|i0|c2|p2;n}", "<StyleOverride Font='AIGDT'>n</StyleOverride>",
        "&Oslash;", "&#8960;", "&amp;#216;",
    ],
)  # fmt: skip
def test_a_diameter_sign(sign):
    assert plain_text(f"Втулка {sign}25 А3") == "Втулка Ø25 А3"
    assert xref.convert(f"{sign}40 А/Н").iso == "40 H7/k6"


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        *((f"40{tag}0,1", "40±0,1") for tag in ("<MOD-PM>", "<$t>", "@3~", "%%177", "&plusmn;")),
        *((f"45{tag}", "45°") for tag in ("<MOD-DEG>", "<$s>", "@1~", "%%d", "&deg;")),
        (r"{\fGOST type A|b0|i0;Вал }{\Fgdt;n}{\Fisocp.shx;25 Х3}", "ВалØ25 Х3"),
        (r"25 {\Fgdt;h}6", "25 ¤6"),
        ("<StyleOverride Bold='True'>25 А3</StyleOverride>", "25 А3"),
        ("?25А3/?25Х3", "Ø25А3/Ø25Х3"),
        ("4х?8 А3", "4хØ8 А3"),
        ("Ось ?0,8 С3", "Ось Ø0,8 С3"),
        ("?1 250 А4", "Ø1 250 А4"),
        ("?1 250 А?", "Ø1 250 А?"),
        ("Обод?1 250 А4", "ОбодØ1 250 А4"),
    ],
)
def test_what_is_shown(source, shown):
    assert plain_text(source) == shown


@pytest.mark.parametrize(
    "text",
    [
        "что? 40 А",
        "что?40 А",
        "что??40 А",
        "Ø40 А?",
        "(так)?40 А",
        "40 ?0,1",
        "20?40",
        "? 40 А",
        "a@2.ru",
        "?40 А?/Х?",
        "?40 А3/Х?",
    ],
)
def test_other_question_marks_stay(text):
    assert plain_text(text) == text
