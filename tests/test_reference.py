"""Every row and line of the model-labelled cases in tests/files/reference."""

import re
from decimal import Decimal

import pytest
from helpers import REFERENCE, command, records

import xref
from xref.conversion import answer
from xref.options import make_options
from xref.units import plain


def passages(name):
    lines = (REFERENCE / name).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def class_names(result):
    return [part.name if part else "" for part in (result.hole, result.shaft)]


@pytest.mark.parametrize("row", records(REFERENCE / "readings.csv"), ids=lambda row: row["input"])
def test_readings(row):
    result = answer(row["input"], make_options())
    said = result.status
    if said == "ok":
        said = f"{plain(result.size_mm)} " + "/".join(name or "-" for name in class_names(result))
    assert said in row["right"].split(" or ")


@pytest.mark.parametrize("row", records(REFERENCE / "callouts.csv"), ids=lambda row: row["text"] + row["options"])
def test_callouts(row):
    options = dict(re.findall(r"--(\w+) (\w+)", row["options"]))
    result = answer(row["text"], make_options(**options))
    assert result.status == row["status"]
    if row["status"] == "ok":
        assert (result.system, result.size_mm) == (row["system"], Decimal(row["size_mm"]))
        assert class_names(result) == [row["hole"], row["shaft"]]


@pytest.mark.parametrize("labelled", passages("prose.txt"))
def test_prose_has_one_hit_on_each_bracket_and_no_other(labelled):
    brackets = [
        range(found.start() - 2 * earlier, found.end() - 2 * (earlier + 1))
        for earlier, found in enumerate(re.finditer("【.*?】", labelled))
    ]
    hits = xref.annotate(re.sub("[【】]", "", labelled)).hits
    assert len(hits) == len(brackets), [hit.text for hit in hits]
    for hit, bracket in zip(hits, brackets, strict=True):
        assert hit.start < bracket.stop and bracket.start < hit.end, hit.text


@pytest.mark.parametrize("text", [*passages("not_callouts.txt"), "\n".join(passages("not_callouts.txt"))])
def test_not_callouts_line_by_line_and_as_one_document(text):
    assert [hit.text for hit in xref.annotate(text).hits] == []


def test_batch_finds_the_callouts_inside_part_names(folder):
    assert command("batch", REFERENCE / "lists/in_name.csv", "-o", "out.csv").returncode == 0
    rows = records("out.csv", ";")
    assert [row["xref_iso"] for row in rows] == ["25 H9", "20 H9", "12 H9", "30 f9", "30 H9"]
    assert {row["xref_status"] for row in rows} == {"ok"}
    assert [row["Наименование"] for row in rows] == [
        row["Наименование"] for row in records(REFERENCE / "lists/in_name.csv", ";")
    ]
