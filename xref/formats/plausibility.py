"""How much a decoded text looks like a Russian, Chinese, Japanese, Korean or English technical one.

The score is a rough count of the bits needed to write the text's non-ASCII characters, so wrong decodings cost more.
The letter frequencies and word lists are model-recalled; they only rank encodings.
"""

import re
from collections import Counter
from itertools import pairwise
from math import log2

_PER_THOUSAND = (
    110, 85, 80, 74, 67, 63, 55, 47, 45, 44, 35, 32, 30, 28, 26, 20, 19, 17, 17,
    16, 16, 14, 12, 10, 9, 7, 6, 5, 4, 3, 3, 1, 1,
)  # fmt: skip
_LETTER_BITS = {c: log2(1000 / n) for c, n in zip("оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфёъ", _PER_THOUSAND, strict=True)}
_COMMON_PAIRS = frozenset(
    re.findall(
        r"\w\w",
        "ст но то на ен ов ни ра во ко ро ал по пр ер ос ли ор ре ка ол ет ан го ел от ва не ом ит та ри ле ло ть те "
        "ин ат ла ве де од ны ск ес ой ме ль ие ти ар ми ма ди ки ем ик ад ак са ас аз до ул лк вт ек ок он ий ый ая",
    )
)
_STEMS = re.compile(
    "вал|втулк|детал|посадк|размер|отв|наимен|стал|корпус|допуск|диам|колес|крышк|шкив|палец|ось|шестер|кольц|номер|черт"
)
_CLASS_LETTERS = re.compile("[АВСДХЛШГТНП]|П[рРлЛ]|Г[рР]|ТХ|СМ|[фФ]|мм|а")
_COMMON_HANZI = frozenset(
    "的一是不了在有中大上为為个個以要时時用生到作地于於出就分对對成会會可主发發年动動同工也能下过過子说說产產种種面而方后後多定"
    "行学學法所得经經十三之进進等部度电電力如水化高自二理起小物实實加量都两兩体體制製机機当當使点點从從本性好应應开開合还還因由其"
    "前外四日平形相全表间間样樣与與各重新线線内內数數正心反明原利比或但质質气氣第向此变變条條结結解建月公无無系最立代已通并並直程"
    "五料象位入常文总總次品式活设設及管特件长長求基边邊流路级級少图圖接组組计計根手角运運指强強放西被回则則取据據处處光门門保造百"
    "规規热熱领口东東导導器压壓金增节節单單速类類轴軸孔配差尺寸号號名称稱零材钢鋼铁鐵铜銅铸鑄铝鋁齿齒轮輪套盖蓋座销銷键鍵螺栓母钉"
    "釘垫墊圈环環杆桿板架壳殼箱承带帶盘盤衬襯筒塞阀閥泵簧弹彈径徑备備注註序编編标標准準型格纸紙序车車床铣銑钻鑽磨精紧緊松鬆滑隙盈"
    "渡静靜连連曲凸蜗蝸法兰蘭端支底传傳联聯减減装裝检檢验驗修换換旧舊毫米厂廠艺藝清细細目录錄说粗洁潔采採为按见見幅块塊头頭柄"
)
_COMMON_KANJI = frozenset(
    "番図穴径嵌合歯受呼称記考仕上許容単個鉄真鍮板枠蓋筒継手止輪押付取本体台軽圧転駆回側覧購価質処"
)
_COMMON_HANGUL = frozenset(
    "이의가에는을를은로와과도서고하한다기지사자리어스시대수정부품명번호치공차끼워맞춤축구멍재질량비규격면도직경내외베링싱커버"
    "어핀볼트너와셔풀플랜샤프우징슬브키판강철주동황연삭가공조립체본용형식단위길두께폭중간억헐거운전상좌측실린더피톤밸크드레"
)
_SIGNS = frozenset("Øø⌀∅φΦ±°×№«»—–…µμ∇▽，。、；：（）／－＋“”\xa0\u3000")
_TOKEN = re.compile(r"([A-Za-z0-9/]?)([А-яЁё]+|[^\x00-\x7f])(?=([A-Za-z0-9/]?))")


def _japanese_bits(char: str) -> float | None:
    if "ぁ" <= char <= "ー" or char in _COMMON_KANJI or char in _COMMON_HANZI:
        return 7
    if "\u4e00" <= char <= "\u9fff":  # JIS X 0208 puts the everyday kanji first
        return 13 if b"\xb0" <= char.encode("euc_jp", "ignore") < b"\xd0" else 21
    return 9 if "\uff66" <= char <= "\uff9f" else None  # half-width kana


def _korean_bits(char: str) -> float | None:
    if "가" <= char <= "힣":  # KS X 1001 has the everyday syllables, in two bytes each
        return 7 if char in _COMMON_HANGUL else 14 if len(char.encode("euc_kr")) == 2 else 24
    return (11 if char in _COMMON_HANZI else 21) if "\u4e00" <= char <= "\u9fff" else None


_OWN_SCRIPT_BITS = {"ja": _japanese_bits, "ko": _korean_bits}


def _character_bits(char: str, language: str) -> float:
    if language and (bits := _OWN_SCRIPT_BITS[language](char)):
        return bits
    if char in _COMMON_HANZI:
        return 7
    if "\u4e00" <= char <= "\u9fff":
        # Both standards put their few thousand everyday characters first.
        everyday = (
            b"\xb0" <= char.encode("gb2312", "ignore") < b"\xd8" or b"\xa4" <= char.encode("big5", "ignore") < b"\xc7"
        )
        return 13 if everyday else 21
    if char in _SIGNS:
        return 5
    if "\uff10" <= char <= "\uff5a" or "₀" <= char <= "₉":
        return 8
    return 40 if char == "\ufffd" else 14 if "\xc0" <= char <= "\xff" else 22


def _word_bits(before: str, word: str, after: str) -> float:
    lower = word.lower()
    if after.isdigit() and not before and word == "Ш":
        return 7  # the byte of Ø in a Western file
    if _CLASS_LETTERS.fullmatch(word) and not (before.isalpha() or after.isalpha()):
        return 3 * len(word)
    bits = sum(_LETTER_BITS[char] for char in lower) + (1 if len(word) == 1 else 0)
    bits += sum(-1.2 if a + b in _COMMON_PAIRS else 0.8 for a, b in pairwise(lower))
    bits -= sum(1.5 * len(stem) for stem in _STEMS.findall(lower))
    if not (word.islower() or word.istitle()):
        bits += 2 if word.isupper() else 6 * sum(a.islower() != b.islower() for a, b in pairwise(word))
    return bits + 10 * (before.isalpha() + after.isalpha())


def text_bits(text: str, language: str = "") -> float:
    """`language` is ja or ko for a code page of that language. Chinese ones hold kana too, but no list uses them."""
    bits = 0.0
    for (before, token, after), count in Counter(_TOKEN.findall(text)).items():
        if token[0].lower() in _LETTER_BITS:
            bits += count * _word_bits(before, token, after)
        elif "\xc0" <= token <= "\xff" and (before.isalpha() or after.isalpha()) and token.isalpha():
            bits += count * 7  # an accented letter in a Western word
        else:
            bits += count * _character_bits(token, language)
    return bits
