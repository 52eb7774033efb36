import openpyxl
import pytest

import xref

MANUAL = "Расточить Ø70А(+0,03) и Ø40А3(+0,05). Шлифовать вал Ø40Х3(-0,025/-0,085).\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def learn(*sources):
    summary = xref.learn_tables(sources, "seen.xlsx")
    assert not summary.unread
    return summary.agree, summary.disagree, summary.new


def rows():
    names, *values = openpyxl.load_workbook("seen.xlsx").worksheets[0].values
    return [dict(zip(names, row, strict=True)) for row in values]


def fill_in(name, **typed):
    book = openpyxl.load_workbook("seen.xlsx")
    heading, *body = book.worksheets[0].rows
    names = [cell.value for cell in heading]
    row = next(row for row in body if row[names.index("class")].value == name)
    for column, value in typed.items():
        row[names.index(column)].value = value
    book.save("seen.xlsx")


def used(callout):
    (part,) = xref.convert(callout, tables="seen.xlsx").parts
    return part.upper_um, part.lower_um, part.evidence


def test_a_manual_is_learned_ticked_and_used():
    assert learn(written("manual.txt", MANUAL)) == (2, 1, 0)
    assert used("Ø60 А") == (30, 0, "user")
    assert xref.convert("Ø60 А", tables="seen.xlsx").hole.source == "manual.txt, 1:11"
    assert used("Ø45 Х3 вал")[:2] == (-32, -100)
    fill_in("Х3", use="да")
    assert used("Ø45 Х3 вал") == (-25, -85, "user")


def test_a_rerun_keeps_a_persons_work_and_counts_a_file_once():
    learn(written("manual.txt", MANUAL))
    fill_in("Х3", use="ok", lower_um=-90)
    fill_in("А3", use=None)
    xref.annotate_file("manual.txt", "noted.txt")
    for _ in range(2):
        assert learn("manual.txt", "noted.txt", written("copy.txt", MANUAL)) == (2, 1, 0)
    assert [row["count"] for row in rows()] == [1, 1, 1]
    assert used("Ø45 Х3 вал") == (-25, -90, "user")
    assert used("Ø45 А3")[2] != "user"
    assert used("Ø60 А")[2] == "user"


def test_a_dispute_takes_back_our_tick():
    learn(written("manual.txt", MANUAL))
    assert learn(written("other.txt", "Отверстие Ø60А(+0,035).")) == (1, 2, 0)
    assert used("Ø60 А")[2] != "user"


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("вал Ø40Х3(-0,032)", []),
        ("Ø40Х3 ⟦edited: вал Ø40Х3(-0,032/-0,1)⟧", []),
        ("Ø40 (-0,032/-0,1) вал", []),
        ("Вал Ø40В4а(-0,25)", [("ost", "shaft", "В4а", 30, 50, None)]),
        ("Ø40 H7(+0,025)", []),
        ("Ø40Х3(-0,032/-0,1)", [("ost", "shaft", "Х3", 30, 50, "✓")]),
        ("Ø40 А3(+0,05)/Х3", [("ost", "hole", "А3", 30, 50, "✓")]),
        ("孔 φ40D(+0.027)", [("gb159", "hole", "D", 30, 50, "✓")]),
        ("вал Ø40Л3(-0,05/-0,112)", [("ost", "shaft", "Л3", 30, 50, None)]),
    ],
)
def test_what_counts(text, cells):
    learn(written("manual.txt", text))
    shown = ("system", "feature", "class", "over_mm", "upto_mm", "use")
    assert [tuple(map(row.get, shown)) for row in rows()] == cells


def test_a_list_with_deviation_columns_and_a_bad_file():
    written("list.csv", "Размер;Посадка;Верхнее отклонение;Нижнее отклонение\n70;А;+0,03;0\n40;А3;+0,06;0\n")
    summary = xref.learn_tables([written("bad.docx", "no"), "list.csv"], "seen.xlsx")
    assert (summary.agree, summary.disagree, list(summary.unread)) == (1, 1, ["bad.docx"])
    assert xref.convert_file("list.csv", "out.csv").to_dict()["stated_cells"] == 2


def test_our_own_outputs_teach_nothing(tmp_path):
    (tmp_path / "ours").mkdir()
    xref.annotate_file(written("manual.txt", MANUAL), "noted.txt", index="ours/index.csv", report="ours/report.html")
    xref.annotate_file(written("bare.txt", "Вал Ø40Х3 и Ø70А."), "ours/bare.txt", index="ours/index.json")
    written("list.csv", "Посадка\nØ70 А\nØ40 Х3\n")
    xref.convert_file("list.csv", "ours/list.xlsx", review="ours/review.xlsx")
    xref.write_proof("ours/proof.xlsx", part_list="list.csv")
    assert learn("ours") == (0, 0, 0)


def test_no_file_is_overwritten():
    learn(written("manual.txt", MANUAL))
    written("list.csv", "Посадка\nØ70 А\n")
    xref.convert_file("list.csv", "list.xlsx")
    for write in (
        lambda: xref.convert_file("list.csv", "seen.xlsx"),
        lambda: xref.write_proof("seen.xlsx"),
        lambda: xref.learn_tables("manual.txt", "list.xlsx"),
    ):
        with pytest.raises(xref.FileError, match="may hold your work"):
            write()


def test_annotate_counts_the_cells_that_it_could_confirm():
    assert xref.annotate(MANUAL).text().endswith("confirm or dispute: 3")
    assert "dispute" not in xref.annotate("Вал Ø40Х3").text()


@pytest.mark.parametrize("text", ["Отв. Ø40 А3 +0,05 мм припуск под шлифовку", "Вал Ø40 С4\n- 0,17 мм снять"])
def test_a_loose_number_that_happens_to_agree_waits_for_a_tick(folder, text):
    assert learn(written("manual.txt", text)) == (1, 0, 0)
    assert not xref.load_tables("seen.xlsx").own_cells
