"""Annotating 100 KB and 1 MB of several kinds of text. Linear time gives a ratio of about 10, quadratic 100."""

import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from common import callouts, verdict

import xref

PROSE = "".join(
    f"Вал из стали 40Х точить до {callout} на длину 60 мм, ∇6. Усилие 50 Н, лист А3.\n" for callout in callouts(2000)
)
TEXTS = {
    "prose.txt": PROSE,
    "one line.txt": PROSE.replace("\n", " "),
    "digits.txt": "1234567890",
    "spaced digits.txt": "12 3,4 ",
    "open brackets.md": r"⟦ $ \( \frac{ Ø",
    "page.html": PROSE.replace("\n", "</p><p class='x'>"),
    "open tags.html": "<a <math <font ",
}


def seconds(source):
    started = time.process_time()
    xref.annotate_file(source, source.with_stem("out"))
    return time.process_time() - started


met = True
with TemporaryDirectory() as folder:
    for name, unit in TEXTS.items():
        small, large = Path(folder, f"1 {name}"), Path(folder, f"10 {name}")
        for source, size in ((small, 100_000), (large, 1_000_000)):
            data = (unit.encode() * (size // len(unit.encode()) + 1))[:size]
            source.write_text(data.decode(errors="ignore"), encoding="utf-8")
        short, long = (
            statistics.median(seconds(small) for _ in range(3)),
            seconds(large),
        )
        met &= verdict(f"{name}, {short:.2f} s and {long:.2f} s", long / short, at_most=15)
sys.exit(not met)
