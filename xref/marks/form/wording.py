"""The names of the characteristics, and why a value changes."""

from ...messages import Message, term

NAME = term("Tolerance of form or position")
CHARACTERISTICS = {
    "straightness": term("Straightness"),
    "straightness of the axis": term("Straightness of the axis"),
    "flatness": term("Flatness"),
    "roundness": term("Roundness"),
    "cylindricity": term("Cylindricity"),
    "parallelism": term("Parallelism"),
    "perpendicularity": term("Perpendicularity"),
    "coaxiality": term("Coaxiality"),
    "symmetry": term("Symmetry"),
    "position": term("Position tolerance"),
    "circular run-out": term("Circular run-out"),
}
KEPT = term("The value is kept.")
WHY = {
    "1": KEPT,
    "0.5": term("Halved: the old value is a difference of diameters, and the ISO zone is measured along the radius."),
    "2": term("Doubled: the old value is an offset from the centre, and the ISO zone is the whole diameter or width."),
}
BY_DEGREE = term("ISO 1101 has no degrees, so write the value for the size.")
MATCHES = {
    "stricter": term("The ISO characteristic also limits other faults, so it is stricter than the old requirement."),
    "near": term("ISO 1101 has no exact match for the old word. This is the nearest characteristic."),
}
ALREADY_HALVED = Message(
    "may_be_halved", "On a drawing made to ГОСТ 24642-81, the value is already halved: keep it as it stands."
)
NO_DATUM = Message("no_datum", "No datum was read. Name one in the tolerance frame.")
UNLETTERED_DATUM = Message("datum_in_words", "The datum is not one letter. Mark it, and add it to the tolerance frame.")
MORE_FIGURES = Message(
    "more_figures", "The sentence has more figures, which were not read. They may limit or change this one."
)
SEVERAL_VALUES = Message("several_values", "The sentence gives several values. Read one requirement at a time.")
NO_DEGREE = Message("no_value", "Our table has no value for this requirement at this degree and size.")
