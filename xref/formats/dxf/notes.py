"""Putting notes into a drawing's bytes, and taking them out.

A note is known by its layer and by the checksum that ends it, which both outlive a save in another program. The first
note also lists what else was changed, with a checksum of the original file.
"""

import itertools
import re
import textwrap
import zlib
from collections.abc import Iterator
from contextlib import suppress

from .file import R12, R2000, DrawingFile, Edit, Pairs, Record, replacing
from .labels import LINE_PITCH
from .layout import Note
from .text import declared_encoding, unescaped

LAYER, APPLICATION = b"XREF_NOTES", b"FITXREF"
_ENTRIES = {"LAYER": LAYER, "STYLE": LAYER, "APPID": APPLICATION}
_SUBCLASSES = {"LAYER": "AcDbLayerTableRecord", "STYLE": "AcDbTextStyleTableRecord", "APPID": "AcDbRegAppTableRecord"}
_NAMED_BY = {"LAYER": 8, "STYLE": 7, "APPID": 1001}
_POINTERS = frozenset((*range(330, 370), 1005))
_MAX_STRING_BYTES = 250
_LINE_CHARACTERS = 35  # that many \U+XXXX escapes still fit in a string
_MAX_NOTE_LINES = 500
_UNDO = re.compile(rb"fitxref (\w+) (\w*)")
_MAGENTA = 6


def _checksum(text: str) -> str:
    return f"#{zlib.crc32(''.join(text.split()).encode(errors='replace')) & 0xFFFFFF:06x}"


def signed_lines(texts: list[str]) -> list[str]:
    safe = [re.sub("%(?=%)", "% ", text).translate(str.maketrans("\\{}^", "/()'")) for text in texts]
    safe = [re.sub("[\0-\x1f\U00010000-\U0010ffff]", " ", text) for text in safe]
    lines = [line for text in safe for line in textwrap.wrap(text, _LINE_CHARACTERS, break_on_hyphens=False)]
    checksum = _checksum("".join(lines))
    fits = len(lines[-1]) + len(checksum) < _LINE_CHARACTERS
    return [*lines[:-1], f"{lines[-1]} {checksum}"] if fits else [*lines, checksum]


def _table(file: DrawingFile, kind: str) -> Record | None:
    return next((table for table in file.find("TABLE") if file.name(table) == kind.encode()), None)


def _entry(file: DrawingFile, kind: str) -> Record | None:
    return next((entry for entry in file.find(kind) if file.name(entry) == _ENTRIES[kind]), None)


def _closing(file: DrawingFile, record: Record, kind: str) -> Record:
    return next(other for other in file.records if other.start > record.start and other.kind in (kind, "ENDSEC"))


class _Writer:
    def __init__(self, file: DrawingFile, encoding: str) -> None:
        self._file = file
        declared = declared_encoding(file)
        # Where the header names the wrong page, only escapes look right in every program.
        self._page = declared if declared and encoding in (declared, "gb18030" * (declared == "gbk")) else "ascii"
        self._modern = file.version > R12
        self._has_xdata = file.version >= R12 or file.binary
        used = [tag.raw for record in file.records for tag in file.tags(record) if tag.code in (5, 105)]
        numbers = [int(raw, 16) for raw in used if re.fullmatch(rb"\s*[0-9A-Fa-f]{1,16}\s*", raw)]
        self._has_handles = self._modern or len(numbers) > ("$HANDSEED" in file.header)
        # $HANDSEED is a group 5 too. Without it, readers number from 1 whatever has no handle, so leave them room.
        room = 0 if "$HANDSEED" in file.header else len(file.records) + 0x1000
        self._handles = itertools.count(max(numbers, default=0) + room + 1)
        self._edits: list[Edit] = []
        self._undo = [b"original %08x" % zlib.crc32(file.data)]
        self._ends = {record.parent: record for record in file.find("ENDBLK", "BLOCKS")}
        self._ends[None] = next(iter(file.find("ENDSEC", "ENTITIES")), file.records[-1])

    def _handle(self) -> str:
        return f"{next(self._handles):X}"

    def _record(self, kind: str, handle: str, owner: bytes, body: Pairs) -> bytes:
        head: Pairs = [(0, kind), *body[:1]] if kind == "TABLE" else [(0, kind)]
        if self._modern or (self._has_handles and kind in ("TEXT", *_ENTRIES)):
            head.append((5, handle))
        if self._modern and owner:
            head.append((330, owner))
        rest = body[kind == "TABLE" :]
        return self._file.encoded(head + [(code, value) for code, value in rest if self._modern or code != 100])

    def _entry_body(self, kind: str) -> Pairs:
        body: Pairs = [(100, "AcDbSymbolTableRecord"), (100, _SUBCLASSES[kind]), (2, _ENTRIES[kind]), (70, 0)]
        if kind == "STYLE":  # the default font has no Cyrillic
            body += [(40, 0.0), (41, 1.0), (50, 0.0), (71, 0), (42, 2.5), (3, "arial.ttf"), (4, "")]
        if kind == "LAYER":
            body += [(62, _MAGENTA), (6, "CONTINUOUS")]
            plot_style = next(filter(None, (self._file.raw(layer, 390) for layer in self._file.find("LAYER"))), b"")
            if self._file.version >= R2000 and plot_style:  # AutoCAD refuses a layer without one
                body += [(370, -3), (390, plot_style)]
        return body

    def _add_entries(self) -> None:
        file, new_tables = self._file, b""
        for kind in _ENTRIES:
            if _entry(file, kind) or (kind == "APPID" and not self._has_xdata):
                continue
            table = _table(file, kind)
            owner = file.raw(table, 5) if table else self._handle().encode()
            entry = self._record(kind, self._handle(), owner, self._entry_body(kind))
            count = table and file.tag(table, 70)
            self._undo.append(
                b"%s %s" % (kind.encode(), count.raw.hex().encode() if count else b"" if table else b"new")
            )
            if not table:
                new_tables += self._record(
                    "TABLE", owner.decode(), b"0", [(2, kind), (100, "AcDbSymbolTable"), (70, 1)]
                )
                new_tables += entry + file.encoded([(0, "ENDTAB")])
                continue
            end = _closing(file, table, "ENDTAB").start
            self._edits.append(Edit(end, end, entry))
            if count:
                self._edits.append(replacing(count, file.written(70, min(int(file.number(count)) + 1, 32767))))
        if ends := file.find("ENDSEC"):
            self._edits.append(Edit(ends[0].start, ends[0].start, new_tables))
        else:
            start = next(record.start for record in file.records if record.section in ("BLOCKS", "ENTITIES"))
            section = file.encoded([(0, "SECTION"), (2, "TABLES")]) + new_tables + file.encoded([(0, "ENDSEC")])
            self._edits.append(Edit(start, start, section))
            self._undo.append(b"TABLES new")

    def _characters(self, text: str) -> Iterator[bytes]:
        for char in text:
            raw = char.encode(self._page, "ignore")
            # The second byte of a Chinese character may be a backslash or a brace.
            yield raw if char.isascii() or (raw and min(raw) > 127) else b"\\U+%04X" % ord(char)

    def _bodies(self, note: Note) -> Iterator[Pairs]:
        x, y, z = note.top_left.xyz
        if not self._modern:  # R12 has no MTEXT
            for row, line in enumerate(note.lines):
                baseline = y - note.height * (1 + LINE_PITCH * row)
                yield [(10, x), (20, baseline), (30, z), (40, note.height), (1, b"".join(self._characters(line)))]
            return
        chunks = [b""]
        for row, line in enumerate(note.lines):
            for raw in (b"\\P" * bool(row), *self._characters(line)):
                if len(chunks[-1] + raw) > _MAX_STRING_BYTES:
                    chunks.append(b"")
                chunks[-1] += raw
        place: Pairs = [(100, "AcDbMText"), (10, x), (20, y), (30, z), (40, note.height), (41, 0.0), (71, 1), (72, 1)]
        yield [*place, *((3, chunk) for chunk in chunks[:-1]), (1, chunks[-1])]

    def _undo_tags(self) -> Pairs:
        tags: Pairs = [(1000 if self._has_xdata else 999, b"fitxref " + step) for step in self._undo]
        self._undo = []
        return [(1001, APPLICATION), *tags] if tags and self._has_xdata else tags

    def written(self, notes: list[Note]) -> bytes:
        file = self._file
        self._add_entries()
        seed = file.header.get("$HANDSEED") if self._has_handles else None
        if seed:
            self._undo.append(b"HANDSEED " + seed.raw.hex().encode())
        for note in notes:
            callout = note.callout.leader or note.callout
            space: Pairs = [(code, tag.raw) for code in (67, 410) if (tag := file.tag(callout, code))]
            end = (self._ends.get(callout.parent) or _closing(file, callout, "BLOCK")).start
            for body in self._bodies(note):
                tags: Pairs = [(100, "AcDbEntity"), *space, (8, LAYER), *body, (7, LAYER), *self._undo_tags()]
                entity = self._record("MTEXT" if self._modern else "TEXT", self._handle(), file.raw(callout, 330), tags)
                self._edits.append(Edit(end, end, entity))
        if seed:
            self._edits.append(replacing(seed, self._handle().encode()))
        return file.edited(self._edits)


def with_notes(file: DrawingFile, notes: list[Note], encoding: str) -> bytes:
    return _Writer(file, encoding).written(notes) if notes else file.data


def _is_signed(raw: bytes, encodings: list[str]) -> bool:
    texts = (unescaped(raw.decode(encoding, "replace")).replace("\\P", " ").strip() for encoding in encodings)
    return any(text[-7:] == _checksum(text[:-7]) for text in texts)


def _our_notes(file: DrawingFile, encoding: str) -> Iterator[list[Record]]:
    """Each note's records. In R12 there is one for each line."""
    encodings = [encoding, declared_encoding(file) or encoding]
    lines: dict[Record, bytes] = {}
    for record in file.records:
        if record.kind not in ("TEXT", "MTEXT"):
            continue
        tags = list(file.tags(record))
        if any(name.raw == APPLICATION and mark.raw == b"note" for name, mark in itertools.pairwise(tags)):
            yield [record]  # as earlier versions marked them, with no checksum
        elif file.name(record, 8) == LAYER:
            own = itertools.takewhile(lambda tag: tag.code != 101, tags)
            lines[record] = b"".join(tag.raw for tag in own if tag.code in (1, 3))
            if re.search(rb"#[0-9a-f]{6}\s*$", lines[record]):
                pending = list(lines)[-_MAX_NOTE_LINES:]
                runs = (pending[first:] for first in range(len(pending)))
                yield next((run for run in runs if _is_signed(b"".join(lines[line] for line in run), encodings)), [])
                lines = {}


def _original(file: DrawingFile, notes: list[Record]) -> bytes | None:
    """The bytes that were annotated, if nothing but our own changes has happened to them."""
    steps = (_UNDO.match(tag.raw) for note in notes for tag in file.tags(note) if tag.code in (999, 1000))
    undo = {step[1].decode(): step[2].decode() for step in steps if step}
    edits = [Edit(note.start, note.end) for note in notes]
    with suppress(ValueError):
        for kind in undo.keys() & _ENTRIES.keys():
            entry, table = _entry(file, kind), _table(file, kind)
            if not (entry and table):
                return None
            edits.append(Edit(entry.start, entry.end))
            if undo[kind] == "new":
                edits.append(Edit(table.start, _closing(file, table, "ENDTAB").end))
            elif count := file.tag(table, 70):
                edits.append(replacing(count, bytes.fromhex(undo[kind])))
        if "TABLES" in undo:
            edits += [Edit(record.start, record.end) for record in file.records if record.section == "TABLES"]
        if "HANDSEED" in undo and "$HANDSEED" in file.header:
            edits.append(replacing(file.header["$HANDSEED"], bytes.fromhex(undo["HANDSEED"])))
    data = file.edited(edits)
    return data if undo.get("original") == f"{zlib.crc32(data):08x}" else None


def _pruned(file: DrawingFile, notes: list[Record]) -> bytes:
    """Without the notes, the objects that they own, and those table entries of ours that nothing else uses."""
    gone, handles = set(notes), {file.name(note, 5) for note in notes} - {b""}
    objects = {record: file.name(record, 330) for record in file.records if record.section == "OBJECTS"}
    while owned := {record for record, owner in objects.items() if owner in handles} - gone:
        gone |= owned
        handles |= {file.name(record, 5) for record in owned} - {b""}
    used = {
        (330 if tag.code in _POINTERS else tag.code, tag.raw.strip().upper())
        for record in file.records
        if record not in gone
        for tag in file.tags(record)
        if tag.code in _POINTERS or tag.code in _NAMED_BY.values()
    }
    for kind, name in _ENTRIES.items():
        if (entry := _entry(file, kind)) and not used & {(_NAMED_BY[kind], name), (330, file.name(entry, 5))}:
            gone.add(entry)
    return file.edited(Edit(record.start, record.end) for record in gone)


def without_notes(file: DrawingFile, encoding: str) -> tuple[bytes, int]:
    """The drawing, and how many notes were removed."""
    named = re.search(b"(?i)%s|%s" % (LAYER, APPLICATION), file.data)
    notes = [note for note in _our_notes(file, encoding) if note] if named else []
    records = [record for note in notes for record in note]
    return (_original(file, records) or _pruned(file, records) if notes else file.data), len(notes)
