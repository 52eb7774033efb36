import json
import sqlite3
from contextlib import closing

import pytest
from helpers import ROOT, command, csv_text, read_csv, records, write, write_dbf
from hypothesis import given, settings
from hypothesis import strategies as st

import xref
from xref.conversion import answer
from xref.options import make_options

ADDED = """xref_status xref_iso xref_system xref_size_mm xref_hole_upper_um xref_hole_lower_um xref_shaft_upper_um
    xref_shaft_lower_um xref_iso_inside xref_max_shift_um xref_evidence xref_note xref_state""".split()
RUSSIAN = [
    ["NUM", "NAME", "STEEL", "FIT"],
    ["001", "Вал", "40Х", "ф40 А/Н"],
    ["002", "Втулка", "25Л", "ф12,5 А4"],
    ["003", "Шкив", "65Г", "ф30 Х"],
    ["004", "Пружина", "65Г", ""],
    ["005", "Ось", "40Х", "ф40 Ш7"],
]
CHINESE = [RUSSIAN[0], ["001", "主軸", "45鋼", "φ40 D/gc"], ["002", "齒輪", "40Cr", "φ30 X 孔"]]
EXPECTED = [("ok", "40 H7/k6"), ("ok", "12.5 H11"), ("ambiguous", None), ("empty", None), ("error", None)]


def converted(source, **options):
    xref.convert_file(source, "out.jsonl", **options)
    with open("out.jsonl", encoding="utf-8") as file:
        return list(map(json.loads, file))


def assert_is_the_russian_list(rows):
    assert [[row[name] or "" for name in RUSSIAN[0]] for row in rows] == RUSSIAN[1:]
    assert [(row["xref_status"], row["xref_iso"]) for row in rows] == EXPECTED


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866", "koi8-r", "gb18030"]
)
def test_one_list_in_every_encoding(folder, encoding, delimiter):
    assert_is_the_russian_list(converted(write("list.csv", csv_text(RUSSIAN, delimiter), encoding)))


@pytest.mark.parametrize("encoding", ["gb18030", "big5", "utf-16"])
def test_a_short_chinese_list(folder, encoding):
    rows = converted(write("list.csv", csv_text(CHINESE), encoding))
    assert [(row["NAME"], row["xref_iso"]) for row in rows] == [("主軸", "40 H7/k6"), ("齒輪", "30 F8")]


@pytest.mark.parametrize(
    ("encoding", "byte"), [("cp866", 0x65), ("cp866", 0), ("cp1251", 0x65), ("cp866", 0x03), ("koi8-r", 0xC9)]
)
def test_dbf_whatever_its_code_page_byte(folder, encoding, byte):
    write_dbf("list.dbf", RUSSIAN[0], [*RUSSIAN[1:], ["006", "Гайка", "", ""]], encoding, byte, deleted=[5])
    assert_is_the_russian_list(converted("list.dbf"))


def test_sqlite_and_workbooks_from_a_spreadsheet_program(folder, office):
    write("list.csv", csv_text(RUSSIAN))
    for name in ("list.db", "list.xlsx"):
        xref.convert_file("list.csv", name)
    for source in ("list.db", *(office(folder / "list.xlsx", kind) for kind in ("xlsx", "xls", "ods"))):
        assert_is_the_russian_list(converted(source))


def test_the_added_columns(folder):
    xref.convert_file(write("list.csv", csv_text(RUSSIAN, ";"), "cp1251"))
    assert (folder / "list_xref.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    heading, fit, hole, ambiguous, _, error = read_csv("list_xref.csv", ";")
    assert heading == RUSSIAN[0] + ADDED
    assert fit[4:-2] == ["ok", "40 H7/k6", "ost", "40", "27", "0", "20", "3", "40 H7/m5", "2", "recalled"]
    assert fit[-2] == "hole А +27/0 µm (secondary), shaft Н +20/+3 µm (recalled)"
    assert hole[7] == "12,5" and "hole" in ambiguous[-2] and "shaft" in ambiguous[-2] and "Ø40 Ш3" in error[-2]


@given(
    st.lists(
        st.tuples(st.decimals("0.1", "60", places=1), st.sampled_from(["А/Н", "В9", "А4/Пр4", "Х", "H7", "А(+0.027)"])),
        min_size=1,
        max_size=40,
    )
)
@settings(max_examples=40)
def test_a_row_gets_what_it_would_get_alone(tmp_path_factory, callouts):
    folder, texts = tmp_path_factory.mktemp("rows"), [f"Ø{size} {classes}" for size, classes in callouts]
    xref.convert_file(write(folder / "list.csv", "\n".join(["fit", *texts])), folder / "out.jsonl")
    for text, line in zip(texts, (folder / "out.jsonl").read_text(encoding="utf-8").splitlines(), strict=True):
        row, alone = json.loads(line), answer(text, make_options()).to_dict()
        assert (row["xref_status"], row["xref_iso"]) == (alone["status"], alone["iso"])
        if alone["status"] == "ok":
            parts = {feature: alone[feature] for feature in ("hole", "shaft") if alone[feature]}
            assert all(
                row[f"xref_{f}_{key}"] == part[key] for f, part in parts.items() for key in ("upper_um", "lower_um")
            )


@given(
    st.lists(st.lists(st.text('a0 ,;"\r\n=я', max_size=5), min_size=2, max_size=2), max_size=6), st.sampled_from(",;\t")
)
def test_csv_to_csv_keeps_every_cell(tmp_path_factory, cells, delimiter):
    folder, rows = (
        tmp_path_factory.mktemp("cells"),
        [["fit", "a", "b"], *(["Ø40 А", *pair] for pair in [["x", "y"], *cells])],
    )
    xref.convert_file(write(folder / "list.csv", csv_text(rows, delimiter)), folder / "out.csv", delimiter=delimiter)
    assert [row[:3] for row in read_csv(folder / "out.csv", delimiter)] == rows


def test_an_untidy_list(folder):
    text = (
        "sep=;\nВедомость посадок\n\n№;Деталь;Посадка;Деталь\n"
        '1;"Вал\nдлинный";Ø40 А\n\n2;Ось 1/2";Ø20 В4;a;b\n№;Деталь;Посадка;Деталь\n3\n'
    )
    xref.convert_file(write("list.csv", text), "out.csv")
    title, _, heading, *rows = read_csv("out.csv", ";")
    assert title == ["Ведомость посадок"] and heading == ["№", "Деталь", "Посадка", "Деталь", "", *ADDED]
    assert [(row[1], row[5]) for row in rows] == [
        ("Вал\nдлинный", "ok"),
        ("", "empty"),
        ('Ось 1/2"', "ok"),
        ("Деталь", "empty"),
        ("", "empty"),
    ]
    assert rows[2][4] == "b"


def test_a_wide_row_far_down_loses_nothing(folder):
    xref.convert_file(write("list.csv", "n,fit\n" + "1,Ø40 А\n" * 20_000 + "2,Ø40 А,x,y\n"), "out.csv")
    rows = read_csv("out.csv")
    assert len(rows) == 20_002 and {len(row) for row in rows} == {17} and rows[-1][2:5] == ["x", "y", "ok"]


def test_no_header(folder):
    rows = converted(write("list.csv", "Ø12,5 А3\nØ40 А\n"))
    assert [(row["column_1"], row["xref_size_mm"]) for row in rows] == [("Ø12,5 А3", 12.5), ("Ø40 А", 40)]


def test_a_numbered_row_is_not_taken_for_a_heading(folder):
    rows = converted(write("list.csv", "1,Вал,\n2,Ось,плохо\n3,Ось,Ø20 В4\n"))
    assert [row["xref_status"] for row in rows] == ["empty", "error", "ok"]


def test_a_heading_over_one_column_of_several(folder):
    assert [row["fit"] for row in converted(write("list.csv", "fit,,\nØ40 А,a,b\n"))] == ["Ø40 А"]


def test_classes_without_sizes_get_a_hint(folder):
    assert "--size-column" in xref.convert_file(write("list.csv", "Поз;Посадка\n40;А/Н\n")).text()


def test_two_likely_columns_go_left_to_right(folder):
    write("list.csv", "a,b\nØ40 А,Ø40 В\nØ20 А,Ø20 В\n")
    assert [converted("list.csv")[0][name] for name in ("xref_iso", "xref2_iso")] == ["40 H7", "40 h6"]
    assert converted("list.csv", column="b")[0]["xref_iso"] == "40 h6"


def test_steel_grades_alone_are_not_callouts(folder):
    with pytest.raises(xref.UsageError):
        converted(write("list.csv", "a,b\nВал,40Х\nОсь,65Г\nКорпус,25Л\n"))


def test_separate_columns(folder):
    write("list.csv", "d;cls;what;sys\n30;Х;вал;\n40;d6;;gb159\n12,5;Ø12,5 А;;\n3;30 А;;\n30;Х;pin;\n")
    rows = converted("list.csv", size_column="d", class_column="cls", feature_column="what", system_column="sys")
    assert [row["xref_iso"] for row in rows] == ["30 f7", "40 h11", "12.5 H7", None, None]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_our_own_output_is_refreshed(folder, suffix):
    xref.convert_file(write("list.csv", csv_text(RUSSIAN)), f"one{suffix}")
    xref.convert_file(f"one{suffix}", f"two{suffix}", feature="shaft")
    xref.convert_file(f"two{suffix}", "three.csv", feature="shaft")
    assert read_csv("three.csv")[0] == RUSSIAN[0] + ADDED and records("three.csv")[2]["xref_iso"] == "30 f7"


def test_summary_and_strict(folder):
    done = command("batch", ROOT / "examples/parts.csv", "-o", "out.csv")
    assert done.returncode == 0
    assert all(
        text in done.out
        for text in ("Посадка", "utf-8", "ok 9, ambiguous 1, error 1, empty 1", "recalled", "Ø30 Х", "Ø18 А4/Пр4")
    )
    assert command("batch", ROOT / "examples/parts.csv", "-o", "out.csv", "--strict").returncode == 1


def test_a_pipe(folder):
    done = command("batch", "-", stdin=csv_text(RUSSIAN).encode("cp866"))
    assert done.out.splitlines()[1].startswith("001,Вал,40Х,ф40 А/Н,ok") and "cp866" in done.err


def query(path, sql):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(sql).fetchall()


@pytest.mark.parametrize(
    ("key", "join"), [("", "p.rowid = x.rowid"), (', PRIMARY KEY ("a b", n)', 'p."a b" = x."a b" AND p.n = x.n')]
)
def test_a_database_gains_a_table(folder, key, join):
    table = '"дет""али [1]"'
    query("parts.db", f'CREATE TABLE {table} ("a b" TEXT, n INT, "select]" TEXT{key})')
    query(
        "parts.db",
        f"INSERT INTO {table} VALUES ('007', 1, 'Ø40 А/Н'), ('x', 0, 'gone'), ('007', 2, NULL), ('7', 1, 'Ø30 Х')",
    )
    query("parts.db", f"DELETE FROM {table} WHERE n = 0")
    before = query("parts.db", f"SELECT * FROM {table}")
    for _ in range(2):
        assert xref.convert_file("parts.db").table == 'дет"али [1]_xref'
        joined = query(
            "parts.db", f'SELECT p."select]", xref_status FROM {table} p JOIN {table[:-1]}_xref" x ON {join}'
        )
        assert sorted(joined, key=str) == [("Ø30 Х", "ambiguous"), ("Ø40 А/Н", "ok"), (None, "empty")]
    assert query("parts.db", f"SELECT * FROM {table}") == before


def test_a_table_that_we_did_not_make_is_never_replaced(folder):
    query("parts.db", "CREATE TABLE parts AS SELECT 'Ø40 А' AS fit")
    query("parts.db", "CREATE TABLE PARTS_XREF AS SELECT 'mine' AS xref_status")
    with pytest.raises(xref.FileError, match="did not make"):
        xref.convert_file("parts.db")
    assert query("parts.db", "SELECT * FROM parts_xref") == [("mine",)]
