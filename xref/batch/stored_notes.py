"""Reading an earlier run's note, in any language: what settled the row, and what a person added."""

import re
from collections.abc import Iterable
from functools import cache

from ..limits.zone import FEATURES, SYSTEMS
from ..messages import LANGUAGES, catalogue_of

DECISION = "Your decision: {decision}."
_PREFERENCE = "Ambiguous; settled because you prefer: {words}."
_FIELD = re.compile(r"\{[^}]*\}")
_SENTENCE_END = re.compile(r"(?<=[.?。？]) ")
_OUR_LIMITS = re.compile(r"→|\d/[-+−]?[\d.,]+ ?(?:µm|мкм|微米)")
_FIRST_RELEASE = ("Trust the drawing, and check the class.", "Верьте чертежу и проверьте поле допуска.")
_DISTINCTIVE = 8  # characters of a message's own wording


@cache
def _patterns(english: str) -> list[re.Pattern[str]]:
    wordings = (catalogue_of(lang).get(english, english) for lang in LANGUAGES)
    return [re.compile("(.+?)".join(map(re.escape, _FIELD.split(text))) + r"(?<!кл\.)(?!\w)") for text in wordings]


def field_in(note: str | None, english: str) -> str | None:
    """What the note has in the one field of this message."""
    return next((found[1] for pattern in _patterns(english) if (found := pattern.search(note or ""))), None)


def preferences_in(note: str | None) -> tuple[str, ...]:
    words = {name.text(lang): word for word, name in (FEATURES | SYSTEMS).items() for lang in LANGUAGES}
    return tuple(words[name] for name in (field_in(note, _PREFERENCE) or "").split(", ") if name in words)


@cache
def _our_sentences() -> list[list[str]]:
    """The fixed pieces of each sentence that a run can write."""
    texts = {text for lang in LANGUAGES for pair in catalogue_of(lang).items() for text in pair}
    pieces = (_FIELD.split(sentence) for text in texts for sentence in _SENTENCE_END.split(text))
    return [each for each in pieces if sum(map(len, each)) >= _DISTINCTIVE - 4 * (not "".join(each).isascii())]


def _is_ours(sentence: str) -> bool:
    return bool(_OUR_LIMITS.search(sentence)) or any(
        sentence == pieces[0]
        if len(pieces) == 1
        else sentence.startswith(pieces[0])
        and sentence.endswith(pieces[-1])
        and all(piece in sentence for piece in pieces)
        for pieces in _our_sentences()
    )


def typed_text(note: str, our_notes: Iterable[str | None]) -> str:
    """What no run can have written."""
    for ours in filter(None, (*our_notes, *_FIRST_RELEASE)):
        note = note.replace(ours, "")
    return " ".join(part for part in _SENTENCE_END.split(note.strip()) if part and not _is_ours(part))
