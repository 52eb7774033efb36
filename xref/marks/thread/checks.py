"""The audit of the thread tables: the formulas of ISO 965-1, and the order that the cells must keep."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import Any

from ...messages import Message
from .kind import THREAD

Row = dict[str, str]

# The standard rounds its formulas. Its own cells miss them by up to 6.7% (tolerances) and 9.9% (deviations).
_TOLERANCE_MISS, _DEVIATION_MISS = 0.07, 0.1
_DEVIATION_BASE_UM = {"e": 50, "f": 30, "g": 15}
_GRADE_FACTORS = {"3": 0.5, "4": 0.63, "5": 0.8, "6": 1, "7": 1.25, "8": 1.6, "9": 2}
_NUT_FLANK_FACTORS = {"4": 0.85, "5": 1.06, "6": 1.32, "7": 1.7, "8": 2.12}
_R40 = (
    *(100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300),
    *(315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950),
)
_PREFERRED_UM = {round(number * scale / 10) for number in _R40 for scale in (1, 10, 100)}
_GREATEST_PITCH_STEP = 1.25  # between neighbouring coarse threads
_CELL_KEYS = (
    "standard",
    "old_class",
    "tolerance",
    "position",
    "grade",
    "diameter_mm",
    "over_mm",
    "upto_mm",
    "pitch_mm",
)
_OUT_OF_ORDER = Message("thread_order", "It does not agree with the cells beside it.")


@dataclass(frozen=True)
class ThreadFinding:
    check: str
    table: str
    row: Row
    message: Message

    def text(self, lang: str = "en") -> str:
        cell = ", ".join(f"{key} {self.row[key]}" for key in _CELL_KEYS if key in self.row)
        return f"{self.table} ({cell}): {self.message.text(lang)}"

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        """The keys of a finding about a fit, null where a thread has no such thing, and the whole row."""
        row = self.row
        return {
            "check": self.check,
            "system": None if "old_class" in row else "iso",
            "feature": None,
            "class": row.get("old_class") or row.get("position") or row.get("grade"),
            **{key: float(row[key]) if key in row else None for key in ("over_mm", "upto_mm")},
            "upper_um": None,
            "lower_um": None,
            "evidence": row["evidence"],
            "source": row["source"],
            "message": self.message.text(lang),
            "table": self.table,
            "row": row,
        }


def deviation_um(position: str, pitch: float) -> float:
    if position in ("h", "H"):
        return 0
    return (_DEVIATION_BASE_UM.get(position.lower(), 0) + 11 * pitch) * (1 if position.isupper() else -1)


def tolerance_um(row: Row) -> float:
    name, pitch = row["tolerance"], float(row["pitch_mm"])
    if name == "Td":
        sixth = 180 * pitch ** (2 / 3) - 3.15 / sqrt(pitch)
    elif name == "TD1":
        sixth = 433 * pitch - 190 * pitch**1.22 if pitch < 1 else 230 * pitch**0.7
    else:
        sixth = 90 * pitch**0.4 * sqrt(float(row["over_mm"]) * float(row["upto_mm"])) ** 0.1
    return float(sixth * (_NUT_FLANK_FACTORS if name == "TD2" else _GRADE_FACTORS).get(row["grade"], 0))


def _off_formula(tabled: int, expected: float, allowed: float) -> Message | None:
    if abs(tabled - expected) <= allowed * abs(expected):
        return None
    return Message(
        "off_formula", "It is {tabled} µm, but the formula gives {expected}.", tabled=tabled, expected=f"{expected:.1f}"
    )


def _falling(rows: list[Row], value: str, along: str, within: tuple[str, ...]) -> Iterator[Row]:
    """Cells that are smaller than the one before them."""
    runs = defaultdict(list)
    for row in rows:
        runs[tuple(row.get(key) for key in within)].append(row)
    for run in runs.values():
        for before, row in pairwise(sorted(run, key=lambda row: float(row[along]))):
            if abs(float(row[value])) < abs(float(before[value])) or row[along] == before[along]:
                yield row


def _deviations(table: str, rows: list[Row]) -> Iterator[ThreadFinding]:
    values = {(row["pitch_mm"], row["position"]): int(row["deviation_um"]) for row in rows}
    for row in rows:
        tabled, expected = int(row["deviation_um"]), deviation_um(row["position"], float(row["pitch_mm"]))
        if message := _off_formula(tabled, expected, _DEVIATION_MISS):
            yield ThreadFinding("thread_formula", table, row, message)
        elif values.get((row["pitch_mm"], row["position"].swapcase()), -tabled) != -tabled:  # G mirrors g
            yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)
    for row in _falling(rows, "deviation_um", "pitch_mm", ("position",)):
        yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)


def _tolerances(table: str, rows: list[Row]) -> Iterator[ThreadFinding]:
    for row in rows:
        tabled = int(row["value_um"])
        if message := _off_formula(tabled, tolerance_um(row), _TOLERANCE_MISS):
            yield ThreadFinding("thread_formula", table, row, message)
        elif tabled not in _PREFERRED_UM:
            message = Message("not_preferred", "{tabled} µm is not a number of the R40 series.", tabled=tabled)
            yield ThreadFinding("thread_formula", table, row, message)
    for along, across in (("grade", "pitch_mm"), ("pitch_mm", "grade")):
        for row in _falling(rows, "value_um", along, ("tolerance", "over_mm", "upto_mm", across)):
            yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)


def _coarse_pitches(table: str, rows: list[Row], pitches: set[str]) -> Iterator[ThreadFinding]:
    for before, row in pairwise([rows[0], *rows]):
        grows = before is row or float(before["diameter_mm"]) < float(row["diameter_mm"])
        step = float(row["pitch_mm"]) / float(before["pitch_mm"])
        if row["pitch_mm"] not in pitches or not grows or not 1 <= step <= _GREATEST_PITCH_STEP:
            yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)


def _fine_pitches(table: str, rows: list[Row], pitches: set[str]) -> Iterator[ThreadFinding]:
    """Within a series, the ranges do not overlap and the pitch grows."""
    for before, row in pairwise([{"series": ""}, *rows]):
        grows = before["series"] != row["series"] or (
            float(before["to_mm"]) < float(row["from_mm"]) and float(before["pitch_mm"]) < float(row["pitch_mm"])
        )
        if row["pitch_mm"] not in pitches or not grows:
            yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)


def _replacements(table: str, rows: list[Row]) -> Iterator[ThreadFinding]:
    """Each is a class of its own side, and a coarser old class never gets a finer grade."""
    for before, row in pairwise([rows[0], *rows]):
        for side, pattern in (("bolt", r"(?:[3-9][efgh])?[468][efgh]"), ("nut", r"(?:[4-8][GH]){1,2}")):
            is_class = all(re.fullmatch(pattern, name) for name in row[side].split(" "))
            if not is_class or (before["standard"] == row["standard"] and row[side][0] < before[side][:1]):
                yield ThreadFinding("thread_invariant", table, row, _OUT_OF_ORDER)


def thread_findings(checked: Counter[str]) -> Iterator[ThreadFinding]:
    tables: Mapping[str, list[Row]] = {table.name: table.rows() for table in THREAD.data}
    pitches = {row["pitch_mm"] for row in tables["thread_deviations"]}
    for name, rows in tables.items():
        checked["thread_invariant"] += len(rows)
        if name == "thread_coarse_pitches":
            yield from _coarse_pitches(name, rows, pitches)
        elif name == "thread_fine_pitches":
            yield from _fine_pitches(name, rows, pitches)
        elif name == "thread_replacements":
            yield from _replacements(name, rows)
        else:
            checked["thread_formula"] += len(rows)
            yield from (_deviations if name == "thread_deviations" else _tolerances)(name, rows)
