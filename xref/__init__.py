"""Convert ОСТ and GB 159-59 fits to ISO 286. The names in __all__ are the public surface; see docs/library.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .conversion import convert, read
from .errors import CalloutError, FileError, UsageError, XrefError
from .limits.legacy import Tables
from .marks.fit.result import Fit, Match, Part, Result
from .own_tables import load_tables

if TYPE_CHECKING:
    from .annotation.run import annotate_file
    from .annotation.running_text import annotate, strip_notes
    from .batch.library import convert_file
    from .marks.fit.name_search import search
    from .verify.audit import audit_tables
    from .verify.export import export_tables
    from .verify.learn import learn_tables
    from .verify.proof import write_proof
    from .workshop.chain import chain
    from .workshop.check import check
    from .workshop.design import design
    from .workshop.gauge import gauge
    from .workshop.identify import identify

# Imported on first use, so that converting one callout starts quickly.
_LAZY = {
    "annotate": "annotation.running_text",
    "annotate_file": "annotation.run",
    "audit_tables": "verify.audit",
    "chain": "workshop.chain",
    "check": "workshop.check",
    "convert_file": "batch.library",
    "design": "workshop.design",
    "export_tables": "verify.export",
    "gauge": "workshop.gauge",
    "identify": "workshop.identify",
    "learn_tables": "verify.learn",
    "search": "marks.fit.name_search",
    "strip_notes": "annotation.running_text",
    "write_proof": "verify.proof",
}

__all__ = [
    "CalloutError",
    "FileError",
    "Fit",
    "Match",
    "Part",
    "Result",
    "Tables",
    "UsageError",
    "XrefError",
    "annotate",
    "annotate_file",
    "audit_tables",
    "chain",
    "check",
    "convert",
    "convert_file",
    "design",
    "export_tables",
    "gauge",
    "identify",
    "learn_tables",
    "load_tables",
    "read",
    "search",
    "strip_notes",
    "write_proof",
]


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f".{_LAZY[name]}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
