"""What age, light and a lens do to a drawing."""

from random import Random

import cv2
import numpy as np

_NOISE = np.random.default_rng(0).standard_normal((1200, 1200), np.float32)


def _field(side: int, grain: float, rng: Random) -> np.ndarray:
    cells = max(int(side / grain), 2)
    top, left = rng.randrange(1200 - cells), rng.randrange(1200 - cells)
    return cv2.resize(_NOISE[top : top + cells, left : left + cells], (side, side))


def mottled(side: int, rng: Random) -> np.ndarray:
    """The grain of a dark table or of a page's edge, after the light is evened out."""
    grain = _field(side, rng.uniform(1.5, 5), rng) * rng.uniform(0.03, 0.3) + _field(side, 20, rng) * rng.uniform(
        0, 0.2
    )
    streaks = cv2.blur(_field(side, 3, rng), (rng.randint(5, 60), 1)) * rng.uniform(0, 1)
    band = np.abs(np.arange(side) - rng.randrange(side))[:, None] < rng.uniform(8, side)
    return np.ascontiguousarray(np.rot90(np.clip(grain + streaks, 0, 1) * band, rng.randrange(2)))


def photograph(drawing: np.ndarray, digit_height: float, rng: Random) -> np.ndarray:
    """Ink from 0 to 1, as the product has it after evening out the light."""
    side, ink = len(drawing), drawing.astype(np.float32) / 255
    ink *= np.clip(1 + _field(side, digit_height * rng.uniform(0.15, 0.6), rng) * rng.uniform(0, 0.3), 0.1, 1.2)
    blur = min(rng.triangular(0.35, 1.35, 0.75), digit_height * 0.09)
    ink = cv2.GaussianBlur(ink, (0, 0), blur * rng.uniform(0.8, 1.2), sigmaY=blur * rng.uniform(0.8, 1.2))
    ink /= max(float(np.percentile(ink[::3, ::3], 98.5)), 0.2)
    if rng.random() < 0.5:  # phones sharpen
        ink += rng.uniform(0, 0.9) * (ink - cv2.GaussianBlur(ink, (0, 0), rng.uniform(1, 2)))
    if rng.random() < 0.12:  # a black-and-white copy
        ink = cv2.GaussianBlur(
            (ink + _field(side, 1.5, rng) * 0.08 > rng.uniform(0.25, 0.5)).astype(np.float32), (3, 3), 0.6
        )
    elif rng.random() < 0.4:  # the other side shows through
        ink += cv2.GaussianBlur(ink[:, ::-1], (0, 0), rng.uniform(1, 2.2)) * rng.uniform(0, 0.3)
    for _ in range(rng.choice([0, 0, 10, 60, 200])):
        y, x = rng.randrange(side), rng.randrange(side)
        ink[y : y + rng.randint(1, 2), x : x + rng.randint(1, 2)] = rng.random()
    ink *= rng.uniform(0.25, 0.9) * np.clip(1 + _field(side, 90, rng) * 0.18, 0.4, 1.3)
    ink += _field(side, rng.uniform(1, 2.5), rng) * rng.uniform(0.003, 0.035) + _field(side, 25, rng) * 0.012
    if rng.random() < 0.15:  # a fold
        fold = np.zeros_like(ink)
        cv2.line(fold, (rng.randrange(side), 0), (rng.randrange(side), side), rng.uniform(0.05, 0.3), rng.randint(1, 6))
        ink += cv2.GaussianBlur(fold, (0, 0), 1.5)
    paper = rng.uniform(100, 240)
    grey = np.clip(paper * (1 - ink), 0, 255).astype(np.uint8)
    if rng.random() < 0.7:
        grey = cv2.imdecode(cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, rng.randint(40, 92)])[1], 0)
    return np.clip(1 - grey.astype(np.float32) / paper, 0, 1)
