"""Train the label spotter, which finds the middle line, height, direction and setting of each label."""

import math
from collections.abc import Iterator
from pathlib import Path
from random import Random

import cv2
import numpy as np
import torch
from drawn.photograph import mottled
from drawn.scenes import Scene
from learning import layer, train
from torch import Tensor, nn
from torch.nn import functional

from xref.ocr.alphabet import SPOTTED, SPOTTER_DIGIT_HEIGHT, STRIDE

_TILE, _BATCH = 224, 6


class LabelSpotter(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(layer(1, 16, (5, 5), (2, 2)), layer(16, 32, stride=(2, 2)))
        self.fine_more = layer(32, 32)
        self.middle = nn.Sequential(layer(32, 64, stride=(2, 2)), layer(64, 64))
        self.coarse = layer(64, 80, stride=(2, 2))
        self.far = nn.ModuleList(layer(80, 80, reach=reach) for reach in (1, 2, 3))
        self.from_coarse = layer(80, 64, (1, 1))
        self.middle_again = layer(64, 64)
        self.from_middle = layer(64, 32, (1, 1))
        self.fine_again = layer(32, 32)
        self.maps = nn.Conv2d(32, len(SPOTTED), 1)

    def forward(self, ink: Tensor) -> Tensor:
        fine = self.fine(ink)
        fine = fine + self.fine_more(fine)
        middle = self.middle(fine)
        coarse = self.coarse(middle)
        for block in self.far:
            coarse = coarse + block(coarse)
        middle = middle + functional.interpolate(self.from_coarse(coarse), scale_factor=2.0)
        middle = middle + self.middle_again(middle)
        return self.maps(self.fine_again(fine + functional.interpolate(self.from_middle(middle), scale_factor=2.0)))


def maps_of(scene: Scene) -> np.ndarray:
    """What the spotter should say at each place, in the order of SPOTTED."""
    y, x = np.mgrid[0 : scene.side : STRIDE, 0 : scene.side : STRIDE].astype(np.float32)
    maps = np.zeros((len(SPOTTED), *x.shape), np.float32)
    for written in scene.written:
        line = written.line
        along, below = line.place_of((x, y))
        inside = np.minimum(max(0.3 * line.height, 3) - abs(below), line.end - 0.1 * line.height - abs(along) + 1)
        core = np.clip(inside / 2 + 0.5, 0, 1)
        near = core > maps[0]
        cos, sin, shift = math.cos(line.angle), math.sin(line.angle), below[near] / STRIDE
        values = [core[near], written.setting == "dimension", written.setting == "cell"]
        values += [3 * math.log(line.height / SPOTTER_DIGIT_HEIGHT), cos, sin]
        values += [2 * math.cos(2 * line.angle), 2 * math.sin(2 * line.angle), shift * sin, -shift * cos]
        for plane, value in zip(maps, values, strict=True):
            plane[near] = value
    return maps


def no_labels(scenes: list[np.ndarray], rng: Random) -> tuple[np.ndarray, np.ndarray]:
    """Grain, or lettering so small that it belongs to another scale."""
    ink = mottled(_TILE, rng) * rng.uniform(0.8, 2)
    if rng.random() < 0.65:
        count = rng.choice([2, 3, 4, 7])
        side = (_TILE // count,) * 2
        small = [cv2.resize(scene, side, interpolation=cv2.INTER_AREA) for scene in rng.choices(scenes, k=count**2)]
        small = [piece * (rng.random() < 0.75) for piece in small]
        ink = cv2.resize(np.block([small[row::count] for row in range(count)]), (_TILE, _TILE)) * rng.uniform(0.7, 1.3)
    return cv2.min(ink, 1.5), np.zeros((len(SPOTTED), _TILE // STRIDE, _TILE // STRIDE), np.float32)


def tiles(rng: Random) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    scenes: list[tuple[np.ndarray, np.ndarray]] = []
    while True:
        scene = Scene(rng, rng.choice([(9, 19), (9, 19), (8.5, 27)]))
        ink = scene.ink / max(float(np.percentile(scene.ink[::2, ::2], 99)), 0.15)
        scenes = [*scenes[-80:], (cv2.min(ink, 1.5), maps_of(scene))]
        if rng.random() < 0.3:
            yield no_labels([ink for ink, _ in scenes], rng)
        for ink, maps in rng.choices(scenes, k=3):
            top, left = (rng.randint(0, (len(ink) - _TILE) // STRIDE) for _ in range(2))
            tile = ink[top * STRIDE :, left * STRIDE :][:_TILE, :_TILE] * rng.uniform(0.55, 1.25)
            yield tile, maps[:, top : top + _TILE // STRIDE, left : left + _TILE // STRIDE]


def losses_of(model: LabelSpotter, rng: Random) -> Iterator[list[Tensor]]:
    source = tiles(rng)
    while True:
        ink, wanted = (
            torch.from_numpy(np.stack(part)) for part in zip(*(next(source) for _ in range(_BATCH)), strict=True)
        )
        maps = model(ink.unsqueeze(1).contiguous(memory_format=torch.channels_last))
        core = wanted[:, :1]
        area = core.sum() + 50
        chances = functional.binary_cross_entropy_with_logits(maps[:, :3], wanted[:, :3], reduction="none")
        measures = functional.smooth_l1_loss(maps[:, 3:], wanted[:, 3:], reduction="none", beta=0.2)
        found = (chances[:, :1] * (1 + 0.5 * core)).sum() / area
        yield [2 * found, 0.5 * (chances[:, 1:] * core).sum() / area, 0.7 * (measures * core).sum() / area]


def export(model: nn.Module, path: Path) -> None:
    axes = {"ink": {2: "height", 3: "width"}, "maps": {2: "rows", 3: "columns"}}
    example = (torch.zeros(1, 1, _TILE, _TILE),)
    torch.onnx.export(model, example, path, input_names=["ink"], output_names=["maps"], dynamic_axes=axes, dynamo=False)


if __name__ == "__main__":
    train(LabelSpotter, losses_of, export, steps=6000)
