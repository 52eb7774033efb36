"""What a gear's mark says in each edition."""

from collections.abc import Iterator, Sequence

from ...messages import Message, term
from ..facts import Facts, Value
from .tables import Backlash, backlash, compared_backlash, new_mating

NAME = term("Gear accuracy")
_MEANINGS = {
    "С": term("no guaranteed backlash"),
    "Д": term("reduced backlash"),
    "Х": term("normal backlash"),
    "Ш": term("increased backlash"),
}
_DEGREES = {
    "kinematic_degree": term("Kinematic degree"),
    "smoothness_degree": term("Smoothness degree"),
    "contact_degree": term("Contact degree"),
}
_NO_FLANKS = Message(
    "no_flank_tolerances",
    "The degree is kept by custom, but its tolerances differ. We have no flank or tooth thickness limits.",
)
_NO_ISO_LETTER = term(
    "ISO 1328 and GB/T 10095 have no backlash letter: state the least backlash or the tooth thickness in figures."
)
_NOT_LATIN_C = term("The old Cyrillic С is not today's Latin C, which has backlash.")
_NO_JB_BACKLASH = Message(
    "no_old_backlash", "We have no backlash table of JB 179-60. That of the matching letter of ГОСТ 1643-56 is shown."
)
_CHOOSE = Message("choose_by_backlash", "Choose the kind of mating by the backlash at your centre distance.")


def _written(degrees: Sequence[int]) -> str:
    return "-".join(map(str, degrees))


def _all_three(degrees: Sequence[int]) -> Sequence[int]:
    return degrees if len(degrees) == 3 else [degrees[0]] * 3


def _degree_values(degrees: Sequence[int]) -> Iterator[Value]:
    for (key, label), degree in zip(_DEGREES.items(), _all_three(degrees), strict=True):
        yield Value(key, label, str(degree), "stated", {"degree": degree})


def _backlash_value(step: Backlash) -> Value:
    label = Message("term", "Least backlash, centres {over}–{upto} mm", over=step.over_mm, upto=step.upto_mm)
    numbers = {"over_mm": step.over_mm, "upto_mm": step.upto_mm, "new_um": step.new_um}
    shown = str(step.new_um)
    if step.old_um is not None:
        numbers["old_um"], shown = step.old_um, f"{step.old_um} → {shown}"
    text = Message("term", "{figures} µm", figures=shown)
    return Value(f"backlash_to_{step.upto_mm}", label, text, step.evidence, numbers, step.source)


def _degree_warnings(degrees: Sequence[int], mating: dict[str, str]) -> Iterator[Message]:
    kinematic, smoothness, contact = _all_three(degrees)
    if smoothness > int(mating["coarsest_degree"]):
        yield Message(
            "degree_not_for_mating",
            "As recalled, ГОСТ 1643-81 has mating {letter} only for smoothness degrees {finest} to {coarsest}.",
            letter=mating["mating"],
            finest=mating["finest_degree"],
            coarsest=mating["coarsest_degree"],
        )
    if not -2 <= smoothness - kinematic <= 1 or contact > smoothness + 1:
        yield Message("degrees_too_far_apart", "As recalled, ГОСТ 1643-81 does not combine degrees so far apart.")


def _less_backlash(steps: Sequence[Backlash], letter: str) -> Iterator[Message]:
    """Less backlash is the change that can jam a warm drive."""
    spans: list[tuple[int, int]] = []
    for step in steps:
        if step.new_um < (step.old_um or 0):
            spans.append((spans.pop()[0] if spans and spans[-1][1] == step.over_mm else step.over_mm, step.upto_mm))
    if spans:
        yield Message(
            "less_backlash",
            "{letter} guarantees less backlash than the old mating at centre distances of {spans} mm.",
            letter=letter,
            spans=", ".join(f"{over}–{upto}" for over, upto in spans),
        )


def old_readings(degrees: Sequence[int], row: dict[str, str], is_chinese: bool) -> Iterator[Facts]:
    """One for each of today's kinds that may replace the old one."""
    soviet, letters = row["gost_1643_56"], row["gost_1643_81"].split()
    old, standard = (row["jb_179_60"], "JB 179-60") if is_chinese else (soviet, "ГОСТ 1643-56")
    for letter in letters:
        mating, steps = new_mating(letter), compared_backlash(soviet, letter)
        assert mating
        iso = f"{_written(degrees)}-{letter} ГОСТ 1643-81"
        yield Facts(
            "gear",
            NAME,
            iso,
            row["evidence"],
            (
                *_degree_values(degrees),
                Value("mating", term("Kind of mating"), f"{old} → {letter}", row["evidence"], is_main=True),
                *map(_backlash_value, steps),
            ),
            Message(
                "term", "{old} of {standard} means {meaning}.", old=old, standard=standard, meaning=_MEANINGS[soviet]
            ),
            (*[_NOT_LATIN_C] * (old == "С"), _NO_ISO_LETTER),
            (
                *[_CHOOSE] * (len(letters) > 1),
                *_less_backlash(steps, letter),
                *_degree_warnings(degrees, mating),
                *[_NO_JB_BACKLASH] * is_chinese,
                _NO_FLANKS,
            ),
            spelling=iso if len(letters) > 1 else f"{_written(degrees)}-{old} {standard}",
            traits=frozenset({"gb159" if is_chinese else "ost"}),
        )


def new_reading(degrees: Sequence[int], mating: dict[str, str], tolerance: str) -> Facts:
    letter = mating["mating"]
    iso = f"{_written(degrees)}-{letter}{tolerance} ГОСТ 1643-81"
    values = (
        *_degree_values(degrees),
        Value("mating", term("Kind of mating"), letter, "stated", is_main=True),
        Value(
            "backlash_tolerance",
            term("Kind of backlash tolerance"),
            tolerance or mating["backlash_tolerance"],
            "stated" if tolerance else mating["evidence"],
        ),
        *map(_backlash_value, backlash(letter)),
    )
    return Facts(
        "gear",
        NAME,
        iso,
        "stated",
        values,
        term("It is already today's mark."),
        (_NO_ISO_LETTER,),
        tuple(_degree_warnings(degrees, mating)),
        is_old=False,
        spelling=iso,
        traits=frozenset({"iso"}),
    )


def thickness_reading(degrees: Sequence[int], letters: str) -> Facts:
    values = (
        *_degree_values(degrees),
        Value("upper_thickness", term("Upper deviation of tooth thickness"), letters[0], "stated", is_main=True),
        Value("lower_thickness", term("Lower deviation of tooth thickness"), letters[1], "stated", is_main=True),
    )
    missing = Message("no_thickness_limits", "We have no table of these tooth thickness deviations.")
    iso = f"{_written(degrees)}{letters} GB 10095-88"
    return Facts("gear", NAME, iso, "stated", values, None, (_NO_ISO_LETTER,), (missing,), is_old=False)
