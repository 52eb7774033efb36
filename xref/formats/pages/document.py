"""What a PDF, a DjVu and a picture have in common, and the limits on them."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from ...errors import FileError, UsageError
from ...messages import Message
from .passage import Passage, Quad

if TYPE_CHECKING:
    from PIL.Image import Image

Area = tuple[float, float, float, float]  # left, top, right and bottom, as the page is shown


@dataclass(frozen=True)
class PageLimits:
    file_bytes: int = 2_000_000_000
    pages: int = 5000  # in one run
    ocr_pages: int = 5000
    pixels: int = 150_000_000  # of one page; A0 at 300 dpi has 139 million


class TextLayer(NamedTuple):
    passages: list[Passage]
    is_scan: bool
    drawn_areas: tuple[Area, ...] = ()  # pictures and outlines beside the text, which may hold lettering
    has_hidden_text: bool = False  # which is left out
    typed_on: Sequence[Passage] = ()  # fields and comments, which a picture of the page lacks


class Pages(Protocol):
    """Pages count from 1. Places are in the document's units: points, or a picture's pixels."""

    page_count: int
    not_read: Sequence[Message]

    def size(self, number: int) -> tuple[float, float]:
        """Width and height as shown."""

    def text_layer(self, number: int) -> TextLayer: ...

    def pixels(self, number: int) -> int:
        """How many `image` would have, without decoding it."""

    def image(self, number: int) -> "Image": ...

    def as_pdf(self, folder: Path) -> Path:
        """The file itself, or a PDF of it written in `folder`."""

    def close(self) -> None: ...


class Highlight(NamedTuple):
    text: str
    quads: Sequence[Quad]
    is_doubtful: bool


class PagesCopy(Protocol):
    """The pages with notes. It is written to `scratch`, and errors name `target`."""

    is_forbidden: bool

    def strip(self, scratch: Path, target: Path, numbers: Collection[int] | None) -> int: ...

    def write(
        self, notes: Mapping[int, Sequence[Highlight]], scratch: Path, target: Path, folder: Path, read: Collection[int]
    ) -> None: ...


def too_many_pixels(path: Path, limit: int) -> FileError:
    return FileError(
        Message(
            "too_large",
            "A page of {name} is over the limit of {limit} megapixels. Scan it at a lower resolution, or in parts.",
            name=path.name,
            limit=limit // 10**6,
        )
    )


def too_many_pages(path: Path, limit: int) -> FileError:
    return FileError(
        Message(
            "too_large",
            "{name} has more pages to read than the limit of {limit}. "
            "Choose some, as in: xref annotate --pages 1-{limit}",
            name=path.name,
            limit=limit,
        )
    )


def too_long_to_convert(path: Path, limit: int) -> FileError:
    return FileError(
        Message("too_large", "{name} is over the limit of {limit} pages. Split it.", name=path.name, limit=limit)
    )


def chosen_pages(pages: str | None, count: int) -> list[int]:
    """The numbers that a text such as `1-5,9,20-` names."""
    if pages is None:
        return list(range(1, count + 1))
    chosen: set[int] = set()
    for part in pages.split(","):
        found = re.fullmatch(r"\s*(\d{1,9})\s*(?:([-–])\s*(\d{1,9})?\s*)?", part)
        first, last = (int(found[1]), int(found[3] or (count if found[2] else found[1]))) if found else (0, 0)
        if not 1 <= first <= last <= count:
            raise UsageError(
                Message("bad_option", "Give pages from 1 to {count}, in a form such as 1-5,9.", count=count)
            )
        chosen.update(range(first, last + 1))
    return sorted(chosen)


def page_ranges(numbers: list[int]) -> str:
    """The reverse of `chosen_pages`."""
    present = set(numbers)
    firsts = (number for number in numbers if number - 1 not in present)
    lasts = (number for number in numbers if number + 1 not in present)
    return ",".join(
        str(first) if first == last else f"{first}-{last}" for first, last in zip(firsts, lasts, strict=True)
    )
