"""Convert ОСТ and GB 159-59 fits to ISO 286. The names in __all__ are the public surface; see docs/library.md."""

from .conversion import convert
