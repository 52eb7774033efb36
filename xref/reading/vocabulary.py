"""What words mean to the grammar. The words themselves are in words/, one file for each language."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

MEANINGS = {
    "diameter": "stands for the sign Ø",
    "size": "says that a number is a size",
    "length": "names a length or depth",
    "machining": "says that something is cut to a size",
    "hole": "says hole",
    "shaft": "says shaft",
    "hole_name": "a thing whose size is a hole's, such as a slot or a reamer",
    "shaft_name": "a thing whose size is a shaft's, such as a pin",
    "plug": "a hole, if it is a gauge",
    "snap": "a shaft, if it is a gauge",
    "inner": "inner",
    "outer": "outer",
    "part": "a part with both holes and shafts, such as a bush",
    "genitive": "a form of such a word that may only qualify another noun",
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
    "inside": "the preposition in, where it is also a class letter",
    "for": "the preposition for",
    "adjective": "an adjective",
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
    "fits": "a table of ОСТ letters, each with the names of its fit",
    "numerals": "a table of digits, each with its words",
    "part_list": "a table of the words of part lists, which the grammar never sees; see list_words.py",
}
UNITS = frozenset({"mm", "cm", "m", "inch", "um", "hundredth", "other_unit"})
CHINESE = "\u3400-\u9fff"


@dataclass
class Entry:
    meanings: set[str] = field(default_factory=set)
    value: str = ""  # the letter of a fit, or the digits of a numeral


@cache
def word_files() -> dict[str, dict[str, Any]]:
    paths = sorted((Path(__file__).parent / "words").glob("*.toml"))
    return {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}


@cache
def _entries() -> dict[str, Entry]:
    entries: dict[str, Entry] = defaultdict(Entry)
    for name, lists in word_files().items():
        for meaning, listed in lists.items():
            if meaning == "part_list":
                continue
            if meaning == "marks":  # each kind's own words mean KIND.KEY
                own = ((f"{kind}.{key}", words) for kind, keys in listed.items() for key, words in keys.items())
                for own_meaning, words in own:
                    for word in folded(words).split():
                        entries[word].meanings.add(own_meaning)
                continue
            if meaning not in MEANINGS:
                raise ValueError(f"{name}: “{meaning}” is not one of the meanings in vocabulary.py")
            for value, words in listed.items() if isinstance(listed, dict) else [("", listed)]:
                for word in folded(words).split():
                    entries[word].meanings.add(meaning)
                    entries[word].value = value or entries[word].value
    return dict(entries)


def folded(text: str) -> str:
    return text.lower().replace("ё", "е")


def look_up(word: str) -> Entry:
    """All that the lists say of a word, by its whole spelling, its stem or its ending."""
    entries, word = _entries(), folded(word)
    keys = [word]
    if len(word) > 3:
        keys += [f"{word[:cut]}*" for cut in range(3, min(len(word), 20) + 1)]
        keys += [f"*{word[-cut:]}" for cut in (1, 2, 3)]
    found = [entries[key] for key in keys if key in entries]
    value = next((entry.value for entry in found if entry.value), "")
    return Entry(set().union(*(entry.meanings for entry in found)), value)


def words_for(meaning: str) -> list[str]:
    return [word for word, entry in _entries().items() if meaning in entry.meanings]


def chinese_words() -> list[str]:
    """Longest first, since Chinese has no spaces to show where a word ends."""
    return sorted(filter(re.compile(f"[{CHINESE}]").match, _entries()), key=len, reverse=True)
