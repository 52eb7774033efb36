"""Find each label of a drawing with our spotter: its middle line, its height, its direction and what it stands in."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from xref.ocr.alphabet import SPOTTED, SPOTTER_DIGIT_HEIGHT, STRIDE
from xref.ocr.detection import resized
from xref.ocr.lines import Line
from xref.ocr.models import Array, Models

_TILE, _TILE_MARGIN = 1280, 128
_SMALLEST, _LARGEST = 9.5, 23  # digit heights that one scale answers for, in its own pixels
_SCALES = 1, 0.5, 0.25, 0.125
_ENLARGED, _MOST_ENLARGED_PIXELS = 1.6, 12_000_000


class Spot(NamedTuple):
    line: Line
    chance: float
    is_way_up_sure: bool
    on_dimension_line: float  # a chance; a leader's shelf counts too
    in_cell: float


def spot_labels(models: Models, ink: Array) -> list[Spot]:
    """A label may be found twice, at two scales."""
    sample = ink[::3, ::3]
    strokes = sample[sample > 0.15]
    if len(strokes) < 5:
        return []
    gain = 1 / float(np.percentile(strokes, 80))
    spots = []
    for scale in _SCALES:
        if scale == 1 or min(ink.shape) * scale > 24:
            least = _SMALLEST / scale if scale < 1 else 0
            found = _spots_at(models, ink, scale, gain)
            spots += [spot for spot in found if least < spot.line.height < _LARGEST / scale]
    if spots and np.median([spot.line.height for spot in spots]) < 11 and ink.size < _MOST_ENLARGED_PIXELS:
        small = [spot for spot in _spots_at(models, ink, _ENLARGED, gain) if spot.line.height < 13]
        spots = small + [spot for spot in spots if spot.line.height > 11]
    return spots


def _maps(models: Models, ink: Array, gain: float) -> Array:
    """Tiles bound the memory that a large sheet takes."""
    height, width = ink.shape
    maps = np.full((len(SPOTTED), -(-height // STRIDE), -(-width // STRIDE)), -20, np.float16)
    for top, left in product(range(0, height, _TILE), range(0, width, _TILE)):
        above, before = min(top, _TILE_MARGIN), min(left, _TILE_MARGIN)
        tile = ink[top - above : top + _TILE + _TILE_MARGIN, left - before : left + _TILE + _TILE_MARGIN]
        if tile.max() > 0.1:
            padded = np.pad(np.minimum(tile * gain, 1.3), [(32, 32 + -side % 16) for side in tile.shape])
            (found,) = models.spotter.run(None, {"ink": padded[None, None]})
            kept = maps[:, top // STRIDE :, left // STRIDE :][:, : _TILE // STRIDE, : _TILE // STRIDE]
            inner = found[0, :, (above + 32) // STRIDE :, (before + 32) // STRIDE :]
            kept[:] = inner[:, : kept.shape[1], : kept.shape[2]]
    return maps


def _spots_at(models: Models, ink: Array, scale: float, gain: float) -> Iterator[Spot]:
    maps = _maps(models, ink if scale == 1 else resized(ink, scale), gain)
    rows, columns = np.nonzero(maps[0] > -0.6)
    if not len(rows):
        return
    said = dict(zip(SPOTTED, maps[:, rows, columns].astype(np.float32), strict=True))
    for name in "core", "dimension", "cell":
        said[name] = 1 / (1 + np.exp(-np.clip(said[name], -30, 30)))
    places = STRIDE * (columns + said["to_middle_x"] + 1j * (rows + said["to_middle_y"]))
    _, blots = cv2.connectedComponents((maps[0] > -0.6).astype(np.uint8), connectivity=8)
    numbers = blots[rows, columns]
    order = np.argsort(numbers, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1):
        for _ in range(4):  # labels that touch make one blot
            if len(members) < 3 or said["core"][members].max() < 0.6:
                break
            spot, is_on_it = _spot(places[members], {name: plane[members] for name, plane in said.items()}, scale)
            yield spot
            members = members[np.logical_not(is_on_it)]


def _spot(places: Array, said: dict[str, Array], scale: float) -> tuple[Spot, Array]:
    """The label on which most of these places lie, and which of them do."""
    axes = said["cos_twice"] + 1j * said["sin_twice"]
    heights = SPOTTER_DIGIT_HEIGHT * np.exp(said["height"] / 3)
    ways = np.exp(0.5j * np.angle(axes))
    seeds = np.argsort(-said["core"])[:: max(len(places) // 24, 1)]
    offsets = (places - places[seeds, None]) / ways[seeds, None]
    agrees = (abs(offsets.imag) < 0.5 * heights[seeds, None] + 0.04 * abs(offsets.real)) & (
        (axes * axes[seeds, None].conj()).real >= 0
    )
    is_on_it = agrees[(agrees @ said["core"]).argmax()]
    weights = said["core"] ** 2 * is_on_it

    def mean(values: Array) -> complex:
        return complex(np.average(values, weights=weights))

    middle, height, way = mean(places), mean(heights).real, np.exp(0.5j * np.angle(mean(axes)))
    offsets = (places - middle) / way
    # The longer the label, the more its own places say of its direction.
    way *= np.exp(1j * math.atan(mean(offsets.real * offsets.imag).real / (mean(offsets.real**2).real + height**2)))
    forwards = (mean(said["cos"] + 1j * said["sin"]) / way).real
    way *= math.copysign(1, forwards)
    along = ((places - middle) / way).real[is_on_it] / scale
    x, y = (middle.real + 0.5) / scale - 0.5, (middle.imag + 0.5) / scale - 0.5
    line = Line(x, y, float(np.angle(way)), float(along.min()), float(along.max()), height / scale)
    chances = (mean(said[name]).real for name in ("dimension", "cell"))
    return Spot(line, mean(said["core"]).real, abs(forwards) > 0.85, *chances), is_on_it
