"""Whose a mark is, rows of sizes, typos and look-alikes. The expected readings are model-labelled."""

import json
import re
import runpy
from pathlib import Path

import pytest
from helpers import REFERENCE, ROOT, command, records

import xref
from xref.reading.vocabulary import WORDS_FOLDER


def outcome(mark, with_limits):
    result = mark.result
    if mark.status != "ok":
        return mark.status
    if mark.kind == "thread":
        return "thread " + {"hole": "internal", "shaft": "external"}[result.sides[0].feature]
    if mark.kind == "finish":
        return f"finish {result.number}{' rest' * result.is_for_rest}"
    classes = "/".join(part.name if part else "-" for part in (result.hole, result.shaft))
    limits = [f"{part.upper_um:+}/{part.lower_um:+}".replace("+0", "0") for part in result.parts] * with_limits
    return " ".join([str(result.size_mm), classes, *limits])


MORE = {
    "Палец втулки Ø25Д": "25 -/Д",
    "Гнездо под втулку Ø40Пр": "40 Пр/-",
    "Ось отверстия Ø40Х": "ambiguous",
    "Шкив вала Ø30Н": "ambiguous",
    "Сальник штока Ø20Х3": "ambiguous",
    "Просверлить вал Ø30Х": "ambiguous",
    "Наружный диаметр втулки Ø40Х": "40 -/Х",
    "Внутренний диаметр вала Ø20Х": "20 Х/-",
    "цапфами Ø20Х": "20 -/Х",
    "шийок Ø20Х": "20 -/Х",
    "Piston pin bush Ø25Д": "ambiguous",
    "Bore for shaft Ø40С3": "40 С3/-",
    "Обточить шейки до Ø30Х, расточить втулки до Ø30Х": "30 -/Х; 30 Х/-",
    "Шейки 20Х, 22Х, 24Н": "20 -/Х; 22 -/Х; 24 -/Н",
    "валы Ø20, 25 и 30 Х3": "20 -/Х3; 25 -/Х3; 30 -/Х3",
    "Штифт М8 кл.2": "ambiguous",
    "Нарезать плашкой М10 кл.3": "thread external",
    "Ø40 А/Х(+0,027)": "40 А/Х +27/0 -25/-50",
    "диаметр 50, ходовая посадка 3 класса в системе вала": "50 Х3/В3",
    "отверстие Ø40 по ходовой посадке 2 класса в системе отверстия": "40 А/-",
    "вал Ø40 по ходовой посадке 3 класса в системе вала": "40 -/В3",
    "вал Ø40 по ходовой посадке 3 класса в системе отверстия": "40 -/Х3",
    "отверстие Ø40 под прессовую посадку 2 класса": "ambiguous",
    "вал Ø40 по ходовой посадке": "ambiguous",
    "Сопрягаемая с валом поверхность Ø40Х": "ambiguous",
    "Входящая в отверстие часть Ø20Х3": "ambiguous",
    "Диаметр посадки на вал Ø45Н": "ambiguous",
    "Вал Ø50С3, Ø10Х3 сквозное": "50 -/С3; 10 Х3/-",
    "Вал Ø30Х, Ø10Х3 под штифт": "30 -/Х; ambiguous",
    "Валы Ø20Х3 и отверстия Ø30Х3, Ø35Х3": "20 -/Х3; 30 Х3/-; 35 Х3/-",
    "Гильзу расточить, снаружи Ø120С3": "120 -/С3",
    "Вал внутри Ø20Х3": "20 Х3/-",
    "Вал с отверстием Ø10Х3": "10 Х3/-",
    "Отверстие вала-шестерни Ø25Х": "25 Х/-",
    "Канал в валу Ø8Х4": "8 Х4/-",
    "Ø40 Х3 bore plug": "ambiguous",
    "Piston rod Ø36 X3": "ambiguous",
    "отверстие Ø25 А(3)": "ambiguous",
    "Подшипник вала 310А": "none",
    "Пруток Ø20 А12": "none",
    "Вал Ø40Х, 40 т": "40 -/Х",
    "Шейки ∇8 остальные поверхности не обрабатывать": "finish 8",
    "шейки ∇8, остальные — по ∇5": "finish 8; finish 5 rest",
    "其余表面▽4": "finish 4 rest",
    "Хонинговать отверстие брусками 63С": "none",
    "圆钢φ20 A3，长200": "none",
    "滑轮直径不小于16d": "none",
    "Наплавить шейку проволокой Ø2 Нп-65Г": "none",
    "Направляющая часть развертки Ø16Д": "ambiguous",
    "В системе отверстия вал Ø40 выполняют по ходовой посадке 2 класса": "40 -/Х",
    "Вал Ø40 обработать под ходовую посадку 2 класса": "40 -/Х",
    "Отверстия Ø8, Ø10, Ø12 А3": "8 А3/-; 10 А3/-; 12 А3/-",
    "Ø50 А/Н (+0,027/+0,020 +0,003)": "50 А/Н +27/0 +20/+3",
    "Шейка ∇7, все остальные поверхности обработать ∇4": "finish 7; finish 4 rest",
    "其余表面光洁度为▽5": "finish 5 rest",
    "Выдержка 30 с": "none",
    "∇7 остальное ∇4": "finish 7; finish 4 rest",
}
CASES = {row["input"]: row["right"] for row in records(REFERENCE / "sentences.csv")} | MORE


LETTER_CLASSES = {"болт 1М8×1F": "F", "1М8×1Е": "Е"}


@pytest.mark.parametrize(("text", "letter"), LETTER_CLASSES.items())
def test_a_letter_class_is_a_thread_with_no_limits(text, letter):
    (mark,) = xref.read(text).marks
    assert (mark.kind, mark.result.to_dict()["letter_class"], list(mark.result.sides)) == ("thread", letter, [])


@pytest.mark.parametrize(
    ("text", "kinds"), [("М1:2", []), ("М 2 : 1", []), ("∇6 M10", ["finish", "thread"]), ("Отметка ∇5 м", [])]
)
def test_an_m_may_be_a_scale_a_thread_or_metres(text, kinds):
    assert [mark.kind for mark in xref.read(text).marks] == kinds


@pytest.mark.parametrize(("text", "right"), [case for case in CASES.items() if case[0] not in LETTER_CLASSES])
def test_sentences(text, right):
    read = "; ".join(outcome(mark, "+" in right) for mark in xref.read(text).marks if mark.kind != "form")
    assert (read or "none") in right.split(" or ")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("вал Ø4O А3", "Ø40 А3"),
        ("отверстие ØЗ5 А3", "Ø35 А3"),
        ("Øl20 Х3", "Ø120 Х3"),
        ("Ø2ОА", "Ø20 А"),
        ("Ø60 Пр1з", "Ø60 Пр1_3"),
        ("паз 8АЗ", "8 А3"),
        ("Ø50 А3/ХЗ", "Ø50 А3/Х3"),
    ],
)
def test_a_mistyped_digit_is_an_error_with_the_mended_callout(text, meant):
    (mark,) = xref.read(text).marks
    assert (mark.status, mark.result.error.suggestions[0]) == ("error", meant)


@pytest.mark.parametrize("text", ["паз 8А3", "8 Х", "шейка вала 35 Нп", "паз 8АЗ"])
def test_no_diameter_sign_is_written_before_a_size_that_had_none(folder, text):
    said = command("read", text, "--report", "sheet.html").out
    assert not re.search("Ø ?(8|35)", said + Path("sheet.html").read_text(encoding="utf-8"))


def test_the_shaft_is_the_likelier_reading_of_a_lone_class():
    assert [reading.parts[0].feature for reading in xref.convert("Ø30 Х").readings] == ["shaft", "hole"]


def test_explain_names_the_clues_for_and_against():
    text = "Масса 12 т, втулка пальца Ø25Д"
    reasons = json.loads(command("read", text, "--explain", "--json").out)["reasons"]
    assert [(each["text"], each["is_mark"], [clue["name"] for clue in each["clues"]]) for each in reasons] == [
        (
            "12 т",
            False,
            ["marks/fit/clues.py: quantity_with_unit"],
        ),
        ("Ø25Д", True, ["marks/fit/clues.py: diameter_sign", "reading/whose.py: other_head_noun"]),
    ]
    assert "reading/whose.py: head_noun" in command("convert", "шейка Ø25Д", "--explain").out


def test_the_word_forms_are_those_of_the_vocabulary():
    written = runpy.run_path(str(ROOT / "training" / "word_forms.py"))["forms_text"]()
    assert (WORDS_FOLDER / "forms.txt").read_text(encoding="utf-8") == written, "Run training/word_forms.py."
