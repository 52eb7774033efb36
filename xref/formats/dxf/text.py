"""A drawing's strings as they are shown: code pages, escapes, symbol fonts and stacks."""

import codecs
import re

from ezdxf.lldxf.encoding import decode_mif_to_unicode
from ezdxf.tools.text import MTextParser, TokenType, plain_text

from ...reading.markup import RAISED
from .. import encoding as encodings
from ..symbol_fonts import in_font
from .file import R2007, DrawingFile

_PAGE_NAMES = {"GB2312": "936", "GBK": "936", "BIG5": "950", "KSC5601": "949", "JOHAB": "1361"}


def declared_encoding(file: DrawingFile) -> str | None:
    if file.version >= R2007:
        return "utf-8"
    if "$DWGCODEPAGE" not in file.header:
        return None
    name = file.header["$DWGCODEPAGE"].raw.strip().upper().decode("latin-1")
    try:
        return codecs.lookup(re.sub(r"^(?:ANSI_?|DOS)?(?=\d+$)", "cp", _PAGE_NAMES.get(name, name))).name
    except (LookupError, ValueError):
        return None


def actual_encoding(file: DrawingFile, other_than_layer: bytes) -> str:
    """The header often names the wrong page, so the texts decide."""
    declared = declared_encoding(file)
    sample = encodings.sample_of(
        tag.raw
        for record in file.records
        if record.section != "OBJECTS" and not file.data[record.start : record.end].isascii()
        for tag in file.tags(record)
        if tag.code in (1, 2, 3, 302, 304, 1000) and not tag.raw.isascii() and file.name(record, 8) != other_than_layer
    )
    if not sample:
        return declared or "cp1252"
    as_utf8 = b"\n".join(sample).decode(errors="replace")
    if declared == "utf-8" and 2 * as_utf8.count("\ufffd") <= sum(not char.isascii() for char in as_utf8):
        return declared
    return encodings.best_encoding(sample, "gb18030" if declared == "gbk" else declared)


def unescaped(raw: str) -> str:
    def character(found: re.Match[str]) -> str:
        code = int(found[1], 16)
        return "\ufffd" if 0xD800 <= code < 0xE000 else chr(code)

    return decode_mif_to_unicode(re.sub(r"\\[Uu]\+([0-9A-Fa-f]{4})", character, raw))


def _without_broken_words(text: str) -> str:
    """What is left of a class with an unreadable byte in it would be another class."""
    return re.sub("[0-9A-Za-zА-я/\ufffd]+", lambda word: "\ufffd" if "\ufffd" in word[0] else word[0], text)


def _in_font(text: str, font: str) -> str:
    """A private code is a sign that we do not know, such as KOMPAS-3D's before a size."""
    return re.sub("[\ue000-\uf8ff]", " ", in_font(text, font))


def _stack(before: str, upper: str, lower: str, bar: str) -> str:
    upper, lower = (plain_text(half).strip() for half in (upper, lower))
    if before.rstrip().endswith("("):
        return "/".join(filter(None, (upper, lower)))
    if bar == "^" and not lower:
        return RAISED + upper
    if bar == "^" and not upper:  # a grade joins its letter, but nothing lowered may run into a size
        return lower if lower[0].isalnum() and re.search(r"(?:[^\W\d]|[рp][123])$", before) else f" {lower}"
    return f" {upper}/{lower}" if re.search(r"[^\W\d]", upper) else f"({upper}/{lower})"


def single_line(raw: str, font: str = "") -> str:
    raw = re.sub(r"(?i)%%k.*?(?:%%k|$)", " ", raw)  # struck out
    return _without_broken_words(_in_font(plain_text(re.sub(r"\^(?![ IJM])", "^ ", unescaped(raw))), font))


def formatted(raw: str, font: str = "") -> str:
    # ezdxf takes a caret and the character after it for a control code, even in a stack.
    spaced = re.sub(r"(\\S[^;^]*\^)(?! )", r"\1 ", unescaped(raw))
    parser = MTextParser(spaced)
    unset = parser.ctx.font_face
    shown = ""
    for token in parser:
        if token.type in (TokenType.NEW_PARAGRAPH, TokenType.NEW_COLUMN):
            shown += "\n"
        elif token.ctx.strike_through:
            shown += "" if shown.endswith(" ") else " "
        elif token.type is TokenType.WORD:
            shown += _in_font(token.data, font if token.ctx.font_face == unset else token.ctx.font_face.family)
        elif token.type is TokenType.STACK:
            shown += _stack(shown, *token.data)
        else:
            shown += " "
    return _without_broken_words(shown)
