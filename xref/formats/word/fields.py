"""What the fields EQ and SYMBOL show. Word stores no result for them, only their code."""

import re

from ...reading.markup import RAISED
from ..runs import BARRIER
from ..symbol_fonts import in_font, is_symbol_font

# Within a field's code or an equation, text to leave out stands between two characters that XML cannot hold.
LEFT_OUT = re.compile("\x02([^\x03]*)\x03")
_SYMBOL = re.compile(r'(?is)\s*SYMBOL\s+(0x[\da-f]{1,4}|\d{1,5})\b(?:.*?\\f\s*"?([^"\\]+))?')
_EQ = re.compile(r'(?i)\s*EQ(?=[\s\\])(?:\s*\\\*\s*(?:"[^"]*"|\w+))*\s*')
_FORMAT = re.compile(r"(?i)\\\*\s*[a-z]+\s*$")
_TOKEN = re.compile(
    r"(?is)\x02[^\x03]*\x03|(?P<opening>(?:\\[lrb]c\s*\\.\s*|\\[a-z]{1,2}\s*(?:-?\d+\s*)?){0,8}\()|\\(?P<escaped>[,;()\\])|."
)
_DEVIATION = re.compile(r"\s*(?:[-+−–±]|0)")
_MAX_DEPTH = 20


def left_out(text: str) -> str:
    return "\x02" + text.replace("\x02", "").replace("\x03", "") + "\x03" if text else ""


def symbol(code: int, font: str) -> str:
    """A character of a picture font, such as Wingdings, is not the letter that has its code."""
    if is_symbol_font(font) and "dings" not in font.lower():
        return in_font(chr(code), font)
    is_picture = code >> 8 == 0xF0 or "dings" in font.lower() or code < 0x20 or 0xD800 <= code < 0xE000
    return " " if is_picture else chr(code)


def _stack(upper: str, lower: str) -> str:
    return f"({upper}/{lower})" if _DEVIATION.match(upper) else f" {upper}/{lower}"


def _construct(opening: str, arguments: list[str]) -> str:
    switches = re.findall(r"\\([a-z]+)", opening.lower())
    plain = [argument.strip() for argument in arguments]
    match switches, plain:
        case ["f", *_], [upper, lower]:
            return f" {upper}/{lower}"
        case ["o", *_], ["O" | "О" | "o" | "о" | "0" | "○", "/"]:
            return "Ø"
        case ["o", *_], [upper, lower] if arguments[0].lstrip(" ").startswith(RAISED):
            return lower if "ad" in switches and not _DEVIATION.match(upper) else _stack(upper, lower)  # ad: ruby
        case ["o", *_], [lower, upper] if arguments[1].lstrip(" ").startswith(RAISED):
            return _stack(upper, lower) if _DEVIATION.match(lower) else lower + RAISED + upper
        case ["a", *_], _ if re.search(r"(?i)\\co\s*[2-9]", opening):
            return BARRIER.join(plain)  # side by side
        case ["a" | "s", *_], [upper, lower]:
            return _stack(upper, lower)
        case ["s", "up", *_], [text]:
            return RAISED + text
        case ["s", *_], [text]:
            return f" {text}" if _DEVIATION.match(text) else text
        case ["b", *_], [text]:
            return text if text.startswith("(") else f"({text})"
        case ["a" | "x" | "d", *_], [text]:
            return text
    return BARRIER + BARRIER.join(plain) + BARRIER


def _is_decimal_comma(token: re.Match[str], before: str) -> bool:
    """A field with one argument, such as +0,07, has no semicolon to show that its comma parts nothing."""
    is_whole_number = re.fullmatch(r"\s*(?:[-+−–±]\s*\d|0)", before[-9:])
    return token[0] == "," and bool(is_whole_number) and token.string[token.end() : token.end() + 1].isdigit()


def _equation(code: str) -> str:
    separator = ";" if ";" in code else ","  # a semicolon where the decimal mark is a comma
    openings: list[str] = []
    levels = [[""]]  # the arguments so far within each open bracket
    for token in _TOKEN.finditer(code):
        if token["opening"] and len(openings) < _MAX_DEPTH:
            openings.append(token[0])
            levels.append([""])
        elif token[0] == ")" and openings:
            opening, arguments = openings.pop(), levels.pop()
            levels[-1][-1] += f"({separator.join(arguments)})" if opening == "(" else _construct(opening, arguments)
        elif token[0] == separator and openings and not _is_decimal_comma(token, levels[-1][-1]):
            levels[-1].append("")
        else:
            levels[-1][-1] += token["escaped"] or token[0]
    return BARRIER if openings else levels[0][0]


def field_text(code: str) -> str | None:
    """None for any other field, which shows its stored result."""
    standing = LEFT_OUT.sub("", code)
    if not standing.strip() and standing != code:
        whole = field_text(LEFT_OUT.sub(r"\1", code))
        return whole and left_out(whole)
    if found := _SYMBOL.match(standing):
        return symbol(int(found[1], 16 if "x" in found[1].lower() else 10), found[2] or "")
    found = _EQ.match(code)
    return _equation(_FORMAT.sub("", code[found.end() :]).rstrip(" ")) if found else None
