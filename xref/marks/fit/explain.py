"""How a callout was read, where each number comes from, and why the nearest class won."""

from collections.abc import Iterator
from decimal import Decimal

from ...limits import iso
from ...limits.data import source_title, sources
from ...limits.handbook import QUANTITIES, laws
from ...limits.legacy import ost_name
from ...limits.zone import STATED, Zone, describe_cell
from ...messages import translator
from ...options import Options
from ...present.blocks import Block, Line, Table, as_text
from ...units import plain, signed
from ..why import reason_blocks
from .match import CHANGED_KIND_PERCENT, UNSELECTED_FIT_PERCENT, distance_um, family, handicap_percent
from .result import Part, Result
from .wording import evidence_of, shifts


def _origin(zone: Zone, size_mm: Decimal, options: Options, lang: str) -> Iterator[str]:
    _ = translator(lang)
    if zone.source == STATED:
        yield _("The callout itself gives {limits} µm.", limits=zone.deviations)
        return
    if zone.system == "iso":
        derived = iso.derive(zone.name, size_mm)
        assert derived is not None
        steps = [f"IT{zone.name.removeprefix(iso.letter_of(zone.name))} = {plain(derived.tolerance_um)}"]
        if derived.symbol:
            steps.append(
                _(
                    "fundamental deviation {symbol} = {value}",
                    symbol=derived.symbol,
                    value=signed(derived.fundamental_um),
                )
            )
        steps.append(f"Δ = {plain(derived.delta_um)}" if derived.symbol else "±IT/2")
        yield _(
            "ISO {name}, {step} mm: {steps}, so {limits} µm.",
            name=zone.name,
            step=zone.step,
            steps=", ".join(steps),
            limits=zone.deviations,
        )
        return
    url = known.url if (known := sources().get(zone.source)) else ""
    cited = _("Source: {source}", source=source_title(zone.source))
    yield f"{describe_cell(zone).text(lang)}: {zone.deviations}. {cited} {url}".strip()
    if zone.source == "gb159-twin":
        twin = options.tables.zone("ost", zone.feature, ost_name(*zone.key), size_mm)
        yield _("Its twin is {cell}.", cell=describe_cell(twin or zone))
    found = laws(zone, options.tables)
    for law in found:
        yield _(
            "1957 handbook, {quantity}: {formula} = {expected} µm at d = {d}; the table has {tabled}.",
            quantity=QUANTITIES[law.quantity],
            formula=law.formula,
            expected=f"{law.expected_um:.1f}",
            d=f"{law.d_mm:g}",
            tabled=f"{law.tabled_um:g}",
        )
    if not found:
        yield _("The 1957 handbook has no formula for this cell.")


def _ranking(part: Part, lang: str) -> Iterator[Block]:
    _ = translator(lang)
    if part.nearest is None:
        return
    rows = []
    for match in (part.nearest, *part.alternatives):
        lost = max(part.width_um - match.width_um, 0)
        handicap = handicap_percent(*match.key) if match.deviations != part.deviations else 0
        terms = (Decimal(lost) / 2, Decimal(handicap * part.width_um) / 100, distance_um(part, match))
        name = f"{match.name} {evidence_of(match, lang)}".strip()
        rows.append(
            [name, match.deviations, shifts(match), *map(plain, terms), _("yes") if part.contains(match) else _("no")]
        )
    yield Table(
        [
            _("class"),
            _("limits, µm"),
            _("shift, µm"),
            _("half the width lost"),
            _("handicap"),
            _("distance"),
            _("inside"),
        ],
        rows,
    )
    if family(*part.key) and family(*part.key) == family(*part.nearest.key):
        yield Line(_("A basic, sliding or symmetric class is matched only with its own kind."))


def explanation(result: Result, options: Options, lang: str = "en") -> list[Block]:
    is_read = not (result.error and result.error.code == "too_long")
    return [*(reason_blocks(result.input, options, lang) if is_read else ()), *_numbers(result, options, lang)]


def _numbers(result: Result, options: Options, lang: str) -> list[Block]:
    _ = translator(lang)
    blocks: list[Block] = [block for reading in result.readings for block in _numbers(reading, options, lang)]
    if result.size_mm is None or not result.parts:
        return blocks
    for part in result.parts:
        blocks.append(Line(part.label.text(lang), "heading"))
        for zone in filter(None, (part, part.nearest)):
            blocks += map(Line, _origin(zone, result.size_mm, options, lang))
        blocks += _ranking(part, lang)
    if result.nearest_classes:
        blocks.append(
            Line(
                _(
                    "Distance is both shifts, plus half of any width lost, plus a handicap for a class in none of "
                    "the standards' selected fits. The least distance wins; a tie goes to the class inside, then to "
                    "the preferred one."
                )
            )
        )
    if result.fit and result.fit.nearest:
        rule = _(
            "A fit is chosen as a pair, and {fit} has the least total. A pair that the standards do not select adds "
            "{unselected}% of the fit's span, and one that changes its kind adds {changed}%.",
            fit=result.fit.nearest.name,
            unselected=UNSELECTED_FIT_PERCENT,
            changed=CHANGED_KIND_PERCENT,
        )
        blocks.append(Line(rule))
    return blocks


def explained_dict(result: Result, options: Options, lang: str) -> dict[str, object]:
    """The JSON result, with the explanation as lines of text."""
    return result.to_dict(lang) | {"explanation": as_text(explanation(result, options, lang), lang).splitlines()}
