"""A result as a row of the conversion sheet."""

from ...limits.zone import FEATURES
from ...messages import translator
from ...units import plain
from ..protocol import SheetEntry
from .result import Result
from .wording import clearances, limit_sizes, name_of, shifts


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
        evidence.append((name_of(part), part.evidence))
        if part.nearest and result.system != "iso":
            greatest, least = limit_sizes(part.nearest, size_mm)
            values = {"name": part.nearest.name, "sizes": f"{least} … {greatest}", "shifts": shifts(part.nearest)}
            changes.append(_("{name}: {sizes}; the limits move by {shifts} µm", **values))
    if result.system == "iso":
        changes.append(_("Nothing: it is ISO already."))
    elif result.fit and result.fit.nearest:
        changes.append(
            _("Clearance, µm: {old} → {new}", old=clearances(result.fit), new=clearances(result.fit.nearest))
        )
    classes = result.classes if result.system == "iso" else result.nearest_classes
    return SheetEntry(sizes, classes and f"{result.prefix}{plain(size_mm)} {classes}", changes + warnings, evidence)
