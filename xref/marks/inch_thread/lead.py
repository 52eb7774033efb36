"""The quick test for a size in inches, which runs at every token."""

from ...reading.tokens import Tokens

INCH_MARKS = frozenset("\"″”'")
FRACTIONS = {"½": "1/2", "¼": "1/4", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8"}
SIGNS = frozenset({"G", "R", "Rc", "RC", "Rс", "Rp", "K", "К", "Z", "ZG", "KG", "W"})
SERIES_LETTERS = frozenset({"UN", "UNS", "UNJ", "BSF", "NC", "NF"})
_WORDS = frozenset(f"inch_thread.{word}" for word in ("pipe", "taper_pipe", "series"))
_FIRST_SYMBOLS = frozenset({"#", *FRACTIONS})
_AFTER_NUMBER = frozenset({"/", "-", *INCH_MARKS, *FRACTIONS})


def may_start(tokens: Tokens, at: int) -> bool:
    token = tokens[at]
    if token.number:
        following = tokens[at + 1]
        is_mixed = following.number and tokens[at + 2].symbol == "/"
        return bool(following.symbol in _AFTER_NUMBER or is_mixed or "inch_thread.series" in following.meanings)
    return token.letters in SIGNS or token.symbol in _FIRST_SYMBOLS or not _WORDS.isdisjoint(token.meanings)
