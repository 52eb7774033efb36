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
