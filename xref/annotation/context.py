"""What the words around a likely callout say about it."""

import re
from dataclasses import dataclass

from ..notation.foreign import STEEL
from ..notation.words import HOLE_WORDS, SHAFT_WORDS

_REACH = 70
_SENTENCE_END = re.compile(r"(?s).*(?:[。;!?\n]|(?<![Оо]тв)(?<![Дд]иам)\.\s+(?=[^\W\dФ]))")
_FIT_WORDS = r"(?<![^\W\d])(?:посад(?:к[аиеуо]|ок|очн)\w*|сопряжени\w+|соединени\w+|fits?\b)|配合"
_SIZE_WORDS = (
    r"(?<![^\W\d])(?:размер(?:ом|[аеуы])?|допуск\w*|шейк[аиеу]|паз(?:[ау]|ом)?|journal|keyway|tolerance)(?![^\W\d])"
    r"|尺寸|公差|槽[宽寬]"
)
_FEATURE = re.compile(rf"(?P<hole>{HOLE_WORDS})|(?P<shaft>(?:{SHAFT_WORDS})(?![孔套瓦向线線]))", re.IGNORECASE)
_CUE = re.compile(rf"{HOLE_WORDS}|{SHAFT_WORDS}|{_FIT_WORDS}|{_SIZE_WORDS}", re.IGNORECASE)
_LINK = re.compile(
    r"(?i)(?:[\s:=—(-]|的|[为為是]|[采採选選]用|取|直[径徑]|尺寸|диам\w*+\.?|размер\w*+"
    r"|под|по|на|до|of|is|to|size|diameter)*"
)
_LIST_LINK = re.compile(r"(?i)[\s,、]*(?:и|или|and|or|[和与與及或])?\s*")
_WORD_AFTER = re.compile(
    rf" ?[(的]?(?:[轴軸]承?(?=孔))?(?P<word>{_FEATURE.pattern}|(?:[过過间間动動静靜渡盈隙]{{1,2}})?配合|fit\b)"
    r"(?P<own> ?[ØΦφФф\d])?",
    re.IGNORECASE,
)
# After these, a number and a letter are a material, a quantity, a model or a reference.
_OTHER_MEANING = re.compile(
    r"(?i)(?<![^\W\d])(?:стал[ьиея]\w*|ст\b|марк[аиу]|материал|сплав|чугун|латун|бронз|из\b|лист|формат|бумаг|стр\b|с\.|рис|табл|"
    r"поз\b|см\.|пункт|раздел|модел|стан(?:ок|к[аеиу])|тип|сери[яи]|гост|черт|швеллер|двутавр|подшипник|масл|кабел|провод|"
    r"усили|сил[аыуе]|нагруз|момент|температур|нагре|ток\w{0,2}\b|напряжени|масс[аоуы]|вес\w{0,2}\b|"
    r"steel|grade|material|alloy|sheet|paper|page|p\.|fig|table|item|model|type|ratio|cell|bearing|oil|"
    r"load|force|torque|temperature|heat|current|volt|mass|weigh|rated)|[钢鋼]|材[料质質]|[图圖][纸紙号號]|幅面|型[号號]|第|"
    r"[电電][流压壓]|力|[载載]荷|[温溫]度|重量|扭矩"
)
_UNIT_OR_MODEL_AFTER = re.compile(r"(?i)[·⋅]| ?(?:м|m|mm|мм)\b|\.м|[钢鋼型页頁]| steel| load| force")
_REBAR = re.compile(
    r"(?i)арматур|армиров|хомут|каркас|сетк[аиу]|бетон|стерж[ен]|rebar|reinforc|stirrup|concrete|\bbars?\b|筋|混凝土|螺[纹紋][钢鋼]"
)
_REBAR_AFTER = re.compile(
    r"(?i)[ ,(]*(?:с )?(?:шаг|@|间距|間距|spac|at \d|(?:по )?ГОСТ ?(?:5781|6727|10884)|арматур|rebar|[钢鋼箍]筋"
    r"|bars?\b)"
)
_STOCK = re.compile(
    r"(?i)труб[аыуе]|труб[кч]|прут[ок]|круг|проволок|[圆圓][钢鋼]|сплав|алюмин|электрод|pipe|tube|wire|alloy|管|棒|[丝絲]"
)
_THREAD = re.compile(r"(?i)(?:резьб\w*|thread|螺[纹紋])\W*$")
_REBAR_CLASS, _STOCK_CLASS = re.compile(r"[АA][1-6]|[ВB][12]"), re.compile(r"Д1|[АA][5-8]|[ХX]\d")


@dataclass(frozen=True)
class Context:
    before: str  # back to the start of the sentence, or to the last hit
    after: str
    follows_hit: bool

    @staticmethod
    def around(text: str, start: int, end: int, last_end: int | None) -> "Context":
        begin = max(start - _REACH, last_end or 0)
        before = text[begin:start]
        follows_hit = begin == last_end and bool(_LIST_LINK.fullmatch(before))
        # A line that ends in a word may only be wrapped.
        before = re.sub(r"(?<=[^\W\d])\r?\n$", " ", before)
        cut = _SENTENCE_END.match(before)
        return Context(before[cut.end() :] if cut else before, text[end : end + 30], follows_hit)

    def _since_cue(self) -> str | None:
        cues = list(_CUE.finditer(self.before))
        return self.before[cues[-1].end() :] if cues else None

    def _word_after(self) -> str:
        """In 孔Φ30X轴Φ30X, the second word belongs to the second callout."""
        found = _WORD_AFTER.match(self.after)
        # A Russian word follows its callout only in brackets, or at the end.
        apart = (
            found
            and found["word"][0] > "z"
            and found["word"][0] < "\u4e00"
            and re.match(r" \w", self.after[found.end() :])
        )
        return found["word"] if found and not found["own"] and not apart else ""

    def feature(self) -> str | None:
        """The part that an adjoining word names, unless another word nearby names the other."""
        words = list(_FEATURE.finditer(self.before[-40:].rpartition(",")[2]))
        adjoins = bool(words) and _LINK.fullmatch(words[-1].string, words[-1].end())
        after = _FEATURE.fullmatch(self._word_after())
        if after and (not adjoins or words[-1].lastgroup == after.lastgroup):
            return after.lastgroup
        # 轴的孔 is a hole, but отверстие вала is one too.
        unanimous = len({word.lastgroup for word in words}) == 1 or (adjoins and words[-1][0] >= "\u4e00")
        return words[-1].lastgroup if adjoins and unanimous and not after else None

    def denies(self, classes: str) -> bool:
        """Whether something with a diameter sign is no callout after all."""
        if _THREAD.search(self.before):
            return True
        since_cue = self._since_cue()
        nearest_words = self.before if since_cue is None else since_cue
        if _REBAR_CLASS.fullmatch(classes):
            return bool(_REBAR.search(nearest_words) or (since_cue is None and _REBAR_AFTER.match(self.after)))
        return bool(_STOCK_CLASS.fullmatch(classes) and _STOCK.search(nearest_words))

    def affirms(self, written: str, classes: str) -> bool:
        """Whether something with no diameter sign is a callout. A weak likeness needs a nearer cue."""
        if STEEL.fullmatch(written) or _UNIT_OR_MODEL_AFTER.match(self.after) or self.denies(classes):
            return False
        since_cue = self._since_cue()
        is_fit, has_grade = "/" in classes, any(map(str.isdigit, classes))
        doubting_words = since_cue if since_cue is not None and (is_fit or has_grade) else self.before
        if _OTHER_MEANING.search(doubting_words):
            return False
        if self.follows_hit and (is_fit or has_grade):
            return True
        word_after = self._word_after()
        if word_after and (is_fit or has_grade or not word_after.isascii()):
            return True
        if since_cue is None:
            return False
        return (
            is_fit
            or bool(_LINK.fullmatch(since_cue))
            or (has_grade and len(since_cue.split()) <= 2 and len(since_cue) < 25 and "," not in since_cue)
        )
