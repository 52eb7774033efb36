"""Reading a drawing's marks from a file, and writing its sheet."""

from pathlib import Path

from ..annotation.run import read_document
from ..annotation.task import Task
from ..conversion import Marks, read_marks
from ..errors import require_choice
from ..formats.known import PLAIN_TEXT, document_format, open_document
from ..formats.safety import atomic, wrong_suffix
from ..keeping import PathArgument, protect
from ..marks.reader import ignored
from ..messages import LANGUAGES
from ..options import Options
from ..reading.place import Place
from .page import sheet_page


def read_file(path: Path, options: Options) -> Marks:
    """Plain text is read as if typed. Any other document gives the marks that `annotate` finds in it."""
    task = Task(options)
    if document_format(path, task.reading, task.page_limits) is PLAIN_TEXT:
        return read_marks(open_document(path, PLAIN_TEXT, task.reading).paragraphs[0].text.lstrip("\ufeff"), options)
    found = read_document(path, task)
    spans = ((hit.start, hit.end) for hit in found.hits)
    return Marks(found.source, tuple(found.hits), ignored(found.source, spans), Place.PROSE)


def write_sheet(marks: Marks, output: PathArgument, *, title: str = "", lang: str = "en") -> None:
    """Write what `read` found as one HTML page that prints on A4. `title` is the drawing's number."""
    require_choice("lang", lang, LANGUAGES)
    target = Path(output)
    if target.suffix.lower() not in (".html", ".htm"):
        raise wrong_suffix(target, ".html")
    protect([target])
    with atomic(target) as scratch:
        scratch.write_bytes(sheet_page(marks, title, lang).encode(errors="replace"))
