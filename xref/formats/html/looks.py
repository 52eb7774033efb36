"""What a tag, its attributes and a style say of how text looks."""

import re
from collections.abc import Mapping

from ..runs import Look

MAX_COLSPAN, MAX_ROWSPAN = 1000, 65534  # HTML's own limits
_LEFT_OUT = re.compile(r"line-through|display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_SCRIPT = re.compile(r"vertical-align\s*:\s*(sub|sup)", re.IGNORECASE)
_FONT = re.compile(r"(?<![-\w])font-family\s*:\s*([^;,]+)", re.IGNORECASE)


def combined(outer: Look, inner: Look) -> Look:
    return Look(outer.left_out or inner.left_out, inner.script or outer.script, inner.font or outer.font)


def look_of(tag: str, attributes: Mapping[str, str | None]) -> Look:
    style = attributes.get("style") or ""
    script, font = _SCRIPT.search(style), _FONT.search(style)
    return Look(
        tag in ("s", "strike", "del") or "hidden" in attributes or bool(_LEFT_OUT.search(style)),
        tag if tag in ("sub", "sup") else script[1].lower() if script else "",
        font[1] if font else attributes.get("face") or "",
    )


def span(value: str | None, limit: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", value or "")
    return min(int(digits[1]), limit) if digits else 1
