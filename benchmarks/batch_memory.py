"""Peak memory and growth of time for xref batch. Arguments choose among csv, dbf, db and xlsx."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict


def measure(suffix, rows, distinct):
    with TemporaryDirectory() as folder:
        source = f"{folder}/parts.{suffix}"
        run(sys.executable, Path(__file__).with_name("part_lists.py"), source, str(rows), str(distinct))
        seconds, peak = run(XREF, "batch", source)
    print(f"{suffix}, {rows:,} rows, {distinct or rows:,} distinct: {seconds:.1f} s, {peak:.0f} MB", flush=True)
    return seconds, peak


met = True
for suffix in sys.argv[1:] or ("csv", "dbf", "db", "xlsx"):
    if suffix == "xlsx":  # a sheet is held in memory, and ends at 1,048,576 rows
        for rows in (100_000, 1_000_000):
            measure(suffix, rows, 20_000)
        continue
    for distinct in (20_000, 0):
        (short, _), (long, peak) = (measure(suffix, rows, distinct) for rows in (500_000, 5_000_000))
        met &= verdict("  time for ten times the rows", long / short, at_most=12)
        met &= verdict("  peak MB", peak, at_most=150)
sys.exit(not met)
