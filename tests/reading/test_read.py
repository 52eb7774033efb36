"""Every mark in a text: from the library, the command and the site."""

import json

import pytest
from helpers import command
from lxml import html
from xref_web import create_app

import xref

TEXT = "Втулка Ø25 А3, Ø40 А/Н ∇6 ст.45"


@pytest.fixture(scope="module")
def client():
    return create_app().test_client()


def test_marks_have_their_places_and_the_rest_is_ignored():
    reading = xref.read(TEXT).to_dict()
    assert set(reading) == {"input", "marks", "ignored"}
    assert (reading["input"], reading["ignored"]) == (TEXT, ["Втулка", "ст.45"])
    assert [(mark["kind"], mark["text"], mark["start"], mark["end"]) for mark in reading["marks"]] == [
        ("callout", "Ø25 А3", 7, 13),
        ("callout", "Ø40 А/Н", 15, 22),
        ("finish", "∇6", 23, 25),
    ]
    assert [mark["iso"] for mark in reading["marks"]] == ["25 H9", "40 H7/k6", "Ra 2.5"]
    for mark in reading["marks"]:
        assert set(mark) == {"kind", "text", "start", "end", "status", "note", "result", "iso"}


def test_each_mark_has_its_own_status():
    assert [mark.status for mark in xref.read("Ø25 А3; Ø30 Х; Ø800 Пл").marks] == ["ok", "ambiguous", "error"]


def test_a_text_with_no_mark_is_all_ignored():
    assert xref.read("Сталь 09Г2С").to_dict() == {"input": "Сталь 09Г2С", "marks": [], "ignored": ["Сталь 09Г2С"]}


def test_a_text_that_is_too_long_is_refused():
    with pytest.raises(xref.CalloutError) as refusal:
        xref.read("Ø25 А3 " * 3000)
    assert refusal.value.code == "too_long"


def test_the_library_the_command_and_the_api_agree(client):
    expected = xref.read(TEXT).to_dict("ru")
    assert json.loads(command("read", TEXT, "--json", "--lang", "ru").out) == expected
    assert client.get("/api/v1/read", query_string={"q": TEXT, "lang": "ru"}).json == expected


def test_the_api_needs_a_text(client):
    assert client.get("/api/v1/read").status_code == 400


@pytest.mark.parametrize("arguments", [[TEXT], ["read", TEXT]], ids=["bare", "read"])
def test_the_command_shows_all_the_marks(arguments):
    done = command(*arguments)
    assert done.returncode == 0
    assert [piece for piece in ("25 H9", "40 H7/k6", "Ra 2.5", "Втулка", "ст.45") if piece not in done.out] == []


@pytest.mark.parametrize("arguments", [[TEXT, "--json"], ["convert", TEXT, "--json"], ["-", "--json"]], ids=str)
def test_output_for_programs_is_still_one_fit_or_an_error(arguments):
    done = command(*arguments, stdin=TEXT.encode())
    assert done.returncode != 0 and json.loads(done.out)["error"]["code"] == "several_callouts"


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        (TEXT, ["25 H9", "40 H7/k6", "Ra 2.5", "Втулка", "ст.45"]),
        ("Втулка Ø25А3", ["25 H9", "Втулка"]),
        ("Втулка Ø30 С3", ["hole", "shaft", "Втулка"]),
        ("∇6", ["Ra 2.5"]),
    ],
)
def test_the_search_box_shows_all_the_marks_and_what_was_ignored(client, text, pieces):
    (main,) = html.fromstring(client.get("/", query_string={"q": text}).text).xpath("//main")
    shown = main.text_content().replace(text, "")  # an echo of the query shows nothing
    assert [piece for piece in pieces if piece not in shown] == []
