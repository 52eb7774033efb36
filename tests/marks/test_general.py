"""Notes on untoleranced sizes. Expected classes are those of the replacement lists."""

import pytest

import xref

GRADE_7, GRADE_8 = "H14, h14, ±IT14/2", "H15, h15, ±IT15/2"
WORDED = [
    ("свободные размеры по 7 классу", GRADE_7),
    ("Неуказанные предельные отклонения размеров: отверстий по А7, валов по В7, остальных по СМ7", GRADE_7),
    ("Неуказ. пред. откл. размеров: охватывающих — по A7, охватываемых — по B7, прочих — по CM8", "H14, h14, ±IT15/2"),
    ("размеры без допусков выполнять по 8 кл. точности ОСТ 1010", GRADE_8),
    ("Допуски на свободные размеры по 7-му классу точности", GRADE_7),
    ("Размеры, не ограниченные допусками, выполнить по седьмому классу", GRADE_7),
    ("Остальные размеры по кл. 8", GRADE_8),
    ("Вільні розміри за 7 класом точності", GRADE_7),
    ("Свободните размери по 8 клас на точност", GRADE_8),
    ("Untoleranced dimensions to class 7", GRADE_7),
    ("А7, В7, СМ7", GRADE_7),
    ("отверстий по А7, валов по В7, остальных по СМ7", GRADE_7),
    ("Свободные размеры: отверстий по А7, валов по В7, остальных ±1/2 допуска 8 класса", "H14, h14, ±IT15/2"),
    ("А5, В5, СМ7", "H12, h12, ±IT14/2"),
    ("свободные размеры по СМ8", "±IT15/2"),
    ("未注公差尺寸按8级精度", GRADE_7),
    ("自由尺寸按GB159-59 8级", GRADE_7),
    ("自由尺寸公差按九级精度", GRADE_8),
]


def only_mark(text, **options):
    (mark,) = xref.read(text, **options).marks
    return mark


@pytest.mark.parametrize(("text", "iso"), [*WORDED, ("по 7 классу", GRADE_7), ("按GB159-59 8级", GRADE_7)])
def test_a_note_gives_the_modern_note(text, iso):
    mark = only_mark(text)
    assert (mark.kind, mark.status, mark.iso) == ("general", "ok", iso)


@pytest.mark.parametrize(("text", "iso"), WORDED)
def test_a_worded_note_is_found_in_prose(text, iso):
    assert [hit.answer.iso for hit in xref.annotate(f"1. {text}.\n2. Кромки притупить.").hits] == [iso]


@pytest.mark.parametrize(
    "text",
    [
        "подшипник по 7 классу",
        "Станок изготовлен по 7 классу точности",
        "Неуказанные размеры отливки по 7 классу",
        "Свободные размеры по 3 классу ГОСТ 1855-55",
        "свободные размеры по 7 классу чистоты",
        "Неуказанные размеры резьбы по 3 классу",
        "подшипник 7 кл. ОСТ 1010",
        "учебник для 7 класса",
        "齿轮精度8级",
        "未注形位公差按8级",
        "未注公差尺寸按IT14级",
        "Ø40 по 7 классу",
        "Ø40 А7",
        "Ø40 А7 ОСТ 1010",
    ],
)
def test_other_classes_are_no_such_note(text):
    assert "general" not in [mark.kind for mark in xref.read(text).marks]


def test_a_standard_with_no_grade_is_ambiguous_and_each_reading_reads_back():
    mark = only_mark("ОСТ 1010")
    rivals = mark.mark_kind.rivals(mark.answer)
    assert mark.status == "ambiguous"
    assert [only_mark(rival.spelling).iso for rival in rivals] == [GRADE_7, GRADE_8, "H16, h16, ±IT16/2"]


def test_iso_2768_is_compared_with_the_symmetric_zone():
    # By hand: c is ±0.2, 0.3, 0.5, 0.8 mm up to 3, 6, 30, 120 mm, and СМ7 ±0.12, 0.15, 0.3, 0.4 at most.
    result = only_mark("по 7 классу").answer.to_dict()
    inside = {each["class"]: each["inside_mm"] for each in result["iso2768"]}
    assert inside == {"f": [[1, 500]], "m": [[1, 500]], "c": [], "v": []}
    step = next(step for step in result["parts"][0]["steps"] if step["over_mm"] == 30)
    assert (step["old_upper_um"], step["new_upper_um"], step["evidence"]) == (620, 620, "recalled")


def test_options_are_honoured():
    assert only_mark("по 7 классу", feature="shaft").iso == "h14"
    assert only_mark("по 7 классу", min_evidence="printed").answer.error.code == "weak_evidence"
    assert only_mark("未注公差尺寸按8级精度", system="ost").iso == GRADE_8


@pytest.mark.parametrize(
    "text",
    [
        "∇6; по 7 классу; Ø40 А3",
        "А7, В7, СМ7 Ø40 А3",
        "7 кл. ОСТ 1010",
        "свободные размеры по 7 классу резьба М10 кл.2",
    ],
)
def test_a_note_is_read_among_other_marks(text):
    assert [mark.iso for mark in xref.read(text).marks if mark.kind == "general"] == [GRADE_7]


def test_two_grades_for_the_same_sizes_are_refused():
    text = "Свободные размеры обработанных поверхностей по 7 классу, необработанных по 9 классу"
    assert only_mark(text).answer.error.code == "several_grades"


def test_a_gap_is_an_error():
    assert only_mark("А5, В5, СМ5").answer.error.code == "no_value"


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("Свободные размеры по 7 кл. Резьба по 3 кл.", GRADE_7),
        ("Свободные размеры по VII классу", GRADE_7),
        ("Неуказанные предельные отклонения: валов по С5, отверстий по А5", "H12, h12"),
    ],
)
def test_rarer_wordings(text, iso):
    assert xref.read(text).marks[0].answer.iso == iso
