"""The XML inside an XLSX, read as bytes so that what we do not touch stays as it was (ECMA-376, part 1, 18.3)."""

import posixpath
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

CELL = re.compile(rb"<(?:\w+:)?c(?=[\s/>])([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_ROW_END = re.compile(rb"</(?:\w+:)?row>")


def attribute(attributes: bytes, name: bytes) -> bytes | None:
    found = re.search(rb"""(?:^|\s)%s\s*=\s*["']([^"']*)""" % name, attributes)
    return found[1] if found else None


def column_index(letters: bytes) -> int:
    """A is 0."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def entry_name(archive: ZipFile, wanted: str) -> str | None:
    """1С writes part names in its own case."""
    return next((name for name in archive.namelist() if name.lower().replace("\\", "/") == wanted.lower()), None)


def read_part(archive: ZipFile, name: str) -> ElementTree.Element:
    found = entry_name(archive, name)
    return ElementTree.fromstring(archive.read(found)) if found else ElementTree.Element("missing")


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """The zip entry of each worksheet, by the sheet's name."""
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", ""))).lstrip("/")
        for link in read_part(archive, "xl/_rels/workbook.xml.rels")
        if link.get("Type", "").endswith("/worksheet")
    }
    parts = {}
    for sheet in read_part(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if link in targets and (name := entry_name(archive, targets[link])):
            parts[sheet.get("name", "")] = name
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
