"""A result as a row of the conversion sheet."""

from ...limits.zone import FEATURES
from ...messages import translator
from ...units import plain
from ..protocol import SheetEntry
from .advice import exact_callout, lists_verdict, safe_choice
from .result import Result
from .wording import clearances, limit_sizes, name_of, shifts


def _advice(result: Result, lang: str) -> list[str]:
    """Briefer than in a report, as the row has its own column for evidence."""
    _, safe = translator(lang), safe_choice(result, lang)
    choice = (safe and safe.callout) or (_("the same") if result.inside_classes else _("the exact limits"))
    return [" ".join(filter(None, (lists_verdict(result, lang), _("Safe choice: {choice}", choice=choice))))]


def entry_of(result: Result, lang: str) -> SheetEntry:
    _, size_mm = translator(lang), result.size_mm
    warnings = [warning.text(lang) for warning in result.warnings]
    if size_mm is None:
        return SheetEntry(new=result.iso, changes=warnings)
    sizes, changes, evidence = [], [], []
    for part in result.parts:
        name = f"{FEATURES[part.feature].text(lang)} {name_of(part)}"
        greatest, least = limit_sizes(part, size_mm)
        sizes.append(f"{name}: " + _("{range} mm", range=f"{least} … {greatest}"))
        sizes += filter(None, [exact_callout(result, part, lang)])
        evidence.append((name_of(part), part.evidence))
        if part.nearest and result.system != "iso":
            greatest, least = limit_sizes(part.nearest, size_mm)
            values = {"name": part.nearest.name, "sizes": f"{least} … {greatest}", "shifts": shifts(part.nearest)}
            changes.append(_("{name}: {sizes}; the limits move by {shifts} µm", **values))
    if result.system == "iso":
        changes.append(_("Nothing: it is ISO already."))
    elif result.fit and result.fit.nearest:
        changes.append(f"{clearances(result.fit, lang)} → {clearances(result.fit.nearest, lang)}")
    advice = [] if result.system == "iso" else _advice(result, lang)
    classes = result.classes if result.system == "iso" else result.nearest_classes
    new = classes and f"{result.prefix}{plain(size_mm)} {classes}"
    return SheetEntry(sizes, new, changes + warnings + advice, evidence)
