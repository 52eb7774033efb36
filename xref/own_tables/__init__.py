"""The user's own tables: finding the file, and reading it again only when it changes."""

import os
from functools import lru_cache

from ..limits.legacy import Tables, built_in

TABLES_VARIABLE = "XREF_TABLES"
TablesArgument = Tables | str | os.PathLike[str] | None


def tables_path(tables: TablesArgument) -> str | None:
    """The file that an argument, or else the environment, names."""
    if isinstance(tables, Tables):
        return None
    return (os.environ.get(TABLES_VARIABLE) if tables is None else os.fspath(tables)) or None


def load_tables(tables: TablesArgument = None) -> Tables:
    """Our tables, with the cells of a file laid over them. With no file named, XREF_TABLES may name one."""
    path = tables_path(tables)
    if path is None:
        return tables if isinstance(tables, Tables) else built_in()
    try:
        status = os.stat(path)
    except OSError:
        return _load(path, None)  # which says what is wrong
    return _load(path, (status.st_ino, status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=8)
def _load(path: str, version: object) -> Tables:
    from .sheets import read_own_cells

    return Tables(read_own_cells(path))
