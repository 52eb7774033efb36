"""Form and position. The expected values are worked out from the old words' factors."""

import pytest

import xref
from xref.marks.form.clues import IS_FORM
from xref.marks.reader import parse
from xref.reading.place import Place
from xref.reading.tokens import line_of


def forms(text, **options):
    return [mark.answer for mark in xref.read(text, **options).marks if mark.kind == "form"]


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("Овальность не более 0,01", "○ 0.005"),
        ("Непрямолинейность не более 0,05", "⏤ 0.05"),
        ("Овальность и конусность шеек не более 0,01 мм", "○ 0.005; ⌭ 0.005"),
        ("Овальность и огранка не более 0,01", "○ 0.005"),
        ("Непараллельность поверхностей А и Б не более 0,02 мм на длине 100 мм", "∥ 0.02/100"),
        ("Неплоскостность поверхности А не более 0,05 мм", "⏥ 0.05"),
        ("Несоосность отверстий не более 0,02 мм", "◎ Ø0.04"),
        ("Несоосность не более Ø0,02", "◎ Ø0.02"),
        ("Несимметричность паза не должна превышать 0,05", "⌯ 0.1"),
        ("Радиальное биение поверхности Б относительно оси А не более 0,03 мм", "↗ 0.03 А"),
        ("Биение относительно поверхностей А и Б не более 0,03", "↗ 0.03"),
        ("Неперпендикулярность торца не более 0,02 относительно оси Б", "⊥ 0.02 Б"),
        ("Непрямолинейность не более 0,05 мм/м", "⏤ 0.05/1000"),
        ("Непрямолинейность на длине 300 мм не более 20 мкм", "⏤ 0.02/300"),
        ("Смещение осей отверстий от номинального расположения не более 0,1", "⌖ Ø0.2"),
        ("Отклонение профиля продольного сечения не более 0,01", "⌭ 0.01"),
        ("Биение Ø40 -0,02 не более 0,05", "↗ 0.05"),
        ("Биение Ø40Х(-0,025 -0,05) не более 0,03", "↗ 0.03"),
        ("Биение валов до 50 мм не более 0,02", "↗ 0.02"),
        ("Овальность шейки Ø40Х по VIII степени точности", "○ 0.016"),
        ("椭圆度不大于0.01", "○ 0.005"),
        ("不平行度0.02/100", "∥ 0.02/100"),
        ("A面对B面的不平行度允差0.02/100", "∥ 0.02/100 B"),
        ("不同轴度≤0.02", "◎ Ø0.04"),
    ],
)
def test_the_new_tolerance(text, iso):
    assert [(answer.iso, answer.evidence) for answer in forms(text)] == [(iso, "recalled")]


@pytest.mark.parametrize("find", [lambda text: xref.read(text).marks, lambda text: xref.annotate(text).hits])
def test_fits_in_the_sentence_are_still_found(find):
    form, *fits = find(
        "Неперпендикулярность торцевых поверхностей А и Б относительно поверхностей ØØ22Х и 24Н мм не более 0,03 мм"
    )
    assert form.iso == "⊥ 0.03"
    assert [fit.result.readings[0].size_mm for fit in fits] == [22, 24]


def test_a_fit_keeps_its_side():
    assert xref.read("Овальность и конусность шеек Ø65Д не более 0,01").marks[1].iso == "65 g6"


def test_each_requirement_has_its_own_value():
    assert [each.iso for each in forms("Овальность 0,01, конусность не более 0,04")] == ["○ 0.005", "⌭ 0.02"]
    assert forms("Овальность и конусность не более 0,01 и 0,02")[0].error.code == "several_values"


def test_a_degree_with_no_size_gives_the_table():
    (answer,) = forms("Нецилиндричность по VI степени точности ГОСТ 10356-63")
    assert answer.iso is None
    assert answer.to_dict()["values"]["cylindricity_to_50"]["tolerance_mm"] == 0.006
    assert forms("Нецилиндричность по XII степени точности")[0].error.code == "no_value"


def test_the_standard_of_1981_makes_halving_doubtful():
    (answer,) = forms("Овальность по ГОСТ 24642-81 не более 0,01")
    assert [forms(each.spelling)[0].iso for each in answer.readings] == ["○ 0.005", "○ 0.01"]


def test_what_is_missing_is_named():
    (answer,) = forms("Биение торца на радиусе 100 мм не более 0,05")
    assert [warning.code for warning in answer.warnings] == ["no_datum", "more_figures"]


def test_an_evidence_floor():
    assert forms("Овальность не более 0,01", min_evidence="printed")[0].error.code == "weak_evidence"


@pytest.mark.parametrize(
    "text",
    [
        "При овальности более 0,05 мм шлифовать",
        "Овальность не менее 0,05",
        "Овальность не более 2%",
        "Овальность не более 0,5 допуска на диаметр",
        "Овальность 0,02-0,03",
        "Овальность проверить, зазор не более 0,1",
        "Овальность проверить. Шаг не более 0,1",
        "Конусность не более 1:100",
        "Полное радиальное биение не более 0,05",
        "全跳动0.02",
        "Биение сердца не более 90",
    ],
)
def test_look_alikes(text):
    assert not forms(text)


@pytest.mark.parametrize("clue", IS_FORM, ids=lambda clue: clue.name)
def test_a_clue_decides_its_example(clue):
    assert any(clue in phrase.clues for _, phrase in parse(line_of(clue.example).tokens, Place.PROSE, True))
