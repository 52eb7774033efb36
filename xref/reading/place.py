"""Where a text stands."""

from enum import Enum
from typing import NamedTuple


class Place(Enum):
    TYPED = "typed"  # a query, or a cell of a callout column
    PROSE = "prose"
    DIMENSION_LINE = "dimension-line"
    TITLE_BLOCK = "title-block"  # or another table on a drawing

    @property
    def in_document(self) -> bool:
        """A document must show that something is a mark. A person who types it has said so."""
        return self is not Place.TYPED


class Context(NamedTuple):
    """What a document knows about one of its texts."""

    place: Place = Place.PROSE
    heading: str = ""  # of its column, or the name of its field; read as if it stood before the text


IN_PROSE, ON_DIMENSION_LINE, IN_TITLE_BLOCK = map(Context, (Place.PROSE, Place.DIMENSION_LINE, Place.TITLE_BLOCK))
