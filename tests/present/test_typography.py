"""Decimal commas in Russian and true minus signs on pages, and all that must stay as it is."""

import re
from html import unescape

import pytest
from xref_web import create_app

import xref
from xref.present.typography import typeset

client = create_app().test_client()


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("Ø12.5 h7 (-0.018), +2.5/-2.5", "Ø12,5 h7 (−0,018), +2,5/−2,5"),
        ("-20…-3", "−20…−3"),
        ("шаги 1.5, 2.5, 3 мм", "шаги 1,5; 2,5; 3 мм"),
        ("0.1–0.3, 1–500 мм", "0,1–0,3; 1–500 мм"),
        ("M10×1.25-6g, Ra 1.6", "M10×1,25-6g, Ra 1,6"),
        ("Ø1.250 А3, 1.250 … 1.275", "Ø1.250 А3, 1,250 … 1,275"),
    ],
)
def test_numbers(text, shown):
    assert typeset(text, "ru", true_minus=True) == typeset(shown, "ru", true_minus=True) == shown


@pytest.mark.parametrize(
    "text",
    [
        *("GB/T 1800.1-2020", "GB 159-59", "ГОСТ 2.307-68", "M10-6g", "1К62-02-117", "ankusdrive 0.5.6", "таблица 8.2"),
        *(
            "план-1.5.csv",
            "https://a.ru/1.5/-2",
            "21.12.2026",
            "2026-12-21",
            "«25.5 -1»",
            "1, 2, 3",
            "Источник: том 1.2",
        ),
    ],
)
def test_what_is_no_quantity_stays(text):
    assert typeset(text, "ru", true_minus=True) == text


@pytest.mark.parametrize("callout", ["Ø1.125 А3", "Ø1.250 А3", "Ø12.5 Х3", "вал Ø40 (-0.025/-0.05)"])
def test_a_shown_callout_reads_back(callout):
    shown, typed = xref.convert(typeset(callout, "ru", true_minus=True)), xref.convert(callout)
    assert (shown.size_mm, shown.parts) == (typed.size_mm, typed.parts)


def shown_text(html):
    return unescape(re.sub(r"<[^>]*>", " ", re.sub(r"(?s)<(title|textarea|bdi|code)\b.*?</\1>", "", html)))


@pytest.mark.parametrize(
    "address",
    [
        *("/?q=Ø12.5 А3/Х3&explain=1", "/?q=Ø12.5 js7", "/?q=Ø12.5 Х", "/?q=Х3", "/?q=M10x1.25-6g", "/?q=вал Ø35 Нп"),
        *("/?q=∇6", "/chart?", "/classes/iso/js7?", "/identify?q=25 -0.025 -0.085", "/gauge?q=Ø25 H7/g6", "/guide?"),
        *("/check?q=Ø40 g6&measured=39.98", "/design?size=40&min=-10&max=30", "/sources?", "/sheet?q=Ø12.5 Х3"),
    ],
)
def test_russian_pages(address):
    text = re.sub(
        r"«.*?»|1800\.1-2020|0\.5\.6|(таблица|раздел) \S+|\d+(\.\d+){2}",
        "",
        shown_text(client.get(address + "&lang=ru").text),
    )
    assert not re.findall(r".{0,20}(?:\d\.\d|[ /(]-\d).{0,20}", text)


def test_copied_text_stays_plain():
    html = client.get("/?q=Ø12.5 Х3 вал&lang=ru").text
    assert "12,430" in shown_text(html) and 'value="Ø12.5 Х3 вал"' in html
    copied = " ".join(re.findall(r'data-copy="([^"]*)"', html))
    assert "12.430" in copied and "−" not in copied
    assert "−20/−70" in client.get("/?q=Ø12.5 Х3 вал&lang=en").text


def test_a_note_has_commas_and_its_json_has_points():
    found = xref.annotate("Шероховатость ∇6.", lang="ru")
    assert "Ra 2,5" in found.annotated
    assert "Ra 2.5" in found.hits[0].note("ru")
