"""The XML inside an XLSX, read as bytes so that what we do not touch stays as it was (ECMA-376, part 1, 18.3)."""

import posixpath
import re
from collections.abc import Iterator
from html import escape
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree import ElementTree
from zipfile import ZipFile

from ..book import Merge, column_index

CELL = re.compile(rb"<(?:\w+:)?c(?=[\s/>])([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
ROW = re.compile(rb"<(\w+:|)row(?=[\s/>])([^>]*?)(?:/>|>(.*?)</\1row>)", re.DOTALL)
_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPE = re.compile(r"_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def attribute(attributes: bytes, name: bytes) -> bytes | None:
    found = re.search(rb"""(?:^|\s)%s\s*=\s*["']([^"']*)""" % name, attributes)
    return found[1] if found else None


def area(reference: bytes) -> Merge:
    """The cells of a range such as A1:C9, $A$1 or A:C."""
    columns = [column_index(letters) for letters in re.findall(rb"[A-Z]+", reference)]
    rows = [int(number) for number in re.findall(rb"\d+", reference)] or [1, 1_048_576]
    return Merge(range(min(rows) - 1, max(rows)), range(min(columns), max(columns) + 1))


def overlap(first: Merge, second: Merge) -> bool:
    return all(a.start < b.stop and b.start < a.stop for a, b in zip(first, second, strict=True))


def merges_in(block: bytes) -> list[Merge]:
    return list(map(area, _MERGE.findall(block))) if b"mergeCell" in block else []


def unescaped(text: str) -> str:
    """Excel writes a character that XML cannot hold as _x000D_."""
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)


def xml_text(text: str) -> str:
    return escape(_NOT_IN_XML.sub("\ufffd", _ESCAPE.sub(r"_x005F\g<0>", text) if "_x" in text else text), quote=False)


class Extent(NamedTuple):
    height: int
    width: int
    cells: int


def block_extent(block: bytes) -> Extent | None:
    """How far a block's cells reach, blank ones too. None unless each starts as Excel writes it, with its place."""
    last_row = re.match(rb'<row r="(\d+)"', block[max(block.rfind(b"<row "), 0) :])
    if not last_row:
        return None if re.search(rb"<(?:\w+:)?row[\s/>]", block) else Extent(0, 0, 0)
    columns = re.findall(rb'<c(?: r="([A-Z]{1,3})\d{1,%d}"|[\s/>])' % len(last_row[1]), block)
    distinct = set(columns)
    if b"" in distinct:
        return None
    return Extent(int(last_row[1]), max(map(column_index, distinct), default=-1) + 1, len(columns))


def entry_name(archive: ZipFile, wanted: str) -> str | None:
    """1С writes part names in its own case."""
    wanted = wanted.lower().replace("\\", "/")
    return next((name for name in archive.namelist() if name.lower().replace("\\", "/") == wanted), None)


def read_part(archive: ZipFile, name: str) -> ElementTree.Element:
    found = entry_name(archive, name)
    return ElementTree.fromstring(archive.read(found)) if found else ElementTree.Element("missing")


def links_part(part: str) -> str:
    folder, name = posixpath.split(part.replace("\\", "/"))
    return posixpath.join(folder, "_rels", f"{name}.rels")


def linked(archive: ZipFile, part: str, kind: str) -> dict[str, str]:
    """The zip entries of one kind that a part links to, by the link's id. The package's own links are those of ""."""
    folder = posixpath.dirname(part.replace("\\", "/"))
    found = {}
    for link in read_part(archive, links_part(part)):
        if link.get("Type", "").endswith(f"/{kind}"):
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")))
            if name := entry_name(archive, target.lstrip("/")) or entry_name(archive, unquote(target).lstrip("/")):
                found[link.get("Id", "")] = name
    return found


def workbook_part(archive: ZipFile) -> str:
    """Parts lie wherever the links say (ECMA-376, part 2). Where a link is missing, we look where Excel puts them."""
    usual = entry_name(archive, "xl/workbook.xml") or "xl/workbook.xml"
    return next(iter(linked(archive, "", "officeDocument").values()), usual)


def shared_part(archive: ZipFile, kind: str) -> str | None:
    """The workbook's styles, sharedStrings or calcChain."""
    return next(iter(linked(archive, workbook_part(archive), kind).values()), entry_name(archive, f"xl/{kind}.xml"))


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The zip entry of each worksheet, by the sheet's name."""
    workbook = workbook_part(archive)
    targets = linked(archive, workbook, "worksheet")
    parts = {}
    for sheet in read_part(archive, workbook).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in targets:
            parts[sheet.get("name", "")] = targets[link]
    return parts


def row_blocks(archive: ZipFile, part: str) -> Iterator[bytes]:
    """A sheet's XML in blocks that never split a row."""
    with archive.open(part) as file:
        pending: list[bytes] = []
        while block := file.read(1 << 20):
            end = _ROW_END.search(block, max(block.rfind(b"row>") - 20, 0))
            if end:
                yield b"".join([*pending, block[: end.end()]])
                pending.clear()
            pending.append(block[end.end() :] if end else block)
        yield b"".join(pending)
