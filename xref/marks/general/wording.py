"""A note on untoleranced sizes, in words and tables."""

from collections.abc import Iterable

from ...limits.zone import EVIDENCE, FEATURES
from ...messages import term, translator
from ...present.blocks import Block, Line, Table, error_lines, evidence_key, warning_lines
from ...units import plain
from ..protocol import SheetEntry
from .answer import merged
from .result import General, Part, Span

_ROLES = FEATURES | {"other": term("other sizes")}


def _spans(spans: Iterable[Span]) -> str:
    return ", ".join(f"{plain(span.over_mm)}–{plain(span.upto_mm)}" for span in spans)


def _evidence(part: Part, lang: str) -> str:
    return translator(lang)(
        "{name} → {iso}: replacement {replacement}, old limits {limits}",
        name=part.name,
        iso=part.iso,
        replacement=EVIDENCE[part.replacement_evidence],
        limits=EVIDENCE[part.limits_evidence],
    )


def _change(part: Part, lang: str) -> str:
    _ = translator(lang)
    outside = [step for step in part.steps if not step.old.contains(step.new)]
    if not outside:
        return _("{iso} lies inside {name} at 1–500 mm.", iso=part.iso, name=part.name)
    excess = max(max(step.new.upper_um - step.old.upper_um, step.old.lower_um - step.new.lower_um) for step in outside)
    return _(
        "{iso} goes outside the limits of {name} by up to {excess} µm, at {sizes} mm.",
        iso=part.iso,
        name=part.name,
        excess=plain(excess),
        sizes=_spans(merged(Span(step.over_mm, step.upto_mm) for step in outside)),
    )


def _iso2768(answer: General, lang: str) -> list[str]:
    _ = translator(lang)
    symmetric = answer.parts[-1].name
    return [
        _("ISO 2768-{name} lies inside {old} at {sizes} mm.", name=each.name, old=symmetric, sizes=_spans(each.inside))
        if each.inside
        else _("ISO 2768-{name} lies inside {old} at no size.", name=each.name, old=symmetric)
        for each in answer.iso2768
    ]


def _table(part: Part, lang: str) -> Table:
    _ = translator(lang)
    headings = [
        _("Sizes, mm"),
        _("{name}, µm", name=f"{_ROLES[part.role].text(lang)} {part.name}"),
        _("Evidence"),
        _("{name}, µm", name=part.iso),
    ]
    rows = [
        [
            _spans([Span(step.over_mm, step.upto_mm)]),
            step.old.deviations,
            EVIDENCE[step.old.evidence].text(lang),
            step.new.deviations,
        ]
        for step in part.steps
    ]
    return Table(headings, rows)


def note_of(answer: General, lang: str) -> str:
    if answer.error:
        return answer.error.message.text(lang)
    warnings = [warning.text(lang) for warning in answer.warnings]
    if answer.readings:
        readings = " | ".join(f"{each.spelling or each.system}: {note_of(each, lang)}" for each in answer.readings)
        return " ".join([*warnings, translator(lang)("The note has several readings."), readings])
    return " ".join([f"{answer.iso} ({'; '.join(_evidence(part, lang) for part in answer.parts)})", *warnings])


def blocks_of(answer: General, lang: str) -> list[Block]:
    _ = translator(lang)
    if answer.error:
        return [*error_lines(answer.error, lang)]
    if answer.readings:
        return [
            Line(_("The note has several readings."), "lead"),
            *warning_lines(answer.warnings, lang),
            *(Line(f"{each.spelling or each.system} → {note_of(each, lang)}") for each in answer.readings),
        ]
    blocks: list[Block] = [Line(f"{', '.join(part.name for part in answer.parts)} → {answer.iso}", "lead")]
    blocks += warning_lines(answer.warnings, lang)
    for part in answer.parts:
        blocks += [Line(_evidence(part, lang), "heading"), Line(_change(part, lang)), _table(part, lang)]
    blocks.append(
        Line(_("ISO 2768-1 is symmetric, so it can lie inside only a symmetric zone, never a hole's or a shaft's."))
    )
    blocks += [Line(text) for text in _iso2768(answer, lang)]
    levels = {step.old.evidence for part in answer.parts for step in part.steps}
    levels.update(part.replacement_evidence for part in answer.parts)
    if answer.iso2768:
        level = answer.iso2768[0].evidence
        levels.add(level)
        blocks.append(Line(_("Compared at 1–500 mm. The values of ISO 2768-1: {evidence}.", evidence=EVIDENCE[level])))
    return [*blocks, *evidence_key(levels, lang)]


def entry_of(answer: General, lang: str) -> SheetEntry:
    sizes = [f"{_ROLES[part.role].text(lang)}: {part.name} → {part.iso}" for part in answer.parts]
    evidence = [(part.name, part.limits_evidence) for part in answer.parts]
    evidence += [(f"{part.name} → {part.iso}", part.replacement_evidence) for part in answer.parts]
    evidence += [("ISO 2768-1", each.evidence) for each in answer.iso2768[:1]]
    changes = [*(_change(part, lang) for part in answer.parts), *_iso2768(answer, lang)]
    return SheetEntry(sizes, answer.iso, changes, evidence)
