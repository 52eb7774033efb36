"""Inputs and measuring tools that the benchmarks share. Every input is seeded."""

import os
import random
import subprocess
import sys
import time
from pathlib import Path

XREF = str(Path(sys.executable).with_name("xref"))
FITS = """
    А/Х А/Н А/Г А/Т А/П А/С А/Д А/Л А/Ш А/Пр А/Пл А/Гр А1/Н1 А1/С1 А2а/Н2а А2а/С2а А3/Х3 А3/С3 А3/Ш3 А4/Х4 А4/С4
    А4/Ш4 А5/Х5 Х/В Н/В Х3/В3 Х4/В4 А А3 А4 А5 А7 В В3 В4 В5 В7 D/gc D/dc D4/dc4 D6/dc6 Gc/d D4 jf H7/g6 H7
""".split()


def callouts(count, seed=1, untidy=False):
    """Distinct callouts of 3–500 mm. `untidy` makes a tenth of them ambiguous or wrong."""
    rng, made = random.Random(seed), set()
    decimals = 1 if count <= 100_000 else 4
    while len(made) < count:
        classes = rng.choice(("Х", "С3", "d6", "Ш7", "А3/Х9") if untidy and rng.random() < 0.1 else FITS)
        text = f"{rng.choice('Øфφ')}{rng.uniform(3, 500):.{decimals}f} {classes}"
        if text not in made:
            made.add(text)
            yield text


def run(*command):
    """Seconds, and peak memory in MB where the system reports it."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        peak = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    else:
        status, peak = process.wait(), float("nan")
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - started, peak


def verdict(label, ratio, at_most=None, at_least=None):
    met = ratio <= at_most if at_most else ratio >= at_least
    bound = f"at most {at_most}" if at_most else f"at least {at_least}"
    print(f"{label}: {ratio:.2f} ({bound}: {'met' if met else 'MISSED'})")
    return met
