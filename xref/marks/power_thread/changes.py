"""What appendix 3 of ГОСТ 9562-81 says of each replacement, by the part and the old class."""

from ...messages import term

_NUT = term(
    "The same lower limit of the pitch diameter. Its tolerance is within 10% up to a 10 mm pitch, "
    "and up to 20% smaller above."
)
CHANGES = {
    ("screw", "1"): term(
        "The upper limit of the pitch diameter moves about 20% into the old zone. "
        "The lower limit passes the old one by 10–20% up to a 12 mm pitch, and by 3–7% above."
    ),
    ("screw", "2"): term(
        "Both limits of the pitch diameter move inside the old zone. Its tolerance is 25–40% smaller."
    ),
    ("screw", "3"): term(
        "The upper limit of the pitch diameter moves about 30% into the old zone. Its tolerance is 25–35% smaller."
    ),
    ("screw", "3Х"): term("The upper limits of the pitch diameter nearly agree. Its tolerance is 25–35% smaller."),
    ("nut", "1"): term(
        "The same lower limit of the pitch diameter. Its tolerance is about 30% larger up to a 10 mm pitch, "
        "and 10–20% larger above."
    ),
    ("nut", "2"): _NUT,
    ("nut", "3"): _NUT,
}
_LONG = term("for a long engagement")
OTHER_WHEN = {
    ("screw", "1"): term("if the play must not grow: it lies wholly inside class 1"),
    ("screw", "2"): term("if the tolerance must not shrink much"),
    ("screw", "3"): term("if the least play must not grow"),
    ("screw", "3Х"): _LONG,
    ("nut", "2"): _LONG,
    ("nut", "3"): _LONG,
}
CRESTS = term(
    "Against ГОСТ 9562-60, the screw's major tolerance is 20–80% larger up to an 8 mm pitch, "
    "and the nut's minor tolerance 10–136% larger up to 24 mm. We have no old limits, so none were compared."
)
