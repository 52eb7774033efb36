"""Help laid out by display width. Click counts characters and breaks only at spaces, which fails for Chinese."""

import re
from collections.abc import Iterable

import click
from rich.cells import cell_len

_HAN = "\u4e00-\u9fff"
_OPENING, _CLOSING = "（“", "，。、；：？）”"
# A line may break between these. Punctuation stays with the word that it opens or closes.
_PIECE = re.compile(rf"\s*[{_OPENING}]*(?:[{_HAN}]|[^\s{_HAN}{_OPENING}{_CLOSING}]+|\S)[{_CLOSING}]*")


def _wrapped(text: str, width: int) -> list[str]:
    lines = [""]
    for piece in _PIECE.findall(text):
        if lines[-1] and cell_len(lines[-1] + piece) > width:
            lines.append(piece.lstrip())
        else:
            lines[-1] += piece
    return lines


class WideFormatter(click.HelpFormatter):
    def _write_hanging(self, start: str, text: str) -> None:
        margin = cell_len(start)
        for line in _wrapped(text, max(self.width - margin, 10)):
            self.write(f"{start}{line}".rstrip() + "\n")
            start = " " * margin

    def write_text(self, text: str) -> None:
        indent = " " * self.current_indent
        for index, paragraph in enumerate(text.split("\n\n")):
            if index:
                self.write("\n")
            if paragraph.startswith("\b\n"):
                self.write("".join(f"{indent}{line}\n" for line in paragraph.splitlines()[1:]))
            else:
                self._write_hanging(indent, paragraph)

    def write_dl(self, rows: Iterable[tuple[str, str]], col_max: int = 30, col_spacing: int = 2) -> None:
        rows = list(rows)
        indent = " " * self.current_indent
        column = min(max(cell_len(name) for name, _ in rows), col_max)
        for name, meaning in rows:
            if cell_len(name) > column:
                self.write(f"{indent}{name}\n")
                name = ""
            self._write_hanging(indent + name + " " * (column - cell_len(name) + col_spacing), meaning)
