from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import xref
from xref.conversion import answer
from xref.options import make_options


def read(text, **options):
    return answer(text, make_options(**options))


@pytest.mark.parametrize(
    ("text", "callout"),
    [
        # The six examples of the 1957 handbook, as they stand there.
        (r"$\Phi 50 \frac{A^*}{X}$", "Ø50 А/Х"),
        (r"$\Phi 50 \frac{A_3}{\text{ПР}1_3}$", "Ø50 А3/Пр1_3"),
        (r"$\Phi 50 \frac{X_3}{B_3}$", "Ø50 Х3/В3"),
        (r"$\Phi 50 \frac{\text{ПР}^*}{B}$", "Ø50 Пр/В"),
        (r"$\Phi 30 X$ 孔", "Ø30 Х hole"),
        (r"$\Phi 40 H_{2a}$ 轴", "Ø40 Н2а shaft"),
        (r"\varnothing 12{,}5\,\dfrac{\mathrm{A}_{2a}}{\Gamma_{2a}}", "Ø12.5 А2а/Г2а"),
        ("∅\u00a080 а₄ / ш₄", "Ø80 А4/Ш4"),
        ("d=20 мм А/Пл", "Ø20 А/Пл"),
        ("20 A/Pr", "Ø20 А/Пр"),
        ("Ø20 A/III", "Ø20 А/Ш"),
        ("4 отв. Ø8 С3", "Ø8 С3 hole"),
        ("shaft 25 X3", "Ø25 Х3 shaft"),
        ("軸 φ２５ Ｃ３", "Ø25 С3 shaft"),
        ("Ø40 d6(0/-0.17)", "Ø40 d6 GB 159-59"),
        ("Ø40 d6 (-0.080 -0.096)", "Ø40 d6 ISO"),
        ("&#216;50 А<sub>3</sub>", "Ø50 А3"),
    ],
)
def test_spellings(text, callout):
    assert xref.convert(text).callout == callout


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "empty"),
        ("А3/Х3", "missing_size"),
        ("Ø50", "missing_class"),
        ("Ø0 А", "bad_size"),
        ("вал Ø50 А3", "wrong_feature"),
        ("Ø50 А3/f9", "bad_fit"),
        ("M12x1.25-6g", "thread_class"),
        ("Ø35 Тп", "bearing_class"),
        ("Ø35 L0/k6", "bearing_class"),
        ("Ø50 А3" + " " * 195, "too_long"),
    ],
)
def test_refusals_name_their_cause(text, code):
    with pytest.raises(xref.CalloutError) as refusal:
        xref.convert(text)
    assert refusal.value.code == code


@pytest.mark.parametrize(("text", "meant"), [("Ø4O АЗ", "Ø40 А3"), ("Ø40 В3/А3", "Ø40 А3/В3"), ("Ø40 Ш7", "Ø40 Ш3")])
def test_suggestions_include_what_was_meant_and_all_convert(text, meant):
    suggestions = read(text).error.suggestions
    assert meant in suggestions
    assert all(read(suggestion).status != "error" for suggestion in suggestions)


def test_stated_limits_that_disagree_show_both():
    (warning,) = xref.convert("Ø40 А3(+0.039)").warnings
    assert "+39/0" in warning and "+50/0" in warning and "secondary" in warning


def test_a_comma_that_may_mark_thousands_is_not_guessed():
    assert [reading.size_mm for reading in xref.convert("1,250 А4").readings] == [Decimal("1.25"), 1250]


PIECES = [*"Ø0123456789АХВСПрDdHhgcj/ ,.()+-±_^{}$\\§₃²孔", "вал", r"\frac", "mm", "%%c", "ISO", "\ud800", "&#x", "1e9"]


@given(
    st.text(max_size=40) | st.lists(st.sampled_from(PIECES), max_size=14).map("".join),
    st.sampled_from(["", "Ø40 ", "40 А"]),
)
def test_no_text_raises_anything_but_our_error(text, start):
    try:
        assert xref.convert(start + text).to_dict()["status"] in ("ok", "ambiguous")
    except xref.CalloutError as error:
        assert error.to_dict("ru")["message"]
