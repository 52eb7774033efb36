import signal
import sqlite3
import subprocess
import time
import zipfile
from contextlib import closing

import pytest
from helpers import XREF, command, environment, posix_only, write, write_dbf

import xref

ROWS = [(f"Ø{3 + number / 1000} А/Н",) for number in range(200_000)]


def long_list():
    return write("list.csv", "fit\n" + "".join(f"{text}\n" for (text,) in ROWS))


def stop_part_way(arguments, under_way, signal_name):
    with subprocess.Popen([XREF, *arguments], env=environment(), stderr=subprocess.PIPE) as process:
        while not under_way():
            assert process.poll() is None, "the run ended before it could be stopped"
            time.sleep(0.005)
        process.send_signal(getattr(signal, signal_name))
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode != 0


@posix_only
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGTERM", "SIGKILL"])
@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_a_killed_run_leaves_the_input_and_the_earlier_output(folder, output, signal_name):
    before, earlier = long_list().read_bytes(), write(output, "earlier")

    def writing():
        return any(path.stat().st_size or output.endswith("xlsx") for path in folder.glob(".*.part"))

    stop_part_way(["batch", "list.csv", "-o", output], writing, signal_name)
    assert (folder / "list.csv").read_bytes() == before and earlier.read_text() == "earlier"
    assert signal_name == "SIGKILL" or not list(folder.glob(".*.part"))


@posix_only
@pytest.mark.parametrize("signal_name", ["SIGINT", "SIGKILL"])
def test_a_killed_run_leaves_a_database_as_it_was(folder, signal_name):
    with closing(sqlite3.connect("parts.db", isolation_level=None)) as database:
        database.execute("CREATE TABLE parts AS SELECT 'Ø40 А' AS fit")
        xref.convert_file("parts.db")
        database.execute("BEGIN")
        database.executemany("INSERT INTO parts VALUES (?)", ROWS)
        database.execute("COMMIT")
    size = (folder / "parts.db").stat().st_size
    stop_part_way(["batch", "parts.db"], lambda: (folder / "parts.db").stat().st_size > size, signal_name)
    with closing(sqlite3.connect("parts.db")) as database:
        assert database.execute("SELECT xref_iso FROM parts_xref").fetchall() == [("40 H7",)]
        assert database.execute("SELECT count(*) FROM parts").fetchone() == (len(ROWS) + 1,)
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)


@posix_only
@pytest.mark.parametrize("output", ["out.csv", "out.xlsx", "out.db"])
def test_a_full_disk(folder, output):
    import resource

    long_list()
    done = subprocess.run(
        [XREF, "batch", "list.csv", "-o", output],
        capture_output=True,
        env=environment(),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert done.returncode == 2 and done.stderr.startswith(b"Cannot write") and b"Traceback" not in done.stderr
    assert [path.name for path in folder.iterdir()] == ["list.csv"]


def test_the_input_is_never_overwritten(folder):
    source = write("list.csv", "fit\nØ40 А\n")
    (folder / "link.csv").hardlink_to(source)
    for output in ("list.csv", "./list.csv", "link.csv"):
        assert command("batch", "list.csv", "-o", output).returncode == 2
    assert [xref.convert_file(source).output.name for _ in range(2)] == ["list_xref.csv", "list_xref_2.csv"]


def test_a_locked_database(folder):
    with closing(sqlite3.connect("parts.db", isolation_level=None)) as database:
        database.execute("CREATE TABLE parts AS SELECT 'Ø40 А' AS fit")
        database.execute("BEGIN EXCLUSIVE")
        done = command("batch", "parts.db")
    assert done.returncode == 2 and "locked" in done.err


def bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 50_000_000)


def cut_short(path):
    source = write("whole.csv", "fit\n" + "Ø40 А\n" * 500)
    if path.suffix == ".dbf":
        write_dbf(path, ["FIT"], [["40 A3"]] * 50, "ascii")
    else:
        xref.convert_file(source, path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])


@pytest.mark.parametrize(
    ("name", "make", "code"),
    [
        ("a.xlsx", cut_short, "damaged_file"),
        ("a.db", cut_short, "damaged_file"),
        ("a.dbf", cut_short, "damaged_file"),
        ("a.xls", lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + bytes(600)), "damaged_file"),
        ("a.csv", lambda path: path.write_bytes(bytes(range(256)) * 9), "damaged_file"),
        ("a.csv", lambda path: path.touch(), "empty_file"),
        ("a.csv", lambda path: path.mkdir(), "no_file"),
        (
            "a.xlsx",
            lambda path: path.write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
            "password_protected",
        ),
        ("a.xlsx", bomb, "too_large"),
        ("a.csv", lambda path: write(path, "fit,b\nØ40 А," + "x" * 140_000), "too_large"),
    ],
)
def test_a_bad_file_is_refused_and_nothing_is_written(folder, name, make, code):
    make(folder / name)
    with pytest.raises(xref.FileError) as refusal:
        xref.convert_file(name, "out.csv")
    assert refusal.value.code == code and not (folder / "out.csv").exists()
