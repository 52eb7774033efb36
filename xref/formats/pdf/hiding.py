"""Finding the text that a page does not show. Whatever hides it, the page looks the same without it."""

import math
from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING, Any

import pypdfium2.raw as raw

from ..pages.document import Area

if TYPE_CHECKING:
    from PIL.Image import Image

_SCALE, _MOST_PIXELS, _MOST_PASSES = 2, 16_000_000, 4


def overlap(first: Area, second: Area) -> bool:
    return first[0] < second[2] and second[0] < first[2] and first[1] < second[3] and second[1] < first[3]


def _shrunk(area: Area) -> Area:
    left, top, right, bottom = area
    margin = min(right - left, bottom - top) / 4
    return left + margin, top + margin, right - margin, bottom - margin


def _rendered(page: Any, scale: float, without: Sequence[Any] = ()) -> "Image":
    modes = [raw.FPDFTextObj_GetTextRenderMode(item) for item in without]
    for item in without:
        raw.FPDFTextObj_SetTextRenderMode(item, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    with closing(page.render(scale, grayscale=True, draw_annots=False)) as bitmap:
        image: Image = bitmap.to_pil().copy()
    for item, mode in zip(without, modes, strict=True):
        raw.FPDFTextObj_SetTextRenderMode(item, mode)
    return image


def unseen(page: Any, suspects: Sequence[tuple[Any, Area, dict[int, Area]]]) -> set[int]:
    """A suspect is a text object, its area, and its characters' areas by their numbers."""
    from PIL import ImageChops

    scale = min(_SCALE, math.sqrt(_MOST_PIXELS / math.prod(page.get_size())))
    whole, found = _rendered(page, scale), set()
    # Text typed over other text is taken away in a pass of its own.
    passes: list[list[tuple[Any, Area, dict[int, Area]]]] = [[] for _ in range(_MOST_PASSES)]
    for suspect in suspects:
        core = _shrunk(suspect[1])
        free = (each for each in passes if not any(overlap(core, other[1]) for other in each[-2000:]))
        next(free, passes[-1]).append(suspect)
    for each in filter(None, passes):
        change = ImageChops.difference(whole, _rendered(page, scale, [item for item, *_ in each]))
        for number, (left, top, right, bottom) in (entry for *_, chars in each for entry in chars.items()):
            box = int(left * scale), int(top * scale), math.ceil(right * scale), math.ceil(bottom * scale)
            if change.crop(box).getbbox() is None:
                found.add(number)
    return found
