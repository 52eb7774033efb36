"""The value of an XLSX cell from its XML, with its style and the shared strings."""

import datetime
import html
import re
from functools import cached_property
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, tostring
from zipfile import ZipFile

from ..number_formats import changes_typed_cells, serial_value, shown_text, struck_out
from ..runs import Look, Run, cell_of
from ..symbol_fonts import is_symbol_font
from .parts import attribute, read_part, shared_part, unescaped, workbook_part

_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*|/)?>([^<]*)")
_STRING = re.compile(rb"<(?:\w+:)?si(?:\s*/>|(?:\s[^>]*)?>(.*?)</(?:\w+:)?si>)", re.DOTALL)
_PHONETIC = re.compile(rb"<(?:\w+:)?rPh\b.*?</(?:\w+:)?rPh>", re.DOTALL)
_RUN = re.compile(
    rb"(?:<(?:\w+:)?rPr>(.*?)</(?:\w+:)?rPr>\s*)?<(?:\w+:)?t(?:\s[^>]*)?(?:(?<=/)>|/>|>(.*?)</(?:\w+:)?t>)", re.DOTALL
)
_STRIKE = re.compile(rb"""<(?:\w+:)?strike\b(?!\s+val=["'](?:0|false))""")
_SCRIPT = re.compile(rb"""vertAlign\s+val=["'](su[bp])""")
_FONT = re.compile(rb"""(?:rFont|name)\s+val=["']([^"']*)""")
TELLING_RUN = re.compile(rb"""strike|vertAlign\s+val=.su|rFont\s+val=.(?i:symbol|solid|\w*gdt|\w*dings)""")
_ASIAN_DATES = [*range(27, 37), *range(50, 59)]  # calamine takes these for numbers
_BUILT_IN = dict.fromkeys([1, 3, 37, 38], "0") | dict.fromkeys([2, 4, 39, 40], "0.00") | {46: "[h]:mm:ss"}
_BUILT_IN |= dict.fromkeys([*range(14, 23), 45, 47, *_ASIAN_DATES], "yyyy-mm-dd")


class Style(NamedTuple):
    code: str = ""
    look: Look = Look()
    needs_care: bool = False  # calamine's value for such a cell is not what it shows


def _is_on(flag: Element | None, name: str, default: str) -> bool:
    return flag is not None and flag.get(name, default) in ("1", "true")


def _look(properties: bytes) -> Look:
    script, font = _SCRIPT.search(properties), _FONT.search(properties)
    return Look(bool(_STRIKE.search(properties)), script[1].decode() if script else "", _text(font[1]) if font else "")


def _styles(archive: ZipFile) -> dict[bytes, Style]:
    part = read_part(archive, shared_part(archive, "styles") or "")
    codes = _BUILT_IN | {
        int(code.get("numFmtId", 0)): code.get("formatCode", "") for code in part.iterfind("{*}numFmts/{*}numFmt")
    }
    looks = dict(enumerate(_look(tostring(font)) for font in part.iterfind("{*}fonts/{*}font")))
    styles = {}
    for index, style in enumerate(part.iterfind("{*}cellXfs/{*}xf")):
        number, look = int(style.get("numFmtId", 0)), looks.get(int(style.get("fontId", 0)), Look())
        code = codes.get(number, "")
        needs_care = look.left_out or is_symbol_font(look.font) or number in _ASIAN_DATES or changes_typed_cells(code)
        styles[b"%d" % index] = Style(code, look, needs_care)
    return styles


def _text(xml: bytes) -> str:
    if xml.startswith(b"<![CDATA["):
        return xml[9:-3].decode()
    return unescaped(html.unescape(xml.decode().replace("\r\n", "\n")))


def _rich_text(xml: bytes, style: Style) -> Any:
    """A run with properties of its own does not take the cell's font."""
    runs = _RUN.findall(_PHONETIC.sub(b"", xml))
    return shown_text(cell_of([Run(_text(text), _look(own) if own else style.look) for own, text in runs]), style.code)


class CellReader:
    def __init__(self, archive: ZipFile) -> None:
        self.styles = _styles(archive)
        self._from_1904 = _is_on(read_part(archive, workbook_part(archive)).find("{*}workbookPr"), "date1904", "0")
        name = shared_part(archive, "sharedStrings")
        self._shared_xml = archive.read(name) if name else b""
        self.styled_strings: set[bytes] = set()
        if TELLING_RUN.search(self._shared_xml):
            self.styled_strings = {b"%d" % index for index, xml in enumerate(self._shared) if TELLING_RUN.search(xml)}

    @cached_property
    def _shared(self) -> list[bytes]:
        return _STRING.findall(self._shared_xml)

    def value(self, attributes: bytes, content: bytes) -> Any:
        style, kind = self.styles.get(attribute(attributes, b"s") or b"0", Style()), attribute(attributes, b"t")
        if kind == b"inlineStr":
            return _rich_text(content, style)
        stored, formula = _VALUE.search(content), _FORMULA.search(content)
        value: Any
        if stored is None:  # blank, or a formula that was never calculated
            value = "=" + _text(formula[1]) if formula and formula[1] and kind != b"str" else ""
        elif kind == b"s":
            return _rich_text(self._shared[int(stored[1])], style)
        elif kind == b"b":
            value = stored[1] in (b"1", b"true")
        else:
            value = self._scalar(_text(stored[1]), kind, style, computed=formula is not None)
        return struck_out(value) if style.look.left_out else value

    def _scalar(self, text: str, kind: bytes | None, style: Style, computed: bool) -> Any:
        try:
            if kind == b"d":
                return (datetime.datetime if "T" in text else datetime.date).fromisoformat(text)
            if kind in (None, b"n"):
                return serial_value(float(text), style.code, computed, self._from_1904)
        except ValueError:
            return text
        return shown_text(text, style.code)
