"""Reading a drawing's marks from a file, and writing its sheet."""

from pathlib import Path

from ..annotation.notes import without_notes
from ..annotation.run import document_format, read_document
from ..annotation.text import Task
from ..conversion import Marks, read_marks
from ..errors import require_choice
from ..files.encoding import decode
from ..files.safety import atomic, reading, wrong_suffix
from ..keeping import PathArgument, protect
from ..marks.reader import ignored
from ..messages import LANGUAGES
from ..options import Options
from ..reading.place import Place
from .page import sheet_page


def read_file(path: Path, options: Options) -> Marks:
    """Plain text is read as if typed. Any other document gives the marks that `annotate` finds in it."""
    task = Task(options)
    if document_format(path, task) == "text":
        with reading(path):
            text = decode(path.read_bytes(), path.name)[0]
        return read_marks(without_notes(text)[0].lstrip("\ufeff"), options)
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
