"""Finding callouts and finish marks in prose. Every step looks a bounded way, so time is linear."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from ..conversion import Options, answer
from ..errors import require_choice
from ..limits.zone import FEATURES
from ..result import Result
from .context import Context
from .finish import FINISH, MAPPINGS, finish_of, mapping_for
from .hits import Annotation, Hit
from .projection import RAISED, as_read

MAX_UNREAD = 100
_LETTER = "A-Za-zА-УХ-ух-яΑ-ΥΧ-Ωαπρχ"  # without Ф and Φ, which start the next callout
_WORD = r"A-Za-zА-яЁёΑ-ω\d"
_SPACE = rf"[ {RAISED}]{{0,3}}"
_CLASS = (
    rf"(?:(?:[ПΠP] ?[рРPpr]) ?[123][ .{RAISED}]?[123][аaАA]?|[{_LETTER}]{{1,3}}(?:\d{{1,3}}[аaАA]?)?)(?![{_LETTER}\d])"
)
_DEVIATION = r"[-+±] ?\d{1,2}[.,]\d{1,4}"
_STATED = (
    rf"(?:{_SPACE}(?:\( ?(?:[-+±]|0[ /;])[-+±\d.,;/ {RAISED}]{{1,26}}\)|(?:0 ?)?{_DEVIATION}(?:[ /]?(?:{_DEVIATION}"
    r"|0(?![\d.,])))?))?"
)
_SIGN = (
    rf"Ø|(?<![A-WYZa-wyzА-УЦ-уц-яЁё\d])[ΦφϕФф]|(?<![{_WORD}])(?:[DdДд] ?=|(?i:диам(?:етр(?:ом|а|е|у)?|\.)|dia"
    r"(?:meter|\.)?))|直[径徑][为為]?"
)
_SIZE = r"\d{1,5}+(?:[.,]\d{1,4}+)?+"
_CANDIDATE = re.compile(
    rf"(?=[∇ØΦφϕФфDdДд直\d])(?:{FINISH}|(?:(?P<sign>{_SIGN}) {{0,2}}|(?<![{_WORD}.,/×№§-]))(?P<size>{_SIZE})(?: ?"
    rf"(?:мм|mm|毫米))? {{0,3}}"
    rf"(?P<rest>(?P<top>{_CLASS}){_STATED}(?:{_SPACE}/ {{0,2}}(?P<bottom>{_CLASS}){_STATED})?+))"
)
# Part of something longer: 57х3,5, А-III, L=100, G1/2, т.е.
_RUNS_ON = re.compile(
    rf"\.\d|(?<=[ХX]\d),\d|[钢鋼]| ?=|-[\dIVІ]| [IVІ]{{1,3}}(?![{_WORD}])|/[{_LETTER}\d]|°|\.[а-яА-Я]\."
)
_LOST_BAR = re.compile(rf" {{1,2}}(?=[^\W\d]+\d){_CLASS}")
_LOOSE_GRADE = re.compile(
    rf" ([1-9][аa]?)(?![{_WORD}]|[.,]\d|[-×)]| ?(?i:шт|отв|мест|раз|мм|mm|pcs|holes?|places|[个個处處件]))"
)
# Alone, these are far likelier to be words, units or times signs than classes.
_NOT_A_LONE_CLASS = re.compile(r"[а-яabce-z]|[хx]\d+|[GLNPSV]\d?|[сcСC][мm]|пр|гр|пл|de|III|[ТT]\d\d")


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
        for found in _CANDIDATE.finditer(text):
            if found["finish"]:
                yield Hit(*found.span(), "", finish=finish_of(int(found["number"]), self._found.finish_mapping))
            elif found.start() >= (last_end or 0) and (hit := self._callout(text, found, last_end)):
                last_end = hit.end
                yield hit

    def _callout(self, text: str, found: re.Match[str], last_end: int | None) -> Hit | None:
        (start, end), single = found.span(), not found["bottom"]
        classes = found["top"] if single else f"{found['top']}/{found['bottom']}"
        if _RUNS_ON.match(text, end) or (single and _NOT_A_LONE_CLASS.fullmatch(classes)):
            return None
        if classes in ("Х", "X") and re.match(r" ?\d", text[end : end + 2]):  # a times sign
            return None
        context = Context.around(text, start, end, last_end)
        counted = text[start - 1 : start].isdigit() and single and last_end != start  # 4Ø12 А3 is four reinforcing bars
        if counted or (context.denies(classes) if found["sign"] else not context.affirms(found[0], classes)):
            return None
        callout, feature = f"Ø{found['size']} {found['rest']}", context.feature()
        result = self._read(callout, feature)
        if single and (more := _LOST_BAR.match(text, end)) and (fit := self._read(callout + more[0], None)).fit:
            result, end = fit, more.end()
        elif single and (more := _LOOSE_GRADE.match(text, end)) and not classes[-1].isdigit():
            # In Ø50 А 3 the digit may be a grade, or the start of what follows.
            graded = self._read(callout + more[1], feature)
            if not graded.error:
                readings = (*(graded.readings or [graded]), *(() if result.error else result.readings or [result]))
                result = graded if result.error else Result(graded.input, "ambiguous", readings=readings)
                end = more.end()
        if result.error and (result.error.code != "no_table" or not found["sign"]):
            if (
                found["sign"]
                and result.error.suggestions
                and len(self._found.unread) < MAX_UNREAD
                and found[0] not in self._found.unread
            ):
                self._found.unread.append(found[0])
            return None
        return None if all(one.system == "iso" for one in result.readings or [result]) else Hit(start, end, "", result)
