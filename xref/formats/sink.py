"""Writing a list with more columns. A sink is given each sheet's top rows, then its data a block at a time."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from .book import Row, Sheet, cell_text, unique_names
from .values import plain_value


class Added(NamedTuple):
    """The columns that one sheet gains."""

    columns: dict[str, str]  # with their SQL types
    beside_titles: Sequence[Any]  # what they hold in a row above the heading, where each row must be a record
    refreshed: list[int | None]  # where each stands already
    read: list[int]  # the columns that they are made from
    heading_row: int | None
    width: int  # of the sheet


class OurColumns(NamedTuple):
    """How to tell the added columns of an earlier output, and a person's work in them."""

    is_ours: Callable[[str], object]
    groups: Callable[[Iterable[str]], list[list[str]]]
    holds_hand_work: Callable[..., bool]  # given a group's values


class Sink(ABC):
    skips_blank_rows = False  # if so, a row without cells comes with None for its results

    # Prepares some added cells for `write`, as parts that can be joined with +. It may run in another process.
    render: Callable[[Sequence[Any]], Any] = tuple

    @abstractmethod
    def start(self, sheet: Sheet, added: Added, titles: list[Row], headings: list[str]) -> None: ...

    @abstractmethod
    def write(self, rows: list[Row], rendered: Sequence[Any]) -> None: ...

    def copy(self, sheet: Sheet) -> bool:
        """Carry over a sheet that has no callouts, if the format has room for it."""
        return False


def plain_values(cells: Sequence[Any]) -> Any:
    return list(map(plain_value, cells))


class RecordSink(Sink):
    """A format with named fields and no place for a title, so title rows become records too."""

    render = staticmethod(plain_values)

    @abstractmethod
    def declare(self, sheet: Sheet, names: list[str]) -> None: ...

    def start(self, sheet: Sheet, added: Added, titles: list[Row], headings: list[str]) -> None:
        self.added = added.columns
        self.declare(sheet, unique_names(headings, self.added))
        rows = [(row + [""] * len(headings))[: len(headings)] for row in titles if any(map(cell_text, row))]
        self.write(rows, [self.render(added.beside_titles)] * len(rows))
