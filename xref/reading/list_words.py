"""The words of part lists: headings, ditto marks and totals. They are the [part_list] tables in words/."""

import re
from collections import defaultdict
from functools import cache, lru_cache

from .vocabulary import CHINESE, folded, word_files

# In the lists, * stands for any letters and _ for a space.
LIST_MEANINGS = {
    "callout": "heads a column that may hold callouts",
    "plain": "as a whole heading, says that the column holds callouts",
    "size": "heads sizes",
    "length": "heads sizes that seldom have a class",
    "classes": "heads classes",
    "grade": "heads grades of some kind",
    "accuracy": "makes them grades of accuracy",
    "other_grade": "makes them grades of something else",
    "iso_grade": "makes them ISO grades",
    "nominal": "marks the nominal size among several",
    "upper": "heads upper deviations",
    "lower": "heads lower deviations",
    "deviation": "heads deviations, perhaps both in one cell",
    "tolerance": "heads those that may be only a zone's width",
    "greatest": "heads greatest sizes",
    "least": "heads least sizes",
    "unit": "heads units of measure",
    "quantity": "heads quantities, which a unit beside them may belong to",
    "hole": "says that a column is of holes",
    "shaft": "says that a column is of shafts",
    "mating": "shows that such a word is about another part",
    "feature": "heads words for hole and shaft",
    "name": "heads the names of parts",
    "look_alike": "heads steels, tubes, models and other things that look like callouts",
    "number": "heads item numbers, codes and quantities",
    "ditto": "as a whole cell, repeats the cell above",
    "total": "starts a row of totals",
}
_DITTO_SIGN = re.compile(r"""[-–—_\s]*(?:["«»“”„″〃]{1,2}|''|//|\|\||,,)[-–—_\s]*""")
_NEXT_WORD = re.compile(r"(?<=[a-zа-я])(?=[A-ZА-Я][a-zа-я])")  # КлассТочности
_WORD = re.compile(r"п/п|[№ø⌀φ]|[a-zа-яіїєґ]+")


@cache
def _listed() -> dict[str, set[str]]:
    meanings = defaultdict(set)
    for name, lists in word_files().items():
        for meaning, words in lists.get("part_list", {}).items():
            if meaning not in LIST_MEANINGS:
                raise ValueError(f"{name}: “{meaning}” is not one of the meanings in list_words.py")
            for word in folded(words).split():
                meanings[word.replace("_", " ")].add(meaning)
    return dict(meanings)


def _is_in(listed: str, text: str, words: list[str]) -> bool:
    if listed.startswith("*") or listed >= CHINESE[0]:
        return listed.strip("*") in text
    return any(word.startswith(listed[:-1]) for word in words) if listed.endswith("*") else listed in words


@lru_cache(maxsize=1024)
def heading_meanings(heading: str) -> frozenset[str]:
    """The meanings of all the words in a heading."""
    text = folded(_NEXT_WORD.sub(" ", heading[:200]))
    words = _WORD.findall(text)
    found = (
        meanings for listed, meanings in _listed().items() if listed.strip("*") in text and _is_in(listed, text, words)
    )
    return frozenset().union(*found)


def is_only(text: str, meaning: str) -> bool:
    """Whether a whole cell is a word with this meaning."""
    return meaning in _listed().get(" ".join(folded(text).split()).rstrip(".:："), ())


@lru_cache(maxsize=1024)
def _is_ditto(text: str) -> bool:
    return bool(_DITTO_SIGN.fullmatch(text)) or is_only(text, "ditto")


def is_ditto(text: str) -> bool:
    return len(text) < 20 and _is_ditto(text)


@cache
def _total() -> re.Pattern[str]:
    words = (re.escape(word) for word, meanings in _listed().items() if "total" in meanings)
    return re.compile(rf"\s*(?:{'|'.join(words)})\.*(?![^\s:：])", re.IGNORECASE)


def is_total(text: str) -> bool:
    return _total().match(text) is not None
