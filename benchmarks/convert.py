"""A cold command against importing click, and a warm conversion against a bare ISO lookup in isofits."""

import compileall
import random
import statistics
import sys
import time
from importlib.util import find_spec

import isofits
from common import XREF, callouts, run, verdict

import xref

for package in ("xref", "xref_cli"):  # as pip does, though not for an editable install
    compileall.compile_dir(find_spec(package).submodule_search_locations[0], quiet=1)
cold = [(run(sys.executable, "-c", "import click")[0], run(XREF, "Ø50 А3/Х3")[0]) for _ in range(21)][1:]
baseline, ours = map(statistics.median, zip(*cold, strict=True))
print(f"import click {baseline * 1000:.0f} ms, xref {ours * 1000:.0f} ms")
met = verdict("cold", ours / baseline, at_most=4)


def each_us(function, arguments):
    started = time.perf_counter()
    for each in arguments:
        function(*each)
    return (time.perf_counter() - started) / len(arguments) * 1e6


rng = random.Random(1)
texts = [(text,) for text in callouts(60_000)]
lookups = [("hole", round(rng.uniform(4, 400), 1), rng.choice(["H7", "H8", "F7", "K7"]), "both") for _ in range(10_000)]
# No callout is given twice. The first round also does the matching for each class and size step.
rounds = [
    (each_us(isofits.isotol, lookups), each_us(xref.convert, texts[n : n + 10_000])) for n in range(0, 60_000, 10_000)
]
baseline, ours = map(statistics.median, zip(*rounds[1:], strict=True))
print(f"isofits {baseline:.1f} µs, xref.convert {ours:.1f} µs; over the first 10,000 callouts {rounds[0][1]:.1f} µs")
met &= verdict("first 10,000", rounds[0][1] / rounds[0][0], at_most=10)
met &= verdict("warm", ours / baseline, at_most=6)
sys.exit(not met)
