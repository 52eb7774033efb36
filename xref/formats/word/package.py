"""The parts of a Word file (ECMA-376, part 2). Only those that change are written anew."""

import posixpath
import shutil
from collections.abc import Iterator
from copy import copy
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZipFile

from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_LINKS = "{http://schemas.openxmlformats.org/package/2006/relationships}"
_LINK_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_TYPES_PART = "[Content_Types].xml"
_COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"


def _links_part(name: str) -> str:
    folder, file = posixpath.split(name)
    return posixpath.join(folder, "_rels", f"{file}.rels")


class Package:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._names = {name.lower(): name for name in archive.namelist()}  # part names ignore case
        self._roots: dict[str, Any] = {}
        self.changed: set[str] = set()
        self.main = dict(self.links("")).get("officeDocument", "word/document.xml")

    def _stored_name(self, name: str) -> str:
        return self._names.get(name.lower(), name)

    def root(self, name: str) -> Any:
        if name not in self._roots:
            self._roots[name] = etree.fromstring(self._archive.read(name), etree.XMLParser(resolve_entities=False))
        return self._roots[name]

    def read(self, name: str) -> bytes:
        return self._archive.read(name)

    def links(self, owner: str) -> Iterator[tuple[str, str]]:
        """The kind, such as `header`, and the name of each part that `owner` refers to."""
        listing = self._names.get(_links_part(owner).lower())
        for link in self.root(listing).iter(f"{_LINKS}Relationship") if listing else ():
            path = posixpath.normpath(posixpath.join("/", posixpath.dirname(owner), link.get("Target", "")))[1:]
            if name := self._names.get(path.lower()) or self._names.get(unquote(path).lower()):
                yield posixpath.basename(link.get("Type", "")), name

    def part(self, kind: str) -> str | None:
        return dict(self.links(self.main)).get(kind)

    def _edited(self, name: str, empty: Any = None) -> Any:
        if name.lower() not in self._names:
            self._names[name.lower()], self._roots[name] = name, empty
        self.changed.add(self._stored_name(name))
        return self.root(self._stored_name(name))

    def add_comments_part(self) -> str:
        names = (posixpath.join(posixpath.dirname(self.main), f"comments{number or ''}.xml") for number in count())
        name = next(name for name in names if name.lower() not in self._names)
        self._edited(name, etree.Element(f"{W}comments", nsmap={"w": W[1:-1]}))
        links = self._edited(
            _links_part(self.main), etree.Element(f"{_LINKS}Relationships", nsmap={None: _LINKS[1:-1]})
        )
        taken = {link.get("Id") for link in links}
        free = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        etree.SubElement(
            links, f"{_LINKS}Relationship", Id=free, Type=f"{_LINK_TYPES}comments", Target=posixpath.basename(name)
        )
        self.root(self._stored_name(_TYPES_PART))  # a file without it is damaged
        types = self._edited(_TYPES_PART)
        if all(entry.get("PartName") != f"/{name}" for entry in types):
            etree.SubElement(types, f"{_TYPES}Override", PartName=f"/{name}", ContentType=_COMMENTS_TYPE)
        return name

    def save(self, source: Path, target: Path) -> None:
        if not self.changed:
            shutil.copyfile(source, target)
            return
        written = {
            name: etree.tostring(self._roots[name].getroottree(), encoding="UTF-8", standalone=True)
            for name in sorted(self.changed)
        }
        with ZipFile(target, "w", ZIP_DEFLATED) as new:
            for name, entry in {entry.filename: entry for entry in self._archive.infolist()}.items():
                new.writestr(copy(entry), written.pop(name) if name in written else self._archive.read(name))
            for name, data in written.items():
                new.writestr(name, data)
