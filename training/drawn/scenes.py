"""A piece of a sheet: labels among dimension lines, outlines, hatching and tables."""

import cmath
import math
from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from drawn import labels
from drawn.hand import Hand
from drawn.labels import Label
from drawn.photograph import photograph
from xref.ocr.lines import Line

_FINENESS = 3  # a scene is drawn this much larger, for smooth strokes of any width
_SIDE = 27  # digit heights


class Written(NamedTuple):
    line: Line
    letters: list[tuple[str, int, complex]]  # each with its row and its place in the scene
    setting: str  # "dimension", "cell" or "free"
    is_whole: bool


class Frame(NamedTuple):
    """From a label's own units to the scene's pixels."""

    origin: complex
    unit: complex

    def __call__(self, points: np.ndarray | list[complex]) -> np.ndarray:
        return self.origin + self.unit * np.asarray(points)

    def moved(self, by: complex) -> "Frame":
        return Frame(self.origin + self.unit * by, self.unit)


def _pixels(points: np.ndarray) -> np.ndarray:
    return (points.astype(complex) * (16 * _FINENESS)).view(float).reshape(-1, 2).astype(np.int32)


class Scene:
    def __init__(self, rng: Random, heights: tuple[float, float]) -> None:
        self.rng, self.hand = rng, Hand(rng)
        self.language = "zh" if rng.random() < 0.13 else "ru"
        self.height = math.exp(rng.uniform(*map(math.log, heights)))
        self.side = round(self.height * _SIDE)
        self.canvas = np.zeros((self.side * _FINENESS,) * 2, np.uint8)
        self.pen = self.height * rng.triangular(0.05, 0.135, 0.08)
        self.thin = self.pen * rng.uniform(0.45, 1.1)
        self.turn = rng.gauss(0, 0.02) + rng.choice([0] * 9 + [1, 2, 3]) * math.pi / 2
        self.written: list[Written] = []
        self.taken: list[np.ndarray] = []
        self.kept = np.zeros_like(self.canvas)  # letters, and the lines that belong to them
        self.clear = np.zeros_like(self.canvas)  # most labels are kept clear of other labels' lines
        for _ in range(rng.randint(0, 3)):
            self.outline()
        kinds = [self.dimensions, self.finishes, self.notes, self.table]
        first = rng.choices([[], [self.table], [self.notes] * 2], [70, 18, 12])[0]  # these need room
        for kind in first + rng.choices(kinds, [70, 19, 10, 1], k=rng.choice([6, 14, 20])):
            kind(self.somewhere(is_level=kind in (self.notes, self.table)))
        for _ in range(rng.randint(0, 5)):
            self.stray_line()
        self.canvas = cv2.max(cv2.subtract(self.canvas, self.clear), self.kept)
        sharp = cv2.resize(self.canvas, (self.side,) * 2, interpolation=cv2.INTER_AREA)
        self.ink = photograph(sharp, self.height, rng)

    def somewhere(self, is_level: bool = False) -> Frame:
        rng = self.rng
        angle = 0 if is_level else rng.choice([0, 0, 0, -90, -90, -90, rng.uniform(-90, 70), rng.uniform(-90, 70)])
        unit = cmath.rect(self.height * rng.uniform(0.87, 1.15), self.turn + math.radians(angle + rng.gauss(0, 1)))
        return Frame(complex(rng.uniform(0.05, 0.95), rng.uniform(0.05, 0.95)) * self.side - 4 * unit, unit)

    def stroke(self, points: np.ndarray, width: float | None = None, is_kept: bool = False) -> None:
        shade = 255 if width else self.rng.randint(140, 255)
        thickness = max(round((width or self.thin) * _FINENESS), 1)
        cv2.polylines(self.kept if is_kept else self.canvas, [_pixels(points)], False, shade, thickness, cv2.LINE_8, 4)

    def arrow(self, frame: Frame, tip: complex, way: complex, is_kept: bool = False) -> None:
        length, half = self.rng.uniform(0.7, 1.7), self.rng.uniform(0.08, 0.22)
        corners = frame([tip, tip - way * complex(length, half), tip - way * complex(length, -half)])
        cv2.fillPoly(self.kept if is_kept else self.canvas, [_pixels(corners)], 255, cv2.LINE_8, 4)

    def reserve(self, frame: Frame, left: float, top: float, right: float, bottom: float) -> np.ndarray | None:
        corners = frame([complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom)])
        box = corners.view(float).reshape(-1, 2).astype(np.float32)
        return None if any(cv2.intersectConvexConvex(box, other)[0] > 0 for other in self.taken) else box

    def write(self, label: Label, frame: Frame, setting: str) -> bool:
        inked = [letter for letter in label.letters if len(letter.points)]
        if not inked:
            return False
        everything = np.concatenate([letter.points for letter in inked])
        left, right = everything.real.min(), everything.real.max()
        box = self.reserve(frame, left - 0.9, everything.imag.min() - 0.1, right + 0.9, everything.imag.max() + 0.05)
        if box is None:
            return False
        self.taken.append(box)
        if self.rng.random() < 0.8:
            cv2.fillConvexPoly(self.clear, (box * _FINENESS).astype(np.int32), 255)
        pixels, start = _pixels(frame(everything)), 0
        for letter in inked:
            ends = letter.form.ends
            strokes = [pixels[start + begin : start + end] for begin, end in zip([0, *ends], ends, strict=False)]
            start += ends[-1]
            if letter.form.is_outline:
                cv2.fillPoly(self.kept, strokes, 255, cv2.LINE_8, 4)
            elif letter.character not in ",." or self.rng.random() < 0.93:
                thickness = max(round(self.pen * _FINENESS * letter.size**0.4 * self.rng.uniform(0.8, 1.1)), 1)
                cv2.polylines(self.kept, strokes, False, self.rng.randint(200, 255), thickness, cv2.LINE_8, 4)
        height, middle = abs(frame.unit), complex(frame((left + right) / 2 - 0.5j)) - (0.5 + 0.5j)
        reach = (right - left) / 2 * height
        line = Line(middle.real, middle.imag, cmath.phase(frame.unit), -reach, reach, height)
        letters = [(item.character, item.row, complex(frame(item.middle))) for item in label.letters if item.character]
        is_whole = bool(box.min() > -0.7 * height and box.max() < self.side + 0.7 * height)
        self.written.append(Written(line, letters, setting, is_whole))
        return True

    def dimensions(self, frame: Frame) -> None:
        rng = self.rng
        for _ in range(rng.choice([1, 1, 2, 3])):
            if self.reserve(frame, 0, -1, 4, 0) is None:
                return
            label, style = labels.on_line(self.hand, self.language), rng.random()
            if self.write(label, frame, "dimension"):
                y = label.rule or rng.triangular(0.03, 1.05, 0.3)
                if style < 0.2:
                    self.shelf(frame, label.x, y)
                else:
                    self.dimension_line(frame, label.x, y if style < 0.88 else -0.5)
                if rng.random() < 0.3:  # a centre line or an extension line
                    x, lean = rng.uniform(0, label.x), rng.choice([0, 0, 0, rng.uniform(-3, 3)])
                    self.stroke(
                        frame([complex(x + lean, -rng.uniform(0, 4)), complex(x - lean, rng.uniform(1, 4))]), None, True
                    )
            frame = frame.moved(complex(rng.uniform(-3, 3), rng.uniform(1.7, 3.4)))

    def shelf(self, frame: Frame, length: float, y: float) -> None:
        rng = self.rng
        ends = [complex(-rng.uniform(0, 1.5), y), complex(length + rng.uniform(-0.3, 1.5), y)]
        rng.shuffle(ends)
        way = cmath.rect(1, rng.choice([rng.uniform(-1.8, 1.8), 0, 1.57])) * (1 if ends[1].real > 0 else -1)
        tip = ends[1] + way * rng.uniform(1.5, 6)
        self.stroke(frame(ends), is_kept=True)
        self.stroke(frame([ends[1], tip]))
        self.arrow(frame, tip, way)
        if rng.random() < 0.5:
            self.stroke(frame([tip + 2j * way, tip - 2j * way]))

    def dimension_line(self, frame: Frame, length: float, y: float) -> None:
        rng = self.rng
        room = rng.choice([0.6, 2, 4, 8])
        left, right = -rng.uniform(-0.1, room), length + rng.uniform(-0.1, room)
        if rng.random() < 0.12 and y > 0:  # a label longer than its dimension
            right = length * rng.uniform(0.3, 0.9)
        way = -1 if room < 1 and (y < 0 or rng.random() < 0.5) else 1
        ends = left - 2.2 * (way < 0), max(right + 2.2 * (way < 0), length)
        for start, end in [ends] if y > 0 else [(ends[0], -0.25), (length + 0.25, ends[1])]:
            self.stroke(frame([complex(start, y), complex(end, y + rng.gauss(0, 0.06))]), is_kept=True)
        side = rng.choice([-1, 1, 1])
        for x, outwards in (left, -1), (right, 1):
            self.arrow(frame, complex(x, y), outwards * way if y > 0 or room > 3 else -outwards, is_kept=True)
            self.stroke(frame([complex(x, y - rng.uniform(0.3, 1.3)), complex(x, y + 0.5)]), is_kept=True)
            ends = [complex(x, y - side * rng.choice([0.4, 0.8, 3])), complex(x, y + side * rng.uniform(1.5, 7))]
            self.stroke(frame(ends), rng.choice([None, None, None, self.pen * 1.7]))

    def finishes(self, frame: Frame) -> None:
        rng, label = self.rng, labels.finish(self.hand, self.language)
        if label.letters[-1].character == "∇":  # a bare chain points at its surface from any side
            frame = Frame(frame.origin, frame.unit * rng.choice([1, -1]))
        if self.write(label, frame, "free") and rng.random() < 0.9:
            ends = [complex(-rng.uniform(0, 5), 0.04), complex(label.x + rng.uniform(0, 5), 0.04)]
            self.stroke(frame(ends), rng.choice([None, self.pen * rng.uniform(1, 2.2)]), is_kept=True)
            if rng.random() < 0.3:
                self.hatch(frame, ends[0], ends[1] + 1j * rng.uniform(1, 3))
            for _ in range(rng.choice([0, 0, 0, 1, 2])):  # in a crowded view, lines run through it
                way = cmath.rect(rng.uniform(1, 4), rng.choice([0, math.pi / 2, rng.uniform(0, math.pi)]))
                middle = complex(rng.uniform(-0.5, label.x), -rng.uniform(0.5, 1.2))
                self.stroke(frame([middle - way, middle + way]), rng.choice([None, self.pen * 1.5]), is_kept=True)

    def notes(self, frame: Frame) -> None:
        rng = self.rng
        frame = Frame(frame.origin, frame.unit * rng.uniform(0.95, 1.4))
        is_underlined, pitch = rng.random() < 0.5, rng.uniform(1.45, 2.3)
        for _ in range(rng.randint(1, 4)):
            label = labels.note(self.hand, self.language, rng.uniform(1, 13))
            if self.write(label, frame, "free") and is_underlined:
                self.stroke(frame(np.array([-0.2, label.x]) + 1j * rng.uniform(0.15, 0.45)), is_kept=True)
            frame = frame.moved(1j * pitch)

    def table(self, frame: Frame) -> None:
        rng = self.rng
        frame = Frame(frame.origin - 4 * frame.unit, frame.unit * rng.uniform(0.9, 1.3))
        pitch, widths = rng.uniform(1.7, rng.choice([3, 3, 5])), [rng.uniform(4, 12) for _ in range(2)]
        rows, width = rng.randint(2, 4), self.pen * rng.uniform(0.7, 2.4)
        box = self.reserve(frame, 0, 0, sum(widths), rows * pitch)
        if box is None:
            return
        cv2.fillConvexPoly(self.clear, (box * _FINENESS).astype(np.int32), 255)
        for row in range(rows):
            for left, room in zip([0, widths[0]], widths, strict=True):
                count = rng.randint(1, int(pitch / 1.6))
                for line in range(count):
                    label = labels.note(self.hand, self.language, rng.uniform(0.1, room / 3))
                    baseline = (row + (line + 0.5) / count) * pitch + 0.5
                    if label.x < room - 0.4:
                        self.write(
                            label, frame.moved(complex(left + (room - label.x) * rng.random(), baseline)), "cell"
                        )
        for row in range(rows + 1):
            self.stroke(frame(np.array([0, sum(widths)]) + 1j * row * pitch), width, is_kept=True)
        for x in 0, widths[0], sum(widths):
            self.stroke(frame([x, x + 1j * rows * pitch]), width, is_kept=True)
        self.taken.append(box)

    def hatch(self, frame: Frame, corner: complex, opposite: complex) -> None:
        rise, lean = opposite.imag - corner.imag, self.rng.choice([-1, 1])
        for x in np.arange(corner.real, opposite.real - rise, self.rng.uniform(0.35, 1.2)):
            self.stroke(
                frame([complex(x + rise * (lean < 0), corner.imag), complex(x + rise * (lean > 0), opposite.imag)])
            )

    def outline(self) -> None:
        rng, frame = self.rng, self.somewhere()
        width, kind = self.pen * rng.uniform(1.2, 2.6), rng.random()
        if kind < 0.4:
            radius = rng.choice([rng.uniform(0.3, 1.2), rng.uniform(1, 9)])
            turns = np.exp(1j * np.linspace(0, math.tau, 73))
            teeth = 1 + (rng.random() < 0.25) * rng.uniform(0.05, 0.15) * (np.arange(73) // rng.randint(1, 3) % 2)
            for ring in range(rng.randint(1, 3)):
                self.stroke(frame(turns * teeth * (radius + ring * rng.uniform(0.3, 1))), width)
            for way in 1, 1j:
                self.stroke(frame([-way * (radius + 1), way * (radius + 1)]))
            return
        x = 0.0
        for _ in range(rng.randint(1, 5)):
            end, half = x + rng.choice([rng.uniform(0.3, 1.5), rng.uniform(1, 8)]), rng.uniform(0.4, 5)
            corners = [complex(x, -half), complex(end, -half), complex(end, half), complex(x, half), complex(x, -half)]
            self.stroke(frame(corners), width)
            if kind < 0.8:
                self.hatch(frame, corners[0], complex(end, -half + rng.uniform(0.5, 2.5)))
            x = end

    def stray_line(self) -> None:
        rng, frame = self.rng, self.somewhere()
        kind = rng.random()
        if kind < 0.3:
            dash = rng.uniform(0.6, 4)
            for x in np.arange(0, rng.uniform(5, 20), dash + 0.9):
                self.stroke(frame([x, x + dash]))
                self.stroke(frame([x + dash + 0.35, x + dash + 0.55]))
        elif kind < 0.45 and self.reserve(frame, -1, -2, 2, 0) is not None:  # today's sign for a finish
            self.stroke(frame([-0.5 - 0.9j, 0, 1.1 - 2j]), self.pen)
            self.stroke(frame([-2, 3]))
        elif kind < 0.55 and self.reserve(frame, -1, -1, 1, 1) is not None:  # the arrowheads of a narrow dimension
            for way in 1, -1:
                self.arrow(frame, -way * rng.uniform(0, 0.5), way)
                self.stroke(frame(np.array([-1j, 4j]) - way * rng.uniform(0, 0.5)))
            self.stroke(frame([-3, 3]))
        elif kind < 0.7:
            self.stroke(frame(rng.uniform(3, 12) * np.exp(1j * np.linspace(0, rng.uniform(0.4, 2), 16))))
        else:
            self.stroke(frame([0, rng.uniform(3, 20)]))
            self.arrow(frame, 0, -1)
