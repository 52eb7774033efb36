"""How a run looks, through its own properties and its styles (ECMA-376, part 1, 17.7)."""

import re
from typing import Any

from ..runs import Look
from ..symbol_fonts import is_symbol_font
from .package import W

_SWITCHES = ("strike", "dstrike", "vanish")
_TOGGLES = ("strike", "vanish")  # set by both the paragraph's and the run's style, they cancel (17.7.3)
Properties = dict[str, Any]


def _properties(element: Any) -> Properties:
    found: Properties = {}
    for child in () if element is None else element.iterchildren(f"{W}*"):
        name, value = child.tag.removeprefix(W), child.get(f"{W}val")
        if name in _SWITCHES or name == "caps":
            found[name] = value not in ("0", "false", "off")
        elif name == "vertAlign":
            found["script"] = {"superscript": "sup", "subscript": "sub"}.get(value, "")
        elif name == "position":  # in half-points or with a unit; a nudge of one point is not a superscript
            shift = re.fullmatch(r"\+?(\d+(?:\.\d+)?)(pt)?", value or "")
            found["lifted"] = shift is not None and float(shift[1]) * (2 if shift[2] else 1) > 2
        elif name == "rFonts" and (fonts := {child.get(f"{W}ascii"), child.get(f"{W}hAnsi")} - {None}):
            found["font"] = next(filter(is_symbol_font, fonts), "")
    return found


def _value(element: Any, path: str) -> str | None:
    found = element.find(path)
    return None if found is None else str(found.get(f"{W}val"))


class Styles:
    def __init__(self, root: Any) -> None:
        styles = [] if root is None else root.findall(f"{W}style")
        self._styles = {style.get(f"{W}styleId"): style for style in styles}
        self._defaults = {
            style.get(f"{W}type"): style.get(f"{W}styleId")
            for style in styles
            if style.get(f"{W}default") in ("1", "true", "on")
        }
        self._base = {} if root is None else _properties(root.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        self._resolved: dict[str | None, Properties] = {}

    def _style(self, kind: str, name: str | None) -> Properties:
        name = name if name and name in self._styles else self._defaults.get(kind)
        if name not in self._resolved:
            found: Properties = {}
            seen, ancestor = set(), name
            while ancestor in self._styles and ancestor not in seen:
                seen.add(ancestor)
                found = _properties(self._styles[ancestor].find(f"{W}rPr")) | found
                ancestor = _value(self._styles[ancestor], f"{W}basedOn")
            self._resolved[name] = found
        return self._resolved[name]

    def around(self, paragraph: Any) -> list[Properties]:
        """What the table's and the paragraph's styles give to each run."""
        table = next(paragraph.iterancestors(f"{W}tbl"), None)
        head = None if table is None else next(table.iterchildren(f"{W}tblPr"), None)
        return [
            {} if head is None else self._style("table", _value(head, f"{W}tblStyle")),
            self._style("paragraph", _value(paragraph, f"{W}pPr/{W}pStyle")),
        ]

    def look(self, own: Any, around: list[Properties]) -> Look:
        """`own` is the run's w:rPr, or None."""
        levels = [*around, self._style("character", None if own is None else _value(own, f"{W}rStyle"))]
        found = dict(self._base)
        for level in levels:
            found |= level
        for name in _TOGGLES:
            if found.get(name):
                found[name] = self._base.get(name) or sum(level.get(name, False) for level in levels) % 2 == 1
        found |= _properties(own)
        script = "sup" if found.get("lifted") else found.get("script", "")
        return Look(any(map(found.get, _SWITCHES)), script, found.get("font", ""), bool(found.get("caps")))
