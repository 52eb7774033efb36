"""TIFF, PNG, JPEG, HEIC, WebP and BMP, and the PDF that is made of them."""

import math
import warnings
import zlib
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from PIL import ExifTags, Image, ImageOps, ImageSequence, UnidentifiedImageError

from ..errors import UsageError
from ..extras import provide
from ..messages import Message
from .pages.document import PageLimits, TextLayer, too_long_to_convert, too_many_pixels
from .pdf.writer import ObjectWriter, stream
from .safety import damaged, parsing

_COLOUR_SPACES = {"1": "/DeviceGray", "L": "/DeviceGray", "RGB": "/DeviceRGB", "CMYK": "/DeviceCMYK"}
# For each EXIF orientation, the matrix that shows the stored picture upright on a page of one unit.
_UPRIGHT = {
    1: "1 0 0 1 0 0",
    2: "-1 0 0 1 1 0",
    3: "-1 0 0 -1 1 1",
    4: "1 0 0 -1 0 1",
    5: "0 -1 -1 0 1 1",
    6: "0 -1 1 0 0 1",
    7: "0 1 1 0 0 0",
    8: "0 1 -1 0 1 0",
}
_LONGEST_PAGE_POINTS = 14_400
_PREVIEW_OR_MASK = 0b101  # bits of a TIFF's NewSubfileType


def _formats(head: bytes) -> list[str]:
    if head[4:8] != b"ftyp":
        return ["TIFF", "PNG", "JPEG", "WEBP", "BMP"]
    provide("ocr")
    try:
        from pillow_heif import register_heif_opener
    except ModuleNotFoundError:
        raise UsageError(
            Message("missing_extra", "HEIC needs the optional pillow-heif package. Run: pip install pillow-heif")
        ) from None
    register_heif_opener()
    return ["HEIF"]


def _flattened(image: Image.Image, white_is_zero: bool) -> Image.Image:
    """In 1 or 8 bits, on white paper."""
    if white_is_zero and image.mode.startswith("I;16"):  # Pillow turns only 8 bits and fewer the right way round
        image = image.convert("F").point(lambda value: 65535 - value)
    if image.mode.startswith(("I", "F")):  # Pillow's own conversion would clip these to white
        image = image.convert("F")
        brightest: Any = image.getextrema()[1]
        return image.point(lambda value: value * (255 / (brightest or 1))).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")
    return image if image.mode in ("1", "L", "RGB") else image.convert("RGB")


class Picture:
    not_read: Sequence[Message] = ()

    def __init__(self, path: Path, limits: PageLimits) -> None:
        self._path = path
        self._turned: set[int] = set()  # Pillow turns a TIFF's frame, but not its resolution
        with ExitStack() as opened, parsing(path):
            # Given a name, Pillow maps an uncompressed TIFF into memory, and garbles one that is stored on its side.
            file = opened.enter_context(path.open("rb"))
            formats = _formats(file.read(8))
            try:
                with warnings.catch_warnings(action="ignore"):  # the limit on pixels is ours to state
                    self._file = Image.open(file, formats=formats)
            except Image.DecompressionBombError:
                raise too_many_pixels(path, limits.pixels) from None
            except UnidentifiedImageError:
                raise damaged(path, "TIFF, PNG, JPEG, HEIC, WebP, BMP") from None
            self._frames = self._pages(limits.pages)
            self.page_count = len(self._frames)
            # Every page goes into the PDF, whichever are read.
            if self.page_count > limits.pages:
                raise too_long_to_convert(path, limits.pages)
            if any(self.pixels(number) > limits.pixels for number in range(1, self.page_count + 1)):
                raise too_many_pixels(path, limits.pixels)
            self._opened = opened.pop_all()

    def _pages(self, most: int) -> list[int]:
        """A phone's further frames are previews and depth maps, and a TIFF may flag some of its own as such."""
        if self._file.format != "TIFF":
            return [self._file.tell()]
        pages = []
        for index, frame in enumerate(ImageSequence.Iterator(self._file)):
            tags = frame.getexif()
            if not tags.get(ExifTags.Base.NewSubfileType, 0) & _PREVIEW_OR_MASK:
                pages.append(index)
            if tags.get(ExifTags.Base.Orientation) in (5, 6, 7, 8):
                self._turned.add(index)
            if len(pages) > most:
                break
        return pages or [0]

    def _frame(self, number: int) -> Image.Image:
        with parsing(self._path):
            self._file.seek(self._frames[number - 1])
        return self._file

    def _orientation(self) -> int:
        """What is left for us to turn: Pillow turns a TIFF itself."""
        with parsing(self._path):
            value = None if self._file.format == "TIFF" else self._file.getexif().get(ExifTags.Base.Orientation)
        return int(value) if value in _UPRIGHT else 1

    def size(self, number: int) -> tuple[float, float]:
        width, height = self._frame(number).size
        return (height, width) if self._orientation() > 4 else (width, height)

    def text_layer(self, number: int) -> TextLayer:
        return TextLayer([], is_scan=True)

    def pixels(self, number: int) -> int:
        return math.prod(self._in_square_pixels(number))

    def _dpi(self, number: int) -> tuple[float, float]:
        """Across and down, as shown."""
        across, down = (float(dpi) for dpi in self._frame(number).info.get("dpi", (0, 0)))
        return (down, across) if self._orientation() > 4 or self._frames[number - 1] in self._turned else (across, down)

    def _in_square_pixels(self, number: int) -> tuple[int, int]:
        """A fax has 204 by 98 dpi."""
        (width, height), (across, down) = self.size(number), self._dpi(number)
        if not (min(across, down) > 30 and 1.05 < max(across, down) / min(across, down) < 8):
            return int(width), int(height)
        return round(width * max(down / across, 1)), round(height * max(across / down, 1))

    def _upright(self, number: int) -> Image.Image:
        with parsing(self._path), warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            frame = self._frame(number)
            white_is_zero = frame.format == "TIFF" and frame.getexif().get(ExifTags.Base.PhotometricInterpretation) == 0
            return _flattened(ImageOps.exif_transpose(frame), white_is_zero)

    def image(self, number: int) -> Image.Image:
        return self._upright(number).convert("L").resize(self._in_square_pixels(number))

    def _points(self, number: int) -> tuple[float, float]:
        (width, height), (across, down) = self.size(number), self._dpi(number)
        if not (max(across, down) > 96.5 and min(across, down) > 90):  # a camera's 72 dpi means nothing
            across = down = 300
        width, height = 72 * width / across, 72 * height / down
        shrink = min(1, _LONGEST_PAGE_POINTS / max(width, height))
        return width * shrink, height * shrink

    def _embedded(self, number: int) -> tuple[Any, str]:
        """The picture as a PDF object, and the matrix that shows it upright."""
        image = self._frame(number)
        entries: dict[str, Any]
        if image.format in ("JPEG", "MPO"):
            data, orientation, entries = self._path.read_bytes(), self._orientation(), {"/Filter": "/DCTDecode"}
            if image.mode == "CMYK" and "adobe" in image.info:  # stored inverted
                entries["/Decode"] = [1, 0] * 4
        else:
            image = self._upright(number)
            data, orientation, entries = zlib.compress(image.tobytes()), 1, {"/Filter": "/FlateDecode"}
        entries |= {"/Type": "/XObject", "/Subtype": "/Image", "/Width": image.width, "/Height": image.height}
        entries |= {"/ColorSpace": _COLOUR_SPACES[image.mode], "/BitsPerComponent": 1 if image.mode == "1" else 8}
        return stream(entries, data), _UPRIGHT[orientation]

    def as_pdf(self, folder: Path) -> Path:
        target = folder / "pages.pdf"
        with target.open("wb") as file:
            file.write(b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
            writer = ObjectWriter(file)
            tree, pages = writer.reserve(), []
            for number in range(1, self.page_count + 1):
                (width, height), (picture, upright) = self._points(number), self._embedded(number)
                content = f"{width:.4f} 0 0 {height:.4f} 0 0 cm {upright} cm /Scan Do".encode()
                page = {"/Type": "/Page", "/Parent": tree, "/MediaBox": [0, 0, width, height]}
                page["/Resources"] = {"/XObject": {"/Scan": writer.write(picture)}}
                page["/Contents"] = writer.write(stream({}, content))
                pages.append(writer.write(page))
            writer.write({"/Type": "/Pages", "/Kids": pages, "/Count": len(pages)}, tree)
            writer.finish({"/Root": writer.write({"/Type": "/Catalog", "/Pages": tree})})
        return target

    def close(self) -> None:
        self._opened.close()
