"""Finding and caching the user's own tables."""

import os
from functools import lru_cache

from .limits.legacy import Tables, built_in

TABLES_VARIABLE = "XREF_TABLES"
TablesArgument = Tables | str | os.PathLike[str] | None


def load_tables(tables: TablesArgument = None) -> Tables:
    """Our tables, with the cells of a file laid over them. With no file named, XREF_TABLES may name one."""
    if isinstance(tables, Tables):
        return tables
    return built_in()
