"""Dimension chains. 120 А5 is +0.46/0 (ОСТ 1015), and 40 В4 is 0/-0.17 (ОСТ 1024)."""

from decimal import Decimal

import pytest
from helpers import command, csv_text, records, shared, write
from xref_web import create_app

import xref

LINKS = {"plus": ["120А5"], "minus": ["40В4", "79,5-0,2"]}


def floats(span):
    return [float(end) for end in span]


def test_the_closing_link_as_drawn():
    found = xref.chain(**LINKS)
    assert (found.nominal_mm, floats(found.drawn.worst_case)) == (Decimal("0.5"), [0.5, 1.33])
    half = (0.23**2 + 0.085**2 + 0.1**2) ** 0.5
    assert floats(found.drawn.statistical) == pytest.approx([0.915 - half, 0.915 + half], abs=1e-5)
    assert [found.shares(link)[0] for link in found.links] == [55, 20, 24]


def test_the_replacement_that_breaks_a_chain_is_named():
    found = xref.chain("50А3", ["40В4", "9,9-0,05"], want=(0.1, 0.37))  # H9 is +62 for +50, and h11 -160 for -170
    assert found.holds and floats(found.converted.worst_case) == [0.1, 0.372]
    assert [link.text for link in found.breaking] == ["50А3"]


def test_the_command_fails_if_the_drawing_does_not_hold():
    links = ["--plus", "120А5", "--minus", "40В4", "--minus", "79,5-0,2"]
    assert [command("chain", *links, "--want", "0.5", most).returncode for most in ("1.33", "1.3")] == [0, 1]


def test_a_link_is_solved_for():
    assert floats(xref.chain("120А5", ["40В4", "?"], want=("0,5", "1,33")).drawn.worst_case) == [79.3, 79.5]
    assert xref.chain("120А5", ["40В4", "?"], want=(0.5, 1)).holds is False


@pytest.mark.parametrize("link", ["40", "Ø30 Х", "Ø40 А/Н", "∇6", "0*40±0,1"])
def test_what_is_not_one_size_with_limits_is_refused(link):
    with pytest.raises(xref.CalloutError, match="The link"):
        xref.chain("120А5", link)


def test_the_published_examples(folder):
    rows = records(shared("data/subjects/chains/check_links.csv"))
    answers = [
        row for row in records(shared("data/subjects/chains/check_answers.csv")) if "modified" not in row["quantity"]
    ]
    for answer in answers:
        own = [list(row.values()) for row in rows if row["example"] == answer["example"]]
        found = xref.chain(table=write("links.csv", csv_text([list(rows[0]), *own])))
        least, most = found.drawn.worst_case
        ours = {"nominal": found.nominal_mm, "worst_min": least, "worst_max": most, "middle": (least + most) / 2}
        ours["rss_half"] = found.drawn.statistical.width_mm / 2
        assert float(ours[answer["quantity"]]) == pytest.approx(float(answer["value"]), abs=6e-5), answer
    assert len(answers) == 30


def test_the_site_and_the_api():
    client, query = create_app().test_client(), LINKS | {"min": 0.5, "max": 1.33}
    assert client.get("/api/v1/chain", query_string=query).json["drawn"]["worst_case"]["max_mm"] == 1.33
    assert "<svg" in client.get("/chain", query_string=query).text
