"""xref batch on 500,000 CSV rows with 20,000 distinct callouts, against a csv-module copy that adds twelve columns."""

import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict

COPY = """
import csv, sys
added = ["ok", "40 H7/k6", "ost", "40", "27", "0", "20", "3", "40 H7/m5", "2", "recalled", ""]
text = {"encoding": "utf-8", "newline": ""}
with open(sys.argv[1], **text) as old, open(sys.argv[2], "w", **text) as new:
    csv.writer(new).writerows(row + added for row in csv.reader(old))
"""

with TemporaryDirectory() as folder:
    source, target = f"{folder}/parts.csv", f"{folder}/out.csv"
    run(sys.executable, Path(__file__).with_name("part_lists.py"), source, "500000", "20000")
    pairs = [
        (run(sys.executable, "-c", COPY, source, target)[0], run(XREF, "batch", source, "-o", target)[0])
        for _ in range(5)
    ]
baseline, ours = map(statistics.median, zip(*pairs, strict=True))
print(f"copy {baseline:.2f} s, xref batch {ours:.2f} s")
sys.exit(not verdict("batch", ours / baseline, at_most=2))
