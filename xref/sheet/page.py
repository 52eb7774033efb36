"""The sheet as HTML."""

import re
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path
from textwrap import shorten

from ..annotation.hits import Hit
from ..conversion import Marks
from ..formats.document import View
from ..marks.protocol import Mark, SheetEntry
from ..messages import term, translator
from ..present.blocks import evidence_key
from ..present.typography import typeset_html
from ..reading.markup import plain_text
from .rows import Row, evidence_lines, row_of

STYLE = Path(__file__).with_name("sheet.css")
MAX_TITLE_LENGTH, _MAX_UNREAD_LENGTH = 200, 1500
_HEADINGS = (term("As drawn"), term("Limit sizes"), term("New callout"), term("What changes"), term("Evidence"))
_FIGURES = "<!--figures-->"
_RANGE = re.compile(r"[\d.,]+ … [\d.,]+")


def _lines(texts: Iterable[str]) -> str:
    return "".join("<div>" + _RANGE.sub(r"<span class=range>\g<0></span>", escape(text)) + "</div>" for text in texts)


def _cells(entry: SheetEntry, row: Row, lang: str) -> str:
    # A reading that is still to be chosen gets a box to tick, and is not set out for copying.
    is_settled = row.status != "ambiguous"
    new = (entry.new or "") if is_settled else f"☐ {entry.new or ''}"
    warnings = "".join(f"<div class=warned>⚠ {escape(warning.text(lang))}</div>" for warning in entry.warnings)
    changes = _lines([" ".join(entry.changes)]) + warnings + _lines([" ".join(row.remarks)] * bool(row.remarks))
    columns = (_lines(entry.sizes), escape(new), changes, _lines(evidence_lines(entry, lang)))
    looks = (" class=cut" if is_settled else "", " class=new" if is_settled else "", "", "")
    return "".join(
        f'<td data-label="{escape(heading.text(lang))}"{look}>{cell}</td>'
        for heading, look, cell in zip(_HEADINGS[1:], looks, columns, strict=True)
    )


def _rows(mark: Mark, row: Row, numbers: list[int], has_balloons: bool, lang: str) -> Iterator[str]:
    _ = translator(lang)
    said = [_("{count} places", count=len(numbers))] if numbers[1:] and not has_balloons else []
    said += [_("Several readings: tick the right one.")] if row.status == "ambiguous" else []
    balloons = "".join(f"<span class=balloon>{number}</span> " for number in numbers if has_balloons)
    drawn = f"<bdi>{escape(plain_text(mark.text))}</bdi> {balloons}" + "".join(
        f"<p class=small>{escape(text)}</p>" for text in said
    )
    look = " class=needs-person" if row.status != "ok" else " class=contradiction" * row.contradicts_class
    for number, entry in enumerate(row.entries):
        first = "" if number else f"<th scope=rowgroup rowspan={len(row.entries)}>{drawn.strip()}</th>"
        yield f"<tr{look}>{first}{_cells(entry, row, lang)}</tr>"


def _figure(view: View, marks: Sequence[Mark]) -> str:
    boxes = {
        n: mark.box
        for n, mark in enumerate(marks, 1)
        if isinstance(mark, Hit) and mark.box and mark.page == view.number
    }
    (width, height), radius = view.size, max(view.size) / 70
    balloons = "".join(
        f'<rect x="{box.x0}" y="{box.y0}" width="{box.x1 - box.x0:.1f}" height="{box.y1 - box.y0:.1f}"/>'
        f'<g transform="translate({box.x0 - radius / 2:.1f} {box.y0 - radius / 2:.1f}) scale({radius / 10:.3f})">'
        f'<circle r="10"/><text y="4.5">{number}</text></g>'
        for number, box in boxes.items()
    )
    picture = f"data:{view.media_type};base64,{b64encode(view.data).decode()}"
    image = f'<image width="{width}" height="{height}" preserveAspectRatio="none" href="{picture}"/>'
    return (
        f'<svg class=drawing viewBox="0 0 {width} {height}">{image}{balloons}</svg>'
        if boxes or view.number == 1
        else ""
    )


def sheet_section(found: Marks, title: str, lang: str) -> str:
    _ = translator(lang)
    alike: dict[object, tuple[Mark, Row, list[int]]] = {}
    footnotes: dict[str, str] = {}
    for number, mark in enumerate(found.marks, 1):
        row = row_of(mark, lang)
        remarks = [footnotes.setdefault(remark, f"[{len(footnotes) + 1}]") for remark in row.remarks]
        said = [entry._replace(new=(entry.new or "").lstrip("Ø")) for entry in row.entries]
        key = "".join(plain_text(mark.text).split()).lstrip("Ø"), repr(said)
        _first, kept, numbers = alike.setdefault(key, (mark, row._replace(remarks=[]), []))
        kept.remarks.extend(remark for remark in remarks if remark not in kept.remarks)
        numbers.append(number)
    bodies = [f"<tbody>{''.join(_rows(*each, bool(found.views), lang))}</tbody>" for each in alike.values()]
    levels = {
        level for _mark, row, _numbers in alike.values() for each in row.entries for _what, level in each.evidence
    }
    blanks = ((_("The drawing's number"), title[:MAX_TITLE_LENGTH]), (_("Checked by"), ""), (_("Date"), ""))
    title_line = "".join(f"<span>{escape(label)}: <b><bdi>{escape(text)}</bdi></b></span>" for label, text in blanks)
    headings = "".join(f"<th scope=col>{escape(heading.text(lang))}</th>" for heading in _HEADINGS)
    notes = [f"{sign} {remark}" for remark, sign in footnotes.items()] if found.marks else [_("No mark was found.")]
    notes += (
        [_("Not read: {texts}", texts=shorten("; ".join(found.ignored), _MAX_UNREAD_LENGTH, placeholder=" …"))]
        if found.ignored
        else []
    )
    if any(isinstance(mark, Hit) and mark.by_ocr for mark in found.marks):
        notes.append(_("Marks were read by OCR. Compare them with the drawing, and look it over for others."))
    notes += [line.text for line in evidence_key(levels, lang)]
    section = (
        f"<section class=sheet><h1>{escape(_('Conversion sheet'))}</h1><p class=title-line>{title_line}</p>"
        f"{_FIGURES}<table><thead><tr>{headings}</tr></thead>{''.join(bodies)}</table>"
        f"{''.join(f'<p class=small>{escape(note)}</p>' for note in notes)}</section>"
    )
    return typeset_html(section, lang).replace(_FIGURES, "".join(_figure(view, found.marks) for view in found.views), 1)


def sheet_page(found: Marks, title: str, lang: str) -> str:
    """One page that needs nothing else."""
    name = escape(" ".join(filter(None, (translator(lang)("Conversion sheet"), title[:MAX_TITLE_LENGTH]))))
    return (
        f'<!doctype html>\n<html lang="{lang}"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        '<meta http-equiv="Content-Security-Policy" '
        """content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">\n"""
        f"<title>{name}</title>\n<style>\n"
        "@media screen { body { max-width: 60rem; margin: 1rem auto; padding: 0 1rem; } }\n"
        f"{STYLE.read_text(encoding='utf-8')}</style></head>\n<body>{sheet_section(found, title, lang)}</body></html>\n"
    )
