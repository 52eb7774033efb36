"""What is on a PDF page: its characters, its drawn lines, and whether it is a scan. Callers hold the pdfium lock."""

import ctypes
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ..pages.document import Area
from ..pages.passage import Point
from ..pages.words import Glyph, Stroke
from .characters import mended
from .hiding import overlap, unseen

_LINE_END_HYPHENS = (0x02, 0xFFFE)  # as pdfium gives them
_FAR_AWAY = 100_000  # points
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
    return chr(code) if code <= 0x10FFFF else "\ufffd"


def _address(item: Any) -> int | None:
    return ctypes.cast(item, ctypes.c_void_p).value


def _text_objects(page: Any) -> list[Any]:
    items = (item for item, _ in _objects(page.raw, pdfium.PdfMatrix()))
    return [item for item in items if raw.FPDFPageObj_GetType(item) == raw.FPDF_PAGEOBJ_TEXT]


def has_text(page: Any) -> bool:
    return bool(_text_objects(page))


def _give_width(item: Any) -> None:
    """pdfium drops text that has no ink, such as a subscript in a font that it lacks. An outline gives it some."""
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(item, left, bottom, right, top)
    if right.value - left.value < 0.02:
        raw.FPDFTextObj_SetTextRenderMode(item, raw.FPDF_TEXTRENDERMODE_STROKE)
        raw.FPDFPageObj_SetStrokeWidth(item, 0.1)
        raw.FPDFPageObj_Transform(item, 1, 0, 0, 1, 0, 0)  # makes it measure the text again


def glyphs_of(
    page: Any, suspects: list[tuple[Any, Area]], is_second_look: bool = False
) -> tuple[list[Glyph], list[Glyph]]:
    """Those that show and those that do not, in the file's order: pdfium's depends on how the page is turned."""
    places = {}
    for place, item in enumerate(_text_objects(page)):
        places[_address(item)] = place
        _give_width(item)
    inked: dict[int | None, dict[int, Area]] = {_address(item): {} for item, _ in suspects}
    fonts, name, edges = [], ctypes.create_string_buffer(128), [ctypes.c_double() for _ in range(4)]
    shown, (page_width, page_height) = shown_matrix(page), page.get_size()
    x, y, matrix, box = ctypes.c_double(), ctypes.c_double(), raw.FS_MATRIX(), raw.FS_RECTF()
    glyphs: list[Glyph] = []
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
        has_name = 0 < raw.FPDFText_GetFontInfo(handle, index, name, len(name), None) <= len(name)
        fonts.append(name.value.decode("latin-1") if has_name else "")
        if (own := inked.get(_address(raw.FPDFText_GetTextObject(handle, index)))) is not None and text.strip():
            raw.FPDFText_GetCharBox(handle, index, *edges)
            left, right, bottom, top = (edge.value for edge in edges)
            own[len(glyphs) - 1] = shown.on_rect(left, bottom, right, top)
    text_page.close()
    hidden = unseen(page, [(item, area, inked[_address(item)]) for item, area in suspects]) if suspects else set()
    glyphs = mended(glyphs, fonts)
    gone = [item for item, _ in suspects if (own := inked[_address(item)]) and hidden.issuperset(own)]
    if gone and not is_second_look:
        # pdfium takes a letter typed over the same letter for false bold, and drops the one that shows.
        for item in gone:
            raw.FPDFPageObj_Transform(item, 1, 0, 0, 1, _FAR_AWAY, _FAR_AWAY)
        moved = set(map(_address, gone))
        rest = [each for each in suspects if _address(each[0]) not in moved]
        return glyphs_of(page, rest, is_second_look=True)[0], [glyphs[at] for at in hidden]
    return [glyph for at, glyph in enumerate(glyphs) if at not in hidden], [glyphs[at] for at in hidden]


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
    texts: list[tuple[Any, Area]] = field(default_factory=list)
    maybe_hidden: set[int] = field(default_factory=set)  # those that are white, invisible or painted over

    def paint_over(self, area: Area) -> None:
        self.maybe_hidden.update(at for at, (_, text) in enumerate(self.texts) if overlap(area, text))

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


def _is_white(item: Any, of_stroke: bool = False) -> bool:
    red, green, blue, alpha = colour = [ctypes.c_uint() for _ in range(4)]
    has_colour = (raw.FPDFPageObj_GetStrokeColor if of_stroke else raw.FPDFPageObj_GetFillColor)(item, *colour)
    return bool(has_colour) and (min(red.value, green.value, blue.value) > 250 or not alpha.value)


def _draw_mode(path: Any) -> tuple[bool, bool]:
    """Whether it is filled, and whether it is stroked."""
    fill, stroked = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(path, fill, stroked)
    return bool(fill.value), bool(stroked.value)


def _is_broad(path: Any) -> bool:
    width = ctypes.c_float()
    return bool(raw.FPDFPageObj_GetStrokeWidth(path, width)) and width.value > 2 * _THICKEST_RULE


def _is_clipped(item: Any, bounds: list[float]) -> bool:
    """Whether it reaches outside the box round one of its clipping paths."""
    clip, x, y = raw.FPDFPageObj_GetClipPath(item), ctypes.c_float(), ctypes.c_float()
    left, bottom, right, top = bounds
    for path in range(raw.FPDFClipPath_CountPaths(clip)):
        points = []
        for index in range(min(raw.FPDFClipPath_CountPathSegments(clip, path), _MOST_RULE_SEGMENTS)):
            raw.FPDFPathSegment_GetPoint(raw.FPDFClipPath_GetPathSegment(clip, path, index), x, y)
            points.append((x.value, y.value))
        xs, ys = zip(*points, strict=True) if points else ((left, right), (bottom, top))
        if min(xs) > left + 2 or max(xs) < right - 2 or min(ys) > bottom + 2 or max(ys) < top - 2:
            return True
    return False


def _strokes(path: Any, shown: Any, count: int) -> Iterator[Stroke]:
    is_filled, is_stroked = _draw_mode(path)
    is_stroked = is_stroked and not _is_white(path, of_stroke=True)
    if not (is_stroked or (is_filled and not _is_white(path))):  # CAD programs mask what lies behind a label
        return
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
    if is_stroked or any(0 < math.dist(*side) < _THICKEST_RULE for side in sides):
        yield from sides


def _strike_outs(page: Any) -> Iterator[Stroke]:
    """A reader's StrikeOut and Line annotations, as the lines that a viewer draws for them."""
    shown, quad = shown_matrix(page), raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        note = raw.FPDFPage_GetAnnot(page.raw, index)
        is_strike = raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_STRIKEOUT
        for line in range(raw.FPDFAnnot_CountAttachmentPoints(note) if is_strike else 0):
            raw.FPDFAnnot_GetAttachmentPoints(note, line, quad)
            start = shown.on_point((quad.x1 + quad.x3) / 2, (quad.y1 + quad.y3) / 2)
            yield Stroke(start, shown.on_point((quad.x2 + quad.x4) / 2, (quad.y2 + quad.y4) / 2))
        start_point, end_point = raw.FS_POINTF(), raw.FS_POINTF()
        if raw.FPDFAnnot_GetLine(note, start_point, end_point):
            yield Stroke(shown.on_point(start_point.x, start_point.y), shown.on_point(end_point.x, end_point.y))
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
            if not with_strokes or (count < 3 and not _is_broad(item)):
                continue
        raw.FPDFPageObj_GetBounds(item, *bounds)
        left, top, right, bottom = place = shown.on_rect(*(bound.value for bound in bounds))
        area = (right - left) * (bottom - top)
        is_filled = kind == raw.FPDF_PAGEOBJ_IMAGE or (
            kind == raw.FPDF_PAGEOBJ_PATH and (_draw_mode(item)[0] or _is_broad(item))
        )
        if is_filled and with_strokes and min(right - left, bottom - top) > _THICKEST_RULE:
            drawn.paint_over(place)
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
            is_invisible = raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
            if is_invisible or _is_white(item) or (with_strokes and _is_clipped(item, [each.value for each in bounds])):
                drawn.maybe_hidden.add(len(drawn.texts))
            drawn.texts.append((item, place))
            if is_invisible:
                drawn.hidden_text_area += area / page_area
            else:
                drawn.visible_text_area += area / page_area
    return drawn
