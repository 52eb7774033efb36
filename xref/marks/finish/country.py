"""Whose table a text's finish marks follow."""

import re
from itertools import islice

from ...messages import term
from ..fit.answer import Query as FitQuery
from ..protocol import Setting, language_of

GOST, CHINA = "gost", "china-usual"
MAPPINGS = {
    GOST: term("ГОСТ 2789-59"),
    CHINA: term("usual Chinese mapping"),
    "china-strict": term("strict Chinese mapping"),
}
_OF_SYSTEM = {"ost": GOST, "gb159": CHINA}
_OF_LANGUAGE = {"cyrillic": GOST, "chinese": CHINA}
_TELLING_MARKS = 500  # the first ones, so that a long document is not read twice


def _of_callouts(setting: Setting) -> set[str | None]:
    """The mappings of those callouts that can belong to only one system."""
    queries = (found.query for found in islice(setting.others() if setting.others else (), _TELLING_MARKS))
    systems = ({choice.reading.system for choice in q.readings.likely} for q in queries if isinstance(q, FitQuery))
    return {_OF_SYSTEM.get(each.pop()) for each in systems if len(each) == 1}


def mappings_of(setting: Setting) -> tuple[str, ...]:
    """One mapping; or both, the likelier first, where nothing tells the country or the signs disagree."""
    if chosen := setting.options.choice("finish") or _OF_SYSTEM.get(setting.options.system or ""):
        return (chosen,)
    if re.search(r"ГОСТ ?2789", setting.text):
        return (GOST,)
    by_language = _OF_LANGUAGE.get(setting.fact(language_of) or "")
    told = {mapping for mapping in (by_language, *_of_callouts(setting)) if mapping}
    if not told and re.search("[А-я][а-я]{2}|[А-Я]{4}", setting.text):
        return (GOST,)
    if len(told) == 1:
        return (told.pop(),)
    return (CHINA, GOST) if by_language == CHINA else (GOST, CHINA)


def mapping_for(setting: Setting) -> str:
    """The likeliest mapping. A document with no triangle is not worth a second reading to find its callouts."""
    if not re.search("[∇▽▿]", setting.text):
        setting = Setting(setting.options, setting.text, setting.place, _facts={language_of: setting.fact(language_of)})
    return setting.fact(mappings_of)[0]
