"""The toleranced sizes inside a larger mark, such as a key's width or a spline's diameter, as values."""

from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ..errors import CalloutError
from ..limits.zone import EVIDENCE, STRENGTH, Zone
from ..messages import Message, joined
from ..options import Options
from ..units import limit_size, millimetres, plain
from .facts import Facts, Value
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


def with_evidence_floor(facts: Facts, options: Options) -> Facts:
    """--min-evidence refuses an answer whose main values are weaker."""
    floor = options.min_evidence
    if not floor:
        return facts
    if facts.readings:
        return replace(facts, readings=tuple(with_evidence_floor(each, options) for each in facts.readings))
    weak = [value.label for value in facts.values if value.is_main and STRENGTH[value.evidence] < STRENGTH[floor]]
    if not weak:
        return facts
    message = Message(
        "weak_evidence",
        "The evidence is weaker than “{floor}”. Look up in a handbook: {cells}.",
        floor=EVIDENCE[floor],
        cells=joined(weak),
    )
    return Facts(facts.thing, facts.name, is_old=facts.is_old, spelling=facts.spelling, error=CalloutError(message))
