"""What annotating finds."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files.encoding import display_name
from ..marks.kinds import KINDS
from ..marks.protocol import Mark
from ..messages import translator

_ANSWER_KEYS = ("result", "finish")


@dataclass(frozen=True, slots=True)
class Hit(Mark):
    """A mark in a document. Offsets are in `Annotation.source`. Its answer is either `result` or `finish`."""

    place: str = ""

    def _under(self, key: str) -> Any:
        return self.answer if self.rules.hit_key == key else None

    @property
    def result(self) -> Any:
        return self._under("result")

    @property
    def finish(self) -> Any:
        return self._under("finish")

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        mark = Mark.to_dict(self, lang)
        answers = {key: mark["result"] if self.rules.hit_key == key else None for key in _ANSWER_KEYS}
        return {"place": self.place} | mark | answers


@dataclass
class Annotation:
    source: str  # the document's text, without notes
    hits: list[Hit] = field(default_factory=list)
    finish_mapping: str = "gost"
    unread: list[str] = field(default_factory=list)  # look like callouts, but name no class that we know
    annotated: str | None = None  # the text with its notes; a file has `output` instead
    output: Path | None = None
    encoding: str | None = None
    removed: int | None = None  # the notes taken out, when stripping

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "output": self.output and str(self.output),
            "encoding": self.encoding,
            "finish_mapping": self.finish_mapping,
            "hits": [hit.to_dict(lang) for hit in self.hits],
            "unread": self.unread,
            "annotated": self.annotated,
            "removed": self.removed,
        }

    def text(self, lang: str = "en") -> str:
        """A summary."""
        _ = translator(lang)
        lines = [_("Encoding: {encoding}", encoding=display_name(self.encoding))] if self.encoding else []
        if self.removed is not None:
            lines.append(_("Notes removed: {count}", count=self.removed))
        else:
            for kind in reversed(KINDS):
                lines += kind.summary([hit.answer for hit in self.hits if hit.rules is kind], lang)
        if self.unread:
            lines.append(
                _("Left unmarked, as they name no class that we know: {texts}", texts=", ".join(self.unread[:10]))
            )
        return "\n".join([*lines, _("Wrote {name}", name=self.output)] if self.output else lines)
