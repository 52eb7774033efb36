"""What is on a PDF page: its characters, its drawn lines, and whether it is a scan. Callers hold the pdfium lock."""

import ctypes
import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .document import Area
from .passage import Point
from .words import Glyph, Stroke

# The Symbol font's own codes, which a file gives bare or moved to U+F000.
_SYMBOL_FONT = dict(zip("ÆfFjÑ´±GP+-", "ØØØØ∇×±ГП+-", strict=True))
_LINE_END_HYPHENS = (0x02, 0xFFFE)  # as pdfium gives them
_MOST_RULE_SEGMENTS, _THICKEST_RULE = 400, 2.5
_SMALLEST_PICTURE, _LARGEST_LETTER = 12, 30  # points
_FEWEST_LETTERS = 4


def shown_matrix(page: Any) -> Any:
    """From the page's own coordinates to points from the top left, after its CropBox and /Rotate."""
    left, bottom, right, top = page.get_bbox()
    turned = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    return pdfium.PdfMatrix(*turned[page.get_rotation()])


def _character(text_page: Any, index: int) -> str:
    code = raw.FPDFText_GetUnicode(text_page, index)
    if code in _LINE_END_HYPHENS:
        return "-"
    if 0xD800 <= code < 0xDC00:
        low = raw.FPDFText_GetUnicode(text_page, index + 1)
        code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF)
    elif 0xDC00 <= code < 0xE000:
        return ""
    char = chr(code) if code <= 0x10FFFF else "\ufffd"
    bare = chr(code & 0xFF) if code >> 8 == 0xF0 else char
    if bare in _SYMBOL_FONT or bare != char:
        name = ctypes.create_string_buffer(128)
        raw.FPDFText_GetFontInfo(text_page, index, name, len(name), None)
        font = name.value.lower().rpartition(b"+")[2]
        if font.startswith((b"symbol", b"standardsym")) or (bare != char and b"symbol" in font):
            return _SYMBOL_FONT.get(bare, bare if not bare.isalpha() and bare.isascii() else char)
    # What cannot be read stays as a character, so that its neighbours do not join.
    return "\ufffd" if unicodedata.category(char) == "Cc" and not char.isspace() else char


def _address(item: Any) -> int | None:
    return ctypes.cast(item, ctypes.c_void_p).value


def _text_objects(page: Any) -> list[Any]:
    items = (item for item, _ in _objects(page.raw, pdfium.PdfMatrix()))
    return [item for item in items if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_TEXT]


def _give_width(item: Any) -> None:
    """pdfium drops text that has no ink, such as a subscript in a font that it lacks. An outline gives it some."""
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    if right.value - left.value < 0.02:
        raw.FPDFTextObj_SetTextRenderMode(item, raw.FPDF_TEXTRENDERMODE_STROKE)
        raw.FPDFPageObj_SetStrokeWidth(item, 0.1)
        raw.FPDFPageObj_Transform(item, 1, 0, 0, 1, 0, 0)  # makes it measure the text again


def glyphs_of(page: Any) -> list[Glyph]:
    """In the file's order, which unlike pdfium's does not depend on how the page is turned."""
    places = {}
    for place, item in enumerate(_text_objects(page)):
        places[_address(item)] = place
        _give_width(item)
    shown, (page_width, page_height) = shown_matrix(page), page.get_size()
    x, y, matrix, box = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), raw.FS_RECTF()
    glyphs = []
    text_page = page.get_textpage()
    handle = text_page.raw

    def place_of(index: int) -> int:
        return places.get(_address(raw.FPDFText_GetTextObject(handle, index)), 0)

    for index in sorted(range(text_page.count_chars()), key=place_of):
        if raw.FPDFText_IsGenerated(handle, index) == 1 or not (text := _character(handle, index)):
            continue
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        raw.FPDFText_GetMatrix(handle, index, matrix)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        font_size, stretch = raw.FPDFText_GetFontSize(handle, index), math.hypot(matrix.a, matrix.b)
        middle_x, middle_y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        shown_x, shown_y = shown.on_point(middle_x, middle_y)
        if not (stretch and font_size and 0 <= shown_x <= page_width and 0 <= shown_y <= page_height):
            continue
        sign = math.copysign(1, font_size)
        cos, sin = sign * matrix.a / stretch, sign * matrix.b / stretch
        size = abs(font_size * (matrix.a * matrix.d - matrix.b * matrix.c)) / stretch
        # The box is upright whatever the text's direction, but its middle is still the character's.
        width = 2 * ((middle_x - x.value) * cos + (middle_y - y.value) * sin)
        extent = max(abs(box.right - box.left), abs(box.top - box.bottom))
        if extent > 4 * size:  # a Type 3 font has a scale of its own
            size = extent
        angle = math.degrees(math.atan2(cos * shown.b + sin * shown.d, cos * shown.a + sin * shown.c))
        glyphs.append(Glyph(text, shown.on_point(x.value, y.value), angle, max(width, 0.05 * size), size))
    text_page.close()
    return glyphs


@dataclass
class Drawn:
    """Areas are shares of the page."""

    strokes: list[Stroke] = field(default_factory=list)
    path_segments: int = 0
    picture_area: float = 0
    picture_scale: float = 0  # pixels to a point, in the finest of the large pictures
    hidden_text_area: float = 0
    visible_text_area: float = 0  # not counting what a picture of the page then covers
    pictures: list[Area] = field(default_factory=list)
    small_shapes: list[Area] = field(default_factory=list)  # paths so intricate that they may be letters

    def lettered_areas(self) -> tuple[Area, ...]:
        if len(self.small_shapes) < _FEWEST_LETTERS:
            return tuple(self.pictures)
        lefts, tops, rights, bottoms = zip(*self.small_shapes, strict=True)
        return *self.pictures, (min(lefts), min(tops), max(rights), max(bottoms))

    def is_scan(self, has_text: bool) -> bool:
        if not has_text:  # lettering may be drawn as outlines
            return self.picture_area > 0.01 or self.path_segments > 200
        # A scan may bear a line of real text, such as a library's stamp.
        return self.hidden_text_area > self.visible_text_area or (
            self.picture_area > 0.5 and self.visible_text_area < 0.02
        )


def _objects(holder: Any, outer: Any, in_form: bool = False) -> Iterator[tuple[Any, Any]]:
    """Each object, with the matrix that shows its holder's coordinates."""
    count = raw.FPDFFormObj_CountObjects if in_form else raw.FPDFPage_CountObjects
    get = raw.FPDFFormObj_GetObject if in_form else raw.FPDFPage_GetObject
    for index in range(count(holder)):
        item = get(holder, index)
        if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_FORM:
            yield from _objects(item, _matrix(item).multiply(outer), in_form=True)
        else:
            yield item, outer


def _matrix(item: Any) -> Any:
    matrix = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(item, matrix)
    return pdfium.PdfMatrix.from_raw(matrix)


def _strokes(path: Any, shown: Any, count: int) -> Iterator[Stroke]:
    fill, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    matrix, x, y = _matrix(path).multiply(shown), ctypes.c_float(), ctypes.c_float()
    points: list[Point] = []
    sides = []
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(path, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(matrix.on_point(x.value, y.value))
        if index and raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_LINETO:
            sides.append(Stroke(points[-2], points[-1]))
    # Shading behind text is no border, but many programs draw a rule as a thin filled box.
    if stroked.value or any(0 < math.dist(*side) < _THICKEST_RULE for side in sides):
        yield from sides


def _strike_outs(page: Any) -> Iterator[Stroke]:
    """A reader's StrikeOut annotations, as the lines that a viewer draws for them."""
    shown, quad = shown_matrix(page), raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        note = raw.FPDFPage_GetAnnot(page.raw, index)
        is_strike = raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_STRIKEOUT
        for line in range(raw.FPDFAnnot_CountAttachmentPoints(note) if is_strike else 0):
            raw.FPDFAnnot_GetAttachmentPoints(note, line, quad)
            start = shown.on_point((quad.x1 + quad.x3) / 2, (quad.y1 + quad.y3) / 2)
            yield Stroke(start, shown.on_point((quad.x2 + quad.x4) / 2, (quad.y2 + quad.y4) / 2))
        raw.FPDFPage_CloseAnnot(note)


def _letters_in(segments: int, width: float, height: float) -> int:
    """Roughly how many letters a path could be. Rules, boxes and arrowheads have five segments or fewer."""
    if min(width, height) < _THICKEST_RULE or segments <= 5:
        return 0
    return max(min(segments // 25, _FEWEST_LETTERS), int(max(width, height) < _LARGEST_LETTER))


def drawn_on(page: Any, with_strokes: bool) -> Drawn:
    drawn, page_area = Drawn(list(_strike_outs(page)) if with_strokes else []), math.prod(page.get_size())
    bounds = [ctypes.c_float() for _ in range(4)]
    for item, shown in _objects(page.raw, shown_matrix(page)):
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            count = raw.FPDFPath_CountSegments(item)
            drawn.path_segments += count
            if with_strokes and count <= _MOST_RULE_SEGMENTS:
                drawn.strokes += _strokes(item, shown, count)
            if not with_strokes or count < 3:
                continue
        raw.FPDFPageObj_GetBounds(item, *bounds)
        left, top, right, bottom = place = shown.on_rect(*(bound.value for bound in bounds))
        area = (right - left) * (bottom - top)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            drawn.small_shapes += [place] * _letters_in(count, right - left, bottom - top)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawn.pictures += [place] * (min(right - left, bottom - top) > _SMALLEST_PICTURE)
            drawn.picture_area += area / page_area
            if area > 0.5 * page_area:
                width, height = ctypes.c_uint(), ctypes.c_uint()
                raw.FPDFImageObj_GetImagePixelSize(item, width, height)
                drawn.picture_scale = max(drawn.picture_scale, math.sqrt(width.value * height.value / area))
                drawn.visible_text_area = 0
        elif kind == raw.FPDF_PAGEOBJ_TEXT:
            if raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
                drawn.hidden_text_area += area / page_area
            else:
                drawn.visible_text_area += area / page_area
    return drawn
