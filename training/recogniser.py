"""Train the recogniser, which reads print, on freshly rendered strips."""

import math
from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
import torch
from learning import layer, train
from strips import WIDTH, Strip, render
from torch import Tensor, nn
from torch.nn import functional

from xref.ocr.alphabet import DIGIT_HEIGHT, HEIGHT, STRIDE, SYMBOLS

BATCH = 40
FEATURES = 192


class Recogniser(nn.Module):
    """For each column: a symbol in each of three rows, and the line's shift, scale and way up."""

    def __init__(self) -> None:
        super().__init__()
        self.shapes = nn.Sequential(
            layer(1, 16, (5, 5), (2, 2)),
            layer(16, 48, (3, 3), (2, 2)),
            layer(48, 64, (3, 3), (1, 1)),
            layer(64, 96, (3, 3), (2, 1)),
            layer(96, FEATURES, (HEIGHT // 8, 1), (1, 1)),
        )
        self.context = nn.ModuleList(layer(FEATURES, FEATURES, (1, 3), (1, 1), reach) for reach in (1, 2, 4, 1))
        self.symbols = nn.Linear(FEATURES, 3 * len(SYMBOLS))
        self.geometry = nn.Linear(FEATURES, 3)
        with torch.no_grad():
            self.symbols.bias[:: len(SYMBOLS)] = 5  # most columns are blank

    def forward(self, ink: Tensor) -> tuple[Tensor, Tensor]:
        features = self.shapes(ink)
        for block in self.context:
            features = features + block(features)
        columns = features.squeeze(2).transpose(1, 2)
        return self.symbols(columns).unflatten(2, (3, -1)).log_softmax(3), self.geometry(columns)


def loss_of(model: Recogniser, strips: list[Strip]) -> list[Tensor]:
    ink = torch.from_numpy(np.stack([strip.ink for strip in strips])).unsqueeze(1)
    symbols, geometry = model(ink.contiguous(memory_format=torch.channels_last))
    upside_down = torch.tensor([strip.upside_down for strip in strips])
    rows = [row for strip in strips if not strip.upside_down for row in strip.rows]
    written = torch.tensor([bool(row) for row in rows])
    scores = symbols[~upside_down].transpose(1, 2).flatten(0, 1)
    lengths = [len(row) for row in rows if row]
    targets = torch.tensor([SYMBOLS.index(symbol) for row in rows for symbol in row])
    columns = [WIDTH // STRIDE] * len(lengths)
    reading = functional.ctc_loss(scores[written].transpose(0, 1), targets, columns, lengths, 0, "sum", True)
    reading = reading - scores[:, :, 0][~written].sum()

    x = torch.arange(0, WIDTH, STRIDE)
    spans = torch.tensor([strip.span for strip in strips])
    in_text = (x >= spans[:, :1]) & (x < spans[:, 1:])
    wanted = torch.tensor([[strip.shift / 4, 4 * math.log2(strip.digit_height / DIGIT_HEIGHT)] for strip in strips])
    place = functional.smooth_l1_loss(
        geometry[..., :2], wanted[:, None].expand(-1, len(x), -1), reduction="none", beta=0.3
    )
    way_up = functional.softplus(geometry[..., 2] * (1 - 2 * upside_down.float())[:, None])
    return [reading / len(strips), (place.sum(2) + 2 * way_up)[in_text].mean()]


def losses_of(model: Recogniser, rng: Random) -> Iterator[list[Tensor]]:
    while True:
        yield loss_of(model, [render(rng) for _ in range(BATCH)])


def export(model: nn.Module, path: Path) -> None:
    axes = {"ink": {3: "width"}, "symbols": {1: "columns"}, "geometry": {1: "columns"}}
    example = (torch.zeros(1, 1, HEIGHT, WIDTH),)
    torch.onnx.export(
        model, example, path, input_names=["ink"], output_names=["symbols", "geometry"], dynamic_axes=axes, dynamo=False
    )


if __name__ == "__main__":
    train(Recogniser, losses_of, export, steps=8000)
