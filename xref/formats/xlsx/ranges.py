"""Making a sheet's filters and column settings take in the added columns."""

import html
import re
from collections.abc import Mapping, Sequence

from ..book import Merge, column_index, column_letters
from .parts import area, attribute, overlap

_RANGE = re.compile(rb"""(<(?:\w+:)?(?:dimension|autoFilter|sortState)\s[^>]*?\bref=["'])([^"']+)([^>]*)""")
_NAME = re.compile(rb"(<(?:\w+:)?definedName\s([^>]*)>)([^<]*!)([$A-Z0-9:]+)(?=<)")
_FILTER_NAME = re.compile(rb"(_xlnm\.)?_FilterDatabase|.*\.wvu\.FilterData", re.IGNORECASE)  # the last is a view's
_COLUMNS = re.compile(rb"<(?:\w+:)?cols\s*/>|<(?:\w+:)?cols>.*?</(?:\w+:)?cols>", re.DOTALL)
_COLUMN = re.compile(rb"<(?:\w+:)?col(\s[^>]*?)/?>")
_DATA = re.compile(rb"<(\w+:|)sheetData\b")
_SPAN = re.compile(rb"""\s(?:min|max)\s*=\s*["'][^"']*["']""")
_SHOWN = b' width="16" customWidth="1"'


def widened(reference: bytes, last: int, obstacles: Sequence[Merge] = ()) -> bytes:
    """A range stretched to the column `last`, unless it would then run into one of `obstacles`."""
    start, _, end = reference.partition(b":")
    found = re.fullmatch(rb"(\$?)([A-Z]+)(\$?\d*)", end or start)
    if not found or column_index(found[2]) >= last:
        return reference
    wider = b"%s:%s%s%s" % (start, found[1], column_letters(last).encode(), found[3])
    return reference if any(overlap(area(wider), obstacle) for obstacle in obstacles) else wider


def widen_filters(xml: bytes, last: int, tables: Sequence[Merge] = ()) -> bytes:
    """Filters, custom views' filters and remembered sorts, so that sorting keeps our cells with their rows."""

    def replace(found: re.Match[bytes]) -> bytes:
        if attribute(found[0], b"columnSort") in (b"1", b"true"):
            return found[0]
        return found[1] + widened(found[2], last, () if b"dimension" in found[1] else tables) + found[3]

    return _RANGE.sub(replace, xml)


def widen_filter_names(workbook: bytes, sheet: str, last: int, tables: Sequence[Merge]) -> bytes:
    def replace(found: re.Match[bytes]) -> bytes:
        named = html.unescape(found[3].decode()).removesuffix("!")
        named = named[1:-1].replace("''", "'") if named.startswith("'") else named
        if named != sheet or not _FILTER_NAME.fullmatch(attribute(found[2], b"name") or b""):
            return found[0]
        return found[1] + found[3] + widened(found[4], last, tables)

    return _NAME.sub(replace, workbook)


def _is_hidden(settings: bytes) -> bool:
    return attribute(settings, b"hidden") in (b"1", b"true") or float(attribute(settings, b"width") or 0) < 1


def _without(spans: Mapping[range, bytes], column: int) -> dict[range, bytes]:
    pieces: dict[range, bytes] = {}
    for span, settings in spans.items():
        parts = (range(span.start, column), range(column + 1, span.stop)) if column in span else (span,)
        pieces |= {part: settings for part in parts if part}
    return pieces


def show_columns(xml: bytes, columns: Sequence[int]) -> bytes:
    """Give each of our columns a width, since a sheet may hide its unused ones by a range or by default."""
    data = _DATA.search(xml)
    if not data:
        return xml
    head, prefix = xml[: data.start()], data[1]
    spans = {
        range(int(attribute(found, b"min") or 1) - 1, int(attribute(found, b"max") or 1)): _SPAN.sub(b"", found)
        for found in _COLUMN.findall(head)
    }
    for column in columns:
        if _is_hidden(next((settings for span, settings in spans.items() if column in span), b"")):
            spans = _without(spans, column) | {range(column, column + 1): _SHOWN}
    listed = b"".join(
        b'<%scol min="%d" max="%d"%s/>' % (prefix, span.start + 1, span.stop, spans[span])
        for span in sorted(spans, key=lambda span: span.start)
    )
    return _COLUMNS.sub(b"", head) + b"<%scols>%s</%scols>" % (prefix, listed, prefix) + xml[data.start() :]
