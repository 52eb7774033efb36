"""xref batch on two lists as varied as a plant's, against a plain copy by the csv module. Usage: batch.py [ROWS]

The lists are made by ../shared/reference/varied_lists.py.
"""

import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict

LISTS = Path(__file__).resolve().parents[2] / "shared" / "reference" / "varied_lists.py"
BOUNDS = {"column.csv": 8, "names.csv": 25}
COPY = """
import csv, sys
text = {"encoding": "utf-8", "newline": ""}
with open(sys.argv[1], **text) as old, open(sys.argv[2], "w", **text) as new:
    csv.writer(new, delimiter=";").writerows(csv.reader(old, delimiter=";"))
"""


def measured(source, rounds):
    target, ratios = source.with_name("out.csv"), []
    for _ in range(rounds):
        copy, _ = run(sys.executable, "-c", COPY, source, source.with_name("copy.csv"))
        target.unlink(missing_ok=True)
        seconds, peak = run(XREF, "batch", source, "-o", target)
        print(f"{source.name}: copy {copy:.2f} s, xref batch {seconds:.2f} s")
        ratios.append(seconds / copy)
    return [
        verdict("  times the copy", statistics.median(ratios), at_most=BOUNDS[source.name]),
        verdict("  peak MB of a process", peak, at_most=150),
    ]


def main(rows=300_000):
    if not LISTS.exists():
        print("Skipped: there is no ../shared/reference.")
        return True
    with TemporaryDirectory() as folder:
        subprocess.check_call([sys.executable, LISTS, str(rows)], cwd=folder)
        met = [met for name in BOUNDS for met in measured(Path(folder, name), 3 if rows < 1_000_000 else 1)]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
