"""The texts of a drawing, each with its place. ezdxf loads one entity at a time, so a flaw elsewhere does no harm."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from ezdxf.entities import factory
from ezdxf.entities.dimstyle import DimStyle
from ezdxf.lldxf.extendedtags import ExtendedTags
from ezdxf.lldxf.tagger import tag_compiler
from ezdxf.lldxf.types import BINARY_DATA, DXFTag
from ezdxf.math import X_AXIS, Y_AXIS, BoundingBox2d, Matrix44, Vec3

from ...reading.place import IN_PROSE, ON_DIMENSION_LINE, Context
from .dimensions import Reading, Style, read_dimension
from .file import DrawingFile, Record
from .text import formatted, single_line

LINE_PITCH = 5 / 3  # of MTEXT, in text heights
_DIMENSIONS = ("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION")
_TEXTS = ("TEXT", "MTEXT", "ATTRIB", "ATTDEF", "MULTILEADER", "MLEADER", *_DIMENSIONS)
_STYLE_NAMES = DimStyle.CODE_TO_DXF_ATTRIB
_STACK = re.compile(r"\\S([^;^/#]*)[\^/#]([^;]*);")
_FROZEN = _INVISIBLE = 1  # a layer's flag, and an attribute's
_MODEL, _PAPER = b"*MODEL_SPACE", b"*PAPER_SPACE"


@dataclass(frozen=True, eq=False)
class Label:
    record: Record
    text: str
    origin: Vec3  # the left end of the first line's baseline
    height: float
    width: float
    along: Vec3 = X_AXIS
    up: Vec3 = Y_AXIS
    lines: int = 1
    context: Context = IN_PROSE
    dimension: Reading | None = None
    parts: tuple["Label", ...] = ()  # the other texts that were joined to it

    @property
    def middle(self) -> Vec3:
        return self.origin + self.along * self.width / 2 + self.up * self.height / 2

    def corners(self) -> list[Vec3]:
        """With room for a font wider than our estimate, and for stacks."""
        spare = 0.2 * self.width
        bottom = -self.height * (LINE_PITCH * (self.lines - 1) + 0.6)
        own = [
            self.origin + self.along * x + self.up * y
            for x in (-spare, self.width + 2 * spare)
            for y in (bottom, 1.5 * self.height)
        ]
        return own + [corner for part in self.parts for corner in part.corners()]


@dataclass
class Space:
    """Model space, a sheet or a block."""

    name: str
    labels: list[Label] = field(default_factory=list)
    kept_notes: list[Label] = field(default_factory=list)
    inserts: list[tuple[bytes, Matrix44]] = field(default_factory=list)
    hidden: list[Label] = field(default_factory=list)


def text_width(line: str) -> float:
    """In text heights. The drawing's fonts are not at hand, so this is an estimate."""
    return sum(1.4 if unicodedata.east_asian_width(char) in "WF" else 0.4 if char in " .,()" else 0.8 for char in line)


def _outline(wipeout: Any) -> BoundingBox2d:
    return BoundingBox2d(wipeout.boundary_path_wcs())


class Reader:
    def __init__(self, file: DrawingFile, encoding: str) -> None:
        self._file, self._encoding = file, encoding
        self._header = {name[1:].lower(): file.value(tag, encoding) for name, tag in file.header.items()}
        self._blocks = {file.name(block): block for block in file.find("BLOCK", "BLOCKS")}
        self._styles = {file.name(style): style for style in file.find("DIMSTYLE")}
        self._fonts = {
            file.name(style, code): (file.raw(style, 3) or file.raw(style, 1000)).decode("latin-1")
            for style in file.find("STYLE")
            for code in (2, 5)
        } | {b"": ""}
        self._layers_off = {
            file.name(layer)
            for layer in file.find("LAYER")
            if int(file.number(file.tag(layer, 70))) & _FROZEN or file.number(file.tag(layer, 62)) < 0
        }
        self._texts: dict[Record | None, list[Record]] = defaultdict(list)
        for record in file.records:
            if record.kind in (*_TEXTS, "INSERT") and record.section in ("BLOCKS", "ENTITIES"):
                self._texts[record.parent].append(record)

    def _entity(self, record: Record) -> Any:
        tags, chunks = [], b""
        for tag in self._file.tags(record):
            if tag.code == 1001:
                break
            if record.kind == "MTEXT" and tag.code in (1, 3):  # a character's bytes may lie in two chunks
                chunks += tag.raw
                if tag.code == 3:
                    continue
                tag, chunks = tag._replace(raw=chunks), b""
            if tag.code not in (0, 999) and tag.code not in BINARY_DATA:
                tags.append(DXFTag(tag.code, self._file.value(tag, self._encoding)))
        # The compiler looks one tag past a point.
        compiled = list(tag_compiler(iter([DXFTag(0, record.kind), *tags, DXFTag(0, "EOF")])))
        return factory.load(ExtendedTags(compiled[:-1]))

    def _style(self, dimension: Record) -> Style:
        """Its own overrides, over its style. The header's settings stand in for a style that is missing."""
        file = self._file
        record = self._styles.get(file.name(dimension, 3) or b"STANDARD")
        if record:
            tags = (tag for tag in file.tags(record) if tag.code in _STYLE_NAMES)
            style = {_STYLE_NAMES[tag.code]: file.value(tag, self._encoding) for tag in tags}
        else:
            style = dict(self._header)
        if file.version <= "AC1009":  # R12 has no DIMDEC, and rounds as the drawing's units do
            style.setdefault("dimdec", self._header.get("luprec", 4))
        listed = [tag for tag in file.tags(dimension) if tag.code >= 1000]
        start = next((at + 2 for at, tag in enumerate(listed) if tag.raw.strip() == b"DSTYLE"), len(listed))
        for key, value in zip(listed[start::2], listed[start + 1 :: 2], strict=False):
            if key.code != 1070:
                break
            style[_STYLE_NAMES.get(int(file.number(key)), "")] = file.value(value, self._encoding)
        return style

    def _dimension(self, record: Record, entity: Any, on_paper: bool) -> Label:
        block = self._blocks.get(self._file.name(record) or b"*")
        drawn = [
            label
            for text in (self._texts.get(block, []) if block else [])
            if text.kind in ("TEXT", "MTEXT")
            for label in self._labels(text)
        ]
        style = self._style(record)
        font = self._fonts.get(style.get("dimtxsty_handle", "").strip().upper().encode(), "")
        reading = read_dimension(entity, style, " ".join(label.text for label in drawn).strip(), on_paper, font)
        height = (style.get("dimtxt") or 2.5) * (style.get("dimscale") or 1)
        dxf, ocs = entity.dxf, entity.ocs()
        middle = ocs.to_wcs(dxf.text_midpoint) if dxf.hasattr("text_midpoint") else Vec3(dxf.defpoint)
        angle, width = self._file.number(self._file.tag(record, 50)), height * text_width(reading.text)
        along, up = (ocs.to_wcs(Vec3.from_deg_angle(angle + turn)) for turn in (0, 90))
        label = Label(record, "", middle - along * width / 2 - up * height / 2, height, width, along, up)
        shown = replace(drawn[0], record=record, parts=(*drawn[1:],)) if drawn else label
        return replace(
            shown, text=reading.text, context=ON_DIMENSION_LINE if reading.is_size else IN_PROSE, dimension=reading
        )

    def _single_line(self, record: Record, entity: Any, font: str) -> Label:
        dxf, ocs = entity.dxf, entity.ocs()
        text, height = single_line(dxf.text, font), dxf.height or 2.5
        width = text_width(text.rstrip()) * height * (dxf.width or 1)
        along, up = (ocs.to_wcs(Vec3.from_deg_angle(dxf.rotation + turn)) for turn in (0, 90))
        origin, second = ocs.to_wcs(dxf.insert), ocs.to_wcs(dxf.get("align_point", dxf.insert))
        if dxf.halign in (3, 5):  # stretched between its two points
            width = origin.distance(second) or width
            along = along if origin.isclose(second) else (second - origin).normalize()
            up = ocs.uz.cross(along)
        elif dxf.halign or dxf.valign:
            rise = 0.5 if dxf.halign == 4 else {1: -0.3, 2: 0.5, 3: 1}.get(dxf.valign, 0)
            origin = second - along * width * {1: 0.5, 2: 1, 4: 0.5}.get(dxf.halign, 0) - up * height * rise
        return Label(record, text, origin, height, width, along, up)

    def _paragraphs(self, record: Record, entity: Any, font: str) -> Label:
        dxf = entity.dxf
        text, height = formatted(entity.text, font), dxf.char_height or 2.5
        if scaled := re.match(r"(?:\\A\d;|\{)*\\H(\d*\.?\d+)(x?);", entity.text):
            height = float(scaled[1]) * (height if scaled[2] else 1) or height
        flat = _STACK.sub(lambda stack: max(stack.groups(), key=len), entity.text)  # a stack is as wide as one half
        widths = [height * text_width(line) for line in formatted(flat).split("\n")]
        column = dxf.get("width", 0) if " " in text.strip() and dxf.get("width", 0) > height else 0
        lines = sum(int(1.2 * width // column) + 1 for width in widths) if column else len(widths)
        width = min(max(widths), column) if column else max(widths)
        direction = entity.get_text_direction()
        along = X_AXIS if direction.is_null else direction.normalize()
        up = entity.ocs().uz.cross(along)
        row, side = divmod(dxf.attachment_point - 1, 3)
        drop = height - row / 2 * height * (1 + LINE_PITCH * (lines - 1))
        lines += flat != entity.text
        return Label(record, text, dxf.insert - along * width * side / 2 - up * drop, height, width, along, up, lines)

    def _leader(self, record: Record, entity: Any) -> Iterator[Label]:
        context = entity.context
        height = context.char_height or 2.5
        if content := context.mtext:
            text = formatted(content.default_content, self._fonts.get(str(content.style_handle).upper().encode(), ""))
            width = height * max(map(text_width, text.split("\n")))
            along = X_AXIS if content.text_direction.is_null else content.text_direction.normalize()
            up = along.orthogonal()
            origin = content.insert - up * height - along * width * {2: 0.5, 3: 1}.get(content.alignment, 0)
            yield Label(record, text, origin, height, width, along, up, text.count("\n") + 1)
        elif context.block:
            for attribute in entity.block_attribs:
                text = formatted(attribute.text)
                width = height * text_width(text)
                yield Label(record, text, context.block.insert - Vec3(width, height) / 2, height, width)

    def _labels(self, record: Record, on_paper: bool = False) -> Iterator[Label]:
        entity, font = self._entity(record), self._fonts.get(self._file.name(record, 7) or b"STANDARD", "")
        if record.kind in _DIMENSIONS:
            yield self._dimension(record, entity, on_paper)
        elif record.kind == "MTEXT":
            yield self._paragraphs(record, entity, font)
        elif record.kind == "TEXT":
            yield self._single_line(record, entity, font)
        elif record.kind == "ATTRIB" or (record.kind == "ATTDEF" and entity.is_const):
            if entity.has_embedded_mtext_entity:
                label = self._paragraphs(record, entity.virtual_mtext_entity(), font)
            else:
                label = self._single_line(record, entity, font)
            yield replace(label, context=Context(heading=f"{entity.dxf.tag} "))
        elif entity.dxftype() in ("MULTILEADER", "MLEADER"):
            yield from self._leader(record, entity)

    def _placing(self, insert: Record) -> Matrix44:
        block = self._blocks.get(self._file.name(insert))
        base = [-self._file.number(self._file.tag(block, code)) if block else 0 for code in (10, 20, 30)]
        matrix: Matrix44 = Matrix44.translate(*base) @ self._entity(insert).matrix44()
        return matrix

    def _is_hidden(self, record: Record) -> bool:
        file = self._file
        is_invisible = record.kind in ("ATTRIB", "ATTDEF") and int(file.number(file.tag(record, 70))) & _INVISIBLE
        return bool(is_invisible or file.number(file.tag(record, 60))) or any(
            file.name(each, 8) in self._layers_off for each in (record, record.leader) if each
        )

    def spaces(self, note_layer: bytes) -> dict[bytes, Space]:
        file = self._file
        records = [record for listed in self._texts.values() for record in listed]
        pictures = {file.name(record) for record in records if record.kind in _DIMENSIONS} - {b""}
        inserted = {file.name(record) for record in records if record.kind == "INSERT"}
        shown = {file.name(each) for each in records if each.kind == "INSERT" and not self._is_hidden(each)}
        spaces = {_MODEL: Space("Model_Space"), _PAPER: Space("Paper_Space")}
        masks = [
            (each, _outline(self._entity(each)))
            for each in file.find("WIPEOUT", "ENTITIES")
            if not self._is_hidden(each)
        ]
        for record in records:
            if record.parent:
                key = file.name(record.parent).replace(b"$", b"*", 1)
                if (key in pictures or key.startswith(b"*D")) and key not in inserted:
                    continue
                key = key if key in (_MODEL, _PAPER) else file.name(record.parent)
                spaces.setdefault(key, Space(file.raw(record.parent, 2).decode(self._encoding, "replace").lstrip("*")))
            else:
                key = _PAPER if file.number(file.tag(record.leader or record, 67)) else _MODEL
            space = spaces[key]
            if record.kind == "INSERT":
                space.inserts.append((file.name(record), self._placing(record)))
            else:
                labels = space.hidden if self._is_hidden(record) or key in inserted - shown else space.labels
                labels = space.kept_notes if file.name(record, 8) == note_layer else labels
                for label in self._labels(record, key.startswith(_PAPER)):
                    over = (box for mask, box in masks if key == _MODEL and mask.start > record.start)
                    is_wiped = labels is space.labels and any(box.inside(label.middle) for box in over)
                    (space.hidden if is_wiped else labels).extend([label] * bool(label.text.strip()))
        return spaces
