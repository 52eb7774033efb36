"""Every column that may change an answer is read, or else the rows and the summary say so."""

import pytest
from helpers import records, write

import xref

pytestmark = pytest.mark.usefixtures("folder")


def convert(text, **options):
    write("in.csv", text)
    summary = xref.convert_file("in.csv", "out.csv", **options)
    return records("out.csv", ";"), summary.text()


def limits(row, feature):
    return row[f"xref_{feature}_upper_um"], row[f"xref_{feature}_lower_um"]


@pytest.mark.parametrize("heading", ["КлассТочности", "KL_T", "KLTOCH", "KLASS_TOCH", "AccuracyClass"])
def test_a_grade_under_a_database_s_heading(heading):
    rows, _ = convert(f"Деталь;Диаметр;Посадка;{heading}\nВтулка;50;А/Х;3\nКрышка;80;А/С;4\n")
    assert [row["xref_iso"] for row in rows] == ["50 H9/f9", "80 H11/h11"]


def test_a_column_whose_cells_look_like_grades_is_named_until_it_is_settled():
    text = "Деталь;Диаметр;Посадка;F7\nВтулка;50;А/Х;3\nКрышка;80;А/С;2а\n"
    rows, summary = convert(text)
    assert "F7" in rows[0]["xref_note"] and "--grade-column" in summary
    assert convert(text, grade_column="F7")[0][0]["xref_iso"] == "50 H9/f9"
    rows, summary = convert(text, ignore_column="F7")
    assert "F7" not in rows[0]["xref_note"] + summary


@pytest.mark.parametrize(
    "text",
    [
        "Диаметр;Посадка (3-й класс)\n50;А/Х\n",
        "Посадки 3-го класса точности;\nДиаметр;Посадка\n50;А/Х\n",
        "Диаметр;Посадка\n40;А/Н\nКласс точности 3;\n50;А/Х\n",
        "Деталь;Посадка\nВал;Ø40 А/Н\n3 класс точности;\nОсь;Ø50 А/Х\n",
    ],
)
def test_a_grade_in_a_heading_a_title_or_a_section(text):
    write("in.csv", text)
    xref.convert_file("in.csv", "out.csv")
    with open("out.csv", encoding="utf-8") as file:
        assert ";ok;50 H9/f9;" in file.readlines()[-1]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Допуск", "+0,039"),
        ("Пред. откл.", "0,039"),
        ("公差", "+0.039/0"),
        ("Верхнее откл., мкм;Нижнее откл., мкм", "39;0"),
        ("Наибольший размер;Наименьший размер", "40,039;40"),
        ("ES;EI", "39;0"),
    ],
)
def test_limits_in_columns_outrank_our_table(headings, cells):
    (row,), _ = convert(f"Деталь;Посадка;{headings}\nВтулка;Ø40 А;{cells}\n")
    assert limits(row, "hole") == ("39", "0")


@pytest.mark.parametrize(("headings", "cells"), [("Допуск", "0,039"), ("F5", "+0,039"), ("Длина;Откл.", "80;-0,2")])
def test_limits_that_were_not_read_are_named(headings, cells):
    (row,), _ = convert(f"Деталь;Посадка;{headings}\nВтулка;Ø40 А;{cells}\n")
    assert limits(row, "hole") == ("27", "0") and "was not read" in row["xref_note"]


def test_each_part_of_a_fit_gets_its_own_deviations():
    rows, _ = convert("D;Посадка;ES;EI;es;ei\n40;А/Н;25;0;18;2\n40;А/Н;30;0;;\n")
    assert [(limits(row, "hole"), limits(row, "shaft")) for row in rows] == [
        (("25", "0"), ("18", "2")),
        (("30", "0"), ("20", "3")),
    ]


def test_a_part_s_name_is_a_clue():
    names = "Вал ведущий;Ø40Х\nВтулка;Ø40Х\nКонденсатор К50;50В\nБолт;10 В\nКорпус;Ø50А3\n"
    rows, _ = convert("Наименование;Размер\n" + names)
    assert [row["xref_iso"] or row["xref_status"] for row in rows] == ["40 f7", "ambiguous", "error", "error", "50 H9"]
    assert "Вал ведущий" in rows[0]["xref_note"]


def test_a_second_heading_starts_a_new_layout():
    first = "Деталь;Диаметр;Длина;Посадка\nВал;40;300;А/Н\n"
    rows, _ = convert(first + "Деталь;Длина;Диаметр;Посадка\nПалец;80;12;А3\nДеталь;Посадка;;\nОсь;Ø20 А3;;\n" + first)
    assert [row["xref_iso"] for row in rows] == ["40 H7/k6", "", "12 H9", "", "20 H9", "", "40 H7/k6"]


def test_callouts_that_begin_very_far_down():
    rows, _ = convert("Код;Наименование\n" + "1;Рычаг\n" * 60_000 + "2;Втулка Ø25А3\n" * 3000)
    assert rows[-1]["xref_iso"] == "25 H9"


@pytest.mark.parametrize(
    ("name", "status"),
    [
        *((name, "empty") for name in ("Рычаг L=61 Ст3", "Втулка Ø25 L=40", "Труба Ø32х3", "Ось 20 Бр.ОЦС5-5-5")),
        *((name, "error") for name in ("Втулка Ø4O АЗ", "Втулка 25АЗ", "Втулка Ø25Я3")),
    ],
)
def test_a_name_is_an_error_only_if_it_has_a_spoiled_callout(name, status):
    rows, _ = convert(f"Код;Наименование\n1;Втулка Ø25А3 L=40\n2;Вал Ø40 А/Н L=300\n3;{name}\n")
    assert rows[-1]["xref_status"] == status
