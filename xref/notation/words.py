"""Words in a callout that name its feature or its system."""

import re
import unicodedata

from ..messages import Message

# A word stands clear of other letters. Chinese has no spaces, so its words need no such rule.
_START, _END = r"(?<![A-Za-zА-яЁё])", r"(?![A-Za-zА-яЁё])"
HOLE_WORDS = (
    rf"{_START}(?:отверсти(?:[еяюий]|ем|ям|ями|ях)|отв|holes?|bores?|otv){_END}\.?|[内內]?孔[径徑]?|[内內][径徑]"
)
SHAFT_WORDS = (
    rf"{_START}(?:вал(?:ик)?(?:[ауеыи]|ом|ов|ам|ах)?|shafts?|val){_END}\.?|[轴軸](?!承)[径徑颈頸]?|外[径徑圆圓]"
)
_NUMBER = r"(?:\s?(?:НКМ\s?)?\d{4}(?![.,]?\d)(?!\s?[^\W\d]))?"
_MEANINGS = {
    "hole": HOLE_WORDS,
    "shaft": SHAFT_WORDS,
    "ost": rf"{_START}(?:по )?(?:ОСТ|OST|OCT){_END}{_NUMBER}|部[颁頒定](?:标准|標準)?",
    "gb159": rf"{_START}GB ?159(?:-(?:19)?59)?(?!\d)|旧国标|舊國標",
    "iso": rf"{_START}(?:(?:по )?(?:ISO|ИСО|ЕСДП){_END}(?: ?286(?:-[12])?(?!\d))?|GB/T ?1800(?:\.[12])?(?:-\d{{4}})?)",
    "filler": rf"{_START}(?:посадк[аие]|размер|fit){_END}:?|配合",
}
_WORDS = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _MEANINGS.items()), re.IGNORECASE)
# Most callouts hold no word, and this test is far cheaper than looking for each.
_MAY_HOLD_WORD = re.compile(r"[^\W\dØ]{3}|[\u4e00-\u9fff]|[Gg][Bb][ /1]")
_COUNT = re.compile(rf"\d{{1,3}} ?(?:(?:{HOLE_WORDS}) ?(?=[Ø\d])|[-x×хХX个個] ?(?=Ø))", re.IGNORECASE)
_NO_WORDS: frozenset[str] = frozenset()


def take_words(text: str) -> tuple[str, frozenset[str]]:
    """Cleaned text without its words and its count of holes, and the features and systems that the words name."""
    counted = _COUNT.match(text)
    if not counted and not _MAY_HOLD_WORD.search(text):
        return text, _NO_WORDS
    meanings = frozenset(str(word.lastgroup) for word in _WORDS.finditer(text))
    rest = _WORDS.sub(" ", text[counted.end() :] if counted else text)
    return " ".join(re.sub(r"\(\s*\)", " ", rest).split()).strip(" ,:;"), meanings - {"filler"}


def unknown_word(word: str, choices: tuple[str, ...]) -> Message:
    return Message("unknown_word", "“{word}” is none of: {choices}.", word=word[:40], choices=", ".join(choices))


def meaning_of(cell: str) -> str | None:
    """The feature or system that a whole table cell names."""
    text = unicodedata.normalize("NFKC", cell).strip()
    if text.casefold() in ("gb", "гб"):
        return "gb159"
    word = _WORDS.fullmatch(text)
    return word.lastgroup if word else None
