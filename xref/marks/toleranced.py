"""The toleranced sizes inside a larger mark, such as a key's width or a spline's diameter, as values."""

from decimal import Decimal
from typing import NamedTuple

from ..limits.zone import Zone
from ..messages import Message
from ..units import limit_size, millimetres, plain
from .facts import Value
from .protocol import LimitedSize


class Toleranced(NamedTuple):
    key: str
    label: Message
    size_mm: Decimal
    zone: Zone
    new: Zone | None = None

    def value(self, is_main: bool = False) -> Value:
        zone = self.zone
        low, high = limit_size(self.size_mm, zone.lower_um), limit_size(self.size_mm, zone.upper_um)
        text = Message(
            "term",
            "{size}{name}: {low}…{high} mm",
            size=plain(self.size_mm),
            name=zone.name,
            low=millimetres(low),
            high=millimetres(high),
        )
        numbers = {"min_mm": low, "max_mm": high, "upper_um": zone.upper_um, "lower_um": zone.lower_um}
        return Value(self.key, self.label, text, zone.evidence, numbers, zone.source, is_main)

    @property
    def limited(self) -> LimitedSize:
        return LimitedSize(self.size_mm, self.zone, self.new)


def in_mm(text: str) -> Message:
    return Message("term", "{length} mm", length=text)
