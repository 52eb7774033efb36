"""What annotating finds."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..files.encoding import display_name
from ..marks.fit.result import Result, describe_zone
from ..messages import translator
from ..present.blocks import evidence_key
from .finish import MAPPINGS, Finish


def _callout_note(result: Result, lang: str) -> str:
    _ = translator(lang)
    if result.readings:
        readings = " ".join(f"({number}) {one.outcome(lang)}" for number, one in enumerate(result.readings, 1))
        return _("ambiguous: {readings}", readings=readings)
    if result.error:
        return result.error.message.text(lang)
    answer = f"ISO {result.iso}" if result.iso else _("no ISO class")
    limits = ", ".join(describe_zone(part).text(lang) for part in result.parts)
    sources = dict.fromkeys(part.source for part in result.parts if part.evidence == "user")
    cited = (_("Source: {source}", source=source) for source in sources)
    return "; ".join([answer, limits, *cited, *(warning.text(lang) for warning in result.warnings)])


@dataclass(frozen=True, slots=True)
class Hit:
    """A callout with its `result`, or a `finish` mark. Offsets are in `Annotation.source`."""

    start: int
    end: int
    text: str
    result: Result | None = None
    finish: Finish | None = None
    place: str = ""

    @property
    def kind(self) -> str:
        return "finish" if self.finish else "callout"

    def note(self, lang: str = "en") -> str:
        if self.result:
            return _callout_note(self.result, lang)
        return self.finish.note.text(lang) if self.finish else ""

    def to_dict(self, lang: str = "en") -> dict[str, Any]:
        return {
            "place": self.place,
            "start": self.start,
            "end": self.end,
            "text": self.text,
            "kind": self.kind,
            "status": self.result.status if self.result else "ok",
            "note": self.note(lang),
            "result": self.result and self.result.to_dict(lang),
            "finish": self.finish and self.finish.to_dict(),
        }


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

    def _counts(self) -> Counter[str]:
        return Counter(hit.result.status if hit.result else "finish" for hit in self.hits)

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
        counts = self._counts()
        if self.removed is not None:
            lines.append(_("Notes removed: {count}", count=self.removed))
        else:
            callouts = counts.total() - counts["finish"]
            lines.append(
                _(
                    "Callouts: {count} (ambiguous {ambiguous}, with no value in our tables {error})",
                    count=callouts,
                    ambiguous=counts["ambiguous"],
                    error=counts["error"],
                )
            )
        if counts["finish"]:
            mapping = MAPPINGS[self.finish_mapping]
            lines.append(
                _(
                    "Finish marks: {count}, by this table: {mapping}. Choose another with --finish.",
                    count=counts["finish"],
                    mapping=mapping,
                )
            )
        if self.unread:
            lines.append(
                _("Left unmarked, as they name no class that we know: {texts}", texts=", ".join(self.unread[:10]))
            )
        results = {id(hit.result): hit.result for hit in self.hits if hit.result}.values()
        used = {
            part.evidence
            for one in results
            for reading in one.readings or (one,)
            for part in reading.parts
            if part.system != "iso"
        }
        lines += [line.text for line in evidence_key(used, lang)]
        return "\n".join([*lines, _("Wrote {name}", name=self.output)] if self.output else lines)
