"""Access to the CSV files in the two data folders."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ..messages import Message, term


def read_rows(folder: str, name: str) -> list[dict[str, str]]:
    """The rows of `name`.csv in legacy_data or modern_data."""
    # Not importlib.resources: importing it costs more than reading every table.
    directory = Path(import_module(f"xref_{folder}_data").__path__[0])
    with (directory / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        headings, *rows = filter(None, csv.reader(file))
    return [dict(zip(headings, row, strict=True)) for row in rows]


class DataTable(NamedTuple):
    """A CSV file that the export and the Sources page list. Each row has `evidence` and `source`."""

    folder: str
    name: str
    title: Message

    def rows(self) -> list[dict[str, str]]:
        return read_rows(self.folder, self.name)


@dataclass(frozen=True)
class Source:
    id: str
    title: Message
    url: str


@cache
def sources() -> dict[str, Source]:
    rows = read_rows("legacy", "sources") + read_rows("modern", "sources")
    return {row["id"]: Source(row["id"], term(row["title"]), row["url"]) for row in rows}


def source_title(source: str) -> str:
    """The title of one of our sources. A user's source is its own title."""
    known = sources().get(source)
    return known.title if known else source
