"""Plain text and Markdown with LaTeX."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ..errors import require_choice
from ..files.safety import MAX_UNPACKED_BYTES
from ..marks.kinds import with_choices
from ..messages import LANGUAGES
from ..options import OCR_MODES, Options, make_options
from ..own_tables import TablesArgument
from ..pages.document import PageLimits
from .finder import Finder
from .hits import Annotation
from .notes import with_line_numbers, with_notes, without_notes
from .spans import Spans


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

    def __post_init__(self) -> None:
        require_choice("lang", self.lang, LANGUAGES)
        require_choice("ocr", self.ocr, OCR_MODES)

    def finder(self, document: str) -> Finder:
        return Finder(self.options, document)


def annotate_plain(text: str, task: Task) -> Annotation:
    source, removed = without_notes(text)
    if task.strip:
        return Annotation(source, annotated=source, removed=removed)
    finder = task.finder(source)
    hits = finder.add(source)
    formulas = Spans(source)
    annotated = with_notes(source, ((formulas.next_free(hit.end), hit) for hit in hits), task.lang)
    return replace(
        finder.annotation(), hits=with_line_numbers(hits, (hit.start for hit in hits), source), annotated=annotated
    )


def annotate(
    text: str,
    *,
    system: str | None = None,
    feature: str | None = None,
    classes: str = "selected",
    tables: TablesArgument = None,
    lang: str = "en",
    **choices: str | None,
) -> Annotation:
    """Put a note after each old mark. The result's `annotated` is the new text."""
    return annotate_plain(text, Task(with_choices(make_options(system, feature, classes, tables), **choices), lang))


def strip_notes(text: str) -> str:
    """The text as it was before `annotate`."""
    return without_notes(text)[0]
