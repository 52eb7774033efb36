"""Identify, check and design, in words."""

from collections.abc import Iterator

from ..limits.zone import EVIDENCE, FEATURES, SYSTEMS
from ..marks.fit.result import BASES, KINDS, describe_zone
from ..marks.fit.wording import callout_in, clearances, limit_sizes, source_lines
from ..messages import translator
from ..present.blocks import Bar, Block, Line, Link, Picture, Table, ignored_lines, warning_lines
from ..units import Microns, deviations, excess_um, millimetres, plain, signed
from .check import Inspection
from .design import Design, Proposal
from .identify import Candidate, Identification

_DRAWN_CANDIDATES = 3


def _candidate_picture(found: Identification, lang: str) -> Picture:
    best = found.matches[0]
    upper, lower = (excess_um(size, best.size_mm) for size in (found.max_mm, found.min_mm))
    zones = [one.zone for one in found.matches if one.size_mm == best.size_mm][:_DRAWN_CANDIDATES]
    if found.given == "measurement":
        return Picture(tuple(Bar.of(zone, marks_um=[upper]) for zone in zones))
    given = Bar(best.zone.feature, translator(lang)("given"), upper, lower)
    return Picture((given, *(Bar.of(zone, given) for zone in zones)))


def _candidate_row(one: Candidate, lang: str) -> list[str | Link]:
    _ = translator(lang)
    zone = one.zone
    if one.upper_shift_um is None or one.lower_shift_um is None:
        remark = _("series {number}", number=one.series) if one.series else "—"
    else:
        remark = _("exact") if one.exact else deviations(one.upper_shift_um, one.lower_shift_um)
    link = Link(f"Ø{plain(one.size_mm)} {zone.name}", one.callout)
    evidence, system = EVIDENCE[zone.evidence].text(lang), SYSTEMS[zone.system].text(lang)
    return [link, FEATURES[zone.feature].text(lang), zone.deviations, evidence, remark, system]


def identification_blocks(found: Identification, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    if not found.matches:
        return [Line(_("No class in our tables is near these sizes."), "fail")]
    measured = found.given == "measurement"
    if measured:
        lead = _("Classes that hold {size} mm", size=millimetres(found.max_mm))
    else:
        lead = _("Classes nearest to {low} … {high} mm", low=millimetres(found.min_mm), high=millimetres(found.max_mm))
    remark = _("standard size") if measured else _("shift, µm")
    headings = [_("class"), _("feature"), _("limits, µm"), _("evidence"), remark, _("system")]
    series = _("Standard sizes follow table 3 of the 1957 handbook: its sizes of 0.1–1 mm, scaled by powers of ten.")
    return [
        Line(lead, "lead"),
        *ignored_lines(found.ignored, lang),
        *warning_lines(found.warnings, lang),
        Table(headings, [_candidate_row(one, lang) for one in found.matches]),
        _candidate_picture(found, lang),
        *([Line(series, "note")] if measured else []),
        *source_lines([one.zone for one in found.matches if one.zone.system != "iso"], lang),
    ]


def _verdict(margin_um: Microns | None, lang: str) -> list[str]:
    _ = translator(lang)
    return ["—", ""] if margin_um is None else [_("pass") if margin_um >= 0 else _("FAIL"), signed(margin_um)]


def _measurement_blocks(found: Inspection, lang: str) -> Iterator[Block]:
    _ = translator(lang)
    result = found.result
    assert result.size_mm is not None
    for part in result.parts:
        high, low = limit_sizes(part, result.size_mm)
        yield Line(_("Drawing: {zone}, {low} … {high} mm", zone=describe_zone(part), low=low, high=high))
    yield from ignored_lines(result.ignored, lang)
    yield from warning_lines(found.warnings, lang)
    rows = [
        [
            FEATURES[one.feature].text(lang),
            millimetres(one.size_mm),
            *_verdict(one.margin_um, lang),
            one.iso_class or "—",
            *_verdict(one.iso_margin_um, lang),
        ]
        for one in found.measurements
    ]
    yield Table(["", _("measured, mm"), _("drawing"), _("margin, µm"), "ISO", "", _("margin, µm")], rows)
    if result.fit:
        yield Line(_("The drawing's clearance is {range} µm (minus: interference).", range=clearances(result.fit)))
    if found.clearances_um:
        yield Line(
            _("The measured pair has {range} µm.", range=" … ".join(dict.fromkeys(map(signed, found.clearances_um))))
        )
    for mate in found.mates:
        sizes = {"low": millimetres(mate.min_mm), "high": millimetres(mate.max_mm)}
        yield Line(
            _(
                "To restore it, make a new {feature} {low} … {high} mm ({evidence}).",
                feature=FEATURES[mate.feature],
                evidence=EVIDENCE[mate.evidence],
                **sizes,
            ),
            "lead",
        )
    bars = []
    for part in result.parts:
        marks = [one.deviation_um for one in found.measurements if one.feature == part.feature]
        old = Bar.of(part, marks_um=marks)
        bars += [old, Bar.of(part.nearest, old, marks)] if part.nearest and part.system != "iso" else [old]
    yield Picture(tuple(bars))
    yield from source_lines([part for part in result.parts if part.source != "iso-286"], lang)


def inspection_blocks(found: Inspection, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    if found.result.error:
        return [Line(found.result.synopsis.text(lang), "fail")]
    if found.readings:
        blocks: list[Block] = [Line(warning.text(lang), "warning") for warning in found.warnings]
        for reading in found.readings:
            measured = ", ".join(dict.fromkeys(FEATURES[one.feature].text(lang) for one in reading.measurements))
            blocks.append(
                Line(
                    _(
                        "If you mean {callout} ({feature}):",
                        callout=callout_in(reading.result, lang),
                        feature=measured or "—",
                    ),
                    "heading",
                )
            )
            blocks += inspection_blocks(reading, lang)
        return blocks
    verdict = Line(
        f"{callout_in(found.result, lang)}: {_('pass') if found.passes else _('FAIL')}",
        "pass" if found.passes else "fail",
    )
    return [verdict, *_measurement_blocks(found, lang)]


def _proposal_row(one: Proposal, size: str, lang: str) -> list[str | Link]:
    _ = translator(lang)
    misses = [_("{miss} too tight", miss=plain(one.too_tight_um))] if one.too_tight_um else []
    misses += [_("{miss} too loose", miss=plain(one.too_loose_um))] if one.too_loose_um else []
    flags = ((one.by_annex, _("annex B.4")), (one.selected, _("selected fit")), (one.rare, _("rare")))
    remarks = ", ".join(word for applies, word in flags if applies)
    link = Link(one.fit.name, f"Ø{size} {one.fit.name} ISO")
    return [link, KINDS[one.fit.kind].text(lang), clearances(one.fit), ", ".join(misses) or _("meets it"), remarks]


def design_blocks(found: Design, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    best, size = found.fits[0], plain(found.size_mm)
    required = f"{signed(found.min_clearance_um)} … {signed(found.max_clearance_um)}"
    limits = [(describe_zone(zone), *limit_sizes(zone, found.size_mm)) for zone in (best.hole, best.shaft)]
    return [
        Line(f"ISO {size} {best.fit.name}", "lead"),
        Line(
            _(
                "Required clearance: {range} µm (minus: interference), {basis}.",
                range=required,
                basis=BASES[found.basis],
            )
        ),
        *warning_lines(found.warnings, lang),
        *(Line(_("{zone}, {low} … {high} mm", zone=zone, low=low, high=high)) for zone, high, low in limits),
        Table(
            [_("fit"), _("kind"), _("clearance, µm"), _("miss, µm"), ""],
            [_proposal_row(one, size, lang) for one in found.fits],
        ),
        Picture((Bar.of(best.hole), Bar.of(best.shaft))),
    ]
