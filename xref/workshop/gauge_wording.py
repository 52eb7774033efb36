"""Gauges, in words."""

from collections.abc import Iterator
from decimal import Decimal

from ..limits.data import source_title
from ..limits.zone import EVIDENCE
from ..marks.fit.result import describe_zone
from ..marks.fit.wording import callout_in, limit_sizes, name_of, source_lines
from ..messages import translator
from ..present.blocks import Block, Line, Table, error_lines, evidence_key, ignored_lines, warning_lines
from ..units import millimetres, plain
from .gauge import GAUGES, Gauge, Gauging, Sizes


def _span(sizes: Sizes) -> str:
    return f"{millimetres(sizes.min_mm)} … {millimetres(sizes.max_mm)}"


def _against_the_drawing(gauge: Gauge, size_mm: Decimal, lang: str) -> Iterator[Line]:
    _ = translator(lang)
    high, low = limit_sizes(gauge.part, size_mm)
    yield Line(_("Drawing: {zone}, {low} … {high} mm", zone=describe_zone(gauge.part), low=low, high=high))
    if gauge.part.system != "iso" and gauge.zone.system == "iso":
        yield Line(_("{name} has the same limits as the drawing.", name=gauge.zone.name))
    elif gauge.part.system != "iso":
        yield Line(
            _("The gauge is made to these limits, with T1 and Z1 of the nearest grade, IT{grade}.", grade=gauge.grade)
        )


def _gauge_blocks(gauge: Gauge, size_mm: Decimal, lang: str) -> Iterator[Block]:
    _ = translator(lang)
    yield Line(f"{plain(size_mm)} {name_of(gauge.part)}: {GAUGES[gauge.kind].text(lang)}", "lead")
    yield from _against_the_drawing(gauge, size_mm, lang)
    sizes = {_("GO"): _span(gauge.go), _("NO-GO"): _span(gauge.no_go), _("GO, worn"): millimetres(gauge.worn_mm)}
    evidence = EVIDENCE[gauge.table_evidence].text(lang)
    yield Table(["", _("size, mm"), _("evidence")], [[side, size, evidence] for side, size in sizes.items()])
    yield Line(
        _(
            "GB/T 1957: T1 = {tolerance} µm, Z1 = {position} µm ({evidence}).",
            tolerance=plain(gauge.tolerance_um),
            position=plain(gauge.position_um),
            evidence=evidence,
        ),
        "note",
    )
    yield Line("")


def _reading_blocks(found: Gauging, lang: str) -> Iterator[Block]:
    if found.error:
        yield from error_lines(found.error, lang)
    yield from warning_lines(found.warnings, lang)
    for gauge in found.gauges:
        assert found.result.size_mm is not None
        yield from _gauge_blocks(gauge, found.result.size_mm, lang)


def gauging_blocks(found: Gauging, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    blocks: list[Block] = [*ignored_lines(found.result.ignored, lang), *_reading_blocks(found, lang)]
    for reading in found.readings:
        callout = callout_in(reading.result, lang)
        blocks.append(Line(_("If you mean {callout}:", callout=callout) if callout else _("Or:"), "heading"))
        blocks += _reading_blocks(reading, lang)
    gauges = [gauge for reading in found.readings or (found,) for gauge in reading.gauges]
    sources = dict.fromkeys(source for gauge in gauges for source in gauge.sources)
    notes = [
        *evidence_key((gauge.table_evidence for gauge in gauges), lang),
        *source_lines([gauge.part for gauge in gauges if gauge.part.source != "iso-286"], lang),
        *(Line(_("Source: {source}", source=source_title(source)), "note") for source in sources),
    ]
    return [*blocks, *dict.fromkeys(notes)]
