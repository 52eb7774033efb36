"""From the label reader's spellings to an answer, a doubt or a plain label. The chances here are made up."""

import pytest

pytest.importorskip("cv2")

from xref.ocr.label_grammar import meanings
from xref.ocr.label_reading import Label, Part, Rival
from xref.ocr.lines import Line
from xref.ocr.recogniser import Character
from xref.ocr.spotting import Spot
from xref.ocr.weighing import Sheet


def label(*spellings, in_cell=0.0):
    """Each spelling is a chance and its rows, parted by spaces."""
    rivals = [
        Rival(meaning, chance) for chance, rows in spellings for meaning in meanings(*(*rows.split(" "), "", "")[:3])
    ]
    line = Line(0, 0, 0, -30, 30, 14)
    characters = [Character("1", along, 1) for along in (-30, 30)]
    return Label(Spot(line, 1, True, 1 - in_cell, in_cell), line, [Part(characters, rivals)])


def settled(first, *others):
    (word,) = Sheet([first, *others]).line_of(first).words
    return word


@pytest.mark.parametrize(
    ("rows", "text", "kind"),
    [
        (("Ø26ПР23", "+0,100", "+0055"), "Ø26Пр23(+0,100/+0,055)", "ost"),
        (("6Ш4", "-016", "-0,24"), "6Ш4(-0,16/-0,24)", "ost"),
        (("Ø50", "А3", "Х3"), "Ø50А3/Х3", "ost"),
        (("Ø40", "D", "gС"), "Ø40D/gc", "gb159"),
        (("Ø3ОСЧ", "", ""), "Ø30С4", "ost"),
        (("М8Х1,25-2КЛ,", "", ""), "М8×1,25 кл.2", "thread"),
        (("∇∇5", "", ""), "∇∇5", "finish"),
        (("Ø40Н7", "", ""), "Ø40H7", "iso"),
        (("1Х45°", "", ""), "1×45°", "other"),
        (("156", "-1,0", ""), "156(-1,0)", "size"),
    ],
)
def test_what_a_spelling_means(rows, text, kind):
    assert (text, kind) in [(meaning.text, meaning.kind) for meaning in meanings(*rows)]


def test_limits_that_agree_with_the_table_settle_unclear_strokes():
    word = settled(label((0.5, "17С3 -0,24"), (0.3, "17С5 -0,24"), (0.2, "17С5 -0,84")))
    assert (word.text, word.is_sure, word.has_leaned) == ("17С5(-0,24)", True, True)


def test_clear_strokes_need_no_table():
    word = settled(label((0.995, "17С5 -0,24"), (0.005, "17С3 -0,24")))
    assert (word.text, word.is_sure, word.has_leaned) == ("17С5(-0,24)", True, False)


@pytest.mark.parametrize("chance", [0.9, 0.99, 0.9999])
def test_a_clear_slip_is_never_mended(chance):
    word = settled(label((chance, "20С3 -0,046"), (1 - chance, "20С3 -0,045")))
    assert not word.is_sure or word.text == "20С3(-0,046)"
    assert "20С3(-0,046)" in [word.text, *word.rivals]


def test_limits_that_fit_two_sizes_settle_neither():
    word = settled(label((0.6, "Ø8С4 -0,1"), (0.4, "Ø9С4 -0,1")))
    assert (word.is_sure, word.text, word.rivals) == (False, "Ø8С4(-0,1)", ["Ø9С4(-0,1)"])


def test_a_mark_that_the_sheet_repeats_is_likelier():
    unclear = label((0.85, "Ø22Х"), (0.15, "Ø27Х"))
    assert not settled(unclear).is_sure
    assert settled(unclear, label((1, "Ø22Х"))).is_sure


def test_a_steel_in_a_title_block_is_no_dimension():
    word = settled(label((1, "40Х"), in_cell=1))
    assert not word.is_old_mark and not word.may_be_mark


def test_a_number_with_a_stray_stroke_is_a_plain_label():
    word = settled(label((0.5, "60А"), (0.5, "60°")))
    assert (word.text, word.may_be_mark) == ("60°", False)


def test_a_pitch_that_suits_its_diameter_settles_a_thread():
    word = settled(label((0.3, "М8Х125-2КЛ"), (0.3, "М8Х4,25-2КЛ")))
    assert (word.text, word.is_sure) == ("М8×1,25 кл.2", True)


def test_an_unclear_sign_is_a_shaft_s_since_most_drawings_are_to_the_hole_basis():
    assert settled(label((0.8, "Ø30С3 -0,045"), (0.2, "Ø30С3 +0,045"))).is_sure
    assert not settled(label((0.2, "Ø30С3 -0,045"), (0.8, "Ø30С3 +0,045"))).is_sure


def test_a_bare_letter_is_doubted_on_a_sheet_whose_marks_state_their_limits():
    others = [label((1, rows)) for rows in ("17С5 -0,24", "Ø22А +0,023", "Ø43С4 -0,17")]
    assert not settled(label((1, "6,5А")), *others).is_sure
