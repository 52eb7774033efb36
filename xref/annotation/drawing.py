"""DXF, through ezdxf: each note is a text on a layer of its own."""

import io
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

from ezdxf import filemanagement
from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode
from ezdxf.math import Vec3
from ezdxf.tools.codepage import toencoding
from ezdxf.tools.text import MTextParser, TokenType, plain_text

from ..files import encoding as encodings
from ..files.safety import parsing
from ..reading.markup import RAISED
from ..units import plain
from .hits import Annotation
from .text import Task

LAYER, APPLICATION = "XREF_NOTES", "FITXREF"
BINARY_MAGIC = b"AutoCAD Binary DXF"
_LINEAR, _ALIGNED, _DIAMETER = 0, 1, 3
_LINE_CHARACTERS = 44


@dataclass(frozen=True)
class _Label:
    entity: Any
    text: str
    point: Vec3
    height: float
    lead: str = ""


def _unescaped(raw: str) -> str:
    return decode_mif_to_unicode(decode_dxf_unicode(raw))


def _stack(upper: str, lower: str, bar: str) -> str:
    upper, lower = upper.strip(), lower.strip()
    if bar == "^" and not (upper and lower):  # a subscript or a superscript
        return f"{RAISED}{upper}" if upper else lower
    return f" {upper}/{lower}" if re.search(r"[^\W\d]", upper) else f"({upper}/{lower})"


def _formatted(raw: str) -> str:
    pieces = []
    for token in MTextParser(re.sub(r"\\[fF]Symbol[^;]*;Æ", "Ø", _unescaped(raw))):
        if token.type is TokenType.WORD:
            pieces.append(token.data)
        elif token.type is TokenType.STACK:
            pieces.append(_stack(*token.data))
        else:
            pieces.append("\n" if token.type in (TokenType.NEW_PARAGRAPH, TokenType.NEW_COLUMN) else " ")
    return "".join(pieces)


def _dimension(entity: Any) -> _Label:
    """`<>` is the measured size as the dimension style scales, rounds and decorates it."""
    style = entity.override()
    size = ""
    if entity.dimtype in (_LINEAR, _ALIGNED, _DIAMETER):
        measured = Decimal(f"{entity.get_measurement() * abs(style.get('dimlfac') or 1):.8f}")
        step = Decimal(str(style.get("dimrnd") or 0)) or Decimal(1).scaleb(-min(style.get("dimdec", 4), 4))
        size = plain((measured / step).quantize(Decimal(1), ROUND_HALF_UP) * step)
    decoration = style.get("dimpost") or ""
    shown = decoration.replace("<>", size) if "<>" in decoration else size + decoration
    written = entity.dxf.get("text") or "<>"
    text = _formatted(written.replace("<>", shown) if size else written)
    height = (style.get("dimtxt") or 2.5) * (style.get("dimscale") or 1)
    # Being a dimension is the context that a size without a diameter sign needs.
    return _Label(entity, text, Vec3(entity.dxf.get("text_midpoint") or entity.dxf.defpoint), height, "size fit ")


def _labels(entity: Any) -> Iterator[_Label]:
    kind, dxf = entity.dxftype(), entity.dxf
    if kind in ("TEXT", "ATTRIB"):
        multiline = kind == "ATTRIB" and entity.has_embedded_mtext_entity
        text = _formatted(entity.virtual_mtext_entity().text) if multiline else plain_text(_unescaped(dxf.text))
        yield _Label(
            entity, text, entity.ocs().to_wcs(dxf.insert), dxf.height, f"{dxf.tag} " if kind == "ATTRIB" else ""
        )
    elif kind == "MTEXT":
        text = _formatted(entity.text)
        lines = text.count("\n") + entity.text.count("\\S") + 1  # it hangs below its point
        yield _Label(entity, text, dxf.insert - Vec3(0, (1.7 * lines - 1) * dxf.char_height), dxf.char_height)
    elif kind == "DIMENSION":
        yield _dimension(entity)
    elif kind == "MULTILEADER" and (content := entity.context.mtext):
        yield _Label(entity, _formatted(content.default_content), content.insert, entity.context.char_height)
    elif kind == "INSERT":
        yield from (label for attribute in entity.attribs for label in _labels(attribute))


def _load(source: Path, task: Task) -> tuple[Any, str | None]:
    """The drawing and its encoding. Before 2007 that is a code page, which the header often names wrongly."""
    data = source.read_bytes()
    if data.startswith(BINARY_MAGIC):
        return filemanagement.readfile(source), None
    declared = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:20_000])
    named = toencoding(declared[1].decode()) if declared else "cp1252"
    text, encoding = encodings.decode(data, source.name, task.encoding, "gb18030" if named == "gbk" else named)
    document = filemanagement.read(io.StringIO(text.lstrip("\ufeff"), newline=None))
    return document, document.output_encoding if data.isascii() or document.dxfversion >= "AC1021" else encoding


def _add_note(document: Any, layout: Any, label: _Label, notes: list[str]) -> None:
    if LAYER not in document.layers:
        document.layers.add(LAYER, color=6)
    if APPLICATION not in document.appids:
        document.appids.add(APPLICATION)
    if LAYER not in document.styles:  # the default font has no Cyrillic
        document.styles.add(LAYER, font="arial.ttf")
    height = 0.6 * (label.height or 2.5)
    point = label.point - Vec3(0, 1.5 * (label.height or 2.5))
    look = {"layer": LAYER, "style": LAYER}
    text = " ".join(notes).translate(str.maketrans("\\{}^", "/()'"))
    if document.output_encoding != "utf-8":
        text = "".join(char if char.isascii() else f"\\U+{ord(char):04X}" for char in text)
    if document.dxfversion > "AC1009":
        added = [
            layout.add_mtext(text, look | {"insert": point, "char_height": height, "width": _LINE_CHARACTERS * height})
        ]
    else:  # R12 has no MTEXT
        lines = textwrap.wrap(text, 2 * _LINE_CHARACTERS, break_long_words=False)
        added = [
            layout.add_text(line, height=height, dxfattribs=look | {"insert": point - Vec3(0, 1.6 * height * n)})
            for n, line in enumerate(lines)
        ]
    for entity in added:
        entity.set_xdata(APPLICATION, [(1000, "note")])


def annotate_dxf(source: Path, scratch: Path, task: Task) -> Annotation:
    with parsing(source):
        document, encoding = _load(source, task)
        # A dimension's own picture is an anonymous block, which repeats its text.
        layouts = [block for block in document.blocks if not block.name.upper().startswith("*D")]
        ours = [(layout, entity) for layout in layouts for entity in layout if entity.has_xdata(APPLICATION)]
        for layout, entity in ours:
            layout.delete_entity(entity)
        labels = (
            []
            if task.strip
            else [(layout, label) for layout in layouts for entity in layout for label in _labels(entity)]
        )
    finder = task.finder("\n\n".join(label.text for _, label in labels))
    for layout, label in labels:
        entity, (x, y, _) = label.entity, label.point
        place = f"{layout.name.lstrip('*')} {entity.dxftype()} #{entity.dxf.handle} ({x:g}, {y:g})"
        if hits := finder.add(label.text, place, label.lead):
            _add_note(document, layout, label, [f"{hit.text}: {hit.note(task.lang)}" for hit in hits])
    document.saveas(scratch, encoding=encoding, fmt="asc" if encoding else "bin")
    return replace(finder.annotation(), encoding=encoding, removed=len(ours) if task.strip else None)
