"""Identify, check and design, in words."""

from collections.abc import Iterator

from ..limits.zone import EVIDENCE, FEATURES, SYSTEMS
from ..marks.fit.result import BASES, KINDS, describe_zone
from ..marks.fit.wording import callout_in, clearance_range, clearances, limit_sizes, source_lines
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
    zones = [candidate.zone for candidate in found.matches if candidate.size_mm == best.size_mm][:_DRAWN_CANDIDATES]
    if found.given == "measurement":
        return Picture(tuple(Bar.of(zone, marks_um=[upper]) for zone in zones))
    given = Bar(best.zone.feature, translator(lang)("given"), upper, lower)
    return Picture((given, *(Bar.of(zone, given) for zone in zones)))


def _candidate_row(candidate: Candidate, lang: str) -> list[str | Link]:
    _ = translator(lang)
    zone = candidate.zone
    if candidate.upper_shift_um is None or candidate.lower_shift_um is None:
        remark = _("series {number}", number=candidate.series) if candidate.series else "—"
    else:
        remark = _("exact") if candidate.exact else deviations(candidate.upper_shift_um, candidate.lower_shift_um)
    link = Link(f"Ø{plain(candidate.size_mm)} {zone.name}", candidate.callout)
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
        Table(headings, [_candidate_row(candidate, lang) for candidate in found.matches]),
        _candidate_picture(found, lang),
        *([Line(series, "note")] if measured else []),
        *source_lines([candidate.zone for candidate in found.matches if candidate.zone.system != "iso"], lang),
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
            FEATURES[measured.feature].text(lang),
            millimetres(measured.size_mm),
            *_verdict(measured.margin_um, lang),
            measured.iso_class or "—",
            *_verdict(measured.iso_margin_um, lang),
        ]
        for measured in found.measurements
    ]
    yield Table(["", _("measured, mm"), _("drawing"), _("margin, µm"), "ISO", "", _("margin, µm")], rows)
    if result.fit:
        yield Line(_("The drawing gives {range}.", range=clearances(result.fit, lang)))
    if found.clearances_um:
        yield Line(_("The measured pair has {range}.", range=clearance_range(*found.clearances_um, lang)))
    if found.clearances_um and result.fit and not found.mates and not found.warnings[len(result.warnings) :]:
        yield Line(_("The pair fits as the drawing asks, and needs no repair."), "lead")
    if len(found.mates) == 2:
        yield Line(_("Do one of these, not both:"))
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
        marks = [measured.deviation_um for measured in found.measurements if measured.feature == part.feature]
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
            measured = ", ".join(dict.fromkeys(FEATURES[each.feature].text(lang) for each in reading.measurements))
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


def _proposal_row(proposal: Proposal, size: str, lang: str) -> list[str | Link]:
    _ = translator(lang)
    misses = [_("{miss} too tight", miss=plain(proposal.too_tight_um))] if proposal.too_tight_um else []
    misses += [_("{miss} too loose", miss=plain(proposal.too_loose_um))] if proposal.too_loose_um else []
    flags = ((proposal.by_annex, _("annex B.4")), (proposal.selected, _("selected fit")), (proposal.rare, _("rare")))
    remarks = ", ".join(word for applies, word in flags if applies)
    link = Link(proposal.fit.name, f"Ø{size} {proposal.fit.name} ISO")
    return [
        link,
        KINDS[proposal.fit.kind].text(lang),
        clearances(proposal.fit, lang),
        ", ".join(misses) or _("meets it"),
        remarks,
    ]


def design_blocks(found: Design, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    best, size = found.fits[0], plain(found.size_mm)
    required = clearance_range(found.min_clearance_um, found.max_clearance_um, lang)
    limits = [(describe_zone(zone), *limit_sizes(zone, found.size_mm)) for zone in (best.hole, best.shaft)]
    return [
        Line(f"ISO {size} {best.fit.name}", "lead"),
        Line(_("Required: {range}, {basis}.", range=required, basis=BASES[found.basis])),
        *warning_lines(found.warnings, lang),
        *(Line(_("{zone}, {low} … {high} mm", zone=zone, low=low, high=high)) for zone, high, low in limits),
        Table(
            [_("fit"), _("kind"), _("clearance or interference"), _("miss, µm"), ""],
            [_proposal_row(proposal, size, lang) for proposal in found.fits],
        ),
        Picture((Bar.of(best.hole), Bar.of(best.shaft))),
    ]
