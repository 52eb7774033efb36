"""A grade that stands apart from its class: in a column, in a heading, or in a row over a section."""

import re

from ..errors import CalloutError
from ..messages import Message
from ..options import Options
from ..reading.list_words import heading_meanings
from .status import status_of

GRADE = re.compile(
    r"(?i)(?:IT|кл\.?)?\s*(1[0-8]|[1-9][аa]?|(?:VI{0,3}|I[VX]|I{1,3})[аa]?)(?:\.0)?(?:-?й)?\s*(?:кл\w*\.?|级|級)?"
)
_ROMAN = {name: str(number) for number, name in enumerate("i ii iii iv v vi vii viii ix".split(), 1)}
_CLASS = r"(?!мм|mm|[xх]\d)[A-Za-zА-Яа-я]{1,3}(?:\d{1,2}[аa]?)?(?![^\W_])"
_CLASSES = re.compile(rf"(?:^|(?<=\d)|(?<=мм|mm))\s*({_CLASS}(?:\s*/\s*{_CLASS})?)")
_STEMS = zip("перв втор трет четв[её]рт пят шест седьм восьм девят".split(), "一二三四五六七八九", strict=True)
_ORDINAL = re.compile(
    "|".join(rf"(\b{stem}(?:ый|ой|ий|ь?[ое]го|ь?[ое]му)\b|(?<!十){numeral}(?=[级級]))" for stem, numeral in _STEMS),
    re.I,
)
OLD_GRADE = re.compile(r"[1-57-9]|[23][аa]")
_NUMBER = r"(?<![\w.,])([1-9][аa]?|(?:VI{0,3}|I[VX]|I{1,3})[аa]?)"
_IN_WORDS = re.compile(
    rf"(?i){_NUMBER}(?:-?(?:о?го|о?му|[иыо]?й))?\s*кл(?:асс|ас|\b)|(?<![\d.])([1-9])\s*[级級]"
    rf"|\b(?:кл(?:асс\w*|\.)|grade|class)\s*(?:точн\w*\.?|of accuracy)?[\s:№–-]*{_NUMBER}(?![\w.,]\w|\w)"
)


def _ends_without_grade(name: str) -> bool:
    return name.isalpha() or name.lower() in ("пр1", "пр2")  # the first and second press fits


def _class_names(classes: str) -> list[str]:
    return [name.strip() for name in classes.split("/")]


def lacks_grade(text: str) -> bool:
    return any(_ends_without_grade(name) for classes in _CLASSES.findall(text) for name in _class_names(classes))


def _in_figures(text: str) -> str:
    return _ORDINAL.sub(lambda found: str(found.lastindex), text)


def _grade_in(cell: str) -> str | None:
    if not (match := GRADE.fullmatch(_in_figures(cell))):
        return None
    return re.sub("[ivx]+", lambda roman: _ROMAN[roman[0]], match[1].lower().replace("a", "а"))


def with_grade(text: str, cell: str, options: Options, is_iso: bool) -> str:
    places = [place for place in _CLASSES.finditer(text) if place.start()]
    grade = _grade_in(cell)
    if not places and grade and text[-1:].isalpha():  # a fit by its name
        return f"{text} {grade} класса"
    if not places or ((grade is None or len(places) > 1) and not lacks_grade(text)):
        return text
    place, names = places[0], _class_names(places[0][1])
    lacking = [name for name in names if _ends_without_grade(name)]
    if grade and not lacking and any(name.replace("a", "а").endswith(grade) for name in names):
        return text
    if grade is None or len(places) > 1 or not lacking:
        raise CalloutError(
            Message("bad_grade", "The grade cell “{grade}” does not go with “{text}”.", grade=cell[:40], text=text[:60])
        )
    if is_iso and not place[1].isascii():
        raise CalloutError(
            Message(
                "bad_grade",
                "“{grade}” is an ISO grade, but “{text}” has an OST letter.",
                grade=cell[:40],
                text=text[:60],
            )
        )
    before, after = text[: place.start(1)], text[place.end(1) :]
    glued = before + "/".join(name + grade if name in lacking else name for name in names) + after
    # The usual grade of each old system is never written after the letter, so it is given in words.
    in_words = f"{before}{place[1]} кл. {grade}{after}"
    if is_iso or not all(map(str.isalpha, names)):
        return glued
    first, second = (glued, in_words) if place[1].isascii() and grade != "2" else (in_words, glued)
    return second if status_of(first, options) == "error" != status_of(second, options) else first


def grade_said(text: str) -> str:
    """The one grade that a heading or a title names, as in Посадки 3-го класса точности."""
    grades = {_grade_in(found[found.lastindex or 0]) for found in _IN_WORDS.finditer(_in_figures(text[:200]))}
    return grades.pop() or "" if len(grades) == 1 and "other_grade" not in heading_meanings(text) else ""


def is_fit(text: str) -> bool:
    return any("/" in classes for classes in _CLASSES.findall(text))


def is_grade(cell: str) -> bool:
    return _grade_in(cell) is not None
