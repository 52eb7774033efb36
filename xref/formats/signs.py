"""What the start of a file of each format looks like."""

import os
import re
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from zipfile import ZipFile

from .encoding import marked_encoding
from .safety import MAX_UNPACKED_BYTES, ZIP_MAGIC, checked_zip_names, reading

_HTML_TAG = r"(?i)<(?:!doctype\s+html|html|head|body|meta|table|style)[\s>]"
_JSON = r'\{\s*(?:"(?:[^"\\]|\\.)*"\s*:|\}\s*$)|\[\s*(?:\{\s*["}]|\[\s*["\d\]n-]|\]\s*$)'
_JSON_ARRAY_LINE = r'\[\s*(?:"|(?:-?[\d.]+|null)\s*,\s*["\dn-])'


class Probe:
    def __init__(self, path: Path, max_unpacked_bytes: int = MAX_UNPACKED_BYTES) -> None:
        self.path, self.suffix, self._max_unpacked_bytes = path, path.suffix.lower(), max_unpacked_bytes
        with reading(path), path.open("rb") as file:
            self.head, self.size = file.read(1 << 16), os.fstat(file.fileno()).st_size

    @cached_property
    def text(self) -> str:
        """Markup and JSON start in ASCII, so only a wide encoding needs to be known."""
        marked = marked_encoding(self.head)
        return self.head.decode(marked or "latin-1", "replace").lstrip("\ufeff \t\r\n")

    @cached_property
    def entries(self) -> list[str]:
        names = checked_zip_names(self.path, self._max_unpacked_bytes) if self.head.startswith(ZIP_MAGIC) else []
        return [name.lower().replace("\\", "/") for name in names]

    @property
    def is_binary(self) -> bool:
        head = self.head[:4096]
        return len(re.findall(rb"[\0-\x08]", head)) > len(head) // 50 + 2 and not marked_encoding(head)


def starts(pattern: bytes) -> Callable[[Probe], object]:
    return lambda probe: re.match(pattern, probe.head[:4096])


def packs(name: str) -> Callable[[Probe], object]:
    return lambda probe: any(re.fullmatch(name, entry) for entry in probe.entries)


picture = starts(
    rb"(?s)\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|RIFF....WEBP|BM....\0\0\0\0|....ftyp(?:he[iv][cxms]|m[is]f1)"
)
xls = starts(rb"\xd0\xcf\x11\xe0|\x09\x00\x04\x00|\x09[\x02\x04]\x06\x00|\x09\x08")
# Each line can match in one way only, or a text of blank lines would take exponential time.
dxf = starts(rb"(?:\xef\xbb\xbf)?(?:\s*999[^\S\n]*\n.*\n)*\s*0[^\S\n]*\n\s*SECTION|AutoCAD Binary DXF")


def xlsx(probe: Probe) -> object:
    """The workbook's part may have any name, and is then known by its content type."""
    if "[content_types].xml" not in probe.entries or packs(r"(?:.*/)?workbook\.(?:xml|bin)")(probe):
        return packs(r"(?:.*/)?workbook\.xml")(probe)
    index = probe.entries.index("[content_types].xml")
    with reading(probe.path), ZipFile(probe.path) as archive, archive.open(archive.infolist()[index]) as types:
        return re.search(rb"(?:spreadsheetml|ms-excel)\.[\w.]+\.main\+xml", types.read(1 << 20))


def parquet(probe: Probe) -> bool:
    return probe.head.startswith((b"PAR1", b"PARE")) and (probe.suffix == ".parquet" or probe.head[4:5] == b"\x15")


def dbf(probe: Probe) -> bool:
    head = probe.head
    return len(head) > 48 and head[2] <= 12 and 0 < head[3] <= 31 and head[43:44].isupper() and 0 in head[4:16]


def dbase_2(probe: Probe) -> bool:
    head = probe.head
    return head[:1] == b"\2" and probe.suffix == ".dbf" and head[8:9].isalpha() and head[19:20] in (b"C", b"N", b"L")


def xml2003(probe: Probe) -> object:
    is_named = probe.text.startswith("<") and "urn:schemas-microsoft-com:office:spreadsheet" in probe.text
    return is_named and re.search(r"<(?:\w+:)?Workbook\s", probe.text)


def html(probe: Probe) -> object:
    """Markdown may hold tags too."""
    if probe.suffix in (".md", ".tex"):
        return re.match(r"(?i)<(?:!doctype html|html)", probe.text)
    return (probe.text.startswith("<") or probe.suffix in (".htm", ".html")) and re.search(_HTML_TAG, probe.text)


def json(probe: Probe) -> object:
    text, is_named = probe.text, probe.suffix in (".json", ".jsonl", ".ndjson")
    if is_named and text.startswith(("//", "/*", "```", "#", "{", "[")):
        return True  # a comment is refused at its first line, rather than cut up as CSV
    return re.match(_JSON, text) or re.match(_JSON_ARRAY_LINE, text)


def json_lines(probe: Probe) -> object:
    text = probe.text
    if not text.startswith(("{", "[")):
        return False
    if probe.suffix in (".jsonl", ".ndjson") and not re.match(r"\[\s*[{[]|[{[][ \t]*[\r\n]", text):
        return True
    # Within one document, a comma stands between a closing bracket and the next opening one.
    return json(probe) and re.match(r"[^\r\n]*[]}][ \t]*[\r\n]\s*[{[]", text)
