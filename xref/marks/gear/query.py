"""What a gear's mark says, as values."""

from typing import NamedTuple


class Query(NamedTuple):
    degrees: tuple[int, ...]
    letters: str
    standard: str  # as written, or empty
    language: str | None  # chinese or cyrillic, of the mark or else of its document
    has_rest: bool
