"""Tolerance zones as inline SVG, to scale about the zero line.

Shapes carry their own paint, so a diagram needs no style sheet. Hatching, not colour, tells the zones apart.
"""

from collections.abc import Iterator
from html import escape
from itertools import groupby

from ..limits.zone import EVIDENCE
from ..messages import translator
from ..units import Microns, deviations, signed
from .blocks import Bar, Picture
from .typography import typeset

_WIDTH, _LEFT, _TOP, _PLOT, _ENLARGED_PLOT, _FOOT = 340, 30, 26, 170, 70, 76
_THINNEST, _LEGIBLE = 1.5, 16  # pixels
_INK, _PAPER, _ALERT = "#1c2430", "#fff", "#b3261e"
_HALO = f'stroke="{_PAPER}" stroke-width="4" paint-order="stroke" stroke-linejoin="round"'


def _text(x: float, y: float, text: str, look: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {look}>{escape(text)}</text>'


def _diagonals(width: int, height: int, rising: bool, pitch: int) -> str:
    lines = []
    for reach in range(pitch // 2, width + height, pitch):
        x, y = max(reach - height, 0), min(reach, height)
        run = min(reach, width) - x
        lines.append(f"M{x} {y}l{run}-{run}" if rising else f"M{width - x} {y}l-{run}-{run}")
    return "".join(lines)


def _hatching(x: float, y: float, width: float, height: float, rising: bool, colour: str, pitch: int = 7) -> str:
    """Lines at 45°, cut to a box. A <pattern> would need an id, and a page may hold many diagrams."""
    lines = _diagonals(int(width), int(height), rising, pitch)
    return f'<path transform="translate({x:.1f} {y:.1f})" d="{lines}" stroke="{colour}" stroke-width="0.8"/>'


def _box(x: float, top: float, bottom: float, width: float, look: str) -> str:
    height = max(bottom - top, _THINNEST)
    box = f'<rect x="{x:.1f}" y="{top:.1f}" width="{width:.1f}" height="{height:.1f}" '
    if look == "outside":
        crossed = "".join(_hatching(x, top, width, height, rising, _PAPER, 6) for rising in (True, False))
        return f'{box}class="outside" fill="{_ALERT}" stroke="{_ALERT}"/>{crossed}'
    if look == "new":
        return f'{box}fill="#cfe2f7" stroke="#14508c" stroke-width="1.2"/>'
    return f'{box}fill="#f3eee0" stroke="{_INK}" stroke-width="1.2"/>' + _hatching(
        x, top, width, height, look == "hole", _INK
    )


class _Panel:
    def __init__(self, bars: tuple[Bar, ...], levels: list[Microns], top: float, height: int) -> None:
        self._bars, self._top, self._height = bars, top, height
        self._low, self._high = min(levels), max(levels)

    def y(self, level: Microns) -> float:
        return self._top + float(self._high - level) * self._height / float(self._high - self._low)

    def shapes(self, lang: str) -> Iterator[str]:
        if self._low <= 0 <= self._high:
            zero = self.y(0)
            yield f'<path d="M{_LEFT - 10} {zero:.1f}H{_WIDTH - 4}" stroke="{_INK}" stroke-width="1.4"/>'
            yield "".join(_text(10, zero + 4.5 + dy, sign) for dy, sign in ((-14, "+"), (0, "0"), (14, "−")))
        slot = (_WIDTH - _LEFT) / len(self._bars)
        width, foot = min(slot - 22, 64), self._top + self._height + 38
        for index, bar in enumerate(self._bars):
            middle = _LEFT + slot * (index + 0.5)
            x, top, bottom = middle - width / 2, self.y(bar.upper_um), self.y(bar.lower_um)
            yield _box(x, top, bottom, width, "new" if bar.reference else bar.feature)
            yield from (_box(x, self.y(upper), self.y(lower), width, "outside") for upper, lower in bar.outside)
            for mark in set(bar.marks_um):
                pointer = f"M{x - 9:.1f} {self.y(mark) - 5:.1f}l8 5l-8 5zm8 5h{width + 6:.1f}"
                yield f'<path d="{pointer}" stroke="{_INK}" stroke-width="1.6"/>'
            # Outside the box, so that the thinnest zone keeps both its labels.
            for y, level in ((top - 5, bar.upper_um), (bottom + 15, bar.lower_um)):
                yield _text(middle, y, typeset(signed(level), lang, true_minus=True), _HALO)
            yield _text(middle, foot, bar.name, 'font-weight="bold" font-size="14"')
            yield _text(middle, foot + 15, bar.feature_name(lang), 'font-size="12"')
            if bar.evidence:
                yield _text(middle, foot + 29, EVIDENCE[bar.evidence].text(lang), 'font-size="11" font-style="italic"')


def _key(picture: Picture, y: float, lang: str) -> Iterator[str]:
    _ = translator(lang)
    start = 'text-anchor="start" font-size="12"'
    if any(bar.outside for bar in picture.bars):
        yield _box(_LEFT, y - 10, y + 1, 22, "outside") + _text(_LEFT + 28, y, _("outside the original zone"), start)
    if any(bar.marks_um for bar in picture.bars):
        yield _text(_WIDTH - 8, y, "► " + _("measured"), 'text-anchor="end" font-size="12"')


def diagram(picture: Picture, lang: str = "en") -> str:
    """A feature whose zones are too thin to compare is drawn again below, enlarged."""
    _ = translator(lang)
    main = _Panel(picture.bars, [0, *picture.levels_um], _TOP, _PLOT)
    shapes, y = (
        [_text(2, _TOP + _PLOT + 38, _("µm"), 'text-anchor="start" font-size="12"'), *main.shapes(lang)],
        _TOP + _PLOT + _FOOT,
    )
    for _feature, group in groupby(picture.bars, lambda bar: bar.feature):
        bars = tuple(group)
        levels = Picture(bars).levels_um
        if len(bars) > 1 and main.y(min(levels)) - main.y(max(levels)) < _LEGIBLE:
            times = round(_ENLARGED_PLOT / (main.y(min(levels)) - main.y(max(levels))))
            shapes.append(f'<path d="M4 {y}H{_WIDTH - 4}" stroke="#888" stroke-dasharray="3 3"/>')
            shapes.append(_text(4, y + 16, _("enlarged ×{times}", times=times), 'text-anchor="start" font-size="12"'))
            shapes += _Panel(bars, levels, y + 40, _ENLARGED_PLOT).shapes(lang)
            y += 40 + _ENLARGED_PLOT + _FOOT
    if key := list(_key(picture, y + 12, lang)):
        shapes, y = shapes + key, y + 20
    zones = "; ".join(
        f"{bar.feature_name(lang)} {bar.name} {deviations(bar.upper_um, bar.lower_um)}" for bar in picture.bars
    )
    label = escape(_("Tolerance zones in µm: {zones}", zones=zones))
    return (
        f'<svg class="zones" viewBox="0 0 {_WIDTH} {y}" width="{_WIDTH}" height="{y}" role="img" aria-label="{label}" '
        f'font-family="sans-serif" font-size="13" text-anchor="middle" fill="{_INK}">{"".join(shapes)}</svg>'
    )
