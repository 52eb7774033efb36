"""Expected values are from surface_finish.csv and finish_subranks.csv."""

import pytest

import xref


def finish(text, **options):
    (mark,) = [mark for mark in xref.read(text, **options).marks if mark.kind == "finish"]
    return mark


@pytest.mark.parametrize(
    ("text", "iso", "evidence"),
    [
        ("остальное ∇3", "Ra 20", "secondary"),
        ("其余▽3", "Ra 25", "secondary"),
        ("6 класс чистоты", "Ra 2.5", "secondary"),
        ("по 6-му классу чистоты", "Ra 2.5", "secondary"),
        ("класс чистоты поверхности 7", "Ra 1.25", "secondary"),
        ("表面光洁度为6级", "Ra 3.2", "secondary"),
        ("∇7б", "Ra 1", "recalled"),
        ("Ø25 А3 ∇∇∇", "Ra 0.32–1.25", "recalled"),
        ("Ø25 А3 ∇6-7", "Ra 1.25–2.5", "secondary"),
        ("40 D/gc ∇6", "Ra 3.2", "secondary"),
    ],
)
def test_old_marks(text, iso, evidence):
    mark = finish(text)
    assert (mark.status, mark.iso, mark.result.evidence) == ("ok", iso, evidence)


@pytest.mark.parametrize("text", ["∇6", "Ø25 H7 ∇6", "Крышка передняя φ40 D/gc ∇6"])
def test_an_unknown_country_gives_both_values_and_no_iso(text):
    mark = finish(text)
    assert (mark.status, mark.iso) == ("ambiguous", None)
    assert [reading["ra_um"] for reading in mark.result.to_dict()["readings"]] == [2.5, 3.2]
    assert all(value in mark.note(lang) for value in ("Ra 2.5", "Ra 3.2") for lang in ("en", "ru", "zh"))
    assert [finish(rival.spelling).iso for rival in mark.mark_kind.rivals(mark.answer)] == ["Ra 2.5", "Ra 3.2"]


def test_the_option_outranks_the_text():
    assert finish("Ø25 А3 ∇6", finish="china-strict").iso == "Ra 1.6"


@pytest.mark.parametrize(
    ("text", "codes"), [("▽▽▽7", []), ("∇7", []), ("▽▽7", ["triangles_disagree"]), ("∇5б", ["no_subrank"])]
)
def test_warnings(text, codes):
    assert [warning.code for warning in finish(text).result.warnings] == codes


@pytest.mark.parametrize("text", ["∇4 (∇)", "остальное ∇3", "其余▽3"])
def test_a_mark_for_the_rest_is_read_whole(text):
    mark = finish(text)
    assert (mark.text, mark.result.is_for_rest) == (text, True)


@pytest.mark.parametrize(
    ("text", "mapping", "iso", "number", "meeting"),
    [
        ("Ra 1,25", "gost", "Ra 1.25", 7, 7),
        ("Ra1.6", "gost", "Ra 1.6", 6, 7),
        ("Ra1.6", "china-usual", "Ra 1.6", 7, 7),
        ("Ø25 Ra0,025", "gost", "Ra 0.025", 12, 13),
        ("Rz20", "china-usual", "Rz 20", 5, 5),
    ],
)
def test_roughness_gives_its_old_class_and_is_no_fit(text, mapping, iso, number, meeting):
    (mark,) = xref.read(text, finish=mapping).marks
    assert (mark.iso, mark.result.number, mark.result.meeting_class) == (iso, number, meeting)
    with pytest.raises(xref.CalloutError):
        xref.convert(text)


@pytest.mark.parametrize(
    ("text", "options"),
    [("Ra 200", {}), ("∇14", {"finish": "china-strict"}), ("∇7б", {"min_evidence": "secondary"})],
)
def test_gaps_and_weak_evidence_are_errors(text, options):
    mark = finish(text, **options)
    assert (mark.status, mark.iso) == ("error", None)


@pytest.mark.parametrize(
    "text",
    ["Оператор ∇ линеен.", "∇∇u = 0", "∇·E", "Шероховатость Ra 1,25, Rz 20.", "помещение 6 класса чистоты", "∇∇∇∇∇∇"],
)
def test_no_note_in_a_document(text):
    assert xref.annotate(text).hits == []


def test_a_hit_keeps_its_released_keys():
    found = xref.annotate("∇6").to_dict()
    (hit,) = found["hits"]
    assert hit["finish"].items() >= {"class": 6, "mapping": "gost", "ra_um": 2.5, "rz_um": 10}.items()
    assert (found["finish_mapping"], hit["iso"]) == ("gost", None)


def test_the_sheet_has_evidence_for_each_value():
    mark = finish("∇7б")
    assert mark.mark_kind.entry(mark.answer, "en").evidence == [("Ra 1", "recalled"), ("Rz 6.3", "secondary")]


@pytest.mark.parametrize("text", ["∇∇ 4 отв. Ø10", "∇ 2 фаски", "∇∇ 10 отв.", "∇∇ 2×45°"])
def test_a_count_is_no_class(text):
    assert finish(text).answer.number is None


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("Ra 32 µin", "Ra 0.8128"),
        ("Ra 63 microinch", "Ra 1.6002"),
        ('Ra 32 µ"', "Ra 0.8128"),
        ("шероховатость не ниже 6 класса", "Ra 2.5"),
    ],
)
def test_microinches_and_least_classes(text, iso):
    assert finish(text).answer.iso == iso


@pytest.mark.parametrize("text", ["Ra = 10^6", "Ra = 2×10⁶"])
def test_a_rayleigh_number_is_no_finish(text):
    assert "finish" not in [mark.kind for mark in xref.read(text).marks]
