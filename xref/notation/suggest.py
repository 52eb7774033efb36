"""Spellings close to one that could not be read. They are offered, never used."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice, product

from ..errors import CalloutError
from ..limits import iso
from ..limits.legacy import Tables
from .readings import read_classes
from .spelling import ost_key, spellings
from .stated import take_stated

_AS_DIGITS = str.maketrans("OoОоЗзlIбЧ", "0000331164")
_SCANNED = {"JI": "Л", "W": "Ш", "Щ": "Ш", "II": "П", "Р": "П"}


def mend_size(text: str) -> str:
    """Cleaned text with letters put back to digits, and stray marks taken out, in its size."""
    text = re.sub(r"^[^\d\s]{1,2} ?(?=\d+(?:[.,]\d+)? ?[^\W\d])", "Ø", text)  # a diameter sign lost to a code page
    text = re.sub(r"^(Ø? ?\d{1,2}) (\d{3})(?!\d)", r"\1\2", text)
    text = re.sub(r"^([^\W\dØ]\S*) Ø? ?(\d+(?:[.,]\d+)?)$", r"Ø\2 \1", text)
    return re.sub(r"^Ø? ?[\dOoОоЗзlIб.,]+(?=[ AАBВ])", lambda size: size[0].translate(_AS_DIGITS), text)


@lru_cache(maxsize=8)
def _known(tables: Tables) -> dict[str, str]:
    """Every class worth suggesting, with the form in which it is compared."""
    names = [name for _, _, name in tables.old_classes()]
    names += iso.class_names("hole", "selected") + iso.class_names("shaft", "selected")
    return {name: ost_key(name) for name in names}


def _near_names(tables: Tables, token: str) -> list[str]:
    from rapidfuzz import process
    from rapidfuzz.distance import DamerauLevenshtein

    repairs = [token, token[:1] + token[1:].translate(_AS_DIGITS), token.capitalize(), token.lower()]
    repairs += [token.replace(scanned, letter) for scanned, letter in _SCANNED.items()]
    readable = [repair for repair in dict.fromkeys(repairs) if spellings(tables, repair)]
    key = ost_key(token)
    close = process.extract(key, _known(tables), scorer=DamerauLevenshtein.distance, score_cutoff=1, limit=None)
    # A wrong grade is likelier than a wrong letter, and one letter has nothing to be close to.
    close.sort(key=lambda hit: (hit[1], hit[0][0] != key[:1], len(hit[0]) != len(key)))
    return readable + [name for folded, _, name in close if len(key) > 1 or folded[0] == key]


def _guesses(tables: Tables, text: str) -> Iterator[str]:
    tokens = [token.strip(" §().") for token in take_stated(text)[0].split("/")]
    if len(tokens) == 2:
        yield "/".join(reversed(tokens))
        holes, shafts = (list(enumerate(_near_names(tables, token)[:8])) for token in tokens)
        for (_, hole), (_, shaft) in sorted(product(holes, shafts), key=lambda pair: pair[0][0] + pair[1][0]):
            yield f"{hole}/{shaft}"
    elif len(tokens) == 1:
        yield from _near_names(tables, tokens[0])
        for cut in range(1, min(len(tokens[0]), 5)):
            yield f"{tokens[0][:cut]}/{tokens[0][cut:]}"


@lru_cache(maxsize=4096)
def near_classes(tables: Tables, text: str, hints: frozenset[str]) -> tuple[str, ...]:
    """Readable classes or fits near `text`, best first."""

    def readable() -> Iterator[str]:
        for guess in islice(_guesses(tables, text), 24):
            try:
                yield read_classes(tables, guess.replace("_", " "), hints).likely[0].classes
            except CalloutError:
                continue

    return tuple(dict.fromkeys(readable()))[:8] if 0 < len(text) <= 40 else ()
