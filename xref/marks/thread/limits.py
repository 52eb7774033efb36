"""The limits of one ISO 965-1 class, on the profile of ISO 68-1."""

import re
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from ...errors import CalloutError
from ...limits.zone import Zone, weakest
from ...messages import Message, term
from ...units import excess_um, limit_size, plain
from ..protocol import LimitedSize
from . import tables
from .result import Basic, Limits, Side, Thread

_HEIGHT = Decimal(3).sqrt() / 2  # of the fundamental triangle, in pitches


def _rounded(size_mm: Decimal) -> Decimal:
    return size_mm.quantize(Decimal("0.001"), ROUND_HALF_UP)


def basic_sizes(diameter_mm: Decimal, pitch_mm: Decimal) -> Basic:
    height = _HEIGHT * pitch_mm
    return Basic(pitch_mm, diameter_mm, _rounded(diameter_mm - height * 3 / 4), _rounded(diameter_mm - height * 5 / 4))


def unknown_class(name: str) -> CalloutError:
    return CalloutError(
        Message(
            "unknown_thread_class",
            "We have no table for the thread class “{name}”. We read clearance classes such as 6g, 5g6g and 6H/6g, "
            "not interference or transition threads.",
            name=name,
        )
    )


def side_of(name: str, basic: Basic) -> Side:
    """In 5g6g the first grade is the pitch diameter's, and the second the crest's."""
    written = re.fullmatch(r"(?P<flank>[3-9])(?P<position>[efghGH])(?:(?P<crest>[3-9])(?P=position))?", name)
    if not written:
        raise unknown_class(name)
    is_nut, size = written["position"].isupper(), (basic.major_mm, basic.pitch_mm)
    start = tables.deviation(basic.pitch_mm, written["position"])
    flank = tables.tolerance("TD2" if is_nut else "Td2", written["flank"], *size)
    crest = tables.tolerance("TD1" if is_nut else "Td", written["crest"] or written["flank"], *size)
    if not (start and flank and crest):
        message = Message(
            "no_thread_value",
            "Our tables have no value for {name} at M{diameter}×{pitch}. Look it up in ISO 965-1.",
            name=name,
            diameter=plain(basic.major_mm),
            pitch=plain(basic.pitch_mm),
        )
        raise CalloutError(message)
    evidence = weakest(start.evidence, flank.evidence, crest.evidence)
    major, middle, minor = (
        limit_size(size_mm, start.value_um) for size_mm in (basic.major_mm, basic.pitch_diameter_mm, basic.minor_mm)
    )
    if is_nut:
        flanks = Limits(middle, limit_size(middle, flank.value_um))
        return Side(
            "hole", name, Limits(major, None), flanks, Limits(minor, limit_size(minor, crest.value_um)), evidence
        )
    least = limit_size(middle, -flank.value_um)
    wire_mm = _rounded(basic.pitch_mm / (2 * _HEIGHT))  # it touches the flanks at the pitch diameter
    added = 3 * wire_mm - _HEIGHT * basic.pitch_mm
    return Side(
        "shaft",
        name,
        Limits(limit_size(major, -crest.value_um), major),
        Limits(least, middle),
        Limits(None, minor),
        evidence,
        wire_mm,
        Limits(_rounded(least + added), _rounded(middle + added)),
    )


def limited_sizes(thread: Thread) -> Iterator[LimitedSize]:
    """Each diameter that has both its limits."""
    names = term("major diameter"), term("pitch diameter"), term("minor diameter")
    for side in thread.sides if thread.basic else ():
        for name, size_mm, (least, most) in zip(
            names, (thread.basic or ())[1:], (side.major, side.pitch_diameter, side.minor), strict=True
        ):
            if least is not None and most is not None:
                limits = excess_um(most, size_mm), excess_um(least, size_mm)
                zone = Zone("thread", side.feature, side.name, size_mm, size_mm, *limits, side.evidence, "iso-286")
                which = Message(
                    "thread_diameter",
                    "These are the limits of the {diameter} of {thread}.",
                    diameter=name,
                    thread=thread.iso,
                )
                yield LimitedSize(size_mm, zone, remarks=(which, *thread.warnings))
