"""Finding a class by what its fit is called, in Russian, Chinese or English."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from rapidfuzz import fuzz

from ...errors import UsageError
from ...limits.legacy import Tables, ost_name, split_name
from ...limits.names import Names, grade_order, letter_and_grade, names_of
from ...limits.zone import FEATURES, SYSTEMS
from ...messages import LANGUAGES, Message
from ...own_tables import TablesArgument, load_tables
from ...reading.spelling import Rank, spellings
from ...reading.tokens import line_of
from .readings import SYSTEM_WORDS
from .result import KINDS

LEAST_SCORE, MAX_SEARCH_LENGTH = 76, 200
_FOLD = str.maketrans("ё輕壓熱緊動鬆種過靜軸準級間帶轉擊", "е轻压热紧动松种过静轴准级间带转击")
_NUMERALS = "一二三四五六七八九十"
_RUSSIAN_ORDINALS = ("перв", "втор", "трет", "четверт", "пят", "шест", "седьм", "восьм", "девят", "десят")
_ENGLISH_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")
_WORD_AS_DIGIT = (
    *(
        (re.compile(rf"\b{stem}(?:ая|ья|ой|ый|ий|ого|ьего|ому|ьему)\b"), f"{n}-")
        for n, stem in enumerate(_RUSSIAN_ORDINALS, 1)
    ),
    *((re.compile(rf"\b{word}\b"), f"{n}-") for n, word in enumerate(_ENGLISH_ORDINALS, 1)),
    *((re.compile(numeral), str(n)) for n, numeral in enumerate(_NUMERALS, 1)),
    (re.compile(r"(?<=\d)(?:-?(?:я|ая|ья|го|ого|й|st|nd|rd|th))\b"), "-"),
)
_GRADE = re.compile(
    r"第?(\d+[aа]?)-? ?(?:кл\w*|级|grade|class)(?! ?\d)|(?:кл\w*\.?|grade|class)(?: точности)? ?(\d+[aа]?)\b"
    r"|\b(\d+[aа]?)$"
)
_ORDINAL = re.compile(r"第?(\d)[-种]")
_FILLER = re.compile(r"\b(?:посадк\w*|точности|по|для|fits?|of|the|a)\b|配合?|精度|[^\w ]")
# What sizes with no tolerance of their own are called. They take the basic and symmetric classes of the coarse grades.
_FREE_SIZES = {
    "ost": (
        *("свободные размеры", "допуски свободных размеров", "неуказанные отклонения", "неуказанные допуски"),
        *("неуказанные предельные отклонения", "неуказанные предельные отклонения размеров", "общие допуски"),
        *("free sizes", "free size tolerances", "free dimensions", "general tolerances", "unspecified tolerances"),
    ),
    "gb159": ("自由尺寸", "自由尺寸公差", "自由公差", "未注公差", "未注尺寸公差", "未注公差尺寸", "一般公差"),
}
_FIRST_FREE_GRADE = 7  # in ОСТ


@dataclass(frozen=True)
class NameHit:
    system: str
    name: str
    features: tuple[str, ...]
    grade: str
    names: Names
    score: int  # up to 100

    @property
    def query(self) -> str:
        """Text that names this class and no other system's."""
        return f"{self.name} {SYSTEM_WORDS[self.system]}"

    def to_dict(self) -> dict[str, Any]:
        return {
            "class": self.name,
            "system": self.system,
            "features": list(self.features),
            "grade": self.grade,
            "kind": self.names.kind or None,
            **{f"name_{lang}": getattr(self.names, lang) or None for lang in LANGUAGES},
            "query": self.query,
            "score": self.score,
        }


@dataclass(frozen=True)
class _Phrase:
    words: str
    ordinal: str | None  # as in "third press fit"
    grade: str | None
    says_fit: bool


@lru_cache(maxsize=1024)
def _phrase(text: str) -> _Phrase:
    text = unicodedata.normalize("NFKC", text).casefold().translate(_FOLD).strip()
    for word, digit in _WORD_AS_DIGIT:
        text = word.sub(digit, text)
    grade = _GRADE.search(text)
    text = _GRADE.sub(" ", text, count=1)
    ordinal = _ORDINAL.search(text)
    words = " ".join(_FILLER.sub(" ", _ORDINAL.sub(" ", text)).split())
    return _Phrase(
        words, ordinal and ordinal[1], grade and "".join(filter(None, grade.groups())).replace("a", "а"), "配" in text
    )


def _likeness(asked: _Phrase, name: _Phrase) -> float:
    if not asked.words or not name.words:
        return 0
    score = max(
        fuzz.ratio(asked.words.replace(" ", ""), name.words.replace(" ", "")),
        fuzz.token_sort_ratio(asked.words, name.words),
    )
    # Half a name, as while typing. One Chinese character says as much as three letters.
    if len(asked.words) >= (1 if asked.words[0] >= "\u4e00" else 3) and asked.words in name.words:
        score = max(score, 88 if name.words.startswith(asked.words) else 80)
    if asked.words[0] >= "\u4e00" and len(asked.words) == len(name.words) and score >= (50 if asked.says_fit else 66):
        score = max(score, LEAST_SCORE + 1)  # one wrong character
    if score < LEAST_SCORE or asked.ordinal == name.ordinal:
        return score
    return max(score - (15 if asked.ordinal else 3), LEAST_SCORE)


@lru_cache(maxsize=8)
def _classes(tables: Tables) -> list[tuple[NameHit, list[tuple[_Phrase, int]]]]:
    """Each old class with its names, and how much a match on each name counts for less."""
    features: dict[tuple[str, str], list[str]] = {}
    for system, feature, name in tables.old_classes():
        features.setdefault((system, name), []).append(feature)
    classes = []
    for (system, name), has in features.items():
        names = names_of(system, has[0], name)
        borrowed = 4 if system == "gb159" else 0
        phrases = [(names.zh, 0), (names.ru, borrowed), (names.en, borrowed)]
        phrases += [(KINDS[names.kind].text(lang), 2) for lang in LANGUAGES if names.kind in KINDS]
        if grade_order(split_name(ost_name(system, has[0], name))[1]) >= _FIRST_FREE_GRADE:
            phrases += [(text, 0 if usual == system else 4) for usual, texts in _FREE_SIZES.items() for text in texts]
        hit = NameHit(system, name, tuple(has), letter_and_grade(system, name)[1], names, 0)
        classes.append((hit, [(_phrase(text), less) for text, less in phrases]))
    return classes


def _without_narrowing_words(words: str) -> tuple[str, set[str]]:
    """The rest of the words, and the features and systems that were named."""
    line, kept, named = line_of(words), [], set[str]()
    for at, token in enumerate(line.tokens[: len(line)]):
        narrowing = token.meanings & {*FEATURES, *SYSTEMS}
        named |= narrowing
        if not narrowing and not (token.symbol == "." and line.tokens[at - 1].meanings & named):
            kept.append(" " * bool(token.gap) + line.text(at))
    return "".join(kept).strip(" ,:;()"), named


def search(words: str, *, limit: int = 10, tables: TablesArgument = None) -> list[NameHit]:
    """Classes whose name is like `words`, best first. A grade, a feature or a system among the words narrows them."""
    if len(words) > MAX_SEARCH_LENGTH:
        raise UsageError(Message("too_long", "A search is at most {limit} characters.", limit=MAX_SEARCH_LENGTH))
    loaded = load_tables(tables)
    bare, narrowing = _without_narrowing_words(words)
    spelled = [spelling for spelling in spellings(loaded, bare) if spelling.rank is Rank.DIRECT]
    # "Basic hole" is a name, while "running fit, hole" is a name and a feature.
    whole, narrowed = _phrase(words), _phrase(bare)
    scored: list[tuple[float, NameHit]] = [
        (101, NameHit("iso", spelling.name, (spelling.feature,), letter_and_grade("iso", spelling.name)[1], Names(), 0))
        for spelling in spelled
        if spelling.system == "iso"
    ]
    for hit, phrases in _classes(loaded):
        if not narrowing <= {hit.system, *hit.features}:
            continue
        if any((spelling.system, spelling.name) == (hit.system, hit.name) for spelling in spelled):
            scored.append((102, hit))
            continue
        tries = [(asked, name, less) for asked in {whole, narrowed} for name, less in phrases]
        score = max(
            (like - less for asked, name, less in tries if (like := _likeness(asked, name)) >= LEAST_SCORE), default=0
        )
        if score:
            scored.append((score - (0 if narrowed.grade in (None, hit.grade) else 13), hit))
    scored.sort(key=lambda pair: (-pair[0], pair[1].grade != "2", grade_order(pair[1].grade)))
    return [replace(hit, score=min(round(score), 100)) for score, hit in scored[: max(limit, 0)]]
