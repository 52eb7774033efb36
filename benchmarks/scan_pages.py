"""Seeded synthetic scans, held out from the recogniser's training and tuning. Usage: scan_pages.py FOLDER

Writes two pages of each kind and truth.csv. Needs fc-match and the fonts that scan_lettering.py lists.
"""

import csv
import math
import random
import re
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFilter
from scan_lettering import Mark, Pen

import xref

SIZES = (
    "3 4,5 6 7 9 10 11 13 15 17 19 21 24 26 32 34 40 44 48 56 63 68 72 88 95 105 130 150 170 190 240 315 420".split()
)
OTHERS = [("", "M16"), ("", "R8"), ("", "1,5×45°"), ("", "64"), ("", "120"), ("Ø", "48"), ("Ø", "108×4"), ("Ø", "16")]
ISO_CLASSES = ["H7", "h6", "k6", "f7", "H7/g6", "H8/e8", "js6"]
SENTENCES = {
    "ru": [
        "Гнездо под подшипник растачивают до |за два прохода.",
        "Цапфу доводят притиром до |и промывают керосином.",
        "На чертеже крышки указано |для посадочного пояска.",
        "Палец кривошипа обработать по |согласно карте.",
        "Для ступицы маховика назначают |при сборке.",
        "Контролёр сверяет |с записью в паспорте узла.",
    ],
    "zh": [
        "轴承座内孔精镗至|后清洗干净。",
        "图样上端盖止口标注为|，不得改动。",
        "曲柄销按|加工，然后送检。",
        "飞轮轮毂处选用|进行装配。",
        "检验员应核对|是否与记录相符。",
        "导向套研磨到|即可使用。",
    ],
}
LOOK_ALIKES = {
    "ru": [
        "Ось изготовлена из стали 20Х, крышка из стали 30ХГСА.",
        "Маслопровод выполнен из трубы Ø32×2,5 длиной 600 мм.",
        "Усилие на рукоятке не более 80 Н, схема дана на листе А3.",
        "В новом издании принята посадка Ø40 H7/g6.",
        "Заготовку Ø65 отрезают на станке 1К62.",
    ],
    "zh": [
        "齿轮材料为40Cr，垫圈材料为A3钢。",
        "油管采用φ32×2.5无缝钢管，长600毫米。",
        "新版图样已改用φ40H7/g6配合。",
        "毛坯φ65在C620车床上切断。",
    ],
}


class Style(NamedTuple):
    language: str
    layout: str
    dpi: int
    text_font: str
    mark_fonts: tuple[str, ...]


LIBERTINE = ("Linux Libertine O", "Linux Libertine O:italic")
STYLES = [
    Style("ru", "prose", 200, "PT Serif", ("PT Serif", "PT Serif:italic")),
    Style("ru", "prose", 300, "Linux Libertine O", LIBERTINE),
    Style("zh", "prose", 200, "WenQuanYi Micro Hei", ("WenQuanYi Micro Hei", "Open Sans:italic")),
    Style("zh", "prose", 300, "AR PL UKai CN", LIBERTINE),
    Style("ru", "drawing", 200, "", ("PT Sans:italic", "Play")),
    Style("ru", "drawing", 300, "", ("Open Sans:italic", "Linux Biolinum O")),
    Style("zh", "drawing", 200, "", ("Open Sans:italic", "Linux Biolinum O")),
    Style("zh", "drawing", 300, "", ("Linux Biolinum O:italic", "Play")),
]


class Placed(NamedTuple):
    mark: Mark
    ink: Image.Image
    left: int
    top: int


def grade_of(name):
    return name.partition("_")[2] or re.sub(r"^\D+", "", name)


def old_classes(rng, language):
    """Any class, alone or in a fit with the basic hole or shaft of its grade."""
    system = "ost" if language == "ru" else "gb159"
    known = [(feature, name) for owner, feature, name in xref.load_tables().old_classes() if owner == system]
    feature, name = rng.choice(sorted(known))
    hole, shaft = (letter + grade_of(name) for letter in ("АВ" if language == "ru" else "Dd"))
    if rng.random() < 0.6 or name in ("А" + grade_of(name), "В" + grade_of(name)):
        return name
    if feature == "shaft":
        return f"{hole}/{name}" if ("hole", hole) in known else name
    return f"{name}/{shaft}" if ("shaft", shaft) in known else name


def random_mark(rng, style):
    sign = "Ø" if style.language == "ru" else "φ"
    size, chance = rng.choice(SIZES), rng.random()
    size = size if style.language == "ru" else size.replace(",", ".")
    if chance < 0.12:
        return Mark("finish", "", str(rng.randint(1, 14)))
    if style.layout == "drawing" and chance < 0.22:
        prefix, text = rng.choice(OTHERS)
        return Mark("other", prefix and sign, text)
    if style.layout == "drawing" and chance < 0.28:
        return Mark("other", sign, size, rng.choice(ISO_CLASSES))
    classes = old_classes(rng, style.language)
    sign = "" if style.layout == "drawing" and rng.random() < 0.12 else sign
    return Mark("callout", sign, size, classes, "/" in classes and rng.random() < 0.5, rng.random() < 0.6)


def mark_ink(rng, mark, style, height):
    pen = Pen(rng.choice(style.mark_fonts), height)
    pen.mark(mark, rng.choice((0.03, 0.12, 0.27)))
    return pen.ink()


def prose(rng, style, page):
    height = round(style.dpi * 10.5 / 72)
    top, placed = 2 * height, []

    def write(text, left):
        pen = Pen(style.text_font, height)
        pen.write(text)
        page.paste(255, (left, top), ink := pen.ink())
        return left + ink.width - round(0.85 * height)

    while top < page.height - 6 * height:
        if rng.random() < 0.22:
            write(rng.choice(LOOK_ALIKES[style.language]), 4 * height)
        else:
            mark = random_mark(rng, style)
            before, after = rng.choice(SENTENCES[style.language]).split("|")
            room = round(0.55 * height) * mark.stacked
            top += room
            left, ink = write(before, 4 * height), mark_ink(rng, mark, style, height)
            page.paste(255, (left, top), ink)
            placed.append(Placed(mark, ink, left, top))
            write(after, left + ink.width - round(0.72 * height))
            top += room
        top += round(1.55 * height)
    return placed


def dimension(rng, label, side, height):
    """A square tile with a hatched part and its dimension line; and the same tile with only the label."""
    tile, middle, thin = Image.new("L", (side, side)), side // 2, max(height // 20, 1)
    tile.paste(label, (middle - label.width // 2, middle - label.height - height // 5))
    only_label, draw = tile.copy(), ImageDraw.Draw(tile)
    reach = min(label.width // 2 + rng.randint(height // 2, height), round(0.47 * side))
    upper, lower = middle + height, middle + 2 * height
    draw.line([(middle - reach, middle), (middle + reach, middle)], 255, thin)
    for way in (-1, 1):
        end = middle + way * reach
        draw.line([(end, middle - height // 3), (end, upper)], 255, thin)
        draw.polygon(
            [(end, middle), *((end - way * height * 0.6, middle + rise * height / 9) for rise in (-1, 1))], 255
        )
    draw.rectangle([middle - reach, upper, middle + reach, lower], outline=255, width=2 * thin + 1)
    for x in range(middle - reach, middle + reach - height, height // 3):
        draw.line([(x, lower), (x + height, upper)], 255, thin)
    if rng.random() < 0.2:  # a centre line through the label
        x = middle + rng.randint(-label.width // 3, label.width // 3)
        draw.line([(x, middle - 2.5 * height), (x, lower + height / 2)], 255, thin)
    return tile, only_label


def drawing(rng, style, page):
    height, margin, placed = round(style.dpi * 4.2 / 25.4), style.dpi // 4, []
    frame = [margin, margin, page.width - margin, page.height - margin]
    ImageDraw.Draw(page).rectangle(frame, outline=255, width=style.dpi // 50)
    side, row_height = (page.width - 2 * margin) // 5, (page.height - 2 * margin) // 7
    for cell in range(35):
        mark, angle = random_mark(rng, style), rng.choice((0, 0, 30, 90, 90))
        label = mark_ink(rng, mark, style, height)
        tiles = dimension(rng, label.crop(label.getbbox()), side, height)
        tile, ink = (image.rotate(angle, Image.Resampling.BICUBIC) for image in tiles)
        left, top = margin + cell % 5 * side, margin + cell // 5 * row_height
        page.paste(255, (left, top), tile)
        placed.append(Placed(mark, ink, left, top))
    return placed


def skewed_box(placed, page, degrees):
    """The bounds of a mark's ink once the page has turned about its middle."""
    rows, columns = np.nonzero(np.asarray(placed.ink) > 64)
    x, y = columns + placed.left - page.width / 2, rows + placed.top - page.height / 2
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    x, y = x * cos + y * sin + page.width / 2, y * cos - x * sin + page.height / 2
    return [math.floor(x.min()), math.floor(y.min()), math.ceil(x.max()) + 1, math.ceil(y.max()) + 1]


def scanned(rng, page, degrees, dpi):
    """Skew, dust, blur, uneven light and noise."""
    page = page.rotate(degrees, Image.Resampling.BICUBIC)
    draw = ImageDraw.Draw(page)
    for _ in range(500):
        centre = rng.randrange(page.width), rng.randrange(page.height)
        draw.circle(centre, rng.uniform(0.4, 1.2) * dpi / 200, rng.randint(90, 255))
    ink = np.asarray(page.filter(ImageFilter.GaussianBlur(rng.uniform(0.6, 0.9) * dpi / 200)), np.float32) / 255
    noise = np.random.default_rng(rng.getrandbits(32))
    corners = Image.fromarray(noise.integers(160, 250, (3, 3), np.uint8))
    light = np.asarray(corners.resize(page.size, Image.Resampling.BICUBIC), np.float32)
    grey = light * (1 - 0.85 * ink) + 6 * noise.standard_normal(ink.shape, np.float32)
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8))


def render(folder, seed=1):
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "truth.csv").open("w", encoding="utf-8", newline="") as file:
        truth = csv.writer(file)
        truth.writerow(["page", "kind", "size", "class", "stacked", "x0", "y0", "x1", "y1"])
        for style in STYLES:
            name = f"{style.language}_{style.layout}_{style.dpi}.jpg"
            rng = random.Random(f"{seed} {name}")
            layout, inches = (prose, (7.2, 10.6)) if style.layout == "prose" else (drawing, (8.27, 11.69))
            page = Image.new("L", tuple(round(length * style.dpi) for length in inches))
            marks, degrees = layout(rng, style, page), rng.choice((-1, 1)) * rng.uniform(0.4, 1.5)
            scanned(rng, page, degrees, style.dpi).save(folder / name, quality=60, dpi=(style.dpi, style.dpi))
            for placed in marks:
                mark, box = placed.mark, skewed_box(placed, page, degrees)
                truth.writerow([name, mark.kind, mark.size, mark.classes, int(mark.stacked), *box])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    render(Path(sys.argv[1]))
