"""What one run of annotating is asked to do."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ..errors import require_choice
from ..formats.book import ReadOptions
from ..formats.pages.document import PageLimits
from ..formats.safety import MAX_UNPACKED_BYTES
from ..messages import LANGUAGES
from ..options import OCR_MODES, Options
from .corrections import Corrections
from .finder import Finder


@dataclass(frozen=True)
class Task:
    options: Options
    lang: str = "en"
    strip: bool = False
    encoding: str | None = None
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES // 10
    ocr: str = "auto"
    pages: str | None = None
    progress: Callable[[int, int], None] | None = None  # pages done, and pages in all
    page_limits: PageLimits = field(default_factory=PageLimits)
    with_crops: bool = False
    corrections: Corrections | None = None  # take the place of the search

    def __post_init__(self) -> None:
        require_choice("lang", self.lang, LANGUAGES)
        require_choice("ocr", self.ocr, OCR_MODES)

    @property
    def reading(self) -> ReadOptions:
        return ReadOptions(self.encoding, max_unpacked_bytes=self.max_unpacked_bytes)

    def finder(self, document: str) -> Finder:
        return Finder(self.options, document)
