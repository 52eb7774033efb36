"""What an ODS style says about reading a cell: its look and its number format."""

from typing import Any

from ..runs import Look

TABLE, OFFICE, TEXT, STYLE, NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style", "datastyle")
)
STYLE_TAGS = (f"{STYLE}style", f"{NUMBER}number-style", f"{NUMBER}time-style", f"{NUMBER}text-style")


def _format_code(element: Any) -> str:
    """The style in Excel's notation, as far as reading needs it."""
    if element.tag == f"{NUMBER}time-style":
        return "[h]" if element.get(f"{NUMBER}truncate-on-overflow") == "false" else "h"
    code = ""
    for part in element:
        if part.tag == f"{NUMBER}text":
            code += "".join(f"\\{char}" for char in part.text or "")
        elif part.tag == f"{NUMBER}text-content":
            code += "@"
        elif part.tag == f"{NUMBER}number" and part.get(f"{NUMBER}display-factor") is None:
            decimals = part.get(f"{NUMBER}decimal-places")
            code += "General" if decimals is None else "0." + "0" * min(int(decimals), 20)
    return code


class Styles:
    def __init__(self) -> None:
        self._struck: dict[str | None, bool] = {}
        self._scripts: dict[str | None, str] = {}
        self._fonts: dict[str | None, str] = {}
        self._codes: dict[str | None, str] = {}
        self._formats: dict[str | None, str] = {}
        self._parents: dict[str | None, str | None] = {}

    def add(self, element: Any) -> None:
        name = element.get(f"{STYLE}name")
        if element.tag != f"{STYLE}style":
            self._codes[name] = _format_code(element)
            for section in element.iterfind(f"{STYLE}map"):
                if section.get(f"{STYLE}condition") in ("value()>=0", "value()>0"):
                    self._codes[name] = self._codes.get(section.get(f"{STYLE}apply-style-name"), "")
        elif element.get(f"{STYLE}family") in ("table-cell", "text"):
            self._parents[name] = element.get(f"{STYLE}parent-style-name")
            if data_style := element.get(f"{STYLE}data-style-name"):
                self._formats[name] = data_style
            for properties in element.iterfind(f"{STYLE}text-properties"):
                if position := properties.get(f"{STYLE}text-position"):
                    is_level = position.startswith("0")
                    self._scripts[name] = "" if is_level else "sub" if position.startswith(("sub", "-")) else "sup"
                if font := properties.get(f"{STYLE}font-name"):
                    self._fonts[name] = font.rstrip("0123456789")  # a second face of one font is numbered
                # LibreOffice may write only one of the two.
                if lines := {properties.get(f"{STYLE}text-line-through-{key}") for key in ("style", "type")} - {None}:
                    self._struck[name] = "none" not in lines

    def _inherited(self, settings: dict[str | None, Any], name: str | None) -> Any:
        for _ in range(20):  # parents may form a loop
            if name is None or name in settings:
                break
            name = self._parents.get(name)
        return settings.get(name)

    def look(self, name: str | None, around: Look = Look()) -> Look:  # noqa: B008 - immutable
        own = (self._inherited(settings, name) for settings in (self._struck, self._scripts, self._fonts))
        return Look._make(outer if inner is None else inner for outer, inner in zip(around, (*own, None), strict=True))

    def code(self, name: str | None) -> str:
        return self._codes.get(self._inherited(self._formats, name), "")
