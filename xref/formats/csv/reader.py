"""CSV and TSV as people save them."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TextIO

from ...errors import FileError, UsageError
from ...messages import Message, term
from .. import encoding as encodings
from ..book import Book, ReadOptions, Row, Sheet
from ..safety import MAX_CELL_CHARACTERS, cell_too_long, damaged, reading

_BLOCK_CHARACTERS, _MAX_LINE_CHARACTERS = 1 << 15, 1 << 22
_SEP_LINE = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^,;\t|\r\n])"[^"]*(?:""[^"]*)*"')
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def read_csv(path: Path, options: ReadOptions) -> Book:
    with path.open("rb") as file:
        encoding = encodings.checked(options.encoding) if options.encoding else encodings.detect(file)
    with path.open(encoding=encoding, errors="replace", newline="") as text:
        try:
            sample = text.read(1 << 17)
        except UnicodeError:  # UTF-16 asked for, with no byte-order mark
            raise encodings.undecodable(path.name, encoding) from None
    if len(re.findall(r"[\x00-\x08]", sample)) > len(sample) // 100 + 2:
        raise damaged(path, term("it is not text"))
    skip = len(sample) - len(sample.lstrip("\ufeff"))
    declared = _SEP_LINE.match(sample, skip)
    skip = declared.end() if declared else skip
    delimiter = options.delimiter or (declared[1] if declared else _find_delimiter(sample[skip:], path))
    book = Book(path, "csv", [], encoding, delimiter, names_sheets=False)
    book.listed_as = ".tsv" if delimiter == "\t" and path.suffix.lower() != ".csv" else ".csv"

    blocks = partial(_blocks, book, encoding, skip)
    book.sheets.append(
        Sheet(path.stem, lambda: chain.from_iterable(blocks()), partial(_count_lines, path), blocks=blocks)
    )
    return book


def _count_lines(path: Path) -> int:
    with path.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 20), b""))


def _find_delimiter(sample: str, path: Path) -> str:
    """The delimiter that most lines have, and have equally often."""
    lines = [line for line in re.split(r"[\r\n]+", _QUOTED.sub("x", sample))[:500] if line.strip()]
    scores = {}
    for delimiter in "\t;,|":
        counts = [line.count(delimiter) for line in lines]
        if not any(counts):
            continue
        usual, agreeing = Counter(filter(None, counts)).most_common(1)[0]
        # A comma between digits may be a decimal one, so it is no proof of columns; a heading's commas are.
        certain = [delimiter in _DECIMAL_COMMA.sub("", line) for line in lines]
        first = counts.index(usual)
        if 2 * sum(certain) >= len(lines) or (
            certain[first] and 3 * sum(map(bool, counts[first:])) > 2 * len(counts[first:]) > 2
        ):
            scores[delimiter] = sum(certain) + agreeing
    if scores:
        return max(scores, key=scores.__getitem__)
    if lines and all(re.match(r"\d+,\d", line) for line in lines):
        raise UsageError(
            Message(
                "which_delimiter",
                "The commas in {name} may part columns or decimals. Add a heading row, or give --delimiter.",
                name=path.name,
            )
        )
    unquoted = "\n".join(lines)
    return "\t" if path.suffix.lower() == ".tsv" or {",", ";"} <= set(unquoted) else ";" if "," in unquoted else ","


def _read_line(text: TextIO, path: Path) -> str:
    line = text.readline(_MAX_LINE_CHARACTERS)
    if len(line) == _MAX_LINE_CHARACTERS:
        raise FileError(
            Message(
                "too_large",
                "A line of {name} is over the limit of {limit} characters. Put each row on a line of its own.",
                name=path.name,
                limit=_MAX_LINE_CHARACTERS,
            )
        )
    return line


def _blocks(book: Book, encoding: str, skip: int) -> Iterator[list[Row]]:
    """Rows, a block at a time. Only a block that is not strict CSV is read record by record."""
    with reading(book.path), book.path.open(encoding=encoding, newline="") as text:
        try:
            text.read(skip)
            done = width = 0
            while block := text.read(_BLOCK_CHARACTERS) + _read_line(text, book.path):
                block = block.removesuffix("\x1a")  # DOS ends a file with Ctrl-Z
                lines = list(io.StringIO(block, newline=""))
                try:
                    rows = list(csv.reader(lines, delimiter=book.delimiter, strict=True))
                except csv.Error:
                    rows = []
                if len(rows) < len(lines) and (not rows or any(_may_hold_rows(row, book.delimiter) for row in rows)):
                    rows = list(_mended_rows(book, deque(lines), text, done, width))
                done += len(rows)
                width = len(rows[-1]) if rows and any(rows[-1]) else width
                yield rows
        except UnicodeError:
            raise encodings.undecodable(book.path.name, encoding) from None


def _mended_rows(book: Book, pending: deque[str], text: TextIO, done: int, width: int) -> Iterator[Row]:
    """1С and FoxPro write quotes without escaping them. Such a quote is kept as part of its cell."""
    used: list[str] = []

    def feed() -> Iterator[str]:
        while line := pending.popleft() if pending else _read_line(text, book.path):
            used.append(line)
            yield line

    while pending:
        used.clear()
        done += 1
        try:
            row = next(csv.reader(feed(), delimiter=book.delimiter, strict=True))
        except csv.Error as error:
            row = _split_literally(used[0].rstrip("\r\n"), book.delimiter)
            # A line with all its cells is a whole row, whatever its quotes say.
            whole = len(used) == 1 or len(row) == width > 1 or (width == 1 and "limit" not in str(error))
            if max(map(len, row)) > MAX_CELL_CHARACTERS or (
                "limit" in str(error) and not _rows_alike(used, book, width)
            ):
                raise cell_too_long(book.path) from None
            if not whole:
                raise FileError(
                    Message(
                        "damaged_file",
                        "Row {row} of {name} opens a quote that is never closed. Close it or take it out.",
                        row=done,
                        name=book.path.name,
                    )
                ) from None
            pending.extendleft(reversed(used[1:]))
            book.notice(_stray_quotes(done))
        else:
            if len(used) > 1 and _may_hold_rows(row, book.delimiter):
                lines = [_split_literally(line.rstrip("\r\n"), book.delimiter) for line in used]
                if _are_rows(lines, width or len(row)):
                    row = lines[0]
                    pending.extendleft(reversed(used[1:]))
                    book.notice(_stray_quotes(done))
                elif _resemble_rows(lines, width or len(row)):
                    book.notice(
                        Message(
                            "swallowed_rows",
                            "A quote in row {row} makes one cell of {count} lines that look like rows. If they are "
                            "rows, take the quote out.",
                            row=done,
                            count=len(used),
                        )
                    )
        width = len(row) or width
        yield row


def _stray_quotes(row: int) -> Message:
    return Message("stray_quote", "Stray quotes, first in row {row}, were kept as text.", row=row)


def _may_hold_rows(row: Row, delimiter: str) -> bool:
    """Two stray quotes, such as inch or ditto marks, make one valid cell of all the rows between them."""
    return any(("\n" in cell or "\r" in cell) and (delimiter in cell or len(row) == 1) for cell in row)


def _are_rows(lines: list[Row], width: int) -> bool:
    """Whether the lines of one record are whole rows, beyond what a true cell of several lines would be by chance."""
    filled = [line for line in lines if any(line)]
    if width < 2 or len(filled) < 2 or any(len(line) != width for line in filled):
        return False
    if any(cell.startswith(" ") for line in filled for cell in line[1:]):  # the commas of prose
        return False
    numbered = {line[0].lstrip('"')[:1].isdigit() for line in filled}
    is_mark = any(re.fullmatch(r'-?"-?|[^"]*\d"', cell) for cell in filled[-1])
    if len(filled) == 2:
        return is_mark and numbered == {True}
    return len(numbered) == 1 and all(line[0] for line in filled)


def _resemble_rows(lines: list[Row], width: int) -> bool:
    if width == 1:
        return len(lines) > 2 or bool(re.search(r'\d/\d+"$|^"$', lines[-1][0]))
    return 2 * sum(len(line) >= width for line in lines[1:]) >= len(lines) - 1


def _rows_alike(lines: list[str], book: Book, width: int) -> bool:
    """Whether what ran into the cell limit is ordinary rows after a stray quote."""
    return width > 1 and 2 * sum(line.count(book.delimiter) == width - 1 for line in lines) > len(lines) > 1


def _split_literally(line: str, delimiter: str) -> Row:
    mark = re.escape(delimiter)
    cells = re.finditer(rf'(?:^|(?<={mark}))(?:"((?:[^"]|"")*+)"(?={mark}|$)|([^{mark}]*))(?:{mark}|$)', line)
    return [cell[2] if cell[1] is None else cell[1].replace('""', '"') for cell in cells]
