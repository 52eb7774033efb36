"""What pdfium does not tell of a PDF: its fields and comments, its layers, its page units and its locks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdf.generic import ArrayObject, DictionaryObject

_MAY_ANNOTATE, _ALLOWS_NOTES = 32, 3  # a permission bit, and a signature's /P
_HIDDEN = 2 | 32  # an annotation's flags
_DEEPEST_FIELD = 20
Rectangle = tuple[float, float, float, float]  # in the page's own coordinates


class Overlay(NamedTuple):
    """A form field or a comment that shows on the page."""

    rectangle: Rectangle
    text: str
    name: str  # of a field
    is_opaque: bool


def under(holder: Any, *keys: str) -> Any:
    for key in keys:
        holder = holder[key] if isinstance(holder, DictionaryObject) and key in holder else None  # get won't resolve
    return holder


def _each(listed: Any) -> list[Any]:
    return [item.get_object() for item in listed] if isinstance(listed, ArrayObject) else []


def _inherited(field: Any, key: str) -> Any:
    for _ in range(_DEEPEST_FIELD):
        if (value := under(field, key)) is not None:
            return value
        field = under(field, "/Parent")
    return None


def _layers_off(reader: Any) -> list[Any]:
    default = under(reader.root_object, "/OCProperties", "/D")
    if under(default, "/BaseState") != "/OFF":
        return _each(under(default, "/OFF"))
    on = _each(under(default, "/ON"))
    return [layer for layer in _each(under(reader.root_object, "/OCProperties", "/OCGs")) if layer not in on]


def has_layers(reader: Any) -> bool:
    return under(reader.root_object, "/OCProperties") is not None


def overlays(reader: Any, page: Any) -> Iterator[Overlay]:
    for note in _each(under(page, "/Annots")):
        kind, corners = under(note, "/Subtype"), [float(value) for value in _each(under(note, "/Rect"))]
        is_off = under(note, "/OC") is not None and under(note, "/OC") in _layers_off(reader)
        if len(corners) != 4 or int(under(note, "/F") or 0) & _HIDDEN or is_off:
            continue
        text, name, fill = None, "", None
        if kind == "/Widget" and _inherited(note, "/FT") in ("/Tx", "/Ch"):
            text, name = _inherited(note, "/V"), _inherited(note, "/TU") or _inherited(note, "/T") or ""
            fill = under(note, "/MK", "/BG")
        elif kind == "/FreeText" or under(note, "/T") == "AutoCAD SHX Text":  # lettering that is drawn as strokes
            text, fill = under(note, "/Contents"), kind == "/FreeText" and under(note, "/C")
        elif kind == "/Square":
            fill = under(note, "/IC")
        is_opaque = bool(fill) and under(note, "/CA") in (None, 1) and under(note, "/BM") in (None, "/Normal")
        if (shown := text.replace("\r", "\n").strip() if isinstance(text, str) else "") or is_opaque:
            (left, right), (bottom, top) = sorted(corners[::2]), sorted(corners[1::2])
            yield Overlay((left, bottom, right, top), shown, str(name), is_opaque)


def user_unit(page: Any) -> float:
    """Points to one of the page's units. Long drawings have more than 1."""
    unit = under(page, "/UserUnit")
    return float(unit) if isinstance(unit, int | float) and unit > 0 else 1


def embedded_names(reader: Any) -> list[str]:
    names = _each(under(reader.root_object, "/Names", "/EmbeddedFiles", "/Names"))[::2]
    has_more = under(reader.root_object, "/Names", "/EmbeddedFiles", "/Kids") is not None
    is_dynamic_form = bool(under(reader.root_object, "/NeedsRendering") == True)  # noqa: E712 - pypdf's own boolean
    return [*map(str, names), *["EmbeddedFiles"] * has_more, *["XFA"] * is_dynamic_form]


def _fields(listed: Any, depth: int = 0) -> Iterator[Any]:
    for field in _each(listed) if depth < _DEEPEST_FIELD else ():
        yield field
        yield from (kid for kid in _fields(under(field, "/Kids"), depth + 1) if under(kid, "/Parent") == field)


def _allowed_by(signature: Any) -> list[Any]:
    return [under(reference, "/TransformParams", "/P") for reference in _each(under(signature, "/Reference"))]


def forbids_notes(reader: Any) -> bool:
    """By its permissions, a certifying signature, or a signed field's lock (ISO 32000-2, 12.7.5.5 and 12.8.2)."""
    if reader.is_encrypted and not int(reader.trailer["/Encrypt"]["/P"]) & _MAY_ANNOTATE:
        return True
    certifying = under(reader.root_object, "/Perms", "/DocMDP")
    if isinstance(certifying, DictionaryObject) and _ALLOWS_NOTES not in _allowed_by(certifying):
        return True
    fields = _fields(under(reader.root_object, "/AcroForm", "/Fields"))
    signed = (field for field in fields if _inherited(field, "/FT") == "/Sig" and under(field, "/V"))
    levels = (level for field in signed for level in (under(field, "/Lock", "/P"), *_allowed_by(under(field, "/V"))))
    return any(level in (1, 2) for level in levels)
