# ruff: noqa: F811 - the fixture `server` is imported
import os
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest
import sqlalchemy as sa
from helpers import records
from test_database_urls import server  # noqa: F401 - a fixture

import xref
from xref.formats.database import sqlite

ROWS = "INSERT INTO parts VALUES ('b', 'Ø50 А3'), ('A', 'Ø40 А/Н');"
ISO = ["40 H7/k6", "50 H9"]


def converted(source, **options):
    xref.convert_file(source, "out.csv", progress=lambda done, expected: None, **options)
    return sorted(row["xref_iso"] for row in records("out.csv"))


def own_program(script):
    with closing(sqlite3.connect("p.db", isolation_level=None)) as database:
        for name in ("LOCALIZED", "ru RU"):
            database.create_collation(name, lambda a, b: (a < b) - (a > b))
        database.create_function("own", 1, str.lower, deterministic=True)
        database.executescript(script)
        return database.execute("PRAGMA integrity_check").fetchall()


@pytest.mark.parametrize(
    "schema",
    [
        "(name TEXT COLLATE LOCALIZED, fit TEXT); CREATE INDEX i ON parts (name)",
        "(name TEXT PRIMARY KEY COLLATE LOCALIZED, fit TEXT)",
        '(name TEXT COLLATE "ru RU" PRIMARY KEY, fit TEXT) WITHOUT ROWID',
        "(name TEXT, fit TEXT); CREATE INDEX i ON parts (fit collate [ru RU], name)",
        "(name TEXT, fit TEXT); CREATE INDEX i ON parts (own(name))",
    ],
)
def test_a_programs_own_collation_is_not_needed(folder, schema):
    own_program(f"CREATE TABLE parts {schema}; {ROWS} CREATE VIEW shown AS SELECT * FROM parts")
    assert converted("p.db") == converted("p.db", table="shown") == ISO
    for _ in range(2):
        xref.convert_file("p.db")
    with closing(sqlite3.connect("p.db")) as database:
        assert sorted(iso for (iso,) in database.execute("SELECT xref_iso FROM parts_xref")) == ISO
    assert own_program("") == [("ok",)]


@pytest.mark.parametrize(("condition", "said"), [("name > 'a'", "LOCALIZED"), ("own(name) = 'a'", "own")])
def test_a_view_that_needs_its_program_is_refused(folder, condition, said):
    own_program(
        f"CREATE TABLE parts (name TEXT COLLATE LOCALIZED, fit TEXT); {ROWS}"
        f"CREATE VIEW shown AS SELECT * FROM parts WHERE {condition}"
    )
    with pytest.raises(xref.XrefError, match=rf"only its own program has \(.*{said}\)"):
        converted("p.db", table="shown")


@pytest.mark.parametrize(
    ("path", "uri"),
    [(r"\\plant\lists\a b.db", "file:////plant/lists/a%20b.db"), (r"C:\lists\a.db", "file:///C:/lists/a.db")],
)
def test_a_share_is_no_host_in_the_uri(monkeypatch, path, uri):
    monkeypatch.setattr(Path, "resolve", lambda _: PureWindowsPath(path))
    assert sqlite._uri(Path("a.db")) == uri


def test_a_foreign_table_is_converted_when_named(server):
    server("""CREATE EXTENSION file_fdw; CREATE SERVER files FOREIGN DATA WRAPPER file_fdw; CREATE SCHEMA old;
    CREATE FOREIGN TABLE old.parts (fit text) SERVER files OPTIONS (program 'echo 50 A3')""")
    assert converted(server.url, table="old.parts") == ["50 H9"]
    xref.convert_file(server.url, table="old.parts")
    assert server("SELECT xref_iso FROM old.parts_xref") == [("50 H9",)]


@pytest.mark.parametrize(("child_id", "key"), [(1, "xref_row"), (2, "id")])
def test_inherited_rows_count_once(server, child_id, key):
    server(f"""CREATE TABLE stock (id int PRIMARY KEY, fit text); CREATE TABLE old (PRIMARY KEY (id)) INHERITS (stock);
    INSERT INTO stock VALUES (1, 'Ø50 А3'); INSERT INTO old VALUES ({child_id}, 'Ø40 А/Н')""")
    xref.convert_file(server.url, table="stock")
    assert sorted(iso for _, iso in server(f"SELECT {key}, xref_iso FROM stock_xref")) == ISO
    server("DROP TABLE stock_xref")
    xref.convert_file(server.url)
    assert server("SELECT id, xref_iso FROM stock_xref") == [(1, "50 H9")]
    assert server("SELECT id, xref_iso FROM old_xref") == [(child_id, "40 H7/k6")]


@pytest.fixture
def legacy(server):
    """A SQL_ASCII database whose names, keys and cells are in cp1251, but for one cell in UTF-8."""
    import psycopg

    name = f"fitxref_{os.urandom(4).hex()}"
    server(f"CREATE DATABASE {name} ENCODING 'SQL_ASCII' LOCALE 'C' TEMPLATE template0")
    url = sa.make_url(server.url).set(database=name).render_as_string(hide_password=False)
    with psycopg.connect(url, autocommit=True, client_encoding="SQL_ASCII") as connection:

        def execute(sql):
            cursor = connection.execute(sql.encode("cp1251"))
            return cursor.fetchall() if cursor.description else None

        execute('CREATE TABLE "Детали" ("Код" text PRIMARY KEY, "Посадка" text)')
        execute(f"""INSERT INTO "Детали" VALUES ('ж1', 'Ф50 А3'), ('ж2', '{"Ф40 А/Н".encode().decode("cp1251")}')""")
        execute.url = url
        yield execute
    server(f"DROP DATABASE {name}")


def test_sql_ascii_is_read_in_the_named_encoding(legacy):
    assert converted(legacy.url, encoding="cp1251", table="Детали") == ISO
    assert [(row["Код"], row["Посадка"]) for row in records("out.csv")] == [("ж1", "Ф50 А3"), ("ж2", "Ф40 А/Н")]
    with pytest.raises(xref.XrefError, match="--encoding"):
        converted(legacy.url)


def test_sql_ascii_results_join_on_their_keys_and_keep_manual_work(legacy):
    xref.convert_file(legacy.url, encoding="cp1251")
    legacy("""UPDATE "Детали_xref" SET xref_status = 'manual', xref_iso = '50 H8' WHERE "Код" = 'ж1'""")
    xref.convert_file(legacy.url, encoding="cp1251")
    joined = legacy('SELECT xref_iso FROM "Детали" JOIN "Детали_xref" USING ("Код") ORDER BY "Код"')
    assert joined == [(b"50 H8",), (b"40 H7/k6",)]
