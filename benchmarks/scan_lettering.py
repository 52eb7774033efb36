"""Lettering for scan_pages.py: fonts that the recogniser is never trained on, and marks drawn in them."""

import re
import subprocess
import sys
from functools import cache
from typing import NamedTuple

from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

PACKAGES = {  # of Debian
    "PT Serif": "fonts-paratype",
    "PT Sans": "fonts-paratype",
    "Linux Libertine O": "fonts-linuxlibertine",
    "Linux Biolinum O": "fonts-linuxlibertine",
    "Open Sans": "fonts-open-sans",
    "Play": "fonts-play",
    "AR PL UKai CN": "fonts-arphic-ukai",
    "WenQuanYi Micro Hei": "fonts-wqy-microhei",
}


class Mark(NamedTuple):
    kind: str  # callout, finish, or other for what is no old mark
    sign: str
    size: str
    classes: str = ""
    stacked: bool = False
    lowered: bool = False  # its grades


class FontFile(NamedTuple):
    path: str
    index: int
    codes: frozenset[int]


@cache
def font_file(pattern):
    family, _, style = pattern.partition(":")
    command = ["fc-match", "--format", "%{file}\n%{index}\n%{family}\n%{style}", pattern]
    path, index, families, styles = subprocess.check_output(command, encoding="utf-8").split("\n")
    if family not in families.split(",") or style not in styles.lower():  # fc-match answers with something else
        sys.exit(f"The font {pattern} is missing. On Debian: apt install {PACKAGES[family]}")
    return FontFile(path, int(index), frozenset(TTFont(path, fontNumber=int(index), lazy=True).getBestCmap()))


class Pen:
    """Writes along one line, in white on black."""

    def __init__(self, pattern, height):
        self.pattern, self.height = pattern, height
        self.image = Image.new("L", (45 * height, 4 * height))
        self.draw = ImageDraw.Draw(self.image)
        self.x, self.baseline = height / 2, 2.4 * height

    def _font(self, scale):
        file = font_file(self.pattern)
        return ImageFont.truetype(file.path, self.height * scale, index=file.index)

    def write(self, text, scale=1.0, drop=0.0):
        if missing := [char for char in text if ord(char) not in font_file(self.pattern).codes]:
            sys.exit(f"The font {self.pattern} has no {missing}")
        font = self._font(scale)
        self.draw.text((self.x, self.baseline + drop * self.height), text, 255, font, anchor="ls")
        self.x += font.getlength(text)

    def triangle(self):
        """Few of the fonts have ∇, and draughtsmen drew it with a ruler."""
        side, left = 0.78 * self.height, self.x
        top = self.baseline - 0.87 * side
        corners = [(left, top), (left + side, top), (left + side / 2, self.baseline)]
        self.draw.line([*corners, *corners[:2]], 255, max(self.height // 15, 1), joint="curve")
        self.x += side + 0.06 * self.height

    def _class_parts(self, name, lowered):
        """Each part's text, scale and drop. Пр2_2а is always written with its grade lowered."""
        letters, grade = name.split("_") if "_" in name else re.fullmatch(r"(\D*)(.*)", name).groups()
        return [(letters, 1, 0), (grade, 0.68, 0.17) if lowered or "_" in name else (grade, 1, 0)]

    def _stack(self, names, lowered):
        rows = [self._class_parts(name, lowered) for name in names]
        widths = [sum(self._font(scale * 0.9).getlength(text) for text, scale, _ in row) for row in rows]
        left, width = self.x + 0.08 * self.height, max(widths) + 0.2 * self.height
        for row, row_width, level in zip(rows, widths, (-0.62, 0.56), strict=True):
            self.x = left + (width - row_width) / 2
            for text, scale, drop in row:
                self.write(text, scale * 0.9, level + drop * 0.9)
        bar = self.baseline - 0.3 * self.height
        self.draw.line([(left, bar), (left + width, bar)], 255, max(self.height // 18, 1))
        self.x = left + width

    def mark(self, mark, space):
        if mark.kind == "finish":
            self.triangle()
        self.write(mark.sign + mark.size)
        self.x += space * self.height if mark.classes else 0
        if mark.stacked:
            self._stack(mark.classes.split("/"), mark.lowered)
            return
        for number, name in enumerate(mark.classes.split("/")):
            self.write("/" if number else "")
            for part in self._class_parts(name, mark.lowered):
                self.write(*part)

    def ink(self):
        return self.image.crop((0, 0, int(self.x + self.height / 2), self.image.height))
