"""HTML. The page is never parsed into a tree and written back, so every tag stays byte for byte."""

import html
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from ...reading.markup import RAISED
from ...reading.projection import Projection
from ..book import ReadOptions
from ..document import Document, Note, Paragraph, Stretch, embedded, pictures_not_read
from ..encoding import decode
from ..grid import Grid
from ..held import declared_encoding
from ..inline_notes import line_numbers, with_notes, without_notes
from ..runs import BARRIER, Gap, filler
from ..safety import reading
from ..spans import Spans
from ..symbol_fonts import in_font
from .looks import MAX_COLSPAN, MAX_ROWSPAN, look_of, span

_INLINE = frozenset(
    "a abbr b bdi big cite code del em font i ins kbd mark math mi mn mo mrow msub mtext nobr o:p q s samp small span "
    "strike strong sub sup tt u var wbr".split()
)
# Whatever is left open runs to the end of the page, as in a browser; that also keeps the scan linear.
_TAG_REST = r"""(?:[^>=]++|=\s*+"[^"]*+"?|=\s*+'[^']*+'?|=)*+>?"""
_MARKUP = re.compile(
    rf"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<[!?][^>]*+>?"
    rf"|<(?P<raw>script|style|title|textarea|option|xmp|iframe|noembed)(?=[\s/>]){_TAG_REST}(?:(?<=/>)|.*?(?:</(?P=raw)[^>]*+>?|\Z))"
    rf"|(?P<symbol><(?:font|span)\s[^<>]{{0,200}}?symbol[^<>]{{0,200}}+>(?P<sign>&#?\w{{1,9}};|[^<&])(?=<))"
    rf"|<(?P<closing>/?)(?P<tag>[a-z][^\s/>]*+){_TAG_REST}|(?P<entity>&#?\w{{1,30}};|&nbsp)|"
    rf"(?P<space>[\t\r\n ]{{2,}}|[\t\r\n])",
    re.DOTALL | re.IGNORECASE,
)
_STRUCK = ("s", "del", "strike")
_MAY_HAVE_STRUCK = re.compile(r"(?i)<(?:s|del|strike)[\s>]|hidden|display\s*:\s*none|line-through")
_MASK, _BARRIER_MASK = "<!", "<?\0"  # declarations of a struck part's length, so that offsets hold
_SCRIPT_ENDS = re.compile(r"(?i)(?:</su[bp]\s*>)*")
_MATH = re.compile(r"(?is)<math[\s>](?:(?!</?math).)*+</math>")
_ATTRIBUTE = re.compile(r"""([\w-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?""")
_ROWS = ("tr", "tbody", "table")
_MAY_BE_LEFT_OUT = ("span", "div", "font", "section", "p", "b", "i", "a", "li", *_ROWS)  # by their attributes
_STYLE_SHEET = re.compile(r"(?is)<style[^<>]*+>([^<]*+)")


def _attributes(tag: str) -> dict[str, str | None]:
    return {name.lower(): "".join(values) for name, *values in _ATTRIBUTE.findall(tag[:2000])[1:]}


def _shown(found: re.Match[str]) -> str:
    if found["entity"]:
        return html.unescape(found[0])
    if found["symbol"]:
        return in_font(html.unescape(found["sign"]), look_of("", _attributes(found[0].partition(">")[0])).font)
    if found[0].startswith(_BARRIER_MASK):
        return BARRIER
    tag = (found["tag"] or "").lower()
    if found["space"] or (tag == "sup" and not found["closing"]):
        return " " if found["space"] else RAISED
    return "\n" if found["raw"] or (tag and tag not in _INLINE) else ""


def _left_out_classes(source: str) -> set[str]:
    """Those that a style sheet hides or strikes wherever they stand. Rules for one medium do not count."""
    css = re.sub(r"@[^{};]*+\{(?:[^{}]*+\{[^{}]*+\})*+", "", " ".join(_STYLE_SHEET.findall(source)))
    rules = (block.rpartition("{") for block in css.split("}"))
    selectors = (
        each.strip() for names, _, style in rules if look_of("", {"style": style}).left_out for each in names.split(",")
    )
    return {each.partition(".")[2] for each in selectors if re.fullmatch(r"\w*\.[\w-]+", each)}


def _struck_spans(source: str) -> Iterator[tuple[int, int]]:
    """As in a browser, one that is left open ends with its table cell, and a <del> with whatever holds it."""
    opened: Counter[str] = Counter()  # since the span began
    start, hiding, classes = None, set(_STRUCK), _left_out_classes(source)
    for found in _MARKUP.finditer(source):
        tag = (found["tag"] or "").lower()
        if not tag or found[0].endswith("/>") or (start is None and found["closing"]):
            continue
        if start is None:
            said = _attributes(found[0]) if tag in _MAY_BE_LEFT_OUT else {}
            if not (look_of(tag, said).left_out or classes.intersection((said.get("class") or "").split())):
                continue
            start, opened, hiding = found.start(), Counter(), {*_STRUCK, tag}
        leaves_cell = (
            tag in ("td", "th", "tr", "table") and not opened["table"] and (found["closing"] or tag != "table")
        )
        leaves_cell = leaves_cell and hiding.isdisjoint(_ROWS)
        leaves_holder = found["closing"] and not opened[tag] and not (opened["s"] or opened["strike"])
        is_next = tag in ("p", "li", "tr") and tag in hiding and opened[tag] and not opened["table"]
        if leaves_cell or leaves_holder or (is_next and not found["closing"]):
            yield start, found.start()
            start = None
            continue
        opened[tag] = max(opened[tag] + (-1 if found["closing"] else 1), 0)
        if not any(opened[name] for name in hiding):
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
    for each in spans:
        standing, struck = source[done : each.start], _MARKUP.sub(_shown, source[each.start : each.stop])
        shown = _MARKUP.sub(_shown, standing)
        fill = filler(before + shown, struck)
        pieces += (standing, (_BARRIER_MASK if fill else _MASK).ljust(len(each) - 1) + ">")
        gaps.append(Gap(length + len(shown), struck))
        before, done, length = (before + shown + fill)[-20:], each.stop, length + len(shown + fill)
    return "".join([*pieces, source[done:]]), gaps


def _tables(masked: str, whole: Paragraph) -> Iterator[Grid]:
    """End tags may be missing, so a cell also ends where the next one starts."""
    opened: list[tuple[Grid, list[list[Stretch]]]] = []  # each table with its open cell, if any
    shift = 0  # from the source to the text that it shows
    for found in _MARKUP.finditer(masked):
        tag, at = (found["tag"] or "").lower(), found.start() + shift
        shift += len(_shown(found)) - len(found[0])
        if tag == "table" and not found["closing"]:
            opened.append((Grid(), []))
        elif opened and tag in ("table", "tr", "td", "th", "thead", "tbody", "tfoot"):
            grid, cells = opened[-1]
            if cells:
                cell = cells.pop()
                cell[0] = cell[0]._replace(end=at)
            if tag in ("td", "th") and not found["closing"]:
                said = _attributes(found[0])
                cells.append([Stretch(whole, at, at)])
                across, down = span(said.get("colspan"), MAX_COLSPAN), span(said.get("rowspan"), MAX_ROWSPAN)
                grid.add_cell(cells[0], across or 1, down or MAX_ROWSPAN)
            elif tag == "tr" and not found["closing"]:
                grid.start_row()
            elif tag not in ("tr", "td", "th"):
                grid.end_section()
            if tag == "table":
                yield opened.pop()[0]


class Page(Document):
    def __init__(self, page: str, encoding: str = "utf-8", written_as: str = "utf-8") -> None:
        self._source, self._removed = without_notes(page, in_html=True)
        self.encoding, self._written_as = encoding, written_as
        masked, gaps = _without_struck(self._source)
        self._shown = Projection(masked, _MARKUP, _shown)
        self.paragraphs = [Paragraph(self._shown.text, gaps=gaps)]
        self.tables = list(_tables(masked, self.paragraphs[0])) if re.search("(?i)<table", masked) else []
        parts = [name.lower() for name in re.findall(r"(?i)<(img|iframe|object|embed)[\s/>]", masked)]
        self.not_read = [embedded(f"<{name}>") for name in sorted(set(parts) - {"img"})]
        self.not_read += [pictures_not_read(parts.count("img"))] * ("img" in parts)

    def remove_notes(self, possible: Callable[[], Iterable[tuple[str, Note]]]) -> int:
        return self._removed

    def places(self, stretches: Sequence[Stretch], lang: str) -> Iterator[str]:
        return line_numbers((self._shown.source_span(each.start, each.end)[0] for each in stretches), self._source)

    def save(self, notes: Sequence[Note], target: Path, lang: str) -> None:
        formulas, mathml, placed = Spans(self._shown.text), Spans(self._source, _MATH), []
        for note in notes:
            _, end = self._shown.source_span(note.on.start, formulas.next_free(note.on.end))
            closed = _SCRIPT_ENDS.match(self._source, end)
            placed.append((mathml.next_free(closed.end() if closed else end), note.text))
        page = with_notes(self._source, placed, lambda note: html.escape(note, quote=False))
        target.write_bytes(page.encode(self._written_as, "xmlcharrefreplace"))


def open_page(path: Path, options: ReadOptions) -> Page:
    """A page keeps its encoding, which its tags may name."""
    with reading(path):
        data = path.read_bytes()
    text, encoding = decode(data, path.name, options.encoding, declared_encoding(data[:8192]))
    is_unproven = data.isascii() and encoding == "utf-8" and not re.search(rb"(?i)utf-?8", data[:8192])
    return Page(text, encoding, "ascii" if is_unproven else encoding)
