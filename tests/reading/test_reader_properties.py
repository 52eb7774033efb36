"""What holds for any text: nothing is dropped, words around a callout do not change it, and there is one reader."""

import tempfile
import unicodedata
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from helpers import csv_text, records, write
from hypothesis import given, settings
from hypothesis import strategies as st

import xref
from xref.conversion import answer
from xref.options import make_options

PIECES = [
    *'Ø0123456789АХВСDdHhgх×/ ,.()+-±_^{}$"°%=№₃²孔∇\n',
    *["Ø25", "Ø40 А3/Х3", "φ30D4", "∇6", "(+0,025)", " 4 отв.", "Втулка ", "вал ", " мм", " см", " ГОСТ 1672", " ПР"],
    *["09Г2С", " по ", "ходовой посадке", " 2 класса", "%%c", "&#216;", r"\Phi ", r"\frac", "<sub>", "**", "４０"],
]
CLASSES = ["А", "А3", "А4", "А2а", "В3", "В4", "Пл", "А/Н", "А3/Х3", "Х3/В3", "А/Пр", "D4", "D", "dc4", "D/gc"]
NAMES = ["", "Втулка ", "Кольцо ", "Фланец 8133-0930 ", "2 шт. ", "Bush ", "衬套 ", "Поз. 3 Крышка "]
TAILS = [
    *["", " {} шт.", ", {} шт.", " {} места", " {} pcs", " {}件", "×{}", "х{}", " x {}", " L={}", " глуб. {}", "深{}"],
    *[" на длине {} мм", " ГОСТ 167{}-80", " ст.45"],
]
MM_IN = {
    "": 1,
    " мм": 1,
    "mm": 1,
    "毫米": 1,
    " см": 10,
    " cm": 10,
    "厘米": 10,
    '"': Decimal("25.4"),
    " in": Decimal("25.4"),
}


class Callout(NamedTuple):
    text: str
    size_mm: Decimal
    classes: str


@st.composite
def callouts(draw, units=("",)):
    """A callout among other words, with the size and classes that were put into it."""
    size, unit = draw(st.sampled_from(["2", "5", "8", "10", "12.5", "18"])), draw(st.sampled_from(units))
    classes, name = draw(st.sampled_from(CLASSES)), draw(st.sampled_from(NAMES))
    gap = " " if unit else draw(st.sampled_from(["", " "]))
    tail = draw(st.sampled_from(TAILS)).format(draw(st.sampled_from([1, 2, 3, 4, 5, 7, 40])))
    return Callout(f"{name}Ø{size}{unit}{gap}{classes}{tail}", Decimal(size) * MM_IN[unit], classes)


def substance(text):
    return "".join(char for char in text if not char.isspace() and unicodedata.category(char)[0] not in "PZ")


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=14).map("".join))
def test_every_character_lies_in_a_mark_or_in_ignored(text):
    reading = xref.read(text).to_dict()
    outside, done = "", 0
    for mark in reading["marks"]:
        assert done <= mark["start"] and mark["text"] == text[mark["start"] : mark["end"]]
        outside, done = outside + text[done : mark["start"]], mark["end"]
    assert substance("".join(reading["ignored"])) == substance(outside + text[done:])
    assert all(piece in text for piece in reading["ignored"])


@settings(max_examples=500)
@given(callouts(units=list(MM_IN)))
def test_a_count_length_name_or_unit_changes_neither_class_nor_size(callout):
    result = answer(callout.text, make_options())
    assert result.status != "error", result.error
    readings = result.readings or [result]
    assert (callout.size_mm, callout.classes) in [(reading.size_mm, reading.classes) for reading in readings]


@settings(max_examples=30)
@given(st.lists(callouts(), min_size=5, max_size=10))
def test_a_text_reads_alike_in_convert_batch_and_annotate(drawn):
    texts = [callout.text for callout in drawn]
    with tempfile.TemporaryDirectory() as folder:
        source = write(Path(folder, "list.csv"), csv_text([["No", "Callout"], *enumerate(texts)]))
        xref.convert_file(source, Path(folder, "out.csv"), column="Callout")
        rows = records(Path(folder, "out.csv"))
    for text, row in zip(texts, rows, strict=True):
        result = xref.convert(text)
        assert (row["xref_status"], row["xref_iso"] or None) == (result.status, result.iso), text
        in_prose = [(hit.status, hit.result.callout, hit.iso) for hit in xref.annotate(text).hits]
        assert in_prose == [(result.status, result.callout, result.iso)], text
