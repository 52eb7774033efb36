"""The ОСТ and GB 159-59 limit tables, with a user's own cells laid over them."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache
from itertools import pairwise

from ..units import microns
from . import iso
from .data import read_rows
from .zone import FEATURES, OPENING_SIZES, Zone

ClassKey = tuple[str, str, str]  # system, feature, name
# ГОСТ 3325-85 and ГОСТ 13576-81 name these classes, but we have no limits for them.
UNTABLED = (("ost", "hole", "Л3"), ("ost", "shaft", "Л3"), ("ost", "shaft", "В4а"))
_NAME = re.compile(r"(\D+(?:\d_)?)(\d+а?)?(\D*)")


def split_name(name: str) -> tuple[str, str]:
    """Letter and grade of an old class: Пр1_3 is (Пр1_, 3). Grade 2 is written without its digit."""
    found = _NAME.fullmatch(name)
    return (found[1] + found[3], found[2] or "2") if found else (name, "2")


@cache
def gb159_twins() -> dict[tuple[str, str], str]:
    """The ОСТ class whose limits each GB 159-59 class takes, by feature and name."""
    return {(row["feature"], row["class"]): row["ost_twin"] for row in read_rows("legacy", "gb159_classes")}


def ost_name(system: str, feature: str, name: str) -> str:
    """The ОСТ spelling of an old class."""
    return gb159_twins().get((feature, name), name) if system == "gb159" else name


@cache
def _ost_rows() -> dict[ClassKey, list[dict[str, str]]]:
    rows: dict[ClassKey, list[dict[str, str]]] = defaultdict(list)
    for row in read_rows("legacy", "ost_limits"):
        for feature in FEATURES if row["feature"] == "either" else [row["feature"]]:
            rows["ost", feature, row["class"]].append(row)
    return dict(rows)


def _cell(key: ClassKey, row: dict[str, str]) -> Zone:
    sizes = Decimal(row["over_mm"]), Decimal(row["upto_mm"])
    limits = microns(row["upper_um"]), microns(row["lower_um"])
    return Zone(*key, *sizes, *limits, row["evidence"], row["source"])


@cache
def _gb159_seen() -> list[Zone]:
    return [_cell(("gb159", row["feature"], row["class"]), row) for row in read_rows("legacy", "gb159_seen")]


def _as_gb159(name: str, twin: Zone) -> Zone:
    for seen in _gb159_seen():
        is_within = seen.over_mm <= twin.over_mm and twin.upto_mm <= seen.upto_mm
        # Each equals our ОСТ cell, so a twin that differs is a user's correction, which overrules it.
        if seen.key == ("gb159", twin.feature, name) and is_within and not seen.apart_um(twin.upper_um, twin.lower_um):
            return replace(seen, over_mm=twin.over_mm, upto_mm=twin.upto_mm)
    # However well the twin's cell is known, the pairing is model-recalled, and checked only for 1–500 mm.
    doubtful = twin.evidence == "uncertain" or twin.over_mm < 1 or twin.upto_mm > 500
    evidence = "uncertain" if doubtful else "recalled"
    source = twin.source if twin.evidence == "user" else "gb159-twin"
    return Zone("gb159", twin.feature, name, twin.over_mm, twin.upto_mm, twin.upper_um, twin.lower_um, evidence, source)


def _laid_over(cells: list[Zone], top: Zone) -> list[Zone]:
    """`top` among the parts of `cells` that it leaves uncovered."""
    kept = [top]
    for cell in cells:
        if cell.over_mm < top.over_mm:
            kept.append(replace(cell, upto_mm=min(cell.upto_mm, top.over_mm)))
        if cell.upto_mm > top.upto_mm:
            kept.append(replace(cell, over_mm=max(cell.over_mm, top.upto_mm)))
    return sorted(kept, key=lambda cell: cell.over_mm)


class Tables:
    """The limits of all three systems. Make one with `xref.load_tables`."""

    def __init__(self, own_cells: Iterable[Zone] = ()) -> None:
        self.own_cells = tuple(own_cells)
        own = {system: [cell.key for cell in self.own_cells if cell.system == system] for system in ("ost", "gb159")}
        twins = [("gb159", *twin) for twin in gb159_twins()]
        # A class's cells are made when it is first asked for: one callout needs few, and should start quickly.
        self._cells: dict[ClassKey, tuple[Zone, ...] | None] = dict.fromkeys(
            [*_ost_rows(), *own["ost"], *twins, *own["gb159"]]
        )
        written = {row[edge] for rows in _ost_rows().values() for row in rows for edge in ("over_mm", "upto_mm")}
        own_edges = {edge for cell in self.own_cells for edge in (cell.over_mm, cell.upto_mm)}
        self._edges = sorted(set(map(Decimal, written)).union(own_edges, iso.step_edges()))
        self._probes = [Decimal(0), *((low + high) / 2 for low, high in pairwise(self._edges)), self._edges[-1] + 1]

    def _made(self, key: ClassKey) -> tuple[Zone, ...]:
        system, feature, name = key
        if system == "ost":
            cells = [_cell(key, row) for row in _ost_rows().get(key, ())]
        else:
            twin = gb159_twins().get((feature, name), "")
            cells = [_as_gb159(name, cell) for cell in self.zones("ost", feature, twin)]
        for own in self.own_cells:
            if own.key == key:
                cells = _laid_over(cells, own)
        return tuple(cells)

    def old_classes(self) -> Iterable[ClassKey]:
        return self._cells.keys()

    def old_cells(self) -> Iterator[Zone]:
        for key in self._cells:
            yield from self.zones(*key)

    def zones(self, system: str, feature: str, name: str) -> tuple[Zone, ...]:
        """A class at every size step."""
        if system == "iso":
            return iso.zones(name) if name and iso.feature_of(name) == feature else ()
        key = system, feature, name
        steps = self._cells.get(key, ())
        if steps is None:
            steps = self._cells[key] = self._made(key)
        return steps

    def zone(self, system: str, feature: str, name: str, size_mm: Decimal) -> Zone | None:
        if system == "iso":
            return iso.zone(name, size_mm)
        return next((cell for cell in self.zones(system, feature, name) if cell.covers(size_mm)), None)

    def zones_at(self, system: str, feature: str, size_mm: Decimal) -> list[Zone]:
        """Every class of an old system that has a value at this size."""
        found = (self.zone(*key, size_mm) for key in self._cells if key[:2] == (system, feature))
        return list(filter(None, found))

    def probe(self, size_mm: Decimal) -> Decimal:
        """One size that stands for all those in the same step of every table, so that work is cached by step."""
        return size_mm if size_mm in OPENING_SIZES else self._probes[bisect_left(self._edges, size_mm)]

    def subdivide(self, over_mm: Decimal, upto_mm: Decimal) -> list[tuple[Decimal, Decimal]]:
        """A range of sizes, cut wherever any table starts a new step."""
        return list(pairwise(edge for edge in self._edges if over_mm <= edge <= upto_mm))


@cache
def built_in() -> Tables:
    return Tables()
