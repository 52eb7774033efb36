"""The classes that one written name can stand for."""

import re
from collections import defaultdict
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from ..limits import iso, legacy
from ..limits.legacy import Tables


class Rank(IntEnum):
    """Only readings of the best rank present are rivals."""

    DIRECT = 0
    LOOSE = 1  # a transliteration that is also another system's own spelling
    RARE = 2  # an ISO class that the rules allow but nobody uses


class Spelled(NamedTuple):
    system: str
    feature: str
    name: str
    rank: Rank


_TOKEN = re.compile(r"([^\W\d](?: ?[^\W\d]){0,4})(?:[ -]?([0-9]{1,3})(?:[ .,-]([0-9]))? ?([aAаАαΑ])?( ?[пПn])?)?")
_LOOK_ALIKES = str.maketrans("ABCHMPTXacpxΑΒΓΔΗΛΜΠΡΤΧαπρχ", "АВСНМРТХасрхАВГДНЛМПРТХапрх")
_TRANSLITERATED = {
    "A": "А", "B": "В", "V": "В", "S": "С", "G": "Г", "T": "Т", "N": "Н", "P": "П", "D": "Д", "L": "Л",
    "KH": "Х", "SH": "Ш", "III": "Ш", "PR": "ПР", "PL": "ПЛ", "GR": "ГР", "TKH": "ТХ", "TX": "ТХ", "SM": "СМ",
    "CM": "СМ",
}  # fmt: skip
_TO_LATIN = str.maketrans("АВСЕНКМРТХУасекмрхуΑΒΕΗΚΜΝΡΤΧΥΖκ", "ABCEHKMPTXYacekmpxyABEHKMNPTXYZk")


def ost_key(name: str) -> str:
    """An ОСТ name without case, spaces or look-alikes."""
    return re.sub(r"[\s_]", "", name).translate(_LOOK_ALIKES).upper()


def new_class_name(token: str, system: str) -> str | None:
    """Our spelling of a class that only a user's table has, if callouts could name it."""
    found = _TOKEN.fullmatch(token)
    if not found:
        return None
    letters = found[1].replace(" ", "")
    number, second, half_grade, bearing = (group or "" for group in found.groups()[1:])
    if system == "gb159":
        latin = letters.translate(_TO_LATIN)
        return latin + number if latin.isascii() and not (second or half_grade or bearing) else None
    letters = _TRANSLITERATED.get(letters.upper(), letters.translate(_LOOK_ALIKES).upper())
    if not re.fullmatch("[А-Я]+", letters) or (second and len(number) > 1):
        return None
    grade = (f"{number}_{second}" if second else number) + ("а" if half_grade else "")
    letters = letters.capitalize() if letters in ("ПР", "ПЛ", "ГР") else letters
    return letters + ("" if grade == "2" else grade) + ("п" if bearing else "")


@lru_cache(maxsize=8)
def _old_spellings(tables: Tables) -> dict[tuple[str, str], list[tuple[str, str]]]:
    """Feature and name of the old classes, by system and folded spelling."""
    index = defaultdict(list)
    own_names = {cell.name for cell in tables.own_cells}
    untabled = [(system, feature, name) for system, feature, name in legacy.UNTABLED if name not in own_names]
    for system, feature, name in (*tables.old_classes(), *untabled):
        letter, grade = legacy.split_name(name)
        keys = {name, letter + grade} if grade == "2" else {name}
        if letter.endswith("_"):
            keys.add(letter[:-2] + grade)  # Пр3 leaves open which press fit of grade 3
        for key in keys:
            index[system, ost_key(key) if system == "ost" else key].append((feature, name))
    return dict(index)


def _ost(tables: Tables, letters: str, grade: str) -> list[Spelled]:
    folded = {letters.translate(_LOOK_ALIKES).upper(): Rank.DIRECT}
    if transliterated := _TRANSLITERATED.get(letters.upper()):
        is_loose = letters == "D" or (len(letters) == 1 and letters.islower())
        folded.setdefault(transliterated, Rank.LOOSE if is_loose else Rank.DIRECT)
    index = _old_spellings(tables)
    return [
        Spelled("ost", feature, name, rank)
        for spelling, rank in folded.items()
        for feature, name in index.get(("ost", spelling + grade), ())
    ]


def _iso(name: str, typed_in_latin: bool, asked_for: bool) -> list[Spelled]:
    name = name.upper() if name[0].isupper() else name  # ГОСТ 25347 prints Js
    if not iso.split_name(name):
        return []
    if name in iso.in_use():
        return [Spelled("iso", iso.feature_of(name), name, Rank.DIRECT)]
    # 50x20 is a cross-section and 20Х13 a steel; neither should pass for an exotic class.
    plausible = typed_in_latin and (iso.grade_number(name) <= 18 or iso.letter_of(name).lower() in ("h", "js"))
    return [Spelled("iso", iso.feature_of(name), name, Rank.RARE)] if plausible or asked_for else []


@cache
def _class_letters() -> frozenset[str]:
    old = (legacy.split_name(name)[0].rstrip("123_") for _, _, name in legacy.built_in().old_classes())
    return frozenset(letters.upper() for letters in (*old, *iso.LETTERS, *_TRANSLITERATED))


def is_class_letters(letters: str) -> bool:
    """Whether some class of our own tables starts so, in any spelling."""
    spelled = (letters.translate(_LOOK_ALIKES), letters.translate(_TO_LATIN))
    return len(letters) <= 3 and any(form.upper() in _class_letters() for form in spelled)


@lru_cache(maxsize=4096)
def spellings(tables: Tables, token: str, system: str | None = None) -> tuple[Spelled, ...]:
    found = _TOKEN.fullmatch(token)
    if not found:
        return ()
    letters = found[1].replace(" ", "")
    number, second, half_grade, bearing = (group or "" for group in found.groups()[1:])
    classes = _ost(tables, letters, number + second + ("А" if half_grade else "") + ("П" if bearing else ""))
    if second:
        classes = [spelled for spelled in classes if "_" in spelled.name and len(number) == 1]
    elif not half_grade and not bearing:
        # Small н is drawn like a capital H, so it may stand for either.
        for latin in ("H", "h") if letters == "н" else (letters.translate(_TO_LATIN),):
            # gC is gc. DC is not Dc, since a text in capitals has lost what tells a shaft from a hole.
            code = latin.lower() if latin[0].islower() else latin
            old = _old_spellings(tables).get(("gb159", code + number), ())
            classes += [Spelled("gb159", feature, name, Rank.DIRECT) for feature, name in old]
            classes += _iso(latin + number, letters.isascii(), asked_for=system == "iso")
    return tuple(spelled for spelled in classes if system in (None, spelled.system))
