"""The nominal size at the start of a callout."""

import re
from decimal import Decimal

from ..errors import CalloutError
from ..messages import Message

# A bare D or d is a diameter only before a number that cannot be its grade.
_SIGN = (
    r"(?:Ø|[OoОо](?=[1-9])|[DdДд] ?=|[DdДд] ?(?=[2-9]\d|\d{3}|\d+[.,]\d)"
    r"|(?i:dia(?:m|meter)?|диам(?:етр(?:ом)?)?)\.?|直[径徑])"
)
_SIZE = re.compile(
    rf"(?:{_SIGN} ?){{0,2}}(?:= ?)?(-? ?)([0-9]+(?:[.,][0-9]+)?|[.,][0-9]+) ?(?:(?i:mm|мм)\.?|毫米|公[厘釐])?"
    r"(?: ?- ?(?=[^\W\d]))?"
)
_THOUSANDS = re.compile(r"[1-9],\d\d0|10,000")


def split_size(text: str) -> tuple[tuple[Decimal, ...], str]:
    """The sizes that cleaned text may start with, and the rest. `1,250` has two readings; a bare class has none."""
    found = _SIZE.match(text)
    if not found:
        return (), text.lstrip("Ø ")
    digits = found[2]
    size = Decimal(digits.replace(",", "."))
    if "-" in found[1] or not size:
        raise CalloutError(Message("bad_size", "The size must be greater than zero."))
    if len(digits) > 8 and size.normalize().as_tuple().exponent < -6:  # type: ignore[operator]
        raise CalloutError(Message("bad_size", "The size has more than six decimals. Round it."))
    rest = text[found.end() :].strip()
    if "," in digits and _THOUSANDS.fullmatch(digits):
        return (size, Decimal(digits.replace(",", ""))), rest
    return (size,), rest
