"""Hand work belongs to the text that it was made for, and is never lost."""

from pathlib import Path

import pytest
from helpers import records, write

import xref
from xref.batch import helpers

pytestmark = pytest.mark.usefixtures("folder")
LIST = "Деталь,Посадка\nКорпус,Ø40 А/Н\nКрышка,Ø4O АЗ\n"


def converted(text=LIST, **options):
    write("in.csv", text)
    xref.convert_file("in.csv", "1.csv", **options)


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    write(name, text.replace(old, new))


def rerun(number, **options):
    xref.convert_file(f"{number}.csv", f"{number + 1}.csv", **options)
    return records(f"{number + 1}.csv")


def test_a_typed_class_is_manual_even_where_it_moves_the_limits_as_far_as_ours():
    converted()
    edit("1.csv", "ok,40 H7/k6", "ok,40 H7/m6")
    assert [(rerun(n)[0]["xref_status"], rerun(n)[0]["xref_iso"]) for n in (1, 2)] == [("manual", "40 H7/m6")] * 2


def test_a_manual_result_does_not_pass_to_another_text_and_is_not_lost():
    converted()
    edit("1.csv", "ok,40 H7/k6", "manual,40 H6/k5")
    rerun(1)
    edit("2.csv", "Ø40 А/Н", "Ø40 А3")
    for row in rerun(2)[0], rerun(3, lang="ru")[0]:
        assert (row["xref_status"], row["xref_iso"], row["xref_note"].count("40 H6/k5")) == ("ok", "40 H9", 1)


def test_a_decision_holds_in_any_language_until_its_text_changes():
    write("decided.csv", "callout,read_as\nØ4O АЗ,Ø40 А3\n")
    converted(decisions="decided.csv", lang="zh")
    assert rerun(1, lang="ru")[1]["xref_iso"] == "40 H9"
    edit("2.csv", "Ø4O АЗ", "Ø4O А5З")
    row = rerun(2)[1]
    assert row["xref_status"] == "error" and "you had: Ø40 А3" in row["xref_note"]


def test_a_trip_through_a_code_page_changes_nothing():
    converted()
    edit("1.csv", "ok,40 H7/k6", "manual,40 H6/k5")
    before = rerun(1)
    Path("2.csv").write_bytes(Path("2.csv").read_text(encoding="utf-8-sig").encode("cp1251", "replace"))
    after = rerun(2)
    assert after[0]["xref_iso"] == "40 H6/k5" and after[1]["xref_note"].count("has a") == before[1]["xref_note"].count(
        "has a"
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("ok,40 H7/k6", "manual,40 H6/k5"),
        ("ok,40 H7/k6", "ok,40 H6/k5"),
        ("Ø4O АЗ,", "Ø40 А3,"),
        ("(recalled)", "(recalled) ask the foreman"),
    ],
)
def test_repeating_a_command_does_not_replace_hand_work(old, new):
    converted()
    converted()
    edit("1.csv", old, new)
    with pytest.raises(xref.XrefError, match="holds your work"):
        converted()
    assert new in Path("1.csv").read_text(encoding="utf-8")
    assert rerun(1) == rerun(1)  # an output that only carries the work can be made again


def test_several_sets_say_whose_they_are_and_keep_their_places():
    converted("Посадка шейки,Посадка гнезда\nØ40 Пр,Ø50 А3\n")
    (row,) = records("1.csv")
    assert list(row)[13:15] + list(row)[-3:] == ["xref_note", "xref2_status", "xref2_note", "xref_state", "xref2_state"]
    assert row["xref_note"].startswith("[Посадка шейки]") and row["xref2_note"].startswith("[Посадка гнезда]")


def test_several_processes_write_the_same_file(monkeypatch):
    monkeypatch.setattr(helpers, "_WORTH_HELPERS", 100)
    converted("Код,Имя\n" + "".join(f"{n},{('Втулка', 'Вал')[n % 2]} Ø{n % 200 + 4}Х L={n}\n" for n in range(3000)))
    xref.convert_file("in.csv", "2.csv", processes=2)
    assert Path("1.csv").read_bytes() == Path("2.csv").read_bytes()
