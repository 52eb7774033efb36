"""Adding our comments to a Word file, and taking out those that nobody has touched."""

import re
import zlib
from collections.abc import Callable, Container
from itertools import count
from typing import Any

from .package import Package, W

AUTHOR = "fitxref"
_INITIALS, _UNSIGNED_INITIALS = "fit", "xref"  # the first release wrote no checksum
_PARAGRAPH_ID = "{http://schemas.microsoft.com/office/word/2010/wordml}paraId"
_W15 = "{http://schemas.microsoft.com/office/word/2012/wordml}"
_MARKS = (f"{W}commentRangeStart", f"{W}commentRangeEnd", f"{W}commentReference")
_ADDITIONS = (f"{W}drawing", f"{W}pict", f"{W}object", f"{W}tbl", f"{W}strike", f"{W}dstrike", f"{W}sym")
_NOTE_END = re.compile(r"(?:[).。）?？]|ISO(?: [\d.]+)? \S+|→ \S+)\Z")


def new_element(beside: Any, tag: str, **attributes: str) -> Any:
    return beside.makeelement(W + tag, {W + name: value for name, value in attributes.items()})


def _squeezed(text: str) -> str:
    """Editors store tabs, breaks and spaces in their own ways."""
    return "".join(text.split())


def _checksum(text: str) -> str:
    return f"#{zlib.crc32(_squeezed(text).encode()) & 0xFFFFFF:06x}"


def _is_unedited(comment: Any, wordings: Callable[[], Container[str]]) -> bool:
    text = "".join(element.text or "" for element in comment.iter(f"{W}t")).strip()
    if next(comment.iter(*_ADDITIONS), None) is not None:
        return False
    if text[-7:] == _checksum(text[:-7]):
        return True
    if comment.get(f"{W}initials") != _UNSIGNED_INITIALS:
        return False
    # An editor that saves a comment gives it a style and a reference mark. After that, only its words can tell.
    never_saved = [element.tag for element in comment.iterdescendants()] == [f"{W}p", f"{W}r", f"{W}t"]
    return bool(never_saved and _NOTE_END.search(text)) or _squeezed(text) in wordings()


def _paragraph_ids(comment: Any) -> set[str]:
    return {paragraph.get(_PARAGRAPH_ID) for paragraph in comment.iter(f"{W}p")} - {None}


class Comments:
    def __init__(self, package: Package) -> None:
        self._package, self._part = package, package.part("comments")
        self._existing = package.root(self._part).findall(f"{W}comment") if self._part else []
        self._numbers = count(max((int(comment.get(f"{W}id", 0)) for comment in self._existing), default=-1) + 1)

    def _answered(self) -> set[str]:
        """The paragraphs of comments that have a reply, are one, or are marked as done ([MS-DOCX], commentEx)."""
        part, found = self._package.part("commentsExtended"), set()
        for entry in self._package.root(part) if part else ():
            parent = entry.get(f"{_W15}paraIdParent")
            if parent or entry.get(f"{_W15}done") in ("1", "true", "on"):
                found |= {parent, entry.get(f"{_W15}paraId")}
        return found

    def _forget(self, ids: set[str]) -> None:
        """Word lists each comment in three more parts: by its paragraph, and then by a lasting id."""
        for kind in ("commentsExtended", "commentsIds", "commentsExtensible"):
            if part := self._package.part(kind):
                for entry in list(self._package.root(part)):
                    own = {value for name, value in entry.items() if name.endswith(("}paraId", "}durableId"))}
                    if own & ids:
                        ids |= own
                        entry.getparent().remove(entry)
                        self._package.changed.add(part)

    def remove_ours(self, notes: Callable[[], list[str]]) -> int:
        """`notes` gives all that we might write on this document, to compare unsigned comments with."""
        known: set[str] = set()

        def wordings() -> set[str]:
            if not known:
                known.update(map(_squeezed, ["", *notes()]))
            return known

        answered = self._answered()
        ours = {
            comment.get(f"{W}id"): comment
            for comment in self._existing
            if comment.get(f"{W}author") == AUTHOR
            and not _paragraph_ids(comment) & answered
            and _is_unedited(comment, wordings)
        }
        if not ours or not self._part:
            return 0
        for comment in ours.values():
            comment.getparent().remove(comment)
        self._forget(set().union(*map(_paragraph_ids, ours.values())))
        for mark in list(self._package.root(self._package.main).iter(*_MARKS)):
            if mark.get(f"{W}id") in ours:
                parent = mark.getparent()
                parent.remove(mark)
                if parent.tag == f"{W}r" and all(child.tag == f"{W}rPr" for child in parent):
                    parent.getparent().remove(parent)
        self._package.changed |= {self._part, self._package.main}
        return len(ours)

    def add(self, first: Any, last: Any, text: str) -> None:
        self._part = self._part or self._package.add_comments_part()
        self._package.changed |= {self._part, self._package.main}
        root, number = self._package.root(self._part), str(next(self._numbers))
        root.append(inner := new_element(root, "comment", id=number, author=AUTHOR, initials=_INITIALS))
        for tag in ("p", "r", "t"):
            inner.append(new_element(root, tag))
            inner = inner[0]
        inner.text = f"{text} {_checksum(text)}"
        # Word allows no comment inside a text box, so the run that holds the box takes it.
        boxed = list(first.iterancestors(f"{W}r"))
        first, last = (boxed[-1], boxed[-1]) if boxed else (first, last)
        first.addprevious(new_element(root, "commentRangeStart", id=number))
        reference = new_element(root, "r")
        reference.append(new_element(root, "commentReference", id=number))
        last.addnext(reference)
        last.addnext(new_element(root, "commentRangeEnd", id=number))
