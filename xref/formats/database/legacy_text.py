"""Text that an old program stored in a database as bytes of its code page, maybe beside newer text in UTF-8."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from .. import encoding as encodings
from ..safety import MAX_CELL_CHARACTERS, cell_too_long

_SIGNS = "Øø⌀∅ΦφϕФф±°×µμ∇▽−–—…"
_PLAINLY_UNICODE = re.compile(rf"[\u0800-\uffff]|[{_SIGNS}] ?[0-9]|[0-9] ?[{_SIGNS}]")


def _is_really_utf8(text: str, encoding: str) -> bool:
    """Short legacy words can be valid UTF-8 by chance (GBK 模 reads as ģ), and one table can hold both."""
    if len("中".encode(encoding, "ignore")) > 1:
        return bool(_PLAINLY_UNICODE.search(text))
    return all(char in _SIGNS or char >= "\u0800" or char.encode(encoding, "ignore") for char in text)


def decoder(path: Path, encoding: str | None) -> Callable[[bytes], str]:
    named = encodings.checked(encoding) if encoding else "utf-8"
    is_legacy = not named.startswith("utf")

    def decode(data: bytes) -> str:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            try:
                text = data.decode(named)
            except UnicodeError:
                raise encodings.undecodable(path.name, named) from None
        else:
            if is_legacy and not data.isascii() and not _is_really_utf8(text, named):
                with suppress(UnicodeError):
                    text = data.decode(named)
        if len(text) > MAX_CELL_CHARACTERS:
            raise cell_too_long(path)
        return text

    return decode


class _Key(str):
    """A key's text, which has to go back byte for byte if results are to join on it."""

    stored: str


class Recoder:
    """Between text and what a connection gives and takes. This one is for a server that converts text itself."""

    carried_as = "utf-8"

    def shown(self, stored: Any, is_ours: bool = False) -> Any:
        return stored

    def shown_key(self, stored: Any) -> Any:
        return stored

    def shown_name(self, stored: str) -> str:
        return stored

    def stored(self, value: Any) -> Any:
        return value

    def stored_name(self, name: str) -> str:
        return name


class BytesRecoder(Recoder):
    """For a server that keeps bytes as they came, and hands them over as Latin-1. What we add is UTF-8."""

    carried_as = "latin-1"

    def __init__(self, path: Path, encoding: str | None) -> None:
        self._decode = decoder(path, encoding)
        self._names: dict[str, str] = {}

    def shown(self, stored: Any, is_ours: bool = False) -> Any:
        if not isinstance(stored, str):
            return stored
        data = stored.encode("latin-1")
        return data.decode() if is_ours and encodings.is_utf8(data) else self._decode(data)

    def shown_key(self, stored: Any) -> Any:
        if not isinstance(stored, str):
            return stored
        key = _Key(self.shown(stored))
        key.stored = stored
        return key

    def shown_name(self, stored: str) -> str:
        name: str = self.shown(stored)
        self._names.setdefault(name, stored)
        return name

    def stored(self, value: Any) -> Any:
        if isinstance(value, _Key):
            return value.stored
        return value.encode().decode("latin-1") if isinstance(value, str) else value

    def stored_name(self, name: str) -> str:
        """A result table is spelled as its source is, so that the old program can name it."""
        source = re.sub("_xref(?:_kept)?$", "", name)
        return self._names[source] + name[len(source) :] if source in self._names else str(self.stored(name))
