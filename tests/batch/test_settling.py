"""--prefer, --review and --decisions. At 30 mm, Х is +50/+20 as a hole and -20/-40 as a shaft."""

import base64
import io
import re
import shutil

import openpyxl
import pytest
from helpers import REFERENCE, command, csv_text, records, write
from xref_web import create_app

import xref

MESSY = [
    ("Деталь", "Посадка"),
    ("Втулка", "Ø25 А3"),
    *[("Ролик", "Ø30 Х")] * 3,
    *[("Шкив", "Ø4O АЗ")] * 2,
    ("Стакан", "Ø12,5 Д, Ø25 А3"),
    ("Крышка", "=см. чертёж"),
]


def converted(rows, **options):
    summary = xref.convert_file(write("in.csv", csv_text(rows)), "out.csv", **options)
    return records("out.csv"), summary


def test_a_preference_settles_only_what_is_ambiguous_and_says_so(folder):
    rows, _ = converted([("Посадка",), ("Ø30 Х",), ("Ø25 А3",), ("отв. Ø30 Х",)], prefer=["shaft"])
    assert [row["xref_iso"] for row in rows] == ["30 f7", "25 H9", "30 F8"]
    assert ["prefer" in row["xref_note"] for row in rows] == [True, False, False]


def test_a_preferred_system_leaves_other_rows_their_own(folder):
    command("batch", REFERENCE / "lists/mixed_systems.csv", "-o", "out.csv", "--prefer", "gb159")
    assert [row["xref_system"] for row in records("out.csv")] == "gb159 gb159 iso iso ost gb159 gb159".split()


@pytest.mark.parametrize(("prefer", "system"), [(["ost", "hole"], "ost"), (["hole", "ost"], "iso")])
def test_the_first_preference_is_the_strongest(folder, prefer, system):
    (row,), _ = converted([("Посадка",), ("Ø40 B8",)], prefer=prefer)  # an ОСТ shaft or an ISO hole
    assert row["xref_system"] == system


def test_preferring_a_hole_does_not_drop_the_shaft_of_a_fit(folder):
    (row,), _ = converted([("Посадка",), ("Ø20 А3 Х3",)], prefer=["hole"])
    assert row["xref_status"] == "ambiguous"


def test_the_whole_round_through_libreoffice(folder, office):
    converted(MESSY, review="review.xlsx")
    workbook = openpyxl.load_workbook("review.xlsx")
    sheet = workbook.active
    assert [(row[0], row[2]) for row in sheet.values] == [
        ("callout", "count"), ("Ø30 Х", 3), ("Ø4O АЗ", 2), ("Ø12,5 Д, Ø25 А3", 1), ("=см. чертёж", 1),
    ]  # fmt: skip
    assert "3: Ролик | Ø30 Х" in sheet["F2"].value and sheet["A5"].data_type == "s"
    lists = {str(each.sqref): each.formula1.strip('"').split(",") for each in sheet.data_validations.dataValidation}
    assert lists["B2"] == ["Ø30 Х shaft", "Ø30 Х hole", "not a callout"]
    for cell, choice in (("B2", 0), ("B3", 0), ("B4", 0), ("B5", -1)):
        sheet[cell] = lists[cell][choice]
    workbook.save("review.xlsx")
    filled = office(office(folder / "review.xlsx", "ods"), "xlsx")

    done = command("batch", "out.csv", "-o", "final.csv", "--decisions", filled, "--review", "rest.xlsx", "--strict")
    assert done.returncode == 0
    expected = ["25 H9", *["30 f7"] * 3, *["40 H9"] * 2, "12.5 g6; 25 H9", ""]
    assert [row["xref_iso"] for row in records("final.csv")] == expected
    assert openpyxl.load_workbook("rest.xlsx").active.max_row == 1
    assert [row["xref_iso"] for row in converted(MESSY, decisions="rest.xlsx")[0]] == expected


def test_any_table_of_decisions_in_any_encoding(folder):
    write("d.csv", "Callout;Read as\r\nф30  Х ;вал\r\nф12 Д;\r\nф40 С;ф40 Ш7\r\n", "cp1251")
    rows, _ = converted([("Посадка",), ("ф30 Х",), ("ф12 Д",), ("ф40 С",)], decisions="d.csv")
    assert [(row["xref_status"], row["xref_iso"]) for row in rows] == [
        ("ok", "30 f7"),
        ("ambiguous", ""),
        ("error", ""),
    ]


def test_a_rows_own_word_outranks_a_decision(folder):
    write("d.csv", "callout,read_as\nØ30 Х,Ø30 Х shaft\n")
    rows, _ = converted([("Тип", "Посадка"), ("отв.", "Ø30 Х"), ("", "Ø30 Х")], decisions="d.csv", feature_column="Тип")
    assert [row["xref_iso"] for row in rows] == ["30 F8", "30 f7"]


@pytest.mark.parametrize("text", ["callout,read_as\nØ30 Х,hole\nØ30 Х,shaft\n", "a,b\n1,2\n"])
def test_decisions_that_cannot_be_followed_are_refused(folder, text):
    with pytest.raises(xref.FileError, match=r"d\.csv"):
        converted(MESSY, decisions=write("d.csv", text))
    assert not (folder / "out.csv").exists()


def test_a_filled_in_review_is_never_written_over(folder):
    converted(MESSY, review="review.xlsx")
    converted(MESSY, review="review.xlsx")
    workbook = openpyxl.load_workbook("review.xlsx")
    workbook.active["B2"] = "shaft"
    workbook.save("review.xlsx")
    before = (folder / "review.xlsx").read_bytes()
    for attempt in (
        lambda: converted(MESSY, review="review.xlsx"),
        lambda: xref.convert_file("in.csv", "review.xlsx"),
        lambda: xref.export_tables("review.xlsx"),
        lambda: xref.write_proof("review.xlsx"),
    ):
        with pytest.raises(xref.FileError, match="may hold your work"):
            attempt()
    assert (folder / "review.xlsx").read_bytes() == before


def test_the_site_offers_the_same_round():
    client, text = create_app().test_client(), csv_text(MESSY[:3])
    page = client.post("/batch", data={"text": text}).text
    (encoded,) = re.findall(r'list_review\.xlsx" href="[^,]*,([^"]+)', page)
    workbook = openpyxl.load_workbook(io.BytesIO(base64.b64decode(encoded)))
    workbook.active["B2"] = "Ø30 Х hole"
    workbook.save(filled := io.BytesIO())
    filled.seek(0)
    assert "30 F8" in client.post("/batch", data={"text": text, "decisions": (filled, "r.xlsx"), "download": 1}).text
    assert "30 f7" in client.post("/batch", data={"text": text, "prefer": "shaft", "download": 1}).text


def test_several_files_and_a_folder(folder):
    (folder / "plant/shop").mkdir(parents=True)
    write("plant/a.csv", csv_text(MESSY[:3]))
    write("plant/shop/a.csv", csv_text(MESSY[:2]))
    write("plant/broken.xlsx", "PK\x03\x04 cut short")
    write("plant/photo.png", "x")
    shutil.copy(REFERENCE / "lists/cable.csv", "plant")
    found = xref.convert_file("plant", review="review.xlsx").to_dict()
    assert (found["rows"], found["statuses"]["ambiguous"]) == (3, 1)
    assert [bool(each["error"]) for each in found["files"]] == [False, False, True]
    assert len(found["skipped_files"]) == 2 and records("plant/shop/a_xref.csv")[0]["xref_iso"] == "25 H9"

    done = command("batch", "plant", "-o", "out")
    assert done.returncode == 2 and "converted 2, failed 1, skipped 4" in done.out
    assert sorted(str(path.relative_to(folder / "out").as_posix()) for path in (folder / "out").rglob("*.*")) == [
        "a_xref.csv", "shop/a_xref.csv",
    ]  # fmt: skip
    xref.convert_file(["plant/a.csv", "plant/shop/*.csv"], "flat")
    assert [len(records(f"flat/{name}.csv")) for name in ("a_xref", "a_xref_2")] == [2, 1]
