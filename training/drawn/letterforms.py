"""The shapes of characters as lists of points, with digits 1 high and y downwards from the baseline."""

import math
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from fonts import face
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont

STROKE_FONTS = Path("/usr/share/librecad/fonts")
OWN = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_CURVE = np.linspace(0, 1, 5)[:, None]


class Form(NamedTuple):
    points: np.ndarray  # x + iy, starting at x = 0
    ends: list[int]  # of each stroke or outline
    width: float
    is_outline: bool = False


def _form(strokes: list[np.ndarray], is_outline: bool = False) -> Form:
    points = np.concatenate(strokes).conj()
    ends = np.cumsum([len(stroke) for stroke in strokes]).tolist()
    return Form(points - points.real.min(), ends, float(np.ptp(points.real)), is_outline)


@cache
def own_form(character: str, variant: int, radius: float) -> Form:
    return _form([_rounded(stroke.split(), radius) / 10 for stroke in OWN[character][variant].split(";")])


def _rounded(words: list[str], radius: float) -> np.ndarray:
    is_loop = words[-1] == "z"
    corners = [complex(*map(float, word.strip("!").split(","))) for word in words if word != "z"]
    points: list[complex] = []
    for index, corner in enumerate(corners):
        if words[index].endswith("!") or (not is_loop and index in (0, len(corners) - 1)):
            points.append(corner)
            continue
        arms = corners[index - 1] - corner, corners[(index + 1) % len(corners)] - corner
        before, after = (arm * min(0.5, radius / abs(arm)) for arm in arms)
        points += (corner + (1 - _CURVE) ** 2 * before + _CURVE**2 * after).ravel().tolist()
    return np.array(points + points[:1] * is_loop)


@cache
def _stroke_font(name: str) -> dict[str, list[str]]:
    blocks = re.findall(r"^\[#?(\w{4})\].*\n((?:.+\n)*)", (STROKE_FONTS / f"{name}.lff").read_text("utf-8"), re.M)
    return {chr(int(code, 16)): lines.split() for code, lines in blocks}


def _strokes(name: str, character: str) -> list[np.ndarray]:
    strokes = []
    for line in _stroke_font(name).get(character, []):
        if line.startswith("C"):
            strokes += _strokes(name, chr(int(line[1:], 16)))
            continue
        points: list[complex] = []
        for x, y, *bulge in (vertex.split(",") for vertex in line.strip(";").split(";")):
            end, sweep = complex(float(x), float(y)), 4 * math.atan(float(bulge[0][1:])) if bulge else 0
            if points and abs(sweep) > 0.01:
                turns = (np.exp(1j * sweep * np.linspace(0, 1, 7)[1:-1]) - 1) / (np.exp(1j * sweep) - 1)
                points += (points[-1] + (end - points[-1]) * turns).tolist()
            points.append(end)
        strokes.append(np.array(points))
    return strokes


@cache
def stroke_form(name: str, character: str) -> Form | None:
    strokes, seven = _strokes(name, character), np.concatenate(_strokes(name, "7")).imag
    return _form([(stroke - 1j * seven.min()) / np.ptp(seven) for stroke in strokes]) if strokes else None


class _Outlines(BasePen):
    def __init__(self, glyphs: object) -> None:
        super().__init__(glyphs)
        self.outlines: list[list[complex]] = []

    def _moveTo(self, point: tuple[float, float]) -> None:
        self.outlines.append([complex(*point)])

    def _lineTo(self, point: tuple[float, float]) -> None:
        self.outlines[-1].append(complex(*point))

    def _curveToOne(self, *points: tuple[float, float]) -> None:
        controls = [self.outlines[-1][-1], *(complex(*point) for point in points)]
        for share in 1 / 3, 2 / 3, 1:
            weights = (math.comb(3, power) * share**power * (1 - share) ** (3 - power) for power in range(4))
            self.outlines[-1].append(sum(weight * point for weight, point in zip(weights, controls, strict=True)))


@cache
def _printed_font(family: str, style: str) -> tuple[dict[int, str], dict]:
    found = face(family, style)
    font = TTFont(found.path, fontNumber=found.index & 0xFFFF, lazy=True)
    return font.getBestCmap(), font.getGlyphSet()


def _outlines(family: str, style: str, character: str) -> list[np.ndarray]:
    names, glyphs = _printed_font(family, style)
    pen = _Outlines(glyphs)
    if ord(character) in names:
        glyphs[names[ord(character)]].draw(pen)
    return [np.array(outline) for outline in pen.outlines]


@cache
def printed_form(family: str, style: str, character: str) -> Form | None:
    outlines, height = _outlines(family, style, character), np.concatenate(_outlines(family, style, "7")).imag.max()
    return _form([outline / height for outline in outlines], is_outline=True) if outlines else None
