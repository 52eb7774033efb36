"""The index of hits, and the report: one HTML page that needs nothing else."""

import json
from base64 import b64encode
from html import escape
from pathlib import Path
from string import Template

from ..formats.values import csv_document
from ..messages import translator
from ..present.diagram import diagram
from ..present.typography import typeset
from ..reading.markup import plain_text
from .hits import Annotation, Hit

INDEX_SUFFIXES = (".csv", ".json", ".jsonl")
_INDEX_COLUMNS = ("place", "start", "end", "text", "kind", "status", "system", "iso", "evidence", "note")
_PAGE_COLUMNS = ("page", "box", "candidates")


def index_text(found: Annotation, suffix: str, lang: str) -> str:
    if suffix != ".csv":
        records = [json.dumps(hit.to_dict(lang), ensure_ascii=False) for hit in found.hits]
        return (
            "[\n" + ",\n".join(records) + "\n]\n" if suffix == ".json" else "".join(f"{record}\n" for record in records)
        )
    rows: list[tuple[object, ...]] = [_INDEX_COLUMNS + _PAGE_COLUMNS]
    for hit in found.hits:
        system = None if hit.candidates else hit.mark_kind.cells(hit.answer, lang).system
        on_page = (hit.page, hit.box and json.dumps(hit.box), " | ".join(hit.candidates))
        outcome = (hit.status, system, hit.iso, hit.answer.evidence)
        rows.append((hit.place, hit.start, hit.end, hit.text, hit.kind, *outcome, hit.note(lang), *on_page))
    return csv_document(rows)


def _card(number: int, hit: Hit, lang: str) -> str:
    drawn = [] if hit.candidates else hit.mark_kind.pictures(hit.answer)
    pictures = "".join(diagram(picture, lang) for picture in drawn)
    title = plain_text(hit.text)
    page = f"<p>{escape(translator(lang)('Page {number}', number=hit.page))}</p>" if hit.by_ocr else ""
    crop = f'<img alt="" src="data:image/png;base64,{b64encode(hit.crop).decode()}">' if hit.crop else ""
    note = typeset(hit.note(lang), lang, true_minus=True)
    return (
        f'<section class="hit" id="hit-{number}"><h3><a href="#at-{number}"><bdi>{escape(title)}</bdi></a></h3>'
        f"{page}{crop}<p>{escape(note)}</p>{pictures}</section>"
    )


def highlighted(found: Annotation, lang: str) -> str:
    """HTML: the text with its hits marked, and a card for each different hit, and for each that OCR read."""
    pieces: list[str] = []
    cards: list[str] = []
    numbers: dict[object, int] = {}
    done = 0
    for hit in found.hits:
        number = numbers.setdefault((id(hit if hit.by_ocr else hit.answer), hit.remarks), len(numbers) + 1)
        first = f' id="at-{number}"' if number > len(cards) else ""
        if first:
            cards.append(_card(number, hit, lang))
        mark = f'<a href="#hit-{number}"{first}><mark>{escape(hit.text)}</mark></a>'
        pieces += (escape(found.source[done : hit.start]), mark)
        done = hit.end
    text = "".join([*pieces, escape(found.source[done:])])
    return f'<div class="annotated"><pre class="source">{text}</pre><div class="hits">{"".join(cards)}</div></div>'


def report_page(found: Annotation, name: str, lang: str) -> str:
    template = Template((Path(__file__).parent / "report.html").read_text(encoding="utf-8"))
    title = translator(lang)("Old callouts in {name}", name=name)
    return template.substitute(
        lang=lang, title=escape(title), summary=escape(found.text(lang)), body=highlighted(found, lang)
    )
