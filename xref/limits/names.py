"""What the old classes are called, and their grades and twins."""

from dataclasses import dataclass
from functools import cache

from . import iso
from .data import read_rows
from .legacy import ClassKey, gb159_twins, ost_name, split_name


@dataclass(frozen=True)
class Names:
    """Empty where the language has no name. The English names are our own translations."""

    kind: str = ""
    ru: str = ""
    zh: str = ""
    en: str = ""

    def in_language(self, lang: str) -> str:
        return {"ru": self.ru, "zh": self.zh}.get(lang) or self.en


@cache
def _ost_letters() -> dict[str, Names]:
    rows = read_rows("legacy", "ost_names")
    return {row["letter"]: Names(row["kind"], row["name_ru"], row["name_zh_1957"], row["name_en"]) for row in rows}


@cache
def _gb159_names() -> dict[str, str]:
    return {row["class"]: row["name_zh"] for row in read_rows("legacy", "gb159_classes")}


def names_of(system: str, feature: str, name: str) -> Names:
    """A GB 159-59 class has its own Chinese name, and its ОСТ twin's in the other languages."""
    if system == "iso":
        return Names()
    names = _ost_letters().get(split_name(ost_name(system, feature, name))[0], Names())
    return Names(names.kind, names.ru, _gb159_names().get(name, ""), names.en) if system == "gb159" else names


def letter_and_grade(system: str, name: str) -> tuple[str, str]:
    return (iso.split_name(name) or (name, "")) if system == "iso" else split_name(name)


def grade_order(grade: str) -> float:
    """Finest first: 01, 0, 1, 2, 2а, 3."""
    return -1 if grade == "01" else int(grade.rstrip("а")) + 0.5 * grade.endswith("а")


def twins_of(system: str, feature: str, name: str) -> list[ClassKey]:
    """The classes of the other old system that have the same limits."""
    pairs = [(gb159, ost) for (its_feature, gb159), ost in gb159_twins().items() if its_feature == feature]
    if system == "gb159":
        return [("ost", feature, ost) for gb159, ost in pairs if gb159 == name]
    return [("gb159", feature, gb159) for gb159, ost in pairs if ost == name and system == "ost"]
