"""JSON, which is held in memory, and JSON Lines, which is streamed."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ...errors import FileError
from ...messages import Message, term
from .. import encoding as encodings
from ..book import Book, ReadOptions, Row, Sheet, check_extent, unique_names
from ..held import no_table, read_document
from ..safety import MAX_CELL_CHARACTERS, cell_too_long, damaged, parsing, reading, too_large
from .values import cells_of, json_text, parse

_MAX_LINE_CHARACTERS, _MAX_KEYS = 4_000_000, 16_384
_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def _parsed(text: str, path: Path, first_line: int = 1) -> Any:
    try:
        value = parse(text)
        if _ESCAPED_SURROGATE.search(text):
            json_text(value).encode()  # half of a pair could not be written
        return value
    except (ValueError, RecursionError) as error:
        line = first_line + (error.lineno - 1 if isinstance(error, json.JSONDecodeError) else 0)
        raise FileError(
            Message(
                "damaged_file",
                "Line {line} of {name} is not valid JSON. Mend it, or export the list again.",
                line=line,
                name=path.name,
            )
        ) from None


def _sheet(name: str, records: Callable[[], Iterable[Any]], path: Path) -> tuple[Sheet, int]:
    """The sheet and its width. The records are gone through once first, since a key may appear late."""
    keys: dict[str, Any] = {}
    total = objects = width = 0
    for record in records():
        total += 1
        if isinstance(record, dict):
            objects += 1
            keys |= record
        width = max(width, len(keys), len(record) if isinstance(record, list) else 1)
        if width > _MAX_KEYS:
            raise FileError(
                Message("too_large", "{name} has over {limit} columns. Split it.", name=path.name, limit=_MAX_KEYS)
            )
    if 0 < objects < total:
        raise damaged(path, term("only some of its rows are objects"))

    def rows() -> Iterator[Row]:
        if objects:
            yield list(keys)
        for record in records():
            with parsing(path):
                row = cells_of(map(record.get, keys) if objects else record if isinstance(record, list) else [record])
            if any(isinstance(value, str) and len(value) > MAX_CELL_CHARACTERS for value in row):
                raise cell_too_long(path)
            yield row

    return Sheet(name, rows, lambda: total, has_fields=bool(objects)), width


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict | list) for item in value)


def _tables(members: dict[str, Any], book: Book, prefix: str = "") -> Iterator[tuple[str, list[Any]]]:
    """The arrays of rows in an object, by their keys."""
    heading, data = members.get("columns"), members.get("data", members.get("rows"))
    if isinstance(heading, list) and isinstance(data, list) and all(isinstance(row, list) for row in data):
        key = "data" if "data" in members else "rows"  # as pandas and many services write a table
        members = {name: value for name, value in members.items() if name != "columns"} | {key: [heading, *data]}
    for key, value in members.items():
        if _is_table(value):
            yield prefix + key, value
        elif isinstance(value, dict):
            yield from _tables(value, book, f"{prefix}{key}.")
        else:
            name = book.path.name
            book.notice(Message("outside_tables", "What {name} holds outside its tables was left out.", name=name))


def read_json(path: Path, options: ReadOptions) -> Book:
    text, encoding = read_document(path, options)
    document, book = _parsed(text, path), Book(path, "json", [], encoding)
    with parsing(path):
        tables = list(_tables(document, book)) if isinstance(document, dict) else [(path.stem, document)]
    if not tables and not any(isinstance(value, dict | list) for value in document.values()):
        tables = [(path.stem, [document])]  # a single record
        book.notices.clear()
    if not document or not tables or not isinstance(document, dict | list):
        raise no_table(path)
    for name, (_, records) in zip(unique_names(key for key, _ in tables), tables, strict=True):
        sheet, width = _sheet(name, records.__iter__, path)
        check_extent(path, width * len(records), options)
        book.sheets.append(sheet)
    return book


def _lines(path: Path, encoding: str) -> Iterator[Any]:
    with reading(path), path.open(encoding=encoding) as text:
        try:
            for number, line in enumerate(iter(partial(text.readline, _MAX_LINE_CHARACTERS), ""), 1):
                if len(line) == _MAX_LINE_CHARACTERS:
                    raise too_large(f"{path.name}:{number}", _MAX_LINE_CHARACTERS)
                if source := line.strip("\ufeff\x1a \t\n"):
                    yield _parsed(source, path, number)
        except UnicodeError:
            raise encodings.undecodable(path.name, encoding) from None


def read_json_lines(path: Path, options: ReadOptions) -> Book:
    with path.open("rb") as file:
        encoding = encodings.checked(options.encoding) if options.encoding else encodings.detect(file)
    sheet, _ = _sheet(path.stem, partial(_lines, path, encoding), path)
    return Book(path, "jsonl", [sheet], encoding)
