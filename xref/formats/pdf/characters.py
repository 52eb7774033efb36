"""Mending the characters that a PDF names wrongly, where the cause is known."""

import re
import unicodedata
from collections import defaultdict

from ..encoding import best_encoding
from ..pages.words import Glyph
from ..symbol_fonts import in_font, is_symbol_font

_LATIN_SOUP = re.compile("[À-ÿ]{3}")
_LEGIBLE = re.compile("[\0-\u052f\u1e00-\u2bff\u2e80-\u9fff\uf900-\uffef\U0001d400-\U0001d7ff]")


def _from_utf8(char: str) -> str | None:
    """KOMPAS-3D gives a letter's two UTF-8 bytes as its code, which is that of a Hangul syllable."""
    first, second = divmod(ord(char), 256)
    return bytes([first, second]).decode() if 0xC2 <= first <= 0xD7 and 0x80 <= second < 0xC0 else None


def _corrections(text: str) -> dict[str, str]:
    """For all that one font shows on a page."""
    if wide := {char for char in text if "\uac00" <= char <= "\ud7ff"}:
        mended = {char: _from_utf8(char) or "" for char in wide}
        return mended if all(mended.values()) else {}
    high = "".join(char for char in text if "\x80" <= char <= "ÿ")
    if not _LATIN_SOUP.search(text) or 2 * len(high) < sum(map(str.isalpha, text)):
        return {}
    # The bytes of a code page, named as if they were Latin-1.
    encoding = best_encoding([text.encode("latin-1", "ignore")])
    return {char: char.encode("latin-1").decode(encoding, "replace") for char in high}


def mended(glyphs: list[Glyph], fonts: list[str]) -> list[Glyph]:
    texts: dict[str, str] = defaultdict(str)
    for glyph, font in zip(glyphs, fonts, strict=True):
        texts[font] += glyph.text
    corrections = {
        font: {} if is_symbol_font(font) and max(text) <= "ÿ" else _corrections(text) for font, text in texts.items()
    }

    def shown(glyph: Glyph, font: str) -> Glyph:
        char = in_font(corrections[font].get(glyph.text, glyph.text), font)
        # What cannot be read stays as a character, so that its neighbours do not join.
        char = "\ufffd" if unicodedata.category(char) == "Cc" and not char.isspace() else char
        return glyph if char == glyph.text else glyph._replace(text=char)

    return list(map(shown, glyphs, fonts))


def are_legible(glyphs: list[Glyph]) -> bool:
    """Not if the fonts name no characters, or name those of no script that drawings are in."""
    return sum(not _LEGIBLE.match(glyph.text) for glyph in glyphs) <= 0.3 * len(glyphs)
