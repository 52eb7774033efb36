import json
import os
import sqlite3
import sys
import traceback
from contextlib import closing
from decimal import Decimal

import pytest
import sqlalchemy as sa
from helpers import command, records

import xref
from xref.formats.database.url import is_database_url


@pytest.fixture
def server(folder):
    """An empty PostgreSQL database: call it with SQL, and find its URL in `.url`."""
    if not (address := os.environ.get("XREF_TEST_POSTGRESQL")):
        stop = pytest.fail if os.environ.get("XREF_REQUIRE_TOOLS") else pytest.skip
        stop("XREF_TEST_POSTGRESQL names no PostgreSQL server; .ci/with-postgresql starts one")
    import psycopg

    name = f"fitxref_{os.urandom(4).hex()}"
    url = sa.make_url(address).set(database=name).render_as_string(hide_password=False)
    with psycopg.connect(address, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        with psycopg.connect(url, autocommit=True) as connection:

            def execute(sql):
                cursor = connection.execute(sql)
                return cursor.fetchall() if cursor.description else None

            execute.url = url
            yield execute
        admin.execute(f"DROP DATABASE {name}")


def everything_shown(error):
    chain = []
    while error:
        chain += [repr(error), *traceback.format_exception_only(error)]
        error = error.__cause__ or error.__context__
    return "\n".join(chain)


def test_a_table_is_added_and_refreshed(server):
    server("""CREATE TABLE parts (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), name text, fit text);
    INSERT INTO parts (name, fit) VALUES ('a', 'Ø40,5 А'), ('b', 'Ø30 Х'), ('c', NULL)""")
    done = command("batch", server.url, "--table", "parts", "--json")
    assert json.loads(done.out)["table"] == "parts_xref"
    assert sa.make_url(server.url).password not in done.out + done.err
    server("""CREATE VIEW report AS SELECT name, xref_status, xref_iso, xref_size_mm
    FROM parts JOIN parts_xref USING (id);
    UPDATE parts_xref SET xref_status = 'manual', xref_iso = '30 f7', xref_size_mm = 30
    WHERE xref_status = 'ambiguous'""")
    xref.convert_file(server.url)
    assert server("SELECT * FROM report ORDER BY name") == [
        ("a", "ok", "40.5 H7", Decimal("40.5")),
        ("b", "manual", "30 f7", 30),
        ("c", "empty", None, None),
    ]
    server("DELETE FROM parts WHERE name = 'b'")
    xref.convert_file(server.url)
    assert server("SELECT xref_iso FROM parts_xref_kept") == [("30 f7",)]


@pytest.mark.parametrize("kind", ["TABLE", "VIEW", "MATERIALIZED VIEW"])
def test_no_key_in_another_schema(server, kind):
    server(
        f"""CREATE SCHEMA "Цех"; CREATE {kind} "Цех"."a ""%s:b" AS SELECT 'Ø40 А' AS "fit %"
        FROM generate_series(1, 2)"""
    )
    for _ in range(2):
        xref.convert_file(server.url, table='Цех.a "%s:b')
    assert server('SELECT "fit %", xref_iso FROM "Цех"."a ""%s:b_xref"') == [("Ø40 А", "40 H7")] * 2


def test_odd_types_and_many_rows(server):
    server("""CREATE TYPE shop AS ENUM ('north');
    CREATE TABLE parts AS SELECT n, 'north'::shop AS shop, 'infinity'::date AS until, '{"a": 1}'::jsonb AS extra,
        ARRAY[1, 2] AS sizes, point(1, 2) AS place, '\\x00ff'::bytea AS picture, 1.10 AS mass, 'Ø40 А' AS fit
    FROM generate_series(1, 2500) AS n; ALTER TABLE parts ADD PRIMARY KEY (n, shop, until)""")
    assert xref.convert_file(server.url, "out.csv", column="fit").rows == 2500
    assert list(records("out.csv")[-1].values())[:11] == [
        *("2500", "north", "infinity", '{"a": 1}', "{1,2}", "(1,2)", "00ff", "1.10", "Ø40 А", "ok", "40 H7")
    ]
    assert server("SELECT to_regclass('parts_xref')") == [(None,)]
    xref.convert_file(server.url)
    assert server("SELECT count(*) FROM parts JOIN parts_xref USING (n, shop, until)") == [(2500,)]


def test_a_table_of_the_users_stops_the_whole_transaction(server):
    server("CREATE TABLE a AS SELECT 'Ø40 А' AS fit; CREATE TABLE b AS TABLE a; CREATE TABLE b_xref AS SELECT 1 AS n")
    with pytest.raises(xref.FileError, match="did not make"):
        xref.convert_file(server.url)
    assert server("SELECT to_regclass('a_xref'), n FROM b_xref") == [(None, 1)]


def test_a_name_that_the_server_would_cut_short(server):
    server(f"CREATE TABLE {'a' * 60} AS SELECT 'Ø40 А' AS fit")
    with pytest.raises(xref.UsageError, match="63 bytes"):
        xref.convert_file(server.url)


def test_a_wrong_password_is_not_shown(server):
    wrong = sa.make_url(server.url).set(password="opal/7@x").render_as_string(hide_password=False)
    with pytest.raises(xref.FileError, match="authentication failed") as caught:
        xref.convert_file(wrong)
    assert "opal" not in everything_shown(caught.value)


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://me:opal@/plant?host={folder}",
        "postgresql://me:opal%40jade@/plant?host={folder}",
        "postgresql://me:opal@jade@/plant?host={folder}",
        "postgresql://me@/plant?host={folder}&password=opal",
        "postgresql://me@/plant?host={folder}&password=opal&jade=1",
        "postgresql://me:opal/plant",
        "postgresql:/me:opal@/plant",
        "postgresql//me:opal@/plant",
        "jdbc:postgresql:///plant?password=opal",
        "nosuch://me:opal@/plant",
    ],
)
def test_a_password_is_in_no_error(folder, url):
    with pytest.raises(xref.XrefError) as caught:
        xref.convert_file(url.format(folder=folder), "out.csv")
    shown = everything_shown(caught.value) + json.dumps(caught.value.to_dict("ru"))
    assert "opal" not in shown and "jade" not in shown


@pytest.mark.parametrize("missing", ["sqlalchemy", "psycopg"])
def test_a_missing_package_says_how_to_get_it(folder, monkeypatch, missing):
    monkeypatch.setitem(sys.modules, missing, None)
    with pytest.raises(xref.UsageError, match=r'pip install "\.\[sql\]"'):
        xref.convert_file(f"postgresql:///plant?host={folder}")


@pytest.mark.parametrize("name", [r"C:\lists\a@b.csv", "C://lists/a.csv", "postgresql.csv", "lists/a@b.csv", "a:b.csv"])
def test_a_path_is_no_url(name):
    assert not is_database_url(name)


def test_a_sqlite_url(folder):
    with closing(sqlite3.connect("parts.db", isolation_level=None)) as database:
        database.executescript(
            "CREATE TABLE parts AS SELECT 'Ø40 А' AS fit; CREATE VIEW current AS SELECT * FROM parts"
        )
        xref.convert_file("sqlite:///parts.db", "out.csv", table="current")
        assert records("out.csv")[0]["xref_iso"] == "40 H7"
        xref.convert_file("sqlite:///parts.db")
        assert database.execute("SELECT xref_iso FROM parts_xref").fetchall() == [("40 H7",)]
    with pytest.raises(xref.FileError, match="overwrite"):
        xref.convert_file("sqlite:///parts.db", "parts.db")
    with pytest.raises(xref.FileError, match="no file"):
        xref.convert_file("sqlite:///absent.db")
