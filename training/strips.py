"""Print random text on a strip, and spoil it as a scanner would."""

import re
from random import Random
from typing import NamedTuple

import cv2
import numpy as np
import texts
from fonts import CHINESE_FAMILIES, DIGIT, FAMILIES, Glyph, face, glyph, triangle
from texts import Piece, Run, Stack

from xref.ocr.alphabet import CYRILLIC_TWINS, DIGIT_HEIGHT, HANZI, HEIGHT, LATIN_TWINS

WIDTH = 176
CANVAS_HEIGHT = 160
BASELINE = (CANVAS_HEIGHT + DIGIT) // 2
AS_SYMBOLS = str.maketrans(CYRILLIC_TWINS + "⌀∅φϕΦ×，。ЙЪ", LATIN_TWINS + "ØØØØØx,.ИЬ")
NOISE = np.random.default_rng(0).standard_normal((600, 900), np.float32)
GRID = np.dstack(np.meshgrid(np.arange(WIDTH), np.arange(HEIGHT))).astype(np.float32)


class Strip(NamedTuple):
    ink: np.ndarray
    rows: list[str]  # the line itself, then the upper and the lower row of its stacks
    shift: float  # of the line's middle from the strip's, in pixels
    digit_height: float
    span: tuple[float, float]  # where the text starts and ends
    upside_down: bool


class Placed(NamedTuple):
    glyph: Glyph
    x: float
    baseline: float


class Typesetter:
    def __init__(self, rng: Random, language: str) -> None:
        self.rng = rng
        family = rng.choices(list(FAMILIES), list(FAMILIES.values()))[0]
        style = rng.choice(
            ["", "", "", "", "italic", "italic", "bold", "italic", "", rng.choice(["bold:italic", "light"])]
        )
        self.is_italic = "italic" in style and family != "osifont"
        self.chinese = face(rng.choice(CHINESE_FAMILIES))
        self.face = self.chinese if language == "zh" and rng.random() < 0.1 else face(family, style)
        self.tracking = rng.choice([0, 0, rng.uniform(-1, 4)])
        self.small = rng.choice([0.6, 0.7, 0.7, 0.8])
        self.drop = rng.uniform(0.12, 0.4) * DIGIT

    def glyph_of(self, character: str, scale: float) -> Glyph:
        rng = self.rng
        if character == "∇" and rng.random() < 0.6:
            height = DIGIT * rng.uniform(0.8, 1.15)
            return triangle(int(height), int(height * rng.uniform(0.85, 1.2)), rng.choice([1, 2, 2, 3]))
        if character == "∇":
            return glyph(rng.choice([self.face, self.chinese, face("FreeSerif")]), rng.choice("∇▽"), scale)
        return glyph(self.chinese if character >= "。" else self.face, character, scale)

    def runs(self, runs: list[Run], scale: float = 1) -> tuple[list[Placed], float]:
        placed, x = [], 0.0
        for run in runs:
            baseline = {"line": 0, "subscript": self.drop, "superscript": -0.5 * DIGIT}[run.place] * scale
            for character in run.text:
                shape = self.glyph_of(character, round(scale * (1 if run.place == "line" else self.small), 1))
                placed.append(Placed(shape, x, baseline + self.rng.uniform(-0.6, 0.6)))
                x += shape.advance + self.tracking
                if character.isdigit() and self.rng.random() < 0.15:
                    x += self.rng.uniform(0, 4)
        return placed, x

    def stack(self, stack: Stack) -> tuple[list[Placed], float]:
        rng = self.rng
        scale = rng.choice([0.7, 0.8, 0.9, 0.9, 1, 1]) if stack.is_fit else self.small
        (upper, upper_width), (lower, lower_width) = self.runs(stack.upper, scale), self.runs(stack.lower, scale)
        width = max(upper_width, lower_width) + rng.uniform(2, 10)
        bar, gap = -DIGIT * rng.uniform(0.35, 0.6), rng.uniform(3, 8)
        above = gap + (rng.uniform(0, 4) + self.drop * 0.6 * (stack.upper[-1].place != "line")) * stack.is_fit
        below = gap + rng.uniform(0, 4) * stack.is_fit
        placed = []
        for row, row_width, baseline in (
            (upper, upper_width, bar - above),
            (lower, lower_width, bar + below + DIGIT * scale),
        ):
            indent = (width - row_width) / 2 if stack.is_fit else 2
            placed += [Placed(item.glyph, item.x + indent, item.baseline + baseline) for item in row]
        if stack.is_fit and rng.random() < 0.96:
            placed.append(Placed(Glyph(np.full((rng.randint(1, 3), int(width)), 255, np.uint8), 0, -1, 0), 0, bar))
        return placed, width

    def phrase(self, pieces: list[Piece]) -> tuple[list[Placed], float]:
        placed, x = [], 0.0
        for piece in pieces:
            items, width = self.stack(piece) if isinstance(piece, Stack) else self.runs([piece])
            x += self.rng.uniform(0, 5) * (isinstance(piece, Stack) or (x > 0 and self.rng.random() < 0.3))
            placed += [Placed(item.glyph, item.x + x, item.baseline) for item in items]
            x += width
        return placed, x


def paste(canvas: np.ndarray, placed: list[Placed], x: float, baseline: float) -> None:
    for item in placed:
        left, top = round(x + item.x + item.glyph.left), round(baseline + item.baseline + item.glyph.top)
        if left >= 0 and top >= 0:
            area = canvas[top : top + item.glyph.ink.shape[0], left : left + item.glyph.ink.shape[1]]
            np.maximum(area, item.glyph.ink[: area.shape[0], : area.shape[1]], out=area)


def rule(canvas: np.ndarray, rng: Random, *ends: float) -> None:
    x0, y0, x1, y1 = map(int, ends)
    cv2.line(canvas, (x0, y0), (x1, y1), rng.randint(150, 255), rng.choice([1, 1, 2, 2, 3]), cv2.LINE_AA)


def draw_lines(canvas: np.ndarray, rng: Random, start: float, end: float, bottom: float) -> None:
    """A dimension line with its arrows and extension lines, and whatever else crosses a label."""
    if rng.random() < 0.75:
        y, left, right = bottom + rng.uniform(0, 14), start - rng.uniform(0, 70), end + rng.uniform(0, 70)
        rule(canvas, rng, left, y, right, y)
        for tip, tail in (left, left + 28), (right, right - 28):
            cv2.fillConvexPoly(canvas, np.array([(tip, y), (tail, y - 5), (tail, y + 5)], np.int32), 255, cv2.LINE_AA)
            rule(canvas, rng, tip, y - rng.choice([8, 12, 16, 90]), tip, CANVAS_HEIGHT)
    if rng.random() < 0.35:
        x, lean = rng.uniform(start, end), rng.choice([0, 0, rng.uniform(-90, 90)])
        rule(canvas, rng, x - lean, 0, x + lean, CANVAS_HEIGHT)
    if rng.random() < 0.08:
        y = CANVAS_HEIGHT - bottom - rng.uniform(5, 20)
        rule(canvas, rng, 0, y, canvas.shape[1], y)


def draw_hatching(canvas: np.ndarray, rng: Random) -> None:
    top, bottom, lean = rng.randint(30, 70), rng.randint(90, 130), rng.choice([-1, 1, rng.uniform(-1, 1)])
    for x in range(0, canvas.shape[1], rng.choice([rng.randint(8, 30), rng.randint(30, 300)])):
        rule(canvas, rng, x, top, x + lean * (bottom - top), bottom)
    for y in top, bottom:
        rule(canvas, rng, 0, y, canvas.shape[1], y)
    if rng.random() < 0.3:
        cv2.circle(canvas, (rng.randint(0, 300), rng.randint(0, 160)), rng.randint(25, 120), 255, 2, cv2.LINE_AA)


def wobble(ink: np.ndarray, rng: Random) -> np.ndarray:
    """Bend the strokes a little, to stand for the fonts that we lack."""
    top, left = rng.randrange(500), rng.randrange(700)
    field = cv2.resize(NOISE[top : top + 7, left : left + 52].reshape(7, 26, 2), (WIDTH, HEIGHT))
    return cv2.remap(ink, GRID + field * rng.uniform(0, 0.65), None, cv2.INTER_LINEAR)


def spoil(ink: np.ndarray, rng: Random) -> np.ndarray:
    ink = cv2.GaussianBlur(ink.astype(np.float32) / 255, (0, 0), rng.triangular(0.3, 1.15, 0.5))
    top, left = rng.randrange(500), rng.randrange(700)
    noise = NOISE[top : top + HEIGHT, left : left + WIDTH]
    if rng.random() < 0.5:
        noise = cv2.GaussianBlur(noise, (3, 3), 0.7) * 2
    ink /= max(float(ink.max()), 0.3)
    if rng.random() < 0.13:  # a black-and-white scan
        ink = cv2.GaussianBlur((ink + noise * 0.07 > rng.uniform(0.22, 0.42)).astype(np.float32), (3, 3), 0.6)
    for _ in range(rng.choice([0, 0, 1, 2, 4, 9])):
        y, x = rng.randrange(HEIGHT), rng.randrange(WIDTH)
        ink[y : y + rng.randint(1, 3), x : x + rng.randint(1, 3)] = rng.choice([0, 0.6, 1, 1.2])
    ink = np.clip(ink * rng.uniform(0.65, 1.25) + noise * rng.uniform(0, 0.1) + rng.uniform(-0.04, 0.06), 0, 1)
    if rng.random() < 0.2:
        _, jpeg = cv2.imencode(".jpg", (ink * 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, rng.randint(25, 80)])
        ink = cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE).astype(np.float32) / 255
    return ink


def rows_of(pieces: list[Piece]) -> list[str]:
    stacks = [piece for piece in pieces if isinstance(piece, Stack)]
    line = [piece if isinstance(piece, Run) else Run("") for piece in pieces]
    rows = line, [run for stack in stacks for run in stack.upper], [run for stack in stacks for run in stack.lower]
    joined = ("".join(run.text for run in row).translate(AS_SYMBOLS) for row in rows)
    return [" ".join(re.sub("[一-龥]", HANZI, text).split()) for text in joined]


def render(rng: Random) -> Strip:
    language = rng.choice(["ru"] * 5 + ["zh"] * 4)
    is_label = rng.random() < 0.45
    is_badly_cut = rng.random() < 0.1
    digit_height = DIGIT_HEIGHT * 2 ** (rng.uniform(-0.7, 0.8) if is_badly_cut else rng.uniform(-0.33, 0.2))
    shift = rng.uniform(-9, 9) if is_badly_cut else rng.gauss(0, 1.3)
    scale = digit_height / DIGIT
    stretch = scale * rng.uniform(0.82, 1.22)
    canvas = np.zeros((CANVAS_HEIGHT, int(WIDTH / stretch)), np.uint8)
    setter = Typesetter(rng, language)
    slant = rng.choice([0, 0.27, rng.uniform(-0.05, 0.32)]) if not setter.is_italic and rng.random() < 0.6 else 0

    start = end = rng.uniform(6, 36)
    pieces: list[Piece] = []
    bottom = BASELINE + 2.0
    ends_in_hanzi = False
    is_blank = rng.random() < 0.025
    for _ in range(0 if is_blank else 5):
        phrase = texts.phrase(rng, language, 0.95 if is_label else 0.45)
        placed, width = setter.phrase(phrase)
        is_hanzi = isinstance(phrase[0], Run) and phrase[0].text >= "。"
        is_tight = (is_hanzi or ends_in_hanzi) and rng.random() < 0.6
        x = end + (rng.uniform(0, 4) if is_tight or not pieces else rng.uniform(9, 26))
        lowest = max(item.baseline + item.glyph.top + len(item.glyph.ink) for item in placed)
        # A subscript that is cut off would teach the model to guess.
        is_whole = (lowest + DIGIT / 2) * scale + shift < HEIGHT / 2 + 1.5
        if x + width < canvas.shape[1] - 6 and is_whole:
            paste(canvas, placed, x, BASELINE)
            bottom = max(bottom, *(BASELINE + item.baseline for item in placed))
            end = x + width
            pieces += phrase if is_tight else [Run(" "), *phrase]
            ends_in_hanzi = is_hanzi
            if is_label and rng.random() < 0.35:
                break
    if is_blank:
        draw_hatching(canvas, rng)
    elif is_label:
        draw_lines(canvas, rng, start, end, bottom)
    elif rng.random() < 0.75:
        pitch = rng.uniform(1.6, 2.4) * DIGIT + (bottom - BASELINE) * 0.8
        neighbours, _ = setter.runs([Run(" ".join(texts.word(rng, language) for _ in range(2)))])
        for baseline in BASELINE - pitch, BASELINE + pitch:
            paste(canvas, neighbours, rng.uniform(0, 90), baseline)

    if rng.random() < 0.12:
        canvas = cv2.dilate(canvas, np.ones((2, 2), np.uint8))
    tilt = rng.gauss(0, 0.04 if is_badly_cut else 0.012)
    linear = np.array([[stretch, -slant * scale], [tilt * stretch, scale]])
    offset = np.array([WIDTH / 2, HEIGHT / 2 + shift]) - linear @ [canvas.shape[1] / 2, CANVAS_HEIGHT / 2]
    ink = cv2.warpAffine(cv2.GaussianBlur(canvas, (3, 3), 0.6), np.c_[linear, offset], (WIDTH, HEIGHT))
    ink, span = spoil(wobble(ink, rng), rng), (start * stretch, end * stretch)
    if rng.random() < 0.04:
        return Strip(ink[::-1, ::-1], ["", "", ""], -shift, digit_height, (WIDTH - span[1], WIDTH - span[0]), True)
    return Strip(ink, rows_of(pieces), shift, digit_height, span, False)
