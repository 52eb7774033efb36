"""xref annotate on 1 MB and 10 MB of several kinds of text. Linear time gives a ratio of about 10."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from common import XREF, callouts, run, verdict

PROSE = "".join(
    f"Вал из стали 40Х точить до {one} на длину 60 мм, ∇6. Усилие 50 Н, лист А3.\n" for one in callouts(2000)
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

met = True
with TemporaryDirectory() as folder:
    (empty := Path(folder, "empty.txt")).touch()
    start_up = min(run(XREF, "annotate", empty, "-o", f"{folder}/out")[0] for _ in range(3))
    for name, unit in TEXTS.items():
        times = []
        for size in (1_000_000, 10_000_000):
            data = (unit.encode() * (size // len(unit.encode()) + 1))[:size].decode(errors="ignore")
            (source := Path(folder, name)).write_text(data, encoding="utf-8")
            times.append(min(run(XREF, "annotate", source, "-o", f"{folder}/out")[0] for _ in range(2)) - start_up)
        met &= verdict(f"{name}, {times[0]:.2f} s and {times[1]:.2f} s after start-up", times[1] / times[0], at_most=13)
sys.exit(not met)
