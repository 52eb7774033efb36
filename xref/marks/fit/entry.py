"""A result as a row of the conversion sheet."""

from ...limits.zone import FEATURES
from ...messages import translator
from ...units import plain
from ..protocol import SheetEntry
from .advice import bracketed_limits
from .result import Result
from .wording import change_line, limit_sizes


def states_only_limits(result: Result) -> bool:
    return bool(result.parts) and not result.classes


def entry_of(result: Result, lang: str) -> SheetEntry:
    _, size_mm = translator(lang), result.size_mm
    if size_mm is None:
        return SheetEntry(new=result.iso, warnings=result.warnings)
    size, sizes = f"{result.prefix}{plain(size_mm)}", []
    for part in result.parts:
        greatest, least = limit_sizes(part, size_mm)
        name = f"{FEATURES[part.feature].text(lang)} " if part.name else ""
        sizes.append(name + _("{range} mm", range=f"{least} … {greatest}"))
    evidence = [(part.name if result.fit else "", part.evidence) for part in result.parts]
    exact = " ".join([size, *map(bracketed_limits, result.parts)])
    if states_only_limits(result):
        warnings = [warning for warning in result.warnings if warning.code not in ("far_off", "rare_class")]
        return SheetEntry(sizes, exact, [_("Nothing: keep the limits as drawn.")], evidence, warnings)
    if result.system == "iso":
        return SheetEntry(
            sizes, f"{size} {result.classes}", [_("Nothing: it is ISO already.")], evidence, result.warnings
        )
    new = f"{size} {result.nearest_classes}" if result.nearest_classes else exact
    return SheetEntry(sizes, new, list(filter(None, [change_line(result, lang)])), evidence, result.warnings)
