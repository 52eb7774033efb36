"""What a callout looks like in running text, once its markup is gone. Every repeat is bounded."""

import re

from .finish import FINISH
from .projection import RAISED

_LETTER = "A-Za-zА-УХ-ух-яΑ-ΥΧ-Ωαπρχ"  # without Ф and Φ, which start the next callout
_WORD = r"A-Za-zА-яЁёΑ-ω\d"
_SPACE = rf"[ {RAISED}]{{0,3}}"
_COUNTED = r" ?(?i:шт|отв|мест|раз|мм|mm|pcs|holes?|places|[个個处處件孔])"

_SIGN_LETTER = r"(?<![A-WYZa-wyzА-УЦ-уц-яЁё\d])[ΦφϕФф]"  # not the end of a word or a model, but it may follow 4х
_SIGN_WORD = rf"(?<![{_WORD}])(?:[DdДд] ?=|(?i:диам(?:етр(?:ом|а|е|у)?|\.)|dia(?:meter|\.)?))|直[径徑][为為]?"
_START = rf"(?P<sign>Ø|{_SIGN_LETTER}|{_SIGN_WORD}) {{0,2}}|(?<![{_WORD}.,/×№§-])(?<!\d )"
_SIZE = r"(?P<size>\d{1,5}+(?:[.,]\d{1,4}+)?+)(?: ?(?:мм|mm|毫米))? {0,3}"

_PRESS_FIT = rf"[ПΠP] ?[рРPpr] ?[123][ .{RAISED}]?[123][аaАA]?"
_GRADE = r"(?:\d{1,3}[аaАA]?| \d[аa]?(?= ?/))"
_CLASS = rf"(?:{_PRESS_FIT}|[{_LETTER}]{{1,3}}{_GRADE}?)(?![{_LETTER}\d])"

_DEVIATION = r"[-+±](?: ?0|\d)[.,]\d{1,4}"
_BRACKETED = rf"\( ?(?:[-+±]|0[ /;])[-+±\d.,;/ {RAISED}]{{1,26}}\)"
_STATED = rf"(?:{_SPACE}(?:{_BRACKETED}|(?:0 ?)?{_DEVIATION}(?:[ /]?(?:{_DEVIATION}|0(?![\d.,])))?))?"

_CLASSES = rf"(?P<rest>(?P<top>{_CLASS}){_STATED}(?:{_SPACE}/ {{0,2}}(?P<bottom>{_CLASS}){_STATED})?+)"
CANDIDATE = re.compile(rf"(?=[∇ØΦφϕФфDdДд直\d])(?:{FINISH}|(?:{_START}){_SIZE}{_CLASSES})")

# After a candidate, these make it part of something longer: 57Х3,5, А3钢, L=100, А-3, А III, G1/2, т.е.
RUNS_ON = re.compile(
    rf"\.\d|(?<=[ХX]\d),\d|[钢鋼]| ?=|-\d++(?!{_COUNTED})|[- ][IVІ]{{1,3}}(?![{_WORD}])|/[{_LETTER}\d]|°|\.[А-я]\."
)
LOST_BAR = re.compile(rf" {{1,2}}(?=[^\W\d]{{1,3}}\d){_CLASS}")
LOOSE_GRADE = re.compile(rf" ([1-9][аa]?)(?![{_WORD}]|[.,]\d|[-×)]|{_COUNTED})")
# Alone, these are far likelier to be words, units or times signs than classes.
NOT_A_LONE_CLASS = re.compile(r"[а-яabce-z]|[хx]\d+|[GLNPSV]\d?|[сcСC][мm]|пр|гр|пл|de|III|[ТT]\d\d")
