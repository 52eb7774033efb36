"""The sheet as HTML."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from textwrap import shorten

from ..conversion import Marks
from ..limits.zone import EVIDENCE
from ..marks.protocol import Answer, AnyKind, Mark, SheetEntry
from ..messages import term, translator
from ..present.blocks import evidence_key
from ..present.typography import typeset_html
from ..reading.markup import plain_text

STYLE = Path(__file__).with_name("sheet.css")
MAX_TITLE_LENGTH, _MAX_UNREAD_LENGTH = 200, 1500
_HEADINGS = (term("As drawn"), term("Limit sizes"), term("New callout"), term("What changes"), term("Evidence"))
_RANGE = re.compile(r"[\d.,]+ … [\d.,]+")


def _lines(texts: Iterable[str]) -> str:
    return "".join("<div>" + _RANGE.sub(r"<span class=range>\g<0></span>", escape(text)) + "</div>" for text in texts)


def _cells(entry: SheetEntry, lang: str, is_settled: bool) -> str:
    # A reading that is still to be chosen gets a box to tick, and is not set out for copying.
    new = (entry.new or "") if is_settled else f"☐ {entry.new or ''}"
    evidence = (": ".join(filter(None, (what, EVIDENCE[level].text(lang)))) for what, level in entry.evidence)
    columns = (_lines(entry.sizes), escape(new), _lines(entry.changes), _lines(evidence))
    looks = ("", " class=new" if is_settled else "", "", "")
    return "".join(
        f'<td data-label="{escape(heading.text(lang))}"{look}>{cell}</td>'
        for heading, look, cell in zip(_HEADINGS[1:], looks, columns, strict=True)
    )


def _entry(kind: AnyKind, answer: Answer, lang: str) -> SheetEntry:
    return kind.entry(answer, lang) if answer.status == "ok" else SheetEntry(changes=[kind.note(answer, lang)])


def _entries(mark: Mark, lang: str) -> list[SheetEntry]:
    """One, or one for each reading."""
    if mark.status not in ("ok", "ambiguous"):
        return [SheetEntry(changes=[mark.note(lang)])]
    answers = [rival.answer for rival in mark.mark_kind.rivals(mark.answer)] or [mark.answer]
    entries = [_entry(mark.mark_kind, answer, lang) for answer in answers]
    # A document may add to a note, as that the mark was read by OCR.
    remark = mark.note(lang).replace(mark.mark_kind.note(mark.answer, lang), "").strip("; ")
    return [entry._replace(changes=[*entry.changes, remark]) for entry in entries] if remark else entries


def _rows(mark: Mark, entries: list[SheetEntry], count: int, lang: str) -> Iterator[str]:
    _, is_settled = translator(lang), mark.status == "ok"
    said = [_("{count} places", count=count)] if count > 1 else []
    said += [_("Several readings: tick the right one.")] if mark.status == "ambiguous" else []
    drawn = f"<bdi>{escape(plain_text(mark.text))}</bdi>" + "".join(
        f"<p class=small>{escape(text)}</p>" for text in said
    )
    for number, entry in enumerate(entries):
        first = "" if number else f"<th scope=rowgroup rowspan={len(entries)}>{drawn}</th>"
        cells = _cells(entry, lang, mark.status != "ambiguous")
        yield f"<tr{'' if is_settled else ' class=needs-person'}>{first}{cells}</tr>"


def sheet_section(found: Marks, title: str, lang: str) -> str:
    _ = translator(lang)
    alike = [(plain_text(mark.text), mark.note(lang)) for mark in found.marks]
    counts, bodies, levels = Counter(alike), [], set()
    for key, mark in dict(zip(alike, found.marks, strict=True)).items():
        entries = _entries(mark, lang)
        levels |= {level for entry in entries for _what, level in entry.evidence}
        bodies.append(f"<tbody>{''.join(_rows(mark, entries, counts[key], lang))}</tbody>")
    blanks = ((_("Drawing"), title[:MAX_TITLE_LENGTH]), (_("Checked by"), ""), (_("Date"), ""))
    title_line = "".join(f"<span>{escape(label)}: <b><bdi>{escape(text)}</bdi></b></span>" for label, text in blanks)
    headings = "".join(f"<th scope=col>{escape(heading.text(lang))}</th>" for heading in _HEADINGS)
    notes = [] if found.marks else [_("No mark was found.")]
    notes += (
        [_("Not read: {texts}", texts=shorten("; ".join(found.ignored), _MAX_UNREAD_LENGTH, placeholder=" …"))]
        if found.ignored
        else []
    )
    notes += [line.text for line in evidence_key(levels, lang)]
    section = (
        f"<section class=sheet><h1>{escape(_('Conversion sheet'))}</h1><p class=title-line>{title_line}</p>"
        f"<table><thead><tr>{headings}</tr></thead>{''.join(bodies)}</table>"
        f"{''.join(f'<p class=small>{escape(note)}</p>' for note in notes)}</section>"
    )
    return typeset_html(section, lang)


def sheet_page(found: Marks, title: str, lang: str) -> str:
    """One page that needs nothing else."""
    name = escape(" ".join(filter(None, (translator(lang)("Conversion sheet"), title[:MAX_TITLE_LENGTH]))))
    return (
        f'<!doctype html>\n<html lang="{lang}"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">\n"""
        f"<title>{name}</title>\n<style>\n"
        "@media screen { body { max-width: 60rem; margin: 1rem auto; padding: 0 1rem; } }\n"
        f"{STYLE.read_text(encoding='utf-8')}</style></head>\n<body>{sheet_section(found, title, lang)}</body></html>\n"
    )
