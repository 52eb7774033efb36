"""Train the recogniser on freshly rendered strips, and write it as ONNX."""

import argparse
import math
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

import cv2
import numpy as np
import torch
from strips import WIDTH, Strip, render
from torch import Tensor, nn
from torch.nn import functional
from torch.utils.data import DataLoader, IterableDataset

from xref.ocr.alphabet import DIGIT_HEIGHT, HEIGHT, STRIDE, SYMBOLS

BATCH = 40
FEATURES = 192


class Strips(IterableDataset):
    def __init__(self, seed: int) -> None:
        self.rng = Random(seed)

    def __iter__(self) -> Iterator[Strip]:
        while True:
            yield render(self.rng)


def layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int], reach: int = 1) -> nn.Module:
    padding = (kernel[0] // 2 if kernel[1] > 1 else 0, kernel[1] // 2 * reach)
    convolution = nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, reach), bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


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
        return self.symbols(columns).float().unflatten(2, (3, -1)).log_softmax(3), self.geometry(columns).float()


def loss_of(model: Recogniser, strips: list[Strip]) -> tuple[Tensor, Tensor]:
    ink = torch.from_numpy(np.stack([strip.ink for strip in strips])).unsqueeze(1)
    with torch.autocast("cpu", torch.bfloat16):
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
    return reading / len(strips), (place.sum(2) + 2 * way_up)[in_text].mean()


def orthogonal(gradient: Tensor) -> Tensor:
    """The step of the Muon optimiser. Torch's own Muon takes no convolutions."""
    matrix = gradient.flatten(1).bfloat16()
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(4):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (-4.775 * gram + 2.0315 * gram @ gram) @ matrix
    return matrix.reshape(gradient.shape)


def save(model: Recogniser, path: Path) -> None:
    torch.save(model.state_dict(), path.with_suffix(".pt"))
    axes = {"ink": {3: "width"}, "symbols": {1: "columns"}, "geometry": {1: "columns"}}
    example = (torch.zeros(1, 1, HEIGHT, WIDTH),)
    torch.onnx.export(
        model, example, path, input_names=["ink"], output_names=["symbols", "geometry"], dynamic_axes=axes, dynamo=False
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("--minutes", type=float, default=24)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--rate", type=float, default=0.02)
    parser.add_argument("--resume", type=Path, help="a .pt file to start from")
    options = parser.parse_args()
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.manual_seed(options.seed)
    batches = iter(DataLoader(Strips(options.seed), BATCH, num_workers=1, collate_fn=list))
    model = Recogniser().to(memory_format=torch.channels_last)
    if options.resume:
        model.load_state_dict(torch.load(options.resume))
    momenta = {weight: torch.zeros_like(weight) for weight in model.parameters() if weight.ndim == 4}
    adam = torch.optim.AdamW([weight for weight in model.parameters() if weight.ndim < 4], fused=True)

    started, step, losses, saved = time.monotonic(), 0, [], 0
    while (progress := (time.monotonic() - started) / 60 / options.minutes) < 1:
        step += 1
        rate = options.rate * min(step / 40, 1, (1 - progress) / 0.75 + 0.01)
        adam.param_groups[0]["lr"] = rate / 6
        reading, geometry = loss_of(model, next(batches))
        model.zero_grad()
        (reading + geometry).backward()
        nn.utils.clip_grad_norm_(model.parameters(), 10)
        adam.step()
        with torch.no_grad():
            for weight, momentum in momenta.items():
                momentum.lerp_(weight.grad, 0.08)
                weight.mul_(1 - rate * 0.03).sub_(orthogonal(weight.grad.lerp(momentum, 0.92)), alpha=rate)
        losses.append([reading.item(), geometry.item()])
        if step % 100 == 0:
            print(f"{progress:.0%} step {step} reading, geometry {np.mean(losses[-100:], 0).round(3)}", flush=True)
        if progress * 12 > saved + 1:
            saved += 1
            save(model, options.output)
    save(model, options.output)


if __name__ == "__main__":
    main()
