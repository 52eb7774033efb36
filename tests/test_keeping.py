"""Nothing that a user gave us is lost: to an output, a signal, a name or a limit."""

import http.client
import os
import signal
import subprocess
import sys
from functools import partial
from urllib.parse import urlparse

import pytest
from helpers import OWN_HEADING, ROOT, XREF, command, environment, posix_only, write

import xref

LIST = "Деталь,Посадка\nВтулка,Ø40 А\n"
GOOD_CELL, TYPO = OWN_HEADING + "hole,А,30,50,27,0,book\n", OWN_HEADING + "hole,А,30,50,270,0,book\n"


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: xref.convert_file("in.csv", "own.csv", tables="own.csv"),
        lambda: xref.convert_file("in.csv", "d.csv", decisions="d.csv"),
        lambda: xref.annotate_file("in.csv", "out.txt", index="own.csv", tables="own.csv"),
        lambda: xref.annotate_file("in.csv", "./own.csv", tables="own.csv"),
        lambda: xref.export_tables("own.csv", tables="own.csv"),
    ],
)
def test_no_output_replaces_an_input(folder, attempt):
    files = {"in.csv": LIST, "own.csv": GOOD_CELL, "d.csv": "callout,read_as\n"}
    for name, text in files.items():
        write(name, text)
    with pytest.raises(xref.FileError, match="would overwrite"):
        attempt()
    assert {path.name: path.read_bytes().decode() for path in folder.iterdir()} == files


def test_a_likely_typo_in_own_cells_is_warned_of(folder):
    def codes(text, cells):
        return [warning.code for warning in xref.convert(text, tables=write(f"{len(cells)}.csv", cells)).warnings]

    assert "likely_typo" in codes("Ø40 А", TYPO) and "likely_typo" in codes("φ40 D", TYPO)
    assert not codes("Ø40 А", GOOD_CELL) and not codes("Ø20 А", TYPO)
    assert "+270/0" in command("Ø20 В3", "--tables", write("own.csv", TYPO)).err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have only Unicode names")
@pytest.mark.parametrize("suffix", ["", ".xlsx", ".db", ".jsonl"])
def test_a_name_that_is_not_utf_8(folder, suffix):
    name = os.fsdecode("детали.csv".encode("cp1251"))
    write(name, LIST + "Ось,Ø30 Х\n")
    output = ["-o", name + suffix] if suffix else []
    done = command("batch", name, *output, "--json", "--review", f"{name}.review.xlsx")
    assert done.returncode == 0 and len(list(folder.iterdir())) == 3


@posix_only
@pytest.mark.parametrize(
    "launcher", [[XREF], [sys.executable, "-c", "import run, sys; run.become(*sys.argv[1:])", XREF]]
)
def test_a_closed_terminal_leaves_no_scratch_file(folder, launcher):
    settings = environment(TMPDIR=str(folder), PYTHONPATH=str(ROOT))
    heed = partial(signal.signal, signal.SIGHUP, signal.SIG_DFL)  # the tests may run under nohup
    with subprocess.Popen([*launcher, "batch", "-"], stdin=subprocess.PIPE, env=settings, preexec_fn=heed) as process:
        process.stdin.write(b"x" * 200_000)  # more than a pipe holds, so it has begun to spool
        process.stdin.flush()
        assert list(folder.iterdir())
        process.send_signal(signal.SIGHUP)
        process.stdin.close()
        assert process.wait(30) == 128 + signal.SIGHUP
    assert not list(folder.iterdir())


@pytest.mark.parametrize(("padding", "status"), [(10, 200), (5_000_000, 413)])
def test_a_chunked_form_is_taken_whole_or_refused(site, padding, status):
    client = http.client.HTTPConnection(urlparse(site).netloc, timeout=60)
    body = b"download=1&text=50+H7" + b"%0A" * (padding // 3) + b"40+H7"
    client.request("POST", "/batch", iter([body]), {"Content-Type": "application/x-www-form-urlencoded"})
    answer = client.getresponse()
    assert answer.status == status and (b"40 H7,ok" in answer.read().replace(b"\t", b",")) == (status == 200)
    client.close()
