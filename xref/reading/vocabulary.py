"""What words mean to the grammar. The words themselves are in words/, one file for each language."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

MEANINGS = {
    "diameter": "stands for the sign Ø",
    "size": "says that a number is a size",
    "length": "names a length or depth",
    "depth": "names a depth",
    "machining": "says that something is cut to a size",
    "boring": "an operation or a tool that makes only holes",
    "turning": "an operation or a tool that makes only outsides",
    "hole": "says hole",
    "shaft": "says shaft",
    "hole_name": "a thing whose size is a hole's, such as a slot or a reamer",
    "socket": "such a thing that is round, and so owns a diameter",
    "through": "says that it goes right through",
    "mating": "says that the part named next is only its mate, or its datum",
    "adverb": "inner or outer as an adverb",
    "groove": "a slot whose diameter may be a shaft's",
    "shaft_name": "a thing whose size and whose thread are a shaft's, such as a journal",
    "surface": "such a thing that is no whole part, and so has no steel of its own",
    "pin": "a thing whose size is a shaft's, but which may have a threaded hole",
    "bolt": "a part with an external thread",
    "nut": "a part with an internal thread",
    "plug": "a hole, if it is a gauge",
    "snap": "a shaft, if it is a gauge",
    "inner": "inner",
    "outer": "outer",
    "part": "a part with both holes and shafts, such as a bush",
    "housing": "such a part, whose bore holds a bearing",
    "aspect": "an end, a number or an error of form of a part, which says nothing of its side",
    "gauge": "gauge",
    "gauge_side": "GO or NO-GO",
    "fit": "fit",
    "basis": "with hole or shaft, names the system of fits",
    "hole_basis": "hole basis, in one word",
    "shaft_basis": "shaft basis, in one word",
    "grade": "an old accuracy grade",
    "accuracy": "may follow the word for grade",
    "other_grade": "makes it a grade of something else",
    "limit": "labels a stated limit",
    "count": "makes the number before it a count",
    "by": "stands before a standard",
    "link": "may stand between a word and its size, or a size and its class",
    "list": "and, or",
    "preposition": "any preposition",
    "with": "the preposition with",
    "inside": "the preposition in",
    "onto": "the preposition on",
    "of": "the preposition of",
    "for": "the preposition for",
    "adjective": "an adjective",
    "subject_adjective": "one that is not in the genitive",
    "plural_adjective": "one of those, in the plural",
    "noun": "a noun, though it ends as an adjective does",
    "verb": "a verb",
    "locative": "may follow the preposition in",
    "instrumental": "may follow the preposition with",
    "abbreviation": "a full stop after it ends no sentence",
    "other": "means nothing, though it starts like a word that does",
    **dict.fromkeys(("mm", "cm", "m", "inch", "um"), "a unit of length"),
    "hundredth": "0.01 mm, as a workshop says it",
    "other_unit": "a unit of length that we do not convert",
    "measure": "a unit of weight or money",
    "bound": "says that a number is a limit or a tolerance, but not which",
    "standard": "stands before a standard's number",
    "system_name": "names a system of fits outright",
    **dict.fromkeys(("ost", "gb159", "iso"), "this system, or a standard of it with its number"),
    **dict.fromkeys(
        "steel quantity reference model paper motor bearing tube stock cable rebar pitch thread".split(),
        "a look-alike; see look_alikes.py",
    ),
    "address": "part of a postal address",
    "abrasive": "names an abrasive, whose grain has a number and a letter",
    "fits": "a table of ОСТ letters, each with the names of its fit",
    "numerals": "a table of digits, each with its words",
    "part_list": "a table of the words of part lists, which the grammar never sees; see list_words.py",
}
# What forms.txt says of a form, by the letter after it.
CASES = {"g": "genitive", "G": "only_genitive", "i": "instrument"}
UNITS = frozenset({"mm", "cm", "m", "inch", "um", "hundredth", "other_unit"})
WORDS_FOLDER = Path(__file__).parent / "words"
CHINESE = "\u3400-\u9fff"


@dataclass
class Entry:
    meanings: set[str] = field(default_factory=set)
    value: str = ""  # the letter of a fit, or the digits of a numeral


@cache
def word_files() -> dict[str, dict[str, Any]]:
    paths = sorted(WORDS_FOLDER.glob("*.toml"))
    return {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


def listed_words(lists: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Each word of one language's file, with its meaning and its value. A kind's own words mean KIND.KEY."""
    for meaning, listed in lists.items():
        if meaning == "marks":
            groups = [(f"{kind}.{key}", "", words) for kind, keys in listed.items() for key, words in keys.items()]
        elif meaning not in MEANINGS:
            raise ValueError(f"“{meaning}” is not one of the meanings in vocabulary.py")
        elif isinstance(listed, dict):
            groups = [(meaning, value, words) for value, words in listed.items() if meaning != "part_list"]
        else:
            groups = [(meaning, "", listed)]
        yield from ((word, name, value) for name, value, words in groups for word in folded(words).split())


def noun_forms() -> dict[tuple[str, str], list[str]]:
    """By the file and the word with +."""
    lines = (WORDS_FOLDER / "forms.txt").read_text(encoding="utf-8").splitlines()
    return {(name, noun): forms for name, noun, *forms in map(str.split, lines) if name != "#"}


@cache
def _entries() -> dict[str, Entry]:
    entries: dict[str, Entry] = defaultdict(Entry)
    forms = noun_forms()
    for name, lists in word_files().items():
        for word, meaning, value in listed_words(lists):
            for form in forms.get((name, word), [word.removesuffix("+")]):
                spelling, _, cases = form.partition("/")
                entry = entries[spelling]
                entry.meanings.update([meaning, *map(CASES.__getitem__, cases)])
                entry.value = value or entry.value
    return dict(entries)


def folded(text: str) -> str:
    return text.lower().replace("ё", "е")


def look_up(word: str) -> Entry:
    """All that the lists say of a word, by its whole spelling, its stem or its ending."""
    entries, word = _entries(), folded(word)
    keys = [word]
    if len(word) > 3:
        keys += [f"{word[:cut]}*" for cut in range(3, min(len(word), 20) + 1)]
        keys += [f"*{word[-cut:]}" for cut in (1, 2, 3, 4)]
    found = [entries[key] for key in keys if key in entries]
    value = next((entry.value for entry in found if entry.value), "")
    meanings: set[str] = set().union(*(entry.meanings for entry in found))
    if "noun" in meanings:
        meanings -= {"adjective", "subject_adjective", "plural_adjective"}
    return Entry(meanings, value)


def words_for(meaning: str) -> list[str]:
    return [word for word, entry in _entries().items() if meaning in entry.meanings]


def chinese_words() -> list[str]:
    """Longest first, since Chinese has no spaces to show where a word ends."""
    return sorted(filter(re.compile(f"[{CHINESE}]").match, _entries()), key=len, reverse=True)
