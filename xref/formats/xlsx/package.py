"""Copying an XLSX package with some parts changed, and with the content type that its new name calls for."""

import re
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from ...errors import UsageError
from ...messages import Message
from ..book import column_index
from .parts import shared_part

_MAIN_TYPES = {
    ".xlsx": b"application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml",
    ".xltx": b"application/vnd.openxmlformats-officedocument.spreadsheetml.template.main+xml",
    ".xlsm": b"application/vnd.ms-excel.sheet.macroEnabled.main+xml",
    ".xltm": b"application/vnd.ms-excel.template.macroEnabled.main+xml",
}
_MAIN_TYPE = re.compile(b"|".join(map(re.escape, _MAIN_TYPES.values())))
_CHAIN_MENTION = re.compile(rb"<(\w+:|)(Override|Relationship)\s[^>]*calcChain[^>]*>(?:\s*</\1\2>)?")
_MACRO_PART = re.compile(r"vbaProject\.bin$|[/\\]macrosheets[/\\]", re.IGNORECASE)


def check_macros(archive: ZipFile, source: Path, target: Path) -> None:
    if target.suffix.lower() not in (".xlsm", ".xltm") and any(map(_MACRO_PART.search, archive.namelist())):
        raise UsageError(
            Message(
                "has_macros",
                "{name} has macros, which {output} cannot hold. End the output's name in .xlsm.",
                name=source.name,
                output=target.name,
            )
        )


def stale_chain(archive: ZipFile, columns: set[int]) -> str | None:
    """The list of formula cells, if we may write over one of them.

    Excel repairs a file whose list names a cell with no formula, but quietly makes a missing list again.
    """
    part = shared_part(archive, "calcChain")
    named = set(re.findall(rb"""\sr\s*=\s*["']([A-Z]+)""", archive.read(part))) if part else set()
    return part if columns.intersection(map(column_index, named)) else None


def _write_behind(out: IO[bytes], blocks: Iterable[bytes]) -> None:
    """zlib lets go of the interpreter, so each block is packed while the next is made."""
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as packer:
        writing = packer.submit(out.write, b"")
        for block in blocks:
            writing.result()
            writing = packer.submit(out.write, block)
        writing.result()


def copy_package(
    old: ZipFile, scratch: Path, suffix: str, changed: Mapping[str, Iterable[bytes]], chain: str | None = None
) -> None:
    """`chain` is a calculation chain to leave out."""
    main_type = _MAIN_TYPES.get(suffix.lower(), _MAIN_TYPES[".xlsx"])
    with ZipFile(scratch, "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in dict.fromkeys(old.namelist()):
            if name == chain:
                continue
            # Our cells can make a sheet dozens of times longer, and a part over 2 GB must be announced.
            large = old.getinfo(name).file_size > (50_000_000 if name in changed else 2_000_000_000)
            with old.open(name) as part, new.open(name, "w", force_zip64=large) as out:
                if name.lower() == "[content_types].xml" or (chain and name.lower().endswith(".rels")):
                    xml = _MAIN_TYPE.sub(main_type, part.read())
                    out.write(_CHAIN_MENTION.sub(b"", xml) if chain else xml)
                elif name in changed:
                    _write_behind(out, changed[name])
                else:
                    out.writelines(iter(partial(part.read, 1 << 20), b""))
