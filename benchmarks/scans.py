"""Reading synthetic scans, on one core. Usage: scans.py [FOLDER ...]

A folder holds pages named like ru_prose_200.jpg, and truth.csv. With none given, this scores ../shared/scans if it is
there, and the held-out pages of scan_pages.py. An error that names no class gives no answer, and so counts as `check`.
"""

import csv
import os
import sys
import time
from collections import Counter, defaultdict
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from common import verdict

import xref

SHARED = Path(__file__).resolve().parents[2] / "shared" / "scans"
PERCENT_RIGHT = {"zh_prose": 95, "ru_prose": 85, "zh_drawing": 75, "ru_drawing": 60}
PERCENT_WRONG, SECONDS = 1, 20
OUTCOMES = ("right", "check", "missed", "wrong")


def overlap(box, row):
    """The share of the smaller box that lies in the other."""
    left, top, right, bottom = box
    x0, y0, x1, y1 = (float(row[edge]) for edge in ("x0", "y0", "x1", "y1"))
    shared = max(min(right, x1) - max(left, x0), 0) * max(min(bottom, y1) - max(top, y0), 0)
    return shared and shared / min((right - left) * (bottom - top), (x1 - x0) * (y1 - y0))


def is_answered(hit):
    if hit.status == "error":
        return bool(hit.result and hit.result.designation)
    return hit.status != "check"


def agrees(hit, row):
    if hit.kind != row["kind"]:
        return False
    if hit.kind == "finish":
        return hit.finish.number == int(row["size"])
    size = Decimal(row["size"].replace(",", "."))
    return any(
        reading.size_mm == size and (reading.classes or reading.designation.partition(" ")[0]) == row["class"]
        for reading in hit.result.readings or [hit.result]
    )


def score(hits, truth):
    """Counts by kind and outcome, and a line on each wrong answer. Each mark counts once, by its worst hit."""
    counts, mistakes, outcomes = Counter(), [], defaultdict(set)
    for hit in hits:
        nearest = max(range(len(truth)), key=lambda number: overlap(hit.box, truth[number]))
        row = truth[nearest] if overlap(hit.box, truth[nearest]) >= 0.3 else None
        outcome = "check" if not is_answered(hit) else "right" if row and agrees(hit, row) else "wrong"
        if outcome == "wrong":
            written = f"{row['kind']} {row['size']} {row['class']}" if row else "nothing"
            mistakes.append(f"{hit.text} at {[round(edge) for edge in hit.box]}, for {written}")
        if row and row["kind"] != "other":
            outcomes[nearest].add(outcome)
        else:
            counts["no mark", outcome] += 1
    for number, row in enumerate(truth):
        if row["kind"] != "other":
            worst = next((name for name in ("wrong", "right", "check") if name in outcomes[number]), "missed")
            counts[row["kind"], worst] += 1
    return counts, mistakes


def report(counts_by_kind, seconds):
    met = True
    for page_kind, counts in counts_by_kind.items():
        for kind in ("callout", "finish", "no mark"):
            names = ("check", "wrong") if kind == "no mark" else OUTCOMES
            print(f"{page_kind}, {kind}:", ", ".join(f"{counts[kind, name]} {name}" for name in names))
        share = 100 * counts["callout", "right"] / sum(counts["callout", name] for name in OUTCOMES)
        met &= verdict(f"{page_kind}, % of callouts right", share, at_least=PERCENT_RIGHT[page_kind])
    total = sum(counts_by_kind.values(), Counter())
    right, wrong = (sum(count for (_, name), count in total.items() if name == wanted) for wanted in ("right", "wrong"))
    label = f"{wrong} wrong of {right + wrong} answered, %"
    met &= verdict(label, 100 * wrong / max(right + wrong, 1), at_most=PERCENT_WRONG)
    return met & verdict(f"Slowest page, s (mean {sum(seconds) / len(seconds):.1f})", max(seconds), at_most=SECONDS)


def measure(folder, output):
    pages = defaultdict(list)
    with (folder / "truth.csv").open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            pages[row["page"]].append(row)
    counts_by_kind, seconds = defaultdict(Counter), []
    print(f"\n{folder.name}")
    for page, truth in pages.items():
        started = time.perf_counter()
        hits = xref.annotate_file(folder / page, output).hits
        seconds.append(time.perf_counter() - started)
        counts, mistakes = score(hits, truth)
        counts_by_kind[page.rpartition("_")[0]] += counts
        for mistake in mistakes:
            print(f"Wrong on {page}: {mistake}")
    return report(counts_by_kind, seconds)


def main():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    else:
        print("This system cannot pin a process, so the times are for all cores.")
    with TemporaryDirectory() as scratch:
        folders = [Path(name) for name in sys.argv[1:]]
        if not folders:
            from scan_pages import render

            render(held_out := Path(scratch, "held-out"))
            folders = [SHARED, held_out] if SHARED.is_dir() else [held_out]
        results = [measure(folder, Path(scratch, "out.pdf")) for folder in folders]
    return all(results)


if __name__ == "__main__":
    sys.exit(not main())
