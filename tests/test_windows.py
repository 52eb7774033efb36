"""What differs on Windows: names, redirection, open files, spawned helpers, file times and waitress.

Most of it holds on every system. `.ci/windows` runs it under Wine.
"""

import json
import os
import stat
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote, urlsplit

import openpyxl
import pdf_files
import pytest
from helpers import XREF, command, csv_text, environment, read_csv, records, write
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

import xref
from xref.batch import hand_work
from xref.machine import cores

WINDOWS = sys.platform == "win32"
windows_only = pytest.mark.skipif(not WINDOWS, reason="only Windows refuses to replace an open or read-only file")
pytestmark = pytest.mark.usefixtures("folder")
LIST = "Деталь,Посадка\nВтулка,Ø40 А/Н\n衬套,φ40 D/gc\n"
PLACE = Path("Чертежи цеха №1", "图纸 #2 (50%)")
READ, READ_AND_WRITE, SHARE_NOTHING, SHARE_READING, SHARE_WRITING = 0x80000000, 0xC0000000, 0, 1, 2


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def plain_environment(**more):
    """A user's, who has told Python nothing about encodings."""
    return {
        name: value for name, value in environment(**more).items() if name not in ("PYTHONIOENCODING", "PYTHONUTF8")
    }


@contextmanager
def held_open(path, access=READ_AND_WRITE, share=SHARE_READING):
    """By default as Excel holds a workbook: others may read it, but not write, rename or delete it."""
    import _winapi
    import ctypes

    create = ctypes.WinDLL("kernel32").CreateFileW
    create.restype = ctypes.c_ssize_t
    handle = create(str(path), ctypes.c_uint32(access), share, None, _winapi.OPEN_EXISTING, 0, None)
    assert handle != -1
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".jsonl", ".db"])
def test_lists_with_russian_and_chinese_names(suffix):
    PLACE.mkdir(parents=True)
    source, middle = write(PLACE / "детали 零件.csv", LIST), PLACE / f"итог 结果{suffix}"
    done = command("batch", source, "-o", middle, "--json")
    assert done.returncode == 0 and Path(json.loads(done.out)["output"]) == middle
    xref.convert_file(middle, PLACE / "снова 再次.csv")
    assert records(PLACE / "снова 再次.csv")[0]["xref_iso"] == "40 H7/k6"
    for path in list(PLACE.iterdir()):  # Windows would refuse if one had been left open
        path.unlink()


def test_documents_with_russian_and_chinese_names(folder):
    PLACE.mkdir(parents=True)
    (spool := folder / "Пользователь 用户").mkdir()
    write(PLACE / "карта 卡.txt", "Втулка Ø40 А/Н, вал Ø50 А3/Х3\r\n")
    pdf_files.write_pdf(PLACE / "лист 页.pdf", pdf_files.text(50, 500, "Ø50 А3/Х3"))
    for name in ("карта 卡.txt", "лист 页.pdf"):
        index = PLACE / "список 清单.json"
        done = command("annotate", PLACE / name, "--index", index, **dict.fromkeys(("TMPDIR", "TEMP"), str(spool)))
        assert done.returncode == 0 and "А3/Х3" in index.read_text("utf-8")
    text = (PLACE / "карта 卡_annotated.txt").read_bytes()
    assert b"H7/k6" in text and text.endswith(b"\r\n") and b"\r\r" not in text
    assert (PLACE / "лист 页_annotated.pdf").exists() and not list(spool.iterdir())


def test_a_wildcard_that_the_shell_left_alone():
    PLACE.mkdir(parents=True)
    for name in ("а.csv", "乙.csv"):
        write(PLACE / name, LIST)
    assert command("batch", PLACE / "*.csv", "-o", "итог").returncode == 0
    assert {path.name for path in Path("итог").iterdir()} == {"а_xref.csv", "乙_xref.csv"}


def test_the_input_in_other_letter_case_is_not_overwritten():
    source = write("Детали.csv", LIST)
    if not Path("ДЕТАЛИ.CSV").exists():
        pytest.skip("this file system tells letter cases apart")
    with pytest.raises(xref.FileError, match="overwrite"):
        xref.convert_file(source, "ДЕТАЛИ.CSV")
    assert contents() == {source: LIST.encode()}


def redirected(*arguments, **variables):
    """As `xref ... > out 2>&1` in cmd.exe."""
    with open("out", "wb") as out:
        streams = {"stdin": subprocess.PIPE, "stdout": out, "stderr": subprocess.STDOUT}
        subprocess.run([XREF, *arguments], env=plain_environment() | variables, timeout=120, **streams)
    return Path("out").read_bytes()


@pytest.mark.parametrize(
    "arguments", [["Ø50 А3/Ш3", "--lang", "ru"], ["φ40 D/gc", "--lang", "zh"], ["batch", "нет 无.csv", "--lang", "zh"]]
)
def test_a_redirected_answer_loses_no_letter(arguments):
    done = command(*arguments)
    assert redirected(*arguments).decode().replace("\r\n", "\n") == done.out + done.err


def test_a_redirected_answer_keeps_a_chosen_encoding():
    assert "А3/Ш3" in redirected("Ø50 А3/Ш3", PYTHONIOENCODING="cp866").decode("cp866")


def test_a_redirected_list_is_the_same_file():
    xref.convert_file(write("in.csv", LIST + "Ctrl-Z \x1a,Ø20 А\n"), "direct.csv")
    with open("in.csv", "rb") as source, open("out.csv", "wb") as out:
        streams = {"stdin": source, "stdout": out, "stderr": subprocess.PIPE}
        subprocess.run([XREF, "batch", "-"], env=plain_environment(), check=True, timeout=120, **streams)
    assert Path("out.csv").read_bytes() == Path("direct.csv").read_bytes()


@pytest.mark.parametrize("arguments", [["Ø40 А/Н"] * 500, ["batch", "in.csv", "-o", "-"]], ids=["answers", "list"])
def test_a_reader_that_stops_early_is_no_error(arguments):
    write("in.csv", "fit\n" + "Ø40 А/Н\n" * 5000)
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([XREF, *arguments], env=environment(), **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


@windows_only
@pytest.mark.parametrize("output", ["итог.csv", "итог.xlsx", "итог.db"])
def test_an_output_that_is_open_in_excel(output):
    xref.convert_file(write("in.csv", LIST), output)
    write("in.csv", LIST + "Вал,Ø20 С3\n")
    before = contents()
    with held_open(output):
        done = command("batch", "in.csv", "-o", output)
    assert done.returncode == 2 and f"Cannot write {output}" in done.err and "Close it" in done.err
    assert contents() == before
    xref.convert_file("in.csv", output)


@windows_only
@pytest.mark.parametrize("share", [SHARE_NOTHING, SHARE_READING, SHARE_READING | SHARE_WRITING])
def test_an_open_output_is_refused_before_the_work(share):
    """Or what a person saves there during the run would be replaced unseen."""
    xref.convert_file(write("in.csv", LIST), "out.csv")
    rows_done = []
    with held_open("out.csv", share=share), pytest.raises(xref.FileError) as refusal:
        xref.convert_file("in.csv", "out.csv", progress=lambda done, expected: rows_done.append(done))
    assert "close it" in str(refusal.value).lower() and not rows_done


@windows_only
def test_one_open_output_of_several_changes_none():
    write("in.csv", LIST), write("in.txt", "Втулка Ø40 А/Н")
    for name in ("out.csv", "review.xlsx", "out.txt", "index.csv"):
        write(name, "earlier")
    before = contents()
    with held_open("review.xlsx"), pytest.raises(xref.FileError, match=r"review\.xlsx.*Nothing was changed"):
        xref.convert_file("in.csv", "out.csv", review="review.xlsx")
    with held_open("index.csv"), pytest.raises(xref.FileError, match=r"index\.csv.*Nothing was changed"):
        xref.annotate_file("in.txt", "out.txt", index="index.csv")
    assert contents() == before


@windows_only
def test_a_read_only_output_leaves_no_scratch_file():
    write("in.csv", LIST), write("out.csv", "earlier").chmod(stat.S_IREAD)
    before = contents()
    try:
        with pytest.raises(xref.FileError, match="Cannot write"):
            xref.convert_file("in.csv", "out.csv")
        assert contents() == before
    finally:
        Path("out.csv").chmod(stat.S_IREAD | stat.S_IWRITE)


@windows_only
def test_a_virus_scanner_is_waited_for():
    def scan():
        with held_open(next(Path().glob(".*.part")), READ, SHARE_READING | SHARE_WRITING):
            started.set()
            time.sleep(0.3)

    def progress(done, expected):
        scanner.start()
        started.wait(10)

    started, scanner = threading.Event(), threading.Thread(target=scan)
    xref.convert_file(write("in.csv", LIST), "out.csv", progress=progress)
    scanner.join()
    assert set(contents()) == {Path("in.csv"), Path("out.csv")}


@windows_only
@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_an_input_that_is_open_elsewhere(name):
    xref.convert_file(write("first.csv", LIST), name)
    with held_open(name):
        assert xref.convert_file(name).output.exists()
    with held_open(name, share=SHARE_NOTHING), pytest.raises(xref.FileError, match="close it there"):
        xref.convert_file(name)


def test_an_output_that_cannot_be_read_is_not_taken_for_empty(monkeypatch):
    def locked(path, *more, **settings):
        if path.name == "out.csv":
            raise PermissionError(13, "Permission denied")
        return really_open(path, *more, **settings)

    source, output, really_open = write("in.csv", LIST), write("out.csv", "a person's work"), Path.open
    with monkeypatch.context() as patch, pytest.raises(xref.FileError):
        patch.setattr(Path, "open", locked)
        xref.convert_file(source, output)
    assert output.read_text() == "a person's work"


@pytest.mark.parametrize("output", ["out.csv", "out.xlsx"])
def test_the_seal_survives_the_file_system_and_spares_a_reading(output, monkeypatch):
    xref.convert_file(write("in.csv", LIST), output)
    monkeypatch.setattr(hand_work, "open_book", lambda *arguments: pytest.fail("a sealed output was read"))
    xref.convert_file("in.csv", output)


@pytest.mark.parametrize("tick_ns", [100, 10**7, 2 * 10**9], ids=["NTFS", "exFAT", "FAT"])
def test_saving_breaks_the_seal(tick_ns):
    output = xref.convert_file(write("in.csv", LIST), "out.csv").output
    size, rows = output.stat().st_size, read_csv(output)
    rows[1][rows[0].index("xref_iso")] = "40 H7/m6"
    assert write(output, csv_text(rows), "utf-8-sig").stat().st_size == size
    os.utime(output, ns=(output.stat().st_mtime_ns // tick_ns * tick_ns,) * 2)
    with pytest.raises(xref.FileError, match="holds your work"):
        xref.convert_file("in.csv", output)


def varied_list(count):
    PLACE.mkdir(parents=True)
    names = (f"{('Втулка', 'Вал', '衬套')[n % 3]} Ø{4 + n / 1000:.3f} А/Н" for n in range(count))
    return write(PLACE / "много.csv", "Посадка\n" + "".join(f"{name}\n" for name in names))


def with_helpers(*arguments):
    """The installed command, in which each helper says on standard error that it has started."""
    if cores() < 2:
        pytest.skip("one core starts no helpers")
    Path("hook").mkdir()
    write("hook/sitecustomize.py", "import os, sys\nif '--multiprocessing-fork' in sys.argv: os.write(2, b'helper\\n')")
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([XREF, *arguments], env=environment(PYTHONPATH=str(Path("hook").resolve())), **pipes)


def test_the_command_starts_helpers_and_writes_the_same_file():
    source = varied_list(14_000)
    with with_helpers("batch", source, "-o", "shared.csv") as process:
        errors = process.communicate(timeout=120)[1]
    assert process.returncode == 0 and set(errors.split()) == {b"helper"}
    xref.convert_file(source, "alone.csv")
    assert Path("shared.csv").read_bytes() == Path("alone.csv").read_bytes()


def test_helpers_end_with_a_killed_run():
    output = write("out.csv", "earlier")
    with with_helpers("batch", varied_list(100_000), "-o", output) as process:
        assert process.stderr.readline().strip() == b"helper"
        process.kill()
        process.communicate(timeout=60)  # a helper that lived on would hold the pipes open
    assert output.read_text() == "earlier"


# As `xref serve` on Windows, where the registry may give any type to a suffix.
UNDER_WAITRESS = """
import mimetypes, sys, xref_cli
for suffix in (".js", ".css", ".svg"):
    mimetypes.add_type("text/plain", suffix)
if sys.platform != "win32":
    xref_cli.serve._run_gunicorn = lambda app, listener, workers: xref_cli.serve.run_waitress(app, listener)
xref_cli.main()
"""


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    """Send a request to the site under waitress. Afterwards, see that no upload is left."""
    spool = tmp_path_factory.mktemp("spool") / "Пользователь 用户"
    spool.mkdir()
    with subprocess.Popen(
        [sys.executable, "-c", UNDER_WAITRESS, "serve", "--port", "0"],
        env=plain_environment(TMPDIR=str(spool), TEMP=str(spool)),
        stdout=subprocess.PIPE,
    ) as server:

        def request(path, **form):
            boundary, body = encode_multipart(form)
            connection = HTTPConnection(address, timeout=60)
            if form:
                connection.request("POST", path, body, {"Content-Type": f"multipart/form-data; boundary={boundary}"})
            else:
                connection.request("GET", path)
            response = connection.getresponse()
            response.data = response.read()
            connection.close()
            assert response.headers["Server"] == "waitress"
            return response

        try:
            address = urlsplit(server.stdout.readline().decode().strip()).netloc
            yield request
            assert not list(spool.glob("*/*"))
        finally:
            server.terminate()


def test_waitress_answers(ask):
    assert json.loads(ask(f"/api/v1/convert?q={quote('Ø40 А/Н')}").data) == xref.convert("Ø40 А/Н").to_dict()
    assert "H7/k6" in ask(f"/?lang=zh&q={quote('Ø40 А/Н')}").data.decode()


def test_waitress_serves_scripts_and_styles_as_such(ask):
    import xref_web

    for path in (Path(xref_web.__file__).parent / "static").iterdir():
        if kind := {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.get(path.suffix):
            assert ask(f"/static/{path.name}").headers.get_content_type() == kind


@pytest.mark.parametrize("name", ["детали 零件.xlsx", "CON.xlsx"])
def test_waitress_converts_an_upload(ask, name):
    book = openpyxl.Workbook()
    for row in (["Посадка"], ["Ø40 А/Н"]):
        book.active.append(row)
    book.save("in.xlsx")
    with open("in.xlsx", "rb") as file:
        response = ask("/batch", file=FileStorage(file, name), download="1")
    assert response.status == 200
    Path("out.xlsx").write_bytes(response.data)
    assert "40 H7/k6" in list(openpyxl.load_workbook("out.xlsx").active.values)[1]


@pytest.mark.parametrize(
    ("path", "name"), [("/batch", "плохой.xlsx"), ("/annotate", "坏.pdf"), ("/annotate", "坏.png")]
)
def test_waitress_refuses_a_damaged_upload(ask, path, name):
    start = {".xlsx": b"PK\x03\x04", ".pdf": b"%PDF-1.4\n", ".png": b"\x89PNG\r\n\x1a\n"}[Path(name).suffix]
    Path("bad").write_bytes(start + bytes(500))
    with open("bad", "rb") as file:
        assert 400 <= ask(path, file=FileStorage(file, name)).status < 500
