"""Reading photos of real old drawings, on all cores. It needs ../shared/real, whose scorer it runs."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, run, verdict

REAL = Path(__file__).resolve().parents[2] / "shared" / "real"
KINDS = ("fit", "finish", "thread")


def old_pages():
    printed = subprocess.check_output([sys.executable, REAL / "score.py"], encoding="utf-8")
    print(printed, end="")
    counts = json.loads(printed.splitlines()[-1])
    right = 100 * sum(counts.get(f"{kind} right", 0) for kind in KINDS) / sum(counts[kind] for kind in KINDS)
    return [
        verdict("Marks answered right, %", right, at_least=75),
        verdict("Wrong answers", counts.get("wrong", 0), at_most=1),
        verdict("Slowest page, s", counts["slowest_page_s"], at_most=30),
    ]


def modern_pages(output):
    """They have no old mark."""
    answered = 0
    for page in sorted(page for page in (REAL / "modern").iterdir() if page.suffix != ".csv"):
        hits = json.loads(subprocess.check_output([XREF, "annotate", page, "-o", output, "--json"]))["hits"]
        print(page.name, [(hit["text"], hit["status"]) for hit in hits])
        answered += sum(hit["status"] != "check" for hit in hits)
    print("Answers on modern pages:", answered)
    return not answered


def main():
    if not REAL.is_dir():
        print("Skipped: there is no ../shared/real.")
        return True
    with TemporaryDirectory() as scratch:
        output = Path(scratch, "out.pdf")
        _, peak = run(XREF, "annotate", REAL / "shaft_photo.jpg", "-o", output)
        return all([*old_pages(), modern_pages(output), verdict("Memory for the largest, MB", peak, at_most=2000)])


if __name__ == "__main__":
    sys.exit(not main())
