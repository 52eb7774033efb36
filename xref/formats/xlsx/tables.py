"""Excel tables (ECMA-376, part 1, 18.5). Excel repairs a file whose tables overlap, hold merged cells, or have column
names that repeat or differ from the header cells."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree
from zipfile import ZipFile

from ..book import Merge
from .parts import area, linked, unescaped, xml_text
from .ranges import widen_filters, widened

_OWN_RANGE = re.compile(rb"""(<(?:\w+:)?table\s[^>]*?\bref=["'])([^"']+)""")
_COLUMNS_START = re.compile(rb"<(\w+:|)tableColumns\b[^>]*>")
_COLUMNS_END = re.compile(rb"</(\w+:|)tableColumns>")


class Table:
    def __init__(self, part: str, xml: bytes) -> None:
        root = ElementTree.fromstring(xml)
        columns = root.findall("{*}tableColumns/{*}tableColumn")
        self.part, self.xml, self.name = part, xml, root.get("displayName", "")
        self.area = area(root.get("ref", "").encode())
        self.names = [unescaped(column.get("name", "")) for column in columns]
        self.header_row = self.area.rows[0] if root.get("headerRowCount") != "0" else None
        self.totals_row = self.area.rows[-1] if root.get("totalsRowCount", "0") != "0" else None
        self.is_linked = root.get("tableType", "worksheet") != "worksheet"  # its columns belong to a query or a map
        self._last_id = max((int(column.get("id", 0)) for column in columns), default=0)

    def add_columns(self, names: Sequence[str]) -> None:
        self.names += names
        self.area = Merge(self.area.rows, range(self.area.columns.start, self.area.columns.stop + len(names)))
        last = self.area.columns[-1]

        def columns(end: re.Match[bytes]) -> bytes:
            added = (
                b'<%stableColumn id="%d" name="%s"/>' % (end[1], number, _quoted(name))
                for number, name in enumerate(names, self._last_id + 1)
            )
            return b"".join(added) + end[0]

        xml = _OWN_RANGE.sub(lambda found: found[1] + widened(found[2], last), widen_filters(self.xml, last))
        xml = _COLUMNS_START.sub(rb'<\1tableColumns count="%d">' % len(self.names), xml)
        self.xml = _COLUMNS_END.sub(columns, xml)


def _quoted(name: str) -> bytes:
    return xml_text(name).replace('"', "&quot;").replace("\n", "_x000a_").replace("\t", "_x0009_").encode()


def tables_of(archive: ZipFile, sheet_part: str) -> list[Table]:
    return [Table(part, archive.read(part)) for part in linked(archive, sheet_part, "table").values()]
