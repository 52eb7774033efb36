"""What a database must offer for results to be kept beside its tables."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from ...errors import FileError
from ...messages import Message
from ..book import Row


@dataclass(frozen=True)
class Source:
    """A user's table or view."""

    name: str
    headings: list[str]
    joins_on: Literal["primary key", "rowid", "nothing"]
    key: list[str]
    rows: Callable[[], Iterator[Sequence[Any]]]  # the cells, then the key
    result_key: Sequence[str] = ()  # what the key is called in the table of results


class Store(Protocol):
    """A database inside one transaction. Its tables are added to and emptied, never dropped, so views on them last."""

    def source(self, name: str) -> Source: ...

    def exists(self, table: str) -> bool: ...

    def own_columns(self, table: str) -> list[str] | None:
        """None unless the table is there and we made it."""

    def records(self, table: str) -> Iterator[dict[str, Any]]: ...

    def keys_still_hold(self, source: Source, table: str) -> bool:
        """Whether results with no xref_source can be matched by their key alone."""

    def create(self, table: str, columns: Mapping[str, str], keyed_as: Source | None) -> None: ...

    def add_column(self, table: str, name: str, kind: str) -> None: ...

    def clear(self, table: str, source: Source) -> None: ...

    def insert(self, table: str, names: list[str], rows: Iterable[Row], keyed_as: Source | None) -> None: ...


def foreign_table(name: str) -> FileError:
    return FileError(
        Message(
            "foreign_table",
            "The database has a table {name} that xref did not make. Rename it, or write elsewhere with -o.",
            name=name,
        )
    )


def columns_at_risk(name: str, columns: Iterable[str]) -> FileError:
    return FileError(
        Message(
            "foreign_table",
            "The table {name} has columns that would be lost: {columns}. Rename it, or write elsewhere with -o.",
            name=name,
            columns=", ".join(sorted(columns)),
        )
    )
