"""Words around a callout, units, rival readings and context."""

from decimal import Decimal

import pytest
from helpers import command, csv_text, limits, records, write

import xref


def refusal(text):
    with pytest.raises(xref.CalloutError) as raised:
        xref.convert(text)
    return raised.value


@pytest.mark.parametrize(
    ("text", "callout", "ignored"),
    [
        ("Ø25 А3", "Ø25 А3", []),
        ("Ø25 А 4 отв.", "Ø25 А", ["4 отв."]),
        ("Ø20 А3 ПР", "Ø20 А3", ["ПР"]),
        ("Ø25А3х4", "Ø25 А3", ["х4"]),
        ("Втулка Ø25А3", "Ø25 А3", ["Втулка"]),
        ("Втулка Ø25А3×40 ст.45", "Ø25 А3", ["Втулка", "×40 ст.45"]),
        ("Ø10А3 глуб. 20", "Ø10 А3", ["глуб. 20"]),
        ("Ø40 H7 ГОСТ 25347-82", "Ø40 H7", ["ГОСТ 25347-82"]),
        ("φ10D4深20", "Ø10 D4", ["深20"]),
    ],
)
def test_words_around_a_callout_are_listed_as_ignored(text, callout, ignored):
    result = xref.convert(text).to_dict()
    assert (result["callout"], result["ignored"]) == (callout, ignored)


def test_a_count_is_not_a_grade():
    assert limits(xref.convert("Ø25 А 4 отв.").hole) == (23, 0)


@pytest.mark.parametrize(
    "arguments",
    [
        ["Втулка Ø25А3 ст.45"],
        ["convert", "Втулка Ø30 С3 ст.45"],
        ["read", "Втулка Ø25А3 ст.45"],
        ["check", "Втулка Ø25А3 ст.45", "25.01"],
        ["identify", "Втулка Ø25 +0,045 ст.45"],
    ],
    ids=" ".join,
)
def test_plain_output_shows_what_was_ignored(arguments):
    assert any("Втулка" in line and "ст.45" in line and "Ø" not in line for line in command(*arguments).out.split("\n"))


def test_a_part_list_shows_what_was_ignored(folder):
    xref.convert_file(write("list.csv", csv_text([["No", "Fit"], [1, "Ø25 А 4 отв."]])), "out.csv")
    (row,) = records("out.csv")
    assert row["xref_iso"] == "25 H7" and "4 отв." in row["xref_note"]


@pytest.mark.parametrize(
    ("feature", "name"),
    [
        *(("shaft", name) for name in ["Штифт", "Ось", "Калибр-скоба", "Pin", "Axle", "Snap gauge", "卡规", "Вісь"]),
        *(("hole", name) for name in ["Паз", "Развертка", "Калибр-пробка", "Slot", "Reamer", "Plug gauge", "铰刀"]),
        *(("hole", name) for name in ["Отвір", "Отвор"]),
    ],
)
def test_a_parts_name_settles_the_feature(feature, name):
    assert xref.convert(f"{name} Ø20 С3").callout == f"Ø20 С3 {feature}"


@pytest.mark.parametrize("name", ["Втулка", "Bush", "轴套"])
def test_a_bush_does_not(name):
    readings = xref.convert(f"{name} Ø20 С3").readings
    assert {reading.callout for reading in readings} == {"Ø20 С3 hole", "Ø20 С3 shaft"}


@pytest.mark.parametrize(
    ("text", "size_mm"),
    [('2" H7/g6', "50.8"), ("Ø2 in H7", "50.8"), ("5 см А3", "50"), ("Ø0,05 м А3", "50"), ("φ4厘米 D4", "40")],
)
def test_a_unit_is_converted_with_a_warning(text, size_mm):
    result = xref.convert(text)
    assert result.size_mm == Decimal(size_mm)
    assert "unit_converted" in [warning.code for warning in result.warnings]


@pytest.mark.parametrize(
    ("text", "rivals"),
    [("Ø50 А3 Х3", {"Ø50 А3", "Ø50 А3/Х3"}), ("Ø25 А 4", {"Ø25 А", "Ø25 А4"})],
    ids=["a lost fraction bar", "a loose grade"],
)
def test_a_repair_is_a_rival_and_not_a_winner(text, rivals):
    result = xref.convert(text)
    assert (result.status, {reading.callout for reading in result.readings}) == ("ambiguous", rivals)


@pytest.mark.parametrize(
    ("text", "thing"),
    [
        ("09Г2С", "steel"),
        ("12Х18Н10Т", "steel"),
        ("Труба Ø57х3", "tube"),
        ("1x2x1", "section"),
        ("Ø12 А-III", "reinforcing bar"),
        ("Станок 6Н11", "machine"),
        ("Подшипник 205 С3", "bearing"),
    ],
)
def test_a_look_alike_is_named_for_what_it_is(text, thing):
    error = refusal(text)
    assert error.code == "not_a_callout" and thing in str(error)
    assert xref.read(text).marks == ()


@pytest.mark.parametrize(("text", "quoted"), [("Штифт", "“Штифт”"), ("Штифт ф10 Ш7", "“Ш7”"), ("ф40 Щф", "“Щф”")])
def test_messages_quote_the_text_as_typed(text, quoted):
    assert quoted in str(refusal(text))


def test_two_callouts_are_an_error_that_points_to_read():
    error = refusal("Ø25 А3, Ø32 Пр13")
    assert (error.code, error.suggestions) == ("several_callouts", ("Ø25 А3", "Ø32 Пр13"))
    assert "read" in str(error)


def test_an_iso_fit_with_no_basis_does_not_rival_a_standard_old_fit():
    result = xref.convert("φ40 D6/d6")
    assert (result.status, result.system) == ("ok", "gb159")


@pytest.mark.parametrize("name", ["D11", "d11", "D12", "d12"])
def test_a_lone_coarse_d_is_iso_with_a_warning(name):
    result = xref.convert(f"Ø40 {name}")
    (warning,) = result.to_dict()["warnings"]
    assert result.system == "iso" and "GB 159-59" in warning


def test_a_coarse_d_in_an_iso_fit_needs_no_warning():
    assert xref.convert("Ø40 H11/d11").warnings == ()


def test_in_a_russian_text_with_iso_fits_d9_is_iso():
    assert xref.convert("Ø30d9").status == "ambiguous"
    assert not xref.annotate("Посадка втулки Ø40 H7/g6. Шейку шлифовать до Ø30d9.").hits


def test_among_gb_159_marks_d6_is_gb_159():
    hits = xref.annotate("主轴采用φ40D4/dc4配合，齿轮孔φ50D/gc，轴径φ30d6。").hits
    assert [(hit.status, hit.result.system) for hit in hits] == [("ok", "gb159")] * 3


@pytest.mark.parametrize(
    ("text", "written", "iso"),
    [("叶轮与轴采用D/gd配合。", "D/gd", "H7/js6"), ("Шкив ставят по посадке А/Н.", "А/Н", "H7/k6")],
)
def test_a_fit_with_no_size_gets_its_customary_iso_fit(text, written, iso):
    (hit,) = xref.annotate(text).hits
    assert (hit.text, hit.iso, hit.result.size_mm) == (written, iso, None)
    assert iso in hit.note() and "no size" in hit.note()


@pytest.mark.parametrize("text", ["Графа А/Н не заполнена.", "比值D/d不大于2。"])
def test_with_no_size_and_no_word_for_a_fit_nothing_is_marked(text):
    assert not xref.annotate(text).hits


@pytest.mark.parametrize("callout", ["R20 А3", "SR20 А3", "SØ20 А3", "□20 В4", "S=12 В4", "L=150 В7"])
def test_only_a_diameter_is_shown_as_one(callout):
    assert xref.convert(callout.replace(" ", "")).callout == callout


@pytest.mark.parametrize(
    "text",
    [
        "Диаметр 50 мм. А затем проверить.",
        "Сверлить Ø25 В 3 местах",
        "Точить Ø25 С 2 сторон",
        "Вал станка 16К20Ф3 С5",
        "平均过盈 $N = 1d + 15$ 公差",
        "锚固长度35d",
        "посадка вала 0,07С",
        "size 20 A4 sheets",
        "вал Ø40 плъзгаща сглобка 3 клас",
    ],
)
def test_words_and_formulas_are_not_marked_as_classes(text):
    assert not xref.annotate(text).hits


def test_a_mains_voltage_is_a_rival():
    assert [xref.convert(text).status for text in ("220 В", "Ø220 В")] == ["ambiguous", "ok"]


@pytest.mark.parametrize("text", ["Ø2 H7 ft", "2 ft H7", "Ø5 дм А3"])
def test_a_unit_that_we_do_not_convert_is_refused(text):
    assert refusal(text).code == "bad_unit"


def test_a_running_class_before_another_diameter_is_no_times_sign():
    assert [mark.text for mark in xref.read("Ø50 А/Х Ø20А").marks] == ["Ø50 А/Х", "Ø20А"]


def test_a_class_that_is_also_a_word_or_stands_before_a_full_stop():
    found = xref.annotate("轴Ø36de，轴Ø50dc.轴Ø65je. Un tube Ø20 de cuivre.")
    assert [hit.text for hit in found.hits] == ["Ø36de", "Ø50dc", "Ø65je"]


@pytest.mark.parametrize("text", ["Ø35 Нп паз 12ПШ", "Ø35 Нп 2 отв. М8", "Ø30 Х паз 8 ПШ", "Ø30 Пр паз 8"])
def test_the_next_marks_word_does_not_govern_this_one(text):
    assert xref.read(text).marks[0].status == "ambiguous"


def test_amperes_after_volts_are_no_hole():
    assert not [mark for mark in xref.read("220 В 10 А").marks if mark.status == "ok"]
