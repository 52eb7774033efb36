"""Choose between Cyrillic and Latin for the letters that both print alike."""

import re

from xref.ocr.alphabet import CYRILLIC_ONLY, CYRILLIC_TWINS, LATIN_ONLY, LATIN_TWINS

_TO_CYRILLIC = str.maketrans(LATIN_TWINS, CYRILLIC_TWINS)
_IN_RUSSIAN_WORDS = str.maketrans("Ønmur", "фптиг")
_ISO_CLASS = re.compile(r"(?:^|[\d/])[HKMPEep](?:[6-9]|1\d)")  # no ОСТ class has these letters and grades
_FEWEST_WORDS = 4


def _script_of(word: str) -> str | None:
    cyrillic, latin = (sum(letter in letters for letter in word) for letters in (CYRILLIC_ONLY, LATIN_ONLY))
    return "cyrillic" if cyrillic > latin else "latin" if latin > cyrillic else None


class PageScript:
    def __init__(self, words: list[str]) -> None:
        # ISO classes, threads and radii are Latin on a page of any language.
        telling = [word for word in words if not re.search(r"^[MR]\w?\d|[A-Za-z]([6-9]|1\d)", word)]
        scripts = [script for word in telling if (script := _script_of(word))]
        self._is_cyrillic = scripts.count("cyrillic") > scripts.count("latin")
        self._strays = {
            script for script in scripts if len(scripts) >= _FEWEST_WORDS and scripts.count(script) < 0.2 * len(scripts)
        }
        if self._is_cyrillic and len(scripts) >= _FEWEST_WORDS:
            self._strays.add("latin")

    def spell(self, word: str) -> str:
        """The word in its own script, or else in the page's. Its length stays the same."""
        script = _script_of(word)
        if script == "cyrillic" or (script is None and self._is_cyrillic and not _ISO_CLASS.search(word)):
            spelled = word.translate(_TO_CYRILLIC)
            is_plain_word = re.search(r"[а-я]{3}", spelled) and not re.search(r"\d", spelled)
            return spelled.translate(_IN_RUSSIAN_WORDS) if is_plain_word else spelled
        return word

    def is_stray(self, word: str) -> bool:
        """A lone D on a Russian page may well be a Д."""
        return _script_of(word) in self._strays
