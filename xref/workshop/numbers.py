"""Sizes and clearances as people and programs give them."""

import re
from decimal import Decimal

from ..errors import CalloutError
from ..messages import Message
from ..reading.markup import plain_text
from ..reading.sizes import Size, size, sizes_mm
from ..reading.tokens import TokenLine, line_of
from ..units import Microns, microns, plain

Number = str | int | float | Decimal
LARGEST_SIZE_MM = 100_000
_MICRONS = re.compile(r"([-+]?[0-9]{1,6}(?:[.,][0-9]{1,3})?) ?(?:[μu]m|мкм|微米)?")


def _text(value: Number) -> str:
    return plain_text((f"{value:.6f}" if isinstance(value, float) else str(value))[:60])


def only_size(found: Size, line: TokenLine) -> Decimal:
    """A size that must have one meaning."""
    sizes = sizes_mm(found, line)
    if sizes[0] > LARGEST_SIZE_MM or found.unit not in (None, "mm"):
        raise not_a_size(line.typed(found.start, found.end))
    if len(sizes) > 1:
        message = Message("ambiguous_size", "The comma may mark decimals or thousands. Write the size with a point.")
        rest = line.typed(found.end, len(line))
        raise CalloutError(message, (f"{plain(size_mm)} {rest}".strip() for size_mm in sizes))
    return sizes[0]


def not_a_size(text: str) -> CalloutError:
    return CalloutError(Message("bad_size", "“{text}” is not a size. Write it in mm, as in 40.027.", text=text[:40]))


def read_size(value: Number, near_mm: Decimal | None = None) -> Decimal:
    """`near_mm` is the nominal size, which settles whether 1,250 has a decimal comma."""
    line = line_of(_text(value))
    found = size(line.tokens, 0)
    if found is None or line.text(found.end, len(line)) not in ("", "."):
        raise not_a_size(line.shown.source)
    if near_mm and found.unit in (None, "mm") and len(sizes := sizes_mm(found, line)) > 1:
        return min(sizes, key=lambda size_mm: abs(size_mm - near_mm))
    return only_size(found, line)


def read_microns(value: Number) -> Microns:
    text = _text(plain(Decimal(f"{value:.3f}")) if isinstance(value, float) else value)
    found = _MICRONS.fullmatch(text)
    if not found:
        raise CalloutError(Message("bad_number", "“{text}” is not a number of µm, such as 24.", text=text[:40]))
    return microns(found[1].replace(",", "."))
