"""Finding a text file's encoding: its byte-order mark, then strict UTF-8, then the code page that reads best."""

import codecs
import io
import os
from collections.abc import Iterable
from typing import BinaryIO

from ..errors import FileError, UsageError
from ..messages import Message
from .plausibility import text_bits

CODE_PAGES = ("cp1251", "gb18030", "cp866", "koi8-r", "cp950", "cp1252")
# These hold Cyrillic and φ too. Such lists are rare, so one of them must win by a margin.
_RARE_PAGES = ("cp932", "euc_jp", "cp949")
_LANGUAGES = dict.fromkeys(("cp932", "shift_jis", "euc_jp"), "ja") | dict.fromkeys(("cp949", "euc_kr"), "ko")
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_BLOCK_BYTES, _LINE_BYTES, _SAMPLE_BYTES = 1 << 16, 1 << 20, 1 << 15
_DECLARED_BONUS_BITS, _RARE_PAGE_BITS = 6, 10


def display_name(encoding: str) -> str:
    return "big5 (cp950)" if encoding == "cp950" else encoding


def checked(encoding: str) -> str:
    """The codec that a user names."""
    try:
        name = codecs.lookup(encoding).name
        "".encode(name).decode(name)
        io.TextIOWrapper(io.BytesIO(), encoding=name)
    except (LookupError, ValueError):
        raise UsageError(
            Message(
                "bad_option",
                "There is no encoding “{name}”. Try utf-8, utf-16, cp1251, cp866, koi8-r, gb18030 or big5.",
                name=encoding,
            )
        ) from None
    return "utf-8" if name == "utf-8-sig" else name


def undecodable(name: str, encoding: str) -> FileError:
    return FileError(
        Message(
            "bad_encoding",
            "{name} has bytes that are not {encoding} text. Name its encoding with --encoding, or save it again as "
            "UTF-8.",
            name=name,
            encoding=display_name(encoding),
        )
    )


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # 0 and 4 are the high bytes of ASCII and of Cyrillic.
    even, odd = (half.count(0) + half.count(4) for half in (head[0:4096:2], head[1:4096:2]))
    if max(even, odd) > max(min(len(head), 4096) // 10, 4 * min(even, odd), 1):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def sample_of(pieces: Iterable[bytes]) -> list[bytes]:
    """Enough of the lines or fields that are not plain ASCII to judge by."""
    sample, size = [], 0
    for piece in pieces:
        if not piece.isascii():
            sample.append(piece)
            size += len(piece)
            if size > _SAMPLE_BYTES:
                break
    return sample


def best_encoding(sample: list[bytes], declared: str | None = None) -> str:
    """A declared encoding is often wrong, so it only settles a close call."""
    if not sample:
        return "utf-8"
    # A few GB18030 words happen to be valid UTF-8, so short ones prove nothing unless all are.
    valid = sum(len(piece) for piece in sample if is_utf8(piece))
    if valid >= 0.8 * sum(map(len, sample)):
        return "utf-8"
    data = b"\n".join(sample)
    start = next(index for index, byte in enumerate(data) if byte > 127)
    data = data[max(start - 1, 0) :][: 2 * _SAMPLE_BYTES]

    def bits(encoding: str) -> float:
        odds = -_DECLARED_BONUS_BITS if encoding == declared else _RARE_PAGE_BITS if encoding in _RARE_PAGES else 0
        return text_bits(data.decode(encoding, "replace"), _LANGUAGES.get(encoding, "")) + odds

    return min((*CODE_PAGES, *filter(None, [declared]), *_RARE_PAGES, "utf-8"), key=bits)


def detect(file: BinaryIO, declared: str | None = None) -> str:
    """The encoding of a seekable file. All of it is tried as UTF-8, since the first odd byte may come late."""
    if marked := marked_encoding(file.read(4096)):
        return marked
    file.seek(0)
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        while block := file.read(_BLOCK_BYTES):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        file.seek(0)
        return best_encoding(sample_of(iter(lambda: file.readline(_LINE_BYTES), b"")), declared)
    return "utf-8"


def decode(data: bytes, name: str, encoding: str | None = None, declared: str | None = None) -> tuple[str, str]:
    """The text, with any byte-order mark still in it, and its encoding."""
    encoding = checked(encoding) if encoding else detect(io.BytesIO(data), declared)
    try:
        return data.decode(encoding), encoding
    except UnicodeError:
        raise undecodable(name, encoding) from None


def readable_name(name: str) -> str:
    """A file name whose bytes are not UTF-8, as it was most likely meant. An old archive leaves such names."""
    data = name.encode(errors="surrogateescape" if os.name == "posix" else "replace")
    return data.decode("utf-8" if is_utf8(data) else best_encoding([data]), "replace")
