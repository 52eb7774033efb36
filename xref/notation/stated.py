"""Limits written out beside a class, as in `Х3(-0,025/-0,085)`."""

import re
from dataclasses import dataclass
from decimal import Decimal

from ..units import Microns, excess_um, microns

_DIGITS = r"(?:[0-9]{1,6}(?:[.,][0-9]{1,7})?|[.,][0-9]{1,7})(?![0-9]|[.,][0-9])"
_SIGNED = rf"[-+±] ?{_DIGITS}"
_FRACTIONAL = r"[-+±] ?[0-9]{0,2}[.,][0-9]{1,7}(?![0-9])"
_ZERO = r"(?<![0-9.,])[-+]?0(?:[.,]0+)?(?![0-9]|[.,][0-9])"
_BETWEEN = r" ?(?:[/;,÷~]|\.{2,3})? ?"
_UNIT = r"(?: ?(?i:mm|мм|[μu]m|мкм|мк|微米|毫米))?"
# Without brackets a whole number could be a grade, as in А-3, so there it needs a partner or a plus sign.
_LIMITS = re.compile(
    rf"\( ?[-+±]? ?{_DIGITS}(?:{_BETWEEN}[-+]? ?{_DIGITS})?{_UNIT} ?\)"
    rf"|(?:{_SIGNED}{_BETWEEN}(?:{_SIGNED}|{_ZERO})|{_ZERO}{_BETWEEN}{_SIGNED}|{_FRACTIONAL}|[+±] ?{_DIGITS}){_UNIT}"
)
_NUMBER = re.compile(rf"([-+±]?) ?({_DIGITS})")
_MICRONS = re.compile(r"(?i)[μu]m|мк|微米")
_MILLIMETRES = re.compile(r"(?i)mm|мм|毫米")


@dataclass(frozen=True, slots=True)
class Stated:
    upper: Decimal
    lower: Decimal
    scales: tuple[int, ...]  # µm in one unit of the numbers, likeliest first
    unsigned: bool  # so the numbers may be limit sizes

    def deviations(self, size_mm: Decimal) -> list[tuple[Microns, Microns]]:
        """The upper and lower deviations that these numbers can mean."""
        if self.unsigned and abs(self.lower - size_mm) < self.lower and self.upper < 2 * size_mm:
            return [(excess_um(self.upper, size_mm), excess_um(self.lower, size_mm))]
        return [(microns(self.upper * scale), microns(self.lower * scale)) for scale in self.scales]


def read_numbers(text: str) -> list[tuple[str, Decimal]]:
    """Each number in cleaned text, as its sign and its magnitude."""
    text = re.sub(r"\.{2,3}", " ", text)
    return [(sign, Decimal(digits.replace(",", "."))) for sign, digits in _NUMBER.findall(text)]


def read_stated(text: str) -> Stated | None:
    """One or two deviations, or two limit sizes. A deviation left out is zero."""
    numbers = read_numbers(text)
    values = [-number if sign == "-" else number for sign, number in numbers]
    signs = "".join(sign for sign, _ in numbers)
    if len(values) == 1 and signs:
        values.append(-values[0] if signs == "±" else Decimal(0))
    elif len(values) != 2 or "±" in signs:
        return None
    if _MICRONS.search(text):
        scales: tuple[int, ...] = (1,)
    else:
        scales = (1000,) if _MILLIMETRES.search(text) or re.search(r"(?<!\.)[.,][0-9]", text) else (1, 1000)
    return Stated(max(values), min(values), scales, unsigned=not signs)


def take_stated(text: str) -> tuple[str, list[Stated]]:
    """The text with a § in place of each group of limits, and those limits."""
    groups: list[Stated] = []

    def take(found: re.Match[str]) -> str:
        stated = read_stated(found[0])
        if stated is None:
            return found[0]
        groups.append(stated)
        return "§"

    return _LIMITS.sub(take, text.replace("§", "?")), groups
