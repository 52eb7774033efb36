"""Choosing an ISO fit for a required clearance or interference: GB/T 1800.1-2020 (ISO 286-1:2010), annex B.4."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from ..errors import CalloutError, UsageError, require_choice
from ..limits import iso
from ..limits.zone import FEATURES, Zone
from ..marks.fit.cautions import NO_ISO_CLASS, rare_class
from ..marks.fit.match import fit_of
from ..marks.fit.result import Fit, zone_dict
from ..messages import Message
from ..units import Microns, json_number, microns, plain
from .numbers import Number, read_microns, read_size

SHOWN_MEETING, SHOWN_FITS = 4, 8
# Hole and shaft grades, finest first. The hole, which is harder to make, is the same or one coarser.
_GRADE_PAIRS = [(hole, shaft) for hole in range(1, 19) for shaft in (hole - 1, hole) if shaft]


@dataclass(frozen=True)
class Proposal:
    fit: Fit
    hole: Zone
    shaft: Zone
    too_tight_um: Microns  # how far its least clearance is under the required one
    too_loose_um: Microns
    by_annex: bool = False  # the one that the standard's two steps arrive at

    @property
    def miss_um(self) -> Microns:
        return self.too_tight_um + self.too_loose_um

    @property
    def selected(self) -> bool:
        return self.fit.name in iso.selected_fits()

    @property
    def rare(self) -> bool:
        return not {self.hole.name, self.shaft.name} <= iso.in_use()

    def to_dict(self) -> dict[str, Any]:
        misses = {key: json_number(getattr(self, key)) for key in ("miss_um", "too_tight_um", "too_loose_um")}
        flags = {"meets": not self.miss_um, "by_annex": self.by_annex, "selected": self.selected, "rare": self.rare}
        return self.fit.to_dict() | flags | misses | {"hole": zone_dict(self.hole), "shaft": zone_dict(self.shaft)}


@dataclass(frozen=True)
class Design:
    """Clearance is positive and interference negative."""

    size_mm: Decimal
    basis: str
    min_clearance_um: Microns
    max_clearance_um: Microns
    fits: tuple[Proposal, ...]
    warnings: tuple[Message, ...]

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "status": "ok",
            **{key: json_number(getattr(self, key)) for key in ("size_mm", "min_clearance_um", "max_clearance_um")},
            "basis": self.basis,
            "fits": [proposal.to_dict() for proposal in self.fits],
            "warnings": [warning.text(lang) for warning in self.warnings],
        }


def _required(clearance: Sequence[Number] | None, interference: Sequence[Number] | None) -> tuple[Microns, Microns]:
    pair = clearance or interference
    if not pair or len(pair) != 2 or isinstance(pair, str) or (clearance and interference):
        raise UsageError(
            Message("bad_option", "Give the least and the greatest clearance, or else interference, in µm.")
        )
    least, most = sorted(read_microns(value) * (1 if clearance else -1) for value in pair)
    if most - least < 1:
        raise CalloutError(Message("bad_limits", "The two values must differ by at least 1 µm. Write 0.024 mm as 24."))
    return least, most


def _proposals(
    grades: tuple[int, int], basis: str, size_mm: Decimal, least: Microns, most: Microns
) -> Iterator[Proposal]:
    for letter in iso.LETTERS:
        hole = iso.zone(f"{'H' if basis == 'hole' else letter.upper()}{grades[0]}", size_mm)
        shaft = iso.zone(f"{letter if basis == 'hole' else 'h'}{grades[1]}", size_mm)
        if hole and shaft:
            fit = replace(fit_of(hole, shaft), basis=basis)
            tight, loose = max(least - fit.min_clearance_um, 0), max(fit.max_clearance_um - most, 0)
            yield Proposal(fit, hole, shaft, microns(tight), microns(loose))


def design(
    size_mm: Number,
    *,
    clearance: Sequence[Number] | None = None,
    interference: Sequence[Number] | None = None,
    basis: str = "hole",
) -> Design:
    """Fits for a range of clearance or of interference in µm. Those that meet it come first, cheapest to make first."""
    require_choice("basis", basis, FEATURES)
    size, (least, most) = read_size(size_mm), _required(clearance, interference)
    if size > iso.LARGEST_MM:
        raise CalloutError(NO_ISO_CLASS)
    # B.4.1: the coarsest grades whose tolerances together stay within that of the fit.
    spans = [sum(iso.tolerance_um(str(grade), size) or 0 for grade in pair) for pair in _GRADE_PAIRS]
    chosen = max((index for index, span in enumerate(spans) if span <= most - least), default=0)
    pairs = _GRADE_PAIRS[max(chosen - 5, 0) : chosen + 2]
    found = {pair: list(_proposals(pair, basis, size, least, most)) for pair in pairs}
    # B.4.2: the fundamental deviation nearest to the one required.
    annex = min(
        found[_GRADE_PAIRS[chosen]],
        key=lambda proposal: (proposal.miss_um, proposal.rare, abs(proposal.fit.min_clearance_um - least)),
    )
    others = [proposal for group in found.values() for proposal in group if proposal is not annex]
    neighbours = [
        proposal
        for pair in _GRADE_PAIRS[max(chosen - 1, 0) : chosen + 2]
        for proposal in found[pair]
        if proposal is not annex
    ]

    def order(proposal: Proposal) -> tuple[Any, ...]:
        span = proposal.fit.max_clearance_um - proposal.fit.min_clearance_um
        return proposal.miss_um, not proposal.by_annex, proposal.rare, -span, not proposal.selected

    meeting = sorted((proposal for proposal in others if not proposal.miss_um), key=order)
    meeting = [proposal for proposal in meeting if not proposal.rare][:SHOWN_MEETING] or meeting[:1]
    missing = sorted((proposal for proposal in neighbours if proposal.miss_um and not proposal.rare), key=order)
    fits = sorted([replace(annex, by_annex=True), *[*meeting, *missing][: SHOWN_FITS - 1]], key=order)
    warnings = []
    if fits[0].miss_um:
        warnings.append(
            Message(
                "no_fit_meets",
                "No fit near these grades meets the requirement; the best misses by {miss} µm. Consider exact limits.",
                miss=plain(fits[0].miss_um),
            )
        )
    if fits[0].rare:
        warnings.append(rare_class(fits[0].fit.name))
    return Design(size, basis, least, most, tuple(fits), tuple(warnings))
