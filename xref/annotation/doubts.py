"""Marks that read in more than one way. They get their candidates, and no answer."""

from dataclasses import replace

from ..formats.pages.passage import Doubt, Passage
from .finder import Finder
from .hits import Hit, Unsettled

_MOST_CANDIDATES = 4


def _rival_hits(passage: Passage, doubt: Doubt, finder: Finder) -> list[Hit]:
    """The marks that each candidate would make, placed in the passage as it stands."""
    rivals = []
    for candidate in doubt.candidates:
        text = passage.text[: doubt.start] + candidate + passage.text[doubt.end :]
        end = doubt.start + len(candidate)
        for hit in finder.trial(text, passage.context):
            if hit.start < max(end, doubt.start + 1) and doubt.start < hit.end + (not candidate):
                stop = max(hit.end - end, 0) + doubt.end
                rivals.append(replace(hit, start=min(hit.start, doubt.start), end=stop))
    return rivals


def _touches(hit: Hit, doubt: Doubt) -> bool:
    if doubt.start == doubt.end:  # some reading has more here
        return hit.start <= doubt.start <= hit.end
    return hit.start < doubt.end and doubt.start < hit.end


def _breaks_in_marks(hits: list[Hit], passage: Passage, finder: Finder) -> list[Doubt]:
    """Line breaks without which the mark before them would go on."""
    text, doubts = passage.text, []
    for hit in hits:
        at = text.find("\n", hit.end, hit.end + 2)
        if at < 0:
            continue
        cut = at - 1 if text[at - 1] in "-\xad" else at
        joined = finder.trial(text[:cut] + text[at + 1 :], passage.context)
        if any(longer.start < hit.end and cut < longer.end for longer in joined):
            doubts.append(Doubt(cut, at + 1, ("",)))
    return doubts


def with_doubts(hits: list[Hit], passage: Passage, finder: Finder) -> list[Hit]:
    text = passage.text
    for doubt in (*passage.doubts, *_breaks_in_marks(hits, passage, finder)):
        doubted = [hit for hit in hits if _touches(hit, doubt)] + _rival_hits(passage, doubt, finder)
        if not doubted:
            continue
        if not doubt.candidates:
            hits = [hit for hit in hits if hit.candidates or not _touches(hit, doubt)]
            continue
        start = min(doubt.start, *(hit.start for hit in doubted))
        end = max(doubt.end, *(hit.end for hit in doubted))
        covered = [hit for hit in hits if hit.start < end and start < hit.end]
        start, end = min([start, *(hit.start for hit in covered)]), max([end, *(hit.end for hit in covered)])
        earlier = [candidate for hit in covered for candidate in hit.candidates]
        readings = [text[start : doubt.start] + candidate + text[doubt.end : end] for candidate in doubt.candidates]
        candidates = list(dict.fromkeys([*earlier, *readings, text[start:end]]))
        if passage.digit_pixels:  # of OCR's readings, only those that are marks help a person
            marks = [
                each
                for each in candidates
                if any(
                    hit.end > start
                    for hit in finder.trial(text[:start] + each + text[end:], passage.context)
                    if hit.start < start + len(each)
                )
            ]
            candidates = (marks or candidates)[:_MOST_CANDIDATES]
        answer = Unsettled(tuple(candidates))
        hits = [hit for hit in hits if not any(hit is other for other in covered)]
        hits.append(Hit(start, end, text[start:end], doubted[0].mark_kind, answer))
    return sorted(hits, key=lambda hit: hit.start)
