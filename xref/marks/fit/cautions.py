"""The warnings that go with a match."""

from collections.abc import Iterator
from decimal import Decimal

from ...limits import iso
from ...limits.legacy import Tables, ost_name
from ...limits.zone import EVIDENCE, FEATURES, weakest
from ...messages import Message
from ...units import Microns, plain
from .match import family, runs_or_presses
from .result import KINDS, Fit, Part

_FINEST_MEASURED_UM = 2
NO_ISO_CLASS = Message("no_iso_class", "ISO 286 has no class over 3150 mm. Put the exact limits on the drawing.")


def rare_class(name: str) -> Message:
    return Message("rare_class", "ISO {name} follows the standard's rules but is hardly ever used.", name=name)


def part_warnings(part: Part, size_mm: Decimal) -> Iterator[Message]:
    if part.system == "iso":
        yield from _iso_warnings(part.name, size_mm)
    elif part.nearest is None and size_mm > iso.LARGEST_MM:
        yield NO_ISO_CLASS
    elif part.nearest is None and not part.name:
        yield Message("far_off", "No ISO class is close to these limits. Keep them as drawn.")
    elif part.nearest:
        yield from _iso_warnings(part.nearest.name, size_mm)
    if part.system != "iso" and part.nearest and family(*part.nearest.key) == "basic" and runs_or_presses(part):
        yield Message(
            "on_zero_line",
            "{nearest} starts at the zero line, so it loses the clearance or interference of {name}. "
            "Use the exact limits.",
            nearest=part.nearest.name,
            name=part.name,
        )
    if part.nearest and 2 * part.shared_um(part.nearest.upper_um, part.nearest.lower_um) < part.width_um:
        yield Message(
            "far_off",
            "No class is close to {feature} {name}: the nearest, {nearest}, shares under half of its zone. "
            "Use the exact limits.",
            feature=FEATURES[part.feature],
            name=part.name or part.deviations,
            nearest=part.nearest.name,
        )


def _iso_warnings(name: str, size_mm: Decimal) -> Iterator[Message]:
    if size_mm <= 1 and 14 <= iso.grade_number(name) <= 18:
        yield Message("coarse_grade", "Older editions of ISO 286 do not allow IT14–IT18 up to 1 mm.")
    if name not in iso.in_use():
        yield rare_class(name)


def typo_warnings(tables: Tables, part: Part) -> Iterator[Message]:
    """Where a part's limits are a doubtful cell of the user's, or the GB 159-59 copy of one."""
    if not tables.own_cells or part.system == "iso":
        return
    from .cell_checks import likely_typos, typo_warning

    for typo in likely_typos(tables, [part.key, ("ost", part.feature, ost_name(*part.key))]):
        if (typo.zone.step, typo.zone.deviations) == (part.step, part.deviations):
            yield typo_warning(typo)


def _matters(before: Microns, change: Microns) -> bool:
    """A quarter is where a change starts to matter, if a micrometer can show it."""
    return 4 * change > before and change > _FINEST_MEASURED_UM


def fit_warnings(fit: Fit) -> Iterator[Message]:
    if fit.basis == "none":
        yield Message(
            "no_basis", "{fit} has neither a basic hole nor a basic shaft. Check that it is read right.", fit=fit.name
        )
    new = fit.nearest
    if new is None:
        return
    if fit.changes_kind:
        yield Message(
            "kind_changed",
            "The kind of fit changes: {old} is a {old_kind}, {new} is a {new_kind}. Use the exact limits to keep it.",
            old=fit.name,
            old_kind=KINDS[fit.kind],
            new=new.name,
            new_kind=KINDS[new.kind],
        )

    def change(before: Microns, after: Microns) -> dict[str, object]:
        return {"old": plain(before), "new": plain(after), "evidence": EVIDENCE[weakest(fit.evidence, new.evidence)]}

    if fit.kind == "interference":
        if _matters(-fit.max_clearance_um, new.max_clearance_um - fit.max_clearance_um):
            yield Message(
                "less_interference",
                "The least interference falls from {old} to {new} µm ({evidence}). Check that the joint still holds.",
                **change(-fit.max_clearance_um, max(-new.max_clearance_um, 0)),
            )
        if _matters(-fit.min_clearance_um, fit.min_clearance_um - new.min_clearance_um):
            yield Message(
                "more_interference",
                "The greatest interference rises from {old} to {new} µm ({evidence}). Check the stress in the hub.",
                **change(-fit.min_clearance_um, -new.min_clearance_um),
            )
    elif fit.kind == "clearance" and new.min_clearance_um < 0:
        yield Message(
            "less_clearance",
            "The least clearance, {old} µm, turns into up to {new} µm of interference ({evidence}). "
            "The parts may bind.",
            **change(fit.min_clearance_um, -new.min_clearance_um),
        )
    elif fit.kind == "clearance" and _matters(fit.min_clearance_um, fit.min_clearance_um - new.min_clearance_um):
        yield Message(
            "less_clearance",
            "The least clearance falls from {old} to {new} µm ({evidence}). Check that the parts still run freely.",
            **change(fit.min_clearance_um, new.min_clearance_um),
        )
