"""Words beside a mark that change its answer. The expected readings are model-labelled."""

import pytest

import xref


def only_mark(text):
    (mark,) = xref.read(text).marks
    return mark


@pytest.mark.parametrize(
    "text",
    [
        "червячная передача Ст. 8-Х",
        "锥齿轮 级8-Dc",
        '1/2"-14 NPSM',
        "T40×6-2 双头",
        "Трап. 40×6 трехходовая",
        "М16 1-я мелкая",
        "细牙螺纹 M16-2 螺栓",
        "Уп 80х10 усиленная 45°",
    ],
)
def test_another_thing_gets_no_answer(text):
    assert only_mark(text).status == "error"


@pytest.mark.parametrize(
    "text",
    [
        "Трап. 40×6, ход 12",
        "椭圆度和锥度不大于0.02",
        'резьба 1/2" кл.3, 16 ниток на 1"',
        "Конусность 1:20 на сторону",
        "Несоосность не более 0,02 (допуск зависимый)",
        "Свободные размеры ±1 для литья",
    ],
)
def test_what_is_left_out_is_named(text):
    assert only_mark(text).answer.warnings[-1].code == "unread_word"


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("Трап 60х(2х8)", "Tr60×16(P8)"),
        ("Резьба М16×1,5 мелкая", "M16×1.5"),
        ("T36×6-2 反扣", "Tr36×6LH"),
        ("双头螺柱 M12×1,25-6g", "M12×1.25-6g"),
        ("每米不直度不大于0.1", "⏤ 0.1/1000"),
        ("На длине 300 мм непрямолинейность не более 0,05", "⏤ 0.05/300"),
        ("Неплоскостность пов. А не более 0,05", "⏥ 0.05"),
    ],
)
def test_words_that_are_read(text, iso):
    assert only_mark(text).iso == iso


@pytest.mark.parametrize(
    ("text", "series"), [('3/4" труб. кон.', {"R3/4", "Rc3/4"}), ('1/2"-14', {"G1/2", "R1/2", "1/2-14 NPT"})]
)
def test_a_pipe_thread_is_not_taken_for_a_parallel_one(text, series):
    assert series <= {reading.iso for reading in only_mark(text).answer.readings}


def test_a_word_in_another_sentence_changes_nothing():
    assert only_mark("Штифт конический; колесо Ст. 7-Х").status == "ok"


@pytest.mark.parametrize("text", ['锥管螺纹 G1/2"', "Конус Морзе №2 ГОСТ 9953-67"])
def test_a_word_that_disagrees_with_the_mark_leaves_a_choice(text):
    assert only_mark(text).status == "ambiguous"
