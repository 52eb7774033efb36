"""Decimal commas and true minus signs, for text that a person reads. Data for programs never passes through here."""

import re
from functools import cache

from ..messages import translator

# In these sentences the field is the user's own text, or a spelling to be typed as it stands.
_QUOTING = (
    "Not part of the callout: {texts}",
    "Not read: {texts}",
    "Did you mean: {callouts}?",
    "Wrote {name}",
    "Download {name}",
    "{callout} has several readings. Repeat it as one of these:",
)
_NOT_QUANTITIES = (
    r"«[^»]*»|“[^”]*”",
    r"(?<!\S)(?:https?://|\S*\.[A-Za-z][A-Za-z0-9]{1,6}(?!\w))\S*",  # an address or a file
    r"\d+(?:\.\d+){2,}",  # a version, a date or a drawing's number
    r"(?:[GJ]B(?:/T)?|ГОСТ(?: Р)?|GOST) ?\d+\.\d+",
    r"(?:(?i:\b(?:таблиц|раздел|пункт|приложени|верси|глав)\w*|\b(?:табл|рис|стр|п)\.)|§) ?\d+\.\d+",
)
_CANDIDATE = re.compile(r"[-.]\d")
_MINUS = r"-(?<![^\s(\[/…=≤≥<>:;,：，（；、|\d\u4e00-\u9fff]-)(?<!\d-)(?=\d++(?:[.,]\d++)?(?![A-Za-zА-я]|-\d))"
_ITEM = r"[-+±]?\d(?:[\d.–/+-]*\d)?"
_LIST = rf"(?<![\w.]){_ITEM}(?:, {_ITEM}(?!\w))+"
# Ø1,250 could be read back as Ø1250, so such a size keeps its point.
_LIKE_THOUSANDS = r"(?<=[Ø⌀φR□])(?:[1-9]\.\d\d0|10\.000)(?!\d)"
# <bdi> is how a page marks the user's own text.
_KEPT_ELEMENTS = r'<(?:(svg|textarea|title|code|kbd|bdi)\b|(pre) class="(?:source|summary)")'


@cache
def _kept(lang: str) -> re.Pattern[str]:
    _ = translator(lang)
    sentences = []
    for template in _QUOTING:
        before, after = re.split(r"\{\w+\}", _(template))
        sentences.append(f"{re.escape(before) or '^'}.*{re.escape(after)}")
    source = re.escape(_("Source: {source}").partition("{")[0]) + "[^;]*"
    return re.compile(f"({'|'.join((*sentences, source, *_NOT_QUANTITIES, _LIKE_THOUSANDS))})", re.MULTILINE)


def _with_commas(text: str) -> str:
    text = re.compile(_LIST).sub(lambda items: items[0].replace(", ", "; ") if "." in items[0] else items[0], text)
    return re.compile(r"\.(?<=\d\.)(?=\d)").sub(",", text)


def typeset(text: str, lang: str, true_minus: bool = False) -> str:
    """Only a page asks for `true_minus`: a terminal, a drawing's font or a document's code page may lack the sign."""
    if not (true_minus or lang == "ru") or not _CANDIDATE.search(text):
        return text
    if lang != "ru" and not re.compile(_MINUS).search(text):
        return text
    pieces = _kept(lang).split(text)
    for at in range(0, len(pieces), 2):
        piece = _with_commas(pieces[at]) if lang == "ru" else pieces[at]
        if true_minus:
            glued = pieces[at - 1][-1] if at else ""  # GB/T 1800.1-2020
            piece = re.compile(_MINUS).sub("−", glued + piece)[len(glued) :]
        pieces[at] = piece
    return "".join(pieces)


def typeset_html(html: str, lang: str) -> str:
    """The text between the tags of our own, escaped HTML. Attributes, and so all that buttons copy, stay plain."""
    with_number = re.compile(r">([^<.-]*+[-.][^<]*)" if lang == "ru" else r">([^<-]*+-[^<]*)")

    def in_text(markup: str) -> str:
        return with_number.sub(lambda text: ">" + typeset(text[1], lang, true_minus=True), markup)

    pieces: list[str] = []
    done = 0
    while kept := re.compile(_KEPT_ELEMENTS).search(html, done):
        end = html.index(f"</{kept[1] or kept[2]}>", kept.end())
        pieces += (in_text(html[done : kept.start()]), html[kept.start() : end])
        done = end
    return "".join([*pieces, in_text(html[done:])])
