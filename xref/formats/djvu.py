"""Reading DjVu with djvu-rs. Places are in the points of the PDF that is made of it."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from statistics import median_low
from typing import TYPE_CHECKING, Any, NamedTuple

import djvu_rs
from pypdf import PdfWriter

from ..messages import Message
from .pages.document import PageLimits, TextLayer, too_long_to_convert, too_many_pixels
from .pages.layout import passages_of
from .pages.words import Frame, Glyph
from .safety import parsing

if TYPE_CHECKING:
    from PIL.Image import Image

_TURNS = {5: 90, 2: 180, 6: 270}


class _Box(NamedTuple):
    """A zone, in the frame of its line."""

    text: str
    start: float
    end: float
    top: float
    bottom: float


def _lines(zone: Any) -> Iterator[list[Any]]:
    """The smallest zones of each line."""
    if zone["kind"] in ("Line", "Word") or not zone["children"]:
        yield [word for word in zone["children"] if word["kind"] == "Word"] or [zone]
    else:
        for child in zone["children"]:
            yield from _lines(child)


def _angle(zones: list[Any]) -> float:
    """A zone has no direction, so the order of the words tells it, or else the shape of the only one."""
    first, last = zones[0]["rect"], zones[-1]["rect"]
    across, down = last["x"] - first["x"], last["y"] - first["y"]
    longest = max(zones, key=lambda zone: len(zone["text"].strip()))
    if len(longest["text"].strip()) > 2 and longest["rect"]["height"] > 1.2 * longest["rect"]["width"]:
        return 90 if down > 0 else 270
    return 180 if across < -first["height"] else 0


def _glyphs(zones: list[Any], scale: float) -> Iterator[Glyph]:
    angle = _angle(zones)
    frame, boxes = Frame(angle), []
    for zone in zones:
        rect = zone["rect"]
        x0, y0 = frame.of((rect["x"] * scale, rect["y"] * scale))
        x1, y1 = frame.of(((rect["x"] + rect["width"]) * scale, (rect["y"] + rect["height"]) * scale))
        if text := " ".join("".join(char if char >= " " else " " for char in zone["text"]).split()):
            boxes.append(_Box(text, min(x0, x1), max(x0, x1), min(y0, y1), max(y0, y1)))
    if not boxes:
        return
    usual = max(boxes[:3], key=lambda box: box.bottom - box.top)
    height = max(usual.bottom - usual.top, 1)
    bottom = median_low(box.bottom for box in boxes) if len(boxes) > 4 else boxes[0].bottom
    for box in boxes:
        # Boxes hug the ink, so only a capital or a figure well off the line is raised, lowered or stacked.
        is_tall = any(char.isupper() or char.isdigit() for char in box.text)
        is_apart = is_tall and abs((box.top + box.bottom) / 2 - (bottom - height / 2)) > 0.28 * height
        baseline, size = (box.bottom, box.bottom - box.top) if is_apart else (bottom, height)
        width = (box.end - box.start) / len(box.text)
        for index, char in enumerate(box.text + ("" if is_apart else " ")):
            origin = frame.on_page(box.start + index * width, baseline - 0.1 * size)
            yield Glyph(char, origin, angle, width, max(1.2 * size, 1))


def _take_out_turns(content: bytearray) -> list[int]:
    """Each page's turn clockwise, from the flags of its INFO chunk, which are then set to upright."""
    turns, at = [], len(b"AT&T")
    while at + 12 <= len(content):
        name, length = content[at : at + 4], int.from_bytes(content[at + 4 : at + 8])
        if name == b"INFO":
            flags = at + 17
            turns.append(_TURNS.get(content[flags] & 7, 0) if length >= 10 else 0)
            if turns[-1]:
                content[flags] = content[flags] & ~7 | 1
        at += 12 if name == b"FORM" else 8 + length + length % 2
    return turns


class Djvu:
    not_read: Sequence[Message] = ()

    def __init__(self, path: Path, limits: PageLimits) -> None:
        self._path = path
        with parsing(path):
            # djvu-rs turns a page when it draws it, but not its size or its PDF. So we do all the turning.
            content = bytearray(path.read_bytes())
            self._turns = dict(enumerate(_take_out_turns(content), 1))
            is_turned = any(self._turns.values())
            self._file = djvu_rs.Document.from_bytes(bytes(content)) if is_turned else djvu_rs.Document.open(str(path))
            self.page_count = self._file.page_count()
            # Every page goes into the PDF, whichever are read.
            if self.page_count > limits.pages:
                raise too_long_to_convert(path, limits.pages)
            if any(self.pixels(number) > limits.pixels for number in range(1, self.page_count + 1)):
                raise too_many_pixels(path, limits.pixels)

    def size(self, number: int) -> tuple[float, float]:
        page = self._file.page(number - 1)
        width, height = page.width * 72 / page.dpi, page.height * 72 / page.dpi
        return (height, width) if self._turns.get(number, 0) % 180 else (width, height)

    def _shown(self, glyphs: Iterable[Glyph], number: int) -> Iterator[Glyph]:
        turn, (width, height) = self._turns.get(number, 0), self.size(number)
        frame, left, top = Frame(turn), width * (turn in (90, 180)), height * (turn in (180, 270))
        for glyph in glyphs:
            x, y = frame.on_page(*glyph.origin)
            yield glyph._replace(origin=(left + x, top + y), angle=glyph.angle + turn)

    def text_layer(self, number: int) -> TextLayer:
        with parsing(self._path):
            page = self._file.page(number - 1)
            layer, scale = page.text_layer(), 72 / page.dpi
        lines = (line for zone in (layer["zones"] if layer else ()) for line in _lines(zone))
        glyphs = self._shown((glyph for line in lines for glyph in _glyphs(line, scale)), number)
        return TextLayer(passages_of(list(glyphs)), is_scan=True)

    def pixels(self, number: int) -> int:
        page = self._file.page(number - 1)
        return page.width * page.height

    def image(self, number: int) -> "Image":
        with parsing(self._path):
            page = self._file.page(number - 1)
            image: Image = page.render(400 if page.dpi > 400 else None).to_pil().convert("L")
        return image.rotate(-self._turns.get(number, 0), expand=True)

    def as_pdf(self, folder: Path) -> Path:
        target = folder / "pages.pdf"
        with parsing(self._path):
            self._file.write_pdf(str(target), dpi=300, ccitt_g4=True)
        if any(self._turns.values()):
            writer = PdfWriter(clone_from=target)
            for number, page in enumerate(writer.pages, 1):
                page.rotate(self._turns.get(number, 0))
            writer.write(target)
        return target

    def close(self) -> None:
        """djvu-rs keeps no file open."""
