"""Random things to print: marks, their look-alikes and plain words."""

import csv
import re
from pathlib import Path
from random import Random
from typing import NamedTuple

ROOT = Path(__file__).parent.parent
RUSSIAN = (ROOT / "xref/locale/ru.po").read_text("utf-8") + "".join(
    path.read_text("utf-8") for path in sorted(ROOT.glob("xref/reading/words/*.toml"))
)
RUSSIAN_WORDS = sorted(set(re.findall(r"\b[а-я]{1,13}\b", RUSSIAN)))
SHORT_WORDS = "в с и к о у а по до на из от за не со мм мм. отв. кл. шт. для при под ГОСТ ОСТ HRC".split()
ENGLISH_WORDS = sorted(set(re.findall(r"\b[a-z]{2,9}\b", RUSSIAN)))
HANZI = sorted(set(re.findall("[一-龥]", (ROOT / "xref/locale/zh.po").read_text("utf-8"))))
with (ROOT / "legacy_data/gb159_classes.csv").open(encoding="utf-8") as table:
    GB_LETTERS = sorted({row["class"].rstrip("0123456789") for row in csv.DictReader(table)})
OST_LETTERS = "А А А В Г Т Н П С Д Х Л Ш Пр Пл Гр ТХ Пр1 Пр2 Пр3 Л П Д Ш".split()
ISO_LETTERS = "H H H h h g f e k m n p r s u js Js F G K M N P E".split()
CYRILLIC = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
LATIN = "abcdefghijklmnopqrstuvwxyz"


class Run(NamedTuple):
    text: str
    place: str = "line"  # or "subscript" or "superscript"


class Stack(NamedTuple):
    upper: list[Run]
    lower: list[Run]
    is_fit: bool  # otherwise deviations, which are smaller and have no bar


Piece = Run | Stack


def size(rng: Random) -> str:
    whole = str(rng.choice([rng.randint(1, 9), *[rng.randint(10, 99)] * 4, rng.randint(100, 999)]))
    if rng.random() < 0.15:
        whole = str(rng.randint(2, 40) * rng.choice([5, 10, 10, 50]))
    return whole + (rng.choice(",,.") + str(rng.randint(1, rng.choice([9, 9, 99]))) if rng.random() < 0.16 else "")


def tolerance_class(rng: Random, system: str, place: str) -> list[Run]:
    """Often no real class, so that the model learns to read and not to correct."""
    letters = rng.choice({"ost": OST_LETTERS, "gb": GB_LETTERS + ["D", "d"] * 3, "iso": ISO_LETTERS}[system])
    if rng.random() < 0.07:
        letters = rng.choice(CYRILLIC.replace("з", "").replace("о", "").upper() if system == "ost" else LATIN)
    if system == "ost" and rng.random() < 0.04:
        return [Run(letters), Run("п", place)]
    if system == "iso":
        return [Run(letters + str(rng.randint(4, 14)))]
    grades = "1 2а 2а 3 3 3а 4 4 5" if system == "ost" else "1 3 4 4 5 6 6 7"
    grade = rng.choice(grades.split()) if rng.random() < 0.8 else str(rng.randint(1, 10))
    return [Run(letters), Run(grade, place)] if rng.random() < 0.58 else [Run(letters)]


def deviations(rng: Random) -> list[Piece]:
    comma = rng.choice(",,.")
    upper, lower = (f"{rng.choice('+-')}0{comma}{rng.randint(1, 199):03}".rstrip("0") for _ in range(2))
    stack = Stack([Run(rng.choice([upper] * 7 + ["0"]))], [Run(rng.choice([lower] * 7 + ["0"]))], False)
    single = rng.choice([Run(upper, "superscript"), Run(lower, "subscript"), Run(upper), Run("±" + upper[1:])])
    chosen = stack if rng.random() < 0.45 else single
    return [Run("("), chosen, Run(")")] if rng.random() < 0.5 else [chosen]


def callout(rng: Random, language: str) -> list[Piece]:
    system = "iso" if rng.random() < 0.12 else "ost" if language == "ru" else "gb"
    sign = rng.choice(["", "", "□", *"ØØØØØØØ⌀∅", *("φϕΦ" if language == "ru" else "φφφφφφφφϕϕϕΦ")])
    pieces: list[Piece] = [Run(sign + " " * (rng.random() < 0.06 and bool(sign)) + size(rng))]
    form = rng.random()
    place = rng.choice(["line", "subscript", "subscript"])
    hole, shaft = tolerance_class(rng, system, place), tolerance_class(rng, system, place)
    if rng.random() < 0.5:
        hole[0] = Run({"ost": "А", "gb": "D", "iso": "H7"}[system])
    if form < 0.07:
        return pieces + deviations(rng) * (rng.random() < 0.5)
    pieces += [Run(" ")] * (rng.random() < 0.3)
    if form < 0.5:
        return pieces + shaft + deviations(rng) * (rng.random() < 0.17)
    return [*pieces, *hole, Run("/"), *shaft] if form < 0.68 else [*pieces, Stack(hole, shaft, True)]


def finish(rng: Random) -> str:
    return "∇" * rng.choice([1] * 7 + [2, 3]) + str(rng.randint(1, 14)) + rng.choice([""] * 15 + list("абв"))


def look_alike(rng: Random) -> str:
    digit, number = rng.randint(1, 9), rng.randint(2, 99)
    return rng.choice(
        [
            f"М{number} кл.{digit}",
            f"M{number}×{rng.choice(['1', '1,25', '1,5', '0,75'])}-{digit}{rng.choice('gHh')}",
            f"{digit}×{rng.choice([45, 30, 15])}°",
            f"{number}{rng.choice(['Х', 'ХН', 'Г', 'Г2С', 'ХГСА', 'Л', 'Х13'])}",
            f"{number}{rng.choice('х×')}{size(rng)}",
            f"{rng.choice(['R', 'M', 'L=', 'd=', 'Ra ', 'Rz', 'Ст'])}{size(rng)}",
            f"{rng.randint(100, 29999)}-{number}",
            f"{number}{rng.choice(['%', '*', ':1', ')', '.'])}",
            size(rng),
            size(rng),
        ]
    )


def word(rng: Random, language: str) -> str:
    if language == "zh" and rng.random() < 0.85:
        return "".join(rng.choices(HANZI, k=rng.randint(1, 3))) + rng.choice([""] * 6 + list("，。"))
    letters, words = (CYRILLIC, RUSSIAN_WORDS) if language == "ru" else (LATIN, ENGLISH_WORDS)
    text = rng.choice(SHORT_WORDS if language == "ru" and rng.random() < 0.25 else words)
    if rng.random() < 0.08:
        text = "".join(rng.choices(letters, k=rng.randint(1, 6)))
    text = rng.choice([text] * 9 + [text.capitalize()] * 2 + [text.upper()])
    return text + rng.choice([""] * 20 + list(",,..;:-"))


def phrase(rng: Random, language: str, marks_share: float) -> list[Piece]:
    if rng.random() > marks_share:
        return [Run(word(rng, language))]
    kind = rng.random()
    pieces = callout(rng, language) if kind < 0.77 else [Run(finish(rng) if kind < 0.86 else look_alike(rng))]
    return pieces + [Run(rng.choice(",.;"))] * (rng.random() < 0.08)
