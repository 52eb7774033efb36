"""A conversion, a class's table and a search, in words."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from ...limits.data import source_title
from ...limits.names import names_of
from ...limits.zone import EVIDENCE, FEATURES, STATED, SYSTEMS, Zone
from ...messages import Message, joined, term, translator
from ...present.blocks import (
    Bar,
    Block,
    Line,
    Link,
    Picture,
    Table,
    error_lines,
    evidence_key,
    ignored_lines,
    warning_lines,
)
from ...units import Microns, deviations, limit_size, millimetres, plain
from .advice import advice_lines, bracketed_limits
from .advice import exact_callout as exact_callout  # the templates reach these three through this module
from .advice import lists_verdict as lists_verdict
from .advice import safe_choice as safe_choice
from .class_table import ClassTable
from .result import BASES, KINDS, Fit, Match, Part, Result

if TYPE_CHECKING:
    from .name_search import NameHit


def limit_sizes(zone: Zone, size_mm: Decimal) -> list[str]:
    """Greatest first."""
    return [millimetres(limit_size(size_mm, level)) for level in (zone.upper_um, zone.lower_um)]


def shifts(match: Match) -> str:
    return deviations(match.upper_shift_um, match.lower_shift_um)


def clearance_range(least_um: Microns, most_um: Microns, lang: str) -> str:
    """A negative clearance is said as a positive interference."""
    _ = translator(lang)
    if least_um < 0 < most_um:
        return _(
            "up to {clearance} µm clearance, up to {interference} µm interference",
            clearance=plain(most_um),
            interference=plain(-least_um),
        )
    ends = (least_um, most_um) if least_um >= 0 else (-most_um, -least_um)
    span = " … ".join(dict.fromkeys(map(plain, ends)))
    return _("{range} µm clearance", range=span) if least_um >= 0 else _("{range} µm interference", range=span)


def clearances(fit: Fit, lang: str = "en") -> str:
    return clearance_range(fit.min_clearance_um, fit.max_clearance_um, lang)


def callout_in(result: Result, lang: str) -> str:
    """The clean callout, with any word for its feature translated. It still reads back."""
    return " ".join(FEATURES[word].text(lang) if word in FEATURES else word for word in (result.shown or "").split())


def classes_or_limits(reading: Result) -> str:
    """What tells one reading from another, apart from its system and feature."""
    if not reading.parts:
        return reading.designation or ""
    return reading.classes or bracketed_limits(reading.parts[0])


def headline(result: Result, lang: str) -> str:
    """What to use instead of the callout."""
    if result.customary:
        return f"ISO {result.customary}"
    if not result.nearest_classes or not result.size_mm:
        return translator(lang)("no class here; use the exact limits")
    system = SYSTEMS["ost"].text(lang) if result.system == "iso" else "ISO"
    return f"{system} {plain(result.size_mm)} {result.nearest_classes}"


def description(result: Result, lang: str) -> str:
    """The system, and what the fit or class is called."""
    words = [SYSTEMS[result.system].text(lang)] if result.system else []
    words += [] if result.fit else [FEATURES[part.feature].text(lang) for part in result.parts]
    names = [names_of(*part.key) for part in result.parts]
    words += [name.in_language(lang) for name in names if name.kind and not (result.fit and name.kind == "basic")]
    if result.fit:
        words += [KINDS[result.fit.kind].text(lang), BASES[result.fit.basis].text(lang)]
    return ", ".join(dict.fromkeys(words))


def other_classes(part: Part) -> list[Match]:
    """The alternatives that are not already shown as the inside class."""
    return [match for match in part.alternatives if not part.inside or match.name != part.inside.name]


def answers(part: Part, with_alternatives: bool = False) -> list[tuple[Message, Zone]]:
    """A part's own limits and its matches, each once, with its roles."""
    nearest, inside = term("nearest"), term("inside")
    roles: list[tuple[Message, Zone | None]] = [(term("drawing"), part)]
    if part.nearest == part.inside:
        roles.append((joined((nearest, inside), ", "), part.nearest))
    else:
        roles += [(nearest, part.nearest), (inside, part.inside)]
    roles += [(term("alternative"), match) for match in other_classes(part) if with_alternatives]
    return [(role, zone) for role, zone in roles if zone]


def picture_of(parts: Sequence[Part]) -> Picture:
    bars = []
    for part in parts:
        old = Bar.of(part)
        bars += [old, Bar.of(part.nearest, old)] if part.nearest else [old]
    return Picture(tuple(bars))


def old_zones(result: Result) -> list[Zone]:
    """Every old cell that a result shows."""
    zones = (zone for part in result.parts for zone in (part, part.nearest, *part.alternatives))
    return [zone for zone in zones if zone and zone.source != "iso-286"]


def evidence_of(zone: Zone, lang: str) -> str:
    return "" if zone.source == "iso-286" else EVIDENCE[zone.evidence].text(lang)


def name_of(part: Part) -> str:
    """Limits with no class go by their numbers."""
    return part.name or part.deviations


def no_inside(part: Part, lang: str) -> str | None:
    if part.inside or part.system == "iso" or not part.nearest:
        return None
    return translator(lang)("No ISO class of at least half its width lies wholly inside {name}.", name=name_of(part))


def customary_text(part: Part, lang: str) -> str:
    _ = translator(lang)
    return ", ".join(part.customary) or (_("none is close") if part.customary_source else _("not listed"))


def fit_table(fit: Fit, lang: str) -> Table:
    _ = translator(lang)
    rows = [
        [shown.name, KINDS[shown.kind].text(lang), clearances(shown, lang), EVIDENCE[shown.evidence].text(lang)]
        for shown in filter(None, (fit, fit.nearest))
    ]
    return Table([_("fit"), _("kind"), _("clearance or interference"), _("evidence")], rows)


def _limits_table(result: Result, size_mm: Decimal, lang: str) -> Table:
    _ = translator(lang)
    rows = []
    for part in result.parts:
        for role, zone in answers(part):
            label = [FEATURES[part.feature].text(lang) if zone is part else "", role.text(lang), zone.name]
            shift = shifts(zone) if isinstance(zone, Match) else ""
            rows.append([*label, *limit_sizes(zone, size_mm), zone.deviations, shift, evidence_of(zone, lang)])
    return Table(["", "", _("class"), _("max, mm"), _("min, mm"), _("limits, µm"), _("shift, µm"), _("evidence")], rows)


def _other_answers(part: Part, lang: str) -> Iterator[Line]:
    _ = translator(lang)
    if missing := no_inside(part, lang):
        yield Line(missing)
    if alternatives := other_classes(part):
        others = ", ".join(
            f"{match.name} {match.deviations} {evidence_of(match, lang)}".strip() for match in alternatives
        )
        yield Line(_("Alternatives to {name}: {classes}", name=name_of(part), classes=others))
    if part.system != "iso" and part.name:
        yield Line(_("Customary for {name}: {classes}", name=part.name, classes=customary_text(part, lang)))


def source_lines(zones: Sequence[Zone], lang: str) -> list[Line]:
    _ = translator(lang)
    cited = dict.fromkeys(zone.source for zone in zones if zone.source not in ("model-recall", STATED))
    lines = [Line(_("Source: {source}", source=source_title(source)), "note") for source in cited]
    return evidence_key((zone.evidence for zone in zones), lang) + lines


def result_blocks(result: Result, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    if result.error:
        return [*error_lines(result.error, lang)]
    if result.customary:
        return [Line(f"{callout_in(result, lang)} → ISO {result.iso}", "lead"), *warning_lines(result.warnings, lang)]
    if result.readings or result.size_mm is None:
        blocks: list[Block] = [
            Line(_("{callout} has several readings. Repeat it as one of these:", callout=result.input.strip()), "lead")
        ]
        for reading in result.readings:
            outcome = "" if reading.error else f" → {headline(reading, lang)}"
            blocks.append(Line(callout_in(reading, lang) + outcome or _("no callout"), "heading"))
            blocks += [Line(f"  {reading.synopsis.text(lang)}"), *warning_lines(reading.warnings, lang)]
        parts = [part for reading in result.readings for part in reading.parts if part.system != "iso"]
        return [
            *blocks,
            Line(""),
            *ignored_lines(result.ignored, lang),
            *evidence_key((part.evidence for part in parts), lang),
        ]
    return [
        Line(f"{callout_in(result, lang)} → {headline(result, lang)}", "lead"),
        Line(description(result, lang)),
        *ignored_lines(result.ignored, lang),
        *warning_lines(result.warnings, lang),
        *map(Line, advice_lines(result, lang)),
        _limits_table(result, result.size_mm, lang),
        *([fit_table(result.fit, lang)] if result.fit else []),
        picture_of(result.parts),
        *(line for part in result.parts for line in _other_answers(part, lang)),
        *source_lines(old_zones(result), lang),
    ]


def change_line(result: Result, lang: str) -> str | None:
    """What the new callout changes."""
    _ = translator(lang)
    if result.fit and result.fit.nearest:
        old, new = clearances(result.fit, lang), clearances(result.fit.nearest, lang)
        return _("The fit stays the same: {range}.", range=old) if old == new else f"{old} → {new}"
    part = result.parts[0]
    if result.fit or part.nearest is None:
        return None
    if part.nearest.deviations == part.deviations:
        return _("The limits stay the same.")
    return _("The limits move by {shifts} µm.", shifts=shifts(part.nearest))


def brief_blocks(result: Result, lang: str = "en") -> list[Block]:
    """The sizes to cut and the new callout, what changes, and how far to trust it."""
    _, size_mm = translator(lang), result.size_mm
    if result.error or result.customary or result.readings or size_mm is None:
        return result_blocks(result, lang)
    blocks: list[Block] = [Line(f"{callout_in(result, lang)} → {headline(result, lang)}", "lead")]
    for part in result.parts:
        greatest, least = limit_sizes(part, size_mm)
        name, sizes = (
            f"{FEATURES[part.feature].text(lang)} {part.name}".strip(),
            _("{range} mm", range=f"{least} … {greatest}"),
        )
        blocks.append(Line(f"{name}: {sizes} ({EVIDENCE[part.evidence].text(lang)})", "lead"))
    change, safe = change_line(result, lang), safe_choice(result, lang)
    blocks += [Line(_("Change: {change}", change=change))] if change else []
    blocks += [*ignored_lines(result.ignored, lang), *warning_lines(result.warnings, lang)]
    blocks += [Line(_("Safe choice: {choice}", choice=safe.callout))] if safe and safe.callout else []
    blocks += map(Line, filter(None, [lists_verdict(result, lang)]))
    old = [zone for part in result.parts for zone in (part, part.nearest) if zone and zone.source != "iso-286"]
    own = (Line(_("Source: {source}", source=zone.source), "note") for zone in old if zone.evidence == "user")
    return [*blocks, *evidence_key((zone.evidence for zone in old), lang), *dict.fromkeys(own)]


def class_table_blocks(table: ClassTable, lang: str = "en") -> list[Block]:
    _ = translator(lang)
    first = table.steps[0].result
    headings = [_("size, mm")]
    for part in first.parts:
        headings += [_("{name}, µm", name=part.name), _("evidence")]
    headings += [_("nearest"), _("shift, µm"), *([_("inside")] if first.system != "iso" else [])]
    rows = []
    numbered: dict[Message, int] = {}
    for step in table.steps:
        result = step.result
        # A link to the top of the step, unless that size belongs to the next one.
        size_mm = step.upto_mm if result.parts[0].covers(step.upto_mm) else result.size_mm or step.upto_mm
        row: list[str | Link] = [
            Link(f"{plain(step.over_mm)}–{plain(step.upto_mm)}", f"Ø{plain(size_mm)} {table.designation}")
        ]
        for part in result.parts:
            row += [part.deviations, EVIDENCE[part.evidence].text(lang)]
        marks = "".join(f" [{numbered.setdefault(warning, len(numbered) + 1)}]" for warning in result.warnings)
        nearest = [part.nearest for part in result.parts if part.nearest]
        row.append((result.nearest_classes or "—") + marks)
        row.append(", ".join(f"{shifts(match)} {evidence_of(match, lang)}".strip() for match in nearest))
        row += [result.inside_classes or "—"] if first.system != "iso" else []
        rows.append(row)
    return [
        Line(f"{table.designation}: {description(first, lang)}", "heading"),
        Table(headings, rows),
        *(Line(f"[{number}] {warning.text(lang)}", "note") for warning, number in numbered.items()),
        Line(
            _(
                "A step runs from over its first size up to and including its second. In the old systems, 0.1 and 1 "
                "mm belong to the step that starts there."
            ),
            "note",
        ),
        *source_lines([zone for step in table.steps for zone in old_zones(step.result)], lang),
    ]


def search_blocks(hits: Sequence["NameHit"], lang: str = "en", size: str = "") -> list[Block]:
    _ = translator(lang)
    if not hits:
        return [Line(_("No class has a name like that."), "fail")]
    rows: list[list[str | Link]] = []
    for hit in hits:
        names = (hit.names.in_language(lang), hit.names.zh if hit.system == "gb159" else hit.names.ru)
        features = ", ".join(FEATURES[feature].text(lang) for feature in hit.features)
        called = " / ".join(filter(None, dict.fromkeys(names)))
        rows.append(
            [Link(size + hit.name, size + hit.query), called, hit.grade, SYSTEMS[hit.system].text(lang), features]
        )
    return [Table([_("class"), _("name"), _("grade"), _("system"), _("feature")], rows)]
