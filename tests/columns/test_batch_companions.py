"""What other columns, and an earlier run's notes, say of a row's callout."""

import csv
from pathlib import Path

import pytest
from helpers import write

from xref.batch.plan import Job
from xref.batch.run import run
from xref.columns.layout import Columns
from xref.options import make_options

pytestmark = pytest.mark.usefixtures("folder")


def convert(text):
    summary = run(Path(write("list.csv", text.replace(" / ", "\n"))), Path("out.csv"), Job(make_options(), Columns()))
    output = Path("out.csv").read_text("utf-8-sig")
    Path("out.csv").unlink()
    return summary, list(csv.DictReader(output.splitlines(), delimiter=";")), output


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("Размер;Отверстие;Класс отверстия;Вал;Класс вала / 40;А;3;С;4", "40 H9/h11", ""),
        ("Размер;Отверстие;Класс;Вал;Класс / 40;А;3;С;4", "40 H9/h11", ""),
        ("尺寸;孔;孔精度;轴;轴精度 / 40;D;4;d;4", "40 H9/h9", ""),
        ("Размер;Посадка;Степень точности / 30;А;7", "30 H7", ""),
        ("Размер, см;Посадка / 4;А3", "40 H9", ""),
        ("Размер;Ед. изм.;Посадка / 4;см;А3", "40 H9", ""),
        ("Размер;Посадка;Кол;Ед. изм. / 40;А3;2;м", "40 H9", ""),
        ("Наименование;Диаметр;Класс / Арматура;12;А3", "error", "reinforcing"),
        ("Размер;Посадка;Класс точности / 40;А; / 30;А;3", "40 H7", "blank"),
        ("Размер;Посадка;Квалитет / 30;А;7", "error", "ISO grade"),
        ("Размер;Посадка;Квалитет / 30;H;7", "30 H7", ""),
        ("Посадка;Поверхность / Ø30А3;наружная", "30 H9", "наружная"),
        ("Размер;Посадка;Верхнее откл., мм;Нижнее откл., мм / 25;А3;+0,2;0", "25 H12", "stated"),
        ("Размер;Верхнее откл.;Нижнее откл. / 25;+0,2;0", "ambiguous", "+200/0"),
        ("Деталь;Диаметр 1;Посадка 1;Диаметр 2;Посадка 2 / a;40;А3;30;С4", "40 H9", ""),
        ("Деталь;D;d;Посадка D;Посадка d / a;40;30;А3;С4", "40 H9", ""),
        ("Размер;Посадка;Класс точности / 40;А;III", "40 H9", ""),
        ("Номинальный размер;Ремонтный размер;Посадка / 40;41;А3", "40 H9", ""),
    ],
)
def test_other_columns_count(text, expected, note):
    row = convert(text)[1][0]
    assert (row["xref_iso"] or row["xref_status"]) == expected
    assert note in row["xref_note"]


def test_seats_are_doubted():
    assert "may not hold callouts" in convert("Room;Seat;Size / 12A;14C;30A / 14B;22D;32B")[0].text()


def test_sorted_ditto_stays_an_error():
    heading, first, ditto, last = convert("Деталь;Посадка / a;Ø25А3 / b;то же / c;Ø40А3")[2].splitlines()
    _, rows, output = convert("\n".join([heading, first, last, ditto]))
    assert rows[2]["xref_status"] == "error"
    assert "25 H9" in rows[2]["xref_note"]
    assert convert(output)[2] == output


def test_a_persons_work_survives():
    summary, rows, output = convert(
        "Посадка;xref_status;xref_iso;xref_note / Ø50А3;manual;30 f7; / Ø30 Х;ok;;Ваше решение: вал. / Ø25А3;ok;;ask"
    )
    assert "1 (30 f7)" in summary.text()
    assert rows[1]["xref_iso"] == "30 f7"
    assert rows[2]["xref_note"] == "ask"
    assert convert(output)[2] == output
