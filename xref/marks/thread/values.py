"""The pieces of an answer that trapezoid, buttress, pipe and inch threads share."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from typing import NamedTuple

from ...errors import CalloutError
from ...limits.data import read_rows
from ...limits.zone import STRENGTH, Zone
from ...messages import Message, joined, term
from ...options import Options
from ...units import limit_size, millimetres, plain
from ..facts import Facts, Value
from ..protocol import LimitedSize
from .answer import CONFLICT, MAY_BE_LEFT, weak_evidence
from .tail import Written
from .wording import SIDES

Row = dict[str, str]
rows = cache(read_rows)
DIAMETERS = {
    "major_diameter": term("major diameter"),
    "pitch_diameter": term("pitch diameter"),
    "minor_diameter": term("minor diameter"),
}
PITCH = term("thread pitch")
_SIDE_KEYS = {"shaft": "external", "hole": "internal"}


def size_value(
    key: str, label: Message, size_mm: Decimal, evidence: str, source: str = "", main: bool = False
) -> Value:
    size_mm = size_mm.quantize(Decimal("0.001"), ROUND_HALF_UP)
    text = Message("term", "{range} mm", range=plain(size_mm))
    return Value(key, label, text, evidence, {"size_mm": size_mm}, source, main)


def side_label(feature: str, diameter: str) -> tuple[str, Message]:
    return f"{_SIDE_KEYS[feature]}_{diameter}", joined((SIDES[feature], DIAMETERS[diameter]), ", ")


class Diameter(NamedTuple):
    """One diameter of one side, with its deviations."""

    feature: str
    name: str  # a key of DIAMETERS
    size_mm: Decimal
    upper_um: int | None  # None where the standard leaves it open
    lower_um: int
    evidence: str
    source: str

    def value(self) -> Value:
        numbers = {"min_mm": limit_size(self.size_mm, self.lower_um)}
        if self.upper_um is not None:
            numbers["max_mm"] = limit_size(self.size_mm, self.upper_um)
        span = "≥ " * (self.upper_um is None) + "…".join(map(millimetres, numbers.values()))
        is_root = self.name == ("minor_diameter" if self.feature == "shaft" else "major_diameter")
        text = Message("term", "{range} mm", range=span)
        return Value(*side_label(self.feature, self.name), text, self.evidence, numbers, self.source, not is_root)


def with_limits(facts: Facts, diameters: Iterable[Diameter], name: str) -> Facts:
    """`name` is the class."""
    values, limited = list(facts.values), list(facts.limited)
    for each in diameters:
        values.append(each.value())
        if each.upper_um is not None:
            size, limits = each.size_mm, (each.upper_um, each.lower_um)
            zone = Zone("thread", each.feature, name, size, size, *limits, each.evidence, each.source.split()[0])
            which = Message(
                "thread_diameter",
                "These are the limits of the {diameter} of {thread}.",
                diameter=DIAMETERS[each.name],
                thread=facts.iso,
            )
            limited.append(LimitedSize(size, zone, remarks=(which, *facts.warnings)))
    return replace(facts, values=tuple(values), limited=tuple(limited))


def warned(facts: Facts, *warnings: Message) -> Facts:
    return replace(facts, warnings=(*facts.warnings, *warnings))


def one_of(blank: Facts, readings: list[Facts]) -> Facts:
    return readings[0] if len(readings) == 1 else replace(blank, readings=tuple(readings))


def features_of(written: Written, options: Options) -> list[str]:
    """The sides that the words and --feature leave open."""
    features = [side for side in ("shaft", "hole") if {written.feature, options.feature} <= {side, None}]
    if not features:
        raise CalloutError(CONFLICT)
    return features


def no_replacement(old: tuple[str, ...]) -> Message:
    return Message(
        "no_thread_replacement",
        "We have no limits and no replacement for its old class {name}, so these are basic sizes.",
        name="/".join(old),
    )


def unknown_class(name: str) -> CalloutError:
    return CalloutError(Message("unknown_thread_class", "We know no class “{name}” of this thread.", name=name))


def checked(blank: Facts, written: Written, options: Options, work_out: Callable[[], Facts]) -> Facts:
    """The answer, or the error that stands in its way."""
    try:
        if written.unread:
            raise CalloutError(Message("unread_thread", "We cannot read “{text}” in this thread.", text=written.unread))
        facts = work_out()
        for reading in facts.readings or (facts,):
            if (
                options.min_evidence
                and reading.evidence
                and STRENGTH[reading.evidence] < STRENGTH[options.min_evidence]
            ):
                raise weak_evidence(reading.evidence, options.min_evidence)
    except CalloutError as error:
        return replace(blank, error=error)
    if not written.may_be_left:
        return facts
    return replace(warned(facts, MAY_BE_LEFT), readings=tuple(warned(each, MAY_BE_LEFT) for each in facts.readings))
