"""Which columns of a list are read, and how their cells are put together."""

import json
from pathlib import Path

import openpyxl
import pytest
from helpers import ROOT, command, write

import xref
from xref.batch.plan import Job
from xref.batch.run import run
from xref.batch.summary import BatchSummary
from xref.columns.layout import Columns
from xref.options import make_options
from xref.verify.usage import cells_used

LISTS = ROOT / "tests/files/reference/lists"


def convert(source, target="out.jsonl", **columns):
    """The summary, and for each set the ISO callout or else the status of each row."""
    summary = run(Path(source), Path(target), Job(make_options(), Columns(**columns)))
    if target != "out.jsonl":
        return summary, None
    with open(target, encoding="utf-8") as file:
        rows = list(map(json.loads, file))
    prefixes = [name.removesuffix("status") for name in rows[0] if name.endswith("_status")]
    return summary, [[row[f"{prefix}iso"] or row[f"{prefix}status"] for row in rows] for prefix in prefixes]


def results(text, **columns):
    return convert(write("list.csv", text), **columns)[1]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("in_name.csv", [["25 H9", "20 H9", "12 H9", "30 f9", "30 H9"]]),
        ("pipe_wall.csv", [["25 H9", "50 H9", "40 H7"]]),
        ("machine_model.csv", [["25 H9", "30 H7", "40 h9", "20 H11"]]),
        ("two_columns.csv", [["25 H9", "30 H7", "45 H7", "80 H9"], ["25 f9", "30 f7", "45 n6", "80 h9"]]),
        ("size_class.csv", [["25 H9/f9", "30 H7/k6", "12.5 H9"]]),
        ("size_class_grade.csv", [["25 f9", "30 h11", "30 H13"]]),
        ("size_hole_shaft.csv", [["25 H9/f9", "30 H7/k6"]]),
        ("grade_column.csv", [["25 H9", "30 h11"]]),
        ("ditto_multi.csv", [["25 H9", *["25 H9; 32 u8"] * 4, "empty"]]),
        ("two_row_heading.csv", [["empty", "empty", "empty", "25 H9", "30 H7/k6", "empty"]]),
        ("merged.xlsx", [["25 H9", "25 H9", "25 H9", "30 H7/k6"]]),
    ],
)
def test_reference_lists(folder, name, expected):
    assert convert(LISTS / name)[1] == expected


@pytest.mark.parametrize("name", ["cable.csv", "item_numbers.csv"])
def test_look_alikes_are_no_callout_column(folder, name):
    with pytest.raises(xref.UsageError, match="No column"):
        convert(LISTS / name)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Кол.;Посадка\n25;А3\n", ["error"]),
        ("Поз;Посадка\n25;А3\n", ["error"]),
        ("Размер партии;Посадка\n25;А3\n", ["error"]),
        ("Размер;Класс чистоты\nØ25 А;3\n", ["25 H7"]),
        ("Размер;Деталь;Класс\nØ25 А;Ось;3\n", ["25 H7"]),
        ("Деталь;Посадка\nВал;Ø30 Х\nОтверстие;Ø30 Х\n", ["30 f7", "30 F8"]),
        ("Сталь;Посадка\n20Х3;Ø25 А\n", ["25 H7"]),
        ("Размер трубы;Посадка\nØ32Х4;Ø25 А\n", ["25 H7"]),
        ("Поз;Посадка под вал\n1;Ø30 Х\n", ["ambiguous"]),
        (
            "Диаметр;Посадка;Класс\n25;А;2\n25;А3;3\n25;А3;4\n25;А/Х;3\n25;А;?\n",
            ["25 H7", "25 H9", "error", "25 H9/f9", "error"],
        ),
        ("直径,配合,精度等级\n30,D,2\n30,D,4\n", ["30 H7", "30 H9"]),
        ("Размер;Посадка отв.;Посадка вала\n25;А3;Х3\nИтого;;\n", ["25 H9/f9", "empty"]),
        ("a;b\n20Х3;Ø25 А\n40Х;Ø25 А\n", ["25 H7", "25 H7"]),
        ("Наименование\nВтулка Ø25А3\nБолт М10х40\nПодшипник 205\nОсь 25АЗ9\n", ["25 H9", "empty", "empty", "error"]),
        ("Size;Fit;Grade\n25;H;7\n25;g;6\n", ["25 H7", "25 g6"]),
        ("直径,内孔,轴\n40,D,gc\n30,D4,\n", ["40 H7/k6", "30 H9"]),
        ("Диаметр;Отверстие;Вал\n30;;Х\n30;Х;—\n", ["30 f7", "30 F8"]),
        ("Поз;Вал\n1;Ø25 А3\n2;Ø30 Х\n", ["25 H9", "30 f7"]),
        ('Диаметр;Посадка\n25;А3\n-"-;А4\n30;то же\n', ["25 H9", "25 H11", "30 H11"]),
        ("Поз;Посадка\n1;Ø25 А\n2;\n3;то же\n", ["25 H7", "empty", "error"]),
        ("Поз;Посадка\n1;Ø25 А\n7;25\nИтого;2\n;Всего: 2\n", ["25 H7", "error", "empty", "empty"]),
        ("Поз;Размер;\n;Диаметр;Посадка\n1;25;А3\n", ["empty", "25 H9"]),
    ],
)
def test_a_join_needs_its_heading_and_its_cells(folder, text, expected):
    assert results(text) == [expected]


def test_each_class_column_takes_the_sizes_before_it(folder):
    assert results("Диаметр;Посадка;Длина;Допуск\n25;А3;40;В4\n") == [["25 H9"], ["40 h11"]]


def test_a_column_of_words_settles_only_what_it_knows(folder):
    summary, (found,) = convert(LISTS / "ambiguous.csv")
    assert found[:9] == ["30 f7", "30 H9", "40 h9", "40 H7", "12 g6", "12 G7", "ambiguous", "12 g6", "12 G7"]
    assert "from the column Тип" in summary.text()


@pytest.mark.parametrize("source", [LISTS / "date_size.xlsx", "list.csv"])
def test_a_size_that_became_a_date(folder, source):
    write("list.csv", "Диаметр;Посадка\n12.май;А3\n")
    assert "turned into a date" in convert(source)[0].flagged[0].note


def test_a_column_that_starts_far_down(folder):
    first, second = results("Отверстие;Вал\n" + "Ø25 А;\n" * 400 + ";Ø30 Х\n")
    assert (first[0], second[-1]) == ("25 H7", "30 f7")


def test_the_summary_names_what_was_left_out(folder):
    text = "Посадка;Примечание\nØ25 А;было Ø25 А3\n" + "Ø25 А;сверено\n" * 4
    assert convert(write("list.csv", text))[0].columns_left_out == {"list": ["Примечание"]}
    summary, found = convert(LISTS / "three_columns.csv", callout="Ширина", more=("C",))
    assert [each[0] for each in found] == [
        "ambiguous",
        "25 H9",
    ] and "left out in three_columns: Наруж." in summary.text()
    with pytest.raises(xref.UsageError, match="named: Высота"):
        convert(LISTS / "three_columns.csv", callout="Ширина", more=("Высота",))
    assert len(xref.convert_file(LISTS / "sheets.xlsx", "all.xlsx").columns) == 4
    assert xref.convert_file(LISTS / "sheets.xlsx", "one.xlsx", table="Цех 2").sheets_left_out == [
        "Лист1",
        "Цех 3",
        "Цех 4",
    ]


def test_a_row_counts_once_as_its_worst_result(folder):
    summary, total = convert(LISTS / "three_columns.csv")[0], BatchSummary()
    assert summary.to_dict()["statuses"] == {"ok": 5, "ambiguous": 1, "error": 0, "empty": 0}
    assert "manual" not in summary.text()
    for name in ("a.csv", "b.csv"):
        total.add(summary, name)
    assert (total.rows, total.needs_attention, len(total.sets), len(total.columns)) == (12, 2, 6, 2)


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_another_column_adds_a_set_and_a_rerun_keeps_each_with_its_column(folder, suffix):
    convert(write("list.csv", "a;b\nØ12,5 А;Ø40 В\nØ20 А;Ø20 В\n"), f"one.{suffix}", callout="b")
    convert(f"one.{suffix}", f"two.{suffix}", callout="a")
    summary, found = convert(f"two.{suffix}")
    assert found == [["40 h6", "20 h6"], ["12.5 H7", "20 H7"]]
    assert [each.column for each in summary.sets] == ["b", "a"] and (summary.manual, summary.changed) == (0, 0)


@pytest.mark.parametrize(
    ("old", "new", "expected", "manual", "changed"),
    [
        ("ambiguous;;", "ambiguous;30 f7;", ["25 H9", "30 f7"], 1, 0),
        ("ambiguous;;", "Manual;;", ["25 H9", "manual"], 1, 0),
        ("ok;25 H9", "ok;25 H8", ["25 H8", "ambiguous"], 1, 0),
        ("ok;25 H9", "ok;по чертежу", ["по чертежу", "ambiguous"], 1, 0),
        ("Ø25 А3", "Ø25 А4", ["25 H11", "ambiguous"], 0, 1),
    ],
)
def test_a_typed_result_is_kept(folder, old, new, expected, manual, changed):
    convert(write("list.csv", "Поз;Посадка\n1;Ø25 А3\n2;Ø30 Х\n"), "one.csv")
    write("edited.csv", (folder / "one.csv").read_text(encoding="utf-8").replace(old, new))
    summary, found = convert("edited.csv")
    assert (found, summary.manual, summary.changed) == ([expected], manual, changed)


def test_a_result_typed_into_a_workbook_is_kept_whole(folder):
    convert(LISTS / "hand_edited.xlsx", "again.xlsx")
    assert convert("again.xlsx")[0].manual == 1
    row = json.loads((folder / "out.jsonl").read_text(encoding="utf-8").splitlines()[0])
    assert (row["xref_status"], row["xref_iso"], row["xref_note"]) == ("manual", "30 f7", "Сверено с чертежом")


def test_cells_used_by_every_column_and_ditto(folder):
    used = cells_used(write("list.csv", "Отверстие;Вал\nØ25 А3;Ø25 Х3\nто же;\n"), Job(make_options(), Columns()))
    assert {cell.feature: rows for cell, rows in used.items()} == {"hole": 2, "shaft": 1}


def test_columns_of_threads_and_finishes_are_converted(tmp_path):
    source = write(tmp_path / "in.csv", "Резьба;Посадка;Чистота\nболт М10 кл.2;Ø25 А;∇6\nгайка М12 кл.2;Ø40 А3;∇7\n")
    run(source, tmp_path / "out.csv", Job(make_options(), Columns()))
    written = (tmp_path / "out.csv").read_text(encoding="utf-8")
    assert all(iso in written for iso in ("M10-6g", "25 H7", "Ra 2.5"))


def test_a_review_offers_no_year_as_a_size(folder):
    write("list.csv", "Размер,Посадка,Класс\n40,А,3\n2024-05-12,С,4\n")
    command("batch", "list.csv", "-o", "out.csv", "--review", "review.xlsx")
    sheet = openpyxl.load_workbook("review.xlsx").active
    assert "turned into a date" in sheet["E2"].value
    assert "2024" not in sheet.data_validations.dataValidation[0].formula1
