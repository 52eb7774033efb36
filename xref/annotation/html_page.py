"""HTML. The page is never parsed into a tree and written back, so every tag stays byte for byte."""

import html
import re
from dataclasses import replace

from ..reading.markup import RAISED
from ..reading.projection import Projection
from .hits import Annotation
from .notes import with_line_numbers, with_notes, without_notes
from .spans import Spans
from .text import Task

_INLINE = frozenset(
    "a abbr b bdi big cite code del em font i ins kbd mark math mi mn mo mrow msub mtext nobr o:p q s samp small span "
    "strike strong sub sup tt u var wbr".split()
)
# Whatever is left open runs to the end of the page, as in a browser; that also keeps the scan linear.
_TAG_REST = r"""(?:[^>=]++|=\s*+"[^"]*+"?|=\s*+'[^']*+'?|=)*+>?"""
_MARKUP = re.compile(
    rf"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<[!?][^>]*+>?"
    rf"|<(?P<raw>script|style|title|textarea|option|xmp|iframe|noembed)(?=[\s/>]){_TAG_REST}(?:(?<=/>)|.*?(?:</(?P=raw)[^>]*+>?|\Z))"
    rf"|(?P<symbol><(?:font|span)\s[^<>]{{0,200}}?symbol[^<>]{{0,200}}+>(?:Æ|&AElig;|&#198;|f)(?=<))"
    rf"|<(?P<closing>/?)(?P<tag>[a-z][^\s/>]*+){_TAG_REST}|(?P<entity>&#?\w{{1,30}};|&nbsp)|"
    rf"(?P<space>[\t\r\n ]{{2,}}|[\t\r\n])",
    re.DOTALL | re.IGNORECASE,
)
_SCRIPT_ENDS = re.compile(r"(?i)(?:</su[bp]\s*>)*")
_MATH = re.compile(r"(?is)<math[\s>](?:(?!</?math).)*+</math>")
_CHARSET = re.compile(rb"""(?i)<(?:meta[^>]{0,200}?charset|\?xml[^>]{0,50}?encoding)\s*=\s*["']?([\w-]+)""")


def declared_encoding(data: bytes) -> str | None:
    found = _CHARSET.search(data[:8192])
    return found[1].decode() if found else None


def _shown(found: re.Match[str]) -> str:
    if found["entity"]:
        return html.unescape(found[0])
    if found["symbol"]:
        return "Ø"
    tag = (found["tag"] or "").lower()
    if found["space"] or (tag == "sup" and not found["closing"]):
        return " " if found["space"] else RAISED
    return "\n" if found["raw"] or (tag and tag not in _INLINE) else ""


def annotate_html(page: str, task: Task) -> Annotation:
    source, removed = without_notes(page, in_html=True)
    if task.strip:
        return Annotation(source, annotated=source, removed=removed)
    shown = Projection(source, _MARKUP, _shown)
    finder = task.finder(shown.text)
    hits = finder.add(shown.text)
    formulas, mathml = Spans(shown.text), Spans(source, _MATH)
    starts, placed = [], []
    for hit in hits:
        start, end = shown.source_span(hit.start, formulas.next_free(hit.end))
        closed = _SCRIPT_ENDS.match(source, end)
        starts.append(start)
        placed.append((mathml.next_free(closed.end() if closed else end), hit))
    annotated = with_notes(source, placed, task.lang, lambda note: html.escape(note, quote=False))
    return replace(finder.annotation(), hits=with_line_numbers(hits, starts, source), annotated=annotated)
