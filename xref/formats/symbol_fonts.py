"""Fonts that draw signs under the codes of letters."""

import re
from functools import lru_cache

UNKNOWN_SIGN = "¤"  # no callout reads across it

# A font's name, its signs, and those of its other letters that are signs too.
_FONTS: tuple[tuple[str, dict[str, str], str], ...] = (
    (r"symbol(?:mt)?|standardsym.*", dict(zip("ÆfFjÑ´GP", "ØØØØ∇×ГП", strict=True)), ""),
    (r"symbol_[ab]", {"Ç": "Ø", "Å": "°"}, "[À-ÿ]"),  # KOMPAS-3D
    (r"solidedgeansi\d?symbols", {"O": "Ø", "v": "°"}, "[A-Za-z]"),
    (r"solidedgegost\d?symbols", {"V": "±"}, "[A-Za-z]"),
    (r"solidedge.*symbols", {"v": "°"}, "[A-Za-z]"),
    (r"(?:am|ai)?gdt.*", {"n": "Ø"}, "[a-z]"),  # AutoCAD
    (r".*dings.*", {}, r"\S"),
)


@lru_cache(maxsize=256)
def _signs_of(font: str) -> dict[int, str] | None:
    name = re.sub(r"^[a-z]{6}\+|[-,.;].*|[\s\"']", "", font.lower())  # a subset's tag, a style or a file's suffix
    for pattern, signs, others in _FONTS:
        if re.fullmatch(pattern, name):
            chars = map(chr, range(0x20, 0x100))
            shown = (signs.get(char, UNKNOWN_SIGN if others and re.match(others, char) else char) for char in chars)
            # Office and PDF also give such a font's codes moved to U+F000.
            return {code + moved: sign for code, sign in enumerate(shown, 0x20) for moved in (0, 0xF000)}
    return None


def is_symbol_font(font: str) -> bool:
    return _signs_of(font) is not None


def in_font(text: str, font: str) -> str:
    """What the font shows, character for character."""
    signs = _signs_of(font)
    return text.translate(signs) if signs else text
