"""xref batch on 500,000 CSV rows with 20,000 distinct callouts, against a csv-module copy that adds twelve columns."""

import random
import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict

from xref import load_tables

COPY = """
import csv, sys
added = ["ok", "40 H7/k6", "ost", "40", "27", "0", "20", "3", "40 H7/m5", "2", "recalled", ""]
text = {"encoding": "utf-8", "newline": ""}
with open(sys.argv[1], **text) as old, open(sys.argv[2], "w", **text) as new:
    csv.writer(new).writerows(row + added for row in csv.reader(old))
"""


def ratio(source, target, rounds=7):
    pairs = [
        (run(sys.executable, "-c", COPY, source, target)[0], run(XREF, "batch", source, "-o", target)[0])
        for _ in range(rounds)
    ]
    baseline, ours = map(statistics.median, zip(*pairs, strict=True))
    print(f"copy {baseline:.2f} s, xref batch {ours:.2f} s")
    return ours / baseline


def write_hard_list(path):
    """Short rows make the baseline quick, and every old class at every step leaves most to match and to explain."""
    rng, names, pool = random.Random(1), [name for _, _, name in load_tables().old_classes()], {}
    while len(pool) < 20_000:
        pool[f"Ø{rng.randint(2, 1000) / 2:g} {rng.choice(names)}"] = None
    rows = (f"{number},part {number},{text}\n" for number, text in enumerate(rng.choices(list(pool), k=500_000)))
    Path(path).write_text("id,name,callout\n" + "".join(rows), encoding="utf-8")


with TemporaryDirectory() as folder:
    source, target = f"{folder}/parts.csv", f"{folder}/out.csv"
    run(sys.executable, Path(__file__).with_name("part_lists.py"), source, "500000", "20000")
    met = verdict("a part list", ratio(source, target), at_most=1.5)
    write_hard_list(source)
    print(f"short rows with every class: {ratio(source, target):.2f}")
    run(sys.executable, Path(__file__).with_name("part_lists.py"), source, "500000", "names")
    met &= verdict("distinct names with callouts inside", ratio(source, target, rounds=3), at_most=15)
    met &= verdict("  peak MB", run(XREF, "batch", source, "-o", target)[1], at_most=150)
    run(sys.executable, Path(__file__).with_name("part_lists.py"), source, "100000", "layouts")
    print(f"100,000 names, few of them laid out alike: {ratio(source, target, rounds=1):.0f}")
sys.exit(not met)
