"""The review workbook: each distinct callout that needs a person."""

from ..files.book import Row
from ..options import Options


class Review:
    def add(self, text: str, options: Options, sheet: str, number: int, row: Row) -> None:
        """One row that needs a person. `text` and `options` are those that it was judged with."""
