"""Opening files within limits, and writing them whole or not at all."""

import errno
import os
import shutil
import sys
import time
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import FileError, UsageError, XrefError
from ..messages import Message

MAX_CELL_CHARACTERS = 131_072  # the csv module's own limit
MAX_UNPACKED_BYTES = 2_000_000_000
# Real workbooks unpack to 5–60 times their size. Past this ratio and size, a file is a zip bomb.
MAX_UNPACK_RATIO, SUSPECT_BYTES = 200, 20_000_000
ZIP_MAGIC, OLE_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()  # seconds


def damaged(path: Path, detail: object) -> FileError:
    return FileError(
        Message(
            "damaged_file",
            "{name} is damaged or is not what its name says ({detail}). Save it again from the program that made it.",
            name=path.name,
            detail=detail if isinstance(detail, Message) else str(detail)[:200] or type(detail).__name__,
        )
    )


def protected(path: Path) -> FileError:
    return FileError(
        Message("password_protected", "{name} is password-protected. Save a copy without a password.", name=path.name)
    )


def cell_too_long(path: Path) -> FileError:
    return FileError(
        Message(
            "too_large",
            "A cell in {name} is over the limit of {limit} characters. Shorten it, or look for a quote left open.",
            name=path.name,
            limit=MAX_CELL_CHARACTERS,
        )
    )


def wrong_suffix(path: Path, *suffixes: str) -> UsageError:
    return UsageError(
        Message("unknown_format", "End the name {name} in {suffixes}.", name=path.name, suffixes=", ".join(suffixes))
    )


def too_large(name: str, limit_bytes: int) -> FileError:
    return FileError(
        Message("too_large", "{name} is over the limit of {limit} MB. Split it.", name=name, limit=limit_bytes // 10**6)
    )


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Report the system's refusal to read a file as our own error."""
    try:
        yield
    except FileNotFoundError:
        raise FileError(Message("no_file", "There is no file {name}. Check the name.", name=str(path))) from None
    except OSError as error:
        raise FileError(
            Message(
                "unreadable_file",
                "Cannot read {name}: {reason}. If another program has it open, close it there.",
                name=str(path),
                reason=error.strerror or str(error),
            )
        ) from error


@contextmanager
def parsing(path: Path) -> Iterator[None]:
    """Format libraries raise all sorts on a damaged file, down to a Rust panic, which is no Exception."""
    try:
        yield
    except (XrefError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:
        raise damaged(path, error) from error


def cannot_write(path: Path | str, reason: object) -> FileError:
    return FileError(
        Message(
            "unwritable_file",
            "Cannot write {name}: {reason}. Nothing was changed. Close it in other programs, free some space, "
            "or choose another place.",
            name=str(path),
            reason=str(reason),
        )
    )


def checked_zip_names(path: Path, max_unpacked: int) -> list[str]:
    """The entries of an office file whose size and checksums are sound. This unpacks all of it, so ask once."""
    try:
        with zipfile.ZipFile(path) as archive:
            entries = archive.infolist()
            if any(entry.flag_bits & 1 for entry in entries):
                raise protected(path)
            unpacked = sum(entry.file_size for entry in entries)
            limit = min(max_unpacked, max(SUSPECT_BYTES, MAX_UNPACK_RATIO * path.stat().st_size))
            if unpacked > limit:
                raise FileError(
                    Message(
                        "too_large",
                        "{name} unpacks to {size} MB, over the limit of {limit} MB for it. Split it, or save it as "
                        "text.",
                        name=path.name,
                        size=unpacked // 10**6,
                        limit=limit // 10**6,
                    )
                )
            if bad_entry := archive.testzip():
                raise damaged(path, bad_entry)
            return archive.namelist()
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise damaged(path, error) from error


def is_encrypted_office_file(path: Path) -> bool:
    """Office wraps a password-protected XLSX or DOCX in an OLE file that has this stream."""
    import mmap

    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        return content.find("EncryptedPackage".encode("utf-16-le")) >= 0


def refuse_overwrite(source: Path, target: Path) -> None:
    if source.resolve() == target.resolve() or (target.exists() and source.exists() and source.samefile(target)):
        raise FileError(
            Message("same_file", "Writing {name} would overwrite a file in use. Choose another name.", name=str(target))
        )


def unused_name(source: Path, tag: str, suffix: str) -> Path:
    """A name beside `source` that no file has yet."""
    target, number = source.with_name(f"{source.stem}_{tag}{suffix}"), 1
    while target.exists():
        number += 1
        target = source.with_name(f"{source.stem}_{tag}_{number}{suffix}")
    return target


def _patiently(step: Callable[[], object]) -> None:
    """On Windows, a virus scanner or an indexer holds a file for a moment after it is written."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


def _require_replaceable(path: Path) -> None:
    """Windows replaces no file that is open or read-only. Asking first spares the work, and any other outputs."""
    if sys.platform == "win32":
        if not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        _patiently(lambda: path.rename(path))  # changes nothing, but needs the same right


@contextmanager
def atomic(target: Path) -> Iterator[Path]:
    """A scratch file that takes the target's place only if the block finishes."""
    final = target.resolve()  # write through a link, not over it
    scratch = final.with_name(f".{final.name[:40]}.{os.urandom(4).hex()}.part")
    try:
        if final.is_file():
            _require_replaceable(final)
        elif final.exists():
            raise cannot_write(target, "not a regular file")
        scratch.touch(exist_ok=False)
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        if final.exists():
            shutil.copymode(final, scratch)
        _patiently(lambda: scratch.replace(final))
    except OSError as error:
        raise cannot_write(target, error.strerror or error) from error
    finally:
        with suppress(OSError):
            scratch.unlink()
