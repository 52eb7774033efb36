"""Metric threads. Limits are worked by hand from the cells of ISO 965-1."""

import pytest
from helpers import records

import xref
from xref.limits import data


def thread(text, **options):
    (mark,) = xref.read(text, **options).marks
    assert mark.kind == "thread"
    return mark


def limits(text, side):
    found = thread(text).answer.to_dict()[side]
    return [tuple(found[f"{name}_diameter"].values()) for name in ("major", "pitch", "minor")]


def test_limits():
    assert limits("M10-6g", "external") == [(9.732, 9.968), (8.862, 8.994), (None, 8.344)]
    assert limits("M10-5g6g", "external")[:2] == [(9.732, 9.968), (8.888, 8.994)]
    assert limits("M10-4H5H", "internal") == [(10, None), (9.026, 9.138), (8.376, 8.612)]
    assert limits("M12×1,25-6H/6g", "internal") == [(12, None), (11.188, 11.368), (10.647, 10.912)]


def test_three_wires():
    bolt = thread("M10-6g").answer.to_dict()["external"]
    assert (bolt["wire_mm"], bolt["over_wires"]) == (0.866, {"min_mm": 10.161, "max_mm": 10.293})


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("М12х1,25-6Н/6g", "M12×1.25-6H/6g"),
        ("M10 * 1 LH — 5g6g", "M10×1-5g6g-LH"),
        ("M10-6g-30", "M10-6g-30"),
        ("M10-6H-4 отв.", "M10-6H"),
        ("Болт М10-6g×40", "M10-6g"),
        ("болт М10×40 кл.2", "M10-6g"),
        ("болт М10 лев. 2 кл.", "M10-6g-LH"),
        ("шпилька М10 3-го класса точности", "M10-8g"),
        ("гайка 1М12×1,25 кл. 2а", "M12×1.25-6H"),
        ("М10 кл.2/кл.3", "M10-6H/8g"),
        ("4 отв. М8 кл.3", "M8-7H"),
        ("4-M8-6H深20", "M8-6H"),
        ("Ø8,5 М10-6Н", "M10-6H"),
        ("наружная резьба 2 класса М10", "M10-6g"),
        ("гвинт М10 кл.1", "M10-4h"),
        ("内螺纹 M16 2级", "M16-5H6H"),
        ("M16×1.5左-2a 螺母", "M16×1.5-6H-LH"),
        ("М10×40", "M10"),
    ],
)
def test_spellings(text, iso):
    assert thread(text).iso == iso


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("5М12 кл.2", "no_pitch"),
        ("M10×1.3-6g", "bad_pitch"),
        ("M10-7g", "no_thread_value"),
        ("M12-3p", "unknown_thread_class"),
        ("M10-6g/6H", "unknown_thread_class"),
        ("Гайка М10 кл.8", "unknown_thread_class"),
        ("M24×3(P1)-6g", "unread_thread"),
        ("M16×Ph3P1.5-6H", "unread_thread"),
        ("М24×3 кл.2 двухзаходная", "unread_thread"),
        ("М12-2Н5С(2)/3р(2)", "unread_thread"),
        ("М12 А0/Т0", "unread_thread"),
    ],
)
def test_refusals(text, code):
    assert thread(text).answer.error.code == code


@pytest.mark.parametrize("text", ["Ø40 М6", "40 M6", "M7/h6", "двигатель М10", "6М12", "бетон М200", "М200"])
def test_look_alikes(text):
    assert "thread" not in [mark.kind for mark in xref.read(text).marks]


@pytest.mark.parametrize("text", ["М10 кл.2", "M16-2a", "М12×1,25 кл.3 лев.", "M10 class 2"])
def test_each_rival_reads_back(text):
    mark = thread(text)
    assert mark.status == "ambiguous"
    for rival in mark.mark_kind.rivals(mark.answer):
        assert thread(rival.spelling).iso == rival.answer.iso


def test_options_and_warnings():
    assert thread("М10 кл.2", feature="hole").iso == "M10-6H"
    assert thread("болт М10 кл.2", min_evidence="secondary").answer.error.code == "weak_evidence"
    assert thread("M10-6g", min_evidence="secondary").status == "ok"
    assert "model-recalled, and no old limits were compared" in thread("болт М10 кл.2").note()
    assert "names no class" in thread("M10").note()
    assert "средний диаметр 8.862…8.994" in thread("M10-6g").note("ru")


def test_prose_counts_only_old_classes():
    hits = xref.annotate("Нарезать М8 и 4 отв. М12-6Н, затем ввернуть болт М10 кл.2. Бетон М200 2 класса.").hits
    assert [hit.text for hit in hits] == ["болт М10 кл.2"]


@pytest.mark.parametrize(
    ("table", "column", "right", "wrong"),
    [
        ("thread_pitch_dia_tolerances", "value_um", "132", "123"),
        ("thread_pitch_dia_tolerances", "value_um", "132", "133"),
        ("thread_crest_tolerances", "value_um", "236", "265"),
        ("thread_deviations", "deviation_um", "-32", "-33"),
        ("thread_deviations", "deviation_um", "-67", "67"),
        ("thread_coarse_pitches", "pitch_mm", "1.5", "1.25"),
        ("thread_replacements", "bolt", "8g", "8G"),
    ],
)
def test_the_audit_catches_a_planted_typo(monkeypatch, table, column, right, wrong):
    read_rows = data.read_rows

    def with_typo(folder, name):
        rows = read_rows(folder, name)
        if name == table:
            next(row for row in rows if row[column] == right)[column] = wrong
        return rows

    monkeypatch.setattr(data, "read_rows", with_typo)
    audit = xref.audit_tables()
    report = audit.to_dict()
    assert not audit.passed and table in audit.text()
    assert {problem["table"] for problem in report["problems"]} == {table}
    assert report["problems"][0].keys() >= report["known_exceptions"][0].keys()


@pytest.mark.parametrize(
    ("text", "iso"),
    [
        ("M10-6H/6g-LH", "M10-6H/6g-LH"),
        ("M12x1.5-6g LH", "M12×1.5-6g-LH"),
        ("M10-6g-L-LH", "M10-6g-L-LH"),
        ("左旋 M16-6g", "M16-6g-LH"),
        ("left-hand M16-6g", "M16-6g-LH"),
        ("М12 шаг 1,25 кл.2 болт", "M12×1.25-6g"),
        ("M12 P1.25 6g", "M12×1.25-6g"),
        ("M12 螺距1.25 6g", "M12×1.25-6g"),
        ("гайка М10 глуб. 20 кл.2", "M10-6H"),
        ("Гайка 2М12-6Н", "M12-6H"),
    ],
)
def test_hand_and_pitch_are_kept_and_read_back(text, iso):
    assert thread(text).answer.iso == iso
    assert thread(iso).answer.iso == iso


@pytest.mark.parametrize("text", ["M16-6g глуб. 20, левая", "крышка левая M16-6g"])
def test_a_loose_word_for_left_warns(text):
    assert "maybe_left_hand" in thread(text).answer.to_dict()["warning_codes"]


@pytest.mark.parametrize("text", ["трасса М4 1 класса", "раствор М50 класс 2", "Кирпич М100 2 класса"])
def test_roads_and_building_materials_are_no_threads(text):
    assert not xref.read(text).marks


def test_a_thread_with_no_class_leaves_a_rows_columns_to_its_fit(tmp_path):
    source = tmp_path / "in.csv"
    source.write_text("Наименование\nВтулка Ø25А3 М10\nБолт М10х40\n", encoding="utf-8")
    xref.convert_file(source, tmp_path / "out.csv")
    assert [(row["xref_status"], row["xref_iso"]) for row in records(tmp_path / "out.csv")] == [
        ("ok", "25 H9"),
        ("empty", ""),
    ]
