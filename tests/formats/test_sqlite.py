import sqlite3
from contextlib import closing

import pytest
from helpers import records, write

import xref


def run(script, path="parts.db"):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript(script)


def query(sql, path="parts.db"):
    with closing(sqlite3.connect(path)) as database:
        return database.execute(sql).fetchall()


def tables(path="parts.db"):
    return {name for (name,) in query("SELECT name FROM sqlite_master WHERE type = 'table'", path)}


def parts(key=""):
    run(f"""CREATE TABLE parts (id {key}, name, fit);
    INSERT INTO parts VALUES (1, 'old', 'Ø10 А'), (2, 'bush', 'Ø30 Х'), (3, 'lid', 'Ø50 А3'), (4, 'nut', 'Ø30 Х');
    DELETE FROM parts WHERE id = 1""")


def settle(number, column="rowid"):
    run(f"UPDATE parts_xref SET xref_status = 'manual', xref_iso = '30 f7' WHERE {column} = {number}")


def results(column="rowid"):
    return query(f"SELECT name, xref_iso FROM parts p JOIN parts_xref x ON p.{column} = x.{column} ORDER BY name")


def test_the_join_survives_vacuum(folder):
    parts()
    before = query("SELECT sql FROM sqlite_master"), query("SELECT rowid, * FROM parts")
    xref.convert_file("parts.db")
    run("VACUUM")
    assert results() == [("bush", None), ("lid", "50 H9"), ("nut", None)]
    assert before == (query("SELECT sql FROM sqlite_master WHERE name = 'parts'"), query("SELECT rowid, * FROM parts"))
    run("ALTER TABLE parts DROP COLUMN id")  # our index does not stand in the way


@pytest.mark.parametrize(
    ("encoding", "words", "fit"),
    [("cp1251", ["АБВГ.01", "Её", "Вал"], "50 А3"), ("gbk", ["压头", "模", "传动轴"], "φ40 D/gc")],
)
def test_legacy_text_joins_and_reads(folder, encoding, words, fit):
    values = [
        f"(CAST(x'{word.encode(encoding).hex()}' AS TEXT), CAST(x'{fit.encode(encoding).hex()}' AS TEXT))"
        for word in words
    ]
    run(f"CREATE TABLE parts (code PRIMARY KEY, fit); INSERT INTO parts VALUES {', '.join(values)}")
    run("INSERT INTO parts VALUES (x'74ff', 'Ø40 А'), (7, 'Ø40 А')")
    for _ in range(2):
        xref.convert_file("parts.db", encoding=encoding)
        assert query("SELECT count(*) FROM parts JOIN parts_xref USING (code) WHERE xref_status = 'ok'") == [(5,)]
    xref.convert_file("parts.db", "out.csv", encoding=encoding)
    assert [row["code"] for row in records("out.csv")][:3] == words


def test_every_table_is_converted_but_no_index_or_view(folder):
    parts()
    run("""CREATE TABLE tools AS SELECT 'Ø40 А' AS fit; CREATE VIEW current AS SELECT * FROM parts;
    CREATE VIRTUAL TABLE search USING fts5 (name, fit); INSERT INTO search SELECT name, fit FROM parts""")
    before = tables()
    for _ in range(2):
        assert xref.convert_file("parts.db").table == "parts_xref, tools_xref"
    assert tables() - before == {"parts_xref", "tools_xref"}


def test_one_refused_table_leaves_all_as_they_were(folder):
    parts()
    run("CREATE TABLE tools AS SELECT 'Ø40 А' AS fit; CREATE TABLE tools_xref (mine)")
    with pytest.raises(xref.FileError, match="did not make"):
        xref.convert_file("parts.db")
    assert tables() == {"parts", "tools", "tools_xref"}


def test_a_manual_result_follows_its_row_in_a_view(folder):
    parts()
    run("CREATE VIEW current AS SELECT name, fit FROM parts")
    xref.convert_file("parts.db", table="current")
    run("UPDATE current_xref SET xref_iso = '30 f7' WHERE name = 'nut'; DELETE FROM parts WHERE name = 'lid'")
    xref.convert_file("parts.db", table="current")
    assert query("SELECT name, xref_status, xref_iso FROM current_xref") == [
        ("bush", "ambiguous", None),
        ("nut", "manual", "30 f7"),
    ]


def test_a_manual_result_follows_its_row_when_rows_are_renumbered(folder):
    parts()
    xref.convert_file("parts.db")
    settle(2)
    run(
        "CREATE TABLE copy AS SELECT * FROM parts ORDER BY name = 'lid'; DROP TABLE parts;"
        "ALTER TABLE copy RENAME TO parts"
    )
    xref.convert_file("parts.db")
    assert results() == [("bush", "30 f7"), ("lid", "50 H9"), ("nut", None)]


def test_a_manual_result_outlasts_edits_to_other_cells_of_a_keyed_row(folder):
    parts("INTEGER PRIMARY KEY")
    xref.convert_file("parts.db")
    settle(4, "id")
    run("UPDATE parts SET name = 'rod' WHERE id = 4; UPDATE parts SET fit = 'Ø40 А' WHERE id = 3")
    xref.convert_file("parts.db")
    assert results("id") == [("bush", None), ("lid", "40 H7"), ("rod", "30 f7")]


@pytest.mark.parametrize(("key", "column", "fit"), [("", "rowid", "Ø30 Х"), ("INTEGER PRIMARY KEY", "id", "Ø20 Х")])
def test_a_row_that_takes_a_freed_key_does_not_take_its_manual_result(folder, key, column, fit):
    parts(key)
    xref.convert_file("parts.db")
    settle(4, column)
    run(f"DELETE FROM parts WHERE id = 4; INSERT INTO parts (name, fit) VALUES ('ring', '{fit}')")
    assert "parts_xref_kept" in xref.convert_file("parts.db").text()
    assert xref.convert_file("parts.db").table == "parts_xref"
    assert results(column)[-1] == ("ring", None)
    assert query(f"SELECT {column}, xref_iso FROM parts_xref_kept") == [("4", "30 f7")]


def test_a_second_column_adds_a_set(folder):
    run("CREATE TABLE parts (id INTEGER PRIMARY KEY, a, b); INSERT INTO parts VALUES (1, 'Ø40 А', 'Ø50 А3')")
    xref.convert_file("parts.db", column="a")
    run("CREATE INDEX mine ON parts_xref (xref_iso)")
    for column in "bab":
        xref.convert_file("parts.db", column=column)
        assert query("SELECT xref_iso, xref2_iso FROM parts_xref INDEXED BY mine") == [("40 H7", "50 H9")]


def test_a_result_typed_over_ours_is_not_lost_with_its_row(folder):
    parts("INTEGER PRIMARY KEY")
    xref.convert_file("parts.db")
    run("UPDATE parts_xref SET xref_iso = '50 H8' WHERE id = 3; UPDATE parts SET fit = 'Ø40 А' WHERE id = 3")
    xref.convert_file("parts.db")
    assert ("lid", "40 H7") in results("id")
    assert query("SELECT xref_iso FROM parts_xref_kept") == [("50 H8",)]


def test_a_view_is_written_to_a_file(folder):
    parts()
    run("CREATE VIEW current AS SELECT * FROM parts WHERE name = 'lid'")
    xref.convert_file("parts.db", "out.csv", table="current")
    assert [row["xref_iso"] for row in records("out.csv")] == ["50 H9"]


def test_an_output_table_is_refreshed_only_by_its_own_input(folder):
    for shop, fit in (("north", "Ø40 А"), ("south", "Ø50 А3"), ("north", "Ø30 А")):
        (folder / shop).mkdir(exist_ok=True)
        summary = xref.convert_file(write(folder / shop / "parts.csv", f"name,fit\nbush,{fit}\n"), "parts.db")
        assert ("parts_2" in summary.text()) == (shop == "south")
    assert tables() == {"parts", "parts_2"}
    assert query("SELECT xref_iso FROM parts UNION ALL SELECT xref_iso FROM parts_2") == [("30 H7",), ("50 H9",)]


def test_refreshing_an_output_table_puts_its_manual_results_aside(folder):
    xref.convert_file(write("parts.csv", "name,fit\nbush,Ø30 Х\nlid,Ø50 А3\n"), "parts.db")
    run("UPDATE parts SET xref_iso = '30 f7' WHERE name = 'bush'")
    assert "parts_xref_kept" in xref.convert_file("parts.csv", "parts.db").text()
    assert query("SELECT name, xref_iso FROM parts_xref_kept") == [("bush", "30 f7")]
