"""HTML. The page is never parsed into a tree and written back, so every tag stays byte for byte."""

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from ..reading.markup import RAISED
from ..reading.projection import Projection
from .hits import Annotation
from .notes import with_line_numbers, with_notes, without_notes
from .spans import Spans
from .text import Task
from .word_gaps import BARRIER, Gap, filler, with_cautions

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
_STRUCK = ("s", "del", "strike")
_MAY_HAVE_STRUCK = re.compile(r"(?i)<(?:s|del|strike)[\s>]")
_MASK, _BARRIER_MASK = "<!", "<?\0"  # declarations of a struck part's length, so that offsets hold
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
    if found[0].startswith(_BARRIER_MASK):
        return BARRIER
    tag = (found["tag"] or "").lower()
    if found["space"] or (tag == "sup" and not found["closing"]):
        return " " if found["space"] else RAISED
    return "\n" if found["raw"] or (tag and tag not in _INLINE) else ""


def _struck_spans(source: str) -> Iterator[tuple[int, int]]:
    """As in a browser, one that is left open ends with its table cell, and a <del> with whatever holds it."""
    opened: Counter[str] = Counter()  # since the span began
    start = None
    for found in _MARKUP.finditer(source):
        tag = (found["tag"] or "").lower()
        if not tag or found[0].endswith("/>") or (start is None and (found["closing"] or tag not in _STRUCK)):
            continue
        if start is None:
            start, opened = found.start(), Counter()
        leaves_cell = (
            tag in ("td", "th", "tr", "table") and not opened["table"] and (found["closing"] or tag != "table")
        )
        leaves_holder = found["closing"] and not opened[tag] and not (opened["s"] or opened["strike"])
        if leaves_cell or leaves_holder:
            yield start, found.start()
            start = None
            continue
        opened[tag] = max(opened[tag] + (-1 if found["closing"] else 1), 0)
        if not any(opened[name] for name in _STRUCK):
            yield start, found.end()
            start = None
    if start is not None:
        yield start, len(source)


def _without_struck(source: str) -> tuple[str, list[Gap]]:
    """The page with its struck parts masked, and where they were in the text that it shows."""
    spans: list[range] = []
    for start, end in _struck_spans(source) if _MAY_HAVE_STRUCK.search(source) else ():
        spans.append(range(spans.pop().start if spans and spans[-1].stop == start else start, end))
    pieces: list[str] = []
    gaps, before, done, length = [], "", 0, 0
    for span in spans:
        standing, struck = source[done : span.start], _MARKUP.sub(_shown, source[span.start : span.stop])
        shown = _MARKUP.sub(_shown, standing)
        fill = filler(before + shown, struck)
        pieces += (standing, (_BARRIER_MASK if fill else _MASK).ljust(len(span) - 1) + ">")
        gaps.append(Gap(length + len(shown), struck))
        before, done, length = (before + shown + fill)[-20:], span.stop, length + len(shown + fill)
    return "".join([*pieces, source[done:]]), gaps


def annotate_html(page: str, task: Task) -> Annotation:
    source, removed = without_notes(page, in_html=True)
    if task.strip:
        return Annotation(source, annotated=source, removed=removed)
    masked, gaps = _without_struck(source)
    shown = Projection(masked, _MARKUP, _shown)
    finder = task.finder(shown.text)
    hits = with_cautions(finder.add(shown.text), gaps, shown.text)
    formulas, mathml = Spans(shown.text), Spans(source, _MATH)
    starts, placed = [], []
    for hit in hits:
        start, end = shown.source_span(hit.start, formulas.next_free(hit.end))
        closed = _SCRIPT_ENDS.match(source, end)
        starts.append(start)
        placed.append((mathml.next_free(closed.end() if closed else end), hit))
    annotated = with_notes(source, placed, task.lang, lambda note: html.escape(note, quote=False))
    return replace(finder.annotation(), hits=with_line_numbers(hits, starts, source), annotated=annotated)
