"""Sizes and clearances as people and programs give them."""

import re
from decimal import Decimal

from ..errors import CalloutError
from ..messages import Message
from ..notation.clean import clean
from ..notation.size import split_size
from ..units import Microns, microns, plain

Number = str | int | float | Decimal
LARGEST_SIZE_MM = 100_000
_MICRONS = re.compile(r"([-+]?[0-9]{1,6}(?:[.,][0-9]{1,3})?) ?(?:[μu]m|мкм|微米)?")


def _text(value: Number) -> str:
    return clean((f"{value:.6f}" if isinstance(value, float) else str(value))[:60])


def leading_size(text: str) -> tuple[Decimal, str]:
    """The size that cleaned text starts with, and the rest."""
    sizes, rest = split_size(text)
    if not sizes or sizes[0] > LARGEST_SIZE_MM:
        raise not_a_size(text)
    if len(sizes) > 1:
        message = Message("ambiguous_size", "The comma may mark decimals or thousands. Write the size with a point.")
        raise CalloutError(message, (f"{plain(size)} {rest}".strip() for size in sizes))
    return sizes[0], rest


def not_a_size(text: str) -> CalloutError:
    return CalloutError(Message("bad_size", "“{text}” is not a size. Write it in mm, as in 40.027.", text=text[:40]))


def read_size(value: Number, near_mm: Decimal | None = None) -> Decimal:
    """`near_mm` is the nominal size, which settles whether 1,250 has a decimal comma."""
    text = _text(value)
    sizes, rest = split_size(text)
    if rest or not sizes or sizes[0] > LARGEST_SIZE_MM:
        raise not_a_size(text)
    return min(sizes, key=lambda size: abs(size - near_mm)) if near_mm else leading_size(text)[0]


def read_microns(value: Number) -> Microns:
    text = _text(plain(Decimal(f"{value:.3f}")) if isinstance(value, float) else value)
    found = _MICRONS.fullmatch(text)
    if not found:
        raise CalloutError(Message("bad_number", "“{text}” is not a number of µm, such as 24.", text=text[:40]))
    return microns(found[1].replace(",", "."))
