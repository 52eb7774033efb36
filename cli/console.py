"""Standard streams that survive pipes and Windows code pages."""

import codecs
import errno
import io
import json
import os
import stat
import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any, NoReturn, TextIO

_CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"
_LATIN = "a b v g d e e zh z i j k l m n o p r s t u f kh ts ch sh sch ' y ' e yu ya".split()
# Class letters are spelled so that they read back: А3/Х3 becomes A3/X3.
_PLAIN = {
    **dict(zip(_CYRILLIC, _LATIN, strict=True)),
    **dict(zip(_CYRILLIC.upper(), map(str.capitalize, _LATIN), strict=True)),
    "В": "B",
    "С": "C",
    "Х": "X",
    "Ø": "",
    "⌀": "",
    "µ": "u",
    "→": "->",
    "–": "-",
    "—": "-",
    "…": "..",
    "±": "+-",
    "×": "x",
    "·": "*",
    "√": "sqrt ",
    "∛": "cbrt ",
    "Δ": "delta",
    "“": '"',
    "”": '"',
    "«": '"',
    "»": '"',
    "∇": "V",
    "▽": "V",
    "⟦": "[[",
    "⟧": "]]",
    "≤": "<=",
}


def _spell_plainly(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN.get(char, "?") for char in error.object[error.start : error.end]), error.end


def _kind_of(stream: TextIO) -> int:
    try:
        return stat.S_IFMT(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return 0


def prepare_streams() -> None:
    codecs.register_error("xref-plain", _spell_plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file in its code page, and lose letters. A pipe's reader may expect that page.
            to_file = sys.platform == "win32" and _kind_of(stream) == stat.S_IFREG
            encoding = "utf-8" if to_file and not os.environ.get("PYTHONIOENCODING") else None
            stream.reconfigure(encoding=encoding, errors="xref-plain")


def fail_to_write(stream: TextIO, error: OSError) -> NoReturn:
    """A closed pipe, which Windows calls an invalid argument, is left to click, which ends quietly."""
    from xref.formats.safety import cannot_write

    is_closed = error.errno == errno.EPIPE or (error.errno == errno.EINVAL and _kind_of(stream) == stat.S_IFIFO)
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python fails again as it exits
    if is_closed:
        raise BrokenPipeError(errno.EPIPE, error.strerror) from error
    raise cannot_write("-", error.strerror) from error


def say(text: str, err: bool = False) -> None:
    stream = sys.stderr if err else sys.stdout
    if not text.replace("\n", "").isprintable():  # users' text must not steer a terminal
        text = "".join("?" if char != "\n" and (char < " " or "\x7f" <= char <= "\x9f") else char for char in text)
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        fail_to_write(stream, error)


def say_json(value: Any) -> None:
    """Where the stream is not UTF-8, escapes keep the JSON exact."""
    say(json.dumps(value, ensure_ascii=codecs.lookup(sys.stdout.encoding or "ascii").name != "utf-8"))


def input_lines() -> Iterator[str]:
    """The lines of standard input that are not blank, each as soon as it arrives."""
    from xref.formats.encoding import best_encoding, is_utf8, marked_encoding, sample_of

    if sys.stdin.isatty():
        lines: Iterator[str] = iter(sys.stdin)
    else:
        raw = sys.stdin.buffer
        first = raw.readline()

        def decoded() -> Iterator[str]:
            for line in chain([first], raw):
                if is_utf8(line):
                    yield line.decode()
                    continue
                # One short line says too little about its code page, so the rest is read before deciding.
                rest = [line, *raw]
                encoding = best_encoding(sample_of(data for data in rest if not is_utf8(data)), sys.stdin.encoding)
                yield from (data.decode(encoding, "replace") for data in rest)

        wide = marked_encoding(first)
        lines = iter([(first + raw.read()).decode(wide, "replace")]) if wide and wide != "utf-8" else decoded()
    for text in lines:
        yield from (line for line in text.lstrip("\ufeff").replace("\r", "\n").split("\n") if line.strip(" \t\x1a"))
