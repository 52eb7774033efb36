"""Units that a heading or a column gives for the numbers of a row."""

import re

from ..reading.list_words import heading_meanings
from ..reading.tokens import meanings_of
from ..reading.vocabulary import UNITS

_MAY_BE_UNIT = re.compile(r"[\s,，(（\[/]([^\W\d_]+)[.)）\]\s]*$|[,，(（] ?([^\W\d_]+)")
_LEADING_NUMBER = re.compile(r"[Øø⌀∅φΦϕфФ]?\s?(?:\d+ (?=\d+/))?\d+(?:[.,/]\d+)?")
_OWN_UNIT = re.compile(r'\s*(?:мм|mm|см|cm|in|дюйм|毫米|厘米|英寸|["″]|[мm]\s)')


def _units(word: str) -> frozenset[str]:
    is_letter = len(word) == 1 and word.isupper()  # Размер М names a dimension
    return frozenset() if is_letter or len(word) > 20 else UNITS.intersection(meanings_of(word))


def heading_unit(heading: str) -> str | None:
    """Its last word, or one after a comma: a heading of two rows may be Размеры, см диаметр."""
    words = (last or after_comma for last, after_comma in _MAY_BE_UNIT.findall(heading[:200]))
    return next((word for word in words if _units(word) and not heading_meanings(word)), None)


def size_unit(word: str, counts_stock: bool = False) -> str | None:
    """The word, if it says that sizes are not in mm. Stock is counted in metres or feet."""
    word = word.strip(". ")
    units = _units(word) - {"mm"} - ({"m", "other_unit"} if counts_stock else set())
    return word if units and word.isalpha() else None


def with_unit(text: str, unit: str) -> str:
    """A cell's own unit outranks the column's. The reader refuses a unit that stands apart from the size."""
    number = _LEADING_NUMBER.match(text)
    if number is None:
        return f"{text} {unit}"
    rest = text[number.end() :]
    return text if _OWN_UNIT.match(rest) else f"{number[0]} {unit} {rest.strip()}".strip()
