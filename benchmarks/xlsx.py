"""xref batch from XLSX to XLSX on 100,000 rows with 4,000 distinct callouts, against a bare read with calamine."""

import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict

READ = """
import sys
from python_calamine import CalamineWorkbook
CalamineWorkbook.from_path(sys.argv[1]).get_sheet_by_index(0).to_python()
"""


def write_list(path, distinct):
    run(sys.executable, Path(__file__).with_name("part_lists.py"), path, "100000", str(distinct))


def ratio(source, target, rounds=5):
    pairs = [
        (run(sys.executable, "-c", READ, source)[0], run(XREF, "batch", source, "-o", target)[0]) for _ in range(rounds)
    ]
    baseline, ours = map(statistics.median, zip(*pairs, strict=True))
    print(f"calamine {baseline:.2f} s, xref batch {ours:.2f} s")
    return ours / baseline


with TemporaryDirectory() as folder:
    source, target = f"{folder}/parts.xlsx", f"{folder}/out.xlsx"
    write_list(source, 4000)
    met = verdict("XLSX to XLSX", ratio(source, target), at_most=5)
    write_list(source, 20_000)
    print(f"with 20,000 distinct callouts: {ratio(source, target, rounds=3):.2f}")
sys.exit(not met)
