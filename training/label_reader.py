"""Train the label reader, which spells a hand-lettered label in three rows."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
import torch
from drawn.scenes import Scene, Written
from learning import layer, train
from torch import Tensor, nn
from torch.nn import functional

from xref.ocr.alphabet import HANZI, LABEL_DIGIT_HEIGHT, LABEL_HEIGHT, LABEL_SYMBOLS, STRIDE, as_label_symbols
from xref.ocr.lines import Cut, Line, cut_strip

_COLUMNS_IN_BATCH = 4600
_BANDS = LABEL_HEIGHT // 8


class Strip(NamedTuple):
    ink: np.ndarray
    letters: list[tuple[int, int, int, int]]  # symbol, row of the label, band and column of the strip
    upside_down: bool


class LabelReader(nn.Module):
    """Each row picks its band in every column, so that one set of weights reads a digit at any height."""

    def __init__(self) -> None:
        super().__init__()
        self.strokes = nn.Sequential(layer(1, 24, (5, 5), (2, 2)), layer(24, 64, stride=(2, 2)))
        self.parts = layer(64, 64)
        self.coarser = layer(64, 96, stride=(2, 1))
        self.shapes = layer(96, 96)
        self.layout = layer(96, 64, (_BANDS, 1))
        self.layout_context = nn.ModuleList(layer(64, 64, (1, 3), reach=reach) for reach in (1, 3, 8))
        self.bands = nn.Linear(64, 3 * _BANDS + 1)
        self.merged = layer(96 + 64, 128, (1, 1))
        self.row_kinds = nn.Parameter(torch.randn(3, 64, 1) * 0.3)
        self.context = nn.ModuleList(layer(128, 128, (1, 3), reach=reach) for reach in (1, 2, 5))
        self.symbols = nn.Linear(128, 2 * len(LABEL_SYMBOLS))  # two for each column, as a comma is narrow
        self.glance = nn.Linear(96, len(LABEL_SYMBOLS))  # only to speed up learning
        with torch.no_grad():
            self.symbols.bias[:: len(LABEL_SYMBOLS)] = 5  # most columns are blank

    def parts_of(self, ink: Tensor) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        features = self.strokes(ink)
        features = self.coarser(features + self.parts(features))
        features = features + self.shapes(features)
        layout = self.layout(features)
        for block in self.layout_context:
            layout = layout + block(layout)
        chosen = self.bands(layout.squeeze(2).transpose(1, 2))
        bands = chosen[..., 1:].unflatten(2, (3, _BANDS)).log_softmax(3)
        picked = (bands.exp() @ features.permute(0, 3, 2, 1)).permute(0, 2, 3, 1)
        rows = torch.cat([picked, layout.transpose(1, 2) + self.row_kinds], 2).transpose(1, 2)
        rows = self.merged(rows.contiguous(memory_format=torch.channels_last))
        for block in self.context:
            rows = rows + block(rows)
        symbols = self.symbols(rows.permute(0, 2, 3, 1)).unflatten(3, (2, -1)).flatten(2, 3).log_softmax(3)
        return symbols, chosen[..., 0], bands, features

    def forward(self, ink: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Symbols, the log odds of being upside down, and each row's height in each column, in pixels from the top."""
        symbols, way_up, bands, _ = self.parts_of(ink)
        return symbols, way_up, (bands.exp() * 8 * torch.arange(_BANDS)).sum(3)


def strip_of(scene: Scene, written: Written, rng: Random) -> Strip:
    """Cut as roughly as the spotter finds it."""
    true, slip = written.line, rng.choice([1, 1, 1, 2])
    x, y = true.point(0, rng.gauss(0, 0.07 * slip) * true.height)
    upside_down = rng.random() < 0.04
    angle = (
        true.angle + math.pi * upside_down + rng.gauss(0, 0.1 * slip * true.height / max(true.length, 2 * true.height))
    )
    start, end = (reach + math.copysign(rng.uniform(0.3, 1.5) * true.height, reach) for reach in (true.start, true.end))
    line = replace(
        Line(x, y, angle, start, end, true.height), height=true.height * math.exp(rng.gauss(0, 0.075 * slip))
    )
    ink = cut_strip(scene.ink, line, Cut(stretch=rng.uniform(0.9, 1.12), gamma=rng.uniform(0.7, 1.25)).for_label())
    letters = []
    for character, row, middle in written.letters:
        along, below = line.place_of((middle.real - 0.5, middle.imag - 0.5))
        band = round((below / line.height * LABEL_DIGIT_HEIGHT + LABEL_HEIGHT / 2) / 8)
        column = round((along - line.start) / line.length * ink.shape[1] / STRIDE)
        symbol = LABEL_SYMBOLS.find(HANZI if character >= "。" else as_label_symbols(character))
        if symbol > 0:
            letters.append(
                (symbol, row, min(max(band, 0), _BANDS - 1), min(max(column, 0), ink.shape[1] // STRIDE - 1))
            )
    return Strip(ink, letters, upside_down)


def batches(rng: Random) -> Iterator[list[Strip]]:
    """Strips of about one width go together. Each label is cut twice, since drawing it takes longer."""
    while True:
        strips = []
        while len(strips) < 1600:
            scene = Scene(rng, (9.5, rng.choice([15, 17, 24])))
            for written in scene.written * 2:
                if written.is_whole and (written.setting == "dimension" or rng.random() < 0.6):
                    strips.append(strip_of(scene, written, rng))
            if rng.random() < 0.25:  # what the spotter may take for a label
                line = Line(
                    rng.uniform(0, scene.side), rng.uniform(0, scene.side), rng.uniform(0, 6.3), -25, 25, scene.height
                )
                if all(math.dist(line.point(0), (place.real, place.imag)) > 30 + 2 * scene.height
                       for written in scene.written for *_, place in written.letters):  # fmt: skip
                    strips.append(strip_of(scene, Written(line, [], "free", True), rng))
        groups: list[list[Strip]] = [[]]
        for strip in sorted(strips, key=lambda strip: strip.ink.shape[1] * rng.uniform(0.92, 1.08)):
            if len(groups[-1]) * strip.ink.shape[1] > _COLUMNS_IN_BATCH:
                groups.append([])
            groups[-1].append(strip)
        rng.shuffle(groups)
        yield from (group for group in groups if len(group) > 5)


def losses_of(model: LabelReader, rng: Random) -> Iterator[list[Tensor]]:
    for strips in batches(rng):
        width = -(-max(strip.ink.shape[1] for strip in strips) // 16) * 16
        ink = np.stack([np.pad(strip.ink, ((0, 0), (0, width - strip.ink.shape[1]))) for strip in strips])
        symbols, way_up, bands, features = model.parts_of(
            torch.from_numpy(ink).unsqueeze(1).contiguous(memory_format=torch.channels_last)
        )
        upside_down = torch.tensor([strip.upside_down for strip in strips])
        upright = [(index, strip) for index, strip in enumerate(strips) if not strip.upside_down]
        rows = [[letter[0] for letter in strip.letters if letter[1] == row] for _, strip in upright for row in range(3)]
        scores = symbols[~upside_down].flatten(0, 1).transpose(0, 1)
        targets = torch.tensor([symbol for row in rows for symbol in row])
        reading = functional.ctc_loss(scores, targets, [len(scores)] * len(rows), list(map(len, rows)), 0, "sum", True)
        index, symbol, row, band, column = torch.tensor(
            [(index, *letter) for index, strip in upright for letter in strip.letters]
        ).T
        glance = functional.cross_entropy(model.glance(features[index, :, band, column]), symbol)
        aim = -bands[index, column, row, band].mean()
        # Each symbol must come out near its letter: the product draws boxes from these places.
        near = (2 * column[:, None] + torch.arange(-2, 4)).clamp(0, len(scores) - 1)
        timing = -symbols[index[:, None], row[:, None], near, symbol[:, None]].logsumexp(1).clamp(max=0).mean()
        turn = functional.binary_cross_entropy_with_logits(way_up.mean(1), upside_down.float())
        yield [reading / len(strips), glance, 0.5 * aim, timing, 3 * turn]


def export(model: nn.Module, path: Path) -> None:
    axes = {"ink": {3: "width"}, "symbols": {2: "halves"}, "upside_down": {1: "columns"}, "levels": {1: "columns"}}
    example = (torch.zeros(1, 1, LABEL_HEIGHT, 160),)
    names = {"input_names": ["ink"], "output_names": ["symbols", "upside_down", "levels"]}
    torch.onnx.export(model, example, path, dynamic_axes=axes, dynamo=False, **names)


if __name__ == "__main__":
    train(LabelReader, losses_of, export, steps=8000)
