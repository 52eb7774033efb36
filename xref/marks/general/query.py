"""What a note on untoleranced sizes says, as values."""

from typing import NamedTuple


class Grade(NamedTuple):
    number: int
    roles: frozenset[str]
    system: str | None


class Query(NamedTuple):
    grades: tuple[Grade, ...]
    systems: frozenset[str]
    language: str | None  # chinese or cyrillic
