"""Notes in ⟦…⟧. Each ends in a checksum of its text, which tells ours from any other use of those brackets."""

import html
import re
import zlib
from collections.abc import Callable, Iterable, Iterator

_NOTE = re.compile(r"⟦([^⟦⟧\n]{1,4000}+)⟧")
_HTML_NOTE = re.compile(r"(?:⟦|&#10214;)((?:(?!&#1021[45];)[^⟦⟧<\n]){1,20000}+)(?:⟧|&#10215;)")
# What would end a note early, or change the Markdown around it.
_UNSAFE = str.maketrans("⟦⟧|$*`<>\\", "()/S×'‹›/")


def _signed(text: str) -> str:
    return f"{text} #{zlib.crc32(text.encode(errors='replace')) & 0xFFFFFF:06x}"


def _is_ours(body: str) -> bool:
    return body == _signed(body[:-8])


def without_notes(text: str, in_html: bool = False) -> tuple[str, int]:
    """The text, and how many notes were removed."""
    removed = 0

    def remove(found: re.Match[str]) -> str:
        nonlocal removed
        ours = _is_ours(html.unescape(found[1]) if in_html else found[1])
        removed += ours
        return "" if ours else found[0]

    return (_HTML_NOTE if in_html else _NOTE).sub(remove, text), removed


def with_notes(text: str, placed: Iterable[tuple[int, str]], escape: Callable[[str], str] = str) -> str:
    """`placed` gives each note's position, in order."""
    pieces: list[str] = []
    done = 0
    for position, note in placed:
        pieces += (text[done:position], escape(f"⟦{_signed(note.translate(_UNSAFE))}⟧"))
        done = max(done, position)
    return "".join([*pieces, text[done:]])


def line_numbers(offsets: Iterable[int], text: str) -> Iterator[str]:
    """Ascending offsets as line:column."""
    line, line_start, done = 1, 0, 0
    newline = "\n" if "\n" in text else "\r"
    for offset in offsets:
        line += text.count(newline, done, offset)
        line_start = max(line_start, text.rfind(newline, done, offset) + 1)
        done = offset
        yield f"{line}:{offset - line_start + 1}"
