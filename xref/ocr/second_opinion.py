"""Weigh the spellings of a row by RapidOCR's reader. It has met far more hands than ours, but knows no Cyrillic."""

from dataclasses import replace
from functools import cache

import numpy as np
from onnxruntime import InferenceSession

from xref.ocr.alphabet import LABEL_SYMBOLS, as_label_symbols
from xref.ocr.lines import Cut, Line, cut_strip
from xref.ocr.models import Array, Models, run_shipped
from xref.ocr.shipped import symbols_of
from xref.ocr.spellings import Chances, Glance

# What it may say for each of our symbols, besides the symbol itself in either case or script.
_TAKEN_FOR = {
    "0": "OoDQ", "1": "lI/|₁", "2": "Zz₂", "3": "₃з", "4": "yY₄", "5": "Ss₅", "6": "b", "7": "₇", "8": "B", "9": "g",
    "О": "0DQ", "З": "3", "Ч": "4yY", "Ø": "φΦϕ∅⌀øф中$", "∇": "VvW▽7", "Х": "×", "Ш": "wW", "Л": "nπ", "П": "nπ",
    "Г": "r", "М": "m", "-": "−—_", "+": "十*", "А": "R",
}  # fmt: skip
_SILENT = " ,.，。、'`:·"
_SLIP, _LETTER_SLIP = 0.004, 0.05  # the chance that it misses, adds or mistakes a digit, or another symbol
_TRUST = 0.6
_ZOOMS = 1.6, 2.2, 2.2  # of each row


@cache
def _to_our_symbols(model: InferenceSession) -> tuple[list[int], Array]:
    """Those of its symbols that matter, and which of ours each may stand for."""
    columns = {}
    for at, said in enumerate(symbols_of(model)):
        if said in _SILENT:
            columns[at] = [index == 0 for index in range(len(LABEL_SYMBOLS))]
        elif any(
            ours := [said in _TAKEN_FOR.get(each, "") or each == as_label_symbols(said) for each in LABEL_SYMBOLS]
        ):
            columns[at] = ours
    return list(columns), np.array(list(columns.values()), np.float32)


def _heard(models: Models, ink: Array, line: Line, cut: Cut) -> Array:
    """For each column, how well each of our symbols fits it."""
    theirs, ours = _to_our_symbols(models.chinese)
    chances = run_shipped(models.chinese, cut_strip(ink, line, cut))
    heard = chances[:, theirs] @ ours
    digits = [symbol.isdigit() for symbol in LABEL_SYMBOLS]
    slips = np.where(digits, _SLIP, _LETTER_SLIP)
    heard[:, 0] += _SLIP + _LETTER_SLIP * np.maximum(1 - heard[:, 0] - heard[:, digits].sum(axis=1), 0)
    heard[:, 1:] += slips[1:] * (1 - 0.85 * heard[:, :1])
    return np.asarray(heard, np.float32)


def _likelihoods(heard: Array, texts: list[str]) -> Array:
    """The forward pass of CTC, for all texts at once."""
    spelled = [[LABEL_SYMBOLS.index(symbol) for symbol in text if symbol not in _SILENT] for text in texts]
    states = np.zeros((len(texts), 2 * max(map(len, spelled)) + 3), int)
    for row, symbols in zip(states, spelled, strict=True):
        row[3 : 3 + 2 * len(symbols) : 2] = symbols
    may_skip = states[:, 2:] != states[:, :-2]
    reached = np.zeros(states.shape)
    reached[:, 2] = 1
    for column in heard:
        reached[:, 2:] = (reached[:, 2:] + reached[:, 1:-1] + may_skip * reached[:, :-2]) * column[states[:, 2:]]
    return np.array(
        [row[1 + 2 * len(each) : 3 + 2 * len(each)].sum() for row, each in zip(reached, spelled, strict=True)]
    )


def reweighed(
    models: Models, ink: Array, line: Line, seen: Glance, row: int, texts: Chances, stretch: tuple[float, float]
) -> Chances:
    """The same spellings with the same total, shared out by what both readers make of them."""
    inked = (stretch[0] <= seen.along) & (seen.along < stretch[1]) & (seen.chances[row, :, 2:].sum(axis=1) > 0.25)
    if len(texts) < 2 or not inked.any():
        return texts
    places, margin = seen.along[inked], 0.75 * line.height
    lift = float(np.median(seen.below[inked, row])) / line.height if row else 0.05
    line = replace(line, start=float(places[0]) - margin, end=float(places[-1]) + margin)
    ours = np.array(list(texts.values()))
    theirs = _likelihoods(_heard(models, ink, line, Cut(_ZOOMS[row], 1.15, lift)), list(texts))
    both = ours * (theirs + 1e-300) ** _TRUST
    return dict(zip(texts, (both * (ours.sum() / both.sum())).tolist(), strict=True))
