"""What a scanned sheet says of its marks beyond their own text."""

import math
from dataclasses import replace

from ..formats.pages.passage import Passage, Point
from ..messages import Message
from ..reading.place import Place
from ..reading.tokens import line_of
from .hits import Hit

_TITLE_BLOCK_REACH = 22  # digit heights between neighbouring cells
_LEANED = Message(
    "leaned_on_table",
    "Some strokes were unclear, and OCR took the reading that agrees with our table. So the page does not confirm it.",
)


def _middle(passage: Passage) -> Point:
    xs, ys = zip(*(corner for quad in passage.quads if quad for corner in quad), strict=True)
    return (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2


def _is_one_block(cells: list[Passage]) -> bool:
    """A sheet of several parts has a title block for each."""
    quad = next(filter(None, cells[0].quads))
    reach = _TITLE_BLOCK_REACH * math.dist(quad.top_left, quad.bottom_left) / 1.55
    joined, apart = [_middle(cells[0])], [_middle(cell) for cell in cells[1:]]
    for place in joined:
        joined += [other for other in apart if math.dist(place, other) < reach]
        apart = [other for other in apart if math.dist(place, other) >= reach]
    scales = sum(":" in cell.text and any(map(str.isdigit, cell.text)) for cell in cells)
    return not apart and scales <= 1


def _names_a_shaft(title: str) -> bool:
    """Вал, Вал ведущий or Ось рычага, but not Вал в сборе or Вал-шестерня."""
    line = line_of(title)
    first, rest = line.tokens[0], line.tokens[1 : len(line)]
    if not first.meanings & {"shaft", "shaft_name", "pin"} or "genitive" in first.meanings:
        return False
    return all(token.is_word and not token.meanings & {"preposition", "list", "with"} for token in rest)


def _names_other_parts(cell: str) -> bool:
    """As the title of an assembly does, or a row of its list of parts."""
    first = line_of(cell).tokens[0].meanings
    return "сбор" in cell.lower() or "装配" in cell or ("part" in first and "genitive" not in first)


def shaft_title(passages: list[Passage]) -> str | None:
    """The title of a sheet that shows one part, where that is a shaft."""
    cells = [passage for passage in passages if passage.context.place is Place.TITLE_BLOCK]
    titles = [cell.text for cell in cells if _names_a_shaft(cell.text)]
    has_other_parts = any(map(_names_other_parts, (cell.text for cell in cells)))
    return titles[0].capitalize() if len(titles) == 1 and not has_other_parts and _is_one_block(cells) else None


def with_sheet_clues(hit: Hit, passage: Passage, title: str | None) -> Hit:
    kind, answer = hit.mark_kind, hit.answer
    if hit.candidates:
        return hit
    # A length such as 8Н may be the width of a slot in the shaft.
    is_diameter = "Ø" in hit.text or "ØØ" in passage.text[: hit.start].rpartition("\n")[2]
    shafts = [rival.answer for rival in kind.rivals(answer) if "shaft" in rival.traits] if title and is_diameter else []
    if len(shafts) == 1:
        why = Message(
            "by_title", "Read as a shaft, since the sheet shows one part, titled “{title}”. A bore in it is a hole.",
            title=title,
        )  # fmt: skip
        answer = kind.with_warning(shafts[0], why)
    if any(hit.start < span.stop and span.start < hit.end for span in passage.leanings):
        answer = kind.with_warning(kind.as_tabled(answer), _LEANED)
    return replace(hit, answer=answer)
