"""Small PDFs with every character placed by hand."""

import math
from io import BytesIO

from pypdf import PdfWriter

from xref.formats.pdf.writer import Entry, ObjectWriter, pdf_object, stream

# Courier is 0.6 of its size wide. Its Latin letters stand in for the Cyrillic ones that the file says they are.
_CODES = dict(zip("АХСШваолсдкпт", "AXCWbaoncgkum", strict=True))
_TO_UNICODE = (
    "begincmap 1 begincodespacerange <00> <ff> endcodespacerange "
    f"{len(_CODES)} beginbfchar {' '.join(f'<{ord(code):02x}> <{ord(char):04x}>' for char, code in _CODES.items())} "
    "endbfchar endcmap"
)


def text(x, y, words, size=10, font="Plain"):
    codes = words.translate(str.maketrans(_CODES)).encode("latin-1").hex()
    return f"BT /{font} {size} Tf {x} {y} Td <{codes}> Tj ET "


def rule(x0, y0, x1, y1):
    return f"0.5 w {x0} {y0} m {x1} {y1} l S "


def turned(degrees, content):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return f"q {cos:.5f} {sin:.5f} {-sin:.5f} {cos:.5f} 300 300 cm 1 0 0 1 -100 -500 cm {content} Q "


SCAN = "q 600 0 0 600 0 0 cm /Scan Do Q "


def write_pdf(path, *contents, xref_stream=False, **page_entries):
    with path.open("wb") as file:
        file.write(b"%PDF-1.5\n")
        writer = ObjectWriter(file)
        font = {"/Type": "/Font", "/Subtype": "/Type1"}
        plain = font | {"/BaseFont": "/Courier", "/Encoding": "/WinAnsiEncoding"}
        plain["/ToUnicode"] = writer.write(stream({}, _TO_UNICODE.encode()))
        picture = {
            "/Subtype": "/Image",
            "/Width": 1,
            "/Height": 1,
            "/ColorSpace": "/DeviceGray",
            "/BitsPerComponent": 8,
        }
        resources = {
            "/Font": {"/Plain": writer.write(plain), "/Symbol": writer.write(font | {"/BaseFont": "/Symbol"})},
            "/XObject": {"/Scan": writer.write(stream(picture, b"\xf0"))},
        }
        tree = writer.reserve()
        page = {"/Type": "/Page", "/Parent": tree, "/MediaBox": [0, 0, 600, 600], "/Resources": resources}
        page["/Annots"] = writer.write([writer.write({"/Subtype": "/Square", "/Rect": [0, 0, 9, 9]})])
        page |= {f"/{key}": value for key, value in page_entries.items()}
        pages = [writer.write(page | {"/Contents": writer.write(stream({}, body.encode()))}) for body in contents]
        if xref_stream:  # such files keep their pages in object streams
            packed = BytesIO(b"%d 0 " % (last := writer.reserve()).idnum)
            layout = {"/Type": "/ObjStm", "/N": 1, "/First": packed.seek(0, 2)}
            pdf_object(page | {"/Contents": writer.write(stream({}, contents[-1].encode()))}).write_to_stream(packed)
            writer.entries[last.idnum] = Entry(2, writer.write(stream(layout, packed.getvalue())).idnum, 0)
            pages[-1] = last
        writer.write({"/Type": "/Pages", "/Kids": pages, "/Count": len(pages)}, tree)
        writer.finish({"/Root": writer.write({"/Type": "/Catalog", "/Pages": tree})}, xref_stream)
    return path


def resaved(source, target, change):
    writer = PdfWriter(clone_from=source)
    change(writer)
    writer.write(target)
    return target
