"""Finding callouts and finish marks in prose. Every step looks a bounded way, so time is linear."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from ..conversion import Options, answer
from ..errors import require_choice
from ..limits.zone import FEATURES
from ..marks.fit.result import Result
from .context import Context
from .finish import MAPPINGS, finish_of, mapping_for
from .hits import Annotation, Hit
from .projection import as_read
from .shapes import CANDIDATE, LOOSE_GRADE, LOST_BAR, NOT_A_LONE_CLASS, RUNS_ON

MAX_UNREAD = 100


def _is_callout(text: str, found: re.Match[str], context: Context) -> bool:
    start, end = found.span()
    classes = "/".join(filter(None, found.group("top", "bottom")))
    times_sign = classes in ("Х", "X") and re.match(r" ?\d", context.after)
    # 4Ø12 А3 is four reinforcing bars.
    counted = text[start - 1 : start].isdigit() and not found["bottom"] and not context.follows_hit
    if times_sign or counted or RUNS_ON.match(text, end) or NOT_A_LONE_CLASS.fullmatch(classes):
        return False
    return not context.denies(classes) if found["sign"] else context.affirms(found[0], classes)


class Finder:
    """One document's search. `add` takes its passages in order."""

    def __init__(self, options: Options, finish: str | None, sample: str) -> None:
        if finish is not None:
            require_choice("finish", finish, MAPPINGS)
        self._options = options
        self._read = lru_cache(maxsize=20_000)(self._read_anew)
        self._passages: list[str] = []
        self._length = 0
        self._found = Annotation("", finish_mapping=finish or mapping_for(sample))

    def add(self, text: str, place: str = "", lead: str = "") -> list[Hit]:
        """The hits in a passage, with offsets in it. `lead` is context that stands elsewhere, such as a heading."""
        read = as_read(lead + text)
        hits = []
        for hit in self._scan(read.text):
            start, end = (offset - len(lead) for offset in read.source_span(hit.start, hit.end))
            while text[end : end + 1] == "}" and text.count("{", start, end) > text.count("}", start, end):
                end += 1
            if start >= 0:
                hits.append(Hit(start, end, text[start:end], hit.result, hit.finish, place))
        shift = self._length
        self._found.hits += (
            [replace(hit, start=hit.start + shift, end=hit.end + shift) for hit in hits] if shift else hits
        )
        self._passages.append(text)
        self._length += len(text) + 1
        return hits

    def annotation(self) -> Annotation:
        return replace(self._found, source="\n".join(self._passages))

    def _read_anew(self, callout: str, feature: str | None) -> Result:
        options = self._options
        if feature:
            named = answer(callout, replace(options, hints=options.hints.difference(FEATURES) | {feature}))
            if not named.error or named.error.code != "wrong_feature":
                return named
        result = answer(callout, options)
        if result.error and result.error.code == "wrong_feature":  # --feature settles doubts; it does not hide a class
            return answer(callout, replace(options, hints=options.hints.difference(FEATURES)))
        return result

    def _scan(self, text: str) -> Iterator[Hit]:
        last_end = None
        for found in CANDIDATE.finditer(text):
            if found["finish"]:
                yield Hit(*found.span(), "", finish=finish_of(int(found["number"]), self._found.finish_mapping))
            elif found.start() >= (last_end or 0) and (hit := self._callout(text, found, last_end)):
                last_end = hit.end
                yield hit

    def _callout(self, text: str, found: re.Match[str], last_end: int | None) -> Hit | None:
        start, end = found.span()
        context = Context.around(text, start, end, last_end)
        if not _is_callout(text, found, context):
            return None
        result, end = self._read_on(text, found, context.feature())
        if result.error and (result.error.code != "no_table" or not found["sign"]):
            unread = self._found.unread
            if found["sign"] and result.error.suggestions and len(unread) < MAX_UNREAD and found[0] not in unread:
                unread.append(found[0])
            return None
        return None if all(one.system == "iso" for one in result.readings or [result]) else Hit(start, end, "", result)

    def _read_on(self, text: str, found: re.Match[str], feature: str | None) -> tuple[Result, int]:
        """The result, and its end: a scan may have lost the bar of a fit, or set a grade apart."""
        callout, end = f"Ø{found['size']} {found['rest']}", found.end()
        result = self._read(callout, feature)
        if (
            not found["bottom"]
            and (more := LOST_BAR.match(text, end))
            and (fit := self._read(callout + more[0], None)).fit
        ):
            return fit, more.end()
        more = LOOSE_GRADE.match(text, end) if callout[-1].isalpha() else None
        if more is None or (graded := self._read(callout + more[1], feature)).error:
            return result, end
        if result.error or (found["bottom"] and found["top"].endswith(more[1])):
            return graded, more.end()
        # In Ø50 А 3 the digit may be a grade, or the start of what follows.
        readings = (*(graded.readings or [graded]), *(result.readings or [result]))
        return Result(graded.input, "ambiguous", readings=readings), more.end()
