"""Whether a name that has no mark was meant to have one."""

import re

from ..reading.tokens import line_of

_LIKE_A_CLASS = frozenset({"class", "mistyped_class", "like_digit", "leads_like_digit"})
_SIZE_AND_LETTERS = re.compile(r"[Øø⌀∅φΦϕфФ] ?\d[\d.,]* ?[^\W\d]|\d ?[^\W\d]{0,3}[OoОоЗзЧч]")


def has_spoiled_callout(text: str) -> bool:
    """Втулка Ø4O АЗ and Втулка 25АЗ have a callout to mend. Рычаг L=61 Ст3 and Втулка Ø25 have none."""
    if not _SIZE_AND_LETTERS.search(text):
        return False
    tokens = line_of(text).tokens
    for at, token in enumerate(tokens[:-3]):
        after = tokens[at + 1]
        if not token.number or not after.letters or tokens[at + 2].symbol in ("=", "."):
            continue
        if tokens[at - 1].symbol == "Ø" and (after.glued or after.capital) and not after.meanings - _LIKE_A_CLASS:
            return not (after.letters in "xх" and tokens[at + 2].number)
        if token.gap and after.capital and after.meanings & _LIKE_A_CLASS - {"class"}:
            return True
    return False
