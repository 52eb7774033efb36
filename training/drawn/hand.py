"""One draughtsman's lettering."""

from random import Random
from typing import NamedTuple

import numpy as np
from fonts import CHINESE_FAMILIES, FAMILIES, face

from drawn.letterforms import OWN, Form, own_form, printed_form, stroke_form

STROKE_FONTS = ["lc_opengost-ar", "lc_opengost-br"]
_TO_CYRILLIC = str.maketrans("ABCHMTXacepxnmu", "АВСНМТХасерхпти")
_SMALL_CAPITALS = "жзклмнсхшо"


class Letter(NamedTuple):
    character: str
    row: int  # 0 the line, 1 a lone or upper deviation or class, 2 the lower one
    middle: complex
    points: np.ndarray
    form: Form
    size: float


class Hand:
    def __init__(self, rng: Random) -> None:
        self.rng = rng
        self.font = rng.choice(STROKE_FONTS)
        self.chinese = rng.choice(CHINESE_FAMILIES[:2])
        self.printed = None
        printed = rng.choices(list(FAMILIES), list(FAMILIES.values()))[0], rng.choice(["", "italic"])
        if rng.random() < 0.14 and face(*printed).path.endswith(("ttf", "otf")):
            self.printed = printed
        self.slant = rng.choice([rng.uniform(0.17, 0.52)] * 4 + [rng.uniform(-0.05, 0.2)])
        if self.printed:
            self.slant = 0 if self.printed[1] and self.printed[0] != "osifont" else rng.choice([0, 0.27])
        self.width = rng.uniform(0.8, 1.1) if self.printed else rng.uniform(0.85, 1.5)
        self.gap = rng.uniform(0.09, 0.2) if self.printed else rng.uniform(0.14, 0.36)
        self.tremor = 0.01 if self.printed else rng.uniform(0.01, 0.06)
        self.radius = rng.choice([1.7, 2.4, 3.2, 5])
        self.own_share = rng.choice([0.15, 0.8, 1, 1])
        self.habits: dict[str, tuple[Form, float]] = {}

    def _form(self, character: str) -> tuple[Form, float]:
        rng = self.rng
        if character >= "。":
            return printed_form(self.chinese, "", character) or own_form("□", 0, 2), 0.85
        if self.printed:
            shown = rng.choice("ØØφϕΦ∅") if character == "Ø" else character
            if form := printed_form(*self.printed, shown):
                return form, 1
        twin = character.translate(_TO_CYRILLIC)
        drawn = stroke_form(self.font, character) if character not in "Ø□×±°" else None
        if drawn is None or rng.random() < self.own_share:
            for name, scale in (twin, 1), (twin.upper() * (twin in _SMALL_CAPITALS), 0.72):
                if name in OWN:
                    return own_form(name, rng.randrange(len(OWN[name])), self.radius), scale
        return drawn or own_form(".", 0, 2), 1

    def write(self, text: str, start: complex, size: float = 1, row: int = 0) -> tuple[list[Letter], float]:
        """The letters from a point of their baseline, and the x at which the next may start."""
        rng, letters, x = self.rng, [], start.real
        for character in text:
            if character == " ":
                x += size * rng.uniform(0.35, 0.9)
                letters.append(Letter(" ", row, x - 0.3 - 0.5j, np.zeros(0), Form(np.zeros(0), [], 0), size))
                continue
            if character not in self.habits or rng.random() < 0.15:
                self.habits[character] = self._form(character)
            form, scale = self.habits[character]
            wide, tall, lean, bow, sag, rise, step = (rng.gauss(0, self.tremor) for _ in range(7))
            across, down = form.points.real, form.points.imag
            width = size * scale * self.width * (1 + 2 * wide) * (1.12 if size < 0.8 else 1)
            if character in "Ø□":
                width = size * rng.uniform(0.85, 1.15)
            xs = across * width + size * (bow * np.sin(5 * down + 40 * sag) * 0.6 - (self.slant + 1.3 * lean) * down)
            ys = size * (down * scale * (1 + 1.3 * tall) + 2 * sag * (across - 0.3) + rise)
            ys = ys + size * 0.5 * step * np.sin(6 * down + 40 * bow)
            room = form.width * width + size * max(self.gap + 1.2 * step, 0.06)
            if character in ",.":  # often tucked under its neighbours
                room *= rng.uniform(0.2, 1.2)
                xs = xs - 0.06 * size
            points = x + xs + 1j * (start.imag + ys)
            middle = complex(x + (form.width * width + self.slant * size) / 2, start.imag - size / 2)
            letters.append(Letter(character, row, middle, points, form, size))
            x += room
        return letters, x

    def triangles(self, count: int, x: float) -> tuple[list[Letter], float]:
        rng, letters = self.rng, []
        height = rng.uniform(0.6, 1.15)
        width, gap = height * rng.uniform(0.85, 1.3), rng.choice([0, 0, rng.uniform(-0.1, 0.2)])
        for _ in range(count):
            corners = np.array([0, width, width / 2 + 1j * height]) + x - 1j * height
            corners += [complex(rng.gauss(0, self.tremor), rng.gauss(0, self.tremor)) * 0.8 for _ in range(3)]
            points = np.append(corners, corners[0])
            letters.append(Letter("∇", 0, x + width / 2 - 0.5j, points, Form(points, [4], width), 0.85))
            x += width + gap
        return letters, x
