"""Glyphs of the installed fonts, all drawn with digits of one height."""

import subprocess
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

DIGIT = 28
# PT, Linux Libertine and Biolinum, Open Sans, Play, AR PL UKai and WenQuanYi Micro Hei are kept for the benchmark.
FAMILIES = {
    "osifont": 7, "Liberation Serif": 3, "Liberation Sans": 1.5, "Nimbus Roman": 1, "Nimbus Sans Narrow": 1,
    "FreeSerif": 1, "FreeSans": 0.5, "DejaVu Sans": 1.5, "DejaVu Serif": 1.5, "DejaVu Sans Mono": 0.5, "C059": 1.5,
    "P052": 1.5, "URW Bookman": 0.7, "URW Gothic": 0.7, "CMU Serif": 1.5, "CMU Sans Serif": 1, "CMU Bright": 0.7,
    "CMU Concrete": 0.7, "CMU Typewriter Text": 0.7, "Noto Sans": 2, "Noto Serif": 2, "Old Standard TT": 1.5,
    "Roboto": 1, "Roboto Condensed": 1, "STIXGeneral": 1, "Liberation Mono": 0.5,
}  # fmt: skip
CHINESE_FAMILIES = ["AR PL SungtiL GB", "AR PL UMing CN", "Noto Serif CJK SC", "Noto Sans CJK SC", "WenQuanYi Zen Hei"]


class Glyph(NamedTuple):
    ink: np.ndarray
    left: int
    top: int  # from the baseline
    advance: float


class Face:
    def __init__(self, path: str, index: int, charset: str) -> None:
        self.path, self.index = path, index
        ranges = [[int(end, 16) for end in span.split("-")] for span in charset.split()]
        self.codes = {code for ends in ranges for code in range(min(ends), max(ends) + 1)}
        self.em = 100 * DIGIT / -ImageFont.truetype(path, 100, index).getbbox("7", anchor="ls")[1]


@cache
def face(family: str, style: str = "") -> Face:
    found = subprocess.check_output(
        ["fc-match", "-f", "%{family}|%{file}|%{index}|%{charset}", f"{family}:{style}"], text=True
    )
    names, path, index, charset = found.split("|")
    if family not in names:
        raise SystemExit(f"Install the font {family}.")
    return Face(path, int(index), charset)


@cache
def _font(source: Face, scale: float) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(source.path, source.em * scale, source.index, layout_engine=ImageFont.Layout.BASIC)


@cache
def glyph(source: Face, character: str, scale: float) -> Glyph:
    if ord(character) not in source.codes:
        source = face("Noto Sans CJK SC" if character >= "。" else "DejaVu Sans")
    font = _font(source, scale)
    left, top, right, bottom = font.getbbox(character, anchor="ls")
    image = Image.new("L", (max(right - left, 1), max(bottom - top, 1)))
    ImageDraw.Draw(image).text((-left, -top), character, 255, font, anchor="ls")
    return Glyph(np.asarray(image), left, top, font.getlength(character))


def triangle(height: int, width: int, stroke: int) -> Glyph:
    """A finish mark as a draughtsman rules it."""
    ink = np.zeros((height + 4, width + 4), np.uint8)
    cv2.polylines(
        ink, [np.array([(2, 2), (width + 2, 2), (width // 2 + 2, height + 2)])], True, 255, stroke, cv2.LINE_AA
    )
    return Glyph(ink, 0, -height - 2, width + 5)
