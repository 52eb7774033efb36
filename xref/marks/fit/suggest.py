"""Spellings close to one that could not be read. They are offered, never used."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice, product

from ...limits import iso
from ...limits.legacy import Tables
from ...options import Options
from ...reading.spelling import ost_key, spellings
from ...units import plain
from .readings import Reading, readings_of

MAX_SUGGESTIONS = 4
_AS_DIGITS = str.maketrans("OoОоЗзlIбЧ", "0000331164")
_SCANNED = {"JI": "Л", "W": "Ш", "Щ": "Ш", "II": "П", "Р": "П"}


def mend_digits(text: str) -> tuple[Decimal, str] | None:
    """The size and the classes of 4O А3 or 25 Пр1з, with letters put back to digits."""
    found = re.fullmatch(r"([lIб]?[\d.,OoОоЗзЧ]{1,8}) ?(\D.*)", text)
    digits = found[1].translate(_AS_DIGITS).replace(",", ".") if found else ""
    if not (found and re.fullmatch(r"\d+(?:\.\d+)?", digits) and Decimal(digits)):
        return None
    return Decimal(digits), re.sub(r"(?<=\d)[OoОоЗзЧ]", lambda letter: letter[0].translate(_AS_DIGITS), found[2])


def mend_size(text: str) -> str:
    """Plain text with letters put back to digits, and stray marks taken out, in its size."""
    text = re.sub(r"^[^\d\s]{1,2} ?(?=\d+(?:[.,]\d+)? ?[^\W\d])", "Ø", text)  # a diameter sign lost to a code page
    return re.sub(r"^[Øф]? ?[\dOoОоЗзlIб.,]+(?=[ AАBВ])", lambda size: size[0].translate(_AS_DIGITS), text)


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
    tokens = [token.strip(" ().") for token in text.split("/")]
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
def near_classes(tables: Tables, text: str, system: str | None, feature: str | None) -> tuple[tuple[Reading, ...], ...]:
    """The readings of each class or fit near `text`, best first."""
    guesses = islice(_guesses(tables, text), 24) if 0 < len(text) <= 40 else ()
    readable = (tuple(readings_of(tables, guess, system, feature)) for guess in guesses)
    return tuple({readings[0].classes: readings for readings in readable if readings}.values())[:8]


def suggestions(text: str, size_mm: Decimal | None, options: Options, prefix: str = "Ø") -> list[str]:
    """Callouts near `text` that have limits at this size."""
    tables = options.tables
    near = near_classes(tables, text, options.system, options.feature)
    if size_mm is None:
        return [readings[0].classes for readings in near[:MAX_SUGGESTIONS]]
    usable = (
        f"{prefix}{plain(size_mm)} {readings[0].classes}"
        for readings in near
        if any(all(tables.zone(each.system, *half, size_mm) for half in each.halves) for each in readings)
    )
    return list(islice(usable, MAX_SUGGESTIONS))
