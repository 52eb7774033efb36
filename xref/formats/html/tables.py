"""HTML tables, as 1С, Excel and report generators write them. Every cell is text, so 007 stays 007."""

import re
from html.parser import HTMLParser
from pathlib import Path
from typing import NamedTuple

from ...messages import Message
from ..book import Book, ReadOptions, cell_text, check_extent, unique_names, workbook_row
from ..grid import Grid
from ..held import held_sheet, no_table, read_document
from ..runs import Look, Run, cell_of
from ..safety import parsing
from ..symbol_fonts import is_symbol_font
from .looks import MAX_COLSPAN, MAX_ROWSPAN, combined, look_of, span

_MAX_OPEN_TAGS = 200
_BREAKS = frozenset("br p div li h1 h2 h3 h4 h5 h6 hr".split())
_VOID = frozenset("br hr img input col meta link wbr".split())
_UNSHOWN, _SECTIONS = ("script", "style", "title", "xml"), ("thead", "tbody", "tfoot")
_SPACES = re.compile(r"[ \t\r\n\f]+")

Attributes = dict[str, str | None]


def _tidy(text: str) -> str:
    lines = (_SPACES.sub(" ", line).replace("\xa0", " ").strip() for line in text.split("\n"))
    return "\n".join(filter(None, lines))


class _Rule(NamedTuple):
    """A style sheet's rule such as `tr.R1 td.R1C2`."""

    tag: str
    classes: set[str]
    outer_classes: set[str]
    look: Look


class _OpenTag(NamedTuple):
    name: str
    look: Look
    classes: frozenset[str]  # its own and those around it


_NO_TAG = _OpenTag("", Look(), frozenset())


class _Table(Grid):
    def __init__(self, tag: _OpenTag) -> None:
        super().__init__()
        self.tags, self.caption = [tag], ""  # the tags that are open in it
        self.runs: list[Run] | None = None  # of the open cell
        self._cell_column = 0

    def end_cell(self) -> None:
        if self.runs is not None:
            self.rows[-1][self._cell_column] = cell_of(self.runs, _tidy)
        self.runs = None

    def end_section(self) -> None:
        self.end_cell()
        super().end_section()

    def start_row(self) -> None:
        self.end_cell()
        super().start_row()

    def start_cell(self, attributes: Attributes) -> None:
        self.end_cell()
        across, down = span(attributes.get("colspan"), MAX_COLSPAN), span(attributes.get("rowspan"), MAX_ROWSPAN)
        # Excel also spans cells that text merely overflows into, and marks those.
        is_merged = "mso-ignore:colspan" not in (attributes.get("style") or "")
        self._cell_column = self.add_cell("", across or 1, down or MAX_ROWSPAN, is_merged)
        self.runs = []


class _Parser(HTMLParser):
    """End tags may be missing, so a cell or row also ends where the next one starts."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        super().__init__()
        self._path, self._options = path, options
        self._open: list[_Table] = []
        self._rules: list[_Rule] = []
        self._unshown = ""
        self._cells = 0
        self.tables: list[_Table] = []
        self.has_other_text = self.is_cut_short = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _UNSHOWN or attributes.get("class") == "msocomanch":  # Excel's link to a comment
            self._unshown = tag
            return
        if tag == "table":
            if self._open and self._open[-1].runs is None:
                self._end_table()
            self._unshown = ""
            around = self._open[-1].tags[-1] if self._open else _NO_TAG
            self._open.append(_Table(self._opened(tag, attributes, around)))
            self.tables.append(self._open[-1])
            return
        if not self._open:
            return
        table = self._open[-1]
        if tag in _SECTIONS:
            table.end_section()
            del table.tags[1:]
        elif tag == "tr":
            table.start_row()
            self._close_down_to(table, _SECTIONS)
        elif tag in ("td", "th"):
            table.start_cell(attributes)
            self._close_down_to(table, ("tr", *_SECTIONS))
            check_extent(self._path, self._cells + len(table.rows) * table.width, self._options)
        elif tag in _BREAKS and table.runs is not None:
            table.runs.append(Run("\n", Look()))
        if tag not in _VOID and len(table.tags) < _MAX_OPEN_TAGS:
            table.tags.append(self._opened(tag, attributes, table.tags[-1]))

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag != "tr":
            self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag == self._unshown:
            self._unshown = ""
            return
        if not self._open:
            return
        table = self._open[-1]
        if tag == "table":
            self._end_table()
            return
        if tag in _SECTIONS:
            table.end_section()
        elif tag in ("tr", "td", "th"):
            table.end_cell()
            table.in_row &= tag != "tr"
        elif tag in _BREAKS and table.runs is not None:
            table.runs.append(Run("\n", Look()))
        for depth in range(len(table.tags) - 1, 0, -1):
            if table.tags[depth].name == tag:
                # What is still open inside a cell ends with it; <b><s>a</b>b</s> stays struck out.
                del table.tags[depth : None if table.runs is None else depth + 1]
                break

    def handle_data(self, data: str) -> None:
        table = self._open[-1] if self._open else None
        if self._unshown:
            if self._unshown == "style":
                self._read_styles(data)
        elif table and table.runs is not None:
            table.runs.append(Run(_SPACES.sub(" ", data), table.tags[-1].look))
        elif table and any(tag.name == "caption" for tag in table.tags):
            table.caption += data
        elif data.strip():
            self.has_other_text = True

    def close(self) -> None:
        super().close()
        self.is_cut_short = bool(self._open)
        while self._open:
            self._end_table()

    @staticmethod
    def _close_down_to(table: _Table, names: tuple[str, ...]) -> None:
        while len(table.tags) > 1 and table.tags[-1].name not in names:
            table.tags.pop()

    def _opened(self, tag: str, attributes: Attributes, around: _OpenTag) -> _OpenTag:
        look = look_of(tag, attributes)
        if tag in ("table", "tr", "td", "th", *_SECTIONS) and "line-through" not in (attributes.get("style") or ""):
            look = look._replace(left_out=False)  # a list's hidden rows are still its rows, as in a workbook
        look = combined(around.look, look)
        classes = set((attributes.get("class") or "").lower().split()) if self._rules else set()
        for rule in self._rules:
            if rule.tag in ("", tag) and rule.classes <= classes and rule.outer_classes <= around.classes:
                look = combined(look, rule.look)
        return _OpenTag(tag, look, around.classes | classes)

    def _read_styles(self, css: str) -> None:
        for block in re.sub(r"<!--|-->|/\*.*?(?:\*/|\Z)", "", css.lower(), flags=re.DOTALL).split("}"):
            selectors, _, style = block.rpartition("{")
            look = look_of("", {"style": style})._replace(left_out="line-through" in style)
            if not (look.left_out or look.script or is_symbol_font(look.font)):
                continue
            for selector in filter(str.strip, selectors.rpartition("{")[-1].split(",")):
                *outer, last = selector.replace(">", " ").split() or [selector]
                tag, *classes = last.split(".")
                outer_classes = {name for part in outer for name in part.split(".")[1:]}
                if classes or outer_classes or not outer:
                    self._rules.append(_Rule(tag, set(classes), outer_classes, look))

    def _end_table(self) -> None:
        table = self._open.pop()
        table.end_section()
        while table.rows and not any(table.rows[-1]):
            table.rows.pop()
        self._cells += len(table.rows) * table.width
        if not self._open or (runs := self._open[-1].runs) is None:
            return
        # A small table inside a cell only arranges that cell's text, such as one deviation over another.
        is_stack = len(table.rows) == 2 and table.width == 1 and len(self._open[-1].rows) > 1
        if len(table.rows) < 2 or is_stack:
            for value in filter(None, (value for row in table.rows for value in row)):
                if not isinstance(value, str):
                    runs.append(Run(f" {cell_text(value)} ", Look(left_out=True)))
                runs.append(Run(f" {value if isinstance(value, str) else value.text} ", Look()))
            table.rows = []


def read_html(path: Path, options: ReadOptions) -> Book:
    text, encoding = read_document(path, options)
    parser = _Parser(path, options)
    with parsing(path):
        parser.feed(text)
        parser.close()
    tables = [table for table in parser.tables if table.rows]
    if not tables:
        raise no_table(path)
    names = unique_names(
        " ".join(table.caption.split()) or (f"table_{number}" if len(tables) > 1 else path.stem)
        for number, table in enumerate(tables, 1)
    )
    book = Book(path, "html", [], encoding)
    for name, table in zip(names, tables, strict=True):
        merges = [merge for merge in table.merges if merge.rows.start < len(table.rows)]
        book.sheets.append(held_sheet(name, [workbook_row(path, row) for row in table.rows], merges))
    if parser.has_other_text:
        book.notice(Message("outside_tables", "What {name} holds outside its tables was left out.", name=path.name))
    if parser.is_cut_short and not re.search(r"</(?:body|html)>", text[-200:], re.IGNORECASE):
        book.notice(Message("cut_short", "{name} ends inside a table. Check that no rows are missing.", name=path.name))
    return book
