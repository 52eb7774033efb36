"""Kinds of mating, and their least backlash by centre distance."""

from collections.abc import Iterator
from typing import NamedTuple

from ...limits.data import read_rows
from ...limits.zone import weakest


class Backlash(NamedTuple):
    over_mm: int
    upto_mm: int
    new_um: int
    old_um: int | None
    evidence: str
    source: str


def old_mating(column: str, letters: str) -> dict[str, str] | None:
    return next((row for row in read_rows("legacy", "gear_matings") if row[column] == letters), None)


def new_mating(letter: str) -> dict[str, str] | None:
    return next((row for row in read_rows("modern", "gear_matings_1981") if row["mating"] == letter), None)


def _span(row: dict[str, str]) -> tuple[int, int]:
    return int(row["centre_over_mm"]), int(row["centre_upto_mm"])


def backlash(new: str) -> Iterator[Backlash]:
    for row in read_rows("modern", "gear_backlash_1981"):
        yield Backlash(*_span(row), int(row[new]), None, row["evidence"], row["source"])


def compared_backlash(old: str, new: str) -> list[Backlash]:
    """The editions have different steps, so each of these is a stretch over which neither value changes."""
    steps: list[Backlash] = []
    new_steps = list(backlash(new))
    for row in read_rows("legacy", "gear_backlash_1956"):
        old_over, old_upto = _span(row)
        for step in new_steps:
            over, upto = max(old_over, step.over_mm), min(old_upto, step.upto_mm)
            if over >= upto:
                continue
            if steps and (steps[-1].old_um, steps[-1].new_um) == (int(row[old]), step.new_um):
                over = steps.pop().over_mm
            evidence = weakest(row["evidence"], step.evidence)
            steps.append(Backlash(over, upto, step.new_um, int(row[old]), evidence, row["source"]))
    return steps
