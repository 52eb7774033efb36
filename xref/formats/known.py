"""The list of formats, which every command goes by. Content counts before a name, since exports are often misnamed."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ..errors import FileError, UsageError
from ..extras import provide
from ..messages import Message, term
from . import signs
from .book import Book, ReadOptions
from .encoding import readable_name
from .safety import OLE_MAGIC, damaged, is_encrypted_office_file, protected, reading, too_large, wrong_suffix
from .signs import Probe, packs, starts

if TYPE_CHECKING:
    from .document import Document
    from .pages.document import PageLimits, Pages, PagesCopy
    from .sink import OurColumns, Sink
    from .text import Text

MAX_DOCUMENT_BYTES = 50_000_000


class Format(NamedTuple):
    """Readers are named as `module:function`, so that each is imported only for its own files."""

    name: str
    suffixes: str = ""
    sign: Callable[[Probe], object] = lambda probe: False
    table: str = ""  # opens it as a Book
    document: str = ""  # as a Document
    pages: str = ""  # as Pages
    sink: str = ""  # writes a list in it
    listed_as: str = ""  # the suffix of a converted list
    is_text: bool = False  # then it may also be read as plain text
    is_database: bool = False
    package: str = ""  # an optional one that it needs
    extra: str = ""  # that has it

    def has_suffix(self, path: Path) -> bool:
        return path.suffix.lower() in self.suffixes.split()


FORMATS = (
    Format("PDF", ".pdf", starts(rb"%PDF-"), pages="pdf.reader:Pdf"),
    Format("DjVu", ".djvu .djv", starts(rb"AT&TFORM"), pages="djvu:Djvu", package="djvu-rs", extra="djvu"),
    Format("picture", ".png .jpg .jpeg .tif .tiff .bmp .webp .heic .heif", signs.picture, pages="picture:Picture"),
    Format("GIF", ".gif .avif", starts(rb"GIF8|RIFF")),
    Format("SQLite", ".db .sqlite .sqlite3 .db3", starts(rb"SQLite format 3\0"), "database.sqlite:open_sqlite",
           sink="database.sqlite_sink:open_sink", listed_as=".db", is_database=True),
    Format("Word", ".docx .docm .dotx .dotm", packs(r"word/.*"), "word.document:read_tables", "word.document:open_word",
           listed_as=".xlsx"),
    Format("ODS", ".ods", packs(r"content\.xml"), "ods.reader:read_ods", listed_as=".xlsx"),
    Format("XLSX", ".xlsx .xlsm .xltx .xltm", signs.xlsx, "xlsx.reader:read_xlsx",
           sink="xlsx.sink:open_sink", listed_as=".xlsx"),
    Format("XLSB", sign=packs(r"xl/workbook\.bin")),
    Format("Apple Numbers", sign=packs(r"index/document\.iwa")),
    Format("ZIP", sign=packs(r".*")),
    Format("Microsoft Access", sign=starts(rb"\0\x01\0\0Standard (?:Jet|ACE) DB")),
    Format("Parquet", sign=signs.parquet),
    Format("XLS", ".xls", signs.xls, "xls:read_xls", listed_as=".xlsx"),
    Format("DBF", ".dbf", signs.dbf, "dbf.reader:read_dbf", listed_as=".csv"),
    Format("dBase II", sign=signs.dbase_2),
    Format("DXF", ".dxf", signs.dxf, document="dxf.document:Drawing", package="ezdxf", extra="dxf"),
    Format("DWG", ".dwg"),
    Format("RTF", sign=starts(rb"\{\\rtf")),
    Format("MHTML", sign=lambda probe: probe.text[:13].lower() == "mime-version:", is_text=True),
    Format("XML Spreadsheet", ".xml", signs.xml2003, "xml2003:read_xml2003", listed_as=".xlsx", is_text=True),
    Format("HTML", ".html .htm .xhtml", signs.html, "html.tables:read_html", "html.page:open_page", listed_as=".xlsx",
           is_text=True),
    Format("XML", sign=lambda probe: probe.text[:5].lower() == "<?xml", is_text=True),
    Format("JSON Lines", ".jsonl .ndjson", signs.json_lines, "json.reader:read_json_lines", sink="json.sink:open_sink",
           listed_as=".jsonl", is_text=True),
    Format("JSON", ".json", signs.json, "json.reader:read_json", listed_as=".jsonl", is_text=True),
    Format("CSV", ".csv .tsv .txt", table="csv.reader:read_csv", sink="csv.sink:open_sink", listed_as=".csv",
           is_text=True),
    Format("text", ".txt .md .tex", document="text:open_text", is_text=True),
)  # fmt: skip
_CSV, PLAIN_TEXT = FORMATS[-2:]


def suffixes(has: Callable[[Format], object]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(suffix for each in FORMATS if has(each) for suffix in each.suffixes.split()))


def _loaded(found: Format, name: str) -> Any:
    module, _, function = name.partition(":")
    if found.extra:
        provide(found.extra)
    try:
        return getattr(import_module(f".{module}", __package__), function)
    except ModuleNotFoundError:
        if not found.package:
            raise
        raise UsageError(
            Message(
                "missing_extra",
                "{format} needs the optional {package} package. Run: pip install {package}",
                format=found.name,
                package=found.package,
            )
        ) from None


def _by_content(probe: Probe, serves: Callable[[Format], object]) -> Format | None:
    if probe.head.startswith(OLE_MAGIC) and is_encrypted_office_file(probe.path):
        raise protected(probe.path)
    return next((each for each in FORMATS if serves(each) and each.sign(probe)), None)


def table_format(path: Path, options: ReadOptions = ReadOptions()) -> Format:  # noqa: B008 - frozen
    probe = Probe(path, options.max_unpacked_bytes)
    if not probe.head:
        raise FileError(Message("empty_file", "{name} is empty.", name=path.name))
    found = _by_content(probe, bool)
    if found and not found.table:
        if found.pages or found.document or found.name in ("ZIP", "XML"):
            raise FileError(
                Message(
                    "unknown_format",
                    "{name} is not a table that we read. Save it as CSV, XLSX, XLS, ODS, DBF or SQLite.",
                    name=path.name,
                )
            )
        raise FileError(
            Message(
                "unknown_format",
                "{name} is in the format {format}, which we do not read. Export the table as CSV or XLSX from the "
                "program that made it.",
                name=path.name,
                format=found.name,
            )
        )
    # A file named .xls is as often text.
    named = next((each for each in FORMATS if each.table and not each.is_text and each.has_suffix(path)), None)
    if not found and named and named.name not in ("XLS", "DBF"):
        raise damaged(path, term("it does not start as that format does; it may be encrypted"))
    return found or (named if named and named.name == "DBF" else _CSV)


def is_database(path: Path) -> bool:
    probe = Probe(path)
    return any(each.is_database and each.sign(probe) for each in FORMATS)


@contextmanager
def open_book(path: Path, options: ReadOptions, table: str | None = None) -> Iterator[Book]:
    found = table_format(path, options)
    read = _loaded(found, found.table)
    with reading(path):
        opened = read(path, options, table) if found.is_database else nullcontext(read(path, options))
    with opened as book:
        if not found.is_database:
            book.sheets = [replace(sheet, name=readable_name(sheet.name)) for sheet in book.sheets]
            book.listed_as = book.listed_as or found.listed_as
        yield book


def sink_format(target: Path) -> Format:
    found = next((each for each in FORMATS if each.sink and each.has_suffix(target)), None)
    if found is None:
        raise wrong_suffix(target, ".csv", ".tsv", ".xlsx", ".jsonl", ".db")
    return found


def holds_one_sheet(target: Path) -> bool:
    return sink_format(target).is_text


def open_sink(book: Book, target: Path, ours: "OurColumns") -> AbstractContextManager["Sink"]:
    found = sink_format(target)
    sink: AbstractContextManager[Sink] = _loaded(found, found.sink)(book, target, ours)
    return sink


def document_format(path: Path, options: ReadOptions, limits: "PageLimits") -> Format:
    """One that has `document` or `pages`."""
    probe = Probe(path, options.max_unpacked_bytes)
    named = next((each for each in FORMATS if (each.pages or each.document) and each.has_suffix(path)), None)
    found = _by_content(probe, lambda each: each.pages) or (named if named and named.pages else None)
    limit = limits.file_bytes if found else MAX_DOCUMENT_BYTES
    if probe.size > limit:
        raise too_large(path.name, limit)
    found = found or _by_content(probe, lambda each: each.document or not each.is_text)
    found = found or next((each for each in FORMATS if not each.table and each.has_suffix(path)), None) or named
    if found and found.name == "GIF":
        raise FileError(
            Message(
                "unknown_format",
                "{name} is a picture that we do not read. Save it as PNG, JPEG or TIFF.",
                name=path.name,
            )
        )
    found = found or PLAIN_TEXT
    is_packed_amiss = found.name == "Word" and not found.sign(probe)
    if not (found.document or found.pages) or is_packed_amiss or (found.is_text and probe.is_binary):
        raise FileError(
            Message(
                "unknown_format",
                "{name} is not a document that we read. Save it as text, HTML, DOCX, DXF or PDF.",
                name=path.name,
            )
        )
    return found


def annotated_suffix(source: Path) -> str:
    probe = Probe(source)
    return ".pdf" if any(f.pages and (f.sign(probe) or f.has_suffix(source)) for f in FORMATS) else source.suffix


def check_annotated_name(source: Path, found: Format, target: Path) -> None:
    """Word refuses a template or macros under another suffix, and no text should pass for a drawing."""
    is_same = target.suffix.lower() == source.suffix.lower()
    if found.pages:
        fits = target.suffix.lower() == ".pdf"
    elif found.is_text:
        fits = is_same or target.suffix.lower() not in (".pdf", *suffixes(lambda f: f.document and not f.is_text))
    else:
        fits = is_same or (found.has_suffix(target) and not found.has_suffix(source))
    if not fits:
        raise wrong_suffix(target, ".pdf" if found.pages else source.suffix or ".txt")


def open_document(path: Path, found: Format, options: ReadOptions) -> "Document":
    document: Document = _loaded(found, found.document)(path, options)
    return document


def open_pages(path: Path, found: Format, limits: "PageLimits") -> "Pages":
    pages: Pages = _loaded(found, found.pages)(path, limits)
    return pages


def copy_of(pages: "Pages", path: Path, limits: "PageLimits") -> "PagesCopy":
    """Whatever the pages came from, notes go into a PDF."""
    from .pdf.copy import PdfCopy

    return PdfCopy(pages, path, limits)


def text_document(text: str) -> "Text":
    from .text import Text

    return Text(text)
