"""What our recogniser can see and say. The model must be trained again after any change here."""

HEIGHT = 48  # of a strip, in pixels
DIGIT_HEIGHT = 17  # of the digits in a well-cut strip
STRIDE = 4  # pixels along the strip for each output column
HANZI = "字"  # stands for any Chinese character

# Letters that the two scripts print alike are one symbol, the Latin one.
LATIN_TWINS = "ABCEHKMOPTXaceopxy"
CYRILLIC_TWINS = "АВСЕНКМОРТХасеорху"
LATIN_ONLY = "DFGIJLNQRSUVWYZbdfghijklmnqrstuvwz"
CYRILLIC_ONLY = "БГДЖЗИЛПУФЦЧШЩЫЬЭЮЯбвгджзийклмнптфцчшщъыьэюя"
BLANK = "\0"
SYMBOLS = BLANK + " 0123456789Ø∇□±+-.,/()°=:;%*" + HANZI + LATIN_TWINS + LATIN_ONLY + CYRILLIC_ONLY

# The label reader, for hand lettering. A hand makes small letters like capitals, so most have one symbol for both.
LABEL_HEIGHT = 64
LABEL_DIGIT_HEIGHT = 14
LABEL_STRETCH = 1.3  # the digits of a deviation are narrow
LABEL_SYMBOLS = BLANK + " 0123456789Ø∇□±+-,/()°=:" + HANZI + "АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЫЬЭЮЯDFGJLNRSbdefghjrtz"
_ALIKE = str.maketrans("AaBCcEHKkMmnOoPpsTuXx×yе.ЙйЪъ", "ААВССЕНККМТПООРРSТИХХХУe,ИИЬЬ")


def as_label_symbols(text: str) -> str:
    """The text as the label reader would spell it."""
    return "".join(letter if letter in LABEL_SYMBOLS else letter.upper() for letter in text.translate(_ALIKE))


# What the label spotter says of every fourth pixel. It sees digits from about 9 to 24 pixels high.
SPOTTED = "core", "dimension", "cell", "height", "cos", "sin", "cos_twice", "sin_twice", "to_middle_x", "to_middle_y"
SPOTTER_DIGIT_HEIGHT = 14
