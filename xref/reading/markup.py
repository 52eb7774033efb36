"""What a reader sees: text without LaTeX, CAD codes, HTML entities, emphasis marks or full-width forms."""

import re
import unicodedata

from .projection import Projection

RAISED = "\u2009"  # the thin space before raised text, which is a footnote mark or a deviation sooner than a grade

_FORMS = {
    "Ø": "ø⌀∅⊘∮ΦφϕƟ\uf0c6\uf066\uf046",  # the last three are Symbol-font glyphs pasted from Word
    "∇": "▽▿\uf0d1",
    "-": "−‐‑‒–—―﹣",
    "/": "⁄∕",
    "×": "✕⨯╳",
    "*": "∗",
    "~": "〜",
    "(": "【〔",
    ")": "】〕",
    "□": "■◻☐",
    "μ": "µ",
    " ": "\xa0\u2002\u2003\u2007\u200a\u202f\u3000",
}
_SAME_LENGTH = {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F) if chr(code) != "，"} | {
    ord(form): plain for plain, forms in _FORMS.items() for form in forms
}
_OTHER_FORM = re.compile(f"[{re.escape(''.join(_FORMS.values()))}\uff01-\uff5e]")
_SMALL = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻·˙’₀₁₂₃₄₅₆₇₈₉₊₋ₐ", "0123456789+-...0123456789+-а")
_LATEX_LETTERS = {"Gamma": "Г", "Pi": "П", "Lambda": "Л", "Delta": "Д", "pm": "±", "times": "×", "mu": "μ", "ast": ""}
_LATEX_DIAMETER = r"\\(?:[Pp]hi|var[Pp]hi|varnothing|oslash|emptyset|diameter|[Oo])(?![A-Za-z])"
_CAD_SIGNS = {
    "Ø": "<MOD-DIAM> <O> @2~ %%216",  # SolidWorks, NX, KOMPAS-3D and AutoCAD
    "±": "<MOD-PM> <$T> @3~ %%177",
    "°": "<MOD-DEG> <$S> @1~ %%176 %%D",
    "□": "<MOD-BOX> <#F>",
    "×": "@4~",
}
_SIGN_OF_TAG = {tag: sign for sign, tags in _CAD_SIGNS.items() for tag in tags.split()}
_CAD_TAG = "|".join(map(re.escape, _SIGN_OF_TAG)).replace("<", "(?:<|&lt;)").replace(">", "(?:>|&gt;)")
_FONT_CODE = r"\\f[\w .-]{1,40}\|[\w|]{1,20};|\\F[\w.-]{1,40}(?:\|[\w|]{1,20})?;"
_INVISIBLE = "\xad\u200b-\u200f\u202a\u202c\u2060\ufeff"
_COMPATIBLE = "\u2100-\u2115\u2117-\u2183\u3380-\u33dd\ufe50-\ufe6b\U0001d400-\U0001d7ff"  # such as ㎜ and Ⅲ, but not №
_STARTS_MARKUP = rf"[\\{{}}$_^*~%&<@?+，。¹²³⁰-ₐ{_INVISIBLE}{_COMPATIBLE}]"
_MAY_HAVE_MARKUP = re.compile(_STARTS_MARKUP.replace("+", "") + r"|\+/?-")
_NOT_PLAIN = re.compile(r"[^0-9A-Za-zА-яØ×∇ /,.()-]")
# In order. A rule whose name is not in _REPLACEMENTS is worked out by _replaced.
_RULES = {
    "indexed_phi": rf"(?:{_LATEX_DIAMETER}|Ø) ?(?:_|(?=[₀-₉]))",
    "diameter": rf"(?:{_LATEX_DIAMETER}|%%[cCсС])(?: ?\d(?: [\d.,]){{1,5}}(?= ))?",
    "cad_tag": f"(?ai:{_CAD_TAG})",
    # AutoCAD and Inventor write a sign as a letter in a font of signs.
    "sign_font": r"(?:\{(?=[^;]{1,40};[a-z]\}))?\\(?i:f(?:a[mi])?gdt)[\w.|]{0,30};[a-z]\}?"
    r"|<StyleOverride [^<>]{0,99}(?i:gdt)[^<>]{0,99}>[a-z]</StyleOverride>",
    # A code page with no Ø saves it as ?. A real question mark follows a word, and a lost ± follows a size.
    # Where the class has a ? too, that may be a lost grade, as in Ø40 А₃, so nothing is put back.
    "lost_diameter": r"(?:(?<![\w?!)\]»”])|(?<=\d[xх]))(?!(?<=\d )\?0)\?\??(?=\d)"
    r"(?![\d., ]{1,12}[\w/]{0,8}[^\W\dxх]\?)"
    r"|\?(?=\d\d? \d{3}(?!\d))",  # always before 1 250, or the 250 would be read alone
    "plus_minus": r"%%[pP]|\+/?-(?= ?\d)",
    "triangle": r"\\(?:nabla|bigtriangledown|triangledown) ?",
    "stack": r"\\S[^;\\\n]{0,20}?[\^/#][^;\\\n]{0,20};",
    "code_point": r"\\[Uu]\+[0-9A-Fa-f]{4}",
    "decimal_mark": r"\{[,.]\}|(?<=\d)。(?=\d)|(?<=[^\d.]0)，(?=\d)",
    "comma": "，",
    "bar": rf" ?\}} ?\{{ ?(?!\}}|{_FONT_CODE})",
    "space": r"\\[dtc]?frac ?\{ ?|\\textcircled ?\{[^{}]{0,9}\}|\\[,;: \\]|\\q?quad|(?<!\d)~|~(?!\d)",
    "subscript": r" ?_ ?(?:\{ ?)?|<(?i:sub)>| ?[₀-₋ₐ](?:[₀-₋ₐ]|[.,·](?=[₀-₉]))*",
    "times": r"(?<=\w) ?\* ?(?=[\dØ])",
    "raised": r" ?\^ ?|<(?i:sup)>|\*+",
    "superscript": r"[¹²³⁰⁴-⁻](?:[¹²³⁰⁴-⁹]|[.,·˙’](?=[¹²³⁰⁴-⁹]))*",
    "letter": rf"\\(?:{'|'.join(_LATEX_LETTERS)})(?![A-Za-z]) ?",
    "entity": r"&(?:amp;)?#?\w{1,10};",
    "compatible": f"[{_COMPATIBLE}]",
    "closing": r" ?\}|</(?i:su[bp])>",
    "nothing": r"\\(?:(?:text|math)(?:rm|it|bf|sf|normal)?|operatorname|mbox|rm|it|bf|left|right|displaystyle|substack)"
    r"(?![A-Za-z]) ?|\\(?:begin|end)\{\w{1,20}\}(?:\{[lcr]\})?|\\[HWTQAC][\d.]{1,12}x?;"
    rf"|{_FONT_CODE}|</?StyleOverride[^<>]{{0,200}}>"
    rf"|\\[!()\[\]]|\{{ ?|\$+|[{_INVISIBLE}]",
}
_REPLACEMENTS = {
    "indexed_phi": "θ",
    "plus_minus": "±",
    "triangle": "∇",
    "comma": ", ",
    "bar": "/",
    "space": " ",
    "times": "×",
    "raised": RAISED,
    "nothing": "",
}
_PRESS_NUMBER = re.compile(r"[РрPpr][ }]{0,2}[123]$")
# Compiled on first use, since most callouts have no markup.
_MARKUP = rf"(?=[ Ø]|{_STARTS_MARKUP})(?:{'|'.join(f'(?P<{name}>{rule})' for name, rule in _RULES.items())})"


def _before(found: re.Match[str]) -> str:
    return found.string[max(found.start() - 12, 0) : found.start()].rstrip(" {}$")


def _lowered(found: re.Match[str], text: str) -> str:
    """A lowered grade belongs to its letter. Any other lowered text must not run into the number before it."""
    before, first = _before(found), (text or found.string[found.end() : found.end() + 1])[:1]
    joins = first.isalnum() and first != "0" and (before[-1:].isalpha() or _PRESS_NUMBER.search(before))
    return text if joins else f" {text}"


def _replaced(found: re.Match[str]) -> str:
    text = found[0]
    match found.lastgroup:
        case "diameter":  # OCR puts a space between the digits of a formula
            return "Ø" + re.sub(r"[^\d.,]", "", text)
        case "cad_tag":
            return _SIGN_OF_TAG[text.upper().replace("&LT;", "<").replace("&GT;", ">")]
        case "sign_font":  # any other letter is a sign that we do not know, and no class
            return "Ø" if re.search("[;>]n", text) else "¤"
        case "lost_diameter":
            return "Ø" * len(text)
        case "stack":
            upper, lower = (part.strip() for part in re.split(r"[\^/#]", text[2:-1], maxsplit=1))
            return f" {upper}/{lower}" if upper and lower else RAISED + upper if upper else _lowered(found, lower)
        case "code_point":
            return chr(int(text[3:], 16)).translate(_SAME_LENGTH)
        case "decimal_mark":
            return "," if "," in text else "."
        case "subscript":
            return _lowered(found, re.sub(r"(?i)[ _{]|<sub>", "", text).translate(_SMALL))
        case "superscript":
            return RAISED + text.translate(_SMALL)
        case "letter":
            return _LATEX_LETTERS[text.strip("\\ ")]
        case "entity":
            from html import unescape

            return unescape(text.replace("&amp;", "&")).translate(_SAME_LENGTH)
        case "compatible":
            return unicodedata.normalize("NFKC", text).translate(_SAME_LENGTH)
        case "closing":
            parts_numbers = _before(found)[-1:].isdigit() and found.string[found.end() : found.end() + 1].isdigit()
            return " " if parts_numbers else ""
    return _REPLACEMENTS[str(found.lastgroup)]


class Shown:
    """A source as it is shown. Only where markup changes its length is there a `projection` back."""

    __slots__ = ("projection", "source", "text")

    def __init__(self, source: str) -> None:
        self.source = self.text = text = source
        self.projection: Projection | None = None
        if not _NOT_PLAIN.search(source):
            return
        if _OTHER_FORM.search(source):
            if "，" in source:  # between full-width digits, a decimal comma
                text = re.sub("(?<=[０-９])，(?=[０-９])", ",", source)
            text = text.translate(_SAME_LENGTH)
        if _MAY_HAVE_MARKUP.search(text):
            self.projection = Projection(text, re.compile(_MARKUP), _replaced)
        self.text = self.projection.text if self.projection else text


def plain_text(source: str) -> str:
    return " ".join(Shown(source).text.split())
