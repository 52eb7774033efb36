"""Reducing typed, pasted and scanned text to one plain spelling."""

import re
import unicodedata

LATEX_LETTERS = {"Gamma": "Г", "Pi": "П", "Lambda": "Л", "Delta": "Д", "pm": "±", "times": "×", "mu": "μ", "ast": ""}
LATEX_DIAMETER = r"\\(?:[Pp]hi|var[Pp]hi|varnothing|oslash|emptyset|diameter|[Oo])(?![A-Za-z])"
LATEX_STYLE = (
    r"\\(?:(?:text|math)(?:rm|it|bf|sf|normal)?|operatorname|mbox|rm|it|bf|left|right|displaystyle|substack)"
    r"(?![A-Za-z])|\\(?:begin|end)\{\w+\}(?:\{[lcr]\})?"
)
_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_LATEX_RULES = (
    (r"\\textcircled\s*\{[^{}]*\}", ""),
    (LATEX_STYLE, ""),
    (LATEX_DIAMETER, "Ø"),
    (rf"\\[dtc]?frac\s*{_GROUP}\s*{_GROUP}", r" \1/\2 "),
    (r"\\\\|\\[,;:! ()\[\]]|\\q?quad|[~&]", " "),
    (r"\{([,.])\}", r"\1"),
)
_ONE_FOR_ONE = {
    "Ø": "øØ⌀∅ΦφϕФф⊘ǾǿѲѳӨө\uf0c6\uf066\uf046",  # the last three are Symbol-font glyphs pasted from Word
    "-": "−‐‑‒–—―﹣",
    "/": "⁄∕\\|",
    "(": "[【〔",
    ")": "]】〕",
    ".": "。",
    " ": "\t\r\n\v\f\u2028\u2029\x85",
    "": "*∗\"'«»“”‘’`\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\xad",
}
_TRANSLATION = str.maketrans({char: plain or None for plain, chars in _ONE_FOR_ONE.items() for char in chars})
_UNTIDY = re.compile(f"[{re.escape(''.join(_ONE_FOR_ONE.values()).replace('Ø', ''))}]")
_MARKUP = re.compile(r"[\\$_^{}%<&]")
# Raised, lowered and circled digits must not run into the number before them.
_SMALL_DIGITS = re.compile("[²³¹⁰⁴-⁻₀-₋①-⑳¼-¾⅐-⅞]+")
_ENVELOPE = re.compile(r"[Ⓔⓔ]|\(E\)\s*$")


def _without_markup(text: str) -> str:
    if "&" in text or "<" in text:
        import html

        text = html.unescape(re.sub(r"(?i)</?su[bp]>", " ", text))
    text = re.sub(r"%%[pP]", "±", re.sub(r"%%[cCсС]", "Ø", text))
    for pattern, replacement in _LATEX_RULES:
        text = re.sub(pattern, replacement, text)
    text = re.sub(r"\\([A-Za-z]+)", lambda command: LATEX_LETTERS.get(command[1], command[0]), text)
    return re.sub(r"[$_^{}]", " ", text)


def clean(text: str) -> str:
    """One diameter sign, ASCII digits and punctuation, single spaces, no markup. Class letters are left as typed."""
    if "Ⓔ" in text or "(E)" in text or "ⓔ" in text:
        text = _ENVELOPE.sub("", text)
    if not unicodedata.is_normalized("NFKC", text):
        text = unicodedata.normalize("NFKC", _SMALL_DIGITS.sub(r" \g<0>", text))
    if _MARKUP.search(text):
        text = _without_markup(text)
    if _UNTIDY.search(text):
        text = text.translate(_TRANSLATION)
    return " ".join(text.split())
